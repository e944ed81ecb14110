"""The native routines against networkx and enumeration."""

import itertools

import networkx as nx
import numpy as np
import pytest

from helpers import complete_graph
from ndpvc.graph import FAR, Deadline, Expired, Graph, Network, Support, min_cut
from ndpvc.testing import BruteForce, random_instance

KINDS = ("edges", "nodes", "risk_groups")


def samples(count=80, **options):
    for seed in range(count):
        oracle = BruteForce(random_instance(seed, **options))
        yield oracle, oracle.network, np.random.default_rng(seed)


def multigraph(network):
    graph = nx.MultiGraph()
    graph.add_nodes_from(range(network.node_count))
    graph.add_edges_from(zip(network.tails, network.heads, itertools.count()))
    return graph


def test_distances_and_paths():
    for _, network, random in samples():
        graph, demand = multigraph(network), network.demands[0]
        ends = demand.source, demand.target
        lengths = nx.single_source_shortest_path_length(graph, demand.source)
        assert list(network.graph.distances(demand.source)) == [lengths.get(n, FAR) for n in graph]
        prices = random.integers(0, 5, network.edge_count).astype(float)
        paths = [[e[2] for e in p] for p in nx.all_simple_edge_paths(graph, *ends, demand.hops)]
        short = network.graph.short_path(*ends, demand.hops)
        cheap = network.graph.cheapest_path(*ends, demand.hops, prices)
        if not paths:
            assert (short, cheap) == (None, None)
            continue
        assert list(short) in paths
        assert len(short) == min(map(len, paths))
        assert list(cheap) in paths
        assert prices[cheap].sum() == min(prices[path].sum() for path in paths)
        assert set(itertools.chain(*paths)) <= set(network.graph.useful_edges(*ends, demand.hops))


@pytest.mark.parametrize("directed", [False, True])
def test_min_cut_with_float_capacities(directed):
    """networkx can return a wrong side with such capacities, so every side is tried."""
    for _, network, random in samples():
        tails, heads, nodes = network.tails, network.heads, network.node_count
        capacities = random.choice([0, 0.1, 0.2, 0.3, 1 / 3, 0.7], network.edge_count)

        def weight(side, tails=tails, heads=heads, capacities=capacities):
            crossing = side[tails] & ~side[heads] if directed else side[tails] != side[heads]
            return capacities[crossing].sum()

        rests = itertools.product([False, True], repeat=nodes - 2)
        least = min(weight(np.array([True, False, *rest])) for rest in rests)
        side = min_cut(nodes, tails, heads, capacities, 0, 1, directed=directed)
        assert (side[0], side[1], weight(side)) == (True, False, pytest.approx(least))
        assert min_cut(nodes, tails, heads, capacities, 0, 1, least - 1e-9, directed) is None


def test_the_cut_search_is_exact_and_its_cuts_shrink_to_minimal_ones():
    for oracle, network, random in samples(200, edges=13, k=1):
        demand, graph = network.demands[0], network.graph
        trip = demand.source, demand.target, demand.hops
        weights = random.random(network.edge_count) * (random.random(network.edge_count) < 0.85)
        least = oracle.lightest_cut(demand, demand.hops, weights)
        support = Support(graph, weights)
        assert support.light_cut(*trip, least - 1e-7, Deadline()) == (None, True)
        cut, _ = support.light_cut(*trip, least + 1e-7, Deadline())
        assert weights[cut].sum() == pytest.approx(least, abs=1e-7)
        kept = graph.minimal_cut(*trip, cut, random.permutation(network.edge_count))
        assert set(kept) <= set(cut)
        assert graph.short_path(*trip, ~network.mask(kept)) is None
        for edge in kept:
            assert graph.short_path(*trip, ~network.mask(set(kept) - {edge})) is not None


def test_the_failure_search_agrees_with_enumeration():
    for oracle, network, random in samples(150, reliable_edges=True, failures=KINDS):
        search = network.failure_search()
        for _ in range(8):
            design = network.fixed | (random.random(network.edge_count) < 0.8)
            index = search.first_unserved(design, Deadline())
            assert (index is None) == oracle.is_feasible(design)
            if index is not None:
                demand = network.demands[index]
                failures = search.breaking_failures(index, design, Deadline())
                down = network.mask(e for f in failures for e in network.failures[f].edges)
                hops = demand.backup_hops if failures else demand.hops
                ends = demand.source, demand.target
                assert len(failures) < demand.k
                assert network.graph.short_path(*ends, hops, design & ~down) is None


def test_repair_and_prune_give_minimal_designs():
    for oracle, network, random in samples(150, reliable_edges=True, failures=KINDS):
        if oracle.optimum is None:
            continue
        builder = network.builder(Deadline())
        for seed in range(1, 5):
            builder.remove(random.permutation(network.edge_count)[:3])
            builder.repair(network.costs, seed)
            builder.prune(network.costs)
            while builder.complete(network.costs, seed):
                builder.prune(network.costs)
            design = builder.design()
            assert oracle.is_feasible(design)
            for edge in np.flatnonzero(design & ~network.fixed):
                assert not oracle.is_feasible(design & ~network.mask([edge]))


def test_a_search_ends_at_its_deadline():
    network = Network(complete_graph(14, hops=3))
    outer = Deadline()
    outer.within(100).cancel()
    deadline = outer.within(100)
    assert not deadline.expired
    outer.cancel()
    with pytest.raises(Expired):
        network.requirement().first_unserved(np.ones(network.edge_count, bool), deadline)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda g: Graph(2, np.array([0]), np.array([2])),
        lambda g: Graph(2, np.array([0, 1]), np.array([1])),
        lambda g: g.distances(-1),
        lambda g: g.distances(0, np.ones(1, bool)),
        lambda g: g.short_path(0, 0, 2),
        lambda g: g.short_path(0, 1, -1),
        lambda g: g.cheapest_path(0, 1, 2, np.array([1, np.nan])),
        lambda g: g.minimal_cut(0, 2, 2, np.array([7]), np.array([0])),
        lambda g: g.minimal_cut(0, 1, 2, np.array([1]), np.array([0])),
        lambda g: Support(g, np.array([-1.0, 1.0])),
        lambda g: Support(g, np.ones(2)).light_cut(0, 9, 2, 1, Deadline()),
    ],
)
def test_bad_arguments_are_rejected(misuse):
    with pytest.raises(ValueError, match=r"\w"):
        misuse(Graph(3, np.array([0, 1]), np.array([1, 2])))
