"""FP: the integer feasibility problem of Botton, Fortz, Gouveia and Poss (2013), Section 3.1."""

import math
from collections import defaultdict

import numpy as np

from ndpvc.graph import Commodity, Deadline, LayeredGraph, Mask, ReducedGraph
from ndpvc.plugin import Cut, Run

from .solver import OutOfTimeError, new_model, solve


def missing_paths(run: Run, demand: Commodity, design: Mask, deadline: Deadline) -> Cut | None:
    """None if the design has the demand's k paths. Else (8): it lacks so many of the other edges.

    An upgrade is an edge of its own, and a reliable edge that is added can take all k paths. So
    the cut holds for HopR1 and HopR2 too.
    """
    network = run.network
    if _fewest_additions(run, demand, design, design, deadline) is not None:
        return None
    useful = network.mask(network.graph.useful_edges(demand.source, demand.target, demand.hops))
    try:
        needed = _fewest_additions(run, demand, design, useful, deadline)
    except OutOfTimeError:
        needed = None
    return Cut(np.flatnonzero(useful & ~design), max(needed or 1, 1))


def _fewest_additions(
    run: Run, demand: Commodity, design: Mask, usable: Mask, deadline: Deadline
) -> int | None:
    """A proven bound on the `usable` edges that the paths need beside the design's."""
    network, model = run.network, new_model()
    on_edge, balance, departures = defaultdict(list), defaultdict(list), []
    for tail, head, edge, position in LayeredGraph(
        ReducedGraph(network, demand, demand.hops, usable)
    ):
        units = model.new_int_var(0, demand.k if network.reliable[edge] else 1, "")
        on_edge[edge].append(units)
        if tail == demand.source:
            departures.append(units)
        else:
            balance[tail, position - 1].append(-units)
        if head != demand.target:
            balance[head, position].append(units)
    if not departures:
        return None
    model.add(sum(departures) == demand.k)
    for terms in balance.values():
        model.add(sum(terms) == 0)
    added = {edge: model.new_bool_var("") for edge in on_edge if not design[edge]}
    for edge, flows in on_edge.items():
        model.add(sum(flows) <= (demand.k if network.reliable[edge] else 1) * added.get(edge, 1))
    model.minimize(sum(added.values()))
    solver = solve(model, run, deadline)
    return None if solver is None else math.ceil(solver.best_objective_bound - 1e-6)
