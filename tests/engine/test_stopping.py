import _thread
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import ndpvc
from helpers import EXAMPLE, complete_graph, network
from ndpvc.plugin import Answer, Observer, Separator

HARD = complete_graph(14, hops=3, backup_hops=4)


def assert_honest(result, stopped):
    assert (result.status, result.stopped) == ("feasible", stopped)
    assert ndpvc.verify(result.instance, result.design) == ndpvc.Verdict(result.cost, None)
    assert 0 <= (result.bound or 0) < result.cost


def test_a_time_limit_returns_the_best_design():
    assert_honest(ndpvc.solve(HARD, time_limit=2), "time-limit")


def test_no_time_gives_no_design():
    result = ndpvc.solve(HARD, time_limit=0)
    assert (result.status, result.design, result.gap) == ("unknown", None, None)


def test_a_gap_stops_the_search():
    result = ndpvc.solve(HARD, gap=0.5)
    assert_honest(result, "gap")
    assert result.gap <= 0.5


def test_a_limit_in_scip_is_not_taken_for_a_proof():
    assert_honest(ndpvc.solve(HARD, ndpvc.Config().set("scip.limits/nodes", 3)), "solver-limit")


def test_ctrl_c_returns_the_best_design_even_while_a_strategy_hangs():
    release = threading.Event()

    class Stuck(Separator):
        name = "stuck"

        def separate(self, family, point):
            if not release.is_set():
                _thread.interrupt_main()
                release.wait(60)
            return Answer.GAVE_UP

    try:
        assert_honest(ndpvc.solve(HARD, ndpvc.Config().add(Stuck)), "interrupt")
    finally:
        release.set()


def test_a_start_design_is_kept_if_nothing_better_comes():
    start = ndpvc.Design.everything(HARD)
    assert ndpvc.solve(HARD, start=start, time_limit=0).design == start


def test_an_invalid_start_design_is_not_used():
    with pytest.warns(ndpvc.InputWarning, match="start design is not valid"):
        assert ndpvc.solve(network("a-b a-b", "a-b"), start=ndpvc.Design(("a--b",))).cost == 2


def test_observers_see_the_bounds_close_in():
    class Trace(Observer):
        def progress(self, progress):
            seen.append(progress)

        def finished(self, result):
            seen.append(result)

    seen = []
    result = ndpvc.solve(HARD, time_limit=1, observers=[Trace()])
    assert seen.pop() is result
    costs, bounds = [p.cost for p in seen if p.cost], [p.bound for p in seen if p.bound]
    assert (costs, bounds) == (sorted(costs, reverse=True), sorted(bounds))
    assert seen[-1].cost == result.cost


def test_a_seed_gives_the_same_search_even_beside_other_solves():
    def fingerprint(_):
        result = ndpvc.solve(ndpvc.read(EXAMPLE, hops=5, backup_hops=6), seed=7)
        return result.design, result.stats.nodes, tuple(s.calls for s in result.stats.strategies)

    with ThreadPoolExecutor(2) as pool:
        assert len({fingerprint(0), *pool.map(fingerprint, range(2))}) == 1


@pytest.mark.parametrize(
    "options",
    [{"time_limit": -1}, {"time_limit": float("nan")}, {"gap": 5}, {"seed": -1}, {"threads": 0}],
)
def test_a_bad_limit_is_bad_input(options):
    with pytest.raises(ndpvc.InputError, match="expected"):
        ndpvc.solve(HARD, **options)
