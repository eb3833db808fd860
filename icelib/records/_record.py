"""From a file to one series in time order, with a count of every row that was left out."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from icelib.errors import InputError, collect_warnings, unknown_name, warn
from icelib.records._choices import YEAR_S
from icelib.records._selection import SERIES, comparable, is_label, observed_rows, select_rows
from icelib.tables import (
    Clock,
    Reading,
    Table,
    conversion_factor,
    find_clock,
    find_column,
    known_unit,
    open_table,
    split_unit,
)


@dataclass(frozen=True)
class Record:
    """The measurements that are used, in time order. `open_record` makes one.

    Attributes
    ----------
    values : ndarray
        The measurements in `unit`, times `sign`, so that the severe ones are the largest.
    lines : ndarray of int
        Their lines in the file.
    clock : Clock or None
        Their times, if the file gives any.
    empty_s : ndarray
        The times of the rows that have no value, in seconds.
    column, unit : str
        The heading and the unit of the measured column.
    counts : mapping of str to int
        What became of every row of the file.
    reading : Reading
        How the file was read.
    quiet_s : ndarray
        The times of rows that were observed, but are filtered out or over-range (zeros without a
        clock), in seconds.
    censored : ndarray or None
        A cell such as <31 stands at its limit. This is -1 where the true value is milder, 1 where
        it is more severe, and 0 elsewhere.
    sign : int
        1 for a record of maxima, and -1 for one of minima.
    """

    values: NDArray[np.float64]
    lines: NDArray[np.int64]
    clock: Clock | None
    empty_s: NDArray[np.float64]
    column: str
    unit: str
    counts: Mapping[str, int]
    reading: Reading
    quiet_s: NDArray[np.float64] = field(default_factory=lambda: np.empty(0))
    censored: NDArray[np.int8] | None = None
    sign: int = 1

    @property
    def synthetic(self) -> bool:
        """Whether a line above the header starts by saying that the record is not measured."""
        return any(line.casefold().startswith("synthetic") for line in self.reading.preamble)

    @property
    def name(self) -> str:
        """The column's name without its unit."""
        return split_unit(self.column)[0].replace("_", " ") or self.column


def measured_columns(table: Table) -> list[str]:
    """The columns of numbers, without those that only count time or name a row.

    Parameters
    ----------
    table : Table
        From `open_table`.

    Returns
    -------
    list of str
        The names that `open_record` takes as its `column`.
    """
    numbers = [
        name
        for name, column in table.reading.columns.items()
        if column.kind == "number" and column.missing < table.reading.row_count
    ]
    measured = [name for name in numbers if not is_label(table, name)] or numbers
    return [*measured, *table.reading.other_columns]


def _measured_column(table: Table, given: str | None, time: str | None, unit: str | None) -> str:
    choices = measured_columns(table)
    if given is None:
        if len(choices) > 1:
            with collect_warnings():
                clock = find_clock(table, time, unit, "")
            choices = [name for name in choices if not (clock and name in clock.columns)]
        if len(choices) == 1:
            return choices[0]
        if choices:
            raise InputError(f"set column to one of {', '.join(choices[:40])}")
        raise InputError(f"{table.reading.file} has no column of numbers: check the file")
    name = find_column(table.frame, given)
    if f"{name} (2)" in table.frame:
        warn(f"Several columns are headed {name}. The first is taken; the next is {name} (2).")
    if table.reading.columns[name].kind != "number":
        raise InputError(
            f"column {name} holds no numbers (its first cell is {table.frame[name].iloc[0]}): "
            f"choose from {', '.join(choices[:20]) or 'another file'}"
        )
    return name


def _unit(table: Table, column: str, given: str | None) -> str:
    own = table.reading.units.get(column, "")
    named = split_unit(column)[1]
    if not given and known_unit(own) and known_unit(named) and conversion_factor(own, named) != 1:
        warn(f"The name {column} says {named}, but the file gives it in {own}, which is taken.")
    given = given and (known_unit(given, column) or given)
    if given and known_unit(own) and conversion_factor(own, given) != 1:
        warn(f"The file gives {column} in {own}. It is relabelled as {given}, and not converted.")
    return given or own


