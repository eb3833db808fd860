"""A survey's table of gauged thicknesses and dents, as surveyors keep it."""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

import numpy as np
import pandas as pd

from icelib._numbers import Array
from icelib._words import listed
from icelib.errors import InputError, warn
from icelib.strength.polar_class import HullArea
from icelib.tables import Cells, fold, name_words, open_cells, split_unit

_MOST_ROWS = 5000
_PLATE_MM, _DENT_MM = (1.0, 150.0), (0.0, 500.0)
_THICKNESS = "(plate|plating|shell)?(thickness|thk|t)"
_GAUGED = "(gauged|measured|actual|remaining|residual|utm?)"
_BUILT = "(asbuilt|built|original|orig|org|nominal)"
_LIMIT = f"(renewal|min(imum)?allow(ed|able))({_THICKNESS}|limit)?|limit"
_DENT = (
    "(max(imum)?)?(plate|permanent)?((in)?dent(ation)?s?|deflection|deformation|set(in)?)(depth)?"
    "|depthofdent"
)
_READING = f"{_GAUGED}({_THICKNESS})?|{_THICKNESS}{_GAUGED}?|plate|reading|gauging"
# Port and starboard, or repeated readings, may stand side by side.
_SIDE = r"(ps?|sb?|port|stbd?|starboard|\d)?"
# The end of a heading such as "Gauged S", which any other table would mean as seconds.
_STARBOARD = "s"
_AREA_WORDS = {
    **dict.fromkeys(("fore", "forward", "fwd", "forebody"), "bow"),
    **dict.fromkeys(("mid", "midship", "midships", "amidships"), "midbody"),
    **dict.fromkeys(("aft", "aftbody"), "stern"),
    **dict.fromkeys(("ice", "belt", "icebelt", "area", "region", "body"), ""),
    **dict.fromkeys(("port", "starboard", "stbd", "side"), ""),
    "int": "intermediate",
}
_SUMMARY = r"(?i)(totals?|sum|mean|average|max(imum)?|min(imum)?)[.:]?"
_NO_DENT = r"(?i)nil|no|no dents?|none"
_STIFFENER = r"(?i)frame|web|flange|stiffener|longitudinal|stringer|bracket|girder"
_OTHER_CAUSE = r"(?i)berth|quay|dock|tug|fender|collision|ground|anchor|slam|not? ice|non.?ice"


@dataclass(frozen=True)
class SurveyReading:
    """What a survey found at one place of the shell.

    Attributes
    ----------
    area
        The hull area, as a ship file names it.
    plate_thickness_mm
        As gauged, so with the wear already gone. None if it was not gauged here.
    dent_mm
        The dent's depth: 0 if there is none, and None if dents were not recorded.
    as_built_mm, renewal_limit_mm
        The survey's own values for this plate, which replace those of the ship and her class.
    by_ice
        False for a dent with another cause, which says nothing of her ice load.
    place, line
        The surveyor's name for the place, and its line in the file.
    """

    area: str
    plate_thickness_mm: float | None = None
    dent_mm: float | None = None
    as_built_mm: float | None = None
    renewal_limit_mm: float | None = None
    by_ice: bool = True
    place: str = ""
    line: int = 0


def on_lines(lines: list[int]) -> str:
    """Lines of the survey, for a message."""
    distinct = sorted(set(lines))
    return f"{'line' if len(distinct) == 1 else 'lines'} {listed(distinct, most=8)}"


