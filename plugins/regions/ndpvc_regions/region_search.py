"""Improves a large design by solving one region of it exactly, with the rest as it is."""

from collections.abc import Iterator
from functools import cached_property

import attrs
import numpy as np

from ndpvc import Instance
from ndpvc.graph import Mask, Requirement
from ndpvc.plugin import PATH_KEYS, Heuristic, SearchState, option

from .pieces import Piece, Solved, solve_all, unfit

# A region is at most this share of the design. Anything larger is the search's job.
_LARGEST_SHARE = 0.2
# Rough seconds to cut a region out, for each edge and each demand of the whole network.
_PER_EDGE, _PER_DEMAND = 1e-7, 5e-6
# After each region that gains nothing, its share falls by this factor. A gain restores it.
_WANING = 0.97


@attrs.define
class RegionSearch(Heuristic):
    """Frees the edges around a node, and has another configuration find the best ones there."""

    name = "region-search"
    path_keys = PATH_KEYS

    edges: int = option(50, "edges of the design that a region frees", least=1)
    effort: float = option(0.2, "estimated seconds of search in a region", least=0)
    share: float = option(0.1, "effort to spend, as a fraction of the search's", least=0)
    solver: str = option("default", "the configuration that solves a region")

    def refusal(self, instance: Instance) -> str | None:
        return unfit(self.solver, instance, must_prove=False)

    def setup(self) -> None:
        self._spent, self._keenness = 0.0, 1.0
        self._visits = np.zeros(self.run.network.edge_count)

    @cached_property
    def _requirement(self) -> Requirement:
        """Most solves never need it."""
        return self.run.network.requirement()

    def is_due(self, state: SearchState) -> bool:
        if state.incumbent is None or not self._is_large(state.incumbent):
            return False
        return state.alone or self._spent + self.effort < self.share * state.effort

    def _is_large(self, design: Mask) -> bool:
        return bool(self.edges <= _LARGEST_SHARE * (design & ~self.run.network.fixed).sum())

    def search(self, state: SearchState) -> Iterator[Mask]:
        if (design := state.incumbent) is None or not self._is_large(design):
            return
        run, self._design = self.run, design
        for answer in solve_all(run, self.solver, self._pieces(state)):
            better = self._with(answer)
            self._keenness = _WANING * self._keenness if better is None else 1.0
            self._spent += answer.effort / run.threads / self._keenness
            if better is not None:
                self._design = better
                yield better

    def _pieces(self, state: SearchState) -> Iterator[Piece]:
        """Alone, it ends once it has seen all of the design. Else, once it has had its share."""
        network, count = self.run.network, 0
        while True:
            bought = np.flatnonzero(self._design & ~network.fixed)
            visits = self._visits[bought] + self.run.random.random(len(bought))
            if state.alone:
                is_done = visits.min(initial=1) >= 1
            else:
                is_done = self._spent >= self.share * state.effort and count >= self.run.threads
            if is_done or not len(bought):
                return
            count += 1
            if (piece := self._piece(int(bought[visits.argmin()]))) is not None:
                yield piece

    def _piece(self, centre: int) -> Piece | None:
        network, design = self.run.network, self._design
        self._spent += _PER_EDGE * network.edge_count + _PER_DEMAND * len(network.demands)
        hops = network.graph.distances(network.tails[centre], network.useful | design)
        # An edge is as far as its farther end. Ties between nodes are broken at random.
        rank = hops + self.run.random.random(len(hops))
        far = np.maximum(rank[network.tails], rank[network.heads])
        bought = design & ~network.fixed
        radius = np.sort(far[bought])[: self.edges][-1]
        inside = (far <= radius) & ~network.fixed & (network.useful | design)
        self._visits[inside] += 1
        self._visits[centre] += 1
        rest = design & ~inside
        unserved = np.flatnonzero(~self._requirement.served(rest, self.run.deadline))
        demands = [network.demands[index] for index in unserved.tolist()]
        if not demands:
            return None
        reached = np.zeros(network.edge_count, np.bool_)
        for demand in demands:
            reached[network.graph.useful_edges(demand.longest_trip)] = True
        edges = np.flatnonzero(inside & (reached | design))
        given, start = np.flatnonzero(rest & reached), edges[design[edges]]
        return Piece(demands, edges, network.costs[edges], given, self.effort, start)

    def _with(self, answer: Solved) -> Mask | None:
        """The design with the region's new edges, if it is cheaper and still serves all demands.

        Another thread's region may have changed it meanwhile.
        """
        network, design = self.run.network, self._design.copy()
        if answer.bought is None:
            return None
        design[answer.piece.edges] = False
        design[answer.bought] = True
        design = network.tidy(design)
        if (
            network.costs[design & ~self._design].sum()
            >= network.costs[self._design & ~design].sum()
        ):
            return None
        serves = self._requirement.first_unserved(design, self.run.deadline) is None
        return design if serves else None
