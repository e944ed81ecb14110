"""Finds the node that a typed name means."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from ..errors import InputError, show, suggest


def tidy_name(name: str) -> str:
    """With composed accents, and without stray or invisible spaces."""
    return " ".join(
        unicodedata.normalize("NFC", name).replace("\u200b", "").replace("\ufeff", "").split()
    )


class NodeFinder:
    """An exact name wins. Else letter case, spaces and the form of accents do not matter."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = dict.fromkeys(names)
        self._alike = defaultdict(list)
        for name in self._names:
            self._alike[tidy_name(name).casefold()].append(name)

    def __call__(self, typed: str) -> str:
        if typed in self._names:
            return typed
        alike = self._alike.get(tidy_name(typed).casefold(), [])
        if len(alike) == 1:
            return alike[0]
        if alike:
            raise InputError(f"{show(typed)} could be {' or '.join(map(show, alike))}")
        raise InputError(f"{show(typed)} is not a node.{suggest(typed, self._names)}")
