"""Ice in tables: a ship's log, a list of points on several dates, or legs typed by hand."""

import re
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from icelib._numbers import Array
from icelib.errors import InputError, unknown_name
from icelib.navigation._cells import Cells
from icelib.navigation._geometry import Indices
from icelib.navigation._ice import BY_CODE, OLD, STAGE, Ice, stage_named, stage_of_thickness
from icelib.navigation._layers import DAY, Finder, Layer, near_points
from icelib.navigation._routes import Legs, Route, make_route
from icelib.tables.units import fold

# An hourly observation stands for the ice this far ahead and astern at most.
LOG_REACH_KM = 20.0
_KM = {"km": 1.0, "nm": 1.852, "nmi": 1.852, "nauticalmiles": 1.852}
_WATER = ("openwater", "water", "open", "icefree", "noice", "ow")
_UNKNOWN = STAGE["unknown"]
_PARTS = ("primary", "secondary", "tertiary")
_CONCENTRATION = "(?:sea)?(?:ice)?(?:conc|concentration|cover|coverage)|tenths|ct|sic"
_THICKNESS = "(?:level|sea)?(?:ice)?thickness|eses|sit"
_SHARE_WORDS = re.compile(
    "^conc(entration)?(of)?|(conc(entration)?)?(tenths|percent|pct|fraction)?$"
)
_OF_ICE = re.compile(
    r"(?i)(?!.*(snow|primary)).*(thick|conc|ridg|\bstage|\b(old|age|myi|multi|[cs][abc])\b)"
)
# The ASPeCt protocol's ice types. Pancakes and brash are taken as young ice; fast ice has no stage.
_ASPECT = {
    10: "new", 11: "new", 12: "new", 20: "new", 30: "young", 40: "grey", 50: "grey-white",
    60: "thin first-year", 70: "medium first-year", 80: "thick first-year", 85: "multi-year",
    90: "young", 95: "unknown",
}  # fmt: skip


def table_ice(cells: Cells, notes: list[str]) -> Ice:
    """The ice of each row. A blank is not zero: a row that says nothing is not charted."""
    total = _concentration(cells, cells.one(_column(_CONCENTRATION, "(?:total)?"), "concentration"))
    thickness_m, stage, water = _part(cells, "(?:primary(?:seaice)?)?")
    ice, said = Ice.blank(len(stage)), (thickness_m >= 0) | (stage != _UNKNOWN) | water
    of_all = _add_shares(cells, ice, total)
    named = ice.total_tenths
    if total is None and not (said.any() or named.any()):
        raise InputError("it has no column of concentration, thickness or stage: name one so")
    total = np.full(len(stage), np.nan) if total is None else total
    bare, guessed = (water & ~(thickness_m > 0)) | (thickness_m == 0), np.isnan(total) & said
    if not of_all:
        if (guessed & ~bare).any():
            notes.append("Where the table gives ice but no concentration, ten tenths are taken.")
        total = np.where(guessed, 10.0 * ~bare, total)
    # Nothing under any stage may as well be a gap in the data.
    ice.charted[:] = ~np.isnan(total) | (named > 0)
    left = np.fmax(np.round(total - named, 9), 0)
    for part in _PARTS[1:]:
        ending = f"{part}(?:seaice)?"
        share = _concentration(cells, cells.one(_column(_CONCENTRATION, ending), part))
        if share is not None:
            share = np.minimum(np.nan_to_num(share), left)
            own_m, own_stage, _ = _part(cells, ending)
            ice.add(share, own_stage, np.where(own_m > 0, own_m, np.nan))
            left = left - share
    ice.add(left, stage, np.where((thickness_m > 0) & (left > 0), thickness_m, np.nan))
    if ridges := cells.one("ridges?(?:per|1)?km", "ridges"):
        ice.ridges_per_km[:] = cells.numbers(ridges)
        cells.refuse((ice.ridges_per_km < 0) | (ice.ridges_per_km > 100), ridges, "0 to 100")
    unread = [name for name in cells.frame if name not in cells.read]
    if unread := [name for name in unread if _OF_ICE.match(name.replace("_", " "))]:
        notes.append(
            f"These columns seem to describe the ice, but are not read: {', '.join(unread[:8])}. "
            "Name them as concentration [tenths], thickness [m], stage, old [%] or ridges_per_km."
        )
    return ice


