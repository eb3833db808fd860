"""The positions in a table, perhaps in columns of degrees, minutes and hemisphere."""

import re
from dataclasses import dataclass

import numpy as np

from icelib._numbers import Array
from icelib.errors import InputError
from icelib.navigation._cells import Cells, degrees
from icelib.tables import fold


@dataclass(frozen=True)
class _Axis:
    """`absent` is the value by which AIS says that it has no position."""

    name: str
    stem: str
    sides: tuple[str, str]
    most: float
    absent: float

    @property
    def letters(self) -> str:
        return "".join(side[0] for side in self.sides).upper()

    @property
    def heading(self) -> str:
        unit = "(?:d|dd|deg|degs|degrees?|decimal|decimaldegrees|ddm|dms|wgs84)?"
        return f"(?:ship|gps)?{self.stem}{unit}(north|south|east|west|[nsew])?"


_LATITUDE = _Axis(
    "latitude",
    "(?:latitude|latitud|lat|breite|bredd|breddegrad|leveys)",
    ("north", "south"),
    90,
    91,
)
_LONGITUDE = _Axis(
    "longitude",
    "(?:longitude|longitud|long|lon|lng|länge|lengdegrad|pituus)",
    ("east", "west"),
    360,
    181,
)
_HEMISPHERE = "(?:h|hem|hemi|hemisphere|dir|direction|ref|sign)"
# A repeated heading has been given a number, and a missing one the name column_3.
_MINUTES = re.compile(r"(m|mm|(dec(imal)?)?min(s|utes?)?|minuten|column)?\d*")
_SECONDS = re.compile(r"(s|ss|secs?|seconds?|sekunden|column)?\d*")
_LOOSE_PART = re.compile(r".*(hemisph|quadrant).*|(hem|hemi|ns|ew|nsew)\d*")
_WHOLE = r"[-+NSEW]? ?\d+([.,]0*)? ?[°º'′]?"
_OF_WEATHER = re.compile("wind|course|heading|drift|current|swell|wave")


def positions(cells: Cells) -> tuple[Array, Array] | None:
    """Longitudes and latitudes, NaN where a row lacks one. None if no column has them."""
    latitude, longitude = (cells.one(a.heading, a.name) for a in (_LATITUDE, _LONGITUDE))
    if latitude is None and longitude is None:
        return None
    if latitude is None or longitude is None:
        lacking = "latitude" if latitude is None else "longitude"
        raise InputError(f"it has no column of {lacking}: name one so")
    fractions = _fractions(cells, latitude, longitude)
    lat_parts = _parts(cells, _LATITUDE, [latitude, *fractions[0]])
    lon_parts = _parts(cells, _LONGITUDE, [longitude, *fractions[1]])
    _refuse_loose_parts(cells, lat_parts, lon_parts)
    lon, lat = _angles(cells, _LONGITUDE, lon_parts), _angles(cells, _LATITUDE, lat_parts)
    # Beside a true latitude, 181 is a longitude that is counted to 360.
    absent = (lat == _LATITUDE.absent) & (lon == _LONGITUDE.absent)
    if cells.named("mmsi"):
        absent = (lat == _LATITUDE.absent) | (lon == _LONGITUDE.absent)
    cells.refuse((np.abs(lat) > 90) & ~absent, latitude, "a latitude, as 64.17 or 64 10.2 N")
    return np.where(absent, np.nan, lon), np.where(absent, np.nan, lat)


def _refuse_loose_parts(cells: Cells, lat_parts: list[str], lon_parts: list[str]) -> None:
    """Columns that are named like parts of a position, but have found no place in it."""
    others = [name for name in cells.frame if name not in lat_parts + lon_parts]
    loose = [name for name in others if _LOOSE_PART.fullmatch(fold(name))]
    in_whole_degrees = all(_holds_only(cells, own[0], _WHOLE) for own in (lat_parts, lon_parts))
    if in_whole_degrees and not cells.named("hours?|hrs?|hh"):
        loose += [name for name in others if re.fullmatch(r"min(s|utes?)?\d*", fold(name))]
    for name in loose:
        if (cells.frame[name] != "").any():
            raise InputError(
                f"{name} may be a part of the position: name the columns as Lat, Lat min, N/S, "
                "Lon, Lon min and E/W, or remove it"
            )


