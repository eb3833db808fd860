"""A route, read from what a chart display or a logger writes, and cut into short legs."""

import json
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from icelib._numbers import Array, Mask, require
from icelib.errors import InputError, warn
from icelib.navigation._cells import degrees, is_text, parse_times, read_cells, text_of
from icelib.navigation._files import MAX_POINTS, files_read, limit, naming, stamp, unpacked
from icelib.navigation._geometry import GEOD, Indices, projection, subdivided, wrapped

STEP_KM = 2.0
_PARTS, _FINEST_KM = 10_000, 0.1


@dataclass(frozen=True, eq=False)
class Legs:
    """A route's short legs: their lengths, their midpoints, and the waypoint that each follows.

    The positions are NaN for a table of legs that has no route. `times` are those of a timed track.
    """

    length_km: Array
    longitude_deg: Array
    latitude_deg: Array
    waypoint: Indices
    times: np.ndarray | None = None
    _projected: list[Any] = field(default_factory=lambda: [None, None], repr=False)

    def _in_plane(self, plane: Any) -> tuple[Array, Array]:
        """The midpoints in a projection. The last is kept: a service's charts share one."""
        last, xy = self._projected
        if last is not plane:
            xy = plane.transform(self.longitude_deg, self.latitude_deg)
            self._projected[:] = plane, xy
        return xy[0], xy[1]

    @cached_property
    def distance_km(self) -> Array:
        """From the start to each midpoint."""
        return np.cumsum(self.length_km) - self.length_km / 2

    @property
    def placed(self) -> bool:
        return bool(np.isfinite(self.latitude_deg[0]))


