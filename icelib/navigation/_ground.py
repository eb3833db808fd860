"""What the search for a route stands on: the graph, lines laid on the charts, cheapest paths."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import KDTree

from icelib._numbers import Array
from icelib.navigation._geometry import GEOD, Indices, subdivided
from icelib.navigation._tariff import Rates
from icelib.navigation._waters import Waters

FINE_KM = 0.25
OFFING_KM = 2.0
TIME_ROUNDS = 4


@dataclass(frozen=True, eq=False)
class Ground:
    """The graph, the nodes that she must pass in turn, and the rates at the nodes of her sea.

    `place` gives each node's place in the rates. `hazards` are points at which the assessment has
    found forbidden ice that the search passed over, and `berth_km` the distance to keep from them.
    """

    waters: Waters
    marks: Indices
    rates: Rates
    place: Indices
    hazards: Array | None = None
    berth_km: float = FINE_KM

    def degrees(self, nodes: Indices) -> Array:
        """A row of longitude and latitude for each node."""
        return np.column_stack(self.waters.walls.plane.degrees(self.waters.xy[nodes]))


@dataclass(frozen=True, eq=False)
class Lines:
    """Straight lines laid on the charts. A line's cost is infinite if she may not sail it."""

    days: Array
    cost: Array
    clearance_km: Array
    worst_xy: Array


def sailed(ground: Ground, points: Array) -> tuple[Lines, Array]:
    """A path's lines, sailed in turn from the departure, and the day on which each is begun."""
    starts = np.full(len(points) - 1, ground.rates.tariff.start_day)
    lines = laid(ground, points[:-1], points[1:], starts, FINE_KM, chained=True)
    return lines, starts + np.cumsum(lines.days) - lines.days


def laid(
    ground: Ground,
    first: Array,
    last: Array,
    starts: Array,
    step_km: float | Array,
    *,
    chained: bool = False,
    aside_km: Array | None = None,
) -> Lines:
    """Geodesics, each sailed from its day of `starts`, or after the one before if `chained`.

    With `aside_km`, the ice of each line is sampled so far to port and to starboard in turn.
    """
    course_deg, _, length_m = GEOD.inv(*first.T, *last.T)
    pieces = np.maximum(np.ceil(length_m / 1000 / step_km), 1).astype(np.int64)
    line, share = subdivided(pieces)
    km, firsts = (length_m / 1000 / pieces)[line], np.cumsum(pieces) - pieces
    gone_m = share * length_m[line] + 500 * km
    lon, lat, back_deg = GEOD.fwd(first[line, 0], first[line, 1], course_deg[line], gone_m)
    walls = ground.waters.walls
    points = walls.plane.xy(lon, lat)
    if aside_km is not None:
        side_deg = back_deg + np.where(np.arange(len(line)) % 2, 90, -90)
        lon, lat, _ = GEOD.fwd(lon, lat, side_deg, 1000 * aside_km[line])

    rates, days = ground.rates.elsewhere(lon, lat), starts[line]
    for _ in range(TIME_ROUNDS):
        permitted, pace, cost = rates.on(days)
        gone = np.cumsum(km * pace) - km * pace
        days = starts[line] + gone - (0 if chained else gone[firsts][line])
    if ground.hazards is not None:
        permitted &= KDTree(ground.hazards).query(points)[0] > ground.berth_km
    cost = np.where(permitted, cost, np.inf)
    return Lines(
        np.add.reduceat(km * pace, firsts),
        np.add.reduceat(np.maximum(km, 1e-9) * cost, firsts),
        np.minimum.reduceat(walls.clearance_km(points, OFFING_KM + FINE_KM), firsts),
        points[np.lexsort([-cost, line])[firsts]],
    )


def cheapest_tree(
    count: int, ends: Indices, cost: Array, root: int, directed: bool = False
) -> tuple[Array, Indices]:
    """Each node's least cost from the root, and its predecessor (negative if it has none)."""
    open_ = np.isfinite(cost)
    graph = sparse.csr_array((cost[open_], (ends[open_, 0], ends[open_, 1])), (count, count))
    total, before = csgraph.dijkstra(graph, directed, root, return_predecessors=True)
    return total, before


def path_in(before: Indices, first: int, last: int) -> Indices | None:
    path = [last]
    while path[-1] != first:
        if before[path[-1]] < 0:
            return None
        path.append(before[path[-1]])
    return np.array(path[::-1])
