"""Writes compositions as a configuration file."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from .composition import Composition
from .config import FORMAT, VERSION


def to_toml(variants: Mapping[str, Composition]) -> str:
    """The first problem's composition, and for each other problem what differs from it."""
    first = next(iter(variants.values()))
    base = first.to_table()
    # Each problem's SCIP parameters stand apart, since a later table cannot take one back.
    shared = all(variant.scip == first.scip for variant in variants.values())
    base["scip"] = base["scip"] if shared else {}
    header = f"configs.{_key(first.name)}"
    lines = [f"format = {_value(FORMAT)}", f"version = {VERSION}"]
    lines += _table(header, {"description": first.description, **base})
    for problem, variant in variants.items():
        if own := {key: value for key, value in variant.to_table().items() if value != base[key]}:
            lines += _table(f"{header}.for.{problem}", own)
    return "\n".join(lines) + "\n"


def _table(header: str, table: Mapping[str, Any]) -> Iterator[str]:
    yield f"\n[{header}]"
    sections = {key: table[key] for key in ("loop", "scip") if key in table}
    for key, value in table.items():
        if key not in sections:
            yield f"{key} = {_lines(value, '')}"
    for name, section in sections.items():
        if section:
            yield f"\n[{header}.{name}]"
            yield from (f"{_key(key)} = {_value(value)}" for key, value in section.items())


def _lines(value: Any, indent: str) -> str:
    """A list with each strategy on a line of its own, which TOML libraries do not offer."""
    if not isinstance(value, list) or not value:
        return _value(value)
    inner = indent + "    "
    return "[\n" + "".join(f"{inner}{_lines(item, inner)},\n" for item in value) + f"{indent}]"


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_key(k)} = {_value(item)}" for k, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, float):
        return repr(value)
    return json.dumps(value, ensure_ascii=False, default=str)


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)