def _column(stem: str, ending: str) -> str:
    unit = "(?:tenths|10|percent|pct|fraction|01|m|cm|code)?"
    return f"(?:{stem}){unit}{ending}" + (f"|{ending}(?:{stem}){unit}" if ending else "")


def _concentration(cells: Cells, column: str | None) -> Array | None:
    if column is None:
        return None
    words, heading = cells.words(column), column.lower()
    words = words.str.replace(r"^9\+", "10", regex=True)
    # A range counts as its upper end.
    words = words.str.replace(r"^\d+ ?[-–] ?(?=\d)", "", regex=True)
    values = cells.numbers(column, words.str.replace(r" ?(/ ?10|%)$", "", regex=True))
    top, fractional = np.nanmax(values, initial=0), bool((values % 1 > 0).any())
    if "%" in heading or re.search("percent|pct", heading):
        # A workbook stores a cell that shows 80% as 0.8.
        if 0 < top <= 1 and not words.str.contains("%").any():
            raise InputError(f"{column} is at most {top:g}: give 0 to 100, or name it [fraction]")
        full = 100
    elif re.search("tenth|10", heading) or words.str.contains("/").any():
        full = 10
    elif "fraction" in heading or (top <= 1 and fractional):
        full = 1
    elif (top == 1 or (top > 10 and fold(column) == "ct")) and not words.str.contains("%").any():
        raise InputError(f"{column} has no unit: add [tenths], [%] or [fraction] to its name")
    else:
        full = 100 if top > 10 else 10
    marked = [words.str.contains(mark).to_numpy(bool) for mark in ("%", "/")]
    tenths = 10 * values / np.select(marked, [100, 10], full)
    cells.refuse((tenths < 0) | (tenths > 10), column, "0 to 10 tenths, or 0 to 100%")
    return tenths


def _part(cells: Cells, ending: str) -> tuple[Array, Indices, np.ndarray]:
    """One kind of ice in each row: its thickness, its stage, and whether it is called water."""
    count = len(cells.lines)
    thickness_m, stage = np.full(count, np.nan), np.full(count, _UNKNOWN)
    water = np.zeros(count, bool)
    if column := cells.one(_column(_THICKNESS, ending), "thickness"):
        words = cells.words(column)
        in_cm = words.str.endswith("cm").to_numpy(bool)
        in_cm = in_cm | ("cm" in fold(column)) & ~words.str.endswith("m").to_numpy(bool)
        values = cells.numbers(column, words.str.replace(r" ?c?m$", "", regex=True))
        thickness_m = np.where(in_cm, values / 100, values)
        cells.refuse(thickness_m > 12, column, "metres, or add [cm] to the column's name")
    if column := cells.one(
        _column("(?:ice)?(?:stage|type|kind)(?:ofdevelopment)?|ice", ending), "stage"
    ):
        words = cells.words(column).str.removesuffix(".0")
        stage = words.map(_stage_words(column, set(words))).to_numpy(np.int64)
        water = words.map(fold).isin(_WATER).to_numpy(bool)
    # A measured thickness is better than a stage's, but it cannot tell old ice from first-year.
    measured, old = thickness_m > 0, (stage >= OLD.start) & (stage != _UNKNOWN)
    by_thickness = stage_of_thickness(np.where(measured, thickness_m, np.nan))
    first_year = np.minimum(by_thickness, STAGE["thick first-year"])
    light = (stage == STAGE["multi-year"]) & (thickness_m < 2.5)
    stage = np.select(
        [~measured, light, old, stage == _UNKNOWN],
        [stage, STAGE["light multi-year"], stage, by_thickness],
        first_year,
    )
    return thickness_m, stage, water


