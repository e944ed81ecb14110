"""The two things that can go wrong: the input, or a plugin."""

import difflib
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

Path = tuple[str | int, ...]


class InputError(ValueError):
    """Bad input or usage. It reads `where, path: cause`, as in `a.json, edges[3].cost: …`.

    Args:
        cause: What is wrong, and what to do about it.
        where: The file or the option.
        path: The keys and positions that lead to the value.
    """

    def __init__(self, cause: str, *, where: str = "", path: Path = ()) -> None:
        super().__init__(cause)
        self.cause = cause
        self.where = where
        self.path = path

    def __str__(self) -> str:
        steps = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.path)
        place = ", ".join(part for part in (self.where, steps.lstrip(".")) if part)
        return f"{place}: {self.cause}" if place else self.cause


class TooLargeError(InputError):
    """The refusal of a model that would not fit in memory. A study counts that run as unsolved."""


class InputWarning(UserWarning):
    """The input was read, but not quite as it was written."""


class PluginError(RuntimeError):
    """A fault in a plugin, which the message names.

    Attributes:
        result: If it ended a solve, the `Result` with the best verified design until then.
    """

    result: Any = None


class PluginWarning(UserWarning):
    """An installed plugin cannot be used. The others can."""


class SolveWarning(UserWarning):
    """A solve did not go quite as it was composed, or cannot vouch for all that it found."""


@contextmanager
def located(where: str = "", *path: str | int) -> Iterator[None]:
    """Adds the surrounding place to an `InputError` that does not know its file yet.

    Args:
        where: The file or the option.
        *path: The keys and positions that lead to the value.
    """
    try:
        yield
    except InputError as error:
        if not error.where:
            error.where, error.path = where, (*path, *error.path)
        raise


def show(value: object) -> str:
    """A user's value as it would stand in a file, cut short if it is long.

    Args:
        value: What the user gave.
    """
    if isinstance(value, dict | list | tuple):
        return "an object" if isinstance(value, dict) else "a list"
    if isinstance(value, int) and abs(value) > 10**60:
        return "a huge number"
    text = json.dumps(value, ensure_ascii=False, default=repr)
    text = text.encode(errors="backslashreplace").decode()
    return text if len(text) <= 80 else f"{text[:77]}…"


def suggest(word: str, known: Iterable[str], *, list_up_to: int = 0) -> str:
    """A sentence to append that offers the closest known word, or else lists a few of them.

    Args:
        word: What the user typed.
        known: The words that would have been right.
        list_up_to: If none is close, they are listed as long as they are no more than this.
    """
    by_fold = {name.casefold(): name for name in known}
    if close := difflib.get_close_matches(word.casefold()[:100], by_fold, n=1):
        return f" Did you mean {show(by_fold[close[0]])}?"
    if 0 < len(by_fold) <= list_up_to:
        return f" Choose from: {', '.join(by_fold.values())}."
    return ""
