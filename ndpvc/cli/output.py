"""Text for people and JSON for programs."""

import re
import sys
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import ROUND_FLOOR, Context, Decimal

from ..model import json_text
from .stdout import document_stream

# A name from a file must not be able to steer the terminal.
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def say(text: str = "", *, error: bool = False) -> None:
    """Prints a line, with any control characters made harmless.

    Args:
        text: The line.
        error: Whether it goes to standard error.
    """
    stream = sys.stderr if error else sys.stdout
    encoding = stream.encoding or "utf-8"
    plain = printable(text).encode(encoding, "backslashreplace").decode(encoding)
    print(plain, file=stream, flush=True)


def printable(text: str) -> str:
    return _CONTROL.sub(lambda match: repr(match.group())[1:-1], text)


def print_json(document: Mapping[str, object]) -> None:
    """Prints the one document of `--json`.

    Args:
        document: Its content.
    """
    print_document(json_text.render(document))


def print_document(text: str) -> None:
    """Prints the content of a file, which is UTF-8 whatever the terminal is."""
    stream = document_stream()
    stream.write(text.encode())
    stream.flush()


def number(value: float | None) -> str:
    """A number with all its digits, or a dash for None.

    Args:
        value: The number to show.
    """
    return "-" if value is None else f"{value:.15g}"


def money(value: float | None) -> str:
    """As in 42,297,359. A sum of typed prices keeps its digits, and a computed one is rounded.

    Args:
        value: The number to show.
    """
    if value is None:
        return "-"
    typed = round(value, 4) == value or float(f"{value:.7g}") == value
    if typed or not 1e-4 < value < 1e13:
        return f"{value:,.15g}" if typed or value > 1 else f"{value:.6g}"
    return f"{value:,.{max(2, 5 - Decimal(value).adjusted())}f}"


def rounded(value: float | None, *, grouped: bool = False) -> str:
    """For a bound, whose last digits mean nothing. It keeps its cents, and is rounded down.

    Args:
        value: The number to show.
        grouped: Whether to put commas between the thousands.
    """
    if value is None:
        return "-"
    digits = min(max(9, Decimal(value).adjusted() + 3), 15)
    without_noise = Decimal(f"{value:.{min(digits + 3, 15)}g}")
    return f"{float(Context(digits, ROUND_FLOOR).plus(without_noise)):{',' * grouped}.15g}"


def counted(count: int, noun: str) -> str:
    """A count with its noun, as in "1 link" or "2,000 links".

    Args:
        count: How many.
        noun: The singular. The plural gets an s.
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def columns(rows: Iterable[Sequence[str]], *, right: Collection[int] = (), indent: int = 2) -> str:
    """Aligns the cells. The columns listed in `right` hold numbers.

    Args:
        rows: The cells, row by row.
        right: The numbers of the columns to align to the right.
        indent: The spaces before each row.
    """
    table = list(rows)
    widths = [max(map(_width, column)) for column in zip(*table, strict=True)]

    def pad(index: int, cell: str) -> str:
        gap = " " * (widths[index] - _width(cell))
        return gap + cell if index in right else cell + gap

    lines = (" " * indent + "  ".join(pad(*cell) for cell in enumerate(row)) for row in table)
    return "\n".join(line.rstrip() for line in lines)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    visible = [letter for letter in text if not unicodedata.combining(letter)]
    return len(visible) + sum(unicodedata.east_asian_width(letter) in "WF" for letter in visible)
