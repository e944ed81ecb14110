"""Turns the state of a search into results. No unverified design or cost gets past it."""

import math
import time
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress

import attrs

from ..contract.run import Progress
from ..engine.member import Member
from ..engine.search import Search
from ..engine.standing import Incumbent
from ..errors import PluginError, SolveWarning
from ..graph import Deadline
from ..hookspecs import Observer
from ..model.design import Design, Witness
from ..model.result import Result, Stats
from ..verify.certificate import Certificate
from ..verify.effort import Effort
from ..verify.verdict import judge
from .judging import certify, list_excused, refute
from .timing import GRACE

# While the search runs, the verifier gets this share of the time. A quick solve needs it only once.
_VERIFYING_SHARE, _QUICK_SOLVE = 0.04, 0.25
# It gets more if it is so slow that a stop could leave it too little time for the last design.
_SLOW, _SHARE_IF_SLOW = GRACE / 3, 0.2
_PROGRESS_EVERY = 0.1


class Reporter:
    """`limit` is the user's. The run's own deadline also ends when the search is done."""

    def __init__(
        self, search: Search, observers: Sequence[Member[Observer]], began: float, limit: Deadline
    ) -> None:
        self._search = search
        self._standing = search.standing
        self._network = search.run.network
        self._observers = observers
        self._began = began
        self._limit = limit
        self._grace: Deadline | None = None
        self._checked: Incumbent | None = None
        self._design: Design | None = None
        self._witness: Witness | None = None
        self._excused: tuple[Witness, ...] | None = None
        self._all_excused = True
        self._history: list[tuple[float, float | None, float | None]] = []
        self._verifying = self._last_verifying = self._next_progress = 0.0

    def adopt(self, design: Design, finder: str) -> None:
        """Starts from a design that has passed the verifier."""
        self._standing.offer(self._network.to_mask(design), finder)
        self._checked, self._design = self._standing.best, design

    def tick(self) -> None:
        self._warn()
        best, standing = self._standing.best, self._standing
        share = _SHARE_IF_SLOW if self._last_verifying > _SLOW else _VERIFYING_SHARE
        has_time = self._verifying <= share * (self._seconds() - _QUICK_SOLVE)
        last_chance = self._limit.remaining < 2 * self._last_verifying
        if (has_time or last_chance) and self._verify(
            best, lambda: standing.proven and standing.best is not best
        ):
            self._tell("improved", self._result(None))
        self._tell_progress()

    def finish(self, stopped: str | None) -> Result:
        if stopped == "interrupt":
            self._limit.cancel()
        best, impossible = self._standing.best, self._search.impossible_demand
        self._verify(best)
        if impossible is not None:
            self._wait()
            deadline, effort = self._grace or self._limit, Effort(self._wait)
            self._witness = refute(self._network, impossible, deadline, effort).witness
        self._warn()
        if doubt := self._doubt(best, impossible):
            warnings.warn(doubt, SolveWarning, stacklevel=4)
            stopped = stopped if stopped == "interrupt" else "time-limit"
        result = self._result(stopped)
        self._tell_progress(result)
        self._tell("finished", result)
        return result

    def salvage(self) -> Result:
        """After a fault: the best design that passes the verifier, and no bound."""
        self._observers = ()
        with suppress(PluginError):
            self._verify(self._standing.best)
        result = self._result("fault")
        status = "feasible" if result.design else "unknown"
        stats = attrs.evolve(result.stats, root_bound=None)
        return attrs.evolve(result, status=status, stopped="fault", bound=None, stats=stats)

    def _verify(self, best: Incumbent | None, is_stale: Callable[[], bool] = lambda: False) -> bool:
        if best is None or best is self._checked or (self._grace and self._grace.expired):
            return False
        start = time.perf_counter()
        design = self._network.to_design(best.design)
        certificate: Certificate | None
        if self._network._is_simplified:  # the search has had other demands than the verifier
            self._wait()
            certificate = certify(self._network.instance, design, self._grace or self._limit)
        else:
            certificate = Certificate(dict(best.routes.by_name() if best.routes else ()))
        effort = Effort(lambda: self._wait() or is_stale())
        verdict = judge(self._network.instance, design, certificate, effort)
        self._last_verifying = time.perf_counter() - start
        self._verifying += self._last_verifying
        if verdict.reason:
            raise PluginError(f"the verifier rejects a design from {best.finder}. {verdict.reason}")
        if verdict:
            self._checked, self._design = best, design
        return verdict.valid

    def _warn(self) -> None:
        """On this thread, where the caller's filters see them, and before a long search is over."""
        while self._standing.notes:
            warnings.warn(self._standing.notes.pop(0), SolveWarning, stacklevel=1)

    def _wait(self) -> bool:
        """Keeps the observers posted while the verifier works. True once its time is up."""
        if time.perf_counter() > self._next_progress:
            self._tell_progress()
        if self._grace is None and self._limit.expired:
            self._grace = Deadline(GRACE)
        return self._grace is not None and self._grace.expired

    def _doubt(self, best: Incumbent | None, impossible: int | None) -> str | None:
        if impossible is not None and self._witness is None:
            need = self._network.needs[impossible]
            return (
                f"no design seems to serve the demand {need.source} to {need.target}, "
                "but the verifier was stopped before it could confirm that"
            )
        if best is not None and best is not self._checked:
            return "the last design found is not returned: the verifier was stopped before its end"
        return None

    def _result(self, stopped: str | None) -> Result:
        standing, checked = self._standing, self._checked
        cost, bound, root_bound = checked and checked.cost, self._bound(), standing.root_bound
        if cost is None:
            status = "infeasible" if self._witness or standing.no_design else "unknown"
        else:
            status = "optimal" if bound == cost else "feasible"
            root_bound = root_bound and min(root_bound, cost)
        early = status in ("feasible", "unknown") or stopped == "interrupt"
        seconds = self._seconds()
        strategies, composition = self._search.team.stats(), self._search.team.composition
        engine = standing.engine, standing.fallback
        return Result(
            status=status,
            cost=cost,
            bound=bound,
            design=self._design,
            witness=self._witness,
            stopped=stopped if early else None,
            seconds=seconds,
            history=(*self._history, (seconds, cost, bound)),
            instance=self._network.instance,
            config=composition.record(),
            constraints=composition.own_constraints,
            stats=Stats(standing.nodes, root_bound, strategies, standing.failed_lps, *engine),
            excused=self._list_excused(),
            excused_complete=self._all_excused,
        )

    def _list_excused(self) -> tuple[Witness, ...]:
        """The search finds them before anything else, so this seldom has to."""
        if self._excused is None:
            self._excused, doubt = list_excused(self._network, self._limit)
            if doubt:
                self._all_excused = False
                warnings.warn(doubt, SolveWarning, stacklevel=1)
        return self._excused

    def _bound(self) -> float | None:
        """It equals the cost only with a proof, however close rounding brings the two."""
        standing, checked = self._standing, self._checked
        if checked is None:
            return standing.bound
        if standing.optimal is checked:
            return checked.cost
        return standing.bound and min(standing.bound, math.nextafter(checked.cost, 0))

    def _tell_progress(self, result: Result | None = None) -> None:
        self._next_progress = time.perf_counter() + _PROGRESS_EVERY
        if result is None:
            cost = self._checked.cost if self._checked else None
            progress = Progress(self._seconds(), cost, self._bound(), self._standing.nodes)
            if (cost, progress.bound) != (self._history[-1][1:] if self._history else (None, None)):
                self._history.append((progress.seconds, cost, progress.bound))
        else:
            progress = Progress(result.seconds, result.cost, result.bound, result.stats.nodes)
        self._tell("progress", progress)

    def _tell(self, event: str, news: Progress | Result) -> None:
        for member in self._observers:
            member.call(getattr(member.strategy, event), news)

    def _seconds(self) -> float:
        return time.perf_counter() - self._began
