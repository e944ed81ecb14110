"""The walks of `ruin-recreate`, in C++. `native/walker.hpp` explains them."""

from collections.abc import Sequence

from ndpvc.graph import Deadline, Floats, Mask, Network

# The most chains to ruin, the steps, the work, the temperature, and whether to insist.
_Plan = tuple[int, float, float, float, bool]

class Crew:
    """Holds one design. The methods that change it raise `Expired`."""

    def __init__(
        self,
        network: Network,
        kept: Mask,
        rows: Sequence[tuple[Sequence[int], Sequence[float], float]],
        lightest: float,
        threads: int,
        seed: int,
        deadline: Deadline,
    ) -> None: ...
    def set_guide(self, x: Floats) -> None: ...
    def build(self, start: Mask) -> None:
        """Completes the edges to a design, and prunes it."""
    def follow(self, design: Mask) -> None:
        """Takes over a design as it is."""
    def walk(self, plan: _Plan) -> None:
        """One walk over the whole design."""
    def sweep(self, window: int, work: float, plan: _Plan) -> None:
        """Walks in the next windows of so many edges, on all threads."""
    def design(self) -> Mask: ...
    @property
    def is_allowed(self) -> bool:
        """Whether the design meets the rows."""
    @property
    def passes(self) -> int:
        """How often `sweep` has begun to cover the design."""
    @property
    def work(self) -> int: ...
