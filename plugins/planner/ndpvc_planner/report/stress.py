"""A layout in which distances follow hops.

It starts from pivot MDS (Brandes and Pich), and goes on by stress majorisation (Gansner, Koren
and North) against the same pivots.
"""

import numpy as np

from ndpvc.graph import FAR, Floats, Graph, Indices, Mask

_MOST_PAIRS = 250_000
_FEWEST_PIVOTS = 20
_MOST_ROUNDS = 300
_EFFORT = 15_000_000


def lay_out(graph: Graph, points: Floats, pinned: Mask) -> Floats:
    """Places the nodes that are not `pinned`. A hop has length 1."""
    pivots, hops = _pivots(graph, len(points))
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    start = _scaling(hops)
    if pinned.any():
        start = _aligned(start, points, pinned)
    # Twins, such as the leaves of one hub, start on one spot and would stay there.
    turns = 2.4 * np.arange(len(points))
    start += 0.1 * np.column_stack((np.cos(turns), np.sin(turns)))
    start[pinned] = points[pinned]
    spots, free = start[:, 0] + 1j * start[:, 1], ~pinned
    weights, hops = weights[free], hops[free]
    weights /= weights.sum(axis=1, keepdims=True).clip(1e-12)
    for _ in range(min(_MOST_ROUNDS, 5 + _EFFORT // hops.size)):
        apart = spots[free, None] - spots[pivots]
        misfit = hops / np.abs(apart).clip(1e-9) - 1
        spots[free] += 0.9 * (weights * misfit * apart).sum(axis=1)
    return np.column_stack((spots.real, spots.imag))


def _pivots(graph: Graph, count: int) -> tuple[Indices, Floats]:
    """Nodes far from each other, and each node's hops to them. Separate parts lie side by side."""
    pivots, columns, nearest = [], [], np.full(count, np.inf)
    for _ in range(min(count, max(_FEWEST_PIVOTS, _MOST_PAIRS // count))):
        pivots.append(int(np.argmax(nearest)))
        columns.append(graph.distances(pivots[-1]))
        nearest = np.minimum(nearest, columns[-1])
    hops = np.column_stack(columns).astype(np.float64)
    hops[hops >= FAR] = 0.7 * hops[hops < FAR].max() + 1
    return np.array(pivots), hops


def _scaling(hops: Floats) -> Floats:
    """The two main axes of the distances, the longer one across."""
    squares = hops**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    axes = np.linalg.eigh(centred.T @ centred)[1][:, :-3:-1]
    points = np.zeros((len(hops), 2))
    points[:, : axes.shape[1]] = centred @ axes
    points *= np.where(points[0] > 0, -1, 1)  # an axis has no sign of its own
    return np.asarray(points * hops.max() / (np.ptp(points) or 1))


def _aligned(layout: Floats, points: Floats, pinned: Mask) -> Floats:
    """The layout, turned or mirrored and moved to lie best on the pinned points."""
    centred, middle = layout - layout[pinned].mean(axis=0), points[pinned].mean(axis=0)
    left, _, right = np.linalg.svd(centred[pinned].T @ (points[pinned] - middle))
    return np.asarray(centred @ left @ right + middle)
