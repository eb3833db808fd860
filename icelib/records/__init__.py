"""A table as a series in time: what was observed, its extremes and their fit."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from icelib.records._choices import Block, Choices, Method
    from icelib.records._coverage import Coverage, find_coverage
    from icelib.records._diagnostics import FAR_PAST_RECORD, Candidate, threshold_scan
    from icelib.records._exposure import Exposure, duration_text, find_exposure
    from icelib.records._extraction import Extremes, find_extremes
    from icelib.records._fits import Fit, load_fit, warn_of_tail
    from icelib.records._fitted import FittedRecord, fit_record
    from icelib.records._record import Record, measured_columns, open_record
    from icelib.records._sample import Sample, take_extremes

__all__ = [
    "FAR_PAST_RECORD",
    "Block",
    "Candidate",
    "Choices",
    "Coverage",
    "Exposure",
    "Extremes",
    "Fit",
    "FittedRecord",
    "Method",
    "Record",
    "Sample",
    "duration_text",
    "find_coverage",
    "find_exposure",
    "find_extremes",
    "fit_record",
    "load_fit",
    "measured_columns",
    "open_record",
    "take_extremes",
    "threshold_scan",
    "warn_of_tail",
]
_HOMES = {
    "_choices": ("Block", "Choices", "Method"),
    "_coverage": ("Coverage", "find_coverage"),
    "_diagnostics": ("FAR_PAST_RECORD", "Candidate", "threshold_scan"),
    "_exposure": ("Exposure", "duration_text", "find_exposure"),
    "_extraction": ("Extremes", "find_extremes"),
    "_fits": ("Fit", "load_fit", "warn_of_tail"),
    "_fitted": ("FittedRecord", "fit_record"),
    "_record": ("Record", "measured_columns", "open_record"),
    "_sample": ("Sample", "take_extremes"),
}


def __getattr__(name: str) -> object:
    # On demand, so that a study's inputs can be checked without importing SciPy.
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
