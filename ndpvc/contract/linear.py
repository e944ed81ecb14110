"""A linear model as plain data, which the kernel solves, relaxes or exports."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..graph import Deadline, Expired, Network

Terms = Mapping[int, float] | Iterable[tuple[int, float]]


class Variable(NamedTuple):
    """A column of a `LinearModel`.

    Attributes:
        name: What an exported model calls it.
        lower: The least value.
        upper: The greatest value.
        integer: Whether it must be a whole number.
        cost: Its coefficient in the objective.
        priority: A higher one is branched on first.
    """

    name: str
    lower: float
    upper: float
    integer: bool
    cost: float
    priority: int = 0


class Row(NamedTuple):
    name: str
    terms: dict[int, float]
    lower: float
    upper: float


class LinearModel:
    """Minimises the variables' costs subject to the rows.

    Once its `deadline` has passed, adding to it raises `Expired`. So a formulation ends on time.
    """

    deadline: Deadline | None = None

    def __init__(self) -> None:
        self.variables: list[Variable] = []
        self.rows: list[Row] = []
        # For each edge that has been split, the row that says so.
        self.splits: dict[int, Row] = {}

    @classmethod
    def of_edges(cls, network: Network) -> "LinearModel":
        """One binary per edge, numbered like the edges. One that no demand can use is zero.

        Args:
            network: The instance in numbers.
        """
        model = cls()
        columns = (network.costs, network.fixed, network.useful | network.fixed)
        for edge, (cost, lower, upper) in enumerate(
            zip(*(c.tolist() for c in columns), strict=True)
        ):
            kind = "x" if edge < len(network.instance.edges) else "upgrade"
            name = f"{kind}_{network.edges[edge].id}"
            model.variables.append(Variable(name, float(lower), float(upper), True, cost))
        for edge, upgrade in network.upgrade_of.items():
            if not network.fixed[edge]:
                model.add_row(f"either_{network.edges[edge].id}", {edge: 1, upgrade: 1}, upper=1)
        return model

    def add_variable(
        self,
        name: str,
        *,
        lower: float = 0.0,
        upper: float = math.inf,
        integer: bool = False,
        cost: float = 0.0,
        priority: int = -1,
    ) -> int:
        """Adds a variable, and returns its number.

        Args:
            name: What an exported model calls it.
            lower: The least value.
            upper: The greatest value.
            integer: Whether it must be a whole number.
            cost: Its coefficient in the objective. In a formulation, only the edges have one.
            priority: A higher one is branched on first. The edges have 0: once they are settled,
                the other variables usually are.
        """
        self._watch(len(self.variables))
        self.variables.append(Variable(name, lower, upper, integer, cost, priority))
        return len(self.variables) - 1

    def add_row(
        self, name: str, terms: Terms, *, lower: float = -math.inf, upper: float = math.inf
    ) -> None:
        """lower ≤ Σ coefficient · variable ≤ upper. Terms in the same variable add up.

        Args:
            name: What messages and an exported model call it.
            terms: The coefficient of each variable, as a mapping or as pairs.
            lower: The least value.
            upper: The greatest value.
        """
        merged: dict[int, float] = {}
        for variable, coefficient in terms.items() if isinstance(terms, Mapping) else terms:
            merged[variable] = merged.get(variable, 0.0) + coefficient
        if merged and not 0 <= min(merged) <= max(merged) < len(self.variables):
            raise ValueError(f"row {name} has a variable that the model does not have")
        if not math.isfinite(sum(merged.values())) or math.isnan(lower) or math.isnan(upper):
            raise ValueError(f"row {name} has a coefficient or a side that is not a number")
        self._watch(len(self.rows))
        self.rows.append(Row(name, merged, lower, upper))

    def split_edge(self, edge: int, parts: Iterable[int]) -> None:
        """A row that makes the edge the sum of these variables, such as its two directions.

        An engine may then put the parts in the edge's place. No variable is a part of two edges.

        Args:
            edge: Its number.
            parts: The numbers of the variables.
        """
        terms = {**dict.fromkeys(parts, 1.0), edge: -1.0}
        self.add_row(f"parts_of_{self.variables[edge].name}", terms, lower=0, upper=0)
        self.splits.setdefault(edge, self.rows[-1])

    def _watch(self, count: int) -> None:
        if count % 64 == 63 and self.deadline is not None and self.deadline.expired:
            raise Expired
