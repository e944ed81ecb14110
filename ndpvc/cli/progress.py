"""Shows the search on standard error: a live line on a terminal, log lines elsewhere."""

import shutil
import sys

from ..contract.run import Progress
from ..hookspecs import Observer
from .output import percent, rounded

_CLEAR_LINE = "\r\x1b[K"


def describe(progress: Progress) -> str:
    return (
        f"{progress.seconds:6.1f} s  best {rounded(progress.cost)}  bound {rounded(progress.bound)}"
        f"  gap {percent(progress.gap)}  nodes {progress.nodes}"
    )


class ProgressDisplay(Observer):
    name = "progress"

    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._logged = Progress(0.0, None, None, 0)

    def progress(self, progress: Progress) -> None:
        if self._live:
            width = shutil.get_terminal_size().columns - 1
            print(_CLEAR_LINE + describe(progress)[:width], end="", file=sys.stderr, flush=True)
        elif self._worth_logging(progress):
            self._logged = progress
            print(describe(progress), file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._live:
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)

    def _worth_logging(self, progress: Progress) -> bool:
        """Each better design, and otherwise at ever longer intervals."""
        quiet = progress.seconds - self._logged.seconds
        return progress.cost != self._logged.cost or quiet >= max(1.0, progress.seconds / 5)
