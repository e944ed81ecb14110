"""H2AS: (9)–(20) of Gouveia, Joyce-Moniz and Leitner (2018)."""

import attrs

from ndpvc.graph import Commodity
from ndpvc.plugin import LinearModel

from .blocks import BlockFormulation


@attrs.define
class H2as(BlockFormulation):
    """H2AS: as many backup paths as the primary path has edges, not all over one of those edges."""

    name = "h2as"
    only_k = 2

    def block_size(self, demand: Commodity) -> int:
        return sum(len(self.layers(demand, hops)) for hops in (demand.hops, demand.backup_hops))

    def add_block(self, model: LinearModel, demand: Commodity) -> None:
        tag = self.tag(demand)
        y = self.primary_path(model, demand)
        z = self.flow(model, self.layers(demand, demand.backup_hops), f"z_{tag}", demand.hops)
        # The paper repeats this sum in (14), (16) and each row (17).
        length = model.add_variable(f"length_{tag}")
        model.add_row(f"hops_{tag}", {**y.arrivals, length: -1}, lower=0, upper=0)
        model.add_row(f"backups_{tag}", {**z.departures, length: -1}, lower=0, upper=0)  # (14)
        for edge in z.on_edge:
            load, name = {**y.load(edge), **z.load(edge)}, self.tag(demand, edge)
            if edge in y.on_edge:
                model.add_row(f"spread_{name}", {**load, length: -1}, upper=0)  # (17)
            model.add_row(f"link_{name}", {**load, edge: -demand.hops}, upper=0)  # (18), (19)
