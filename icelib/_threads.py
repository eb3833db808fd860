"""Many runs side by side, with results that do not depend on the number of threads."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from icelib._progress import Progress, no_progress
from icelib.errors import collect_warnings

Job = TypeVar("Job")
Result = TypeVar("Result")

# Each thread holds one run's history.
_MOST_THREADS = 8


def child_seed(seed: int, *key: int) -> int:
    """An independent seed for each key."""
    return int(np.random.SeedSequence(seed, spawn_key=key).generate_state(1, np.uint64)[0])


def thread_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS)


def run_all(
    work: Callable[[Job], Result],
    jobs: Sequence[Job],
    step: str = "",
    progress: Progress = no_progress,
) -> list[Result]:
    """The results of the jobs in their order. Their warnings are dropped."""

    def quietly(job: Job) -> Result:
        with collect_warnings():
            return work(job)

    results: list[Result] = []
    with ThreadPoolExecutor(thread_count()) as pool:
        try:
            for result in pool.map(quietly, jobs):
                results.append(result)
                progress(len(results) / len(jobs), step)
        finally:
            pool.shutdown(cancel_futures=True)
    return results
