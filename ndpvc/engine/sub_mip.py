"""Solves a strategy's own MIPs, within the run's time and without taking its Ctrl-C."""

import math
from collections.abc import Mapping
from typing import Any, ClassVar

import attrs
import numpy as np

from ..contract.linear import LinearModel
from ..contract.run import Run
from ..graph import Expired, Floats
from . import scip as backend


@attrs.frozen
class MipAnswer:
    """The best solution found. If `complete`, it is optimal, or its absence is proven.

    Attributes:
        values: One for each variable, or None if no solution was found.
        complete: Whether the search has run to its end.
    """

    values: Floats | None
    complete: bool


class MipSolver:
    """Solves a strategy's own MIPs. Keep one per strategy: making it takes longer than a small
    solve.

    Args:
        run: The solve that it is a part of.
        settings: Like the `scip` table of a configuration.
    """

    # Where MIPs are tiny and many, SCIP's preparations cost more than they save.
    FOR_TINY_MODELS: ClassVar[Mapping[str, Any]] = {
        **dict.fromkeys(("presolving", "heuristics", "separating"), "off"),
        "misc/usesymmetry": 0,
        "branching/pscost/priority": 10**6,
    }

    def __init__(self, run: Run, settings: Mapping[str, Any] | None = None) -> None:
        self._run = run
        self._scip = backend.new_scip()
        backend.apply_settings(self._scip, settings or {})

    def solve(
        self, model: LinearModel, *, time_limit: float = math.inf, below: float = math.inf
    ) -> MipAnswer:
        """Solves a model, within the run's deadline.

        Args:
            model: The model to solve.
            time_limit: The most seconds to take.
            below: It looks only for solutions that cost less than this.
        """
        scip = self._scip
        deadline = self._run.deadline.within(time_limit)
        try:
            columns = backend.load(scip, model, deadline)
            if below < math.inf:
                scip.setObjlimit(below)
            backend.optimize(scip, self._run, deadline)
            complete = scip.getStatus() in ("optimal", "infeasible")
            if not scip.getNSols() or scip.getSolObjVal(best := scip.getBestSol()) >= below:
                return MipAnswer(None, complete)
            return MipAnswer(np.array([0.0 if c is None else best[c] for c in columns]), complete)
        except Expired:
            return MipAnswer(None, False)
        finally:
            scip.freeProb()
            scip.createProbBasic()
