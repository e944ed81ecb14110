"""Primal heuristics."""

from ndpvc.plugin import Heuristic, hookimpl

from .fix_and_branch import FixAndBranch
from .greedy import Greedy
from .local_search import Matheuristic
from .ruin_recreate import RuinRecreate

NDPVC_API = 1


@hookimpl
def ndpvc_heuristics() -> list[type[Heuristic]]:
    return [RuinRecreate, Greedy, Matheuristic, FixAndBranch]
