"""Exit statuses, and the signals that end a command."""

import enum
import signal
import time
from types import FrameType

# A second signal this soon is taken for an echo of the first, and must not cost the result.
_ECHO_SECONDS = 3.0


class Exit(enum.IntEnum):
    DONE = 0
    FAULT = 1
    BAD_INPUT = 2
    NO = 3
    NO_DESIGN_YET = 4
    INTERRUPTED = 130


def interrupt_on_signals() -> None:
    """Makes Ctrl-C and SIGTERM raise `KeyboardInterrupt`."""
    last = -_ECHO_SECONDS

    def interrupt(number: int, frame: FrameType | None) -> None:
        nonlocal last
        if time.monotonic() - last >= _ECHO_SECONDS:
            last = time.monotonic()
            raise KeyboardInterrupt

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, interrupt)


def ignore_signals() -> None:
    """For the moment in which a finished result is written out."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
