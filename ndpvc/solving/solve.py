"""`ndpvc.solve`."""

import time
import warnings
from collections.abc import Iterable

from ..compose.catalog import Catalog
from ..compose.config import Base, Config
from ..compose.resolve import compose
from ..contract.run import Run
from ..engine.search import Search
from ..engine.standing import Standing
from ..engine.team import Team
from ..engine.worker import Worker
from ..errors import InputError, InputWarning, PluginError, SolveWarning, located, show
from ..graph import Deadline, Mask, Network
from ..model import checks
from ..model.design import Design
from ..model.instance import Instance
from ..model.result import Result
from .judging import verify
from .observers import Watcher, as_members
from .reporter import Reporter
from .timing import deadline_of, with_grace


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
    observers: Iterable[Watcher] = (),
    deadline: Deadline | None = None,
) -> Result:
    """Finds the cheapest design. Every design that it returns has passed `verify`.

    At a limit or on Ctrl-C it returns the best design so far. It raises `InputError` for bad input,
    and `PluginError`, with the best design so far, for a strategy's fault.

    Args:
        instance: The network with its demands and requirements.
        config: A configuration's name, a TOML file, a table or a `Config`.
        time_limit: The most seconds to take.
        gap: It stops once (cost − bound) / cost is at most this.
        seed: It fixes every random choice.
        threads: How many it may use.
        start: A design to improve on.
        bound: A lower bound that the caller has proved. A design that meets it is called optimal.
        check_cuts: A valid design. A cut that excludes it is then an error.
        observers: Functions that get a `Progress` about ten times a second, or `Observer` objects.
        deadline: A strategy that solves a smaller instance passes its run's.
    """
    began = time.perf_counter()
    with located("the gap"):
        checks.probability(gap)
    catalog, limit = Catalog(), deadline_of(time_limit, deadline)
    team, run = prepare(instance, config, catalog, deadline_of(limit), seed, threads)
    search = Search(run, team, catalog, Standing(run, gap))
    if bound is not None:
        with located("the bound"):
            search.standing.assume_bound(checks.cost(bound))
    watchers = [*team.of_kind("observer"), *as_members(observers)]
    reporter = Reporter(search, watchers, began, limit)
    try:
        try:
            if start is not None and _can_start_from(instance, start, limit, deadline):
                if team.composition.own_constraints:  # which the verifier does not know
                    search.start = run.network.to_mask(start.completed(instance))
                else:
                    reporter.adopt(start.completed(instance), "the start design")
            if check_cuts is not None:
                search.reference = _reference(run.network, check_cuts, limit)
            result = reporter.finish(_supervise(search, reporter))
        except KeyboardInterrupt:
            result = reporter.finish("interrupt")
    except PluginError as error:
        error.result = reporter.salvage()
        raise
    return result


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
    team = Team(compose(config, instance.problem, catalog, instance.side_keys))
    team.check_fit(instance)
    return team, Run(Network(instance), deadline, seed, threads)


def _can_start_from(
    instance: Instance, start: Design, limit: Deadline, outer: Deadline | None
) -> bool:
    """If the `outer` deadline of a strategy has ended, nobody waits for this solve."""
    verdict = verify(instance, start, time_limit=with_grace(limit))
    if verdict.reason:
        message = f"the start design is not valid, and is not used. {verdict.describe(instance)}"
        warnings.warn(message, InputWarning, stacklevel=3)
    elif not verdict and not (outer and outer.expired):
        message = "the start design could not be verified within the time limit, and is not used"
        warnings.warn(message, SolveWarning, stacklevel=3)
    return verdict.valid


def _reference(network: Network, design: Design, limit: Deadline) -> Mask:
    """If the verifier cannot decide, the time is up and no cut will be made."""
    if reason := verify(network.instance, design, time_limit=limit).describe(network.instance):
        raise InputError(f"the design to check cuts with is not valid. {reason}")
    return network.to_mask(design.completed(network.instance))


def _supervise(search: Search, reporter: Reporter) -> str | None:
    """Runs the search, and tells what stopped it in case that was too early."""
    worker = Worker(search.run, search, search.clear_up)
    worker.supervise(reporter.tick)
    if worker.error is not None:
        raise worker.error
    if worker.interrupted:
        return "interrupt"
    if search.standing.no_design:
        return None
    if search.standing.gap_reached:
        return "gap"
    if search.run.deadline.expired:
        return "time-limit"
    return None if search.team.formulation is None else "solver-limit"
