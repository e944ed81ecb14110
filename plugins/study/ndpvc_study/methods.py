"""A study's methods: each configuration, with each choice of the configuration options varied."""

import hashlib
import itertools
import json
import os
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import attrs

import ndpvc
from ndpvc import Config, InputError
from ndpvc.plugin import PROBLEMS

_LATER_LISTS = ("constraints", "reductions", "bounds", "branching_rules")
_LATER_PARTS = (
    *("idle-limits", "implied-demands", "contract-existing"),
    *("failure-partitions", "layered-tree", "level-cuts", "level-search"),
    *("region-search", "cut-ascent", "independent-parts", "region-bounds"),
)
_LATER_PLUGINS = (("reductions", "0.1.0"), ("rooted", "0.1.0"), ("regions", "0.1.0"))
# Without a constraint, it would be another problem.
_ABLATED = (
    "reductions",
    "strengtheners",
    "heuristics",
    "bounds",
    "checkers",
    "branching_rules",
    "trees",
)


@attrs.frozen(eq=False)
class Method:
    """`resolved` has its composition for each problem. `left_out` is set in an ablation.

    A `starred` one starts from the best design that the study's other runs have found.
    """

    config: str
    settings: dict[str, Any]
    resolved: dict[str, Any]
    digest: str
    left_out: str | None = None
    starred: bool = False

    @cached_property
    def plugins(self) -> set[str]:
        return {name for table in self.resolved.values() for name in table["plugins"]}

    @property
    def bounds(self) -> bool:
        """Whether it proves bounds, or is only a heuristic."""
        return all(table["formulation"] != "none" for table in self.resolved.values())

    @cached_property
    def question(self) -> str:
        """Methods with other constraints solve another problem."""
        return json.dumps(next(iter(self.resolved.values()))["constraints"], sort_keys=True)


def combinations(vary: Mapping[str, list[Any]]) -> list[dict[str, Any]]:
    distinct = ({repr(value): value for value in values}.values() for values in vary.values())
    return [dict(zip(vary, values, strict=True)) for values in itertools.product(*distinct)]


def locate(name: str, study_path: str) -> Config:
    """A configuration file is relative to the study's."""
    is_file = ".toml" in name or os.sep in name
    return Config(str(Path(study_path).parent / name) if is_file else name)


def make_method(
    label: str, config: Config, settings: dict[str, Any], left_out: str | None = None
) -> Method:
    for key, value in settings.items():
        config = config.set(key, value)
    resolved, errors = {}, []
    for problem in PROBLEMS:
        try:
            resolved[problem] = ndpvc.resolve(config, problem)
        except InputError as error:
            errors.append(error)
    if not resolved:
        raise errors[0]
    identity = {problem: _identity(table, problem) for problem, table in resolved.items()}
    digest = hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()
    return Method(label, settings, resolved, digest, left_out)


def _identity(table: dict[str, Any], problem: str) -> dict[str, Any]:
    """The composition as the first release wrote it, so that its stored runs keep their keys.

    That release had fewer kinds of strategy, and `tree` 0.1.0 was a part of `ff`. Its `default` and
    `heuristic` lacked the parts that have since been added for other kinds of instance, and
    had `hop-cuts` oriented. `ruin-recreate` had no `persist`.
    All that counts only where some of it is changed or left out.
    """
    name = table["name"]
    if name in ("default", "heuristic") and _later(table) == _later(ndpvc.resolve(name, problem)):
        plugins = {n: v for n, v in table["plugins"].items() if (n, v) not in _LATER_PLUGINS}
        table = table | {
            key: _earlier(table[key]) for key in ("reductions", "heuristics", "bounds")
        }
        table |= {"separators": [*map(_earlier, table["separators"])], "plugins": plugins}
        if "oriented" in (table["formulation"] or ()):
            table["formulation"] = table["formulation"] | {"oriented": True}
    versions = {name: v for name, v in table["plugins"].items() if (name, v) != ("tree", "0.1.0")}
    kept = {key: value for key, value in table.items() if value or key not in _LATER_LISTS}
    return kept | {"plugins": versions}


def _later(table: dict[str, Any]) -> list[object]:
    lists = (table["reductions"], *table["separators"], table["heuristics"], table["bounds"])
    parts = [entry for entries in lists for entry in entries if entry["use"] in _LATER_PARTS]
    parts += [entry["persist"] for entry in table["heuristics"] if "persist" in entry]
    return [*parts, isinstance(table["formulation"], dict) and table["formulation"].get("oriented")]


def _earlier(entries: list[dict[str, Any]]) -> list[dict[str, Any]]:
    kept = (entry for entry in entries if entry["use"] not in _LATER_PARTS)
    return [{key: value for key, value in entry.items() if key != "persist"} for entry in kept]


def ablations(config: Config, problem: str) -> Iterator[tuple[str, Config]]:
    """Without each strategy, each switch of a tree, and each loop option that it sets."""
    whole = ndpvc.resolve(config, problem)
    lists = [
        *whole["separators"],
        *(whole[key] for key in _ABLATED),
    ]
    for entry in itertools.chain(*lists):
        label = entry.get("as", entry["use"])
        yield label, config.drop(label)
    for entry in whole["trees"]:
        for key in (
            f"{entry.get('as', entry['use'])}.{k}" for k, on in entry.items() if on is True
        ):
            yield key, config.set(key, False)
    plain = ndpvc.resolve({**whole, "loop": {}}, problem)["loop"]
    for key, value in whole["loop"].items():
        if value != plain[key]:
            yield f"loop.{key}", config.set(f"loop.{key}", plain[key])
