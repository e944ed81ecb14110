"""Sets a strategy up on instances that it accepts, for the conformance checks."""

import copy
import functools
import itertools
import math
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from ..compose.catalog import Catalog, Entry
from ..compose.composition import Part, declared_keys
from ..compose.config import Config
from ..compose.resolve import compose_variants
from ..contract.cuts import Cut, Family
from ..contract.linear import LinearModel
from ..contract.options import from_table
from ..contract.run import Point, Run
from ..errors import InputError
from ..graph import Deadline, Expired, Network
from ..hookspecs import Checker, Constraint, CutStrategy, Formulation, Separator, Strategy
from ..model.instance import Instance
from .brute_force import BruteForce
from .instances import grid_instance, random_instance

# How long after its deadline a strategy may still be running, on a slow and busy machine.
_PATIENCE = 3.0
_SHORT_TIME = 0.05

# The same instances are offered to every formulation.
_drawn = functools.lru_cache(maxsize=1024)(random_instance)


class ConformanceError(AssertionError):
    """A strategy broke the contract.

    Args:
        message: What it did.
        instance: Where it did so, so that it can be tried again.
    """

    def __init__(self, message: str, instance: Instance | None = None) -> None:
        super().__init__(message)
        self.instance = instance


@attrs.define
class Trial:
    """A strategy, set up on one instance. A cut strategy also gets a formulation's model.

    `brought` are the separators whose own families a strengthener takes, each with such a family.
    """

    strategy: Any
    run: Run
    formulation: Part | None = None
    model: LinearModel = attrs.Factory(LinearModel)
    families: list[Family] = attrs.Factory(list)
    brought: list[tuple[Separator, Family]] = attrs.Factory(list)
    number: int = 0
    oracle: BruteForce = attrs.field(init=False)

    @property
    def network(self) -> Network:
        return self.run.network

    def require(self, holds: object, otherwise: str) -> None:
        if not holds:
            name, instance = self.strategy.name, self.network.instance
            raise ConformanceError(f"{name} {otherwise}, on {instance!r}", instance)

    def require_valid(self, cut: object) -> None:
        """A cut on a formulation's own variables is left to the test of whole solves."""
        self.require(isinstance(cut, Cut), f"returned {cut!r} where a Cut was expected")
        assert isinstance(cut, Cut)
        known = range(max(len(self.model.variables), self.network.edge_count))
        self.require(all(v in known for v in cut.variables.tolist()), "used an unknown variable")
        if (cut.variables < self.network.edge_count).all():
            designs = self.oracle.designs
            short = designs[:, cut.variables] @ cut.coefficients < cut.rhs - 1e-6
            if short.any():
                edges = np.flatnonzero(designs[short.argmax()]).tolist()
                self.require(False, f"made an invalid cut: {cut} excludes the design {edges}")

    def random_point(self, integral: bool) -> Point:
        random, network = self.run.random, self.network
        count = max(len(self.model.variables), network.edge_count)
        level = random.uniform(0.3, 1.0)
        values = (random.random(count) < level).astype(np.float64)
        if not integral:
            values = np.maximum(values, random.random(count) < 0.6) * random.uniform(
                level / 2, 1, count
            )
            values[random.random(count) < level / 2] = 1.0
        values[: network.edge_count][network.fixed] = 1.0
        return Point(network, values, integral=integral, needs_proof=True)


