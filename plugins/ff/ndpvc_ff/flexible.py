"""FF: Section 2.3 of Arslan, Jabali and Laporte (2020)."""

from collections.abc import Iterator

import attrs

from ndpvc.plugin import FailureCuts, Family, Formulation, HopCuts, LinearModel


@attrs.define
class Flexible(Formulation):
    """FF: every length-bounded cut holds k edges of the design.

    A reliable edge counts k times, since one is enough. Failing nodes and risk groups are beyond
    these cuts, and get `FailureCuts` as well.
    """

    name = "ff"
    failures = ("edges", "nodes", "risk_groups")
    reliable_edges = True

    def build(self, model: LinearModel) -> Iterator[Family]:
        network = self.run.network
        kinds = network.instance.failures
        for demand in network.demands:
            # Theorem 1 rests on single edges failing. Where they do not, (5) would be invalid.
            counted = demand.k > 1 and "edges" in kinds
            if counted:
                factors = network.capacities(demand.k)
                yield HopCuts(
                    demand=demand, hops=demand.backup_hops, rhs=demand.k, coefficients=factors
                )
            # (2), unless (5) implies it.
            if not counted or demand.hops < demand.backup_hops:
                yield HopCuts(demand=demand, hops=demand.hops)
            if demand.k > 1 and kinds != ("edges",):
                yield FailureCuts(demand=demand, hops=demand.backup_hops)
