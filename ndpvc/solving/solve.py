"""`ndpvc.solve`."""

import math
import time
import warnings
from collections.abc import Iterable

from ..compose.catalog import Catalog, Entry
from ..compose.composition import Part
from ..compose.config import Base, Config
from ..compose.resolve import compose
from ..contract.run import Run
from ..engine.member import Member
from ..engine.search import Search
from ..engine.standing import Standing
from ..engine.team import Team
from ..engine.worker import Worker
from ..errors import InputError, InputWarning, PluginError, located, show
from ..graph import Deadline, Network
from ..hookspecs import Observer
from ..model import checks
from ..model.design import Design
from ..model.instance import Instance
from ..model.result import Result
from ..verify import verify
from .reporter import Reporter


def solve(
    instance: Instance,
    config: Config | Base = "default",
    *,
    time_limit: float | None = None,
    gap: float = 0.0,
    seed: int = 0,
    threads: int = 1,
    start: Design | None = None,
    bound: float | None = None,
    check_cuts: Design | None = None,
    observers: Iterable[Observer] = (),
    deadline: Deadline | None = None,
) -> Result:
    """Finds the cheapest design. Every design that it returns has passed `verify`.

    It stops at `time_limit` seconds, at a relative `gap`, or on Ctrl-C, and returns the best design
    so far. `start` is a design to improve on, and `bound` a lower bound that the caller has proved:
    a design that meets it is called optimal. With `check_cuts`, a valid design, a cut that excludes
    it is an error. A strategy that solves a smaller instance passes its run's `deadline`.

    Raises `InputError`, or `PluginError` with the best design so far.
    """
    began = time.perf_counter()
    with located("the gap"):
        checks.probability(gap)
    catalog = Catalog()
    team, run = prepare(
        instance, config, catalog, deadline_after(time_limit, deadline), seed, threads
    )
    search = Search(run, team, catalog, Standing(run, gap))
    if bound is not None:
        with located("the bound"):
            search.standing.assume_bound(checks.cost(bound))
    if start is not None:
        if verdict := verify(instance, start):
            search.start = run.network.to_mask(start.completed(instance))
        else:
            message = f"the start design is not valid, and is not used. {verdict.witness}"
            warnings.warn(message, InputWarning, stacklevel=2)
    if check_cuts is not None:
        if not (verdict := verify(instance, check_cuts)):
            raise InputError(f"the design to check cuts with is not valid. {verdict.witness}")
        search.reference = run.network.to_mask(check_cuts.completed(instance))
    watchers = [*team.of_kind("observer"), *map(_as_member, observers)]
    return _supervise(search, Reporter(search, watchers, began))


def deadline_after(time_limit: float | None, outer: Deadline | None = None) -> Deadline:
    seconds = math.inf if time_limit is None else time_limit
    if not (isinstance(seconds, int | float) and seconds >= 0):
        raise InputError(
            f"expected 0 or more seconds, found {show(seconds)}", where="the time limit"
        )
    return (outer or Deadline()).within(seconds)


def prepare(
    instance: Instance,
    config: Config | Base,
    catalog: Catalog,
    deadline: Deadline,
    seed: int = 0,
    threads: int = 1,
) -> tuple[Team, Run]:
    """Composes the strategies, and refuses those that do not fit."""
    if not (isinstance(seed, int) and seed >= 0):
        raise InputError(f"expected a whole number from 0, found {show(seed)}", where="the seed")
    with located("the number of threads"):
        checks.count(threads)
    instance.check_requirements()
    team = Team(compose(config, instance.problem, catalog))
    team.check_fit(instance)
    return team, Run(Network(instance), deadline, seed, threads)


def _supervise(search: Search, reporter: Reporter) -> Result:
    worker = Worker(search.run, search)
    try:
        worker.supervise(reporter.tick)
        if worker.error is not None:
            raise worker.error
        stopped = None
        if worker.interrupted:
            stopped = "interrupt"
        elif search.standing.gap_reached:
            stopped = "gap"
        elif search.run.deadline.expired:
            stopped = "time-limit"
        elif search.team.formulation is not None:
            stopped = "solver-limit"
        try:
            return reporter.finish(stopped)
        except KeyboardInterrupt:
            return reporter.finish("interrupt")
    except PluginError as error:
        error.result = reporter.salvage()
        raise


def _as_member(observer: Observer) -> Member[Observer]:
    name = getattr(observer, "name", type(observer).__name__)
    return Member(Part(name, Entry("observer", type(observer)), observer))
