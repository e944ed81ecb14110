"""What best effort excuses: the failures that not even the full graph survives."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ._native import Deadline, FailureSearch, Graph
from .arrays import Floats
from .failures import Failure
from .trips import Commodity, Trip

MOST_SETS = 1000


class Excuses:
    """Without best effort there are none. A demand in `unlisted` has more sets than are listed.

    Args:
        graph: The graph to work on.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._sets: dict[int, list[tuple[Failure, ...]]] = {}
        self._factors: dict[object, tuple[Floats | None, Floats]] = {}
        self.unlisted: set[Commodity] = set()

    def _find(
        self,
        search: FailureSearch,
        demands: Sequence[Commodity],
        failures: Sequence[Failure],
        deadline: Deadline,
    ) -> None:
        for demand in demands:
            sets, complete = search.excuses(demand.index, MOST_SETS, deadline)
            if sets:
                self._sets[demand.index] = [tuple(failures[n] for n in s) for s in sets]
            if not complete:
                self.unlisted.add(demand)

    def of(self, demand: Commodity) -> Sequence[tuple[Failure, ...]]:
        """Its sets with no failure to spare. It is excused from every set that holds one.

        Args:
            demand: One of the network's demands.
        """
        return self._sets.get(demand.index, ())

    def factors(self, demand: Commodity, usual: Floats | None, rhs: float) -> Floats | None:
        """The coefficients of its `HopCuts` on failing edges, where `usual` would be those.

        The design's edges in a cut may be too few if they hold an excuse, so each edge of one is
        enough by itself. The demand must not be `unlisted`.

        Args:
            demand: One of the network's demands.
            usual: The coefficients without excuses, or None if all are 1.
            rhs: The right-hand side of the cuts.
        """
        edges = {f.edges[0] for s in self.of(demand) if _only_edges(s) for f in s}
        if not edges:
            return usual
        # A bridge lies on all of a demand's paths or on none. So they can share one array.
        key = (
            frozenset(edges | self._bridges if len(demand.targets) == 1 else edges),
            id(usual),
            rhs,
        )
        if key not in self._factors:
            raised = np.ones(len(self._graph.tails)) if usual is None else usual.copy()
            raised[list(key[0])] = rhs
            self._factors[key] = usual, raised
        return self._factors[key][1]

    @cached_property
    def _bridges(self) -> set[int]:
        graph, tails, heads = self._graph, self._graph.tails, self._graph.heads
        alone = {s[0] for sets in self._sets.values() for s in sets if len(s) == 1}
        others, bridges = np.ones(len(tails), np.bool_), set()
        for edge in (failure.edges[0] for failure in alone if failure.kind == "edges"):
            others[edge] = False
            around = Trip(tails.item(edge), (heads.item(edge),), graph.node_count)
            if graph.short_path(around, others) is None:
                bridges.add(edge)
            others[edge] = True
        return bridges


def _only_edges(failures: Sequence[Failure]) -> bool:
    return all(failure.kind == "edges" for failure in failures)
