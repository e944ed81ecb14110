"""Runs CP-SAT within a run's deadline, and without taking its Ctrl-C."""

from typing import Any

from ndpvc.graph import Deadline
from ndpvc.plugin import Run


class OutOfTimeError(Exception):
    """CP-SAT stopped with neither a solution nor a proof."""


def new_model() -> Any:
    from ortools.sat.python import cp_model

    return cp_model.CpModel()


def solve(model: Any, run: Run, deadline: Deadline) -> Any:
    """The solver, to read a solution from, or None if there is proven to be none."""
    from ortools.sat.python import cp_model

    if deadline.expired:
        raise OutOfTimeError
    solver = cp_model.CpSolver()
    solver.parameters.catch_sigint_signal = False
    solver.parameters.num_workers = run.threads
    solver.parameters.random_seed = run.seed % 2**31
    solver.parameters.max_time_in_seconds = deadline.remaining
    with run.interruptible(solver.stop_search):
        status = solver.solve(model)
    if status == cp_model.MODEL_INVALID:
        raise ValueError(f"CP-SAT rejects the model: {model.validate()}")
    if status == cp_model.UNKNOWN:
        raise OutOfTimeError
    return None if status == cp_model.INFEASIBLE else solver