def open_record(
    source: str | Path | Table,
    column: str | None = None,
    *,
    extreme: Literal["high", "low"] = "high",
    filter: str | None = None,
    unit: str | None = None,
    time_column: str | None = None,
    time_unit: str | None = None,
    **reading: Any,
) -> Record:
    """Read one column of a file or table as a series in time.

    Rows without a value or a time are left out. So are rows that repeat another in every cell,
    unless the clock is too coarse to tell. Each kind is counted and warned of.

    Parameters
    ----------
    source : str, Path or Table
        A file that `open_table` reads, or its table.
    column : str, optional
        The measured column. It is needed if there are several.
    extreme : {"high", "low"}
        Whether the severe values are the maxima or the minima.
    filter : str, optional
        The rows to keep, as in "station=Resolute; season>=2005".
    unit : str, optional
        The column's unit, if the file does not give it. The values are not converted.
    time_column : str, optional
        The column of times, its parts as in "year+month+day", or "none".
    time_unit : {"s", "min", "h", "days", "years"}, optional
        The unit of times that are plain numbers.
    **reading
        Options of `open_table`.

    Returns
    -------
    Record

    Examples
    --------
    >>> from icelib.resources import shipped
    >>> record = open_record(shipped("data", "examples", "ice_loads.csv"))
    >>> record.name, record.unit, record.synthetic
    ('load', 'kN/m', True)
    """
    if extreme not in ("high", "low"):
        raise InputError(unknown_name("extreme", extreme, ("high", "low")))
    table = source if isinstance(source, Table) else open_table(source, variable=column, **reading)
    column = _measured_column(table, column, time_column, time_unit)
    clock = find_clock(table, time_column, time_unit, column)
    sign = 1 if extreme == "high" else -1
    values, censored = _with_limits(table, column, sign)
    kept = select_rows(comparable(table), filter)
    _refuse_several_series(table, column, kept)
    seen = observed_rows(table, filter, clock)
    seconds = clock.seconds if clock else np.zeros(len(values))
    timed, valued = ~np.isnan(seconds), ~np.isnan(values)
    over, seen = table.reading.columns[column].over_range, seen & timed
    observed = valued if over is None else valued | over
    rows = np.flatnonzero(kept & timed & valued)
    if not rows.size:
        raise InputError(
            f"column {column} has no values in the chosen rows: check column and filter"
        )
    rows, repeats, shared = rows[np.argsort(seconds[rows], kind="stable")], 0, 0
    if clock:
        unique = _without_repeats(table, column, rows, seconds[rows])
        rows, repeats = unique, rows.size - unique.size
        clock = replace(clock, seconds=seconds[rows])
        shared = int((np.diff(clock.seconds) == 0).sum())
    counts = {
        "rows_read": len(values),
        "rows_filtered_out": int((~kept).sum()),
        "rows_filtered_but_observed": int((seen & observed & ~kept).sum()),
        "rows_without_time": int((kept & ~timed).sum()),
        "rows_without_value": int((kept & timed & ~valued).sum()),
        "rows_repeated": repeats,
        "rows_used": len(rows),
        "rows_sharing_a_time": shared,
        "rows_censored": 0 if censored is None else int(np.count_nonzero(censored[rows])),
    }
    record = Record(
        values[rows],
        table.lines[rows],
        clock,
        np.sort(seconds[seen & ~observed]) if clock else np.empty(0),
        column,
        _unit(table, column, unit),
        counts,
        table.reading,
        np.sort(seconds[seen & observed & ~(kept & valued)]),
        None if censored is None else censored[rows],
        sign,
    )
    _warn_of_rows(record, table.frame, rows)
    return record


def _with_limits(
    table: Table, column: str, sign: int
) -> tuple[NDArray[np.float64], NDArray[np.int8] | None]:
    """The values with the censored cells at their limits, and the side on which the truth lies."""
    values, limits = table.frame[column].to_numpy(dtype=float), table.reading.columns[column].limits
    if limits is None:
        return sign * values, None
    side = np.isposinf(limits[:, 1]).astype(np.int8) - np.isneginf(limits[:, 0])
    values = np.select([side < 0, side > 0], [limits[:, 1], limits[:, 0]], values)
    return sign * values, sign * side


def _refuse_several_series(table: Table, column: str, kept: NDArray[np.bool_]) -> None:
    places = {name: table.frame[name][kept].unique() for name in table.reading.dimensions}
    places = {name: held for name, held in places.items() if len(held) > 1 and name != column}
    if places:
        each = " and ".join(f"{n} ({len(v):,}: {v[0]} to {v[-1]})" for n, v in places.items())
        first = "; ".join(f"{name}={held[0]}" for name, held in places.items())
        raise InputError(f"{column} has a series for each {each}: set filter, as in {first}")


