"""`ndpvc.verify` and its kin: the verifier, within a time limit and with a certificate."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

import attrs

from ..errors import InputError, SolveWarning
from ..graph import Deadline, Expired, FailureSearch, Mask, Network
from ..graph.excuses import MOST_SETS
from ..graph.routes import Routes
from ..model.design import Design, Failed, Witness
from ..model.instance import Instance
from ..model.parts import Need
from ..verify.breaks import Audit, find_breaks
from ..verify.built import BuiltNetwork
from ..verify.certificate import Certificate
from ..verify.effort import Counter, Effort, LateError
from ..verify.exposure import Exposure, find_exposures
from ..verify.implied import essential
from ..verify.resilience import resilience_limit
from ..verify.routes import Routing, find_routes
from ..verify.verdict import Verdict, judge, judge_demands
from ..verify.weak_points import WeakPoint, find_weak_points
from .timing import TimeLimit, deadline_of

# Shortest-path searches: some seconds of work.
_SEARCHES = 200_000

Given = Design | Iterable[str] | None


def verify(
    instance: Instance,
    design: Given = None,
    *,
    time_limit: TimeLimit = None,
    progress: Counter | None = None,
) -> Verdict:
    """Checks a design against an instance, with code that no solver shares.

    If the time limit passes, the verdict is not `decided`.

    Args:
        instance: The network with its demands and requirements.
        design: A `Design` or a list of edge ids. Without one it checks the full graph, which only
            has to serve the demands: it may have more links at a node than is allowed.
        time_limit: The most seconds to take, or a `Deadline`.
        progress: Is called with the number of demands that are done, and the number of all.
    """
    deadline, test = deadline_of(time_limit), judge_demands if design is None else judge
    design = _as_design(instance, design)
    return test(instance, design, certify(instance, design, deadline), _effort(deadline, progress))


def holds_below(
    instance: Instance, design: Given = None, *, time_limit: TimeLimit = None
) -> float | None:
    """In the NDPVC-PER, the design is valid for exactly the resiliences below this one.

    None if finding its likeliest break takes too many searches, or longer than `time_limit`.

    Args:
        instance: The network with its demands and requirements.
        design: A `Design` or a list of edge ids. Without one, the full graph.
        time_limit: The most seconds to take, or a `Deadline`.
    """
    if instance.problem != "ndpvc-per":
        raise InputError("only the problem ndpvc-per has a resilience")
    return resilience_limit(_built(instance, design, time_limit, None), instance.needs)


def exposures(
    instance: Instance,
    design: Given = None,
    *,
    searches: float = _SEARCHES,
    time_limit: TimeLimit = None,
    progress: Counter | None = None,
) -> tuple[Exposure, ...]:
    """For each of `instance.needs`, its hops normally and at worst.

    With many failures at once, the worst case is costly: about `searches` are spent on it. A
    demand is left out if `time_limit` passes before even its usual hops are known.

    Args:
        instance: The network with its demands and requirements.
        design: A `Design` or a list of edge ids. Without one, the full graph.
        searches: About how many searches for a path it may make.
        time_limit: The most seconds to take, or a `Deadline`.
        progress: Is called with the number of demands that are done, and the number of all.
    """
    return find_exposures(_built(instance, design, time_limit, progress), instance.needs, searches)


def audit(
    instance: Instance,
    design: Given = None,
    *,
    searches: float = _SEARCHES,
    time_limit: TimeLimit = None,
    progress: Counter | None = None,
) -> Audit:
    """Every failure that breaks a demand, worst first, as far as `searches` and the time reach.

    Args:
        instance: The network with its demands and requirements.
        design: A `Design` or a list of edge ids. Without one, the full graph.
        searches: About how many searches for a path it may make.
        time_limit: The most seconds to take, or a `Deadline`.
        progress: Is called with the number of demands that are done, and the number of all.
    """
    return find_breaks(_built(instance, design, time_limit, progress), instance, searches)


def weak_points(
    instance: Instance, design: Given = None, *, time_limit: TimeLimit = None
) -> tuple[WeakPoint, ...]:
    """Every link, node and risk group that alone cuts sites off, those with the most sites first.

    It lists them whatever the instance asks to survive. Raises `Expired` at the `time_limit`.

    Args:
        instance: The network with its demands and requirements.
        design: A `Design` or a list of edge ids. `Design(())` is today's network, and None the full
            graph.
        time_limit: The most seconds to take, or a `Deadline`.
    """
    try:
        effort = _effort(deadline_of(time_limit), None)
        return find_weak_points(instance, _as_design(instance, design), effort)
    except LateError:
        raise Expired from None


def routes(
    instance: Instance,
    design: Given = None,
    needs: Sequence[Need] | None = None,
    *,
    time_limit: TimeLimit = None,
    progress: Counter | None = None,
) -> Iterator[Routing]:
    """The working and backup paths of each of `instance.needs`, or of these `needs`.

    They come one demand at a time, until `Expired` is raised at the `time_limit`.

    Args:
        instance: The network with its demands and requirements.
        design: A `Design` or a list of edge ids. Without one, the full graph.
        needs: Those to route. Without them, all.
        time_limit: The most seconds to take, or a `Deadline`.
        progress: Is called with the number of demands that are done, and the number of all.
    """
    deadline, design = deadline_of(time_limit), _as_design(instance, design)
    needs, disjoint = instance.needs if needs is None else needs, None
    if instance.problem == "hsndp":
        disjoint = (certify(instance.with_needs(needs), design, deadline) or Certificate()).paths
    try:
        yield from find_routes(_built(instance, design, deadline, progress), needs, disjoint)
    except LateError:
        raise Expired from None


def excused(instance: Instance, *, time_limit: TimeLimit = None) -> tuple[Witness, ...]:
    """What best effort excuses, as in `Result.excused`. A warning tells if that is not all.

    Args:
        instance: The network with its demands and requirements.
        time_limit: The most seconds to take, or a `Deadline`.
    """
    if not instance.best_effort:
        return ()
    listed, doubt = list_excused(Network(instance), deadline_of(time_limit))
    if doubt:
        warnings.warn(doubt, SolveWarning, stacklevel=2)
    return listed


def list_excused(network: Network, deadline: Deadline) -> tuple[tuple[Witness, ...], str | None]:
    """The list, and why it is not complete."""
    listed = [Witness.of(need, "too-far") for need in network.too_far]
    try:
        excuses = network.excuses(deadline)
    except Expired:
        return tuple(listed), "the time ran out before the excused failures were listed"
    for demand in network.demands if network.instance.best_effort else ():
        listed += (network.witness(demand, failures) for failures in excuses.of(demand))
    doubt = (
        f"{len(excuses.unlisted)} of the demands are excused from more than {MOST_SETS:,} sets of "
        "failures, and only so many are listed for each"
    )
    return tuple(listed), doubt if excuses.unlisted else None


def refute(network: Network, demand: int, deadline: Deadline, effort: Effort) -> Verdict:
    """Has the verifier confirm that the full graph fails one of the network's demands."""
    need = network.needs[demand]
    instance = network.instance.with_needs([need])
    design, certificate = Design.everything(instance), None
    with suppress(Expired):
        certificate = _accuse(network, demand, network.to_mask(design), deadline)
    verdict = judge_demands(instance, design, certificate, effort)
    if verdict.valid:
        raise RuntimeError(f"the search and the verifier disagree on {need}")
    return verdict


