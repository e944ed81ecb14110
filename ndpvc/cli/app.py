"""Assembles the commands, runs one, and turns whatever goes wrong into a message and a status."""

import argparse
import functools
import os
import sys
import traceback
import warnings
from collections.abc import Callable
from typing import Annotated, Any, NoReturn

import typer

from .._version import __version__
from ..compose.catalog import Catalog
from ..compose.discovery import BLOCK_VARIABLE
from ..engine.worker import any_still_running
from ..errors import InputError, InputWarning, PluginError, PluginWarning, show, suggest
from . import configs, convert, plugins, solve, verify
from .exits import Exit, interrupt_on_signals
from .output import say

_COMMANDS = (solve.solve, verify.verify, convert.convert, configs.configs, plugins.plugins)


def main() -> NoReturn:
    interrupt_on_signals()
    _show_warnings_plainly()
    status = _status_of(_run)
    if any_still_running():  # Python cannot shut down cleanly under a running solver
        sys.stderr.flush()
        os._exit(status)
    sys.exit(status)


def _run() -> None:
    blocked, arguments = _split_off_blocked(sys.argv[1:])
    if blocked:
        os.environ[BLOCK_VARIABLE] = ",".join([os.environ.get(BLOCK_VARIABLE, ""), *blocked])
    catalog = Catalog()
    installed = [plugin.name for plugin in catalog.plugins]
    for name in blocked:
        if name not in installed:
            hint = suggest(name, installed, list_up_to=20)
            raise InputError(f"{show(name)} is not an installed plugin.{hint}", where="--block")
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(_about)
    commands = {command.__name__.replace("_", "-"): command for command in _COMMANDS}
    for name, (command, plugin) in catalog.commands.items():
        if name in commands:
            message = f"plugin {show(plugin.name)} cannot replace the command {show(name)}"
            warnings.warn(message, PluginWarning, stacklevel=1)
        elif arguments[:1] == [name] or not set(arguments[:1]) & {*commands, *catalog.commands}:
            # Typer inspects every command that it has, so it gets only those that are needed.
            commands[name] = _blaming(plugin.name, command)
    for name, command in commands.items():
        app.command(name)(command)
    app(arguments, prog_name="ndpvc")


def _about(
    version: Annotated[
        bool,
        typer.Option("--version", help="Print the version.", callback=lambda on: on and _version()),
    ] = False,
    block: Annotated[
        list[str] | None, typer.Option(metavar="PLUGIN", help="Run without this plugin.")
    ] = None,
) -> None:
    """Finds the cheapest network in which every demand keeps a short path after failures."""


def _version() -> NoReturn:
    say(f"ndpvc {__version__}")
    raise typer.Exit


def _split_off_blocked(arguments: list[str]) -> tuple[list[str], list[str]]:
    """`--block` has to act before the plugins bring their commands."""
    parser = argparse.ArgumentParser("ndpvc", add_help=False, allow_abbrev=False)
    parser.add_argument("--block", action="append", default=[], metavar="PLUGIN")
    known, rest = parser.parse_known_args(arguments)
    return known.block, rest


def _blaming(plugin: str, command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def wrapper(**arguments: Any) -> None:
        try:
            command(**arguments)
        except (InputError, PluginError, BrokenPipeError, typer.Exit, typer.BadParameter):
            raise
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
            raise PluginError(f"a command of the plugin {show(plugin)} raised {cause}") from error

    return wrapper


def _status_of(job: Callable[[], None]) -> int:
    try:
        job()
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else Exit.DONE
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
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
            say(f"warning: {message}", error=True)

    warnings.showwarning = show_once
    for category in (InputWarning, PluginWarning):
        warnings.simplefilter("always", category)
