"""Finds the node that a typed name means."""

import re
import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

from ..errors import InputError, InputWarning, show, suggest

# A whole number as pandas and R write it in a column of floats. "1.000" may be a thousand.
_AS_FLOAT = re.compile(r"(-?[0-9]+)(?:,0|\.(?!000$)0+)|[1-9](?:\.[0-9]+)?e\+(?:0[0-9]|1[0-4])")


def tidy_name(name: str) -> str:
    """With composed accents, and without stray or invisible spaces.

    Args:
        name: A name as it was typed.
    """
    if not name.isascii():
        name = unicodedata.normalize("NFC", name).replace("\u200b", "").replace("\ufeff", "")
    return " ".join(name.split())


def name_key(name: str) -> str:
    """What spellings of a name share: they differ in spaces, case or width, or as 2 and 2.0 do.

    Args:
        name: A name as it was typed.
    """
    key = tidy_name(unicodedata.normalize("NFKC", name))
    if match := _AS_FLOAT.fullmatch(key):
        return match[1] or f"{float(key):.15g}"
    return key.casefold()


class NodeFinder:
    """An exact name wins, then one with the same `name_key`, and then one of the `aliases`.

    Args:
        names: Those of the nodes.
        aliases: Other names, each with the name of its node.
    """

    def __init__(self, names: Iterable[str], aliases: Mapping[str, str] | None = None) -> None:
        self._names = dict.fromkeys(names)
        self._aliases = aliases or {}
        self._told = False

    def __call__(self, typed: str) -> str:
        if (name := self.get(typed)) is None:
            known = [*self._names, *self._aliases]
            raise InputError(f"{show(typed)} is not a node.{suggest(typed, known)}")
        return name

    def get(self, typed: str) -> str | None:
        """The name of the node that is meant, or None. If several could be, that is an error.

        Args:
            typed: A name as it was typed.
        """
        if typed in self._names:
            return typed
        key = name_key(typed)
        alike = self._alike.get(key) or self._aliased.get(key, [])
        if len(alike) > 1:
            raise InputError(f"{show(typed)} could be {' or '.join(map(show, alike))}")
        if alike and key not in self._alike and not self._told:
            self._told = True
            message = f"{show(typed)} is read as {show(alike[0])}, another name of the same node"
            warnings.warn(message, InputWarning, stacklevel=1)
        return alike[0] if alike else None

    @cached_property
    def _alike(self) -> dict[str, list[str]]:
        return _by_key({name: name for name in self._names})

    @cached_property
    def _aliased(self) -> dict[str, list[str]]:
        return _by_key(self._aliases)


def _by_key(names: Mapping[str, str]) -> dict[str, list[str]]:
    groups = defaultdict(list)
    for spelling, name in names.items():
        groups[name_key(spelling)].append(name)
    return groups
