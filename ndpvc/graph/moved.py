"""Routines that belong to the plugin `tree`. Its `_search.pyi` documents them."""

from collections.abc import Iterable, Sequence
from typing import Any, cast

from .._moved import moved_to
from ._native import Deadline, Graph
from .arrays import Floats, Mask
from .trips import Trip


def fewest_edges(nodes: int, hops: int, backup_hops: int, steps: float) -> int:
    """No multigraph with fewer edges keeps all its pairs within the limits after an edge fails.

    Args:
        nodes: How many it has.
        hops: The most edges on a path with nothing failed.
        backup_hops: The most edges on a path after failures.
        steps: The most steps of its search. If they run out, the answer is lower than it could be.
    """
    return int(moved_to("tree", "_search").fewest_edges(nodes, hops, backup_hops, steps))


def search_tree(
    graph: Graph,
    costs: Floats,
    fixed: Mask,
    usable: Mask,
    families: Sequence[tuple[int, int, int, float, int, bool]],
    factors: Sequence[Floats],
    rows: Iterable[Any],
    demands: Sequence[tuple[int, int, int]],
    whole_costs: bool,
    settings: dict[str, Any],
    host: Any,
    deadline: Deadline,
) -> tuple[bool, float, int, dict[str, tuple[int, int, float]]]:
    """A branch and cut on the edges alone. Here a source, a target and hops stand for a trip.

    Args:
        graph: The graph to work on.
        costs: One for each edge.
        fixed: The edges that every design has.
        usable: The edges that a design may have.
        families: Each is (source, target, hops, rhs, position in `factors`, required).
        factors: The families' arrays of coefficients.
        rows: Further cuts that every design meets.
        demands: Each is (source, target, the most hops of a path that it can need).
        whole_costs: Whether the costs are all whole numbers.
        settings: The options of the tree, its separator and the cut loop, by name.
        host: A `TreeTask`, which it reports to.
        deadline: When to stop.
    """
    plain = [(Trip(s, (t,), hops), *rest, None, False) for s, t, hops, *rest in families]
    trips = [Trip(source, (target,), hops) for source, target, hops in demands]
    task = graph, costs, fixed, usable, plain, factors, rows, trips, whole_costs
    summary = moved_to("tree", "_search").search_tree(*task, settings, host, deadline, [])
    return cast(tuple[bool, float, int, dict[str, tuple[int, int, float]]], summary)
