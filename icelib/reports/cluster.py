"""Cases on a Dask cluster. No disk is shared: files travel with the tasks, both ways."""

import json
import logging
import sys
import tempfile
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from icelib.errors import InputError
from icelib.reports.case import Case, code_digest
from icelib.reports.kernel import KernelPool
from icelib.reports.run import Output, failure, run_case

_CONNECT_TIMEOUT_S = 15
_WORKER_TIMEOUT_S = 60
# A client that is killed cannot say that its batch is over.
_IDLE_KERNEL_S = 20

_pools: dict[str, KernelPool] = {}
_idle_timers: dict[str, threading.Timer] = {}
_lock = threading.Lock()


def _run_while_wanted(case: Case, pool: KernelPool, timeout_s: float) -> Output:
    """Dask cannot stop a task that has started, so this looks out for a client that has gone."""
    from distributed import Reschedule, get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(run_case, case, pool, timeout_s)
        while not wait([future], timeout=1).done:
            if task is None or task.state == "cancelled" or worker.status.name == "closing":
                pool.close()
                raise Reschedule
        return future.result()


def _work(
    batch: str, digest: str, case: Case, contents: dict[str, tuple[str, bytes]], timeout_s: float
) -> Output:
    """On a worker: lay the files out in a scratch folder, and run the case there."""
    if digest != code_digest():
        return failure("a worker has another icelib: install the same one on every machine")
    with _lock:
        pool = _pools.setdefault(batch, KernelPool())
    with tempfile.TemporaryDirectory(prefix="icelib-case-", ignore_cleanup_errors=True) as scratch:
        paths = {}
        for number, (key, (name, content)) in enumerate(contents.items()):
            paths[key] = Path(scratch, str(number), name)
            paths[key].parent.mkdir()
            paths[key].write_bytes(content)
        parameters = dict(case.parameters) | {key: str(paths[key]) for key in case.files}
        local = replace(case, notebook=paths[""], parameters=parameters)
        output = _run_while_wanted(local, pool, timeout_s)
    with _lock:
        if batch in _idle_timers:
            _idle_timers[batch].cancel()
        _idle_timers[batch] = timer = threading.Timer(_IDLE_KERNEL_S, pool.close_idle)
        timer.daemon = True
        timer.start()
    # The stored inputs must name the user's files, not the worker's copies.
    files = dict(output.files)
    for name in files.keys() & {"results.json", "report.ipynb"}:
        for key in case.files:
            own, users = (json.dumps(p[key])[1:-1].encode() for p in (parameters, case.parameters))
            files[name] = files[name].replace(own, users)
    return replace(output, files=files)


def _end_batch(batch: str) -> None:
    with _lock:
        pool = _pools.setdefault(batch, KernelPool())  # kept, closed, for a task that starts late
    pool.close()


@contextmanager
def on_cluster(
    address: str, jobs: int | None, timeout_s: float
) -> Iterator[tuple[Callable[[Case], Any], int, Callable[[], None]]]:
    """A function that submits a case, how many to keep under way, and a check of the cluster."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install ".[dask]" in icelib') from None
    # Its tracebacks of a lost connection would bury the one line that says so.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_CONNECT_TIMEOUT_S, set_as_default=False)
    except (OSError, ValueError):
        mend = "start one, and give its address as tcp://HOST:PORT"
        raise InputError(f"no Dask scheduler answers at {address!r}: {mend}") from None
    batch = uuid.uuid4().hex

    last_worker_s = time.monotonic()

    def check() -> None:
        nonlocal last_worker_s
        try:
            if client.status != "running":
                raise ConnectionError
            if client.nthreads():
                last_worker_s = time.monotonic()
        except OSError:
            raise ConnectionError(f"the scheduler at {address!r} is gone") from None
        if time.monotonic() - last_worker_s > _WORKER_TIMEOUT_S:
            raise ConnectionError(f"the scheduler at {address!r} has no worker left")

    def submit(case: Case) -> Any:
        paths = {"": case.notebook} | {key: Path(case.parameters[key]) for key in case.files}
        contents = {key: (path.name, path.read_bytes()) for key, path in paths.items()}
        # A path of this system may not unpickle on the worker's.
        portable = replace(case, notebook=case.notebook.name)  # type: ignore[arg-type]
        return client.submit(_work, batch, code_digest(), portable, contents, timeout_s, pure=False)

    with client:
        try:
            if not client.nthreads():
                print(f"Waiting for a worker to join {address}", file=sys.stderr)
                client.wait_for_workers(1, timeout=_WORKER_TIMEOUT_S)
        except TimeoutError:
            raise InputError(f"the scheduler at {address!r} has no worker: start one") from None
        try:
            yield submit, jobs or 2 * sum(client.nthreads().values()), check
        finally:
            with suppress(Exception):  # the cluster may be gone; idle kernels end by themselves
                if client.status == "running":
                    client.run(_end_batch, batch, on_error="ignore")
