"""The map: coast, the ice on the day of departure, and the route coloured by risk."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pyproj
import shapely
from contourpy import contour_generator

from icelib._numbers import Array
from icelib.navigation import IceData, operation
from icelib.navigation._coast import coast
from icelib.navigation._geometry import on_sphere_km, wrapped
from icelib.navigation._ice import OLD, UNKNOWN
from icelib.studies.voyage_risk._tables import stretches
from icelib.studies.voyage_risk._trip import Trip
from icelib.views._drawing import INK, MUTED, Drawing

_LAND, _SEA, _NO_DATA, _NO_STAGE = "#D9D0BB", "#FFFFFF", "#E9EBEE", "#F3E3F0"
_ICE = {
    "to 0.3 m": "#D5EAF7", "0.7 m": "#A5D0EC", "1.2 m": "#6FADD9", "thicker": "#4682BE",
    "old ice": "#7B6BB5",
}  # fmt: skip
# Told apart by width and dashes too, not by colour alone.
_POLARIS = {
    "normal": ("#00805E", 3, ""), "elevated risk": ("#F0A500", 5, ""),
    "special consideration": ("#C4200E", 7, ""), "not known": (INK, 2, "2 4"),
}  # fmt: skip
_SHARES = {
    "under 1% of the risk": ("#00805E", 3, ""), "1 to 10%": ("#F0A500", 5, ""),
    "over 10%": ("#C4200E", 7, ""), "not known": (INK, 2, "2 4"),
}  # fmt: skip
_LEGEND_PX, _CELL_PX = 42, 2.5


@dataclass(frozen=True)
class _View:
    """A projection, and the window on it that a sheet shows."""

    definition: str
    x: float
    y: float
    per_px: float
    width: int
    height: int

    def pixels(self, longitude_deg: Array, latitude_deg: Array) -> Array:
        x, y = _projection(self.definition)(longitude_deg, latitude_deg)
        return np.column_stack([x - self.x, self.y - y]) / self.per_px

    def degrees(self, column: Array, row: Array) -> tuple[Array, Array]:
        at = self.x + column * self.per_px, self.y - row * self.per_px
        lon, lat = _projection(self.definition)(*at, inverse=True)
        # Past the ends of the globe.
        return np.nan_to_num(lon, posinf=0), np.clip(np.nan_to_num(lat, posinf=90), -90, 90)

    @property
    def is_world(self) -> bool:
        return "eqc" in self.definition


_projection = lru_cache(maxsize=8)(pyproj.Proj)


def _view(lon: Array, lat: Array, width: int, height: int) -> _View:
    """Stereographic about the route's middle, which serves the poles and 180° alike."""
    points = on_sphere_km(lon, lat) / 6371
    middle = (points.max(axis=0) + points.min(axis=0)) / 2
    middle /= max(np.linalg.norm(middle), 1e-9)
    east, north = np.degrees([np.arctan2(middle[1], middle[0]), np.arcsin(middle[2])])
    definition = f"+proj=stere +lat_0={north:.3f} +lon_0={east:.3f} +R=6371"
    if (points @ middle).min() < 0.5:
        # A route round a third of the globe gets the whole world.
        per_px = max(40_030 / width, 20_015 / height)
        return _View(
            "+proj=eqc +R=6371", -per_px * width / 2, per_px * height / 2, per_px, width, height
        )
    x, y = _projection(definition)(lon, lat)
    per_px = 1.2 * max(np.ptp(x) / width, np.ptp(y) / height, 100 / height)
    left, top = (x.max() + x.min() - per_px * width) / 2, (y.max() + y.min() + per_px * height) / 2
    return _View(definition, float(left), float(top), float(per_px), width, height)


def _path(lines: Any, close: str = "") -> str:
    return "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in line) + close for line in lines)


def _cells(view: _View) -> tuple[Array, Array]:
    return np.meshgrid(
        *(np.arange(0, size + _CELL_PX, _CELL_PX) for size in (view.width, view.height))
    )


