"""What can fail, in one form for every failure model."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import attrs

from ..model.instance import Instance
from ..model.parts import Edge


@attrs.frozen
class Failure:
    """One thing that can fail, and the edges that it takes down.

    Failures happen together as long as their weights fit in a demand's budget. A failing `node`
    spares the demands that start there, and those that have no other target.

    Attributes:
        kind: "edges", "nodes" or "risk_groups".
        name: The id of that edge or node, or the group's name.
        edges: The numbers of the edges that it takes down.
        weight: What it takes of a budget.
        node: The number of the node that fails, or -1.
    """

    kind: str
    name: str
    edges: tuple[int, ...]
    weight: float = 1.0
    node: int = -1


def maximal_sets(failures: Sequence[Failure], budget: float) -> Iterator[tuple[Failure, ...]]:
    """Every set of the failures that fits in the budget and has no room for another.

    Args:
        failures: Those to choose from.
        budget: The most that their weights may add up to.
    """
    free = tuple(failure for failure in failures if failure.weight == 0)
    paid = sorted((f for f in failures if f.weight > 0), key=lambda failure: -failure.weight)
    rest = [*itertools.accumulate(failure.weight for failure in reversed(paid))][::-1]
    # Heaviest first, so that the last failure left out is the lightest one left out.
    pending = [(0, free, budget, math.inf)]
    while pending:
        index, chosen, room, left_out = pending.pop()
        if index == len(paid) or paid[-1].weight > room:
            if left_out > room:
                yield chosen
        elif left_out > room - rest[index]:
            failure = paid[index]
            pending.append((index + 1, chosen, room, failure.weight))
            if failure.weight <= room:
                pending.append((index + 1, (*chosen, failure), room - failure.weight, left_out))


def list_failures(
    instance: Instance, edges: Sequence[Edge], node_number: Mapping[str, int]
) -> Iterator[Failure]:
    at_node, in_group = defaultdict(list), defaultdict(list)
    edges_fail = "edges" in instance.failing
    for number, edge in enumerate(edges):
        at_node[edge.source].append(number)
        at_node[edge.target].append(number)
        if edge.reliable:
            continue
        for group in dict.fromkeys(edge.risk_groups):
            in_group[group].append(number)
        if instance.problem == "ndpvc-per":
            if edge.failure_chance > 0:
                yield Failure("edges", edge.id, (number,), abs(math.log(edge.failure_chance)))
        elif edges_fail:
            yield Failure("edges", edge.id, (number,))
    if "nodes" in instance.failures:
        for name, numbers in at_node.items():
            yield Failure("nodes", name, tuple(numbers), node=node_number[name])
    if "risk_groups" in instance.failures:
        for name, numbers in in_group.items():
            yield Failure("risk_groups", name, tuple(numbers))
