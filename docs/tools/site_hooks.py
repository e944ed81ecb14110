"""Makes a site of pages that are written to be read in the repository.

It takes in the README and CONTRIBUTING.md, copies the other files that pages link to, and fills
the two reference pages from the docstrings and the help.
"""

import posixpath
import re
from collections.abc import Iterator

import click
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.pages import Page
from public import MODULES, ROOT, exported

from ndpvc.cli.app import command_group
from ndpvc.compose.catalog import Catalog

_FROM_ROOT = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md"}
# What follows this mark on a page is for readers of the repository.
_MADE_HERE = "<!-- site -->"
_LINK = re.compile(r"(?<=\]\()(?!https?:)[^)#\s]+")


def _target(link: str, page: str) -> str:
    """Its path in the repository. A folder stands for its README."""
    path = posixpath.normpath(link if page in _FROM_ROOT.values() else f"docs/{link}")
    return f"{path}/README.md" if (ROOT / path / "README.md").exists() else path


def _on_site(path: str) -> str:
    """A browser shows source code only if it is served as text."""
    if path.startswith("docs/") or path in _FROM_ROOT:
        return _FROM_ROOT.get(path, path.removeprefix("docs/"))
    is_for_download = path.endswith((".ipynb", ".geojson", ".json", ".csv"))
    return f"source/{path}{'' if is_for_download else '.txt'}"


def _text_of(path: str) -> str:
    if (ROOT / path).is_dir():
        return "\n".join(sorted(entry.name for entry in (ROOT / path).iterdir()))
    return (ROOT / path).read_text(encoding="utf-8")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    for path, name in _FROM_ROOT.items():
        files.append(File.generated(config, name, content=_text_of(path)))
    pages = [*files.documentation_pages()]
    linked = {_target(link, p.src_uri) for p in pages for link in _LINK.findall(p.content_string)}
    for path in sorted(linked):
        if (name := _on_site(path)).startswith("source/") and (ROOT / path).exists():
            level = InclusionLevel.NOT_IN_NAV
            files.append(File.generated(config, name, content=_text_of(path), inclusion=level))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    name = page.file.src_uri
    markdown = _LINK.sub(lambda link: _on_site(_target(link.group(), name)), markdown)
    markdown = markdown.partition(_MADE_HERE)[0]
    if name == "api.md":
        return "\n\n".join([markdown, *_api()])
    if name == "commands.md":
        return "\n\n".join(
            [markdown, *_help(click.Context(command_group(Catalog()), info_name="ndpvc"))]
        )
    return markdown


def _api() -> Iterator[str]:
    for module in MODULES:
        yield f"## `{module}`"
        # The functions come first, since a reader starts with those.
        for item in sorted(exported(module), key=lambda item: not item.name.islower()):
            yield f"::: {item.module}.{item.name}\n    options:\n      heading_level: 3"


def _help(context: click.Context) -> Iterator[str]:
    context.terminal_width = context.max_content_width = 78
    yield f"## `{context.command_path}`\n\n```text\n{context.get_help()}\n```"
    if isinstance(group := context.command, click.Group):
        for name in group.list_commands(context):
            if (command := group.get_command(context, name)) and not command.hidden:
                yield from _help(click.Context(command, context, name))
