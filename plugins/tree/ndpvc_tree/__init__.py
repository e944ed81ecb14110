"""A branch and cut in C++, for models whose variables are binary."""

from ndpvc.plugin import Bound, BranchingRule, Separator, Tree, hookimpl

from .cut_ascent import CutAscent
from .degree_rule import DegreeBranching
from .lean_tree import LeanTree
from .partitions import PartitionsAfterFailure

NDPVC_API = 1


@hookimpl
def ndpvc_trees() -> list[type[Tree]]:
    return [LeanTree]


@hookimpl
def ndpvc_bounds() -> list[type[Bound]]:
    return [CutAscent]


@hookimpl
def ndpvc_separators() -> list[type[Separator]]:
    return [PartitionsAfterFailure]


@hookimpl
def ndpvc_branching_rules() -> list[type[BranchingRule]]:
    return [DegreeBranching]
