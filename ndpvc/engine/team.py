"""The strategies of one solve, and what is asked of them apart from separation."""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property
from typing import Any, TypeVar

import attrs
import numpy as np

from ..compose.composition import Composition
from ..contract.cuts import Answer, Cut, Family, Rejection
from ..contract.decisions import Remaining
from ..contract.linear import LinearModel
from ..contract.options import option_values
from ..contract.run import Point, Run, SearchState
from ..errors import InputError, PluginError, TooLargeError
from ..graph import Expired, Floats, Mask
from ..hookspecs import Checker, Formulation, Heuristic, Reduction, Separator
from ..model.instance import Instance
from ..model.result import StrategyStats
from .cut_loop import CutLoop
from .member import Member
from .rules import Rules
from .scip import configured_scip
from .scip_meaning import check_meaning
from .standing import Standing

T = TypeVar("T")


def fixes_edges(member: Member[Any]) -> bool:
    return type(member.strategy).reduce is not Reduction.reduce


class Team:
    def __init__(self, composition: Composition) -> None:
        self.composition = composition
        self.members: dict[str, Member[Any]] = {p.label: Member(p) for p in composition.parts}
        self.formulation: Member[Formulation] | None = next(iter(self.of_kind("formulation")), None)
        self.heuristics: list[Member[Heuristic]] = self.of_kind("heuristic")
        self.checkers: list[Member[Checker]] = self.of_kind("checker")
        self.further_stats: dict[str, StrategyStats] = {}
        # Heuristics' designs for which this is true are passed over.
        self.passes_over: Callable[[Mask], bool] = lambda design: False
        self._scip: Any = None
        self.is_lifted = False
        self.earlier_effort = 0.0  # of the bounds, to which the heuristics add a search's
        self.may_lift = [
            m
            for m in self.of_kind("separator")
            if type(m.strategy).lift_model is not Separator.lift_model
        ]
        self._will_lift: list[Member[Separator]] = []

    def of_kind(self, kind: str) -> list[Member[Any]]:
        return [self.members[part.label] for part in self.composition.of_kind(kind)]

    def at_work(self, kind: str) -> list[Member[Any]]:
        """Without the reductions that do not hold beside a constraint."""
        if kind != "reduction":
            return self.of_kind(kind)
        alone = not self.of_kind("constraint")
        fixing = filter(fixes_edges, self.of_kind(kind))
        return [member for member in fixing if alone or member.strategy.with_constraints]

    def check_fit(self, instance: Instance) -> None:
        composition = self.composition
        check_meaning(composition)
        # A tree may spare the solve from loading SCIP, unless the user's own settings need a check.
        chosen = any(key.startswith("scip.") for key in composition.changed)
        if composition.scip and (chosen or not self.of_kind("tree")):
            self._scip = configured_scip(composition)
        for member in self.members.values():
            if reason := member.ask(member.part.refusal, instance):
                raise composition.misfit(member.part, reason)

    def take_scip(self) -> Any:
        """SCIP with the composition's settings. The caller frees it."""
        scip, self._scip = self._scip or configured_scip(self.composition), None
        return scip

    def set_up(self, run: Run) -> None:
        """The constraints come first, so that the others find their rows in the run."""
        self._run = run
        run._loop = option_values(self.composition.loop)
        constraints = self.of_kind("constraint")
        others = (m for m in self.members.values() if m.part.entry.kind != "observer")
        self._set_up(constraints)
        self.rules = Rules(run.network, constraints)
        if constraints:
            model = LinearModel.of_edges(run.network)
            model.deadline = run.deadline
            self.rules.gather(model)
            run.side_rows = self.rules.rows
        self._set_up(member for member in others if member not in constraints)

    def build(self) -> tuple[LinearModel, list[Family]]:
        """The formulation's model and families. An `InputError` from it is a refusal."""
        member = self.formulation
        if member is None:
            where = f"the configuration {self.composition.name}"
            raise InputError("it has no formulation", where=where)
        model = self.rules.new_model()
        model.deadline = self._run.deadline
        try:
            families = member.call(lambda: self._in_time(member.strategy.build(model) or ()))
        except PluginError as error:
            if isinstance(error.__cause__, InputError):
                refusal = self.composition.misfit(member.part, error.__cause__.cause)
                if isinstance(error.__cause__, TooLargeError):
                    refusal = TooLargeError(refusal.cause, where=refusal.where)
                raise refusal from None
            raise
        if any(variable.cost for variable in model.variables[self._run.network.edge_count :]):
            raise member.fault("gave a cost to a variable that is not an edge")
        if not all(isinstance(family, Family) for family in families):
            raise member.fault("returned something that is not a Family")
        return model, families

    def cut_loop(
        self,
        families: list[Family],
        standing: Standing,
        reference: Floats | None,
        without: Collection[Member[Any]] = (),
    ) -> CutLoop:
        """`without` are separators whose work a tree does. What only they accept is left out."""
        stages = [[self.members[p.label] for p in stage] for stage in self.composition.stages()]
        if without:
            stages = [[member for member in stage if member not in without] for stage in stages]
            left = [member for stage in stages for member in stage]
            families = [f for f in families if any(m.ask(m.strategy.accepts, f) for m in left)]
        options, strengtheners = self.composition.loop, self.of_kind("strengthener")
        own = [entry for entry in self.own_families if entry[0] not in without]
        return CutLoop(
            self._run, options, families, stages, strengtheners, standing, reference, own
        )

    @cached_property
    def own_families(self) -> list[tuple[Member[Separator], Family]]:
        return [
            (member, family)
            for member in self.of_kind("separator")
            for family in self._brought(member, member.ask(member.strategy.own_families))
        ]

    def choose_lifts(self, state: SearchState) -> bool:
        """Whether a separator now wants to lift the model."""
        for member in [*self.may_lift]:
            if member.ask(member.strategy.wants_to_lift, state):
                self.may_lift.remove(member)
                if self.of_kind("constraint"):
                    member.remark("it adds no variables beside a constraint")
                else:
                    self._will_lift.append(member)
        return bool(self._will_lift)

    def lift(self, model: LinearModel, remaining: Remaining) -> None:
        """Lets the chosen separators add variables and rows of their own."""
        size, edge_count = len(model.variables), self._run.network.edge_count
        chosen, self._will_lift = self._will_lift, []
        for member in chosen:
            families = self._brought(
                member, member.ask(member.strategy.lift_model, model, remaining)
            )
            self.own_families += [(member, family) for family in families]
            if any(variable.cost for variable in model.variables[edge_count:]):
                raise member.fault("gave a cost to a variable that is not an edge")
            parts = [v for edge, row in model.splits.items() for v in row.terms if v != edge]
            are_own = min(parts, default=edge_count) >= edge_count > max(model.splits, default=-1)
            if not are_own or len({*parts}) < len(parts):
                raise member.fault("split an edge into other than variables of its own")
        self.is_lifted |= len(model.variables) > size

    def _brought(self, member: Member[Separator], families: Iterable[Family]) -> list[Family]:
        listed: list[Family] = member.ask(self._in_time, families or ())
        for family in (family for family in listed if not isinstance(family, Family)):
            raise member.fault(f"brought {family!r}, which is not a Family")
        return listed

    def host(self, member: Member[Any], job: Callable[[Any], T], task: object) -> T:
        """Runs a job that calls back into the kernel. The time and faults of others stay theirs."""

        def seconds_of_others() -> float:
            return sum(stats.seconds for stats in self.stats()) - member.stats.seconds

        before = seconds_of_others()
        try:
            return member.call(job, task)
        except PluginError as error:
            if isinstance(passed_on := error.__cause__, PluginError | InputError):
                raise passed_on from passed_on.__cause__
            raise
        finally:
            member.stats.seconds = max(member.stats.seconds - (seconds_of_others() - before), 0.0)

    def run_heuristics(self, state: SearchState, standing: Standing) -> None:
        if self.earlier_effort:
            state = attrs.evolve(state, effort=state.effort + self.earlier_effort)
        for member in self.heuristics:
            if state.incumbent is not standing.best_design or state.bound != standing.bound:
                state = attrs.evolve(state, incumbent=standing.best_design, bound=standing.bound)
            if self._run.deadline.expired or not member.ask(member.strategy.is_due, state):
                continue
            for design in self._designs(member, state):
                self.take_design(member, design, standing)

    def take_design(self, member: Member[Any], design: Mask, standing: Standing) -> None:
        network = self._run.network
        mask = isinstance(design, np.ndarray) and design.dtype == np.bool_
        if not mask or design.shape != (network.edge_count,):
            raise member.fault("returned a design that is not a mask with one entry per edge")
        design = network.tidy(design | self.rules.forced)
        if not standing.improves(design) or self.passes_over(design):
            return None
        if (objector := self.rules.objector(design)) is not None:
            return member.remark(f"some designs were dropped for {objector.part.label}")
        if (index := standing.consider(design, str(member.part))) is not None:
            ends = f"{network.needs[index].source} to {network.needs[index].target}"
            raise member.fault(f"returned a design that fails the demand {ends}")
        member.stats.found += 1

    def run_checkers(self, point: Point, cut_loop: CutLoop) -> list[Cut] | Answer:
        """The cut of the first checker that rejects the point, unless one before it accepts."""
        for member in self.checkers:
            answer = member.call(member.strategy.check, point.x > 0.5)
            if isinstance(answer, Rejection):
                if member.ask(answer.cut.violation, point.values) <= point.tolerance:
                    raise member.fault("rejected a design with a cut that the design satisfies")
                member.stats.found += 1
                return [cut_loop.admit([(member, answer.cut)])]
            if answer is Answer.VALID:
                return answer
            if answer is not Answer.GAVE_UP:
                raise member.fault(f"returned {answer!r}, not a Rejection, VALID or GAVE_UP")
        return Answer.GAVE_UP

    def stats(self) -> tuple[StrategyStats, ...]:
        """A copy, since a search that was left behind may go on counting."""
        own = (member.stats for member in self.members.values())
        return tuple(
            attrs.evolve(stats, note=stats.note or (None if stats.calls else "never called"))
            for stats in (*own, *self.further_stats.values())
        )

    def names(self, *kinds: str) -> str:
        return " or ".join(str(member.part) for kind in kinds for member in self.of_kind(kind))

    def _set_up(self, members: Iterable[Member[Any]]) -> None:
        for member in members:
            member.strategy.run = self._run
            member.ask(member.strategy.setup)

    def _in_time(self, families: Iterable[Family]) -> list[Family]:
        listed = []
        for family in families:
            if self._run.deadline.expired:
                raise Expired
            listed.append(family)
        return listed

    def _designs(self, member: Member[Heuristic], state: SearchState) -> Iterator[Mask]:
        designs = member.call(lambda: iter(member.strategy.search(state) or ()))
        while (design := member.ask(next, designs, None)) is not None:
            yield design
            if self._run.deadline.expired:
                return
