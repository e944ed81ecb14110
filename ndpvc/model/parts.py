"""What an instance is made of."""

import attrs

from ..errors import InputError
from . import checks

_COORDINATE = checks.optional(checks.number)
_LIMIT = checks.optional(checks.count)

LIMIT_CHECKS = {"k": _LIMIT, "hops": _LIMIT, "backup_hops": _LIMIT}
_NODE_CHECKS = {"id": checks.name, "x": _COORDINATE, "y": _COORDINATE}
_ENDS_CHECKS = {"source": checks.name, "target": checks.name}
_DEMAND_CHECKS = {**_ENDS_CHECKS, **LIMIT_CHECKS}
_EDGE_CHECKS = {
    **_ENDS_CHECKS,
    "cost": checks.cost,
    "id": lambda value: "" if value in ("", None) else checks.name(value),
    "reliability": checks.optional(checks.probability),
    "reliable": checks.flag,
    "reliable_cost": checks.optional(checks.cost),
    "existing": checks.flag,
    "risk_groups": checks.list_of(checks.name),
}


@attrs.frozen
class Node:
    id: str
    x: float | None = None
    y: float | None = None

    def __attrs_post_init__(self) -> None:
        checks.fields(self, _NODE_CHECKS)
        if (self.x is None) != (self.y is None):
            raise InputError('a position needs both "x" and "y"')


@attrs.frozen
class Edge:
    """A candidate link. Without an `id`, the instance names it after its ends."""

    source: str
    target: str
    cost: float
    id: str = ""
    reliability: float | None = None
    reliable: bool = False
    reliable_cost: float | None = None
    existing: bool = False
    risk_groups: tuple[str, ...] = ()

    def __attrs_post_init__(self) -> None:
        checks.fields(self, _EDGE_CHECKS)
        if self.reliable and self.reliable_cost is not None:
            cause = "an edge that is reliable already cannot be upgraded"
            raise InputError(cause, path=("reliable_cost",))


@attrs.frozen
class Demand:
    """Two nodes to connect. A limit left at None is the instance's."""

    source: str
    target: str
    k: int | None = None
    hops: int | None = None
    backup_hops: int | None = None

    def __attrs_post_init__(self) -> None:
        checks.fields(self, _DEMAND_CHECKS)


@attrs.frozen
class Need:
    """A demand with its limits resolved. A hop limit of None is no limit."""

    source: str
    target: str
    k: int
    hops: int | None
    backup_hops: int | None
