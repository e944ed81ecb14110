"""The NDPVC with probabilistic edge reliability, after Arslan and Laporte."""

from ndpvc.plugin import Formulation, Separator, Strengthener, hookimpl

from .cut_models import M2, M3
from .knapsack import KnapsackH
from .m1 import M1
from .r_lbcut_m import RLbcutM
from .rounded import Rounded

NDPVC_API = 1


@hookimpl
def ndpvc_formulations() -> list[type[Formulation]]:
    return [M1, M2, M3, Rounded]


@hookimpl
def ndpvc_separators() -> list[type[Separator]]:
    return [RLbcutM]


@hookimpl
def ndpvc_strengtheners() -> list[type[Strengthener]]:
    return [KnapsackH]
