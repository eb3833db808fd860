"""Joining the parts of a time, and accounting for the ones that were not used."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from icelib.constants import DAY_S, HOUR_S, YEAR_DAYS
from icelib.errors import InputError, warn
from icelib.tables._parts import Array, Parts
from icelib.tables._time_names import mentions
from icelib.tables.dates import _full_years, calendar_times
from icelib.tables.units import name_words

YEAR_S = YEAR_DAYS * DAY_S
_SIZES_S = {
    "year": YEAR_S, "season": YEAR_S, "month": 28 * DAY_S, "week": 7 * DAY_S, "date": DAY_S,
    "day of the year": DAY_S, "day": DAY_S, "hour": HOUR_S, "minute": 60.0, "second": 1.0,
    "millisecond": 1e-3, "month and day": DAY_S,
}  # fmt: skip
_HALF = re.compile(r"[ap]\.?m\.?", re.IGNORECASE)


def to_seconds(times: NDArray[np.datetime64]) -> Array:
    """Turn dates into the seconds of a dated `Clock`.

    Parameters
    ----------
    times : ndarray of datetime64
        The dates.

    Returns
    -------
    ndarray
        Seconds since 1970, with NaN for NaT.
    """
    return (times - np.datetime64(0, "s")) / np.timedelta64(1, "s")


def _dates(years: Array, months: Array | float = 1, days: Array | float = 1) -> Array:
    years, months, days = np.broadcast_arrays(np.floor(years), months, np.floor(days))
    return to_seconds(calendar_times(years, months, days, np.zeros(years.size)))


def _shared(seconds: Array) -> bool:
    return bool(pd.Series(seconds).dropna().duplicated().any())


def from_year(parts: Parts, name: str) -> Array:
    """The days that a column of years gives with those of months, weeks or days."""
    years = parts.take(name, "year")
    if np.nanmedian(years) > 1800:
        parts.refuse((years < 1000) | (years > np.nanmedian(years) + 1000), name, "no year")
    month, day = parts.finer("month", years), parts.find("day")
    both = parts.find("month and day") if not month and _shared(years) else None
    # A day without a month is a day of the year, if it goes past 31.
    long = day and not month and np.nanmax(parts.values(day, "day")) > 31
    ordinal = None if month and day else day if long else parts.find("day of the year")
    inner = both or ordinal or month or parts.find("week")
    if inner is None:
        return _dates(years) + np.nan_to_num(years % 1) * YEAR_S
    part = (
        "month and day" if both else "day of the year" if ordinal else "month" if month else "week"
    )
    numbers = parts.take(inner, part)
    if np.nanmax(years) < 100 and np.ptp(_full_years(held := years[years >= 0])) <= np.ptp(held):
        years = _full_years(years)
    years = _calendar_years(parts, name, years, numbers, part)
    start = _dates(years)
    if both:
        seconds = _dates(years, numbers // 100, numbers % 100)
        parts.refuse(np.isnan(seconds) & ~np.isnan(years + numbers), both, "no day of that year")
        return seconds
    if ordinal:
        seconds = start + DAY_S * (numbers - (np.nanmin(numbers) >= 1))
        parts.refuse(seconds >= _dates(years + 1), ordinal, "no day of that year")
        return seconds
    if not month:
        # Week 1 is that of 4 January, and 1 January 1970 was a Thursday.
        return start + DAY_S * (3 - (start / DAY_S + 6) % 7 + 7 * (numbers - 1))
    return with_day(parts, _dates(years, numbers))


def _calendar_years(parts: Parts, name: str, years: Array, numbers: Array, part: str) -> Array:
    """A winter or a water year goes by one number, but has its spring in the year after."""
    first = {"month": 8, "week": 31, "day of the year": 213, "month and day": 801}[part]
    turns = ((np.diff(numbers) < 1 - first) & (np.diff(years) == 0)).any()
    ends, starts = (some[np.diff(years) == 1] for some in (numbers[:-1], numbers[1:]))
    two_years = parts.table.frame[name].dtype.kind == "O"
    winter = two_years or "season" in parts.roles[name]
    if turns and ends.size and ends.max() < starts.min():
        first = min(max(first, ends.max() + 1e-6), starts.min())
    elif not (winter if turns else two_years and part != "day of the year"):
        return years
    years = years + (numbers < first)
    # A single number may as well be that of the spring. A leap day tells.
    day = parts.find("day") if part == "month" else None
    dates = 100 * numbers + parts.values(day, "day") if day else numbers
    leap = years[dates == (366 if part == "day of the year" else 229)]
    return years - (not two_years and leap.size > 0 and (leap % 4 == 1).all())


def with_day(parts: Parts, months_s: Array) -> Array:
    """Add any column of days to times that all fall on the first of a month."""
    if not (name := parts.finer("day", months_s)):
        return months_s
    months = months_s.astype("datetime64[s]").astype("datetime64[M]")
    if (months_s - to_seconds(months) >= DAY_S).any():
        return months_s
    seconds = months_s + DAY_S * (parts.take(name, "day") - 1)
    parts.refuse(seconds >= to_seconds(months + 1), name, "no day of that month")
    return seconds


def with_time_of_day(parts: Parts, seconds: Array, given_s: float | None = None) -> Array:
    """Add each of the hours, minutes and seconds that the times do not hold already.

    `given_s` is the unit that the user gave for a time of day in plain numbers.
    """
    for whole, part in pairwise(("day", "hour", "minute", "second", "millisecond")):
        if part != "hour" and not any(
            part in r or mentions(n, part) for n, r in parts.roles.items()
        ):
            continue
        if np.nan_to_num(seconds % _SIZES_S[whole]).any():
            continue
        # Minutes or seconds without their hours count from midnight, and must be plainly named.
        alone = part != "hour" and not (np.nan_to_num(seconds % DAY_S).any() or _has_hour(parts))
        needed = not alone and (_shared(seconds) or _heads_a_time(parts, part))
        name = parts.finer(part, seconds, needed)
        if part == "hour" and not name:
            texts = [n for n in parts.roles if n not in parts.used and parts.holds_clock_times(n)]
            name = next(iter(texts), None)
        if not name:
            continue
        size = given_s or parts.size_s(name)
        plain = parts.table.frame[name].dtype.kind in "iuf"
        if alone:
            if _restarts(parts, name, part, seconds):
                continue
            seconds = with_elapsed(parts, seconds, name, _SIZES_S[part], DAY_S)
        elif part == "hour" and plain and size and (size != HOUR_S or _runs_on(parts, name)):
            seconds = with_elapsed(parts, seconds, name, size, DAY_S)
        else:
            if (
                plain
                and not size
                and parts.is_vague(name)
                and _may_be_elapsed(parts, name, seconds)
            ):
                raise InputError(f"column {name} gives times as plain numbers: set time_unit")
            added = parts.take(name, part)
            seconds = seconds + (
                _by_halves(parts, added) if part == "hour" else added * _SIZES_S[part]
            )
    return seconds


def _restarts(parts: Parts, name: str, part: str, days_s: Array) -> bool:
    """Minutes that start again within a day belong to hours, which have not been found."""
    values = parts.values(name, part)
    return (
        not (values > 60).any()
        and not parts.counts_up(name, part, days_s)
        and (_shared(days_s + values))
    )


def _by_halves(parts: Parts, hours_s: Array) -> Array:
    """The seconds of the day, where a column of its own says AM or PM."""
    for name in parts.roles:
        column = parts.table.frame[name]
        if column.dtype.kind == "O" and _HALF.fullmatch(str(column.iloc[0])):
            parts.used.append(name)
            half = column.str[0].str.lower().map({"a": 0, "p": DAY_S / 2}).to_numpy(dtype=float)
            return hours_s % (DAY_S / 2) + half
    return hours_s


def _heads_a_time(parts: Parts, part: str) -> bool:
    """Whether the headings alone show that h, min or mm is a part, and no thickness or minimum."""
    names = [" ".join(name_words(name)).removeprefix("utc ") for name in parts.table.frame]
    if "max" in names:
        return False
    pattern = {
        "hour": r"h|std",
        "minute": r"i?mins?|mn|mi|minutes",
        "second": r"s|seconds|secs",
    }.get(part)
    for before, name, after in zip(["", *names], names, [*names[1:], ""], strict=False):
        fits = pattern and re.fullmatch(pattern, name) and (part != "hour" or after == "min")
        if fits or (before, name[:2], part) == ("hh", "mm", "minute") or name in ("utc", "gmt"):
            return True
    return False


def _may_be_elapsed(parts: Parts, name: str, days_s: Array) -> bool:
    """Within one day, 0, 0.5, 1 could be seconds as well as hours."""
    column = parts.table.frame[name]
    return np.nanmin(days_s) == np.nanmax(days_s) and (column.max() < 25 or (column % 1 > 0).any())


def _has_hour(parts: Parts) -> bool:
    return any("hour" in parts.roles.get(name, ()) for name in parts.used[1:])


def _runs_on(parts: Parts, name: str) -> bool:
    column = parts.table.frame[name]
    return bool(column.is_monotonic_increasing and column.max() > 24)


def with_elapsed(parts: Parts, starts_s: Array, name: str, size_s: float, whole_s: float) -> Array:
    """Add time that counts from the start of each day or year, or else of the whole record."""
    elapsed = parts.table.frame[name].to_numpy(dtype=float) * size_s
    wrong = (elapsed < 0) | (elapsed > whole_s)
    parts.used.append(name)
    if not wrong.any():
        return starts_s + elapsed
    offset = np.nanmax(starts_s - elapsed)
    if (elapsed + offset - starts_s > whole_s).any() or (np.abs(elapsed) > 1e11).any():
        parts.refuse(wrong, name, "no time within that of the other columns")
    return elapsed + offset


def account_for_rest(parts: Parts, seconds: Array, dated: bool, yearly: bool, ask: bool) -> None:
    """Ask about, or else warn of, each unused column that looks like a part of the time."""
    frame, names = parts.table.frame, list(parts.table.frame)
    finest = YEAR_S if yearly else _resolution_s(seconds)
    after = names[max(map(names.index, parts.used)) + 1 :][:1]
    for name, roles in parts.roles.items():
        if name in parts.used or frame[name].dtype.kind == "M":
            continue
        sure = [part for part in roles if roles[part]] or ["hour"] * parts.holds_clock_times(name)
        near = [p for p in roles if not sure and name in parts.beside() and parts.could_be(name, p)]
        likely = sure or near or _by_content(parts, name, seconds, finest, name in after)
        if not likely or frame[name].nunique() < 2:
            continue
        pairs = pd.DataFrame({"time": seconds, "part": frame[name]}).dropna().drop_duplicates()
        tells_apart = _shared(pairs["time"].to_numpy())
        restarts = (
            not dated and sure and (np.diff(seconds) < 0).any() and (np.diff(seconds) > 0).any()
        )
        if not (tells_apart or restarts or _SIZES_S[likely[0]] < finest):
            continue
        clock = "+".join(parts.used)
        what = f"{name} looks like a part of the time ({likely[0]})"
        if ask and (tells_apart or restarts) and (sure or yearly):
            raise InputError(
                f"column {what}, but does not join with {clock}: set time_column to all the "
                f"parts, as in year+month+day, or to {clock} to leave it out"
            )
        warn(
            f"The column {what}, but was not used. If it is one, set time_column to {clock}+{name}."
        )


def _resolution_s(seconds: Array) -> float:
    sizes = (DAY_S, HOUR_S, 60.0, 1.0)
    return next((size for size in sizes if not np.nan_to_num(seconds % size).any()), 0.0)


def _by_content(
    parts: Parts, name: str, seconds: Array, finest_s: float, is_next: bool
) -> list[str]:
    """The part that an unnamed column may be: whole numbers that count up within each time.

    It must follow the clock's columns, or mention the part.
    """
    column = parts.table.frame[name]
    part = {YEAR_S: "month", DAY_S: "hour", HOUR_S: "minute"}.get(finest_s)
    if parts.roles[name] or column.dtype.kind != "i" or parts.table.reading.units.get(name):
        return []
    named = [p for p in ("month", "day", "hour", "minute", "second") if mentions(name, p)]
    if named := [p for p in named if parts.counts_up(name, p, seconds)]:
        return named
    if not (part and is_next):
        return []
    if "month" in parts.roles.get(parts.used[-1], ()) and finest_s == DAY_S:
        part = "day"
    kinds = [part, "day of the year"] if part == "month" else [part]
    return [kind for kind in kinds if column.max() >= 12 and parts.counts_up(name, kind, seconds)]
