"""Finding the times of a table's rows."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from icelib.constants import DAY_S
from icelib.errors import InputError, warn
from icelib.tables._calendar import (
    account_for_rest,
    from_year,
    to_seconds,
    with_day,
    with_elapsed,
    with_time_of_day,
)
from icelib.tables._parts import Array, Parts, clock_seconds, years_of
from icelib.tables._time_names import time_parts
from icelib.tables.dates import UNIX_S
from icelib.tables.reader import Table
from icelib.tables.units import conversion_factor, find_column, fold, name_words, split_unit

_ORDER = ("year", "month", "day", "hour", "minute", "second", "millisecond")
_TIME_NAME = re.compile(
    r"t|(elapsed|unix|epoch|posix)(time(stamp)?)?|(msg)?time(stamp)?(utc|unix|epoch)?|date|datetime"
    r"|tid|zeit|aika|temps"
    r"|xvalue\d*|(time|zeit)\d+.*(rate|hz)"
)
_DAYS = {"day", "day of the year", "month and day"}
_UNITS = {"day": "days", "day of the year": "days", "hour": "h", "minute": "min", "second": "s"}


@dataclass(frozen=True)
class Clock:
    """The times of a table's rows.

    Attributes
    ----------
    seconds : ndarray
        Each row's time in seconds, or NaN if it has none.
    columns : tuple of str
        The columns that gave it.
    dated : bool
        Whether the seconds count from 1970, and not from the start of the record.
    yearly : bool
        Whether the rows give their year and no more.
    """

    seconds: NDArray[np.float64]
    columns: tuple[str, ...]
    dated: bool
    yearly: bool = False


def to_dates(seconds: NDArray[np.float64]) -> NDArray[np.datetime64]:
    """Turn the seconds of a dated `Clock` into dates.

    Parameters
    ----------
    seconds : ndarray
        Seconds since 1970.

    Returns
    -------
    ndarray of datetime64[ms]
    """
    return np.round(seconds * 1e3).astype("datetime64[ms]")


def find_clock(table: Table, name: str | None, unit: str | None, measured: str) -> Clock | None:
    """Find a table's times: in dates, in elapsed time, or in a year with its parts.

    A part that is out of range is refused. A column that looks like a part but cannot be used is
    asked about or warned of.

    Parameters
    ----------
    table : Table
        From `open_table`.
    name : str or None
        The column of times, several joined by +, or "none". None finds them by name and content.
    unit : str or None
        The unit of times that are plain numbers.
    measured : str
        The measured column, which is no part of the clock.

    Returns
    -------
    Clock or None
        None if the table gives no times.
    """
    if name is not None and fold(name) == "none":
        return None
    frame = table.frame
    listed = [] if name is None else [name] if name in frame else name.split("+")
    listed = [find_column(frame, column.strip()) for column in listed]
    if empty := [c for c in listed if frame[c].isna().all()]:
        raise InputError(f"column {empty[0]} is empty: set time_column to another, or to none")
    names = [c for c in frame if (c != measured and frame[c].notna().any()) or c in listed]
    parts = Parts(table, {c: time_parts(c) for c in names})
    if len(listed) > 1:
        parts.roles = _in_order(parts, listed)
    chosen, given_s = listed if len(listed) == 1 else list(parts.roles), unit and _size_s(unit)
    dates = [c for c in chosen if frame[c].dtype.kind == "M"]
    years = _year_columns(parts, chosen, named=bool(listed))
    numbers = [c for c in chosen if frame[c].dtype.kind in "iuf"]
    elapsed = [c for c in numbers if c not in years and _TIME_NAME.fullmatch(_stem(c))]
    elapsed = [c for c in elapsed if not (years and _is_yearless_date(parts, c))]
    elapsed = numbers if len(listed) == 1 and (unit or not years) else elapsed
    dated, yearly, step_s = True, False, table.reading.steps_s.get(measured)

    if dates:
        parts.used.append(date := _one_date(parts, dates))
        seconds = with_day(parts, to_seconds(frame[date].to_numpy()))
        seconds = with_time_of_day(parts, seconds, given_s or None)
        if unit and not any(frame[c].dtype.kind in "iuf" for c in parts.used):
            raise InputError(f"time_unit has no effect on the dates in {date}: unset it")
    elif years and not (len(listed) == 1 and unit) and _is_calendar(parts, elapsed):
        seconds = from_year(parts, years[0])
        size = elapsed and (given_s or parts.size_s(elapsed[0]))
        if len(parts.used) == 1 and size:
            seconds = with_elapsed(parts, seconds, elapsed[0], size, 366 * DAY_S)
        elif len(parts.used) > 2 or any(_DAYS & {*parts.roles[c]} for c in parts.used[1:]):
            seconds = with_time_of_day(parts, seconds, given_s or None)
        yearly = len(parts.used) == 1 and not (years_of(frame[years[0]]) % 1 > 0).any()
    elif step_s and not (listed or unit):
        # A logger's own step is surer than its column of times, which may be rounded.
        columns = [c for c in elapsed if table.reading.steps_s.get(c) == step_s][:1]
        return Clock((step_s * np.arange(len(frame))).astype(float), tuple(columns), False)
    elif start := _undated(parts, chosen, elapsed, measured):
        seconds, dated = _elapsed(parts, start, unit)
        if not dated and frame[start].dtype.kind != "O":
            seconds = with_time_of_day(parts, seconds)
        if not dated and start not in elapsed:
            seconds = _unwrapped(seconds, parts.roles[start])
    else:
        _refuse_unread(parts, chosen, name, unit)
        return None
    account_for_rest(parts, seconds, dated, yearly, ask=name is None)
    return Clock(seconds, tuple(parts.used), dated, yearly)


def _stem(name: str) -> str:
    return fold(split_unit(name)[0])


def _is_yearless_date(parts: Parts, name: str) -> bool:
    return "month and day" in parts.roles[name] and parts.could_be(name, "month and day")


def _size_s(unit: str) -> float | None:
    return conversion_factor(unit, "s")


def _in_order(parts: Parts, listed: list[str]) -> dict[str, dict[str, bool]]:
    """The part of each listed column: by its name, or else the one after that of the last."""
    roles: dict[str, dict[str, bool]] = {}
    last, has_month = -1, any("month" in parts.roles[name] for name in listed)
    for name in listed:
        column, taken = parts.table.frame[name], {part for r in roles.values() for part in r}
        own = ["date"] if column.dtype.kind == "M" and not taken else [*parts.roles[name]]
        # After a date, mm is no month; after a month, Date is the day.
        taken |= {"year", "month", "day", "month and day"} if "date" in taken else set()
        own = [p for p in own if not (taken and p == "date") and not (has_month and " and " in p)]
        part = next((p for p in own if p not in taken), _ORDER[min(last + 1, len(_ORDER) - 1)])
        long = part == "month" and not own and column.dtype.kind in "iuf" and column.max() > 31
        if long or (part == "day" and taken == {"year"} and not has_month):
            part = "day of the year"
        roles[name] = {part: True}
        last = _ORDER.index(part) if part in _ORDER else 0 if part == "season" else 2
    return roles


def _one_date(parts: Parts, dates: list[str]) -> str:
    """The finest of the columns of dates. They must agree, unless one is plainly the clock."""
    frame = parts.table.frame
    if len(dates) > 1:
        dates = [c for c in dates if np.isnan(parts.values(c, "hour")).all()] or dates
        dates = [c for c in dates if frame[c].nunique() > 1] or dates
        dates = [c for c in dates if any(parts.roles[c].values())] or dates
    if len(dates) == 1:
        return dates[0]
    times = [to_seconds(frame[c].to_numpy()) for c in dates]
    steps = np.diff(np.unique(times[0][~np.isnan(times[0])]))
    near_s = 1.1 * max(DAY_S, np.median(steps) if steps.size else 0)
    if any((np.abs(other - times[0]) > near_s).mean() > 0.05 for other in times):
        raise InputError(f"the time could be {' or '.join(dates)}: set time_column")
    return max(dates, key=lambda name: frame[name].nunique())


def _year_columns(parts: Parts, chosen: list[str], named: bool) -> list[str]:
    """The columns that hold years, the likeliest first."""
    ranked = {}
    named_parts = {part for roles in parts.roles.values() for part in roles}
    for name in chosen:
        roles, column = parts.roles[name], parts.table.frame[name]
        words = [time_parts(word) for word in name_words(name)]
        called = any(word.get("year") or word.get("season") for word in words)
        sure = roles.get("year") or roles.get("season")
        short = "year" in roles and {"month", "day"} <= named_parts
        if column.dtype.kind != "M" and (sure or short or called or named or name == chosen[0]):
            years = years_of(column.head(10_000))
            counted = not (years % 1 > 0).any() or column.is_monotonic_increasing
            low, high = (0, 9999) if (sure or short) and counted else (1800, 2200)
            if ((years >= low) & (years <= high)).mean() > 0.8:
                ranked[name] = (not roles.get("year"), "year" not in roles, "day" in roles)
    return sorted(ranked, key=lambda name: ranked[name])


def _is_calendar(parts: Parts, elapsed: list[str]) -> bool:
    """Whether the year leads the clock. Elapsed time that never goes back needs no year."""
    if not elapsed:
        return True
    column, inner = parts.table.frame[elapsed[0]].dropna(), {"month", "week", *_DAYS}
    if column.min() > UNIX_S[0]:
        return False
    if any(inner & {*roles} for name, roles in parts.roles.items() if name not in elapsed):
        return True
    return bool(parts.size_s(elapsed[0])) and not column.is_monotonic_increasing


def _counts_time(parts: Parts, name: str, part: str) -> bool:
    """Whether a column counts days, hours or the like. A name such as dy or Tag must also rise."""
    column, stem = parts.table.frame[name], _stem(name)
    if column.dtype.kind not in "iuf" or _TIME_NAME.fullmatch(stem):
        return False
    if stem in (part, f"{part}s", "doy"):
        return part in parts.roles[name] or stem == f"{part}s"
    return bool(parts.roles[name].get(part) and (column.diff() < 0).mean() < 0.1)


def _undated(parts: Parts, chosen: list[str], elapsed: list[str], measured: str) -> str | None:
    """The column that a clock without a year starts from."""
    frame = parts.table.frame
    counts = [name for part in _UNITS for name in chosen if _counts_time(parts, name, part)]
    days = [c for c in counts if _DAYS & {*parts.roles[c]}]
    if len(elapsed) > 1 and _spells_dates(frame[elapsed[0]].to_numpy(dtype=float)):
        return elapsed[0]
    if len(elapsed) > 1:
        # A logger gives each channel its own times, to its left.
        left = [c for c in frame.loc[:, :measured] if c in elapsed] if measured else elapsed[:1]
        if left and all(re.match(r"xvalue|(time|zeit)\d", _stem(c)) for c in elapsed):
            return left[-1]
        elapsed = [c for c in elapsed if parts.size_s(c)] or [c for c in elapsed if fold(c) != "t"]
        if len(elapsed) > 1 and not days and _disagree(parts, elapsed):
            raise InputError(f"the time could be {' or '.join(elapsed)}: set time_column")
    if elapsed and (not days or frame[elapsed[0]].dropna().is_monotonic_increasing):
        return elapsed[0]
    clocks = [c for c in chosen if parts.roles[c].get("hour") or re.match("elapsed|mmss", fold(c))]
    clocks = [c for c in clocks if parts.holds_clock_times(c)]
    times = {c: _unwrapped(clock_seconds(frame[c]), {"hour": True}) for c in clocks}
    return next(iter(counts + [c for c in clocks if not (np.diff(times[c]) < 0).any()]), None)


def _unwrapped(seconds: Array, roles: dict[str, bool]) -> Array:
    """Carry a sampled time of day past midnight, and a day of the year past New Year."""
    whole_s = DAY_S if "hour" in roles else 365 * DAY_S if _DAYS & {*roles} else 0
    steps = np.diff(seconds)
    back = steps < 0
    if not (whole_s and 0 < back.sum() < 0.1 * steps.size):
        return seconds
    wholes = whole_s + DAY_S * (seconds[:-1] >= 366 * DAY_S)
    # Only where the step across is like the others. Anything else may be another series.
    across = (steps + wholes)[back]
    if not ((across > 0) & (across <= 1.5 * np.nanmax(steps))).all():
        return seconds
    return seconds + np.r_[0, np.cumsum(wholes * back)]


def _disagree(parts: Parts, names: list[str]) -> bool:
    spans = [np.ptp(parts.table.frame[c].dropna()) * (parts.size_s(c) or 1) for c in names]
    return bool(np.ptp(spans) > 0.01 * max(spans))


def _elapsed(parts: Parts, name: str, unit: str | None) -> tuple[Array, bool]:
    """Seconds from a column of plain numbers, and whether they count from 1970."""
    if parts.table.frame[name].dtype.kind == "O":
        return parts.take(name, "hour"), False
    parts.used.append(name)
    values = parts.table.frame[name].to_numpy(dtype=float)
    named = next((_UNITS[p] for p in parts.roles[name] if p in _UNITS), name)
    own = name if _TIME_NAME.fullmatch(_stem(name)) else named
    factor = _size_s(unit) if unit else parts.size_s(name) or _size_s(own)
    if not unit and _stem(name).startswith("hhm"):
        factor = None
    if factor is None and _spells_dates(values):
        raise InputError(
            f"column {name} may spell dates ({np.nanmax(values):.0f}): put the spelling in its "
            "heading, as in Date (yymmdd), or else set time_unit"
        )
    for size in (1.0, 1e-3):
        first, last = size * np.nanmin(values), size * np.nanmax(values)
        if factor in (None, size) and UNIX_S[0] < first <= last < UNIX_S[1]:
            return size * values, True
    if factor is None:
        raise InputError(
            f"column {name} gives times as plain numbers: set time_unit (s, min, h, days or "
            "years), or set time_column to none"
        )
    return values * factor, False


def _spells_dates(values: Array) -> bool:
    """Whether numbers such as 240131 and 2401311200 all have a month and a day in their place."""
    held = values[values > 0]
    digits = len(f"{held.max(initial=0):.0f}")
    if digits not in (6, 10) or (held % 1).any():
        return False
    limits = {1: 12, 3: 24, 4: 59} if digits == 10 else {1: 12}
    pairs = {at: held // 10 ** (digits - 2 - 2 * at) % 100 for at in limits}
    return pairs[1].min() > 0 and all(pairs[at].max() <= most for at, most in limits.items())


def _refuse_unread(parts: Parts, chosen: list[str], name: str | None, unit: str | None) -> None:
    """A table has no clock only if nothing in it is called a time."""
    for column in chosen:
        named = [part for part, sure in parts.roles[column].items() if sure]
        if name or {"date", "hour"} & {*named}:
            raise InputError(
                f"column {column} holds no readable times ({parts.table.frame[column].iloc[0]}): "
                "write them as 2024-01-31 12:00, or set time_column to another column or to none"
            )
        if named and parts.could_be(column, named[0]):
            warn(
                f"The column {column} looks like a part of the time ({named[0]}), but gives no "
                "clock by itself. The rows are taken in the order of the file."
            )
    if unit:
        raise InputError("time_unit needs a column of times: set time_column")
