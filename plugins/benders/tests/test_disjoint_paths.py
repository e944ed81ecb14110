"""The k-HSNDP, HopR1 and HopR2."""

import itertools
import statistics

import attrs
import pytest

import ndpvc
from helpers import (
    SHARED,
    SLOW,
    assert_matches_brute_force,
    assert_solves,
    cases,
    needs_shared,
    some,
)
from ndpvc.testing import check_strategy, random_instance

NAMES = ["hop-layered", "hop-layered-r", "hop-bc-all", "hop-bc-int", "hop-bc-5", "hop-bc-5-heur"]
CASES = cases("hsndp") + cases("hopr") + cases("traps")
SOME = some(cases("hsndp") + cases("hopr"), 8) + cases("traps")
WITHOUT_HEURISTIC = ndpvc.Config().drop("ruin-recreate")


@pytest.mark.parametrize("case", CASES)
def test_recorded_optimum_with_default(case):
    assert_solves(case)
    assert_solves(case, WITHOUT_HEURISTIC)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("case", SOME)
def test_recorded_optimum(case, name):
    assert_solves(case, name)


@pytest.mark.parametrize("config", [WITHOUT_HEURISTIC, "default", *NAMES])
def test_against_brute_force(config):
    for seed in range(20):
        instance = random_instance(seed, problem="hsndp", reliable_edges=seed % 2 == 1)
        assert_matches_brute_force(instance, config)


@pytest.mark.parametrize("case", [case for case in CASES if "lp_bound" in case.values[0]])
def test_lp_bound_whole_and_decomposed(case):
    for name in ("hop-layered", "hop-bc-all"):
        assert ndpvc.relax(case["instance"], name).bound == pytest.approx(
            case["lp_bound"], abs=1e-3
        )


def test_the_traps_need_both_the_subproblem_and_fp():
    found = {"benders": 0, "fp": 0}
    for [case] in (param.values for param in cases("traps")):
        for entry in ndpvc.solve(case["instance"], WITHOUT_HEURISTIC).stats.strategies:
            if entry.name in found:
                found[entry.name] += entry.found
    assert min(found.values()) > 0


def test_relaxed_flows_without_fp_are_refused():
    [trap] = cases("traps")[0].values
    with pytest.raises(ndpvc.InputError, match=r'IntegerPaths.*Add "cpsat"'):
        ndpvc.solve(trap["instance"], ndpvc.Config("hop-layered-r").drop("fp"))


def test_the_ndpvc_is_never_dearer():
    compared = 0
    for seed in range(60):
        disjoint = random_instance(seed, problem="hsndp", edges=18, reliable_edges=seed % 2 == 1)
        if (cost := ndpvc.solve(disjoint).cost) is not None:
            assert ndpvc.solve(attrs.evolve(disjoint, problem="ndpvc")).cost <= cost + 1e-9
            compared += 1
    assert compared > 30


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("hop", {}),
        ("hop", {"integer_flows": False}),
        ("hop-cuts", {}),
        ("benders", {"last_resort": True}),
    ],
)
def test_conformance(name, options):
    assert check_strategy(name, instances=4, **options)


@needs_shared
@pytest.mark.skipif(not SLOW, reason="takes half a minute; set NDPVC_SLOW=1")
def test_the_published_lp_gap_of_pdh():
    """Table 4 of Botton, Fortz and Gouveia."""
    gaps = []
    for hops, k in itertools.product((3, 4, 5), (2, 3)):
        instance = ndpvc.read(
            SHARED / "data/sndlib/native/pdh.txt", problem="hsndp", hops=hops, k=k
        )
        gaps.append(1 - ndpvc.relax(instance, "hop-layered").bound / ndpvc.solve(instance).cost)
    assert round(100 * statistics.mean(gaps), 2) == 11.84
