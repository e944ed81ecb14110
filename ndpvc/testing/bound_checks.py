"""The contract of a bound."""

import math
from collections.abc import Sequence

import numpy as np

from ..compose.catalog import Catalog
from ..compose.resolve import compose
from ..contract.bound import BoundTask, PricedCut
from ..contract.cuts import Family
from ..contract.decisions import Fixing, Remaining
from ..contract.linear import LinearModel
from ..engine.reducer import flaw_of
from ..graph import Floats, Mask
from ..hookspecs import Formulation
from .trials import Subject, Trial
from .whole_solves import default_solves_right


def _usual_families(trial: Trial) -> list[Family]:
    """Those of the formulation of `default`."""
    composition = compose("default", trial.network.instance.problem, Catalog())
    formulation = composition.of_kind("formulation")[0].strategy
    assert isinstance(formulation, Formulation)
    formulation.run = trial.run
    formulation.setup()
    return list(formulation.build(LinearModel.of_edges(trial.network)))


class _Task(BoundTask):
    """It takes every claim on trust."""

    def __init__(self, trial: Trial, best: Mask | None, usable: Mask) -> None:
        network = trial.network
        self._left = Remaining(network.fixed, usable | network.fixed, best)
        self._costs, self.has_constraints = network.costs, False
        self.families: Sequence[Family] = _usual_families(trial)
        self.bound = 0.0
        self.cuts = ()

    @property
    def costs(self) -> Floats:
        return self._costs

    def remaining(self) -> Remaining:
        return self._left

    def best_design(self) -> Mask | None:
        return self._left.incumbent

    def best_cost(self) -> float:
        best = self._left.incumbent
        return math.inf if best is None else float(self.costs[best].sum())

    def report(
        self, bound: float, effort: float = 0, x: Floats | None = None, prices: Floats | None = None
    ) -> None:
        self.bound = max(self.bound, bound)

    def offer(self, design: Mask) -> None: ...
    def fix(self, fixing: Fixing) -> None: ...
    def remark(self, note: str) -> None: ...


class _CheckedTask(_Task):
    """It holds each claim against all the remaining designs, which are `designs`."""

    def __init__(self, trial: Trial, best: Mask | None, usable: Mask) -> None:
        super().__init__(trial, best, usable)
        self._trial, designs = trial, trial.oracle.designs
        self.designs = designs[~designs[:, ~self._left.usable].any(axis=1)]

    def report(
        self, bound: float, effort: float = 0, x: Floats | None = None, prices: Floats | None = None
    ) -> None:
        super().report(bound)
        if len(self.designs) and bound == math.inf:
            self._trial.require(False, "says that no design remains, but one does")
        extra: Floats | float = 0.0
        if prices is not None:
            extra = np.where(self.designs, prices, -prices).clip(min=0).max(axis=1, initial=0)
        wrong = bound + extra > (self.designs @ self.costs) * (1 + 1e-9) + 1e-9
        self._trial.require(
            not wrong.any(), f"has a bound or a price that is too high, at {bound:g}"
        )

    def offer(self, design: Mask) -> None:
        network = self._trial.network
        fails = network.requirement().first_unserved(design, self._trial.run.deadline)
        self._trial.require(fails is None, "offered a design that fails a demand")

    def fix(self, fixing: Fixing) -> None:
        flaw = flaw_of(fixing, len(self.costs))
        self._trial.require(flaw is None, str(flaw))
        before, designs = self._least(), self.designs
        self.designs = designs[designs[:, fixing.keep].all(1) & ~designs[:, fixing.drop].any(1)]
        kept = self._least() <= before * (1 + 1e-9)
        self._trial.require(kept, f"lost every cheapest design, at {before:g}")

    def _least(self) -> float:
        return float((self.designs @ self.costs).min(initial=self.best_cost()))


def check_bound(subject: Subject, trial: Trial) -> None:
    network, designs = trial.network, trial.oracle.designs
    dearest = designs[(designs @ network.costs).argmax()]
    fewer = network.useful & (trial.run.random.random(network.edge_count) < 0.9)
    for best, usable in ((None, network.useful), (dearest, fewer)):
        task = _CheckedTask(trial, best, usable)
        trial.strategy.prove(task)
        for priced in task.cuts:
            trial.require(isinstance(priced, PricedCut), f"left {priced!r}, not a PricedCut")
            totals = task.designs[:, priced.cut.variables] @ priced.cut.coefficients
            trial.require((totals >= priced.cut.rhs - 1e-6).all(), f"left the invalid {priced.cut}")
    default_solves_right(subject, trial, trial.oracle.optimum)


def prove_once(trial: Trial) -> None:
    trial.strategy.prove(_Task(trial, None, trial.network.useful))
