"""The fastest route that POLARIS permits, the safest, and what would open a way that is closed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from icelib._numbers import require
from icelib.constants import DAY_HOURS, KNOT_KM_H
from icelib.errors import InputError, unknown_name, warn
from icelib.navigation._geometry import Rings
from icelib.navigation._ground import Ground
from icelib.navigation._passage import Voyage
from icelib.navigation._polaris import ICE_CLASSES
from icelib.navigation._routes import Route
from icelib.navigation._search import assessed, least_closed, search
from icelib.navigation._sources import IceData, RouteIce, as_time
from icelib.navigation._tariff import DamageRate, Tariff
from icelib.navigation._waters import Waters, waters_round

MOST_WAYPOINTS = 60
# How far the search reaches beyond the waypoints: a share of their span, and its bounds in km.
# The second is a last resort.
_MARGINS = ((0.6, 150.0, 900.0), (2.0, 800.0, 3000.0))
_MOVE_KM = 15.0
_SLOW_KNOTS = 4.0
_MOST_DATES = 12
# The safest route is the quickest of those within this share of the fastest one's damage.
_NEGLIGIBLE = 1e-4


@dataclass(frozen=True)
class FoundRoute:
    """A route with no negative RIO, off land, unknown water and the no-go areas.

    Attributes
    ----------
    route : Route
        Its waypoints, joined by geodesics.
    days : float
        The passage time, from `Voyage.sail`.
    damage : float or None
        The expected number of damaging impacts in one passage, if their rate was given.
    """

    route: Route
    days: float
    damage: float | None = None


@dataclass(frozen=True)
class Closure:
    """Where the way is closed, and what opens it. Each remedy was tried by a search of its own.

    Attributes
    ----------
    cause : {"ice", "unknown", "land"}
        A negative RIO; water with no chart or no stage; or land and no-go areas.
    longitude_deg, latitude_deg : float
        Where the least obstructed route is first closed. For land, the waypoint that is cut off.
    length_km : float
        The closed length of that route.
    least_rio : float or None
        Its minimum RIO, where that is known.
    route : Route or None
        That route, to be drawn. It is not permitted.
    opening_class : str or None
        The lowest higher class that has a route on the same date.
    escort_opens : bool
        Whether an escort gives her a route.
    opening_date : str or None
        The first later chart date that was tried and gives her one, or else the last earlier one.
    """

    cause: str
    longitude_deg: float
    latitude_deg: float
    length_km: float = 0.0
    least_rio: float | None = None
    route: Route | None = None
    opening_class: str | None = None
    escort_opens: bool = False
    opening_date: str | None = None


@dataclass(frozen=True)
class FoundRoutes:
    """The routes that trade time against damage, or why there are none.

    Attributes
    ----------
    routes : tuple of FoundRoute
        From the fastest to the safest. Each is slower than the last, and has less damage.
    closure : Closure or None
        Given if there is no route.
    cell_km : float
        The spacing of the search. A lead in the ice that is narrower may be missed.
    """

    routes: tuple[FoundRoute, ...]
    closure: Closure | None
    cell_km: float

    @property
    def fastest(self) -> FoundRoute | None:
        return self.routes[0] if self.routes else None

    @property
    def safest(self) -> FoundRoute | None:
        return self.routes[-1] if self.routes else None


def find_routes(
    data: IceData,
    waypoints: Route,
    voyage_of: Callable[[RouteIce], Voyage],
    ice_class: str,
    departure: str | np.datetime64 | None = None,
    escorted: bool = False,
    *,
    no_go: Sequence[Rings] = (),
    damage_per_km: DamageRate | None = None,
    compromises: int = 2,
    cells: int = 80_000,
) -> FoundRoutes:
    """Find the routes through some waypoints on which the RIO is nowhere negative.

    The search knows no depths, and its routes are not for navigation.

    Parameters
    ----------
    data : IceData
        Charts or grids, from `read_ice`.
    waypoints : Route
        Up to 60 places to pass in turn. One that is ashore or just off the charts is moved to
        charted water nearby, with a warning.
    voyage_of : callable
        Gives the `Voyage`, and so her speed, for the ice of any `RouteIce`.
    ice_class : str
        One of `ICE_CLASSES`.
    departure : str or numpy.datetime64, optional
        By default that of `Voyage.first_departure`.
    escorted : bool, optional
        Whether an icebreaker leads her.
    no_go : sequence, optional
        Areas to keep out of, from `read_no_go`.
    damage_per_km : callable, optional
        Takes `Ice` and her speed in each of its rows, in knots, and gives the expected number of
        damaging impacts on a kilometre. Without it, only the fastest route is sought.
    compromises : int, optional
        How many routes are sought between the fastest and the safest.
    cells : int, optional
        The number of squares in the searched box.

    Returns
    -------
    FoundRoutes

    Notes
    -----
    A route minimises the integral of 1/v + λ d along it, with speed v and damage rate d in the
    ice of the day on which she gets there. λ is zero for the fastest. Dijkstra's search runs on a
    lattice with 48 directions and along the middle of each strait that is over a kilometre wide.
    She never waits for the ice to change. The search reaches 0.6 of the waypoints' span beyond them
    (150 to 900 km), and further only if that gives no route.
    """
    if ice_class not in ICE_CLASSES:
        raise InputError(unknown_name("ice class", ice_class, ICE_CLASSES))
    require({"cells": cells}, cells=(1_000, 2_000_000))
    require({"compromises": compromises}, compromises=(0, 10))
    if data.lengths_km is not None or data.track is not None:
        raise InputError("a route is found on ice charts or grids, not on legs or a log: give some")
    if (count := len(waypoints.latitude_deg)) > MOST_WAYPOINTS:
        raise InputError(
            f"a route is found through at most {MOST_WAYPOINTS} waypoints, and this one has "
            f"{count:,}: give only the places that she must pass"
        )
    if departure is None:
        departure = voyage_of(data.along(waypoints)).first_departure
    tariff = Tariff(data, voyage_of, ice_class, escorted, as_time(departure), damage_per_km)

    for margin in _MARGINS:
        waters = waters_round(waypoints, no_go, cells, margin)
        ground = _ground(waters, waypoints, tariff)
        if (route := search(ground)) is not None:
            _warn_of_moves(ground)
            return FoundRoutes(_trade(ground, route, compromises), None, waters.cell_km)
        if margin == _MARGINS[0]:
            nearest = ground
    closure = _closure(nearest, waypoints)
    if closure.cause == "land":
        closure = _closure(ground, waypoints)
    return FoundRoutes((), closure, nearest.waters.cell_km)


def _ground(waters: Waters, waypoints: Route, tariff: Tariff) -> Ground:
    """Her sea's ice, and the node that stands for each waypoint."""
    count, reach_km = len(waypoints.latitude_deg), max(_MOVE_KM, 1.5 * waters.cell_km)
    apart_km = [np.hypot(*(waters.xy - waters.xy[i]).T) for i in range(count)]
    sizes = np.bincount(waters.seas)
    for i in range(count):
        if replace(waters.walls, areas=waters.walls.areas[1:]).enclose(waters.xy[[i]])[0]:
            raise InputError(f"waypoint {i + 1} lies in a no-go area: move one or the other")
        if sizes[waters.seas[apart_km[i] < reach_km]].max() == 1:
            raise InputError(
                f"waypoint {i + 1} lies on land, more than {reach_km:.0f} km from the water: "
                "check its longitude and latitude"
            )
    # A harbour may lie beside a lake, or in a bay that the coastline closes.
    beside = np.concatenate([np.unique(waters.seas[km < reach_km]) for km in apart_km])
    reaches = np.bincount(beside, minlength=len(sizes))
    nodes = np.flatnonzero(waters.seas == np.lexsort([sizes, reaches])[-1])
    place = np.full(len(waters.xy), -1)
    place[nodes] = np.arange(len(nodes))
    horizon_days = waypoints.length_km / (DAY_HOURS * KNOT_KM_H * _SLOW_KNOTS)
    rates = tariff.at(*waters.walls.plane.degrees(waters.xy[nodes]), horizon_days)
    marks = np.arange(count)
    for i, km in enumerate(apart_km):
        # From the shore, the nearest node may be a cell away. One that is afloat moves less.
        near = km[nodes] < (reach_km if sizes[waters.seas[i]] == 1 else _MOVE_KM)
        choices = nodes[near & rates.charted] if (near & rates.charted).any() else nodes[near]
        if choices.size and i not in choices:
            marks[i] = choices[km[choices].argmin()]
    return Ground(waters, marks, rates, place)


