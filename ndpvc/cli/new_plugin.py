"""`ndpvc new-plugin`."""

import re
import shlex
from pathlib import Path
from string import Template

import click

from ..compose.catalog import Catalog
from ..errors import InputError, show
from ..files import write_file
from .output import say

_FILES = {
    "pyproject.txt": "pyproject.toml",
    "readme.txt": "README.md",
    "plugin.txt": "${module}/__init__.py",
    "tests.txt": "tests/test_${module}.py",
}


@click.command()
@click.argument("name")
def new_plugin(name: str) -> None:
    """Write an installable plugin, with its tests, into the folder NAME."""
    folder = Path(name)
    plugin = re.sub(r"^ndpvc[-_]", "", folder.name.lower())
    _check_name(plugin, name)
    words = {"name": plugin, "module": f"ndpvc_{plugin.replace('-', '_')}"}
    try:
        if folder.exists() and (folder.is_file() or any(folder.iterdir())):
            raise InputError("exists already; choose another name", where=name)
        for template, target in _FILES.items():
            text = (Path(__file__).parent / "template" / template).read_text(encoding="utf-8")
            path = folder / Template(target).substitute(words)
            path.parent.mkdir(parents=True, exist_ok=True)
            write_file(path, Template(text).substitute(words))
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", where=name) from None
    place = shlex.quote(str(folder) if folder.is_absolute() else f"./{folder}")
    say(
        f"Wrote the plugin {plugin} into {folder}. Next:\n\n"
        f"  pip install -e {place} pytest\n  pytest {place}\n  ndpvc solve INPUT --set add={plugin}"
    )


def _check_name(plugin: str, given: str) -> None:
    if not re.fullmatch(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*", plugin):
        raise InputError("a name is letters, digits and hyphens, from a letter", where=given)
    catalog = Catalog()
    if plugin in catalog.strategies or any(other.name == plugin for other in catalog.plugins):
        raise InputError(f"{show(plugin)} is taken by an installed plugin or strategy", where=given)
