"""Runs the composed bounds, and serves their calls."""

import math
from functools import cached_property, partial

import numpy as np

from ..contract.bound import BoundTask, PricedCut
from ..contract.cuts import Family
from ..contract.decisions import Fixing, Remaining
from ..contract.linear import LinearModel
from ..contract.run import Point, Run, SearchState
from ..graph import Expired, Floats, Mask
from ..hookspecs import Bound
from .audit import audit_cut
from .member import Member
from .objective import HIGHEST_FOR_TREE, Objective
from .reducer import Reducer
from .standing import BOUND_TOLERANCE, Standing
from .team import Team

# A bound within this share of a cost is that cost: the two are sums in different orders.
_ROUNDING = 1e-14
# An edge is fixed only if its price passes the gap by this share of the cost.
_MARGIN = 1e-9


def prove_bounds(
    run: Run,
    team: Team,
    standing: Standing,
    reducer: Reducer,
    model: LinearModel,
    families: list[Family],
    reference: Mask | None,
) -> None:
    """Adds the cuts that they leave to the model. `reference` is a valid design to check with."""
    host = BoundHost(run, team, standing, reducer, families, reference)
    for member in team.of_kind("bound"):
        if run.deadline.expired:
            raise Expired
        host.serve(member)
    for priced in host.cuts:
        terms = zip(priced.cut.variables.tolist(), priced.cut.coefficients.tolist(), strict=True)
        model.add_row("from_bound", terms, lower=priced.cut.rhs)
    team.earlier_effort = host.effort


class BoundHost(BoundTask):
    def __init__(
        self,
        run: Run,
        team: Team,
        standing: Standing,
        reducer: Reducer,
        families: list[Family],
        reference: Mask | None,
    ) -> None:
        self._run = run
        self._team = team
        self._standing = standing
        self._reducer = reducer
        self._reference = reference
        self._x: Floats | None = None
        self.families = families
        self.bound = self.effort = 0.0
        self.cuts, self.has_constraints = (), bool(standing.rules)

    @cached_property
    def _objective(self) -> Objective:
        """On a small network no bound asks for it."""
        return self._standing.begin_search(HIGHEST_FOR_TREE)

    @property
    def costs(self) -> Floats:
        return self._objective.costs

    def serve(self, member: Member[Bound]) -> None:
        self._member, before = member, self.cuts
        self._team.host(member, member.strategy.prove, self)
        if self.cuts is not before:
            self._check_cuts()

    def remaining(self) -> Remaining:
        fixed = self._objective.forced | self._reducer.fixed
        usable = fixed | (self._objective.affordable & self._reducer.usable)
        return Remaining(fixed, usable, self._standing.best_design)

    def best_design(self) -> Mask | None:
        return self._standing.best_design

    def best_cost(self) -> float:
        return self._standing.best_cost(self._objective)

    def report(
        self,
        bound: float,
        effort: float = 0.0,
        x: Floats | None = None,
        prices: Floats | None = None,
    ) -> None:
        standing, shape = self._standing, self.costs.shape
        if math.isnan(bound) or any(a is not None and np.shape(a) != shape for a in (x, prices)):
            raise self._member.fault("reported no number as its bound, or not one for each edge")
        self._record(bound)
        self.effort += effort
        self._x = self._x if x is None else x
        if self._x is not None:
            point = partial(Point, self._run.network, self._x)
            state = SearchState("round", standing.best_design, 0, self.effort, point)
            self._team.run_heuristics(state, standing)
            self._record(bound)
        if prices is not None and (best := self.best_cost()) < math.inf:
            room = best * (1 + _MARGIN) - 0.999 * self._objective.integral - bound
            self.fix(Fixing(keep=-prices > max(room, 0), drop=prices > max(room, 0)))
        self._reducer.update()

    def offer(self, design: Mask) -> None:
        self._team.take_design(self._member, design, self._standing)
        self._record(self.bound)

    def fix(self, fixing: Fixing) -> None:
        self._reducer.take(self._member, fixing)

    def remark(self, note: str) -> None:
        self._member.remark(note)

    def _record(self, bound: float) -> None:
        standing, best, maker = self._standing, self.best_cost(), f" or {self._member.part}"
        if (reference := self._remaining_reference()) is not None:
            cost = self._objective.cost(reference)
            if bound > cost * (1 + BOUND_TOLERANCE) + BOUND_TOLERANCE:
                raise self._member.fault("has a bound above the design to check cuts with")
        if maker not in standing.bound_makers:
            standing.bound_makers += maker
        self.bound = max(self.bound, bound)
        standing.record(min(self.bound, best), 0, self._objective)
        if self.bound >= best * (1 - _ROUNDING) and not standing.proven:
            standing.conclude(self._objective)
            self._run.deadline.cancel()
        if self._run.deadline.expired:
            raise Expired

    def _remaining_reference(self) -> Mask | None:
        if (design := self._reference) is None:
            return None
        left = self.remaining()
        return None if np.where(design, ~left.usable, left.fixed).any() else design

    def _check_cuts(self) -> None:
        network, reference = self._run.network, self._remaining_reference()
        values = None if reference is None else reference.astype(np.float64)
        for priced in self.cuts:
            if not isinstance(priced, PricedCut):
                raise self._member.fault(f"left {priced!r}, which is not a PricedCut")
            edges = priced.cut.variables
            if edges.size and not 0 <= edges.min() <= edges.max() < network.edge_count:
                raise self._member.fault("left a cut on other variables than the edges")
            if values is not None:
                trail = [(self._member, priced.cut)]
                audit_cut(trail, values, "the design to check cuts with", network)
