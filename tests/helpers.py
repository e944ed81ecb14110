"""What several test modules share."""

import functools
import gc
import itertools
import json
import os
import random
import signal
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

import attrs
import pytest

import ndpvc
from ndpvc.compose.catalog import Catalog
from ndpvc.model.instance_json import instance_from_dict
from ndpvc.plugin import PATH_KEYS
from ndpvc.testing import BruteForce, random_instance

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "examples" / "europe.json"
SHARED = ROOT.parent / "shared"
# Set NDPVC_SLOW=1 to include the cases that take the published methods long.
SLOW = bool(os.environ.get("NDPVC_SLOW"))
COMMAND = [sys.executable, "-P", "-m", "ndpvc"]
_PYTHONPATH = os.environ.get("PYTHONPATH")
ENGINES = {"lean-tree": ndpvc.Config(), "scip": ndpvc.Config().drop("lean-tree")}

gc.set_threshold(10_000, 20, 1000)  # as in the command; a test process holds very many objects
catalog = functools.cache(Catalog)
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="needs the folder ../shared")


def cases(name, keep=lambda case: True):
    """The cases of tests/cases/NAME.jsonl as parameters, each with its instance built."""
    lines = (ROOT / "tests" / "cases" / f"{name}.jsonl").read_text().splitlines()
    found = [json.loads(line) for line in lines]
    found = [{**case, "instance": instance_from_dict(case["instance"])} for case in found]
    return [pytest.param(case, id=case["instance"].name) for case in found if keep(case)]


def some(parameters, step):
    """Every `step`-th of them, or with NDPVC_SLOW all."""
    return parameters if SLOW else parameters[::step]


def close_to(cost):
    return None if cost is None else pytest.approx(cost, rel=1e-9, abs=0)


def assert_solves(case, config="default"):
    result = ndpvc.solve(case["instance"], config)
    assert result.status == case["status"]
    assert result.cost == close_to(case.get("cost"))


def assert_matches_brute_force(instance, config="default"):
    optimum = BruteForce(instance).optimum
    result = ndpvc.solve(instance, config)
    assert result.status == ("infeasible" if optimum is None else "optimal")
    assert result.cost == close_to(optimum)
    assert result.bound == result.cost


def stats_of(result, label):
    return next(entry for entry in result.stats.strategies if entry.name == label)


def for_two_paths(case):
    return case["instance"].k == 2


def strategy_on(run, name, **options):
    """An installed strategy, set up as for a solve."""
    strategy = catalog().strategy(name).strategy(**options)
    strategy.run = run
    strategy.setup()
    return strategy


def network(links, demands, **fields):
    """An instance from text such as "a-b:3 b-c:4" and "a-c"."""
    edges = []
    for link in links.split():
        ends, _, cost = link.partition(":")
        edges.append(ndpvc.Edge(*ends.split("-"), float(cost or 1)))
    pairs = [ndpvc.Demand(*pair.split("-")) for pair in demands.split()]
    names = sorted({end for part in (*edges, *pairs) for end in (part.source, part.target)})
    return ndpvc.Instance(nodes=[*map(ndpvc.Node, names)], edges=edges, demands=pairs, **fields)


def complete_graph(size, **fields):
    """Near-equal costs and all pairs as demands: far too hard to prove at a dozen nodes."""
    pairs = [(a, b) for a in range(size) for b in range(a)]
    links = " ".join(f"{a}-{b}:{100 + (a * 7 + b * 13) % 5}" for a, b in pairs)
    return network(links, " ".join(f"{a}-{b}" for a, b in pairs), **fields)


