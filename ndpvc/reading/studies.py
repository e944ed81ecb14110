"""`ndpvc.read_study`."""

import os
from typing import Any

from .._moved import moved_to
from ..files import FilePath
from ..model.frames import as_frame


def read_study(path: FilePath, *, quick: bool = False) -> Any:
    """The finished runs of a study as a pandas DataFrame, with the columns of its CSV report.

    Args:
        path: The study's TOML file.
        quick: Whether to read its `[quick]` design, as `--quick` does.
    """
    return as_frame(moved_to("study", "rows").run_rows(os.fspath(path), quick))
