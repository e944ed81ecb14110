"""A choice of edges, and why one may not be enough."""

import math
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import attrs

from ..errors import InputError, show, suggest
from . import checks
from .instance import Instance
from .parts import Edge

_NAMES = checks.list_of(checks.name)


@attrs.frozen
class Design:
    """The ids of the edges to have, and of those among them to buy at `reliable_cost`."""

    edges: tuple[str, ...]
    upgraded: tuple[str, ...] = ()

    def __attrs_post_init__(self) -> None:
        checks.fields(self, {"edges": _NAMES, "upgraded": _NAMES})

    @classmethod
    def everything(cls, instance: Instance) -> "Design":
        """The full graph: every edge and every upgrade."""
        upgrades = tuple(edge.id for edge in instance.edges if edge.reliable_cost is not None)
        return cls(tuple(instance.edge_by_id), upgrades)

    def completed(self, instance: Instance) -> "Design":
        """The design with the existing edges, in the instance's order. Refuses unknown ids."""
        known = instance.edge_by_id
        for key in ("edges", "upgraded"):
            for index, name in enumerate(getattr(self, key)):
                if name not in known:
                    cause = f"{show(name)} is not an edge of the instance.{suggest(name, known)}"
                    raise InputError(cause, path=(key, index))
                if key == "upgraded" and known[name].reliable_cost is None:
                    raise InputError(f"{show(name)} has no reliable_cost", path=(key, index))
        upgraded = set(self.upgraded)
        chosen = upgraded.union(self.edges)
        return Design(
            tuple(edge.id for edge in instance.edges if edge.existing or edge.id in chosen),
            tuple(name for name in known if name in upgraded),
        )

    def prices(self, instance: Instance) -> dict[str, float]:
        """What each of its edges adds to the cost."""
        upgraded = set(self.upgraded)
        prices = {}
        for name in self.edges:
            edge = instance.edge_by_id[name]
            if name in upgraded and edge.reliable_cost is not None:
                prices[name] = edge.reliable_cost
            else:
                prices[name] = 0 if edge.existing else edge.cost
        return prices

    def cost(self, instance: Instance) -> float:
        return add_up(self.prices(instance).values())


def add_up(amounts: Iterable[float]) -> float:
    """The sum of the amounts as they are written, so that 0.1 and 0.2 make 0.3."""
    return float(sum(Decimal(str(amount)) for amount in amounts))


def joint_chance(edges: Iterable[Edge]) -> float:
    """The probability that all of them fail, in the NDPVC-PER."""
    return float(math.prod(Decimal(str(edge.failure_chance)) for edge in edges))


@attrs.frozen
class Failed:
    """Things that fail together."""

    edges: tuple[str, ...] = ()
    nodes: tuple[str, ...] = ()
    risk_groups: tuple[str, ...] = ()

    def __attrs_post_init__(self) -> None:
        checks.fields(self, dict.fromkeys(("edges", "nodes", "risk_groups"), _NAMES))

    def __str__(self) -> str:
        kinds = {"link": self.edges, "node": self.nodes, "risk group": self.risk_groups}
        return " and ".join(
            f"{kind}{'s' * (len(names) > 1)} {', '.join(names)}"
            for kind, names in kinds.items()
            if names
        )


@attrs.frozen
class Witness:
    """A demand that a design does not serve, and the reason. `hops` is the limit it passes."""

    source: str
    target: str
    hops: int | None
    kind: str
    failed: Failed | None = None
    probability: float | None = None

    def __attrs_post_init__(self) -> None:
        checks.fields(self, _WITNESS_CHECKS)

    def __str__(self) -> str:
        within = f" of at most {self.hops} hop{'s' * (self.hops > 1)}" if self.hops else ""
        ends = f"{self.source} and {self.target}"
        if self.kind == "failure":
            chance = "" if self.probability is None else f" (probability {self.probability:.6g})"
            return f"After the failure of {self.failed}{chance}, {ends} have no path{within}."
        if self.kind == "too-few-paths":
            return f"{ends} have too few disjoint paths{within}."
        return f"{ends} have no path{within}, even with nothing failed."

    def to_dict(self) -> dict[str, Any]:
        entry = attrs.asdict(self, filter=lambda f, value: value is not None or f.name == "hops")
        if self.failed:
            entry["failed"] = {kind: list(names) for kind, names in entry["failed"].items()}
        return entry


_WITNESS_CHECKS = {
    "source": checks.name,
    "target": checks.name,
    "hops": checks.optional(checks.count),
    "kind": checks.one_of("too-far", "failure", "too-few-paths"),
    "failed": checks.optional(checks.record(Failed)),
    "probability": checks.optional(checks.probability),
}
