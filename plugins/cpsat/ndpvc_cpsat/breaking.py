"""The search for failures that leave a demand without a short path."""

import math
from collections import defaultdict

from ndpvc.graph import Commodity, Deadline, Failure, Mask, ReducedGraph
from ndpvc.plugin import Run

from .solver import new_model, solve

# Weights become whole numbers this fine, far finer than the tolerance on ties.
_RESOLUTION = 2.0**42


def breaking_failures(
    run: Run, demand: Commodity, hops: int, budget: float, design: Mask, deadline: Deadline
) -> list[Failure] | None:
    """As few failures within the budget as push the target more than `hops` away, if any do.

    A node's label is at most one above a neighbour's, unless the edge between them is down. So
    labels never exceed distances, and a label of hops + 1 at the target proves the point.
    """
    graph = ReducedGraph(run.network, demand, hops, design)
    threats = [f for f in run.network.threats(demand, graph.edges) if f.weight <= budget]
    model = new_model()
    fails = [model.new_bool_var(failure.name) for failure in threats]
    if threats:
        whole = all(float(failure.weight).is_integer() for failure in threats)
        scale = 1.0 if whole else _RESOLUTION
        weights = [math.ceil(failure.weight * scale) for failure in threats]
        spent = sum(weight * fail for weight, fail in zip(weights, fails, strict=True))
        model.add(spent <= math.floor(budget * scale))
        model.minimize(sum(fails))
    standing = defaultdict(list)
    for failure, fail in zip(threats, fails, strict=True):
        for edge in failure.edges:
            standing[edge].append(~fail)
    label = {node: model.new_int_var(0, hops + 1, f"hops_{node}") for node in graph.nodes.tolist()}
    model.add(label[demand.source] == 0)
    model.add(label[demand.target] == hops + 1)
    for tail, head, edge in graph.arcs():
        model.add(label[head] <= label[tail] + 1).only_enforce_if(standing[edge])
    if (solver := solve(model, run, deadline)) is None:
        return None
    return [failure for failure, fail in zip(threats, fails, strict=True) if solver.value(fail)]
