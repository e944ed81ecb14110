"""The problems' definitions, applied to every design of a small instance."""

import itertools
import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property

import attrs
import numpy as np

from ..graph import Commodity, Floats, Mask, Network
from ..model.instance import Instance
from ..model.parts import widened

MOST_EDGES = 16


class BruteForce:
    """Edges are numbered as in `Network`. Inside, a set of edges is a whole number's bits.

    Args:
        instance: A small one, since every set of its edges is tried.
    """

    def __init__(self, instance: Instance) -> None:
        self.network = network = Network(instance)
        if network.edge_count > MOST_EDGES:
            raise ValueError(f"brute force takes at most {MOST_EDGES} edges")
        self._subsets = np.arange(2**network.edge_count)
        self._masks: Mask = (self._subsets[:, None] >> np.arange(network.edge_count)) & 1 == 1

    @cached_property
    def designs(self) -> Mask:
        """A row for each feasible design."""
        fixed = _bits(np.flatnonzero(self.network.fixed))
        chosen = self._feasible & (self._subsets & fixed == fixed)
        for edge, upgrade in self.network.upgrade_of.items():
            if not self.network.fixed[edge]:
                chosen &= ~(self._masks[:, edge] & self._masks[:, upgrade])
        return np.asarray(self._masks[chosen & self._keeps_side_keys()])

    @property
    def optimum(self) -> float | None:
        """None if the instance is infeasible."""
        return float((self.designs @ self.network.costs).min()) if len(self.designs) else None

    def is_feasible(self, design: Mask) -> bool:
        """Whether it serves the demands. Unlike `designs`, it heeds no limit on the design.

        Args:
            design: One truth value for each edge of the network.
        """
        return bool(self._feasible[_bits(np.flatnonzero(design | self.network.fixed))])

    def mask_of(self, edge_set: int) -> Mask:
        """A set of edges as a mask.

        Args:
            edge_set: A whole number with a bit for each edge.
        """
        return np.asarray(self._masks[edge_set])

    def lightest_cut(
        self, demand: Commodity, hops: int, weights: Floats, max_length: float = math.inf
    ) -> float:
        """The least weight of an edge set that meets every path within the limits.

        Args:
            demand: One of the network's demands.
            hops: The most edges of a path.
            weights: One for each edge.
            max_length: The most length of a path.
        """
        is_cut = ~self._holds_any(self._paths(demand, hops, max_length))[::-1]
        return float((self._masks[is_cut] @ weights).min())

    def failure_sets(self, demand: Commodity) -> set[int]:
        """The sets of edges that can be down at once, and that the demand is not excused from.

        Args:
            demand: One of the network's demands.
        """
        sets = self._possible_sets(demand)
        if not self.network.instance.best_effort:
            return sets
        paths = self._paths(demand, demand.backup_hops, demand.backup_max_length)
        return {down for down in sets if any(not path & down for path in paths)}

    def _possible_sets(self, demand: Commodity) -> set[int]:
        if self.network.instance.problem == "ndpvc-per":
            return self._likely_sets
        sets = _subsets(self._hazards(demand), demand.k - 1)
        return {int(np.bitwise_or.reduce([0, *failures])) for failures in sets}

    @cached_property
    def _likely_sets(self) -> set[int]:
        least = (1 - Fraction(str(self.network.instance.resilience))) * (1 - Fraction(1, 10**9))
        chances = {0: Fraction(1)}
        for number, edge in enumerate(self.network.edges):
            own = 0 if edge.reliable else 1 - Fraction(str(edge.reliability))
            chances |= {s | 1 << number: p * own for s, p in chances.items() if p * own >= least}
        return set(chances)

    def _hazards(self, demand: Commodity) -> list[int]:
        instance, edges = self.network.instance, list(enumerate(self.network.edges))
        frail = [(number, edge) for number, edge in edges if not edge.reliable]
        spared = {demand.source, *demand.targets[: len(demand.targets) == 1]}
        ends = {instance.nodes[node].id for node in spared}
        groups = {group for _, edge in edges for group in edge.risk_groups}
        by_kind = {
            "edges": [1 << number for number, _ in frail],
            "nodes": [
                _bits(number for number, edge in edges if node.id in (edge.source, edge.target))
                for node in instance.nodes
                if node.id not in ends
            ],
            "risk_groups": [
                _bits(number for number, edge in frail if group in edge.risk_groups)
                for group in groups
            ],
        }
        return [failure for kind in instance.failing for failure in by_kind[kind]]

    @cached_property
    def _feasible(self) -> Mask:
        instance, feasible = self.network.instance, np.ones(len(self._subsets), np.bool_)
        # Every demand with its limits as given, since simplifying is among the things to test.
        for need in instance.needs:
            demand = attrs.evolve(
                self.network.commodity(0, need),
                hops=need.hops or MOST_EDGES,
                backup_hops=need.backup_hops or MOST_EDGES,
                max_length=widened(need.max_length),
                backup_max_length=widened(need.backup_max_length),
            )
            paths = self._paths(demand, demand.hops, demand.max_length)
            backups = self._paths(demand, demand.backup_hops, demand.backup_max_length)
            if instance.problem == "hsndp":
                feasible &= self._holds_any(self._disjoint_unions(demand, paths, backups))
            elif paths or not instance.best_effort:
                feasible &= self._holds_any(paths)
                connected = self._holds_any(backups)
                for down in self.failure_sets(demand):
                    feasible &= connected[self._subsets & ~down]
        return feasible

    def _keeps_side_keys(self) -> Mask:
        instance, upgrade_of = self.network.instance, self.network.upgrade_of
        keeps = np.ones(len(self._subsets), np.bool_)
        links = {node: np.zeros(len(keeps), np.int64) for node in instance.degree_limits}
        for number, edge in enumerate(instance.edges):
            present = self._masks[:, number] | self._masks[:, upgrade_of.get(number, number)]
            keeps &= present | (not edge.required)
            for end in {edge.source, edge.target} & links.keys():
                links[end] += present
        for node, limit in instance.degree_limits.items():
            keeps &= links[node] <= limit
        return keeps

    def _holds_any(self, edge_sets: Iterable[int]) -> Mask:
        holds = np.zeros(len(self._subsets), np.bool_)
        for edge_set in edge_sets:
            holds |= self._subsets & edge_set == edge_set
        return holds

    def _paths(self, demand: Commodity, hops: int, max_length: float) -> list[int]:
        ends = list(zip(self.network.tails.tolist(), self.network.heads.tolist(), strict=True))
        lengths = [edge.length or 0 for edge in self.network.edges]

        def extend(visited: list[int], used: int, length: float) -> Iterator[int]:
            if visited[-1] in demand.targets and length <= max_length:
                yield used
            elif len(visited) <= hops:
                for edge, (a, b) in enumerate(ends):
                    if visited[-1] in (a, b) and (onward := a + b - visited[-1]) not in visited:
                        yield from extend(
                            [*visited, onward], used | 1 << edge, length + lengths[edge]
                        )

        return list(extend([demand.source], 0, 0))

    def _disjoint_unions(self, demand: Commodity, first: list[int], others: list[int]) -> set[int]:
        hazards = self._hazards(demand)
        barred = {
            path: int(np.bitwise_or.reduce([0, *(h for h in hazards if h & path)]))
            for path in others
        }
        unions = set(first)
        for _ in range(demand.k - 1):
            unions = {
                union | path for union in unions for path in others if not union & barred[path]
            }
        return unions


def _bits(numbers: Iterable[int]) -> int:
    return sum(1 << int(number) for number in numbers)


def _subsets(items: Iterable[int], most: int) -> Iterator[tuple[int, ...]]:
    listed = list(items)
    for size in range(min(most, len(listed)) + 1):
        yield from itertools.combinations(listed, size)
