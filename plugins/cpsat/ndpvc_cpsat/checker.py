"""The checker."""

import math

import attrs
import numpy as np

from ndpvc import Failed, Witness
from ndpvc.graph import Commodity, Deadline, Failure, Mask
from ndpvc.plugin import Answer, Checker, Cut, Rejection, option

from .breaking import breaking_failures
from .solver import OutOfTimeError


@attrs.define
class CpSat(Checker):
    """Asks CP-SAT for failures that break a design."""

    name = "cpsat"
    problems = ("ndpvc",)

    time_limit: float = option(math.inf, "seconds per design, after which it gives up", least=0)

    def check(self, design: Mask) -> Rejection | Answer:
        deadline = self.run.deadline.within(self.time_limit)
        try:
            return self._survives(design, deadline)
        except OutOfTimeError:
            return Answer.GAVE_UP

    def _survives(self, design: Mask, deadline: Deadline) -> Rejection | Answer:
        for demand in self.run.network.demands:
            for hops, budget in ((demand.hops, -1.0), (demand.backup_hops, demand.budget)):
                failures = breaking_failures(self.run, demand, hops, budget, design, deadline)
                if failures is not None:
                    cut = self._cut(demand, hops, failures, design)
                    return Rejection(self._witness(demand, failures), cut)
        return Answer.VALID

    def _witness(self, demand: Commodity, failures: list[Failure]) -> Witness:
        need = self.run.network.instance.needs[demand.index]
        if not failures:
            return Witness(need.source, need.target, need.hops, "too-far")
        kinds = attrs.fields_dict(Failed)
        failed = Failed(*(tuple(f.name for f in failures if f.kind == kind) for kind in kinds))
        return Witness(need.source, need.target, need.backup_hops, "failure", failed)

    def _cut(self, demand: Commodity, hops: int, failures: list[Failure], design: Mask) -> Cut:
        """The failed and the unbuilt edges hold a length-bounded cut."""
        network = self.run.network
        down = network.mask(edge for failure in failures for edge in failure.edges)
        unbuilt = np.flatnonzero(~design & ~down)
        cheapest_first = unbuilt[np.argsort(network.costs[unbuilt], kind="stable")]
        trip = demand.source, demand.target, hops
        edges = network.graph.minimal_cut(*trip, np.flatnonzero(~design | down), cheapest_first)
        if (
            failures
            and network.instance.problem == "ndpvc"
            and network.instance.failures == ("edges",)
        ):
            return Cut(edges, demand.k, np.where(network.reliable[edges], demand.k, 1))
        return Cut(edges[~down[edges]], 1)
