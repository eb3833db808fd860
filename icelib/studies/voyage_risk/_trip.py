"""A ship on one route: whether she may go, how long it takes, and what she meets."""

import re
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from icelib._numbers import Array, Mask
from icelib.errors import InputError, warn
from icelib.loads.level_ice import KNOT_M_S, Hull, Ship, parametric_hull, riska_resistance_kn
from icelib.navigation import (
    ICE_CLASSES,
    Ice,
    IceData,
    Passage,
    RouteIce,
    Voyage,
    attainable_speed_knots,
    on_land,
    read_ice,
    read_route,
    typed_legs,
)
from icelib.navigation._ice import OLD, UNKNOWN
from icelib.resources import shipped
from icelib.shell import read_ship
from icelib.studies.voyage_risk.inputs import HULL_FORM, Inputs

_EXAMPLES = {
    "Baltic winter": ("baltic_ice.geojson", "baltic_direct.csv", "baltic_west.csv"),
    "Arctic passage": ("arctic_ice.geojson", "arctic_peel_sound.csv", "arctic_mcclure.csv"),
}
_MOST_DEPARTURES = 24
# A winter counts if it has at least this share of the known water of the departure's own.
_COVERED = 0.9
RIDGED_FROM_M = 0.1


def files(inputs: Inputs) -> tuple[Any, Any, Any]:
    """The ice, the route and the route to compare; the example's if the user gives no ice."""
    if inputs.is_example:
        ice, *routes = (shipped("data", "voyages", name) for name in _EXAMPLES[inputs.example])
        return ice, routes[0], routes[1]
    return inputs.ice_file, inputs.route_file, inputs.other_route_file


def ice_data(inputs: Inputs) -> IceData:
    if inputs.legs:
        return typed_legs(inputs.legs)
    return read_ice(files(inputs)[0], re.findall(r"[^\s,;]+", inputs.ice_variables or ""))


_parametric_hull = lru_cache(maxsize=8)(parametric_hull)
_one_ship = lru_cache(maxsize=16)(Ship)


@lru_cache(maxsize=8)
def _table_hull(rows: Any) -> Hull:
    aft, breadth, slope = np.reshape(rows, (-1, 3)).T
    return Hull(-aft, breadth, slope)


def ship_of(inputs: Inputs) -> Ship:
    """The same inputs give the very same ship, by which the loads are cached."""
    form = read_ship(inputs.ship_file).hull_form if inputs.ship_file else None
    changed = any(inputs.sources.get(name) == "user" for name in ("length_m", "beam_m", *HULL_FORM))
    if form is not None and form.waterline is not None and not changed:
        hull = _table_hull(tuple(np.ravel(form.waterline)))
    else:
        # The proportions of the hull on which the simulator's constants were chosen.
        bow_m = min(inputs.beam_m * (36 / 21.7), 0.6 * inputs.length_m)
        hull = _parametric_hull(
            inputs.length_m,
            inputs.beam_m,
            inputs.bow_length_m or round(bow_m, 6),
            inputs.entrance_angle_deg or 30.0,
            min(inputs.stem_angle_deg or 25.0, 80.0),
            inputs.shoulder_slope_deg or 65.0,
        )
    other_ship = inputs.ship_file or inputs.changed("length_m", "beam_m", "displacement_t")
    if other_ship and None in (inputs.stem_angle_deg, inputs.shoulder_slope_deg):
        warn(
            "Her hull form is not given, and an icebreaking bow is assumed. A steeper bow is "
            "slower and takes higher loads."
        )
    diameter_m = inputs.propeller_diameter_m or min(round(inputs.draught_m * 4.3 / 7.65, 6), 12)
    return _one_ship(
        hull,
        inputs.draught_m,
        inputs.displacement_t,
        inputs.power_kw,
        inputs.open_water_speed_knots * KNOT_M_S,
        diameter_m,
        inputs.propellers,
        inputs.bollard_pull_kn,
    )