def _stage_words(column: str, words: set[str]) -> dict[str, int]:
    codes = {int(word) for word in words if re.fullmatch("[0-9]{1,2}", word)} - {0}
    sigrid = codes <= set(BY_CODE) and ("stage" in fold(column) or not codes <= set(_ASPECT))
    if not sigrid and codes and codes <= {85, 95}:
        raise InputError(f"{column} could hold SIGRID-3 or ASPeCt codes: give the stages in words")
    by_code = BY_CODE if sigrid else {code: STAGE[name] for code, name in _ASPECT.items()}
    stages = {}
    for word in words:
        found = by_code.get(int(word)) if re.fullmatch("[0-9]{1,2}", word) else stage_named(word)
        if found is None and fold(word) not in ("", "0", "00", "level", "fast", "fastice", *_WATER):
            raise InputError(f"under {column}, {unknown_name('stage', word[:40], STAGE)}")
        stages[word] = _UNKNOWN if found is None else found
    return stages


def _add_shares(cells: Cells, ice: Ice, total: Array | None) -> bool:
    """Add the columns that are named for a stage. True if they are fractions of all the ice."""
    stages = {name: stage_named(_SHARE_WORDS.sub("", fold(name))) for name in cells.frame}
    names = [name for name, stage in stages.items() if stage is not None]
    # Alone, "thick" is short for the thickness.
    if list(map(fold, names)) in ([], ["thick"]):
        return False
    with_unit = [name for name in names if re.search("(?i)%|percent|pct|tenth", name)]
    read: Any = [_concentration(cells, n) if n in with_unit else cells.numbers(n) for n in names]
    tenths = np.nan_to_num(read)
    sums = tenths.sum(axis=0)
    cells.refuse((tenths < 0).any(axis=0) | (sums > 10.5), names[0], "10 tenths at most in all")
    fractions = not with_unit and bool(sums.max() <= 1.05)
    whole = np.minimum(sums * (10 if fractions else 1), 10)
    if fractions and total is not None:
        whole = np.where(np.isnan(total), whole, total)
    for name, own in zip(names, tenths, strict=True):
        ice.tenths[:, stages[name]] += whole * own / np.maximum(sums, 1e-12)
    return fractions


def table_layers(
    cells: Cells, name: str, notes: list[str]
) -> tuple[list[Layer], Route | None, Array | None]:
    """The table's layers, with its own track if it is a log, or its lengths if it is of legs."""
    positions = cells.positions()
    length = cells.one(
        "(?:leg)?(?:length|distance|dist)(?:km|nmi?|nauticalmiles)?|km|nmi?", "length"
    )
    if positions is None and length is None:
        raise InputError(
            "it has neither positions nor lengths: give columns of latitude and longitude, or "
            "length_km"
        )
    ice = table_ice(cells, notes)
    if positions is None:
        lengths_km = _lengths_km(cells, str(length))
        if "dist" in fold(str(length)) and len(lengths_km) > 2 and (np.diff(lengths_km) > 0).all():
            raise InputError(
                f"{length} only rises, and may be counted from the start: give each leg's own "
                "length, as length_km"
            )
        return [legs_layer(name, lengths_km, ice)], None, lengths_km
    (lon, lat), times = positions, cells.times()
    dates = np.unique(times) if times is not None else np.zeros(0, "datetime64[s]")
    if times is not None and len(times) > 30 * len(dates) and not np.isnat(times).any():
        # Many places at each time: a map, not a voyage.
        layers = []
        for date in dates:
            rows = np.flatnonzero(times == date)
            find = near_points(lon[rows], lat[rows])
            layers.append(Layer(name, date, date + DAY, find, ice[rows].__getitem__))
        return layers, None, None
    track = make_route(lon, lat, name, times, lines=cells.lines)
    notes += track.notes
    rows = np.flatnonzero(~np.isnan(lon + lat))
    turned = times is not None and track.times is not None and track.times[0] != times[rows[0]]
    ice = ice[rows[::-1] if turned else rows]
    start, end = (None, None) if track.times is None else (track.times[0], track.times[-1])
    seen = np.where(ice.charted, track.latitude_deg, np.nan)
    elsewhere = near_points(track.longitude_deg, seen, LOG_REACH_KM)
    return (
        [Layer(name, start, end, partial(_in_log, track, elsewhere), ice.__getitem__)],
        track,
        None,
    )


