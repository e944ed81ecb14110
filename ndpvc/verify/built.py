"""A design as plain dictionaries: who is linked to whom, and what can take each link down."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from ..model.design import Design
from ..model.instance import Instance

# For each node reached: the node before it, and the edge between them.
Tree = dict[str, tuple[str, str]]


class Hazard(NamedTuple):
    """One thing that can fail. `kind` is one of the instance's `failures`."""

    kind: str
    name: str


class BuiltNetwork:
    def __init__(self, instance: Instance, design: Design) -> None:
        self.neighbours: dict[str, list[tuple[str, str]]] = defaultdict(list)
        self.hazards_to: dict[str, list[Hazard]] = {}
        self.taken_down_by: dict[Hazard, list[str]] = defaultdict(list)
        upgraded = set(design.upgraded)
        for name in design.edges:
            edge = instance.edge_by_id[name]
            self.neighbours[edge.source].append((edge.target, name))
            self.neighbours[edge.target].append((edge.source, name))
            hazards = [Hazard("nodes", edge.source), Hazard("nodes", edge.target)]
            if not edge.reliable and name not in upgraded:
                hazards.append(Hazard("edges", name))
                hazards += [Hazard("risk_groups", group) for group in edge.risk_groups]
            self.hazards_to[name] = [h for h in hazards if h.kind in instance.failures]
            for hazard in self.hazards_to[name]:
                self.taken_down_by[hazard].append(name)

    def explore(
        self, source: str, targets: Collection[str], hops: float, failed: Iterable[Hazard]
    ) -> Tree:
        """Breadth-first search, until it has every target or has gone `hops` deep."""
        down = {edge for hazard in failed for edge in self.taken_down_by[hazard]}
        tree: Tree = {source: (source, "")}
        missing = set(targets)
        frontier = [source]
        while frontier and missing and hops >= 1:
            reached = []
            for node in frontier:
                for neighbour, edge in self.neighbours[node]:
                    if neighbour not in tree and edge not in down:
                        tree[neighbour] = (node, edge)
                        reached.append(neighbour)
            missing.difference_update(reached)
            frontier = reached
            hops -= 1
        return tree


def path_to(tree: Tree, target: str, hops: float) -> list[str] | None:
    """The tree's edges from `target` back to its root, unless they are more than `hops`."""
    if target not in tree:
        return None
    path = []
    node, edge = tree[target]
    while edge:
        path.append(edge)
        node, edge = tree[node]
    return path if len(path) <= hops else None
