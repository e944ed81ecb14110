"""Strict JSON in, readable JSON out."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

from ..errors import InputError, located, show
from .json_counts import check_counts

DEEPEST_NESTING = 100
"""The most levels to which a file may nest its elements."""
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]', re.DOTALL)


def parse(data: bytes, where: str) -> Any:
    """The document in `data`. A repeated key is an error, since one value would be lost."""
    encoding = json.detect_encoding(data)
    try:
        source = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        cause = f"the text is not valid {encoding.removesuffix('-sig').upper()}; save it as UTF-8"
        raise InputError(cause, where=f"{where}, line {line}") from None
    if not source.strip():
        raise InputError("the file is empty", where=where)
    with located(where):
        check_counts(source)
    try:
        return json.loads(source, object_pairs_hook=_without_repeats, parse_int=_whole_number)
    except json.JSONDecodeError as error:
        cut_off = not source[error.pos :].strip() or error.msg.startswith("Unterminated")
        cause = "the file ends too early; was it cut off?" if cut_off else error.msg
        raise _at(source, error.pos, where, f"not valid JSON: {cause}") from None
    except (RecursionError, InputError) as error:
        raise _locate_defect(source, where) or error from None


def render(document: Mapping[str, object]) -> str:
    """One line per key, and one per item of a list of objects."""

    def value(item: object) -> str:
        return json.dumps(item, ensure_ascii=False, allow_nan=False)

    def entry(key: str, item: object) -> str:
        if isinstance(item, list) and item and isinstance(item[0], dict):
            rows = ",\n".join(f"    {value(row)}" for row in item)
            return f"  {value(key)}: [\n{rows}\n  ]"
        return f"  {value(key)}: {value(item)}"

    return "{\n" + ",\n".join(entry(key, item) for key, item in document.items()) + "\n}\n"


def _whole_number(digits: str) -> float:
    """Python refuses to convert very long numbers; as infinity they get an error with a place."""
    return int(digits) if len(digits) < 400 else float(digits)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {show(key)} appears twice")
    return mapping


def _locate_defect(source: str, where: str) -> InputError | None:
    """Finds the place of a repeated key or of absurd nesting, which the parser does not tell."""
    open_brackets: list[set[str]] = []
    colon = re.compile(r"\s*:")
    for match in _STRING_OR_BRACKET.finditer(source):
        token = match.group()
        if token in "[{":
            open_brackets.append(set())
            if len(open_brackets) > DEEPEST_NESTING:
                cause = f"nested too deeply, with over {DEEPEST_NESTING} levels here already"
                return _at(source, match.start(), where, cause)
        elif token in "]}":
            open_brackets.pop()
        elif colon.match(source, match.end()):
            if (key := json.loads(token)) in open_brackets[-1]:
                return _at(source, match.start(), where, f"the key {show(key)} appears twice")
            open_brackets[-1].add(key)
    return None


def _at(source: str, position: int, where: str, cause: str) -> InputError:
    line = source.count("\n", 0, position) + 1
    column = position - source.rfind("\n", 0, position)
    return InputError(cause, where=f"{where}, line {line}, column {column}")
