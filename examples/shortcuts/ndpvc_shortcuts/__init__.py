"""A quick separator and a quick heuristic for ndpvc."""

from collections.abc import Iterator

import attrs
import numpy as np

from ndpvc.graph import Mask
from ndpvc.plugin import Cut, Heuristic, HopCuts, Point, SearchState, Separator, hookimpl, option

NDPVC_API = 1


@attrs.define
class GreedyCut(Separator):
    """Cuts the lightest edge of a short path until no short path is left."""

    name = "greedy-cut"

    def separate(self, family: HopCuts, point: Point) -> list[Cut]:
        graph = self.run.network.graph
        trip = family.demand.source, family.demand.target, family.hops
        weights = point.weights(family.coefficients)
        usable = weights > 0
        while (path := graph.short_path(*trip, usable)) is not None:
            usable[path[weights[path].argmin()]] = False
        heaviest_first = np.argsort(-weights)
        return [family.cut(graph.minimal_cut(*trip, np.flatnonzero(~usable), heaviest_first))]


@attrs.define
class FollowLp(Heuristic):
    """Builds a design from the edges that the LP likes, and drops those it can spare."""

    name = "follow-lp"

    tries: int = option(5, "designs to build from each LP point", least=1)

    def search(self, state: SearchState) -> Iterator[Mask]:
        network, random = self.run.network, self.run.random
        x = state.point.x if state.point else 0.0
        builder = network.builder(self.run.deadline)
        for _ in range(self.tries):
            prices = network.costs * (1.1 - x) * random.uniform(1, 1.3, network.edge_count)
            builder.reset(network.fixed)
            builder.complete(prices, seed=int(random.integers(2**31)))
            builder.prune(prices)
            while builder.complete(prices, seed=1):
                builder.prune(prices)
            yield builder.design()


@hookimpl
def ndpvc_separators() -> list[type[Separator]]:
    return [GreedyCut]


@hookimpl
def ndpvc_heuristics() -> list[type[Heuristic]]:
    return [FollowLp]
