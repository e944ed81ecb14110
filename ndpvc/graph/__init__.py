"""Hop-bounded graph routines for strategies. `_native.pyi` documents those written in C++."""

from ._native import (
    FAR,
    Builder,
    Deadline,
    Expired,
    FailureSearch,
    Graph,
    Requirement,
    Support,
    min_cut,
)
from .arrays import Floats, Indices, Mask
from .failures import Failure
from .network import Commodity, Network

__all__ = [
    "FAR",
    "Builder",
    "Commodity",
    "Deadline",
    "Expired",
    "Failure",
    "FailureSearch",
    "Floats",
    "Graph",
    "Indices",
    "Mask",
    "Network",
    "Requirement",
    "Support",
    "min_cut",
]
