"""A file's cells as text, before any is taken for a header, a number or a date."""

import csv
import io
import re
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from icelib.errors import InputError
from icelib.tables.layout import COMMENT, SAMPLE_ROWS, Layout, find_layout
from icelib.tables.numbers import matches
from icelib.tables.units import known_unit

MAX_ROWS = 30_000_000
MAX_COLUMNS = 2000
MAX_CELLS = 200_000_000
ROWS_TYPE = pa.list_(pa.string())
DELIMITERS = {
    "\t": "tab",
    ";": "semicolon",
    "|": "bar",
    ",": "comma",
    "  ": "aligned columns",
    " ": "spaces",
    "": "one column",
}

# Stands between the cells of a line whose own separator is a matter of spacing.
_BETWEEN = "\x1f"


@dataclass(frozen=True)
class Grid:
    """Rows of stripped cells, none blank, with the line of the file on which each starts."""

    rows: pa.ListArray
    lines: NDArray[np.int64]
    blank_rows: int


def check_size(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"the limit is {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells: "
            "keep the part that is needed"
        )


def make_grid(rows: pa.ListArray, lines: NDArray[np.int64]) -> Grid:
    """Strip the cells, and leave out the rows with nothing in them."""
    check_size(1, pc.max(pc.list_value_length(rows)).as_py() or 0)
    cells = pc.utf8_trim(rows.flatten(), " \t\n\u00a0\u202f\u2009\u200b\u3000\ufeff")
    offsets = rows.offsets.to_numpy() - rows.offsets[0].as_py()
    filled = np.r_[0, np.cumsum(pc.binary_length(cells).to_numpy() > 0, dtype=np.int32)]
    keep = np.diff(filled[offsets]) > 0
    rows = pa.ListArray.from_arrays(offsets, cells)
    return Grid(rows if keep.all() else rows.filter(keep), lines[keep], int((~keep).sum()))


def split_text(
    text: str, as_text: bool, decimal: str | None, known: str | None = None
) -> tuple[Grid, str]:
    """The cells of a text file, and its separator: the `known` one, or that of the best table."""
    check_size(text.count("\n"), 1)
    lines = pc.split_pattern(pa.array([text.rstrip("\n")], pa.string()), "\n").flatten()
    head = lines[: 5 * SAMPLE_ROWS]
    if pc.max(pc.binary_length(head)).as_py() > 100 * MAX_COLUMNS:
        check_size(1, MAX_COLUMNS + 1)
    if known:
        return _split(lines, known, strict=True), known
    scores, header_lines, whole_from = {}, {}, np.inf
    for delimiter in DELIMITERS:
        try:
            grid = _split(head, delimiter, strict=False)
        except InputError:
            if delimiter.strip(" "):
                raise
            continue
        sample = grid.rows[:SAMPLE_ROWS].to_pylist()
        layout = find_layout(sample, as_text)
        if layout.width > 1 or (not delimiter and _is_one_column(sample, layout)):
            scores[delimiter] = round(layout.score, 6)
            header_lines[delimiter] = np.inf if layout.header is None else grid.lines[layout.header]
            if delimiter.strip(" ") and _is_whole(sample, layout):
                whole_from = min(whole_from, header_lines[delimiter])
    # What stands within cells such as "200 km open water; 9/10" can look like a table further down.
    for rival, line in header_lines.items():
        if line > whole_from and (as_text or rival in (" ", "  ")):
            del scores[rival]
    delimiter = max(scores, key=lambda d: scores[d], default="")
    if delimiter == "," and scores.get("") == scores[","] and _only_pairs(head):
        if decimal is None:
            raise InputError(
                "its commas may be decimal marks or separate two columns: set decimal to ',' "
                "or '.', or add a header"
            )
        delimiter = "" if decimal == "," else ","
    return _split(lines, delimiter, strict=True), delimiter


def _is_whole(sample: list[list[str]], layout: Layout) -> bool:
    """Whether every row under the header is split, and into no more cells than the header is."""
    if layout.header is None:
        return False
    rows = [row for row in sample[layout.header + 1 :] if not re.match(COMMENT, row[0])]
    return bool(rows) and all(1 < len(row) <= len(sample[layout.header]) for row in rows)


