"""The command line, and what a plugin needs to add a command to it."""

from .app import main
from .exits import Exit
from .inputs import ConfigOption, Input, JsonFlag, SetOption, config_from, takes_input
from .output import columns, number, print_json, say

__all__ = [
    "ConfigOption",
    "Exit",
    "Input",
    "JsonFlag",
    "SetOption",
    "columns",
    "config_from",
    "main",
    "number",
    "print_json",
    "say",
    "takes_input",
]
