"""The audit of a design: every failure that breaks a demand."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import attrs

from ..model.design import Failed
from ..model.instance import Instance
from ..model.parts import Need
from .built import BuiltNetwork, TooHardError
from .disjoint import DisjointSearch
from .survival import Fan, Scenario, as_failed, ends_of, group_by_source


@attrs.frozen
class Victim:
    """A demand whose shortest path has more `hops` than its `limit`, or None if it is cut off."""

    source: str
    target: str
    limit: int | None
    hops: int | None


@attrs.frozen
class Break:
    failed: Failed
    probability: float | None
    demands: tuple[Victim, ...]

    @property
    def cut_off(self) -> int:
        return sum(victim.hops is None for victim in self.demands)


@attrs.frozen
class Audit:
    """`breaks` has each set of failures that breaks a demand and has none to spare for that.

    A demand that is `too_far` with nothing failed stands only there if it is over its backup limit
    too. `too_few_paths` has those of the k-HSNDP that no failures break, and that lack disjoint
    paths all the same.
    """

    too_far: tuple[Victim, ...]
    breaks: tuple[Break, ...]
    too_few_paths: tuple[Need, ...]
    complete: bool

    def to_dict(self) -> dict[str, Any]:
        return attrs.asdict(self)


def find_breaks(network: BuiltNetwork, instance: Instance, searches: float) -> Audit:
    """`searches` bounds only the sets of several failures: all single ones are always listed."""
    fans = [(Fan(network, needs, math.inf), needs) for needs in group_by_source(instance.needs)]
    too_far: list[Victim] = []
    for fan, needs in fans:
        for need in list(filter(fan.is_too_far, needs)):
            hops = fan.hops(need, frozenset())
            too_far.append(Victim(need.source, need.target, need.hops, hops))
            if hops is None or hops > (need.backup_hops or math.inf):
                needs.remove(need)
    scenarios = dict.fromkeys(_scenarios(network, fans, network.lightest))
    # Listing whom a set breaks takes a search per source.
    most, complete = len(scenarios) + searches / max(len(fans), 1), False
    network.searches_left = searches
    with suppress(TooHardError):
        for scenario in _scenarios(network, fans, math.inf):
            scenarios[scenario] = None
            if len(scenarios) > most:
                raise TooHardError
        complete = True
    network.searches_left = math.inf
    users = defaultdict(list)
    for fan, needs in fans:
        for need in needs:
            for hazard in fan.usual_threats(need):
                users[hazard].append((fan, need))
    breaks = []
    for failed in scenarios:
        hit = dict.fromkeys(user for hazard in sorted(failed) for user in users[hazard])
        victims = tuple(_victims(network, hit, failed))
        breaks.append(Break(as_failed(failed), network.probability(failed), victims))
    short = []
    if instance.problem == "hsndp":
        broken = {(v.source, v.target, v.limit) for entry in breaks for v in entry.demands}
        spared = (
            n for _, needs in fans for n in needs if (n.source, n.target, n.hops) not in broken
        )
        short = [need for need in spared if DisjointSearch(network, need).paths() is None]
    return Audit(tuple(too_far), tuple(sorted(breaks, key=_badness)), tuple(short), complete)


def _scenarios(
    network: BuiltNetwork, fans: list[tuple[Fan, list[Need]]], most_weight: float
) -> Iterator[Scenario]:
    for fan, needs in fans:
        for need in needs:
            yield from fan.breaking_sets(need, min(network.budget(need), most_weight))


def _victims(
    network: BuiltNetwork, hit: Iterable[tuple[Fan, Need]], failed: Scenario
) -> Iterator[Victim]:
    """Of the demands whose usual path is `hit`, and that must survive these failures."""
    weight = math.fsum(network.weight[hazard] for hazard in failed)
    for fan, need in hit:
        if weight <= network.budget(need) and not ends_of(need) & failed:
            hops = fan.hops(need, failed)
            if hops is None or hops > (need.backup_hops or math.inf):
                yield Victim(need.source, need.target, need.backup_hops, hops)


def _badness(entry: Break) -> tuple[object, ...]:
    """Most demands cut off, then most broken, then the likeliest, then the longest detours."""
    excess = sum(v.hops - v.limit for v in entry.demands if v.hops and v.limit)
    names = attrs.astuple(entry.failed)
    size = sum(map(len, names))
    return (-entry.cut_off, -len(entry.demands), size, -(entry.probability or 0), -excess, names)
