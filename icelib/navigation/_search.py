"""The cheapest path through the waters: found on the graph, checked on the charts, straightened.

The graph knows the ice only at its nodes. So each path is laid on the charts at a fine step. The
edges that meet forbidden or dearer ice there take their true cost, as do their neighbours, and the
search is run again.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from icelib._numbers import Array, Mask
from icelib.navigation._geometry import Indices
from icelib.navigation._ground import (
    FINE_KM,
    TIME_ROUNDS,
    Ground,
    cheapest_tree,
    laid,
    path_in,
    sailed,
)
from icelib.navigation._passage import Passage
from icelib.navigation._routes import Route
from icelib.navigation._taut import pulled_taut

_CLOSED_COST = 1e4
_MOST_ROUNDS = 60
# For so many rounds, a line is corrected if it costs this share of the path more than was thought.
_COST_ROUNDS, _SURPRISE = 6, 0.01
_MOST_REACH = 6.0
_MOST_ATTEMPTS = 5
# Between two waypoints, she is first sought within this many times their distance.
_DETOUR = 3.0


@dataclass(frozen=True, eq=False)
class _Section:
    """The path from one waypoint to the next, the graph's cost of each edge, and her arrival."""

    nodes: Indices
    cost: Array
    arrival_day: float


def assessed(ground: Ground, route: Route) -> tuple[Passage, Array]:
    """Her passage as for any route, and each leg's lower RIO: on departure, and on arrival."""
    tariff = ground.rates.tariff
    voyage = tariff.voyage_of(tariff.data.along(route))
    ship = tariff.ice_class, tariff.departure, tariff.escorted
    passage = voyage.sail(*ship)
    return passage, np.minimum(passage.rio, voyage.sail(*ship, charts_follow=False).rio)


def search(ground: Ground) -> Route | None:
    """The cheapest route whose assessment finds no negative RIO and no unknown water."""
    measured = np.zeros(len(ground.waters.ends))
    for _ in range(_MOST_ATTEMPTS):
        if (path := _checked_path(ground, measured)) is None:
            return None
        route = _route(pulled_taut(ground, *path))
        passage, rio = assessed(ground, route)
        if (rio >= 0).all():
            return route
        legs, barred = passage.along.legs, ~(rio >= 0)
        found = ground.waters.walls.plane.xy(legs.longitude_deg[barred], legs.latitude_deg[barred])
        hazards = found if ground.hazards is None else np.r_[ground.hazards, found]
        ground = replace(ground, hazards=hazards, berth_km=2 * ground.berth_km)
    return None


def least_closed(ground: Ground) -> Route | None:
    """The route with the least forbidden water, or None if land or a no-go area bars the way."""
    measured, day = np.zeros(len(ground.waters.ends)), ground.rates.tariff.start_day
    sections = []
    for first, last in pairwise(ground.marks):
        found = _section(ground, first, last, day, measured, closed_cost=_CLOSED_COST)
        if found is None:
            return None
        sections.append(found)
        day = found.arrival_day
    return _route(ground.degrees(_joined(sections)[0]))


def _route(points: Array) -> Route:
    return Route(points[:, 0], points[:, 1], "Found route")


def _joined(sections: list[_Section]) -> tuple[Indices, Mask]:
    """The sections end to end, and which of the nodes are the user's waypoints."""
    nodes = np.concatenate([sections[0].nodes[:1], *(section.nodes[1:] for section in sections)])
    fixed = np.zeros(len(nodes), bool)
    fixed[np.cumsum([0, *(len(section.cost) for section in sections)])] = True
    return nodes, fixed


def _checked_path(ground: Ground, measured: Array) -> tuple[Array, Mask, Array] | None:
    """A path's points, which of them are waypoints, and the day on which she leaves each.

    The costs that edges are found to have on the charts are put in `measured`.
    """
    pairs = list(pairwise(ground.marks))
    found: dict[int, _Section] = {}
    for round_ in range(_MOST_ROUNDS):
        day = ground.rates.tariff.start_day
        for i, (first, last) in enumerate(pairs):
            if i not in found:
                if (section := _section(ground, first, last, day, measured)) is None:
                    return None
                found[i] = section
            day = found[i].arrival_day
        sections = [found[i] for i in range(len(pairs))]
        nodes, fixed = _joined(sections)
        lines, starts = sailed(ground, ground.degrees(nodes))
        thought = np.concatenate([section.cost for section in sections])
        failed = np.flatnonzero(_surprising(lines.cost, thought, round_))
        if not failed.size:
            return ground.degrees(nodes), fixed, starts
        ends = np.column_stack([nodes[failed], nodes[failed + 1]])
        # A long thin band of ice takes many rounds, so each looks further than the last.
        _measure_round(ground, measured, lines.worst_xy[failed], starts[failed], 1.3**round_)
        measured[ground.waters.edges_between(ends)] = lines.cost[failed]
        for i in np.unique(np.cumsum(fixed)[failed] - 1):
            del found[i]
    return None


