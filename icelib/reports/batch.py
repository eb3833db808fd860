"""Many cases at once: only what is missing or changed is run, and each case fails alone."""

import json
import queue
import sys
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from tqdm import tqdm

from icelib.cases import Case
from icelib.errors import InputError
from icelib.reports import store
from icelib.reports._bar import progress_bar
from icelib.reports._limits import DEFAULT_TIMEOUT_S, FAILED_VERDICT_STATUS
from icelib.reports._links import Links
from icelib.reports._retouch import with_index_link
from icelib.reports._runner import Runner
from icelib.reports._workers import default_jobs
from icelib.reports.case import fingerprint
from icelib.reports.folders import INDEX_FILES
from icelib.reports.pdf import find_chromium, with_pdf
from icelib.reports.run import FIXED_FILES, Output, failure, run_case
from icelib.reports.summary import Row, _write_summaries
from icelib.studies import stored_conclusion

_MOST_FAILURES_PRINTED = 50


@contextmanager
def _local(
    jobs: int | None, timeout_s: float, results_only: bool
) -> Iterator[tuple[Callable[[Case], Any], int, Callable[[], int]]]:
    # Threads will do: each only waits for its process.
    runner, count = Runner(timeout_s, results_only, run_case), jobs or default_jobs()
    width = count * (3 if results_only else 1)  # quick cases must not wait for the disk
    with ThreadPoolExecutor(count) as threads:
        try:
            yield lambda case: threads.submit(runner.run, case), width, lambda: width
        finally:
            runner.close()


def _outputs(ready: deque[Case], runner: Any) -> Iterator[tuple[Case, Output]]:
    """The outputs as they finish, of `ready` and of what is added to it meanwhile.

    Few cases are under way at a time, so memory stays flat.
    """
    if not ready:
        return
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    running: dict[Any, Case] = {}
    checked_s = time.monotonic()
    with runner as (submit, width, check):
        while ready or running:
            if time.monotonic() - checked_s > 0.5:  # workers may have joined, or left
                width, checked_s = check(), time.monotonic()
            while ready and len(running) <= width:
                case = ready.popleft()
                try:
                    future = submit(case)
                except Exception as error:  # an input file has vanished, or the cluster has
                    check()
                    future = Future()
                    future.set_exception(error)
                running[future] = case
                future.add_done_callback(finished.put)
            try:
                future = finished.get(timeout=1)  # on Windows an endless wait is deaf to Ctrl-C
            except queue.Empty:
                continue
            try:
                output = future.result()
            except Exception as error:  # the cluster lost the case
                check()
                output = failure(f"{type(error).__name__}: {error}")
            yield running.pop(future), output


class _Batch:
    """Which cases can run, which wait for others, and what became of the rest."""

    def __init__(self, cases: Sequence[Case], out: Path, results_only: bool, pdf: bool) -> None:
        self._out, self._results_only, self._pdf = out, results_only, pdf
        links = Links([case.name for case in cases], out)
        self._folders = links.folders
        self.cases, self._needs = links.join(cases)
        self._unsettled = {name: len(names) for name, names in self._needs.items()}
        self._dependents: dict[str, list[Case]] = {}
        for case in self.cases:
            for name in self._needs.get(case.name, ()):
                self._dependents.setdefault(name, []).append(case)
        self._digests: dict[Path, str] = {}
        self._prints: dict[str, str] = {}
        self.ready: deque[Case] = deque()
        self.current: list[Case] = []
        self.errors: dict[str, str] = {}
        self.done = 0

    def folder(self, case: Case) -> Path:
        return self._out / self._folders[case.name]

    @property
    def settled(self) -> int:
        return self.done + len(self.current) + len(self.errors)

    def start(self) -> None:
        self._consider([case for case in self.cases if case.name not in self._needs])

    def _consider(self, cases: Sequence[Case]) -> None:
        """Sort out cases that wait for no other. Only now are their input files final."""
        free = deque(cases)
        while free:
            case = free.popleft()
            try:
                for name in sorted(self._needs.get(case.name, set()) & self.errors.keys()):
                    raise InputError(f"it needs the case {name!r}, which failed: correct that one")
                self._check_written(case)
                mark = fingerprint(case, self._digests)
            except InputError as error:
                self.keep(case, failure(str(error)))
            except OSError as error:
                self.keep(case, failure(f"{error.filename} cannot be read: {error.strerror}"))
            else:
                folder = self.folder(case)
                whole = self._results_only or "report.html" in store.manifest(folder)["files"]
                if not (whole and store.is_current(folder, mark)):
                    self._prints[case.name] = mark
                    self.ready.append(case)
                    continue
                self.current.append(case)
            free += self._freed_by(case)

    def _check_written(self, case: Case) -> None:
        for key in case.files if case.name in self._needs else ():
            if not (path := Path(case.parameters[key])).exists():
                mend = "--results-only writes no tables" if self._results_only else "check its name"
                raise InputError(f"{key} needs {path}, which was not written: {mend}")

    def _freed_by(self, case: Case) -> Iterator[Case]:
        for dependent in self._dependents.pop(case.name, ()):
            self._unsettled[dependent.name] -= 1
            if not self._unsettled[dependent.name]:
                yield dependent

    def finish(self, case: Case, output: Output) -> None:
        mark = self._prints.pop(case.name)
        if not _is_unchanged(case, mark):
            output = failure("its notebook or an input file changed during the batch")
        self.keep(case, output, mark)
        self.done += case.name not in self.errors
        self._consider(list(self._freed_by(case)))

    def keep(self, case: Case, output: Output, mark: str | None = None) -> None:
        output = with_pdf(output) if self._pdf else output
        facts = {"fingerprint": None if output.error else mark, "summary": output.summary}
        error, files = output.error, dict(output.files)
        if "report.html" in files:
            files["report.html"] = with_index_link(files["report.html"])
        try:
            store.publish(self._out, self.folder(case), files, "report", **facts)
        except (InputError, PermissionError) as refusal:
            error = store._refusal_text(refusal)
        if error:
            self.errors[case.name] = error
        if error and len(self.errors) <= _MOST_FAILURES_PRINTED:
            tqdm.write(f"icelib: case {case.name!r} failed: {error}", file=sys.stderr)

    def print_missing_pdfs(self) -> None:
        for case in self.current:
            known = store.manifest(self.folder(case))
            if "report.pdf" not in known["files"]:
                files = {name: (self.folder(case) / name).read_bytes() for name in known["files"]}
                self.keep(case, Output(files, known["summary"]), known["fingerprint"])
        self.current = [case for case in self.current if case.name not in self.errors]

    def row(self, case: Case) -> Row:
        folder = self.folder(case)
        known = store.manifest(folder)
        files = tuple(known["files"])
        try:
            if case.name not in self.errors:
                record = json.loads((folder / "results.json").read_bytes())
                keys = ("inputs", "results", "warnings", "verdict", "criteria")
                facts = {key: record[key] for key in keys if key in record}
                facts["conclusion"] = stored_conclusion(record)
                return Row(case, folder.name, files, **facts, **known["summary"])
        except (OSError, ValueError, KeyError):
            self.errors[case.name] = "its results.json cannot be read: run the batch again"
        # A folder that could not be written still holds the files of an earlier run.
        files = files if "summary" in known and not known.get("fingerprint") else ()
        return Row(case, folder.name, files, dict(case.parameters), error=self.errors[case.name])


