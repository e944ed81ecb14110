"""`ndpvc solve`."""

from typing import Annotated

import typer

from ..errors import PluginError
from ..model.design import Design
from ..model.design_file import DesignFile
from ..model.instance import Instance
from ..model.result import Result
from ..solving.solve import solve as solve_instance
from .exits import Exit, ignore_signals
from .inputs import (
    ConfigOption,
    Input,
    JsonFlag,
    SetOption,
    TimeLimitOption,
    config_from,
    takes_input,
)
from .output import print_json, say
from .progress import ProgressDisplay
from .summary import describe_result

_EXITS = {"infeasible": Exit.NO, "unknown": Exit.NO_DESIGN_YET}


@takes_input
def solve(
    source: Input,
    config: ConfigOption = "default",
    settings: SetOption = None,
    time_limit: TimeLimitOption = None,
    gap: Annotated[
        float, typer.Option(metavar="G", help="Stop at this relative gap, such as 0.01.")
    ] = 0.0,
    seed: Annotated[int, typer.Option(metavar="N", help="Seed of all random choices.")] = 0,
    threads: Annotated[int, typer.Option(metavar="N", help="Threads that strategies may use.")] = 1,
    start: Annotated[
        str | None, typer.Option(metavar="RESULT", help="A design to improve on.")
    ] = None,
    check_cuts: Annotated[
        str | None, typer.Option(metavar="DESIGN", help="Test every cut against this valid design.")
    ] = None,
    output: Annotated[
        str | None, typer.Option("-o", "--output", metavar="FILE", help="Write the result here.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Design the cheapest network."""
    source.check_output(output, config)
    instance = source.read()
    display = ProgressDisplay()
    fault = None
    try:
        result = solve_instance(
            instance,
            config_from(config, settings),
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
    raise typer.Exit(Exit.INTERRUPTED if interrupted else _EXITS.get(result.status, Exit.DONE))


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
