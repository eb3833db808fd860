"""The found route, assessed as any other, or the reason that there is none."""

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import Any, Self

import pandas as pd

from icelib._numbers import Array
from icelib._words import listed, roughly
from icelib.errors import InputError, collect_warnings, warn
from icelib.navigation import (
    MOST_WAYPOINTS,
    Closure,
    FoundRoutes,
    Ice,
    Route,
    find_routes,
    read_no_go,
)
from icelib.shell import Ship
from icelib.studies import input_digest
from icelib.studies.outcome import Criterion, Headline
from icelib.studies.voyage_risk._cautions import doubt, km_words, time_words
from icelib.studies.voyage_risk._loads import damage_of, dents_per_km
from icelib.studies.voyage_risk._trip import Trip, voyage_of

NOT_SOUGHT = dict.fromkeys(
    [
        "found_route_km",
        "found_least_rio",
        "found_passage_days",
        "found_dent_probability",
        "closed_at_latitude_deg",
        "closed_at_longitude_deg",
        "opening_class",
        "opening_date",
    ]
)
_OF_THE_SPEED = ("ice_class", "escorted", "ramming_speed_knots", "escort_speed_knots")
_CAUSES = {
    "ice": "ice with a negative RIO",
    "unknown": "water whose ice is not known",
    "land": "land or a no-go area",
}


@dataclass(frozen=True)
class _Search:
    """A search, which equals another if all that bears on it does: a dashboard repeats it."""

    key: tuple[object, ...]
    with_damage: bool
    trip: Trip = field(compare=False)
    ship: Ship = field(compare=False)

    @classmethod
    def of(cls, trip: Trip, ship: Ship, *, with_damage: bool) -> Self:
        inputs, route = trip.inputs, trip.voyage.along.route
        key: list[object] = [trip.data, route, trip.ship, trip.sailed.departure]
        key += [inputs.no_go_file and input_digest(Path(inputs.no_go_file))]
        key += [getattr(inputs, name) for name in _OF_THE_SPEED]
        if with_damage:
            key += [inputs.model_dump_json(exclude={"find_route"}), ship.model_dump_json()]
        return cls(tuple(key), with_damage, trip, ship)


def _waypoints(route: Route | None) -> Route:
    if route is None:
        raise InputError("find_route needs waypoints and charts: give route_file and ice_file")
    lon, lat = route.longitude_deg, route.latitude_deg
    if len(lon) > MOST_WAYPOINTS:
        warn(
            f"The route has {len(lon):,} points, which is more than the {MOST_WAYPOINTS} that a "
            "search can pass through. The route is sought between its two ends."
        )
        lon, lat = lon[[0, -1]], lat[[0, -1]]
    return Route(lon, lat)


@lru_cache(maxsize=4)
def _searched(search: _Search) -> tuple[FoundRoutes, list[str]]:
    trip, inputs = search.trip, search.trip.inputs

    def damage_per_km(ice: Ice, knots: Array) -> Array:
        return dents_per_km(trip, search.ship, ice, knots).sum(axis=1)

    with collect_warnings() as raised:
        found = find_routes(
            trip.data,
            _waypoints(trip.voyage.along.route),
            partial(voyage_of, inputs, trip.ship),
            inputs.ice_class,
            trip.sailed.departure,
            inputs.escorted,
            no_go=read_no_go(inputs.no_go_file) if inputs.no_go_file else (),
            damage_per_km=damage_per_km if search.with_damage else None,
        )
    return found, raised


