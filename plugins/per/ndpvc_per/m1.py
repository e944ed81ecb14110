"""M1: Section 3 of Arslan and Laporte."""

from collections import defaultdict

import attrs

from ndpvc.graph import Commodity, ReducedGraph
from ndpvc.plugin import Family, Formulation, LinearModel, most_variables

from .failure_sets import failure_sets, require_few_sets


@attrs.define
class M1(Formulation):
    """M1: a primary path, and a backup path for each set of edges that can fail together."""

    name = "m1"
    problems = ("ndpvc-per",)
    reliable_edges = True

    def build(self, model: LinearModel) -> list[Family]:
        network = self.run.network
        backups = [ReducedGraph(network, demand, demand.backup_hops) for demand in network.demands]
        require_few_sets(self.run, [len(g.tails) for g in backups], most_variables(), "variables")
        for demand, backup in zip(network.demands, backups, strict=True):
            self._add_path(model, demand, ReducedGraph(network, demand, demand.hops), set(), "y")
            for number, failed in enumerate(filter(None, failure_sets(self.run, demand))):
                self._add_path(model, demand, backup, failed, f"z{number}")
        return []

    def _add_path(
        self,
        model: LinearModel,
        demand: Commodity,
        graph: ReducedGraph,
        failed: set[int],
        kind: str,
    ) -> None:
        network = self.run.network
        name = f"{kind}_{network.label(demand.source, demand.target)}"
        balance: dict[int, dict[int, float]] = defaultdict(dict)
        on_edge: dict[int, dict[int, float]] = defaultdict(dict)
        for tail, head, edge in graph.arcs():
            if edge not in failed:
                arc = model.add_variable(
                    f"{name}_{network.label(tail, head)}", upper=1, integer=True
                )
                balance[tail][arc], balance[head][arc], on_edge[edge][arc] = 1, -1, 1
        for node, terms in balance.items():  # (3), (4)
            supply = (node == demand.source) - (node == demand.target)
            model.add_row(f"flow_{name}_{network.label(node)}", terms, lower=supply, upper=supply)
        every_arc = {arc: 1 for arcs in on_edge.values() for arc in arcs}
        model.add_row(f"hops_{name}", every_arc, upper=graph.hops)  # (5), (6)
        for edge, arcs in on_edge.items():  # (7), (8)
            model.add_row(f"use_{name}_{network.edges[edge].id}", {**arcs, edge: -1}, upper=0)
