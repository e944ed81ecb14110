"""The k-HSNDP with the NDPVC's cuts in front of the Benders subproblems."""

from collections.abc import Iterator
from functools import partial

import attrs

from ndpvc.plugin import (
    FailureCuts,
    Family,
    Formulation,
    HopCuts,
    IntegerPaths,
    LinearModel,
    add_orientation,
    option,
)

from .blocks import Subproblem
from .hop import Hop


@attrs.define
class HopWithCuts(Formulation):
    """Length-bounded cuts, which are cheap and nearly always enough, and then Hop's subproblems.

    k disjoint paths survive k − 1 failures, so every cut of the NDPVC is valid here.
    """

    name = "hop-cuts"
    problems = ("hsndp",)
    reliable_edges = True

    oriented: bool = option(True, "add directed cuts from a root where there are reliable edges")

    def build(self, model: LinearModel) -> Iterator[Family]:
        network = self.run.network
        if self.oriented:
            several = [demand for demand in network.demands if demand.k > 1]
            yield from add_orientation(model, network, several, network.reliable)
        hop = Hop(decompose=True)
        hop.run = self.run
        for demand in network.demands:
            factors = network.capacities(demand.k)
            yield HopCuts(
                demand=demand, hops=demand.hops, rhs=demand.k, coefficients=factors, required=False
            )
            # In those cuts, 1/k of a reliable edge counts as a whole path. In these it does not.
            if factors is not None and demand.k > 1:
                yield FailureCuts(demand=demand, hops=demand.hops, required=False)
            yield Subproblem(demand=demand, build=partial(hop.add_block, demand=demand))
        yield from IntegerPaths.where_needed(network.demands)
