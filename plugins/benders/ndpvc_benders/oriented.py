"""Directed cuts for designs with reliable edges.

An undirected cut is met by half of each of two reliable edges, which makes the LP bound of a
tree-like design weak. Direct the design instead: each bridge away from a root, and each other
edge half in either direction. Take a set of nodes with a terminal, but not the root. If its
cut holds an edge that is not a bridge, it holds two, since cycles cross a cut evenly. If not,
the path from the root enters it over a bridge. So at least one unit enters the set. A bridge
between terminals that need two paths is reliable, and so only reliable edges need a direction.
"""

from collections import Counter

import attrs
import numpy as np

from ndpvc.graph import Floats, Indices, Network, min_cut
from ndpvc.plugin import Answer, Cut, Family, LinearModel, Point, Separator


@attrs.frozen(eq=False, kw_only=True)
class OrientedCuts(Family):
    """Arc a carries `shares[a]` of the variable `variables[a]`."""

    root: int
    terminal: int
    tails: Indices
    heads: Indices
    variables: Indices
    shares: Floats


def add_orientation(model: LinearModel, network: Network) -> list[OrientedCuts]:
    """Directs the reliable edges away from the node with the most demands for several paths."""
    pairs = [(demand.source, demand.target) for demand in network.demands if demand.k > 1]
    edges = np.flatnonzero(network.useful | network.fixed)
    if not pairs or not network.reliable[edges].any():
        return []
    [(root, _)] = Counter(node for pair in pairs for node in pair).most_common(1)
    variables = np.stack([edges, edges])
    for place in np.flatnonzero(network.reliable[edges]):
        edge, name = int(edges[place]), network.edges[edges[place]].id
        ways = [model.add_variable(f"{way}_{name}", upper=1) for way in ("along", "against")]
        model.add_row(f"direction_{name}", {**dict.fromkeys(ways, 1), edge: -1}, lower=0, upper=0)
        variables[:, place] = ways
    ends = np.stack([network.tails[edges], network.heads[edges]])
    shares = np.tile(np.where(network.reliable[edges], 1.0, 0.5), 2)
    terminals = sorted({sum(pair) - root for pair in pairs if root in pair})
    return [
        OrientedCuts(
            required=False,
            root=root,
            terminal=terminal,
            tails=ends.ravel(),
            heads=ends[::-1].ravel(),
            variables=variables.ravel(),
            shares=shares,
        )
        for terminal in terminals
    ]


@attrs.define
class OrientedMincut(Separator):
    """Directed cuts between the root and a terminal, by a maximum flow."""

    name = "oriented-mincut"
    families = (OrientedCuts,)

    def separate(self, family: OrientedCuts, point: Point) -> list[Cut] | Answer:
        # The small addition favours cuts with few arcs.
        capacities = point.values[family.variables] * family.shares + 1e-6
        nodes, ends = self.run.network.node_count, (family.terminal, family.root)
        # Against the arcs, so that the cut is the one nearest to the terminal.
        inside = min_cut(
            nodes, family.heads, family.tails, capacities, *ends, 1 - point.tolerance, True
        )
        if inside is None:
            return Answer.GAVE_UP
        entering = inside[family.heads] & ~inside[family.tails]
        return [Cut(family.variables[entering], 1, family.shares[entering])]
