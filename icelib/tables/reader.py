"""One reader for measurements, waterlines, case sheets and uploads."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from icelib._text import decode
from icelib.errors import InputError, warn
from icelib.tables._cf_file import is_netcdf
from icelib.tables._formats import refuse_other_formats
from icelib.tables._json import is_json, read_records
from icelib.tables._netcdf import read_series
from icelib.tables._providers import Provided, recognise
from icelib.tables._rows import check_none_shifted, columns_of, hold_numbers, remarks
from icelib.tables.columns import ColumnReading, blank_codes, convert_column, spread_sample
from icelib.tables.grid import DELIMITERS, Grid, check_size, split_text
from icelib.tables.layout import SAMPLE_ROWS, find_layout
from icelib.tables.numbers import _decimal_mark, proven_marks
from icelib.tables.reading import Reading
from icelib.tables.units import known_unit, split_unit
from icelib.tables.workbooks import split_workbook

MAX_BYTES = 1_000_000_000
# No Western word has four accented letters in a row, and Ã¥ is a letter in UTF-8.
_WRONG_LETTERS = re.compile("[^\0-\x7f]{4}|[ÂÃ][\xa0-\xbf]")


@dataclass(frozen=True)
class Table:
    """A file's rows, as `open_table` gives them.

    Attributes
    ----------
    frame : pandas.DataFrame
        The rows in the file's order, with each column as numbers, times or text.
    lines : ndarray of int
        The line on which each row stands, from 1.
    reading : Reading
        What was found and assumed.
    """

    frame: pd.DataFrame
    lines: NDArray[np.int64]
    reading: Reading


@dataclass(frozen=True)
class _Options:
    """The options of `open_table`, and the missing-value codes of the file's provider."""

    text: bool = False
    decimal: str | None = None
    day_first: bool | None = None
    encoding: str | None = None
    sheet: str | None = None
    missing_codes: Sequence[float] | None = None
    variable: str | None = None
    own_codes: Mapping[str, Sequence[float]] = field(default_factory=dict)


def read_table(path: str | Path, **options: Any) -> pd.DataFrame:
    """Read a text, JSON, Excel, Parquet or NetCDF file as a DataFrame.

    Parameters
    ----------
    path : str or Path
        The file.
    **options
        Those of `open_table`.

    Returns
    -------
    pandas.DataFrame
        The rows in the file's order. Missing-value codes and unreadable cells are NaN, and are
        warned of.
    """
    table = open_table(path, **options)
    for concern in table.reading.concerns():
        warn(concern)
    return table.frame


