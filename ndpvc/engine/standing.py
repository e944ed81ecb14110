"""The best design and the best bound so far. The search writes them; the supervisor reads."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..contract.run import Run
from ..errors import InputError, PluginError
from ..graph import Floats, Mask
from ..model.result import relative_gap

if TYPE_CHECKING:
    from .objective import Objective

# How far a bound may pass a design's cost, as a fraction, before it is more than rounding.
BOUND_TOLERANCE = 1e-6


class Incumbent(NamedTuple):
    design: Mask
    values: Floats
    cost: float
    finder: str


class Standing:
    def __init__(self, run: Run, wanted_gap: float) -> None:
        self._run = run
        self._wanted_gap = wanted_gap
        self._requirement = run.network.requirement()
        self.best: Incumbent | None = None
        self.bound: float | None = None
        self.root_bound: float | None = None
        self.nodes = 0
        self.proven = False
        self.gap_reached = False
        # Who could be behind a bound that turns out to be wrong.
        self.bound_makers = ""
        self._given_bound = 0.0

    def assume_bound(self, bound: float) -> None:
        self.bound = self._given_bound = bound

    @property
    def best_design(self) -> Mask | None:
        return self.best.design if self.best else None

    def first_unserved(self, design: Mask) -> int | None:
        """The kernel's own quick test. The independent verifier has the last word."""
        return self._requirement.first_unserved(design, self._run.deadline)

    def cost_of(self, design: Mask) -> float:
        return float(self._run.network.costs[design].sum())

    def improves(self, design: Mask) -> bool:
        return self.best is None or self.cost_of(design) < self.best.cost * (1 - 1e-13)

    def offer(self, design: Mask, finder: str) -> bool:
        """Takes a design that is known to be feasible, if it is the best so far."""
        design = self._run.network.tidy(design)
        if not self.improves(design):
            return False
        design.flags.writeable = False
        self.best = Incumbent(design, design.astype(np.float64), self.cost_of(design), finder)
        if self._given_bound > self.best.cost * (1 + BOUND_TOLERANCE):
            cause = f"{self._given_bound:.10g} is above a valid design's cost {self.best.cost:.10g}"
            raise InputError(cause, where="the bound")
        if self.best.cost <= self._given_bound * (1 + 1e-12):
            self.proven = True
        if self.bound is not None and self.bound > self.best.cost * (1 + BOUND_TOLERANCE):
            bound, self.bound, self.root_bound = self.bound, None, None
            raise PluginError(
                f"the bound {bound:.10g} is above a valid design's cost {self.best.cost:.10g}, "
                f"so a row or cut was invalid: look at {self.bound_makers}"
            )
        self._stop_if_done()
        return True

    def record(self, scaled_bound: float, nodes: int, objective: "Objective") -> None:
        """A tree search's progress, with its bound in the units of the `objective`."""
        self.nodes = nodes
        if (scaled_bound := max(scaled_bound, 0.0)) < 1e20:
            if nodes <= 1:
                self.root_bound = scaled_bound / objective.scale
            self.raise_bound(objective.bound(scaled_bound))

    def conclude(self) -> None:
        """A tree search has found that no design is cheaper than the best."""
        if self.best is None:
            raise PluginError(f"a row or cut excluded every design: look at {self.bound_makers}")
        self.proven = True
        if self.root_bound is None or self.nodes <= 1:
            self.root_bound = self.best.cost

    def raise_bound(self, bound: float) -> None:
        if self.bound is None or bound > self.bound:
            self.bound = max(bound, 0.0)
            self._stop_if_done()

    def _stop_if_done(self) -> None:
        gap = relative_gap(self.best.cost if self.best else None, self.bound)
        self.gap_reached = self._wanted_gap > 0 and gap is not None and gap <= self._wanted_gap
        if self.gap_reached or self.proven:
            self._run.deadline.cancel()
