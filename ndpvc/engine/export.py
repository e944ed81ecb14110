"""A linear model as the text of an LP or MPS file."""

import re
import tempfile
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from ..contract.linear import LinearModel
from ..graph import Deadline
from . import scip as backend

SUFFIXES = (".lp", ".mps")


def model_text(model: LinearModel, name: str, suffix: str) -> str:
    scip = backend.new_scip()
    try:
        scip.setProbName(_legal_names([name or "ndpvc"])[0])
        columns, rows = (
            _legal_names(x.name for x in part) for part in (model.variables, model.rows)
        )
        backend.load(scip, model, Deadline(), columns, rows)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, f"model{suffix}")
            scip.writeProblem(str(path), verbose=False)
            return path.read_text(encoding="ascii")
    finally:
        scip.free()


def _legal_names(names: Iterable[str]) -> list[str]:
    """Distinct names of letters, digits and underscores, which every solver reads."""
    legal: dict[str, None] = {}
    repeats: dict[str, int] = {}
    for name in names:
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        plain = candidate = re.sub(r"[^A-Za-z0-9]+", "_", plain)[:200]
        while candidate in legal:
            repeats[plain] = repeats.get(plain, 1) + 1
            candidate = f"{plain}_{repeats[plain]}"
        legal[candidate] = None
    return list(legal)
