"""What the search for a route stands on: the graph, lines laid on the charts, cheapest paths."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import KDTree

from icelib._numbers import Array, Mask
from icelib.navigation._geometry import GEOD, Indices, subdivided
from icelib.navigation._tariff import Rates
from icelib.navigation._waters import Waters

FINE_KM = 0.25
OFFING_KM = 2.0
TIME_ROUNDS = 4
# For so many rounds, a line is corrected if it costs this share of the path more than was thought.
_COST_ROUNDS, _SURPRISE = 6, 0.01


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
) -> Lines:
    """Geodesics, each sailed from its day of `starts`, or after the one before if `chained`."""
    course_deg, _, length_m = GEOD.inv(*first.T, *last.T)
    pieces = np.maximum(np.ceil(length_m / 1000 / step_km), 1).astype(np.int64)
    line, share = subdivided(pieces)
    km, firsts = (length_m / 1000 / pieces)[line], np.cumsum(pieces) - pieces
    lon, lat, _ = GEOD.fwd(*first[line].T, course_deg[line], share * length_m[line] + 500 * km)

    rates, days = ground.rates.elsewhere(lon, lat), starts[line]
    for _ in range(TIME_ROUNDS):
        permitted, pace, cost = rates.on(days)
        gone = np.cumsum(km * pace) - km * pace
        days = starts[line] + gone - (0 if chained else gone[firsts][line])
    walls = ground.waters.walls
    points = walls.plane.xy(lon, lat)
    if ground.hazards is not None:
        permitted &= KDTree(ground.hazards).query(points)[0] > ground.berth_km
    cost = np.where(permitted, cost, np.inf)
    return Lines(
        np.add.reduceat(km * pace, firsts),
        np.add.reduceat(np.maximum(km, 1e-9) * cost, firsts),
        np.minimum.reduceat(walls.clearance_km(points, OFFING_KM + FINE_KM), firsts),
        points[np.lexsort([-cost, line])[firsts]],
    )


def surprising(cost: Array, thought: Array, round_: int) -> Mask:
    """Which lines are forbidden or, in the first rounds, much dearer than was thought."""
    if round_ >= _COST_ROUNDS:
        return np.isinf(cost)
    return cost > thought + _SURPRISE * thought.sum()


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
