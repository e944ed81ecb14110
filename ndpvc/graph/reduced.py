"""A demand's reduced graph: the arcs that lie on its short walks."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from .arrays import Indices, Mask
from .network import Network
from .trips import Commodity


class ReducedGraph:
    """Arc a runs from `tails[a]` to `heads[a]` along the edge `arc_edges[a]`.

    No arc enters the source or leaves the target. With `usable`, only those edges count. It
    knows only one target, and no limit on the length.

    Args:
        network: The instance in numbers.
        demand: One of the network's demands.
        hops: The most edges of a walk.
        usable: The edges that a walk may take. Without it, all.
    """

    def __init__(
        self, network: Network, demand: Commodity, hops: int, usable: Mask | None = None
    ) -> None:
        self.source, self.target, self.hops = demand.source, demand.target, hops
        self.from_source = network.graph.distances(demand.source, usable)
        self.to_target = network.graph.distances(demand.target, usable)
        edges = np.arange(network.edge_count) if usable is None else np.flatnonzero(usable)
        tails = np.concatenate([network.tails[edges], network.heads[edges]])
        heads = np.concatenate([network.heads[edges], network.tails[edges]])
        short = self.from_source[tails] + 1 + self.to_target[heads] <= hops
        short &= (heads != demand.source) & (tails != demand.target)
        self.tails: Indices = tails[short]
        self.heads: Indices = heads[short]
        self.arc_edges: Indices = np.tile(edges, 2)[short]

    @cached_property
    def edges(self) -> Indices:
        """The edges that its arcs run along."""
        return np.unique(self.arc_edges)

    @cached_property
    def nodes(self) -> Indices:
        """The nodes that its arcs touch, and the demand's ends."""
        return np.unique(np.concatenate([self.tails, self.heads, [self.source, self.target]]))

    def arcs(self) -> Iterator[tuple[int, int, int]]:
        """Each arc as (tail, head, edge)."""
        return zip(self.tails.tolist(), self.heads.tolist(), self.arc_edges.tolist(), strict=True)
