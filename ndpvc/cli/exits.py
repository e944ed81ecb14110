"""Exit statuses, and the signals that end a command."""

import _thread
import enum
import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

# A second signal this soon is taken for an echo of the first, and must not cost the result.
_ECHO_SECONDS = 3.0
# Work that was asked to stop is interrupted after this long.
_PATIENCE = 0.7


class Exit(enum.IntEnum):
    """The exit statuses of the commands."""

    DONE = 0
    FAULT = 1
    BAD_INPUT = 2
    NO = 3
    NO_DESIGN_YET = 4
    INTERRUPTED = 130


class _Handler:
    def __init__(self) -> None:
        self.last = -math.inf
        self.instead: Callable[[], None] | None = None

    def __call__(self, number: int, frame: FrameType | None) -> None:
        if time.monotonic() - self.last < _ECHO_SECONDS:
            return
        self.last = time.monotonic()
        if self.instead is None:
            raise KeyboardInterrupt
        self.instead()


def interrupt_on_signals() -> None:
    """Makes Ctrl-C and SIGTERM raise `KeyboardInterrupt`."""
    handler = _Handler()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, handler)


@contextmanager
def on_signal(stop: Callable[[], None], *, insist: bool = True) -> Iterator[None]:
    """Inside, a signal calls `stop`. To `insist` is to interrupt work that then does not end."""
    handler = signal.getsignal(signal.SIGINT)
    if not isinstance(handler, _Handler):  # a command that is called from another program
        yield
        return

    def interrupt() -> None:
        handler.last, handler.instead = -math.inf, None
        if hasattr(signal, "pthread_kill"):  # only a real signal wakes a thread that waits
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
        else:
            _thread.interrupt_main()

    def ask() -> None:
        stop()
        if insist and timer.ident is None:
            timer.start()

    timer, before = threading.Timer(_PATIENCE, interrupt), handler.instead
    handler.instead = ask
    try:
        yield
    finally:
        timer.cancel()
        handler.instead = before
