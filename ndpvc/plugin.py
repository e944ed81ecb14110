"""Everything that a plugin needs to import, beside `ndpvc.graph` and `ndpvc` itself."""

from .contract.cuts import (
    Answer,
    Cut,
    Exactness,
    FailureCuts,
    Family,
    HopCuts,
    PathCuts,
    Rejection,
)
from .contract.linear import LinearModel
from .contract.options import option
from .contract.run import Point, Progress, Run, SearchState
from .contract.source import Source
from .hookspecs import (
    Checker,
    Formulation,
    Heuristic,
    Observer,
    Reader,
    Separator,
    Strategy,
    Strengthener,
    hookimpl,
)

__all__ = [
    "Answer",
    "Checker",
    "Cut",
    "Exactness",
    "FailureCuts",
    "Family",
    "Formulation",
    "Heuristic",
    "HopCuts",
    "LinearModel",
    "Observer",
    "PathCuts",
    "Point",
    "Progress",
    "Reader",
    "Rejection",
    "Run",
    "SearchState",
    "Separator",
    "Source",
    "Strategy",
    "Strengthener",
    "hookimpl",
    "option",
]
