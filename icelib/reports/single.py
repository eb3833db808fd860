"""One report, made on its own."""

import json
import sys
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

from icelib.cases import Case, make_case
from icelib.errors import InputError
from icelib.reports import store
from icelib.reports._bar import progress_bar
from icelib.reports._limits import DEFAULT_TIMEOUT_S, FAILED_VERDICT_STATUS
from icelib.reports.kernel import KernelPool
from icelib.reports.pdf import find_chromium, with_pdf
from icelib.reports.run import FIXED_FILES, Output, run_case
from icelib.studies import Progress, no_progress, shortfall, stored_conclusion


def run_alone(case: Case, timeout_s: float, progress: Progress = no_progress) -> Output:
    """Run a case on a kernel of its own. `progress` may end the run, by raising."""
    pool, latest = KernelPool(alone=True), [(0.0, "")]
    # In a thread: the caller may be inside an event loop, and Ctrl-C must reach this one.
    with ThreadPoolExecutor(1) as thread:
        try:
            future = thread.submit(run_case, case, pool, timeout_s, lambda *at: latest.append(at))
            while not future.done():
                wait([future], timeout=0.2)  # on Windows an endless wait is deaf to Ctrl-C
                progress(*latest[-1])
            return future.result()
        finally:
            pool.close()


def report_files(
    study: str, inputs: Mapping[str, Any], progress: Progress = no_progress
) -> dict[str, bytes]:
    """A study's report.html, report.ipynb, results.json and tables, by file name."""
    output = run_alone(make_case(study, inputs, Path()), DEFAULT_TIMEOUT_S, progress)
    if output.error:
        raise InputError(output.error) if output.refused else RuntimeError(output.error)
    return output.files


def write_report(
    case: Case, out: Path, timeout_s: float, pdf: bool = False, strict: bool = False
) -> int:
    """`icelib run`: write a case's files to `out`, print its answer, and return the exit code."""
    if pdf:
        find_chromium()
    with store.claimed(out):
        store.refuse_foreign(out, FIXED_FILES, "report")
        layout = "{percentage:3.0f}%|{bar}| {elapsed} {desc}"
        with progress_bar(total=1.0, bar_format=layout, delay=1, miniters=0) as bar:

            def progress(share: float, step: str) -> None:
                bar.set_description_str(step, refresh=False)
                bar.update(min(share, 1.0) - bar.n)

            output = run_alone(case, timeout_s, progress)
        if output.refused:
            raise InputError(output.error)  # and an earlier report in the folder stays
        output = with_pdf(output) if pdf else output
        store.publish(out, out, output.files, "report")
    if output.error:
        print(f"icelib: {case.name} failed: {output.error} (see {out})", file=sys.stderr)
        return 1
    print(output.summary.get("answer", "Done."))
    record = json.loads(output.files["results.json"])
    if conclusion := stored_conclusion(record):
        print(f"Verdict: {conclusion}. {shortfall(record.get('criteria', ()))}".strip())
    for message in record["warnings"]:
        print(f"Warning: {message}")
    for name in record.get("files", ()):
        print(f"File: {out / name}")
    print(f"Report: {out / 'report.html'}")
    return FAILED_VERDICT_STATUS if strict and record.get("verdict") == "fail" else 0
