"""A TOML file that carries its format and version."""

import tomllib
from typing import Any

from ..errors import InputError, located
from ..files import read_bytes
from ..model import checks
from .source import Source


def read_toml(path: str, format_name: str, version: int) -> dict[str, Any]:
    """Its table without `format` and `version`. Another format or a later version is refused.

    Args:
        path: The file's path.
        format_name: What its key `format` has to be, if it has one.
        version: The latest version that the caller knows.
    """
    try:
        document = tomllib.loads(Source(path, read_bytes(path)).text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"not valid TOML: {error}", where=path) from None
    except RecursionError:
        raise InputError("nested too deeply", where=path) from None
    with located(path):
        checks.header(document, format_name, version)
    return {key: value for key, value in document.items() if key not in ("format", "version")}
