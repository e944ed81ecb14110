"""lbcutM: Section 3.2 of Arslan, Jabali and Laporte (2020)."""

import math

import attrs
import numpy as np

from ndpvc.graph import ReducedGraph
from ndpvc.plugin import Answer, Cut, Exactness, Family, HopCuts, Point, Separator, option

from .cut_mip import CutMip


@attrs.define
class LbcutM(Separator):
    """lbcutM: a MIP for the lightest length-bounded cut. With a time limit, lbcutM-h."""

    name = "lbcut-m"

    time_limit: float = option(math.inf, "seconds per family", least=0)

    def setup(self) -> None:
        self._mip = CutMip(self.run)

    def exactness(self, family: Family) -> Exactness:
        return Exactness.EVERYWHERE if self.time_limit == math.inf else Exactness.NOWHERE

    def separate(self, family: HopCuts, point: Point) -> list[Cut] | Answer:
        network, demand = self.run.network, family.demand
        weights = point.weights(family.coefficients)
        # Cutting a weightless edge is free, so the MIP needs only the others.
        weighty = weights > 1e-9
        graph = ReducedGraph(network, demand, family.hops, weighty)
        chosen: list[int] | None = []
        complete = True
        if len(graph.edges):
            costs = dict(zip(graph.edges.tolist(), weights[graph.edges].tolist(), strict=True))
            below = family.rhs - point.tolerance
            chosen, complete = self._mip.lightest(graph, costs, below, self.time_limit)
        if chosen is not None:
            useful = network.graph.useful_edges(demand.source, demand.target, family.hops)
            cut = family.cut(np.union1d(useful[~weighty[useful]], chosen))
            if cut.violation(point.x) > point.tolerance:
                return [cut]
        return Answer.NO_CUT if complete else Answer.GAVE_UP
