"""Separates `FailureCuts` by one search for a light cut per set of failures."""

from collections.abc import Callable

from ndpvc.graph import Deadline, Indices, Network, ReducedGraph, Support, maximal_sets
from ndpvc.plugin import Answer, Cut, FailureCuts, Point

# A method of `Support`, given the source, the target, the hop limit, the weight and the deadline.
Search = Callable[[Support, int, int, int, float, Deadline], tuple[Indices | None, bool]]


def after_each_failure_set(
    network: Network,
    family: FailureCuts,
    point: Point,
    search: Search,
    deadline: Deadline,
    most_sets: float = float("inf"),
) -> list[Cut] | Answer:
    """Failing an edge that the point does not use would change nothing. Heavy ones go first."""
    demand, x = family.demand, point.x.tolist()
    threats = network.threats(demand, ReducedGraph(network, demand, family.hops, point.x > 0).edges)
    threats.sort(key=lambda failure: -sum(x[edge] for edge in failure.edges))
    answer = Answer.NO_CUT
    for count, failures in enumerate(maximal_sets(threats, demand.budget)):
        if count >= most_sets or deadline.expired:
            return Answer.GAVE_UP
        failed = [edge for failure in failures for edge in failure.edges]
        weights = point.x.copy()
        weights[failed] = 0.0
        trip = demand.source, demand.target, family.hops
        edges, complete = search(
            Support(network.graph, weights), *trip, 1 - point.tolerance, deadline
        )
        if edges is not None:
            return [family.cut_after(edges, failed)]
        answer = answer if complete else Answer.GAVE_UP
    return answer
