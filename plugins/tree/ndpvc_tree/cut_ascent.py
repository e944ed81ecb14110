"""A bound for large networks, from multipliers on the cuts. It needs no LP."""

import attrs

from ndpvc.plugin import PATH_KEYS, Bound, BoundTask, Cut, PricedCut, option

from ._search import Ascent
from .families import OwnFamilies

# It reports after this many estimated seconds, and some more for each edge.
_TURN, _TURN_PER_EDGE = 0.02, 2e-6
_LEAST_PASSES = 8
# While a turn closes this share of the gap, its point is no guide for the heuristics.
_FAST_RISE = 0.2


@attrs.define
class CutAscent(Bound):
    """Raises multipliers on the cuts one at a time. The bound is valid at any moment.

    It also guides the heuristics, fixes edges, and leaves its cuts to the search.
    """

    name = "cut-ascent"
    path_keys = PATH_KEYS

    least_edges: float = option(400, "leave it to the LP if the first design buys fewer", least=0)
    tailing_off: float = option(
        0.02, "stop once the last third of its work closed less of the gap than this", least=0
    )

    def prove(self, task: BoundTask) -> None:
        run, network = self.run, self.run.network
        best = task.best_design()
        size = len(network.demands) if best is None else (best & ~network.fixed).sum()
        if size < self.least_edges:
            return task.remark("the network is small enough for the LP")
        own, left = OwnFamilies(task.families, run), task.remaining()
        if not own.families:
            return task.remark("the formulation has no length-bounded cuts")
        priced = task.costs[(left.usable if best is None else best) & (task.costs > 0)]
        ascent = Ascent(
            *(network.graph, task.costs, left.fixed, left.usable, own.rows, own.factors),
            network.failure_rows if own.has_failures else [],
            *(network.instance.best_effort, priced.mean() if priced.size else 1.0, run.threads),
        )
        turn, bounds = _TURN + _TURN_PER_EDGE * network.edge_count, [0.0]
        while ascent.passes < _LEAST_PASSES or self._gains(bounds, task):
            before = ascent.effort
            bound = ascent.advance(turn, run.deadline)
            bounds.append(max(bound, bounds[-1]))
            gap = min(task.best_cost(), 2 * bound) - bound
            x = None if bounds[-1] - bounds[-2] > _FAST_RISE * gap else ascent.x()
            task.report(bound, ascent.effort - before, x, ascent.reduced_costs())
        task.cuts = [
            PricedCut(Cut(edges, rhs, factors), multiplier, own.families[number].demand)
            for number, edges, rhs, factors, multiplier in ascent.rows()
        ]

    def _gains(self, bounds: list[float], task: BoundTask) -> bool:
        gap = min(task.best_cost(), 1.2 * bounds[-1]) - bounds[-1]
        return bounds[-1] - bounds[2 * (len(bounds) - 1) // 3] > max(self.tailing_off, 1e-6) * gap
