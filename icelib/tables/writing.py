"""Tables as CSV and Excel, with text kept from being run as a formula."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

# XML cannot hold these: they spoil a workbook, and abort the process that draws a chart.
NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def inert(cell: Any) -> Any:
    """A cell for CSV: text that a spreadsheet would run as a formula gets an apostrophe.

    Parameters
    ----------
    cell : object
        Any value.

    Returns
    -------
    object
        The value itself, or its text behind an apostrophe.
    """
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula else cell


def csv_text(frame: pd.DataFrame) -> str:
    """Write a table as CSV, without its index.

    Parameters
    ----------
    frame : pandas.DataFrame
        The table. Text that a spreadsheet would run as a formula gets a leading apostrophe.

    Returns
    -------
    str
    """
    safe = frame.rename(columns=inert)
    for position, dtype in enumerate(frame.dtypes):
        if dtype.kind not in "biufM":
            cells = [inert(cell) for cell in frame.iloc[:, position]]
            safe.isetitem(position, pd.Series(cells, index=frame.index, dtype=object))
    return str(safe.to_csv(index=False, lineterminator="\n"))


def excel_bytes(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """Write a workbook in which all text is stored as text, never as a formula.

    Parameters
    ----------
    sheets : mapping of str to pandas.DataFrame
        The tables, by the names of their sheets.

    Returns
    -------
    bytes
        The content of an .xlsx file.
    """
    rows = ((name, row) for name, frame in sheets.items() for row in frame.itertuples(index=False))
    buffer = io.BytesIO()
    write_workbook(buffer, {name: list(frame.columns) for name, frame in sheets.items()}, rows)
    return buffer.getvalue()


def write_workbook(
    file: Any, headings: Mapping[str, Sequence[Any]], rows: Iterable[tuple[str, Sequence[Any]]]
) -> None:
    """Write a workbook row by row, with none of its rows held in memory.

    Parameters
    ----------
    file : Path or binary stream
        Where it is written.
    headings : mapping of str to sequence
        The headings of each sheet, by its name.
    rows : iterable of (str, sequence)
        Each row, after the name of its sheet.
    """
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(sheet: Any, value: Any) -> Any:
        if not isinstance(value, str | list | dict):
            return None if pd.isna(value) else value
        text = WriteOnlyCell(sheet, NOT_XML.sub("\ufffd", str(value)))
        text.data_type = "s"
        return text

    book = Workbook(write_only=True)
    sheets = {name: book.create_sheet(name) for name in headings}
    for name, sheet in sheets.items():
        sheet.freeze_panes = "B2"
        cells = [cell(sheet, str(heading)) for heading in headings[name]]
        for place, heading in enumerate(cells, start=1):
            heading.font = Font(bold=True)
            width = max(14, len(heading.value) + 4)
            sheet.column_dimensions[get_column_letter(place)].width = width
        sheet.append(cells)
    heights = dict.fromkeys(sheets, 1)
    for name, row in rows:
        sheets[name].append([cell(sheets[name], value) for value in row])
        heights[name] += 1
    for name, sheet in sheets.items():
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings[name]) or 1)}{heights[name]}"
    book.save(file)
