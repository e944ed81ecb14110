"""The options of the cut loop: the `loop` table of a configuration."""

import math

import attrs

from ..contract.options import option

INF = math.inf


@attrs.frozen
class Loop:
    depth: float = option(
        INF, "deepest node whose fractional points are separated: 0 the root, -1 none", least=-1
    )
    tree_rounds: float = option(1, "rounds of cuts at a node below the root", least=1)
    root_violation: float = option(1e-4, "violation that a cut needs at the root", least=1e-6)
    tree_violation: float = option(1e-4, "violation that a cut needs below the root", least=1e-6)
    cuts_per_round: float = option(INF, "cuts added in a round, the deepest first", least=1)
    tailing_off: float = option(
        0.0, "branch once the root bound gains less than this fraction in tailing_rounds", least=0
    )
    tailing_rounds: int = option(2, "rounds over which tailing_off is measured", least=1)
    quick_exit: bool = option(False, "end the last stage at its first violated cut")
    every_separator: bool = option(False, "let a stage go on with a family after a cut is found")
    scan_cuts: float = option(
        INF, "below the root, end a round at this many cuts, recent offenders first", least=1
    )
    scan_families: float = option(
        INF, "below the root, families that a fractional point is tested on", least=1
    )
    probing: bool = option(False, "let SCIP probe aggressively before the search")