def _surprising(cost: Array, thought: Array, round_: int) -> Mask:
    """Which lines are forbidden or, in the first rounds, much dearer than was thought."""
    if round_ >= _COST_ROUNDS:
        return np.isinf(cost)
    return cost > thought + _SURPRISE * thought.sum()


def _section(
    ground: Ground, first: int, last: int, day: float, measured: Array, closed_cost: float = np.inf
) -> _Section | None:
    """The cheapest path between two nodes."""
    waters, xy = ground.waters, ground.waters.xy
    by_way_km = np.hypot(*(xy - xy[first]).T) + np.hypot(*(xy - xy[last]).T)
    within = by_way_km < _DETOUR * by_way_km[first] + 10 * waters.cell_km
    in_her_sea = ground.place >= 0
    for usable in (within & in_her_sea, in_her_sea):
        found = _timed_path(ground, usable, measured, (first, last), day, closed_cost)
        if found is not None or within[in_her_sea].all():
            break
    return found


def _timed_path(
    ground: Ground,
    usable: Mask,
    measured: Array,
    marks: tuple[int, int],
    day: float,
    closed_cost: float,
) -> _Section | None:
    """Dijkstra's search, repeated until each node has the ice of the day when she gets there."""
    waters, (first, last) = ground.waters, marks
    nodes = np.flatnonzero(usable)
    edges = np.flatnonzero(usable[waters.ends[:, 0]] & usable[waters.ends[:, 1]])
    count, through, ends = len(waters.xy), waters.through[edges], waters.ends[edges]
    arrival, cost, pace = np.full(count, day), np.zeros(count), np.zeros(count)
    found = None
    for _ in range(TIME_ROUNDS):
        used = cost.copy()
        permitted, pace[nodes], own = ground.rates.on(arrival[nodes], ground.place[nodes])
        cost[nodes] = np.where(permitted, own, closed_cost * own[permitted].max(initial=own.min()))
        if (cost == used).all():
            break
        total, before = cheapest_tree(
            count, ends, np.maximum(through @ cost, measured[edges]), first
        )
        reached = before >= 0
        step_km = np.hypot(*(waters.xy - waters.xy[np.where(reached, before, first)]).T)
        step_days = step_km / waters.walls.plane.scale(waters.xy) * pace
        arrival[reached] = day + _down_the_tree(before, step_days)[reached]
        path = path_in(before, first, last)
        found = None if path is None else _Section(path, np.diff(total[path]), arrival[last])
    return found


def _down_the_tree(before: Indices, steps: Array) -> Array:
    """The sum of the steps from the root to each node. Each pass doubles the reach of the sums."""
    sums = np.where(before >= 0, steps, 0)
    above = np.where(before >= 0, before, np.arange(len(before)))
    while (above[above] != above).any():
        sums, above = sums + sums[above], above[above]
    return sums


def _measure_round(
    ground: Ground, measured: Array, stops: Array, days: Array, reach: float
) -> None:
    """Lay on the charts the edges that pass within `reach` cells of a stop, or of their length."""
    waters, xy = ground.waters, ground.waters.xy
    reach = min(reach, _MOST_REACH)
    apart_km, stop = KDTree(stops).query(xy, distance_upper_bound=(reach + 5) * waters.cell_km)
    about = np.isfinite(apart_km)
    edges = np.flatnonzero(about[waters.ends[:, 0]] & about[waters.ends[:, 1]] & (measured == 0))
    ends = waters.ends[edges]
    nearest = stop[ends[:, 0]]
    run, to_stop = xy[ends[:, 1]] - xy[ends[:, 0]], stops[nearest] - xy[ends[:, 0]]
    length_km = np.maximum(np.hypot(*run.T), 1e-9)
    share = np.clip((run * to_stop).sum(axis=1) / length_km**2, 0, 1)
    off_km = np.hypot(*(to_stop - share[:, None] * run).T)
    near = off_km < reach * np.minimum(length_km, waters.cell_km)
    if near.any():
        step_km = np.maximum(length_km[near] / 64, FINE_KM)
        first, last = ground.degrees(ends[near, 0]), ground.degrees(ends[near, 1])
        measured[edges[near]] = laid(ground, first, last, days[nearest[near]], step_km).cost
