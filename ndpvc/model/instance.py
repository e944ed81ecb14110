"""A network to design: candidate edges, demands, and what the demands must survive."""

import hashlib
import json
import math
import warnings
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from operator import length_hint
from typing import Any

import attrs

from .._moved import moved_to
from ..errors import InputError, InputWarning, show, suggest
from . import checks
from .display import as_html, span
from .distances import shortest_lengths
from .limits import LIMITS, check_size
from .pairs import AllPairs, samples
from .parts import LENGTH_KEYS, LIMIT_CHECKS, TIE_TOLERANCE, Demand, Edge, Need, Node, complement

PROBLEMS = ("ndpvc", "ndpvc-per", "hsndp")
"""The names of the three problems."""
FAILURE_KINDS = ("edges", "nodes", "risk_groups")
SIDE_KEYS = ("max_degree", "required")
PATH_KEYS = ("max_length", "targets", "best_effort", "protection")
"""The requirements that change which paths a demand needs. A strategy lists those that it knows."""
DEFAULT_K = 2
_EDGE_FIELDS = tuple(attrs.fields_dict(Edge))


def failure_kinds(value: object) -> tuple[str, ...]:
    check = checks.one_of(*FAILURE_KINDS)
    listed = checks.list_of(lambda kind: "edges" if kind == "links" else check(kind))(value)
    if not listed:
        raise InputError("list at least one kind of failure, or set k to 1 for none")
    return tuple(kind for kind in FAILURE_KINDS if kind in listed)


REQUIREMENT_CHECKS = {
    "problem": checks.one_of(*PROBLEMS),
    **LIMIT_CHECKS,
    "resilience": checks.optional(checks.resilience),
    "failures": failure_kinds,
    "max_degree": checks.degree,
    "best_effort": checks.flag,
}
_DEMANDS = checks.list_of(checks.record(Demand))
_CHECKS = {
    "name": checks.text,
    **REQUIREMENT_CHECKS,
    "k": lambda value: DEFAULT_K if value is None else checks.count(value),
    "coordinates": checks.one_of("plane", "geographic"),
    "nodes": checks.list_of(checks.record(Node)),
    "edges": checks.list_of(checks.record(Edge)),
    "demands": lambda value: value if isinstance(value, AllPairs) else _DEMANDS(value),
}


