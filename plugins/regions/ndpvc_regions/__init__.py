"""Strategies that solve pieces of a large network on their own."""

from ndpvc.plugin import Bound, Heuristic, hookimpl

from .independent_parts import IndependentParts
from .region_bounds import RegionBounds
from .region_search import RegionSearch

NDPVC_API = 1


@hookimpl
def ndpvc_bounds() -> list[type[Bound]]:
    return [IndependentParts, RegionBounds]


@hookimpl
def ndpvc_heuristics() -> list[type[Heuristic]]:
    return [RegionSearch]
