"""Dates and times in their usual spellings."""

import datetime
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from icelib.constants import DAY_S, HOUR_S
from icelib.errors import InputError
from icelib.tables._time_names import MONTH_PATTERN, MONTHS
from icelib.tables.numbers import is_missing, matches

Times = NDArray[np.datetime64]

# Seconds since 1970, from 1980 to 2100.
UNIX_S = (3e8, 4.1e9)
# The named zones of the seas that freeze.
_ZONE_HOURS = {
    "cet": 1, "cest": 2, "eet": 2, "eest": 3, "msk": 3, "nst": -3.5, "ndt": -2.5, "ast": -4,
    "adt": -3, "est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
    "akst": -9, "akdt": -8, "sast": 2, "nzst": 12, "nzdt": 13,
}  # fmt: skip
_NAME = f"(?P<name>{MONTH_PATTERN})[a-zäéû]*"
_DAY, _YEAR = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<year>\d{4}|\d\d)"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
_CLOCK = (
    r"(?:(?:[-t_:]|,? +(?:at |à |um |klo? |kl\. )?)(?P<hour>\d\d?)"
    r"(?:[-:.h]?(?P<minute>\d\d)(?:[-:.]?(?P<second>\d\d(?:[.,]\d+)?))?)?"
    r"[ \x{a0}\x{202f}]*(?:(?P<half>[ap])\.?m\.?)? *(?P<zone>z|utc|uhr|[a-z]{2,3}t|msk)? ?"
    r"(?:(?P<sign>[-+])(?P<zone_hour>\d\d?):?(?P<zone_minute>\d\d)?)?)?"
)
_FORMS = [
    f"^{_WEEKDAY}{date}{_CLOCK}$"
    for date in (
        r"(?P<year>\d{4})[-/.] ?(?P<month>\d\d?)[-/.] ?(?P<day>\d\d?)",
        rf"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<next>\d\d?)[-/.] ?{_YEAR}",
        rf"{_DAY}[-/. ]*{_NAME}[-/., ]*{_YEAR}",
        rf"{_NAME}[-/. ]+{_DAY}[-/, ]+{_YEAR}",
        rf"(?P<year>\d{{4}})[-/. ]{_NAME}[-/. ]{_DAY}",
        rf"{_NAME}[-/. ]+(?P<year>\d{{4}})",
        r"(?P<month>0[1-9]|1[0-2])[-/.](?P<year>(?:19|20)\d\d)",
        r"(?P<year>\d{4})m(?P<month>\d\d)",
    )
] + [rf"^{_WEEKDAY}{_NAME} +{_DAY}{_CLOCK} (?P<year>\d{{4}})$"]
_ANY_FORM = re.compile(
    re.sub(r"\?P<\w+>", "?:", "|".join(_FORMS)).replace(r"\x{a0}\x{202f}", "\u00a0\u202f")
)
# These could be a serial number or a winter (2003-04), so the column's name must speak for them.
_COMPACT = r"^(?P<year>[12]\d{3})(?P<month>[01]\d)(?P<day>[0-3]\d)" + (
    re.sub(r"^.*?(?=\(\?P<hour)", "(?:[-t_: ]?", _CLOCK) + "$"
)
_MONTHLY = r"^(?P<year>\d{4})[-/]?(?P<month>0[1-9]|1[0-2])$"
TIME_OF_DAY = re.compile(r"\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[ap]m)?", re.IGNORECASE)


def _as_headed(cells: pa.Array, heading: str) -> pa.Array:
    """Times in their usual form, where the heading spells another: ddmmyy, YYMMDDHH, mm:ss."""
    if re.search(r"(?<![a-z:])(mm?|min):(ss?|se[ck])\b", heading.lower()):
        found = cells.to_pandas().str.extract(r"^(\d{1,6}):(\d\d(?:[.,]\d+)?)$").dropna()
        text = {i: f"{int(m) // 60}:{int(m) % 60:02}:{s}" for i, m, s in found.itertuples()}
        return pc.coalesce(pa.array(map(text.get, range(len(cells))), cells.type), cells)
    spelled = re.search(r"(?=.*yy)(?=.*dd)(yy|mm|dd|hh|mn|ss){3,}(?!d)", heading.lower())
    if not spelled or not pc.any(pc.utf8_is_digit(cells)).as_py():
        return cells
    codes = {"yyyy": "%Y", "yy": "%y", "mm": "%m", "dd": "%d", "hh": "%H", "mn": "%M", "ss": "%S"}
    form = re.sub("|".join(codes), lambda m: codes[m[0]], spelled[0].replace("hhmm", "hhmn"))
    text = pc.utf8_lpad(cells, len(spelled[0]), "0").to_pandas()
    times = pd.to_datetime(
        text.where(text.str.len() == len(spelled[0])), format=form, errors="coerce"
    )
    if "%y" in form:
        times = times.mask(
            times.dt.year > datetime.date.today().year, times - pd.DateOffset(years=100)
        )
    return pc.coalesce(pc.cast(pa.array(times.astype("datetime64[s]")), cells.type), cells)


