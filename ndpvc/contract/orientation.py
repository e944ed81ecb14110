"""Directed cuts from a root, for designs that are much like trees.

An undirected cut is met by half of each of two edges, which makes the LP bound of a tree weak.
Direct the design instead: each bridge away from a root, and each other edge half in either
direction. Take a set of nodes with a terminal, but not the root. If its cut holds an edge that is
not a bridge, it holds two, since cycles cross a cut evenly. If not, the path from the root enters
it over a bridge. So at least one unit enters the set.
"""

from collections import Counter
from collections.abc import Iterable

import attrs
import numpy as np

from ..graph import Commodity, Floats, Indices, Mask, Network
from .cuts import Family
from .linear import LinearModel


@attrs.frozen(eq=False, kw_only=True)
class OrientedCuts(Family):
    """That one unit enters each set of nodes which holds a terminal, but not the root.

    Attributes:
        root: The node that the design is directed away from.
        terminal: The node that it has to reach.
        tails: The node at which each arc starts.
        heads: The node at which each arc ends.
        variables: The variable that each arc carries a share of.
        shares: How large each of those shares is.
    """

    root: int
    terminal: int
    tails: Indices
    heads: Indices
    variables: Indices
    shares: Floats


def add_orientation(
    model: LinearModel, network: Network, demands: Iterable[Commodity], bridges: Mask
) -> list[OrientedCuts]:
    """Directs the design away from the node with the most of these demands.

    Args:
        model: The model to add to.
        network: The instance in numbers.
        demands: Those to direct. One with several targets takes no part.
        bridges: The edges that can be a bridge on the path of such a demand. Only they need
            variables for their direction.
    """
    pairs = [(demand.source, demand.target) for demand in demands if len(demand.targets) == 1]
    edges = np.flatnonzero(network.useful | network.fixed)
    if len(pairs) < 2 or not bridges[edges].any():
        return []
    [(root, _)] = Counter(node for pair in pairs for node in pair).most_common(1)
    # Where every edge has a direction, all can point away from the root.
    ways = ("along", "against") if bridges[edges].all() else ("along", "against", "both")
    arcs = []
    for edge in edges.tolist():
        tail, head, halves = int(network.tails[edge]), int(network.heads[edge]), [edge]
        if bridges[edge]:
            name = network.edges[edge].id
            parts = [model.add_variable(f"{way}_{name}", upper=1, integer=True) for way in ways]
            model.split_edge(edge, parts)
            arcs += [(tail, head, parts[0], 2), (head, tail, parts[1], 2)]
            halves = parts[2:]
        arcs += [(*ends, half, 1) for half in halves for ends in ((tail, head), (head, tail))]
    tails, heads, variables, doubled = np.array(arcs, np.int64).T.copy()
    terminals = sorted({sum(pair) - root for pair in pairs if root in pair})
    return [
        OrientedCuts(
            required=False,
            root=root,
            terminal=terminal,
            tails=tails,
            heads=heads,
            variables=variables,
            shares=doubled / 2,
        )
        for terminal in terminals
    ]
