"""lbcut3: Section 3.1 of Arslan, Jabali and Laporte (2020), after Mahjoub and McCormick (2010)."""

import attrs
import numpy as np

from ndpvc.graph import ReducedGraph
from ndpvc.plugin import Answer, Cut, Exactness, Family, HopCuts, PathCuts, Point, Separator, option

from .flow_graph import UNCUTTABLE, FlowGraph


@attrs.define
class Lbcut3(Separator):
    """lbcut3: one maximum flow, for hop limits up to 3.

    It is exact for `HopCuts`. For other families its cut is a candidate for a strengthener.
    """

    name = "lbcut3"

    epsilon: float = option(0.0, "weight of an edge at zero, which favours short cuts", least=0)

    def setup(self) -> None:
        self._graphs: dict[Family, FlowGraph] = {}

    def accepts(self, family: Family) -> bool:
        return isinstance(family, PathCuts) and family.hops <= 3

    def exactness(self, family: Family) -> Exactness:
        return Exactness.EVERYWHERE if isinstance(family, HopCuts) else Exactness.NOWHERE

    def separate(self, family: PathCuts, point: Point) -> list[Cut] | Answer:
        if family not in self._graphs:
            self._graphs[family] = self._transform(family)
        weights = point.weights(family.coefficients)
        # Only the true weights can prove that there is no cut.
        for epsilon in dict.fromkeys((self.epsilon, 0.0)):
            cut = family.cut(self._graphs[family].lightest_cut(weights, epsilon))
            if cut.violation(point.x) > point.tolerance or not isinstance(family, HopCuts):
                return [cut]
        return Answer.NO_CUT

    def _transform(self, family: PathCuts) -> FlowGraph:
        """Node v is entered from the source, and its copy v + n leaves for the target.

        An edge between inner nodes runs from the one's first copy to the other's second. So the
        paths of this graph are exactly the paths of at most three edges.
        """
        count = self.run.network.node_count
        graph = ReducedGraph(self.run.network, family.demand, family.hops)
        source, target = graph.source, graph.target
        first, last = graph.tails == source, graph.heads == target
        tails = np.where(last & ~first, graph.tails + count, graph.tails)
        heads = np.where(first | last, graph.heads, graph.heads + count)
        inner = np.setdiff1d(graph.nodes, [source, target])
        return FlowGraph(
            2 * count,
            source,
            target,
            np.concatenate([tails, inner]),
            np.concatenate([heads, inner + count]),
            np.concatenate([graph.arc_edges, np.full(len(inner), UNCUTTABLE)]),
        )
