"""The cells of an Excel sheet."""

import datetime
import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from icelib.errors import InputError, unknown_name
from icelib.tables.grid import ROWS_TYPE, Grid, make_grid

MAX_UNPACKED_BYTES = 500_000_000


def split_workbook(
    path: Path | bytes, sheet: str | None, as_text: bool
) -> tuple[Grid, str, list[str]]:
    """A sheet's cells, its name, and the names of the sheets that were passed over unasked."""
    import openpyxl  # Slow to import, and few runs need it.

    try:
        raw = path if isinstance(path, bytes) else path.read_bytes()
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            if sum(item.file_size for item in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"a workbook may unpack to {MAX_UNPACKED_BYTES // 10**6} MB: save it as CSV"
                )
        # openpyxl warns of styles and extensions, which have no bearing on the values.
        with io.BytesIO(raw) as stream, warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
            return _choose(book.worksheets, sheet, as_text)
    except InputError:
        raise
    except Exception:  # A damaged archive fails in any of the ways that zip and XML can.
        raise InputError("it is not a readable .xlsx workbook: save it as .xlsx or CSV") from None


def _choose(sheets: list[Any], name: str | None, as_text: bool) -> tuple[Grid, str, list[str]]:
    if name is not None:
        for sheet in sheets:
            if sheet.title.strip().casefold() == name.strip().casefold():
                return _cells(sheet, as_text), sheet.title, []
        raise InputError(unknown_name("sheet", name, [sheet.title for sheet in sheets]))
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    tables = [sheet for sheet in visible if _holds_table(sheet, as_text)] or visible[:1]
    return _cells(tables[0], as_text), tables[0].title, [sheet.title for sheet in tables[1:]]


def _holds_table(sheet: Any, as_text: bool) -> bool:
    """Whether a sheet has more than notes: rows with a number, or several cells of text."""
    sheet.reset_dimensions()
    rows = [
        [c for c in row if c is not None] for row in sheet.iter_rows(max_row=100, values_only=1)
    ]
    least = 2 if as_text else 3
    return sum(len(r) > 1 or any(not isinstance(c, str) for c in r) for r in rows) >= least


def _cells(sheet: Any, as_text: bool) -> Grid:
    # Some programs store a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    rows = [[_text(cell, as_text) for cell in row] for row in sheet.iter_rows(values_only=True)]
    width = max((i + 1 for row in rows for i, cell in enumerate(row) if cell), default=0)
    even = [(row + [""] * width)[:width] if row else [] for row in rows]
    return make_grid(pa.array(even, ROWS_TYPE), np.arange(1, len(rows) + 1))


def _text(cell: Any, as_text: bool) -> str:
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float):
        text = f"{cell:.15g}" if as_text else repr(cell).removesuffix(".0")
        # A fourth decimal keeps a true number from being taken for thousands.
        return f"{text}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return "" if cell is None else str(cell)
