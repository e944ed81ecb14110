"""A process that has imported everything once, and forks a copy of itself for each run.

It reads a task per line and writes an outcome per line. When its input closes, because the study
has ended or was killed, it kills the run and ends.
"""

import gc
import json
import os
import platform
import select
import signal
import sys
import time
from contextlib import suppress
from typing import Any, NoReturn

import psutil

import ndpvc

from .solving import perform

_POLL = 0.05


def serve() -> None:
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # what a plugin prints must not pass for an outcome
    about = {"versions": ndpvc.versions(), "machine": _machine()}
    # Loads what a first solve loads, so that no run has to.
    ndpvc.solve(ndpvc.Instance(nodes=(), edges=(), demands=()))
    gc.freeze()  # or a collection in a run would copy the pages that it shares with this process
    for line in sys.stdin:
        print(json.dumps(_supervise(json.loads(line)) | about), file=replies, flush=True)


def _supervise(task: dict[str, Any]) -> dict[str, Any]:
    began = time.monotonic()
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        _work(task, writing)
    os.close(writing)
    # Reading and verifying come on top of the time limit, and in `relax` a second solve.
    patience = (2.2 if task["mode"] == "relax" else 1.1) * task["time_limit"] + _grace()
    process, received, outcome = psutil.Process(child), b"", None
    try:
        while outcome is None:
            ready, _, _ = select.select([reading, sys.stdin], [], [], _POLL)
            if sys.stdin in ready:
                sys.exit()
            if ready and not (chunk := os.read(reading, 1 << 16)):
                break
            if ready and (received := received + chunk).endswith(b"\n"):
                outcome = json.loads(received)
            elif time.monotonic() - began > patience:
                outcome = {"status": "hung", "message": f"no answer after {patience:.0f} s"}
            elif _gigabytes(process) > task["memory_limit"]:
                outcome = {"status": "out-of-memory", "message": f"over {task['memory_limit']} GB"}
    finally:
        os.close(reading)
        with suppress(ProcessLookupError):
            os.kill(child, signal.SIGKILL)
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    ending = f"the process ended with {f'signal {-code}' if code < 0 else f'status {code}'}"
    return {"seconds": time.monotonic() - began} | (
        outcome or {"status": "crashed", "message": ending}
    )


def _work(task: dict[str, Any], pipe: int) -> NoReturn:
    try:
        with os.fdopen(pipe, "w") as stream:
            print(json.dumps(perform(task)), file=stream)
    finally:
        os._exit(0)


def _grace() -> float:
    return float(os.environ.get("NDPVC_STUDY_GRACE", "30"))


def _gigabytes(process: psutil.Process) -> float:
    try:
        return float(process.memory_info().rss) / 1e9
    except psutil.Error:
        return 0.0


def _machine() -> dict[str, Any]:
    return {
        "host": platform.node(),
        "system": platform.platform(),
        "python": platform.python_version(),
        "cores": os.cpu_count(),
        "memory": round(psutil.virtual_memory().total / 1e9, 1),
    }
