"""A path of the graph, pulled taut: its corners are cut wherever the charts allow it."""

from itertools import pairwise

import numpy as np

from icelib._numbers import Array, Mask
from icelib.navigation._geometry import GEOD, Indices
from icelib.navigation._ground import (
    OFFING_KM,
    Ground,
    cheapest_tree,
    laid,
    path_in,
    sailed,
    surprising,
)

_STEP_KM = 1.0
# A waypoint must save this share of the passage's cost, or it is left out.
_TURN_COST = 2e-5
_MOST_ROUNDS = 15
# Where a corner may be cut, in cells before and after it.
_CUTS = np.array([0.25, 1.0, 3.0])


def pulled_taut(ground: Ground, points: Array, fixed: Mask) -> Array:
    """Waypoints in degrees, of which the fixed ones are among those given."""
    points, fixed = _straightened(ground, points, fixed)
    for _ in range(2):
        if not fixed.all():
            points, fixed = _straightened(ground, *_with_cuts(ground, points, fixed))
    return points


def _with_cuts(ground: Ground, points: Array, fixed: Mask) -> tuple[Array, Mask]:
    """The same line, with more points on both sides of each corner that may be cut."""
    course_deg, _, length_m = GEOD.inv(*points[:-1].T, *points[1:].T)
    cuts_m = 1000 * ground.waters.cell_km * _CUTS
    more, still_fixed = [], []
    for i, leg_m in enumerate(length_m):
        near_m = cuts_m[cuts_m < leg_m / 2]
        at_m = np.r_[0, [] if fixed[i] else near_m, [] if fixed[i + 1] else leg_m - near_m[::-1]]
        lon, lat, _ = GEOD.fwd(*np.tile([*points[i], course_deg[i]], (len(at_m), 1)).T, at_m)
        more.append(np.column_stack([lon, lat]))
        still_fixed.append((at_m == 0) & fixed[i])
    return np.round(np.vstack([*more, points[-1]]), 6), np.concatenate([*still_fixed, [True]])


def _straightened(ground: Ground, points: Array, fixed: Mask) -> tuple[Array, Mask]:
    """The cheapest path along these points that may pass over any but the fixed ones."""
    skips, count = _shortcuts(np.flatnonzero(fixed)), len(points)
    if not skips.size:
        return points, fixed
    own, starts = sailed(ground, points)
    lines = laid(ground, points[skips[:, 0]], points[skips[:, 1]], starts[skips[:, 0]], _STEP_KM)
    # A shortcut keeps as far off the shore as its ends do, and half a step at least.
    walls = ground.waters.walls
    offing_km = walls.clearance_km(walls.plane.xy(*points.T), OFFING_KM)
    clear = lines.clearance_km > np.maximum(0.9 * offing_km[skips].min(axis=1), _STEP_KM / 2)
    ends = np.r_[np.column_stack([np.arange(count - 1), np.arange(1, count)]), skips]
    cost = np.r_[own.cost, np.where(clear, lines.cost, np.inf)]
    turn = _TURN_COST * own.cost[np.isfinite(own.cost)].sum()
    number = {pair: i for i, pair in enumerate(map(tuple, ends.tolist()))}
    for round_ in range(_MOST_ROUNDS):
        before = cheapest_tree(count, ends, cost + turn, 0, directed=True)[1]
        if (kept := path_in(before, 0, count - 1)) is None:
            break
        taken = [number[pair] for pair in pairwise(kept.tolist())]
        true_cost = sailed(ground, points[kept])[0].cost
        if not surprising(true_cost, cost[taken], round_).any():
            return points[kept], fixed[kept]
        cost[taken] = true_cost
    return points, fixed


def _shortcuts(fixed: Indices) -> Indices:
    """Pairs of places in a path: spans of every size, the longer ones from fewer starts."""
    pairs = set()
    for first, last in pairwise(fixed.tolist()):
        span = 2
        while span < 2 * (last - first):
            starts = range(first - span // 2, last, max(span // 2, 1))
            pairs |= {(max(start, first), min(start + span, last)) for start in starts}
            span = span * 3 // 2
        pairs.add((first, last))
    return np.array(sorted((a, b) for a, b in pairs if b - a > 1), np.int64).reshape(-1, 2)
