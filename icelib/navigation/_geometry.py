"""The globe and its projections, and polygons that may cross 180° or surround a pole."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pyproj
import shapely
from numpy.typing import NDArray

from icelib._numbers import Array, Mask
from icelib.errors import InputError
from icelib.navigation._files import MAX_VERTICES, limit

Indices = NDArray[np.signedinteger[Any]]
GEOD = pyproj.Geod(ellps="WGS84")
EARTH_KM = 6371.0
_EDGE_DEG = 0.25
_MOST_CROSSINGS = 500_000
# An edge that would cross 180° in less than the first is taken to; in more than the second, not.
_SURELY_ACROSS_DEG, _SURELY_NOT_ACROSS_DEG = 30, 90
_AT_THE_POLE_DEG = 88
# The words by which a projection's text can name a file.
_NAMES_A_FILE = re.compile(r"(?i)init\s*=|grid(s|shift)|file|tinshift|model\s*=|pipeline|deforma")


def read_only(values: NDArray[Any]) -> NDArray[Any]:
    """A view that cannot be written to, for arrays that a cache hands to every caller."""
    view = np.asarray(values).view()
    view.flags.writeable = False
    return view


def wrapped(longitude_deg: Array) -> Array:
    """Longitudes in degrees east, brought into the range from -180 to under 180."""
    return (longitude_deg + 180) % 360 - 180


def on_sphere_km(longitude_deg: Array, latitude_deg: Array) -> Array:
    """Points in space, between which short distances are nearly those on the globe."""
    lon, lat = np.radians(longitude_deg), np.radians(latitude_deg)
    return EARTH_KM * np.stack(
        [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], -1
    )


@lru_cache(maxsize=2)
def polar_plane(north: bool) -> pyproj.Transformer:
    return _from_globe(pyproj.CRS.from_epsg(3413 if north else 3031))


def _from_globe(crs: pyproj.CRS) -> pyproj.Transformer:
    # From the projection's own datum: a shift between datums is metres, and would need grid files.
    return pyproj.Transformer.from_crs(crs.geodetic_crs, crs, always_xy=True)


def projection(definition: str | Mapping[str, Any]) -> pyproj.Transformer | None:
    """From degrees to a file's coordinates, given its WKT, PROJ text or CF attributes.

    None if the file is in degrees itself.
    """
    if isinstance(definition, str):
        definition = re.sub(r"(?i)\+nadgrids=@null(?![^\s\"])", "", definition)
        definition = re.sub(r"(?i)^\s*\+init=(epsg:\d+)\s*$", r"\1", definition)
    if _NAMES_A_FILE.search(str(definition)):
        raise InputError("its projection names another file, which is not opened: use a plain one")
    try:
        read = pyproj.CRS if isinstance(definition, str) else pyproj.CRS.from_cf
        crs = read(definition)  # type: ignore[arg-type]
        globe = crs.geodetic_crs
        plain = globe and globe.prime_meridian and globe.prime_meridian.longitude == 0
        if not (globe and plain and globe.axis_info[0].unit_name.lower().startswith("deg")):
            raise InputError("its projection is not tied to Greenwich in degrees: reproject it")
        if crs.is_geographic and crs.is_derived:
            return pyproj.Transformer.from_crs(crs.source_crs, crs, always_xy=True)
        return None if crs.is_geographic else _from_globe(crs)
    except (pyproj.exceptions.ProjError, KeyError, TypeError):
        raise InputError("its projection is not understood: save it in EPSG:4326") from None


@dataclass(frozen=True, eq=False)
class Rings:
    """Closed rings in a plane. A point is in a polygon if it is in an odd number of its rings.

    That needs neither valid polygons nor a direction of winding, which charts do not keep to.
    """

    plane: pyproj.Transformer | None
    xy: Array
    firsts: Indices
    polygon_of_ring: Indices

    @cached_property
    def _boxes(self) -> tuple[Array, Array]:
        low, high = (
            ufunc.reduceat(self.xy, self.firsts[:-1]) for ufunc in (np.minimum, np.maximum)
        )
        return low, high

    def holding(self, x: Array, y: Array) -> tuple[Indices, Indices]:
        """The pairs of a point and a polygon that holds it. The points are in the plane."""
        order = np.argsort(x, kind="stable")
        x, y, (low, high) = x[order], y[order], self._boxes
        firsts, ends = np.searchsorted(x, low[:, 0]), np.searchsorted(x, high[:, 0], side="right")
        # Most rings lie wholly above or below the blocks of points that they span.
        blocks = np.arange(0, len(x), len(x) // 32 + 1)
        spanned = (blocks < ends[:, None]) & (np.append(blocks[1:], len(x)) > firsts[:, None])
        spanned &= np.fmax.reduceat(y, blocks) >= low[:, 1:]
        spanned &= np.fmin.reduceat(y, blocks) <= high[:, 1:]
        pairs, count = [np.zeros(0, np.int64)], int(self.polygon_of_ring.max()) + 1
        for ring in np.flatnonzero(spanned.any(axis=1) & (ends > firsts)):
            own = y[firsts[ring] : ends[ring]]
            near = firsts[ring] + np.flatnonzero((own >= low[ring, 1]) & (own <= high[ring, 1]))
            if near.size:
                corners = self.xy[self.firsts[ring] : self.firsts[ring + 1]]
                inside = near[_in_ring(corners, x[near], y[near])]
                pairs.append(order[inside] * count + self.polygon_of_ring[ring])
        found, times = np.unique(np.concatenate(pairs), return_counts=True)
        return found[times % 2 == 1] // count, found[times % 2 == 1] % count


def _in_ring(corners: Array, x: Array, y: Array) -> Mask:
    """Whether an odd number of edges pass above each point. The points rise in x."""
    passed = np.searchsorted(x, corners[:, 0])
    edges = np.flatnonzero(passed[1:] != passed[:-1])
    counts = np.abs(passed[edges + 1] - passed[edges])
    if (total := counts.sum()) > _MOST_CROSSINGS:
        # GEOS's index of the edges takes longer to build than all else, unless the points are many.
        return np.asarray(shapely.intersects_xy(shapely.Polygon(corners), x, y))
    least = np.minimum(passed[edges], passed[edges + 1])
    point = np.arange(total) + np.repeat(least - (np.cumsum(counts) - counts), counts)
    (x0, y0), (run, rise) = corners[edges].T, (corners[edges + 1] - corners[edges]).T
    x0, y0, slope = (np.repeat(values, counts) for values in (x0, y0, rise / run))
    above = y0 + slope * (x[point] - x0) > y[point]
    return np.bincount(point[above], minlength=len(x)) % 2 == 1


def make_rings(
    polygons: list[list[Array]],
    plane: pyproj.Transformer | None,
    name: str = "the file",
    notes: list[str] | None = None,
) -> Rings:
    """Each polygon's rings in the file's plane, or in a polar one if the file is in degrees."""
    owned = [(i, ring) for i, rings in enumerate(polygons) for ring in rings if len(ring) > 2]
    if not owned:
        raise NoIce("it has no polygons")
    rings = [ring if (ring[0] == ring[-1]).all() else np.r_[ring, ring[:1]] for _, ring in owned]
    xy = np.concatenate(rings)
    ring_of_vertex = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
    if not (np.abs(xy) < 1e9).all():
        raise InputError("some of its corners are no numbers: it is damaged")
    if plane is None:
        if (np.abs(xy) > [360.001, 90.001]).any():
            raise InputError("its coordinates are not degrees: give its projection (the .prj file)")
        steps, doubtful = _edges_deg(xy, ring_of_vertex)
        if doubtful and notes is not None:
            notes.append(
                f"A polygon of {name} has an edge of over 270° of longitude, which is taken as "
                "written. If it is meant to cross 180°, cut the polygon there."
            )
        xy, ring_of_vertex = _along_the_graticule(xy, steps, ring_of_vertex)
        plane = polar_plane(bool(np.median(xy[:, 1]) >= 0))
        far_pole = 89.0 if plane is polar_plane(False) else -89.0
        lat = np.minimum(xy[:, 1], far_pole) if far_pole > 0 else np.maximum(xy[:, 1], far_pole)
        lat = np.clip(lat, -90, 90)
        xy = np.column_stack(plane.transform(xy[:, 0], lat))
    firsts = np.searchsorted(ring_of_vertex, np.arange(len(rings) + 1))
    return Rings(plane, np.asfortranarray(xy), firsts, np.array([i for i, _ in owned]))


class NoIce(InputError):
    """A file that is sound but empty: refused alone, and passed over in a folder."""


def _edges_deg(xy: Array, ring: Indices) -> tuple[Array, bool]:
    """The step from each corner to the next, and whether one could be meant the other way round.

    By the formats, an edge is straight in longitude and latitude and never crosses 180°. Ice
    services let short edges cross it all the same, and close rings round the pole.
    """
    step = np.diff(xy, axis=0, append=xy[-1:]) * (np.diff(ring, append=-1) == 0)[:, None]
    east = step[:, 0]
    short_way = np.where(np.abs(east) > 180, wrapped(east), east)
    firsts, lasts = np.searchsorted(ring, ring), np.searchsorted(ring, ring, side="right") - 1
    at = np.arange(len(ring))
    upright = (east == 0) & (step[:, 1] != 0)
    before = np.where(at == firsts, lasts - 1, at - 1)
    after = np.where(at >= lasts - 1, firsts, at + 1)
    side_of_box = upright[before] & upright[after]
    round_the_pole = (np.abs(np.bincount(ring, short_way)) > 180)[ring] & ~side_of_box
    at_the_pole = (np.abs(xy[:, 1]) > _AT_THE_POLE_DEG) & ~side_of_box
    across_deg = np.where((np.abs(east) > 180) & ~at_the_pole, np.abs(short_way), 0)
    sure = across_deg > _SURELY_NOT_ACROSS_DEG
    likely = (across_deg > _SURELY_ACROSS_DEG) & ~round_the_pole
    as_written = np.isin(ring, ring[sure | likely]) | ((np.abs(east) == 360) & side_of_box)
    step[:, 0] = np.where(as_written, east, short_way)
    return step, bool((likely & ~np.isin(ring, ring[sure])).any())


def _along_the_graticule(xy: Array, step: Array, ring: Indices) -> tuple[Array, Indices]:
    """Add corners to long edges, which would otherwise be straightened by the projection."""
    pieces = np.maximum(np.ceil(np.abs(step).max(axis=1) / _EDGE_DEG), 1).astype(np.int64)
    limit(pieces.sum(), MAX_VERTICES, "corners in a chart")
    edge, share = subdivided(pieces)
    return xy[edge] + share[:, None] * step[edge], ring[edge]


def subdivided(pieces: Indices) -> tuple[Indices, Array]:
    """For edges cut into equal pieces: each piece's edge, and how far along it the piece starts."""
    edge = np.repeat(np.arange(len(pieces)), pieces)
    return edge, (np.arange(len(edge)) - (np.cumsum(pieces) - pieces)[edge]) / pieces[edge]
