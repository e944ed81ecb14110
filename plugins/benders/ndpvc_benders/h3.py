"""H3: (9)–(13) and (21)–(25) of Gouveia, Joyce-Moniz and Leitner (2018)."""

import attrs

from ndpvc.graph import Commodity
from ndpvc.plugin import LinearModel

from .blocks import BlockFormulation


@attrs.define
class H3(BlockFormulation):
    """H3: for each position of the primary path, a backup path that avoids the edge there."""

    name = "h3"
    only_k = 2

    def block_size(self, demand: Commodity) -> int:
        primary, backup = (len(self.layers(demand, h)) for h in (demand.hops, demand.backup_hops))
        return primary + demand.hops * backup

    def add_block(self, model: LinearModel, demand: Commodity) -> None:
        tag = self.tag(demand)
        y = self.primary_path(model, demand)
        graph = self.layers(demand, demand.backup_hops)
        for position in range(1, demand.hops + 1):
            z = self.flow(model, graph, f"z{position}_{tag}", 1)
            as_long = {variable: -1 for variable, last in y.arrivals.items() if last >= position}
            terms = {**z.departures, **as_long}
            model.add_row(f"backup{position}_{tag}", terms, lower=0, upper=0)  # (21), and so (23)
            for edge in z.on_edge:  # (24)
                terms = {**y.load(edge, position), **z.load(edge), edge: -1}
                model.add_row(f"avoid{position}_{self.tag(demand, edge)}", terms, upper=0)