def _in_log(track: Route, elsewhere: Finder, legs: Legs) -> Indices:
    """On the log's own track the nearer entry in time holds, since a ship may cross her wake."""
    sailed_km = np.bincount(legs.waypoint, legs.length_km, len(track.leg_km))
    if sailed_km.shape != track.leg_km.shape or not np.allclose(sailed_km, track.leg_km):
        return elsewhere(legs)
    gone_km = legs.distance_km - np.r_[0, np.cumsum(track.leg_km)][legs.waypoint]
    left_km = track.leg_km[legs.waypoint] - gone_km
    nearer = legs.waypoint + (left_km < gone_km)
    return np.where(np.minimum(gone_km, left_km) <= LOG_REACH_KM, nearer, -1)


def _lengths_km(cells: Cells, column: str) -> Array:
    words = cells.words(column)
    unit = next((u for u in _KM if fold(column).endswith(u)), None)
    if unit is None:
        raise InputError(f"{column} has no unit: call it length_km or length_nm")
    words = words.str.replace(rf"(?i) ?{unit}$", "", regex=True)
    doubtful = words.str.fullmatch(r"[1-9]\d{0,2},\d{3}").to_numpy(bool)
    cells.refuse(doubtful, column, "it with no comma, which could mark thousands or decimals")
    lengths_km = cells.numbers(column, words) * _KM[unit]
    cells.refuse(~(lengths_km >= 0) | (lengths_km > 50_000), column, "a length of 0 to 50,000 km")
    if cells.frame.iloc[-1].astype(str).str.fullmatch(r"(?i)\s*(total|sum\w*):?\s*").any():
        raise InputError(f"line {cells.lines[-1]} is a total: remove it")
    if not lengths_km.sum() > 0:
        raise InputError("its legs have no length")
    return lengths_km


def legs_layer(name: str, lengths_km: Array, ice: Ice) -> Layer:
    """Legs are laid along a route from its start."""

    def find(legs: Legs) -> Indices:
        row = np.searchsorted(np.cumsum(lengths_km), legs.distance_km)
        return np.where(row < len(lengths_km), row, -1)

    return Layer(name, None, None, find, ice.__getitem__)


def typed_cells(text: str) -> Cells:
    """Legs such as "120 km 9/10 0.5 m; 40 nm thick first-year; 200 km open water"."""
    number = r"(?<![\d.,])(\d+(?:[.,]\d+)?)"
    patterns = {
        "length_km": rf"^{number} ?(km|nmi?)\b",
        "ridges_per_km": rf"{number} ?(ridges)(?:/| per | a )km",
        "concentration": r"(?<![\d.,])((?:\d+-)?\d+(?:[.,]\d+)?\+?) ?(/10|%|tenths)",
        "thickness": rf"{number} ?(c?m)\b",
    }
    rows = []
    for leg in filter(None, map(str.strip, re.split(r"[;\n]", text))):
        rest, row = leg.lower(), dict.fromkeys(patterns, "")
        for name, pattern in patterns.items():
            if match := re.search(pattern, rest):
                rest = rest.replace(match[0], " ", 1)
                unit = {"ridges": "", "km": "", "tenths": "/10"}.get(match[2], match[2])
                row[name] = match[1] + unit
        if not row["length_km"] or re.search(r"\d", rest) or re.search(r",\d{3}", row["length_km"]):
            raise InputError(f"write the leg {leg[:60]!r} as 120 km 9/10 0.5 m, or 40 km 8/10 old")
        if "nm" in row["length_km"]:
            miles = float(row["length_km"].partition("n")[0].replace(",", "."))
            row["length_km"] = str(miles * _KM["nm"])
        rows.append(row | {"stage": re.sub(r"\b(of|with|at)\b", "", rest).strip(" ,:")})
    if not rows:
        raise InputError("give a leg, such as 120 km 9/10 0.5 m")
    return Cells(pd.DataFrame(rows), np.arange(1, len(rows) + 1))
