"""Everything that a plugin needs to import, beside `ndpvc.graph` and `ndpvc` itself."""

from .contract.bound import BoundTask, PricedCut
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
from .contract.decisions import Branch, Fixing, Remaining
from .contract.linear import LinearModel, Variable
from .contract.memory import most_variables, require_memory
from .contract.options import from_table, option
from .contract.orientation import OrientedCuts, add_orientation
from .contract.run import Point, Progress, Run, SearchState
from .contract.source import Source
from .contract.spreadsheet import Cell, as_csv, as_workbook
from .contract.toml_file import read_toml
from .contract.tree import TreeTask
from .engine.lp import LpSolver
from .engine.sub_mip import MipAnswer, MipSolver
from .errors import located, show, suggest
from .files import MOST_BYTES, spreadsheet_text
from .hookspecs import (
    Advisor,
    Bound,
    BranchingRule,
    Checker,
    Constraint,
    Formulation,
    Generator,
    Heuristic,
    Observer,
    Reader,
    Reduction,
    Separator,
    Strategy,
    Strengthener,
    Tree,
    Writer,
    hookimpl,
)
from .model.design import show_length
from .model.instance import PATH_KEYS, PROBLEMS
from .model.json_text import DEEPEST_NESTING
from .model.limits import LIMITS, check_count, check_size
from .model.names import NodeFinder, name_key, tidy_name
from .model.pairs import AllPairs
from .model.positions import distance_along
from .model.result import relative_gap
from .model.supplements import all_pairs, with_computed_costs, with_computed_lengths, with_positions

__all__ = [
    "DEEPEST_NESTING",
    "LIMITS",
    "MOST_BYTES",
    "PATH_KEYS",
    "PROBLEMS",
    "Advisor",
    "AllPairs",
    "Answer",
    "Bound",
    "BoundTask",
    "Branch",
    "BranchingRule",
    "Cell",
    "Checker",
    "Constraint",
    "Cut",
    "Exactness",
    "FailureCuts",
    "Family",
    "Fixing",
    "Formulation",
    "Generator",
    "Heuristic",
    "HopCuts",
    "IntegerPaths",
    "LinearModel",
    "LpSolver",
    "MipAnswer",
    "MipSolver",
    "NodeFinder",
    "Observer",
    "OrientedCuts",
    "PathCuts",
    "Point",
    "PricedCut",
    "Progress",
    "Reader",
    "Reduction",
    "Rejection",
    "Remaining",
    "Run",
    "SearchState",
    "Separator",
    "Source",
    "Strategy",
    "Strengthener",
    "Tree",
    "TreeTask",
    "Variable",
    "Writer",
    "add_cut_rows",
    "add_orientation",
    "all_pairs",
    "as_csv",
    "as_workbook",
    "check_count",
    "check_size",
    "distance_along",
    "from_table",
    "hookimpl",
    "located",
    "most_variables",
    "name_key",
    "option",
    "read_toml",
    "relative_gap",
    "require_memory",
    "show",
    "show_length",
    "spreadsheet_text",
    "suggest",
    "tidy_name",
    "with_computed_costs",
    "with_computed_lengths",
    "with_positions",
]
