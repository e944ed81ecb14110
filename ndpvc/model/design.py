"""A choice of edges, and why one may not be enough."""

import math
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import attrs

from ..errors import InputError, show, suggest
from . import checks
from .instance import Instance
from .parts import Edge, Need

_NAMES = checks.list_of(checks.name)


@attrs.frozen
class Design:
    """A choice of edges.

    Attributes:
        edges: The ids of the edges to have.
        upgraded: The ids of those among them to buy at `reliable_cost`.
    """

    edges: tuple[str, ...]
    upgraded: tuple[str, ...] = ()

    def __attrs_post_init__(self) -> None:
        checks.fields(self, {"edges": _NAMES, "upgraded": _NAMES})

    @classmethod
    def everything(cls, instance: Instance) -> "Design":
        """The full graph: every edge and every upgrade.

        Args:
            instance: The network with its demands and requirements.
        """
        upgrades = tuple(edge.id for edge in instance.edges if edge.reliable_cost is not None)
        return cls(tuple(instance.edge_by_id), upgrades)

    def completed(self, instance: Instance) -> "Design":
        """The design with the existing edges, in the instance's order. Refuses unknown ids.

        Args:
            instance: The network with its demands and requirements.
        """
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
        """What each of its edges adds to the cost.

        Args:
            instance: The network with its demands and requirements.
        """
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
        """What it costs in all. Existing edges are free.

        Args:
            instance: The network with its demands and requirements.
        """
        return add_up(self.prices(instance).values())


def add_up(amounts: Iterable[float]) -> float:
    """The sum of the amounts as they are written, so that 0.1 and 0.2 make 0.3."""
    return float(sum(Decimal(str(amount)) for amount in amounts))


def joint_chance(edges: Iterable[Edge]) -> float:
    """The probability that all of them fail, in the NDPVC-PER."""
    return float(math.prod(Decimal(str(edge.failure_chance)) for edge in edges))


@attrs.frozen
class Failed:
    """Things that fail together.

    Attributes:
        edges: The ids of the edges.
        nodes: The ids of the nodes.
        risk_groups: The names of the groups.
    """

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

    def describe(self, instance: Instance) -> str:
        """Like `str`, with each link's ends.

        Args:
            instance: The network with its demands and requirements.
        """
        edges = instance.edge_by_id
        labels = tuple(edges[name].label if name in edges else name for name in self.edges)
        return str(attrs.evolve(self, edges=labels))


@attrs.frozen
class Witness:
    """A demand that a design does not serve, and the reason.

    Attributes:
        source: One end of the demand.
        target: Its other end. With several `targets`, it names them all.
        hops: The limit on the hops that no path meets.
        kind: "too-far" if there is no short path even with nothing failed, "failure" if there is
            none after `failed`, or "too-few-paths" in the k-HSNDP.
        failed: What has to fail.
        probability: In the NDPVC-PER, the chance of that.
        max_length: The limit on the length that no path meets.
        targets: The demand's targets, if it has several.
        protection_hops: In the k-HSNDP, the most edges on each path but one.
    """

    source: str
    target: str
    hops: int | None
    kind: str
    failed: Failed | None = None
    probability: float | None = None
    max_length: float | None = attrs.field(default=None, kw_only=True)
    targets: tuple[str, ...] | None = attrs.field(default=None, kw_only=True)
    protection_hops: int | None = attrs.field(default=None, kw_only=True)

    def __attrs_post_init__(self) -> None:
        checks.fields(self, _WITNESS_CHECKS)

    @classmethod
    def of(
        cls, need: Need, kind: str, failed: Failed | None = None, probability: float | None = None
    ) -> "Witness":
        """With those of the need's limits that the kind is about.

        Args:
            need: A demand with its limits resolved.
            kind: As in `Witness`.
            failed: What has to fail.
            probability: In the NDPVC-PER, the chance of that.
        """
        after = kind == "failure"
        two_limits = kind == "too-few-paths" and need.backup_hops != need.hops
        return cls(
            *(need.source, need.target, need.backup_hops if after else need.hops),
            *(kind, failed, probability),
            max_length=need.backup_max_length if after else need.max_length,
            targets=need.targets or None,
            protection_hops=need.backup_hops if two_limits else None,
        )

    def __str__(self) -> str:
        return self.describe()

    def describe(self, instance: Instance | None = None) -> str:
        """With the instance, each link is named with its ends.

        Args:
            instance: The network with its demands and requirements.
        """
        within = describe_limits(self.hops, self.max_length)
        within = within and f" of {within}"
        if self.kind == "too-few-paths":
            others = self.protection_hops and f" for one and {self.protection_hops} for the others"
            return (
                f"{self.source} and {self.target} have too few disjoint "
                f"paths{within}{others or ''}."
            )
        lack = f"{self.source} and {self.target} have no path{within}"
        if self.targets:
            lack = f"{self.source} has no path{within} to {self.target}"
        if self.kind == "failure":
            chance = "" if self.probability is None else f" (probability {self.probability:.6g})"
            failed = self.failed.describe(instance) if self.failed and instance else self.failed
            return f"After the failure of {failed}{chance}, {lack}."
        return f"{lack}, even with nothing failed."

    def to_dict(self) -> dict[str, Any]:
        """As it stands in a result file."""
        entry = attrs.asdict(self, filter=lambda f, value: value is not None or f.name == "hops")
        if self.failed:
            entry["failed"] = {kind: list(names) for kind, names in entry["failed"].items()}
        return entry | ({"targets": list(self.targets)} if self.targets else {})


def show_length(length: float) -> str:
    """A number that someone may have typed stays as it is, and a computed one is rounded.

    Args:
        length: The length to show.
    """
    digits = 10 if float(f"{length:.9g}") == length else max(6, len(f"{length:.0f}"))
    return f"{length:,.{digits}g}"


def describe_limits(hops: int | None, max_length: float | None) -> str:
    """Such as "at most 3 hops and a length of at most 120". It is empty without a limit."""
    limits = [f"at most {hops} hop{'s' * (hops > 1)}"] if hops else []
    if max_length is not None:
        limits.append(
            f"{'a ' * bool(hops)}length {'of ' * bool(hops)}at most {show_length(max_length)}"
        )
    return " and ".join(limits)


_WITNESS_CHECKS = {
    "source": checks.name,
    "target": checks.name,
    "hops": checks.optional(checks.count),
    "kind": checks.one_of("too-far", "failure", "too-few-paths"),
    "failed": checks.optional(checks.record(Failed)),
    "probability": checks.optional(checks.probability),
    "max_length": checks.optional(checks.length),
    "targets": checks.optional(_NAMES),
    "protection_hops": checks.optional(checks.count),
}
