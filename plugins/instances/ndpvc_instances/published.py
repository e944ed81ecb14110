"""The generator."""

import itertools
import math
from collections.abc import Iterator
from decimal import Decimal
from typing import Literal

import attrs

from ndpvc import Demand, Edge, InputError, Instance, Node
from ndpvc.plugin import Generator, option

from . import graphs
from .draw import Draw, Place
from .sets import SETS, Size

_MOST_PAIRS = 5_000_000


@attrs.define
class Published(Generator):
    """The families C, D, E, R, TC and TE, at the published sizes or any other."""

    name = "published"
    sets = tuple(SETS)

    nodes: int | None = option(None, "nodes; a square number in C and D", least=4)
    demands: int | None = option(None, "demands, in C, TC and TE", least=1)
    terminals: int | None = option(None, "nodes that are all paired, in D, E and R", least=2)
    density: float | None = option(
        None, "fraction of all pairs that are edges, in E and R", least=0
    )
    base_reliability: float | None = option(None, "p_base; makes it an ndpvc-per instance", least=0)
    reliability: Literal["cost", "random"] = option("cost", "what spreads reliabilities above it")
    close: int | None = option(
        None, "reliable edges at the centre and its N nearest nodes", least=0
    )
    far: int | None = option(None, "reliable edges among the N nodes farthest from it", least=0)
    reliable_factor: float = option(1.2, "a reliable edge's price over a plain one's", least=1)
    upgrade: bool = option(False, "offer those edges, or else all, as upgrades")

    def generate(self, name: str, seed: int) -> Instance:
        size = self._size(SETS[name])
        draw = Draw(*size, seed)
        places, links = self._layout(size, draw)
        pairs = self._pairs(size, places, 5 if seed % 2 else 7, draw)
        edges = [Edge(str(a), str(b), cost) for a, b, cost in links]
        rooted = size.family in ("TC", "TE")
        if self.close is not None or self.far is not None or self.upgrade:
            edges = list(self._with_reliable(edges, places, pairs[0][0]))
        if self.base_reliability is not None:
            edges = list(self._with_reliabilities(edges, self.base_reliability, draw))
        return Instance(
            name=f"{name}.{seed}",
            problem="ndpvc-per"
            if self.base_reliability is not None
            else "hsndp"
            if rooted
            else "ndpvc",
            nodes=tuple(Node(str(number), *place) for number, place in enumerate(places)),
            edges=tuple(edges),
            demands=tuple(Demand(str(a), str(b)) for a, b in pairs),
        )

    def _size(self, size: Size) -> Size:
        paired = size.family in ("D", "E", "R")
        unused = {
            "demands": paired,
            "terminals": not paired,
            "density": size.family not in ("E", "R"),
        }
        for key in (key for key in unused if unused[key] and getattr(self, key) is not None):
            raise InputError(f"the family {size.family} has no such option", path=(key,))
        density = size.density if self.density is None else self.density
        size = Size(
            size.family,
            self.nodes or size.nodes,
            self.demands or self.terminals or size.amount,
            density,
        )
        on_grid = size.family in ("C", "D")
        if (4 * size.nodes if on_grid else math.comb(size.nodes, 2)) > _MOST_PAIRS:
            raise InputError(f"that is more than {_MOST_PAIRS:,} possible edges", path=("nodes",))
        if on_grid and math.isqrt(size.nodes) ** 2 != size.nodes:
            raise InputError(
                f"a grid needs a square number, such as {math.isqrt(size.nodes) ** 2}",
                path=("nodes",),
            )
        if size.amount > size.nodes - (not paired) or (size.family == "C" and size.nodes < 9):
            raise InputError(f"{size.nodes} nodes are too few for that many demands")
        if density > 1 or (self.base_reliability or 0) >= 1:
            raise InputError("a density is at most 1, and a base reliability below 1")
        return size

    def _layout(self, size: Size, draw: Draw) -> graphs.Layout:
        if size.family in ("C", "D"):
            return graphs.grid(math.isqrt(size.nodes), draw)
        if size.family in ("E", "R"):
            return graphs.scattered(size.nodes, size.density, size.family == "R", draw)
        return graphs.complete(size.nodes, (50, 50) if size.family == "TC" else (0, 0), draw)

    def _pairs(
        self, size: Size, places: list[Place], reach: int, draw: Draw
    ) -> list[tuple[int, int]]:
        if size.family in ("TC", "TE"):
            return [(0, node) for node in range(1, size.amount + 1)]
        if size.family != "C":
            return list(itertools.combinations(sorted(draw.distinct(size.amount, size.nodes)), 2))
        side, pairs = math.isqrt(size.nodes), set[tuple[int, int]]()
        while len(pairs) < size.amount:
            x, y = places[a := draw.integer(0, size.nodes - 1)]
            dx, dy = draw.integer(-reach, reach), draw.integer(-reach, reach)
            if 2 <= abs(dx) + abs(dy) <= reach and 0 <= x + dx < side and 0 <= y + dy < side:
                b = a + dx + dy * side
                pairs.add((min(a, b), max(a, b)))
        return sorted(pairs)

    def _with_reliable(self, edges: list[Edge], places: list[Place], centre: int) -> Iterator[Edge]:
        """Close and Far of Botton, Fortz and Gouveia, around the first demand's source."""
        by_distance = sorted(
            range(len(places)), key=lambda n: graphs.distance(places[centre], places[n])
        )
        near = {str(node) for node in by_distance[: 0 if self.close is None else self.close + 1]}
        distant = {str(node) for node in by_distance[::-1][: self.far or 0]}
        everywhere = self.close is None and self.far is None
        for edge in edges:
            price = float(Decimal(str(edge.cost)) * Decimal(str(self.reliable_factor)))
            ends = {edge.source, edge.target}
            if not (everywhere or ends & near or ends <= distant):
                yield edge
            elif self.upgrade:
                yield attrs.evolve(edge, reliable_cost=price)
            else:
                yield attrs.evolve(edge, cost=price, reliable=True)

    def _with_reliabilities(self, edges: list[Edge], base: float, draw: Draw) -> Iterator[Edge]:
        """Section 7.1 of Arslan and Laporte."""
        highest = max(edge.cost for edge in edges)
        for edge in edges:
            spread = edge.cost / highest if self.reliability == "cost" else draw.fraction()
            yield attrs.evolve(edge, reliability=round(base + (1 - base - 1e-7) * spread, 12))