def _warn_of_moves(ground: Ground) -> None:
    xy = ground.waters.xy
    for i, node in enumerate(ground.marks):
        if (moved_km := np.hypot(*(xy[node] - xy[i]))) > 0.05:
            warn(
                f"Waypoint {i + 1} is ashore or off the charts. The found route passes "
                f"{moved_km:.1f} km from it.",
                code="waypoint_moved",
            )


def _with(ground: Ground, tariff: Tariff) -> Ground:
    return replace(ground, rates=ground.rates.under(tariff))


def _found(ground: Ground, route: Route) -> FoundRoute:
    passage, _ = assessed(ground, route)
    rate = ground.rates.tariff.damage_per_km
    damage = None if rate is None else passage.km(rate(passage.ice, passage.speed_knots))
    return FoundRoute(route, float(passage.days.sum()), damage)


def _trade(ground: Ground, route: Route, compromises: int) -> tuple[FoundRoute, ...]:
    """The fastest route, the safest, and those that fill the widest gaps between them."""
    routes = [_found(ground, route)]
    if not routes[0].damage:
        return tuple(routes)
    worths = [routes[0].days / (_NEGLIGIBLE * routes[0].damage)]
    for _ in range(compromises + 1):
        tariff = replace(ground.rates.tariff, days_per_damage=worths[-1])
        if (other := search(_with(ground, tariff))) is not None:
            routes = _undominated([*routes, _found(ground, other)])
        days, damage = np.diff([[r.days, r.damage] for r in routes], axis=0).T
        # At the slope between two routes they cost the same, so a cheaper one lies between them.
        untried = [w for w in (days / -damage)[np.argsort(days * damage)] if w not in worths]
        if not untried:
            break
        worths.append(untried[0])
    return tuple(routes)


