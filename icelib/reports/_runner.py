"""The processes of one batch on one machine."""

import json
from collections.abc import Callable
from dataclasses import replace

from icelib.cases import Case
from icelib.errors import InputError
from icelib.reports._results import load_study, stored_results
from icelib.reports._workers import Pool, StoppedError, Worker
from icelib.reports.kernel import KernelPool
from icelib.reports.run import Output, failure, run_case


class Runner:
    """Runs cases from any number of threads: on kernels, or for results alone on plain workers."""

    def __init__(
        self,
        timeout_s: float,
        results_only: bool,
        report: Callable[[Case, KernelPool, float], Output] = run_case,
    ) -> None:
        self._timeout_s, self._results_only, self._report = timeout_s, results_only, report
        self._kernels, self._workers = KernelPool(), Pool(Worker)

    def run(self, case: Case) -> Output:
        if self._results_only and case.is_shipped:
            return self._results(case)
        output = self._report(case, self._kernels, self._timeout_s)
        if self._results_only and not output.error:  # a user's own notebook has to be run
            names = [*json.loads(output.files["results.json"]).get("files", ()), "results.json"]
            return replace(output, files={name: output.files[name] for name in names})
        return output

    def _results(self, case: Case) -> Output:
        try:
            with self._workers.lend(reuse=True) as worker:
                worker.call(load_study, case.study)  # the time limit leaves out the imports
                files, summary = worker.call(
                    stored_results, case.study, case.parameters, timeout_s=self._timeout_s
                )
        except (InputError, StoppedError) as error:
            return failure(str(error), refused=isinstance(error, InputError))
        return Output(files, summary)

    def close_idle(self) -> None:
        self._kernels.close_idle()
        self._workers.close_idle()

    def close(self) -> None:
        self._kernels.close()
        self._workers.close()
