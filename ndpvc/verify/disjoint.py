"""Looks for a demand's k short paths, which may share only reliable edges."""

import math
from collections import Counter, deque
from collections.abc import Iterator

from ..model.design import Witness
from ..model.parts import Need
from .built import BuiltNetwork, Hazard, path_to

Path = tuple[str, ...]

_MOST_LISTED = 1000


class DisjointSearch:
    """A path lists its edges from the source. The edges in `used` belong to other paths.

    A list of paths may end early with a reliable one, which can be taken again and again.
    """

    def __init__(self, network: BuiltNetwork, need: Need) -> None:
        self._network = network
        self._need = need
        self._hops = need.hops or math.inf

    def paths(self) -> list[Path] | None:
        """k paths. For a huge k, one reliable path stands for them all."""
        k, hazards_to = self._need.k, self._network.hazards_to
        if k > len(hazards_to):  # then some path has no edge to itself
            reliable = self._shortest(frozenset(self._frail(tuple(hazards_to))))
            return [reliable] * (k if k <= _MOST_LISTED else 1) if reliable else None
        paths = self._one_by_one() or self._search(frozenset(), k)
        return paths and paths + paths[-1:] * (k - len(paths))

    def witness(self) -> Witness:
        """Why `paths` found none."""
        kind = "too-few-paths" if self._shortest(frozenset()) else "too-far"
        return Witness(self._need.source, self._need.target, self._need.hops, kind)

    def _frail(self, path: Path) -> set[str]:
        return {edge for edge in path if self._network.hazards_to[edge]}

    def _shortest(self, used: frozenset[str]) -> Path | None:
        need, down = self._need, [Hazard("edges", edge) for edge in used]
        tree = self._network.explore(need.target, [need.source], self._hops, down)
        path = path_to(tree, need.source, self._hops)
        return tuple(path) if path else None

    def _one_by_one(self) -> list[Path] | None:
        paths: list[Path] = []
        used: frozenset[str] = frozenset()
        while len(paths) < self._need.k:
            if (path := self._shortest(used)) is None:
                return None
            paths.append(path)
            if not self._frail(path):
                break
            used |= self._frail(path)
        return paths

    def _search(self, used: frozenset[str], wanted: int) -> list[Path] | None:
        if wanted == 1:
            return [last] if (last := self._shortest(used)) else None
        distance = self._distances_to_target(used)
        if (unlimited := self._flow(used, wanted, distance)) is None:
            return None
        if all(len(path) <= self._hops for path in unlimited):
            return unlimited
        for path in self._all_paths(used, distance):
            if not self._frail(path):
                return [path]
            if (others := self._search(used | self._frail(path), wanted - 1)) is not None:
                return [path, *others]
        return None

    def _steps(self, node: str, used: frozenset[str]) -> Iterator[tuple[str, str]]:
        return (step for step in self._network.neighbours[node] if step[1] not in used)

    def _distances_to_target(self, used: frozenset[str]) -> dict[str, int]:
        distance, queue = {self._need.target: 0}, deque([self._need.target])
        while queue and distance[queue[0]] < self._hops:
            node = queue.popleft()
            for neighbour, _ in self._steps(node, used):
                if neighbour not in distance:
                    distance[neighbour] = distance[node] + 1
                    queue.append(neighbour)
        return distance

    def _all_paths(self, used: frozenset[str], distance: dict[str, int]) -> Iterator[Path]:
        pending: list[tuple[tuple[str, ...], Path]] = [((self._need.source,), ())]
        while pending:
            nodes, edges = pending.pop()
            if nodes[-1] == self._need.target:
                yield edges
                continue
            for node, edge in self._steps(nodes[-1], used):
                if (
                    node in distance
                    and len(nodes) + distance[node] <= self._hops
                    and node not in nodes
                ):
                    pending.append(((*nodes, node), (*edges, edge)))

    def _flow(self, used: frozenset[str], wanted: int, near: dict[str, int]) -> list[Path] | None:
        """Disjoint paths of any length over the `near` nodes, by augmenting paths."""
        source, target = self._need.source, self._need.target
        leaving: Counter[tuple[str, str]] = Counter()  # units that leave a node along an edge
        for _ in range(wanted):
            before, queue = {source: (source, "")}, deque([source])
            while queue and target not in before:
                node = queue.popleft()
                for neighbour, edge in self._steps(node, used):
                    room = leaving[node, edge] < 1 or not self._network.hazards_to[edge]
                    if room and neighbour in near and neighbour not in before:
                        before[neighbour] = (node, edge)
                        queue.append(neighbour)
            if target not in before:
                return None
            node = target
            while node != source:
                previous, edge = before[node]
                leaving[previous, edge] += 1
                leaving[node, edge] -= 1
                node = previous
        return [self._follow(leaving) for _ in range(wanted)]

    def _follow(self, leaving: Counter[tuple[str, str]]) -> Path:
        """Takes one unit out of the flow, and leaves out the cycles that it runs in."""
        nodes, edges = [self._need.source], list[str]()
        while (node := nodes[-1]) != self._need.target:
            onward, edge = next(
                s for s in self._network.neighbours[node] if leaving[node, s[1]] > 0
            )
            leaving[node, edge] -= 1
            leaving[onward, edge] += 1
            if onward in nodes:
                del edges[nodes.index(onward) :], nodes[nodes.index(onward) + 1 :]
            else:
                nodes.append(onward)
                edges.append(edge)
        return tuple(edges)
