"""Serves the calls of a composed tree search."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, Literal

import attrs
import numpy as np

from ..contract.cuts import Cut, Family
from ..contract.decisions import Branch
from ..contract.linear import LinearModel
from ..contract.options import option_values
from ..contract.run import Point, Run, SearchState
from ..contract.tree import TreeTask
from ..graph import Floats
from ..hookspecs import Tree
from ..model.result import StrategyStats
from .branching import choose_branch
from .cut_loop import takers
from .member import Member
from .objective import HIGHEST_FOR_TREE
from .reducer import Reducer
from .referee import Referee
from .rules import as_cuts
from .standing import Standing
from .strengthening import strengthen
from .team import Team
from .twins import kinds_to_serve

# A row with coefficients beyond this, or below its inverse, is scaled to them.
_LARGE_FACTOR = 64.0


class TreeHost(TreeTask):
    """`twins` are the strategies that the tree stands in for, by their names."""

    def __init__(
        self,
        tree: Member[Tree],
        twins: dict[str, Member[Any]],
        run: Run,
        team: Team,
        standing: Standing,
        reducer: Reducer,
        model: LinearModel,
        families: list[Family],
    ) -> None:
        self._tree = tree
        self._twins = twins
        self._run = run
        self._team = team
        self._standing = standing
        self._reducer = reducer
        self.deadline, self.starts_anew = run.deadline.within(math.inf), False
        self._objective = objective = standing.begin_search(HIGHEST_FOR_TREE)
        self._finders = [m for m in team.of_kind("separator") if m in twins.values()]
        self._strengtheners = [m for m in team.of_kind("strengthener") if m not in twins.values()]
        self._cuts = team.cut_loop(families, standing, None, without=self._finders)
        # With some separators in the tree, the others' word says nothing of the whole design.
        self._referee = Referee(run, team, standing, self._cuts, sees_all=not self._finders)
        self.costs, self.whole_costs = objective.costs, objective.integral
        self._take_fixings()
        self.variables = model.variables[run.network.edge_count :]
        splits = model.splits if tree.strategy.takes_variables else {}
        self.parts = {e: [part for part in row.terms if part != e] for e, row in splits.items()}
        said = set(map(id, splits.values()))
        self.rows = list(map(_moderate, as_cuts(r for r in model.rows if id(r) not in said)))
        self.families = families
        self.start = standing.best_design
        self.loop = option_values(team.composition.loop)
        self.built_in = {name: option_values(m.strategy) for name, m in twins.items()}
        self.has_other_separators = bool(self._cuts)
        self.has_own_families = any(owner not in self._finders for owner, _ in team.own_families)
        self.kinds = frozenset(kinds_to_serve(tree, team, twins))
        self.can_prune = not (standing.rules.wanted & ~self.fixed).any()

    def members(self) -> set[Member[Any]]:
        """The separators and strengtheners that can be called, or that the tree stands in for."""
        busy = self._cuts.members()
        busy.update(self._team.may_lift)
        for finder in self._finders:
            kinds = {type(f): f for f in self.families if finder.strategy.accepts(f)}
            for family in kinds.values():
                followers = takers(self._team.of_kind("strengthener"), family)
                busy |= {finder, *(m for m in followers if m.part.follows(finder.part))}
        return busy

    def search(self) -> bool:
        """False if the tree gave up, and SCIP has to go on."""
        standing = self._standing
        standing.bound_makers += f" or {self._tree.part}"
        complete = self._team.host(self._tree, self._tree.strategy.search, self)
        standing.failed_lps += self.failed_lps
        if complete:
            standing.conclude(self._objective)
        self.starts_anew &= not (complete or self.gave_up)
        if self.starts_anew:
            self._tree.remark(f"it started anew after {standing.nodes} nodes, on a lifted model")
            if self.ruled_out is not None:
                self._reducer.rule_out(self.ruled_out)
        return complete or not self.gave_up

    def _take_fixings(self) -> None:
        self.fixed = self._objective.forced | self._reducer.fixed
        self.usable = self._objective.affordable & self._reducer.usable

    def _reduce(self) -> None:
        if self._reducer.update():
            self._take_fixings()

    def best_cost(self) -> float:
        return self._standing.best_cost(self._objective)

    def report(self, bound: float, nodes: int, effort: float, node_done: bool, x: Floats) -> None:
        standing = self._standing
        standing.record(min(bound, self.best_cost()), nodes, self._objective)
        phase: Literal["node", "round"] = "node" if node_done else "round"
        if len(x):
            point = partial(Point, self._run.network, x)
            state = SearchState(phase, standing.best_design, nodes, effort, point)
            self._team.run_heuristics(state, standing)
            self._reduce()
            if self._team.may_lift and not self.starts_anew:
                state = attrs.evolve(state, incumbent=standing.best_design, bound=standing.bound)
                if self._team.choose_lifts(state):
                    self.starts_anew = True
                    self.deadline.cancel()

    def separate(self, x: Floats, depth: int, own_only: bool = False) -> list[Cut]:
        return self._cuts.separate(self._point(x, depth), own_only).cuts

    def enforce(self, x: Floats, depth: int) -> list[Cut]:
        cuts = self._referee.judge(Point(self._run.network, x, depth=depth, integral=True))
        self._reduce()
        return cuts

    def strengthen(self, finds: Sequence[tuple[Family, Cut]], x: Floats, depth: int) -> list[Cut]:
        point, cuts = self._point(x, depth), []
        for family, cut in finds:
            if not self._run.deadline.expired:
                author = next(iter(takers(self._finders, family)), self._tree)
                members = takers(self._strengtheners, family)
                cut = self._cuts.admit(strengthen(author, cut, family, point, members))
            cuts.append(cut)
        return cuts

    def branch(self, x: Floats, depth: int) -> Branch | None:
        rules = self._team.of_kind("branching_rule")
        return choose_branch(rules, self._point(x, depth), np.ones(len(x), np.bool_))

    def count(self, name: str, calls: int, found: int, seconds: float) -> None:
        if name in self._twins:
            stats = self._twins[name].stats
            if calls:
                self._twins[name].remark(f"in the version of {self._tree.part.label}")
        else:
            label, known = f"{self._tree.part.label}/{name}", self._team.further_stats
            stats = known.setdefault(label, StrategyStats(label, "tree"))
        stats.calls += calls
        stats.found += found
        stats.seconds += seconds

    def _point(self, x: Floats, depth: int) -> Point:
        if np.array_equal(x, x.round()):
            return Point(self._run.network, x, depth=depth, integral=True)
        tolerance = self.loop["tree_violation" if depth else "root_violation"]
        return Point(self._run.network, x, tolerance=tolerance, depth=depth, prices=self.prices)


def _moderate(row: Cut) -> Cut:
    """The same row, times a power of two: a tree's tolerances are meant for small numbers."""
    largest = float(abs(row.coefficients).max(initial=0)) or 1.0
    if 1 / _LARGE_FACTOR <= largest <= _LARGE_FACTOR:
        scale = 1.0
    else:
        scale = 2.0 ** math.floor(math.log2(_LARGE_FACTOR / largest))
    # Beyond all that the edges can add up to, a right-hand side says no more.
    reach = scale * float(abs(row.coefficients).sum()) + 1
    return Cut(row.variables, min(max(scale * row.rhs, -reach), reach), scale * row.coefficients)
