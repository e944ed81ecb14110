"""lbcutA: Section 3.3 of Arslan, Jabali and Laporte (2020).

Algorithm 1 itself is `path_branching.cpp` among the kernel's graph routines.
"""

import math

import attrs

from ndpvc.graph import Deadline, ReducedGraph, Support, maximal_sets
from ndpvc.plugin import (
    Answer,
    Cut,
    Exactness,
    FailureCuts,
    Family,
    HopCuts,
    Point,
    Separator,
    option,
)


@attrs.define
class LbcutA(Separator):
    """lbcutA: branches on the edges of a shortest path. With a time limit, lbcutA-h."""

    name = "lbcut-a"
    families = (HopCuts, FailureCuts)

    time_limit: float = option(math.inf, "seconds per family", least=0)

    def exactness(self, family: Family) -> Exactness:
        return Exactness.EVERYWHERE if self.time_limit == math.inf else Exactness.NOWHERE

    def separate(self, family: HopCuts | FailureCuts, point: Point) -> list[Cut] | Answer:
        deadline = self.run.deadline.within(self.time_limit)
        if isinstance(family, FailureCuts):
            return self._after_each_failure_set(family, point, deadline)
        demand = family.demand
        edges, complete = point.support(family.coefficients).first_cut(
            demand.source, demand.target, family.hops, family.rhs - point.tolerance, deadline
        )
        if edges is not None:
            return [family.cut(edges)]
        return Answer.NO_CUT if complete else Answer.GAVE_UP

    def _after_each_failure_set(
        self, family: FailureCuts, point: Point, deadline: Deadline
    ) -> list[Cut] | Answer:
        """Constraints (3). Failing an edge that the point does not use would change nothing."""
        network, demand = self.run.network, family.demand
        used = ReducedGraph(network, demand, family.hops, point.x > 0).edges
        for failures in maximal_sets(network.threats(demand, used), demand.budget):
            failed = [edge for failure in failures for edge in failure.edges]
            weights = point.x.copy()
            weights[failed] = 0.0
            edges, complete = Support(network.graph, weights).first_cut(
                demand.source, demand.target, family.hops, 1 - point.tolerance, deadline
            )
            if edges is not None:
                return [family.cut_after(edges, failed)]
            if not complete or deadline.expired:
                return Answer.GAVE_UP
        return Answer.NO_CUT