@lru_cache(maxsize=8)
def _land(view: _View) -> str:
    shores, inland = coast("i" if view.per_px < 3 else "l" if view.per_px < 25 else "c")
    # Only the great lakes.
    shores = shores[~inland | (shapely.area(shores) > 1.5)]
    lon, lat = view.degrees(*_cells(view))
    # Cut in degrees first: what lies on the far side of the globe would turn inside out.
    reach = 3 * _CELL_PX * view.per_px / 111
    south, north = lat.min() - reach, lat.max() + reach
    sides = [side for side in (lon[lon < 0], lon[lon >= 0]) if side.size]
    spans = [(side.min() - 3, side.max() + 3) for side in sides]
    if view.is_world or max(-south, north) > 89 or (len(spans) == 2 and spans[0][1] > spans[1][0]):
        spans = (
            [(-181, 181)]
            if view.is_world or max(-south, north) > 89
            else [(spans[0][0], spans[1][1])]
        )
    cut = np.concatenate([shapely.clip_by_rect(shores, w, south, e, north) for w, e in spans])
    parts = shapely.segmentize(shapely.get_parts(cut[~shapely.is_empty(cut)]), 1)
    drawn = shapely.transform(parts, lambda xy: view.pixels(*xy.T))
    drawn = shapely.get_parts(shapely.clip_by_rect(drawn, -1, -1, view.width + 1, view.height + 1))
    drawn = shapely.simplify(drawn[shapely.area(drawn) > 0.7], 0.3, preserve_topology=False)
    return _path(map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(drawn))), "Z")


@lru_cache(maxsize=8)
def _ice(view: _View, data: IceData, day: np.datetime64) -> list[tuple[str, str]]:
    """Outlines and their colours, from back to front. A cell shows its mean thickness."""
    columns, rows = _cells(view)
    lon, lat = view.degrees(columns, rows)
    ice = data.at(lon.ravel(), lat.ravel(), day)
    icy = ice.total_tenths >= 1
    masks = [ice.charted, *(icy & (ice.mean_thickness_m > h) for h in (0, 0.3, 0.7, 1.2))]
    masks += [ice.tenths[:, OLD.start : UNKNOWN].sum(axis=1) >= 1, ice.tenths[:, UNKNOWN] > 0]
    outlines = []
    for mask, colour in zip(masks, (_SEA, *_ICE.values(), _NO_STAGE), strict=True):
        contours: Any = contour_generator(
            columns, rows, mask.reshape(rows.shape), fill_type="OuterOffset"
        )
        points, offsets = contours.filled(0.5, 2)
        rings = [r for p, o in zip(points, offsets, strict=True) for r in np.split(p, o[1:-1])]
        lines = shapely.simplify([shapely.LineString(ring) for ring in rings], 0.9)
        outlines.append((_path(map(shapely.get_coordinates, lines), "Z"), colour))
    return outlines


def _graticule(sheet: Drawing, view: _View) -> None:
    columns, rows = (cells[::4, ::4] for cells in _cells(view))
    lon, lat = view.degrees(columns, rows)
    step = next((s for s in (0.5, 1, 2, 5, 10) if np.ptp(lat) / s < 6), 30)
    lines: list[Any] = []
    for parallel in np.arange(np.ceil(lat.min() / step) * step, min(lat.max(), 89), step):
        own: Any = contour_generator(columns, rows, lat).lines(parallel)
        if own and len(longest := np.asarray(max(own, key=len))) > 8:
            x, y = np.clip(longest[longest[:, 0].argmin()], 12, [view.width - 40, view.height - 30])
            words = f"{abs(parallel):g}°{'S' if parallel < 0 else 'N'}"
            sheet.text((x - 8, y - 2), words, "start", fill=MUTED, font_size=10)
        lines += own
    east_step = step * (1 if np.abs(lat).max() < 50 or step == 30 else 2 if step < 5 else 3)
    for meridian in np.unique(np.round(lon / east_step)) * east_step:
        away = wrapped(lon - meridian)
        near = np.ma.masked_where((np.abs(away) > 90) | (np.abs(lat) > 88), away)
        lines += contour_generator(columns, rows, near).lines(0)
    sheet.add("path", d=_path(line[::2] for line in lines), fill="none", stroke=MUTED, opacity=0.25)


def _line(sheet: Drawing, view: _View, points: Array, style: tuple[str, float, str]) -> None:
    # On a map of the world, a route leaves by one side and comes back by the other.
    pieces = np.split(points, np.flatnonzero(np.abs(np.diff(points[:, 0])) > view.width / 2) + 1)
    lines = [shapely.LineString(np.r_[piece, piece[-1:]]).simplify(0.3).coords for piece in pieces]
    colour, width, dashes = style
    sheet.add(
        "path",
        d=_path(lines),
        fill="none",
        stroke=colour,
        stroke_width=width,
        stroke_dasharray=dashes or "none",
        stroke_linecap="round",
        stroke_linejoin="round",
    )