def run_batch(
    cases: Sequence[Case],
    out: Path,
    jobs: int | None = None,
    scheduler: str | None = None,
    timeout_s: float = DEFAULT_TIMEOUT_S,
    pdf: bool = False,
    results_only: bool = False,
    strict: bool = False,
) -> int:
    """Write a folder for each case, the index and the summaries.

    Returns 1 if a case or a summary failed, else 3 if `strict` and a verdict is fail, else 0.
    """
    if pdf and results_only:
        raise InputError("--pdf prints reports, and --results-only makes none: leave one out")
    if pdf:
        find_chromium()
    batch = _Batch(cases, out, results_only, pdf)
    if scheduler:
        from icelib.reports.cluster import on_cluster

        runner = on_cluster(scheduler, jobs, timeout_s, results_only)
    else:
        runner = _local(jobs, timeout_s, results_only)
    with store.claimed(out):
        store.refuse_foreign(out, INDEX_FILES, "batch")
        for case in batch.cases:
            store.refuse_foreign(batch.folder(case), FIXED_FILES, "report")
        batch.start()
        if batch.ready and store.manifest(out)["files"]:
            with suppress(PermissionError):  # it may be closed by the end
                store.publish(out, out, {}, "batch")  # an interrupted batch leaves no stale index
        bar = progress_bar(total=len(cases), initial=batch.settled, unit="case")
        with bar, closing(_outputs(batch.ready, runner)) as outputs:  # type: ignore[type-var]
            for case, output in outputs:
                batch.finish(case, output)
                bar.update(batch.settled - bar.n)
        if pdf:
            batch.print_missing_pdfs()
        with store._staging(out) as stage:
            verdicts = _write_summaries(batch.cases, batch.row, stage)
            try:
                store.publish(out, out, {name: stage / name for name in INDEX_FILES}, "batch")
                refusal = ""
            except PermissionError as error:
                refusal = store._refusal_text(error)
    _print_counts(batch, verdicts)
    print(f"Index: {out / 'index.html'}")
    if refusal:
        print(f"icelib: not every summary is up to date. {refusal}", file=sys.stderr)
    if batch.errors or refusal:
        return 1
    return FAILED_VERDICT_STATUS if strict and (verdicts["fail"] or verdicts["inconclusive"]) else 0


def _print_counts(batch: _Batch, verdicts: Counter[str | None]) -> None:
    counts = f"{batch.done} run, {len(batch.current)} up to date, {len(batch.errors)} failed"
    print(f"{len(batch.cases)} cases: {counts}.")
    if verdicts["pass"] or verdicts["fail"] or verdicts["inconclusive"]:
        rest = f", {verdicts['inconclusive']} inconclusive" if verdicts["inconclusive"] else ""
        rest += f", {verdicts[None]} with no target" if verdicts[None] else ""
        print(f"Verdicts: {verdicts['pass']} pass, {verdicts['fail']} fail{rest}.")


def _is_unchanged(case: Case, mark: str) -> bool:
    """If not, results of the new files would be stored, and later trusted, as those of the old."""
    try:
        return fingerprint(case, {}) == mark
    except (OSError, InputError):
        return False
