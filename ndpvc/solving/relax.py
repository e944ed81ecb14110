"""`ndpvc.relax`."""

import time
import warnings
from collections.abc import Mapping
from typing import Any

import attrs

from ..compose.catalog import Catalog
from ..compose.config import Base, Config
from ..engine.relaxation import CuttingPlanes
from ..engine.worker import Worker
from ..errors import SolveWarning
from ..graph import Deadline
from ..model.design import Witness
from ..model.instance import Instance
from ..model.result import StrategyStats
from ..verify.effort import Effort
from .judging import refute
from .solve import prepare
from .timing import deadline_of


@attrs.frozen
class Relaxation:
    """The LP bound of a formulation.

    Attributes:
        status: "optimal", "infeasible", "stopped" or "interrupted".
        bound: The LP bound. After a stop it is still a valid lower bound, or None.
        witness: If it is infeasible, a demand that not even the full graph serves.
        rounds: How many rounds of cuts it took.
        seconds: The wall time that it has taken.
        strategies: What each one did.
        config: The whole configuration as it ran.
        edges: The LP's last value of each edge, by its id and without the zeros.
        upgraded: The same for the upgrades.
    """

    status: str
    bound: float | None
    witness: Witness | None
    rounds: int
    seconds: float
    strategies: tuple[StrategyStats, ...] = attrs.field(repr=False)
    config: Mapping[str, Any] = attrs.field(repr=False)
    edges: Mapping[str, float] = attrs.field(factory=dict, repr=False)
    upgraded: Mapping[str, float] = attrs.field(factory=dict, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """What `ndpvc relax --json` prints."""
        return {
            "format": "ndpvc-relaxation",
            "version": 1,
            **attrs.asdict(self, recurse=False),
            "witness": self.witness.to_dict() if self.witness else None,
            "strategies": [attrs.asdict(entry) for entry in self.strategies],
        }


def relax(
    instance: Instance,
    config: Config | Base = "default",
    *,
    time_limit: float | None = None,
    deadline: Deadline | None = None,
) -> Relaxation:
    """The LP bound of the configuration's formulation, separated exactly, without SCIP's cuts.

    Args:
        instance: The network with its demands and requirements.
        config: A configuration's name, a TOML file, a table or a `Config`.
        time_limit: The most seconds to take.
        deadline: A strategy that relaxes an instance passes its run's.
    """
    began = time.perf_counter()
    catalog, limit = Catalog(), deadline_of(time_limit, deadline)
    team, run = prepare(instance, config, catalog, deadline_of(limit))
    planes = CuttingPlanes(run, team, catalog)
    worker = Worker(run, planes)
    worker.supervise()
    if worker.error is not None:
        raise worker.error
    for note in run._notes:
        warnings.warn(note, SolveWarning, stacklevel=2)
    status = "optimal" if planes.exact else "interrupted" if worker.interrupted else "stopped"
    status, witness = "infeasible" if planes.no_design else status, None
    if planes.impossible_demand is not None:
        effort = Effort(lambda: limit.expired)
        witness = refute(run.network, planes.impossible_demand, limit, effort).witness
        status = "infeasible" if witness else status
    seconds, config_record = time.perf_counter() - began, team.composition.record()
    used: list[dict[str, float]] = [{}, {}]
    for number, value in enumerate(() if planes.x is None else planes.x.tolist()):
        if value > 1e-9:
            used[number >= len(instance.edges)][run.network.edges[number].id] = value
    return Relaxation(
        status, planes.bound, witness, planes.rounds, seconds, team.stats(), config_record, *used
    )
