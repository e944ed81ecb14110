"""The result says which engine ran, and nothing that was composed is ignored without a word."""

import json
import warnings

import attrs
import pytest

import ndpvc
from helpers import EXAMPLE, catalog, network, run, stats_of
from ndpvc.plugin import Strengthener, Tree

INSTANCE = ndpvc.read(EXAMPLE)
COST = ndpvc.solve(INSTANCE).cost
DEFAULT = ndpvc.Config()


def solved(config, instance=INSTANCE, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = ndpvc.solve(instance, config, **options)
    return result, " | ".join(str(entry.message) for entry in caught)


class Same(Strengthener):
    name = "same"

    def strengthen(self, cut, family, point):
        assert family.has(cut, self.run.network)
        return cut


@pytest.mark.parametrize(
    ("config", "busy"),
    [
        (DEFAULT, "cut-search"),
        (ndpvc.resolve("default"), "minimal-cut"),
        (DEFAULT.add(Same), "same"),
        (DEFAULT.set("strengtheners", [Same, "minimal-cut"]), "minimal-cut"),
        (DEFAULT.drop("minimal-cut").add(Same), "same"),
        (DEFAULT.add("min-lbcut-m"), "min-lbcut-m"),
        (DEFAULT.set("separators", ["lbcut-a"]), "lbcut-a"),
        (DEFAULT.set("loop.tailing_off", 0.01), "lean-tree"),
    ],
)
def test_these_keep_the_tree_and_need_no_warning(config, busy):
    result, said = solved(config)
    assert (result.cost, result.stats.engine, result.stats.fallback) == (COST, "lean-tree", None)
    assert (said, stats_of(result, busy).calls > 0) == ("", True)


def test_a_subclass_under_the_same_name_is_called_itself():
    calls = []

    @attrs.define
    class Mine(catalog().strategy("cut-search").strategy):
        def separate(self, family, point):
            calls.append(point.integral)
            return super().separate(family, point)

    result, said = solved(DEFAULT.drop("cut-search").add(Mine))
    assert (result.cost, result.stats.engine, said) == (COST, "lean-tree", "")
    assert (stats_of(result, "cut-search").calls, stats_of(result, "cut-search").note) == (
        len(calls),
        None,
    )
    assert False in calls
    assert stats_of(solved(DEFAULT)[0], "cut-search").note == "in the version of lean-tree"


def test_a_tree_added_to_a_published_method_searches_with_its_separators():
    result, said = solved(ndpvc.Config("ff-bc7").add("lean-tree"))
    assert (result.cost, result.stats.engine) == (COST, "lean-tree")
    assert stats_of(result, "eps-mincut").found > 0
    assert said.startswith("the option loop.probing has no effect")
    assert "|" not in said


@pytest.mark.parametrize(
    ("config", "reason"),
    [
        (DEFAULT.set("scip.lp/pricing", "d"), "the setting scip.lp/pricing asks for SCIP"),
        (DEFAULT.set("lean-tree.most_edges", 3), "most_edges is 3"),
    ],
)
def test_a_fall_back_says_why(config, reason):
    result, said = solved(config)
    assert (result.cost, result.stats.engine) == (COST, "scip")
    assert reason in said
    assert reason in result.to_dict()["stats"]["fallback"]
    assert not any(s.calls for s in result.stats.strategies if s.kind == "tree")


def test_a_named_configuration_tells_of_its_own_fall_back_in_the_result(monkeypatch):
    monkeypatch.setattr(catalog().strategy("cut-ascent").strategy, "prove", lambda *_: None)
    ring = " ".join(f"{n}-{(n + 1) % 401}" for n in range(401))
    result, said = solved("default", network(ring, "0-1"))
    assert (result.stats.engine, said) == ("scip", "")
    assert "most_edges is 400" in result.stats.fallback
    assert stats_of(result, "lean-tree").note.startswith("never called: a design buys about 401")


@pytest.mark.parametrize("added", ["forced-edges", "degree-branching", "max-degree"])
def test_a_tree_that_does_not_serve_a_kind_leaves_it_to_scip(added):
    class Old(Tree):
        name = "old"

        def search(self, task):
            raise AssertionError

    result, said = solved(DEFAULT.set("trees", [Old]).add(added))
    assert (result.cost, result.stats.engine) == (COST, "scip")
    assert "old is not used: it cannot work with a" in said


@pytest.mark.parametrize(
    ("base", "key", "value"),
    [
        ("default", "loop.tree_rounds", 3),
        ("default", "loop.quick_exit", True),
        ("default", "loop.tailing_rounds", 5),
        ("default", "minimal-cut.memory", 0.5),
        ("default", "failure-search.sets", 5),
        (
            {"extends": "default", "trees": ["lean-tree"], "scip": {"lp/pricing": "d"}},
            "scip.lp/pricing",
            None,
        ),
        ("ff-bc7", "loop.tree_violation", 0.5),
        ("h3", "loop.depth", 2),
        ("greedy", "loop.depth", 2),
        ("greedy", "scip.lp/pricing", "d"),
    ],
)
def test_an_option_without_effect_gets_a_warning(base, key, value):
    config = ndpvc.Config(base) if value is None else ndpvc.Config(base).set(key, value)
    _, said = solved(config, network("a-b b-c c-a", "a-b a-c", hops=2))
    assert said.startswith(f"the option {key} has no effect: ")
    assert "|" not in said


@pytest.mark.parametrize("added", ["lbcut3", "forced-edges", "degree-branching", "lean-tree"])
def test_a_strategy_that_needs_a_search_is_warned_of_without_one(added):
    result, said = solved(ndpvc.Config("greedy").add(added))
    assert "only the heuristics run" in said
    assert (result.stats.engine, stats_of(result, added).calls) == (None, 0)


def test_threads_that_scip_does_not_use_are_warned_of():
    assert "one thread" in solved(DEFAULT.drop("lean-tree"), threads=2)[1]


def test_the_command_shows_the_engine_and_what_was_never_called():
    printed = run("solve", EXAMPLE, "--stats").stdout
    assert "Engine  lean-tree" in printed
    assert "never called" in next(line for line in printed.splitlines() if "failure-search" in line)
    done = run("solve", EXAMPLE, "--set", "scip.lp/pricing=d", "--json")
    assert json.loads(done.stdout)["stats"]["engine"] == "scip"
    assert "warning: SCIP searches" in done.stderr
