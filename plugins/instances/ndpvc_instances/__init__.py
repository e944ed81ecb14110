"""Generators of the published families. The networks are rebuilt, and not the papers' own."""

import click

from ndpvc.plugin import Generator, hookimpl

from .command import generate
from .published import Published

NDPVC_API = 1


@hookimpl
def ndpvc_generators() -> list[type[Generator]]:
    return [Published]


@hookimpl
def ndpvc_commands() -> list[click.Command]:
    return [generate]
