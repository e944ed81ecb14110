"""One demand's LP, in which the edges' values are right-hand sides."""

import math

import numpy as np

from ndpvc.graph import Deadline, Floats, Network
from ndpvc.plugin import Cut, LinearModel, LpSolver

from .blocks import Subproblem

_NOISE = 1e-9


class SubproblemLp:
    """Minimises the infeasibility of a block. Only right-hand sides change between solves.

    Unless the block has its own measure, one slack loosens all rows with edges. Their duals then
    add up to 1: the normalisation of Fischetti, Salvagnin and Zanette, which gives sparse cuts.
    """

    def __init__(self, network: Network, family: Subproblem) -> None:
        self._edge_count = count = network.edge_count
        block = LinearModel()
        for edge in range(count):
            block.add_variable(f"x{edge}")
        family.build(block)
        model = LinearModel()
        model.variables = block.variables[count:]
        measured = any(variable.cost for variable in model.variables)
        slack = {} if measured else {model.add_variable("slack", cost=1): -1}
        capacities = []
        for number, row in enumerate(block.rows):
            terms = {v - count: factor for v, factor in row.terms.items() if v >= count}
            own = [(number, v, -factor) for v, factor in row.terms.items() if v < count]
            capacities += own
            model.add_row(
                row.name, terms | slack if own else terms, lower=row.lower, upper=row.upper
            )
        rows, edges, factors = zip(*capacities, strict=True)
        self._rows, self._slots = np.unique(rows, return_inverse=True)
        self._edges, self._factors = np.array(edges), np.array(factors, np.float64)
        self._constants = np.array([block.rows[row].upper for row in self._rows])
        self._sides = self._constants
        self._enough: Floats | None = None
        self._lp = LpSolver(model)

    def cut(self, x: Floats, deadline: Deadline) -> Cut | None:
        """The feasibility cut at `x`, scaled to a largest coefficient of 1. None if feasible."""
        sides = self._constants + np.bincount(self._slots, self._factors * x[self._edges])
        if self._enough is not None and (sides >= self._enough - _NOISE).all():
            return None  # the last feasible flows still fit
        for slot in np.flatnonzero(sides != self._sides).tolist():
            self._lp.set_sides(int(self._rows[slot]), -math.inf, sides[slot])
        self._sides = sides
        shortfall = self._lp.solve(deadline)
        if shortfall is None:
            raise ArithmeticError("the LP solver failed on a subproblem that has a solution")
        if shortfall <= _NOISE:
            self._enough = self._lp.activities()[self._rows]
            return None
        worth = (-self._lp.duals()[self._rows]).clip(0)
        slopes = np.bincount(self._edges, worth[self._slots] * self._factors, self._edge_count)
        # The shortfall is convex in x, so its tangent must reach zero at every feasible design.
        scale = slopes.max()
        rhs, slopes = (shortfall + slopes.dot(x)) / scale, slopes / scale
        kept = np.flatnonzero(slopes > _NOISE)
        return Cut(kept, rhs - slopes[slopes <= _NOISE].sum(), slopes[kept])
