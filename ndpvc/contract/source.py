"""What a reader is given."""

import codecs
import re
import warnings
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import PurePath
from typing import Any

import attrs

from ..errors import InputError, InputWarning
from ..model import json_text
from ..model.parts import Node
from ..model.supplements import COMPUTED_COSTS

# A Latin letter with an accent. In a code page these pairs of bytes hardly ever occur.
_UTF8_LETTER = re.compile(rb"[\xc3\xc4\xc5][\x80-\xbf]")
_MARKS = {
    **dict.fromkeys((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    **dict.fromkeys((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    codecs.BOM_UTF8: "utf-8-sig",
}


@attrs.frozen(slots=False)
class Source:
    """A file's content, unpacked, with the options that say how to read it.

    Attributes:
        path: The file's path.
        data: Its bytes.
        keep_parallel: Whether to take each listed link as a cable of its own, even if it is listed
            both ways.
        keep_case: Whether to tell names apart just as they are typed.
        cost: The column of the edges' costs, or "distance" or "unit".
        decimal: The decimal mark of numbers, "point" or "comma".
        encoding: The code page of a text file, such as "cp1250".
        demands_given: Whether options will supply the demands, so that the file needs none.
        ends: The titles of the two columns that have a link's ends.
        coordinates: "geographic" if x and y are longitude and latitude, or "plane".
        positions_given: Whether options supply positions. It is set only if it `measures`.
        length: The column of the edges' lengths. A reader that has taken them from there says so in
            the instance's `read_with["length"]`.
        existing: Whether all links of the file are built already, and so need no cost.
        candidates_given: Whether options will add links, so that the file needs none.
        costs_optional: With this, a reader that finds no costs gives 0, and sets
            `read_with["costs_optional"]`.
        snap: The most metres between the end of a drawn line and its site. A reader that heeds this
            and `split_lines` sets `read_with["snap"]`.
        split_lines: Whether to cut a drawn line where it passes a site or another line's end.
        sites: For a map without sites of its own, it returns those that other files supply.
    """

    path: str
    data: bytes = attrs.field(repr=False)
    keep_parallel: bool = False
    keep_case: bool = False
    cost: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    demands_given: bool = False
    ends: Sequence[str] | None = None
    coordinates: str | None = None
    positions_given: bool = False
    length: str | None = None
    existing: bool = False
    candidates_given: bool = False
    costs_optional: bool = False
    snap: float | None = None
    split_lines: bool = False
    sites: Callable[[], Sequence[Node]] = attrs.field(default=tuple, repr=False, eq=False)

    @property
    def measures(self) -> str | None:
        """The option that asks for distances between the positions, if one does."""
        return next(
            (f"--{key}" for key in ("cost", "length") if getattr(self, key) == "distance"), None
        )

    @property
    def stem(self) -> str:
        """The file's name, without its folder and its suffix."""
        return self._unpacked_name.stem.encode(errors="replace").decode()

    @property
    def suffix(self) -> str:
        """The suffix of the file's name, in lower case."""
        return self._unpacked_name.suffix.lower()

    @property
    def needs_costs(self) -> bool:
        """False if the costs are computed afterwards. A reader then gives each edge the cost 0.

        One that finds them in a column of that name says so in the instance's `read_with["cost"]`.
        """
        return self.cost not in COMPUTED_COSTS

    @cached_property
    def head(self) -> str:
        """The beginning as text, good enough to tell the format by."""
        return self.data[:8192].decode(self.known_encoding or "utf-8", errors="replace").lstrip()

    @cached_property
    def known_encoding(self) -> str | None:
        """What a byte-order mark, the user, or the zero bytes of UTF-16 say."""
        marked = next((name for mark, name in _MARKS.items() if self.data.startswith(mark)), None)
        zeros = [self.data[start:8:2].count(0) for start in (0, 1)]
        wide = (
            "utf-16-le"
            if zeros[0] == 0 < zeros[1] - 1
            else "utf-16-be"
            if zeros[1] == 0 < zeros[0] - 1
            else None
        )
        return marked or self.encoding or wide

    @cached_property
    def text(self) -> str:
        """The content in its known encoding, or as UTF-8, or with a warning as Windows-1252."""
        try:
            return self.data.decode(self.known_encoding or "utf-8")
        except UnicodeError as error:
            lines = self.data.count(b"\n", 0, getattr(error, "start", 0))
        place, advice = f"line {lines + 1}", "name its code page, as in --encoding cp1250"
        if self.known_encoding is None and _UTF8_LETTER.search(self.data):
            raise self.error("UTF-8 with a stray byte; retype this line, or give --encoding", place)
        if self.known_encoding is None and not set(self.data) & set(b"\x00\x81\x8d\x8f\x90\x9d"):
            self.warn(
                f"not UTF-8, so read as Windows-1252; if names look wrong, {advice}",
                place,
            )
            return self.data.decode("cp1252")
        raise self.error(f"the text is not {self.known_encoding or 'UTF-8'}; {advice}", place)

    def json(self) -> Any:
        """The content as JSON. Raises `InputError` if it is not."""
        return json_text.parse(self.text.encode() if self.encoding else self.data, self.path)

    def error(self, cause: str, place: str = "") -> InputError:
        """An `InputError` about this file, for the reader to raise.

        Args:
            cause: What is wrong, and what to do about it.
            place: Where in the file, such as "line 14".
        """
        return InputError(cause, where=f"{self.path}, {place}" if place else self.path)

    def warn(self, message: str, place: str = "") -> None:
        """Tells the user of something that was not read quite as it is written.

        Args:
            message: What was read, and how.
            place: Where in the file, such as "line 14".
        """
        warnings.warn(str(self.error(message, place)), InputWarning, stacklevel=1)

    @property
    def _unpacked_name(self) -> PurePath:
        return PurePath(self.path[:-3] if self.path.lower().endswith(".gz") else self.path)
