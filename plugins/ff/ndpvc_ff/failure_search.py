"""Cuts from failures that break a design."""

from functools import cached_property

import attrs

from ndpvc import graph
from ndpvc.plugin import Answer, Cut, Exactness, FailureCuts, Family, Point, Separator


@attrs.define(slots=False)
class FailureSearch(Separator):
    """Finds failures that leave a demand no short path over the edges that the point uses."""

    name = "failure-search"
    families = (FailureCuts,)

    @cached_property
    def _search(self) -> graph.FailureSearch:
        return self.run.network.failure_search(backup_only=True)

    def exactness(self, family: Family) -> Exactness:
        return Exactness.AT_INTEGER_POINTS

    def separate(self, family: FailureCuts, point: Point) -> list[Cut] | Answer:
        network, demand = self.run.network, family.demand
        used = point.x > point.tolerance
        failures = self._search.breaking_failures(demand.index, used, self.run.deadline)
        if failures is None:
            return Answer.NO_CUT if point.integral else Answer.GAVE_UP
        failed = [edge for failure in failures for edge in network.failures[failure].edges]
        used[failed] = False
        useful = network.graph.useful_edges(demand.source, demand.target, family.hops)
        return [family.cut_after(useful[~used[useful]], failed)]
