"""Feasibility checks on OR-Tools CP-SAT, which is imported only once a check runs."""

from ndpvc.plugin import Checker, hookimpl

from .checker import CpSat

NDPVC_API = 1


@hookimpl
def ndpvc_checkers() -> list[type[Checker]]:
    return [CpSat]
