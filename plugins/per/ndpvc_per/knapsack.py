"""Knapsack-h: Section 6.3 of Arslan and Laporte."""

import attrs

from ndpvc.plugin import Cut, FailureCuts, Point, Strengthener


@attrs.define
class KnapsackH(Strengthener):
    """Knapsack-h: lets those edges of a cut fail that take the most of the point with them."""

    name = "knapsack-h"
    problems = ("ndpvc-per",)
    families = (FailureCuts,)

    def strengthen(self, cut: Cut, family: FailureCuts, point: Point) -> Cut:
        if not cut.coefficients.all():  # it has its failures already
            return cut
        threats = self.run.network.threats(family.demand, cut.variables)
        items = [(f.weight, float(point.x[f.edges[0]]), f.edges[0]) for f in threats]
        failed = best_load(items, family.demand.budget)
        return family.cut_after(cut.variables, failed) if failed else cut


def best_load(items: list[tuple[float, float, int]], budget: float) -> list[int]:
    """(24)–(26) for items (weight, value, edge), by keeping the loads that no other beats."""
    loads: list[tuple[float, float, list[int]]] = [(0.0, 0.0, [])]
    for weight, value, edge in (item for item in items if item[1] > 0):
        grown = [
            (w + weight, v + value, [*edges, edge]) for w, v, edges in loads if w + weight <= budget
        ]
        candidates, loads = sorted(loads + grown, key=lambda load: (load[0], -load[1])), []
        for load in candidates:
            if not loads or load[1] > loads[-1][1]:
                loads.append(load)
    spent, _, failed = loads[-1]
    # Edges at zero add no value, but each one that fails shortens the cut.
    for weight, _, edge in sorted(item for item in items if item[1] <= 0):
        if (spent := spent + weight) <= budget:
            failed.append(edge)
    return failed