def knotty(seed, size, edges):
    """Near-equal costs and many demands, so that the tree has to branch. Some links are special."""
    draw = random.Random(seed)
    problem = ("ndpvc", "ndpvc", "ndpvc", "ndpvc-per", "hsndp")[seed % 5]
    names = [f"n{number}" for number in range(size)]
    pairs = [*itertools.pairwise([*names, names[0]])]
    pairs += [draw.sample(names, 2) for _ in range(edges - size)]
    unit, special = draw.choice((1, 1, 1 / 7, 1e6 + 1)), draw.choice((0, 0, 0.08))
    links = [
        ndpvc.Edge(
            *pair,
            draw.randint(10, 19) * unit + (unit > 1) * draw.randint(0, 3),
            reliability=draw.choice((0.7, 0.8, 0.9, 0.97)),
            reliable=draw.random() < special,
            existing=draw.random() < special,
            risk_groups=[group for group in "AB" if draw.random() < 0.1],
        )
        for pair in pairs
    ]
    if special and problem != "ndpvc-per" and not links[0].reliable:
        links[:2] = [attrs.evolve(links[0], reliable_cost=2 * links[0].cost)]
    terminals = draw.sample(names, draw.choice((3, size // 2 + 1, size)))
    hops = draw.randint(2, 4)
    return ndpvc.Instance(
        problem=problem,
        k=draw.choice((1, 2, 2, 2, 3)),
        hops=hops,
        backup_hops=hops + draw.randint(0, 2),
        resilience=0.95,
        failures=("edges", "nodes", "risk_groups") if seed % 15 == 0 else ("edges",),
        nodes=[*map(ndpvc.Node, names)],
        edges=links,
        demands=[ndpvc.Demand(*pair) for pair in itertools.combinations(terminals, 2)],
    )


def lay_out_plugin(folder, name, code, distribution="extra"):
    """A plugin as pip would install it, for a folder on PYTHONPATH."""
    info = folder / f"{distribution}-2.5.dist-info"
    info.mkdir(parents=True)
    (folder / f"{distribution}.py").write_text(textwrap.dedent(code))
    (info / "METADATA").write_text(f"Name: {distribution}\nVersion: 2.5\n")
    (info / "entry_points.txt").write_text(f"[ndpvc]\n{name} = {distribution}\n")


def run(*arguments, **options):
    """The command, in a process of its own. Special `options` or plugins make that a fresh one."""
    command = [*COMMAND, *map(str, arguments)]
    is_usual = options.keys() <= {"cwd", "input"} and os.environ.get("PYTHONPATH") == _PYTHONPATH
    if not (is_usual and hasattr(os, "fork")):
        return subprocess.run(command, capture_output=True, text=True, timeout=120, **options)
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, name) for name in ("in", "out", "err")]
        for file, text in zip(files, (options.get("input", ""), "", ""), strict=True):
            file.write_text(text)
        request = command[len(COMMAND) :], options.get("cwd", Path.cwd()), {**os.environ}, files
        print(json.dumps(request, default=str), file=_warm_command().stdin, flush=True)
        status = int(_warm_command().stdout.readline())
        return subprocess.CompletedProcess(command, status, *(f.read_text() for f in files[1:]))


@functools.cache
def _warm_command():
    command = [sys.executable, "-P", Path(__file__).with_name("warm_command.py")]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def undecidable():
    """A path of 40 links, each with ten detours. It survives, after billions of failure sets."""
    links = [f"{n}-{n + 1}" for n in range(40)]
    links += [f"{n}-{n}.{way} {n}.{way}-{n + 1}" for n in range(40) for way in range(10)]
    return network(" ".join(links), "0-40", k=10, hops=40, backup_hops=49)


def interrupted(*arguments, number=signal.SIGINT):
    """Runs a command, and signals it at its first line of progress. Returns its status and JSON."""
    command = [*COMMAND, *map(str, arguments), "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert b" s  " in process.stderr.readline()
        process.send_signal(number)
        printed, _ = process.communicate(timeout=60)
    return process.returncode, json.loads(printed)


def awkward(seed, edges=11):
    """A small instance. Over the seeds come all problems, failure models and kinds of limit."""
    return random_instance(
        seed,
        problem=("ndpvc", "ndpvc", "ndpvc-per", "hsndp")[seed % 4],
        edges=edges,
        reliable_edges=seed % 3 == 1,
        failures=("edges", "nodes", "risk_groups") if seed % 5 < 2 else ("edges",),
        path_keys=[key for bit, key in enumerate(PATH_KEYS) if seed % 7 == bit],
    )


def grid(nodes, demands, seed=1, **options):
    """A network of the family C, whose demands are short."""
    instance = ndpvc.generate("C", seed=seed, nodes=nodes, demands=demands)
    return ndpvc.with_options(instance, **{"hops": "min+1", "backup_hops": "+1", **options})
