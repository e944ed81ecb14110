"""The command line, and what a plugin needs to add a command to it."""

from ..files import check_writable, write_file
from .app import main
from .exits import Exit
from .inputs import Input, json_option, takes_config, takes_input, time_limit_option
from .output import columns, number, print_json, say

__all__ = [
    "Exit",
    "Input",
    "check_writable",
    "columns",
    "json_option",
    "main",
    "number",
    "print_json",
    "say",
    "takes_config",
    "takes_input",
    "time_limit_option",
    "write_file",
]
