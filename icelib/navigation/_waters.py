"""The open water round some waypoints, as a graph whose edges keep off land and no-go areas.

Nodes are a square lattice in a conformal plane, and points along the middle of every channel that
is too narrow for it. Each node knows its clearance from the nearest wall. An edge is kept only if
the clear discs of its two ends cover it, so no edge crosses a wall, however thin.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import gcd

import numpy as np
import pyproj
import shapely
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import Delaunay, KDTree

from icelib._numbers import Array, Mask
from icelib.errors import InputError
from icelib.navigation._coast import _shores, on_land
from icelib.navigation._geometry import EARTH_KM, Indices, Rings, on_sphere_km, subdivided
from icelib.navigation._routes import Route

# 48 directions: a path along them is at most 0.75% longer than the straight line.
_REACH = 4
_STEPS = [
    (east, north)
    for east in range(_REACH + 1)
    for north in range(-_REACH, _REACH + 1)
    if gcd(east, north) == 1 and (east, north) > (0, 0)
]
_NEIGHBOURS = 12
_WALL_STEP_KM = 0.4
_CHANNEL_STEP_KM = 2.0
_MOST_SPAN_KM = 9000.0


@dataclass(frozen=True, eq=False)
class Plane:
    """A stereographic plane in km, which keeps circles round, at 180° and at the poles too."""

    longitude_deg: float
    latitude_deg: float

    @classmethod
    def round(cls, waypoints: Route) -> "Plane":
        points = on_sphere_km(waypoints.longitude_deg, waypoints.latitude_deg)
        apart_km = np.linalg.norm(points[:, None] - points, axis=-1)
        if apart_km.max() > _MOST_SPAN_KM:
            raise InputError(
                f"the waypoints lie more than {_MOST_SPAN_KM:,.0f} km apart: search the route "
                "in parts"
            )
        x, y, z = points[list(np.unravel_index(apart_km.argmax(), apart_km.shape))].sum(axis=0)
        return cls(np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y))))

    @cached_property
    def _projection(self) -> pyproj.Proj:
        lon, lat = self.longitude_deg, self.latitude_deg
        return pyproj.Proj(proj="stere", ellps="WGS84", units="km", lon_0=lon, lat_0=lat)

    def xy(self, longitude_deg: Array, latitude_deg: Array) -> Array:
        return np.column_stack(self._projection(longitude_deg, latitude_deg))

    def degrees(self, xy: Array) -> tuple[Array, Array]:
        """To six decimals, which is what an exported route keeps."""
        lon, lat = self._projection(xy[:, 0], xy[:, 1], inverse=True)
        return np.round(lon, 6), np.round(lat, 6)

    @staticmethod
    def scale(xy: Array) -> Array:
        """Kilometres in the plane to one on the globe."""
        return 1 + (xy**2).sum(axis=-1) / (2 * EARTH_KM) ** 2


@dataclass(frozen=True, eq=False)
class Walls:
    """The coast and the borders of no-go areas, as far as they lie in a box of the plane."""

    plane: Plane
    areas: Sequence[Rings]
    low: Array
    high: Array

    @cached_property
    def _sides(self) -> tuple[Array, Array]:
        firsts, lasts = [], []
        for rings in self.areas:
            lon, lat = rings.xy.T
            if rings.plane is not None:
                lon, lat = rings.plane.transform(lon, lat, direction="INVERSE")
            xy = np.nan_to_num(self.plane.xy(lon, lat), posinf=1e9)
            first, last = xy[:-1], xy[1:]
            kept = (np.maximum(first, last) >= self.low).all(axis=1)
            kept &= (np.minimum(first, last) <= self.high).all(axis=1)
            # Sides at the far side of the globe are stretched across the whole plane.
            kept &= self.plane.scale(first) < 10
            kept[rings.firsts[1:-1] - 1] = False
            firsts.append(first[kept])
            lasts.append(last[kept])
        return np.concatenate(firsts), np.concatenate(lasts)

    def points(self, step_km: float) -> Array:
        first, last = self._sides
        pieces = np.ceil(np.linalg.norm(last - first, axis=1) / step_km).astype(np.int64)
        side, share = subdivided(pieces)
        return first[side] + share[:, None] * (last - first)[side]

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.points(_WALL_STEP_KM), 64, balanced_tree=False, compact_nodes=False)

    def clearance_km(self, xy: Array, most_km: float) -> Array:
        """The radius of a disc that no wall enters, up to `most_km`."""
        nearest = np.minimum(self._tree.query(xy, distance_upper_bound=most_km)[0], most_km)
        # A wall may come a little nearer between two of its points.
        return np.sqrt(np.maximum(nearest**2 - (_WALL_STEP_KM / 2) ** 2, 0))

    def enclose(self, xy: Array) -> Mask:
        """Which points lie on land or in a no-go area."""
        lon, lat = self.plane.degrees(xy)
        inside = np.zeros(len(xy), bool)
        for rings in self.areas:
            # Off the meridians along which the shores are split.
            at = (lon + 1e-7, lat) if rings.plane is None else rings.plane.transform(lon, lat)
            inside[rings.holding(*at)[0]] = True
        return inside


@dataclass(frozen=True, eq=False)
class Waters:
    """Nodes and edges. `through[edge, node]` is the length of an edge that a node stands for."""

    walls: Walls
    cell_km: float
    xy: Array
    ends: Indices
    through: sparse.csr_array

    def edges_between(self, pairs: Indices) -> Indices:
        """The edge that joins each pair of nodes."""
        touched = np.zeros(len(self.xy), bool)
        touched[pairs] = True
        edges = np.flatnonzero(touched[self.ends[:, 0]] & touched[self.ends[:, 1]])
        number = dict(zip(map(frozenset, self.ends[edges].tolist()), edges, strict=True))
        return np.array([number[frozenset(pair)] for pair in pairs.tolist()])

    @cached_property
    def seas(self) -> Indices:
        """A label for each node, which it shares with all that can be reached from it."""
        first, last = self.ends.T
        graph = sparse.coo_array((np.ones(len(first), bool), (first, last)), (len(self.xy),) * 2)
        labels: Indices = csgraph.connected_components(graph, directed=False)[1]
        return labels


def waters_round(
    waypoints: Route, no_go: Sequence[Rings], cells: int, margin: tuple[float, float, float]
) -> Waters:
    """The water in a box round the waypoints, which are its first nodes.

    The box holds about `cells` squares. `margin` is the share of the waypoints' span by which it
    is wider on every side, and the least and the most of that in km.
    """
    plane = Plane.round(waypoints)
    marks = plane.xy(waypoints.longitude_deg, waypoints.latitude_deg)
    spare_km = np.clip(margin[0] * np.hypot(*np.ptp(marks, axis=0)), *margin[1:])
    low, high = marks.min(axis=0) - spare_km, marks.max(axis=0) + spare_km
    cell_km = float(np.sqrt((high - low).prod() / cells))
    sight_km = _REACH * cell_km + _WALL_STEP_KM
    walls = Walls(plane, [_coast_for(waypoints), *no_go], low - sight_km, high + sight_km)

    columns, rows = (np.arange(a, b, cell_km) for a, b in zip(low, high, strict=True))
    lattice = np.stack(np.meshgrid(columns, rows, indexing="ij"), -1).reshape(-1, 2)
    # The corners of the box are further off than its sides, and are left out.
    region = shapely.multipoints(marks).convex_hull.buffer(spare_km)
    channels = _channel_middles(walls, region, cell_km)
    xy = np.concatenate([marks, channels, lattice])
    clear_km, within = np.zeros(len(xy)), shapely.contains_xy(region, xy)
    clear_km[within] = walls.clearance_km(xy[within], sight_km)
    kept = clear_km > 0
    kept[len(marks) : -len(lattice)] &= _thinned(channels, clear_km[len(marks) : -len(lattice)])
    kept[kept] = ~walls.enclose(xy[kept])
    clear_km[~kept] = 0
    kept[: len(marks)] = True
    number = np.where(kept, np.cumsum(kept) - 1, -1).astype(np.int32)
    grid = number[-len(lattice) :].reshape(len(columns), len(rows))
    loose = int(kept[: -len(lattice)].sum())
    xy, clear_km = xy[kept], clear_km[kept]
    lines = [_links(xy, clear_km, loose), *_lattice_lines(grid, clear_km, cell_km)]
    ends = np.concatenate([line[:, [0, -1]] for line in lines])
    through = sparse.vstack([_shares_km(line, xy) for line in lines], format="csr")
    return Waters(walls, cell_km, xy, ends, through)


def _coast_for(waypoints: Route) -> Rings:
    """The shores, without those of lakes unless a waypoint is on one: they slow the search."""
    every, inland = _shores("i")
    sizes = np.diff(every.firsts)
    firsts = np.r_[0, np.cumsum(sizes[~inland])]
    corners = np.asfortranarray(every.xy[np.repeat(~inland, sizes)])
    sea = Rings(None, corners, firsts, every.polygon_of_ring[~inland])
    at = waypoints.longitude_deg, waypoints.latitude_deg
    return sea if on_land(*at)[sea.holding(*at)[0]].all() else every


def _channel_middles(walls: Walls, region: shapely.Polygon, cell_km: float) -> Array:
    """The centres of the circles, up to two cells in radius, that touch the walls thrice."""
    points = walls.points(min(_CHANNEL_STEP_KM, max(cell_km, _WALL_STEP_KM)))
    # The box's corners keep a single straight wall from being a flat triangulation.
    box = [walls.low, walls.high, [walls.low[0], walls.high[1]], [walls.high[0], walls.low[1]]]
    points = np.r_[points[shapely.contains_xy(region, points)], box]
    corners = (points @ [1, 1j])[Delaunay(points).simplices]
    a, b = (corners[:, 1:] - corners[:, :1]).T
    twice_area = 2j * (a.conj() * b).imag
    to_centre = (abs(a) ** 2 * b - abs(b) ** 2 * a) / np.where(twice_area == 0, 1e-12, twice_area)
    centres = (corners[:, 0] + to_centre)[abs(to_centre) < 2 * cell_km]
    # In the narrowest channels the centres lie too far apart for their discs to meet.
    tight = corners[abs(to_centre) < 0.75 * _CHANNEL_STEP_KM]
    centres = np.r_[centres, np.unique((tight + np.roll(tight, 1, axis=1)) / 2)]
    return np.column_stack([centres.real, centres.imag])


def _thinned(xy: Array, clear_km: Array) -> Mask:
    """The point of most clearance in each square of about half that clearance."""
    level = np.floor(np.log2(np.maximum(clear_km, _WALL_STEP_KM)))
    square = np.floor(xy / (0.7 * 2 ** level[:, None]))
    keys = np.column_stack([level, square]).astype(np.int64) @ [1 << 44, 1 << 22, 1]
    order = np.argsort(-clear_km)
    kept = np.zeros(len(xy), bool)
    kept[order[np.unique(keys[order], return_index=True)[1]]] = True
    return kept


def _links(xy: Array, clear_km: Array, loose: int) -> Indices:
    """Edges from each of the first `loose` nodes, which are off the lattice, to its nearest."""
    apart_km, nearest = KDTree(xy).query(xy[:loose], min(_NEIGHBOURS + 1, len(xy)))
    own = np.broadcast_to(np.arange(loose)[:, None], nearest.shape)
    covered = (apart_km < clear_km[own] + clear_km[nearest]) & (own != nearest)
    covered &= (clear_km[own] > 0) & (clear_km[nearest] > 0)
    first, last = own[covered], nearest[covered]
    pairs = np.sort(np.minimum(first, last) * len(xy) + np.maximum(first, last))
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]  # quicker than np.unique's hashing
    return np.column_stack(np.divmod(pairs, len(xy))).astype(np.int32)


def _lattice_lines(grid: Indices, clear_km: Array, cell_km: float) -> list[Indices]:
    """For each direction, a row of the nodes that each edge passes, from end to end."""
    padded = np.pad(grid, _REACH, constant_values=-1)
    column, row = np.nonzero(padded >= 0)
    lines = []
    for east, north in _STEPS:
        shares = np.linspace(0, 1, max(abs(east), abs(north)) + 1)
        passed = np.column_stack(
            [padded[column + round(s * east), row + round(s * north)] for s in shares]
        )
        covered = clear_km[passed[:, 0]] + clear_km[passed[:, -1]] > cell_km * np.hypot(east, north)
        lines.append(passed[covered & (passed >= 0).all(axis=1)])
    return lines


def _shares_km(lines: Indices, xy: Array) -> sparse.csr_array:
    """The trapezoidal rule's weights along each line."""
    count, width = lines.shape
    first, last = xy[lines[:, 0]], xy[lines[:, -1]]
    length_km = np.hypot(*(last - first).T) / Plane.scale((first + last) / 2)
    weights = np.r_[0.5, np.ones(width - 2), 0.5] / (width - 1)
    # Two waypoints may coincide, and a weight of zero would be no edge.
    shares_km = np.outer(np.maximum(length_km, 1e-9), weights).ravel()
    firsts = np.arange(count + 1, dtype=np.int32) * width
    return sparse.csr_array((shares_km, lines.ravel(), firsts), (count, len(xy)))
