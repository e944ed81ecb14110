"""What a reader is given."""

import codecs
import warnings
from functools import cached_property
from pathlib import PurePath

import attrs

from ..errors import InputError, InputWarning


@attrs.frozen(slots=False)
class Source:
    """A file's content, with the options that say how to read it."""

    path: str
    data: bytes = attrs.field(repr=False)
    keep_parallel: bool = False

    @property
    def stem(self) -> str:
        return PurePath(self.path).stem.encode(errors="replace").decode()

    @property
    def head(self) -> str:
        """The beginning as text, good enough to tell the format by."""
        return self.data[:4096].decode(self._encoding, errors="replace").lstrip()

    @cached_property
    def text(self) -> str:
        """The content as UTF-8, or as its byte-order mark says. Failing that, as Windows-1252."""
        try:
            return self.data.decode(self._encoding)
        except UnicodeDecodeError as error:
            line = self.data.count(b"\n", 0, error.start) + 1
        if self._encoding == "utf-8-sig":
            try:
                text = self.data.decode("cp1252")
            except UnicodeDecodeError:
                pass
            else:
                self.warn("the text is not UTF-8 and was read as Windows-1252", f"line {line}")
                return text
        raise self.error("the text cannot be decoded; save it as UTF-8", f"line {line}")

    def error(self, cause: str, place: str = "") -> InputError:
        return InputError(cause, where=f"{self.path}, {place}" if place else self.path)

    def warn(self, message: str, place: str = "") -> None:
        warnings.warn(str(self.error(message, place)), InputWarning, stacklevel=1)

    @property
    def _encoding(self) -> str:
        if self.data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            return "utf-32"
        utf16 = self.data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return "utf-16" if utf16 else "utf-8-sig"
