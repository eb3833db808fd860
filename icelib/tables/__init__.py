"""Reading users' files and the published tables.

Text, numbers, missing values, units, clocks and CF variables are interpreted here and nowhere else.
"""

from icelib._text import decode_text
from icelib.tables._calendar import to_seconds
from icelib.tables._cells import Cells, open_cells
from icelib.tables._cf import CfVariable
from icelib.tables._cf_file import CfFile, is_netcdf, open_cf
from icelib.tables._clock import Clock, find_clock, to_dates
from icelib.tables._finder import choose_column
from icelib.tables._time_names import time_parts
from icelib.tables.dates import parse_dates, parse_times
from icelib.tables.numbers import read_number
from icelib.tables.published import published_table
from icelib.tables.reader import MAX_BYTES, Table, open_table, read_table
from icelib.tables.reading import Reading
from icelib.tables.units import (
    conversion_factor,
    find_column,
    fold,
    known_unit,
    name_words,
    split_unit,
)
from icelib.tables.writing import NOT_XML, csv_text, excel_bytes, inert, write_workbook

__all__ = [
    "MAX_BYTES",
    "NOT_XML",
    "Cells",
    "CfFile",
    "CfVariable",
    "Clock",
    "Reading",
    "Table",
    "choose_column",
    "conversion_factor",
    "csv_text",
    "decode_text",
    "excel_bytes",
    "find_clock",
    "find_column",
    "fold",
    "inert",
    "is_netcdf",
    "known_unit",
    "name_words",
    "open_cells",
    "open_cf",
    "open_table",
    "parse_dates",
    "parse_times",
    "published_table",
    "read_number",
    "read_table",
    "split_unit",
    "time_parts",
    "to_dates",
    "to_seconds",
    "write_workbook",
]
