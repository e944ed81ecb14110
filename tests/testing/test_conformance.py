"""The conformance suite fails strategies that are broken on purpose."""

import threading

import numpy as np
import pytest

import ndpvc
from ndpvc.plugin import (
    Answer,
    Checker,
    Cut,
    Exactness,
    Formulation,
    Heuristic,
    HopCuts,
    Rejection,
    Separator,
    Strengthener,
    Tree,
)
from ndpvc.testing import ConformanceError, check_strategy


class InvalidCut(Separator):
    def separate(self, family, point):
        return [family.cut([0, 1])]


class FalseProof(Separator):
    def separate(self, family, point):
        return Answer.NO_CUT


class NotSoExact(Separator):
    def exactness(self, family):
        return Exactness.AT_INTEGER_POINTS

    def separate(self, family, point):
        return Answer.GAVE_UP


class Choosy(FalseProof):
    families = ()


class Sleepy(Separator):
    def separate(self, family, point):
        threading.Event().wait(30)


class DropsAnEdge(Strengthener):
    def strengthen(self, cut, family, point):
        return cut.restricted_to(cut.variables[1:])


class Weakens(Strengthener):
    def strengthen(self, cut, family, point):
        return Cut(cut.variables, cut.rhs - 1, cut.coefficients)


class InfeasibleDesign(Heuristic):
    def search(self, state):
        yield self.run.network.costs < 5


class Lenient(Checker):
    def check(self, design):
        return Answer.VALID


class Harsh(Checker):
    def check(self, design):
        return Rejection(ndpvc.Witness("n0", "n1", 1, "too-far"), Cut(np.flatnonzero(~design), 1))


class TooDemanding(Formulation):
    def build(self, model):
        for demand in self.run.network.demands:
            yield HopCuts(demand=demand, hops=demand.hops, rhs=demand.k + 1)


class Hasty(Tree):
    def search(self, task):
        task.enforce((task.usable | task.fixed).astype(float), 0)
        return True


@pytest.mark.parametrize(
    ("strategy", "message"),
    [
        (InvalidCut, "made an invalid cut"),
        (FalseProof, "gave a false proof"),
        (NotSoExact, "is declared exact"),
        (Choosy, "accepts no instance or family"),
        (Sleepy, "did not keep its time limit"),
        (DropsAnEdge, "made an invalid cut"),
        (Weakens, "made a cut weaker"),
        (InfeasibleDesign, "returned the infeasible design"),
        (Lenient, "accepted an invalid design"),
        (Harsh, "rejected a valid design|false witness"),
        (Hasty, "where the optimum is"),
        (TooDemanding, "solve that failed|where the optimum is"),
    ],
)
def test_a_broken_strategy_fails(strategy, message):
    with pytest.raises(ConformanceError, match=message):
        check_strategy(type("Broken", (strategy,), {"name": "broken"}))
