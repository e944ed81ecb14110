"""The instance in numbers, as strategies see it."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import attrs
import numpy as np

from ..model.design import Design, Failed, Witness, joint_chance
from ..model.instance import FAILURE_KINDS, Instance
from ..model.parts import Need, widened
from ._native import FAR, Builder, Deadline, DisjointPaths, FailureSearch, Graph, Requirement
from .arrays import Floats, Indices, Mask
from .excuses import Excuses
from .failures import Failure, list_failures
from .implied import unimplied
from .trips import Commodity, LengthRange

# k, the two hop limits, the budget, and the two length limits.
_Limits = tuple[int, int, int, float, float, float]


class Network:
    """Nodes and edges are numbered in the instance's order, and a design is a mask over the edges.

    An upgrade is one more edge, after all the others: parallel, reliable, at `reliable_cost`.
    An existing edge costs nothing and is `fixed`. The arrays are read-only. `demands` leaves out
    those that others imply, and those that best effort lets off as `too_far`. `needs` has the same
    ones by name.

    Args:
        instance: The network with its demands and requirements.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.node_count = len(instance.nodes)
        self.node_number = {node.id: number for number, node in enumerate(instance.nodes)}
        self.upgrade_of: dict[int, int] = {}
        edges = list(instance.edges)
        for number, edge in enumerate(instance.edges):
            if (price := edge.reliable_cost) is not None:
                self.upgrade_of[number] = len(edges)
                plain = attrs.evolve(edge, reliable_cost=None, existing=False, required=False)
                edges.append(attrs.evolve(plain, cost=price, reliable=True))
        self.edges = tuple(edges)
        self.edge_count = len(edges)
        self.tails: Indices = np.array([self.node_number[e.source] for e in edges], np.int64)
        self.heads: Indices = np.array([self.node_number[e.target] for e in edges], np.int64)
        self.costs: Floats = np.array([0 if e.existing else e.cost for e in edges], np.float64)
        self.reliable: Mask = np.array([edge.reliable for edge in edges], np.bool_)
        self.fixed: Mask = np.array([edge.existing for edge in edges], np.bool_)
        for array in (self.tails, self.heads, self.costs, self.reliable, self.fixed):
            array.flags.writeable = False
        self._capacities: dict[int, Floats | None] = {}
        self._limits: dict[object, _Limits] = {}
        self._excuses: Excuses | None = None
        lengths = np.array([e.length or 0 for e in edges if instance.limits_length], np.float64)
        self._lengths = LengthRange(lengths)
        self.graph = Graph(
            self.node_count, self.tails, self.heads, lengths if lengths.size else None
        )
        self.too_far = tuple(
            filter(self._is_too_far, instance.needs if instance.best_effort else ())
        )
        let_off = set(self.too_far)
        kept = tuple(n for n in instance.needs if n not in let_off) if let_off else instance.needs
        self.needs = unimplied(instance, kept)
        self._is_simplified = False

    def _ask(self, needs: tuple[Need, ...]) -> None:
        """For the kernel, before any strategy is set up."""
        self.needs, self._is_simplified = unimplied(self.instance, needs), True
        for name in ("demands", "useful"):
            vars(self).pop(name, None)

    @cached_property
    def demands(self) -> tuple[Commodity, ...]:
        """The demands in numbers, in the order of `needs`."""
        return tuple(self.commodity(*entry) for entry in enumerate(self.needs))

    @cached_property
    def failures(self) -> tuple[Failure, ...]:
        """All that can fail."""
        return tuple(list_failures(self.instance, self.edges, self.node_number))

    @cached_property
    def useful(self) -> Mask:
        """The edges that lie on a short walk of some demand."""
        useful = np.zeros(self.edge_count, np.bool_)
        reached = np.zeros(self.node_count, np.bool_)  # by a demand that has no limit
        for demand in self.demands:
            trip = demand.longest_trip
            if trip.hops >= self.node_count - 1 and trip.max_length == math.inf:
                if not reached[demand.source]:
                    reached |= self.graph.distances(demand.source) < FAR
                    useful |= reached[self.tails]
                continue
            useful[self.graph.useful_edges(trip)] = True
            if useful.all():
                break
        return useful

    @cached_property
    def counted(self) -> Mask:
        """The edges to count links by. An existing one and its upgrade are a single link."""
        return ~self.mask(upgrade for edge, upgrade in self.upgrade_of.items() if self.fixed[edge])

    def capacities(self, k: int) -> Floats | None:
        """How many of k paths each edge can stand for: k if it is reliable. None if all are 1.

        Args:
            k: The number of paths.
        """
        if k not in self._capacities:
            self._capacities[k] = (
                np.where(self.reliable, float(k), 1.0) if self.reliable.any() else None
            )
        return self._capacities[k]

    def threats(self, demand: Commodity, edges: Iterable[int]) -> list[Failure]:
        """The failures that the demand must survive and that take down one of the edges.

        Args:
            demand: One of the network's demands.
            edges: Their numbers.
        """
        among = set(map(int, edges))
        spared = (demand.source, demand.target) if len(demand.targets) == 1 else (demand.source,)
        return [
            failure
            for failure in self.failures
            if failure.weight <= demand.budget
            and failure.node not in spared
            and not among.isdisjoint(failure.edges)
        ]

    def failure_search(self, *, backup_only: bool = False) -> FailureSearch:
        """A new search over `demands` and `failures`, which it refers to by their positions.

        With `backup_only`, the backup limits also hold while nothing has failed.

        Args:
            backup_only: Whether the backup limits hold in place of the usual ones.
        """
        demands = [
            (d.backup_trip if backup_only else d.trip, d.backup_trip, d.budget)
            for d in self.demands
        ]
        return FailureSearch(self.graph, demands, self.failure_rows, self.instance.best_effort)

    @cached_property
    def failure_rows(self) -> list[tuple[tuple[int, ...], float, int]]:
        """The `failures` as the C++ routines take them."""
        return [(failure.edges, failure.weight, failure.node) for failure in self.failures]

    def requirement(self) -> Requirement:
        """A new judge of designs, for the instance's problem."""
        if self.instance.problem != "hsndp":
            return self.failure_search()
        demands = [(d.source, d.target, d.hops, d.backup_hops, d.k) for d in self.demands]
        return DisjointPaths(self.graph, demands, self.failure_rows)

    def excuses(self, deadline: Deadline) -> Excuses:
        """They are found once. Until then, this may raise `Expired`.

        Args:
            deadline: When to stop.
        """
        if self._excuses is None:
            excuses = Excuses(self.graph)
            if self.instance.best_effort:
                excuses._find(self.failure_search(), self.demands, self.failures, deadline)
            self._excuses = excuses
        return self._excuses

    def witness(self, demand: Commodity, failures: Sequence[Failure]) -> Witness:
        """Says that the failures break the demand or, with none, that it is too far.

        Args:
            demand: One of the network's demands.
            failures: Those that break it.
        """
        if not failures:
            return Witness.of(self.needs[demand.index], "too-far")
        names = (sorted(f.name for f in failures if f.kind == kind) for kind in FAILURE_KINDS)
        by_chance = self.instance.problem == "ndpvc-per"
        chance = joint_chance(self.edges[f.edges[0]] for f in failures) if by_chance else None
        return Witness.of(self.needs[demand.index], "failure", Failed(*map(tuple, names)), chance)

    def builder(self, deadline: Deadline) -> Builder:
        """A new design under construction, which has only the fixed edges.

        Args:
            deadline: When to stop.
        """
        return Builder(self.requirement(), self.fixed, deadline)

    def label(self, *nodes: int) -> str:
        """The nodes' ids, joined, for the name of a variable or a row.

        Args:
            *nodes: Their numbers.
        """
        return "_".join([self.instance.nodes[node].id for node in nodes])

    def part(
        self,
        demands: Iterable[Commodity],
        usable: Mask,
        free: Mask,
        *,
        costs: Floats | None = None,
        trim: bool = False,
    ) -> Instance:
        """A smaller instance. An edge's id in it is its number here.

        It has only the demands to meet: no required edge, and no limit on the degrees. Best effort
        would excuse there whatever its fewer edges do not survive.

        Args:
            demands: Those that it keeps.
            usable: The edges that it may buy.
            free: The edges that exist in it.
            costs: One for each edge, in place of the network's.
            trim: Whether to leave out the nodes that it has no use for.
        """
        kept, demands = np.flatnonzero(usable | free), list(demands)
        edges = [
            attrs.evolve(
                self.edges[edge],
                id=str(edge),
                cost=self.edges[edge].cost if costs is None else float(costs[edge]),
                existing=bool(free[edge]),
                reliable_cost=None,
            )
            for edge in kept.tolist()
        ]
        nodes = self.instance.nodes
        if trim:
            used = {end for demand in demands for end in (demand.source, *demand.targets)}
            used.update(self.tails[kept].tolist(), self.heads[kept].tolist())
            nodes = tuple(nodes[node] for node in sorted(used))
        needs = (self.needs[demand.index] for demand in demands)
        return self.instance.with_needs(needs, nodes=nodes, edges=tuple(edges)).without_side_keys()

    def mask(self, edges: Iterable[int]) -> Mask:
        """The mask that has just these edges.

        Args:
            edges: Their numbers.
        """
        mask = np.zeros(self.edge_count, np.bool_)
        mask[np.fromiter(edges, np.int64)] = True
        return mask

    def to_design(self, mask: Mask) -> Design:
        """A design by the ids of its edges, as users see it.

        Args:
            mask: One truth value for each edge.
        """
        chosen = np.flatnonzero(mask).tolist()
        upgraded = [self.edges[edge].id for edge in chosen if edge >= len(self.instance.edges)]
        named = Design(tuple(self.edges[edge].id for edge in chosen), tuple(upgraded))
        return named.completed(self.instance)

    def to_mask(self, design: Design) -> Mask:
        """A design as a mask, with the fixed edges.

        Args:
            design: The design, by the ids of its edges.
        """
        chosen, upgraded = set(design.edges), set(design.upgraded)
        return self.fixed | self.mask(
            self.upgrade_of[number] if edge.id in upgraded else number
            for number, edge in enumerate(self.instance.edges)
            if edge.id in chosen
        )

    def tidy(self, mask: Mask) -> Mask:
        """The design as it is paid for: with the fixed edges, and no edge beside its upgrade.

        Args:
            mask: One truth value for each edge.
        """
        tidied = mask.copy()
        tidied[[edge for edge, upgrade in self.upgrade_of.items() if mask[upgrade]]] = False
        return tidied | self.fixed

    def commodity(self, index: int, need: Need) -> Commodity:
        """A need in numbers.

        Args:
            index: Its place among the demands.
            need: A demand with its limits resolved.
        """
        asked = need.k, need.hops, need.backup_hops, need.max_length, need.backup_max_length
        if (limits := self._limits.get(asked)) is None:
            limits = self._limits[asked] = self._in_numbers(need)
        targets = tuple(map(self.node_number.__getitem__, need.goals))
        return Commodity(index, self.node_number[need.source], targets[0], *limits, targets)

    def _in_numbers(self, need: Need) -> _Limits:
        longest = self.node_count - 1
        hops, backup = (min(limit or longest, longest) for limit in (need.hops, need.backup_hops))
        lengths = (need.max_length, need.backup_max_length) if self.edge_count else (None, None)
        backup, backup_length = self._lengths.simplest(backup, widened(lengths[1]))
        hops, length = self._lengths.simplest(min(hops, backup), widened(lengths[0]))
        # Once everything can fail at once, a larger k asks for nothing more.
        k = min(need.k, max(len(self.failures), self.edge_count) + 1)
        by_chance = self.instance.problem == "ndpvc-per"
        budget = -math.log(self.instance.least_chance) if by_chance else k - 1
        return k, hops, backup, budget, length, backup_length

    def _is_too_far(self, need: Need) -> bool:
        return self.graph.short_path(self.commodity(0, need).trip) is None
