"""The single points of failure of a design, with the sites that each cuts off."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

import attrs

from ..model.design import Design, Failed
from ..model.instance import FAILURE_KINDS, Instance
from ..model.pairs import AllPairs, samples
from ..model.parts import Need
from .built import BuiltNetwork, Hazard
from .connectivity import Connectivity
from .effort import Effort
from .implied import root_of
from .survival import as_failed


@attrs.frozen
class WeakPoint:
    """One failure that cuts sites off.

    Of a demand's two ends, the one is cut off whose side has the fewer ends of demands.

    Attributes:
        failed: That failure. None stands for the sites that are cut off even with nothing failed.
        sites: The names of those that it cuts off.
        demands: How many are left with no path.
    """

    failed: Failed | None
    sites: tuple[str, ...]
    demands: int

    def to_dict(self) -> dict[str, Any]:
        """As `ndpvc verify --json` prints it."""
        return attrs.asdict(self)


def find_weak_points(instance: Instance, design: Design, effort: Effort) -> tuple[WeakPoint, ...]:
    edges = tuple(instance.edge_by_id[name] for name in design.edges)
    fearing_all = attrs.evolve(
        instance, problem="ndpvc", failures=FAILURE_KINDS, best_effort=False, edges=edges
    )
    network = BuiltNetwork(fearing_all, design, effort)
    cutter = _Cutter(network, instance)
    groups = (hazard for hazard in network.weight if hazard.kind == "risk_groups")
    hubs = (Hazard("nodes", hub) for hub in cutter.hubs)
    suspects = {*Connectivity(network).bottlenecks(), *groups, *hubs} & network.weight.keys()
    found = [point for point in map(cutter.after, suspects) if point.sites]
    found.sort(key=lambda point: (-len(point.sites), -point.demands, str(point.failed)))
    return tuple(point for point in (cutter.with_nothing_failed(), *found) if point.sites)


class _Cutter:
    """A part of the network is named after one of its nodes."""

    def __init__(self, network: BuiltNetwork, instance: Instance) -> None:
        self._network, needs = network, instance.needs
        self._needs_at: dict[str, list[Need]] = defaultdict(list)
        self._all_pairs = isinstance(needs, AllPairs)
        for need in () if self._all_pairs else needs:
            for end in (need.source, *need.goals):
                self._needs_at[end].append(need)
        self.hubs = {hub for need in samples(needs) for hub in need.targets}
        own = {end: len(listed) for end, listed in self._needs_at.items()}
        self._weight = Counter(needs.names if isinstance(needs, AllPairs) else own)
        parents: dict[str, str] = {}
        for a, b in network.ends.values():
            parents[root_of(parents, a)] = root_of(parents, b)
        self._home = {node.id: root_of(parents, node.id) for node in instance.nodes}
        self._members: dict[str, list[str]] = defaultdict(list)
        for node, home in self._home.items():
            self._members[home].append(node)
        self._home_weight = {home: self._weigh(nodes) for home, nodes in self._members.items()}

    def with_nothing_failed(self) -> WeakPoint:
        parts = [*self._members.values()]
        return WeakPoint(None, *self._toll(parts, lambda node: "", lambda need: True))

    def after(self, hazard: Hazard) -> WeakPoint:
        gone = hazard.name if hazard.kind == "nodes" else None
        down, home = self._network.down([hazard]), self._home
        touched: dict[str, dict[str, None]] = defaultdict(dict)
        for end in (end for edge in sorted(down) for end in self._network.ends[edge]):
            if end != gone:
                touched[home[end]][end] = None
        sites, demands = list[str](), 0

        def counts(need: Need) -> bool:
            spared = need.source == gone or need.goals == (gone,)
            return not spared and any(home[goal] == home[need.source] for goal in need.goals)

        for name, starts in touched.items():
            parts = self._small_parts([*starts], down)
            rest = self._home_weight[name] - sum(map(self._weigh, [*parts, [gone or ""]]))
            if gone in self.hubs or any(self._weigh(part) >= rest for part in parts):
                taken = {gone}.union(*parts)
                parts.append([node for node in self._members[name] if node not in taken])
                rest = 0
            elsewhere: Callable[[str], str] = lambda node: "" if node == gone else home[node]  # noqa: E731
            cut_off, broken = self._toll(parts, elsewhere, counts, rest)
            sites, demands = [*sites, *cut_off], demands + broken
        return WeakPoint(as_failed(frozenset([hazard])), tuple(sorted(sites)), demands)

    def _weigh(self, nodes: Iterable[str]) -> int:
        return sum(self._weight[node] for node in nodes)

    def _toll(
        self,
        parts: Sequence[Collection[str]],
        elsewhere: Callable[[str], str],
        counts: Callable[[Need], bool],
        rest: int = 0,
    ) -> tuple[tuple[str, ...], int]:
        """Beside the `parts` there may be a heavier one, whose weight is `rest`."""
        ranked = sorted(parts, key=lambda part: (self._weigh(part), len(part), min(part)))
        if self._all_pairs:
            weights = [*map(self._weigh, ranked), rest]
            broken = math.comb(sum(weights), 2) - sum(math.comb(count, 2) for count in weights)
            lighter = ranked if rest else ranked[:-1]
            return tuple(sorted(n for part in lighter for n in part if self._weight[n])), broken
        rank = {node: number for number, part in enumerate(ranked) for node in part}
        sites, lost = set(), 0
        for need in filter(counts, {need: None for node in rank for need in self._needs_at[node]}):
            source, *goals = (rank.get(end, elsewhere(end)) for end in (need.source, *need.goals))
            if source not in goals:
                lost += 1
                own, other = (rank.get(end, len(parts)) for end in (need.source, need.target))
                sites.add(need.source if need.targets or own < other else need.target)
        return tuple(sorted(sites)), lost

    def _small_parts(self, starts: list[str], down: set[str]) -> list[list[str]]:
        """All the parts but one. Searches go in step from the `starts` until one is left."""
        owner = {start: start for start in starts}
        parents = dict(owner)
        queues, closed = {start: [start] for start in starts}, set()
        while len(queues) > 1:
            self._network.effort.spend(0)
            for search in [*queues]:
                if search not in queues or len(queues) == 1:
                    continue
                if not (queue := queues[search]):
                    closed.add(search)
                    del queues[search]
                    continue
                for head, edge in self._network.neighbours[queue.pop()]:
                    if edge in down:
                        continue
                    if head not in owner:
                        owner[head] = search
                        queue.append(head)
                    elif (other := root_of(parents, owner[head])) != search:
                        parents[other] = search
                        queue += queues.pop(other)
        parts = defaultdict(list)
        for node, search in owner.items():
            if (name := root_of(parents, search)) in closed:
                parts[name].append(node)
        return [*parts.values()]
