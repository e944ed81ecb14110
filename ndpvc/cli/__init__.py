"""The command line, and what a plugin needs to add a command to it."""

from ..files import check_writable, write_file
from .app import main
from .exits import Exit
from .inputs import Input, json_option, takes_config, takes_input, time_limit_option
from .output import columns, counted, number, print_json, rounded, say
from .summary import describe_instance

__all__ = [
    "Exit",
    "Input",
    "check_writable",
    "columns",
    "counted",
    "describe_instance",
    "json_option",
    "main",
    "number",
    "print_json",
    "rounded",
    "say",
    "takes_config",
    "takes_input",
    "time_limit_option",
    "write_file",
]
