"""`default` against recorded optima and against brute force."""

import itertools

import attrs
import pytest

import ndpvc
from helpers import (
    EXAMPLE,
    SHARED,
    assert_matches_brute_force,
    assert_solves,
    cases,
    close_to,
    needs_shared,
    network,
)
from ndpvc.testing import random_instance


@pytest.mark.parametrize("case", cases("ndpvc") + cases("planning"))
def test_recorded_optimum(case):
    assert_solves(case)


@pytest.mark.parametrize("case", cases("ndpvc") + cases("planning"))
def test_recorded_optimum_without_a_heuristic(case):
    """On small instances the heuristic finds the optimum, and would hide a fault in the tree."""
    assert_solves(case, ndpvc.Config().drop("ruin-recreate"))


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_random_instances(k):
    for seed in range(40):
        assert_matches_brute_force(random_instance(seed, k=k))


def test_random_instances_with_every_failure_model():
    kinds = ("edges", "nodes", "risk_groups")
    for seed in range(100):
        assert_matches_brute_force(random_instance(seed, reliable_edges=True, failures=kinds))


@pytest.mark.parametrize("factor", [1e-12, 1e-6, 1 / 3, 1e12, 1e40])
def test_the_unit_of_cost_does_not_matter(factor):
    for [case] in (param.values for param in cases("ndpvc", lambda case: "cost" in case)[:8]):
        instance = case["instance"]
        edges = [attrs.evolve(edge, cost=edge.cost * factor) for edge in instance.edges]
        config = ndpvc.Config().drop("ruin-recreate")
        result = ndpvc.solve(attrs.evolve(instance, edges=edges), config)
        assert result.status == "optimal"
        assert result.cost == close_to(case["cost"] * factor)


def test_a_prohibitive_price_does_not_drown_tiny_ones():
    instance = network("a-b:1e12 a-c:1e-6 c-b:3e-6 a-d:2e-6 d-b:1e-6 a-e:1e-6 e-b:1e-6", "a-b")
    result = ndpvc.solve(instance, ndpvc.Config().drop("ruin-recreate"))
    assert (result.status, result.cost) == ("optimal", 5e-6)


@pytest.mark.parametrize(("links", "demands"), [("a-b", ""), ("", ""), ("a-b", "a-a")])
def test_nothing_to_connect_costs_nothing(links, demands):
    result = ndpvc.solve(network(links, demands))
    assert (result.status, result.cost, result.gap, result.design.edges) == ("optimal", 0, 0, ())


@pytest.mark.parametrize("problem", ["ndpvc", "ndpvc-per", "hsndp"])
def test_dropping_implied_demands_and_directing_the_design_keep_the_optimum(problem):
    kinds = ("edges", "nodes", "risk_groups")
    for seed in range(40):
        instance = random_instance(seed, problem=problem, reliable_edges=True, failures=kinds)
        pairs = itertools.combinations([f"n{number}" for number in range(3)], 2)
        demands = [ndpvc.Demand(*pair, k=1 + (seed >> bit) % 2) for bit, pair in enumerate(pairs)]
        unlimited = attrs.evolve(instance, hops=None, backup_hops=None, demands=demands)
        assert_matches_brute_force(unlimited, ndpvc.Config().drop("ruin-recreate"))


def test_a_huge_k_or_hop_limit_is_harmless():
    assert ndpvc.solve(network("a-b a-b", "a-b", k=10**30)).status == "infeasible"
    assert ndpvc.solve(network("a-b a-b a-b", "a-b", hops=10**30)).cost == 2


def test_an_infeasible_instance_names_the_demand_and_the_failure():
    result = ndpvc.solve(network("a-b b-c c-a c-d", "a-b a-d"))
    assert result.witness == ndpvc.Witness("a", "d", None, "failure", ndpvc.Failed(("c--d",)))
    assert (result.status, result.cost, result.bound) == ("infeasible", None, None)


@needs_shared
def test_cost266():
    instance = ndpvc.read(SHARED / "data/sndlib/native/cost266.txt", hops=8, backup_hops=9)
    result = ndpvc.solve(instance)
    assert (result.status, result.cost) == ("optimal", 2926800)


@pytest.mark.parametrize("price", [1e9, 1e16, 1e30])
def test_a_prohibitive_price_does_not_change_the_lp_bound(price):
    instance = ndpvc.read(EXAMPLE)
    offered = attrs.evolve(
        instance, edges=[*instance.edges, ndpvc.Edge("Frankfurt", "Madrid", price)]
    )
    assert ndpvc.relax(offered).bound == pytest.approx(ndpvc.relax(instance).bound)


@pytest.mark.parametrize("tree", ["lean-tree", "scip"])
@pytest.mark.parametrize(
    ("k", "costs", "start", "optimum"),
    [
        (2, {"ab": 100, "bc": 100, "ac": 100, "cd": 100, "de": 30}, ("ab", "bc", "ac", "de"), 300),
        (1, {"ac": 50, "cb": 50, "ab": 110, "ad": 1e9, "db": 1e9, "de": 1}, ("ab",), 100),
    ],
    ids=["useless", "too-dear"],
)
def test_a_start_whose_cost_is_off_the_unit_of_the_others(k, costs, start, optimum, tree):
    instance = ndpvc.Instance(
        k=k,
        hops=2,
        backup_hops=2,
        nodes=[*map(ndpvc.Node, "abcde")],
        edges=[ndpvc.Edge(*ends, cost, id=ends) for ends, cost in costs.items()],
        demands=[ndpvc.Demand("a", "b")],
    )
    config = ndpvc.Config().drop("ruin-recreate")
    config = config.drop("lean-tree") if tree == "scip" else config
    result = ndpvc.solve(instance, config, start=ndpvc.Design(start))
    assert (result.status, result.cost) == ("optimal", optimum)