@lru_cache(maxsize=6)
def _voyage(along: RouteIce, ship: Ship, ramming_knots: float, escort_knots: float) -> Voyage:
    open_knots = ship.open_water_speed_m_s / KNOT_M_S
    resistance = partial(riska_resistance_kn, ship)
    knots = attainable_speed_knots(along.ice, resistance, ship.net_thrust_kn, open_knots)
    return Voyage(along, knots, ramming_knots, min(escort_knots, open_knots))


@lru_cache(maxsize=6)
def _land(along: RouteIce) -> Mask:
    legs = along.legs
    if not legs.placed:
        return np.zeros(len(legs.length_km), bool)
    return on_land(legs.longitude_deg, legs.latitude_deg)


@dataclass(frozen=True)
class Encounters:
    """For each km of each place: km of ice and ridges struck, by stage; and old floes rammed."""

    ice_km: Array
    ridges: Array
    struck: Array
    floes: Array
    rams: Array


def encounters(inputs: Inputs, ice: Ice) -> Encounters:
    cover = ice.tenths[:, :UNKNOWN] / 10
    ridged = cover * (ice.thickness_m[:, :UNKNOWN] > RIDGED_FROM_M)
    # A table counts its ridges along the track, whatever the ice between them.
    given = ice.ridges_per_km[:, None] * cover / np.maximum(cover.sum(axis=1)[:, None], 1e-12)
    ridges = np.where(np.isnan(given), inputs.ridges_per_km * ridged, given)
    old = cover[:, OLD.start :].sum(axis=1)
    floes = inputs.rams_per_km * old
    rams = floes * (1 - inputs.old_ice_avoided * np.maximum(1 - old, 0))
    return Encounters(cover, ridges, ridges * (1 - inputs.ridges_avoided), floes, rams)


def _filled(winter: Passage, own: Passage) -> Passage:
    """A winter's gaps take the ice of her own passage, or they would count as open water."""
    gaps = np.isnan(winter.rio) & ~np.isnan(own.rio)
    by_leg = ("rows", "layers", "days", "rio", "speed_knots", "stuck")
    filled: Any = {n: np.where(gaps, getattr(own, n), getattr(winter, n)) for n in by_leg}
    return replace(winter, **filled, timed=winter.timed or own.timed)


