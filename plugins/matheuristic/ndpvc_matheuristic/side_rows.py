"""The constraints' rows, in the form in which a walk takes them as penalties."""

from collections.abc import Sequence

import numpy as np

from ndpvc.graph import Mask, Network
from ndpvc.plugin import Cut


def in_edges(rows: Sequence[Cut]) -> list[tuple[list[int], list[float], float]]:
    """Scaled so that a shortfall counts in edges: the largest coefficient is 1."""
    scaled = ((row, float(abs(row.coefficients).max(initial=0))) for row in rows)
    return [
        (row.variables.tolist(), (row.coefficients / scale).tolist(), row.rhs / scale)
        for row, scale in scaled
        if scale
    ]


def lightest_penalty(network: Network) -> float:
    priced = network.costs[network.costs > 0]
    return max(float(np.median(priced)) / 2, 1e-300) if priced.size else 1.0


def kept_edges(network: Network, rows: Sequence[Cut]) -> Mask:
    """The fixed edges, and cheap ones for the rows that only more edges can meet."""
    kept = network.fixed.copy()
    covering = (row for row in rows if row.coefficients.any() and (row.coefficients >= 0).all())
    for row in sorted(covering, key=lambda row: len(row.variables)):
        yields = network.costs[row.variables] / np.maximum(row.coefficients, 1e-12)
        for edge in row.variables[np.argsort(yields, kind="stable")]:
            if row.coefficients @ kept[row.variables] >= row.rhs - 1e-9:
                break
            kept[edge] = True
    return kept
