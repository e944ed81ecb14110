"""The audit of a design: every failure that breaks a demand."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import attrs

from ..model.design import Failed
from ..model.instance import Instance
from ..model.parts import Need, widened
from .built import BuiltNetwork, Hazard
from .disjoint import DisjointSearch
from .effort import LateError, TooHardError
from .survival import Fan, Scenario, as_failed, ends_of, group_by_source


@attrs.frozen
class Victim:
    """A demand that has no path within its `limit` on the hops and its `max_length`.

    `hops` and `length` are the least of any path, and None if it is cut off. The two may be those
    of different paths.
    """

    source: str
    target: str
    limit: int | None
    hops: int | None
    max_length: float | None = None
    length: float | None = None

    @classmethod
    def of(cls, fan: Fan, need: Need, failed: Scenario) -> "Victim":
        limit = need.backup_hops if failed else need.hops
        most = need.backup_max_length if failed else need.max_length
        hops, length = fan.hops(need, failed), fan.length(need, failed)
        return cls(need.source, need.target, limit, hops, most, length)

    @property
    def keeps_each_limit(self) -> bool:
        """With different paths."""
        near = self.hops is not None and self.hops <= (self.limit or math.inf)
        return near and (self.length or 0) <= widened(self.max_length)

    @property
    def excess(self) -> float:
        """By how many hops it is over its limit, and by what fraction over its length."""
        hops = self.hops - self.limit if self.hops and self.limit else 0
        share = self.length / self.max_length - 1 if self.length and self.max_length else 0
        return max(hops, 0) + max(share, 0)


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
    """All that breaks the demands of a design.

    Attributes:
        too_far: The demands that are over their limit with nothing failed. One that is over its
            backup limit too stands only here.
        breaks: Each set of failures that breaks a demand, and has none to spare for that.
        too_few_paths: The demands of the k-HSNDP that no failures break, and that lack disjoint
            paths all the same.
        complete: False if the searches or the time ran out. What is listed is then true, and there
            may be more.
    """

    too_far: tuple[Victim, ...]
    breaks: tuple[Break, ...]
    too_few_paths: tuple[Need, ...]
    complete: bool

    def to_dict(self) -> dict[str, Any]:
        """The keys on lengths and targets stand only where they are used."""
        later = ("max_length", "backup_max_length", "length", "targets")
        return attrs.asdict(self, filter=lambda f, v: f.name not in later or v != f.default)


def find_breaks(network: BuiltNetwork, instance: Instance, searches: float) -> Audit:
    """`searches` bounds only the sets of several failures. The single ones are listed first."""
    auditor, complete = _Auditor(network, instance), False
    with suppress(LateError):
        auditor.find_too_far()
        for scenario in auditor.scenarios(network.lightest):
            auditor.note(scenario)
        all_sets = auditor.find_larger_sets(searches)
        if instance.problem == "hsndp":
            auditor.find_short_of_paths()
        complete = all_sets
    breaks = sorted(auditor.breaks.values(), key=_badness)
    return Audit(tuple(auditor.too_far), tuple(breaks), tuple(auditor.short), complete)


class _Auditor:
    """Keeps each finding as it is made, so that a stop loses none."""

    def __init__(self, network: BuiltNetwork, instance: Instance) -> None:
        self._network = network
        self._fans = [(Fan(network, own, math.inf), own) for own in group_by_source(instance.needs)]
        self._users: dict[Hazard, list[tuple[Fan, Need]]] = defaultdict(list)
        self.too_far: list[Victim] = []
        self.breaks: dict[Scenario, Break] = {}
        self.short: list[Need] = []

    def find_too_far(self) -> None:
        for fan, needs in self._fans:
            for need in list(filter(fan.is_too_far, needs)):
                self.too_far.append(Victim.of(fan, need, frozenset()))
                if fan.path(need, frozenset()) is None:
                    needs.remove(need)
            for need in itertools.filterfalse(fan.is_let_off, needs):
                for hazard in fan.usual_threats(need):
                    self._users[hazard].append((fan, need))

    def scenarios(self, most_weight: float) -> Iterator[Scenario]:
        for fan, need in self._each_need():
            yield from fan.breaking_sets(need, min(self._network.budget(need), most_weight))

    def note(self, failed: Scenario) -> None:
        if failed not in self.breaks:
            hit = dict.fromkeys(user for hazard in sorted(failed) for user in self._users[hazard])
            victims = tuple(_victims(self._network, hit, failed))
            self.breaks[failed] = Break(
                as_failed(failed), self._network.probability(failed), victims
            )

    def find_larger_sets(self, searches: float) -> bool:
        """Whether all were found."""
        effort = self._network.effort
        # Listing whom a set breaks takes a search per source.
        most = len(self.breaks) + searches / max(len(self._fans), 1)
        effort.searches_left = searches
        try:
            for scenario in self.scenarios(math.inf):
                left, effort.searches_left = effort.searches_left, math.inf
                self.note(scenario)
                effort.searches_left = left
                if len(self.breaks) > most:
                    return False
        except TooHardError:
            return False
        finally:
            effort.searches_left = math.inf
        return True

    def find_short_of_paths(self) -> None:
        broken = {(v.source, v.target, v.limit) for b in self.breaks.values() for v in b.demands}
        for _, need in self._each_need():
            spared = (need.source, need.target, need.backup_hops) not in broken
            if spared and DisjointSearch(self._network, need).paths() is None:
                self.short.append(need)

    def _each_need(self) -> Iterator[tuple[Fan, Need]]:
        pairs = [(fan, need) for fan, needs in self._fans for need in needs]
        for done, pair in enumerate(pairs):
            self._network.effort.tell(done, len(pairs))
            yield pair


def _victims(
    network: BuiltNetwork, hit: Iterable[tuple[Fan, Need]], failed: Scenario
) -> Iterator[Victim]:
    """Of the demands whose usual path is `hit`, and that must survive these failures."""
    weight = math.fsum(network.weight[hazard] for hazard in failed)
    for fan, need in hit:
        network.effort.spend(0)
        feared = weight <= network.budget(need) and not ends_of(need) & failed
        if feared and not (fan.path(need, failed) or fan.is_excused(need, failed)):
            yield Victim.of(fan, need, failed)


def _badness(entry: Break) -> tuple[object, ...]:
    """Most demands cut off, then most broken, then the likeliest, then the longest detours."""
    excess = sum(victim.excess for victim in entry.demands)
    names = attrs.astuple(entry.failed)
    size = sum(map(len, names))
    return (-entry.cut_off, -len(entry.demands), size, -(entry.probability or 0), -excess, names)
