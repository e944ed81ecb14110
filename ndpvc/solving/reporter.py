"""Turns the state of a search into results. No design gets past it unverified."""

import time
from collections.abc import Sequence
from contextlib import suppress

import attrs

from ..contract.run import Progress
from ..engine.member import Member
from ..engine.search import Search
from ..engine.standing import Incumbent
from ..errors import PluginError
from ..graph import Network
from ..hookspecs import Observer
from ..model.design import Design, Witness
from ..model.parts import Demand
from ..model.result import Result, Stats
from ..verify import verify

# While the search runs, the verifier gets this share of the time.
_VERIFYING_SHARE = 0.04
# A verification that takes longer is not started too late if there is a verified design.
_SLOW = 0.5


class Reporter:
    def __init__(self, search: Search, observers: Sequence[Member[Observer]], began: float) -> None:
        self._search = search
        self._standing = search.standing
        self._instance = search.run.network.instance
        self._observers = observers
        self._began = began
        self._checked: Incumbent | None = None
        self._design: Design | None = None
        self._cost: float | None = None
        self._verifying = self._last_verifying = 0.0
        self._stopped_to_verify = False

    def tick(self) -> None:
        if self._verifying <= _VERIFYING_SHARE * (self._seconds() - 0.25) and self._verify_best():
            self._tell("improved", self._result(None))
        needed, deadline = self._last_verifying, self._search.run.deadline
        waiting = self._standing.best is not self._checked
        if needed > _SLOW and waiting and 0.8 * needed < deadline.remaining < needed + 0.2:
            self._stopped_to_verify = True
            self._search.run.stop()
        self._tell_progress()

    def finish(self, stopped: str | None) -> Result:
        late = stopped == "interrupt" or (stopped == "time-limit" and not self._stopped_to_verify)
        if not (late and self._design and self._last_verifying > _SLOW):
            self._verify_best()
        result = self._result(stopped)
        self._tell(
            "progress", Progress(result.seconds, result.cost, result.bound, result.stats.nodes)
        )
        self._tell("finished", result)
        return result

    def salvage(self) -> Result:
        """After a fault: the best design that passes the verifier, and no bound."""
        with suppress(PluginError):
            self._verify_best()
        result = self._result("fault")
        status = "feasible" if result.design else "unknown"
        stats = attrs.evolve(result.stats, root_bound=None)
        return attrs.evolve(result, status=status, stopped="fault", bound=None, stats=stats)

    def _verify_best(self) -> bool:
        if (best := self._standing.best) is None or best is self._checked:
            return False
        start = time.perf_counter()
        design = self._search.run.network.to_design(best.design)
        verdict = verify(self._instance, design)
        self._last_verifying = time.perf_counter() - start
        self._verifying += self._last_verifying
        if not verdict:
            raise PluginError(
                f"the verifier rejects a design from {best.finder}. {verdict.witness}"
            )
        self._checked, self._design, self._cost = best, design, verdict.cost
        return True

    def _result(self, stopped: str | None) -> Result:
        standing, cost = self._standing, self._cost
        bound, impossible = standing.bound, self._search.impossible_demand
        witness = (
            None if impossible is None else confirm_impossible(self._search.run.network, impossible)
        )
        if cost is None:
            status = "infeasible" if witness else "unknown"
        else:
            proven = standing.proven and standing.best is self._checked
            if proven or (bound is not None and bound >= cost * (1 - 1e-12)):
                bound = cost
            status = "optimal" if bound == cost else "feasible"
        root_bound = standing.root_bound
        if root_bound is not None and cost is not None:
            root_bound = min(root_bound, cost)
        return Result(
            status=status,
            cost=cost,
            bound=bound,
            design=self._design,
            witness=witness,
            stopped=stopped
            if status in ("feasible", "unknown") or stopped == "interrupt"
            else None,
            seconds=self._seconds(),
            instance=self._instance,
            config=self._search.team.composition.record(),
            stats=Stats(standing.nodes, root_bound, self._search.team.stats()),
        )

    def _tell_progress(self) -> None:
        best, bound = self._standing.best, self._standing.bound
        cost = best.cost if best else None
        if cost is not None and bound is not None:
            bound = min(bound, cost)
        self._tell("progress", Progress(self._seconds(), cost, bound, self._standing.nodes))

    def _tell(self, event: str, news: Progress | Result) -> None:
        for member in self._observers:
            member.call(getattr(member.strategy, event), news)

    def _seconds(self) -> float:
        return time.perf_counter() - self._began


def confirm_impossible(network: Network, need: int) -> Witness:
    """The verifier confirms that the full graph fails one of the `needs`, and says why."""
    demand = Demand(*attrs.astuple(network.needs[need]))
    witness = verify(attrs.evolve(network.instance, demands=(demand,))).witness
    if witness is None:
        raise RuntimeError(f"the search and the verifier disagree on {demand}")
    return witness
