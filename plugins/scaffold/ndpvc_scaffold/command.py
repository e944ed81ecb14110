"""`ndpvc new-plugin`."""

import re
import shlex
from contextlib import suppress
from pathlib import Path
from string import Template

import click

import ndpvc
from ndpvc import InputError
from ndpvc.cli import say, write_file
from ndpvc.plugin import show, suggest

_TEMPLATES = Path(__file__).with_name("templates")
KINDS = (
    *("separator", "strengthener", "heuristic", "formulation", "constraint", "reduction"),
    *("bound", "branching-rule", "checker", "tree", "observer"),
)
_COMMON = {"readme": "README.md", "tests": "tests/test_${module}.py"}
_NATIVE = {
    "native/pyproject": "pyproject.toml",
    "native/cmake": "CMakeLists.txt",
    "native/cpp": "native/cuts.cpp",
    "native/separator": "src/${module}/__init__.py",
}


@click.command("new-plugin")
@click.argument("name")
@click.option("--kind", default="separator", metavar="KIND", help=f"One of {', '.join(KINDS)}.")
@click.option("--native", is_flag=True, help="Write the separator in C++.")
def new_plugin(name: str, kind: str, native: bool) -> None:
    """Write an installable plugin, with its tests, into the folder NAME."""
    folder, kind = Path(name), _known_kind(kind)
    if native and kind != "separator":
        cause = f"its example is a separator. Write that, and make a {kind} of its Python class"
        raise InputError(cause, where="--native")
    plugin = re.sub(r"^ndpvc[-_]", "", folder.name.lower())
    _check_name(plugin, name)
    words = {
        "name": plugin,
        "module": f"ndpvc_{plugin.replace('-', '_')}",
        "setting": {"formulation": "formulation", "tree": "trees"}.get(kind, "add") + f"={plugin}",
        "install": "" if native else "-e ",
    }
    in_python = {"pyproject": "pyproject.toml", f"kinds/{kind}": "${module}/__init__.py"}
    _write(folder, _COMMON | (_NATIVE if native else in_python), words)
    place = shlex.quote(str(folder) if folder.is_absolute() else f"./{folder}")
    say(
        f"Wrote the plugin {plugin} into {folder}. Next:\n\n"
        f"  pip install {words['install']}{place} pytest\n  pytest {place}\n"
        f"  ndpvc solve INPUT --set {words['setting']}"
    )


def _known_kind(given: str) -> str:
    kind = re.sub(r"[_ ]", "-", given.lower())
    if (kind := "branching-rule" if kind == "branching" else kind) not in KINDS:
        hint = suggest(kind, KINDS, list_up_to=20)
        raise InputError(f"{show(given)} is not a kind of strategy.{hint}", where="--kind")
    return kind


def _check_name(plugin: str, given: str) -> None:
    if not re.fullmatch(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*", plugin):
        raise InputError("a name is letters, digits and hyphens, from a letter", where=given)
    if plugin in ndpvc.versions() or _is_strategy(plugin):
        raise InputError(f"{show(plugin)} is taken by an installed plugin or strategy", where=given)


def _is_strategy(name: str) -> bool:
    for config in (ndpvc.Config({"formulation": name}), ndpvc.Config("heuristic").add(name)):
        with suppress(InputError):
            return bool(ndpvc.resolve(config))
    return False


def _write(folder: Path, files: dict[str, str], words: dict[str, str]) -> None:
    try:
        if folder.exists() and (folder.is_file() or any(folder.iterdir())):
            raise InputError("exists already; choose another name", where=str(folder))
        for template, target in files.items():
            text = (_TEMPLATES / f"{template}.txt").read_text(encoding="utf-8")
            path = folder / Template(target).substitute(words)
            path.parent.mkdir(parents=True, exist_ok=True)
            write_file(path, Template(text).safe_substitute(words))  # CMake has a $ of its own
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", where=str(folder)) from None
