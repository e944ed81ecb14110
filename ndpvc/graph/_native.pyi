"""The C++ routines. Nodes and edges are numbers; a bad index or array raises ValueError.

Those that take a deadline let other threads run, and on the main thread they heed Ctrl-C. Where
a routine takes a `Trip`, a source, a target and a hop limit can stand in its place.
"""

from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.typing import NDArray

from .trips import Trip

FAR: int
"""The distance of a node that cannot be reached."""

class Expired(Exception):  # noqa: N818
    """The deadline passed in a routine that has no partial answer. Let it propagate."""

class Deadline:
    """A point in time that can also be brought forward to now, from any thread.

    Args:
        seconds: How far away it is. Without them, it never passes by itself.
    """

    def __init__(self, seconds: float = ...) -> None: ...
    def within(self, seconds: float) -> Deadline:
        """A deadline at most `seconds` away. Cancelling this one cancels it too.

        Args:
            seconds: The most that the new deadline is away.
        """
    def cancel(self) -> None:
        """Makes it pass now."""
    @property
    def remaining(self) -> float:
        """The seconds that are left."""
    @property
    def expired(self) -> bool:
        """Whether it has passed."""

class Graph:
    """An undirected multigraph. A path is an array of edges, from the source.

    Args:
        nodes: How many there are.
        tails: One end of each edge.
        heads: Its other end.
        lengths: One for each edge, if lengths are limited.
    """

    def __init__(
        self,
        nodes: int,
        tails: NDArray[np.int64],
        heads: NDArray[np.int64],
        lengths: NDArray[np.float64] | None = None,
    ) -> None: ...
    @property
    def node_count(self) -> int:
        """The number of nodes."""
    @property
    def tails(self) -> NDArray[np.int64]:
        """One end of each edge."""
    @property
    def heads(self) -> NDArray[np.int64]:
        """The other end of each edge."""
    @property
    def lengths(self) -> NDArray[np.float64] | None:
        """The length of each edge, if they have any."""
    def distances(self, source: int, usable: NDArray[np.bool_] | None = None) -> NDArray[np.int64]:
        """Hops from `source` to every node.

        Args:
            source: The node to count from.
            usable: The edges that a path may take. Without it, all.
        """
    @overload
    def useful_edges(self, source: int, target: int, hops: int) -> NDArray[np.int64]: ...
    @overload
    def useful_edges(self, trip: Trip) -> NDArray[np.int64]:
        """The edges on a walk within the hop limit, and on one within the length limit.

        Args:
            trip: Which paths are short.
        """
    @overload
    def short_path(
        self, source: int, target: int, hops: int, usable: NDArray[np.bool_] | None = None
    ) -> NDArray[np.int64] | None: ...
    @overload
    def short_path(
        self, trip: Trip, usable: NDArray[np.bool_] | None = None
    ) -> NDArray[np.int64] | None:
        """Of the short paths, one with the fewest edges.

        Args:
            trip: Which paths are short.
            usable: The edges that it may take. Without it, all.
        """
    @overload
    def cheapest_path(
        self, source: int, target: int, hops: int, prices: NDArray[np.float64]
    ) -> NDArray[np.int64] | None: ...
    @overload
    def cheapest_path(self, trip: Trip, prices: NDArray[np.float64]) -> NDArray[np.int64] | None:
        """The cheapest short path. An infinite price bars an edge.

        Under a length limit, a search that grows too large settles for any short path.

        Args:
            trip: Which paths are short.
            prices: One for each edge. An infinite one bars the edge.
        """
    @overload
    def minimal_cut(
        self, source: int, target: int, hops: int, cut: NDArray[np.int64], order: NDArray[np.int64]
    ) -> NDArray[np.int64]: ...
    @overload
    def minimal_cut(
        self, trip: Trip, cut: NDArray[np.int64], order: NDArray[np.int64]
    ) -> NDArray[np.int64]:
        """Gives the edges of a length-bounded cut back in `order`, unless a short path opens.

        Args:
            trip: Which paths are short.
            cut: The numbers of edges that meet every short path.
            order: The numbers of the edges to try, those that should not stay first.
        """

