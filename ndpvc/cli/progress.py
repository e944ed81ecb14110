"""Shows long work on standard error: a live line on a terminal, log lines elsewhere."""

import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..contract.run import Progress
from ..hookspecs import Observer
from ..model.display import percent
from .output import money, printable, rounded

_CLEAR_LINE = "\r\x1b[K"
_QUIET_AT_FIRST, _TICK = 1.0, 0.2


class StatusLine:
    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._logged = 0.0

    def show(self, seconds: float, text: str, *, news: bool = False) -> None:
        """A log gets all `news`, and otherwise a line at ever longer intervals."""
        line = f"{seconds:6.1f} s  {printable(text)}"
        if self._live:
            width = shutil.get_terminal_size().columns - 1
            print(_CLEAR_LINE + line[:width], end="", file=sys.stderr, flush=True)
        elif news or seconds - self._logged >= max(1.0, seconds / 5):
            self._logged = seconds
            print(line, file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._live:
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)


@contextmanager
def showing(text: Callable[[], str]) -> Iterator[None]:
    """Shows what is being done, once the block has taken a second."""
    began, done, line = time.monotonic(), threading.Event(), StatusLine()

    def tick() -> None:
        while not done.wait(_TICK):
            if (seconds := time.monotonic() - began) >= _QUIET_AT_FIRST and text():
                line.show(seconds, text())
        line.close()

    ticker = threading.Thread(target=tick, daemon=True)
    ticker.start()
    try:
        yield
    finally:
        done.set()
        ticker.join()


class ProgressDisplay(Observer):
    name = "progress"

    def __init__(self) -> None:
        self.line = StatusLine()
        self._cost: float | None = None

    def progress(self, progress: Progress) -> None:
        text = (
            f"best {money(progress.cost)}  bound {rounded(progress.bound, grouped=True)}"
            f"  gap {percent(progress.gap)}  nodes {progress.nodes}"
        )
        self.line.show(progress.seconds, text, news=progress.cost != self._cost)
        self._cost = progress.cost