@attrs.frozen(slots=False, kw_only=True, repr=False)
class Instance:
    """A network with its demands and requirements. A demand's own limit wins over the instance's.

    Attributes:
        name: What reports call it.
        problem: "ndpvc", "ndpvc-per" or "hsndp".
        k: It has to survive k − 1 failures at once. In the k-HSNDP, k is the number of paths.
        hops: The most edges on a path with nothing failed. Without it, `backup_hops` holds, and
            with neither there is no limit.
        backup_hops: The most edges on a path after failures. Without it, `hops` holds.
        protection_hops: In the k-HSNDP, the most edges on each path but one.
        max_length: The most length of a path with nothing failed, or a multiple of the shortest
            such as "x1.5".
        backup_max_length: The most length of a path after failures.
        best_effort: Whether to excuse a demand from what not even the full graph survives.
        resilience: In the NDPVC-PER, failures count if they have a chance of at least 1 minus this.
        failures: What can fail, of "edges", "nodes" and "risk_groups".
        max_degree: The most links that a design may have at a node.
        coordinates: "geographic" if x and y are longitude and latitude, or "plane".
        nodes: The sites and junctions.
        edges: The candidate and existing links. Parallel ones are allowed.
        demands: What has to be connected.
        read_with: The options that decided how its file was read. A result records them; a file
            does not.
        aliases: Other names that the input has for its nodes, such as their ids, each with the
            node's name.
        originals: For each node's name, the object that `from_networkx` got. A file does not keep
            them.
    """

    name: str = ""
    problem: str = "ndpvc"
    k: int = DEFAULT_K
    hops: int | None = None
    backup_hops: int | None = None
    protection_hops: int | None = None
    max_length: float | str | None = None
    backup_max_length: float | str | None = None
    best_effort: bool = False
    resilience: float | None = None
    failures: tuple[str, ...] = ("edges",)
    max_degree: int | None = None
    coordinates: str = "plane"
    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...]
    demands: tuple[Demand, ...]
    read_with: Mapping[str, Any] = attrs.field(factory=dict, eq=False)
    aliases: Mapping[str, str] = attrs.field(factory=dict, eq=False)
    originals: Mapping[str, Hashable] = attrs.field(factory=dict, eq=False)

    def __attrs_post_init__(self) -> None:
        for key in LIMITS:
            check_size(key, length_hint(getattr(self, key)))
        checks.fields(self, _CHECKS)
        _check_unique("nodes", [node.id for node in self.nodes])
        _check_unique("edges", [edge.id for edge in self.edges])
        self._check_ends()
        object.__setattr__(self, "edges", tuple(_without_loops(_named(self.edges))))

    @classmethod
    def from_networkx(
        cls, graph: Any, demands: Iterable[Any] | str, *, cost: str | None = None, **options: Any
    ) -> "Instance":
        """An instance from a networkx graph, whose attributes mean what they do in a graph file.

        A node's name is its text, made unique where two look alike.

        Args:
            graph: A graph or a multigraph.
            demands: "all", or pairs of nodes, each optionally followed by a dict of its limits. A
                list in place of the second node has targets. With `hubs`, they are the terminals.
            cost: An attribute (by default cost or weight), "distance" or "unit".
            **options: `name`, `length`, `hubs`, `coordinates`, `decimal`, `keep_case`,
                `keep_parallel`, and the problem options of `with_options`.
        """
        made: Instance = moved_to("formats", "from_networkx").convert(graph, demands, cost, options)
        return made

    def __repr__(self) -> str:
        sizes = f"{len(self.nodes)} nodes, {len(self.edges)} edges, {len(self.demands)} demands"
        return f"<Instance {self.name!r}: {self.problem}, {sizes}>"

    def _repr_html_(self) -> str:
        facts: dict[str, object] = {
            "problem": self.problem,
            "nodes": len(self.nodes),
            "links": len(self.edges),
            "of which exist": sum(edge.existing for edge in self.edges) or None,
            "demands": len(self.demands),
            "what can fail": ", ".join(self.failing),
            "resilience": self.resilience,
            "best effort": "yes" if self.best_effort else None,
            "max_degree": self.max_degree,
        }
        with suppress(InputError):  # options may have yet to complete the requirements
            needs = samples(self.needs)
            limits = ("hops", "backup_hops", "max_length", "backup_max_length")
            for key in limits if self.problem == "ndpvc-per" else ("k", *limits):
                facts[key] = span(getattr(need, key) for need in needs)
        return as_html(f"Instance {self.name}", facts)

    @cached_property
    def edge_by_id(self) -> Mapping[str, Edge]:
        """Each edge under its id."""
        return {edge.id: edge for edge in self.edges}

    @property
    def sites(self) -> list[str]:
        """The names of the nodes that are no mere junctions."""
        return [node.id for node in self.nodes if not node.junction]

    @cached_property
    def needs(self) -> tuple[Need, ...]:
        """The distinct demands between different nodes, with their limits resolved."""
        self.check_requirements()
        needs: dict[object, Need] = {}
        resolved, no_lengths = self.with_plain_lengths(), (None, None)
        for demand in samples(resolved.demands):
            lengths = resolved.length_limits(demand) if self.limits_length else no_lengths
            (hops, backup_hops), (length, backup_length) = self.hop_limits(demand), lengths
            limits = demand.k or self.k, hops, backup_hops, length, backup_length
            if (
                demand.source not in (goals := demand.goals)
                and (key := (demand.ends, limits)) not in needs
            ):
                several = goals if len(goals) > 1 else ()
                needs[key] = Need(demand.source, " or ".join(goals), *limits, several)
        if isinstance(resolved.demands, AllPairs):
            return AllPairs(resolved.demands.names, *needs.values())
        return tuple(needs.values())

    def with_needs(self, needs: Iterable[Need], **changes: Any) -> "Instance":
        """The instance with only these of its needs, and with other `changes` of its fields.

        Args:
            needs: Those to keep.
            **changes: New values of other fields, by name.
        """
        demands = tuple(
            Demand(
                *(need.source, "" if need.targets else need.target, need.k, need.hops),
                *(need.backup_hops, need.max_length, need.backup_max_length, need.targets),
                need.backup_hops if self.problem == "hsndp" else None,
            )
            for need in needs
        )
        cleared: dict[str, Any] = dict.fromkeys(LIMIT_CHECKS.keys() - {"k"})
        return attrs.evolve(self, demands=demands, **cleared | changes)

    @cached_property
    def path_keys(self) -> tuple[str, ...]:
        """The keys in use that change which paths a demand needs. A strategy has to know them."""
        needs, disjoint = samples(self.needs), self.problem == "hsndp"
        used = (
            any(need.max_length is not None for need in needs),
            any(need.targets for need in needs),
            self.best_effort,
            disjoint
            and (self.failing != ("edges",) or any(n.hops != n.backup_hops for n in needs)),
        )
        return tuple(key for key, is_used in zip(PATH_KEYS, used, strict=True) if is_used)

    @property
    def failing(self) -> tuple[str, ...]:
        """The `failures`. Disjoint paths share no edge, whether that is listed or not."""
        return (
            failure_kinds([*self.failures, "edges"]) if self.problem == "hsndp" else self.failures
        )

    @cached_property
    def limits_length(self) -> bool:
        """Whether any demand has a limit on the length."""
        return any(self._length_values(lambda value: value is not None))

    def _length_values(self, test: Callable[[object], bool]) -> Iterator[bool]:
        parts: Iterable[Instance | Demand] = (self, *samples(self.demands))
        return (test(part.max_length) or test(part.backup_max_length) for part in parts)

    def with_plain_lengths(self) -> "Instance":
        """The same instance, in which each multiple such as "x1.5" is a demand's own number."""
        if not (self.limits_length and any(self._length_values(_is_multiple))):
            return self
        self._check_lengths()
        demands = []
        shortest = shortest_lengths(self.edges, self.demands)
        for demand, least in zip(self.demands, shortest, strict=True):
            own: dict[str, Any] = {}
            for key in LENGTH_KEYS:
                value = getattr(self if getattr(demand, key) is None else demand, key)
                if _is_multiple(value):
                    own[key] = None if least == math.inf else _times(value, least)
            demands.append(attrs.evolve(demand, **own))
        cleared: Any = {key: None for key in LENGTH_KEYS if _is_multiple(getattr(self, key))}
        return attrs.evolve(self, demands=tuple(demands), **cleared)

    @cached_property
    def degree_limits(self) -> Mapping[str, int]:
        """The most links that a design may have at each node that has such a limit."""
        limits = {
            n.id: self.max_degree if n.max_degree is None else n.max_degree for n in self.nodes
        }
        return {name: limit for name, limit in limits.items() if limit is not None}

    @cached_property
    def side_keys(self) -> tuple[str, ...]:
        """The keys in use that limit the design itself, and that a constraint has to enforce."""
        used = self.degree_limits, any(edge.required for edge in self.edges)
        return tuple(key for key, is_used in zip(SIDE_KEYS, used, strict=True) if is_used)

    def without_side_keys(self) -> "Instance":
        """The same network and demands, with no required edge and no limit on the degrees."""
        if not self.side_keys:
            return self
        return attrs.evolve(
            self,
            max_degree=None,
            nodes=tuple(attrs.evolve(node, max_degree=None) for node in self.nodes),
            edges=tuple(attrs.evolve(e, required=False) if e.required else e for e in self.edges),
        )

    def hop_limits(self, demand: Demand) -> tuple[int | None, int | None]:
        """The demand's limit with nothing failed, and that after failures or for protection.

        Args:
            demand: One of its demands.
        """
        hops, backup_hops = demand.hops or self.hops, demand.backup_hops or self.backup_hops
        if self.problem == "hsndp":
            hops, backup_hops = hops or backup_hops, demand.protection_hops or self.protection_hops
        return hops or backup_hops, backup_hops or hops

    def length_limits(self, demand: Demand) -> tuple[Any, Any]:
        """Like `hop_limits`. They are numbers or None after `with_plain_lengths`.

        Args:
            demand: One of its demands.
        """
        usual = self.max_length if demand.max_length is None else demand.max_length
        own = demand.backup_max_length
        backup = self.backup_max_length if own is None else own
        return backup if usual is None else usual, usual if backup is None else backup

    def check_requirements(self, origins: Mapping[str, str] | None = None) -> None:
        """Raises `InputError` for what options may still have mended after a file was read.

        Args:
            origins: For each key, the option that its value came from.
        """
        second = "protection_hops" if self.problem == "hsndp" else "backup_hops"
        self._check_order(self.hop_limits, ("hops", second), origins or {})
        if self.problem == "hsndp":
            self._check_disjoint()
        if self.limits_length:
            self._check_lengths()
            plain = self.with_plain_lengths()
            self._check_order(plain.length_limits, LENGTH_KEYS, origins or {}, plain)
        if self.problem == "ndpvc-per" and self.failures != ("edges",):
            cause = "only edges can fail in ndpvc-per; other failures need the problem ndpvc"
            raise InputError(cause, path=("failures",))
        if self.problem == "ndpvc-per":
            self._check_probabilities()

    @property
    def least_chance(self) -> float:
        """In the NDPVC-PER, failures count if they are at least this likely. Ties count too."""
        return complement(self.resilience or 0) * (1 - TIE_TOLERANCE)

    @cached_property
    def hash(self) -> str:
        """Identifies the graph, its costs and the demands' ends, in whatever order they stand.

        The edges' lengths count only where a length is limited.
        """
        return self._hash(self.limits_length)

    def _hash(self, with_lengths: bool) -> str:
        def describe(edge: Edge) -> str:
            amounts = (
                edge.cost,
                edge.reliable_cost,
                edge.reliability,
                *[edge.length] * with_lengths,
            )
            exact = [None if amount is None else amount + 0.0 for amount in amounts]
            groups = sorted(set(edge.risk_groups))
            ends, flags = sorted((edge.source, edge.target)), [edge.reliable, edge.existing]
            return json.dumps([ends, exact, *flags, groups, *["required"] * edge.required])

        nodes = json.dumps(sorted(node.id for node in self.nodes))
        edges = json.dumps(sorted(describe(edge) for edge in self.edges))
        content = f"[{nodes}, {edges}, {_listed_ends(self.demands)}]"
        return hashlib.sha256(content.encode()).hexdigest()[:32]

    def _check_order(
        self,
        limits: Callable[[Demand], tuple[Any, Any]],
        keys: tuple[str, str],
        origins: Mapping[str, str],
        resolved: "Instance | None" = None,
    ) -> None:
        for index, demand in enumerate(samples((resolved or self).demands)):
            usual, backup = limits(demand)
            if usual is None or backup >= usual:
                continue
            own = f"demands[{index}], {demand}"
            first, second = (
                origins.get(key)
                or ("the instance" if getattr(self.demands[index], key) is None else own)
                for key in keys
            )
            whom = f" for {demand}" if resolved and own not in (first, second) else ""
            why = (
                "the working path is the short one"
                if keys[1] == "protection_hops"
                else "a path cannot get shorter after a failure"
            )
            raise InputError(
                f"{keys[1]} {backup:.13g} (from {second}) is below {keys[0]} {usual:.13g} "
                f"(from {first}){whom}; {why}"
            )

    def _check_disjoint(self) -> None:
        used = {
            "a limit on the length": self.limits_length,
            "a choice of targets": any(
                len(d.goals) > 1 for d in samples(self.demands) if d.targets
            ),
            "best effort": self.best_effort,
        }
        for what in filter(used.get, used):
            raise InputError(f"{what} is for the problems ndpvc and ndpvc-per, not for hsndp")

    def _check_lengths(self) -> None:
        if not (missing := [n for n, edge in enumerate(self.edges) if edge.length is None]):
            return
        if len(missing) == len(self.edges):
            raise InputError(
                'a length is limited, but the edges have no "length" that could be read; name a '
                "column with --length COLUMN, or use --length distance"
            )
        more = f", and so do {len(missing) - 1} more" if missing[1:] else ""
        cause = (
            f"a length is limited, but the edge {show(self.edges[missing[0]].id)} lacks its "
            '"length"'
        )
        raise InputError(cause + more, path=("edges", missing[0]))

    def _check_probabilities(self) -> None:
        if self.resilience is None:
            raise InputError('the problem ndpvc-per needs a "resilience"; give it, or --resilience')
        for index, edge in enumerate(self.edges):
            if edge.reliability is None and not edge.reliable:
                cause = f'the edge {show(edge.id)} has no "reliability", which ndpvc-per needs'
                raise InputError(cause, path=("edges", index))

    def _check_ends(self) -> None:
        known = {node.id for node in self.nodes}
        listed = self.demands
        if isinstance(listed, AllPairs) and known.issuperset(listed.names):
            listed = ()
        for key in ("edges", "demands"):
            for index, part in enumerate(getattr(self, key) if key == "edges" else listed):
                if part.source not in known:
                    _refuse_node(part.source, known, key, index, "source")
                if part.target and part.target not in known:
                    _refuse_node(part.target, known, key, index, "target")
        for index, demand in enumerate(listed):
            for place, target in enumerate(demand.targets):
                if target not in known:
                    _refuse_node(target, known, "demands", index, "targets", place)