def looks_like_date(text: str) -> bool:
    return len(text) < 60 and bool(_ANY_FORM.match(text.lower()))


def _heading_offset(heading: str) -> int:
    """The minutes by which a heading such as "Time (UTC+2)" or "Time [CET]" is ahead of UTC."""
    if found := re.search(r"(?:utc|gmt) ?([-+]) ?(\d\d?):?(\d\d)?", heading.lower()):
        return int(f"{found[1]}1") * (60 * int(found[2]) + int(found[3] or 0))
    words = re.findall("[a-z]+", heading.lower())
    return next((round(60 * _ZONE_HOURS[word]) for word in words if word in _ZONE_HOURS), 0)


def _unix_times(numbers: NDArray[np.float64]) -> Times:
    """Seconds or milliseconds since 1970 as times; NaT outside the years 1980 to 2100."""
    seconds = np.where(numbers > UNIX_S[1], numbers / 1000, numbers)
    seconds = np.where((seconds > UNIX_S[0]) & (seconds < UNIX_S[1]), seconds, np.nan)
    return np.round(seconds).astype("datetime64[s]")


def parse_times(words: Sequence[str]) -> Times:
    """Read dates and times in any usual spelling, or Unix times, as UTC.

    Parameters
    ----------
    words : sequence of str
        The times as written. One with no offset is taken to be in UTC.

    Returns
    -------
    ndarray of datetime64[s]
        NaT for a word that is no time. Dates that can be read in two ways raise an InputError.

    Examples
    --------
    >>> parse_times(["2024-03-01T21:00:00-05:00", "1709251200", ""]).astype(str).tolist()
    ['2024-03-02T02:00:00', '2024-03-01T00:00:00', 'NaT']
    """
    cells = pc.utf8_trim_whitespace(pa.array(words, pa.string()))
    times = np.full(len(cells), np.datetime64("NaT", "s"))
    unix = matches(cells, r"^\d{9,10}(\d{3}|\.\d+)?$") & ~matches(cells, r"^(19|20)\d{8}$")
    times[unix] = _unix_times(pc.cast(cells.filter(unix), pa.float64()).to_numpy())
    if (written := ~unix & ~is_missing(cells)).any():
        try:
            times[written] = parse_dates(cells.filter(written), None, True, utc=True)[0]
        except InputError:
            raise InputError(
                "its dates can be read in two ways: write them as 2024-03-01"
            ) from None
    return times


def parse_dates(
    cells: pa.Array, day_first: bool | None, named: bool, utc: bool = False
) -> tuple[Times, list[str]]:
    """Read a column of dates on its own clock. `parse_times` is simpler, and gives UTC.

    Parameters
    ----------
    cells : pyarrow.Array
        The dates as written.
    day_first : bool or None
        Settles dates such as 01/02/2024. With None, one that stays open raises an InputError.
    named : bool
        Whether the column is called a date, which admits 20240131 and 2024-01.
    utc : bool
        Turn the times to UTC. Without it, that is done only if their offsets differ.

    Returns
    -------
    times : ndarray of datetime64[us]
        NaT where a cell is no time.
    notes : list of str
        What had to be assumed.
    """
    try:
        return pc.cast(cells, pa.timestamp("us")).to_numpy(zero_copy_only=False), []
    except pa.ArrowInvalid:
        pass
    times = np.full(len(cells), np.datetime64("NaT", "us"))
    offsets_min = np.zeros(len(cells))
    notes: list[str] = []
    rest, places = pc.utf8_lower(cells), np.arange(len(cells))
    for form in [*_FORMS, _COMPACT, _MONTHLY] if named else _FORMS:
        found = pc.extract_regex(rest, form)
        hit = found.is_valid().to_numpy(zero_copy_only=False)
        if hit.any():
            parts = dict(zip(found.type.names, found.filter(hit).flatten(), strict=True))
            times[places[hit]], offsets_min[places[hit]] = _assemble(
                parts, rest.filter(hit), day_first, notes
            )
            if utc and "zone" in parts:
                for zone in _ZONE_HOURS.keys() & set(pc.unique(parts["zone"]).tolist()):
                    here = places[hit][matches(parts["zone"], f"^{zone}$")]
                    offsets_min[here] = 60 * _ZONE_HOURS[zone]
            rest, places = rest.filter(~hit), places[~hit]
    if utc or np.unique(offsets_min[~np.isnat(times)]).size > 1:
        times -= offsets_min.astype("timedelta64[m]")
        notes.append("turned to UTC")
    return times, list(dict.fromkeys(notes))


