"""Rows as a DataFrame. pandas is optional, and is imported only here."""

from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import Any


def as_frame(rows: Iterable[Sequence[object]]) -> Any:
    """The first row has the titles."""
    try:
        pandas = import_module("pandas")
    except ImportError:
        raise ImportError("a DataFrame needs pandas; install it with: pip install pandas") from None
    titles, *body = rows
    return pandas.DataFrame(body, columns=list(titles))
