"""Turning a column of text into numbers or times, and counting what would not turn."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike, NDArray

from icelib.constants import DAY_S
from icelib.tables._time_names import time_parts
from icelib.tables.dates import _as_headed, looks_like_date, parse_dates
from icelib.tables.numbers import (
    FULL_SCALE_CODES,
    LIMIT,
    NUMBER,
    OVERFLOW_CODES,
    is_missing,
    matches,
    parse_numbers,
    sentinel_codes,
)
from icelib.tables.units import known_unit

_SPREADSHEET_EPOCH = np.datetime64("1899-12-30", "us")
_DATE_NAME = re.compile(r"date|datum|time|month|^day$|^column_1$", re.IGNORECASE)
_COMPACT_DATE = r"^(1[89]|20)\d\d(0[1-9]|1[0-2])[0-3]\d([T :_-]?\d{2,6}Z?)?$"
_COMPACT_MONTH = r"^(1[89]|20)\d\d(0[1-9]|1[0-2])$"
_TOO_SMALL = r"(?i)^(< ?[a-z.]+|bdl|calme?|stille|lugnt|tyyni|trace|spur|tr?)$"
_TOO_LARGE = r"(?i)^([-+]?inf(inity)?|> ?[a-z.]+|over[ -]?(range|load|flow)?|ovfl?|ol)$"


@dataclass(frozen=True)
class ColumnReading:
    """How one column was read. `missing`, `coded` and `unreadable` count separate cells.

    `codes` were set to missing; `possible_codes` look like codes but were kept. `censored` cells
    give only a limit, as <31 does: `limits` then has each row's least and greatest possible value,
    and NaN in other rows. `digits` is the length of whole numbers that are padded with zeros.
    `over_range` marks the rows in which a logger wrote its code, or INF, for too large a value.
    """

    kind: Literal["number", "time", "text"]
    missing: int = 0
    coded: int = 0
    unreadable: int = 0
    codes: tuple[float, ...] = ()
    possible_codes: tuple[float, ...] = ()
    first_unreadable: str = ""
    unit: str = ""
    notes: tuple[str, ...] = ()
    censored: int = 0
    limits: NDArray[np.float64] | None = field(default=None, compare=False, repr=False)
    digits: int = 0
    over_range: NDArray[np.bool_] | None = field(default=None, compare=False, repr=False)


def spread_sample(cells: pa.Array, size: int = 2000) -> pa.Array:
    """Cells from all along a column."""
    return cells.take(np.linspace(0, len(cells) - 1, min(size, len(cells))).astype(int))


def _normalised(cells: pa.Array) -> pa.Array:
    """One spelling for letters and digits that Unicode can write in several ways."""
    if pc.all(pc.string_is_ascii(cells)).as_py():
        return cells
    coded = cells.dictionary_encode()
    words = [unicodedata.normalize("NFKC", word) for word in coded.dictionary.tolist()]
    return pa.array(words, cells.type).take(coded.indices)


def _without_unit(name: str, cells: pa.Array) -> tuple[pa.Array, str]:
    """Take off a unit that is typed beside most numbers. Any other unit stays unreadable."""
    words = [word for word in spread_sample(cells, 50).tolist() if word]
    found = [re.fullmatch(r"[-+]?[\d.,]*\d ?([A-Za-z/]+)", word) for word in words]
    typed = [match[1] for match in found if match and known_unit(match[1])]
    unit = max(typed, key=typed.count, default="")
    if 2 * typed.count(unit) <= len(words):
        return cells, ""
    return pc.replace_substring_regex(cells, rf"(\d) ?{unit}$", r"\1"), known_unit(unit, name) or ""


def _are_numbers(words: list[str]) -> bool:
    """Whether most words are numbers, or all but for one flag such as ERR, however often."""
    others = [word for word in words if not NUMBER.match(re.sub(LIMIT, "", word))]
    return 2 * len(others) < len(words) or (len(set(others)) == 1 and len(set(words)) > 5)


def _are_dotted_times(cells: pa.Array) -> bool:
    clock, date = r"^([01]?\d|2[0-4])\.[0-5]\d\.[0-5]\d$", r"^0?[1-9]\d?\.(0[1-9]|1[0-2])\."
    sample = spread_sample(cells)
    return bool(matches(sample, clock).all() and not matches(sample, date).all())


def _limits(cells: pa.Array, decimal: str | None) -> NDArray[np.float64]:
    """The range that each cell such as <31 or >120 allows; NaN for the other cells."""
    limits, marked = np.full((len(cells), 2), np.nan), matches(cells, LIMIT)
    given = cells.filter(marked)
    limit = parse_numbers(pc.replace_substring_regex(given, LIMIT, ""), decimal)
    below = matches(given, "^[<≤]")
    limits[marked] = np.c_[np.where(below, -np.inf, limit), np.where(below, limit, np.inf)]
    return limits


def convert_column(
    name: str,
    cells: pa.Array,
    lines: NDArray[np.int64],
    decimal: str | None,
    day_first: bool | None,
    missing_codes: Sequence[float] | None,
    own_codes: Sequence[float] = (),
    utc: bool = False,
) -> tuple[Any, ColumnReading]:
    """A column as numbers or times if most of its cells are such, else as text.

    `own_codes` are those that the file's provider uses for a missing value.
    """
    cells, unit = _without_unit(name, _as_headed(_normalised(cells), name))
    missing = is_missing(cells)
    present = cells.filter(~missing) if missing.any() else cells
    sample = spread_sample(present, 200)
    words = sample.tolist()

    def most(count: Any) -> bool:
        return bool(2 * count > len(words))

    # 2003-04 is a month only if the second number does not always follow from the year.
    monthly = most(matches(sample, r"^\d{4}[-/](0[1-9]|1[0-2])$").sum()) and any(
        re.fullmatch(r"\d{4}.\d\d", w) and (int(w[:4]) + 1) % 100 != int(w[5:]) for w in words
    )
    parts = time_parts(name)
    named = bool(_DATE_NAME.search(name) or parts.keys() & {"date", "day", "month", "hour"})
    compact = named and most(matches(sample, _COMPACT_DATE).sum())
    compact |= bool(
        parts.keys() & {"date", "month"} and words and matches(sample, _COMPACT_MONTH).all()
    )
    values: Any
    # 13.30.00 is a time of day, where 13.10.20 may be a date.
    if "hour" in parts and _are_dotted_times(present):
        text = pc.replace_substring(cells, ".", ":").to_pandas()
        return text.mask(missing), ColumnReading("text", missing=int(missing.sum()))
    if monthly or compact or most(sum(map(looks_like_date, words))):
        values = np.full(len(cells), np.datetime64("NaT", "us"))
        values[~missing], notes = parse_dates(present, day_first, monthly or compact, utc)
        reading = ColumnReading("time", notes=tuple(notes))
    elif not words or _are_numbers(words):
        values = np.full(len(cells), np.nan)
        values[~missing] = parse_numbers(present, decimal)
        padded = matches(sample, r"^0\d+$").any() and len(set(map(len, words))) == 1
        reading = ColumnReading("number", unit=unit, digits=len(words[0]) if padded else 0)
        serial = most(((values > 10_000) & (values < 80_000)).mean() * len(words))
        if serial and "date" in parts and "stamp" not in name.lower():
            seconds = np.round(np.where(np.abs(values) < 1e6, values, np.nan) * DAY_S)
            values = _SPREADSHEET_EPOCH + seconds.astype("timedelta64[s]")
            reading = ColumnReading("time", notes=("spreadsheet serial numbers",))
    else:
        # In a column of names only an empty cell is missing: NA and None can be names.
        text = cells.to_pandas()
        return text.mask(text == ""), ColumnReading("text", missing=int((text == "").sum()))

    failed = pd.isna(values) & ~missing
    if failed.any() and reading.kind == "number":
        limits = _limits(cells, decimal)
        # A calm or a trace is below anything that was measured.
        if (values >= 0).any():
            limits[matches(cells, _TOO_SMALL)] = -np.inf, values[values >= 0].min()
        if (censored := ~np.isnan(limits).any(axis=1)).any():
            reading = replace(reading, censored=int(censored.sum()), limits=limits)
            failed &= ~censored
        infinite = matches(cells, _TOO_LARGE)
        reading = replace(reading, over_range=infinite if infinite.any() else None)
    if failed.any():
        at = int(failed.argmax())
        example = f"{cells[at].as_py()[:40]!r} on line {lines[at]}"
        reading = replace(reading, unreadable=int(failed.sum()), first_unreadable=example)
    reading = replace(reading, missing=int(missing.sum()))
    if reading.kind == "time":
        return values, reading
    # The year 99 is no code.
    if not ("year" in parts and missing_codes is None and not (values > 99).any()):
        values, reading = blank_codes(values, reading, missing_codes, own_codes)
    whole = (np.abs(values) < 2**53).all() and not matches(sample, r"[.,]").any()
    return (values.astype(np.int64) if whole and not (values % 1).any() else values), reading


def blank_codes(
    values: NDArray[np.float64],
    reading: ColumnReading,
    missing_codes: Sequence[float] | None,
    own_codes: Sequence[float] = (),
    measured: ArrayLike = (),
) -> tuple[NDArray[np.float64], ColumnReading]:
    """Set the given missing-value codes, or else the recognised ones, to NaN.

    Numbers that are known to be `measured` are not taken for codes.
    """
    codes, possible = (
        [code for code in found if not np.isin(code, measured)] for found in sentinel_codes(values)
    )
    suspects = dict.fromkeys([*codes, *possible, *(c for c in own_codes if (values == c).any())])
    codes = [*codes, *own_codes] if missing_codes is None else list(missing_codes)
    possible = [code for code in suspects if code not in codes]
    coded = np.isin(values, codes)
    if (over := coded & np.isin(values, FULL_SCALE_CODES + OVERFLOW_CODES)).any():
        earlier = reading.over_range
        reading = replace(reading, over_range=over if earlier is None else over | earlier)
    return np.where(coded, np.nan, values), replace(
        reading,
        coded=int(coded.sum()),
        codes=tuple(np.unique(values[coded]).tolist()),
        possible_codes=tuple(possible),
    )
