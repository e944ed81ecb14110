"""In a large graph the routines label only what is near. Idle nodes make a small one large."""

import attrs
import numpy as np
import pytest

import ndpvc
from helpers import awkward, close_to
from ndpvc.graph import Deadline, Graph, Network, Trip
from ndpvc.testing import BruteForce

IDLE = tuple(ndpvc.Node(f"idle {number}") for number in range(2100))


@pytest.mark.parametrize("seed", range(56))
def test_idle_nodes_change_no_verdict_and_no_optimum(seed):
    instance = awkward(seed)
    padded = attrs.evolve(instance, nodes=instance.nodes + IDLE)
    small, large = Network(instance), Network(padded)
    judges = small.requirement(), large.requirement()
    for design in np.random.default_rng(seed).random((20, small.edge_count)) < 0.8:
        first, second = (judge.served(design, Deadline()).all() for judge in judges)
        assert first == second
    assert ndpvc.solve(padded).cost == close_to(BruteForce(instance).optimum)


@pytest.mark.parametrize("max_length", [np.inf, 14.0, 400.0])
def test_useful_edges_are_those_of_the_full_labels(max_length):
    random, number = np.random.default_rng(0), np.arange(2500).reshape(50, 50)
    tails = np.concatenate([number[:, :-1].ravel(), number[:-1].ravel()])
    heads = np.concatenate([number[:, 1:].ravel(), number[1:].ravel()])
    graph = Graph(2500, tails, heads, np.full(len(tails), 2.0))
    for source in random.integers(0, 2300, 30).tolist():
        for hops in (6, 4, 9, 60):
            near, far = graph.distances(source), graph.distances(source + 102)
            through = np.minimum(near[tails] + far[heads], near[heads] + far[tails]) + 1
            expected = np.flatnonzero(through <= min(hops, max_length / 2))
            found = graph.useful_edges(Trip(source, (source + 102,), hops, max_length))
            assert found.tolist() == expected.tolist()
