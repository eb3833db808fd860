"""The rows under a header: which of them are remarks, and their cells by column."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from icelib.errors import InputError
from icelib.tables.columns import spread_sample
from icelib.tables.grid import check_size
from icelib.tables.layout import COMMENT, Layout
from icelib.tables.numbers import NUMBER, matches

_SUMMARY = (
    r"(?i)^((grand )?totals?|sum|count|mean|average|avg|median|(max|min)(imum)?|variance"
    r"|sd|std|st(an)?d?(ard)?\.? ?dev(iation)?)[.:]?$"
)


def remarks(rows: pa.ListArray, layout: Layout, as_text: bool) -> NDArray[np.bool_]:
    """The comments, and the rows such as Total and Max that close a table."""
    first = pc.list_element(rows, 0)
    found = matches(first, COMMENT)
    if layout.tagged:
        full = 2 * pc.list_value_length(rows).to_numpy() > layout.width
        found &= ~(matches(first, layout.tag) & full)
    summaries = matches(first[-12:], _SUMMARY)
    # Where such words also stand higher up, they are the rows' names.
    if not as_text and summaries.any() and not matches(first[:-12][-100:], _SUMMARY).any():
        found[-12:] |= summaries
    return found


def hold_numbers(rows: pa.ListArray, layout: Layout) -> NDArray[np.bool_]:
    """Which rows fill most columns and hold a number, and so may have been meant as data."""
    owners, cells = pc.list_parent_indices(rows).to_numpy(), pc.utf8_ltrim(rows.flatten(), "#% ")
    numbers = np.bincount(owners[matches(cells, NUMBER.pattern)], minlength=len(rows))
    return (numbers > 0) & (2 * pc.list_value_length(rows).to_numpy() > layout.width)


def check_none_shifted(
    rows: pa.ListArray, lines: NDArray[np.int64], columns: dict[int, pa.Array]
) -> None:
    """Spaces leave no trace of an empty cell, so the numbers after it would change columns."""
    lengths = pc.list_value_length(rows).to_numpy()
    for i in (i for i in columns if i > 1 and i - 1 in columns):
        # The last line may have been cut short.
        short = np.flatnonzero(lengths[:-1] == i)
        if short.size and matches(spread_sample(columns[i]), NUMBER.pattern).any():
            doubtful = short[matches(columns[i - 1].take(short), NUMBER.pattern)]
            if doubtful.size:
                raise InputError(
                    f"line {lines[doubtful[0]]} lacks a cell, and spaces do not show which: write "
                    "NaN in empty cells, or save the file as CSV"
                )


def columns_of(
    rows: pa.ListArray, lines: NDArray[np.int64], header: list[str], width: int
) -> dict[int, pa.Array]:
    """The columns that have a name or a value, by position. Short rows end in empty cells."""
    offsets, cells = rows.offsets.to_numpy(), rows.values
    lengths = np.diff(offsets)
    check_size(len(rows), int(lengths.max()))
    allowed = len(header) or width
    columns = {}
    for i in range(max(int(lengths.max()), len(header))):
        column = cells.take(pa.array(offsets[:-1] + i, mask=lengths <= i)).fill_null("")
        filled = pc.binary_length(column).to_numpy() > 0
        if i >= allowed and filled.any():
            raise InputError(
                f"line {lines[filled.argmax()]} has more cells than the {allowed} of the table: "
                "name every column, and quote cells that hold the separator"
            )
        if filled.any() or (i < len(header) and header[i]):
            columns[i] = column
    return columns
