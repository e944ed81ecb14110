"""ε-mincut: Section 3.4 of Arslan, Jabali and Laporte (2020)."""

import attrs

from ndpvc.graph import ReducedGraph
from ndpvc.plugin import Cut, Family, PathCuts, Point, Separator, option

from .flow_graph import FlowGraph


@attrs.define
class EpsMincut(Separator):
    """ε-mincut: a minimum cut of the demand's reduced graph. It never proves anything."""

    name = "eps-mincut"

    epsilon: float = option(1e-6, "weight of an edge at zero, which favours short cuts", least=0)
    min_hops: int = option(1, "leave families with a smaller hop limit to others", least=1)

    def setup(self) -> None:
        self._graphs: dict[Family, FlowGraph] = {}

    def accepts(self, family: Family) -> bool:
        return isinstance(family, PathCuts) and family.hops >= self.min_hops

    def separate(self, family: PathCuts, point: Point) -> list[Cut]:
        if family not in self._graphs:
            network = self.run.network
            graph = ReducedGraph(network, family.demand, family.hops)
            ends, arcs = (graph.source, graph.target), (graph.tails, graph.heads, graph.arc_edges)
            self._graphs[family] = FlowGraph(network.node_count, *ends, *arcs)
        weights = point.weights(family.coefficients)
        return [family.cut(self._graphs[family].lightest_cut(weights, self.epsilon))]
