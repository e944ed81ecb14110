"""r-lbcutM: Section 6.1 of Arslan and Laporte."""

import math

import attrs
import numpy as np

from ndpvc.graph import Failure, ReducedGraph
from ndpvc.plugin import (
    Answer,
    Cut,
    Exactness,
    FailureCuts,
    Family,
    HopCuts,
    LinearModel,
    MipSolver,
    Point,
    Separator,
    add_cut_rows,
    option,
)


@attrs.define
class RLbcutM(Separator):
    """r-lbcutM: a MIP for failures and a cut together. With ε and a time limit, ε-r-lbcutM-h.

    Nothing fails in the primary graph, whose families are `HopCuts`.
    """

    name = "r-lbcut-m"
    problems = ("ndpvc-per",)
    families = (HopCuts, FailureCuts)

    epsilon: float = option(0.0, "weight of an edge at zero, which favours short cuts", least=0)
    time_limit: float = option(math.inf, "seconds per family", least=0)

    def setup(self) -> None:
        self._solver = MipSolver(self.run, MipSolver.FOR_TINY_MODELS)

    def exactness(self, family: Family) -> Exactness:
        exact = self.epsilon == 0 and self.time_limit == math.inf
        return Exactness.EVERYWHERE if exact else Exactness.NOWHERE

    def separate(self, family: HopCuts | FailureCuts, point: Point) -> list[Cut] | Answer:
        network, demand = self.run.network, family.demand
        weights = point.weights(family.coefficients).clip(self.epsilon)
        # Cutting a weightless edge is free, so the MIP needs only the others.
        weighty = weights > 1e-9
        graph = ReducedGraph(network, demand, family.hops, weighty)
        threats = network.threats(demand, graph.edges) if isinstance(family, FailureCuts) else []
        below = family.rhs - point.tolerance
        chosen, failures, complete = self._solve(
            graph, weights.tolist(), threats, demand.budget, below
        )
        if chosen is not None:
            failed = [edge for failure in failures for edge in failure.edges]
            # Of the equally light cuts, take one without edges to spare.
            taken = ~weighty | network.mask([*chosen, *failed])
            trip = demand.source, demand.target, family.hops
            edges = network.graph.minimal_cut(
                *trip, np.flatnonzero(taken), np.flatnonzero(~weighty)
            )
            cut = (
                family.cut_after(edges, failed)
                if isinstance(family, FailureCuts)
                else family.cut(edges)
            )
            if cut.violation(point.x) > point.tolerance:
                return [cut]
        return Answer.NO_CUT if complete and self.epsilon == 0 else Answer.GAVE_UP

    def _solve(
        self,
        graph: ReducedGraph,
        weights: list[float],
        threats: list[Failure],
        budget: float,
        below: float,
    ) -> tuple[list[int] | None, list[Failure], bool]:
        """(17)–(23): the cut's edges, the failures, and whether the solve was complete."""
        if not len(graph.edges):
            return [], [], True
        model = LinearModel()
        cutters = {
            edge: [model.add_variable(f"u_{edge}", upper=1, integer=True, cost=weights[edge])]
            for edge in graph.edges.tolist()
        }
        t = {model.add_variable(f"t_{f.name}", upper=1, integer=True): f for f in threats}
        for variable, failure in t.items():
            cutters[failure.edges[0]].append(variable)
        add_cut_rows(model, graph, cutters.__getitem__)
        model.add_row("budget", {v: failure.weight / budget for v, failure in t.items()}, upper=1)
        while True:
            answer = self._solver.solve(model, time_limit=self.time_limit, below=below)
            if (values := answer.values) is None:
                return None, [], answer.complete
            failing = [variable for variable in t if values[variable] > 0.5]
            if sum(t[variable].weight for variable in failing) <= budget:
                chosen = [edge for edge, (u, *_) in cutters.items() if values[u] > 0.5]
                return chosen, [t[variable] for variable in failing], answer.complete
            # The MIP's tolerance is wider than that on ties, and let an unlikely set through.
            model.add_row("too_unlikely", dict.fromkeys(failing, 1), upper=len(failing) - 1)