def open_table(
    path: str | Path,
    *,
    text: bool = False,
    decimal: str | None = None,
    day_first: bool | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    missing_codes: Sequence[float] | None = None,
    variable: str | None = None,
) -> Table:
    """Read a file's table, with the record of how it was read.

    The format, separator, header and units are told from the content. The limits are 1 GB, 30
    million rows, 2,000 columns and 200 million cells.

    Parameters
    ----------
    path : str or Path
        A CSV, TSV, space-separated, JSON, .xlsx, Parquet or NetCDF file.
    text : bool
        Keep every cell as it is written.
    decimal : {".", ","}, optional
        Settles numbers such as 1,234, if the file leaves them open.
    day_first : bool, optional
        Settles dates such as 01/02/2024, if the file leaves them open.
    encoding : str, optional
        The code page of text that is neither Unicode nor Windows-1252.
    sheet : str, optional
        The sheet of a workbook. The default is the first that holds a table.
    missing_codes : sequence of float, optional
        The numbers that stand for no measurement, in place of recognised ones such as -999.
    variable : str, optional
        In NetCDF, the variable whose times and places make the rows.

    Returns
    -------
    Table

    Examples
    --------
    >>> from icelib.resources import shipped
    >>> open_table(shipped("data", "examples", "ice_loads.csv")).reading.units
    {'load_kn_m': 'kN/m'}
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal must be '.' or ',', not {decimal!r}")
    options = _Options(text, decimal, day_first, encoding, sheet, missing_codes, variable)
    try:
        file = Path(path).expanduser()
        if not file.is_file():
            raise InputError("there is no such file: check the path")
        if file.stat().st_size > MAX_BYTES:
            raise InputError(f"the limit is {MAX_BYTES / 1e9:g} GB: keep the part that is needed")
        return _table_from_bytes(file.read_bytes(), file.name, options)
    except InputError as error:
        raise InputError(f"cannot read {path}: {error}") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or 'it is damaged'}") from None


def _table_from_bytes(raw: bytes, name: str, options: _Options) -> Table:
    """The table in a file's content, whose format is told by its first bytes."""
    refuse_other_formats(raw)
    if raw.startswith(b"PK\x03\x04"):
        grid, title, others = split_workbook(raw, options.sheet, options.text)
        found = Reading(name, "Excel", sheet=title, other_sheets=tuple(others))
        return _from_grid(grid, found, options)
    if options.sheet is not None:
        raise InputError("it is no workbook: unset sheet")
    if raw.startswith(b"PAR1"):
        return _from_parquet(raw, name, options)
    if is_netcdf(raw):
        return _from_arrow(*read_series(raw, options.variable, Reading(name, "NetCDF")), options)
    content, used = decode(raw, options.encoding)
    del raw
    if used in ("cp1252", "latin-1") and _WRONG_LETTERS.search(content[:100_000]):
        warn(f"The letters of {name} look wrong as {used}: set encoding, or save it as UTF-8.")
    if is_json(content):
        cells, units = read_records(content)
        found = Reading(name, "JSON", units=units, encoding=used)
        return _from_arrow(cells, found, options)
    own = Provided(content) if options.text else recognise(content)
    grid, delimiter = split_text(own.text, options.text, options.decimal, own.delimiter)
    found = Reading(
        name,
        f"{own.provider} text".strip(),
        units=own.units,
        encoding=used,
        delimiter=DELIMITERS[delimiter],
        preamble=own.preamble,
        steps_s=own.steps_s,
    )
    options = replace(options, decimal=options.decimal or own.decimal, own_codes=own.codes)
    del content, own
    return _from_grid(grid, found, options)


def _from_grid(grid: Grid, found: Reading, options: _Options) -> Table:
    sample = grid.rows[:SAMPLE_ROWS].to_pylist()
    layout = find_layout(sample, options.text)

    def cells_of(row: int | None) -> list[str]:
        if row is None:
            return []
        return [re.sub(r"^(#+|//|%) *", "", sample[row][0]), *sample[row][1:]]

    header, units = cells_of(layout.header), cells_of(layout.units)
    rows, lines = grid.rows[layout.first_row :], grid.lines[layout.first_row :]
    first = pc.list_element(rows, 0)
    skip = remarks(rows, layout, options.text)
    hidden = lines[skip][hold_numbers(rows.filter(skip), layout)]
    # Files that were joined end to end repeat their header.
    for repeat in (sample[row] for row in (layout.header, layout.units) if row is not None):
        alike = np.flatnonzero(pc.equal(first, repeat[0]).to_numpy(zero_copy_only=False))
        joined = pc.binary_join(rows.take(alike), "\n")
        skip[alike[pc.equal(joined, "\n".join(repeat)).to_numpy(zero_copy_only=False)]] = True
    if skip.any():
        rows, lines = rows.filter(~skip), lines[~skip]
    if not len(rows):
        raise InputError("it has no rows of data")

    columns = columns_of(rows, lines, header, layout.width)
    if found.delimiter in ("spaces", "aligned columns"):
        check_none_shifted(rows, lines, columns)
    titles = [header[i] if i < len(header) else "" for i in columns]
    names = _unique([title or f"column_{n}" for n, title in enumerate(titles, 1)])
    above = sample[: layout.first_row if layout.header is None else layout.header]
    glue = {"comma": ", ", "semicolon": "; "}.get(found.delimiter, " ")
    found = replace(
        found,
        header_line=None if layout.header is None else int(grid.lines[layout.header]),
        preamble=found.preamble
        + tuple(glue.join(filter(None, row)).lstrip("#/% ") for row in above),
        skipped_rows=grid.blank_rows + int(skip.sum()),
        skipped_number_lines=tuple(hidden.tolist()),
        units={n: units[i] for n, i in zip(names, columns, strict=True) if i < len(units)}
        | dict(found.units),
    )
    return _typed(dict(zip(names, columns.values(), strict=True)), lines, found, options)


