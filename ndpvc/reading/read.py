"""`ndpvc.read`: a file, what the options add to it, and then the problem options."""

import functools
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import attrs

from ..contract.source import Source
from ..errors import InputError, located
from ..files import STANDARD_INPUT, FilePath, read_bytes, within_memory, write_file
from ..model import checks, json_text
from ..model.instance import Instance
from ..model.instance_json import instance_to_dict, part_to_dict
from ..model.names import NodeFinder
from ..model.options import flag_of, with_options
from ..model.pairs import samples
from ..model.parts import Demand, Node
from ..model.positions import doubt_about_positions, with_missing_placed
from ..model.read_options import READ_CHECKS
from ..model.requirements import check_recorded, with_requirements
from ..model.supplements import (
    all_pairs,
    between_terminals,
    to_hubs,
    with_computed_costs,
    with_computed_lengths,
    with_positions,
)
from .additions import (
    PRICES,
    all_existing,
    read_candidates,
    warn_of_idle_options,
    with_candidates,
    with_prices,
)
from .formats import is_instance_file, parse, supplement

Part = TypeVar("Part", Node, Demand)

_ABOUT_DEMANDS = {"demands", "terminals", "root", "hubs"}
_ABOUT_TEXT = (
    *("keep_parallel", "keep_case", "cost", "length", "decimal", "encoding", "ends"),
    *("coordinates", "existing", "snap", "split_lines"),
)


def read(
    path: FilePath,
    *,
    problem: str | None = None,
    k: int | None = None,
    hops: int | str | None = None,
    backup_hops: int | str | None = None,
    protection_hops: int | str | None = None,
    max_length: float | str | None = None,
    backup_max_length: float | str | None = None,
    best_effort: bool | None = None,
    resilience: float | None = None,
    failures: str | Iterable[str] | None = None,
    max_degree: int | None = None,
    demands: FilePath | Iterable[Demand | tuple[str, str]] | None = None,
    terminals: str | Iterable[str] | None = None,
    root: str | None = None,
    hubs: str | Iterable[str] | None = None,
    nodes: FilePath | None = None,
    cost: str | None = None,
    length: str | None = None,
    ends: str | Iterable[str] | None = None,
    coordinates: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    keep_parallel: bool = False,
    keep_case: bool = False,
    existing: bool = False,
    candidates: FilePath | int | None = None,
    cost_per_km: float | None = None,
    cost_per_link: float | None = None,
    route_factor: float | None = None,
    place_missing: bool = False,
    snap: float | None = None,
    split_lines: bool = False,
    requirements: Mapping[str, Any] | None = None,
) -> Instance:
    """Reads an instance file, or any format that a plugin knows.

    The options are those of the command line. They replace the file's own values.

    Args:
        path: The file's path, or "-" for standard input.
        problem: "ndpvc", "ndpvc-per" or "hsndp".
        k: It has to survive k − 1 failures at once. In the k-HSNDP, k is the number of paths.
        hops: The most edges on a path with nothing failed. "min" is the least that every demand can
            meet, and "min+1" one more.
        backup_hops: The most edges on a path after failures. "+1" is one more than `hops`.
        protection_hops: In the k-HSNDP, the most edges on each path but one.
        max_length: The most length of a path with nothing failed. "x1.5" is 1.5 times the demand's
            shortest.
        backup_max_length: The most length of a path after failures.
        best_effort: Whether to excuse a demand from what not even the full graph survives.
        resilience: In the NDPVC-PER, failures count if they have a chance of at least 1 minus this.
        failures: What can fail, of "edges", "nodes" and "risk_groups".
        max_degree: The most links that a design may have at a node.
        demands: A table of demands, a list of pairs, or "all" for all pairs of sites.
        terminals: Nodes that get a demand between each two.
        root: A node that gets a demand to each terminal instead.
        hubs: Nodes of which each terminal has to reach any one.
        nodes: A table or a map with the nodes' positions.
        cost: The column of the costs, or "distance" or "unit".
        length: The column of the lengths, or "distance", "cost" or "unit".
        ends: The titles of the two columns that have a link's ends.
        coordinates: "geographic" if x and y are longitude and latitude, or "plane".
        decimal: The decimal mark of numbers, "point" or "comma".
        encoding: The code page of a text file, such as "cp1250".
        keep_parallel: Whether to take each listed link as a cable of its own, even if it is listed
            both ways.
        keep_case: Whether to tell names apart just as they are typed.
        existing: Whether all links of the file are built already, and so need no cost.
        candidates: Links that could be built: "all" for straight ones between all nodes, a number
            for about so many from each node, or a file.
        cost_per_km: Their price for each unit of length.
        cost_per_link: Their price for each link, on top of that.
        route_factor: A straight candidate is this many times as long as the distance.
        place_missing: Whether to put each node without a position among its neighbours.
        snap: The most metres between the end of a drawn line and the site that it is joined to.
        split_lines: Whether to cut a drawn line where it passes a site or another line's end.
        requirements: Those of a stored result. They apply where no option is given.
    """
    tables = {"nodes": nodes}
    if isinstance(demands, str | os.PathLike) and demands != "all":
        tables["demands"], demands = demands, None
    elif not isinstance(demands, str | os.PathLike | None):
        demands = [d if isinstance(d, Demand) else Demand(*d) for d in demands]
    if isinstance(candidates, str) and re.fullmatch(r"\s*-?[0-9]{1,18}\s*", candidates):
        candidates = int(candidates)
    elif isinstance(candidates, str | os.PathLike) and candidates != "all":
        tables["candidates"], candidates = candidates, None
    terminals, hubs, ends = (
        split_names(names) if isinstance(names, str) else None if names is None else list(names)
        for names in (terminals, hubs, ends)
    )
    given = {
        **{"demands": demands, "terminals": terminals, "root": root, "hubs": hubs},
        **{"cost": cost, "length": length},
        **{"coordinates": coordinates, "decimal": decimal, "encoding": encoding, "ends": ends},
        **{"keep_parallel": keep_parallel or None, "keep_case": keep_case or None},
        **{"existing": existing or None, "candidates": candidates, "route_factor": route_factor},
        **{"cost_per_km": cost_per_km, "cost_per_link": cost_per_link, "snap": snap},
        **{"place_missing": place_missing or None, "split_lines": split_lines or None},
    }
    with located("the result's requirements"):
        recorded = check_recorded(requirements or {})
    files = {part: table for part, table in tables.items() if table is not None}
    with within_memory(path):
        source = _source_of(path)
        then = _still_to_apply(recorded.get("read_with", {}), source)
        instance = _load(source, _merge(then, given, files), files)
    with located(str(path)):
        return with_options(
            _as_recorded(instance, recorded) if recorded else instance,
            problem=problem,
            k=k,
            hops=hops,
            backup_hops=backup_hops,
            protection_hops=protection_hops,
            max_length=max_length,
            backup_max_length=backup_max_length,
            best_effort=best_effort,
            resilience=resilience,
            max_degree=max_degree,
            failures=failures if isinstance(failures, str | None) else list(failures),
        )


