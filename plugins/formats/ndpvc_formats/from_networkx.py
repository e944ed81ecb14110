"""`Instance.from_networkx`."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import attrs

from ndpvc import Demand, InputError, Instance, with_options
from ndpvc.plugin import (
    NodeFinder,
    Source,
    all_pairs,
    located,
    show,
    suggest,
    with_computed_costs,
    with_computed_lengths,
)

from .attributed import Graph, Item, draft_of
from .rows import DEMAND_KEYS

_ABOUT_TEXT = ("coordinates", "decimal", "keep_case", "keep_parallel", "length")


def convert(
    graph: Any, demands: Iterable[Any] | str, cost: str | None, options: dict[str, Any]
) -> Instance:
    about_text = {key: options.pop(key) for key in _ABOUT_TEXT if key in options}
    if about_text.get("decimal") not in (None, "point", "comma"):
        raise InputError('expected "point" or "comma"', where="decimal")
    source = Source("the graph", b"", cost=cost, demands_given=True, **about_text)
    names = _names(graph)
    nodes = [
        Item(f"the node {names[node]}", (names[node],), _attributes(_projected(data)))
        for node, data in graph.nodes(data=True)
    ]
    edges = [
        Item(f"the edge {names[a]}--{names[b]}", (names[a], names[b]), _attributes(data), directed)
        for directed in [graph.is_directed()]
        for a, b, data in graph.edges(data=True)
    ]
    instance = draft_of(source, Graph(nodes, edges, graph.graph, labelled=False)).finish()
    has_costs = source.needs_costs or "cost" in instance.read_with
    has_lengths = source.length is None or "length" in instance.read_with
    hubs = options.pop("hubs", None)
    instance = attrs.evolve(
        instance,
        name=options.pop("name", str(graph.name)),
        coordinates=source.coordinates or instance.coordinates,
        demands=_demands(demands, names) if hubs is None else _to_hubs(demands, hubs, names),
        read_with={},
        originals=_originals(instance, names),
    )
    instance = instance if has_costs else with_computed_costs(instance, str(cost))
    instance = instance if has_lengths else with_computed_lengths(instance, str(source.length))
    return with_options(instance, **options)


def _names(graph: Any) -> dict[Hashable, str]:
    """A node's name is its text. Strings go first, so that 1 gives way to "1" as "1#2"."""
    names: dict[Hashable, str] = {}
    taken: set[str] = set()
    for node in sorted(graph, key=lambda node: not isinstance(node, str)):
        name, number = str(node) or repr(node), 1
        while name in taken:
            number += 1
            name = f"{node}#{number}"
        names[node] = name
        taken.add(name)
    return {node: names[node] for node in graph}


def _originals(instance: Instance, names: Mapping[Hashable, str]) -> dict[str, Hashable]:
    """Reading may have tidied a name, or made one node of two spellings. The first one stands."""
    finder = NodeFinder([node.id for node in instance.nodes])
    return {finder.get(name) or name: node for node, name in reversed([*names.items()])}


def _projected(data: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """osmnx leaves `lon` and `lat` on the nodes that it has projected to `x` and `y`."""
    if "x" not in data or "y" not in data:
        return data
    return {k: v for k, v in data.items() if k not in ("lon", "lat")}


def _attributes(data: Mapping[Any, Any]) -> dict[Any, Any]:
    return {key: _plain(value) for key, value in data.items()}


def _plain(value: Any) -> Any:
    """NumPy's scalars, pandas' missing value, and any collection as a list."""
    if isinstance(value, set | frozenset | tuple):
        return sorted(value, key=str) if isinstance(value, set | frozenset) else list(value)
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    return getattr(value, "tolist", lambda: value)()


def _demands(demands: Iterable[Any] | str, names: Mapping[Hashable, str]) -> tuple[Demand, ...]:
    if isinstance(demands, str):
        if demands != "all":
            raise InputError(
                f'expected "all" or pairs of nodes, found {show(demands)}', where="demands"
            )
        return all_pairs(list(names.values()))
    made = []
    for index, demand in enumerate(demands):
        with located("", "demands", index):
            made.append(demand if isinstance(demand, Demand) else _demand(demand, names))
    return tuple(made)


def _to_hubs(
    terminals: Iterable[Any] | str, hubs: Iterable[Any] | str, names: Mapping[Hashable, str]
) -> tuple[Demand, ...]:
    with located("hubs"):
        targets = _each(hubs, names)
    with located("demands"):
        is_all = isinstance(terminals, str) and terminals == "all"
        sources = names.values() if is_all else _each(terminals, names)
    return tuple(Demand(name, targets=targets) for name in sources if name not in targets)


def _each(nodes: Iterable[Any] | str, names: Mapping[Hashable, str]) -> tuple[str, ...]:
    if isinstance(nodes, str) or not isinstance(nodes, Iterable):
        raise InputError(f"expected a list of nodes, found {show(nodes)}")
    if not (found := [_name(node, names) for node in nodes]):
        raise InputError("the list of nodes is empty")
    return tuple(sorted(found) if isinstance(nodes, set) else found)


def _name(node: Any, names: Mapping[Hashable, str]) -> str:
    if not isinstance(node, Hashable) or node not in names:
        raise InputError(f"{node!r} is not a node.{suggest(str(node), names.values())}")
    return names[node]


def _demand(entry: Any, names: Mapping[Hashable, str]) -> Demand:
    match getattr(entry, "tolist", lambda: entry)():
        case [source, target, *rest] if not rest or (
            len(rest) == 1 and isinstance(rest[0], Mapping)
        ):
            first = _name(source, names)
            limits = rest[0] if rest else {}
            for key in limits.keys() - DEMAND_KEYS:
                hint = suggest(str(key), DEMAND_KEYS, list_up_to=20)
                raise InputError(f"{show(key)} is not a known key.{hint}")
            if isinstance(target, list | set):
                return Demand(first, targets=_each(target, names), **limits)
            return Demand(first, _name(target, names), **limits)
    raise InputError("expected (source, target), or those two and a dict of limits")
