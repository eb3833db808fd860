"""The cheapest path through the waters: found on the graph, checked on the charts, straightened.

The graph knows the ice only at its nodes. So each path is laid on the charts at a fine step. The
edges that meet forbidden or dearer ice there take their true cost, as do their neighbours, and the
search is run again.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import KDTree

from icelib._numbers import Array, Mask
from icelib.navigation._geometry import Indices
from icelib.navigation._passage import Passage
from icelib.navigation._routes import Route
from icelib.navigation._tariff import Rates
from icelib.navigation._waters import Waters, along_geodesics

_FINE_KM = 0.25
_SHORTCUT_STEP_KM = 1.0
_OFFING_KM = 2.0
# A waypoint must save this share of the passage's cost, or it is left out.
_TURN_COST = 2e-5
_CLOSED_COST = 1e4
_MOST_ROUNDS = 60
# For so many rounds, an edge is corrected if it costs this share of the path more than was thought.
_COST_ROUNDS, _SURPRISE = 6, 0.01
_MOST_REACH = 6.0
_MOST_ATTEMPTS = 5
_TIME_ROUNDS = 4
# Between two waypoints, she is first sought within this many times their distance.
_DETOUR = 3.0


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
    berth_km: float = _FINE_KM

    def route(self, nodes: Indices) -> Route:
        lon, lat = self.waters.walls.plane.degrees(self.waters.xy[nodes])
        return Route(lon, lat, "Found route")


@dataclass(frozen=True, eq=False)
class _Lines:
    """Straight lines laid on the charts. A line's cost is infinite if she may not sail it."""

    days: Array
    cost: Array
    clearance_km: Array
    worst_xy: Array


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
    sailed = voyage.sail(*ship)
    return sailed, np.minimum(sailed.rio, voyage.sail(*ship, charts_follow=False).rio)


def search(ground: Ground) -> Route | None:
    """The cheapest route whose assessment finds no negative RIO and no unknown water."""
    measured = np.zeros(len(ground.waters.ends))
    for _ in range(_MOST_ATTEMPTS):
        sections = _checked_sections(ground, measured)
        if sections is None:
            return None
        nodes, fixed = _joined(sections)
        for _ in range(2):
            nodes, fixed = _straightened(ground, nodes, fixed)
        route = ground.route(nodes)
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
    return ground.route(_joined(sections)[0])


def _joined(sections: list[_Section]) -> tuple[Indices, Mask]:
    """The sections end to end, and which of the nodes are the user's waypoints."""
    nodes = np.concatenate([sections[0].nodes[:1], *(section.nodes[1:] for section in sections)])
    fixed = np.zeros(len(nodes), bool)
    fixed[np.cumsum([0, *(len(section.cost) for section in sections)])] = True
    return nodes, fixed


def _checked_sections(ground: Ground, measured: Array) -> list[_Section] | None:
    """A path from each waypoint to the next. Edges' costs on the charts are put in `measured`."""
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
        lines, starts = _sailed(ground, nodes)
        thought = np.concatenate([section.cost for section in sections])
        failed = np.flatnonzero(_surprising(lines.cost, thought, round_))
        if not failed.size:
            return sections
        ends = np.column_stack([nodes[failed], nodes[failed + 1]])
        # A long thin band of ice takes many rounds, so each looks further than the last.
        _measure_round(ground, measured, lines.worst_xy[failed], starts[failed], 1.3**round_)
        measured[ground.waters.edges_between(ends)] = lines.cost[failed]
        for i in np.unique(np.cumsum(fixed)[failed] - 1):
            del found[i]
    return None


def _surprising(cost: Array, thought: Array, round_: int) -> Mask:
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
    for _ in range(_TIME_ROUNDS):
        used = cost.copy()
        permitted, pace[nodes], own = ground.rates.on(arrival[nodes], ground.place[nodes])
        cost[nodes] = np.where(permitted, own, closed_cost * own[permitted].max(initial=own.min()))
        if (cost == used).all():
            break
        total, before = _tree(count, ends, np.maximum(through @ cost, measured[edges]), first)
        reached = before >= 0
        step_km = np.hypot(*(waters.xy - waters.xy[np.where(reached, before, first)]).T)
        step_days = step_km / waters.walls.plane.scale(waters.xy) * pace
        arrival[reached] = day + _down_the_tree(before, step_days)[reached]
        path = _path(before, first, last)
        found = None if path is None else _Section(path, np.diff(total[path]), arrival[last])
    return found


