"""The layout of an instrumented panel, read from a few characters of text."""

import re

from icelib.errors import InputError

Layout = tuple[tuple[int, int], ...]

# Time and memory of the coverage analysis double with every subpanel.
MOST_SUBPANELS = 20


def parse_layout(text: str) -> Layout:
    """The row and column of each subpanel, from "2x3" or from a map with rows parted by "/".

    In a map, o is a subpanel and a dot is a gap. The subpanels must join along their edges.

    Parameters
    ----------
    text : str
        A layout of 1 to 20 subpanels.

    Returns
    -------
    tuple
        A pair (row, column) for each subpanel.

    Examples
    --------
    >>> parse_layout("oo/o.")
    ((0, 0), (0, 1), (1, 0))
    """
    text = re.sub(r"[ \t]", "", text.strip().casefold())
    if size := re.fullmatch(r"([0-9]{1,6})[x×*]([0-9]{1,6})", text):
        rows, columns = map(int, size.groups())
        _check_size(rows * columns)
        return tuple((row, column) for row in range(rows) for column in range(columns))
    if not re.fullmatch(r"[o./\r\n]+", text):
        raise InputError(
            "panel_layout is not understood: give rows by columns such as 2x3, "
            "or a map such as ooo/oo. with o for a subpanel and a dot for a gap"
        )
    _check_size(text.count("o"))
    cells = tuple(
        (row, column)
        for row, line in enumerate(re.split(r"[/\r\n]+", text))
        for column, mark in enumerate(line)
        if mark == "o"
    )
    reached = [cells[0]]
    for cell in reached:
        reached += [other for other in neighbours(cells, cell) if other not in reached]
    if len(reached) < len(cells):
        raise InputError("panel_layout falls into pieces: join every subpanel along an edge")
    return cells


def neighbours(layout: Layout, cell: tuple[int, int]) -> list[tuple[int, int]]:
    """The subpanels that share an edge with this one.

    Parameters
    ----------
    layout : tuple
        From `parse_layout`.
    cell : pair of int
        The subpanel's row and column.

    Returns
    -------
    list
        Their rows and columns.
    """
    return [other for other in layout if abs(other[0] - cell[0]) + abs(other[1] - cell[1]) == 1]


def _check_size(count: int) -> None:
    if not 1 <= count <= MOST_SUBPANELS:
        raise InputError(f"panel_layout has {count} subpanels: give 1 to {MOST_SUBPANELS}")
