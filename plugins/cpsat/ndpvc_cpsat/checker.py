"""The checker."""

import math

import attrs
import numpy as np

from ndpvc import Failed, Witness
from ndpvc.graph import Commodity, Deadline, Expired, Failure, Mask
from ndpvc.plugin import Answer, Checker, Cut, IntegerPaths, Rejection, option

from .breaking import breaking_failures
from .fp import missing_paths
from .solver import OutOfTimeError


@attrs.define
class CpSat(Checker):
    """Asks CP-SAT for failures that break a design or, in the k-HSNDP, for disjoint paths (FP)."""

    name = "cpsat"

    time_limit: float = option(math.inf, "seconds per design, after which it gives up", least=0)
    skip_proven: bool = option(False, "leave FP out where a fractional flow is known to be enough")
    last_resort: bool = option(False, "ask only about demands that the native search cannot serve")

    def setup(self) -> None:
        self._requirement = self.run.network.requirement()

    def check(self, design: Mask) -> Rejection | Answer:
        network, deadline = self.run.network, self.run.deadline.within(self.time_limit)
        disjoint = network.instance.problem == "hsndp"
        answer = Answer.VALID
        for demand in network.demands:
            if disjoint and self.skip_proven and not IntegerPaths.can_fail(demand):
                answer = Answer.GAVE_UP  # the LP's word on this demand is not the checker's
                continue
            try:
                if self.last_resort and self._requirement.relied_on(demand.index, design, deadline):
                    continue
                rejection = (self._has_paths if disjoint else self._survives)(
                    demand, design, deadline
                )
            except (OutOfTimeError, Expired):
                return Answer.GAVE_UP
            if rejection:
                return rejection
        return answer

    def _has_paths(self, demand: Commodity, design: Mask, deadline: Deadline) -> Rejection | None:
        if (cut := missing_paths(self.run, demand, design, deadline)) is None:
            return None
        network = self.run.network
        need = network.needs[demand.index]
        near = network.graph.short_path(demand.source, demand.target, demand.hops, design)
        kind = "too-far" if near is None else "too-few-paths"
        return Rejection(Witness(need.source, need.target, need.hops, kind), cut)

    def _survives(self, demand: Commodity, design: Mask, deadline: Deadline) -> Rejection | None:
        for hops, budget in ((demand.hops, -1.0), (demand.backup_hops, demand.budget)):
            failures = breaking_failures(self.run, demand, hops, budget, design, deadline)
            if failures is not None:
                return Rejection(
                    self._witness(demand, failures), self._cut(demand, hops, failures, design)
                )
        return None

    def _witness(self, demand: Commodity, failures: list[Failure]) -> Witness:
        network = self.run.network
        need = network.needs[demand.index]
        if not failures:
            return Witness(need.source, need.target, need.hops, "too-far")
        kinds = attrs.fields_dict(Failed)
        failed = Failed(*(tuple(f.name for f in failures if f.kind == kind) for kind in kinds))
        chance = None
        if network.instance.problem == "ndpvc-per":
            chance = math.prod(network.edges[f.edges[0]].failure_chance for f in failures)
        return Witness(need.source, need.target, need.backup_hops, "failure", failed, chance)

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
