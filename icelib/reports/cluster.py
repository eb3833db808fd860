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
from functools import partial
from pathlib import Path
from typing import Any

from icelib.cases import Case
from icelib.errors import InputError
from icelib.reports._runner import Runner
from icelib.reports.case import code_digest
from icelib.reports.run import Output, failure
from icelib.studies import input_parts

_CONNECT_TIMEOUT_S = 15
_WORKER_TIMEOUT_S = 60
# A client that is killed cannot say that its batch is over.
_IDLE_KERNEL_S = 20

_runners: dict[str, Runner] = {}
_idle_timers: dict[str, threading.Timer] = {}
_lock = threading.Lock()

# An input's name, and the content of its files by their paths from the folder that holds it.
_Contents = tuple[str, dict[str, bytes]]


def _run_while_wanted(case: Case, runner: Runner) -> Output:
    """Dask cannot stop a task that has started, so this looks out for a client that has gone."""
    from distributed import Reschedule, get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(runner.run, case)
        while not wait([future], timeout=1).done:
            if task is None or task.state == "cancelled" or worker.status.name == "closing":
                runner.close()
                raise Reschedule
        return future.result()


def _pack(path: Path) -> _Contents:
    return path.name, {name: file.read_bytes() for name, file in input_parts(path).items()}


def _unpack(contents: _Contents, folder: Path) -> Path:
    name, parts = contents
    for part, content in parts.items():
        (folder / part).parent.mkdir(parents=True, exist_ok=True)
        (folder / part).write_bytes(content)
    if not parts:
        (folder / name).mkdir(parents=True)
    return folder / name


def _work(
    batch: str, digest: str, case: Case, contents: dict[str, _Contents], options: tuple[float, bool]
) -> Output:
    """On a worker: lay the files out in a scratch folder, and run the case there."""
    if digest != code_digest():
        return failure("a worker has another icelib: install the same one on every machine")
    with _lock:
        runner = _runners.setdefault(batch, Runner(*options))
    with tempfile.TemporaryDirectory(prefix="icelib-case-", ignore_cleanup_errors=True) as scratch:
        paths = {k: _unpack(c, Path(scratch, str(n))) for n, (k, c) in enumerate(contents.items())}
        parameters = dict(case.parameters) | {key: str(paths[key]) for key in case.files}
        local = replace(case, notebook=paths.get("", Path()), parameters=parameters)
        output = _run_while_wanted(local, runner)
    with _lock:
        if batch in _idle_timers:
            _idle_timers[batch].cancel()
        _idle_timers[batch] = timer = threading.Timer(_IDLE_KERNEL_S, runner.close_idle)
        timer.daemon = True
        timer.start()
    # The stored inputs, and an error, must name the user's files, not the worker's copies.
    files = dict(output.files)
    for name in files.keys() & {"results.json", "report.ipynb"}:
        for key in case.files:
            own, users = (json.dumps(p[key])[1:-1].encode() for p in (parameters, case.parameters))
            files[name] = files[name].replace(own, users)
    error = output.error
    for key in case.files if error else ():
        error = error.replace(parameters[key], case.parameters[key])
    return replace(output, files=files, error=error)


def _end_batch(batch: str) -> None:
    with _lock:
        # Kept, closed, for a task that starts late.
        runner = _runners.setdefault(batch, Runner(0, results_only=False))
    runner.close()


@contextmanager
def on_cluster(
    address: str, jobs: int | None, timeout_s: float, results_only: bool = False
) -> Iterator[tuple[Callable[[Case], Any], int, Callable[[], int]]]:
    """A function that submits a case, how many to keep under way, and a check of the cluster.

    The check gives that number anew, so that workers which join later get their share.
    """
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

    def check() -> int:
        nonlocal last_worker_s
        try:
            if client.status != "running":
                raise ConnectionError
            threads = sum(client.nthreads().values())
            if threads:
                last_worker_s = time.monotonic()
        except OSError:
            raise ConnectionError(f"the scheduler at {address!r} is gone") from None
        if time.monotonic() - last_worker_s > _WORKER_TIMEOUT_S:
            raise ConnectionError(f"the scheduler at {address!r} has no worker left")
        return jobs or (4 if results_only else 2) * threads

    def submit(case: Case) -> Any:
        paths = {} if results_only and case.is_shipped else {"": case.notebook}
        paths |= {key: Path(case.parameters[key]) for key in case.files}
        contents = {key: _pack(path) for key, path in paths.items()}
        # A path of this system may not unpickle on the worker's.
        portable = replace(case, notebook=case.notebook.name)  # type: ignore[arg-type]
        # Bound, or Dask would search the files' names for its own keys and tasks.
        task = partial(_work, batch, code_digest(), portable, contents, (timeout_s, results_only))
        return client.submit(task, key=f"icelib-{uuid.uuid4().hex}")

    with client:
        try:
            if not client.nthreads():
                print(f"Waiting for a worker to join {address}", file=sys.stderr)
                client.wait_for_workers(1, timeout=_WORKER_TIMEOUT_S)
        except TimeoutError:
            raise InputError(f"the scheduler at {address!r} has no worker: start one") from None
        try:
            yield submit, check(), check
        finally:
            with suppress(Exception):  # the cluster may be gone; idle kernels end by themselves
                if client.status == "running":
                    client.run(_end_batch, batch, on_error="ignore")