def _undominated(routes: list[FoundRoute]) -> list[FoundRoute]:
    kept: list[FoundRoute] = []
    for route in sorted(routes, key=lambda r: (r.days, r.damage)):
        if not kept or (route.damage or 0) < 0.99 * (kept[-1].damage or 0):
            kept.append(route)
    return kept


def _closure(ground: Ground, waypoints: Route) -> Closure:
    route = least_closed(ground) if (ground.place[ground.marks] >= 0).all() else None
    if route is None:
        cut_off = int((ground.place[ground.marks] < 0).argmax())
        return Closure("land", waypoints.longitude_deg[cut_off], waypoints.latitude_deg[cut_off])
    passage, rio = assessed(ground, route)
    closed = ~(rio >= 0)
    # Slivers of unknown water along a shore are seldom the cause where there is heavy ice too.
    icy = passage.km(rio < 0) > passage.km(np.isnan(rio))
    first = int((rio < 0 if icy else closed).argmax())
    tariff, legs = ground.rates.tariff, passage.along.legs
    higher = ICE_CLASSES[: ICE_CLASSES.index(tariff.ice_class)][::-1]
    opening = (name for name in higher if search(_with(ground, replace(tariff, ice_class=name))))
    return Closure(
        "ice" if icy else "unknown",
        float(legs.longitude_deg[first]),
        float(legs.latitude_deg[first]),
        passage.km(closed),
        None if np.isnan(rio).all() else float(np.nanmin(rio)),
        route,
        next(opening, None),
        not tariff.escorted and search(_with(ground, replace(tariff, escorted=True))) is not None,
        _opening_date(ground, waypoints, passage.along.dates),
    )


def _opening_date(ground: Ground, waypoints: Route, dates: np.ndarray) -> str | None:
    tariff = ground.rates.tariff
    off_days = (dates - tariff.departure.astype("datetime64[D]")).astype(int)
    later = dates[(off_days > 0) & (off_days < 365)]
    earlier = dates[(off_days < 0) & (off_days > -365)][::-1]
    for side in (later, earlier):
        for date in side[:: -(-len(side) // _MOST_DATES) or 1]:
            then = replace(tariff, departure=as_time(date))
            if search(_ground(ground.waters, waypoints, then)) is not None:
                return str(date)
    return None
