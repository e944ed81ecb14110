"""An LP that is solved again and again, each time from the last basis."""

import math
import time
from collections.abc import Iterable

import numpy as np

from ..contract.cuts import Cut
from ..contract.linear import LinearModel
from ..graph import Deadline, Expired, Floats

# The LP solver holds Python's lock, so it works in turns of this many seconds to let Ctrl-C in.
_TURN = 0.25
# Flow models are so degenerate that SoPlex's own choice of pricing takes three times as long.
_QUICK_STEEPEST_EDGE = 5


class LpSolver:
    """The relaxation of a model. After a `solve`, the other methods read its solution.

    Args:
        model: The model whose LP it solves.
    """

    def __init__(self, model: LinearModel) -> None:
        from pyscipopt import LP, SCIP_LPPARAM

        self._lp = lp = LP()
        self._time_limit = SCIP_LPPARAM.LPTILIM
        lp.setRealParam(SCIP_LPPARAM.FEASTOL, 1e-8)
        lp.setRealParam(SCIP_LPPARAM.DUALFEASTOL, 1e-9)
        lp.setIntParam(SCIP_LPPARAM.PRICING, _QUICK_STEEPEST_EDGE)
        variables = model.variables
        if variables:
            lower = [self._finite(variable.lower) for variable in variables]
            upper = [self._finite(variable.upper) for variable in variables]
            lp.addCols([[] for _ in variables], [v.cost for v in variables], lower, upper)
        self._add_rows([(list(row.terms.items()), row.lower, row.upper) for row in model.rows])

    def add_cuts(self, cuts: Iterable[Cut]) -> None:
        """Adds rows. The next solve starts from the last basis.

        Args:
            cuts: The rows to add.
        """
        rows = []
        for cut in cuts:
            variables, place = np.unique(cut.variables, return_inverse=True)
            factors = np.bincount(place, cut.coefficients, len(variables))
            terms = list(zip(variables.tolist(), factors.tolist(), strict=True))
            rows.append((terms, cut.rhs, math.inf))
        self._add_rows(rows)

    def set_sides(self, row: int, lower: float, upper: float) -> None:
        """Changes the sides of a row.

        Args:
            row: Its number in the model.
            lower: The least value.
            upper: The greatest value.
        """
        self._lp.chgSide(row, self._finite(lower), self._finite(upper))

    def solve(self, deadline: Deadline) -> float | None:
        """The optimal cost, or None if there is no solution. Raises `Expired`.

        Args:
            deadline: When to stop.
        """
        turn = _TURN
        while not deadline.expired:
            self._lp.setRealParam(self._time_limit, min(deadline.remaining + 0.01, turn))
            began = time.monotonic()
            # For an infeasible LP this returns a huge number, so the status has to decide.
            cost: float = self._lp.solve()
            if self._lp.isOptimal():
                return cost
            if time.monotonic() - began < 0.9 * turn and not deadline.expired:
                return None
            turn *= 1 if self._lp.getNIterations() else 2
        raise Expired

    def values(self) -> Floats:
        """The value of each variable."""
        return np.array(self._lp.getPrimal())

    def activities(self) -> Floats:
        """The value of each row."""
        return np.array(self._lp.getActivity())

    def duals(self) -> Floats:
        """How the cost changes with each row's active side."""
        return np.array(self._lp.getDual())

    def _add_rows(self, rows: list[tuple[list[tuple[int, float]], float, float]]) -> None:
        if rows:
            entries = [[term for term in terms if term[1]] for terms, _, _ in rows]
            sides = ([self._finite(row[side]) for row in rows] for side in (1, 2))  # type: ignore[arg-type]
            self._lp.addRows(entries, *sides)

    def _finite(self, bound: float) -> float:
        return bound if math.isfinite(bound) else math.copysign(self._lp.infinity(), bound)
