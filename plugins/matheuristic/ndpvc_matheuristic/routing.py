"""The paths of one demand: Algorithm 2 of Gouveia, Joyce-Moniz and Leitner (2018)."""

import math

from ndpvc.graph import Commodity, Expired, Floats
from ndpvc.plugin import Run


def route(run: Run, demand: Commodity, prices: Floats) -> set[int]:
    """A cheapest path, then for each of its edges a cheapest path without it. Returns their edges.

    Each chosen edge's price drops to zero in `prices`. For k above 2, the backups get backups.
    """
    network = run.network
    used: set[int] = set()
    pending: list[frozenset[int]] = [frozenset()]
    seen = set(pending)
    while pending:
        if run.deadline.expired:
            raise Expired
        failed = pending.pop()
        barred = prices.copy()
        barred[list(failed)] = math.inf
        hops = demand.backup_hops if failed else demand.hops
        path = network.graph.cheapest_path(demand.source, demand.target, hops, barred)
        assert path is not None, "by Theorem 3, a feasible demand always has the next path"
        prices[path] = 0.0
        used.update(path.tolist())
        if len(failed) < demand.k - 1:
            for edge in reversed(path[~network.reliable[path]].tolist()):
                if (more := failed | {edge}) not in seen:
                    seen.add(more)
                    pending.append(more)
    return used
