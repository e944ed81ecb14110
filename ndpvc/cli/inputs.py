"""The arguments that several commands share."""

import functools
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import attrs
import click

from ..compose.config import Config
from ..errors import InputError
from ..files import check_writable
from ..graph import Expired
from ..model.design import Design
from ..model.instance import Instance
from ..model.options import flag_of
from ..model.result import Result
from ..reading.designs import open_design
from ..reading.read import read, split_names
from ..solving.judging import excused, verify
from ..solving.timing import TimeLimit
from .problem_options import PROBLEM_OPTIONS
from .progress import showing

Command = Callable[..., None]

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON document and nothing else."
)
"""Adds `--json` to a command, as the argument `as_json`."""
set_option = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="KEY=VALUE",
    help="Change the configuration: loop.OPTION=VALUE, LABEL.OPTION=VALUE, add=NAME, drop=LABEL.",
)
existing_only_option = click.option(
    "--existing-only", is_flag=True, help="In place of a design: the existing links alone."
)
"""Adds `--existing-only` to a command."""
time_limit_option = click.option(
    "--time-limit", type=float, metavar="S", help="Stop after this many seconds. Default: no limit."
)
"""Adds `--time-limit` to a command."""


@attrs.frozen
class Input:
    """The INPUT of a command, with the problem options.

    Attributes:
        path: The input file, or "-" for standard input.
        options: The problem options, as `ndpvc.read` takes them.
    """

    path: str
    options: Mapping[str, Any]

    def read(self, requirements: Mapping[str, Any] | None = None) -> Instance:
        """Reads the instance.

        Args:
            requirements: Those of a stored result. They apply where no option is given.
        """
        with showing(lambda: f"reading {self.path}"):
            return read(self.path, requirements=requirements, **self.options)

    def read_design(
        self, path: str | None, existing_only: bool = False
    ) -> tuple[Instance, Design | None]:
        """The input with the requirements of a stored design, and that design or today's network.

        With neither, the design is None.

        Args:
            path: The file with the design, if there is one.
            existing_only: Whether to take the existing links alone as the design.
        """
        if path is not None and existing_only:
            raise InputError(
                "it stands in place of a design; give one of the two", where="--existing-only"
            )
        if path is not None:
            instance = self.read((stored := open_design(path)).requirements)
            return instance, stored.design_for(instance)
        instance = self.read()
        if existing_only and not any(edge.existing for edge in instance.edges):
            cause = "no link of the input is marked as existing; if all are built, give --existing"
            raise InputError(cause, where="--existing-only")
        return instance, Design(()).completed(instance) if existing_only else None

    def read_result(
        self, path: str | None, *, time_limit: TimeLimit = None, existing_only: bool = False
    ) -> Result:
        """A stored design for this input, or today's network, with the status that it has here.

        That is "unknown" if it is not valid. Its bound holds only if nothing has changed. Where
        there is no design to read, the result is "infeasible", if that is true of the input.
        Raises `Expired` if the verifier cannot tell within the `time_limit`.

        Args:
            path: The file with the design, if there is one.
            time_limit: The most seconds to take, or a `Deadline`.
            existing_only: Whether to take the existing links alone as the design.
        """
        if existing_only or path is None:
            (instance, design), bound = self.read_design(path, existing_only), None
        else:
            instance = self.read((stored := open_design(path, or_none=True)).requirements)
            design = None if stored.is_infeasible else stored.design_for(instance)
            bound = stored.bound_for(instance)
        verdict = verify(instance, design, time_limit=time_limit)
        if not verdict.decided:
            raise Expired
        if design is None and verdict:
            lack = f"{path} holds no design" if path else "give the result of a solve"
            raise InputError(
                f"{lack}, or --existing-only in its place for today's network", where="RESULT"
            )
        if design is None:
            return Result(status="infeasible", witness=verdict.witness, instance=instance)
        if not verdict:
            return Result(status="unknown", cost=verdict.cost, design=design, instance=instance)
        if bound is not None and bound > verdict.cost:
            bound = None
        status = "optimal" if bound == verdict.cost else "feasible"
        found = Result(
            status=status, cost=verdict.cost, bound=bound, design=design, instance=instance
        )
        return attrs.evolve(found, excused=excused(instance, time_limit=time_limit))

    def check_output(self, path: str | None, *other_inputs: str) -> None:
        """Refuses a path that cannot be written, or that is an input.

        Args:
            path: The file that the command is to write, if there is one.
            *other_inputs: Further files that it reads.
        """
        if path is not None:
            tables = filter(None, map(self.options.get, ("demands", "nodes", "candidates")))
            check_writable(path, inputs=(self.path, *tables, *other_inputs))


def takes_input(command: Command) -> Command:
    """Adds INPUT and the problem options, and passes them on as one `Input`, the first argument.

    Args:
        command: The function of a click command.
    """

    @functools.wraps(command)
    def wrapper(input_path: str, **arguments: Any) -> None:
        options = {key: arguments.pop(key) for key in PROBLEM_OPTIONS}
        if single := options.pop("terminal"):
            options["terminals"] = [*split_names(options["terminals"] or ""), *single]
        command(Input(input_path, options), **arguments)

    for key, details in reversed(PROBLEM_OPTIONS.items()):
        flags = flag_of(key) + "/--no-best-effort" * (key == "best_effort")
        click.option(flags, key, **details)(wrapper)
    return click.argument("input_path", metavar="INPUT")(wrapper)


def takes_config(command: Command) -> Command:
    """Adds `--config` and `--set`, and passes them on as the argument `config`.

    Args:
        command: The function of a click command.
    """

    @functools.wraps(command)
    def wrapper(*inputs: Input, config: str, settings: tuple[str, ...], **arguments: Any) -> None:
        command(*inputs, config=config_from(config, settings), **arguments)

    option = click.option(
        "--config",
        default="default",
        metavar="NAME|FILE.toml",
        help="The method; `ndpvc configs` lists them. The default is the fastest exact one.",
    )
    return option(set_option(wrapper))


def config_from(name: str, settings: Iterable[str]) -> Config:
    return functools.reduce(Config.with_setting, settings, Config(name))