def read_survey(source: str | Path | bytes) -> tuple[SurveyReading, ...]:
    r"""Read a table of gauged thicknesses and dents by hull area.

    Parameters
    ----------
    source
        A CSV file, a workbook or any other table that `icelib.tables` reads, or its content. It has
        the columns area, plate_thickness_mm and dent_mm, or their usual names. docs/surveys.md
        lists those, and the optional columns.

    Returns
    -------
    tuple of SurveyReading
        One for each reading. A bad row is refused by its line, and a warning names each row and
        column that is not used.

    Examples
    --------
    >>> first, second = read_survey(b"Area;Gauged [mm];Dent [mm]\nBow;19,5;20\nMidship;18,7;\n")
    >>> first.dent_mm, second.area, second.plate_thickness_mm, second.dent_mm
    (20.0, 'midbody', 18.7, 0.0)
    """
    cells = open_cells(source, "the survey")
    try:
        if len(cells.frame) > _MOST_ROWS:
            raise InputError(f"it has over {_MOST_ROWS:,} rows: keep those of the ice belt")
        readings = _readings(cells)
    except InputError as error:
        raise InputError(f"{cells.reading.file}: {error}") from None
    for note in cells.notes():
        warn(note)
    if unused := cells.unused():
        warn(f"These columns of the survey are not used: {listed(unused)}.", code="unused-columns")
    return readings


def _readings(cells: Cells) -> tuple[SurveyReading, ...]:
    gauged = {side: _mm(cells, name, _PLATE_MM) for side, name in _sides(cells, _READING).items()}
    dents = {side: _depths_mm(cells, name) for side, name in _sides(cells, _DENT).items()}
    if not gauged and (losses := cells.named(".*(diminution|wastage|loss|wear).*")):
        raise InputError(
            f"it has {losses[0]} but no gauged thickness: add a column plate_thickness_mm, which "
            "is the original thickness less the loss"
        )
    if not gauged and not dents:
        raise InputError(
            f"no column is named plate_thickness_mm or dent_mm (it has {listed(cells.frame)}): "
            "rename those of the gauged thickness and the dent's depth"
        )
    built = _optional_mm(cells, f"{_BUILT}({_THICKNESS})?|{_THICKNESS}{_BUILT}", "plate as built")
    limit = _optional_mm(cells, _LIMIT, "renewal limit")
    causes = _text(cells, "(dent|damage)?cause", "cause")
    members = _text(cells, "(structural)?(member|element|component)", "member")
    stiffeners = members.str.contains(_STIFFENER) & ~members.str.contains("(?i)shell|^plat")
    places = _places(cells)
    measured = ~np.isnan([*gauged.values(), *dents.values()]).all(axis=0)
    summaries = cells.frame.iloc[:, 0].fillna("").str.strip().str.fullmatch(_SUMMARY)
    left_out = (stiffeners | summaries).to_numpy(bool)
    areas = _areas(cells, measured & ~left_out)
    # A column that nobody filled in does not say that there are no dents.
    recorded = any(not np.isnan(depths).all() for depths in dents.values())
    readings, empty = [], []
    for row in np.flatnonzero(~left_out).tolist():
        line = int(cells.lines[row])
        found = _of_row(_filled(gauged, row), _filled(dents, row))
        if not found:
            empty.append(line)
        readings += [
            SurveyReading(
                areas[row],
                plate_mm,
                (dent_mm or 0.0) if recorded else None,
                None if math.isnan(built[row]) else float(built[row]),
                None if math.isnan(limit[row]) else float(limit[row]),
                not re.search(_OTHER_CAUSE, causes.iloc[row]),
                f"{places[row]} {side.upper()}".strip(),
                line,
            )
            for side, (plate_mm, dent_mm) in found.items()
        ]
    if not readings:
        raise InputError("it has no reading of the shell plating: give a thickness or a dent")
    if empty:
        warn(f"The survey has no thickness and no dent on {on_lines(empty)}.", code="unused-rows")
    if left_out.any():
        lines = on_lines(cells.lines[left_out].tolist())
        warn(f"The survey has no reading of shell plating on {lines}.", code="unused-rows")
    return tuple(readings)


def _filled(columns: dict[str, Array], row: int) -> dict[str, float]:
    return {side: float(mm[row]) for side, mm in columns.items() if not math.isnan(mm[row])}


