"""Keeps what plugins and libraries print out of a document on standard output."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, TextIO


class _Diverted:
    """Stands in for `sys.stdout`. Text goes to standard error, even that of compiled code."""

    def __init__(self, original: TextIO) -> None:
        original.flush()
        self.original = original
        self.documents = os.fdopen(os.dup(original.fileno()), "wb")
        os.dup2(sys.stderr.fileno(), original.fileno())

    def __getattr__(self, name: str) -> object:
        return getattr(self.original, name)

    def undo(self) -> TextIO:
        with self.documents:
            self.original.flush()
            os.dup2(self.documents.fileno(), self.original.fileno())
        return self.original


def reserve_stdout(wanted: bool = True) -> None:
    """From now on, all that is printed goes to standard error, except by `print_json`.

    Args:
        wanted: With False it does nothing, so that a command can pass its `--json` flag.
    """
    if wanted and not isinstance(sys.stdout, _Diverted):
        with suppress(OSError, AttributeError):  # it is closed, or not a file
            sys.stdout = _Diverted(sys.stdout)


@contextmanager
def stdout_reserved() -> Iterator[None]:
    reserve_stdout()
    diverted = sys.stdout
    try:
        yield
    finally:
        if isinstance(diverted, _Diverted):
            sys.stdout = diverted.undo()


def document_stream() -> BinaryIO:
    sys.stdout.flush()
    stream: BinaryIO = getattr(sys.stdout, "documents", None) or sys.stdout.buffer
    return stream