@dataclass(frozen=True, eq=False)
class Trip:
    """`planned` keeps the charts of the departure all the way, and `sailed` those of each day."""

    inputs: Inputs
    name: str
    data: IceData
    ship: Ship
    voyage: Voyage

    @classmethod
    def of(cls, inputs: Inputs, data: IceData, ship: Ship, route_file: Any) -> "Trip":
        route = read_route(route_file) if route_file else None
        speeds = inputs.ramming_speed_knots, inputs.escort_speed_knots
        name = Path(route_file).name if route_file else "her track" if data.track else "the legs"
        return cls(inputs, name, data, ship, _voyage(data.along(route), ship, *speeds))

    def _sail(self, departure: Any, follow: bool = True) -> Passage:
        ship = self.inputs.ice_class, departure, self.inputs.escorted
        try:
            return self.voyage.sail(*ship, charts_follow=follow)
        except InputError as error:
            raise InputError(f"departure: {error}") from None

    @cached_property
    def planned(self) -> Passage:
        return self._sail(self.inputs.departure, follow=False)

    @cached_property
    def sailed(self) -> Passage:
        return self._sail(self.inputs.departure)

    @property
    def land(self) -> Mask:
        return _land(self.voyage.along)

    @property
    def as_recorded(self) -> bool:
        """Whether a timed track is followed at its own pace."""
        return self.inputs.departure is None and self.voyage.along.legs.times is not None

    @cached_property
    def winters(self) -> list[Passage]:
        """The passage from the same day of each year that has data, her own included."""
        own = self.sailed
        days = [] if self.as_recorded else self.voyage.winters(own.departure)
        others = [self._sail(day) for day in days if day != own.departure]
        least_km = _COVERED * own.km(~np.isnan(own.rio))
        kept = [other for other in others if other.km(~np.isnan(other.rio)) >= least_km]
        # A departure in a year without data borrows a year's charts, which must not count twice.
        kept = [other for other in kept if not np.array_equal(other.rows, own.rows)]
        kept = [_filled(other, own) for other in kept]
        return sorted([own, *kept], key=lambda passage: passage.departure)

    def totals(self, passage: Passage) -> dict[str, float]:
        """What one passage meets."""
        ice = self.voyage.along.ice
        km = np.bincount(passage.rows, self.voyage.along.legs.length_km, len(ice))
        met, icy = self.met, ice.total_tenths > 0
        return {
            "ice_km": km @ ice.total_tenths / 10,
            "old_ice_km": km @ ice.tenths[:, OLD].sum(axis=1) / 10,
            "ice_days": passage.days @ icy[passage.rows] if passage.timed else np.nan,
            "mean_thickness_m": km
            @ (met.ice_km * ice.thickness_m[:, :UNKNOWN]).sum(axis=1)
            / max(km @ met.ice_km.sum(axis=1), 1e-12),
            "ridges": km @ met.ridges.sum(axis=1),
            "ridges_struck": km @ met.struck.sum(axis=1),
            "old_floes": km @ met.floes,
            "rams": km @ met.rams,
        }

    @cached_property
    def met(self) -> Encounters:
        return encounters(self.inputs, self.voyage.along.ice)

    @cached_property
    def by_winter(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "departure": str(passage.departure)[:10],
                "least_rio": np.nan if passage.least_rio is None else passage.least_rio,
                "passage_days": passage.days.sum() if passage.timed else np.nan,
                **self.totals(passage),
            }
            for passage in self.winters
        )

    @property
    def yearly(self) -> pd.Series:
        """What a year's voyages meet, as the mean over the winters."""
        return self.by_winter.drop(columns="departure").mean() * self.inputs.voyages_per_year

    @property
    def heavy_thickness_m(self) -> float:
        """The thickness that the thickest hundredth of a life's known ice reaches."""
        along = self.voyage.along
        km = sum(np.bincount(p.rows, along.legs.length_km, len(along.ice)) for p in self.winters)
        weights = self.met.ice_km * np.reshape(km, (-1, 1))
        if not weights.any():
            return 0.0
        thickness_m = along.ice.thickness_m[:, :UNKNOWN]
        return float(np.quantile(thickness_m, 0.99, weights=weights, method="inverted_cdf"))

    @cached_property
    def by_class(self) -> pd.DataFrame:
        self.planned  # noqa: B018  (it refuses a bad departure by name)
        return self.voyage.by_class(self.inputs.departure)

    @cached_property
    def operations(self) -> dict[tuple[str, bool], str]:
        """By class, and by whether she is escorted."""
        return {(r.ice_class, r.escorted): r.operation for r in self.by_class.itertuples()}

    def lowest_class(self, escorted: bool) -> str | None:
        """The last in POLARIS's table whose index is nowhere negative in the known water."""
        normal = [
            name for name in ICE_CLASSES if self.operations[name, escorted].startswith("normal")
        ]
        return normal[-1] if normal else None

    def calendar(self) -> pd.DataFrame | None:
        """Each class on each date of the season, or on evenly spread ones if there are many."""
        days = self.voyage.season(self.sailed.departure.astype("datetime64[D]"))
        if len(days) < 2:
            return None
        picks = np.linspace(0, len(days) - 1, min(len(days), _MOST_DEPARTURES)).round().astype(int)
        return pd.DataFrame(
            {"departure": str(day), "ice_class": name}
            | self.voyage.judge(name, day, self.inputs.escorted)
            for day in days[picks]
            for name in ICE_CLASSES
        )
