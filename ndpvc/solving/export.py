"""`ndpvc.export`."""

import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import PurePath

from ..compose.catalog import Catalog
from ..compose.config import Base, Config
from ..compose.resolve import compose
from ..contract.linear import LinearModel
from ..engine.export import SUFFIXES, model_text
from ..engine.idle import Idle
from ..errors import InputError, InputWarning, SolveWarning, show
from ..files import FilePath, write_file
from ..graph import Deadline, Network
from ..model.instance import Instance
from .solve import prepare

_NEGLIGIBLE, _ROUNDED, _INFINITE = 1e-6, 1e15, 1e20


def export(instance: Instance, config: Config | Base, path: FilePath) -> None:
    """Writes the configuration's formulation, which must be compact, as an .lp or .mps file.

    Args:
        instance: The network with its demands and requirements.
        config: A configuration's name, a TOML file, a table or a `Config`.
        path: The file's path.
    """
    if (suffix := PurePath(path).suffix.lower()) not in SUFFIXES:
        raise InputError(f"the name must end in {' or '.join(SUFFIXES)}", where=str(path))
    catalog = Catalog()
    team, run = prepare(instance, config, catalog, Deadline())
    team.set_up(run)
    model, families = team.build()
    if any(family.required for family in families):
        raise InputError(
            "its formulation leaves constraints to separators, so no file can hold it. "
            f"Compact ones: {', '.join(_compact(catalog, instance.problem)) or 'none installed'}",
            where=f"the configuration {team.composition.name}",
        )
    for member in team.rules.members:
        if not member.strategy.rows_suffice:
            cause = f"the rows of {member.part} do not say all that it asks, so no file can hold it"
            raise InputError(cause, where=f"the configuration {team.composition.name}")
    _check_costs(run.network, model)
    notes: list[str] = []
    Idle(team.composition, notes).all_but(team, (), "a file holds only the model", "loop.", "scip.")
    for note in notes:
        warnings.warn(note, SolveWarning, stacklevel=2)
    write_file(path, model_text(model, instance.name, suffix))


def _check_costs(network: Network, model: LinearModel) -> None:
    """The file has the user's costs, so that another solver's optimum is the design's cost."""
    variables = zip(network.edges, model.variables, strict=False)
    priced = sorted((v.cost, edge.id) for edge, v in variables if v.cost and v.upper)
    if not priced:
        return

    def about(cost: float, name: str, fate: str) -> str:
        return (
            f"the edge {show(name)} costs {cost:g}, which other solvers {fate}; "
            "give the costs in another unit"
        )

    if priced[-1][0] >= _INFINITE:
        raise InputError(about(*priced[-1], "take for infinite"))
    if priced[-1][0] >= _ROUNDED:
        warnings.warn(about(*priced[-1], "get to 15 digits only"), InputWarning, stacklevel=3)
    if priced[0][0] < _NEGLIGIBLE:
        warnings.warn(about(*priced[0], "may take for zero"), InputWarning, stacklevel=3)


def _compact(catalog: Catalog, problem: str) -> Iterator[str]:
    """The configurations that are a formulation and nothing else."""
    for name in catalog.configurations:
        with suppress(InputError):
            composition = compose(name, problem, catalog)
            kinds = [part.entry.kind for part in composition.parts]
            if kinds == ["formulation"] and composition.solves(problem):
                yield name
