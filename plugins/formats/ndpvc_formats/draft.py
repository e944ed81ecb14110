"""Collects the parts of an instance together with their places in the file."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import attrs

from ndpvc import Demand, Edge, InputError, Instance, Node
from ndpvc.plugin import Source

Part = Node | Edge | Demand

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


def number(text: str, what: str) -> float:
    """Stricter than `float`, which also takes "nan" and "1_000"."""
    if not _NUMBER.fullmatch(text.strip()):
        raise InputError(f'{what} should be a number, found "{text[:40]}"')
    return float(text)


class Draft:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.nodes: list[Node] = []
        self.edges: list[Edge] = []
        self.demands: list[Demand] = []
        self._places: dict[str, list[str]] = defaultdict(list)
        self._place = ""

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        """What is added or goes wrong inside stands at `place`, such as "line 14"."""
        self._place = place
        try:
            yield
        except InputError as error:
            raise (error if error.where else self.source.error(str(error), place)) from None

    def add(self, part: Part) -> None:
        key = f"{type(part).__name__.lower()}s"
        getattr(self, key).append(part)
        self._places[key].append(self._place)

    def finish(self, **fields: Any) -> Instance:
        """For formats whose links and demands have a direction, which is dropped here."""
        try:
            parts = {"nodes": self.nodes, "edges": self.edges, "demands": self.demands}
            instance = Instance(**parts, **fields)  # type: ignore[arg-type]
        except InputError as error:
            key, index, *_ = error.path
            raise self.source.error(error.cause, self._places[str(key)][int(index)]) from None
        edges = instance.edges if self.source.keep_parallel else self._one_per_link(instance.edges)
        return attrs.evolve(instance, edges=edges, demands=_one_per_pair(instance.demands))

    def _one_per_link(self, edges: tuple[Edge, ...]) -> tuple[Edge, ...]:
        """If every link stands once in each direction, the two are one cable."""
        by_ends = {(edge.source, edge.target): edge for edge in edges}
        if not edges or len(by_ends) < len(edges) or any((b, a) not in by_ends for a, b in by_ends):
            return edges
        merged: dict[frozenset[str], Edge] = {}
        for (a, b), edge in by_ends.items():
            higher = max(edge.cost, by_ends[b, a].cost)
            merged.setdefault(frozenset((a, b)), attrs.evolve(edge, cost=higher))
        self.source.warn(
            f"every link is listed once in each direction, so the {len(edges)} are read as "
            f"{len(merged)}, each at the higher of its two costs; --keep-parallel keeps them all"
        )
        return tuple(merged.values())


def _one_per_pair(demands: tuple[Demand, ...]) -> tuple[Demand, ...]:
    """Of two demands between the same nodes, the stricter hop limit holds."""
    merged: dict[frozenset[str], Demand] = {}
    for demand in demands:
        ends = frozenset((demand.source, demand.target))
        first = merged.setdefault(ends, demand)
        if demand.hops and (first.hops is None or demand.hops < first.hops):
            merged[ends] = attrs.evolve(first, hops=demand.hops)
    return tuple(merged.values())
