"""NF and B&C-1 … B&C-7."""

import math

import pytest

import ndpvc
from helpers import EXAMPLE, assert_matches_brute_force, assert_solves, cases, some
from ndpvc.testing import random_instance

NAMES = ["nf", *(f"ff-bc{number}" for number in range(1, 8))]

# ε-mincut, lbcutA-h, lbcutM-h, exact separator, tailing-off in %, quick-exit, min-lbcutM
TABLE_2 = {
    1: (True, None, None, "lbcut-m", 0.1, False, 0.5),
    2: (False, 0.5, None, "lbcut-a", 0.1, False, 0.5),
    3: (False, None, 0.5, "lbcut-m", 0.1, False, 0.5),
    4: (True, None, 0.1, "lbcut-m", 0.1, True, 0.1),
    5: (True, None, 0.5, "lbcut-m", 0.1, True, 0.5),
    6: (True, None, 1.0, "lbcut-m", 0.1, True, 1.0),
    7: (True, 0.016, 0.1, "lbcut-m", 0.01, True, 0.1),
}


@pytest.mark.parametrize("number", TABLE_2)
def test_the_registry_matches_table_2(number):
    config = ndpvc.solve(ndpvc.read(EXAMPLE), f"B&C-{number}", time_limit=0).config
    first, [exact] = config["separators"]
    limits = {entry["use"]: entry.get("time_limit") for entry in first}
    loop = config["loop"]
    assert TABLE_2[number] == (
        "eps-mincut" in limits,
        limits.get("lbcut-a"),
        limits.get("lbcut-m"),
        exact["use"],
        pytest.approx(100 * loop["tailing_off"]),
        loop["quick_exit"],
        config["strengtheners"][0]["time_limit"],
    )
    assert (first[0]["use"], float(exact["time_limit"])) == ("lbcut3", math.inf)
    assert (loop["depth"], loop["probing"], config["heuristics"]) == (0, True, [])


@pytest.mark.parametrize("case", cases("ndpvc"))
def test_recorded_optimum_with_bc7(case):
    assert_solves(case, "ff-bc7")


@pytest.mark.parametrize("name", NAMES[:-1])
@pytest.mark.parametrize("case", some(cases("ndpvc"), 5))
def test_recorded_optimum(case, name):
    assert_solves(case, name)


@pytest.mark.parametrize("name", ["nf", "ff-bc2", "ff-bc7"])
def test_against_brute_force(name):
    for seed in range(25):
        instance = random_instance(seed, reliable_edges=seed % 2 == 1)
        assert_matches_brute_force(instance, name)


@pytest.mark.parametrize("case", cases("ndpvc", lambda case: "ff_bound" in case))
def test_lp_bounds(case):
    for name in ("ff-bc7", "default"):
        relaxation = ndpvc.relax(case["instance"], name)
        assert relaxation.status == "optimal"
        assert relaxation.bound == pytest.approx(case["ff_bound"], abs=1e-3)
    natural = ndpvc.relax(case["instance"], "nf")
    assert natural.status == "optimal"
    assert natural.bound <= relaxation.bound + 1e-6
