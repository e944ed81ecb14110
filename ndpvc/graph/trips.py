"""Which paths are short enough for a demand."""

import math
from typing import NamedTuple

import attrs
import numpy as np

from .arrays import Floats


class Trip(NamedTuple):
    """A short path leads from `source` to any one of `targets`, within both limits at once.

    Attributes:
        source: The node at which it starts.
        targets: The nodes at which it may end.
        hops: The most edges that it has.
        max_length: The most length that it has.
    """

    source: int
    targets: tuple[int, ...]
    hops: int
    max_length: float = math.inf


@attrs.frozen
class Commodity:
    """A demand in numbers. With no hop limit, it has one that every path meets.

    Its budget and its limits on the length are widened by the tolerance on ties.

    Attributes:
        index: Its place among the network's demands.
        source: The node at which its paths start.
        target: The first of the `targets`.
        k: It has to survive k − 1 failures at once. In the k-HSNDP, k is the number of paths.
        hops: The most edges on a path with nothing failed. In the k-HSNDP, that is the limit of one
            path.
        backup_hops: The most edges on a path after failures. In the k-HSNDP, that is the limit of
            the others.
        budget: The total weight of the failures that it must survive: k − 1, or in the NDPVC-PER
            −ln(1 − resilience).
        max_length: The most length of a path with nothing failed.
        backup_max_length: The most length of a path after failures.
        targets: The nodes at which a path may end.
    """

    index: int
    source: int
    target: int
    k: int
    hops: int
    backup_hops: int
    budget: float
    max_length: float = math.inf
    backup_max_length: float = math.inf
    targets: tuple[int, ...] = attrs.Factory(lambda self: (self.target,), takes_self=True)

    @property
    def trip(self) -> Trip:
        """With nothing failed."""
        return Trip(self.source, self.targets, self.hops, self.max_length)

    @property
    def backup_trip(self) -> Trip:
        """After failures."""
        return Trip(self.source, self.targets, self.backup_hops, self.backup_max_length)

    @property
    def longest_trip(self) -> Trip:
        """Every path that it can need makes this one."""
        return self.backup_trip if self.budget else self.trip


class LengthRange:
    """How long a path of so many edges can be. Searches are faster with a hop limit alone."""

    def __init__(self, lengths: Floats) -> None:
        ascending = np.sort(lengths)
        self._least, self._most = ascending.cumsum(), ascending[::-1].cumsum()

    def simplest(self, hops: int, max_length: float) -> tuple[int, float]:
        """The same limits, without that on the length if one on the hops says as much."""
        if max_length == math.inf:
            return hops, max_length
        fitting = min(hops, int(self._least.searchsorted(max_length, "right")))
        if fitting and self._most[fitting - 1] <= max_length:
            return fitting, math.inf
        return hops, max_length
