"""Runs a job on its own thread, so that the caller can stop on time whatever the job is doing."""

import threading
import time
from collections.abc import Callable

from ..contract.run import Run

THREAD_NAME = "ndpvc-search"
_TICK = 0.1
# How long a stopped job gets to wind up. After that it is left to finish in the background.
_GRACE = 0.4


class Worker:
    def __init__(self, run: Run, job: Callable[[], None]) -> None:
        self._run = run
        self._job = job
        self._done = threading.Event()
        self.error: BaseException | None = None
        self.interrupted = False

    def supervise(self, tick: Callable[[], None] = lambda: None) -> None:
        """Calls `tick` until the job ends, the deadline passes or Ctrl-C comes."""
        deadline = self._run.deadline
        try:
            threading.Thread(target=self._work, name=THREAD_NAME, daemon=True).start()
            while not self._done.wait(min(_TICK, deadline.remaining)) and not deadline.expired:
                tick()
        except KeyboardInterrupt:
            self.interrupted = True
        finally:
            give_up = time.monotonic() + _GRACE
            while not self._done.is_set() and time.monotonic() < give_up:
                self._run.stop()
                self._done.wait(0.02)

    def _work(self) -> None:
        try:
            self._job()
        except KeyboardInterrupt:
            self.interrupted = True
        except BaseException as error:
            self.error = error
        finally:
            self._done.set()


def any_still_running() -> bool:
    return any(thread.name == THREAD_NAME for thread in threading.enumerate())
