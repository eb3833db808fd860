"""Column names and their units."""

import re
import unicodedata
from collections.abc import Iterable

from icelib.constants import DAY_S, HOUR_S, KNOT_M_S, NAUTICAL_MILE_KM, YEAR_DAYS
from icelib.errors import InputError, unknown_name

# Each unit's size in the first of its kind.
_KINDS = (
    {
        "m": 1.0,
        "cm": 1e-2,
        "mm": 1e-3,
        "km": 1e3,
        "ft": 0.3048,
        "inch": 0.0254,
        "nmi": 1000 * NAUTICAL_MILE_KM,
    },
    {"fraction": 1.0, "tenths": 0.1, "%": 0.01},
    {"N/m": 1.0, "kN/m": 1e3, "MN/m": 1e6, "N/mm": 1e3, "kN/mm": 1e6},
    {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "N/mm2": 1e6, "kN/m2": 1e3, "bar": 1e5},
    {"N": 1.0, "kN": 1e3, "MN": 1e6},
    {"m/s": 1.0, "knots": KNOT_M_S, "km/h": 1 / 3.6, "cm/s": 1e-2, "mph": 0.44704},
    {"s": 1.0, "ms": 1e-3, "min": 60.0, "h": HOUR_S, "days": DAY_S, "years": YEAR_DAYS * DAY_S},
)
_SPELLINGS = {
    "sec": "s", "second": "s", "seconds": "s", "minutes": "min", "hr": "h", "hour": "h",
    "hours": "h", "d": "days", "day": "days", "yr": "years", "year": "years", "metres": "m",
    "meters": "m", "knperm": "kN/m", "mnperm": "MN/m", "knot": "knots", "kts": "knots",
    "knop": "knots", "knoten": "knots", "solmua": "knots", "mps": "m/s", "ms1": "m/s",
    "cms1": "cm/s", "kmh": "km/h", "kmh1": "km/h", "kph": "km/h", "meter": "m", "metre": "m",
    "knob": "knots", "nœuds": "knots", "noeuds": "knots", "knm1": "kN/m", "mnm1": "MN/m",
    "newtons": "N", "newton": "N", "mnm2": "MPa",
    "centimeter": "cm", "millimeter": "mm", "meterpersekund": "m/s", "metrepersecond": "m/s",
    "centimeters": "cm", "centimetre": "cm", "centimetres": "cm", "millimeters": "mm",
    "millimetre": "mm", "millimetres": "mm", "kilometer": "km", "kilometers": "km",
    "kilometre": "km", "kilometres": "km", "feet": "ft", "foot": "ft", "inches": "inch",
    "nauticalmile": "nmi", "nauticalmiles": "nmi", "percent": "%", "pct": "%", "tenth": "tenths",
}  # fmt: skip
_SPEED = re.compile(r"speed|spd|veloc|fart|hastig|nopeus|vitesse|geschwind|\b(sog|stw)\b")
_MOVING = re.compile(r"drift|gust|wind|vind|current|tuuli|\b(v|u|vent)\b")
_FORCE = re.compile(r"force|load|thrust|pull|resist|tension|drag|kraft|last|voima|kuorma|charge")
_LASTING = re.compile(r"time|tid|zeit|aika|temps|dur|dauer|period|elapsed|interval|step|^t$")
_LENGTH = re.compile(r"length|dist|\bleg\b|thick")
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")


def fold(name: object) -> str:
    """A name without its case, spacing and punctuation.

    Parameters
    ----------
    name : object
        A heading or another name.

    Returns
    -------
    str
        Its letters and digits, so that "Ice class" and "ice_class" compare equal.
    """
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", str(name)).casefold())


def _key(unit: str) -> str:
    return re.sub(r"[\s_]+", "/", unicodedata.normalize("NFKC", unit).strip().casefold())


_KNOWN = {_key(unit): unit for kind in _KINDS for unit in kind} | _SPELLINGS


def name_words(name: str) -> list[str]:
    """A name's words in small letters without accents.

    Parameters
    ----------
    name : str
        A heading, with its words parted by spaces, punctuation or capitals.

    Returns
    -------
    list of str

    Examples
    --------
    >>> name_words("WindSpeed_Päivä2")
    ['wind', 'speed', 'paiva', '2']
    """
    plain = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name).casefold())
    return re.findall(r"[^\W\d_]+|\d+", re.sub("[\u0300-\u036f]", "", plain))