@attrs.frozen(slots=False)
class Subject:
    """A strategy class under test, with its options."""

    entry: Entry
    options: Mapping[str, Any]
    catalog: Catalog
    count: int

    def trials(self) -> Iterator[Trial]:
        """`count` feasible instances for each problem and, for a cut strategy, each formulation."""
        kind, used = self.entry.strategy, False
        for problem, formulation in itertools.product(kind.problems, self._formulations):
            instances = (
                _drawn(
                    seed,
                    problem=problem,
                    k=kind.only_k or (formulation.strategy.only_k if formulation else None),
                    edges=10,
                    reliable_edges=kind.reliable_edges and seed % 3 == 1,
                    failures=tuple(kind.failures if seed % 4 == 2 else kind.failures[:1]),
                    side_keys=tuple(kind.keys) if issubclass(kind, Constraint) else (),
                    path_keys=tuple(_some_of(declared_keys(kind), seed)),
                )
                for seed in range(8 * self.count)
            )
            trials = (self._small_trial(instance, formulation) for instance in instances)
            for trial in itertools.islice(filter(None, trials), self.count):
                used = True
                yield trial
        if not used:
            raise ConformanceError(f"{kind.name} accepts no instance or family that could test it")

    def require_punctual(self, job: Callable[[Trial], object]) -> None:
        """The job must end soon after the run's deadline, and after a `time_limit` option."""
        limited = {**self.options, "time_limit": _SHORT_TIME}
        has_limit = hasattr(from_table(self.entry.strategy, self.options), "time_limit")
        for options, seconds in [(self.options, _SHORT_TIME), *[(limited, math.inf)] * has_limit]:
            for problem, formulation in itertools.product(
                self.entry.strategy.problems, self._formulations
            ):
                subject = attrs.evolve(self, options=options)
                if trial := subject._trial(grid_instance(problem), formulation, seconds):
                    trial.require(_ends_in_time(job, trial), "did not keep its time limit")

    def helpers(self, kind: str, instance: Instance) -> list[type[Strategy]]:
        """The strategies of a kind that can work beside it on the instance."""
        return [
            part.entry.strategy
            for part in self._trusted
            if part.entry.kind == kind and _fits(part.strategy, instance)
        ]

    @cached_property
    def _trusted(self) -> list[Part]:
        """Another strategy must not decide whether this one passes.

        So of its own plugin, it meets only the formulations, and the separators of new families.
        """
        parts = []
        for name, entry in self.catalog.strategies.items():
            sibling = entry.plugin is self.entry.plugin and (
                entry.kind == "formulation" or _has_new_families(entry.strategy, self.entry.kind)
            )
            if entry.plugin and (entry.plugin.first_party or sibling):
                with suppress(InputError):  # it has an option without a default
                    parts.append(Part(name, entry, from_table(entry.strategy, {})))
        return parts

    @cached_property
    def _formulations(self) -> list[Part | None]:
        """Each trusted formulation, with its defaults and as each configuration sets it up."""
        if not issubclass(self.entry.strategy, CutStrategy):
            return [None]
        parts = [part for part in self._trusted if part.entry.kind == "formulation"]
        names = {part.label for part in parts}
        for name in self.catalog.configurations:
            with suppress(InputError):
                for composition in compose_variants(Config(name), self.catalog).values():
                    parts += composition.of_kind("formulation")
        tables = {repr(part.to_table()): part for part in parts if part.strategy.name in names}
        return list(tables.values())

    @cached_property
    def _usual(self) -> set[str]:
        """The formulations beside which a brought family is tested. It is the same beside all."""
        variants = compose_variants(Config(), self.catalog).values()
        return {p.strategy.name for variant in variants for p in variant.of_kind("formulation")}

    def _small_trial(self, instance: Instance, formulation: Part | None) -> Trial | None:
        if (trial := self._trial(instance, formulation, 20.0)) is None:
            return None
        trial.oracle = BruteForce(instance.without_side_keys())
        return None if trial.oracle.optimum is None else trial

    def _trial(self, instance: Instance, formulation: Part | None, seconds: float) -> Trial | None:
        strategy = from_table(self.entry.strategy, self.options)
        helper = None if formulation is None else copy.copy(formulation.strategy)
        if not all(_fits(member, instance) for member in (strategy, helper) if member):
            return None
        run = Run(Network(instance))
        trial = Trial(strategy, run, formulation)
        if helper is not None:
            assert isinstance(strategy, CutStrategy)
            assert isinstance(helper, Formulation)
            helper.run = run
            helper.setup()
            trial.model = LinearModel.of_edges(run.network)
            try:
                trial.families = [f for f in helper.build(trial.model) or () if strategy.accepts(f)]
            except InputError:
                return None
            if not (trial.families or helper.name in self._usual):
                return None
        run.deadline = Deadline(seconds)
        strategy.run = run
        strategy.setup()
        if helper is not None and helper.name in self._usual:
            self._bring_families(trial)
        # What a separator lifts is tested by the optima of whole solves.
        lifts = (
            isinstance(strategy, Separator)
            and type(strategy).lift_model is not Separator.lift_model
        )
        return trial if helper is None or trial.families or trial.brought or lifts else None

    def _bring_families(self, trial: Trial) -> None:
        if isinstance(trial.strategy, Separator):
            trial.families += trial.strategy.own_families() or ()
            return
        for kind in self.helpers("separator", trial.network.instance):
            if issubclass(kind, Separator) and kind.own_families is not Separator.own_families:
                separator = kind()
                separator.run = trial.run
                separator.setup()
                taken = filter(trial.strategy.accepts, separator.own_families() or ())
                trial.brought += ((separator, family) for family in taken)


def _some_of(keys: tuple[str, ...], seed: int) -> list[str]:
    """None for the even seeds, all for the seed 1, and then other choices."""
    return [key for bit, key in enumerate(keys) if seed % 2 and not (seed // 2) >> bit & 1]


def _has_new_families(strategy: type[Strategy], tested: str) -> bool:
    """A formulation's model is open to its plugin's checkers too."""
    if not issubclass(strategy, Separator):
        return tested == "formulation" and issubclass(strategy, Checker)
    usual = all(kind.__module__ == Family.__module__ for kind in strategy.families)
    overrides = strategy.accepts is not Separator.accepts or Family in strategy.families
    return not usual or overrides or strategy.own_families is not Separator.own_families


def _fits(strategy: Strategy, instance: Instance) -> bool:
    try:
        instance.check_requirements()
    except InputError:
        return False
    return not Part(strategy.name, Entry.of(type(strategy)), strategy).refusal(instance)


def _ends_in_time(job: Callable[[Trial], object], trial: Trial) -> bool:
    errors = []

    def work() -> None:
        try:
            with suppress(Expired):
                job(trial)
        except Exception as error:
            errors.append(error)

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    thread.join(_PATIENCE)
    late = thread.is_alive()
    trial.run.stop()
    if errors:
        raise errors[0]
    return not late
