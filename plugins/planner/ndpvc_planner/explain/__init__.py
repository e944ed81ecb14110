"""`ndpvc explain`, and its short form after an infeasible solve."""

import sys

import click

import ndpvc
from ndpvc.cli import Exit, Input, describe_instance, json_option, print_json, say, takes_input
from ndpvc.plugin import Advisor


@click.command()
@takes_input
@json_option
def explain(source: Input, as_json: bool) -> None:
    """Say why no design exists, and what would mend it."""
    from .findings import examine
    from .wording import as_document, in_full

    instance = source.read()
    findings = examine(instance)
    if as_json:
        print_json(as_document(findings))
    else:
        say(f"{describe_instance(instance)}\n\n{in_full(findings)}")
    sys.exit(Exit.NO if findings.causes else Exit.DONE)


class WhyNot(Advisor):
    """The short form of `explain`, after an infeasible solve."""

    name = "why-not"

    def advise(self, result: ndpvc.Result) -> str | None:
        if result.status != "infeasible":
            return None
        from .findings import glance
        from .wording import in_short

        return in_short(glance(result.instance))
