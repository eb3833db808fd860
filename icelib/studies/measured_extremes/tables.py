"""The tables that show how a file was read, and what was taken from it."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from icelib.records import Coverage, FittedRecord, Record, duration_text
from icelib.tables import Reading, to_dates

_ROW_WORDS = {
    "rows_read": "In the file",
    "rows_filtered_out": "Left out by the filter",
    "rows_filtered_but_observed": "Of those, still counted as time observed",
    "rows_without_time": "Left out: no readable time",
    "rows_without_value": "Left out: missing, a missing-value code or unreadable",
    "rows_repeated": "Left out: duplicate of another row",
    "rows_used": "Used",
    "rows_sharing_a_time": "Used, though with a duplicate time",
    "rows_censored": "Used, though given only as a limit",
}


def how_read(reading: Reading) -> pd.DataFrame:
    return pd.DataFrame(reading.describe(), columns=["item", "read_as"])


def columns_read(reading: Reading) -> pd.DataFrame:
    """What each column was taken for, and how many of its cells hold no value."""
    return pd.DataFrame(
        {
            "column": name,
            "read_as": ", ".join([column.kind, *column.notes]),
            "unit": reading.units.get(name, ""),
            "missing": column.missing,
            "sentinel_codes": column.coded,
            "limits_only": column.censored,
            "unreadable": column.unreadable,
        }
        for name, column in reading.columns.items()
    )


def row_account(record: Record) -> pd.DataFrame:
    counts = [(words, record.counts[key]) for key, words in _ROW_WORDS.items()]
    return pd.DataFrame(counts, columns=["rows", "count"])


def times_of(record: Record, rows: NDArray[np.intp]) -> tuple[str, NDArray[Any]]:
    """A name for the rows' places in the record, and those places: dates, seconds or lines."""
    if record.clock is None:
        return "line", record.lines[rows]
    seconds = record.clock.seconds[rows]
    return ("time", to_dates(seconds)) if record.clock.dated else ("time_s", seconds)


def largest_extremes(analysis: FittedRecord, most: int = 10_000) -> pd.DataFrame:
    """The extremes from the most severe down, with their lines in the file."""
    rows = analysis.extremes.rows[np.argsort(-analysis.extremes.values, kind="stable")[:most]]
    name, times = times_of(analysis.record, rows)
    record = analysis.record
    return pd.DataFrame(
        {name: times, "line": record.lines[rows], "value": record.sign * record.values[rows]}
    )


def longest_gaps(record: Record, coverage: Coverage | None, most: int = 50) -> pd.DataFrame:
    """The longest times that were not observed, in time order."""
    if coverage is None or record.clock is None:
        return pd.DataFrame()
    starts, lengths = coverage.ends_s[:-1], coverage.starts_s[1:] - coverage.ends_s[:-1]
    longest = np.sort(np.argsort(-lengths, kind="stable")[: min(most, np.count_nonzero(lengths))])
    dated = record.clock.dated
    start = {"start": to_dates(starts[longest].round())} if dated else {"start_s": starts[longest]}
    return pd.DataFrame(start | {"length": [duration_text(s) for s in lengths[longest]]})


def coverage_text(record: Record, coverage: Coverage | None) -> str:
    if coverage is None or record.clock is None:
        return "The record has no times, so its rows are taken in the order of the file."
    source = f"“{'” with “'.join(record.clock.columns)}”" if record.clock.columns else "the header"
    kind = "samples, usually" if coverage.regular else "irregular events, on average"
    return (
        f"According to {source}, the rows are {kind} "
        f"{duration_text(coverage.step_s)} apart. They span {duration_text(coverage.span_s)}, of "
        f"which {duration_text(coverage.observed_s)} ({coverage.observed_s / coverage.span_s:.0%}) "
        "were observed."
    )
