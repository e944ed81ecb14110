"""Runs tasks on a dask.distributed cluster. A task carries its network, so no disk is shared."""

import functools
import itertools
import threading
import uuid
from collections.abc import Iterator
from typing import Any

import ndpvc
from ndpvc import InputError

from .local import Outcome, Worker
from .plan import Plan, Run

# Tasks at the scheduler beyond the workers' threads: enough for workers that join later.
_BACKLOG = 256
# On a cluster's worker, each thread keeps its server between tasks.
_threads = threading.local()
_versions = functools.cache(ndpvc.versions)


def run_on_cluster(plan: Plan, runs: list[Run], address: str) -> Iterator[tuple[Run, Outcome]]:
    try:
        import distributed
    except ImportError:
        cause = "dask.distributed is not installed; in ndpvc's clone, run: pip install '.[cluster]'"
        raise InputError(cause, where="--scheduler") from None
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=20, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot connect: {error}", where=f"--scheduler {address}") from None
    with client:
        for worker, versions in client.run(ndpvc.versions, on_error="return").items():
            _refuse_other_versions(worker, versions, plan.versions)
        waiting, finishing = iter(runs), dask.as_completed(loop=client.loop)
        submitted: dict[str, Run] = {}
        while True:
            room = _BACKLOG + sum(client.nthreads().values()) - len(submitted)
            for run in itertools.islice(waiting, max(room, 0)):
                key = f"solve-{uuid.uuid4().hex}"
                submitted[key] = run
                finishing.add(
                    client.submit(_perform, _Opaque(plan.task(run)), plan.versions, key=key)
                )
            if not submitted:
                return
            future = next(finishing)
            try:
                outcome = future.result()
            except dask.KilledWorker:
                outcome = {"status": "crashed", "message": "several workers died during this run"}
            if outcome["status"] == "refused":
                _refuse_other_versions(outcome["worker"], outcome["versions"], plan.versions)
            yield submitted.pop(future.key), outcome


class _Opaque:
    """Keeps dask from searching a task's lists and texts for references to other tasks."""

    def __init__(self, task: dict[str, Any]) -> None:
        self.task = task


def _perform(wrapped: _Opaque, wanted: dict[str, str]) -> Outcome:
    """Runs on a worker, which may have joined after the first check of versions."""
    if _versions() != wanted:
        from distributed import get_worker

        return {"status": "refused", "worker": get_worker().address, "versions": _versions()}
    if not (hasattr(_threads, "worker") and _threads.worker.alive):
        _threads.worker = Worker()
    worker: Worker = _threads.worker
    worker.submit(wrapped.task)
    return worker.receive()


def _refuse_other_versions(worker: str, found: object, wanted: dict[str, str]) -> None:
    if not isinstance(found, dict):
        raise InputError(f"it cannot run ndpvc: {found}", where=f"the worker {worker}")
    if differences := [
        f"{name} {found.get(name, 'missing')} instead of {wanted.get(name, 'none')}"
        for name in sorted({*found, *wanted})
        if found.get(name) != wanted.get(name)
    ]:
        raise InputError(f"it has {', '.join(differences)}", where=f"the worker {worker}")