def _refuse_node(name: str, known: set[str], *path: str | int) -> None:
    raise InputError(f"{show(name)} is not a node.{suggest(name, sorted(known))}", path=path)


def _listed_ends(demands: tuple[Demand, ...]) -> str:
    """As JSON."""
    if not isinstance(demands, AllPairs):
        return json.dumps(sorted({demand.ends for demand in demands}))
    names = [*map(json.dumps, sorted(demands.names))]
    rows = (f"[{a}, " + f"], [{a}, ".join(names[n:]) + "]" for n, a in enumerate(names[:-1], 1))
    return f"[{', '.join(rows)}]"


def _is_multiple(value: object) -> bool:
    return isinstance(value, str)


def _times(multiple: str, length: float) -> float:
    """With fewer digits, but far more than the tolerance on ties has."""
    return min(float(f"{float(multiple[1:]) * length:.13g}"), checks.HIGHEST_COST)


def _check_unique(key: str, ids: list[str]) -> None:
    seen: set[str] = set()
    for index, name in enumerate(ids):
        if name and name in seen:
            raise InputError(f"two {key} have the id {show(name)}", path=(key, index, "id"))
        seen.add(name)


def _named(edges: tuple[Edge, ...]) -> Iterator[Edge]:
    taken = {edge.id for edge in edges}
    parallel: Counter[frozenset[str]] = Counter()
    for edge in edges:
        ends = frozenset((edge.source, edge.target))
        parallel[ends] += 1
        if edge.id:
            yield edge
            continue
        plain = f"{edge.source}--{edge.target}"
        while (name := plain if parallel[ends] == 1 else f"{plain}#{parallel[ends]}") in taken:
            parallel[ends] += 1
        taken.add(name)
        yield _with_id(edge, name)


def _with_id(edge: Edge, name: str) -> Edge:
    """Like `attrs.evolve`, without checking every field again."""
    named = object.__new__(Edge)
    for key in _EDGE_FIELDS:
        object.__setattr__(named, key, name if key == "id" else getattr(edge, key))
    return named


def _without_loops(edges: Iterator[Edge]) -> Iterator[Edge]:
    for edge in edges:
        if edge.source != edge.target:
            yield edge
        else:
            message = f"edge {show(edge.id)} is a loop at {show(edge.source)} and was dropped"
            warnings.warn(message, InputWarning, stacklevel=1)