@dataclass(frozen=True, eq=False)
class Finding:
    """The search through the waypoints of the user's trip."""

    trip: Trip
    ship: Ship
    found: FoundRoutes

    @classmethod
    def of(cls, trip: Trip, ship: Ship) -> Self:
        inputs, safest = trip.inputs, trip.inputs.find_route == "safest"
        found, raised = _searched(_Search.of(trip, ship, with_damage=safest))
        if found.routes:
            warn(
                "The found route is not for navigation. The search knows no depths, and its "
                "coastline is good to about 1 km.",
                code="not-for-navigation",
            )
        if safest and (inputs.fit_file or inputs.load_model != "calibrated"):
            warn("The safest route is sought with the calibrated load model, not with yours.")
        for message in raised:
            warn(message)
        return cls(trip, ship, found)

    @property
    def kind(self) -> str:
        return str(self.trip.inputs.find_route)

    @cached_property
    def route(self) -> Route | None:
        chosen = self.found.safest if self.kind == "safest" else self.found.fastest
        name = f"The {self.kind} route, not for navigation"
        return replace(chosen.route, name=name) if chosen else None

    @cached_property
    def found_trip(self) -> Trip | None:
        return self.trip.beside(self.route, f"found, {self.kind}") if self.route else None

    def _dent_probability(self, trip: Trip) -> float:
        with collect_warnings():
            damage = damage_of(trip.inputs, trip, self.ship)
        return damage.found.dent_probability if damage else 0.0

    @cached_property
    def results(self) -> dict[str, Any]:
        if (closure := self.found.closure) is not None:
            return {
                "closed_at_latitude_deg": float(closure.latitude_deg),
                "closed_at_longitude_deg": float(closure.longitude_deg),
                "opening_class": closure.opening_class,
                "opening_date": closure.opening_date,
            }
        assert self.found_trip is not None
        trip = self.found_trip
        return {
            "found_route_km": float(trip.voyage.along.legs.length_km.sum()),
            "found_least_rio": trip.plan.minimum_rio,
            "found_passage_days": float(trip.sailed.days.sum()),
            "found_dent_probability": self._dent_probability(trip),
        }

    @property
    def sentence(self) -> str:
        if (closure := self.found.closure) is not None:
            return f"No permitted route was found: the way is closed {_where(closure)}."
        km, days = self.results["found_route_km"], self.results["found_passage_days"]
        return (
            f"The {self.kind} permitted route through the waypoints is {km:,.0f} km long and takes "
            f"{time_words(days)}."
        )

    @property
    def criterion(self) -> Criterion:
        judged = partial(Criterion, "Found route", question="Route finding")
        if (closure := self.found.closure) is None:
            assert self.found_trip is not None
            margin = f"The minimum RIO on it is {self.results['found_least_rio']:.3g}."
            if why := doubt(self.found_trip):
                return judged(None, f"{margin} But {why}.", "Give ice for its places and dates.")
            return judged(True, margin)
        margin = f"The way is closed {_where(closure)} by {_CAUSES[closure.cause]}"
        margin += f", over {km_words(closure.length_km)}." if closure.length_km else "."
        return judged(None if closure.cause == "unknown" else False, margin, _remedy(closure))

    @property
    def headlines(self) -> list[Headline]:
        if self.found_trip is None:
            return []
        km, dent = self.results["found_route_km"], self.results["found_dent_probability"]
        quality = f"{km:,.0f} km; probability of a dent {roughly(dent)}"
        label = f"Passage on the {self.kind} route"
        return [Headline("found_passage_days", label, "days", quality, ".3g")]

    def trade(self) -> pd.DataFrame:
        """The routes from the fastest to the safest, and the user's own, each assessed in full."""
        routes = _searched(_Search.of(self.trip, self.ship, with_damage=True))[0].routes
        names = ["fastest", *(f"compromise {i}" for i in range(1, len(routes) - 1)), "safest"]
        names = names if len(routes) > 1 else ["fastest and safest"]
        trips = [self.trip.beside(r.route, name) for r, name in zip(routes, names, strict=False)]
        if not self.trip.plan.not_known.any() and not self.trip.land.any():
            trips.append(replace(self.trip, name="your route"))
        return pd.DataFrame(
            {
                "route": trip.name,
                "route_km": trip.voyage.along.legs.length_km.sum(),
                "minimum_rio": trip.plan.minimum_rio,
                "passage_days": trip.sailed.days.sum(),
                "dent_probability": self._dent_probability(trip),
            }
            for trip in trips
        )


def _where(closure: Closure) -> str:
    lat, lon = closure.latitude_deg, closure.longitude_deg
    return f"at {abs(lat):.1f}°{'S' if lat < 0 else 'N'} {abs(lon):.1f}°{'W' if lon < 0 else 'E'}"


def _remedy(closure: Closure) -> str:
    ways = {
        f"class {closure.opening_class}": closure.opening_class,
        "an icebreaker escort": closure.escort_opens,
        f"a departure on {closure.opening_date}": closure.opening_date,
    }
    if opening := [words for words, opens in ways.items() if opens]:
        return f"It opens with {listed(opening, 'or')}."
    return {
        "ice": "No class, escort or chart date opens it. Move or remove waypoints.",
        "unknown": "Give charts that cover the way, or move the waypoints into the charts.",
        "land": "Move that waypoint, or change the no-go areas.",
    }[closure.cause]
