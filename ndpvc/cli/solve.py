"""`ndpvc solve`."""

import sys

import click

from ..compose.config import Config
from ..errors import PluginError
from ..model.design import Design
from ..model.design_file import DesignFile
from ..model.instance import Instance
from ..model.result import Result
from ..solving.solve import solve as solve_instance
from .exits import Exit, ignore_signals
from .inputs import Input, json_option, takes_config, takes_input, time_limit_option
from .output import print_json, say
from .progress import ProgressDisplay
from .summary import describe_result

_EXITS = {"infeasible": Exit.NO, "unknown": Exit.NO_DESIGN_YET}


@click.command()
@takes_input
@takes_config
@time_limit_option
@click.option("--gap", default=0.0, metavar="G", help="Stop at this relative gap, such as 0.01.")
@click.option("--seed", default=0, metavar="N", help="Seed of all random choices.")
@click.option("--threads", default=1, metavar="N", help="Threads that strategies may use.")
@click.option("--start", metavar="RESULT", help="A design to improve on.")
@click.option("--check-cuts", metavar="DESIGN", help="Test every cut against this valid design.")
@click.option("-o", "--output", metavar="FILE", help="Write the result here.")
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
    output: str | None,
    as_json: bool,
) -> None:
    """Design the cheapest network."""
    source.check_output(output, str(config.base))
    instance = source.read()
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
            observers=[display],
        )
    except PluginError as error:
        if error.result is None:
            raise
        result, fault = error.result, error
    finally:
        display.close()
    _deliver(result, output, as_json)
    if fault:
        raise fault
    interrupted = result.stopped == "interrupt"
    sys.exit(Exit.INTERRUPTED if interrupted else _EXITS.get(result.status, Exit.DONE))


def _design(path: str | None, instance: Instance) -> Design | None:
    return None if path is None else DesignFile.read(path).design_for(instance)


def _deliver(result: Result, output: str | None, as_json: bool) -> None:
    """Writes and prints, so that a full disk or a closed pipe costs only one of the two."""
    ignore_signals()
    try:
        if output is not None:
            result.write(output)
    finally:
        if as_json:
            print_json(result.to_dict())
        else:
            say(describe_result(result))