def certify(instance: Instance, design: Design, deadline: Deadline) -> Certificate | None:
    """What the compiled search finds for the demands that the verifier will test."""
    if instance.needs and deadline.expired:  # resolving very many demands may have used the time
        return None
    try:
        return _certify(instance, design, deadline)
    except Expired:
        return None


def _certify(instance: Instance, named: Design, deadline: Deadline) -> Certificate:
    built = instance
    if not instance.best_effort:  # whose excuses depend on the edges that are not built
        built = attrs.evolve(built, edges=tuple(built.edge_by_id[name] for name in named.edges))
        vars(built)["needs"] = essential(instance, named)
    network = Network(built)
    design = network.to_mask(named)
    routes = Routes(network, network.requirement(), design, deadline)
    blame = Certificate()
    if routes.unserved is not None:
        blame = _accuse(network, routes.unserved, design, deadline)
    return attrs.evolve(blame, paths=dict(routes.by_name()))


def _accuse(network: Network, demand: int, design: Mask, deadline: Deadline) -> Certificate:
    search, numbers = network.requirement(), None
    if isinstance(search, FailureSearch):
        numbers = search.breaking_failures(demand, design, deadline)
    witness = network.witness(network.demands[demand], [network.failures[n] for n in numbers or ()])
    return Certificate(unserved=network.needs[demand], culprits=witness.failed or Failed())


def _built(
    instance: Instance, design: Given, time_limit: TimeLimit, progress: Counter | None
) -> BuiltNetwork:
    effort = _effort(deadline_of(time_limit), progress)
    return BuiltNetwork(instance, _as_design(instance, design), effort)


def _effort(deadline: Deadline, progress: Counter | None) -> Effort:
    return Effort(lambda: deadline.expired, progress)


def _as_design(instance: Instance, design: Given) -> Design:
    if design is None:
        return Design.everything(instance)
    return (design if isinstance(design, Design) else Design(tuple(design))).completed(instance)
