"""Everything that a plugin needs to import, beside `ndpvc.graph` and `ndpvc` itself."""

from .contract.cut_model import add_cut_rows
from .contract.cuts import (
    Answer,
    Cut,
    Exactness,
    FailureCuts,
    Family,
    HopCuts,
    IntegerPaths,
    PathCuts,
    Rejection,
)
from .contract.linear import LinearModel
from .contract.memory import most_variables, require_memory
from .contract.options import from_table, option
from .contract.run import Point, Progress, Run, SearchState
from .contract.source import Source
from .engine.lp import LpSolver
from .engine.sub_mip import MipAnswer, MipSolver
from .hookspecs import (
    Checker,
    Formulation,
    Generator,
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
    "Generator",
    "Heuristic",
    "HopCuts",
    "IntegerPaths",
    "LinearModel",
    "LpSolver",
    "MipAnswer",
    "MipSolver",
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
    "add_cut_rows",
    "from_table",
    "hookimpl",
    "most_variables",
    "option",
    "require_memory",
]