def _tree(
    count: int, ends: Indices, cost: Array, root: int, directed: bool = False
) -> tuple[Array, Indices]:
    """Each node's least cost from the root, and its predecessor (negative if it has none)."""
    open_ = np.isfinite(cost)
    graph = sparse.csr_array((cost[open_], (ends[open_, 0], ends[open_, 1])), (count, count))
    total, before = csgraph.dijkstra(graph, directed, root, return_predecessors=True)
    return total, before


def _path(before: Indices, first: int, last: int) -> Indices | None:
    path = [last]
    while path[-1] != first:
        if before[path[-1]] < 0:
            return None
        path.append(before[path[-1]])
    return np.array(path[::-1])


def _down_the_tree(before: Indices, steps: Array) -> Array:
    """The sum of the steps from the root to each node. Each pass doubles the reach of the sums."""
    sums = np.where(before >= 0, steps, 0)
    above = np.where(before >= 0, before, np.arange(len(before)))
    while (above[above] != above).any():
        sums, above = sums + sums[above], above[above]
    return sums


def _sailed(ground: Ground, nodes: Indices) -> tuple[_Lines, Array]:
    """A path's lines, sailed in turn from the departure, and the day on which each is begun."""
    ends, start = np.column_stack([nodes[:-1], nodes[1:]]), ground.rates.tariff.start_day
    lines = _laid(ground, ends, np.full(len(ends), start), _FINE_KM, chained=True)
    return lines, start + np.cumsum(lines.days) - lines.days


def _laid(
    ground: Ground, ends: Indices, starts: Array, step_km: float | Array, *, chained: bool = False
) -> _Lines:
    """Lines between nodes, each sailed from its day of `starts`, or after the last if `chained`."""
    walls, xy = ground.waters.walls, ground.waters.xy
    first, last = (walls.plane.degrees(xy[ends[:, side]]) for side in (0, 1))
    line, km, lon, lat = along_geodesics(first, last, step_km)
    firsts = np.searchsorted(line, np.arange(len(ends)))
    rates, days = ground.rates.elsewhere(lon, lat), starts[line]
    for _ in range(_TIME_ROUNDS):
        permitted, pace, cost = rates.on(days)
        gone = np.cumsum(km * pace) - km * pace
        days = starts[line] + gone - (0 if chained else gone[firsts][line])
    points = walls.plane.xy(lon, lat)
    if ground.hazards is not None:
        permitted &= KDTree(ground.hazards).query(points)[0] > ground.berth_km
    cost = np.where(permitted, cost, np.inf)
    return _Lines(
        np.add.reduceat(km * pace, firsts),
        np.add.reduceat(km * cost, firsts),
        np.minimum.reduceat(walls.clearance_km(points, _OFFING_KM + _FINE_KM), firsts),
        points[np.lexsort([-cost, line])[firsts]],
    )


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
        step_km = np.maximum(length_km[near] / 64, _FINE_KM)
        measured[edges[near]] = _laid(ground, ends[near], days[nearest[near]], step_km).cost


def _straightened(ground: Ground, nodes: Indices, fixed: Mask) -> tuple[Indices, Mask]:
    """The cheapest path along these nodes that may pass over any but the fixed ones."""
    own, starts = _sailed(ground, nodes)
    skips = _shortcuts(np.flatnonzero(fixed))
    if not skips.size or np.isinf(own.cost).any():
        return nodes, fixed
    lines = _laid(ground, nodes[skips], starts[skips[:, 0]], _SHORTCUT_STEP_KM)
    # A shortcut keeps as far off the shore as its ends do, and a step's half at least.
    offing_km = ground.waters.walls.clearance_km(ground.waters.xy[nodes], _OFFING_KM)
    clear = lines.clearance_km > np.maximum(
        0.9 * offing_km[skips].min(axis=1), _SHORTCUT_STEP_KM / 2
    )
    steps = np.column_stack([np.arange(len(nodes) - 1), np.arange(1, len(nodes))])
    ends = np.r_[steps, skips]
    cost, turn = np.r_[own.cost, np.where(clear, lines.cost, np.inf)], _TURN_COST * own.cost.sum()
    number = {pair: i for i, pair in enumerate(map(tuple, ends.tolist()))}
    for round_ in range(_MOST_ROUNDS // 4):
        before = _tree(len(nodes), ends, cost + turn, 0, directed=True)[1]
        if (kept := _path(before, 0, len(nodes) - 1)) is None:
            break
        taken = [number[pair] for pair in pairwise(kept.tolist())]
        true_cost = _sailed(ground, nodes[kept])[0].cost
        if not _surprising(true_cost, cost[taken], round_).any():
            return nodes[kept], fixed[kept]
        cost[taken] = true_cost
    return nodes, fixed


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
