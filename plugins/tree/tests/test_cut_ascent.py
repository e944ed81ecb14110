import pytest

import ndpvc
from helpers import assert_matches_brute_force, awkward, close_to, grid, knotty, stats_of
from ndpvc.testing import check_strategy

ALWAYS = ndpvc.Config().set("cut-ascent.least_edges", 0).drop("region-bounds")


def test_its_bounds_prices_and_cuts_hold_for_every_design():
    assert check_strategy("cut-ascent", least_edges=0, instances=10)


@pytest.mark.parametrize("seed", range(56))
def test_the_optimum_survives_its_fixings_on_both_engines(seed):
    poor = ALWAYS.set("ruin-recreate.start_steps", 0).set("ruin-recreate.share", 0)
    assert_matches_brute_force(awkward(seed), poor.drop("lean-tree") if seed % 3 == 0 else poor)


@pytest.mark.parametrize("seed", range(10))
def test_its_cuts_pass_the_check_against_an_optimum(seed):
    instance = knotty(seed, 7, 18)
    plain = ndpvc.solve(instance)
    checked = ndpvc.solve(instance, ALWAYS.drop("lean-tree"), check_cuts=plain.design)
    assert checked.cost == close_to(plain.cost)


@pytest.mark.parametrize("threads", [1, 2])
def test_it_comes_near_the_bound_of_the_lp(threads):
    instance = grid(100, 8)
    lp = ndpvc.relax(instance, "ff-bc7").bound
    cost = ndpvc.solve(instance).cost
    config = ALWAYS.set("heuristics", ["ruin-recreate"])
    result = ndpvc.solve(instance, config, gap=1 - 0.98 * lp / cost, threads=threads)
    assert result.stats.engine is None
    assert 0.98 * lp <= result.bound <= lp + 1


def test_moats_bound_a_wide_network():
    instance = ndpvc.generate("E", nodes=200, terminals=6, density=0.04)
    best = ndpvc.solve(instance)
    result = ndpvc.solve(instance, ALWAYS, gap=0.1, start=best.design)
    assert result.stats.engine is None
    assert result.bound <= best.cost


def test_it_says_why_it_leaves_a_small_network_alone():
    assert "small enough" in stats_of(ndpvc.solve(grid(100, 3)), "cut-ascent").note