@dataclass(frozen=True, eq=False)
class Route:
    """Waypoints in degrees east and north, joined by geodesics on WGS 84.

    `rhumb` marks the legs that keep a constant course instead. `times` make it a timed track.
    """

    longitude_deg: Array
    latitude_deg: Array
    name: str = "Route"
    times: np.ndarray | None = None
    rhumb: Mask | None = None
    notes: tuple[str, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        lon, lat = np.asarray(self.longitude_deg, float), np.asarray(self.latitude_deg, float)
        if lon.ndim != 1 or lon.shape != lat.shape or len(lon) < 2:
            raise InputError("a route needs two waypoints or more, each with both coordinates")
        limit(len(lon), MAX_POINTS, "waypoints")
        if (bad := ~((np.abs(lon) <= 360) & (np.abs(lat) <= 90))).any():
            raise InputError(
                f"waypoint {bad.argmax() + 1} is not on the globe: give its longitude and "
                "latitude in degrees"
            )
        object.__setattr__(self, "longitude_deg", wrapped(lon))
        object.__setattr__(self, "latitude_deg", lat)
        if not self.length_km > 0:
            raise InputError("all its waypoints are in one place")

    @cached_property
    def _geodesics(self) -> tuple[Array, Array]:
        lon, lat = self.longitude_deg, self.latitude_deg
        course_deg, _, length_m = GEOD.inv(lon[:-1], lat[:-1], lon[1:], lat[1:])
        return np.asarray(course_deg), np.asarray(length_m) / 1000

    @cached_property
    def _rhumbs(self) -> tuple[Mask, Array, Array, Array]:
        """Which legs are rhumb lines, their steps east and north on Mercator, and their km."""
        lat, lon = np.clip(self.latitude_deg, -89.9999, 89.9999), self.longitude_deg
        chosen = np.zeros(len(lat) - 1, bool) if self.rhumb is None else self.rhumb
        if not chosen.any():
            return chosen, *[np.zeros(len(chosen))] * 3  # type: ignore[return-value]
        east, north = np.radians(wrapped(np.diff(lon))), np.diff(_mercator(lat))
        meridian_m = GEOD.inv(lon[1:], lat[:-1], lon[1:], lat[1:])[2]
        middle = np.radians(lat[1:] + lat[:-1]) / 2
        parallel_m = GEOD.a * np.cos(middle) / np.sqrt(1 - GEOD.es * np.sin(middle) ** 2)
        level = np.abs(north) < 1e-6
        scale_m = np.where(level, parallel_m, meridian_m / np.where(level, 1, np.abs(north)))
        return chosen, east, np.where(level, 0, north), scale_m * np.hypot(east, north) / 1000

    @cached_property
    def leg_km(self) -> Array:
        """The distance from each waypoint to the next."""
        return np.where(self._rhumbs[0], self._rhumbs[3], self._geodesics[1])

    @property
    def length_km(self) -> float:
        return float(self.leg_km.sum())

    def legs(self, step_km: float | None = None) -> Legs:
        """The route with each leg cut into equal parts of at most `step_km`.

        By default a leg of up to 2 km stays whole, and longer ones are cut into a ten-thousandth
        of the route, but not below 100 m or above 2 km.
        """
        steps_km: Any = step_km
        if step_km is None:
            fine_km = np.clip(self.length_km / _PARTS, _FINEST_KM, STEP_KM)
            steps_km = np.where(self.leg_km > STEP_KM, fine_km, STEP_KM)
        else:
            require({"step_km": step_km}, step_km=(0.01, 1000))
        pieces = np.ceil(self.leg_km / steps_km).astype(np.int64)
        limit(pieces.sum(), MAX_POINTS, "parts of a route")
        leg, share = subdivided(pieces)
        share += 0.5 / pieces[leg]
        start_lon, start_lat = self.longitude_deg[leg], self.latitude_deg[leg]
        course_deg, length_km = (values[leg] for values in self._geodesics)
        lon, lat, _ = GEOD.fwd(start_lon, start_lat, course_deg, 1000 * share * length_km)
        rhumb, east, north, _ = (values[leg] for values in self._rhumbs)
        if rhumb.any():
            on_lat = start_lat + share * np.diff(self.latitude_deg)[leg]
            gone = (_mercator(on_lat) - _mercator(start_lat)) / np.where(north == 0, 1, north)
            on_lon = start_lon + np.degrees(east) * np.where(north == 0, share, gone)
            lon, lat = np.where(rhumb, wrapped(on_lon), lon), np.where(rhumb, on_lat, lat)
        times = None
        if self.times is not None:
            times = self.times[leg] + np.diff(self.times)[leg] * share
        return Legs(self.leg_km[leg] / pieces[leg], np.asarray(lon), np.asarray(lat), leg, times)


def _mercator(latitude_deg: Array) -> Array:
    sine, e = np.sin(np.radians(np.clip(latitude_deg, -89.9999, 89.9999))), np.sqrt(GEOD.es)
    return np.arctanh(sine) - e * np.arctanh(e * sine)


def read_route(path: str | Path) -> Route:
    """A route from GeoJSON, GPX, RTZ or a table of waypoints, zipped or not.

    A table has columns of latitude and longitude, in decimal degrees or in degrees and minutes, and
    perhaps of time. The limits are 100 MB of text and a million waypoints. A file is read once for
    as long as it does not change.
    """
    with naming(path):
        if Path(path).expanduser().is_dir():
            raise InputError("it is a folder: give one file")
        route = _read(stamp(files_read(path)))
    for note in route.notes:
        warn(note)
    return route


@lru_cache(maxsize=8)
def _read(files: tuple[tuple[Path, int, int, int], ...]) -> Route:
    members = unpacked(files[0][0].name, files[0][0].read_bytes()) if files else {}
    members = {n: raw for n, raw in members.items() if n.lower().endswith(".rtz")} or members
    if len(files) != 1 or len(members) != 1:
        raise InputError("give one route, as GeoJSON, GPX, RTZ or a table of waypoints")
    ((name, raw),) = members.items()
    name = PurePosixPath(name).name
    text = text_of(raw).lstrip() if is_text(raw) else ""
    if text.startswith("<"):
        return _from_xml(text, name)
    if text.startswith("{"):
        return _from_geojson(parse_json(text), name)
    cells = read_cells(raw)
    if (positions := cells.positions()) is None:
        raise InputError("it has no columns of latitude and longitude: name them so in a heading")
    return make_route(*positions, name, cells.times(), lines=cells.lines)


def make_route(
    lon: Array,
    lat: Array,
    name: str,
    times: np.ndarray | None = None,
    rhumb: Mask | None = None,
    lines: np.ndarray | None = None,
) -> Route:
    """Leave out the rows with no position, and keep the times only if they make a track."""
    notes = []
    if lines is not None and (blank := np.isnan(lon + lat)).any():
        notes.append(
            f"Rows of {name} with no whole position were left out: {blank.sum():,}, the first on "
            f"line {lines[blank.argmax()]}."
        )
        lon, lat, times = lon[~blank], lat[~blank], None if times is None else times[~blank]
    if times is not None and len(times) > 1:
        steps = np.diff(times)
        if np.isnat(times).any():
            notes += [f"The times of {name} are not used: some are missing."] * bool(
                (~np.isnat(times)).sum() > 1
            )
            times = None
        elif times[-1] < times[0] and (steps <= np.timedelta64(0)).all():
            notes.append(f"{name} lists the latest position first, and was turned round.")
            lon, lat, times = lon[::-1], lat[::-1], times[::-1]
        elif (back := steps < np.timedelta64(0)).any():
            raise InputError(f"its time runs backwards at {times[back.argmax() + 1]}: sort it")
        elif times[-1] == times[0]:
            times = None
    return Route(lon, lat, name, times, rhumb, tuple(notes))


def parse_json(text: str) -> dict[str, Any]:
    try:
        return dict(json.loads(text))
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not sound JSON: {str(error)[:80]}") from None


def geojson_plane(document: dict[str, Any]) -> Any:
    """The projection that older GeoJSON may name. A link to one is not followed."""
    if not document.get("crs"):
        return None
    name = str(document["crs"].get("properties", {}).get("name", ""))
    if not name:
        raise InputError("its projection is a link, which is not followed: save it in EPSG:4326")
    return projection(name)


def _from_geojson(document: dict[str, Any], name: str) -> Route:
    try:
        features = document.get("features", [document])
        shapes = [(f.get("geometry", f) or {}, f.get("properties") or {}) for f in features]
        lines = [(s, about) for s, about in shapes if "LineString" in str(s.get("type"))]
        parts = [
            part
            for shape, _ in lines
            for part in (
                shape["coordinates"] if "Multi" in shape["type"] else [shape["coordinates"]]
            )
        ]
        points = [(shape, about) for shape, about in shapes if shape.get("type") == "Point"]
        parts = parts or [[shape["coordinates"] for shape, _ in points]]
        tracks = [np.array([point[:2] for point in part], float).reshape(-1, 2) for part in parts]
        if (plane := geojson_plane(document)) is not None:
            tracks = [np.column_stack(plane.transform(*t.T, direction="INVERSE")) for t in tracks]
        stamps = [about.get("time") or about.get("timestamp") for _, about in points]
        if lines:
            stamps = lines[0][1].get("coordTimes") or lines[0][1].get("times") or []
        words = [str(word or "") for word in stamps]
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError("it is not GeoJSON with a LineString, or with Points") from None
    track = _end_to_end(tracks, "lines")
    return make_route(*track.T, name, parse_times(words) if len(words) == len(track) else None)  # type: ignore[call-arg,arg-type]


def _end_to_end(tracks: list[Array], what: str) -> Array:
    tracks = [track for track in tracks if len(track)]
    if not tracks:
        raise InputError("it holds no line and no waypoints")
    for before, after in pairwise(tracks):
        if GEOD.inv(*before[-1], *after[0])[2] > 1000:
            raise InputError(f"it holds {len(tracks)} {what} that do not join: keep one")
    return np.concatenate(tracks)


def _from_xml(text: str, name: str) -> Route:
    try:
        root = ElementTree.fromstring(text, forbid_dtd=True)
    except DefusedXmlException:
        raise InputError("it has a DOCTYPE, which could name other files: remove it") from None
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"it is not sound XML: {error}") from None

    def places(points: list[Any]) -> Array:
        axes = (("lon", "EW"), ("lat", "NS"))
        return np.column_stack([degrees([p.get(a, "") for p in points], s) for a, s in axes])

    kind = root.tag.rpartition("}")[2]
    if kind == "route":
        waypoints = root.findall("{*}waypoints/{*}waypoint")
        positions = [point.find("{*}position") for point in waypoints]
        if any(position is None for position in positions):
            raise InputError("one of its waypoints has no position")
        usual = _line_of(root.find("{*}waypoints/{*}defaultWaypoint"), "Loxodrome")
        # A waypoint's leg is the one that leads to it.
        rhumb = np.array([_line_of(point, usual) != "Orthodrome" for point in waypoints[1:]], bool)
        lon, lat = places(positions).T
        return make_route(lon, lat, name, rhumb=rhumb)
    if kind != "gpx":
        raise InputError("it is XML, but neither GPX nor RTZ: save it as one of them")
    groups = [route.findall("{*}rtept") for route in root.findall("{*}rte")]
    tracks = [track.findall("{*}trkseg/{*}trkpt") for track in root.findall("{*}trk")]
    if any(groups) and any(tracks):
        raise InputError("it holds both a route and a track: keep one")
    groups = [group for group in groups + tracks if group] or [root.findall("{*}wpt")]
    lon, lat = _end_to_end([places(group) for group in groups], "routes").T
    # The times of a planned route say when its waypoints were made.
    times = [(p.findtext("{*}time") or "").strip() for track in tracks for p in track]
    return make_route(lon, lat, name, parse_times(times) if times else None)


def _line_of(waypoint: Any, usual: str) -> str:
    leg = None if waypoint is None else waypoint.find("{*}leg")
    return usual if leg is None else str(leg.get("geometryType", usual))
