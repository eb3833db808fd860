"""A route of waypoints, and the short legs into which it is cut."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pyproj

from icelib._numbers import Array, Mask, require
from icelib.errors import InputError
from icelib.navigation._files import MAX_POINTS, limit
from icelib.navigation._geometry import (
    GEOD,
    Indices,
    on_sphere_km,
    read_only,
    subdivided,
    wrapped,
)

STEP_KM = 2.0
_PARTS, _FINEST_KM = 10_000, 0.1
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)


@dataclass(frozen=True, eq=False)
class Legs:
    """The short parts of a route, at whose midpoints the ice is taken. `Route.legs` makes them.

    Attributes
    ----------
    length_km : ndarray
        The length of each part.
    longitude_deg, latitude_deg : ndarray
        The midpoints, in degrees east and north. They are NaN for legs that have no route.
    waypoint : ndarray of int
        The waypoint that each part follows, counted from 0.
    times : ndarray of datetime64, or None
        When a timed track passed each midpoint, in UTC.
    """

    length_km: Array
    longitude_deg: Array
    latitude_deg: Array
    waypoint: Indices
    times: np.ndarray | None = None
    _projected: list[Any] = field(default_factory=lambda: [None, None], repr=False)

    def __post_init__(self) -> None:
        for name in ("length_km", "longitude_deg", "latitude_deg", "waypoint", "times"):
            if (values := getattr(self, name)) is not None:
                object.__setattr__(self, name, read_only(values))

    def _in_plane(self, plane: pyproj.Transformer | None) -> tuple[Array, Array]:
        """The midpoints in a projection. The last is kept: a service's charts share one."""
        if plane is None:
            return self.longitude_deg, self.latitude_deg
        last, xy = self._projected
        if last is not plane:
            xy = plane.transform(self.longitude_deg, self.latitude_deg)
            self._projected[:] = plane, xy
        return xy[0], xy[1]

    @cached_property
    def distance_km(self) -> Array:
        """From the start to each midpoint."""
        return read_only(np.cumsum(self.length_km) - self.length_km / 2)

    @property
    def placed(self) -> bool:
        """Whether the parts have positions."""
        return bool(np.isfinite(self.latitude_deg[0]))


class _Rhumbs(NamedTuple):
    """Each leg's steps on Mercator's chart, and its length as a rhumb line."""

    east: Array
    north: Array
    length_km: Array


