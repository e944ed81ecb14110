"""The layered model of Botton, Fortz, Gouveia and Poss (2013), with HopR1 and HopR2.

An upgrade is a parallel reliable edge in the network, and the model of the edges allows one of
the two. So HopR2 is built as a HopR1, with the same optimum and the same LP bound.
"""

from collections.abc import Iterator
from typing import ClassVar

import attrs

from ndpvc.graph import Commodity
from ndpvc.plugin import Family, IntegerPaths, LinearModel, option

from .blocks import BlockFormulation


@attrs.define
class Hop(BlockFormulation):
    """Hop: k units of flow over each demand's layered graph, at most one on an unreliable edge."""

    name: ClassVar[str] = "hop"
    problems = ("hsndp",)
    reliable_edges = True

    integer_flows: bool = option(True, "without them, a checker has to decide some designs")

    def build(self, model: LinearModel) -> Iterator[Family]:
        yield from super().build(model)
        if self.decompose or not self.integer_flows:
            yield from IntegerPaths.where_needed(self.run.network.demands)

    def block_size(self, demand: Commodity) -> int:
        return len(self.layers(demand, demand.hops))

    def add_block(self, model: LinearModel, demand: Commodity) -> None:
        tag, reliable = self.tag(demand), self.run.network.reliable
        most = demand.k if reliable.any() else 1
        flow = self.flow(
            model, self.layers(demand, demand.hops), f"u_{tag}", most, self.integer_flows
        )
        sent = dict(flow.departures)
        if self.decompose:  # its dual row is the normalisation π_d ≤ 1 of SP
            sent[model.add_variable(f"missing_{tag}", cost=1)] = 1
        model.add_row(f"paths_{tag}", sent, lower=demand.k, upper=demand.k)  # (1)
        for edge in flow.on_edge:  # (2); in HopR1, (5) and (6)
            terms = {**flow.load(edge), edge: -(demand.k if reliable[edge] else 1)}
            model.add_row(f"disjoint_{self.tag(demand, edge)}", terms, upper=0)
