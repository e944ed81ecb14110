"""The sizes of the named sets. The 38 are those of Table 1 in Arslan, Jabali and Laporte (2020)."""

import itertools
from typing import Any, NamedTuple


class Size(NamedTuple):
    """`amount` is the number of demands in C, TC and TE, and of terminals in D, E and R."""

    family: str
    nodes: int
    amount: int
    density: float = 0.0


_C = [
    (100, 5),
    (100, 10),
    (400, 5),
    (400, 10),
    (400, 20),
    (900, 5),
    (900, 10),
    (900, 20),
    (900, 30),
]
_D = [(25, 5), (49, 5), (100, 5), (100, 10), (400, 5)]
_RANDOM = [(n, count, d) for n, d, count in itertools.product((50, 75, 100), (0.1, 0.2), (5, 10))]
_NUMBERED: dict[str, list[Any]] = {"C": _C, "D": _D, "E": _RANDOM, "R": _RANDOM}

SETS = {
    f"{family}-{number}": Size(family, *size)
    for family, sizes in _NUMBERED.items()
    for number, size in enumerate(sizes, 1)
}
for _family in ("TC", "TE"):
    SETS |= {f"{_family}-{count}": Size(_family, 21, count) for count in (5, 10)}
    SETS |= {f"{_family}41-{count}": Size(_family, 41, count) for count in (5, 10, 20)}
# A family's letters alone stand for its first set, as a start for other sizes.
SETS |= {size.family: size for size in reversed(SETS.values())}
