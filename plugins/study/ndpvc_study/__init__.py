"""Ablation studies: from one file to tables and plots."""

import click

from ndpvc.plugin import hookimpl

from .commands import study

NDPVC_API = 1


@hookimpl
def ndpvc_commands() -> list[click.Command]:
    return [study]
