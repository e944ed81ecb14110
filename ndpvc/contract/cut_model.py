"""The length-bounded cuts of a reduced graph as a MIP, for strategies that optimise over them."""

from collections.abc import Callable, Iterable

from ..graph import ReducedGraph
from .linear import LinearModel


def add_cut_rows(
    model: LinearModel, graph: ReducedGraph, cutters: Callable[[int], Iterable[int]]
) -> None:
    """Adds node potentials π and the rows π[tail] ≤ π[head] + 1 + M · Σ cutters(edge).

    `cutters` gives the binaries that take an edge out. Since π[target] = 0 and
    π[source] = hops + 1, the edges taken out meet every short path.

    A potential lies between the node's distance to the target and what its distance from the
    source leaves of hops + 1. That loses no cut, and gives each arc a small M.

    Args:
        model: The model to add to.
        graph: The arcs on a demand's short walks.
        cutters: Gives the numbers of the binary variables that take an edge out.
    """
    lower = graph.to_target.tolist()
    upper = (graph.hops + 1 - graph.from_source).tolist()
    lower[graph.source], upper[graph.target] = graph.hops + 1, 0
    potential = {
        node: model.add_variable(f"pi_{node}", lower=lower[node], upper=upper[node])
        for node in graph.nodes.tolist()
    }
    for tail, head, edge in graph.arcs():
        big_m = upper[tail] - lower[head] - 1
        terms = {potential[tail]: 1, potential[head]: -1} | dict.fromkeys(cutters(edge), -big_m)
        model.add_row(f"arc_{tail}_{head}_{edge}", terms, upper=1)
