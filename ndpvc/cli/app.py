"""Assembles the commands, runs one, and turns whatever goes wrong into a message and a status."""

import argparse
import gc
import os
import sys
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NoReturn

import click

from .._version import __version__
from ..compose.catalog import Catalog
from ..compose.discovery import BLOCK_VARIABLE
from ..engine.worker import still_running
from ..errors import (
    InputError,
    InputWarning,
    PluginError,
    PluginWarning,
    SolveWarning,
    show,
    suggest,
)
from ..graph import Expired
from . import configs, convert, export, plugins, relax, solve, verify
from .exits import Exit, interrupt_on_signals
from .output import say
from .progress import StatusLine
from .stdout import stdout_reserved

_COMMANDS = (
    solve.solve,
    verify.verify,
    relax.relax,
    convert.convert,
    export.export,
    configs.configs,
    plugins.plugins,
)


def main() -> NoReturn:
    """Runs the command line, and ends the process with its exit status."""
    # A full collection over a large model takes seconds, in which no signal or limit is heeded.
    gc.set_threshold(10_000, 20, 1000)
    interrupt_on_signals()
    _show_warnings_plainly()
    status = _status_of(_run)
    if still_running():  # a search that was left behind is not worth waiting for
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError):
                stream.flush()
        os._exit(status)
    sys.exit(status)


def _run() -> None:
    blocked, arguments = _split_off_blocked(sys.argv[1:])
    if blocked:
        os.environ[BLOCK_VARIABLE] = ",".join([os.environ.get(BLOCK_VARIABLE, ""), *blocked])
    with stdout_reserved():
        catalog = Catalog()
    installed = [plugin.name for plugin in catalog.plugins]
    for name in blocked:
        if name not in installed:
            hint = suggest(name, installed, list_up_to=20)
            raise InputError(f"{show(name)} is not an installed plugin.{hint}", where="--block")
    group = command_group(catalog)
    try:
        sys.exit(group.main(arguments, "ndpvc", standalone_mode=False))
    except (InputError, PluginError, Expired, click.ClickException, click.Abort):
        raise
    except Exception as error:
        if (name := arguments[0]) not in catalog.commands:
            raise
        owner = f"the command {show(name)} of the plugin {show(catalog.commands[name][1].name)}"
        raise PluginError(f"{owner} raised {type(error).__name__}: {error}") from error


def command_group(catalog: Catalog) -> click.Group:
    group = click.group("ndpvc", commands=_COMMANDS)(_about())
    for name, (command, plugin) in catalog.commands.items():
        if name in group.commands:
            message = f"plugin {show(plugin.name)} cannot replace the command {show(name)}"
            warnings.warn(message, PluginWarning, stacklevel=1)
        else:
            group.add_command(command)
    return group


def _about() -> Callable[..., None]:
    @click.help_option("-h", "--help")
    @click.version_option(__version__, message="ndpvc %(version)s")
    @click.option("--block", multiple=True, metavar="PLUGIN", help="Run without this plugin.")
    def about(block: tuple[str, ...]) -> None:
        """Finds the cheapest network in which every demand keeps a short path after failures."""

    return about


def _split_off_blocked(arguments: list[str]) -> tuple[list[str], list[str]]:
    """`--block` has to act before the plugins bring their commands."""
    parser = argparse.ArgumentParser("ndpvc", add_help=False, allow_abbrev=False)
    parser.add_argument("--block", action="append", default=[], metavar="PLUGIN")
    known, rest = parser.parse_known_args(arguments)
    return known.block, rest


def _status_of(job: Callable[[], None]) -> int:
    try:
        job()
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else Exit.DONE
    except (KeyboardInterrupt, click.Abort):
        return Exit.INTERRUPTED
    except Expired:
        say("error: the time limit passed before there was an answer", error=True)
        return Exit.NO_DESIGN_YET
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except InputError as error:
        say(f"error: {error}", error=True)
        return Exit.BAD_INPUT
    except Exception as error:
        if os.environ.get("NDPVC_TRACEBACK"):
            traceback.print_exception(error)
        kind = (
            "" if isinstance(error, PluginError) else f"a fault in ndpvc, {type(error).__name__}: "
        )
        say(f"error: {kind}{error}\nSet NDPVC_TRACEBACK=1 to see where it arose.", error=True)
        return Exit.FAULT
    return Exit.DONE


def _show_warnings_plainly() -> None:
    seen = set()

    def show_once(message: Warning | str, *_: Any, **__: Any) -> None:
        if str(message) not in seen:
            seen.add(str(message))
            StatusLine().close()
            say(f"warning: {message}", error=True)

    warnings.showwarning = show_once
    for category in (InputWarning, PluginWarning, SolveWarning):
        warnings.simplefilter("always", category)
