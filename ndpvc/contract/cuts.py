"""Cuts, and the families of cuts that a formulation leaves to separators."""

import enum
import math
from collections.abc import Iterable

import attrs
import numpy as np
from numpy.typing import ArrayLike

from ..graph import Commodity, Floats, Indices, Network, Trip
from ..model.design import Witness


def as_terms(variables: ArrayLike, coefficients: ArrayLike | None) -> tuple[Indices, Floats]:
    numbers = np.asarray(variables)
    if numbers.ndim != 1 or (numbers.size and numbers.dtype.kind not in "iu"):
        raise TypeError("the variables are a list of whole numbers")
    factors = np.ones(len(numbers)) if coefficients is None else np.asarray(coefficients, float)
    if factors.shape != numbers.shape:
        raise ValueError("each variable needs one coefficient")
    return numbers.astype(np.int64, copy=False), factors


@attrs.frozen(eq=False, init=False)
class Cut:
    """The inequality Σ coefficients · variables ≥ rhs. It must hold for every feasible design.

    Variable number e is edge number e; a formulation's own variables follow the edges.

    Args:
        variables: Their numbers.
        rhs: The right-hand side.
        coefficients: One for each variable. Without them, each is 1.
    """

    variables: Indices
    rhs: float
    coefficients: Floats

    def __init__(self, variables: ArrayLike, rhs: float, coefficients: ArrayLike | None = None):
        numbers, factors = as_terms(variables, coefficients)
        object.__setattr__(self, "variables", numbers)
        object.__setattr__(self, "rhs", float(rhs))
        object.__setattr__(self, "coefficients", factors)

    def violation(self, values: Floats) -> float:
        """By how much `values` fall short; zero or less if they satisfy the cut.

        Args:
            values: One for each variable of the model.
        """
        return self.rhs - float(values[self.variables].dot(self.coefficients))

    def restricted_to(self, variables: Indices) -> "Cut":
        """The same right-hand side and coefficients on some of its variables.

        Args:
            variables: Those to keep.
        """
        order = self.variables.argsort()
        kept = order[self.variables.searchsorted(variables, sorter=order)]
        return Cut(variables, self.rhs, self.coefficients[kept])


@attrs.frozen(eq=False, kw_only=True)
class Family:
    """Constraints that are too many to write down. Subclass it to describe a new kind.

    A family that is not `required` only strengthens the model, and needs no exact separator.

    Attributes:
        demand: The demand that it is about, if it is about one.
        required: Whether the model would accept invalid designs without it.
    """

    demand: Commodity | None = None
    required: bool = True

    def has(self, cut: Cut, network: Network) -> bool:
        """Whether a cut has the family's form. A separator may return valid cuts of any other.

        Args:
            cut: The cut to test.
            network: The instance in numbers.
        """
        return True


@attrs.frozen(eq=False, kw_only=True)
class PathCuts(Family):
    """Inequalities on length-bounded cuts: edge sets that meet every short path of `trip`.

    For every such set S, Σ over S of coefficients[e] · x[e] ≥ rhs is valid. Without
    `coefficients`, each is 1. The variables of each cut of the family form such a set, so a
    strengthener may drop edges from it for as long as it remains one.

    Attributes:
        demand: One of the network's demands.
        hops: The most edges of a short path.
        rhs: The right-hand side of each cut.
        coefficients: One for each edge of the network.
        max_length: The most length of a short path.
    """

    demand: Commodity
    hops: int
    rhs: float = 1.0
    coefficients: Floats | None = None
    max_length: float = math.inf

    @property
    def trip(self) -> Trip:
        """From the demand's source to its targets, within the family's own limits."""
        return Trip(self.demand.source, self.demand.targets, self.hops, self.max_length)

    def cut(self, edges: ArrayLike) -> Cut:
        """The family's inequality on one length-bounded cut.

        Args:
            edges: The numbers of edges that meet every short path.
        """
        numbers = np.asarray(edges, np.int64)
        factors = None if self.coefficients is None else self.coefficients[numbers]
        return Cut(numbers, self.rhs, factors)

    def has(self, cut: Cut, network: Network) -> bool:
        """Whether a cut has the family's coefficients and right-hand side, and meets every short
        path.

        Args:
            cut: The cut to test.
            network: The instance in numbers.
        """
        edges = cut.variables
        if cut.rhs != self.rhs or not edges.size:
            return False
        if edges.min() < 0 or edges.max() >= network.edge_count or not self._weighs_like(cut):
            return False
        others = np.ones(network.edge_count, np.bool_)
        others[edges] = False
        return network.graph.short_path(self.trip, others) is None

    def _weighs_like(self, cut: Cut) -> bool:
        factors = 1 if self.coefficients is None else self.coefficients[cut.variables]
        return bool((cut.coefficients == factors).all())


@attrs.frozen(eq=False, kw_only=True)
class HopCuts(PathCuts):
    """Exactly the inequalities that `PathCuts` describes."""


@attrs.frozen(eq=False, kw_only=True)
class FailureCuts(PathCuts):
    """x(S ∖ F) ≥ 1 for every length-bounded cut S, and all failures F that it must survive."""

    def cut_after(self, edges: ArrayLike, failed: Iterable[int]) -> Cut:
        """The inequality in which the `failed` edges have the coefficient 0.

        Args:
            edges: The numbers of edges that meet every short path.
            failed: Those among them that have failed.
        """
        numbers = np.asarray(edges, np.int64)
        return Cut(numbers, 1.0, ~np.isin(numbers, list(failed)))

    def _weighs_like(self, cut: Cut) -> bool:
        return bool(((cut.coefficients == 0) | (cut.coefficients == 1)).all())


@attrs.frozen(eq=False, kw_only=True)
class IntegerPaths(Family):
    """That a demand's k units of flow can be k whole paths. Only a checker can tell.

    Attributes:
        demand: One of the network's demands.
    """

    demand: Commodity

    @staticmethod
    def can_fail(demand: Commodity) -> bool:
        """Botton, Fortz, Gouveia and Poss (2013) prove that in the other cases a flow is enough.

        Args:
            demand: One of the network's demands.
        """
        return demand.k > 1 and demand.hops > 3 and (demand.k, demand.hops) != (2, 4)

    @classmethod
    def where_needed(cls, demands: Iterable[Commodity]) -> list["IntegerPaths"]:
        """A family for each demand whose flow may fail to be whole paths.

        Args:
            demands: Those to look at.
        """
        return [cls(demand=demand) for demand in demands if cls.can_fail(demand)]


class Answer(enum.Enum):
    """What a separator or a checker says when it has no cut to show."""

    NO_CUT = "it is proven that no cut of the family is violated"
    VALID = "it is proven that the design is valid"
    GAVE_UP = "nothing was found, and nothing is proven"


class Exactness(enum.IntEnum):
    """Where a separator always ends with a violated cut or a proof, if the run has time."""

    NOWHERE = 0
    AT_INTEGER_POINTS = 1
    EVERYWHERE = 2


@attrs.frozen
class Rejection:
    """A checker's no: the reason, and a cut that the design violates.

    Attributes:
        witness: A demand that the design fails, and why.
        cut: An inequality that every valid design meets, and this one does not.
    """

    witness: Witness
    cut: Cut
