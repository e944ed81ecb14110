"""`ndpvc report`."""

import sys
from pathlib import PurePath

import click

from ndpvc import InputError
from ndpvc.cli import Exit, Input, describe_instance, say, takes_input, write_file

from .writers import Page, Picture, PngPicture

_PICTURES = {".svg": Picture, ".png": PngPicture}


@click.command()
@takes_input
@click.argument("result_path", metavar="RESULT")
@click.option("-o", "--output", metavar="FILE.html", help="The page to write.")
@click.option("--plot", metavar="FILE.svg|png", help="A still picture to write.")
def report(source: Input, result_path: str, output: str | None, plot: str | None) -> None:
    """Show a design as one page that works offline, or as a picture."""
    writers: dict[str, Page | Picture] = {}
    if output is not None:
        if _suffix(output) in _PICTURES:
            raise InputError("-o writes the page; for a picture, use --plot", where=output)
        writers[output] = Page()
    if plot is not None:
        if _suffix(plot) not in _PICTURES:
            raise InputError("--plot needs a name that ends in .svg or .png", where=plot)
        writers[plot] = _PICTURES[_suffix(plot)]()
    if not writers:
        raise click.UsageError("name what to write: -o FILE.html, --plot FILE.svg, or both")
    for path in writers:
        source.check_output(path, result_path)
    result = source.read_result(result_path)
    if result.design is None:
        raise InputError(f"a result that is {result.status} has no design", where=result_path)
    say(describe_instance(result.instance))
    say(f"Unless an option says otherwise, limits that {result_path} records replace the input's.")
    for path, writer in writers.items():
        write_file(path, writer.write_result(result))
        say(f"Written to {path}")
    if result.status == "unknown":
        say("The design is not valid for this network; `ndpvc verify` says why.", error=True)
        sys.exit(Exit.NO)


def _suffix(path: str) -> str:
    return PurePath(path).suffix.lower()
