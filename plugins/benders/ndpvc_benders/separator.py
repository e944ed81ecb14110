"""Benders subproblems as a separator."""

import attrs

from ndpvc.plugin import Answer, Cut, Exactness, Family, Point, Separator

from .blocks import Subproblem
from .subproblem_lp import SubproblemLp


@attrs.define
class BendersCuts(Separator):
    """Normalised feasibility cuts, from one LP per demand that is built once and warm-started."""

    name = "benders"
    families = (Subproblem,)

    def setup(self) -> None:
        self._lps: dict[Subproblem, SubproblemLp] = {}

    def exactness(self, family: Family) -> Exactness:
        return Exactness.EVERYWHERE

    def separate(self, family: Subproblem, point: Point) -> list[Cut] | Answer:
        if family not in self._lps:
            self._lps[family] = SubproblemLp(self.run.network, family)
        cut = self._lps[family].cut(point.x, self.run.deadline)
        if cut is None:
            return Answer.NO_CUT
        if cut.violation(point.x) > point.tolerance:
            return [cut]
        return Answer.NO_CUT if point.needs_proof else Answer.GAVE_UP
