"""A study over a grid of inputs, as a table."""

import itertools
import math
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from icelib.cases import make_case
from icelib.errors import InputError, unknown_name
from icelib.reports import MOST_RESULTS, flat_outcomes
from icelib.studies import InputFaults, faults_of, get_study


def sweep(
    study: str,
    grid: Mapping[str, Iterable[Any]],
    /,
    *,
    jobs: int | None = None,
    progress: bool = True,
    **inputs: Any,
) -> pd.DataFrame:
    """Run a study for every combination of the values in `grid`, with `inputs` held fixed.

    Parameters
    ----------
    study : str
        The study's name.
    grid : mapping of str to iterable
        The inputs to sweep, each with its values. There may be 100,000 combinations.
    jobs : int, optional
        How many processes run the cases: by default one for each core. A script needs no main
        guard.
    progress : bool, optional
        Whether to show a progress bar.
    **inputs
        The inputs that all cases share.

    Returns
    -------
    DataFrame
        A row for each case, with the last input of the grid changing fastest. The columns are the
        swept inputs, the results, `conclusion`, `verdict`, `warnings` and `error`. A case that is
        refused or fails keeps its row, and `error` says why; for the others it is None. A result
        that has the name of a swept input, and another value, stands in `result_NAME`.
    """
    if jobs is not None and not (isinstance(jobs, int) and 1 <= jobs <= 256):
        raise InputError(f"jobs = {jobs!r} is refused: give a whole number from 1 to 256")
    lists = _lists(study, grid, inputs)
    points = [dict(zip(lists, each, strict=True)) for each in itertools.product(*lists.values())]
    cases = [_checked(study, inputs | point) for point in points]
    if all(isinstance(case, InputError) for case in cases):
        # A fault of the fixed inputs alone, which no swept value removes, is the caller's.
        alone = _checked(study, inputs)
        faults = faults_of(alone) if isinstance(alone, InputError) else ()
        refusals = [case for case in cases if isinstance(case, InputError)]
        if fixed := [f for f in faults if all(f in faults_of(error) for error in refusals)]:
            raise InputFaults(*fixed)
    return _table(points, flat_outcomes(study, cases, jobs, progress))


def _lists(study: str, grid: Any, inputs: Mapping[str, Any]) -> dict[str, list[Any]]:
    specs = get_study(study).specs
    if not isinstance(grid, Mapping) or not grid:
        raise InputError("give the inputs to sweep with their values, as {'area_m2': [1, 2]}")
    if faults := [unknown_name("input", n, specs) for n in [*grid, *inputs] if n not in specs]:
        raise InputError("; ".join(faults))
    lists = {}
    for name, values in grid.items():
        if name in inputs:
            raise InputError(f"{name} is both swept and fixed: keep one")
        values = values.tolist() if hasattr(values, "tolist") else values
        is_list = isinstance(values, Iterable) and not isinstance(values, str | bytes | Mapping)
        lists[name] = list(itertools.islice(values, MOST_RESULTS + 1)) if is_list else []
        if not lists[name]:
            raise InputError(f"the sweep of {name} must be a list of values, such as [1, 2, 3]")
    if math.prod(map(len, lists.values())) > MOST_RESULTS:
        raise InputError(f"a sweep takes at most {MOST_RESULTS:,} cases: sweep fewer values")
    return lists


def _checked(study: str, values: Mapping[str, Any]) -> Mapping[str, Any] | InputError:
    try:
        return make_case(study, values, Path()).parameters
    except InputError as error:
        return InputFaults(*faults_of(error))  # without its traceback's frames


def _table(points: list[dict[str, Any]], lines: list[dict[str, Any]]) -> pd.DataFrame:
    swept = pd.DataFrame(points).map(lambda v: os.fspath(v) if isinstance(v, os.PathLike) else v)
    results = pd.DataFrame([line.get("results", {}) for line in lines], index=swept.index)
    blank = {"conclusion": None, "verdict": None, "warnings": "", "error": None}
    notes = pd.DataFrame([blank | line for line in lines], columns=list(blank), dtype=object)
    ran = notes["error"].isna()
    for name in results.columns.intersection([*swept, *notes]):
        if name in swept and list(results[name][ran]) == list(swept[name][ran]):
            del results[name]
        else:
            results = results.rename(columns={name: f"result_{name}"})
    return pd.concat([swept, results, notes], axis="columns")
