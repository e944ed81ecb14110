"""Formulations that consist of one block of flows per demand, tied together only by the edges."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator
from functools import partial

import attrs

from ndpvc.graph import Commodity, Expired, LayeredGraph, ReducedGraph
from ndpvc.plugin import Family, Formulation, LinearModel, option, require_memory

from .flow import Flow


@attrs.frozen(eq=False, kw_only=True)
class Subproblem(Family):
    """The Benders cuts of a block, which `build` adds to a model of the edges.

    Its rows with edges in them must be upper bounds that more edges only loosen. If one of its
    variables has a cost, that measures the infeasibility, and so normalises the cuts.
    """

    demand: Commodity
    build: Callable[[LinearModel], None]


@attrs.define
class BlockFormulation(Formulation):
    decompose: bool = option(False, "leave each demand's flows to a Benders subproblem")

    @abstractmethod
    def block_size(self, demand: Commodity) -> int:
        """The number of variables."""

    @abstractmethod
    def add_block(self, model: LinearModel, demand: Commodity) -> None: ...

    def build(self, model: LinearModel) -> Iterator[Family]:
        demands = self.run.network.demands
        size = sum(map(self.block_size, demands))
        # A subproblem lives in the LP solver alone, which takes a fraction of the memory.
        require_memory(size, share=0.25 if self.decompose else 1.0)
        for demand in demands:
            if self.decompose:
                yield Subproblem(demand=demand, build=partial(self.add_block, demand=demand))
            else:
                self.add_block(model, demand)

    def layers(self, demand: Commodity, hops: int) -> LayeredGraph:
        return LayeredGraph(ReducedGraph(self.run.network, demand, hops))

    def flow(
        self, model: LinearModel, graph: LayeredGraph, name: str, most: float, integer: bool = True
    ) -> Flow:
        """In a subproblem the flow is continuous, and the rows alone bound it."""
        if self.run.deadline.expired:
            raise Expired
        upper, integer = (math.inf, False) if self.decompose else (most, integer)
        return Flow(model, self.run.network, graph, name, upper=upper, integer=integer)

    def tag(self, demand: Commodity, edge: int | None = None) -> str:
        network = self.run.network
        ends = network.label(demand.source, demand.target)
        return ends if edge is None else f"{ends}_{network.edges[edge].id}"

    def primary_path(self, model: LinearModel, demand: Commodity) -> Flow:
        """(9)–(13) of Gouveia, Joyce-Moniz and Leitner (2018). (9) and (10) imply (11)."""
        y = self.flow(model, self.layers(demand, demand.hops), f"y_{self.tag(demand)}", 1)
        model.add_row(f"primary_{self.tag(demand)}", y.departures, lower=1, upper=1)  # (9)
        for edge in y.on_edge:  # (12)
            model.add_row(f"use_{self.tag(demand, edge)}", {**y.load(edge), edge: -1}, upper=0)
        return y
