"""`ndpvc verify`."""

from typing import Annotated

import typer

from ..model.design_file import DesignFile
from ..verify import verify as verify_design
from .exits import Exit
from .inputs import Input, JsonFlag, takes_input
from .output import number, print_json, say
from .summary import describe_instance


@takes_input
def verify(
    source: Input,
    design: Annotated[
        str | None,
        typer.Argument(metavar="[DESIGN]", help="A result, or JSON with the ids in `edges`."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Check a design, or with none the whole graph."""
    stored = None if design is None else DesignFile.read(design)
    instance = source.read(stored.requirements if stored else None)
    verdict = verify_design(instance, stored.design_for(instance) if stored else None)
    if as_json:
        print_json(verdict.to_dict())
    else:
        subject = "The design" if stored else "The whole graph"
        outcome = "is valid." if verdict else f"is not valid. {verdict.witness}"
        say(f"{describe_instance(instance)}\n\n{subject} {outcome}\nCost: {number(verdict.cost)}")
    raise typer.Exit(Exit.DONE if verdict else Exit.NO)