def _without_repeats(
    table: Table, column: str, rows: NDArray[np.intp], seconds: NDArray[np.float64]
) -> NDArray[np.intp]:
    """The rows less those that were written twice.

    Where different values often share a time and all their labels, equal ones will too.
    """
    same = np.diff(seconds) == 0
    suspects = np.flatnonzero(np.r_[same, False] | np.r_[False, same])
    frame = table.frame.iloc[rows[suspects]]
    repeated = frame.duplicated().to_numpy()
    if not repeated.any():
        return rows
    labels = frame.drop(columns=[*{column, *measured_columns(table)} & {*frame}], errors="ignore")
    labels = labels.assign(**{column: seconds[suspects]})
    differing = np.count_nonzero(labels.duplicated().to_numpy() & ~repeated)
    # A quiet signal repeats itself line after line, as joined downloads do not.
    in_runs = (np.diff(rows[suspects], prepend=-9)[repeated] == 1).mean() > 0.5
    if differing > 0.02 * (rows.size - repeated.sum()) or (differing > 2 and in_runs):
        return rows
    return np.delete(rows, suspects[repeated])


def _warn_of_values(record: Record) -> None:
    """Warn of a record that points downwards, or that a dead sensor has filled."""
    values = record.values
    if record.sign > 0 and -values.min() > 3 * values.max() and np.median(values) <= 0:
        warn(
            f"{record.column} reaches {values.min():.4g} but only {values.max():.4g} upwards. The "
            "highest values are fitted: if the severe ones are negative, change their sign or "
            "set extreme to low."
        )
    if record.clock:
        ends = np.flatnonzero(np.r_[values[1:] != values[:-1], True])
        starts = np.r_[0, ends[:-1] + 1]
        lasted = (record.clock.seconds[ends] - record.clock.seconds[starts]) * (ends - starts > 20)
        # A summer of zeros is open water, but not nearly a year of them.
        if lasted.max() > 0.95 * YEAR_S:
            at = starts[lasted.argmax()]
            warn(
                f"{record.column} stays at {record.sign * values[at]:g} for "
                f"{lasted.max() / YEAR_S:.2g} years from line {record.lines[at]}, which counts as "
                "observed. If nothing was measured then, the result is too low: empty those "
                "cells, or set observed_years."
            )


def _warn_of_rows(record: Record, frame: pd.DataFrame, rows: NDArray[np.intp]) -> None:
    counts, column = record.counts, record.reading.columns[record.column]
    # Cells that give only a limit are used here, and warned of where they bear on the extremes.
    reading = replace(record.reading, columns={record.column: replace(column, censored=0)})
    for concern in reading.concerns():
        warn(concern)
    for name in record.clock.columns if record.clock else ():
        for note in record.reading.notes.get(name, ()):
            warn(note)
    if counts["rows_without_value"] and column.missing:
        chosen = counts["rows_read"] - counts["rows_filtered_out"]
        warn(
            f"Rows with a missing value of {record.column} were left out: "
            f"{counts['rows_without_value']:,} of {chosen:,}."
        )
    if record.clock and counts["rows_without_time"]:
        example = "".join(record.reading.columns[c].first_unreadable for c in record.clock.columns)
        warn(
            f"Rows with no readable time were left out: {counts['rows_without_time']:,}"
            + (f", such as {example}." if example else ".")
        )
    if counts["rows_repeated"]:
        warn(f"Duplicate rows, alike in every cell, were left out: {counts['rows_repeated']:,}.")
    if record.clock and counts["rows_sharing_a_time"] and not record.clock.yearly:
        warn(
            f"Rows with a duplicate time but other content were all kept: "
            f"{counts['rows_sharing_a_time']:,}. If they are of several series, set filter."
        )
    _warn_of_values(record)
    for name in frame:
        if record.reading.columns[name].kind == "text":
            signs = set(frame[name].iloc[rows].dropna().unique())
            if signs - {"="} and signs <= {"<", ">", "≤", "≥", "<=", ">=", "="}:
                warn(
                    f"The column {name} marks some values as mere limits, and they were taken as "
                    f"exact. If it belongs to {record.column}, write each sign before its number."
                )
    for name in frame:
        labels = record.reading.columns[name].kind == "text" or frame[name].dtype.kind == "i"
        if labels and name != record.column and SERIES.search(name) and not split_unit(name)[1]:
            series = frame[name].iloc[rows].dropna().unique()
            if 1 < len(series) < len(rows):
                warn(
                    f"The rows of {len(series):,} values of {name} are pooled: the result is for "
                    f"all of them together. To take one, set filter to {name}={series[0]}."
                )
                break