def _is_one_column(sample: list[list[str]], layout: Layout) -> bool:
    """Rows such as 1,5 are one number under "Load" or "Load, kN", but two under "x,y"."""
    name, comma, rest = ("" if layout.header is None else sample[layout.header][0]).partition(",")
    parted = comma and not (name and rest.startswith(" ") and known_unit(rest))
    return layout.typed_share > 0.5 and not parted


def _only_pairs(lines: pa.Array) -> bool:
    return bool(matches(lines, r"^\s*(-?\d+(,\d+)?)?\s*$").all())


def _split(lines: pa.Array, delimiter: str, strict: bool) -> Grid:
    mark = delimiter if delimiter.strip(" ") else _BETWEEN
    quoted = pc.any(pc.match_substring(lines, '"')).as_py()
    if delimiter in (" ", "  "):
        # A date keeps its time of day, a name its unit, and a comment sign its first word.
        lines = pc.replace_substring_regex(pc.utf8_trim_whitespace(lines), r"^([#%]) +", r"\1")
        gap = r"[ \t]+" if delimiter == " " else r" *\t[ \t]*|  +"
        lines = pc.replace_substring_regex(lines, gap, mark)
        lines = _rejoin(lines) if delimiter == " " else lines
    if quoted:
        # Most quoted cells hold no separator, and need no parser to lose their marks.
        plain = rf'(?:"[^"{mark}]*"|[^"{mark}]*)'
        quoted = not matches(lines, rf"^{plain}(?:[{mark}]{plain})*$").all()
        lines = lines if quoted else pc.replace_substring(lines, '"', "")
    if not quoted:
        return make_grid(pc.split_pattern(lines, mark), np.arange(1, len(lines) + 1))

    # A lone quotation mark in a comment opens no cell.
    lone = pc.count_substring(lines, '"').to_numpy() % 2 == 1
    lines = pc.if_else(matches(lines, COMMENT) & lone, pc.replace_substring(lines, '"', ""), lines)
    lines = pc.replace_substring_regex(lines, rf'" +($|[{mark}])', r'"\1')
    source = (
        f"{line}\n" for at in range(0, len(lines), 50_000) for line in lines[at:][:50_000].tolist()
    )
    reader = csv.reader(source, delimiter=mark, skipinitialspace=True)
    chunks, ends = [], [np.zeros(1, dtype=np.int64)]
    try:
        while chunk := [(row, reader.line_num) for row in islice(reader, 50_000)]:
            chunks.append(pa.array([row for row, _ in chunk], ROWS_TYPE))
            ends.append(np.array([end for _, end in chunk]))
    except csv.Error:
        raise InputError(f"a quotation mark before line {reader.line_num} is not closed") from None
    rows, starts = pa.concat_arrays(chunks), np.concatenate(ends)[:-1] + 1
    if strict:
        _check_quotes(lines, mark, starts)
    if delimiter in (" ", "  "):
        rows = pa.ListArray.from_arrays(rows.offsets, pc.replace_substring(rows.values, mark, " "))
    return make_grid(rows, starts)


def _check_quotes(lines: pa.Array, mark: str, starts: NDArray[np.int64]) -> None:
    """Refuse a cell that runs over several lines without closing: it would swallow rows."""
    ends = np.r_[starts[1:], len(lines) + 1]
    for start, end in zip(starts[ends - starts > 1], ends[ends - starts > 1], strict=True):
        text = "\n".join(lines[start - 1 : end - 1].tolist())
        try:
            list(csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True, strict=True))
        except csv.Error:
            raise InputError(f"the quotation mark on line {start} is not closed") from None


def _rejoin(lines: pa.Array) -> pa.Array:
    """In space-separated text, give a name its unit and a date its time of day back."""
    units = pc.replace_substring_regex(lines, rf"([^\])]){_BETWEEN}([(\[])", r"\1 \2")
    head = [line.count(_BETWEEN) for line in units[:SAMPLE_ROWS].tolist()]
    timed = rf"(\d[-/.]\d+){_BETWEEN}(\d\d?:\d\d)"
    has_time = matches(units[:SAMPLE_ROWS], timed)
    # A header that names the date and the time of day apart keeps them apart.
    if not has_time.any() or head[has_time.argmax()] in head[: has_time.argmax()][-2:]:
        return units
    return pc.replace_substring_regex(units, timed, r"\1 \2")