def _assemble(
    parts: dict[str, pa.Array], cells: pa.Array, day_first: bool | None, notes: list[str]
) -> tuple[Times, NDArray[np.float64]]:
    def number(name: str, default: float = 0) -> NDArray[np.float64]:
        if name not in parts:
            return np.full(len(cells), float(default))
        text = pc.replace_substring(parts[name], ",", ".")
        text = pc.if_else(pc.equal(text, ""), None, text)
        return pc.cast(text, pa.float64()).fill_null(default).to_numpy()

    def equals(name: str, text: str) -> NDArray[np.bool_]:
        if name not in parts:
            return np.zeros(len(cells), dtype=bool)
        return pc.equal(parts[name], text).to_numpy(zero_copy_only=False)

    year, month, day = number("year"), number("month"), number("day", 1)
    if "name" in parts:
        known = pc.index_in(parts["name"], pa.array(list(MONTHS), cells.type)).to_numpy()
        month = np.array(list(MONTHS.values()), dtype=float)[known]
    if "first" in parts:
        first, second = number("first"), number("next")
        if day_first is None:
            day_first = _day_comes_first(first, second, bool(equals("mark", ".").all()), cells)
        day, month = (first, second) if day_first else (second, first)
        if (month > 12).any():
            raise InputError(
                f"{cells[int((month > 12).argmax())].as_py()!r} does not have the "
                f"{'day' if day_first else 'month'} first: correct it, or change day_first"
            )
        notes.append("day first" if day_first else "month first")
    if (year < 100).any():
        year, latest = _full_years(year), datetime.date.today().year
        notes.append(f"two-digit years taken as {latest - 99} to {latest}")

    hour, minute, second = number("hour"), number("minute"), number("second")
    hour = np.where(equals("half", "a") | equals("half", "p"), hour % 12, hour)
    seconds = HOUR_S * (hour + 12 * equals("half", "p")) + 60 * minute + second
    times = calendar_times(year, month, day, seconds)
    times[(seconds > DAY_S) | (minute > 59) | (second >= 61)] = np.datetime64("NaT", "us")
    zone_min = 60 * number("zone_hour") + number("zone_minute")
    return times, np.where(equals("sign", "-"), -zone_min, zone_min)


def _full_years(years: NDArray[np.float64]) -> NDArray[np.float64]:
    """Two-digit years as the last hundred."""
    latest = datetime.date.today().year
    return np.where(years < 100, latest - (latest - years) % 100, years)


def _day_comes_first(
    first: NDArray[np.float64], second: NDArray[np.float64], dotted: bool, cells: pa.Array
) -> bool:
    if (first > 12).any() or (second > 12).any():
        return bool((first > 12).sum() >= (second > 12).sum())
    # No country writes the month first with points.
    if dotted or (first == second).all():
        return True
    raise InputError(
        f"{cells[int((first != second).argmax())].as_py()!r} may have the day or the month "
        "first: set day_first to true or false"
    )


def calendar_times(
    year: NDArray[np.float64],
    month: NDArray[np.float64],
    day: NDArray[np.float64],
    seconds: NDArray[np.float64],
) -> Times:
    """Times from their parts; NaT where a part is missing or the calendar has no such day."""
    valid = (year >= 1) & (year < 1e4) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    valid &= np.abs(seconds) < 1e6
    months = np.where(valid, 12 * (year - 1970) + month - 1, 0).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.where(valid, day - 1, 0).astype("timedelta64[D]")
    times = days + np.where(valid, np.round(seconds * 1e6), 0).astype("timedelta64[us]")
    times[~valid | (days.astype("datetime64[M]") != months)] = np.datetime64("NaT", "us")
    return times
