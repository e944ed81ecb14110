import json

import attrs
import numpy as np
import pytest

import ndpvc
from helpers import EXAMPLE, assert_matches_brute_force, complete_graph, run, strategy_on
from ndpvc.graph import Network
from ndpvc.plugin import Answer, Run
from ndpvc.testing import check_strategy, random_instance


@pytest.mark.parametrize("k", [1, 2, 3, 4, 5])
def test_it_agrees_with_the_verifier(k):
    verdicts = set()
    for seed in range(25):
        kinds = ("edges", "nodes", "risk_groups") if seed % 2 else ("edges",)
        instance = random_instance(seed, k=k, edges=6 + 4 * k, reliable_edges=True, failures=kinds)
        network = Network(instance)
        design = np.random.default_rng(seed).random(network.edge_count) < 0.4 + seed / 40
        answer = strategy_on(Run(network), "cpsat").check(network.tidy(design))
        verdict = ndpvc.verify(instance, network.to_design(design))
        assert (answer is Answer.VALID, answer is Answer.GAVE_UP) == (verdict.valid, False)
        verdicts.add(verdict.valid)
    assert verdicts == {True, False}


def test_conformance():
    assert check_strategy("cpsat", instances=6)


@pytest.mark.parametrize(
    "config",
    [
        {"formulation": "ff", "checkers": "cpsat"},
        {"extends": "h3", "add": "cpsat"},
        {"extends": "ff-bc2", "add": "cpsat"},
    ],
)
def test_it_composes_and_can_stand_in_for_the_separators(config):
    for seed in range(6):
        assert_matches_brute_force(random_instance(seed, k=2), config)


def test_a_time_out_is_giving_up():
    network = Network(attrs.evolve(complete_graph(12, hops=3), k=9))
    checker = strategy_on(Run(network), "cpsat", time_limit=0)
    assert checker.check(np.ones(network.edge_count, bool)) is Answer.GAVE_UP


@pytest.mark.parametrize(
    ("options", "status", "verdict"),
    [([], 0, "valid"), (["-k", 4], 3, "invalid"), (["--time-limit", 0], 0, "gave-up")],
)
def test_verify_gives_a_second_opinion(options, status, verdict):
    done = run("verify", EXAMPLE, "--checker", "cpsat", "--json", *options)
    assert (done.returncode, json.loads(done.stdout)["checker"]["verdict"]) == (status, verdict)
