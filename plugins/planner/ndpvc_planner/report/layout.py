"""Where each node is drawn: at its coordinates, projected, or else where its links put it."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from ndpvc import Design, Edge, Instance
from ndpvc.graph import Floats, Graph

from .stress import lay_out

# With more candidates per node than this, every node is near every other.
_SPARSE = 4


def place(instance: Instance, design: Design, number: Mapping[str, int]) -> Floats:
    """A row per node, within the unit square, with y pointing down. No two are the same."""
    points = np.array([(node.x, node.y) for node in instance.nodes], np.float64).reshape(-1, 2)
    if not len(points):
        return points
    given = ~np.isnan(points[:, 0])
    if given.any():
        on_globe = instance.coordinates == "geographic"
        points[given] = _fitted(
            (_projected(points[given]) if on_globe else points[given]) * (1, -1)
        )
    if not points[given].any():  # one spot says nothing about the shape
        given[:] = False
    if not given.all():
        edges = _telling_edges(instance, design)
        tails = np.array([number[edge.source] for edge in edges], np.int64)
        heads = np.array([number[edge.target] for edge in edges], np.int64)
        anchored = given[tails] & given[heads]
        lengths = np.hypot(*(points[tails[anchored]] - points[heads[anchored]]).T)
        hop = float(np.median(lengths[lengths > 0])) if lengths.any() else len(points) ** -0.5
        points = lay_out(Graph(len(points), tails, heads), points / hop, given)
    return _fitted(_parted(_fitted(points)))


def _projected(degrees: Floats) -> Floats:
    """Equirectangular, true to scale at the middle latitude, and cut at the widest empty span."""
    longitudes, latitudes = degrees[:, 0] % 360, degrees[:, 1].clip(-90, 90)
    ordered = np.sort(longitudes)
    west = ordered[np.argmax(np.diff(ordered, prepend=ordered[-1] - 360))]
    middle = math.radians((latitudes.min() + latitudes.max()) / 2)
    return np.column_stack(((longitudes - west) % 360 * max(math.cos(middle), 0.05), latitudes))


def _fitted(points: Floats) -> Floats:
    # Halving first keeps the difference of two huge coordinates finite.
    shifted = points / 2 - points.min(axis=0) / 2
    return np.asarray(shifted / (shifted.max() or 1))


def _telling_edges(instance: Instance, design: Design) -> list[Edge]:
    """The edges that shape a layout. In a dense graph: the design, and the cheapest to the rest."""
    if len(instance.edges) <= _SPARSE * len(instance.nodes):
        return list(instance.edges)
    edges = [instance.edge_by_id[name] for name in design.edges]
    degree = Counter(end for edge in edges for end in (edge.source, edge.target))
    for edge in sorted(instance.edges, key=lambda edge: edge.cost):
        if not (degree[edge.source] and degree[edge.target]):
            edges.append(edge)
            degree.update((edge.source, edge.target))
    return edges


def _parted(points: Floats) -> Floats:
    """Nodes on one spot are put on a small circle round it."""
    crowds = defaultdict(list)
    for node, spot in enumerate(points.round(5).tolist()):
        crowds[tuple(spot)].append(node)
    radius = min(0.02, 0.2 / math.sqrt(len(points)))
    for crowd in crowds.values():
        if len(crowd) > 1:
            angles = np.linspace(0, 2 * math.pi, len(crowd), endpoint=False)
            points[crowd] += radius * np.column_stack((np.cos(angles), np.sin(angles)))
    return points
