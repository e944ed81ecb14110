"""Python as it is used in a notebook, and the worked notebooks."""

import ast
import json
import os
import shutil
import sys
from pathlib import Path

import networkx
import pytest

import ndpvc
from helpers import EXAMPLE, ROOT, network, run
from ndpvc.plugin import Observer

TRIANGLE = network("a-b:1 b-c:2 a-c:4", "a-c")


@pytest.mark.parametrize(
    "nodes", [[0, 1, 2], [(0, 0), (0, 1), (1, 1)], [1, "1", 1.5], [" a", "b", frozenset([1])]]
)
def test_the_users_own_nodes_come_back(nodes):
    graph = networkx.cycle_graph(nodes)
    instance = ndpvc.Instance.from_networkx(graph, "all", cost="unit")
    result = ndpvc.solve(ndpvc.with_options(instance, hops=2))
    design = result.to_networkx(original_nodes=True)
    assert list(design) == nodes
    assert all(design.has_edge(a, b) for a, b in graph.edges)
    assert all(isinstance(node, str) for node in result.to_networkx())
    for table in ("edges", "routes"):
        assert {*result.to_pandas(table).source, *result.to_pandas(table).target} == {*nodes}


def test_the_tables():
    result = ndpvc.solve(ndpvc.read(EXAMPLE))
    assert result.to_pandas().cost.sum() == result.cost
    assert (result.to_pandas("routes").role == "working").sum() == len(result.instance.needs)
    assert result.to_pandas("strategies").set_index("name").calls["lean-tree"] == 1
    history = result.to_pandas("history")
    assert history.iloc[-1].tolist() == [result.seconds, result.cost, result.bound]
    assert history.bound.dropna().is_monotonic_increasing
    with pytest.raises(ndpvc.InputError, match='Did you mean "routes"'):
        result.to_pandas("route")


def test_without_pandas_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        ndpvc.solve(TRIANGLE).to_pandas()


def test_a_study_becomes_a_frame(tmp_path):
    study = tmp_path / "a.toml"
    study.write_text(
        'instances = [{ set = "D-1", nodes = 16 }]\nconfigs = ["default"]\nseeds = [1, 2]\n'
    )
    assert run("study", "run", study, "--workers", 1).returncode == 0
    runs = ndpvc.read_study(study)
    assert (runs.seed.tolist(), {*runs.status}, runs.cost.dtype) == ([1, 2], {"optimal"}, float)
    assert ({*runs.nodes}, max(runs.search_nodes) < 16) == ({16}, True)


def test_they_show_themselves_and_names_stay_text():
    instance = network("a-<b>:1 <b>-c:2", "a-c", name="<i>", hops=3)
    result = ndpvc.solve(instance)
    for shown in (instance._repr_html_(), result._repr_html_()):
        assert ("&lt;i&gt;" in shown, "<i>" in shown, "--<b>" in shown) == (True, False, False)
    solved = ndpvc.solve(TRIANGLE)
    assert ("0.00 %" in solved._repr_html_(), "gap=0.0" in repr(solved)) == (True, True)


def test_the_plots():
    result = ndpvc.solve(network("a-$b$:1 $b$-c:2 a-c:4", "a-c"))
    assert "$b$" in [text.get_text() for text in result.plot().axes[0].texts]
    assert result.plot()._repr_png_().startswith(b"\x89PNG")
    assert [line.get_ydata()[-1] for line in result.plot_bounds().axes[0].lines] == [7, 7]
    with pytest.raises(ndpvc.InputError, match="infeasible has no design"):
        ndpvc.solve(network("a-b", "a-b")).plot()


def test_a_function_is_a_progress_callback(capsys):
    ndpvc.solve(TRIANGLE, observers=[print])
    assert "cost 7, bound 7, gap 0.00 %" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("observers", "message"),
    [(print, "expected a list"), ([3], "a function or an Observer"), ([Observer], "its class")],
)
def test_anything_else_is_refused(observers, message):
    with pytest.raises(ndpvc.InputError, match=message):
        ndpvc.solve(TRIANGLE, observers=observers)


@pytest.mark.parametrize("name", ["planning", "comparing"])
def test_a_worked_notebook_runs(name, tmp_path, monkeypatch):
    """Cell by cell, and each value that a cell ends with has to show itself."""
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path / "notebooks")
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    cells, scope, shown = json.loads(Path(f"{name}.ipynb").read_text())["cells"], {}, 0
    for cell in (cell for cell in cells if cell["cell_type"] == "code"):
        code = ast.parse("".join(cell["source"]))
        last = code.body.pop() if isinstance(code.body[-1], ast.Expr) else None
        exec(compile(code, name, "exec"), scope)
        if (
            last
            and (value := eval(compile(ast.Expression(last.value), name, "eval"), scope))
            is not None
        ):
            shown += bool(
                getattr(value, "_repr_png_", getattr(value, "_repr_html_", value.__repr__))()
            )
    assert shown >= 4
