"""What lies under a route on its map: the projection, the coast, the ice and the zones."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pyproj
import shapely
from contourpy import contour_generator

from icelib._numbers import Array, Mask
from icelib.navigation import (
    OLD,
    UNKNOWN,
    IceData,
    canadian_zone,
    coast,
    on_land,
    on_sphere_km,
    wrapped,
    zone_outlines,
)
from icelib.views._drawing import Point

SEA, NO_STAGE = "#FFFFFF", "#F3E3F0"
ICE = {
    "to 0.3 m": "#D5EAF7",
    "0.7 m": "#A5D0EC",
    "1.2 m": "#6FADD9",
    "thicker": "#4682BE",
    "old ice": "#7B6BB5",
}
_CELL_PX = 2.5


@dataclass(frozen=True)
class View:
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


def view_of(lon: Array, lat: Array, width: int, height: int) -> View:
    """Stereographic about the route's middle, which serves the poles and 180° alike."""
    points = on_sphere_km(lon, lat) / 6371
    middle = (points.max(axis=0) + points.min(axis=0)) / 2
    middle /= max(np.linalg.norm(middle), 1e-9)
    east, north = np.degrees([np.arctan2(middle[1], middle[0]), np.arcsin(middle[2])])
    definition = f"+proj=stere +lat_0={north:.3f} +lon_0={east:.3f} +R=6371"
    if (points @ middle).min() < 0.5:
        # A route round a third of the globe gets the whole world.
        per_px = max(40_030 / width, 20_015 / height)
        return View(
            "+proj=eqc +R=6371", -per_px * width / 2, per_px * height / 2, per_px, width, height
        )
    x, y = _projection(definition)(lon, lat)
    per_px = 1.2 * max(np.ptp(x) / width, np.ptp(y) / height, 100 / height)
    left, top = (x.max() + x.min() - per_px * width) / 2, (y.max() + y.min() + per_px * height) / 2
    return View(definition, float(left), float(top), float(per_px), width, height)


def path(lines: Any, close: str = "") -> str:
    return "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in line) + close for line in lines)


def cells(view: View) -> tuple[Array, Array]:
    return np.meshgrid(
        *(np.arange(0, size + _CELL_PX, _CELL_PX) for size in (view.width, view.height))
    )


@lru_cache(maxsize=8)
def land(view: View) -> str:
    shores, inland = coast("i" if view.per_px < 3 else "l" if view.per_px < 25 else "c")
    # Only the great lakes.
    shores = shores[~inland | (shapely.area(shores) > 1.5)]
    lon, lat = view.degrees(*cells(view))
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
    return path(map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(drawn))), "Z")


@lru_cache(maxsize=8)
def ice_outlines(view: View, data: IceData, day: np.datetime64) -> list[tuple[str, str]]:
    """Outlines and their colours, from back to front. A cell shows its mean thickness."""
    columns, rows = cells(view)
    lon, lat = view.degrees(columns, rows)
    ice = data.at(lon.ravel(), lat.ravel(), day)
    icy = ice.total_tenths >= 1
    masks = [ice.charted, *(icy & (ice.mean_thickness_m > h) for h in (0, 0.3, 0.7, 1.2))]
    masks += [ice.tenths[:, OLD.start : UNKNOWN].sum(axis=1) >= 1, ice.tenths[:, UNKNOWN] > 0]
    colours = (SEA, *ICE.values(), NO_STAGE)
    return [(outline_of(view, mask), colour) for mask, colour in zip(masks, colours, strict=True)]


def outline_of(view: View, mask: Mask) -> str:
    """The path round those of the view's cells that a mask picks."""
    columns, rows = cells(view)
    contours: Any = contour_generator(
        columns, rows, mask.reshape(rows.shape), fill_type="OuterOffset"
    )
    points, offsets = contours.filled(0.5, 2)
    rings = [r for p, o in zip(points, offsets, strict=True) for r in np.split(p, o[1:-1])]
    lines = shapely.simplify([shapely.LineString(ring) for ring in rings], 0.9)
    return path(map(shapely.get_coordinates, lines), "Z")


@lru_cache(maxsize=8)
def zone_borders(view: View) -> tuple[str, dict[int, Array]]:
    """The borders of Canada's zones, and a place in the water for each zone's number."""
    columns, rows = (values[::3, ::3].ravel() for values in cells(view))
    lon, lat = view.degrees(columns, rows)
    zones = np.where(on_land(lon, lat), 0, canadian_zone(lon, lat))
    lines: list[Array] = []
    places = {}
    for zone in np.unique(zones[zones > 0]).tolist():
        border = shapely.segmentize(zone_outlines()[zone].boundary, 0.5)
        drawn = shapely.transform(border, lambda xy: view.pixels(*xy.T))
        drawn = shapely.clip_by_rect(drawn, 0, 0, view.width, view.height).simplify(0.3)
        lines += map(shapely.get_coordinates, shapely.get_parts(drawn))
        water = np.column_stack([columns, rows])[zones == zone]
        inside = water[((water > 24) & (water < [view.width - 12, view.height - 24])).all(axis=1)]
        if len(inside) > 3:
            places[zone] = inside[np.hypot(*(inside - inside.mean(axis=0)).T).argmin()]
    return path(lines), places


@lru_cache(maxsize=8)
def graticule(view: View) -> tuple[str, list[tuple[Point, str, str]]]:
    """Parallels and meridians, and their labels: a place, the words and their anchor."""
    columns, rows = (values[::4, ::4] for values in cells(view))
    lon, lat = view.degrees(columns, rows)
    step = next((s for s in (0.5, 1, 2, 5, 10) if np.ptp(lat) / s < 6), 30)
    lines: list[Any] = []
    labels: list[tuple[Point, str, str]] = []
    for parallel in np.arange(np.ceil(lat.min() / step) * step, min(lat.max(), 89), step):
        own: Any = contour_generator(columns, rows, lat).lines(parallel)
        if own and len(longest := np.asarray(max(own, key=len))) > 8:
            x, y = longest[longest[:, 0].argmin()]
            if 30 < y < view.height - 14:
                words = f"{abs(parallel):g}°{'S' if parallel < 0 else 'N'}"
                labels.append(((min(x + 3, view.width - 34), y - 2), words, "start"))
        lines += own
    east_step = step * (1 if np.abs(lat).max() < 50 or step == 30 else 2 if step < 5 else 3)
    taken: list[Point] = []
    for meridian in np.unique(wrapped(np.round(lon / east_step) * east_step)):
        away = wrapped(lon - meridian)
        near = np.ma.masked_where((np.abs(away) > 90) | (np.abs(lat) > 88), away)
        own = contour_generator(columns, rows, near).lines(0)
        lines += own
        points = np.concatenate([np.zeros((0, 2)), *own])
        # Along the top or the bottom edge, whichever is further from the pole.
        for x, y in points[np.argsort(np.abs(view.degrees(*points.T)[1]))[:1]]:
            at = (x, float(np.clip(y, 11, view.height - 4)))
            clear = all(abs(x - other[0]) > 38 or abs(at[1] - other[1]) > 12 for other in taken)
            if clear and 18 < x < view.width - 18 and (at[1] != y or view.is_world):
                side = "" if meridian % 180 == 0 else "W" if meridian < 0 else "E"
                labels.append((at, f"{abs(meridian):g}°{side}", "middle"))
                taken.append(at)
    return path(line[::2] for line in lines), labels
