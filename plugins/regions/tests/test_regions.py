import attrs
import pytest

import ndpvc
from helpers import assert_matches_brute_force, awkward, close_to, grid, stats_of
from ndpvc.testing import BruteForce, check_strategy

POOR = ndpvc.Config().set("ruin-recreate.start_steps", 0).set("ruin-recreate.share", 0)
PARTS = POOR.set("independent-parts.least_edges", 0)
REGIONS = (
    POOR.set("cut-ascent.least_edges", 0)
    .set("region-bounds.demands", 1)
    .set("region-bounds.tailing_off", 0)
)


def in_a_row(instance, copies):
    """Copies that share no node, and so cost that many times as much."""

    def renamed(part, copy):
        changes = {
            "source": f"{copy}{part.source}",
            "target": part.target and f"{copy}{part.target}",
        }
        if isinstance(part, ndpvc.Edge):
            groups = [f"{copy}{group}" for group in part.risk_groups]
            return attrs.evolve(part, **changes, id=f"{copy}{part.id}", risk_groups=groups)
        return attrs.evolve(part, **changes, targets=[f"{copy}{end}" for end in part.targets])

    return attrs.evolve(
        instance,
        nodes=[ndpvc.Node(f"{c}{node.id}") for c in range(copies) for node in instance.nodes],
        edges=[renamed(edge, c) for c in range(copies) for edge in instance.edges],
        demands=[renamed(demand, c) for c in range(copies) for demand in instance.demands],
    )


@pytest.mark.parametrize(
    ("name", "options"),
    [("independent-parts", {"least_edges": 0}), ("region-search", {"edges": 1})],
)
def test_conformance(name, options):
    assert check_strategy(name, instances=4, **options)


@pytest.mark.parametrize("seed", range(42))
def test_parts_and_regions_add_up_to_the_optimum_of_brute_force(seed):
    instance = awkward(seed)
    optimum = BruteForce(instance).optimum
    result = ndpvc.solve(in_a_row(instance, 3), PARTS, threads=1 + seed % 2)
    assert result.cost == close_to(optimum and 3 * optimum)
    assert result.status == ("infeasible" if optimum is None else "optimal")
    result = ndpvc.solve(in_a_row(instance, 6), REGIONS.drop("independent-parts"))
    assert result.cost == close_to(optimum and 6 * optimum)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"failures": ["edges", "nodes"]},
        {"k": 3, "best_effort": True},
        {"problem": "hsndp", "backup_hops": None},
        {"max_degree": 4},
    ],
    ids=str,
)
def test_regions_that_touch_raise_the_bound_and_keep_the_optimum(options):
    instance = grid(400, 12, seed=3, **options)
    plain = ndpvc.solve(instance, ndpvc.Config().set("bounds", []))
    result = ndpvc.solve(instance, REGIONS.drop("independent-parts"))
    assert (result.status, result.cost) == ("optimal", plain.cost)
    assert stats_of(result, "region-bounds").note.endswith(" regions")


def test_hard_parts_get_ever_more_effort(monkeypatch):
    monkeypatch.setattr("ndpvc.bundled.ndpvc_regions.independent_parts._FIRST_EFFORT", 1e-3)
    instance = grid(64, 5)
    result = ndpvc.solve(in_a_row(instance, 3), PARTS)
    assert (result.status, result.cost) == ("optimal", 3 * ndpvc.solve(instance).cost)
    assert stats_of(result, "independent-parts").note == "3 parts"


@pytest.mark.parametrize(
    ("part", "solver", "message"),
    [
        ("independent-parts", "heuristic", "needs a solver that proves bounds"),
        ("region-bounds", "greedy", "needs a solver that proves bounds"),
        ("region-search", "nope", "cannot use its solver.*not a known configuration"),
    ],
)
def test_an_unfit_solver_is_refused_at_once(part, solver, message):
    with pytest.raises(ndpvc.InputError, match=f"{part}.*{message}"):
        ndpvc.solve(grid(25, 3), ndpvc.Config().set(f"{part}.solver", solver))


def test_a_constraint_keeps_the_parts_together():
    instance = in_a_row(grid(25, 3), 2)
    result = ndpvc.solve(ndpvc.with_options(instance, max_degree=9), PARTS)
    assert "constraint" in stats_of(result, "independent-parts").note


@pytest.mark.parametrize("seed", range(8))
def test_tiny_regions_keep_the_optimum(seed):
    assert_matches_brute_force(awkward(seed), POOR.set("region-search.edges", 1))


@pytest.mark.parametrize("threads", [1, 2])
def test_region_search_improves_a_first_design(threads):
    instance, first = grid(400, 20), {"use": "ruin-recreate", "start_steps": 0, "walk_effort": 0}
    before = ndpvc.solve(instance, {"heuristics": [first]})
    config = {"heuristics": [first, {"use": "region-search", "edges": 20}]}
    assert ndpvc.solve(instance, config, threads=threads).cost < 0.97 * before.cost


def test_a_large_network_gets_a_narrow_gap_without_a_search_and_the_same_each_time():
    instance = grid(2500, 100)
    first, second = (ndpvc.solve(instance, gap=0.08) for _ in range(2))
    assert (first.stopped, first.stats.engine) == ("gap", None)
    assert (first.design, first.bound) == (second.design, second.bound)
