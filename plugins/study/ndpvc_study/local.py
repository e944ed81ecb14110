"""Runs tasks on this machine."""

import json
import os
import selectors
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any, cast

from .plan import Plan, Run

Outcome = dict[str, Any]


class Worker:
    """One server process, which does one run at a time."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__package__}.server import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # A process with threads cannot fork safely, and a run gets one core anyway.
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONWARNINGS": "ignore"},
            start_new_session=True,  # Ctrl-C is for the study, which then closes its workers
        )
        self._tasks = cast(IO[bytes], self._process.stdin)
        self.outcomes = cast(IO[bytes], self._process.stdout)
        self.alive = True

    def submit(self, task: dict[str, Any]) -> None:
        with suppress(BrokenPipeError):  # `receive` reports it
            self._tasks.write(json.dumps(task).encode() + b"\n")
            self._tasks.flush()

    def receive(self) -> Outcome:
        if (line := self.outcomes.readline()).endswith(b"\n"):
            return cast(Outcome, json.loads(line))
        self.alive = False
        return {"status": "crashed", "message": "the worker process ended"}

    def close(self) -> None:
        with suppress(BrokenPipeError):
            self._tasks.close()
        self.outcomes.close()
        self._process.wait()


def run_locally(plan: Plan, runs: list[Run], workers: int) -> Iterator[tuple[Run, Outcome]]:
    waiting = iter(runs)
    with selectors.DefaultSelector() as busy:

        def occupy(worker: Worker) -> None:
            if (run := next(waiting, None)) is None:
                return worker.close()
            busy.register(worker.outcomes, selectors.EVENT_READ, (worker, run))
            worker.submit(plan.task(run))

        try:
            for worker in [Worker() for _ in range(min(workers, len(runs)))]:
                occupy(worker)
            while busy.get_map():
                for entry, _ in busy.select():
                    worker, run = entry.data
                    yield run, worker.receive()
                    busy.unregister(entry.fileobj)
                    if not worker.alive:
                        worker.close()
                    occupy(worker if worker.alive else Worker())
        finally:
            for entry in list(busy.get_map().values()):
                entry.data[0].close()
