"""lbcutA: Section 3.3 of Arslan, Jabali and Laporte (2020).

Algorithm 1 itself is `path_branching.cpp` among the kernel's graph routines.
"""

import math

import attrs

from ndpvc.graph import Support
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

from .failure_sets import after_each_failure_set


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
            return after_each_failure_set(
                self.run.network, family, point, Support.first_cut, deadline
            )
        demand = family.demand
        edges, complete = point.support(family.coefficients).first_cut(
            demand.source, demand.target, family.hops, family.rhs - point.tolerance, deadline
        )
        if edges is not None:
            return [family.cut(edges)]
        return Answer.NO_CUT if complete else Answer.GAVE_UP
