"""Demands and costs for inputs that have none of their own."""

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import Any

import attrs

from ..errors import InputError, located, show
from . import checks
from .instance import Instance
from .limits import check_size
from .pairs import AllPairs
from .parts import Demand, Edge, Node
from .positions import distance_along, positions_of

COMPUTED_COSTS = ("distance", "unit")
_MOST_LISTED = 30  # nodes, whose pairs are made at once


def all_pairs(names: Sequence[str]) -> tuple[Demand, ...]:
    """A demand between each two nodes.

    Args:
        names: Those of the nodes.
    """
    distinct = dict.fromkeys(names)
    check_size("demands", math.comb(len(distinct), 2))
    if len(distinct) > _MOST_LISTED:
        return AllPairs([*map(checks.name, distinct)], Demand("a", "b"))
    return tuple(itertools.starmap(Demand, itertools.combinations(distinct, 2)))


def between_terminals(
    instance: Instance, terminals: Sequence[str] | None, root: str | None
) -> tuple[Demand, ...]:
    """All pairs of the terminals, or from the root to each.

    Without terminals, the root goes to the ends of the instance's demands, or else to every node.
    """
    if root is None:
        with located("--terminals"):
            return all_pairs(terminals or ())
    return tuple(Demand(root, name) for name in _terminals(instance, terminals) if name != root)


def to_hubs(
    instance: Instance, terminals: Sequence[str] | None, hubs: Sequence[str]
) -> tuple[Demand, ...]:
    """From each terminal to any one of the hubs. Without terminals, as for a root."""
    others = (name for name in _terminals(instance, terminals) if name not in hubs)
    return tuple(Demand(name, targets=tuple(dict.fromkeys(hubs))) for name in others)


def _terminals(instance: Instance, given: Sequence[str] | None) -> Iterable[str]:
    if given is None:
        ends = [end for demand in instance.demands for end in (demand.source, *demand.goals)]
        given = ends or instance.sites
    return dict.fromkeys(given)


def with_positions(instance: Instance, placed: Iterable[Node]) -> Instance:
    """Takes over each value that the `placed` nodes have. Nodes that it lacks are added.

    Args:
        instance: The network with its demands and requirements.
        placed: Nodes with positions or other values.
    """
    nodes = {node.id: node for node in instance.nodes}
    for node in placed:
        known = nodes.get(node.id, node)
        given = attrs.asdict(node, filter=lambda _, value: value is not None)
        given["attributes"] = {**(known.attributes or {}), **(node.attributes or {})}
        nodes[node.id] = attrs.evolve(known, **given)
    return attrs.evolve(instance, nodes=tuple(nodes.values()))


def with_computed_costs(instance: Instance, kind: str) -> Instance:
    """The instance with new costs on its edges.

    Args:
        instance: The network with its demands and requirements.
        kind: "unit", or "distance": along each edge's geometry, or straight between its ends.
    """
    return _with_computed(instance, "cost", kind)


def with_computed_lengths(instance: Instance, kind: str) -> Instance:
    """The instance with new lengths on its edges.

    Args:
        instance: The network with its demands and requirements.
        kind: "unit", "cost", or "distance": along each edge's geometry, or straight between its
            ends.
    """
    if kind == "length":
        return instance
    if kind == "cost":
        edges = tuple(attrs.evolve(edge, length=edge.cost) for edge in instance.edges)
        return attrs.evolve(instance, edges=edges)
    if kind not in COMPUTED_COSTS:
        cause = f"this format has no column {show(kind)}; --length can be distance, cost or unit"
        raise InputError(cause)
    return _with_computed(instance, "length", kind)


def _with_computed(instance: Instance, key: str, kind: str) -> Instance:
    on_globe = instance.coordinates == "geographic"
    straight = (edge for edge in instance.edges if kind == "distance" and not edge.geometry)
    ends = (end for edge in straight for end in (edge.source, edge.target))
    spots = positions_of(instance, ends, f"--{key} distance")

    def measured(edge: Edge) -> Edge:
        change: dict[str, Any] = {key: 1}
        if kind == "distance":
            route = edge.geometry or (spots[edge.source], spots[edge.target])
            change[key] = distance_along(route, on_globe)
        return attrs.evolve(edge, **change)

    return attrs.evolve(instance, edges=tuple(map(measured, instance.edges)))
