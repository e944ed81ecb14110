"""Strangers' constraints, reductions and branching rules, under both engines."""

import json

import attrs
import numpy as np
import pytest

import ndpvc
from helpers import ENGINES, EXAMPLE, SLOW, catalog, close_to, knotty, network, stats_of
from ndpvc.cli import Input
from ndpvc.plugin import Branch, BranchingRule, Constraint, Fixing, Reduction
from ndpvc.testing import BruteForce

INSTANCE = ndpvc.read(EXAMPLE)
BEST = ndpvc.solve(INSTANCE)
SEEDS = range(200 if SLOW else 10)
engines = pytest.mark.parametrize("engine", ENGINES)


class Budget(Constraint):
    """A row with both signs and prices in the millions."""

    name, rows_suffice = "budget", True

    def setup(self):
        count = self.run.network.edge_count
        self.prices = np.random.default_rng(count).integers(-(10**8), 3 * 10**8, count) / 100

    def build(self, model):
        model.add_row("budget", enumerate(self.prices), upper=4e6)

    def allows(self, design):
        return self.prices @ design <= 4e6


class Even(Constraint):
    """Only a test, which may call for an edge that no demand can use."""

    name = "even"

    def build(self, model):
        pass

    def allows(self, design):
        return design.sum() % 2 == 0


class EvenByVariable(Even):
    rows_suffice = True

    def build(self, model):
        edges = dict.fromkeys(range(len(model.variables)), 1)
        half = model.add_variable("half", upper=99, integer=True)
        model.add_row("even", {**edges, half: -2}, lower=0, upper=0)


class Bounds(Constraint):
    name, rows_suffice = "bounds", True

    def build(self, model):
        model.variables[2] = model.variables[2]._replace(lower=1)
        model.variables[3] = model.variables[3]._replace(upper=0)

    def allows(self, design):
        return design[2] and not design[3]


@engines
@pytest.mark.parametrize("kind", [Budget, Even, EvenByVariable, Bounds])
def test_a_constraint_against_brute_force(engine, kind):
    for seed in SEEDS if SLOW else SEEDS[:5]:
        oracle = BruteForce(instance := knotty(seed, 6, 10))
        judge = kind()
        judge.run = ndpvc.plugin.Run(oracle.network)
        judge.setup()
        costs = [oracle.network.costs @ d for d in oracle.designs if judge.allows(d)]
        config = ENGINES[engine] if seed % 2 else ENGINES[engine].drop("ruin-recreate")
        result = ndpvc.solve(instance, config.add(kind))
        assert result.cost == close_to(min(costs, default=None)), seed
        assert result.status == ("optimal" if costs else "infeasible")


def test_a_constraint_may_need_an_edge_that_no_demand_can_use():
    result = ndpvc.solve(network("a-b:3 a-b:9 c-d:2", "a-b", k=1), ndpvc.Config().add(Even))
    assert (result.cost, result.constraints) == (5, ("even",))


def test_a_design_that_breaks_a_constraint_is_dropped_and_not_blamed(tmp_path):
    class Dearer(Even):
        def allows(self, design):
            return self.run.network.costs @ design > BEST.cost

    config = ndpvc.Config().add(Dearer)
    with pytest.warns(ndpvc.SolveWarning, match='start design breaks the constraint "even"'):
        result = ndpvc.solve(INSTANCE, config, start=BEST.design)
    assert (result.status, result.cost > BEST.cost) == ("optimal", True)
    assert stats_of(result, "even").found > 0
    alone = ndpvc.solve(INSTANCE, ndpvc.Config("heuristic").add(Dearer))
    assert "dropped for even" in stats_of(alone, "ruin-recreate").note
    result.write(tmp_path / "held.json")
    assert json.loads((tmp_path / "held.json").read_text())["constraints"] == ["even"]
    # Its bound holds only under the constraint, which a report does not know.
    assert Input(EXAMPLE, {}).read_result(tmp_path / "held.json").status == "feasible"
    with pytest.raises(ndpvc.InputError, match="do not say all that it asks"):
        ndpvc.export(INSTANCE, ndpvc.Config("h3").add(Dearer), tmp_path / "a.lp")


@engines
def test_a_constraint_whose_rows_and_test_disagree_is_a_fault(engine):
    class Loose(Even):
        rows_suffice = True

        def allows(self, design):
            return False

    class Tight(Even):
        def build(self, model):
            model.add_row("few", dict.fromkeys(range(len(model.variables)), 1), upper=3)

        def allows(self, design):
            return True

    for kind, message in ((Loose, "says that its rows suffice"), (Tight, "invalid row, few")):
        with pytest.raises(ndpvc.PluginError, match=f'constraint "even" .*{message}'):
            ndpvc.solve(INSTANCE, ENGINES[engine].add(kind))


@engines
def test_a_reduction_is_asked_again_and_heeded_after_each_better_design(engine):
    for seed in SEEDS:
        oracle = BruteForce(instance := knotty(seed, 6, 14))
        if oracle.optimum is None:
            continue
        costs = oracle.designs @ oracle.network.costs
        cheapest = oracle.designs[np.flatnonzero(costs <= oracle.optimum * (1 + 1e-12))[-1]]

        class Oracle(Reduction):
            name = "oracle"

            def reduce(self, remaining, cheapest=cheapest):
                if remaining.incumbent is not None:
                    return Fixing(keep=cheapest, drop=~cheapest)

        result = ndpvc.solve(instance, ENGINES[engine].drop("ruin-recreate").add(Oracle))
        assert (result.status, result.cost) == ("optimal", close_to(oracle.optimum))
        assert stats_of(result, "oracle").calls > 0


