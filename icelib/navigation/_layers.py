"""The ice of one date, in each of the forms that files give it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from icelib._numbers import Array
from icelib.constants import DAY_S
from icelib.navigation._files import Source
from icelib.navigation._geometry import Indices, Rings, on_sphere_km
from icelib.navigation._ice import Ice
from icelib.navigation._polaris import risk_index
from icelib.navigation._routes import Legs

if TYPE_CHECKING:
    from scipy.spatial import KDTree

# For each leg, the row of a layer's ice that holds there, or -1.
Finder = Callable[[Legs], Indices]
DAY = np.timedelta64(DAY_S, "s")
EPOCH = np.datetime64("1970-01-01", "s")
_NO_FILE = Source("", "")


@dataclass(frozen=True, eq=False)
class Layer:
    """One chart, or one time of a grid. It holds from `start` to `end`, or always if they are None.

    `find` gives a row for each leg, and `rows` the ice of such rows. `lacks` is "concentration" or
    "thickness" for a grid with only the other. A grid gives no stages. `cell_mean` marks a
    thickness that is a mean over ice and water, and has yet to be divided by the cover.
    """

    name: str
    start: np.datetime64 | None
    end: np.datetime64 | None
    find: Finder
    rows: Callable[[Indices], Ice]
    lacks: str = ""
    gridded: bool = False
    cell_mean: bool = False
    source: Source = _NO_FILE


def spans_of(layers: Sequence[Layer]) -> Array:
    """Each layer's first and last moment, in days since 1970; infinite if it has no date."""
    spans = np.tile([-np.inf, np.inf], (len(layers), 1))
    for i, layer in enumerate(layers):
        if layer.start is not None and layer.end is not None:
            spans[i] = (layer.start - EPOCH) / DAY, (layer.end - EPOCH) / DAY
    return spans


def in_polygons(rings: Rings, ice: Ice) -> Finder:
    """Where a chart's polygons overlap, the worst ice holds."""
    badness = np.nan_to_num(-risk_index(ice, "none"), nan=1000)

    def find(legs: Legs) -> Indices:
        point, polygon = rings.holding(*legs._in_plane(rings.plane))
        order = np.argsort(badness[polygon], kind="stable")
        order = order[ice.charted[polygon[order]]]
        found = np.full(len(legs.length_km), -1)
        found[point[order]] = polygon[order]
        return found

    return find


def near_points(longitude_deg: Array, latitude_deg: Array, reach_km: float | None = None) -> Finder:
    """The nearest point within reach, which is by default four fifths of the points' spacing."""
    from scipy.spatial import KDTree

    lon, lat = np.asarray(longitude_deg, float), np.asarray(latitude_deg, float)
    placed = np.flatnonzero((np.abs(lon) <= 360) & (np.abs(lat) <= 90))
    points = on_sphere_km(lon.ravel()[placed], lat.ravel()[placed])
    tree = KDTree(points, balanced_tree=False, compact_nodes=False)
    if reach_km is None and lon.ndim == 2:
        # A grid's cells may be oblong.
        corners = on_sphere_km(lon, lat)
        sides = [np.linalg.norm(np.diff(corners, axis=axis), axis=-1) for axis in (0, 1)]
        reach_km = 0.8 * max(float(np.nanmedian(side)) for side in sides if side.size)
    elif reach_km is None:
        reach_km = min(0.8 * _spacing_km(tree), 100.0)

    def find(legs: Legs) -> Indices:
        at = on_sphere_km(legs.longitude_deg, legs.latitude_deg)
        return np.append(placed, -1)[tree.query(at, distance_upper_bound=reach_km)[1]]

    return find


def _spacing_km(tree: "KDTree") -> float:
    """The usual distance between neighbours; the longer side if the points form oblong cells."""
    if tree.n < 2:
        return 0.0
    sample = tree.data[:: tree.n // 500 + 1]
    apart, neighbours = tree.query(sample, list(range(2, min(tree.n, 64) + 1)))
    distinct = apart[:, 0] > 0
    if not distinct.any():
        return 0.0
    apart, neighbours, sample = apart[distinct], neighbours[distinct], sample[distinct]
    directions = (tree.data[neighbours] - sample[:, None]) / apart[..., None]
    abeam = np.abs((directions * directions[:, :1]).sum(axis=-1)) < 0.5
    # Along a single line nothing lies abeam, and the nearest neighbour stands.
    across = apart[np.arange(len(apart)), abeam.argmax(axis=1)]
    nearest_km, across_km = float(np.median(apart[:, 0])), float(np.median(across))
    return across_km if across_km > 1.2 * nearest_km else nearest_km
