"""Cuts from failures that break a design."""

import math
from functools import cached_property, partial

import attrs

from ndpvc import graph
from ndpvc.plugin import Answer, Cut, Exactness, FailureCuts, Family, Point, Separator, option

from .failure_sets import after_each_failure_set


@attrs.define(slots=False)
class FailureSearch(Separator):
    """Finds failures that break an integer point, or that leave a fractional one a light cut."""

    name = "failure-search"
    families = (FailureCuts,)

    sets: float = option(40, "failure sets to try per family where no proof is needed", least=0)

    @cached_property
    def _search(self) -> graph.FailureSearch:
        return self.run.network.failure_search(backup_only=True)

    def exactness(self, family: Family) -> Exactness:
        return Exactness.EVERYWHERE

    def separate(self, family: FailureCuts, point: Point) -> list[Cut] | Answer:
        network, demand = self.run.network, family.demand
        if not point.integral:
            if not (sets := math.inf if point.needs_proof else self.sets):
                return Answer.GAVE_UP
            search = partial(
                graph.Support.light_cut, nodes=math.inf if point.needs_proof else 200, polish=10
            )
            return after_each_failure_set(network, family, point, search, self.run.deadline, sets)
        used = point.x > 0.5
        failures = self._search.breaking_failures(demand.index, used, self.run.deadline)
        if failures is None:
            return Answer.NO_CUT
        failed = [edge for failure in failures for edge in network.failures[failure].edges]
        used[failed] = False
        useful = network.graph.useful_edges(demand.source, demand.target, family.hops)
        return [family.cut_after(useful[~used[useful]], failed)]
