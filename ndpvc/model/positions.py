"""Where the nodes are: distances between them, those without a position, and swapped axes."""

import itertools
import math
import warnings
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

import attrs
import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, InputWarning, show
from .instance import Instance
from .parts import Node, Position

EARTH_RADIUS_KM = 6371.0
_MOST_NAMED = 200
_SWEEPS = 100


def distance_along(points: Iterable[Sequence[float]], on_globe: bool) -> float:
    """From each point to the next: great-circle kilometres on the globe, or else Euclidean.

    Args:
        points: Each is (x, y).
        on_globe: Whether x and y are longitude and latitude.
    """
    measure = _great_circle if on_globe else math.dist
    return math.fsum(itertools.starmap(measure, itertools.pairwise(points)))


def _great_circle(a: Sequence[float], b: Sequence[float]) -> float:
    (lon_a, lat_a), (lon_b, lat_b) = (map(math.radians, place) for place in (a, b))
    across = math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    haversine = math.sin((lat_b - lat_a) / 2) ** 2 + across
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(haversine)))


def in_space(positions: Iterable[Position], on_globe: bool) -> NDArray[np.float64]:
    """A row for each. On the globe it is a point of the unit sphere, which has no date line."""
    points = np.array([*positions], np.float64).reshape(-1, 2)
    if not on_globe:
        return points
    lon, lat = np.radians(points.T)
    return np.column_stack((np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)))


def positions_of(instance: Instance, names: Iterable[str], option: str) -> dict[str, Position]:
    """Refuses all those at once that lack the position which the `option` needs."""
    wanted = set(names)
    nodes = [node for node in instance.nodes if node.id in wanted]
    if missing := [node.id for node in nodes if node.x is None]:
        cures = ["give positions with --nodes FILE"]
        placed = _placed(instance.nodes)
        if any((edge.source in placed) != (edge.target in placed) for edge in instance.edges):
            cures.append("guess them from their neighbours with --place-missing")
        if option.endswith(" distance"):
            cures.append(f"use {option.removesuffix('distance')}unit")
        subject = f"the node {show(missing[0])} has" if len(missing) == 1 else ""
        raise InputError(
            f"{subject or f'{len(missing):,} nodes have'} no position, which {option} needs"
            f"{'' if subject else f': {_listed(missing)}'}; {', or '.join(cures)}"
        )
    if instance.coordinates == "geographic" and (far := next(filter(_is_off_globe, nodes), None)):
        raise InputError(_off_globe(far))
    return _placed(nodes)


def _placed(nodes: Iterable[Node]) -> dict[str, Position]:
    return {node.id: node.position for node in nodes if node.position}


def _listed(names: Sequence[str]) -> str:
    rest = len(names) - _MOST_NAMED
    return ", ".join(map(show, names[:_MOST_NAMED])) + f" and {rest:,} more" * (rest > 0)


def _is_off_globe(node: Node) -> bool:
    return abs(node.x or 0) > 360 or abs(node.y or 0) > 90


def _off_globe(node: Node) -> str:
    return (
        f"the node {show(node.id)} is off the globe, at longitude {node.x:g} and latitude "
        f"{node.y:g}; if the two are swapped, swap them back, or else use --coordinates plane"
    )


def doubt_about_positions(instance: Instance) -> str | None:
    """Why the longitudes and latitudes may be swapped."""
    if instance.coordinates != "geographic":
        return None
    if far := next(filter(_is_off_globe, instance.nodes), None):
        return _off_globe(far)
    points = np.array([*{*_placed(instance.nodes).values()}], np.float64)
    if len(points) < 3 or abs(points[:, 0]).max() > 90:
        return None
    as_given, swapped = _on_land(*points.T), _on_land(*points.T[::-1])
    if as_given > 0.6 * len(points) or swapped < 0.9 * len(points):
        return None
    return (
        f"{len(points) - as_given} of the {len(points)} positions lie in the open sea, and would "
        "lie on land if longitude and latitude were swapped; distances are wrong if they are"
    )


def _on_land(longitudes: NDArray[np.float64], latitudes: NDArray[np.float64]) -> int:
    rows = np.floor(latitudes + 90).astype(int).clip(0, 179)
    return int(_land()[rows, np.floor(longitudes + 180).astype(int) % 360].sum())


@cache
def _land() -> NDArray[np.uint8]:
    """Whether each square of one degree has land, from the south-west. See make_world.py."""
    packed = np.frombuffer(Path(__file__).with_name("land.bin").read_bytes(), np.uint8)
    return np.unpackbits(packed).reshape(180, 360)


def with_missing_placed(instance: Instance) -> Instance:
    """Puts each node without a position in the middle of its neighbours, with a warning."""
    on_globe, known = instance.coordinates == "geographic", _placed(instance.nodes)
    spots = dict(zip(known, in_space(known.values(), on_globe), strict=True))
    neighbours: dict[str, dict[str, None]] = defaultdict(dict)
    for edge in instance.edges:
        neighbours[edge.source][edge.target] = neighbours[edge.target][edge.source] = None
    reached = [*known]
    for node in reached:
        for other in neighbours[node]:
            if other not in spots:
                spots[other] = spots[node]
                reached.append(other)
    guessed = reached[len(known) :]
    for node in guessed * _SWEEPS:
        spots[node] = sum(spots[other] for other in neighbours[node]) / len(neighbours[node])
    if guessed:
        _warn(f"--place-missing has guessed the positions of {_listed(guessed)} from the links")
    if lost := [node.id for node in instance.nodes if node.id not in spots]:
        cause = "since no link leads from there to a node with a position"
        if not known:
            raise InputError("no node has a position; give --nodes FILE", where="--place-missing")
        _warn(f"--place-missing cannot place {_listed(lost)}, {cause}")
    nodes = {node.id: node for node in instance.nodes}
    for name in guessed:
        x, y, *rest = spots[name].tolist()
        if on_globe:
            x, y = (
                math.degrees(math.atan2(y, x)),
                math.degrees(math.atan2(rest[0], math.hypot(x, y))),
            )
        nodes[name] = attrs.evolve(nodes[name], x=float(f"{x:.9g}"), y=float(f"{y:.9g}"))
    return attrs.evolve(instance, nodes=tuple(nodes.values()))


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=1)
