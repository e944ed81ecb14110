"""`ndpvc.export`."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import PurePath

from ..compose.catalog import Catalog
from ..compose.config import Base, Config
from ..compose.resolve import compose
from ..engine.export import SUFFIXES, model_text
from ..errors import InputError
from ..files import FilePath, write_file
from ..graph import Deadline
from ..model.instance import Instance
from .solve import prepare


def export(instance: Instance, config: Config | Base, path: FilePath) -> None:
    """Writes the configuration's formulation, which must be compact, as an .lp or .mps file."""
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
    write_file(path, model_text(model, instance.name, suffix))


def _compact(catalog: Catalog, problem: str) -> Iterator[str]:
    """The configurations that are a formulation and nothing else."""
    for name in catalog.configurations:
        with suppress(InputError):
            composition = compose(name, problem, catalog)
            kinds = [part.entry.kind for part in composition.parts]
            if kinds == ["formulation"] and composition.solves(problem):
                yield name
