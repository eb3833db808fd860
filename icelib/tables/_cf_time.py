"""Times by the CF conventions (section 4.4), and in the two other forms that programs write."""

import re

import numpy as np
from numpy.typing import NDArray

from icelib.constants import DAY_S, HOUR_S
from icelib.errors import InputError
from icelib.tables._cf import CfVariable
from icelib.tables.dates import Times, calendar_times

Array = NDArray[np.float64]

_SINCE = re.compile(r"([a-z_]+) since (-?\d+)(?:-(\d+)(?:-(\d+))?)?(.*)", re.IGNORECASE)
# The Climate Data Operators write 20240301.5 for noon on 1 March 2024.
_ABSOLUTE = re.compile(r"(day|month|year) as %Y.*")
_NOT_A_TIME = np.datetime64("NaT", "us")


def is_time(variable: CfVariable) -> bool:
    units = variable.text("units")
    return variable.is_numeric and bool(_SINCE.fullmatch(units) or _ABSOLUTE.fullmatch(units))


def counts_months(clock: CfVariable) -> bool:
    return clock.text("units").lower().startswith("month")


def decode_times(clock: CfVariable, bounds: CfVariable | None = None) -> Times:
    """A variable's times in UTC, or those of its bounds, which share its units (7.1)."""
    numbers = (bounds or clock).values().astype(float)
    times, known = np.full(numbers.shape, _NOT_A_TIME), np.isfinite(numbers)
    if known.any():
        try:
            times[known] = _decoded(clock, numbers[known])
        except (ValueError, OverflowError, TypeError):
            times[known] = _NOT_A_TIME
    if np.isnat(times[known]).any():
        raise InputError(
            f"the times in {clock.name}, in {clock.text('units')[:60]}, are no dates of the "
            f"{clock.text('calendar')[:20] or 'standard'} calendar: write them in days since "
            "1970-01-01",
            code="time_unit",
        )
    return times


def _decoded(clock: CfVariable, numbers: Array) -> Times:
    units, calendar = clock.text("units"), clock.text("calendar").lower() or "standard"
    if absolute := _ABSOLUTE.fullmatch(units):
        if absolute[1] == "day":
            years, rest = np.divmod(numbers // 1, 10_000)
            return calendar_times(years, rest // 100, rest % 100, np.round(numbers % 1 * DAY_S))
        if absolute[1] == "month":
            return _in_months(12 * (numbers // 100) + numbers % 100 - 1)
        return _in_months(12 * numbers)
    since = _SINCE.fullmatch(units)
    assert since is not None
    step = since[1].lower()
    year, month, day = (int(part or 1) for part in since.group(2, 3, 4))
    if step.startswith(("month", "year")):
        # Calendar months are meant, although the conventions define a twelfth of a year.
        months = numbers * (12 if step.startswith("year") else 1)
        return _in_months(12 * year + month - 1 + months, day)
    if year == 0 and calendar in ("standard", "gregorian", "proleptic_gregorian"):
        if day and calendar != "proleptic_gregorian":
            clock.notes.append(
                f"The times in {clock.name} count from the year 0, which the standard calendar "
                "lacks. If they are MATLAB's date numbers, they are read one day late."
            )
        # MATLAB's day 0 is the eve of that year.
        origin = f"0000-{month or 1:02}-{day:02}" if day else "-0001-12-31"
        return _by_xarray(numbers, f"{step} since {origin}{since[5]}", "proleptic_gregorian", True)
    return _by_xarray(numbers, units, calendar, False)


def _in_months(months: Array, day: int = 1) -> Times:
    """Months since January of the year 0, with a fraction of the month."""
    whole = np.floor(np.round(months, 6))
    first, next_ = (
        calendar_times(m // 12, m % 12 + 1, np.ones_like(m), np.zeros_like(m))
        for m in (whole, whole + 1)
    )
    return first + (next_ - first) * np.round(months - whole, 6) + np.timedelta64(day - 1, "D")


def _by_xarray(numbers: Array, units: str, calendar: str, early: bool) -> Times:
    import xarray

    coder = xarray.coders.CFDatetimeCoder(use_cftime=early or None, time_unit="us")
    coded = xarray.Variable("time", numbers, {"units": units, "calendar": calendar})
    dates = coder.decode(coded).to_numpy()
    if dates.dtype.kind == "M":
        return (dates + np.timedelta64(500, "ns")).astype("datetime64[us]")
    # A model's calendar may have a 30 February, so days are counted from the first of the month.
    parts = np.array(
        [
            (
                t.year,
                t.month,
                t.day,
                HOUR_S * t.hour + 60 * t.minute + t.second + t.microsecond / 1e6,
            )
            for t in dates
        ]
    )
    year, month, day, seconds = parts.T
    first = calendar_times(year, month, np.ones_like(day), seconds)
    return first + (day - 1).astype("timedelta64[D]")
