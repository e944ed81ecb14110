"""The arguments that several commands share."""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import Annotated, Any

import attrs
import typer

from ..compose.config import Config
from ..files import check_writable
from ..model.instance import Instance
from ..reading.read import read

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
ConfigOption = Annotated[
    str, typer.Option("--config", metavar="NAME|FILE.toml", help="What to compose.")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help="Change the configuration: loop.depth=0, LABEL.OPTION=VALUE, add=NAME, drop=LABEL.",
    ),
]
TimeLimitOption = Annotated[
    float | None, typer.Option("--time-limit", metavar="S", help="Stop after this many seconds.")
]


def _problem_option(name: str, kind: Any, flag: str, metavar: str, text: str) -> inspect.Parameter:
    option = typer.Option(
        flag, metavar=metavar or None, help=text, rich_help_panel="Problem options"
    )
    return inspect.Parameter(
        name,
        inspect.Parameter.KEYWORD_ONLY,
        default=False if kind is bool else None,
        annotation=Annotated[kind if kind is bool else kind | None, option],
    )


_PROBLEM_OPTIONS = [
    _problem_option("problem", str, "--problem", "NAME", "ndpvc, ndpvc-per or hsndp."),
    _problem_option("k", int, "-k", "N", "Survive k − 1 failures."),
    _problem_option("hops", str, "--hops", "N|min|min+N", "Hop limit with nothing failed."),
    _problem_option("backup_hops", str, "--backup-hops", "N|+N", "Hop limit after failures."),
    _problem_option("resilience", float, "--resilience", "P", "For ndpvc-per, such as 0.95."),
    _problem_option("failures", str, "--failures", "KINDS", "Of edges, nodes, risk_groups."),
    _problem_option(
        "keep_parallel", bool, "--keep-parallel", "", "Keep links listed once in each direction."
    ),
]


@attrs.frozen
class Input:
    """The INPUT of a command, with the problem options."""

    path: str
    options: Mapping[str, Any]

    def read(self, requirements: Mapping[str, Any] | None = None) -> Instance:
        return read(self.path, requirements=requirements, **self.options)

    def check_output(self, path: str | None, *other_inputs: str) -> None:
        """Refuses a path that cannot be written, or that is an input."""
        if path is not None:
            check_writable(path, inputs=(self.path, *other_inputs))


def takes_input(command: Callable[..., None]) -> Callable[..., None]:
    """Turns a command's first parameter, an `Input`, into INPUT and the problem options."""

    @functools.wraps(command)
    def wrapper(*, input_path: str, **arguments: Any) -> None:
        options = {option.name: arguments.pop(option.name) for option in _PROBLEM_OPTIONS}
        command(Input(input_path, options), **arguments)

    argument = typer.Argument(metavar="INPUT", help="The network, in any known format.")
    keyword = inspect.Parameter.KEYWORD_ONLY
    _, *own = inspect.signature(command, eval_str=True).parameters.values()
    parameters = [
        inspect.Parameter("input_path", keyword, annotation=Annotated[str, argument]),
        *(parameter.replace(kind=keyword) for parameter in own),
        *_PROBLEM_OPTIONS,
    ]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


def config_from(name: str, settings: Iterable[str] | None) -> Config:
    """The configuration that `--config` and `--set` describe."""
    return functools.reduce(Config.with_setting, settings or (), Config(name))
