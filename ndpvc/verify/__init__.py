"""The judge of every design. It shares no code with the graph routines or any strategy."""

from collections.abc import Iterable, Mapping
from typing import Any

import attrs

from ..errors import InputError
from ..model.design import Design, Witness
from ..model.instance import Instance
from ..model.parts import Need
from .breaks import Audit, find_breaks
from .built import BuiltNetwork
from .disjoint import DisjointSearch, Path
from .exposure import Exposure, find_exposures
from .resilience import resilience_limit
from .survival import find_witness

__all__ = ["Audit", "Exposure", "Verdict", "audit", "exposures", "holds_below", "verify"]

# Shortest-path searches: some seconds of work.
_SEARCHES = 200_000


@attrs.frozen
class Verdict:
    """True if the design is valid. If not, `witness` says why.

    For a valid design of the k-HSNDP, `paths` has each demand's paths, as edge ids from its source.
    """

    cost: float
    witness: Witness | None
    paths: Mapping[Need, list[Path]] = attrs.field(factory=dict, repr=False, eq=False)

    @property
    def valid(self) -> bool:
        return self.witness is None

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        witness = self.witness.to_dict() if self.witness else None
        return {"valid": self.valid, "cost": self.cost, "witness": witness}


def verify(instance: Instance, design: Design | Iterable[str] | None = None) -> Verdict:
    """Checks a design, or a list of edge ids, or with neither the full graph."""
    design = _as_design(instance, design)
    network, cost = BuiltNetwork(instance, design), design.cost(instance)
    if instance.problem != "hsndp":
        return Verdict(cost, find_witness(network, instance.needs))
    paths = {}
    for need in instance.needs:
        search = DisjointSearch(network, need)
        if (found := search.paths()) is None:
            return Verdict(cost, search.witness())
        paths[need] = found
    return Verdict(cost, None, paths)


def holds_below(instance: Instance, design: Design | Iterable[str] | None = None) -> float | None:
    """In the NDPVC-PER, the design is valid for exactly the resiliences below this one.

    None if the design is so robust that finding its likeliest break takes too long.
    """
    if instance.problem != "ndpvc-per":
        raise InputError("only the problem ndpvc-per has a resilience")
    return resilience_limit(BuiltNetwork(instance, _as_design(instance, design)), instance.needs)


def exposures(
    instance: Instance, design: Design | Iterable[str] | None = None, *, searches: float = _SEARCHES
) -> tuple[Exposure, ...]:
    """For each of `instance.needs`, its hops normally and at worst.

    With many failures at once, the worst case is costly: about `searches` are spent on it.
    """
    network = BuiltNetwork(instance, _as_design(instance, design))
    return find_exposures(network, instance.needs, searches)


def audit(
    instance: Instance, design: Design | Iterable[str] | None = None, *, searches: float = _SEARCHES
) -> Audit:
    """Every failure that breaks a demand, worst first, as far as about `searches` find them."""
    network = BuiltNetwork(instance, _as_design(instance, design))
    return find_breaks(network, instance, searches)


def _as_design(instance: Instance, design: Design | Iterable[str] | None) -> Design:
    if design is None:
        return Design.everything(instance)
    return (design if isinstance(design, Design) else Design(tuple(design))).completed(instance)