class Support:
    """The edges of positive weight, prepared for many searches.

    Args:
        graph: The graph to work on.
        weights: One for each edge.
    """

    def __init__(self, graph: Graph, weights: NDArray[np.float64]) -> None: ...
    @overload
    def light_cut(
        self,
        source: int,
        target: int,
        hops: int,
        below: float,
        deadline: Deadline,
        nodes: float = ...,
        polish: float = ...,
    ) -> tuple[NDArray[np.int64] | None, bool]: ...
    @overload
    def light_cut(
        self,
        trip: Trip,
        below: float,
        deadline: Deadline,
        nodes: float = ...,
        polish: float = ...,
    ) -> tuple[NDArray[np.int64] | None, bool]:
        """A length-bounded cut that weighs less than `below`, and whether the search completed.

        It gives up after `nodes` branchings, and spends `polish` on making a cut lighter.
        The cut holds every useful edge of weight zero; `Graph.minimal_cut` shrinks it.

        Args:
            trip: Which paths are short.
            below: The weight to stay under.
            deadline: When to stop.
            nodes: The most branchings to make.
            polish: The most branchings to spend on a lighter cut, once there is one.
        """
    @overload
    def first_cut(
        self, source: int, target: int, hops: int, below: float, deadline: Deadline
    ) -> tuple[NDArray[np.int64] | None, bool]: ...
    @overload
    def first_cut(
        self, trip: Trip, below: float, deadline: Deadline
    ) -> tuple[NDArray[np.int64] | None, bool]:
        """Like `light_cut`, by plain branching on shortest paths, with no bound.

        Args:
            trip: Which paths are short.
            below: The weight to stay under.
            deadline: When to stop.
        """

def min_cut(
    nodes: int,
    tails: NDArray[np.int64],
    heads: NDArray[np.int64],
    capacities: NDArray[np.float64],
    source: int,
    target: int,
    below: float = ...,
    directed: bool = False,
) -> NDArray[np.bool_] | None:
    """The smallest source side of a minimum cut, if its capacity is less than `below`.

    Args:
        nodes: How many there are.
        tails: One end of each edge.
        heads: Its other end.
        capacities: One for each edge.
        source: The node that has to be inside.
        target: The node that has to be outside.
        below: The capacity to stay under.
        directed: Whether an edge leads only from its tail to its head.
    """

class Requirement:
    """Decides whether a design serves the demands. Its methods raise `Expired`."""

    def first_unserved(self, design: NDArray[np.bool_], deadline: Deadline) -> int | None:
        """The number of the first demand that a design fails, or None.

        Args:
            design: One truth value for each edge of the network.
            deadline: When to stop.
        """
    def served(self, design: NDArray[np.bool_], deadline: Deadline) -> NDArray[np.bool_]:
        """For each demand, whether a design serves it.

        Args:
            design: One truth value for each edge of the network.
            deadline: When to stop.
        """
    def relied_on(
        self, demand: int, design: NDArray[np.bool_], deadline: Deadline
    ) -> list[int] | None:
        """Edges of the design that suffice for the demand, or None if it is not served.

        Args:
            demand: Its number.
            design: One truth value for each edge of the network.
            deadline: When to stop.
        """
    @property
    def work(self) -> int:
        """Arcs looked at so far."""

def route(
    requirement: Requirement, design: NDArray[np.bool_], deadline: Deadline
) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
    """The paths of the demands, up to the first that is not served. It is not public.

    Returns the edges of all paths, the length of each path, and each demand's number of paths.
    """

_Failures = Sequence[tuple[Sequence[int], float, int]]

