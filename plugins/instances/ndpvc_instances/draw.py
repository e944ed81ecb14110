"""Random choices that are the same on every platform and in every version of Python."""

import random

Place = tuple[int, int]


class Draw:
    """Of `random.Random`, only seeding and `random()` are promised never to change."""

    def __init__(self, *key: object) -> None:
        self.fraction = random.Random(" ".join(map(str, key))).random

    def integer(self, lowest: int, highest: int) -> int:
        return lowest + int(self.fraction() * (highest - lowest + 1))

    def distinct(self, count: int, among: int) -> list[int]:
        chosen: dict[int, None] = {}
        while len(chosen) < count:
            chosen[self.integer(0, among - 1)] = None
        return list(chosen)

    def places(self, count: int, *first: Place) -> list[Place]:
        """Distinct points of a 100 × 100 grid, which grows for more than 2,500 of them."""
        side, places = max(100, 2 * int(count**0.5)), dict.fromkeys(first)
        while len(places) < count:
            places[self.integer(0, side - 1), self.integer(0, side - 1)] = None
        return list(places)
