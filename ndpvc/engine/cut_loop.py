"""One round of separation: stages of separators over the families, then the strengtheners."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from ..compose.loop import Loop
from ..contract.cuts import Answer, Cut, Family
from ..contract.run import Point, Run
from ..errors import PluginError
from ..graph import Floats
from ..hookspecs import CutStrategy, Separator, Strategy, Strengthener
from .audit import Trail, audit_cut
from .member import Member
from .standing import Standing

C = TypeVar("C", bound=CutStrategy)


class Round(NamedTuple):
    """`proved` if every required family has a proof that none of its cuts is violated."""

    cuts: list[Cut]
    proved: bool


class _Line(NamedTuple):
    """A family and those who work on it."""

    family: Family
    stages: list[list[Member[Separator]]]
    strengtheners: list[Member[Strengthener]]


class _Find(NamedTuple):
    efficacy: float
    trail: Trail


class CutLoop:
    def __init__(
        self,
        run: Run,
        options: Loop,
        families: Iterable[Family],
        stages: Sequence[Sequence[Member[Separator]]],
        strengtheners: Sequence[Member[Strengthener]],
        standing: Standing,
        reference: Floats | None,
    ) -> None:
        self._run = run
        self._options = options
        self._standing = standing
        self._reference = reference
        self._stage_count = len(stages)
        self._lines = [
            _Line(family, [_takers(s, family) for s in stages], _takers(strengtheners, family))
            for family in families
        ]
        self._required = {i for i, line in enumerate(self._lines) if line.family.required}
        self._order = list(range(len(self._lines)))
        self.turns = 0

    def __bool__(self) -> bool:
        return bool(self._lines)

    def separate(self, point: Point) -> Round:
        options = self._options
        enough = options.scan_cuts if point.depth else math.inf
        order = self._order
        if point.depth and not point.needs_proof:
            order = order[: int(min(options.scan_families, len(order)))]
        finds: dict[tuple[object, ...], _Find] = {}
        settled: set[int] = set()
        for stage in range(self._stage_count):
            if options.quick_exit and stage == self._stage_count - 1:
                enough = 1
            offenders, scanned = [], 0
            for scanned, index in enumerate(order, 1):  # noqa: B007
                if index not in settled:
                    violated, proved = self._take_turn(self._lines[index], stage, point, finds)
                    if violated:
                        offenders.append(index)
                    elif proved:
                        settled.add(index)
                    if len(finds) >= enough or self._run.deadline.expired:
                        break
            if finds or stage == self._stage_count - 1:
                self._rotate(offenders, scanned)
                break
        return Round(self._select(list(finds.values())), self._required <= settled)

    def admit(self, trail: Trail) -> Cut:
        """The trail's last cut, once it has passed the checks that guard the LP."""
        member, cut = trail[-1]
        if cut.variables.size and cut.variables.min() < 0:
            raise member.fault("made a cut with a negative variable number")
        if (best := self._standing.best) is not None:
            audit_cut(trail, best.values, "a valid design", self._run.network)
        self._audit_reference(trail)
        return cut

    def _take_turn(
        self, line: _Line, stage: int, point: Point, finds: dict[tuple[object, ...], _Find]
    ) -> tuple[bool, bool]:
        """Whether a violated cut was found, and whether it was proved that there is none."""
        violated = False
        self.turns += 1
        for member in line.stages[stage]:
            answer = member.call(member.strategy.separate, line.family, point)
            if answer is Answer.NO_CUT:
                return violated, True
            if answer is Answer.GAVE_UP:
                continue
            if not isinstance(answer, list | tuple):
                raise member.fault(f"returned {answer!r}, not a list of cuts, NO_CUT or GAVE_UP")
            for candidate in answer:
                trail = self._strengthen(member, candidate, line, point)
                author, cut = trail[-1]
                violation = author.ask(cut.violation, point.values)
                if violation > point.tolerance:
                    violated = True
                    key = (cut.rhs, cut.variables.tobytes(), cut.coefficients.tobytes())
                    if key not in finds:
                        member.stats.found += 1
                        norm = math.sqrt(cut.coefficients.dot(cut.coefficients))
                        finds[key] = _Find(violation / max(norm, 1e-9), trail)
            if violated and not self._options.every_separator:
                break
        return violated, False

    def _strengthen(self, author: Member[Separator], cut: Cut, line: _Line, point: Point) -> Trail:
        trail: list[tuple[Member[Strategy], Cut]] = [(author, _expect_cut(cut, author))]
        self._audit_reference(trail)
        for member in line.strengtheners:
            if not member.part.follows(author.part):
                continue
            try:
                stronger = member.call(member.strategy.strengthen, cut, line.family, point)
            except PluginError as error:
                raise PluginError(f"{error} (on a cut from {author.part})") from error.__cause__
            if stronger is not cut:
                member.stats.found += 1
                cut = _expect_cut(stronger, member)
                trail.append((member, cut))
                self._audit_reference(trail)
        return trail

    def _audit_reference(self, trail: Trail) -> None:
        if self._reference is not None:
            audit_cut(trail, self._reference, "the design to check cuts with", self._run.network)

    def _rotate(self, offenders: list[int], scanned: int) -> None:
        """With a partial scan, offenders go first next time, and the innocent go last."""
        if min(self._options.scan_cuts, self._options.scan_families) < math.inf:
            guilty = set(offenders)
            innocent = [index for index in self._order[:scanned] if index not in guilty]
            self._order = offenders + self._order[scanned:] + innocent

    def _select(self, finds: list[_Find]) -> list[Cut]:
        if len(finds) > self._options.cuts_per_round:
            deepest = np.argsort([-find.efficacy for find in finds], kind="stable")
            finds = [finds[index] for index in deepest[: int(self._options.cuts_per_round)]]
        return [self.admit(find.trail) for find in finds]


def _takers(members: Sequence[Member[C]], family: Family) -> list[Member[C]]:
    return [member for member in members if member.ask(member.strategy.accepts, family)]


def _expect_cut(cut: object, author: Member[Strategy]) -> Cut:
    if not isinstance(cut, Cut):
        raise author.fault(f"returned {cut!r} where a Cut was expected")
    return cut
