"""Numbers, truth values and lists as people type them into cells."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal

from ndpvc import InputError
from ndpvc.plugin import show

_CURRENCY_CODE = re.compile(
    r"^(?:[A-Z]{3}|[A-Z]{1,2}(?=\$))(?![A-Za-z])|(?<![A-Za-z])(?:[A-Z]{3}|kr\.?|zł|Kč)$"
)
_MARKS = {"point": ".", "comma": ","}
_TRUTH = {
    **dict.fromkeys(("yes", "y", "true", "t", "1", "x", "ja", "oui", "wahr", "vrai"), True),
    **dict.fromkeys(("no", "n", "false", "f", "0", "nein", "non", "falsch", "faux"), False),
}


def _bare(text: str) -> str:
    """Without currency, and with every kind of space or apostrophe between digits as "_"."""
    plain = _CURRENCY_CODE.sub("", unicodedata.normalize("NFKC", text).strip()).replace("−", "-")
    plain = "".join(sign for sign in plain if unicodedata.category(sign) != "Sc").strip()
    return re.sub(r"(?<=\d)[ '’](?=\d)", "_", plain.replace("_", "?")).replace(" ", "")


def decimal_marks(cells: Iterable[object]) -> set[str]:
    """The decimal marks that the cells prove. "1,234" proves none, and "1.234.567" the comma."""
    proven = set()
    for cell in cells:
        digits = _bare(cell).strip("%+-") if isinstance(cell, str) else ""
        if not re.fullmatch(r"[0-9_.,]*[.,][0-9]*([eE][+-]?[0-9]+)?", digits):
            continue
        last = max(".,", key=digits.rfind)
        if digits.count(last) > 1:
            proven.add("," if last == "." else ".")
        elif not re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", digits) or "%" in str(cell):
            proven.add(last)
    return proven


def choose_mark(option: str | None, *evidence: set[str]) -> str | None:
    """The option's mark, or that of the first evidence which there is. None if in doubt."""
    if option:
        return _MARKS[option]
    marks = next(filter(None, evidence), set())
    return min(marks) if len(marks) == 1 else None


def read_number(cell: object, mark: str | None, *, percent: bool = False) -> float:
    """With no `mark`, a cell that shows its own is read by that."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return cell
    digits = _bare(text := str(cell))
    scale = 100 if percent and digits.endswith("%") else 1
    digits = digits.removesuffix("%") if percent else digits
    if (
        mark is None
        and not (own := decimal_marks([text]))
        and re.fullmatch(r"[+-]?[0-9]+[.,][0-9]+", digits)
    ):
        raise InputError(
            f"{show(text)} can be read in two ways; name the decimal mark with "
            "--decimal point or --decimal comma"
        )
    mark = mark or min(own, default=".")
    group = "[_,]" if mark == "." else "[_.]"
    whole = rf"[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+|[0-9]*"
    match = re.fullmatch(rf"([+-]?)({whole})(?:\{mark}([0-9]*))?([eE][+-]?[0-9]{{1,3}})?", digits)
    if not match or not (match[2] or match[3]):
        hint = (
            f' with "{mark}" as the decimal mark; see --decimal'
            if re.search(r"\d[.,]\d", digits)
            else ""
        )
        raise InputError(f"{show(text)} is not a number{hint}")
    sign, integer, fraction, exponent = match.groups("")
    value = Decimal(f"{sign}{re.sub(group, '', integer) or 0}.{fraction}{exponent}") / scale
    return int(value) if value == int(value) and abs(value) < 10**15 else float(value)


def read_truth(cell: object) -> bool:
    word = str(int(cell) if cell in (0, 1) and isinstance(cell, float) else cell).strip().lower()
    if word not in _TRUTH:
        raise InputError(f"{show(cell)} is neither yes nor no")
    return _TRUTH[word]


def read_name(cell: object) -> str:
    """A workbook holds 7 as a number. An apostrophe before a formula's sign marks it as text."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return re.sub(r"^'(?=[=+\-@])", "", str(cell))


def read_list(cell: object) -> tuple[str, ...]:
    items = cell if isinstance(cell, list) else re.split(r"[;,|]", read_name(cell))
    return tuple(filter(None, (str(item).strip() for item in items)))
