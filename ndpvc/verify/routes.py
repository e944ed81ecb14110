"""The paths that a demand takes in a design: normally, and after each failure that hits one."""

import math
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

import attrs

from ..model.design import Failed
from ..model.parts import Need
from .built import BuiltNetwork, Limits, Path
from .certificate import true_paths
from .disjoint import DisjointSearch
from .survival import Fan, Scenario, as_failed, ends_of, group_by_source

_as_failed = lru_cache(maxsize=4096)(as_failed)


@attrs.frozen
class Route:
    """A demand's way through a design.

    Attributes:
        failed: What has failed, or None for the usual way.
        path: The ids of its edges, from the source on, or None if there is no way at all.
        nodes: Its nodes, likewise.
        within_limits: Whether it keeps the demand's limits. If not, it is the one with the fewest
            hops.
        excused: Whether best effort excuses the demand from these failures.
    """

    failed: Failed | None
    path: Path | None
    nodes: tuple[str, ...] | None
    within_limits: bool
    excused: bool = False


@attrs.frozen
class Routing:
    """A demand's ways. After any failures that it must survive, one of them stands.

    Attributes:
        need: A demand with its limits resolved.
        working: The way with nothing failed.
        backups: A way for each failure that hits another.
        disjoint: In the k-HSNDP, the paths that they are chosen among. It is empty if there are too
            few.
    """

    need: Need
    working: Route
    backups: tuple[Route, ...]
    disjoint: tuple[Route, ...] | None = None


def find_routes(
    network: BuiltNetwork, needs: Sequence[Need], disjoint: Mapping[Need, Sequence[Path]] | None
) -> Iterator[Routing]:
    """By their sources. In the k-HSNDP, `disjoint` has paths to try first."""
    done = 0
    for fanned in group_by_source(needs):
        known = {}
        for need in () if disjoint is None else fanned:
            offered = true_paths(network, need, (disjoint or {}).get(need, ()))
            known[need] = sorted(DisjointSearch(network, need).paths(offered) or (), key=len)
        fan = Fan(network, fanned, reach=math.inf, known=known)
        for need in fanned:
            network.effort.tell(done := done + 1, len(needs))
            own = tuple(_along(network, need, None, path, True) for path in known.get(need, ()))
            working = own[0] if own else _route(network, fan, need, frozenset())
            backups = tuple(_backups(network, fan, need, working))
            yield Routing(need, working, backups, None if disjoint is None else own)


def _backups(network: BuiltNetwork, fan: Fan, need: Need, working: Route) -> Iterator[Route]:
    """Each thing that a path depends on fails in turn, as far as the demand has to survive it."""
    spared, seen = ends_of(need), set()
    pending = deque([(Scenario(), network.budget(need), working)])
    while pending:
        failed, room, route = pending.popleft()
        path = route.path if route.within_limits and route.path else ()
        for hazard in (hazard for edge in path for hazard in network.hazards_to[edge]):
            more, left = failed | {hazard}, room - network.weight[hazard]
            if left >= 0 and hazard not in spared and more not in seen:
                network.effort.spend(0)
                seen.add(more)
                yield (backup := _route(network, fan, need, more))
                pending.append((more, left, backup))


def _route(network: BuiltNetwork, fan: Fan, need: Need, failed: Scenario) -> Route:
    short = fan.path(need, failed, None if failed else Limits.usual(need))
    path = short or fan.path(need, failed, Limits(math.inf, math.inf))
    route = _along(network, need, _as_failed(failed) if failed else None, path, bool(short))
    if short or not (fan.is_let_off(need) or (failed and fan.is_excused(need, failed))):
        return route
    return attrs.evolve(route, excused=True)


def _along(
    network: BuiltNetwork, need: Need, failed: Failed | None, path: Sequence[str] | None, ok: bool
) -> Route:
    """The `path` may run in either direction."""
    if path is None:
        return Route(failed, None, None, ok)
    edges, nodes = (
        tuple(path if need.source in network.ends[path[0]] else path[::-1]),
        [need.source],
    )
    for edge in edges:
        first, second = network.ends[edge]
        nodes.append(second if first == nodes[-1] else first)
    return Route(failed, edges, tuple(nodes), ok)
