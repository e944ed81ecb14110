"""What a tree search is given, and how it reports."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any

from ..graph import Deadline, Floats, Mask
from .cuts import Cut, Family
from .decisions import Branch
from .linear import Variable


class TreeTask(ABC):
    """Find the cheapest design that has the `fixed` edges and otherwise only `usable` ones.

    Call one method at a time, from any thread, and let their exceptions propagate.

    Attributes:
        costs: One for each edge, in the unit of every amount here.
        whole_costs: Whether they are all whole numbers.
        fixed: The edges that every design has. Reductions may replace this and `usable` when the
            best cost falls.
        usable: The edges that a design may have.
        rows: Those of the formulation and the constraints.
        families: Those of the formulation.
        loop: The options of the cut loop.
        built_in: The options of each composed strategy that the tree stands in for, by its name.
        has_other_separators: Whether `separate` has any to ask.
        start: The best design before the search.
        variables: For a tree that `takes_variables`, those after the edges, which every `x` then
            has too.
        parts: For such a tree, the variables that add up to each split edge. No row says that
            again.
        kinds: Which of the kinds in `Tree.serves` have a strategy here that is not built in.
        has_own_families: Whether a separator has brought a family of its own.
        can_prune: Whether a design can always do without an edge that is neither fixed nor needed
            by a demand.
        failed_lps: The tree may count here the LPs that it could not solve.
        gave_up: The tree may say here why `fits` said no. If `search` sets it and returns False,
            SCIP goes on.
        prices: The tree may set these before it separates, as `Point` has them.
        deadline: It ends before the run's if the search is to start anew, on a stronger model. The
            tree then returns False.
        ruled_out: In that case, the tree may set here the edges that no cheaper design needs.
    """

    costs: Floats
    whole_costs: bool
    fixed: Mask
    usable: Mask
    rows: Sequence[Cut]
    families: Sequence[Family]
    loop: Mapping[str, Any]
    built_in: Mapping[str, Mapping[str, Any]]
    has_other_separators: bool
    start: Mask | None

    variables: Sequence[Variable] = ()
    parts: Mapping[int, Sequence[int]] = MappingProxyType({})
    kinds: frozenset[str] = frozenset()
    has_own_families: bool = False
    can_prune: bool = True

    failed_lps: int = 0
    gave_up: str | None = None
    prices: Floats | None = None
    deadline: Deadline
    ruled_out: Mask | None = None

    @abstractmethod
    def best_cost(self) -> float:
        """Infinite while there is no design. It can fall with each call of the next three."""

    @abstractmethod
    def report(self, bound: float, nodes: int, effort: float, node_done: bool, x: Floats) -> None:
        """Tells a bound for all cheaper designs, and gives the heuristics their turn at `x`.

        Args:
            bound: No design that is cheaper than the best costs less.
            nodes: How many it has solved.
            effort: The seconds that it has taken, estimated from counts.
            node_done: False during the rounds of cuts at the root.
            x: The LP's value for each variable.
        """

    @abstractmethod
    def separate(self, x: Floats, depth: int, own_only: bool = False) -> list[Cut]:
        """Cuts from the separators that are not built in, or only those of their own families.

        Args:
            x: The LP's value for each variable.
            depth: That of the search's node; the root has 0.
            own_only: Whether to ask only for the families that separators have brought.
        """

    @abstractmethod
    def enforce(self, x: Floats, depth: int) -> list[Cut]:
        """Takes a whole `x` as a design if it is valid, and else returns cuts that it violates.

        Args:
            x: The LP's value for each variable.
            depth: That of the search's node; the root has 0.
        """

    @abstractmethod
    def count(self, name: str, calls: int, found: int, seconds: float) -> None:
        """Enters the work of a built-in strategy, or of a part of the tree, in the statistics.

        Args:
            name: That of the strategy or the part.
            calls: How often it has run.
            found: How many cuts or other finds it has had.
            seconds: The wall time that it has taken.
        """

    def strengthen(self, finds: Sequence[tuple[Family, Cut]], x: Floats, depth: int) -> list[Cut]:
        """The tree's own cuts, after the strengtheners that are not built in have had them.

        Args:
            finds: Each cut, with its family.
            x: The LP's value for each variable.
            depth: That of the search's node; the root has 0.
        """
        return [cut for _, cut in finds]

    def branch(self, x: Floats, depth: int) -> Branch | None:
        """How the branching rules would split a fractional `x`. None leaves it to the tree.

        Args:
            x: The LP's value for each variable.
            depth: That of the search's node; the root has 0.
        """
        return None
