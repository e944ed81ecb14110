"""Hop-indexed flow formulations, each as one MIP or with a Benders subproblem per demand."""

from ndpvc.plugin import Formulation, Separator, hookimpl

from .h2as import H2as
from .h3 import H3
from .hop import Hop
from .hop_cuts import HopWithCuts
from .separator import BendersCuts

NDPVC_API = 1


@hookimpl
def ndpvc_formulations() -> list[type[Formulation]]:
    return [H2as, H3, Hop, HopWithCuts]


@hookimpl
def ndpvc_separators() -> list[type[Separator]]:
    return [BendersCuts]
