"""What the full graph can do: whom it fails, and the limits within which it would fail no one."""

import math
from collections.abc import Iterable

import attrs

import ndpvc
from ndpvc import Instance, Need

from .causes import Cause, find_causes

# About a second of work, for the short form.
_GLANCE = 30_000
# Proving that a network survives many failures is costly, so a feasible k is raised this far only.
_SPARE_K = 2


@attrs.frozen
class Findings:
    """Limits are for all demands alike, and None where none would do.

    `max_k` and `holds_below` keep the present hop limits. Unless `exact`, the search was cut short.
    """

    instance: Instance
    causes: tuple[Cause, ...]
    min_hops: int | None
    min_backup_hops: int | None
    exact: bool = True
    max_k: int | None = None
    larger_k_may_do: bool = False
    holds_below: float | None = None

    @property
    def unserved(self) -> int:
        return len({need for cause in self.causes for need, _ in cause.demands})


def glance(instance: Instance) -> Findings:
    """What a bounded effort finds. It does not look for disjoint paths."""
    exposures = ndpvc.exposures(instance, searches=_GLANCE)
    exact = instance.problem != "hsndp" and all(entry.exact for entry in exposures)
    limits = _most(e.hops for e in exposures), _most(e.worst_hops for e in exposures)
    return Findings(instance, find_causes(instance, exposures, ()), *limits, exact)


def examine(instance: Instance) -> Findings:
    exposures = ndpvc.exposures(instance, searches=math.inf)
    limits = _most(e.hops for e in exposures), _most(e.worst_hops for e in exposures)
    short = []
    if instance.problem == "hsndp":
        needed = {e.need: _hops_for_paths(instance, e.need, e.worst_hops) for e in exposures}
        short = [(n, hops) for n, hops in needed.items() if hops and hops > (n.hops or math.inf)]
        limits = (_most(needed.values()),) * 2
    findings = Findings(instance, find_causes(instance, exposures, short), *limits)
    if instance.problem == "ndpvc-per":
        return attrs.evolve(findings, holds_below=ndpvc.holds_below(instance))
    asked = max((need.k for need in instance.needs), default=instance.k)
    highest = asked if findings.causes else asked + _SPARE_K
    largest = _largest_k(instance, highest)
    return attrs.evolve(findings, max_k=largest or None, larger_k_may_do=largest == highest)


def _largest_k(instance: Instance, highest: int) -> int:
    """0 if none would do. `bisect` cannot search a range longer than a machine word holds."""
    works, fails = 0, highest + 1
    while fails - works > 1:
        k = (works + fails) // 2
        if ndpvc.verify(ndpvc.with_options(instance, k=k)):
            works = k
        else:
            fails = k
    return works


def _most(hops: Iterable[int | None]) -> int | None:
    listed = list(hops)
    return None if None in listed else max(filter(None, listed), default=1)


def _hops_for_paths(instance: Instance, need: Need, worst_hops: int | None) -> int | None:
    """The least limit that allows k disjoint paths, one of which survives any k − 1 failures."""
    if (hops := worst_hops) is None:
        return None
    while True:  # by Menger's theorem the paths exist, since no failures cut the demand off
        demand = ndpvc.Demand(need.source, need.target, need.k, hops, hops)
        if ndpvc.verify(attrs.evolve(instance, demands=(demand,))):
            return hops
        hops += 1
