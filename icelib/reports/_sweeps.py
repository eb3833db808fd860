"""The cases of a sweep, run side by side in worker processes."""

from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from tqdm.auto import tqdm

from icelib.errors import InputError
from icelib.reports._limits import DEFAULT_TIMEOUT_S
from icelib.reports._results import flat_outcome
from icelib.reports._workers import Pool, StoppedError, Worker, default_jobs


def flat_outcomes(
    study: str, cases: list[Any], jobs: int | None, progress: bool
) -> list[dict[str, Any]]:
    """Each case's flat outcome, or its error."""
    jobs = jobs or default_jobs()
    pool, waiting = Pool(Worker), enumerate(cases)
    lines: dict[int, dict[str, Any]] = {}

    def line(case: Any) -> dict[str, Any]:
        if isinstance(case, InputError):
            return {"error": str(case)}
        try:
            with pool.lend(reuse=True) as worker:
                return worker.call(flat_outcome, study, case, timeout_s=DEFAULT_TIMEOUT_S)
        except (InputError, StoppedError) as error:
            return {"error": str(error).removesuffix(": raise --timeout")}

    def work() -> None:
        for number, case in waiting:
            lines[number] = line(case)

    bar = tqdm(total=len(cases), unit="case", leave=False, disable=not progress)
    with bar, ThreadPoolExecutor(jobs) as threads:
        try:
            futures = [threads.submit(work) for _ in range(min(jobs, len(cases)))]
            while wait(futures, timeout=0.2).not_done:
                bar.update(len(lines) - bar.n)
            for future in futures:
                future.result()
        finally:
            pool.close()
    return [lines[number] for number in range(len(cases))]
