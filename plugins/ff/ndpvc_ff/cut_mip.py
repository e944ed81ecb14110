"""The model (6)–(11) of Arslan, Jabali and Laporte (2020), which two strategies solve."""

from collections.abc import Mapping

from ndpvc.graph import ReducedGraph
from ndpvc.plugin import LinearModel, MipSolver, Run, add_cut_rows


class CutMip:
    def __init__(self, run: Run) -> None:
        self._solver = MipSolver(run, MipSolver.FOR_TINY_MODELS)

    def lightest(
        self, graph: ReducedGraph, weights: Mapping[int, float], below: float, time_limit: float
    ) -> tuple[list[int] | None, bool]:
        """The lightest cut among the edges in `weights`, and whether the solve was complete.

        A lightest cut never holds both arcs of an edge, so the two share one variable u.
        """
        model = LinearModel()
        u = {
            edge: model.add_variable(f"u_{edge}", upper=1, integer=True, cost=weight)
            for edge, weight in weights.items()
        }
        add_cut_rows(model, graph, lambda edge: [u[edge]] if edge in u else [])
        answer = self._solver.solve(model, time_limit=time_limit, below=below)
        if answer.values is None:
            return None, answer.complete
        return [edge for edge in u if answer.values[u[edge]] > 0.5], answer.complete
