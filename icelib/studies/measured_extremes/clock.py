"""Finding the times of a table's rows."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from icelib.errors import InputError
from icelib.tables import Table, find_column
from icelib.tables.dates import TIME_OF_DAY, calendar_times
from icelib.tables.units import conversion_factor, fold, split_unit

DAY_S = 86_400.0
YEAR_DAYS = 365.25
YEAR_S = YEAR_DAYS * DAY_S

_YEAR_NAMES = ("year", "yr", "yy", "yyyy", "winter", "season")
_PARTS = {"month": ("month", "mo", "mm"), "day": ("day", "dd"), "hour": ("hour", "hr", "hh")}
_PARTS |= {"minute": ("minute",), "second": ("second",)}
_TIME_NAME = re.compile(r"t|(elapsed|unix|epoch)?(time(stamp)?)?|date|datetime")
_UNIT_NAMES = ("seconds", "sec", "minutes", "hours", "hour", "days", "day")


@dataclass(frozen=True)
class Clock:
    """Each row's time in seconds (NaN if it has none), and the columns that gave it.

    `dated` times count from 1970. `yearly` says that the rows give their year and no more.
    """

    seconds: NDArray[np.float64]
    columns: tuple[str, ...]
    dated: bool
    yearly: bool = False


def to_seconds(times: NDArray[np.datetime64]) -> NDArray[np.float64]:
    return (times - np.datetime64(0, "s")) / np.timedelta64(1, "s")


def to_dates(seconds: NDArray[np.float64]) -> NDArray[np.datetime64]:
    return np.round(seconds * 1e3).astype("datetime64[ms]")


def find_clock(table: Table, name: str | None, unit: str | None, measured: str) -> Clock | None:
    """The times from the named column, or else from dates, elapsed time or years, in that order."""
    if name is not None and fold(name) == "none":
        return None
    names = [c for c in table.frame if c != measured]
    chosen = names if name is None else [find_column(table.frame, name)]
    kinds = {c: table.reading.columns[c].kind for c in chosen}
    dates = [c for c in chosen if kinds[c] == "time"]
    if dates:
        if unit:
            raise InputError(f"time_unit has no effect on the dates in {dates[0]}: unset it")
        return _dated(table.frame, dates[0], names)
    numbers = [c for c in chosen if kinds[c] == "number" and table.frame[c].notna().any()]
    years = [c for c in chosen if _holds_years(table.frame, c, named=name is not None)]
    elapsed = [c for c in numbers if c not in years and (name or _names_time(c, bool(years)))]
    if elapsed or (name and numbers and unit):
        return _elapsed(table, (elapsed or numbers)[0], unit)
    if years:
        return _from_parts(table.frame, years[0], names)
    unread = [c for c in chosen if name or fold(c) in ("date", "time", "datetime", "timestamp")]
    if unread:
        raise InputError(
            f"column {unread[0]} holds no readable times ({table.frame[unread[0]].iloc[0]}): "
            "write them as 2024-01-31 12:00, or set time_column to another column or to none"
        )
    if unit:
        raise InputError("time_unit needs a column of times: set time_column")
    return None


def _names_time(name: str, has_years: bool) -> bool:
    stem = fold(split_unit(name)[0])
    return bool(stem and _TIME_NAME.fullmatch(stem)) or (stem in _UNIT_NAMES and not has_years)


def _years(column: pd.Series) -> NDArray[np.float64]:
    """Years as numbers. A winter such as 2003/04 counts as the year in which it starts."""
    if column.dtype.kind not in "iuf":
        column = column.astype(str).str.extract(r"^(\d{4}) ?[-/–] ?\d{2,4}$")[0]
    return column.to_numpy(dtype=float, na_value=np.nan)


def _holds_years(frame: pd.DataFrame, name: str, named: bool) -> bool:
    called = any(fold(word) in _YEAR_NAMES for word in re.split(r"[\W_]+", name))
    if not (called or named or name == frame.columns[0]):
        return False
    years = _years(frame[name].head(10_000))
    low, high = (1, 9999) if fold(name) in _YEAR_NAMES else (1800, 2200)
    return bool(((years >= low) & (years <= high)).mean() > 0.8)


def _dated(frame: pd.DataFrame, name: str, others: list[str]) -> Clock:
    """Dates, with the time of day added where it has a column of its own."""
    seconds = to_seconds(frame[name].to_numpy())
    if not np.nan_to_num(seconds % DAY_S).any():
        for other in others:
            column = frame[other]
            first = str(column.loc[column.first_valid_index() or 0])
            if column.dtype.kind == "O" and TIME_OF_DAY.fullmatch(first):
                codes, spellings = pd.factorize(column, use_na_sentinel=False)
                times = pd.to_datetime("1970-01-01 " + spellings, format="mixed", errors="coerce")
                return Clock(seconds + to_seconds(times.to_numpy())[codes], (name, other), True)
            if column.dtype.kind in "iuf" and fold(other) in _PARTS["hour"]:
                return Clock(seconds + 3600.0 * column.to_numpy(), (name, other), True)
    return Clock(seconds, (name,), True)


def _elapsed(table: Table, name: str, unit: str | None) -> Clock:
    values = table.frame[name].to_numpy(dtype=float)
    factor = conversion_factor(unit or table.reading.units.get(name) or name, "s")
    # Seconds since 1970, from 1980 to 2100.
    unix = factor in (None, 1.0) and 3e8 < np.nanmin(values) <= np.nanmax(values) < 4.1e9
    if factor is None and not unix:
        raise InputError(
            f"column {name} gives times as plain numbers: set time_unit (s, min, h, days or "
            "years), or set time_column to none"
        )
    return Clock(values * (factor or 1.0), (name,), dated=bool(unix))


def _from_parts(frame: pd.DataFrame, name: str, others: list[str]) -> Clock:
    """Times from a column of years and any columns of months, days, hours and so on."""
    years, used = _years(frame[name]), [name]
    parts = {part: np.full(len(frame), float(part in ("month", "day"))) for part in _PARTS}
    for part, spellings in _PARTS.items():
        free = [c for c in others if c not in used and frame[c].dtype.kind in "iuf"]
        found = [c for c in free if fold(c) in spellings]
        if not found:
            break
        parts[part] = frame[found[0]].to_numpy(dtype=float)
        used.append(found[0])
    within = 3600 * parts["hour"] + 60 * parts["minute"] + parts["second"]
    seconds = to_seconds(calendar_times(np.floor(years), parts["month"], parts["day"], within))
    fraction = np.nan_to_num(years % 1)
    return Clock(
        seconds + fraction * YEAR_S, tuple(used), True, len(used) == 1 and not fraction.any()
    )
