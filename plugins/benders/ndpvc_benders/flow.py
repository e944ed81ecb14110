"""A flow from a demand's source to its target over a layered graph."""

from collections import defaultdict

from ndpvc.graph import LayeredGraph, Network
from ndpvc.plugin import LinearModel


class Flow:
    """Adds a variable per arc, and the rows that what enters a node in one layer leaves it.

    The amount is left to the caller: `departures` are the source's variables, and `arrivals` the
    target's, each with its position. `on_edge` lists those of each edge, with their positions.
    """

    def __init__(
        self,
        model: LinearModel,
        network: Network,
        graph: LayeredGraph,
        name: str,
        *,
        upper: float,
        integer: bool,
    ) -> None:
        self.departures: dict[int, float] = {}
        self.arrivals: dict[int, int] = {}
        self.on_edge: dict[int, dict[int, int]] = defaultdict(dict)
        balances: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)
        for tail, head, edge, position in graph:
            label = f"{name}_{network.label(tail, head)}_h{position}"
            variable = model.add_variable(label, upper=upper, integer=integer)
            self.on_edge[edge][variable] = position
            leaving = self.departures if tail == graph.source else balances[tail, position - 1]
            leaving[variable] = 1
            if head == graph.target:
                self.arrivals[variable] = position
            else:
                balances[head, position][variable] = -1
        for (node, layer), terms in balances.items():
            model.add_row(f"flow_{name}_{network.label(node)}_h{layer}", terms, lower=0, upper=0)

    def load(self, edge: int, position: int | None = None) -> dict[int, float]:
        """The terms of the flow on an edge, in both directions, at one position or at all."""
        return {v: 1 for v, at in self.on_edge.get(edge, {}).items() if position in (None, at)}