class FailureSearch(Requirement):
    """Decides designs by a search for failures that leave a demand without a short path.

    Args:
        graph: The graph to work on.
        demands: Each is (trip, backup trip, budget), or (source, target, hops, backup hops,
            budget).
        failures: Each is (edges, weight, node).
        best_effort: Whether to excuse a demand from what not even the full graph survives.
    """

    @overload
    def __init__(
        self, graph: Graph, demands: Sequence[tuple[int, int, int, int, float]], failures: _Failures
    ) -> None: ...
    @overload
    def __init__(
        self,
        graph: Graph,
        demands: Sequence[tuple[Trip, Trip, float]],
        failures: _Failures,
        best_effort: bool = False,
    ) -> None: ...
    def breaking_failures(
        self, demand: int, design: NDArray[np.bool_], deadline: Deadline
    ) -> list[int] | None:
        """Failures that break the demand, [] if it is too far as it is, None if it is served.

        Args:
            demand: Its number.
            design: One truth value for each edge of the network.
            deadline: When to stop.
        """
    def excuses(self, demand: int, most: float, deadline: Deadline) -> tuple[list[list[int]], bool]:
        """At `most` so many excused sets with no failure to spare, and whether those are all.

        Args:
            demand: Its number.
            most: How many sets to list at most.
            deadline: When to stop.
        """
    def light_cut(
        self,
        demand: int,
        support: Support,
        below: float,
        deadline: Deadline,
        sets: float = ...,
        nodes: float = ...,
        polish: float = ...,
    ) -> tuple[NDArray[np.int64] | None, list[int], bool]:
        """Edges lighter than `below`, and failures with which they cut the backup trip.

        It gives up after so many `sets` of failures. The rest is as in `Support.light_cut`.

        Args:
            demand: Its number.
            support: The weights of the edges.
            below: The weight to stay under, at most 1.
            deadline: When to stop.
            sets: The most sets of failures to try.
            nodes: The most branchings to make for each.
            polish: The most branchings to spend on a lighter cut, once there is one.
        """

class DisjointPaths(Requirement):
    """Demands are (source, target, hops of one path, hops of the others, k).

    No failure may hit two of the k paths.
    """

    def __init__(
        self, graph: Graph, demands: Sequence[tuple[int, int, int, int, int]], failures: _Failures
    ) -> None: ...

class Builder:
    """A design under construction. It starts with the `fixed` edges, which it never loses.

    `repair` and `prune` heed only the demands in focus, which are few of many. The design is
    feasible after `complete`, and after a `prune` only if `complete` then returns False.
    All three raise `Expired`.

    Args:
        requirement: What a design owes the demands.
        fixed: The edges that are in every design.
        deadline: When to stop.
    """

    def __init__(
        self, requirement: Requirement, fixed: NDArray[np.bool_], deadline: Deadline
    ) -> None: ...
    def reset(self, design: NDArray[np.bool_]) -> None:
        """Starts anew from these edges and the fixed ones.

        Args:
            design: One truth value for each edge of the network.
        """
    def remove(self, edges: NDArray[np.int64]) -> None:
        """Takes edges out, apart from fixed ones.

        Args:
            edges: Their numbers.
        """
    def repair(self, prices: NDArray[np.float64], seed: int) -> None:
        """Buys cheapest paths for the demands in focus, in an order drawn from `seed`.

        Args:
            prices: One for each edge. An infinite one bars the edge.
            seed: It fixes every random choice.
        """
    def complete(self, prices: NDArray[np.float64], seed: int) -> bool:
        """Repairs for all demands, and tells whether any had to be brought into focus.

        Args:
            prices: One for each edge. An infinite one bars the edge.
            seed: It fixes every random choice.
        """
    def prune(self, priority: NDArray[np.float64]) -> None:
        """Drops each edge that no demand needs from a repaired design, highest priority first.

        Args:
            priority: One for each edge.
        """
    def save(self) -> None:
        """Remembers the design for `restore`."""
    def restore(self) -> None:
        """Goes back to the last `save`."""
    def design(self) -> NDArray[np.bool_]:
        """The edges that it has now."""
    @property
    def work(self) -> int:
        """Arcs looked at so far: a measure of effort that does not depend on the machine."""
