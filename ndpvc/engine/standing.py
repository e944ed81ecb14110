"""The best design and the best bound so far. The search writes them; the supervisor reads."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..contract.run import Run
from ..errors import InputError, PluginError
from ..graph import Floats, Mask, Requirement
from ..graph.routes import Routes
from ..model.design import add_up
from ..model.result import relative_gap
from .objective import Objective
from .rules import Rules

# How far a bound may pass a design's cost, as a fraction, before it is more than rounding.
BOUND_TOLERANCE = 1e-6


class Incumbent(NamedTuple):
    design: Mask
    values: Floats
    cost: float
    finder: str
    routes: Routes | None


class Standing:
    """`optimal` is the best design once it is proven. `notes` are warnings for the caller.

    `no_design` is the proof that the constraints leave none.
    """

    def __init__(self, run: Run, wanted_gap: float) -> None:
        self._run = run
        self._wanted_gap = wanted_gap
        self.best: Incumbent | None = None
        self.optimal: Incumbent | None = None
        self.bound: float | None = None
        self.root_bound: float | None = None
        self.nodes = self.failed_lps = 0
        self.gap_reached = self.no_design = False
        self.rules = Rules(run.network)
        self.engine: str | None = None
        self.fallback: str | None = None
        self.notes = run._notes
        # Who could be behind a bound that turns out to be wrong.
        self.bound_makers = ""
        # The cost of the design to check cuts with, and the reductions that have excluded it.
        self.reference_cost = math.inf
        self.suspects: dict[str, None] = {}
        self._given_bound = 0.0
        self._earlier_nodes = 0
        self._latest: tuple[Objective, float] | None = None

    @cached_property
    def _requirement(self) -> Requirement:
        """Not before the reductions have simplified the demands."""
        return self._run.network.requirement()

    def assume_bound(self, bound: float) -> None:
        self.bound = self._given_bound = bound

    @property
    def best_design(self) -> Mask | None:
        return self.best.design if self.best else None

    @property
    def proven(self) -> bool:
        return self.optimal is not None

    def first_unserved(self, design: Mask) -> int | None:
        """The kernel's own quick test. The independent verifier has the last word."""
        return self._requirement.first_unserved(design, self._run.deadline)

    def serves(self, design: Mask) -> bool:
        return self.first_unserved(design) is None

    def begin_search(self, highest_cost: float) -> Objective:
        """The objective of a new tree search, whose nodes add to those of one that gave up."""
        self._earlier_nodes = self.nodes
        return Objective.of(
            self._run.network, self.rules, self.serves, self.best_design, highest_cost
        )

    def best_cost(self, objective: Objective) -> float:
        """In the units of the `objective`, and infinite while there is no design."""
        return objective.cost(self.best.design) if self.best else math.inf

    def improves(self, design: Mask) -> bool:
        """The edges that both designs have cancel exactly, however dear they are."""
        if self.best is None:
            return True
        costs, best = self._run.network.costs, self.best.design
        return math.fsum([*costs[design & ~best].tolist(), *(-costs[best & ~design]).tolist()]) < 0

    def consider(self, design: Mask, finder: str) -> int | None:
        """The first demand that the design fails. With none, it is taken if it is the best.

        The constraints must allow it.
        """
        network = self._run.network
        if not self.improves(network.tidy(design)):
            return self.first_unserved(design)
        routes = Routes(network, self._requirement, design, self._run.deadline)
        if routes.unserved is None:
            self.offer(design, finder, routes)
        return routes.unserved

    def offer(self, design: Mask, finder: str, routes: Routes | None = None) -> None:
        """Takes a design that is known to be feasible, and better than the best."""
        design = self._run.network.tidy(design)
        design.flags.writeable = False
        cost = add_up(self._run.network.costs[design].tolist())
        self.best = Incumbent(design, design.astype(np.float64), cost, finder, routes)
        if self._given_bound > cost * (1 + BOUND_TOLERANCE):
            cause = f"{self._given_bound:.10g} is above a valid design's cost {cost:.10g}"
            raise InputError(cause, where="the bound")
        if self.proven or cost <= self._given_bound * (1 + 1e-15):
            self.optimal = self.best
        if self.bound is not None and self.bound > cost * (1 + BOUND_TOLERANCE):
            bound, self.bound, self.root_bound = self.bound, None, None
            raise PluginError(
                f"the bound {bound:.10g} is above a valid design's cost {cost:.10g}, "
                f"so a row or cut was invalid: look at {self.bound_makers}"
            )
        self._stop_if_done()

    def record(self, scaled_bound: float, nodes: int, objective: Objective) -> None:
        """A tree search's progress, with its bound in the units of the `objective`."""
        self.nodes = self._earlier_nodes + nodes
        if (scaled_bound := max(scaled_bound, 0.0)) >= 1e20:
            return
        if nodes <= 1:
            self.root_bound = max(self.root_bound or 0.0, objective.unscaled(scaled_bound))
        self._latest = objective, objective.rounded(scaled_bound)
        self.bound = max(self.bound or 0.0, objective.unscaled(self._latest[1]))
        self._stop_if_done()

    def conclude(self, objective: Objective) -> None:
        """A tree search has found that no design is cheaper than the best."""
        if (self.best.cost if self.best else math.inf) > self.reference_cost * (1 + 1e-9):
            suspects = " or ".join(self.suspects) or self.bound_makers
            raise PluginError(
                f"the search has lost every design as cheap as the one to check cuts with, at "
                f"{self.reference_cost:.10g}: look at {suspects}"
            )
        if self.best is None and self.rules:
            self.no_design, self.bound, self.root_bound = True, None, None
            return
        if self.best is None:
            raise PluginError(f"a row or cut excluded every design: look at {self.bound_makers}")
        if not self.proven and (blur := objective.blur(self.best.design)):
            self.notes.append(
                "the costs have more digits than the search can tell apart, "
                f"so the design is optimal only to within about {blur:.1g}"
            )
        self.optimal = self.best
        if self.root_bound is None or self.nodes <= 1:
            self.root_bound = self.best.cost

    def _stop_if_done(self) -> None:
        gap = relative_gap(self.best.cost if self.best else None, self.bound)
        if gap is not None and gap < 1e-9 and self.best and self._latest:
            # Only the objective's units tell: a total may have no digits left for the difference.
            objective, scaled_bound = self._latest
            if scaled_bound >= objective.cost(self.best.design):
                self.conclude(objective)
        self.gap_reached = self._wanted_gap > 0 and gap is not None and gap <= self._wanted_gap
        if self.gap_reached or self.proven:
            self._run.deadline.cancel()
