"""Brings the costs into the range where an LP solver's tolerances are harmless."""

import bisect
import math

import attrs
import numpy as np

from ..contract.linear import LinearModel
from ..graph import Floats, Mask, Network
from .standing import Standing

_HIGHEST = 1e9
_WIDE_RANGE = 1e6


@attrs.frozen
class Objective:
    """`costs` are the edges' costs times `scale`. Edges that are not `affordable` are left out."""

    costs: Floats
    scale: float
    affordable: Mask
    integral: bool

    @classmethod
    def of(cls, network: Network, standing: Standing, margin: float = 1.0) -> "Objective":
        """Leaves out the edges that cost more than `margin` times a whole design."""
        ceiling = standing.best.cost if standing.best else math.inf
        priced = network.costs[network.useful & (network.costs > 0)]
        if priced.size and priced.max() > _WIDE_RANGE * priced.min():
            ceiling = min(ceiling, _cheap_design_cost(network, standing))
        affordable = network.useful & (network.costs <= margin * ceiling)
        return cls._scaled(network.costs, affordable)

    @classmethod
    def _scaled(cls, costs: Floats, affordable: Mask) -> "Objective":
        """Whole numbers if a decimal unit allows it, since SCIP then prunes a unit earlier."""
        costs = np.where(affordable, costs, 0.0)
        if not (priced := costs[costs > 0]).size:
            return cls(costs, 1.0, affordable, True)
        lift = -math.floor(math.log10(max(priced.min(), 1e-290)))
        for digits in range(lift, lift + 12):
            units = costs * 10.0**digits
            whole = np.rint(units)
            if whole.max() < 1e15 and np.allclose(units, whole, rtol=1e-14, atol=0):
                unit = int(np.gcd.reduce(whole.astype(np.int64)))
                if whole.max() / unit <= _HIGHEST:
                    return cls(whole / unit, 10.0**digits / unit, affordable, True)
                break
        scale = min(10.0 ** (lift + 2), _HIGHEST / priced.max())
        return cls(costs * scale, scale, affordable, False)

    def apply_to(self, model: LinearModel) -> None:
        for edge, (cost, affordable) in enumerate(zip(self.costs, self.affordable, strict=True)):
            variable = model.variables[edge]
            upper = variable.upper if affordable else variable.lower
            model.variables[edge] = variable._replace(cost=float(cost), upper=upper)

    def cost(self, network: Network, design: Mask) -> float:
        """The scaled cost, rounded up where left-out edges keep it from being whole."""
        left_out = float(network.costs[design & ~self.affordable].sum()) * self.scale
        if self.integral:
            left_out = float(np.ceil(left_out))
        return float(self.costs[design].sum()) + left_out

    def bound(self, scaled_bound: float) -> float:
        """The bound in the user's units, rounded up to a cost that a design can have."""
        if self.integral:
            scaled_bound = max(scaled_bound, math.ceil(scaled_bound - 1e-6 * max(1, scaled_bound)))
        return scaled_bound / self.scale


def _cheap_design_cost(network: Network, standing: Standing) -> float:
    """The cost of all edges up to the lowest price that allows a design.

    That is at most the number of edges times the optimum, so it rules out prohibitive prices.
    """
    costs = network.costs
    prices = np.unique(costs).tolist()
    index = bisect.bisect_left(
        prices, True, key=lambda price: standing.first_unserved(costs <= price) is None
    )
    return standing.cost_of(costs <= prices[index])
