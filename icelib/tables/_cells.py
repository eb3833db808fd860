"""A table whose reader knows which columns it wants, and asks for them one by one."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from icelib.errors import InputError, collect_warnings
from icelib.tables._clock import find_clock
from icelib.tables._time_names import time_parts
from icelib.tables.columns import ColumnReading, blank_codes, convert_column
from icelib.tables.dates import TIME_OF_DAY, Times, _heading_offset, looks_like_date
from icelib.tables.numbers import _decimal_mark, is_missing, parse_numbers, proven_marks
from icelib.tables.reader import Table, _Options, _table_from_bytes, open_table
from icelib.tables.reading import Reading
from icelib.tables.units import conversion_factor, fold, known_unit, split_unit

Array = NDArray[np.float64]

_NEVER_MEASURED = r"-9{3,}(\.[09]+)?"
_UNIT_IN_CELL = r"^(.*\d\.?) ?([A-Za-z][A-Za-z/ ]*|%)$"
_OTHER_UNITS = re.compile(r"(?i)degrees?(_\w+)?|°|(utc|gmt).*|1|m?s")
_CLOCK_NAME = re.compile(
    r"(base|msg|gps|fix|position|unix|epoch|posix|ship|local|iso)?(date)?(time(stamp)?)?"
    r"(utc|gmt|z|local|unix|epoch)?"
)
# Dates that tell when a waypoint was made, and not when the ship is there.
_NO_CLOCK = re.compile("creat|modif|updat|edit|added|saved|issue|revis|chang")
_SMALL_PARTS = {"minute", "second"}


@dataclass(frozen=True, eq=False)
class Cells:
    """A table as it is written, read a column at a time by the same rules as `open_table`.

    Attributes
    ----------
    frame : pandas.DataFrame
        Every cell as text.
    lines : ndarray of int
        The line of the file on which each row stands.
    reading : Reading
        How the file was laid out.
    read : set of str
        The columns that have been asked for so far.
    row_word : str
        What a message calls a row, before its number in `lines`.
    """

    frame: pd.DataFrame
    lines: NDArray[np.int64]
    reading: Reading = field(default_factory=lambda: Reading("the table", "text"))
    read: set[str] = field(default_factory=set)
    row_word: str = "line"
    _columns: dict[str, ColumnReading] = field(default_factory=dict, repr=False)
    _notes: list[str] = field(default_factory=list, repr=False)

    def named(self, pattern: str) -> list[str]:
        """The columns whose folded name, with or without its unit, matches a regular expression."""
        found = []
        for name in self.frame:
            stem, unit = split_unit(name)
            # Min in "Lat min" and N in "Lat N" are no units, nor is any word in brackets.
            sized = any(conversion_factor(unit, other) for other in ("m", "%", "m/s"))
            spellings = [name, stem] if sized or _OTHER_UNITS.fullmatch(unit) else [name]
            if any(re.fullmatch(pattern, fold(spelling)) for spelling in spellings):
                found.append(name)
        return found

    def one(self, pattern: str, what: str) -> str | None:
        """The only column that `named` finds, or None. Two are refused, as two of `what`."""
        found = self.named(pattern)
        if len(found) > 1:
            raise InputError(f"the {what} could be {' or '.join(found)}: keep one, or rename")
        return found[0] if found else None

    def unit(self, column: str) -> str:
        """The unit in a column's heading or in the row of units; empty if there is none."""
        stated = self.reading.units.get(column) or split_unit(column)[1]
        # A column may be called km, but one called h or m is named for a quantity.
        return stated or (known_unit(column, "length") or "" if len(column) > 1 else "")

    def words(self, column: str) -> pd.Series:
        """A column's cells, stripped, and empty where they say that there is no value."""
        self.read.add(column)
        cells = self.frame[column].fillna("").astype(str).str.strip()
        if not "".join(cells.tolist()).isascii():
            cells = cells.map(lambda c: unicodedata.normalize("NFKC", c.replace("º", "°")))
            cells = cells.astype(str).str.replace("−", "-")
        return cells.mask(is_missing(_arrow(cells)) | cells.str.fullmatch(_NEVER_MEASURED), "")

    def refuse(self, bad: NDArray[np.bool_], column: str, wanted: str) -> None:
        """Raise an InputError for the first `bad` row, which says what is `wanted` there."""
        if np.any(bad):
            at = int(np.argmax(bad))
            cell = str(self.frame[column].iloc[at])[:40]
            row = f"{self.row_word} {self.lines[at]}"
            raise InputError(f"{row} has {cell!r} under {column}: give {wanted}")

    def number(self, text: str) -> float | None:
        """One cell as a number with the table's decimal mark, or None if it is no number."""
        cell = pa.array([text.strip()])
        try:
            value = parse_numbers(cell, self._mark(cell))[0]
        except InputError:
            raise InputError(
                f"{text} may have a decimal mark or a thousands separator: leave the separator "
                "out, or add a 0 to the decimals"
            ) from None
        return None if np.isnan(value) else float(value)

    def numbers(
        self,
        column: str,
        words: pd.Series | None = None,
        within: tuple[float, float] | None = None,
    ) -> Array:
        """A column's numbers, with NaN for a blank or a missing-value code such as 9999.

        `words` are its cells, if the caller has taken marks of its own off them. A number `within`
        the believable range is never a code, and the range settles whether 1,250 is 1.25.
        """
        words = self.words(column) if words is None else words
        cells = _arrow(words)
        low, high = within or (np.inf, -np.inf)
        if mark := self._mark(cells):
            values = parse_numbers(cells, mark)
        else:
            point, comma = parse_numbers(cells, "."), parse_numbers(cells, ",")
            values = np.where((point >= low) & (point <= high), point, comma)
            settled = ((point >= low) & (point <= high)) != ((comma >= low) & (comma <= high))
            self.refuse(
                (np.abs(point - comma) > 0) & ~settled,
                column,
                "it with no comma or point that could mark thousands or decimals",
            )
        self.refuse(np.isnan(values) & (words != "").to_numpy(), column, "a number")
        believable = values[(values >= low) & (values <= high)]
        values, self._columns[column] = blank_codes(
            values, ColumnReading("number"), None, measured=believable
        )
        return values

    def quantity(
        self,
        column: str,
        unit: str,
        assumed: str | None = None,
        within: tuple[float, float] | None = None,
    ) -> Array:
        """A column's numbers in `unit`, from each cell's own unit, or else from the column's.

        A column with no unit is taken to be in the `assumed` one, or is refused if that is None.
        `within` is the believable range in `unit`, as for `numbers`.
        """
        words, stated = self.words(column), self.unit(column) or assumed
        own = words.str.replace(rf"{_UNIT_IN_CELL}|^.*$", r"\2", regex=True)
        sizes = {u: conversion_factor(known_unit(u, "length") or u, unit) for u in set(own) - {""}}
        size = conversion_factor(known_unit(stated, "length") or stated, unit) if stated else None
        if size is None and ((own == "") & (words != "")).any():
            has = f"is in {stated}" if stated else "has no unit"
            raise InputError(f"{column} {has}: give a unit such as [{unit}] in its name")
        factors = own.map(sizes | {"": size or 1.0}).to_numpy(float, na_value=np.nan)
        self.refuse(np.isnan(factors), column, f"a number in {stated or unit}")
        if within is not None:
            within = within[0] / (size or 1), within[1] / (size or 1)
        bare = words.str.replace(_UNIT_IN_CELL, r"\1", regex=True)
        # Rounded, so that 70 cm is 0.7 m and not a hair more.
        return np.round(factors * self.numbers(column, bare, within), 12)

    def times(self) -> Times | None:
        """The rows' times in UTC, with NaT for a blank; None if the table gives no dates."""
        words = {name: self.words(name) for name in self._time_columns()}
        dates = [name for name in words if _mostly(words[name], looks_like_date)]
        clocks = [name for name in words if _mostly(words[name], TIME_OF_DAY.match)]
        offset = next(filter(None, map(_heading_offset, self._headings(words))), 0)
        if len(dates) == len(clocks) == 1 and not words[dates[0]].str.contains(":").any():
            # Together, so that an offset after the time of day can change the date.
            words[dates[0]] = (words[dates[0]] + " " + words.pop(clocks[0])).str.strip()
        try:
            with collect_warnings() as said:
                table = self._typed(words)
                clock = find_clock(table, None, None, "") if words else None
        except InputError as error:
            remedy = "give one column of times, written as 2024-03-01 12:00"
            raise InputError(f"{str(error).rpartition(': ')[0]}: {remedy}") from None
        if clock is None or not clock.dated or clock.yearly:
            if words:
                self._notes.append(
                    f"The times in {self.reading.file} ({', '.join(words)}) have no date, and are "
                    "not used."
                )
            return None
        self._notes.extend(said)
        self.read.difference_update(set(words) - set(clock.columns))
        first = clock.columns[0]
        self.refuse(np.isnan(clock.seconds) & (words[first] != ""), first, "2024-03-01 12:00")
        if any(re.search("(?i)lo[ck]al", name) for name in clock.columns) and not offset:
            self._notes.append(f"The local times in {self.reading.file} are taken as UTC.")
        if words[first].str.contains(r":\d\d ?(?:Z|[-+]\d)").any():
            offset = 0
        return np.round(clock.seconds - 60 * offset).astype("datetime64[s]")

    def unused(self) -> list[str]:
        """The columns that have not been asked for."""
        return [name for name in self.frame if name not in self.read]

    def notes(self) -> list[str]:
        """What a user must be told of rows that were left out, and of the columns read."""
        concerns = replace(self.reading, columns=self._columns).concerns(options=False)
        return [f"{self.reading.file}: {concern}" for concern in concerns] + self._notes

    def _mark(self, cells: pa.Array) -> str | None:
        proven = proven_marks(cells) or {self.reading.decimal or ""} - {""}
        return _decimal_mark(proven, cells, self.reading.delimiter)

    def _headings(self, columns: dict[str, pd.Series]) -> list[str]:
        return [f"{name} {self.reading.units.get(name, '')}" for name in columns]

    def _time_columns(self) -> list[str]:
        """The columns that are named for a time or a part of one, or else one that holds dates."""
        filled = [name for name in self.frame if (self.frame[name] != "").any()]
        free = [name for name in filled if name not in self.read]
        clocks = {name for name in self.named(_CLOCK_NAME.pattern) if fold(name) and name in filled}
        named = [name for name in filled if name in clocks or any(time_parts(name).values())]
        if any(re.search("utc|gmt", fold(name)) for name in named):
            named = [name for name in named if not re.search("lo[ck]al|lt$", fold(name))]
        # Minutes and seconds with no larger part are those of an angle.
        if not any(name in clocks or time_parts(name).keys() - _SMALL_PARTS for name in named):
            named = []
        if any("year" in time_parts(name) for name in named):
            return [name for name in filled if name in named or (name in free and time_parts(name))]
        dated = [name for name in filled if _mostly(self.frame[name], looks_like_date)]
        if set(dated) & set(named) or (clocks and not self._are_clock_times(named)):
            return named
        others = [name for name in dated if name in free and not _NO_CLOCK.search(fold(name))]
        # Beside another time, ETA is the arrival at the destination, as in an AIS export.
        others = [name for name in others if not fold(name).startswith("eta")] or others
        if len(others) > 1:
            self._notes.append(
                f"The dates in {self.reading.file} ({', '.join(others)}) are not used. Name one "
                "column time to use it."
            )
            return []
        return named + others

    def _are_clock_times(self, columns: list[str]) -> bool:
        return all(_mostly(self.frame[name], TIME_OF_DAY.match) for name in columns)

    def _typed(self, words: dict[str, pd.Series]) -> Table:
        values, readings = {}, {}
        for name, cells in words.items():
            values[name], readings[name] = convert_column(
                name, _arrow(cells), self.lines, ".", None, (), utc=True
            )
        return Table(pd.DataFrame(values), self.lines, replace(self.reading, columns=readings))


def _arrow(words: pd.Series) -> pa.Array:
    cells = pa.array(words, pa.string())
    return cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells


def _mostly(words: pd.Series, test: Callable[[str], object]) -> bool:
    sample = [word for word in words.iloc[:: len(words) // 50 + 1].tolist() if word]
    return 2 * sum(bool(test(word)) for word in sample) > len(sample)


def open_cells(source: str | Path | bytes, name: str = "the table") -> Cells:
    r"""Open a table whose columns will be asked for by name, such as a route or a case sheet.

    Parameters
    ----------
    source : str, Path or bytes
        A file of any format that `open_table` reads, or its content.
    name : str
        What messages call the table, if `source` is bytes.

    Returns
    -------
    Cells

    Examples
    --------
    >>> cells = open_cells(b"leg;thickness [mm]\n#1;1.250,5\n#2;9999\n#3;300\n")
    >>> cells.quantity("thickness [mm]", "m").tolist(), cells.unused()
    ([1.2505, nan, 0.3], ['leg'])
    """
    if isinstance(source, bytes):
        table = _table_from_bytes(source, name, _Options(text=True))
    else:
        table = open_table(source, text=True)
    return Cells(table.frame, table.lines, table.reading)
