"""`ndpvc solve`."""

import sys
from collections.abc import Callable
from contextlib import suppress

import attrs
import click

from ..compose.config import Config
from ..errors import InputError, PluginError
from ..hookspecs import Observer
from ..model.design import Design
from ..model.design_file import DesignFile
from ..model.instance import Instance
from ..model.result import Result
from ..reading.formats import design_writer
from ..solving.solve import solve as solve_instance
from .exits import Exit, ignore_signals
from .inputs import Input, json_option, takes_config, takes_input, time_limit_option
from .output import print_json, say
from .progress import ProgressDisplay
from .summary import describe_result

_EXITS = {"infeasible": Exit.NO, "unknown": Exit.NO_DESIGN_YET}


@attrs.define
class _Saver(Observer):
    """Saves each better design as it comes, so that even a kill leaves one to `--start` from."""

    name = "save"

    writers: list[Callable[[Result], None]]

    def improved(self, result: Result) -> None:
        with suppress(InputError):  # a full disk is reported at the end, and may be over by then
            self.save(result)

    def save(self, result: Result) -> None:
        for write in self.writers:
            write(result)


@click.command()
@takes_input
@takes_config
@time_limit_option
@click.option("--gap", default=0.0, metavar="G", help="Stop at this relative gap, such as 0.01.")
@click.option("--seed", default=0, metavar="N", help="Seed of all random choices.")
@click.option("--threads", default=1, metavar="N", help="Threads that strategies may use.")
@click.option("--start", metavar="RESULT", help="A design to improve on.")
@click.option("--check-cuts", metavar="DESIGN", help="Test every cut against this valid design.")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    metavar="FILE",
    help="Write the result here, or as .csv, .graphml or .geojson the design.",
)
@json_option
def solve(
    source: Input,
    config: Config,
    time_limit: float | None,
    gap: float,
    seed: int,
    threads: int,
    start: str | None,
    check_cuts: str | None,
    outputs: tuple[str, ...],
    as_json: bool,
) -> None:
    """Design the cheapest network."""
    for output in outputs:
        source.check_output(output, str(config.base))
    instance = source.read()
    saver = _Saver([design_writer(instance, output) for output in outputs])
    display = ProgressDisplay()
    fault = None
    try:
        result = solve_instance(
            instance,
            config,
            time_limit=time_limit,
            gap=gap,
            seed=seed,
            threads=threads,
            start=_design(start, instance),
            check_cuts=_design(check_cuts, instance),
            observers=[display, saver],
        )
    except PluginError as error:
        if error.result is None:
            raise
        result, fault = error.result, error
    finally:
        display.close()
    _deliver(result, saver, as_json)
    if fault:
        raise fault
    interrupted = result.stopped == "interrupt"
    sys.exit(Exit.INTERRUPTED if interrupted else _EXITS.get(result.status, Exit.DONE))


def _design(path: str | None, instance: Instance) -> Design | None:
    return None if path is None else DesignFile.read(path).design_for(instance)


def _deliver(result: Result, saver: _Saver, as_json: bool) -> None:
    """Writes and prints, so that a full disk or a closed pipe costs only one of the two."""
    ignore_signals()
    try:
        saver.save(result)
    finally:
        if as_json:
            print_json(result.to_dict())
        else:
            say(describe_result(result))
