"""Public names whose code lives in a plugin. The wheel's own copy of that plugin serves them."""

from importlib import import_module
from typing import Any


def moved_to(plugin: str, module: str) -> Any:
    return import_module(f"{__package__}.bundled.ndpvc_{plugin}.{module}")
