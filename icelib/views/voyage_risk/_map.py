"""The map: coast, the ice on the day of departure, the zones, and the routes."""

from typing import Any

import numpy as np
import shapely

from icelib._numbers import Array
from icelib.navigation import Legs, read_no_go
from icelib.studies.voyage_risk.analysis import Analysis
from icelib.views._drawing import INK, MUTED, Drawing
from icelib.views.voyage_risk import _basemap
from icelib.views.voyage_risk._basemap import ICE, NO_STAGE, SEA, View, path

_Style = tuple[str, float, str]
_LAND, _NO_DATA, _ZONE, _NO_GO = "#D9D0BB", "#E9EBEE", "#8A4B08", "#E58F88"
# By level of operation. They are told apart by width and dashes too, not by colour alone.
_LEVELS: tuple[_Style, ...] = (
    ("#00805E", 3, ""),
    ("#F0A500", 5, ""),
    ("#C4200E", 7, ""),
    (INK, 2, "2 4"),
)
_POLARIS = ("normal", "elevated risk", "special consideration", "not known")
_SHARES = ("under 1% of the risk", "1 to 10%", "over 10%", "not known")
_BESIDE: dict[str, _Style] = {
    "other route": (INK, 1.2, ""),
    "found route": ("#B0189B", 1.8, ""),
    "least obstructed route": ("#B0189B", 1.5, "5 3"),
}
_ROW_PX = 18
_HALO: dict[str, Any] = {"stroke": "white", "stroke_width": 3, "paint_order": "stroke"}


def _line(sheet: Drawing, view: View, points: Array, style: _Style) -> None:
    # On a map of the world, a route leaves by one side and comes back by the other.
    pieces = np.split(points, np.flatnonzero(np.abs(np.diff(points[:, 0])) > view.width / 2) + 1)
    lines = [shapely.LineString(np.r_[piece, piece[-1:]]).simplify(0.3).coords for piece in pieces]
    colour, width, dashes = style
    sheet.add(
        "path",
        d=path(lines),
        fill="none",
        stroke=colour,
        stroke_width=width,
        stroke_dasharray=dashes or "none",
        stroke_linecap="round",
        stroke_linejoin="round",
    )


def _legend(sheet: Drawing, top: float, rows: list[dict[str, Any]]) -> None:
    """Each entry is a colour for an area, or a line's style."""
    sheet.box((0, top), (sheet.width, sheet.height), "white", stroke="none")
    for row, entries in enumerate(rows):
        x, y = 4.0, top + 15 + row * _ROW_PX
        for words, style in entries.items():
            if isinstance(style, str):
                sheet.box((x, y - 9), (x + 11, y + 1), style, stroke=MUTED, stroke_width=0.5)
            else:
                dashes = {"stroke_width": style[1], "stroke_dasharray": style[2] or "none"}
                sheet.line([(x, y - 4), (x + 12, y - 4)], style[0], **dashes)
            sheet.text((x + 15, y), words, "start", font_size=11)
            x += (22 if isinstance(style, str) else 26) + 5.3 * len(words)


def _beside(study: Analysis) -> dict[str, Legs]:
    """The routes that are drawn beside the user's."""
    routes = {"other route": study.other_trip.voyage.along.route if study.other_trip else None}
    if study.finding is not None:
        closure = study.finding.found.closure
        routes["found route"] = study.finding.route
        routes["least obstructed route"] = closure.route if closure else None
    return {
        name: route.legs(float(np.clip(route.length_km / 500, 0.01, 1000)))
        for name, route in routes.items()
        if route is not None
    }


def _ground(sheet: Drawing, view: View, study: Analysis, with_zones: bool) -> dict[str, str]:
    """Draw all that lies under the routes, and give the legend of the ice."""
    trip = study.trip
    sheet.box((0, 0), (view.width, view.height), _NO_DATA, stroke="none")
    outlines = _basemap.ice_outlines(view, trip.data, trip.sailed.departure)
    for outline, colour in outlines:
        sheet.add("path", d=outline, fill=colour, fill_rule="evenodd")
    if study.finding is not None and study.inputs.no_go_file:
        lon, lat = (values.ravel() for values in view.degrees(*_basemap.cells(view)))
        inside = np.zeros(len(lon), bool)
        for rings in read_no_go(study.inputs.no_go_file):
            at = rings.plane.transform(lon, lat) if rings.plane else (lon, lat)
            inside[rings.holding(*at)[0]] = True
        sheet.add("path", d=_basemap.outline_of(view, inside), fill=_NO_GO, fill_rule="evenodd")
    if with_zones:
        borders = _basemap.zone_borders(view)[0]
        sheet.add("path", d=borders, fill="none", stroke=_ZONE, stroke_width=0.9)
    sheet.add("path", d=_basemap.land(view), fill=_LAND, fill_rule="evenodd")
    lines, labels = _basemap.graticule(view)
    sheet.add("path", d=lines, fill="none", stroke=MUTED, opacity=0.25)
    for at, words, anchor in labels:
        sheet.text(at, words, anchor, fill=MUTED, font_size=10)
    no_stage = {"no stage": NO_STAGE} if outlines[-1][0] else {}
    return {"water": SEA, **ICE, **no_stage, "no data": _NO_DATA}


