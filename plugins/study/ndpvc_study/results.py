"""The stored outcomes of the runs that a study asks for now, as rows with named columns."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ndpvc import InputError
from ndpvc.plugin import relative_gap

from .plan import Plan, Run, describe
from .solving import FAILED
from .store import Store, what_of

MEASURES = (
    "status",
    "cost",
    "bound",
    "gap",
    "seconds",
    "nodes",
    "root_bound",
    "instance_hash",
    "message",
    "engine",
    "cpu_seconds",
    "cuts",
    "search_nodes",
)


class Row(NamedTuple):
    run: Run
    status: str
    message: str | None
    instance_hash: str | None
    cost: float | None
    bound: float | None
    seconds: float | None
    nodes: int | None
    root_bound: float | None
    cpu_seconds: float | None
    engine: str | None = None
    called: frozenset[str] = frozenset()
    cuts: int = 0

    @property
    def counts(self) -> bool:
        """False if the kernel proved that there is no design, before the method began."""
        return self.status != "infeasible" or bool(self.called)

    @property
    def solved(self) -> bool:
        return self.status in ("optimal", "infeasible")

    @property
    def search_nodes(self) -> int | None:
        """The column `nodes` is the size of the network, where a generator has that option."""
        return self.nodes

    @property
    def gap(self) -> float | None:
        return relative_gap(self.cost, self.bound)

    @property
    def case(self) -> tuple[int, int]:
        """The same for all runs that answer the same question."""
        return id(self.run.origin), id(self.run.options)

    @property
    def method(self) -> str:
        method = self.run.method
        return (
            f"{method.config} ({describe(method.settings)})" if method.settings else method.config
        )

    def get(self, column: str) -> Any:
        run = self.run
        if column in ("instance", "config", "seed"):
            return {"instance": run.origin.label, "config": run.method.config, "seed": run.seed}[
                column
            ]
        for choices in (run.options, run.method.settings, run.origin.columns):
            if column in choices:
                return choices[column]
        return getattr(self, column) if column in MEASURES else None


class Results:
    """`strategies` has, per method and strategy: its kind, and its calls, finds and seconds."""

    def __init__(self, plan: Plan, store: Store) -> None:
        self.plan = plan
        self.skipped: Counter[str] = Counter()
        self.strategies: dict[tuple[str, str, str], list[float]] = defaultdict(lambda: [0, 0, 0.0])
        self.statuses: dict[str, str] = {}
        self._edited: Counter[str] = Counter()
        runs, found, others = {run.key: run for run in plan.runs}, {}, set()
        for key, values, entries, sources, what in store.rows():
            if (run := runs.get(key)) is None:
                others.add(what)
            elif edited := plan.sources.edited(sources):
                self._edited[" and ".join(edited)] += 1
            else:
                del runs[key]
                row = Row(run, *values)
                self.statuses[key] = row.status
                if row.status == "skipped":
                    self.skipped[f"{row.method}: {row.message}"] += 1
                else:
                    found[key] = self._with_statistics(row, entries)
        self.rows = [found[run.key] for run in plan.runs if run.key in found]
        self.pending = len(runs)
        self._changed = sum(what_of(run) in others for run in runs.values()) if others else 0
        about_networks = (key for origin in plan.origins for key in origin.columns)
        columns = [
            "instance",
            "config",
            "seed",
            *about_networks,
            *plan.study.vary,
            *plan.study.follow,
            *MEASURES,
        ]
        self.columns = list(dict.fromkeys(columns))

    def _with_statistics(self, row: Row, entries: Sequence[dict[str, Any]]) -> Row:
        for entry in entries:
            totals = self.strategies[self.name_of(row), entry["name"], entry["kind"]]
            for index, figure in enumerate(("calls", "found", "seconds")):
                totals[index] += entry[figure]
        return row._replace(
            engine=_engine(row, entries),
            called=frozenset(e["name"] for e in entries if e["calls"] and e["kind"] != "observer"),
            cuts=sum(e["found"] for e in entries if e["kind"] in ("separator", "checker")),
        )

    @cached_property
    def best(self) -> dict[object, Row]:
        """For each question, the run with the cheapest design."""
        designs = sorted((r for r in self.rows if r.cost is not None), key=lambda r: -(r.cost or 0))
        return {row.run.question: row for row in designs}

    def label(self, text: str) -> str:
        """What the study calls a configuration, a column or a value."""
        labels = self.plan.study.labels
        if text not in labels and text.endswith("*"):  # a starred configuration
            return f"{self.label(text[:-1])}*"
        return str(labels.get(text, text))

    def idle_labels(self) -> list[str]:
        """Those that name no configuration, column or value."""
        plan = self.plan
        values = [
            *(o.columns for o in plan.origins),
            *plan.options,
            *(m.settings for m in plan.methods),
        ]
        known = {"", *self.columns, *(method.config.rstrip("*") for method in plan.methods)}
        known |= {origin.label for origin in plan.origins} | {f"no {name}" for name in self.columns}
        for key, text in ((k, cell_text(v)) for entry in values for k, v in entry.items()):
            known |= {text, f"{key}={text}"}
        # The titles of the tables' own columns begin with a capital.
        return [t for t in plan.study.labels if t.rstrip("*") not in known and not t[0].isupper()]

    def name_of(self, row: Row) -> str:
        config = row.run.method.config
        return self.label(config) + row.method.removeprefix(config)

    def groupings(self, by: str | None) -> list[list[str]]:
        """The columns of each summary. By default the methods, and then the problems too."""
        plan, methods = self.plan, ["config", *self.plan.settings]
        if by:
            chosen = [[column.strip() for column in by.split(",")]]
        else:
            first = plan.study.by or methods * bool(plan.study.tables)
            chosen = [list(columns) for columns in (first, *plan.study.tables) if columns]
        for column in (column for columns in chosen for column in columns):
            self.check_column(column, "--by" if by else f"{plan.path}, by or tables")
        varied = [key for key, values in plan.study.vary.items() if len(values) > 1]
        varied = [key for key in varied if key not in methods]
        return chosen or [methods, *[[*varied, *methods]] * bool(varied)]

    def check_column(self, column: str, where: str) -> None:
        if column not in self.columns:
            cause = f'there is no column "{column}". Choose from: {", ".join(self.columns)}.'
            raise InputError(cause, where=where)

    def grouped(self, columns: Sequence[str]) -> dict[tuple[str, ...], list[Row]]:
        groups = defaultdict(list)
        for row in self.rows:
            groups[tuple(cell_text(row.get(column)) for column in columns)].append(row)
        return groups

    def time(self, row: Row) -> float:
        """A run that failed, or that the time limit stopped, counts at the limit."""
        limit = self.plan.study.time_limit
        return limit if row.status in FAILED or row.seconds is None else min(row.seconds, limit)

    def contradictions(self) -> Iterator[str]:
        """A verified design proves every higher bound, and every "infeasible", wrong."""
        by_case = defaultdict(list)
        for row in self.rows:
            by_case[row.run.question].append(row)
        for rows in by_case.values():
            if designs := [(row.cost, row.method) for row in rows if row.cost is not None]:
                cost, finder = min(designs)
                for row in rows:
                    if row.status == "infeasible" or (row.bound or 0) > cost * (1 + 1e-6):
                        claim = "no design" if row.bound is None else f"the bound {row.bound:.10g}"
                        where = f"{row.run.origin.label} {describe(row.run.options)}".rstrip()
                        proof = f"{finder} has a design at {cost:.10g}"
                        yield f"{where}: {row.method} proved {claim}, but {proof}"

    def outdated(self) -> Iterator[str]:
        """Why runs that are in the store count as pending."""
        for plugins, count in self._edited.items():
            yield f"{count} stored runs are out of date, since the source of {plugins} was edited."
        if self._changed:
            yield (
                f"{self._changed} runs are stored with another network, configuration, time limit "
                "or version. Those rows stay in the store, and are not reported."
            )

    def notes(self) -> Iterator[str]:
        if self.pending:
            yield f"{self.pending} runs are still pending."
        yield from self.outdated()
        if idle := self.idle_labels():
            yield f"These labels name nothing in the study: {', '.join(idle)}."
        yield from (f"Skipped {what}: {reason}" for what, reason in self.plan.skipped.items())
        failures = Counter(
            f"{r.method}: {r.status}, {r.message}" for r in self.rows if r.status in FAILED
        )
        warned = Counter(
            f"{r.method}: {r.message}" for r in self.rows if r.message and r.status not in FAILED
        )
        for verb, counts in (("Skipped", self.skipped), ("Failed", failures), ("Warned", warned)):
            yield from (f"{verb} {count} × {what}" for what, count in counts.most_common(10))
            if len(counts) > 10:
                yield f"{verb} for {len(counts) - 10} more reasons, which are in the store."


def _engine(row: Row, strategies: Sequence[dict[str, Any]]) -> str | None:
    """Read from the statistics, so that runs that were stored without one have it too."""
    for entry in strategies:
        searched = entry["calls"] and "gave up" not in (entry.get("note") or "")
        if entry["kind"] == "tree" and "/" not in entry["name"] and searched:
            return str(entry["name"])
    modelled = any(entry["kind"] == "formulation" and entry["calls"] for entry in strategies)
    return "scip" if modelled and (row.nodes or (row.nodes == 0 and row.solved)) else None


def cell_text(value: object) -> str:
    return (
        ""
        if value is None
        else ",".join(map(str, value))
        if isinstance(value, list)
        else str(value)
    )
