"""The tables that navigators and ice observers keep."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from icelib import tables
from icelib._numbers import Array
from icelib.errors import InputError
from icelib.navigation._files import MAX_POINTS, MAX_TEXT_BYTES, limit
from icelib.tables import decode_text, fold, open_cells
from icelib.tables import parse_times as parse_times

# How the headings of the columns that are looked for start.
_HEADINGS = (
    "lat|breite|bredd|leveys",
    "lon|lng|länge|lengdegrad|pituus",
    "length|distance|km$",
    "(ice)?(conc|thick)",
)
_PART = r"(\d+(?:\.\d*)?|\.\d+)"
_ANGLE = re.compile(rf"([NSEW+-]?) ?{_PART}(?:[ :-]{_PART})?(?:[ :-]{_PART})? ?([NSEW]?)")
_LETTERED = r"(?<![\w.])(\d{1,3}(?:[°º -]+\d\d?){0,2}(?:[.,]\d+)?[°º'′\"″ ]*[%s])"
_POSITION = re.compile(_LETTERED % "NS" + r"[\s,;/\"]+" + _LETTERED % "EW" + r"(?![A-Za-z])")


def text_of(raw: bytes) -> str:
    limit(len(raw), MAX_TEXT_BYTES, "bytes of text")
    return decode_text(raw)


def is_text(raw: bytes) -> bool:
    return raw[:4] not in (b"PK\x03\x04", b"PAR1", b"\xd0\xcf\x11\xe0")


class Cells(tables.Cells):
    """A table that may hold ice concentrations."""

    def tenths(self, column: str) -> Array:
        """Concentrations in tenths, from cells such as 0.9, 9/10, 90%, 9+ and 7-9."""
        words = self.words(column).str.replace(r"^9\+", "10", regex=True)
        # A range counts as its upper end.
        words = words.str.replace(r"^\d+ ?[-–] ?(?=\d)", "", regex=True)
        percent, over_ten = (words.str.contains(mark).to_numpy(bool) for mark in "%/")
        heading = f"{column} {self.unit(column)}".lower()
        if re.search("%|percent|pct", heading):
            full = 100
        elif re.search("tenth|10(?!0)", heading) or over_ten.any():
            full = 10
        else:
            full = 1 if "fraction" in heading or self.unit(column) == "1" else 0
        bare = words.str.replace(r" ?(/ ?10|%)$", "", regex=True)
        values = self.numbers(column, bare, (0, 100 if percent.any() else full or 100))
        top = np.nanmax(values, initial=0)
        # A workbook stores a cell that shows 80% as 0.8.
        if full == 100 and 0 < top <= 1 and not percent.any():
            raise InputError(f"{column} is at most {top:g}: give 0 to 100, or name it [fraction]")
        if not full and top <= 1 and (values % 1 > 0).any():
            full = 1
        if not full and not percent.any() and (top == 1 or (top > 10 and fold(column) == "ct")):
            raise InputError(f"{column} has no unit: add [tenths], [%] or [fraction] to its name")
        full = full or (100 if top > 10 else 10)
        tenths = 10 * values / np.select([percent, over_ten], [100, 10], full)
        self.refuse((tenths < 0) | (tenths > 10), column, "0 to 10 tenths, or 0 to 100%")
        return tenths


def degrees(words: Sequence[str], letters: str) -> Array:
    """Angles as -51.72, 051 43.190W or 51°43'11" W. NaN for anything else.

    >>> degrees(["-51.5", "051 30.0W", "W 51°30'", "51,5", "51 70 W", "51 N"], "EW").tolist()
    [-51.5, -51.5, -51.5, 51.5, nan, nan]
    """
    try:
        return np.array(words, float)
    except ValueError:
        return np.array([_angle(word, letters) for word in words])


def _angle(word: str, letters: str) -> float:
    word = re.sub(r"[°º˚'′’\"″”\s]+", " ", word.upper().replace(",", ".")).strip()
    if not (match := _ANGLE.fullmatch(word)):
        try:
            return float(word)
        except ValueError:
            return np.nan
    sign, *given, letter = match.groups()
    parts = [float(part) for part in given if part]
    mark = sign or letter or "+"
    sound = all(part < 60 for part in parts[1:]) and not any(part % 1 for part in parts[:-1])
    if not sound or (sign and letter) or mark not in "+-" + letters:
        return np.nan
    return sum(part / 60**i for i, part in enumerate(parts)) * (-1 if mark in "-SW" else 1)


def read_cells(raw: bytes, name: str = "the table") -> Cells:
    """A table from text, JSON, a workbook or Parquet."""
    text = text_of(raw) if is_text(raw) else ""
    if text and not re.match(r"\s*(\[\s*)?\{", text):
        limit(text.count("\n"), MAX_POINTS + 1000, "rows")
        # PANGAEA's header. Its lines stay, blank, so that refusals count lines as an editor does.
        text = re.sub(r"(?s)\A\s*/\*.*?\*/", lambda m: "\n" * m[0].count("\n"), text)
        # A mark for seconds of arc opens no quotation.
        text = re.sub(r"(?<=['′])( ?[\d.,]+)\"+(?= ?[NSEW])", r"\1", text)
        if (bare := _without_heading(text, name)) is not None:
            return bare
        lines = text.split("\n")
        heading = next((i for i, line in enumerate(lines[:200]) if _is_heading(line)), 0)
        lines[heading] = re.sub(r"^\s*(#+|//|%) *", "", lines[heading])
        if "\t" in lines[heading] and "\t" not in "".join(lines[heading + 1 : heading + 9]):
            lines[heading] = " ".join(lines[heading].split())
        raw = ("\n" * heading + "\n".join(lines[heading:])).encode("utf-8-sig", "replace")
    cells = open_cells(raw, name)
    limit(len(cells.frame), MAX_POINTS, "rows")
    return Cells(cells.frame, cells.lines, cells.reading)


def _is_heading(line: str) -> bool:
    """Whether a line names two of the columns that are looked for, and is no sentence."""
    cells = [
        fold(cell) for cell in re.split(r"[\t;,|]" if re.search(r"[\t;,|]", line) else " ", line)
    ]
    named = [any(re.match(start, cell) and len(cell) < 24 for cell in cells) for start in _HEADINGS]
    return sum(named) >= 2 and not re.search(r"\d[.,]\d", line)


def _without_numbering(lines: list[str]) -> list[str]:
    """Take off the waypoints' numbers, which could pass for the degrees of the latitude.

    The latitude is written in as many parts as the longitude, and what is over is the number.
    """
    plain = []
    for line in lines:
        line = re.sub(r"^\s*#\d+(?=[ ,;\t])", "", line) if _is_numbered(line[:500]) else line
        if (match := _POSITION.search(line[:500])) and _parts(match[1]) == _parts(match[2]) + 1:
            numbered = re.match(r"\d+ +(?=\d+ ?[°º])|\d+ +(?=\d+[ .,])", match[1])
            if numbered and (_parts(match[2]) > 1 or re.search(r"[.,]", match[2])):
                line = line[: match.start(1)] + line[match.start(1) + numbered.end() :]
        plain.append(line)
    return plain


def _parts(angle: str) -> int:
    return len(re.findall(r"\d+(?:[.,]\d+)?", angle))


def _is_numbered(line: str) -> bool:
    """Whether #12 starts a line as a waypoint's name, and not as its degrees commented out."""
    whole, rest = _POSITION.search(line), _POSITION.search(re.sub(r"^\s*#\d+", "", line))
    return bool(whole and rest and _parts(rest[1]) >= _parts(rest[2]))


def _without_heading(text: str, name: str) -> Cells | None:
    """A chart display's list, with no heading, whose positions show by their N, S, E and W."""
    lines = text.split("\n")
    if any(map(_is_heading, lines[:200])):
        return None
    lines = _without_numbering(lines)
    found = {n: _POSITION.search(line[:500]) for n, line in enumerate(lines, 1) if line.strip()}
    comments = [n for n in found if re.match(r"\s*#", lines[n - 1])]
    left_out = tuple(n for n in comments if found[n])
    found = {n: match for n, match in found.items() if n not in comments}
    good = {n: match.groups() for n, match in found.items() if match}
    if not good:
        return None
    for n in found:
        if n not in good and re.search(
            r"\d[.,]\d+\W*[NSEW]\b|\d[.,]\d.*\d[.,]\d", lines[n - 1][:500]
        ):
            raise InputError(f"line {n} has no position such as 64 10.161N 051 43.190W")
    frame = pd.DataFrame(list(good.values()), columns=["latitude", "longitude"])
    reading = tables.Reading(name, "text", skipped_number_lines=left_out)
    return Cells(frame, np.array(list(good)), reading)