def known_unit(text: str, name: str = "") -> str | None:
    """The usual spelling of a unit.

    Parameters
    ----------
    text : str
        The unit as written.
    name : str
        What is measured, which tells knots from kilonewtons. Where it does not, the case does.

    Returns
    -------
    str or None
        None if the unit is not one that can be converted.

    Examples
    --------
    >>> known_unit("kn"), known_unit("kN"), known_unit("KN", "Speed"), known_unit("kn", "Load")
    ('knots', 'kN', 'knots', 'kN')
    """
    words = " ".join(name_words(name))
    if _key(text) == "ms" and (_SPEED.search(words) or _MOVING.search(words)):
        return "ms" if _LASTING.search(words) else "m/s"
    if _key(text) in ("nm", "in") and _LENGTH.search(words):
        return "nmi" if _key(text) == "nm" else "inch"
    if _key(text) in ("kn", "kt"):
        if text.strip() != "kN" and _SPEED.search(words.rpartition(" ")[2]):
            return "knots"
        likely = text.strip() == "kn" or (text.strip() != "kN" and _MOVING.search(words))
        if (likely or _SPEED.search(words)) and not _FORCE.search(words):
            return "knots"
    return _KNOWN.get(_key(text)) or _SPELLINGS.get(fold(text))


def split_unit(name: str) -> tuple[str, str]:
    """A column's name and the unit that it ends in, if any.

    Parameters
    ----------
    name : str
        A heading.

    Returns
    -------
    tuple of str
        The name without its unit, and the unit, which is empty if there is none.

    Examples
    --------
    >>> split_unit("load_kn_m"), split_unit("Draft [m]"), split_unit("Rainfall")
    (('load', 'kN/m'), ('Draft', 'm'), ('Rainfall', ''))
    >>> [split_unit(name)[1] for name in ("temp_min", "time_min", "wind_ms", "Ballast speed [kn]")]
    ['', 'min', 'm/s', 'knots']
    """
    # PANGAEA adds a remark after the unit: "Thickness [m] (level ice)".
    if match := re.fullmatch(r"(.*?)\s*\[([^\[\]]*)\](\s*\(.*\))", name):
        return match[1] + match[3], known_unit(match[2], match[1]) or match[2].strip()
    if (match := _BRACKETED.fullmatch(name)) and not match[2].isdigit():
        return match[1], known_unit(match[2], match[1]) or match[2].strip()
    if match := re.fullmatch(r"(?i)(.*temp.*?)[\s_]+(?:deg_?|°)?(c|f|k|celsius)", name):
        return match[1], {"c": "°C", "f": "°F", "k": "K"}[match[2][0].lower()]
    for mark in re.finditer(r"[\s_,]+", name):
        # In a name such as bow_kn, small letters tell nothing.
        stem, end = name[: mark.start()], name[mark.end() :]
        # Neither temp_min nor "Hour of day" ends in its unit.
        word = fold(end) in ("min", "d", "day", "hour", "year") and not _LASTING.search(
            stem.lower()
        )
        if not word and stem[-3:] != " of" and (unit := known_unit(end.upper(), stem)):
            return stem, unit
    return name, ""


def conversion_factor(unit: str, wanted: str) -> float | None:
    """The factor that turns a number in one unit into another.

    Parameters
    ----------
    unit, wanted : str
        Units of length, force, line load, pressure, speed, time or concentration.

    Returns
    -------
    float or None
        None if they measure different things.

    Examples
    --------
    >>> conversion_factor("MN/m", "kN/m"), conversion_factor("m", "kN")
    (1000.0, None)
    """
    unit, wanted = known_unit(unit) or unit, known_unit(wanted) or wanted
    if unit == wanted:
        return 1.0
    return next((k[unit] / k[wanted] for k in _KINDS if unit in k and wanted in k), None)


def find_column(columns: Iterable[str], name: str) -> str:
    """The column meant by a name, in any letter case, and with or without its unit.

    Parameters
    ----------
    columns : iterable of str
        A table's headings.
    name : str
        What the user typed.

    Returns
    -------
    str
        The heading. If none fits, or several do, an InputError names the nearest.
    """
    names = list(columns)
    stem, unit = split_unit(name)
    for matches in (
        [c for c in names if c == name],
        [c for c in names if c.casefold() == name.strip().casefold()],
        [c for c in names if fold(c) == fold(name)],
        [c for c in names if fold(split_unit(c)[0]) == fold(name)],
        [c for c in names if unit and fold(c) == fold(stem)],
    ):
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise InputError(f"column {name!r} could be {' or '.join(matches)}: give it in full")
    raise InputError(unknown_name("column", name, names))
