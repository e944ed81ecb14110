"""A bound that is the sum of the optima of regions, which share the costs where they touch."""

import math

import attrs
import numpy as np

from ndpvc import Instance
from ndpvc.graph import Indices, Mask
from ndpvc.plugin import PATH_KEYS, Bound, BoundTask, Remaining, option

from .pieces import Piece, solve_all, unfit
from .reaches import reaches
from .shares import Shares

# A region's costs are rounded down to this fraction of a typical one, and to at most so many units.
_GRAIN, _MOST_UNITS = 1 / 4096, 1e9
# A demand with more than this share of the edges in its reach belongs to no one region.
_WIDE = 0.25
_FEWEST_REGIONS = 2


@attrs.define
class RegionBounds(Bound):
    """Solves ever larger groups of demands exactly, each at its share of the costs.

    It takes the shares from the cuts that an earlier bound has left, and so begins at that bound.
    """

    name = "region-bounds"
    path_keys = PATH_KEYS

    demands: float = option(6, "mean demands in the first regions that it solves", least=1)
    effort: float = option(
        0.01, "estimated seconds of search in a region, per pair of demands", least=0
    )
    tailing_off: float = option(
        0.03, "stop once doubling the regions has closed less of the gap than this", least=0
    )
    solver: str = option("default", "the configuration that solves a region")

    def refusal(self, instance: Instance) -> str | None:
        return unfit(self.solver, instance, must_prove=True)

    def prove(self, task: BoundTask) -> None:
        if not task.cuts:
            return task.remark("no bound before it has left cuts to share the costs by")
        left = task.remaining()
        if (reached := self._reaches(left)) is None:
            return task.remark("the demands reach too far to form regions")
        shares = Shares(task, left, reached)
        groups, bounds = [[index] for index in range(len(reached))], shares.bounds
        paid = math.fsum(task.costs[left.fixed].tolist())
        while len(groups) > _FEWEST_REGIONS and len(pairs := shares.pair_up(groups)) < len(groups):
            groups = [[index for number in pair for index in groups[number]] for pair in pairs]
            bounds = np.array([bounds[pair].sum() for pair in pairs])
            if len(reached) < self.demands * len(groups):
                continue
            task.remark(f"{len(groups)} regions")
            before = paid + bounds.sum()
            unit = _GRAIN * (before - paid) / len(reached) or 1.0
            pieces = (
                self._piece(shares, left, members, unit, task.best_design()) for members in groups
            )
            for number, answer in enumerate(solve_all(self.run, self.solver, pieces)):
                bounds[number] = max(bounds[number], unit * answer.bound)
                task.report((paid + bounds.sum()) * (1 - 1e-12), answer.effort / self.run.threads)
            if paid + bounds.sum() - before <= self.tailing_off * (task.best_cost() - before):
                return None

    def _reaches(self, left: Remaining) -> list[Indices] | None:
        found, total = [], 0
        most = _WIDE * left.usable.sum() * min(len(self.run.network.demands), 2000)
        for edges in reaches(self.run, left.usable):
            found.append(edges)
            if (total := total + len(edges)) > most:
                return None
        return found

    def _piece(
        self, shares: Shares, left: Remaining, members: list[int], unit: float, best: Mask | None
    ) -> Piece:
        edges, costs = shares.costs_of(members)
        units = np.floor(costs / unit).clip(max=_MOST_UNITS)
        free = left.fixed[edges] | (units == 0)
        demands = [self.run.network.demands[index] for index in members]
        own, effort = edges[~free], self.effort * len(members) ** 2 / 2
        # The best design serves the region too, unless it has edges that have been ruled out.
        start = None if best is None or (best & ~left.usable).any() else own[best[own]]
        return Piece(demands, own, units[~free], edges[free], effort, start)
