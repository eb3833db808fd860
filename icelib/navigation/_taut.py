"""A path of the graph, pulled taut: its corners are cut wherever the charts allow it."""

from itertools import pairwise

import numpy as np

from icelib._numbers import Array, Mask
from icelib.navigation._geometry import GEOD, Indices
from icelib.navigation._ground import OFFING_KM, Ground, cheapest_tree, laid, path_in, sailed

# Shortcuts are sampled at this share of the path's length, within these bounds in km.
_STEP, _STEP_BOUNDS_KM = 1 / 4000, (0.1, 1.0)
# A waypoint must save this share of the passage's cost, or it is left out.
_TURN_COST = 1e-5
# Where a corner may be cut, in shares of the legs before and after it.
_CUTS = np.array([1 / 40, 1 / 4])
# The pulling ends when a pass saves less than this share of the cost.
_MOST_PASSES, _SETTLED = 3, 2e-4


def pulled_taut(ground: Ground, points: Array, fixed: Mask, starts: Array) -> Array:
    """Waypoints in degrees, from those of a path and the day on which she leaves each."""
    step_km = float(np.clip(_STEP * _legs_m(points)[1].sum() / 1000, *_STEP_BOUNDS_KM))
    passes, last_cost = [points], np.inf
    while len(passes) <= _MOST_PASSES and not fixed.all():
        kept, cost, days = _straightened(ground, points, fixed, starts, step_km)
        passes.append(points[kept])
        if not cost < (1 - _SETTLED) * last_cost:
            break
        last_cost = cost
        points, fixed, place = _with_cuts(points[kept], fixed[kept], step_km)
        starts = np.interp(place, np.arange(len(kept)), starts[0] + np.cumsum([0, *days]))
    permitted = (p for p in passes[:0:-1] if np.isfinite(sailed(ground, p)[0].cost).all())
    return next(permitted, passes[0])


def _legs_m(points: Array) -> tuple[Array, Array]:
    course_deg, _, length_m = GEOD.inv(*points[:-1].T, *points[1:].T)
    return course_deg, length_m


def _with_cuts(points: Array, fixed: Mask, step_km: float) -> tuple[Array, Mask, Array]:
    """The same line, with more points round each corner, and their places among the old ones."""
    course_deg, length_m = _legs_m(points)
    places = [float(len(length_m))]
    for i, leg_m in enumerate(length_m):
        cuts = _CUTS[leg_m * _CUTS > 2000 * step_km]
        places += [i, *(() if fixed[i] else i + cuts), *(() if fixed[i + 1] else i + 1 - cuts)]
    place = np.sort(places)
    leg = np.minimum(place.astype(int), len(length_m) - 1)
    gone_m = (place - leg) * length_m[leg]
    lon, lat, _ = GEOD.fwd(points[leg, 0], points[leg, 1], course_deg[leg], gone_m)
    return np.round(np.column_stack([lon, lat]), 6), np.isin(place, np.flatnonzero(fixed)), place


def _straightened(
    ground: Ground, points: Array, fixed: Mask, starts: Array, step_km: float
) -> tuple[Indices, float, Array]:
    """The cheapest path along these points through all the fixed ones, its cost and its days."""
    count, skips = len(points), _shortcuts(np.flatnonzero(fixed))
    ends = np.r_[np.column_stack([np.arange(count - 1), np.arange(1, count)]), skips]
    first, last = ends.T
    # A shortcut is sampled to both sides in turn, so that no corner of ice slips between samples.
    aside_km = np.where(last - first > 1, step_km / 2, 0)
    lines = laid(ground, points[first], points[last], starts[first], step_km, aside_km=aside_km)
    # It keeps as far off the shore as its ends do.
    walls = ground.waters.walls
    offing_km = 0.9 * walls.clearance_km(walls.plane.xy(*points.T), OFFING_KM)[ends].min(axis=1)
    clear = (lines.clearance_km > np.maximum(offing_km, step_km / 2)) | (last - first == 1)
    cost, own = np.where(clear, lines.cost, np.inf), lines.cost[: count - 1]
    turn = _TURN_COST * own[np.isfinite(own)].sum()
    before = cheapest_tree(count, ends, cost + turn, 0, directed=True)[1]
    if (kept := path_in(before, 0, count - 1)) is None:
        return np.arange(count), np.inf, lines.days[: count - 1]
    number = {pair: i for i, pair in enumerate(map(tuple, ends.tolist()))}
    taken = [number[pair] for pair in pairwise(kept.tolist())]
    return kept, float(cost[taken].sum()), lines.days[taken]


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
