"""What a bound is given, and how it reports."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from ..graph import Commodity, Floats, Mask
from .cuts import Cut, Family
from .decisions import Fixing, Remaining


class PricedCut(NamedTuple):
    """A cut that a bound rests on.

    Attributes:
        cut: An inequality on the edges, which every remaining design meets.
        multiplier: What each unit of its right-hand side adds to the bound.
        demand: The demand that it follows from, if one alone does.
    """

    cut: Cut
    multiplier: float
    demand: Commodity | None = None


class BoundTask(ABC):
    """Prove how much the remaining designs cost at least.

    Call one method at a time, from any thread, and let their exceptions propagate.

    Attributes:
        families: Those of the formulation.
        has_constraints: Whether a constraint is composed. A bound may ignore it; a fixing may not.
        bound: The best that has been reported.
        cuts: Those that the bounds before this one have left. It may put others in their place.
            The search starts with them.
    """

    families: Sequence[Family]
    has_constraints: bool
    bound: float
    cuts: Sequence[PricedCut]

    @property
    @abstractmethod
    def costs(self) -> Floats:
        """One for each edge, in the unit of every amount here.

        An edge that is in every design worth having may have 0. Its cost is then added outside.
        """

    @abstractmethod
    def remaining(self) -> Remaining:
        """The designs still in question. Each `report`, `offer` and `fix` can change them."""

    @abstractmethod
    def best_design(self) -> Mask | None:
        """The best design so far, if there is one."""

    @abstractmethod
    def best_cost(self) -> float:
        """The cost of the best design so far, or infinity."""

    @abstractmethod
    def report(
        self,
        bound: float,
        effort: float = 0.0,
        x: Floats | None = None,
        prices: Floats | None = None,
    ) -> None:
        """Tells a bound, and gives the heuristics their turn.

        Args:
            bound: No remaining design costs less. It is infinite if none remains.
            effort: The seconds of work since the last report, estimated from counts.
            x: A value from 0 to 1 for each edge, to guide the heuristics. Without it, they get the
                last one that was reported.
            prices: Reduced costs. A design costs that much more than `bound` if it has an edge of a
                positive price, or lacks one of a negative price. Edges are fixed by them.
        """

    @abstractmethod
    def offer(self, design: Mask) -> None:
        """Hands in a design. It is taken if it is the best so far, and the constraints allow it.

        Args:
            design: One truth value for each edge. It must serve every demand.
        """

    @abstractmethod
    def fix(self, fixing: Fixing) -> None:
        """Decides edges, as a reduction does. Beside a constraint, that must hold under it too.

        Args:
            fixing: What one of the cheapest remaining designs has and lacks.
        """

    @abstractmethod
    def remark(self, note: str) -> None:
        """Adds to the strategy's note in the statistics, such as why it has done nothing.

        Args:
            note: A short clause.
        """
