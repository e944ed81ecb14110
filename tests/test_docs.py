"""The examples in the manual run, and its links lead somewhere."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import ndpvc
from helpers import ROOT, SHARED, lay_out_plugin, run

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
TUTORIAL_PLUGIN = ROOT / "examples/shortcuts/ndpvc_shortcuts/__init__.py"


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def assert_prints(session, shell):
    """A command after `$`, then lines that it prints. `…` stands for what is left out."""
    command, *shown = session.splitlines()
    done = shell(command.removeprefix("$ "))
    for line in shown:
        assert line.partition("…")[0].rstrip() in done.stdout, done.stderr


def briefly(line, folder):
    """A long command of a `bash` block, cut short. None if it needs data or a finished study."""
    words = shlex.split(line)
    if words[0] != "ndpvc" or words[1:3] == ["study", "report"]:
        return None
    if words[1] == "solve" and not (folder / words[2]).exists():
        words[2] = next(map(str, SHARED.glob(f"data/**/{words[2]}")), None)
    extra = {"solve": ["--gap", "1"], "study": ["--dry-run"]}.get(words[1], [])
    return None if None in words else shlex.join([*words, *extra])


def install_editable(folder, site):
    """What `pip install -e` does, which a test should not do to its own environment."""
    points = tomllib.loads((folder / "pyproject.toml").read_text())["project"]["entry-points"]
    [(name, module)] = points["ndpvc"].items()
    lay_out_plugin(site, name, "", module)
    (site / f"{module}.py").unlink()
    (site / module).symlink_to(folder / module)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, tmp_path):
    """.ci/run has the commands that compile: `make`, and `pip install` but for the tutorial."""
    for name in ("examples", "benchmarks"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("*.sqlite"))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "PYTHONPATH": str(tmp_path / "site")}
    module = None  # of the plugin that the tutorial has just made

    def shell(line):
        """A plain command needs no process of its own, which would take most of its time."""
        if line.startswith("ndpvc ") and module is None and ">" not in line:
            return run(*shlex.split(line, comments=True)[1:], cwd=tmp_path)
        folder = ROOT if line.startswith("pytest plugins") else tmp_path
        return subprocess.run(
            line, shell=True, cwd=folder, env=environment, capture_output=True, text=True
        )

    def execute(line):
        assert (done := shell(line)).returncode == 0, (line, done.stdout, done.stderr)

    for language, code in blocks(page):
        if language == "toml" and code.startswith("# "):
            (tmp_path / code.split()[1]).write_text(code)
        elif language == "console":
            assert_prints(code, shell)
        elif language == "json":
            (tmp_path / "block.json").write_text(code)
            assert ndpvc.solve(ndpvc.read(tmp_path / "block.json")).status == "optimal"
        elif language == "python" and "NDPVC_API" in code:
            module.write_text(code)
        elif language == "python":
            execute(shlex.join(["python", "-c", code]))
        elif language == "bash":
            for line in filter(None, (briefly(line, tmp_path) for line in code.splitlines())):
                execute(line)
        elif language == "sh" and not re.search(r"^make|pip install \.", code, re.MULTILINE):
            for line in code.replace("\\\n", "").splitlines():
                if installed := re.match(r"pip install -e (\S+)", line):
                    install_editable(tmp_path / installed[1], tmp_path / "site")
                    [module] = (tmp_path / installed[1]).glob("ndpvc_*/__init__.py")
                else:
                    execute(line)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_tutorial_prints_the_plugin_that_ci_installs():
    source = TUTORIAL_PLUGIN.read_text()
    assert ("python", source) in blocks(ROOT / "docs/tutorial.md")
    assert len(source.splitlines()) < 80
