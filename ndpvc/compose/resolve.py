"""Applies the layers of a configuration, one after the other, to get a composition."""

from collections.abc import Mapping
from typing import Any

import attrs

from ..contract.options import from_table, option_values
from ..errors import InputError, PluginError, located, show, suggest
from ..model import checks
from ..model.instance import PROBLEMS
from .catalog import KINDS, Catalog, Entry
from .composition import Composition, Part
from .config import FORMAT, LISTS, VERSION, Base, Config, Table
from .loop import Loop

_SETTINGS = ("formulation", *LISTS, "drop", "add", "options", "loop", "scip")
# The last four let the `config` of a result serve as a configuration.
_ABOUT = ("extends", "description", "aliases", "for", "format", "version", "name", "plugins")


def compose(config: Config | Base, problem: str, catalog: Catalog) -> Composition:
    name, layers = (config if isinstance(config, Config) else Config(config)).layers(catalog)
    draft = _Draft(catalog)
    description = ""
    for layer in layers:
        with located(layer.where):
            checks.header(layer.table, FORMAT, VERSION)
            table = checks.keys(layer.table, (*_SETTINGS, *_ABOUT))
            description = checks.text(table.get("description", description))
            draft.apply(table)
            with located("", "for"):
                overlays = checks.keys(table.get("for", {}), PROBLEMS)
            with located("", "for", problem):
                draft.apply(checks.keys(overlays.get(problem, {}), _SETTINGS))
    parts = sorted(draft.parts, key=lambda part: (list(KINDS).index(part.entry.kind), part.stage))
    if not any(part.entry.kind in ("formulation", "heuristic") for part in parts):
        cause = "it has neither a formulation nor a heuristic; add one, or use `extends`"
        raise InputError(cause, where=f"the configuration {name}")
    return Composition(name, description, problem, tuple(parts), draft.loop, draft.scip)


def compose_variants(config: Config, catalog: Catalog) -> dict[str, Composition]:
    """Its composition for each problem that it solves."""
    variants, errors = {}, []
    for problem in PROBLEMS:
        try:
            if (composition := compose(config, problem, catalog)).solves(problem):
                variants[problem] = composition
        except InputError as error:
            errors.append(error)
    if not variants:
        raise errors[0] if errors else InputError("its strategies have no problem in common")
    return variants


class _Draft:
    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog
        self.parts: list[Part] = []
        self.loop = Loop()
        self.scip: dict[str, Any] = {}

    def apply(self, table: Table) -> None:
        if table.get("scip") and "trees" not in table:  # settings for SCIP ask for its search
            self._replace("tree", [])
        for key in _SETTINGS:
            if key in table:
                with located("", key):
                    self._set(key, table[key])

    def _set(self, key: str, value: Any) -> None:
        if key == "loop":
            self.loop = from_table(Loop, {**option_values(self.loop), **checks.keys(value, value)})
        elif key == "scip":
            self.scip.update(checks.keys(value, value))
        elif key == "options":
            for label, options in checks.keys(value, value).items():
                self._change(self._labelled(label), options)
        elif key == "drop":
            for label in _listed(value):
                self.parts.remove(self._labelled(checks.text(label)))
        elif key == "add":
            for item in _listed(value):
                self._add(item)
        else:
            self._replace(key.removesuffix("s"), value)

    def _replace(self, kind: str, value: Any) -> None:
        self.parts = [part for part in self.parts if part.entry.kind != kind]
        items = [] if value in ("none", None) else _listed(value)
        if kind == "formulation" and len(items) > 1:
            raise InputError("a configuration has one formulation")
        staged = kind == "separator" and any(isinstance(item, list | tuple) for item in items)
        for stage, group in enumerate(items if staged else [items]):
            for item in _listed(group):
                self.parts.append(self._part(item, kind, stage))

    def _add(self, item: Any) -> None:
        """A separator goes first: after an exact one, it would never be asked."""
        first_stage = min((p.stage for p in self.parts if p.entry.kind == "separator"), default=0)
        part = self._part(item, None, first_stage)
        if part.entry.kind == "formulation":
            raise InputError(f"a formulation is set, not added: formulation = {show(part.label)}")
        self.parts.insert(0 if part.entry.kind == "separator" else len(self.parts), part)

    def _part(self, item: Any, kind: str | None, stage: int) -> Part:
        options = checks.keys(item, item, ["use"]) if isinstance(item, Mapping) else {"use": item}
        use = options.pop("use")
        if isinstance(use, str):
            entry = self.catalog.strategy(use, kind)
        elif isinstance(use, type):
            try:
                entry = Entry.of(use)
            except PluginError as error:
                raise InputError(str(error)) from None
        else:
            raise InputError(f"expected a strategy's name or class, found {show(use)}")
        if kind not in (None, entry.kind):
            raise InputError(f"{show(entry.strategy.name)} is a {entry.kind}, not a {kind}")
        label = wanted = checks.name(options.pop("as", entry.strategy.name))
        taken = {part.label for part in self.parts}
        for number in range(2, len(taken) + 2):
            label = f"{wanted}#{number}" if label in taken else label
        with located("", label):
            after = self._after(entry, options, ())
            strategy = from_table(entry.strategy, options)
        return Part(label, entry, strategy, stage if entry.kind == "separator" else 0, after)

    def _change(self, part: Part, options: Any) -> None:
        with located("", part.label):
            merged = {**option_values(part.strategy), **checks.keys(options, options)}
            after = self._after(part.entry, merged, part.after)
            strategy = from_table(part.entry.strategy, merged)
        self.parts[self.parts.index(part)] = attrs.evolve(part, strategy=strategy, after=after)

    def _after(
        self, entry: Entry, options: dict[str, Any], old: tuple[str, ...]
    ) -> tuple[str, ...]:
        """Takes `after` out of a strengthener's options. It may name an unused separator."""
        if entry.kind != "strengthener" or "after" not in options:
            return old
        with located("", "after"):
            names = checks.list_of(checks.name)(_listed(options.pop("after")))
            for name in set(names) - {n for p in self.parts for n in (p.label, p.strategy.name)}:
                self.catalog.strategy(name, "separator")
        return names

    def _labelled(self, label: str) -> Part:
        by_label = {part.label: part for part in self.parts}
        if label not in by_label:
            hint = suggest(label, [*by_label, "loop", "scip"], list_up_to=30)
            raise InputError(f"{show(label)} is not part of this configuration.{hint}")
        return by_label[label]


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]
