"""What reductions and branching rules are told, and what they answer."""

import attrs
import numpy as np
from numpy.typing import ArrayLike

from ..graph import Floats, Indices, Mask
from .cuts import as_terms


def _as_edges(edges: ArrayLike) -> Indices:
    numbers = np.asarray(edges)
    return as_terms(np.flatnonzero(numbers) if numbers.dtype == np.bool_ else numbers, None)[0]


@attrs.frozen(eq=False)
class Remaining:
    """The designs still in question: those with all `fixed` edges, and with only `usable` ones.

    If there is an `incumbent`, the best design so far, only cheaper ones are in question.

    Attributes:
        fixed: The edges that all of them have.
        usable: The edges that they may have.
        incumbent: The best design so far.
    """

    fixed: Mask
    usable: Mask
    incumbent: Mask | None = None


@attrs.frozen(eq=False, kw_only=True)
class Fixing:
    """A claim: one of the cheapest remaining designs has all of `keep`, and none of `drop`.

    Give each as edge numbers or as a mask.

    Attributes:
        keep: The edges that it has.
        drop: The edges that it lacks.
    """

    keep: Indices = attrs.field(default=(), converter=_as_edges)
    drop: Indices = attrs.field(default=(), converter=_as_edges)


@attrs.frozen(eq=False, init=False)
class Branch:
    """A sum of integer variables with whole coefficients, whose value at the point is not whole.

    One side of the split rounds that value down and the other up, so no design is lost.

    Args:
        variables: Their numbers.
        coefficients: One for each variable. Without them, each is 1.
    """

    variables: Indices
    coefficients: Floats

    def __init__(self, variables: ArrayLike, coefficients: ArrayLike | None = None):
        numbers, factors = as_terms(variables, coefficients)
        if not (np.array_equal(factors, factors.round()) and (abs(factors) <= 1e6).all()):
            raise ValueError("a branch's coefficients are whole numbers, up to a million")
        object.__setattr__(self, "variables", numbers)
        object.__setattr__(self, "coefficients", factors)

    def value(self, values: Floats) -> float:
        """The sum at a point.

        Args:
            values: One for each variable of the model.
        """
        return float(values[self.variables].dot(self.coefficients))
