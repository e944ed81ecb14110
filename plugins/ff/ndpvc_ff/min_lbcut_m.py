"""min-lbcutM: Section 3.5 of Arslan, Jabali and Laporte (2020)."""

import attrs
import numpy as np

from ndpvc.graph import ReducedGraph
from ndpvc.plugin import Cut, PathCuts, Point, Strengthener, option

from .cut_mip import CutMip


@attrs.define
class MinLbcutM(Strengthener):
    """min-lbcutM-h: a MIP for the smallest length-bounded cut inside a given one."""

    name = "min-lbcut-m"
    families = (PathCuts,)

    time_limit: float = option(0.1, "seconds per cut", least=0)

    def setup(self) -> None:
        self._mip = CutMip(self.run)

    def strengthen(self, cut: Cut, family: PathCuts, point: Point) -> Cut:
        network, demand = self.run.network, family.demand
        failed, counted = cut.variables[cut.coefficients == 0], cut.variables[cut.coefficients != 0]
        # An inclusion-minimal cut is the MIP's first solution, and the answer if time runs out.
        trip = demand.source, demand.target, family.hops
        order = counted[np.argsort(-point.x[counted], kind="stable")]
        kept = np.setdiff1d(network.graph.minimal_cut(*trip, cut.variables, order), failed)
        if len(kept) > 1:
            graph = ReducedGraph(network, demand, family.hops, ~network.mask(failed))
            # The paper's large cost on the other edges keeps them out, so they get no variable.
            sizes = dict.fromkeys(np.intersect1d(counted, graph.edges).tolist(), 1.0)
            smaller, _ = self._mip.lightest(graph, sizes, len(kept) - 0.5, self.time_limit)
            kept = kept if smaller is None else np.array(smaller, np.int64)
        return cut if len(kept) == len(counted) else cut.restricted_to(np.union1d(kept, failed))
