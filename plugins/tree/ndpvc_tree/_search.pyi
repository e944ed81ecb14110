"""The C++ of this plugin. Its sources are in `native/`."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ndpvc.graph import Deadline, Graph, Trip

def fewest_edges(nodes: int, hops: int, backup_hops: int, steps: float) -> int:
    """No multigraph with fewer edges keeps all its pairs within the limits after an edge fails."""

class Partitions:
    """Each of the `pairs` must stay connected after any one of the failures that spares it."""

    def __init__(
        self,
        graph: Graph,
        failures: Sequence[tuple[Sequence[int], float, int]],
        pairs: Sequence[tuple[int, int]],
    ) -> None: ...
    def separate(
        self, x: NDArray[np.float64], tolerance: float, deadline: Deadline
    ) -> list[tuple[NDArray[np.int64], float]]:
        """The edges of violated rows, each with how many of them a design needs."""

class Ascent:
    """A bound from the cuts without an LP. Its arguments are those of `search_tree`.

    `typical` is the cost of an edge that designs buy.
    """

    def __init__(
        self,
        graph: Graph,
        costs: NDArray[np.float64],
        fixed: NDArray[np.bool_],
        usable: NDArray[np.bool_],
        families: Sequence[tuple[Trip, float, int, bool, float | None, bool]],
        factors: Sequence[NDArray[np.float64]],
        failures: Sequence[tuple[Sequence[int], float, int]],
        best_effort: bool,
        typical: float,
        threads: int,
    ) -> None: ...
    def advance(self, effort: float, deadline: Deadline) -> float:
        """Goes on for about so many estimated seconds, and returns the bound that it has then."""
    def x(self) -> NDArray[np.float64]: ...
    def reduced_costs(self) -> NDArray[np.float64]:
        """Those of the last bound."""
    def rows(self) -> list[tuple[int, NDArray[np.int64], float, NDArray[np.float64], float]]:
        """Each cut in use: its family's number, edges, right-hand side, factors and multiplier."""
    @property
    def effort(self) -> float: ...
    @property
    def passes(self) -> float:
        """How often it has looked at all families."""

def search_tree(
    graph: Graph,
    costs: NDArray[np.float64],
    fixed: NDArray[np.bool_],
    usable: NDArray[np.bool_],
    families: Sequence[tuple[Trip, float, int, bool, float | None, bool]],
    factors: Sequence[NDArray[np.float64]],
    rows: Iterable[Any],
    demands: Sequence[Trip],
    whole_costs: bool,
    settings: dict[str, Any],
    host: Any,
    deadline: Deadline,
    failures: Sequence[tuple[Sequence[int], float, int]],
) -> tuple[bool, float, int, dict[str, tuple[int, int, float]]]:
    """The search. lean_tree.py shows the `settings`. The `host` is a `TreeTask`.

    Families are (trip, rhs, position in `factors`, required, budget of failures or None, counted),
    rows are cuts, and demands their longest trips. Returns whether the search is complete, its
    bound, its nodes, and the calls, finds and seconds of each of its parts. Among these,
    "failed-lp" has a call for each LP that could not be solved, and a find if the search gave up
    for that reason.
    """
