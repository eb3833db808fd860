"""Finding a table's header and units row among titles and comments."""

import re
from collections import Counter
from dataclasses import dataclass

from icelib.tables.dates import TIME_OF_DAY, looks_like_date
from icelib.tables.numbers import LIMIT, MISSING_WORDS, NUMBER
from icelib.tables.units import known_unit

# The header must lie within this many rows of the top.
SAMPLE_ROWS = 400
# Not a spreadsheet's #N/A or #DIV/0!, which is a cell.
COMMENT = r"^(#($|[^NDVR]|N($|[^/AU])|D($|[^I])|V($|[^A])|R($|[^E]))|//|%|```)"

# An event or a frame number such as #12.
TAG = r"^# ?\d"

_UNIT_MARKS = re.compile(
    r"^[(\[].*[)\]]$|^(%|°.?|deg ?[cf]?|degrees?(_\w+)?|utc|ts|units?:?|kg.*)$|yy|hh:mm", re.I
)
# A spoilt value, which is no name: an error, or a decimal number with a word beside it.
_SPOILT = re.compile(r"^[-+]?inf(inity)?$|^#.*[!?]$|^\D{0,8}\d+[.,．]\d+\D{0,2}$", re.I)
_ERDDAP_UNITS = {("time", "UTC"), ("latitude", "degrees_north"), ("longitude", "degrees_east")}
_PROCESSING = {"", "Smp", "Avg", "Max", "Min", "Std", "Tot"}
_ALSO_NAMES = {"year", "day", "hour", "second", "years", "days", "hours", "seconds", "d", "n", "h"}


@dataclass(frozen=True)
class Layout:
    """Where things are among the sampled rows, and how much those look like a table (0 to 3).

    In a `tagged` table, a full row that starts like `tag`, such as #12, is data and no comment.
    """

    header: int | None
    units: int | None
    first_row: int
    width: int
    typed_share: float
    score: float
    tagged: bool = False
    tag: str = TAG


def _kind(cell: str) -> str:
    if NUMBER.match(re.sub(LIMIT, "", cell)):
        return "number"
    return "clock" if TIME_OF_DAY.fullmatch(cell) else "date" if looks_like_date(cell) else ""


def _is_typed(cell: str) -> bool:
    return bool(_kind(cell))


def _is_settings_row(row: list[str]) -> bool:
    """Whether a row gives a setting for each channel: dt = 20 ms, Filter: none."""
    settings = [re.match(r"[^:=]+[:=](?=.)", cell) for cell in row if cell not in ("", "-")]
    return len(settings) > 1 and all(settings) and len({s[0] for s in settings if s}) == 1


def _is_units_row(row: list[str]) -> bool:
    cells = [cell for cell in row if cell not in ("", "-")]
    units = [cell for cell in cells if known_unit(cell) or _UNIT_MARKS.search(cell)]
    telling = any(cell.casefold() not in _ALSO_NAMES for cell in units)
    return not cells or (telling and 2 * len(units) >= len(cells))


def _is_erddap(names: list[str], units: list[str]) -> bool:
    """ERDDAP's second row gives units in any spelling, even "1", so the fixed ones must tell it."""
    return bool(_ERDDAP_UNITS & set(zip(map(str.lower, names), units, strict=False)))


def _has_units(rows: list[list[str]]) -> bool:
    return any(len(row) > 1 and all(map(known_unit, row)) and _is_units_row(row) for row in rows)


def _names_years(row: list[str]) -> bool:
    """Whether a row heads a table with a column for each year: station, 2019, 2020."""
    years = [int(cell) for cell in row[1:] if re.fullmatch(r"(1[89]|20)\d\d", cell)]
    rising = len(years) > 1 and years == list(range(years[0], years[0] + len(row) - 1))
    return rising and not _is_typed(row[0])


def _tagged_rows(rows: list[list[str]], plain: list[int], text: bool) -> tuple[list[int], str]:
    """The rows that start with # and are data, and the pattern that tells them.

    They are named like #12, or are all the rows that there are. Among plain numbers or dates, such
    a row was commented out.
    """
    if any(_is_typed(rows[i][0]) for i in plain):
        return [], TAG
    width = max(len(rows[i]) for i in plain or range(len(rows)))
    # The plain rows may be no more than the names and their units.
    only_headings = not any(any(map(_is_typed, rows[i])) for i in plain) and len(plain) < 3
    tag = r"^#( ?\d|\w)" if (only_headings and not text) or len(plain) == 1 else TAG

    def is_data(row: list[str]) -> bool:
        valued = any(map(_is_typed, row[1:])) or (text and row[0][1:2].isdigit())
        return bool(re.match(tag, row[0])) and width < 2 * len(row) <= 2 * width and valued

    return [i for i, row in enumerate(rows) if is_data(row)], tag


