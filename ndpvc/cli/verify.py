"""`ndpvc verify`."""

import sys

import click

from ..errors import InputError
from ..model.design import Design
from ..model.design_file import DesignFile
from ..solving.second_opinion import second_opinion
from ..verify import audit, holds_below
from ..verify import verify as verify_design
from .audit import describe_audit
from .exits import Exit
from .inputs import Input, json_option, takes_input
from .output import number, print_json, say
from .summary import describe_instance

_RESILIENCE: dict[float | None, str] = {
    None: "Its likeliest break is too unlikely to find.",
    0: "It holds for no resilience.",
    1: "It holds for every resilience.",
}


@click.command()
@takes_input
@click.argument("design_path", metavar="[DESIGN]", required=False)
@click.option("--checker", metavar="NAME", help="Ask this checker for a second opinion.")
@click.option("--time-limit", type=float, metavar="S", help="Seconds for the checker.")
@click.option("--paths", is_flag=True, help="Show each demand's k paths, for the hsndp.")
@click.option("--all", "everything", is_flag=True, help="Name every demand that a failure breaks.")
@json_option
def verify(
    source: Input,
    design_path: str | None,
    checker: str | None,
    time_limit: float | None,
    paths: bool,
    everything: bool,
    as_json: bool,
) -> None:
    """Check a design, or with none the whole graph, and list every failure that breaks it.

    DESIGN is a result, or any JSON object with the ids of its links in `edges`.
    """
    if time_limit is not None and checker is None:
        raise InputError("it limits the --checker, and there is none", where="--time-limit")
    stored = None if design_path is None else DesignFile.read(design_path)
    instance = source.read(stored.requirements if stored else None)
    if paths and instance.problem != "hsndp":
        raise InputError("only the problem hsndp has a fixed set of paths", where="--paths")
    design = stored.design_for(instance) if stored else Design.everything(instance)
    verdict = verify_design(instance, design)
    document = verdict.to_dict()
    subject = "The design" if stored else "The whole graph"
    outcome = "is valid." if verdict else f"is not valid. {verdict.witness}"
    lines = [
        describe_instance(instance),
        "",
        f"{subject} {outcome}",
        f"Cost: {number(verdict.cost)}",
    ]
    if stored and stored.requirements:
        lines.insert(
            1, f"Unless an option says otherwise, these limits are those of {stored.where}."
        )
    if instance.problem == "ndpvc-per":
        document["holds_below"] = limit = holds_below(instance, design)
        lines.append(
            _RESILIENCE.get(limit, f"It holds for every resilience below {number(limit)}.")
        )
    if not verdict:
        breaks = audit(instance, design)
        document["audit"] = breaks.to_dict()
        lines += ["", *describe_audit(breaks, everything)]
    if paths:
        document["paths"] = [
            {"source": need.source, "target": need.target, "paths": found}
            for need, found in verdict.paths.items()
        ]
        for need, found in verdict.paths.items():
            lines += [
                f"{need.source} to {need.target}:",
                *(f"  {', '.join(path)}" for path in found),
            ]
    if checker is not None:
        opinion, witness = second_opinion(instance, design, checker, verdict.valid, time_limit)
        document["checker"] = {
            "name": checker,
            "verdict": opinion,
            "witness": witness and witness.to_dict(),
        }
        said = "gave up." if opinion == "gave-up" else f"agrees. {witness or ''}"
        lines.append(f"The checker {checker} {said}".rstrip())
    if as_json:
        print_json(document)
    else:
        say("\n".join(lines))
    sys.exit(Exit.DONE if verdict else Exit.NO)
