"""The flexible formulation of Arslan, Jabali and Laporte (2020), and length-bounded cuts."""

from ndpvc.plugin import Formulation, Separator, Strengthener, hookimpl

from .cut_search import CutSearch
from .failure_search import FailureSearch
from .flexible import Flexible
from .minimal_cut import MinimalCut

NDPVC_API = 1


@hookimpl
def ndpvc_formulations() -> list[type[Formulation]]:
    return [Flexible]


@hookimpl
def ndpvc_separators() -> list[type[Separator]]:
    return [CutSearch, FailureSearch]


@hookimpl
def ndpvc_strengtheners() -> list[type[Strengthener]]:
    return [MinimalCut]
