"""The matheuristic: Algorithms 1 and 3 of Gouveia, Joyce-Moniz and Leitner (2018)."""

import math
from collections.abc import Iterator

import attrs
import numpy as np

import ndpvc
from ndpvc.graph import Deadline, Mask
from ndpvc.plugin import SearchState, option

from .commodities import CommodityChooser
from .greedy import Greedy, Routing
from .routing import route


@attrs.define
class Matheuristic(Greedy):
    """The greedy, then a local search that solves the problem anew for a few demands at a time."""

    name = "matheuristic"

    time_limit: float = option(600.0, "seconds for the local search", least=0)
    patience: int = option(15, "iterations without improvement after which it ends", least=1)
    grow_after: int = option(5, "iterations without improvement before more demands", least=1)
    mip_time_limit: float = option(120.0, "seconds for each restricted problem", least=0)
    choice_time_limit: float = option(30.0, "seconds for each choice of demands", least=0)
    solver: str = option("default", "the configuration that solves the restricted problems")
    share: float = option(1.0, "fraction of the run's time limit that it may take", least=0)

    def search(self, state: SearchState) -> Iterator[Mask]:
        for routing in self.constructions():
            yield self.design(routing)
        allowed = self.run.deadline.remaining * self.share if self.share else 0.0
        deadline = self.run.deadline.within(min(self.time_limit, allowed))
        chooser = CommodityChooser(self.run, self.choice_time_limit)
        failures = 0
        while failures < self.patience and not deadline.expired:
            if not (chosen := chooser.choose(routing)):
                return
            candidate = self._reroute(routing, chosen, deadline)
            if self.cost(candidate) < self.cost(routing):
                routing, failures = candidate, 0
                yield self.design(routing)
            else:
                failures += 1
                if failures >= self.grow_after:
                    chooser.grow(routing)

    def _reroute(self, routing: Routing, chosen: frozenset[int], deadline: Deadline) -> Routing:
        """Line 4: the other demands' edges are fixed and free."""
        network = self.run.network
        demands = [network.demands[index] for index in sorted(chosen)]
        fixed = self.edges_of(edges for index, edges in routing.items() if index not in chosen)
        result = ndpvc.solve(
            network.part(demands, network.useful, fixed),
            self.solver,
            # Under a short limit, one hard problem must not take the time of all the others.
            time_limit=min(self.mip_time_limit, max(deadline.remaining / 5, 1.0)),
            start=ndpvc.Design(tuple(map(str, np.flatnonzero(self.design(routing))))),
            deadline=deadline,
        )
        if result.design is None:
            return routing
        prices = np.where(network.mask(map(int, result.design.edges)), network.costs, math.inf)
        prices[fixed] = 0.0
        return routing | {demand.index: route(self.run, demand, prices) for demand in demands}
