"""The steps of a solve, from the feasibility test to the tree search."""

import time
from contextlib import suppress
from typing import Any

import attrs
import numpy as np

from ..compose.catalog import Catalog, spoken
from ..compose.soundness import check_sound
from ..contract.cuts import Exactness, Family
from ..contract.linear import LinearModel
from ..contract.run import Run, SearchState
from ..errors import InputError
from ..graph import Expired, Mask
from ..hookspecs import Tree
from .audit import audit_bounds, audit_rows
from .bound_host import prove_bounds
from .idle import Idle
from .member import Member
from .reducer import Reducer, simplify
from .standing import Standing
from .team import Team
from .tree_host import TreeHost
from .twins import kinds_to_serve, twins_of

# SCIP's probing, with no limit on its fruitless tries or on how often it runs.
_AGGRESSIVE_PROBING = {
    "propagating/probing/maxprerounds": -1,
    "propagating/probing/maxruns": -1,
    "propagating/probing/maxuseless": 0,
    "propagating/probing/maxtotaluseless": 0,
    "propagating/probing/maxsumuseless": 0,
}

_SLOW_TO_FREE, _TIME_TO_DELIVER = 100_000, 1.5


_REFERENCE = "the design to check cuts with"


@attrs.define
class Search:
    """`reference` is a valid design to check cuts with. `start` has yet to pass the rules."""

    run: Run
    team: Team
    catalog: Catalog
    standing: Standing
    reference: Mask | None = None
    start: Mask | None = None
    impossible_demand: int | None = None
    leftovers: tuple[Any, LinearModel] | None = None
    _idle: Idle = attrs.field(init=False)
    _starts_anew: bool = attrs.field(default=False, init=False)

    def __call__(self) -> None:
        self._idle = Idle(self.team.composition, self.standing.notes, self.run._followed)
        with suppress(Expired):
            self._search()
        for member in self.team.may_lift if self.standing.engine else ():
            if not (member.stats.calls or member.stats.note):
                self._idle.strategy(member, "it did not ask to lift the model")

    def _search(self) -> None:
        network, team, standing = self.run.network, self.team, self.standing
        network.excuses(self.run.deadline)
        simplify(self.run, team.of_kind("reduction"))
        if not (network.demands or team.of_kind("constraint")):
            standing.consider(network.fixed, "the search")
        elif standing.best is None:
            self.impossible_demand = standing.first_unserved(np.ones(network.edge_count, np.bool_))
        if standing.proven or self.impossible_demand is not None:
            return None
        team.set_up(self.run)
        standing.rules = team.rules
        self._admit_given_designs()
        if team.formulation is None:
            reason = "without a formulation, only the heuristics run"
            self._idle.all_but(team, ("heuristic", "observer"), reason, "loop.", "scip.")
            return team.run_heuristics(SearchState(alone=True), standing)
        model, families = team.build()
        check_sound(team.composition, families, self.catalog, Exactness.AT_INTEGER_POINTS)
        makers = "formulation", "constraint", "reduction", "separator", "strengthener", "checker"
        standing.bound_makers = team.names(*makers)
        self._idle.before_search(team)
        reducer = Reducer(self.run, team.at_work("reduction"), standing, model, self.reference)
        if self.reference is not None:
            self._audit(model, self.reference, _REFERENCE, with_bounds=True)
            # A heuristic that finds the optimum must not hide that a reduction has lost it.
            reducer.update()
            team.passes_over = reducer.excludes
        team.run_heuristics(SearchState(), standing)
        if standing.best is not None:
            self._audit(model, standing.best.design, "a valid design", bool(team.rules))
        reducer.update()
        prove_bounds(self.run, team, standing, reducer, model, families, self.reference)
        team.choose_lifts(SearchState(incumbent=standing.best_design, bound=standing.bound))
        self._starts_anew = True
        while self._starts_anew and not self.run.deadline.expired:
            self._starts_anew = False
            team.lift(model, reducer.remaining())
            if not self._search_with_tree(reducer, model, families):
                self._search_with_scip(reducer, model, families)

    def _admit_given_designs(self) -> None:
        rules, standing = self.team.rules, self.standing
        if self.start is not None and (objector := rules.objector(self.start)):
            standing.notes.append(f"the start design breaks {objector.part}, and is not used")
        elif self.start is not None:
            standing.consider(self.start, "the start design")
        if self.reference is not None:
            if objector := rules.objector(self.reference):
                raise InputError(f"{_REFERENCE} breaks {objector.part}")
            standing.reference_cost = float(self.run.network.costs[self.reference].sum())

    def _audit(self, model: LinearModel, design: Mask, what: str, with_bounds: bool) -> None:
        author, values = self.team.formulation, design.astype(np.float64)
        assert author is not None
        self.team.rules.audit(design, what)
        audit_rows(model.rows, author, values, what)
        if with_bounds:
            audit_bounds(self.team.rules.new_model(), model, author, values, what)

    def _search_with_tree(
        self, reducer: Reducer, model: LinearModel, families: list[Family]
    ) -> bool:
        """False if no composed tree takes the model and sees it through."""
        team, standing = self.team, self.standing
        reasons, trees = [], team.of_kind("tree")
        for tree in trees:
            twins = twins_of(tree, team, self.catalog)
            if (reason := self._misfit(tree, kinds_to_serve(tree, team, twins), model)) is None:
                host = TreeHost(tree, twins, self.run, team, standing, reducer, model, families)
                if tree.ask(tree.strategy.fits, host):
                    for later in trees[trees.index(tree) + 1 :]:
                        self._idle.strategy(later, f"{tree.part} comes first")
                    return self._let_search(tree, host, twins)
                reason = host.gave_up or "it does not take this model"
            tree.remark(f"never called: {reason}")
            reasons.append(f"{tree.part.label} is not used: {reason}")
        standing.fallback = "; ".join(reasons) or team.composition.displaced
        if standing.fallback and (team.composition.changed or self.reference is not None):
            standing.notes.append(f"SCIP searches, because {standing.fallback}")
        return False

    def _misfit(self, tree: Member[Tree], kinds: list[str], model: LinearModel) -> str | None:
        if len(model.variables) > self.run.network.edge_count and not tree.strategy.takes_variables:
            return "the model has other variables beside the edges"
        if self.reference is not None:
            return "its own cuts hold only for cheaper designs, so they cannot be checked"
        if missing := [kind for kind in kinds if kind not in tree.strategy.serves]:
            return f"it cannot work with a {spoken(missing[0])}"
        return None

    def _let_search(
        self, tree: Member[Tree], host: TreeHost, twins: dict[str, Member[Any]]
    ) -> bool:
        standing = self.standing
        standing.engine = tree.strategy.name
        self._idle.under_tree(self.team, tree, host, twins)
        if host.search():
            self._starts_anew = host.starts_anew
            return True
        tree.remark(f"gave up: {host.gave_up}")
        standing.fallback = f"{tree.part.label} gave up: {host.gave_up}"
        standing.notes.append(f"SCIP took over from {tree.part}: {host.gave_up}")
        return False

    def _search_with_scip(
        self, reducer: Reducer, model: LinearModel, families: list[Family]
    ) -> None:
        from .branch_and_cut import BranchAndCut  # which imports SCIP

        team, standing = self.team, self.standing
        standing.engine = "scip"
        scip = team.take_scip()
        try:
            self._configure(scip)
            reference = None if self.reference is None else self.reference.astype(np.float64)
            cuts = team.cut_loop(families, standing, reference)
            self._idle.under_scip(team, cuts.members(), self.run.threads)
            BranchAndCut(scip, self.run, team, standing, cuts, reducer).solve(model)
        finally:
            self._free(scip, model)

    def _free(self, scip: Any, model: LinearModel) -> None:
        """The callbacks and SCIP refer to each other, so it has to be freed by hand."""
        if self.run.deadline.expired and len(model.variables) > _SLOW_TO_FREE:
            self.leftovers = scip, model
        else:
            scip.free()

    def clear_up(self) -> None:
        """Frees a large model. That holds Python's lock, so it waits until the result is out."""
        if self.leftovers is not None:
            time.sleep(_TIME_TO_DELIVER)
            self.leftovers[0].free()
            self.leftovers = None

    def _configure(self, scip: Any) -> None:
        composition = self.team.composition
        loop = composition.loop
        settings: dict[str, Any] = {"randomization/randomseedshift": self.run.seed % 2**30}
        if composition.of_kind("separator") and loop.depth >= 0:
            rounds = int(loop.tree_rounds) if loop.tree_rounds < 2**30 else -1
            settings |= {
                "separating/maxstallroundsroot": -1,
                "separating/maxstallrounds": rounds,
                "separating/maxrounds": rounds,
            }
        if loop.probing:
            settings |= _AGGRESSIVE_PROBING
        scip.setParams({k: value for k, value in settings.items() if k not in composition.scip})
