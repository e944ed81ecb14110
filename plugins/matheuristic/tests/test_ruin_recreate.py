import pytest

import ndpvc
from helpers import cases, grid
from ndpvc.testing import check_strategy

QUICK = (
    ndpvc.Config("heuristic").set("ruin-recreate.starts", 3).set("ruin-recreate.start_steps", 300)
)


@pytest.mark.parametrize("case", cases("ndpvc", lambda case: case["status"] == "optimal"))
def test_it_comes_close_on_small_cases_and_claims_no_proof(case):
    result = ndpvc.solve(case["instance"], QUICK)
    assert (result.status, result.bound, result.stopped) == ("feasible", None, None)
    assert case["cost"] - 1e-9 <= result.cost <= 1.03 * case["cost"]


def test_conformance():
    assert check_strategy("ruin-recreate")


@pytest.mark.parametrize("threads", [1, 2])
def test_a_large_design_is_improved_window_by_window(threads):
    instance, config = grid(900, 60), ndpvc.Config("heuristic").set("ruin-recreate.starts", 1)
    first = ndpvc.solve(instance, config.set("ruin-recreate.walk_effort", 0))
    assert ndpvc.solve(instance, config, threads=threads).cost < 0.95 * first.cost


def test_heuristic_uses_a_time_limit_only_where_it_still_gains():
    brief = ndpvc.Config("heuristic").set("ruin-recreate.walk_effort", 0.001)
    assert ndpvc.solve(grid(900, 60), brief, time_limit=1).stopped == "time-limit"
    assert ndpvc.solve(grid(25, 3), "heuristic", time_limit=100).stopped is None
