"""SCIP's callbacks. They only translate; `BranchAndCut` decides."""

from collections.abc import Callable
from typing import Any, Protocol

from pyscipopt import SCIP_EVENTTYPE, SCIP_HEURTIMING, SCIP_RESULT, Conshdlr, Eventhdlr, Heur

Outcome = dict[str, Any]


class Driver(Protocol):
    def guarded(self, step: Callable[[], Any], otherwise: Any) -> Any: ...
    def start(self) -> None: ...
    def separate(self) -> Any: ...
    def enforce(self) -> Any: ...
    def accepts(self, solution: Any) -> Any: ...
    def run_heuristics(self, node_done: bool) -> None: ...
    def take_solution(self) -> None: ...
    def node_done(self) -> None: ...


class LazyConstraints(Conshdlr):
    """Every callback names its result: SCIP reads a missing one as "feasible"."""

    def __init__(self, driver: Driver, edges: list[Any], others: list[Any]) -> None:
        self.driver = driver
        self.edges = edges
        self.others = others

    def install(self, scip: Any) -> None:
        # After integrality, so that only integer points are enforced.
        late = {"enfopriority": -(10**7), "chckpriority": -(10**7)}
        scip.includeConshdlr(self, "ndpvc", "cut families", sepapriority=1, sepafreq=1, **late)
        # SCIP neither calls a handler nor asks for its locks unless it has a constraint.
        scip.addPyCons(scip.createCons(self, "families", initial=False, propagate=False))

    def conssepalp(self, constraints: Any, nusefulconss: Any) -> Outcome:
        return {"result": self.driver.guarded(self.driver.separate, SCIP_RESULT.DIDNOTRUN)}

    def consenfolp(self, constraints: Any, nusefulconss: Any, solinfeasible: Any) -> Outcome:
        if solinfeasible:  # another handler will branch
            return {"result": SCIP_RESULT.INFEASIBLE}
        return {"result": self.driver.guarded(self.driver.enforce, SCIP_RESULT.CUTOFF)}

    def consenfops(self, *_: Any) -> Outcome:
        """A node whose LP was not solved: an invalid design makes SCIP branch on."""
        return self.conscheck(None, None)

    def conscheck(self, constraints: Any, solution: Any, *_: Any) -> Outcome:
        accepted = self.driver.guarded(lambda: self.driver.accepts(solution), False)
        return {"result": SCIP_RESULT.FEASIBLE if accepted else SCIP_RESULT.INFEASIBLE}

    def conslock(self, constraint: Any, locktype: Any, nlockspos: int, nlocksneg: int) -> None:
        """Without locks, presolving would drop every edge. One more edge never harms a design."""
        both = nlockspos + nlocksneg
        for columns, down, up in ((self.edges, nlockspos, nlocksneg), (self.others, both, both)):
            for column in columns:
                locked = column if constraint.isOriginal() else self.model.getTransformedVar(column)
                self.model.addVarLocksType(locked, locktype, down, up)


class Heuristics(Heur):
    def __init__(self, driver: Driver) -> None:
        self.driver = driver

    def install(self, scip: Any) -> None:
        timing = SCIP_HEURTIMING.DURINGLPLOOP | SCIP_HEURTIMING.AFTERLPNODE
        scip.includeHeur(self, "ndpvc", "composed heuristics", "h", timingmask=timing)

    def heurexec(self, heurtiming: Any, nodeinfeasible: Any) -> Outcome:
        node_done = not heurtiming & SCIP_HEURTIMING.DURINGLPLOOP
        if not nodeinfeasible:
            self.driver.guarded(lambda: self.driver.run_heuristics(node_done), None)
        return {"result": SCIP_RESULT.DIDNOTFIND}


class Events(Eventhdlr):
    def __init__(self, driver: Driver) -> None:
        self.driver = driver

    def install(self, scip: Any) -> None:
        scip.includeEventhdlr(self, "ndpvc", "designs and bounds")

    def eventinit(self) -> None:
        self.model.catchEvent(SCIP_EVENTTYPE.BESTSOLFOUND, self)
        self.model.catchEvent(SCIP_EVENTTYPE.NODESOLVED, self)

    def eventinitsol(self) -> None:
        self.driver.guarded(self.driver.start, None)

    def eventexec(self, event: Any) -> None:
        found = event.getType() == SCIP_EVENTTYPE.BESTSOLFOUND
        self.driver.guarded(self.driver.take_solution if found else self.driver.node_done, None)
