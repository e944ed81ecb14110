"""What the kernel does with a bound's claims."""

import attrs
import numpy as np
import pytest

import ndpvc
from helpers import ENGINES, network, stats_of
from ndpvc.plugin import Bound, Cut, PricedCut
from ndpvc.testing import ConformanceError, check_strategy

INSTANCE = network("a-b:1 b-c:2 a-c:4 a-d:8 d-c:16", "a-c")
BEST = ndpvc.solve(INSTANCE).design


def bound_that(does):
    @attrs.define
    class Scripted(Bound):
        name = "scripted"

        def prove(self, task):
            does(task)

    return Scripted


def test_a_bound_that_meets_the_best_design_needs_no_search():
    result = ndpvc.solve(INSTANCE, ndpvc.Config().add(bound_that(lambda task: task.report(6.2))))
    assert (result.status, result.cost, result.stats.engine) == ("optimal", 7, None)


def test_an_offered_design_counts():
    def prove(task):
        task.offer(np.arange(5) < 3)
        task.report(7)

    result = ndpvc.solve(INSTANCE, ndpvc.Config().set("heuristics", []).add(bound_that(prove)))
    assert (result.cost, stats_of(result, "scripted").found, result.stats.engine) == (7, 1, None)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_search_starts_with_its_cuts(engine):
    def prove(task):
        task.cuts = [PricedCut(Cut([3], 1), 0.0)]

    config = ENGINES[engine].set("heuristics", []).add(bound_that(prove))
    assert ndpvc.solve(INSTANCE, config).cost == 7 + 8


@pytest.mark.parametrize(
    ("prove", "message"),
    [
        (lambda task: task.report(8), "has a bound above the design"),
        (lambda task: task.report(float("nan")), "no number"),
        (lambda task: task.report(1, x=np.zeros(2)), "one for each edge"),
        (lambda task: task.offer(np.arange(5) < 1), "fails the demand a to c"),
        (lambda task: setattr(task, "cuts", [Cut([0], 1)]), "not a PricedCut"),
        (lambda task: setattr(task, "cuts", [PricedCut(Cut([3], 1), 1)]), "invalid cut"),
        (lambda task: setattr(task, "cuts", [PricedCut(Cut([9], 1), 1)]), "other variables"),
    ],
)
def test_a_false_claim_is_blamed_on_it(prove, message):
    config = ENGINES["scip"].add(bound_that(prove))
    with pytest.raises(ndpvc.PluginError, match=f'the bound "scripted".*{message}'):
        ndpvc.solve(INSTANCE, config, check_cuts=BEST)


def test_the_conformance_suite_finds_a_bound_that_is_too_high():
    with pytest.raises(ConformanceError, match="too high"):
        check_strategy(bound_that(lambda task: task.report(task.costs.sum())))
