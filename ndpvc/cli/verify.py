"""`ndpvc verify`."""

import sys

import click

from ..model.design_file import DesignFile
from ..verify import verify as verify_design
from .exits import Exit
from .inputs import Input, json_option, takes_input
from .output import number, print_json, say
from .summary import describe_instance


@click.command()
@takes_input
@click.argument("design", required=False)
@json_option
def verify(source: Input, design: str | None, as_json: bool) -> None:
    """Check a design, or with none the whole graph.

    DESIGN is a result, or any JSON object with the ids of its links in `edges`.
    """
    stored = None if design is None else DesignFile.read(design)
    instance = source.read(stored.requirements if stored else None)
    verdict = verify_design(instance, stored.design_for(instance) if stored else None)
    if as_json:
        print_json(verdict.to_dict())
    else:
        subject = "The design" if stored else "The whole graph"
        outcome = "is valid." if verdict else f"is not valid. {verdict.witness}"
        say(f"{describe_instance(instance)}\n\n{subject} {outcome}\nCost: {number(verdict.cost)}")
    sys.exit(Exit.DONE if verdict else Exit.NO)