def _of_row(
    gauged: dict[str, float], dents: dict[str, float]
) -> dict[str, tuple[float | None, float | None]]:
    """Each side's thickness and dent. A dent of no side goes with the thinnest reading."""
    if gauged and set(dents) == {""} and "" not in gauged:
        dents = {min(gauged, key=gauged.__getitem__): dents[""]}
    return {side: (gauged.get(side), dents.get(side)) for side in gauged | dents}


def _sides(cells: Cells, pattern: str) -> dict[str, str]:
    """The columns of a quantity, by the side or the number that their names end in."""
    found: dict[str, str] = {}
    for name in cells.named(f"({pattern})(mm)?{_SIDE}"):
        stem, unit = split_unit(name)
        last = name_words(name if unit == _STARBOARD else stem)[-1]
        side = last if re.fullmatch(_SIDE, last) else ""
        if side in found:
            raise InputError(
                f"{found[side]} and {name} could hold the same reading: keep one, or rename it"
            )
        found[side] = name
    return found


def _mm(cells: Cells, column: str, within: tuple[float, float]) -> Array:
    if cells.unit(column) == _STARBOARD:
        values = cells.numbers(column, within=within)
    else:
        values = cells.quantity(column, "mm", assumed="mm", within=within)
    low, high = within
    cells.refuse((values < low) | (values > high), column, f"{low:g} to {high:g} mm")
    return values


def _depths_mm(cells: Cells, column: str) -> Array:
    """A word for no dent is a depth of zero."""
    none = cells.frame[column].fillna("").str.strip().str.fullmatch(_NO_DENT)
    cells.frame[column] = cells.frame[column].mask(none, "0")
    return _mm(cells, column, _DENT_MM)


def _optional_mm(cells: Cells, pattern: str, what: str) -> Array:
    column = cells.one(pattern, what)
    return np.full(len(cells.frame), np.nan) if column is None else _mm(cells, column, _PLATE_MM)


def _text(cells: Cells, pattern: str, what: str) -> pd.Series:
    column = cells.one(pattern, what)
    return pd.Series("", cells.frame.index) if column is None else cells.words(column)


def _places(cells: Cells) -> list[str]:
    """The surveyor's own words for where each reading was taken."""
    columns = cells.named("(place|location|position|point|strake|frames?|side|id)(no|number)?")
    words = {name: cells.words(name).tolist() for name in columns}

    def named(column: str, cell: str) -> str:
        return f"{column} {cell}" if re.match("frame|strake|point", fold(column)) else cell

    rows = range(len(cells.frame))
    return [", ".join(named(c, words[c][row]) for c in columns if words[c][row]) for row in rows]


def _areas(cells: Cells, measured: Array) -> list[str]:
    """Each row's hull area. An empty cell repeats the one above, as a merged cell does."""
    column = cells.one("(hull)?(area|region|zone)", "hull area")
    if column is None:
        raise InputError(f"no column is named area (it has {listed(cells.frame)}): add one")
    typed = cells.words(column)
    known = {frozenset(name.split()): name for name in (*get_args(HullArea), "stem")}
    filled = typed.mask(typed == "").ffill().fillna("")
    areas = [
        known.get(frozenset(_AREA_WORDS.get(word, word) for word in name_words(text)) - {""}, "")
        for text in filled
    ]
    if (bad := measured & (np.array(areas) == "")).any():
        names = listed(dict.fromkeys(repr(text[:40]) for text in filled[bad]), most=4)
        raise InputError(
            f"the area on {on_lines(cells.lines[bad].tolist())} is not known ({names}): give "
            f"{listed(known.values(), 'or')}"
        )
    if (repeated := measured & (typed == "").to_numpy()).any():
        lines = on_lines(cells.lines[repeated].tolist())
        warn(f"The survey gives no area on {lines}, so that of the row above is taken.")
    return areas
