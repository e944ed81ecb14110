"""A result in words, for a planner."""

from collections.abc import Iterable, Set

from ..compose.catalog import spoken
from ..model.design import Design
from ..model.display import percent
from ..model.instance import Instance
from ..model.pairs import samples
from ..model.result import Result, StrategyStats
from .audit import describe_excused
from .output import columns, counted, money, rounded

_SCREEN = 22  # lines
_STOPPED = {
    "time-limit": "stopped at the time limit",
    "gap": "stopped at the gap asked for",
    "solver-limit": "stopped at a limit set for SCIP",
    "interrupt": "interrupted",
    "fault": "stopped by a fault",
}
_LIMITS = {
    "ndpvc": {"k": "k", "hops": "hops", "backup_hops": "backup hops"},
    "ndpvc-per": {"hops": "hops", "backup_hops": "backup hops"},
    "hsndp": {"k": "disjoint paths", "hops": "hops"},
}
_MEANING = {
    "optimal": "no cheaper design exists",
    "feasible": "a valid design, not proven to be the cheapest",
    "infeasible": "no design exists, even with every link built",
    "unknown": "no design found yet",
}


def describe_instance(instance: Instance) -> str:
    """The sizes and requirements of an instance, as the commands print them.

    Args:
        instance: The network with its demands and requirements.
    """
    sizes = {"node": instance.nodes, "link": instance.edges, "demand": instance.demands}
    counts = ", ".join(counted(len(parts), noun) for noun, parts in sizes.items())
    needs = samples(instance.needs)
    limits = _LIMITS[instance.problem]
    spans = [f"{label} {_span({getattr(n, key) for n in needs})}" for key, label in limits.items()]
    if instance.problem == "hsndp" and any(need.hops != need.backup_hops for need in needs):
        spans.append(f"protection hops {_span({need.backup_hops for need in needs})}")
    if "max_length" in instance.path_keys:
        spans.append(f"length {_span({need.max_length for need in needs})}")
        spans.append(f"backup length {_span({need.backup_max_length for need in needs})}")
    if instance.problem == "ndpvc-per":
        spans.append(f"resilience {instance.resilience}")
    if instance.failing != ("edges",):
        *others, last = (kind.replace("_", " ") for kind in instance.failing)
        spans.append(f"failures of {' and '.join(filter(None, [', '.join(others), last]))}")
    spans += ["best effort"] * instance.best_effort
    if instance.degree_limits:
        degrees = sorted(set(instance.degree_limits.values()))
        span = " to ".join(map(str, dict.fromkeys([degrees[0], degrees[-1]])))
        limited = len(instance.degree_limits)
        where = f" at {counted(limited, 'node')}" * (limited < len(instance.nodes))
        spans.append(f"max degree {span}{where}")
    return f"{instance.name}: {counts}" + (f"; {', '.join(spans)}" if needs else "")


def describe_result(result: Result, stats: bool = False) -> str:
    stopped = f" ({_STOPPED[result.stopped]})" if result.stopped else ""
    meaning = _MEANING[result.status]
    if result.status == "infeasible" and not result.witness:
        meaning = "the demands can be served, but by no design that keeps to the constraints"
    rows = [("Status", f"{result.status}: {meaning}{stopped}")]
    if constraints := [*result.instance.side_keys, *result.constraints]:
        rows.append(("Constraints", ", ".join(constraints)))
    if result.witness:
        rows.append(("Reason", result.witness.describe(result.instance)))
    if result.cost is not None:
        rows.append(("Cost", money(result.cost)))
    if result.bound is not None and result.status != "optimal":
        gap = "" if result.gap is None else f" (gap {percent(result.gap)})"
        rows.append(("Bound", rounded(result.bound, grouped=True) + gap))
    nodes = f", {counted(result.stats.nodes, 'search node')}" if result.stats.nodes else ""
    if result.stats.failed_lps:
        nodes += f", {counted(result.stats.failed_lps, 'failed LP')}"
    rows.append(("Time", f"{result.seconds:.2f} s{nodes}"))
    if engine := result.stats.engine:
        why = f", because {result.stats.fallback}" if result.stats.fallback else ""
        rows.append(("Engine", engine + why))
    blocks = [describe_instance(result.instance), columns(rows, indent=0)]
    if result.design:
        blocks.append(_describe_links(result.instance, result.design))
    if result.instance.best_effort and (result.excused or result.excused_complete):
        blocks.append(describe_excused(result.instance, result.excused))
    if stats:
        blocks.append(describe_strategies(result.stats.strategies))
    elif result.design and sum(block.count("\n") + 2 for block in blocks) > _SCREEN:
        blocks.append(f"In all: cost {money(result.cost)}, {result.status}")
    return "\n\n".join(blocks)


def _describe_links(instance: Instance, design: Design) -> str:
    rows, upgraded = [], set(design.upgraded)
    for name, price in design.prices(instance).items():
        edge = instance.edge_by_id[name]
        if name in upgraded or not edge.existing:
            note = "" if name not in upgraded else "upgrade" if edge.existing else "as reliable"
            rows.append((name, f"{edge.source} – {edge.target}", money(price), note))
    kept = len(design.edges) - len(rows)
    beside = f", beside {counted(kept, 'existing link')}" if kept else ""
    if not rows:
        return f"Nothing to build{beside}."
    hardened = sum(row[-1] == "upgrade" for row in rows)
    jobs = {"build": len(rows) - hardened, "upgrade": hardened}
    work = " and ".join(f"{job} {counted(count, 'link')}" for job, count in jobs.items() if count)
    return f"{work.capitalize()}{beside}:\n{columns(rows, right=[2])}"


def describe_strategies(strategies: Iterable[StrategyStats]) -> str:
    rows = [
        (s.name, spoken(s.kind), str(s.calls), str(s.found), f"{s.seconds:.2f}", s.note or "")
        for s in strategies
    ]
    header = ("Strategy", "Kind", "Calls", "Found", "Seconds", "Note")
    return columns([header, *rows], right=[2, 3, 4], indent=0)


def _span(values: Set[float | None]) -> str:
    ordered = [
        *(f"{v:.6g}" if v % 1 else str(int(v)) for v in sorted(v for v in values if v is not None)),
        *["unlimited"] * (None in values),
    ]
    return " to ".join(dict.fromkeys(ordered[:1] + ordered[-1:]))
