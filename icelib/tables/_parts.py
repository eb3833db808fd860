"""The parts of a time that stand in columns of their own: finding them, and reading them."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from icelib.constants import DAY_S, HOUR_S
from icelib.errors import InputError
from icelib.tables._time_names import MONTH_PATTERN, MONTHS, mentions
from icelib.tables.dates import TIME_OF_DAY
from icelib.tables.reader import Table
from icelib.tables.units import conversion_factor, fold, known_unit, split_unit

Array = NDArray[np.float64]

# Each part's least value, and the value that it stays below. An hour is read as seconds.
_RANGES = {
    "year": (0, 10_000), "season": (0, 10_000), "month": (1, 13), "week": (1, 54), "day": (1, 32),
    "day of the year": (0, 367), "hour": (0, DAY_S + 1e-3), "minute": (0, 60), "second": (0, 61),
    "millisecond": (0, 1000), "month and day": (101, 1232),
}  # fmt: skip
_VAGUE = re.compile("t|time|tid|zeit|uhrzeit|aika|klo|temps|clock")
_CLOCK = (
    r"^(?:t|klo?\.? ?|0 days )?(\d\d?)(?: ?h ?|[:.](?=\d)|(?=\d\dz| ?[ap]\.?m| uhr))(\d\d)?"
    r"(?:[:.](\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(?:z|utc|uhr|[a-z]{2,3}t)?(?:\+\d\d:?\d\d)?$"
)


def clock_seconds(column: pd.Series) -> Array:
    """Times of day such as 13:30, 13h30 and 1:30 pm. Infinite if there is no such time."""
    codes, words = pd.factorize(column)
    found = words.astype(str).str.lower().str.extract(_CLOCK)
    hour, minute, second = (found[i].str.replace(",", ".").astype(float) for i in range(3))
    hour = hour.where(found[3].isna(), hour % 12 + 12 * (found[3] == "p"))
    seconds = HOUR_S * hour + 60 * minute.fillna(0) + second.fillna(0)
    seconds = seconds.mask((minute > 59) | (second >= 61), np.inf)
    return np.r_[seconds.to_numpy(dtype=float), np.nan][codes]


def _counted_seconds(numbers: Array, digits: int, vague: bool) -> Array:
    """Times of day written as 13, 13.5, 13.30, 1330 or 133000, or as a spreadsheet's fraction."""
    held = numbers[numbers > 0]
    hundredths = np.round(100 * (held % 1), 6)
    if hundredths.any() and held.max() < 25:
        if vague and held.max() <= 1:
            return np.round(numbers * DAY_S, 1)
        # Decimal hours would reach past .59, or hold only halves.
        if hundredths.max() < 60 and not (hundredths % 1).any() and (hundredths % 50).any():
            numbers, digits = np.round(100 * numbers), 4
    if digits < 4 and held.size:
        usual = np.median(held)
        digits = 6 if usual > 2400 else 4 if usual > 24 or digits == 3 else 2
    if digits < 4:
        return HOUR_S * numbers
    hour, rest = np.divmod(numbers * (100 if digits == 4 else 1), 10_000)
    minute, second = np.divmod(rest, 100)
    return np.where((minute > 59) | (second >= 61), np.inf, HOUR_S * hour + 60 * minute + second)


def _month_and_day(column: pd.Series) -> Array:
    """Dates without a year, such as 0215, 15.2., 2/15 and 15 Feb, as 215. NaN if in doubt."""
    if column.dtype.kind == "O":
        text = column.str.lower()
        month = text.str.extract(f"({MONTH_PATTERN})")[0].map(MONTHS).astype(float)
        found = text.str.extract(r"^\D*(\d\d?)(?:[-/.] ?(\d\d?))?\D*$").astype(float)
        first, second = found[0], found[1].fillna(month)
        day_first = month.notna().any() or text.str.contains(".", regex=False).any()
    elif day_first := (column % 1 > 0).any():
        # As a number, 15.1 may have been 15.10.
        first, second = column // 1, (100 * (column % 1)).round()
    else:
        first, second = divmod(column, 100)
    if not (day_first or (first > 12).any() or (second > 12).any()):
        return np.full(len(column), np.nan)
    day_first = day_first or (first > 12).sum() > (second > 12).sum()
    return np.asarray(100 * second + first if day_first else 100 * first + second, dtype=float)


def years_of(column: pd.Series) -> Array:
    """Years as numbers. A winter such as 2003/04 counts as the year in which it starts."""
    if column.dtype.kind not in "iuf":
        column = column.astype(str).str.extract(r"^(\d{4}) ?[-/–] ?\d{2,4}$")[0]
    return column.to_numpy(dtype=float, na_value=np.nan)


