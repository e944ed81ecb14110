"""An exact solver for survivable networks with hop limits.

These names, `ndpvc.plugin`, `ndpvc.graph`, `ndpvc.testing` and `ndpvc.cli` are the public API.
"""

from ._version import __version__
from .compose.config import Config
from .errors import (
    InputError,
    InputWarning,
    PluginError,
    PluginWarning,
    SolveWarning,
    TooLargeError,
)
from .graph.headers import get_include
from .model.design import Design, Failed, Witness
from .model.instance import Instance
from .model.options import with_options
from .model.parts import Demand, Edge, Need, Node
from .model.result import Result
from .reading.designs import read_design
from .reading.formats import write_design
from .reading.generate import generate
from .reading.read import read, write
from .reading.studies import read_study
from .solving.export import export
from .solving.inspect import check_config, resolve, versions
from .solving.judging import audit, excused, exposures, holds_below, routes, verify, weak_points
from .solving.relax import Relaxation, relax
from .solving.solve import solve
from .verify.breaches import Breach
from .verify.breaks import Audit
from .verify.exposure import Exposure
from .verify.routes import Route, Routing
from .verify.verdict import Verdict
from .verify.weak_points import WeakPoint

__all__ = [
    "Audit",
    "Breach",
    "Config",
    "Demand",
    "Design",
    "Edge",
    "Exposure",
    "Failed",
    "InputError",
    "InputWarning",
    "Instance",
    "Need",
    "Node",
    "PluginError",
    "PluginWarning",
    "Relaxation",
    "Result",
    "Route",
    "Routing",
    "SolveWarning",
    "TooLargeError",
    "Verdict",
    "WeakPoint",
    "Witness",
    "__version__",
    "audit",
    "check_config",
    "excused",
    "export",
    "exposures",
    "generate",
    "get_include",
    "holds_below",
    "read",
    "read_design",
    "read_study",
    "relax",
    "resolve",
    "routes",
    "solve",
    "verify",
    "versions",
    "weak_points",
    "with_options",
    "write",
    "write_design",
]
