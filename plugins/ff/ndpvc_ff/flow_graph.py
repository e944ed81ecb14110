"""A directed graph whose minimum cuts are length-bounded cuts."""

import attrs
import numpy as np

from ndpvc.graph import Floats, Indices, min_cut

UNCUTTABLE = -1


@attrs.frozen
class FlowGraph:
    """Each arc stands for an edge of the network, or is `UNCUTTABLE`."""

    nodes: int
    source: int
    target: int
    tails: Indices
    heads: Indices
    edges: Indices

    def lightest_cut(self, weights: Floats, epsilon: float) -> Indices:
        """With an `epsilon` on the weightless edges, the cut has few of them."""
        capacities = np.where(self.edges == UNCUTTABLE, 1e12, weights[self.edges].clip(epsilon))
        side = min_cut(
            self.nodes, self.tails, self.heads, capacities, self.source, self.target, directed=True
        )
        assert side is not None
        crossing = side[self.tails] & ~side[self.heads]
        return np.unique(self.edges[crossing])
