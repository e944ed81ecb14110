"""The construction phase: Algorithms 1 and 2 of Gouveia, Joyce-Moniz and Leitner (2018)."""

import math
from collections.abc import Iterable, Iterator
from typing import ClassVar

import attrs

from ndpvc.graph import Mask
from ndpvc.plugin import Heuristic, SearchState, option

from .routing import route

# The edges on the paths of each demand.
Routing = dict[int, set[int]]


@attrs.define
class Greedy(Heuristic):
    """Routes the demands in random order, each on cheapest paths given what is already bought."""

    name: ClassVar[str] = "greedy"
    problems = ("ndpvc",)
    failures = ("edges",)

    starts: int = option(10, "random orders to try", least=1)

    def is_due(self, state: SearchState) -> bool:
        return state.phase == "start"

    def search(self, state: SearchState) -> Iterator[Mask]:
        return map(self.design, self.constructions())

    def constructions(self) -> Iterator[Routing]:
        """Each routing that is cheaper than those before it."""
        network, best = self.run.network, math.inf
        for _ in range(self.starts):
            prices = network.costs.copy()
            order = self.run.random.permutation(len(network.demands)).tolist()
            routing = {index: route(self.run, network.demands[index], prices) for index in order}
            if (cost := self.cost(routing)) < best:
                best = cost
                yield routing

    def design(self, routing: Routing) -> Mask:
        return self.edges_of(routing.values())

    def edges_of(self, paths: Iterable[set[int]]) -> Mask:
        network = self.run.network
        return network.fixed | network.mask(set().union(*paths))

    def cost(self, routing: Routing) -> float:
        return float(self.run.network.costs.dot(self.design(routing)))