def _own_route(sheet: Drawing, view: View, points: Array, levels: np.ndarray) -> None:
    _line(sheet, view, points, ("white", 5.5, ""))
    # At most a few thousand pieces, each with the worst level in it. The worst are drawn last.
    by_rank, firsts = (0, 3, 1, 2), np.arange(0, len(levels), len(levels) // 3000 + 1)
    ranks = np.maximum.reduceat(np.argsort(by_rank)[levels], firsts)
    points, starts = points[np.r_[firsts, -1]], np.flatnonzero(np.diff(ranks, prepend=-1))
    pieces = zip(starts, [*starts[1:], len(ranks)], strict=True)
    for first, end in sorted(pieces, key=lambda piece: ranks[piece[0]]):
        _line(sheet, view, points[first : end + 1], _LEVELS[by_rank[ranks[first]]])


def _mark(sheet: Drawing, at: Array, words: str, fill: str, below: bool = True) -> None:
    sheet.add("circle", cx=at[0], cy=at[1], r=4, fill=fill, stroke=INK)
    sheet.text((at[0] + 6, at[1] + (13 if below else -5)), words, "start", font_size=11, **_HALO)


def _scale_and_title(sheet: Drawing, view: View, study: Analysis, subject: str) -> None:
    if not view.is_world:
        km, right, y = float(f"{view.per_px * 90:.1g}"), view.width - 12, view.height - 20
        sheet.line([(right - km / view.per_px, y), (right, y)], stroke_width=2)
        sheet.text((right, y - 5), f"{km:,.0f} km", "end", font_size=11)
    charts = study.trip.charts.sort_values("at_departure_km").query("at_departure_km > 0")
    title = "Synthetic ice" if study.inputs.is_example else "Ice"
    title += f" of {charts.date.iloc[-1]}" if len(charts) and charts.date.iloc[-1] else ""
    sheet.box((0, 0), (10 + 6.2 * len(title + subject), 19), "white", stroke="none", opacity=0.8)
    sheet.text((5, 14), title + subject, "start")


def route_map(study: Analysis, by_risk: bool = False, size: tuple[int, int] = (480, 338)) -> str:
    """The route coloured by POLARIS, or by its shares of the risk. Empty with no route."""
    trip, legs = study.trip, study.trip.voyage.along.legs
    if not legs.placed:
        return ""
    beside = {} if by_risk else _beside(study)
    with_zones = not (by_risk or study.entry.zones.empty)
    tracks = [legs, *beside.values()]
    view = _basemap.view_of(
        np.concatenate([track.longitude_deg for track in tracks]),
        np.concatenate([track.latitude_deg for track in tracks]),
        *size,
    )
    extras: dict[str, Any] = {name: _BESIDE[name] for name in beside}
    extras |= {"Canadian zones": (_ZONE, 0.9, "")} if with_zones else {}
    extras |= {"no-go": _NO_GO} if study.finding and study.inputs.no_go_file else {}
    height = view.height + 6 + _ROW_PX * (3 if extras else 2)
    sheet = Drawing("A map of the coast, the ice, and the route coloured by risk", size[0], height)
    colours = _ground(sheet, view, study, with_zones)

    levels = trip.plan.levels
    if by_risk and study.risk is not None:
        firsts = trip.plan.leg_starts(30)
        shares = np.add.reduceat(study.risk.sum(axis=(0, 2)), firsts)
        bands = np.repeat(np.searchsorted([0.01, 0.1], shares), np.diff(firsts, append=len(levels)))
        levels = np.where(np.isnan(trip.plan.rio), 3, bands)
    points = view.pixels(legs.longitude_deg, legs.latitude_deg)
    _own_route(sheet, view, points, levels)
    for name, track in beside.items():
        _line(sheet, view, view.pixels(track.longitude_deg, track.latitude_deg), _BESIDE[name])
    for zone, (x, y) in _basemap.zone_borders(view)[1].items() if with_zones else ():
        sheet.text((x, y + 4), str(zone), fill=_ZONE, font_weight="bold", **_HALO)
    _mark(sheet, points[0], "start", "white")
    _mark(sheet, points[-1], "end", INK, below=np.hypot(*(points[-1] - points[0])) > 35)
    if study.finding and (closure := study.finding.found.closure):
        (at,) = view.pixels(np.array([closure.longitude_deg]), np.array([closure.latitude_deg]))
        _mark(sheet, at, "closed", _BESIDE["found route"][0], below=False)

    _scale_and_title(sheet, view, study, ": where the risk of a dent lies" if by_risk else "")
    styles = dict(zip(_SHARES if by_risk else _POLARIS, _LEVELS, strict=True))
    _legend(sheet, view.height, [row for row in (styles, extras, colours) if row])
    return sheet.svg()