def split_names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def write(instance: Instance, path: FilePath) -> None:
    """Writes an instance file.

    Args:
        instance: The network with its demands and requirements.
        path: The file's path.
    """
    write_file(path, json_text.render(instance_to_dict(instance)))


def _source_of(file: FilePath) -> Source:
    return Source("standard input" if file == STANDARD_INPUT else str(file), read_bytes(file))


def _still_to_apply(recorded: Mapping[str, Any], source: Source) -> Mapping[str, Any]:
    """An instance file that was converted from a map has its candidates, and they are not built."""
    if recorded.get("of_instance_file") or not is_instance_file(source):
        return recorded
    applied = ("existing", "candidates", *PRICES, "place_missing", "snap", "split_lines")
    measures = ("cost", "length") if recorded.keys() & {"candidates", *PRICES} else ()
    return {key: value for key, value in recorded.items() if key not in applied + measures}


def _merge(
    recorded: Mapping[str, Any], given: Mapping[str, Any], files: Mapping[str, FilePath]
) -> dict[str, Any]:
    stated = {*files, *(key for key, value in given.items() if value is not None)}
    if "demands" in stated and stated & {"terminals", "root", "hubs"}:
        cause = "it cannot be combined with --terminals or --root, nor with --hubs"
        raise InputError(cause, where="--demands")
    if {"root", "hubs"} <= stated:
        raise InputError("it cannot be combined with --root", where="--hubs")
    replaced = stated | (_ABOUT_DEMANDS if stated & _ABOUT_DEMANDS else set())
    options = {key: value for key, value in recorded.items() if key not in replaced}
    for key in (key for key in given if given[key] is not None):
        with located(flag_of(key)):
            options[key] = READ_CHECKS[key](given[key])
    return options


def _as_recorded(instance: Instance, recorded: dict[str, Any]) -> Instance:
    """The limits in a table of demands or nodes stay, unless the result was made with that one."""
    then, now = recorded.get("read_with", {}), instance.read_with
    if isinstance(now.get("demands"), list) and now["demands"] != then.get("demands"):
        if any(demand.has_limits for demand in instance.demands):
            recorded["demands"] = instance.demands
    elif "demands" in recorded:
        recorded["demands"] = _by_todays_names(recorded["demands"], instance)
    if now.get("nodes") != then.get("nodes"):
        own = {n.id: n.max_degree for n in instance.nodes if n.max_degree is not None}
        recorded["node_max_degree"] = own or recorded.get("node_max_degree", {})
    return with_requirements(instance, recorded)


class _Unheard(Source):
    """For a first look at a file that will be read again."""

    def warn(self, message: str, place: str = "") -> None:
        pass


