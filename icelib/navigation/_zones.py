"""The outlines of Canada's 16 shipping safety control zones (C.R.C., c. 356)."""

from collections.abc import Mapping
from functools import cache
from itertools import pairwise
from types import MappingProxyType

import numpy as np
import pandas as pd
import shapely
from numpy.typing import ArrayLike, NDArray

from icelib._numbers import Array, Mask
from icelib.navigation._geometry import GEOD, polar_plane, wrapped
from icelib.resources import shipped

# The seaward boundary is drawn from the coastline, and the legal baselines lie further out.
SEAWARD_DOUBT_KM = 40.0
_STEP_M = 5000


def rule_table(name: str) -> pd.DataFrame:
    """A shipped table of `data/rules`, as text."""
    return pd.read_csv(shipped("data", "rules", f"{name}.csv"), comment="#", dtype=str)


def _points(table: pd.DataFrame) -> list[tuple[float, float]]:
    """Longitudes and latitudes from degrees and minutes, west and north."""

    def degrees(text: str) -> float:
        whole, minutes = text.split()
        return int(whole) + int(minutes) / 60

    return [(-degrees(row.west), degrees(row.north)) for row in table.itertuples()]


def _geodesics(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """The way through the points in short steps, without the first."""
    way = []
    for start, end in pairwise(points):
        steps = int(GEOD.inv(*start, *end)[2] // _STEP_M) + 1
        way += [*GEOD.npts(*start, *end, steps), end]
    return way


@cache
def _seaward() -> list[tuple[float, float]]:
    return _points(rule_table("canada_seaward_boundary"))


def _outline(clauses: pd.DataFrame) -> shapely.Polygon:
    """In degrees, where parallels and meridians are straight already."""
    start, *ends = _points(clauses)
    ring = [start]
    for along, end in zip(clauses.along.iloc[1:], ends, strict=True):
        if along == "seaward":
            first, last = _seaward().index(ring[-1]), _seaward().index(end)
            ring += _geodesics(_seaward()[first : last + 1])
        elif along in ("parallel", "meridian"):
            ring.append(end)
        else:
            ring += _geodesics([ring[-1], end])
    return shapely.Polygon(ring)


@cache
def zone_outlines() -> Mapping[int, shapely.Polygon]:
    """Canada's shipping safety control zones as polygons.

    A shore is replaced by a line inland, so an outline holds for water only. The seaward
    boundary is approximate.

    Returns
    -------
    mapping of int to shapely.Polygon
        The outline of each of zones 1 to 16, in degrees east and north.

    References
    ----------
    Shipping Safety Control Zones Order, C.R.C., c. 356, Schedule 1.
    """
    outlines = {}
    for zone, clauses in rule_table("canada_zones").groupby("zone", sort=False):
        excluded = ~clauses.clause.str.isdigit()
        outline = _outline(clauses[~excluded])
        for _, bay in clauses[excluded].groupby("clause"):
            outline = outline.difference(_outline(bay))
        shapely.prepare(outline)
        outlines[int(str(zone))] = outline
    return MappingProxyType(outlines)


def canadian_zone(longitude_deg: ArrayLike, latitude_deg: ArrayLike) -> NDArray[np.int64]:
    """The Canadian shipping safety control zone of each point at sea.

    Parameters
    ----------
    longitude_deg, latitude_deg : array_like
        Positions in degrees east and north.

    Returns
    -------
    numpy.ndarray of int
        The zone, 1 to 16, or 0 outside all of them. A point on the line between two zones takes
        the lower number.

    References
    ----------
    Shipping Safety Control Zones Order, C.R.C., c. 356, Schedule 1.

    Examples
    --------
    Lancaster Sound, Victoria Strait, and the sea off Nuuk:

    >>> canadian_zone([-85, -101, -53], [74.2, 69.3, 64]).tolist()
    [13, 7, 0]
    """
    lon, lat = np.broadcast_arrays(wrapped(np.asarray(longitude_deg, float)), latitude_deg)
    zones = np.zeros(lon.shape, np.int64)
    near = (lat >= 60) & (lon >= -141) & (lon < -50)
    if near.any():
        for zone, outline in reversed(list(zone_outlines().items())):
            zones[near] = np.where(
                shapely.intersects_xy(outline, lon[near], lat[near]), zone, zones[near]
            )
    return zones


@cache
def _seaward_band() -> shapely.Polygon:
    """In the polar plane, whose scale is within 4% of true along the boundary."""
    lon, lat = np.transpose([_seaward()[0], *_geodesics(_seaward())])
    line = shapely.LineString(np.column_stack(polar_plane(True).transform(lon, lat)))
    band = line.buffer(1000 * SEAWARD_DOUBT_KM)
    shapely.prepare(band)
    return band


def near_seaward_boundary(longitude_deg: Array, latitude_deg: Array) -> Mask:
    """Which points lie so near the approximate boundary that they may be on its other side."""
    near = (latitude_deg > 59) & (longitude_deg > -143) & (longitude_deg < -45)
    if near.any():
        x, y = polar_plane(True).transform(longitude_deg[near], latitude_deg[near])
        near[near] = shapely.intersects_xy(_seaward_band(), x, y)
    return near