def _fractions(cells: Cells, latitude: str, longitude: str) -> tuple[list[str], list[str]]:
    """The columns of minutes and seconds of each: by their names, or else by their places."""
    lat_named, lon_named = (_named_fractions(cells, axis) for axis in (_LATITUDE, _LONGITUDE))
    if lat_named and lon_named:
        return lat_named, lon_named
    lat_next = lat_named or _sixtieths_after(cells, latitude, longitude)
    lon_next = lon_named or _sixtieths_after(cells, longitude, latitude)
    both = min(len(lat_next), len(lon_next))
    found = []
    for whole, named, following in (
        (latitude, lat_named, lat_next),
        (longitude, lon_named, lon_next),
    ):
        own = named or following[:both]
        for name, pattern in zip(following, (_MINUTES, _SECONDS), strict=False):
            # Minutes follow both the latitude and the longitude, and are named as minutes.
            is_doubtful = (name in own) != bool(pattern.fullmatch(fold(name)))
            if is_doubtful and not named:
                raise InputError(
                    f"{name} may hold minutes or seconds of {whole}: name the parts as Lat, Lat "
                    "min, Lon and Lon min, or move the column"
                )
        found.append(own)
    return found[0], found[1]


def _named_fractions(cells: Cells, axis: _Axis) -> list[str]:
    minutes, seconds = "(?:m|(?:dec(?:imal)?)?min(?:s|utes?)?)", "(?:sec|secs|seconds?)"
    found = [
        cells.one(f"{axis.stem}{part}|{part}{axis.stem}", f"{what} of {axis.name}")
        for what, part in (("minutes", minutes), ("seconds", seconds))
    ]
    if found[1] and not found[0]:
        raise InputError(f"it has {found[1]}, but no column of minutes: name one as Lat min")
    return [name for name in found if name]


def _sixtieths_after(cells: Cells, whole: str, other: str) -> list[str]:
    """Up to two columns of numbers under 60, each of which follows one of whole numbers."""
    names = list(cells.frame)
    found: list[str] = []
    for name in names[names.index(whole) + 1 :][:2]:
        before = found[-1] if found else whole
        if name == other or not _holds_only(cells, before, _WHOLE):
            break
        if not _holds_only(cells, name, r"[0-5]?\d([.,]\d*)? ?['′\"″]? ?[NSEW]?"):
            break
        found.append(name)
    return found


def _holds_only(cells: Cells, column: str, pattern: str) -> bool:
    """Whether a column has cells, and nearly all of them match: a stray one is refused later."""
    words = cells.frame[column].iloc[:: len(cells.lines) // 1000 + 1].fillna("").astype(str)
    words = words[words != ""]
    return bool(len(words) and words.str.fullmatch(pattern, case=False).mean() > 0.9)


def _parts(cells: Cells, axis: _Axis, numbers: list[str]) -> list[str]:
    """The columns of an angle's numbers, and that of its hemisphere if there is one."""
    pair = axis.letters.lower()
    named = f"{_HEMISPHERE}{axis.stem}|{axis.stem}(?:{_HEMISPHERE}|{pair})|{pair}|{pair[::-1]}"
    letter = cells.one(named, "hemisphere")
    # "Longitude W" reads as the stem longitud and EW too.
    if letter is None or letter in numbers:
        letter = _hemisphere_beside(cells, axis, numbers)
    used = [*numbers, letter] if letter else numbers
    for name in cells.named(f"{axis.stem}.{{0,3}}"):
        if name not in used:
            raise InputError(f"{name} may be a part of the {axis.name}: rename it, or remove it")
    return used


def _hemisphere_beside(cells: Cells, axis: _Axis, numbers: list[str]) -> str | None:
    """A column of N and S, or of E and W, that stands beside the numbers or is called so."""
    names = list(cells.frame)
    first, last = names.index(numbers[0]), names.index(numbers[-1])
    beside = names[last + 1 : last + 2] + names[max(first - 1, 0) : first]
    called = [n for n in names if re.fullmatch(rf"{_HEMISPHERE}\d*|.*hemisph.*", fold(n))]
    sides = "|".join([*axis.letters, *axis.sides])
    for name in beside + called:
        if not _OF_WEATHER.search(fold(name)) and _holds_only(cells, name, sides):
            return name
    return None


def _angles(cells: Cells, axis: _Axis, columns: list[str]) -> Array:
    parts = [cells.words(name) for name in columns]
    complete = np.all([(part != "").to_numpy() for part in parts], axis=0)
    text = parts[0].str.cat(parts[1:], sep=" ") if parts[1:] else parts[0]
    if parts[1:]:
        for side, letter in zip(axis.sides, axis.letters, strict=True):
            text = text.str.replace(side, letter, case=False)
    values = degrees(text.tolist(), axis.letters)
    sound = (np.abs(values) <= axis.most) | (values == axis.absent)
    cells.refuse(complete & ~sound, columns[0], f"a {axis.name}, as 64.17 or 64 10.2 N")
    # The heading, or the row of units, may say that the numbers count south or west.
    heading = re.fullmatch(axis.heading, fold(columns[0]))
    side = (heading and heading[1]) or re.sub("^(degrees?|deg)", "", fold(cells.unit(columns[0])))
    if side in (axis.sides[1], axis.sides[1][0]) and not text.str.contains("[A-Za-z-]").any():
        values = -values
    return np.where(complete, values, np.nan)