def _unique(names: list[str]) -> list[str]:
    unique: list[str] = []
    for name in (" ".join(name.split()) for name in names):
        spellings = (name if n == 1 else f"{name} ({n})" for n in range(1, len(names) + 2))
        unique.append(next(spelling for spelling in spellings if spelling not in unique))
    return unique


def _from_parquet(raw: bytes, name: str, options: _Options) -> Table:
    from pyarrow import parquet

    try:
        source = parquet.ParquetFile(pa.BufferReader(raw))
        check_size(source.metadata.num_rows, source.metadata.num_columns)
        return _from_arrow(source.read(), Reading(name, "Parquet"), options)
    except pa.ArrowException:
        raise InputError("it is not a Parquet table of plain columns: save it again") from None


def _from_arrow(stored: pa.Table, found: Reading, options: _Options) -> Table:
    if not stored.num_rows:
        raise InputError("it has no rows of data")
    names = _unique([n.replace("__index_level_0__", "index") for n in stored.column_names])
    columns = {}
    for name, column in zip(names, stored.columns, strict=True):
        kind, column = column.type, column.combine_chunks()
        if pa.types.is_timestamp(kind) or pa.types.is_date(kind):
            column = pc.cast(column, pa.timestamp("us"), safe=False)
        elif pa.types.is_float32(kind):
            # Through its decimals, or the code -999.9 would turn into -999.900024.
            column = pc.cast(pc.cast(column, pa.string()), pa.float64())
        native = pa.types.is_timestamp(column.type) or pa.types.is_floating(kind)
        if options.text or not (native or pa.types.is_integer(kind)):
            column = pc.utf8_trim_whitespace(pc.cast(column, pa.string()).fill_null(""))
        columns[name] = column
    return _typed(columns, np.arange(1, stored.num_rows + 1), found, options)


def _typed(
    columns: dict[str, pa.Array], lines: NDArray[np.int64], found: Reading, options: _Options
) -> Table:
    texts = {name: cells for name, cells in columns.items() if pa.types.is_string(cells.type)}
    marks = {name: proven_marks(spread_sample(cells, 100_000)) for name, cells in texts.items()}
    file_marks: set[str] = set().union(*marks.values())
    values: dict[str, Any] = {}
    readings: dict[str, ColumnReading] = {}
    for name, cells in columns.items():
        if name not in texts:
            values[name], readings[name] = _native(cells, options)
        elif options.text:
            values[name], readings[name] = cells.to_pandas(), ColumnReading("text")
        else:
            proven = marks[name] or file_marks
            decimal = options.decimal or _decimal_mark(proven, cells, found.delimiter)
            try:
                values[name], readings[name] = convert_column(
                    name,
                    cells,
                    lines,
                    decimal,
                    options.day_first,
                    options.missing_codes,
                    options.own_codes.get(name, ()),
                )
            except InputError as error:
                raise InputError(f"in column {name}, {error}") from None
    units = {n: readings[n].unit or found.units.get(n, "").strip("()[]- ") for n in columns}
    units = {name: known_unit(u, name) or u or split_unit(name)[1] for name, u in units.items()}
    reading = replace(
        found,
        row_count=len(lines),
        columns=readings,
        units={name: unit for name, unit in units.items() if unit},
        decimal=options.decimal or (next(iter(file_marks)) if len(file_marks) == 1 else None),
    )
    return Table(pd.DataFrame(values, copy=False), lines, reading)


def _native(cells: pa.Array, options: _Options) -> tuple[Any, ColumnReading]:
    values = cells.to_numpy(zero_copy_only=False)
    if values.dtype.kind == "M":
        return values, ColumnReading("time", missing=cells.null_count)
    numbers = np.where(np.isfinite(values), values, np.nan).astype(float)
    reading = ColumnReading("number", missing=int(np.isnan(numbers).sum()))
    numbers, reading = blank_codes(numbers, reading, options.missing_codes)
    return (values if values.dtype.kind in "iu" and not reading.coded else numbers), reading
