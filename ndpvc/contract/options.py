"""A strategy's options: its attrs fields, checked against their annotations."""

import math
import typing
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import attrs

from ..errors import InputError, show
from ..model import checks

T = TypeVar("T")


def option(default: T, help: str, *, least: float | None = None) -> T:
    """Declares a field of a strategy as an option.

    Args:
        default: Its value unless a configuration sets another.
        help: A line for `ndpvc plugins`.
        least: For a number, the least value that is allowed.
    """
    return attrs.field(default=default, metadata={"help": help, "least": least})


def option_fields(kind: type) -> list["attrs.Attribute[Any]"]:
    if not attrs.has(kind):
        return []
    return [field for field in attrs.fields(kind) if field.init]


def option_values(strategy: object) -> dict[str, Any]:
    return {
        field.alias or "": getattr(strategy, field.name) for field in option_fields(type(strategy))
    }


def from_table(kind: type[T], options: Mapping[str, object]) -> T:
    """Makes an attrs object. An unknown key, or a bad value, raises `InputError`.

    Args:
        kind: The attrs class.
        options: The values of its fields, by name.
    """
    if attrs.has(kind):
        attrs.resolve_types(kind)
    fields = {field.alias or "": field for field in option_fields(kind)}
    if options and not fields:
        raise InputError(f"there are no options to set, but {show(next(iter(options)))} is given")
    required = [name for name, field in fields.items() if field.default is attrs.NOTHING]
    values = checks.keys(options, fields, required)
    for name, value in values.items():
        try:
            values[name] = _check_for(fields[name].type)(value)
            least = fields[name].metadata.get("least")
            if least is not None and values[name] is not None and values[name] < least:
                raise InputError(f"expected at least {least:g}, found {show(value)}")
        except InputError as error:
            error.path = (name, *error.path)
            raise
    try:
        return kind(**values)
    except (ValueError, TypeError) as error:
        raise InputError(str(error.args[0] if error.args else error)) from None


def _check_for(annotation: object) -> Callable[[Any], object]:
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Literal and all(isinstance(choice, str) for choice in arguments):
        return checks.one_of(*arguments)
    if origin is tuple and arguments[1:] == (...,):
        return checks.list_of(_check_for(arguments[0]))
    if arguments[1:] == (type(None),):
        return checks.optional(_check_for(arguments[0]))
    plain: dict[object, Callable[[Any], object]] = {
        bool: checks.flag,
        int: _whole_number,
        float: _number_or_infinity,
        str: checks.text,
    }
    return plain.get(annotation, lambda value: value)


def _whole_number(value: object) -> int:
    if (amount := checks.number(value)) != int(amount):
        raise InputError(f"expected a whole number, found {show(value)}")
    return int(amount)


def _number_or_infinity(value: object) -> float:
    """JSON has no infinity, so a result file writes it as text."""
    return math.inf if value in (math.inf, "inf") else checks.number(value)
