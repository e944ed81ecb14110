"""Runs the reductions, and keeps what they have decided."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..contract.decisions import Fixing, Remaining
from ..contract.linear import LinearModel
from ..contract.run import Run
from ..graph import Mask
from ..hookspecs import Reduction
from ..model.pairs import samples
from ..model.parts import Need
from .member import Member
from .standing import Standing


class Reducer:
    """`fixed` and `usable` are replaced, never changed. `reference` is a valid design to watch."""

    def __init__(
        self,
        run: Run,
        members: Sequence[Member[Reduction]],
        standing: Standing,
        model: LinearModel,
        reference: Mask | None,
    ) -> None:
        self._run = run
        self._members = members
        self._standing = standing
        self._reference = reference
        self._asked_at: object = NotImplemented
        edges = model.variables[: run.network.edge_count]
        self.fixed: Mask = np.array([edge.lower > 0 for edge in edges], np.bool_)
        self.usable: Mask = np.array([edge.upper > 0 for edge in edges], np.bool_) | self.fixed
        self._open = self.usable & ~self.fixed

    def __bool__(self) -> bool:
        return bool(self._members)

    def update(self) -> bool:
        """Asks the reductions, unless they have seen the best design. True if they decided more."""
        if not self._members or self._asked_at is self._standing.best:
            return False
        self._asked_at, before = self._standing.best, self.fixed
        members, self._members = self._members, [m for m in self._members if m.strategy.repeats]
        asked = set()
        quiet, turn = 0, 0
        # What one decides may help the others, so each gets a turn after the last change.
        while quiet < len(members) and not self._run.deadline.expired:
            member = members[turn % len(members)]
            is_due = member.strategy.repeats or member not in asked
            quiet = 1 if is_due and self._ask(member) else quiet + 1
            asked.add(member)
            turn += 1
        return self.fixed is not before

    def rule_out(self, edges: Mask) -> None:
        """What a search has found."""
        self.usable = self.usable & (self.fixed | ~edges)

    def apply_to(self, model: LinearModel) -> None:
        for edge in np.flatnonzero(self._open & (self.fixed | ~self.usable)).tolist():
            value = float(self.fixed[edge])
            model.variables[edge] = model.variables[edge]._replace(lower=value, upper=value)

    def excludes(self, design: Mask) -> bool:
        return bool((self._open & np.where(design, ~self.usable, self.fixed)).any())

    def remaining(self) -> Remaining:
        self.fixed.flags.writeable = self.usable.flags.writeable = False
        return Remaining(self.fixed, self.usable, self._standing.best_design)

    def _ask(self, member: Member[Reduction]) -> bool:
        if (fixing := member.call(member.strategy.reduce, self.remaining())) is None:
            return False
        return self.take(member, fixing)

    def take(self, member: Member[Any], fixing: Fixing) -> bool:
        """Whether the member's claim decides any edge that was still open."""
        network, free = self._run.network, self.usable & ~self.fixed
        if flaw := flaw_of(fixing, network.edge_count):
            raise member.fault(flaw)
        keep, drop = (free & network.mask(edges) for edges in (fixing.keep, fixing.drop))
        if not (decided := int((keep | drop).sum())):
            return False
        member.stats.found += decided
        self.fixed, self.usable = self.fixed | keep, self.usable & (keep | ~drop)
        if self._reference is not None and np.where(self._reference, drop, keep).any():
            self._standing.suspects[str(member.part)] = None
        return True


def simplify(run: Run, members: Sequence[Member[Reduction]]) -> None:
    """Lets each in turn replace the network's demands."""
    network = run.network
    for member in members:
        if type(member.strategy).simplify is Reduction.simplify:
            continue
        if network.instance.best_effort:
            member.remark("it simplifies nothing, since the excuses of all demands are wanted")
            continue
        member.strategy.run, before = run, network.needs
        if (needs := member.call(member.strategy.simplify, before)) is None:
            continue
        if not (isinstance(needs, tuple) and all(isinstance(n, Need) for n in samples(needs))):
            raise member.fault("simplified the demands to other than a tuple of needs")
        network._ask(needs)
        member.stats.found += len(before) - len(network.needs)


def flaw_of(fixing: object, edge_count: int) -> str | None:
    if not isinstance(fixing, Fixing):
        return f"returned {fixing!r}, not a Fixing or None"
    for edges in (fixing.keep, fixing.drop):
        if ((edges < 0) | (edges >= edge_count)).any():
            return "fixed an edge that the network does not have"
        if len(edges) == edge_count > 4 and edges.max() <= 1:
            return "gave a mask of 0 and 1, which are edge numbers; make it a mask of type bool"
    return None
