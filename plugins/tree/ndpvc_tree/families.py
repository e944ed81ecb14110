"""The families that the C++ separates itself, in the form that it takes."""

from collections.abc import Collection, Iterable

import numpy as np

from ndpvc.graph import Trip
from ndpvc.plugin import FailureCuts, Family, HopCuts, PathCuts, Run

Row = tuple[Trip, float, int, bool, float | None, bool]
_SEPARATORS = {"cut-search": HopCuts, "failure-search": FailureCuts}


class OwnFamilies:
    """Those of the named `separators`, which the C++ has versions of."""

    def __init__(
        self, families: Iterable[Family], run: Run, separators: Collection[str] = (*_SEPARATORS,)
    ) -> None:
        kinds = tuple(kind for name, kind in _SEPARATORS.items() if name in separators)
        self.families = [f for f in families if isinstance(f, PathCuts) and isinstance(f, kinds)]
        self.has_failures = any(isinstance(family, FailureCuts) for family in self.families)
        self._network, self._excuses = run.network, run.network.excuses(run.deadline)
        arrays = {id(None): np.ones(run.network.edge_count)} | {
            id(f.coefficients): f.coefficients for f in self.families if f.coefficients is not None
        }
        self.factors = list(arrays.values())
        self._number = {key: number for number, key in enumerate(arrays)}
        self._with_k_edges = {
            (f.demand.index, f.trip)
            for f in (self.families if self.has_failures else ())
            if isinstance(f, HopCuts) and f.rhs == f.demand.k
        }
        self.rows = [*map(self._row, self.families)]

    def _row(self, family: PathCuts) -> Row:
        if isinstance(family, HopCuts):
            factors = self._number[id(family.coefficients)]
            return family.trip, family.rhs, factors, family.required, None, False
        return family.trip, 1, 0, family.required, family.demand.budget, self._counts(family)

    def _counts(self, family: PathCuts) -> bool:
        """Whether the model asks for k edges in a cut, so that k − j are left after j failures."""
        demand, instance = family.demand, self._network.instance
        if instance.problem == "ndpvc-per" or "edges" not in instance.failing:
            return False
        unexcused = demand.k == 2 or not self._excuses.of(demand)
        return unexcused and (demand.index, family.trip) in self._with_k_edges
