"""Ruin and recreate under simulated annealing, guided by the LP. The walks are in C++."""

import math
from collections.abc import Iterator

import attrs
import numpy as np

from ndpvc.graph import Mask
from ndpvc.plugin import PATH_KEYS, Heuristic, SearchState, option

from ._walks import Crew
from .side_rows import in_edges, kept_edges, lightest_penalty
from .zeal import Contest, Zeal

# Rough seconds per count. Pacing by counts, and not by the clock, keeps a run reproducible.
_PER_WORK = 9e-9
# Until a design meets the constraints, the walks may take this many times the tree's effort.
_SHARE_WITHOUT_DESIGN = 2.0
# A design that buys more edges than the first is improved in windows of the second.
_LARGE, _WINDOW = 125, 50
# A sweep hands in its design after this effort, and some more for each edge.
_SWEEP, _SWEEP_PER_EDGE = 0.1, 2e-6
# The steps in a window in the first pass, and those from which a walk has the full temperature.
_FIRST_PASS, _HOT_PASS = 100, 1000
# The walks end early once so many of them have ended at the best cost.
_AGREEMENT = 4


@attrs.define
class RuinRecreate(Heuristic):
    """Takes a few edges out, repairs the design with cheapest paths, and prunes it.

    Under constraints, a design that breaks their rows pays a penalty, which grows while it does.
    """

    name = "ruin-recreate"
    path_keys = PATH_KEYS

    starts: int = option(1, "walks before the tree search", least=0)
    start_steps: int = option(100, "steps of each of those walks", least=0)
    steps: int = option(200, "steps of the first walk from an LP point", least=0)
    walk_effort: float = option(0.05, "estimated seconds after which a walk is cut short", least=0)
    share: float = option(0.12, "effort to spend, as a fraction of the tree's", least=0)
    ruin: int = option(12, "size of the largest ruin; a chain of edges counts four", least=1)
    temperature: float = option(
        0.015, "typical worsening accepted, relative; twice that at first", least=0
    )
    persist: bool | None = option(None, "with no search to follow, go on until the time limit")

    def setup(self) -> None:
        run, network = self.run, self.run.network
        self._kept = kept_edges(network, run.side_rows)
        rows = in_edges(run.side_rows), lightest_penalty(network)
        seed = int(run.random.integers(2**30))
        self._crew = Crew(network, self._kept, *rows, run.threads, seed, run.deadline)
        self._chains, self._heat = math.ceil(self.ruin / 4), 2 * self.temperature
        self._walks = 0
        self._start_effort = 0.0
        self._zeal, self._contest = Zeal(), Contest(self.share)
        self._turn = _SWEEP + _SWEEP_PER_EDGE * network.edge_count

    def is_due(self, state: SearchState) -> bool:
        if state.phase == "start" or (state.phase == "node" and state.nodes == 1):
            return self.share > 0 or state.phase == "start"
        if state.incumbent is None and self.run.side_rows and self.share > 0:
            return self._effort() - self._start_effort < _SHARE_WITHOUT_DESIGN * state.effort
        if state.incumbent is not None and self._is_large(state.incumbent):
            return self.share > 0 and self._contest.allowance(state) >= self._turn
        # A long root gets its turn too, but its first LP points are poor guides.
        walk = max(self.walk_effort, self._start_effort / max(self.starts, 1))
        spent = self._effort() - self._start_effort + (walk if state.phase == "round" else 0.0)
        return spent < self.share * self._factor(state) * state.effort

    def _factor(self, state: SearchState) -> float:
        cost = 0.0 if state.incumbent is None else self._cost(state.incumbent)
        return self._zeal.factor(state, cost, self._effort())

    def search(self, state: SearchState) -> Iterator[Mask]:
        best = math.inf if state.incumbent is None else self._cost(state.incumbent)
        for design in self._first_walks(state) if state.point is None else self._guided(state):
            if (cost := self._cost(design)) < best and self._crew.is_allowed:
                best, self._zeal.improved_at = cost, self._effort()
            yield design

    def _first_walks(self, state: SearchState) -> Iterator[Mask]:
        persists = self.persist and state.alone and self.run.deadline.remaining < math.inf
        ends: list[float] = []
        while len(ends) < self.starts or (ends and persists):
            if ends and not persists and self._effort() > self.starts * self.walk_effort:
                break
            start = None if ends else state.incumbent
            yield (design := self._build(start))
            if self._is_large(design):
                yield from self._sweep(math.inf if persists else self.starts * self.walk_effort)
                break
            longer = max(len(ends) / self.starts, 1)
            steps, effort = longer * self.start_steps, longer * self.walk_effort
            yield (design := self._walk(steps, effort, insist=start is None))
            ends.append(self._cost(design) if self._crew.is_allowed else math.nan)
            if sum(end <= np.nanmin([*ends, math.inf]) for end in ends) >= _AGREEMENT:
                break
        self._start_effort = self._effort()

    def _guided(self, state: SearchState) -> Iterator[Mask]:
        assert state.point is not None
        self._walks += 1
        if state.incumbent is None and self.run.side_rows and self._walks % 4:
            self._crew.set_guide(np.zeros(self.run.network.edge_count))
            self._build(self._crew.design())
            yield self._walk(self.steps, self.walk_effort, insist=True)
            return
        x = state.point.x.clip(0, 1)
        if state.incumbent is not None and self._is_large(state.incumbent):
            self._crew.set_guide(x)
            yield from self._take_turn(state, state.incumbent)
            return
        zeal = self._factor(state)
        effort = max(self.walk_effort, self.share * state.effort / 4, zeal * self.walk_effort / 2)
        # With a wide gap the LP is a poor guide, and long walks find more than many short ones.
        self._crew.set_guide(0 * x if zeal > 2 and self._walks % 3 != 1 else x)
        yield self._build(state.incumbent if self._walks % 3 == 0 else None)
        yield self._walk(zeal * self.steps * (1 + self._walks) / 2, effort)

    def _take_turn(self, state: SearchState, best: Mask) -> Iterator[Mask]:
        """On a large design. At first, a new one that follows the guide often beats it."""
        began, cost = self._effort(), self._cost(best)
        if is_fresh := self._walks.bit_count() == 1:
            yield (design := self._build(None))
            is_fresh = self._cost(design) < cost
        if not is_fresh:
            self._crew.follow(best)
        yield from self._sweep(max(self._contest.allowance(state), self._turn))
        gain = max(cost - self._cost(self._crew.design()), 0.0)
        self._contest.note_turn(state, gain, self._effort() - began)

    def _build(self, start: Mask | None) -> Mask:
        self._crew.build(self._kept if start is None else start)
        return self._crew.design()

    def _is_large(self, design: Mask) -> bool:
        bought = int((design & ~self._kept).sum())
        return bought > _LARGE and self._crew.is_allowed

    def _walk(self, steps: float, effort: float, insist: bool = False) -> Mask:
        """To `insist` is to go on for longer, for as long as no design meets the constraints."""
        self._crew.walk((self._chains, steps, effort / _PER_WORK, self._heat, insist))
        return self._crew.design()

    def _sweep(self, effort: float) -> Iterator[Mask]:
        """Each pass over the design has longer and hotter walks than the one before."""
        end = self._effort() + effort
        while (left := end - self._effort()) > 0 and not self.run.deadline.expired:
            steps = _FIRST_PASS * max(self._crew.passes, 1) ** 1.5
            heat = self._heat * min(steps / _HOT_PASS, 1)
            plan = self._chains, steps, 2 * self._turn / _PER_WORK, heat, False
            self._crew.sweep(_WINDOW, min(left, self._turn) / _PER_WORK, plan)
            yield self._crew.design()

    def _cost(self, design: Mask) -> float:
        return float(self.run.network.costs[design].sum())

    def _effort(self) -> float:
        return self._crew.work * _PER_WORK
