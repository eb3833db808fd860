"""Many cases at once: only what is missing or changed is run, and each case fails alone."""

import itertools
import json
import os
import queue
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import psutil
from tqdm import tqdm

from icelib.errors import InputError
from icelib.reports import DEFAULT_TIMEOUT_S, store
from icelib.reports.case import Case, fingerprint
from icelib.reports.folders import INDEX_FILES, folder_names
from icelib.reports.kernel import KernelPool
from icelib.reports.pdf import find_chromium, with_pdf
from icelib.reports.run import FIXED_FILES, Output, failure, run_case
from icelib.reports.summary import Row, summary_files

_KERNEL_BYTES = 10**9


def default_jobs() -> int:
    """A job for each core that this process may use, as far as the memory goes."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return int(max(1, min(cores or 1, psutil.virtual_memory().available // _KERNEL_BYTES)))


@contextmanager
def _local(
    jobs: int | None, timeout_s: float
) -> Iterator[tuple[Callable[[Case], Any], int, Callable[[], None]]]:
    # Threads will do: each only waits for its kernel, which is a process.
    pool, jobs = KernelPool(), jobs or default_jobs()
    with ThreadPoolExecutor(jobs) as threads, closing(pool):
        yield lambda case: threads.submit(run_case, case, pool, timeout_s), jobs, lambda: None


def _outputs(
    cases: Sequence[Case], jobs: int | None, scheduler: str | None, timeout_s: float
) -> Iterator[tuple[Case, Output]]:
    """The cases' outputs as they finish. Few are under way at a time, so memory stays flat."""
    if not cases:
        return
    if scheduler:
        from icelib.reports.cluster import on_cluster

        runner = on_cluster(scheduler, jobs, timeout_s)
    else:
        runner = _local(jobs, timeout_s)
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    running: dict[Any, Case] = {}
    waiting = iter(cases)
    with runner as (submit, width, check):
        while True:
            for case in itertools.islice(waiting, width + 1 - len(running)):
                try:
                    future = submit(case)
                except Exception as error:  # an input file has vanished, or the cluster has
                    check()
                    future = Future()
                    future.set_exception(error)
                running[future] = case
                future.add_done_callback(finished.put)
            if not running:
                return
            try:
                future = finished.get(timeout=1)  # on Windows an endless wait is deaf to Ctrl-C
            except queue.Empty:
                check()
                continue
            try:
                output = future.result()
            except Exception as error:  # the cluster lost the case
                check()
                output = failure(f"{type(error).__name__}: {error}")
            yield running.pop(future), output


def run_batch(
    cases: Sequence[Case],
    out: Path,
    jobs: int | None = None,
    scheduler: str | None = None,
    timeout_s: float = DEFAULT_TIMEOUT_S,
    pdf: bool = False,
) -> int:
    """Write a folder for each case, the index and the summaries. Returns 1 if a case failed."""
    if pdf:
        find_chromium()
    folders = {name: out / folder for name, folder in folder_names([c.name for c in cases]).items()}
    digests: dict[Path, str] = {}
    prints = {case.name: fingerprint(case, digests) for case in cases}
    errors: dict[str, str] = {}

    def keep(case: Case, output: Output) -> None:
        output = with_pdf(output) if pdf else output
        if output.error:
            errors[case.name] = output.error
        mark = None if output.error else prints[case.name]
        try:
            folder, summary = folders[case.name], output.summary
            store.publish(out, folder, output.files, "report", fingerprint=mark, summary=summary)
        except InputError as error:
            errors[case.name] = str(error)
        if case.name in errors:
            tqdm.write(f"icelib: case {case.name!r} failed: {errors[case.name]}", file=sys.stderr)

    with store.claimed(out):
        store.refuse_foreign(out, INDEX_FILES, "batch")
        for folder in folders.values():
            store.refuse_foreign(folder, FIXED_FILES, "report")
        current = {c.name for c in cases if store.is_current(folders[c.name], prints[c.name])}
        due = [case for case in cases if case.name not in current]
        if due and store.manifest(out)["files"]:
            store.publish(out, out, {}, "batch")  # an interrupted batch leaves no stale index
        bar = tqdm(total=len(cases), initial=len(current), unit="case", leave=False)
        with bar, closing(_outputs(due, jobs, scheduler, timeout_s)) as outputs:  # type: ignore[type-var]
            for case, output in outputs:
                if not _is_unchanged(case, prints[case.name]):
                    output = failure("its notebook or an input file changed during the batch")
                keep(case, output)
                bar.update()
        for case in cases:
            known = store.manifest(folders[case.name]) if pdf and case.name in current else None
            if known and "report.pdf" not in known["files"]:
                files = {name: (folders[case.name] / name).read_bytes() for name in known["files"]}
                keep(case, Output(files, known["summary"]))
        rows = [_row(case, folders[case.name], errors.get(case.name, "")) for case in cases]
        store.publish(out, out, summary_files(rows), "batch")
    done = len(due) - len(errors.keys() - current)
    print(f"{len(cases)} cases: {done} run, {len(current)} up to date, {len(errors)} failed.")
    print(f"Index: {out / 'index.html'}")
    return 1 if errors else 0


def _is_unchanged(case: Case, mark: str) -> bool:
    """If not, results of the new files would be stored, and later trusted, as those of the old."""
    try:
        return fingerprint(case, {}) == mark
    except OSError:
        return False


def _row(case: Case, folder: Path, error: str) -> Row:
    known = store.manifest(folder)
    if error:
        return Row(case, folder.name, tuple(known["files"]), dict(case.parameters), error=error)
    record = json.loads((folder / "results.json").read_bytes())
    facts = {key: record[key] for key in ("inputs", "results", "warnings")}
    return Row(case, folder.name, tuple(known["files"]), **facts, **known["summary"])