def _load(file: Source, options: dict[str, Any], files: Mapping[str, FilePath]) -> Instance:
    """Adds what the tables hold to `options`, which the instance then records."""
    how = {key: options[key] for key in _ABOUT_TEXT if key in options}
    how["demands_given"] = bool(_ABOUT_DEMANDS & {*options, *files})
    how["candidates_given"] = "candidates" in {*options, *files}
    tables = {part: attrs.evolve(_source_of(path), **how) for part, path in files.items()}
    recorded_nodes = [checks.record(Node)(entry) for entry in options.get("nodes", ())]

    @functools.cache
    def sites() -> list[Node]:
        if "nodes" not in tables:
            return [node for node in recorded_nodes if not node.junction]
        probe = _Unheard(**attrs.asdict(tables["nodes"], recurse=False))
        return [*supplement(probe, "nodes", Instance(nodes=(), edges=(), demands=())).nodes]

    source = attrs.evolve(file, **how, sites=sites)
    if source.existing and source.length != "cost":
        source = attrs.evolve(source, cost=None)
    if source.measures:
        source = attrs.evolve(source, positions_given=any(n.x is not None for n in sites()))
    with located(source.path):
        instance = parse(source)
        heeded = {*instance.read_with}
        if source.demands_given and any(d.has_length_limit for d in samples(instance.demands)):
            source.warn("its demands are replaced, and their own limits on the length go with them")
        if "nodes" in tables:
            instance = supplement(tables["nodes"], "nodes", instance)
            options["nodes"] = [part_to_dict(node) for node in instance.nodes]
            options.setdefault("coordinates", instance.coordinates)
        elif recorded_nodes:
            instance = with_positions(instance, _by_todays_names(recorded_nodes, instance))
        coordinates = options.get("coordinates", instance.coordinates)
        instance = attrs.evolve(
            instance, name=instance.name or source.stem, coordinates=coordinates
        )
        instance = _with_links(instance, source, options, tables.get("candidates"), heeded)
        if "demands" in tables:
            instance = supplement(tables["demands"], "demands", instance)
            options["demands"] = [part_to_dict(demand) for demand in instance.demands]
        instance = attrs.evolve(instance, demands=_demands(instance, options), read_with=options)
    if doubt := doubt_about_positions(instance):
        tables.get("nodes", source).warn(doubt)
    if all(demand.source in demand.goals for demand in instance.demands):
        source.warn("there are no demands, so there is nothing to connect")
    return instance


def _with_links(
    instance: Instance,
    source: Source,
    options: dict[str, Any],
    candidates: Source | None,
    heeded: set[str],
) -> Instance:
    """With all links and their measures. `heeded` has the options that the reader has applied."""
    if options.get("place_missing"):
        instance = with_missing_placed(instance)
    if source.existing:
        instance = all_existing(instance)
    if source.cost and not source.needs_costs and "cost" not in heeded:
        instance = with_computed_costs(instance, source.cost)
        instance = with_prices(instance, options) if source.cost == "distance" else instance
    length = source.length if instance.edges or source.length in ("unit", "cost") else None
    if length and "length" not in heeded:
        instance = with_computed_lengths(instance, length)
    if candidates:
        options["candidates"], read_with = read_candidates(candidates, instance)
        heeded = heeded | {*read_with}
    if "candidates" in options:
        instance = with_candidates(instance, options)
        if length == "unit" or (length == "cost" and "length" not in heeded):
            instance = with_computed_lengths(instance, length)
    if options.keys() & {"existing", "candidates", *PRICES} and is_instance_file(source):
        options["of_instance_file"] = True
    from_record = isinstance(options.get("candidates"), Mapping) and not candidates
    warn_of_idle_options(options, {*heeded, *["snap"] * from_record})
    return instance


def _demands(instance: Instance, options: dict[str, Any]) -> tuple[Demand, ...]:
    """Records terminals by their names, since the table that knew their aliases may be gone."""
    if options.get("demands") == "all":
        return all_pairs(instance.sites)
    if "demands" in options:
        return _by_todays_names([Demand(**entry) for entry in options["demands"]], instance)
    if not options.keys() & _ABOUT_DEMANDS:
        return instance.demands
    find = NodeFinder((node.id for node in instance.nodes), instance.aliases)
    for key in sorted(options.keys() & {"terminals", "hubs"}):
        with located(flag_of(key)):
            options[key] = [find(name) for name in options[key]]
    if "hubs" in options:
        return to_hubs(instance, options.get("terminals"), options["hubs"])
    if "root" in options:
        with located("--root"):
            options["root"] = find(options["root"])
    return between_terminals(instance, options.get("terminals"), options.get("root"))


def _by_todays_names(parts: Iterable[Part], instance: Instance) -> tuple[Part, ...]:
    """A result or a program may know the nodes of a graph file by their ids."""
    if not instance.aliases:
        return tuple(parts)
    names = {**instance.aliases, **{node.id: node.id for node in instance.nodes}}

    def renamed(part: Part) -> Part:
        keys = ("id",) if isinstance(part, Node) else ("source", "target")
        given = {key: getattr(part, key) for key in keys}
        today: dict[str, Any] = {key: names.get(name, name) for key, name in given.items()}
        if isinstance(part, Demand):
            today["targets"] = tuple(names.get(name, name) for name in part.targets)
        return attrs.evolve(part, **today)

    return tuple(map(renamed, parts))