@engines
def test_what_a_reduction_decides_late_shortens_the_search(engine):
    instance = ndpvc.read(EXAMPLE, hops=5, backup_hops=6)
    config = ENGINES[engine].drop("ruin-recreate")
    plain = ndpvc.solve(instance, config)

    class Late(Reduction):
        name = "late"

        def reduce(self, remaining):
            if remaining.incumbent is not None:
                return Fixing(drop=~self.run.network.to_mask(plain.design))

    result = ndpvc.solve(instance, config.add(Late))
    assert (result.cost, stats_of(result, "late").found > 0) == (plain.cost, True)
    assert result.stats.nodes < plain.stats.nodes


def test_check_cuts_catches_a_reduction_that_loses_the_optimum():
    class Rash(Reduction):
        name = "rash"

        def reduce(self, remaining):
            network = self.run.network
            return Fixing(drop=[(network.costs * network.to_mask(BEST.design)).argmax()])

    with pytest.raises(ndpvc.PluginError, match=r'lost every design .* the reduction "rash"$'):
        ndpvc.solve(INSTANCE, ndpvc.Config().add(Rash), check_cuts=BEST.design)
    right = ndpvc.Config().set("reductions", ["dominated-edges", "forced-edges"])
    for reference in (BEST.design, ndpvc.Design.everything(INSTANCE)):
        assert ndpvc.solve(INSTANCE, right, check_cuts=reference).cost == BEST.cost


@pytest.mark.parametrize("value", [0, 1])
def test_check_cuts_catches_a_formulation_that_fixes_an_edge_wrongly(value):
    @attrs.define
    class Fixes(catalog().strategy("ff").strategy):
        def build(self, model):
            network = self.run.network
            edge = int(((network.to_mask(BEST.design) != value) & network.useful).argmax())
            model.variables[edge] = model.variables[edge]._replace(lower=value, upper=value)
            return super().build(model)

    with pytest.raises(ndpvc.PluginError, match=r'formulation "ff" set the invalid bounds .* x_'):
        ndpvc.solve(INSTANCE, ndpvc.Config().set("formulation", Fixes), check_cuts=BEST.design)


class Mixed(BranchingRule):
    """Sums of a few fractional edges with both signs, and now and then a single one."""

    name = "mixed"

    def choose(self, point):
        random = self.run.random
        edges = random.permutation(np.flatnonzero(point.x % 1))[: random.integers(1, 5)]
        return Branch(edges, random.choice([-2, -1, 1, 3], len(edges)))


@engines
@pytest.mark.parametrize("rule", [Mixed, "degree-branching"])
def test_a_branching_rule_is_obeyed_and_loses_nothing(engine, rule):
    found = 0
    for seed in SEEDS:
        instance = knotty(seed, 9, 26)
        config = ENGINES[engine].drop("ruin-recreate").add(rule, **{"as": "rule"})
        result = ndpvc.solve(instance, config)
        assert result.cost == close_to(ndpvc.solve(instance).cost), seed
        found += stats_of(result, "rule").found
    assert found > 10


@engines
@pytest.mark.parametrize(
    ("answer", "message"), [(3, "not a Branch"), (Branch([10**6]), "not an integer one")]
)
def test_a_branch_that_is_none_is_a_fault(engine, answer, message):
    class Wrong(Mixed):
        def choose(self, point):
            return answer

    with pytest.raises(ndpvc.PluginError, match=f'branching rule "mixed" .*{message}'):
        ndpvc.solve(ndpvc.read(EXAMPLE, hops=5, backup_hops=6), ENGINES[engine].add(Wrong))


class TwoLinks(Constraint):
    name, rows_suffice = "two-links", True

    def build(self, model):
        model.add_row("two", dict.fromkeys(np.flatnonzero(self.run.network.counted), 1), lower=2)

    def allows(self, design):
        return (design & self.run.network.counted).sum() >= 2


def test_an_existing_link_and_its_upgrade_count_as_one():
    instance = network("a-b b-c:100", "a-b", k=1)
    built = attrs.evolve(instance.edges[0], existing=True, reliable_cost=2)
    instance = attrs.evolve(instance, edges=(built, instance.edges[1]))
    assert ndpvc.solve(instance, ndpvc.Config().add(TwoLinks)).cost == 100


def test_a_result_and_its_page_name_a_subclass_that_has_keys(tmp_path):
    stricter = type("Stricter", (catalog().strategy("max-degree").strategy,), {"name": "stricter"})
    result = ndpvc.solve(ndpvc.with_options(INSTANCE, max_degree=9), ndpvc.Config().add(stricter))
    ndpvc.write_design(result, tmp_path / "page.html")
    assert result.constraints == ("stricter",)
    assert "no cheaper design exists under stricter" in (tmp_path / "page.html").read_text()


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"build": lambda self, model: model.add_row("r", {0: np.nan}, upper=1)}, "not a number"),
        ({"build": lambda self, model: [[0], 1]}, "returned something from build"),
        ({"allows": lambda self, design: None}, "returned None from allows"),
        ({"keys": ("maxdegree",)}, "has keys that no instance has"),
    ],
)
def test_a_slip_in_a_constraint_is_named(members, message):
    with pytest.raises((ndpvc.PluginError, ndpvc.InputError), match=message):
        ndpvc.solve(INSTANCE, ndpvc.Config().add(type("Slip", (TwoLinks,), members)))


def test_relax_and_export_warn_of_what_they_cannot_use(tmp_path):
    with pytest.warns(ndpvc.SolveWarning, match="forced-edges.* is never called"):
        ndpvc.relax(INSTANCE, ndpvc.Config().add("forced-edges"))
    small = network("a-b b-c a-c", "a-b")
    with pytest.warns(ndpvc.SolveWarning, match="forced-edges.* holds only the model"):
        ndpvc.export(small, ndpvc.Config("h3").add("forced-edges"), tmp_path / "model.lp")
