"""Solves pieces of a network as instances of their own, several at once."""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import ClassVar

import attrs
import numpy as np

import ndpvc
from ndpvc.graph import Commodity, Deadline, Expired, Floats, Indices, Mask
from ndpvc.plugin import PATH_KEYS, Heuristic, Run, SearchState

# Rough seconds that a solve takes beside its search: once, per edge, and per edge and demand.
_PER_SOLVE, _PER_EDGE, _PER_PAIR = 0.015, 4e-5, 2e-6


@attrs.frozen(eq=False)
class Piece:
    """The `given` edges are free. The `costs` are those of the others, the `edges`.

    Its search is stopped after `effort` estimated seconds. `start` is a design among the edges.
    """

    demands: Sequence[Commodity]
    edges: Indices
    costs: Floats
    given: Indices
    effort: float
    start: Indices | None = None


@attrs.frozen(eq=False)
class Solved:
    """`bound` is infinite if there is no design. `bought` are the edges of the best one found."""

    piece: Piece
    bound: float
    bought: Indices | None
    proven: bool
    was_cut_short: bool
    effort: float


@attrs.define
class Meter(Heuristic):
    """Stops a piece by the search's counts, and not by the clock, so that a run is repeatable."""

    name = "effort-meter"
    most: ClassVar[float] = math.inf
    spent: ClassVar[float] = 0.0

    def is_due(self, state: SearchState) -> bool:
        type(self).spent = max(state.effort, self.spent)
        if state.effort > self.most:
            self.run.deadline.cancel()
        return False

    def search(self, state: SearchState) -> Iterable[Mask]:
        return ()


def unfit(solver: str, instance: ndpvc.Instance, must_prove: bool) -> str | None:
    """A strategy's refusal of its option `solver`."""
    try:
        exact = (
            solver == "default" or ndpvc.resolve(solver, instance.problem)["formulation"] != "none"
        )
    except ndpvc.InputError as error:
        return f"cannot use its solver: {str(error).rstrip('.')}"
    return None if exact or not must_prove else f"needs a solver that proves bounds, not {solver}"


def solve_all(run: Run, solver: str, pieces: Iterable[Piece]) -> Iterator[Solved]:
    """In the order of the pieces, on the run's threads."""
    deadline = run.deadline.within(math.inf)
    waiting: deque[Future[Solved]] = deque()
    with ThreadPoolExecutor(run.threads) as pool:
        try:
            for piece in pieces:
                waiting.append(pool.submit(_solve, run, solver, piece, deadline))
                if len(waiting) > 3 * (run.threads - 1):
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()
        finally:
            deadline.cancel()


def _solve(run: Run, solver: str, piece: Piece, deadline: Deadline) -> Solved:
    if deadline.expired:
        raise Expired
    network = run.network
    costs = np.zeros(network.edge_count)
    costs[piece.edges] = piece.costs
    masks = network.mask(piece.edges), network.mask(piece.given)
    instance = network.part(piece.demands, *masks, costs=costs, trim=True)
    meter = type("Meter", (Meter,), {"most": piece.effort, "path_keys": PATH_KEYS})
    start = None if piece.start is None else ndpvc.Design(tuple(map(str, piece.start.tolist())))
    config = ndpvc.Config(solver).add(meter)
    result = ndpvc.solve(instance, config, seed=run.seed, start=start, deadline=deadline)
    bought = None
    if result.design is not None:
        bought = np.setdiff1d(np.array([*map(int, result.design.edges)], np.int64), piece.given)
    bound = math.inf if result.status == "infeasible" else result.bound or 0.0
    effort = _PER_SOLVE + len(instance.edges) * (_PER_EDGE + _PER_PAIR * len(piece.demands))
    effort += vars(meter).get("spent", 0.0)
    proven = result.status in ("optimal", "infeasible")
    return Solved(piece, bound, bought, proven, result.stopped == "time-limit", effort)
