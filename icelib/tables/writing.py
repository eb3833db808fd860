"""Tables as CSV and Excel, with text kept from being run as a formula."""

import io
import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

# XML cannot hold these: they spoil a workbook, and abort the process that draws a chart.
NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _inert(cell: Any) -> Any:
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula else cell


def csv_text(frame: pd.DataFrame) -> str:
    """CSV without the index. Text that a spreadsheet would run gets a leading apostrophe."""
    safe = frame.rename(columns=_inert)
    for position, dtype in enumerate(frame.dtypes):
        if dtype.kind not in "biufM":
            cells = [_inert(cell) for cell in frame.iloc[:, position]]
            safe.isetitem(position, pd.Series(cells, index=frame.index, dtype=object))
    return str(safe.to_csv(index=False, lineterminator="\n"))


def excel_bytes(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """A workbook with a sheet for each table, in which all text is stored as text."""
    from openpyxl import Workbook
    from openpyxl.styles import Font

    def storable(value: Any) -> Any:
        if isinstance(value, str | list | dict):
            return NOT_XML.sub("\ufffd", str(value))
        return None if pd.isna(value) else value

    book = Workbook()
    book.remove(book.active)
    for name, frame in sheets.items():
        sheet = book.create_sheet(name)
        for row in [frame.columns, *frame.itertuples(index=False)]:
            sheet.append([storable(value) for value in row])
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if isinstance(cell.value, str):
                cell.data_type = "s"
        for cell in sheet[1]:
            cell.font = Font(bold=True)
            sheet.column_dimensions[cell.column_letter].width = max(14, len(str(cell.value)) + 4)
        sheet.freeze_panes = "B2"
        sheet.auto_filter.ref = sheet.dimensions
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
