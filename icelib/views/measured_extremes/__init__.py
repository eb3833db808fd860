"""The dashboard of measured_extremes: how a file was read, and then its fit."""

from functools import lru_cache
from typing import Any

import pandas as pd

from icelib.errors import collect_warnings
from icelib.records import measured_columns
from icelib.studies.measured_extremes.analysis import Steps
from icelib.studies.measured_extremes.inputs import Inputs
from icelib.studies.measured_extremes.record import record_path
from icelib.studies.outcome import Progress, no_progress
from icelib.views.measured_extremes import charts
from icelib.views.measured_extremes._sketch import sketch
from icelib.views.theme import Panel

__all__ = ["choices", "column_names", "panel", "preview", "sketch"]

# The inputs that leave the fit as it is.
_AFTER_THE_FIT = {"return_period_years", "confidence", "level", "project", "author", "revision"}


def _stamp(inputs: Inputs) -> tuple[int, ...]:
    """Changes when the file does, so that an upload under an old name is read afresh."""
    try:
        status = record_path(inputs).expanduser().stat()
    except (OSError, ValueError):
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


@lru_cache(maxsize=1)
def _read(inputs: Inputs, stamp: tuple[int, ...]) -> Steps:
    return Steps(inputs)


def _reader(inputs: Inputs) -> Steps:
    return _read(Inputs(file=inputs.file, **inputs.reading_options), _stamp(inputs))


def column_names(inputs: Inputs) -> list[str]:
    """The file's columns that can be fitted."""
    return measured_columns(_reader(inputs).source)


def choices(inputs: Inputs) -> dict[str, list[str]]:
    """What the file offers for each input that names a part of it."""
    reading = _reader(inputs).source.reading
    sheets = {"sheet": [reading.sheet, *reading.other_sheets]} if reading.other_sheets else {}
    return {"column": column_names(inputs), "time_column": [*reading.columns, "none"], **sheets}


def preview(inputs: Inputs) -> dict[str, pd.DataFrame]:
    """How the file was read. Nothing is fitted, so no column need be chosen yet."""
    read = _reader(inputs)
    return {
        "How the file was read": read.reading,
        "Columns": read.columns,
        "First rows": read.source.frame.iloc[:5, :20],
    }


@lru_cache(maxsize=1)
def _fitted(inputs: Inputs, stamp: tuple[int, ...]) -> tuple[Steps, tuple[Any, ...]]:
    """The steps and the charts that do not depend on the return period."""
    with collect_warnings():
        study, read = Steps(inputs), _reader(inputs)
        # In NetCDF the table depends on the column.
        if read.source.reading.format != "NetCDF":
            study._sharing(read, "source")
        drawn = charts.record_chart(study.record, study.extremes)
        return study, (drawn, charts.quantile_chart(study.fitted))


def panel(inputs: Inputs, progress: Progress = no_progress) -> Panel:
    progress(0.0, "Reading and fitting")
    earlier, drawn = _fitted(Inputs(**inputs.model_dump(exclude=_AFTER_THE_FIT)), _stamp(inputs))
    study = Steps(inputs, progress)._sharing(earlier, "record", "fitted", "likelihood_fits")
    return Panel(
        study.quick_outcome,
        (charts.return_level_chart(study.fitted, inputs), *drawn),
        {
            "Return levels": study.return_levels,
            "Parameters": study.parameters,
            "Fits by likelihood": study.rivals.drop(columns="estimator"),
            "Rows": study.rows,
        },
    )
