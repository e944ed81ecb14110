"""Splits the cost of each edge among the demands, and groups those that share the most."""

from collections.abc import Sequence

import numpy as np

from ndpvc.graph import Floats, Indices
from ndpvc.plugin import BoundTask, Remaining

# A demand claims what is left of a cost by its charge, and by this share of the cost besides.
_IDLE_CLAIM = 0.01


class Shares:
    """A demand pays what its cuts have charged an edge, and a part of what is left of the cost.

    `paid[d]` goes with the edges `reaches[d]`. `bounds[d]` is what the demand alone costs at least,
    at those prices.
    """

    def __init__(self, task: BoundTask, left: Remaining, reaches: Sequence[Indices]) -> None:
        self.reaches = reaches
        count = len(task.costs)
        charged_by = [np.zeros(len(edges)) for edges in reaches]
        self.bounds = np.zeros(len(reaches))
        for cut, multiplier, demand in task.cuts:
            if demand is None or not len(edges := reaches[demand.index]):
                continue
            places = edges.searchsorted(cut.variables).clip(max=len(edges) - 1)
            # No design needs an edge that is out of the demand's reach to meet its cut.
            inside = edges[places] == cut.variables
            if multiplier > 0 and (cut.coefficients >= 0).all():
                np.add.at(
                    charged_by[demand.index], places[inside], multiplier * cut.coefficients[inside]
                )
                self.bounds[demand.index] += multiplier * cut.rhs
        edges, loads = np.concatenate(reaches), np.concatenate(charged_by)
        costs = np.where(left.fixed, 0.0, task.costs)
        claims = loads + _IDLE_CLAIM * costs[edges] + 1e-300
        total = np.bincount(edges, loads, count)
        spare = (costs - total)[edges]
        paid = np.where(
            spare >= 0,
            loads + spare * claims / np.bincount(edges, claims, count)[edges],
            loads * costs[edges] / np.maximum(total[edges], 1e-300),
        )
        ends = np.cumsum([len(some) for some in reaches])
        self.paid: list[Floats] = np.split(paid, ends[:-1])
        payers = np.repeat(np.arange(len(reaches)), np.diff(ends, prepend=0))
        self.bounds -= np.bincount(payers, np.maximum(loads - paid, 0), len(reaches))
        self.bounds = np.maximum(self.bounds - 1e-9 * np.bincount(payers, loads, len(reaches)), 0)
        charged = (loads > 0) & (costs[edges] > 0)
        tightness = (np.minimum(total, costs) / np.maximum(costs, 1e-300))[edges] ** 4
        self._charges = edges[charged], payers[charged], (loads * tightness)[charged]

    def costs_of(self, demands: Sequence[int]) -> tuple[Indices, Floats]:
        """The edges within their reach, and what they pay for each together."""
        edges, places = np.unique(
            np.concatenate([self.reaches[d] for d in demands]), return_inverse=True
        )
        paid = np.bincount(places, np.concatenate([self.paid[d] for d in demands]), len(edges))
        return edges, np.asarray(paid, np.float64)

    def pair_up(self, groups: list[list[int]]) -> list[list[int]]:
        """Lists of one or two of the groups' numbers. Those that share the most go together."""
        group_of = np.zeros(len(self.reaches), np.int64)
        for number, members in enumerate(groups):
            group_of[members] = number
        edges, demands, loads = self._charges
        keys, places = np.unique(edges * len(groups) + group_of[demands], return_inverse=True)
        loads = np.asarray(np.bincount(places, loads), np.float64)
        order = np.lexsort((-loads, keys // len(groups)))
        (edges, payers), loads = np.divmod(keys[order], len(groups)), loads[order]
        chief = payers[edges.searchsorted(edges)]
        low, high = np.minimum(chief, payers), np.maximum(chief, payers)
        pairs, places = np.unique((low * len(groups) + high)[low < high], return_inverse=True)
        sizes = np.array([len(members) for members in groups])
        low, high = np.divmod(pairs, len(groups))
        ties = np.bincount(places, loads[chief != payers], len(pairs)) / np.sqrt(
            sizes[low] * sizes[high]
        )
        single, merged = set(range(len(groups))), []
        for pair in np.column_stack([low, high])[np.argsort(-ties, kind="stable")].tolist():
            if single.issuperset(pair):
                single.difference_update(pair)
                merged.append(pair)
        return [*merged, *([number] for number in sorted(single))]