@dataclass(frozen=True, eq=False)
class Route:
    """Waypoints, joined by geodesics on WGS 84 unless a leg is marked otherwise.

    Its arrays cannot be written to. Make another route with ``dataclasses.replace``.

    Parameters
    ----------
    longitude_deg, latitude_deg : array_like
        From two to a million waypoints, in degrees east and north.
    name : str, optional
        What reports and messages call the route.
    times : ndarray of datetime64, optional
        The time at each waypoint, in UTC, which makes the route a timed track.
    rhumb : ndarray of bool, optional
        For each leg, whether it keeps a constant course.
    notes : tuple of str, optional
        The warnings that reading its file gave.
    straight : ndarray of bool, optional
        For each leg, whether it is straight in longitude and latitude, as GeoJSON's lines are.
    unused : tuple of str, optional
        The columns and features of its file that were not used.

    Examples
    --------
    >>> round(Route([-50, -10], [-62, -62]).length_km)
    2063
    >>> round(Route([-50, -10], [-62, -62], rhumb=[True]).length_km)
    2096
    """

    longitude_deg: Array
    latitude_deg: Array
    name: str = "Route"
    times: np.ndarray | None = None
    rhumb: Mask | None = None
    notes: tuple[str, ...] = field(default=(), repr=False)
    straight: Mask | None = field(default=None, repr=False)
    unused: tuple[str, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        lon, lat = np.array(self.longitude_deg, float), np.array(self.latitude_deg, float)
        if lon.ndim != 1 or lon.shape != lat.shape or len(lon) < 2:
            raise InputError("a route needs two waypoints or more, each with both coordinates")
        limit(len(lon), MAX_POINTS, "waypoints")
        if (bad := ~((np.abs(lon) <= 360) & (np.abs(lat) <= 90))).any():
            raise InputError(
                f"waypoint {bad.argmax() + 1} is not on the globe: give its longitude and "
                "latitude in degrees"
            )
        object.__setattr__(self, "longitude_deg", read_only(wrapped(lon)))
        object.__setattr__(self, "latitude_deg", read_only(lat))
        counts = {"times": len(lon), "rhumb": len(lon) - 1, "straight": len(lon) - 1}
        for name, count in counts.items():
            if (given := getattr(self, name)) is not None:
                values = np.array(given, None if name == "times" else bool)
                if values.shape != (count,):
                    raise InputError(f"{name} needs {count} values for {len(lon)} waypoints")
                object.__setattr__(self, name, read_only(values))
        if not self.length_km > 0:
            raise InputError("all its waypoints are in one place")

    @cached_property
    def _geodesics(self) -> tuple[Array, Array]:
        """Each leg's first course in degrees, and its length in km."""
        lon, lat = self.longitude_deg, self.latitude_deg
        course_deg, _, length_m = GEOD.inv(lon[:-1], lat[:-1], lon[1:], lat[1:])
        return np.asarray(course_deg), np.asarray(length_m) / 1000

    @cached_property
    def _steps_deg(self) -> tuple[Array, Array]:
        return wrapped(np.diff(self.longitude_deg)), np.diff(self.latitude_deg)

    @cached_property
    def _rhumbs(self) -> _Rhumbs:
        lat, lon = np.clip(self.latitude_deg, -89.9999, 89.9999), self.longitude_deg
        east, north = np.radians(self._steps_deg[0]), np.diff(_mercator(lat))
        meridian_m = GEOD.inv(lon[1:], lat[:-1], lon[1:], lat[1:])[2]
        parallel_m = _radii_m((lat[1:] + lat[:-1]) / 2)[0]
        level = np.abs(north) < 1e-6
        scale_m = np.where(level, parallel_m, meridian_m / np.where(level, 1, np.abs(north)))
        return _Rhumbs(east, np.where(level, 0, north), scale_m * np.hypot(east, north) / 1000)

    def _straight_km(self, leg: Indices, share: Array | float) -> Array:
        """The length that a straight leg would have at the scale that holds a share along it."""
        east_deg, north_deg = (steps[leg] for steps in self._steps_deg)
        parallel_m, meridian_m = _radii_m(self.latitude_deg[leg] + share * north_deg)
        return np.radians(np.hypot(parallel_m * east_deg, meridian_m * north_deg)) / 1000

    @cached_property
    def leg_km(self) -> Array:
        """The distance from each waypoint to the next."""
        length_km = self._geodesics[1].copy()
        if self.rhumb is not None:
            length_km[self.rhumb] = self._rhumbs.length_km[self.rhumb]
        if self.straight is not None:
            leg = np.flatnonzero(self.straight)
            length_km[leg] = self._straight_km(leg[:, None], (_NODES + 1) / 2) @ _WEIGHTS / 2
        return read_only(length_km)

    @property
    def length_km(self) -> float:
        """The length of the whole route."""
        return float(self.leg_km.sum())

    def _positions(self, leg: Indices, share: Array) -> tuple[Array, Array]:
        """The longitudes and latitudes at shares of the way along legs."""
        start_lon, start_lat = self.longitude_deg[leg], self.latitude_deg[leg]
        course_deg, length_km = (values[leg] for values in self._geodesics)
        lon, lat, _ = GEOD.fwd(start_lon, start_lat, course_deg, 1000 * share * length_km)
        east_deg, north_deg = (steps[leg] for steps in self._steps_deg)
        even_lat = start_lat + share * north_deg
        if self.rhumb is not None:
            north = self._rhumbs.north[leg]
            gone = (_mercator(even_lat) - _mercator(start_lat)) / np.where(north == 0, 1, north)
            rhumb_lon = wrapped(start_lon + east_deg * np.where(north == 0, share, gone))
            lon = np.where(self.rhumb[leg], rhumb_lon, lon)
            lat = np.where(self.rhumb[leg], even_lat, lat)
        if self.straight is not None:
            lon = np.where(self.straight[leg], wrapped(start_lon + share * east_deg), lon)
            lat = np.where(self.straight[leg], even_lat, lat)
        return np.asarray(lon), np.asarray(lat)

    def legs(self, step_km: float | None = None) -> Legs:
        """Cut each leg into equal parts.

        Parameters
        ----------
        step_km : float, optional
            The length of a part at most, from 0.01 to 1,000. By default a leg of up to 2 km stays
            whole, and longer ones are cut into a ten-thousandth of the route, but not below 100 m
            or above 2 km.

        Returns
        -------
        Legs
        """
        if step_km is None:
            fine_km = np.clip(self.length_km / _PARTS, _FINEST_KM, STEP_KM)
            steps_km = np.where(self.leg_km > STEP_KM, fine_km, STEP_KM)
        else:
            require({"step_km": step_km}, step_km=(0.01, 1000))
            steps_km = np.asarray(step_km)
        pieces = np.ceil(self.leg_km / steps_km).astype(np.int64)
        limit(pieces.sum(), MAX_POINTS, "parts of a route")
        leg, share = subdivided(pieces)
        share += 0.5 / pieces[leg]
        length_km = self.leg_km[leg] / pieces[leg]
        if self.straight is not None:
            # Its parts are equal in degrees, and so shorter towards the pole.
            scale = np.where(self.straight[leg], self._straight_km(leg, share), 1)
            length_km = self.leg_km[leg] * scale / np.bincount(leg, scale)[leg]
        times = None if self.times is None else self.times[leg] + np.diff(self.times)[leg] * share
        return Legs(length_km, *self._positions(leg, share), leg, times)


def off_geodesic_km(route: Route) -> Array:
    """How far the middle of each leg lies to the side of the great circle between its ends."""
    ends = on_sphere_km(route.longitude_deg, route.latitude_deg)
    axis = np.cross(ends[:-1], ends[1:])
    axis /= np.maximum(np.linalg.norm(axis, axis=1, keepdims=True), 1e-9)
    middles = on_sphere_km(*route._positions(np.arange(len(axis)), np.full(len(axis), 0.5)))
    return np.abs((axis * middles).sum(axis=1))


def _radii_m(latitude_deg: Array) -> tuple[Array, Array]:
    """The radius of the parallel, and the meridian's radius of curvature."""
    latitude = np.radians(latitude_deg)
    flattened = 1 - GEOD.es * np.sin(latitude) ** 2
    return GEOD.a * np.cos(latitude) / np.sqrt(flattened), GEOD.a * (1 - GEOD.es) / flattened**1.5


def _mercator(latitude_deg: Array) -> Array:
    sine, e = np.sin(np.radians(np.clip(latitude_deg, -89.9999, 89.9999))), np.sqrt(GEOD.es)
    return np.arctanh(sine) - e * np.arctanh(e * sine)
