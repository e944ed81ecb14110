import pytest

import ndpvc
from helpers import cases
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
