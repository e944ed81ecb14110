"""The audit and the worst-case hops, against every set of failures tried with networkx."""

import itertools
import json
import math
import random

import networkx
import pytest

import ndpvc
from helpers import network, run
from ndpvc.testing import random_instance

KINDS = ("edges", "nodes", "risk_groups")


def hops_after(instance, design, need, failed):
    graph = networkx.Graph()
    graph.add_nodes_from(node.id for node in instance.nodes)
    for edge in map(instance.edge_by_id.get, design.edges):
        frail = not edge.reliable and edge.id not in design.upgraded
        own = {("edges", edge.id), *(("risk_groups", group) for group in edge.risk_groups)}
        ends = {("nodes", edge.source), ("nodes", edge.target)}
        if failed.isdisjoint(own | ends if frail else ends):
            graph.add_edge(edge.source, edge.target)
    return networkx.single_source_shortest_path_length(graph, need.source).get(need.target)


def failure_sets(instance, need):
    things = {
        "edges": list(instance.edge_by_id),
        "nodes": [n.id for n in instance.nodes if n.id not in (need.source, need.target)],
        "risk_groups": ["A", "B", "C"],
    }
    single = [(kind, name) for kind in instance.failures for name in things[kind]]
    return [frozenset(s) for size in range(need.k) for s in itertools.combinations(single, size)]


def as_set(failed):
    return frozenset((kind, name) for kind in KINDS for name in getattr(failed, kind))


@pytest.mark.parametrize("seed", range(60))
def test_every_break_and_every_worst_case_is_found(seed):
    instance = random_instance(seed, k=2 + seed % 2, reliable_edges=True, failures=KINDS)
    full, draw = ndpvc.Design.everything(instance), random.Random(seed)
    kept = [name for name in full.edges if draw.random() < 0.85]
    design = ndpvc.Design(kept, full.upgraded[:1]).completed(instance)
    expected, far = set(), set()
    for need, exposure in zip(instance.needs, ndpvc.exposures(instance, design), strict=True):
        hops = {s: hops_after(instance, design, need, s) for s in failure_sets(instance, need)}
        worst = None if None in hops.values() else max(hops.values())
        assert (exposure.hops, exposure.worst_hops) == (hops[frozenset()], worst)
        assert hops[as_set(exposure.worst_failure or ndpvc.Failed())] == worst
        broken = {s for s in hops if not hops[s] or hops[s] > (need.backup_hops or math.inf)}
        if not exposure.hops or exposure.hops > (need.hops or math.inf):
            far.add((need.source, need.target))
        if frozenset() not in broken:
            expected |= {s for s in broken if not any(other < s for other in broken)}
    audit = ndpvc.audit(instance, design)
    assert audit.complete
    assert {(victim.source, victim.target) for victim in audit.too_far} == far
    assert sorted(map(sorted, expected)) == sorted(sorted(as_set(b.failed)) for b in audit.breaks)
    assert bool(ndpvc.verify(instance, design)) == (not far and not expected)
    for entry in audit.breaks:
        assert entry.demands
        for victim in entry.demands:
            assert victim.hops == hops_after(instance, design, victim, as_set(entry.failed))


@pytest.mark.parametrize("problem", ["ndpvc-per", "hsndp"])
def test_an_audit_is_empty_just_if_the_design_is_valid(problem):
    for seed in range(80):
        instance = random_instance(seed, problem=problem, reliable_edges=True)
        audit = ndpvc.audit(instance)
        faults = audit.too_far + audit.breaks + audit.too_few_paths
        assert bool(faults) != bool(ndpvc.verify(instance))
        assert all(entry.demands for entry in audit.breaks)


def test_single_failures_are_listed_whatever_the_effort():
    instance = network("a-b b-c c-d d-e e-c", "a-e", k=3)
    audit = ndpvc.audit(instance, searches=0)
    assert not audit.complete
    assert {("a--b",), ("b--c",)} <= {entry.failed.edges for entry in audit.breaks}


def test_verify_lists_the_worst_failure_first(tmp_path):
    instance = network("a-b b-c c-d d-b d-e", "a-b a-c a-d c-d d-e", hops=2, backup_hops=2)
    ndpvc.write(instance, path := tmp_path / "net.json")
    text = run("verify", path).stdout
    assert text.index("link a--b: 3 demands cut off") < text.index("link d--e: 1 demand cut off")
    assert text.index("link d--e: 1 demand") < text.index("link b--c: 1 demand over the limit")
    breaks = json.loads(run("verify", path, "--json").stdout)["audit"]["breaks"]
    assert breaks[2]["demands"] == [{"source": "a", "target": "c", "limit": 2, "hops": 3}]


def test_a_demand_that_is_too_far_still_counts_when_a_failure_cuts_it_off():
    audit = ndpvc.audit(network("a-b b-c", "a-c", hops=1, backup_hops=3))
    assert [victim.hops for victim in audit.too_far] == [2]
    assert [entry.failed.edges for entry in audit.breaks] == [("a--b",), ("b--c",)]
