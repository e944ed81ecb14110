"""Questions about a configuration and the installation, with nothing solved."""

from contextlib import suppress
from typing import Any

from .._version import __version__
from ..compose.catalog import Catalog
from ..compose.config import Base, Config
from ..compose.resolve import compose
from ..compose.soundness import check_sound
from ..contract.cuts import Exactness
from ..engine.scip import check_settings, scip_version
from ..graph import Expired
from ..model.instance import Instance
from .solve import prepare
from .timing import TimeLimit, deadline_of


def resolve(config: Config | Base, problem: str = "ndpvc") -> dict[str, Any]:
    """The configuration as a result would record it. That is a configuration too.

    Args:
        config: A configuration's name, a TOML file, a table or a `Config`.
        problem: "ndpvc", "ndpvc-per" or "hsndp".
    """
    composition = compose(config, problem, Catalog())
    check_settings(composition)
    return composition.record()


def check_config(
    instance: Instance, config: Config | Base, *, time_limit: TimeLimit = None
) -> None:
    """Raises the `InputError` with which `solve` would refuse the configuration.

    Some refusals need the model. If building it takes longer than `time_limit`, they are missed.

    Args:
        instance: The network with its demands and requirements.
        config: A configuration's name, a TOML file, a table or a `Config`.
        time_limit: The most seconds to take, or a `Deadline`.
    """
    catalog = Catalog()
    team, run = prepare(instance, config, catalog, deadline_of(time_limit))
    if team.formulation is not None:
        with suppress(Expired):
            team.set_up(run)
            check_sound(team.composition, team.build()[1], catalog, Exactness.AT_INTEGER_POINTS)


def versions() -> dict[str, str]:
    """Of ndpvc, of SCIP, and of each plugin in use."""
    plugins = {p.name: p.version for p in Catalog().plugins if not p.blocked and not p.fault}
    return {"ndpvc": __version__, "scip": scip_version(), **plugins}
