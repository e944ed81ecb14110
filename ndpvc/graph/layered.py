"""A demand's layered graph, in which an arc also has a position on the path."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .reduced import ReducedGraph


class LayeredArc(NamedTuple):
    """From `tail` in layer `position` − 1 to `head` in layer `position`, along `edge`.

    Attributes:
        tail: The node at which it starts.
        head: The node at which it ends.
        edge: The number of its edge.
        position: Its place on a path, from 1.
    """

    tail: int
    head: int
    edge: int
    position: int


class LayeredGraph:
    """The arcs of a reduced graph, at each position that a short path can have them in.

    Only the source's arcs come first, and only the target's last. `len` is known without
    building anything.

    Args:
        graph: The arcs on a demand's short walks.
    """

    def __init__(self, graph: ReducedGraph) -> None:
        self.source, self.target, self.hops = graph.source, graph.target, graph.hops
        self._graph = graph
        self._first = graph.from_source[graph.tails] + 1
        self._last = np.where(
            graph.tails == graph.source, 1, graph.hops - graph.to_target[graph.heads]
        )

    def __len__(self) -> int:
        return int((self._last - self._first + 1).sum())

    def __iter__(self) -> Iterator[LayeredArc]:
        spans = zip(self._graph.arcs(), self._first.tolist(), self._last.tolist(), strict=True)
        for arc, first, last in spans:
            for position in range(first, last + 1):
                yield LayeredArc(*arc, position)
