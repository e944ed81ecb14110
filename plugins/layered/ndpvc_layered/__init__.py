"""H1 on layered graphs: Section 2.1 of Gouveia, Joyce-Moniz and Leitner (2018)."""

from ndpvc.plugin import Formulation, Separator, hookimpl

from .h1 import H1
from .separation import BackupCutsets, PrimaryCutsets

NDPVC_API = 1


@hookimpl
def ndpvc_formulations() -> list[type[Formulation]]:
    return [H1]


@hookimpl
def ndpvc_separators() -> list[type[Separator]]:
    return [PrimaryCutsets, BackupCutsets]
