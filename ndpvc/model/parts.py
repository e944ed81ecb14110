"""What an instance is made of."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache

import attrs

from ..errors import InputError, show
from . import checks

TIE_TOLERANCE = 1e-9

Position = tuple[float, float]
# The user's own columns, by their titles. No solver looks at them.
Attributes = Mapping[str, str | float | bool]


class _Line(tuple[Position, ...]):
    """It has been checked. An edge is copied often, and a route has many points."""


class _Cells(dict[str, str | float | bool]):
    """They have been checked."""


def _position(value: object) -> Position:
    if len(pair := checks.list_of(checks.number)(value)) != 2:
        raise InputError("expected the two numbers of a position, as in [13.4, 52.5]")
    return pair[0], pair[1]


def _geometry(value: object) -> tuple[Position, ...]:
    if type(value) is _Line or value == ():
        return value
    if len(points := checks.list_of(_position)(value)) == 1:
        raise InputError("a route needs at least two positions")
    return _Line(points)


def _attributes(value: object) -> Attributes | None:
    def cell(item: object) -> str | float:
        if isinstance(item, str):
            return checks.text(item)
        return item if isinstance(item, bool) else checks.number(item)

    if value is None or type(value) is _Cells:
        return value
    titles = checks.keys(value, value)  # type: ignore[arg-type]
    cells = checks.table(value, dict.fromkeys(titles, cell))
    return _Cells((checks.text(title), item) for title, item in cells.items()) or None


_COORDINATE = checks.optional(checks.number)
_LIMIT = checks.optional(checks.count)

LENGTH_KEYS = ("max_length", "backup_max_length")
LIMIT_CHECKS = {
    **dict.fromkeys(("k", "hops", "backup_hops", "protection_hops"), _LIMIT),
    **dict.fromkeys(LENGTH_KEYS, checks.length_limit),
}
_NODE_CHECKS = {
    "id": checks.name,
    "x": _COORDINATE,
    "y": _COORDINATE,
    "max_degree": checks.degree,
    "junction": checks.flag,
    "attributes": _attributes,
}
_ENDS_CHECKS = {"source": checks.name, "target": checks.name}
_DEMAND_CHECKS = {**_ENDS_CHECKS, **LIMIT_CHECKS, "targets": checks.list_of(checks.name)}
_HUB_DEMAND_CHECKS = {key: check for key, check in _DEMAND_CHECKS.items() if key != "target"}
_EDGE_CHECKS = {
    **_ENDS_CHECKS,
    "cost": checks.cost,
    "id": lambda value: "" if value in ("", None) else checks.name(value),
    "reliability": checks.optional(checks.probability),
    "reliable": checks.flag,
    "reliable_cost": checks.optional(checks.cost),
    "existing": checks.flag,
    "risk_groups": checks.list_of(checks.name),
    "required": checks.flag,
    "length": checks.optional(checks.length),
    "geometry": _geometry,
    "attributes": _attributes,
}


@lru_cache(maxsize=1024)
def complement(probability: float) -> float:
    """One minus the number as it is written. In binary, 1 − 0.9999999 is off by more than a tie."""
    return float(1 - Decimal(str(probability)))


@attrs.frozen
class Node:
    """A site, or a spot where drawn lines end.

    Attributes:
        id: Its name.
        x: Its position across, or its longitude.
        y: Its position up, or its latitude.
        max_degree: The most links that a design may have at it. None leaves that to the instance.
        junction: Whether it is a mere spot where drawn lines end, which gets no demands by default.
        attributes: The user's own further columns, which are carried into the output.
    """

    id: str
    x: float | None = None
    y: float | None = None
    max_degree: int | None = attrs.field(default=None, kw_only=True)
    junction: bool = attrs.field(default=False, kw_only=True)
    attributes: Attributes | None = attrs.field(default=None, kw_only=True, eq=False, repr=False)

    def __attrs_post_init__(self) -> None:
        checks.fields(self, _NODE_CHECKS)
        if (self.x is None) != (self.y is None):
            raise InputError('a position needs both "x" and "y"')

    @property
    def position(self) -> Position | None:
        """(x, y), or None if it has no position."""
        return None if self.x is None or self.y is None else (self.x, self.y)


@attrs.frozen
class Edge:
    """A link that exists or could be built.

    Attributes:
        source: The name of one end.
        target: The name of the other.
        cost: The price of building it.
        id: Its unique name. Without one, the instance names it after its ends.
        reliability: In the NDPVC-PER, its chance of working.
        reliable: Whether it never fails.
        reliable_cost: The full price of having it as a reliable link, which is paid in place of
            `cost`.
        existing: Whether it is built already. It is then in every design and free, and can still
            fail.
        risk_groups: The names of the ducts or sites that it shares with other links.
        required: Whether every design has to have it, at its cost.
        length: In any unit that adds up along a path.
        geometry: Its route on the map, from the source to the target. Without one it is straight.
        attributes: The user's own further columns, which are carried into the output.
    """

    source: str
    target: str
    cost: float
    id: str = ""
    reliability: float | None = None
    reliable: bool = False
    reliable_cost: float | None = None
    existing: bool = False
    risk_groups: tuple[str, ...] = ()
    required: bool = attrs.field(default=False, kw_only=True)
    length: float | None = attrs.field(default=None, kw_only=True)
    geometry: tuple[Position, ...] = attrs.field(default=(), kw_only=True, repr=False)
    attributes: Attributes | None = attrs.field(default=None, kw_only=True, eq=False, repr=False)

    def __attrs_post_init__(self) -> None:
        try:
            checks.fields(self, _EDGE_CHECKS)
        except InputError as error:
            if error.path[0] not in ("source", "target", "id"):
                name = show(self.id or f"{self.source}--{self.target}")
                error.cause = f"{error.cause.rstrip('.')}, on the edge {name}"
            raise
        if self.reliable and self.reliable_cost is not None:
            cause = "an edge that is reliable already cannot be upgraded"
            raise InputError(cause, path=("reliable_cost",))

    @property
    def is_named_after_ends(self) -> bool:
        """Whether its id is one that the instance would give it."""
        plain = f"{self.source}--{self.target}"
        return self.id.startswith(plain) and bool(re.fullmatch(r"(#\d+)?", self.id[len(plain) :]))

    @property
    def label(self) -> str:
        """Its name for people, which always has its ends."""
        return self.id if self.is_named_after_ends else f"{self.source}--{self.target} ({self.id})"

    @property
    def failure_chance(self) -> float:
        """In the NDPVC-PER."""
        return 0.0 if self.reliable or self.reliability is None else complement(self.reliability)


@attrs.frozen
class Demand:
    """Two nodes to connect. A limit that is left at None is the instance's.

    Attributes:
        source: The name of one node.
        target: The name of the other.
        k: It has to survive k − 1 failures at once. In the k-HSNDP, k is the number of paths.
        hops: The most edges on a path with nothing failed.
        backup_hops: The most edges on a path after failures.
        max_length: The most length of a path with nothing failed, or a multiple of the shortest
            such as "x1.5".
        backup_max_length: The most length of a path after failures.
        targets: In place of `target`: the names of nodes, any one of which will do.
        protection_hops: In the k-HSNDP, the most edges on each path but one.
    """

    source: str
    target: str = None  # type: ignore[assignment]  # it becomes "" beside targets
    k: int | None = None
    hops: int | None = None
    backup_hops: int | None = None
    max_length: float | str | None = None
    backup_max_length: float | str | None = None
    targets: tuple[str, ...] = ()
    protection_hops: int | None = None

    def __attrs_post_init__(self) -> None:
        if self.targets and self.target:
            raise InputError('give "target" or "targets", not both')
        if not self.targets and self.target is None:
            raise InputError('the key "target" is missing, and no "targets" are listed')
        checks.fields(self, _HUB_DEMAND_CHECKS if self.targets else _DEMAND_CHECKS)
        if self.targets:
            object.__setattr__(self, "target", "")

    def __str__(self) -> str:
        return f"{self.source} to {' or '.join(self.goals)}"

    @property
    def goals(self) -> tuple[str, ...]:
        """Its one target, or its distinct targets."""
        return tuple(dict.fromkeys(self.targets)) if self.targets else (self.target,)

    @property
    def ends(self) -> tuple[str, ...]:
        """The same for all demands that ask to connect the same."""
        if self.targets and len(goals := self.goals) > 1:
            return self.source, *sorted(goals)
        source, target = self.source, self.target or self.targets[0]
        return (source, target) if source < target else (target, source)

    @property
    def has_limits(self) -> bool:
        """Of its own."""
        counts = self.k or self.hops or self.backup_hops or self.protection_hops
        return bool(counts) or self.has_length_limit

    @property
    def has_length_limit(self) -> bool:
        """Of its own."""
        return self.max_length is not None or self.backup_max_length is not None


@attrs.frozen
class Need:
    """A demand with its limits resolved. A limit of None is no limit.

    Attributes:
        source: The name of one node.
        target: The name of the other. With several `targets`, it names them all, as in "A or B".
        k: It has to survive k − 1 failures at once. In the k-HSNDP, k is the number of paths.
        hops: The most edges on a path with nothing failed.
        backup_hops: The most edges on a path after failures. In the k-HSNDP, it is the limit of all
            paths but one.
        max_length: The most length of a path with nothing failed.
        backup_max_length: The most length of a path after failures.
        targets: The names of the targets, if there are several.
    """

    source: str
    target: str
    k: int
    hops: int | None
    backup_hops: int | None
    max_length: float | None = None
    backup_max_length: float | None = None
    targets: tuple[str, ...] = ()

    @property
    def goals(self) -> tuple[str, ...]:
        """Its one target, or its several."""
        return self.targets or (self.target,)

    @property
    def is_plain(self) -> bool:
        """Whether it has one target, and no limit on the length."""
        return self.max_length is None and not self.targets


def widened(max_length: float | None) -> float:
    """The most that a path may measure. A length at its limit counts, whatever the rounding."""
    return math.inf if max_length is None else max_length * (1 + TIE_TOLERANCE)
