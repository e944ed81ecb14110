"""What a solve returns, and the result file."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import attrs

from .._moved import moved_to
from ..errors import InputError, show, suggest
from ..files import FilePath, write_file
from . import json_text
from .design import Design, Witness
from .display import as_html, percent
from .frames import as_frame
from .instance import Instance
from .instance_json import part_to_dict
from .requirements import requirements_of

if TYPE_CHECKING:
    import networkx
    from matplotlib.figure import Figure

FORMAT = "ndpvc-result"
VERSION = 1


def relative_gap(cost: float | None, bound: float | None) -> float | None:
    """(cost − bound) / cost. It is 0 at a cost of 0, and None if either is missing.

    Args:
        cost: That of a design.
        bound: A lower bound.
    """
    if cost is None or bound is None:
        return None
    return (cost - bound) / cost if cost else 0.0


@attrs.define
class StrategyStats:
    """`found` counts violated cuts, improved cuts or better designs, by the strategy's kind.

    A `note` says what the figures do not, such as why it was never called.
    """

    name: str
    kind: str
    calls: int = 0
    found: int = 0
    seconds: float = 0.0
    note: str | None = None


@attrs.frozen
class Stats:
    """`engine` is "scip" or the name of the tree that searched, and None if no search began.

    If SCIP searched in place of a tree, `fallback` says why.
    """

    nodes: int = 0
    root_bound: float | None = None
    strategies: tuple[StrategyStats, ...] = ()
    failed_lps: int = 0
    engine: str | None = None
    fallback: str | None = None


@attrs.frozen(kw_only=True, repr=False)
class Result:
    """What a solve has found.

    Attributes:
        status: "optimal" if no design is cheaper, "feasible" if that is not proven, "infeasible" if
            there is no design, or "unknown" if the search was stopped without one.
        cost: That of the design.
        bound: No design costs less.
        design: The best one found, which has passed the verifier.
        witness: If it is infeasible, a demand that not even the full graph serves.
        stopped: Why the search ended early: "time-limit", "gap", "solver-limit", "interrupt" or
            "fault".
        seconds: The wall time that it has taken.
        instance: The one that was solved.
        constraints: The names of those that the configuration imposed beyond what the instance
            asks. The status and the bound hold under them.
        config: The whole configuration as it ran. It can be passed to `solve` again.
        stats: The search's `nodes`, `root_bound` and `engine`, and what each of the `strategies`
            did.
        excused: Under best effort, each demand that is too far even in the full graph, and each
            least set of failures that a demand need not survive.
        excused_complete: False if that list was cut short.
        history: (seconds, cost, bound) whenever one of the two had changed, at most about ten times
            a second. A result file does not keep it.
    """

    status: str
    cost: float | None = None
    bound: float | None = None
    design: Design | None = attrs.field(default=None, repr=False)
    witness: Witness | None = None
    stopped: str | None = None
    seconds: float = 0.0
    instance: Instance = attrs.field(repr=False)
    constraints: tuple[str, ...] = attrs.field(default=(), repr=False)
    config: Mapping[str, Any] = attrs.field(factory=dict, repr=False)
    stats: Stats = attrs.field(factory=Stats, repr=False)
    excused: tuple[Witness, ...] = attrs.field(default=(), repr=False)
    excused_complete: bool = attrs.field(default=True, repr=False)
    history: tuple[tuple[float, float | None, float | None], ...] = attrs.field(
        default=(), eq=False
    )

    def __repr__(self) -> str:
        shown = ("status", "cost", "bound", "gap", "witness", "stopped", "seconds")
        return f"Result({', '.join(f'{name}={getattr(self, name)!r}' for name in shown)})"

    def _repr_html_(self) -> str:
        facts = {
            "status": self.status,
            "stopped by": self.stopped,
            "cost": self.cost,
            "lower bound": self.bound,
            "gap": None if self.gap is None else percent(self.gap),
            "links": self.design and len(self.design.edges),
            "cause": self.witness and self.witness.describe(self.instance),
            "excuses": len(self.excused) or None,
            "configuration": self.config.get("name"),
            "seconds": round(self.seconds, 2),
        }
        return as_html(f"Result for {self.instance.name or 'an instance'}", facts)

    @property
    def gap(self) -> float | None:
        """(cost − bound) / cost, which is 0 for a proven optimum, or None if either is missing."""
        return relative_gap(self.cost, self.bound)

    def to_dict(self) -> dict[str, Any]:
        """The content of the result file."""
        design = self.design or Design(())
        excused = {
            "excused": [excuse.to_dict() for excuse in self.excused],
            "excused_complete": self.excused_complete,
        }
        return {
            "format": FORMAT,
            "version": VERSION,
            "status": self.status,
            "stopped": self.stopped,
            "cost": self.cost,
            "bound": self.bound,
            "gap": self.gap,
            "edges": list(design.edges),
            "upgraded": list(design.upgraded),
            "witness": self.witness.to_dict() if self.witness else None,
            **(excused if self.instance.best_effort else {}),
            "instance": {"name": self.instance.name, "hash": self.instance.hash},
            "requirements": requirements_of(self.instance),
            "constraints": list(self.constraints),
            "config": dict(self.config),
            "seconds": self.seconds,
            "stats": {
                "engine": self.stats.engine,
                "fallback": self.stats.fallback,
                "nodes": self.stats.nodes,
                "root_bound": self.stats.root_bound,
                "failed_lps": self.stats.failed_lps,
                "strategies": [attrs.asdict(entry) for entry in self.stats.strategies],
            },
        }

    def write(self, path: FilePath) -> None:
        """Writes the result file.

        Args:
            path: The file's path.
        """
        write_file(path, json_text.render(self.to_dict()))

    def to_networkx(self, *, original_nodes: bool = False) -> "networkx.MultiGraph[Any]":
        """The design with every node of the instance. Edges are keyed by their ids.

        Args:
            original_nodes: Whether the nodes are the objects that `Instance.from_networkx` got,
                such as integers or tuples. Otherwise they are their names, which are strings.
        """
        import networkx  # a quarter of a second that most runs do not need

        design, originals = self._design(), self.instance.originals if original_nodes else {}
        graph: networkx.MultiGraph[Any] = networkx.MultiGraph(name=self.instance.name)
        for node in self.instance.nodes:
            position = part_to_dict(node)
            graph.add_node(originals.get(position.pop("id"), node.id), **position)
        for name in design.edges:
            data = part_to_dict(self.instance.edge_by_id[name])
            source, target = (originals.get(e, e) for e in (data.pop("source"), data.pop("target")))
            graph.add_edge(source, target, key=name, upgraded=name in design.upgraded, **data)
        return graph

    def to_pandas(self, table: str = "edges") -> Any:
        """One of the result's tables as a pandas DataFrame.

        Args:
            table: "edges" has a row for each edge of the design, "routes" for each working and
                backup path, "strategies" for each strategy, and "history" for each change of the
                cost or the bound. Sources and targets are the nodes that `from_networkx` got.
        """
        tables: dict[str, Callable[[], Iterable[Sequence[object]]]] = {
            "edges": self._edge_rows,
            "routes": self._route_rows,
            "strategies": lambda: [
                [field.name for field in attrs.fields(StrategyStats)],
                *map(attrs.astuple, self.stats.strategies),
            ],
            "history": lambda: [("seconds", "cost", "bound"), *self.history],
        }
        if table not in tables:
            raise InputError(f"{show(table)} is not a table.{suggest(table, tables, list_up_to=4)}")
        return as_frame(tables[table]())

    def plot(self) -> "Figure":
        """The design on a map, as a matplotlib figure. Nodes without a position are laid out."""
        self._design()
        figure: Figure = moved_to("planner", "notebook").plot(self)
        return figure

    def plot_bounds(self) -> "Figure":
        """The best design's cost and the lower bound over time, as a matplotlib figure."""
        figure: Figure = moved_to("planner", "notebook").plot_bounds(self)
        return figure

    def _design(self) -> Design:
        if self.design is None:
            raise InputError(f"a result that is {self.status} has no design")
        return self.design

    def _edge_rows(self) -> Iterator[Sequence[object]]:
        design, instance = self._design(), self.instance
        upgraded, prices = set(design.upgraded), design.prices(instance)
        yield "id", "source", "target", "cost", "existing", "upgraded", "length"
        for edge in map(instance.edge_by_id.__getitem__, design.edges):
            ends = (instance.originals.get(end, end) for end in (edge.source, edge.target))
            yield edge.id, *ends, prices[edge.id], edge.existing, edge.id in upgraded, edge.length

    def _route_rows(self) -> Iterator[Sequence[object]]:
        self._design()
        rows, originals = moved_to("planner", "notebook").route_rows(self), self.instance.originals
        yield next(rows)
        for source, target, *rest in rows:
            yield originals.get(source, source), originals.get(target, target), *rest
