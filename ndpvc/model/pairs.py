"""All pairs of some nodes, without an object for each until one is asked for."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any, SupportsIndex, TypeVar, cast, overload

import attrs

from .parts import Demand, Need

T = TypeVar("T", Demand, Need)


class AllPairs(tuple[T, ...]):
    """A demand or a need for each two of the `names`, all with the limits of the `sample`.

    It is a tuple to every reader. Code that knows it can save the time of going through it.

    Attributes:
        names: Those of the nodes.
        sample: The demand or need whose limits they all have.
    """

    names: tuple[str, ...]
    sample: T
    _made: tuple[T, ...] | None

    def __new__(cls, names: Sequence[str], sample: T | None = None) -> "AllPairs[T]":
        if sample is None:  # generic code, such as `attrs.asdict`, rebuilds a tuple by its type
            return cast("AllPairs[T]", tuple(names))
        pairs = super().__new__(cls)
        pairs.names, pairs._made = tuple(names), None
        pairs.sample = attrs.evolve(sample, source=names[0], target=names[1])
        return pairs

    def from_first(self, count: int) -> tuple[T, ...]:
        """Those that have one of the first `count` names.

        Args:
            count: How many of the names.
        """
        others = max(len(self.names) - count, 0)
        return tuple(itertools.islice(self, len(self) - math.comb(others, 2)))

    def __len__(self) -> int:
        return math.comb(len(self.names), 2)

    def __iter__(self) -> Iterator[T]:
        return iter(self._made) if self._made else self._make()

    def _make(self) -> Iterator[T]:
        kind, limits, made = type(self.sample), attrs.astuple(self.sample, recurse=False)[2:], []
        for source, target in itertools.combinations(self.names, 2):
            made.append(part := kind(source, target, *limits))
            yield part
        self._made = tuple(made)

    def _whole(self) -> tuple[T, ...]:
        return self._made or tuple(self._make())

    @overload
    def __getitem__(self, index: SupportsIndex, /) -> T: ...
    @overload
    def __getitem__(self, index: slice, /) -> tuple[T, ...]: ...
    def __getitem__(self, index: SupportsIndex | slice, /) -> T | tuple[T, ...]:
        return self._whole()[index]

    def __reduce__(self) -> tuple[Any, ...]:
        return AllPairs, (self.names, self.sample)


def _on_the_whole(name: str) -> Any:
    def method(pairs: AllPairs[Any], *arguments: Any) -> Any:
        whole = (other._whole() if isinstance(other, AllPairs) else other for other in arguments)
        return getattr(pairs._whole(), name)(*whole)

    return method


for _name in "add contains eq ge gt hash le lt mul ne repr rmul".split():  # noqa: SIM905
    setattr(AllPairs, f"__{_name}__", _on_the_whole(f"__{_name}__"))
for _name in ("count", "index"):
    setattr(AllPairs, _name, _on_the_whole(_name))
setattr(AllPairs, "__radd__", lambda pairs, other: other + pairs._whole())  # noqa: B010


def samples(parts: tuple[T, ...]) -> tuple[T, ...]:
    """Enough of them to show all the limits that they have."""
    return (parts.sample,) if isinstance(parts, AllPairs) else parts