def _legend(sheet: Drawing, top: float, styles: dict[str, Any], colours: dict[str, str]) -> None:
    sheet.box((0, top), (sheet.width, sheet.height), "white", stroke="none")
    for y, entries in ((top + 15, styles), (top + 34, colours)):
        x = 4.0
        for words, style in entries.items():
            if isinstance(style, str):
                sheet.box((x, y - 9), (x + 11, y + 1), style, stroke=MUTED, stroke_width=0.5)
            else:
                dashes = {"stroke_width": style[1], "stroke_dasharray": style[2] or "none"}
                sheet.line([(x, y - 4), (x + 12, y - 4)], style[0], **dashes)
            sheet.text((x + 15, y), words, "start", font_size=11)
            x += (22 if isinstance(style, str) else 26) + 5.3 * len(words)


def route_map(
    trip: Trip,
    other: Trip | None = None,
    risk: Array | None = None,
    size: tuple[int, int] = (480, 380),
) -> str:
    """The route coloured by POLARIS, or by each stretch's share of `risk`. Empty with no route."""
    legs, passage = trip.voyage.along.legs, trip.sailed
    if not legs.placed:
        return ""
    tracks = [t.voyage.along.legs for t in (trip, other) if t is not None]
    lon, lat = (
        np.concatenate(a)
        for a in zip(*((t.longitude_deg, t.latitude_deg) for t in tracks), strict=True)
    )
    view = _view(lon, lat, size[0], size[1] - _LEGEND_PX)
    sheet = Drawing("A map of the coast, the ice, and the route coloured by risk", *size)
    sheet.box((0, 0), (view.width, view.height), _NO_DATA, stroke="none")
    outlines = [*_ice(view, trip.data, passage.departure), (_land(view), _LAND)]
    for outline, colour in outlines:
        sheet.add("path", d=outline, fill=colour, fill_rule="evenodd")
    _graticule(sheet, view)

    levels = operation(np.fmin(trip.planned.rio, passage.rio), trip.inputs.ice_class)
    styles: dict[str, Any] = dict(_POLARIS)
    if risk is not None:
        firsts = stretches(trip, 30)
        shares = np.add.reduceat(risk.sum(axis=(0, 2)), firsts)
        bands = np.repeat(np.searchsorted([0.01, 0.1], shares), np.diff(firsts, append=len(levels)))
        levels, styles = np.where(levels == 3, 3, bands), dict(_SHARES)
    points = view.pixels(legs.longitude_deg, legs.latitude_deg)
    if other is not None:
        styles["other route"] = (INK, 1.2, "")
        _line(
            sheet,
            view,
            view.pixels(tracks[1].longitude_deg, tracks[1].latitude_deg),
            styles["other route"],
        )
    _line(sheet, view, points, ("white", 5.5, ""))
    # At most a few thousand pieces, each with the worst level in it. The worst are drawn last.
    firsts = np.arange(0, len(levels), len(levels) // 3000 + 1)
    ranks = np.maximum.reduceat(np.array([0, 2, 3, 1])[levels], firsts)
    points, starts = points[np.r_[firsts, -1]], np.flatnonzero(np.diff(ranks, prepend=-1))
    for first, end in sorted(
        zip(starts, [*starts[1:], len(ranks)], strict=True), key=lambda r: ranks[r[0]]
    ):
        _line(
            sheet, view, points[first : end + 1], list(styles.values())[(0, 3, 1, 2)[ranks[first]]]
        )
    sheet.add("circle", cx=points[0, 0], cy=points[0, 1], r=4, fill="white", stroke=INK)
    sheet.text((points[0, 0], points[0, 1] + 16), "start", font_size=11)

    if not view.is_world:
        km = float(f"{view.per_px * 90:.1g}")
        ends = (
            (view.width - 12 - km / view.per_px, view.height - 8),
            (view.width - 12, view.height - 8),
        )
        sheet.line(ends, stroke_width=2)
        sheet.text((view.width - 12, view.height - 13), f"{km:,.0f} km", "end", font_size=11)
    dates = trip.voyage.along.dates
    day = f" of {dates[np.abs(dates - passage.departure).argmin()]}" if dates.size else ""
    title = f"{'Synthetic ice' if trip.inputs.is_example else 'Ice'}{day}"
    title += ": where the shell's risk lies" * (risk is not None)
    sheet.box((0, 0), (10 + 6.2 * len(title), 19), "white", stroke="none", opacity=0.8)
    sheet.text((5, 14), title, "start")
    colours = {"water": _SEA, **_ICE, "no stage": _NO_STAGE, "no data": _NO_DATA}
    if not outlines[-2][0]:
        del colours["no stage"]
    _legend(sheet, view.height, styles, colours)
    return sheet.svg()