def find_layout(rows: list[list[str]], text: bool = False) -> Layout:
    """The layout of a table's first rows, none of them blank.

    The data start at the first row with numbers or dates where the later rows have them. The
    header is the fullest row of words above that; a commented row serves if there is no other.
    """
    plain = [i for i, row in enumerate(rows) if not re.match(COMMENT, row[0])]
    tagged, tag = _tagged_rows(rows, plain, text) if rows else ([], TAG)
    plain = sorted({*plain, *tagged})
    if not plain:
        return Layout(None, None, len(rows), 0, 0.0, 0.0)
    kinds = [[_kind(cell) for cell in row] for row in rows]
    typed = [[bool(kind) for kind in row] for row in kinds]
    for i in [i for i in plain[:10] if _names_years(rows[i])][:1]:
        typed[i] = [False] * len(rows[i])
    filled = [[cell.casefold() not in MISSING_WORDS for cell in row] for row in rows]
    body = [i for i in plain if any(typed[i])] or plain
    body = body[len(body) // 2 :]
    width = Counter(len(rows[i]) for i in reversed(body)).most_common(1)[0][0]

    def count(flags: list[list[bool]], column: int) -> int:
        return sum(flags[i][column] for i in body if column < len(flags[i]))

    columns = [c for c in range(width) if 2 * count(typed, c) > count(filled, c)]
    used = sum(count(filled, c) > 0 for c in range(width))

    def is_data(i: int) -> bool:
        held = [typed[i][c] for c in columns if c < len(rows[i]) and filled[i][c]]
        return bool(held) and all(held) and 2 * len(rows[i]) > width

    def is_words(i: int) -> bool:
        return not any(typed[i][c] for c in columns if c < len(rows[i]))

    def size(i: int) -> int:
        cells = zip(rows[i][:width], filled[i], strict=False)
        return sum(held and not (width == 1 and _SPOILT.match(cell)) for cell, held in cells)

    def fullest(among: list[int]) -> int | None:
        # One name may be lacking, as that of a saved index is; a title has but its first cell.
        among = [i for i in among if size(i) >= max(used - 1, 2 if used > 1 and rows[i][0] else 1)]
        among = [i for i in among if is_words(i)] or [i for i in among if not is_data(i)]
        among = [i for i in among if not _is_settings_row(rows[i])] or among
        among = [i for i in among if not (i - 1 in among and _is_units_row(rows[i]))]
        among = [i for i in among if not (i - 1 in among and _is_erddap(rows[i - 1], rows[i]))]
        # A logger puts a row on its processing below the units.
        third = [i for i in among if i - 2 in among and size(i) <= size(i - 2)]
        among = [i for i in among if not (i in third and _is_units_row(rows[i - 1]))]
        # Rows on each channel's amplifier and sensor may follow the names and their units.
        among = [i for i in among if not text and _has_units(rows[i + 1 : i + 2])] or among
        order = among if text or not columns else among[::-1]
        return max(order, key=size, default=None)

    starts = [i for i in plain if is_data(i)]
    # A line such as "Depth, 12" above the header can pass for data, but hardly three in a row.
    in_starts = set(starts)
    steady = next((i for i in starts[:20] if {i + 1, i + 2} <= in_starts), None)
    start = starts[0] if starts else len(rows)
    header = fullest([i for i in plain if i < start])
    # A small table on the station may stand above: its rows are unlike those of the record.
    usual = Counter(tuple(kinds[i][:width]) for i in body).most_common(1)[0][0]
    alike = next((i for i in starts if tuple(kinds[i][:width]) == usual), start)
    below = [
        i for i in plain if start < i < alike and not any(typed[i]) and size(i) >= max(used, 2)
    ]
    settled = header is not None and _has_units(rows[header + 1 : header + 2])
    if below and not (text or settled) and (header is None or rows[below[-1]] != rows[header]):
        header, start = fullest(below), min(i for i in starts if i > below[-1])
    if header is None and steady is not None:
        header = fullest([i for i in plain if i < steady and is_words(i) and size(i) >= used])
    if header is None:
        header = fullest([i for i in range(start) if i not in plain and size(i) == len(rows[i])])
        header = header if header is not None and len(rows[header]) == width else None

    units = None
    if header is not None and header + 1 < len(rows):
        under = header + 1
        if is_words(under) and _is_units_row(rows[under]) and (columns or not text):
            units = under
        if _is_erddap(rows[header], rows[under]):
            units = under
    first_row = min(start, body[0]) if header is None else (units or header) + 1
    if units and first_row < start and set(rows[first_row]) <= _PROCESSING:
        first_row += 1
    while first_row < min(start, len(rows) - 1) and _is_settings_row(rows[first_row]):
        first_row += 1
    if settled and below:
        first_row = below[-1] + 1
    cells = sum(sum(filled[i]) for i in body)
    typed_share = sum(sum(typed[i]) for i in body) / max(cells, 1)
    even = sum(len(rows[i]) == width for i in body) / len(body)
    headed = header is not None and len(rows[header]) >= used
    score = typed_share + even + headed
    return Layout(header, units, first_row, width, typed_share, score, bool(tagged), tag)
