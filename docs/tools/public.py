"""Lists the public API from its source. As a script, it checks the docstrings.

ruff cannot do that: it takes every module for public, and lets a docstring skip all parameters.
"""

import ast
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
MODULES = ("ndpvc", "ndpvc.plugin", "ndpvc.graph", "ndpvc.testing", "ndpvc.cli")


class Public(NamedTuple):
    """`module` is where it is defined. `parameters` are also a class's fields."""

    module: str
    name: str
    node: ast.stmt
    docstring: str | None
    parameters: list[str]


def path_of(module: str) -> Path:
    base = ROOT.joinpath(*module.split("."))
    candidates = base / "__init__.py", base.with_suffix(".py"), base.with_suffix(".pyi")
    return next(path for path in candidates if path.exists())


@cache
def _body(module: str) -> list[ast.stmt]:
    return ast.parse(path_of(module).read_text(encoding="utf-8")).body


def _name(node: ast.stmt) -> str:
    match node:
        case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
            return name
        case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
            return name
    return ""


def _parameters(node: ast.stmt) -> list[str]:
    if isinstance(node, ast.FunctionDef):
        given = node.args
        listed = [*given.posonlyargs, *given.args, given.vararg, *given.kwonlyargs, given.kwarg]
        return [arg.arg for arg in listed if arg and arg.arg not in ("self", "cls")]
    if not isinstance(node, ast.ClassDef):
        return []
    if makers := [member for member in node.body if _name(member) == "__init__"]:
        return _parameters(makers[-1])
    fields = (_name(member) for member in node.body if isinstance(member, ast.AnnAssign))
    return [name for name in fields if not name.startswith("_")]


def _described(module: str, name: str, body: list[ast.stmt]) -> Public | None:
    """Of several overloads, the last one has the docstring."""
    places = [at for at, node in enumerate(body) if _name(node) == name.rpartition(".")[2]]
    if not places:
        return None
    node, docstring = body[places[-1]], None
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        docstring = ast.get_docstring(node)
    else:
        match body[places[-1] + 1 :]:
            case [ast.Expr(ast.Constant(str(text))), *_]:
                docstring = text
    return Public(module, name, node, docstring, _parameters(node))


def _definition(module: str, name: str) -> Public:
    if found := _described(module, name, _body(module)):
        return found
    for node in _body(module):
        if isinstance(node, ast.ImportFrom) and name in (alias.name for alias in node.names):
            steps_up = node.level - (path_of(module).stem == "__init__")
            package = module.rsplit(".", steps_up)[0]
            return _definition(f"{package}.{node.module}", name)
    raise LookupError(f"{module} has no {name}")


def exported(module: str) -> list[Public]:
    listing = next(node for node in _body(module) if _name(node) == "__all__")
    assert isinstance(listing, ast.Assign)
    return [_definition(module, name) for name in ast.literal_eval(listing.value)]


def everything() -> Iterator[Public]:
    """The exported names, and their methods and properties."""
    for item in {(i.module, i.name): i for m in MODULES for i in exported(m)}.values():
        yield item
        if isinstance(item.node, ast.ClassDef):
            methods = (node.name for node in item.node.body if isinstance(node, ast.FunctionDef))
            for name in dict.fromkeys(name for name in methods if not name.startswith("_")):
                if method := _described(item.module, f"{item.name}.{name}", item.node.body):
                    yield method


def faults(item: Public) -> Iterator[str]:
    if not item.docstring:
        yield "has no docstring"
    explained = re.findall(r"^    \*{0,2}(\w+): \S", item.docstring or "", re.MULTILINE)
    yield from (f"does not explain {name}" for name in item.parameters if name not in explained)
    if isinstance(item.node, ast.FunctionDef):
        yield from (f"has no parameter {name}" for name in explained if name not in item.parameters)


if __name__ == "__main__":
    found = [
        f"{path_of(item.module).relative_to(ROOT)}:{item.node.lineno}: {item.name} {fault}"
        for item in everything()
        for fault in faults(item)
    ]
    sys.exit("\n".join(found) or None)