@dataclass
class Parts:
    """A table's columns with the parts that each may be, and those that the clock has used."""

    table: Table
    roles: dict[str, dict[str, bool]]
    used: list[str] = field(default_factory=list)

    def values(self, name: str, part: str) -> Array:
        """A column read as a part; NaN where a cell is missing or no such thing."""
        column = self.table.frame[name]
        if column.dtype.kind == "M":
            # A spreadsheet dates a time of day to its first day.
            alone = part == "hour" and column.max().year <= 1970
            alone = alone and column.max() - column.min() <= pd.Timedelta(days=1)
            seconds = (column - column.dt.normalize()).dt.total_seconds().to_numpy()
            return seconds if alone else np.full(len(column), np.nan)
        if part in ("year", "season"):
            return years_of(column)
        if part == "month and day":
            return _month_and_day(column)
        if column.dtype.kind in "iuf":
            numbers = column.to_numpy(dtype=float)
            spelled = re.search("hhm[mn](ss)?", fold(name))
            digits = len(spelled[0]) if spelled else self.table.reading.columns[name].digits
            return (
                _counted_seconds(numbers, digits, self.is_vague(name))
                if part == "hour"
                else numbers
            )
        if part == "month":
            starts = column.str.lower().str.extract(f"^({MONTH_PATTERN})")[0]
            return starts.map(MONTHS).to_numpy(dtype=float, na_value=np.nan)
        return clock_seconds(column) if part == "hour" else np.full(len(column), np.nan)

    def is_vague(self, name: str) -> bool:
        """Whether a column is called the time, with no word on how it counts."""
        return not self.size_s(name) and bool(_VAGUE.fullmatch(fold(split_unit(name)[0])))

    def size_s(self, name: str) -> float | None:
        """The seconds in the unit that a column states, if it is one of time."""
        return conversion_factor(self.table.reading.units.get(name, ""), "s")

    def beside(self) -> list[str]:
        """The unbroken run of columns, around those in use, that could be parts."""
        names = list(self.table.frame)
        runs = np.cumsum([not (self.roles.get(name) or name in self.used) for name in names])
        held = {runs[names.index(name)] for name in self.used}
        return [n for n, run in zip(names, runs, strict=True) if run in held and self.roles.get(n)]

    def holds_clock_times(self, name: str) -> bool:
        column = self.table.frame[name]
        first = str(column.loc[column.first_valid_index() or 0])
        return column.dtype.kind == "O" and bool(TIME_OF_DAY.fullmatch(first))

    def could_be(self, name: str, part: str) -> bool:
        """Whether nearly all of a column is whole numbers in a part's range."""
        values, (low, high) = self.values(name, part), _RANGES[part]
        unit = known_unit(self.table.reading.units.get(name, ""))
        held = values[~np.isnan(values)]
        # Under a column of minutes, mn is no meganewton.
        if not held.size or (unit not in (None, "MN") and not self.size_s(name)):
            return False
        column = self.table.frame[name]
        whole = column.dtype.kind in "OM" or not (column % 1 > 0).any()
        whole = whole or part in ("second", "month and day")
        return whole and bool(((held >= low) & (held < high)).mean() > 0.9)

    def find(self, part: str, doubtful: bool = True) -> str | None:
        """The column of a part. A `doubtful` name such as m counts only beside the other parts."""
        free = {n: r[part] for n, r in self.roles.items() if part in r and n not in self.used}
        sure = [n for n in free if free[n] and not np.isnan(self.values(n, part)).all()]
        if sure:
            return max(sure, key=lambda n: (self.could_be(n, part), self.table.frame[n].nunique()))
        near = [n for n in self.beside() if n in free and doubtful and self.could_be(n, part)]
        place = list(self.table.frame).index
        return min(near, key=lambda name: abs(place(name) - place(self.used[-1])), default=None)

    def counts_up(self, name: str, part: str, seconds: Array) -> bool:
        """Whether a column runs through a part's values, either way, within each of the times."""
        with np.errstate(invalid="ignore"):  # Hours that are out of range are infinite.
            steps = np.diff(self.values(name, part))[np.diff(seconds) == 0]
        moves = np.sign(steps[np.abs(steps) > 0])
        telling = moves.size > (0 if steps.size > 20 * moves.size else 2)
        return telling and abs(moves.mean()) > 0.8 and self.could_be(name, part)

    def finer(self, part: str, seconds: Array, doubtful: bool = True) -> str | None:
        """The column of a part, or else one that mentions it and counts it within the times."""
        named = (n for n in self.roles if n not in self.used and mentions(n, part))
        # After gps_hour, gps_minute needs no such proof.
        starts = {name[:4] for name in self.used} if self.used[1:] else set()
        counting = (
            n
            for n in named
            if self.counts_up(n, part, seconds) or (starts == {n[:4]} and self.could_be(n, part))
        )
        return self.find(part, doubtful) or next(counting, None)

    def take(self, name: str, part: str, high: float | None = None) -> Array:
        """Use a column as a part, and refuse it if a value is out of that part's range."""
        values, (low, usual) = self.values(name, part), _RANGES[part]
        wrong = (values < low) | (values >= (high or usual))
        self.refuse(wrong | (part in ("month", "week") and values % 1 > 0), name, f"no {part}")
        self.used.append(name)
        return values

    def refuse(self, wrong: np.ndarray, name: str, what: str) -> None:
        if wrong.any():
            at = int(wrong.argmax())
            cell = re.sub(r"\.0$", "", str(self.table.frame[name].iloc[at]))
            raise InputError(
                f"column {name} has {cell} on line {self.table.lines[at]}, which is out of range "
                f"({what}): correct it, or rename the column if it is no part of the time"
            )
