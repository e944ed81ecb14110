"""A configuration as the user states it: a base, and changes on top."""

import os
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import attrs

from ..contract.toml_file import read_toml
from ..errors import InputError, located, show, suggest
from ..hookspecs import Strategy
from ..model import checks
from .catalog import KINDS, Catalog

FORMAT = "ndpvc-config"
VERSION = 1
LISTS = tuple(f"{kind}s" for kind in KINDS if kind != "formulation")

Table = Mapping[str, Any]
Base = str | os.PathLike[str] | Table


@attrs.frozen
class Layer:
    """One table of settings. `where` names it in errors. A `named` one is not the user's own."""

    where: str
    table: Table
    named: bool = False


@attrs.frozen
class Config:
    """A configuration's name, a TOML file or a table, and changes to it.

    Each method returns a new `Config`. Nothing is checked until it is used.

    Attributes:
        base: A configuration's name, the path of a TOML file, or a table with the keys of such a
            file.
    """

    base: Base = "default"
    _changes: tuple[Layer, ...] = ()

    def set(self, key: str, value: object) -> "Config":
        """Like `--set KEY=VALUE`: `loop.quick_exit`, `LABEL.OPTION`, `heuristics`, …

        Args:
            key: What to change.
            value: Its new value. Where that is a strategy, a class will do as well as a name.
        """
        return self._with(f"the setting {key}", _as_table(key, value))

    def add(self, strategy: str | type[Strategy], /, **options: object) -> "Config":
        """Adds a strategy by its name or class. A separator goes first; other kinds go last.

        Args:
            strategy: The name of an installed strategy, or a class.
            **options: The values of its options.
        """
        return self._with("add", {"add": [{"use": strategy, **options}]})

    def drop(self, label: str) -> "Config":
        """Takes a strategy out.

        Args:
            label: Its name, or the label that it was given with `as`.
        """
        return self._with("drop", {"drop": [label]})

    def with_setting(self, setting: str) -> "Config":
        """Applies the text of one `--set`: `KEY=VALUE`, `add=NAME` or `drop=NAME`.

        Args:
            setting: That text.
        """
        key, equals, text = (part.strip() for part in setting.partition("="))
        where = f"--set {setting}"
        if not (key and equals):
            raise InputError("expected KEY=VALUE, as in loop.quick_exit=false", where=where)
        with located(where):
            return self._with(where, _as_table(key, _parse_value(text)))

    def layers(self, catalog: Catalog) -> tuple[str, list[Layer]]:
        """Its name, and its tables from the deepest base to the last change.

        Args:
            catalog: What the installed plugins offer.
        """
        name, layer, siblings = _find_base(self.base, catalog)
        return name, [*reversed(list(_lineage(layer, siblings, catalog))), *self._changes]

    def _with(self, where: str, table: Table) -> "Config":
        return Config(self.base, (*self._changes, Layer(where, table)))


def _as_table(key: str, value: object) -> Table:
    if key == "extends":
        raise InputError("the configuration to start from is given with --config")
    head, dot, rest = key.partition(".")
    if not dot:
        return {key: value}
    if head in ("loop", "scip"):
        return {head: {rest: value}}
    label, _, option = key.rpartition(".")
    return {"options": {label: {option: value}}}


def _parse_value(text: str) -> object:
    """A TOML value, or else the text itself, so that a name needs no quotes."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (tomllib.TOMLDecodeError, RecursionError):
        if text.startswith(("[", "{")):
            raise InputError('not valid TOML; names in a list need quotes, as in ["a"]') from None
        return text


def _find_base(base: Base, catalog: Catalog) -> tuple[str, Layer, Mapping[str, Layer]]:
    if isinstance(base, Mapping):
        return str(base.get("name", "custom")), Layer("the configuration", base), {}
    text = os.fspath(base)
    path, _, chosen = text.rpartition(":") if ".toml:" in text else (text, "", "")
    if isinstance(base, str) and not path.lower().endswith(".toml") and os.sep not in path:
        name, layer = _named(text, catalog)
        return name, layer, {}
    tables = _read_file(path)
    # A table that another one extends is a helper, not the file's configuration.
    bases = [
        layer.table.get("extends")
        for name, layer in tables.items()
        if layer.table.get("extends") != name
    ]
    final = [name for name in tables if name not in bases]
    if not chosen and len(final) != 1:
        cause = f"it defines {', '.join(tables)}; choose one, as in {path}:{next(iter(tables))}"
        raise InputError(cause, where=path)
    if (name := chosen or final[0]) not in tables:
        hint = suggest(name, tables, list_up_to=20)
        raise InputError(f"it has no configuration {show(name)}.{hint}", where=path)
    return name, tables[name], tables


def _read_file(path: str) -> dict[str, Layer]:
    document = read_toml(path, FORMAT, VERSION)
    with located(path):
        if "configs" in document:
            tables = checks.keys(document, ("configs",))["configs"]
            with located("", "configs"):
                layers = {
                    name: Layer(f"{path}, [configs.{name}]", checks.keys(table, table))
                    for name, table in checks.keys(tables, tables).items()
                }
        else:
            layers = {Path(path).stem: Layer(path, document)} if document else {}
        if not layers:
            raise InputError("it defines no configuration")
    return layers


def _named(name: str, catalog: Catalog, others: Mapping[str, Layer] = {}) -> tuple[str, Layer]:
    for known, table in catalog.configurations.items():
        if name == known or name in table.get("aliases", ()):
            return known, Layer(f"the configuration {known}", table, named=True)
    if os.path.isfile(name):  # noqa: PTH113 (pathlib raises on a name that is too long)
        raise InputError("the name of a configuration file must end in .toml", where=name)
    hint = suggest(name, [*others, *catalog.configurations]) or " `ndpvc configs` lists them."
    raise InputError(f"{show(name)} is not a known configuration.{hint}{catalog.absent()}")


def _lineage(layer: Layer, siblings: Mapping[str, Layer], catalog: Catalog) -> Iterator[Layer]:
    seen = [layer]
    yield layer
    while "extends" in layer.table:
        with located(layer.where, "extends"):
            parent = checks.text(layer.table["extends"])
            if parent in siblings and siblings[parent] is not layer:
                layer = siblings[parent]
            else:
                (_, layer), siblings = _named(parent, catalog, siblings), {}
            if layer in seen:
                raise InputError(f"{show(parent)} extends itself")
        seen.append(layer)
        yield layer
