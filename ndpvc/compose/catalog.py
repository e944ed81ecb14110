"""Everything that the installed plugins and the registry offer, by name."""

import functools
import inspect
import tomllib
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import attrs
import click

from .. import hookspecs
from ..errors import InputError, PluginError, PluginWarning, show, suggest
from ..model.instance import SIDE_KEYS
from .discovery import Plugin, discover

KINDS: Mapping[str, type[hookspecs.Strategy]] = {
    "formulation": hookspecs.Formulation,
    "constraint": hookspecs.Constraint,
    "reduction": hookspecs.Reduction,
    "separator": hookspecs.Separator,
    "strengthener": hookspecs.Strengthener,
    "heuristic": hookspecs.Heuristic,
    "bound": hookspecs.Bound,
    "checker": hookspecs.Checker,
    "branching_rule": hookspecs.BranchingRule,
    "tree": hookspecs.Tree,
    "observer": hookspecs.Observer,
}


def spoken(kind: str) -> str:
    return kind.replace("_", " ")


@attrs.frozen
class Entry:
    """A strategy class and its origin. One passed from Python has no plugin."""

    kind: str
    strategy: type[hookspecs.Strategy]
    plugin: Plugin | None = None

    @property
    def only_enforces_keys(self) -> bool:
        """Another constraint with `keys`, such as a subclass, could ask for anything besides."""
        return bool(getattr(self.strategy, "keys", ()) and self.plugin and self.plugin.first_party)

    @classmethod
    def of(cls, strategy: object, plugin: Plugin | None = None) -> "Entry":
        for kind, base in KINDS.items():
            if isinstance(strategy, type) and issubclass(strategy, base):
                _check_class(strategy, base)
                return cls(kind, strategy, plugin)
        raise PluginError(f"{strategy!r} is not a subclass of a kind of strategy")


class Catalog:
    def __init__(self, plugins: Iterable[Plugin] | None = None) -> None:
        self.plugins = list(discover() if plugins is None else plugins)
        self.strategies: dict[str, Entry] = {}
        self.readers: dict[str, tuple[type[hookspecs.Reader], Plugin]] = {}
        self.writers: dict[str, tuple[type[hookspecs.Writer], Plugin]] = {}
        self.advisors: dict[str, tuple[type[hookspecs.Advisor], Plugin]] = {}
        self.generators: dict[str, tuple[type[hookspecs.Generator], Plugin]] = {}
        self.commands: dict[str, tuple[click.Command, Plugin]] = {}
        self.configurations: dict[str, Mapping[str, Any]] = dict(_registry())
        self._owners = {("configuration", name): "the registry" for name in self.configurations}
        for plugin in self.plugins:
            try:
                self._admit(plugin)
            except PluginError as error:
                plugin.fault, plugin.offers = str(error), {}
            if plugin.fault and not plugin.blocked:
                message = f"plugin {show(plugin.name)} is not in use: {plugin.fault}"
                warnings.warn(message, PluginWarning, stacklevel=1)

    def strategy(self, name: str, kind: str | None = None) -> Entry:
        if (entry := self.strategies.get(name)) is not None:
            return entry
        known = [other for other, entry in self.strategies.items() if kind in (None, entry.kind)]
        hint = suggest(name, known, list_up_to=20)
        raise InputError(
            f"{show(name)} is not a known {spoken(kind or 'strategy')}.{hint}{self.absent()}"
        )

    def absent(self) -> str:
        """A sentence to append about the plugins that might have had what is missing."""
        return "".join(
            f" The plugin {show(plugin.name)} {'is blocked' if plugin.blocked else 'did not load'}."
            for plugin in self.plugins
            if plugin.blocked or plugin.fault
        )

    def _admit(self, plugin: Plugin) -> None:
        """Takes all that the plugin offers, or nothing."""
        strategies = []
        for kind, base in KINDS.items():
            for strategy in plugin.offers.get(f"ndpvc_{kind}s", ()):
                _check_class(strategy, base)
                strategies.append((strategy.name, Entry(kind, strategy, plugin)))
        commands = [
            (_command_name(command), (command, plugin))
            for command in plugin.offers.get("ndpvc_commands", ())
        ]
        configurations = list(plugin.offers.get("ndpvc_configurations", {}).items())
        for name, table in configurations:
            if not isinstance(name, str) or not isinstance(table, Mapping):
                raise PluginError(f"its configuration {name!r} is not a named table")
        offered: dict[str, tuple[dict[str, Any], list[tuple[str, Any]]]] = {
            "strategy": (self.strategies, strategies),
            "reader": (self.readers, _classes(plugin, "ndpvc_readers", hookspecs.Reader)),
            "writer": (self.writers, _classes(plugin, "ndpvc_writers", hookspecs.Writer)),
            "advisor": (self.advisors, _classes(plugin, "ndpvc_advisors", hookspecs.Advisor)),
            "generator": (
                self.generators,
                _classes(plugin, "ndpvc_generators", hookspecs.Generator),
            ),
            "command": (self.commands, commands),
            "configuration": (self.configurations, configurations),
        }
        owners = dict(self._owners)
        for what, (_, items) in offered.items():
            for name, _ in items:
                if owner := owners.get((what, name)):
                    raise PluginError(f"the {what} name {show(name)} is already taken by {owner}")
                owners[what, name] = f"the plugin {show(plugin.name)}"
        self._owners = owners
        for known, items in offered.values():
            known.update(items)


def _classes(plugin: Plugin, hook: str, base: type) -> list[tuple[str, Any]]:
    offered = plugin.offers.get(hook, ())
    for candidate in offered:
        _check_class(candidate, base)
    return [(candidate.name, (candidate, plugin)) for candidate in offered]


def _check_class(candidate: object, base: type) -> None:
    if not isinstance(candidate, type) or not issubclass(candidate, base):
        raise PluginError(f"{candidate!r} is not a subclass of {base.__name__}")
    if not isinstance(getattr(candidate, "name", None), str):
        raise PluginError(f'{candidate.__name__} needs a name, as in `name = "my-name"`')
    if inspect.isabstract(candidate):
        missing = ", ".join(sorted(candidate.__abstractmethods__))  # type: ignore[attr-defined]
        raise PluginError(f"{candidate.__name__} does not implement {missing}")
    if issubclass(candidate, hookspecs.Constraint) and not {*candidate.keys} <= {*SIDE_KEYS}:
        known = " and ".join(map(show, SIDE_KEYS))
        raise PluginError(f"{candidate.__name__} has keys that no instance has; those are {known}")


def _command_name(command: object) -> str:
    if not isinstance(command, click.Command) or not command.name:
        raise PluginError(f"its command {command!r} is not a click command with a name")
    return command.name


@functools.cache
def _registry() -> Mapping[str, Mapping[str, Any]]:
    """registry.toml lies inside the installed package, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    path = next(
        p for p in (package / "registry.toml", package.parent / "registry.toml") if p.exists()
    )
    return dict(tomllib.loads(path.read_text(encoding="utf-8"))["configs"])
