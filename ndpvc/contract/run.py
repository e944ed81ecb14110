"""What a strategy is told: about the run, about a point, and about the state of the search."""

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any, Literal

import attrs
import numpy as np

from ..graph import Deadline, Floats, Mask, Network, Support
from ..model.display import percent
from ..model.result import relative_gap
from .cuts import Cut


class Run:
    """One solve. Draw every random number from `random`, and return once `deadline` expires.

    `side_rows` are the constraints' rows on the edges, for a heuristic to aim at.

    Args:
        network: The instance in numbers.
        deadline: When to stop.
        seed: It fixes every random choice.
        threads: How many a strategy may use.
    """

    def __init__(
        self, network: Network, deadline: Deadline | None = None, seed: int = 0, threads: int = 1
    ) -> None:
        self.network = network
        self.deadline = deadline or Deadline()
        self.seed = seed
        self.threads = threads
        self.random = np.random.default_rng(seed)
        self.side_rows: Sequence[Cut] = ()
        self._notes: list[str] = []
        self._loop: Mapping[str, Any] = {}
        self._followed: set[str] = set()
        self._interrupters: list[Callable[[], object]] = []
        self._lock = threading.Lock()

    def warn(self, message: str) -> None:
        """Tells the caller of a fall-back or a doubt, as a `SolveWarning`.

        Args:
            message: A sentence on what has happened.
        """
        self._notes.append(message)

    def loop_option(self, name: str) -> Any:
        """A value of the `loop` table. Ask in `setup`, so that it is known to have an effect.

        Args:
            name: The option's key in that table.
        """
        self._followed.add(f"loop.{name}")
        return self._loop[name]

    @contextmanager
    def interruptible(self, interrupt: Callable[[], object]) -> Iterator[None]:
        """Wraps a call to another solver: on Ctrl-C, `interrupt` is called from another thread.

        Args:
            interrupt: Makes that solver stop.
        """
        with self._lock:
            self._interrupters.append(interrupt)
        try:
            yield
        finally:
            with self._lock:
                self._interrupters.remove(interrupt)

    def stop(self) -> None:
        """Ends the run as soon as possible."""
        self.deadline.cancel()
        with self._lock:
            for interrupt in self._interrupters:
                interrupt()


class Point:
    """A solution of the LP: `x` for the edges, `values` for all variables. Both are read-only.

    Args:
        network: The instance in numbers.
        values: One for each variable of the model.
        tolerance: A cut counts if it is violated by more than this.
        depth: That of the search's node; the root has 0.
        integral: Whether the edges' values are all whole.
        needs_proof: Whether an exact separator must not give up. That holds at an integral point,
            and while the LP bound is being computed.
        prices: An engine may tell, for each variable, the least that raising it adds to the LP, or
            infinity if it is barred.
    """

    def __init__(
        self,
        network: Network,
        values: Floats,
        *,
        tolerance: float = 1e-6,
        depth: int = 0,
        integral: bool = False,
        needs_proof: bool = False,
        prices: Floats | None = None,
    ) -> None:
        self.prices = prices
        self.values = values.view()
        self.values.flags.writeable = False
        self.x = self.values[: network.edge_count]
        self.tolerance = tolerance
        self.depth = depth
        self.integral = integral
        self.needs_proof = needs_proof or integral
        self._graph = network.graph
        self._supports: dict[int, tuple[Floats | None, Support]] = {}

    def weights(self, coefficients: Floats | None) -> Floats:
        """What each edge adds to the left-hand side of a cut with these coefficients.

        Args:
            coefficients: Those of a family, or None if all are 1.
        """
        return self.x if coefficients is None else self.x * coefficients

    def support(self, coefficients: Floats | None) -> Support:
        """`weights` prepared for searches, once for all families that share the coefficients.

        Args:
            coefficients: Those of a family, or None if all are 1.
        """
        if (known := self._supports.get(id(coefficients))) is None:
            # The entry holds on to the array, so that no other array can take over its id.
            known = coefficients, Support(self._graph, self.weights(coefficients))
            self._supports[id(coefficients)] = known
        return known[1]


@attrs.frozen(slots=False)
class SearchState:
    """Where the search stands.

    Attributes:
        phase: At the "start", in a "round" of cuts at the root or of a bound, or after a "node".
        incumbent: The best design so far.
        nodes: How many the search has solved.
        effort: The seconds that it has taken, estimated from counts alone. A heuristic that paces
            itself by this, and not by the clock, keeps the run reproducible.
        alone: Whether no search follows the start, so that there will be no LP point.
        bound: No design costs less.
    """

    phase: Literal["start", "round", "node"] = "start"
    incumbent: Mask | None = None
    nodes: int = 0
    effort: float = 0.0
    _read_point: Callable[[], Point | None] = lambda: None
    alone: bool = False
    bound: float | None = None

    @cached_property
    def point(self) -> Point | None:
        """The LP's solution; None at the start."""
        return self._read_point()


@attrs.frozen
class Progress:
    """What an observer is told while a solve runs.

    Attributes:
        seconds: The time since the solve began.
        cost: That of the best verified design, if there is one.
        bound: No design costs less. It is None until one is proven.
        nodes: How many the search has solved.
    """

    seconds: float
    cost: float | None
    bound: float | None
    nodes: int

    @property
    def gap(self) -> float | None:
        """(cost − bound) / cost, or None while one of them is missing."""
        return relative_gap(self.cost, self.bound)

    def __str__(self) -> str:
        cost, bound = ("-" if v is None else f"{v:,.10g}" for v in (self.cost, self.bound))
        gap = percent(self.gap)
        return f"{self.seconds:.1f} s: cost {cost}, bound {bound}, gap {gap}, nodes {self.nodes:,}"
