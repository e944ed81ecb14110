"""Tables as CSV files and as workbooks, in which a user's text stays text."""

import csv
import io
import json
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..errors import InputError, InputWarning
from ..files import spreadsheet_text

Cell = str | float | bool | None
"""What a cell of a table can hold."""
Rows = Iterable[Sequence[Cell]]

_MOST_ROWS, _MOST_LETTERS = 1_048_576, 32_767  # Excel's limits
# A workbook spells what XML cannot hold as _x0001_, and so must spell out such a text's "_" too.
_TO_ESCAPE = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def as_csv(rows: Rows) -> bytes:
    """The content of a CSV file, in which text stays text.

    Args:
        rows: The cells, row by row. The first row has the titles.
    """

    def spelt(cell: Cell) -> str:
        if isinstance(cell, str):
            return spreadsheet_text(cell)
        return "" if cell is None else json.dumps(cell)

    text = io.StringIO()
    csv.writer(text).writerows(map(spelt, row) for row in rows)
    # Excel needs the byte-order mark to read accents, and other programs need it gone.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def as_workbook(sheets: Mapping[str, Rows]) -> bytes:
    """The content of an .xlsx file, in which text stays text.

    Args:
        sheets: The rows of each sheet, under its name. The first row has the titles.
    """
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, tables = openpyxl.Workbook(write_only=True), {n: [*rows] for n, rows in sheets.items()}
    if (most := max(map(len, tables.values()))) > _MOST_ROWS:
        raise InputError(f"a workbook cannot hold {most:,} rows; write a .csv file instead")
    bold = Font(bold=True)

    def entry(sheet: Any, value: Cell, is_title: bool) -> Any:
        if not isinstance(value, str):
            return value
        text = _TO_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
        if len(text) > _MOST_LETTERS:
            message = f"a workbook's cell holds {_MOST_LETTERS:,} letters, so a longer text is cut"
            warnings.warn(message, InputWarning, stacklevel=1)
        cell: Any = WriteOnlyCell(sheet, text)
        cell.data_type = "s"  # not a formula or an error value, however it begins
        if spreadsheet_text(text) != text:
            cell.quotePrefix = True
        if is_title:
            cell.font = bold
        return cell

    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for number, column in enumerate(zip(*rows[:200], strict=False), 1):
            longest = max(len(cell) if isinstance(cell, str) else 10 for cell in column)
            sheet.column_dimensions[get_column_letter(number)].width = min(longest + 2, 50)
        for number, row in enumerate(rows):
            sheet.append([entry(sheet, value, number == 0) for value in row])
    book.save(content := io.BytesIO())
    return content.getvalue()
