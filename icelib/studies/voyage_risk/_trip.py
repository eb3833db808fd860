"""A ship on one route: her passage under POLARIS, and what she meets in a voyage and in a life."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd

from icelib._numbers import Array, Mask
from icelib.constants import KNOT_M_S
from icelib.loads import level_ice
from icelib.loads.route import Encounters, encounters
from icelib.navigation import (
    ICE_CLASSES,
    OLD,
    Ice,
    IceData,
    Passage,
    PassagePlan,
    Route,
    RouteIce,
    Voyage,
    attainable_speed_knots,
    in_baltic,
    on_land,
    read_ice,
    season_shares,
    typed_legs,
)
from icelib.resources import shipped
from icelib.studies.voyage_risk.inputs import Inputs

_EXAMPLES = {
    "Baltic winter": ("baltic_ice.geojson", "baltic_direct.csv", "baltic_west.csv"),
    "Arctic passage": ("arctic_ice.geojson", "arctic_peel_sound.csv", "arctic_mcclure.csv"),
}
_MOST_DEPARTURES = 24
File = str | Path | None


def files(inputs: Inputs) -> tuple[File, File, File]:
    """The ice, the route and the route to compare; the example's if the user gives no ice."""
    if inputs.is_example:
        ice, route, other = (shipped("data", "voyages", n) for n in _EXAMPLES[inputs.example])
        return ice, route, other
    return inputs.ice_file, inputs.route_file, inputs.other_route_file


def ice_data(inputs: Inputs) -> IceData:
    if inputs.legs:
        return typed_legs(inputs.legs)
    return read_ice(str(files(inputs)[0]), re.findall(r"[^\s,;]+", inputs.ice_variables or ""))


def voyage_of(inputs: Inputs, ship: level_ice.Ship, along: RouteIce) -> Voyage:
    """Her speed in the ice of a route. The same values give the same voyage, with its memory."""
    return _voyage(along, ship, inputs.ramming_speed_knots, inputs.escort_speed_knots)


@lru_cache(maxsize=6)
def _voyage(
    along: RouteIce, ship: level_ice.Ship, ramming_knots: float, escort_knots: float
) -> Voyage:
    open_knots = ship.open_water_speed_m_s / KNOT_M_S
    resistance = partial(level_ice.riska_resistance_kn, ship)
    knots = attainable_speed_knots(along.ice, resistance, ship.net_thrust_kn, open_knots)
    return Voyage(along, knots, ramming_knots, min(escort_knots, open_knots))


_season_shares = lru_cache(maxsize=4)(season_shares)


def met_in(inputs: Inputs, ice: Ice) -> Encounters:
    return encounters(
        ice,
        ridges_per_km=inputs.ridges_per_km,
        ridges_avoided=inputs.ridges_avoided,
        floes_per_km=inputs.rams_per_km,
        floes_avoided=inputs.old_ice_avoided,
    )


@lru_cache(maxsize=6)
def _land(along: RouteIce) -> Mask:
    legs = along.legs
    if not legs.placed:
        return np.zeros(len(legs.length_km), bool)
    return on_land(legs.longitude_deg, legs.latitude_deg)


@dataclass(frozen=True, eq=False)
class Trip:
    """`planned` keeps the charts of the departure all the way, and `sailed` those of each day."""

    inputs: Inputs
    name: str
    data: IceData
    ship: level_ice.Ship
    voyage: Voyage

    @classmethod
    def of(
        cls, inputs: Inputs, data: IceData, ship: level_ice.Ship, route: Route | None, name: str
    ) -> Self:
        return cls(inputs, name, data, ship, voyage_of(inputs, ship, data.along(route)))

    def beside(self, route: Route, name: str) -> "Trip":
        """The same ship on another route, from the same day."""
        inputs = self.inputs
        if self.plan.dated and not (self.as_recorded and route.times is not None):
            inputs = inputs.model_copy(update={"departure": str(self.sailed.departure)})
        name = f"{name} (other)" if name == self.name else name
        return Trip.of(inputs, self.data, self.ship, route, name)

    @cached_property
    def plan(self) -> PassagePlan:
        inputs = self.inputs
        return PassagePlan.of(self.voyage, inputs.ice_class, inputs.departure, inputs.escorted)

    @property
    def planned(self) -> Passage:
        return self.plan.planned

    @property
    def sailed(self) -> Passage:
        return self.plan.sailed

    @property
    def land(self) -> Mask:
        return _land(self.voyage.along)

    @property
    def as_recorded(self) -> bool:
        """Whether a timed track is followed at its own pace."""
        return self.inputs.departure is None and self.voyage.along.legs.times is not None

    @cached_property
    def ice_type(self) -> str:
        legs, icy = self.voyage.along.legs, self.voyage.along.ice.total_tenths[self.sailed.rows] > 0
        baltic = icy.any() and in_baltic(legs.longitude_deg[icy], legs.latitude_deg[icy]).all()
        if self.inputs.ice_type or baltic:
            return self.inputs.ice_type or "baltic"
        antarctic = self.in_summer and legs.latitude_deg[0] < 0
        return "antarctic_summer" if antarctic else "arctic_first_year"

    @property
    def in_summer(self) -> bool:
        """Whether she is known to meet all her ice in the summer of its hemisphere."""
        icy = self.voyage.along.ice.total_tenths[self.sailed.rows] > 0
        days = np.floor(self.sailed.day[icy]).astype("datetime64[D]")
        months = days.astype("datetime64[M]").astype(int) % 12 + 1
        south = self.voyage.along.legs.latitude_deg[icy] < 0
        summer = np.where(south, (months >= 11) | (months <= 3), (months >= 7) & (months <= 10))
        return bool(self.plan.dated and icy.any() and summer.all())

    @cached_property
    def winters(self) -> list[Passage]:
        """The passage from the same day of each year that has data, her own included."""
        if self.as_recorded:
            return [self.sailed]
        return self.voyage.each_winter(self.sailed, self.inputs.ice_class, self.inputs.escorted)

    @property
    def km_by_winter(self) -> Array:
        """One voyage's km: a row for each winter, and a column for each row of the ice."""
        return np.array([passage.km_by_row for passage in self.winters])

    def totals(self, passage: Passage) -> dict[str, float]:
        """What one passage meets."""
        ice, km, met = self.voyage.along.ice, passage.km_by_row, self.met
        icy = ice.total_tenths > 0
        volume = km @ (met.ice_km * met.thickness_m).sum(axis=1)
        return {
            "ice_km": km @ ice.total_tenths / 10,
            "old_ice_km": km @ ice.tenths[:, OLD].sum(axis=1) / 10,
            "ice_days": passage.days @ icy[passage.rows] if passage.timed else np.nan,
            "mean_thickness_m": volume / max(km @ met.ice_km.sum(axis=1), 1e-12),
            "ridges": km @ met.ridges.sum(axis=1),
            "ridges_struck": km @ met.ridges_struck.sum(axis=1),
            "old_floes": km @ met.floes,
            "rams": km @ met.rams.sum(axis=1),
        }

    @cached_property
    def met(self) -> Encounters:
        return met_in(self.inputs, self.voyage.along.ice)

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

    @cached_property
    def yearly(self) -> pd.Series:
        """What a year's voyages meet, as the mean over the winters."""
        return self.by_winter.drop(columns="departure").mean() * self.inputs.voyages_per_year

    @property
    def days_at_sea_per_year(self) -> float | None:
        """By her own passage or by the mean winter's, whichever is the longer."""
        own = self.inputs.voyages_per_year * self.sailed.days.sum()
        return float(max(own, self.yearly["passage_days"])) if self.sailed.timed else None

    @property
    def heavy_thickness_m(self) -> float:
        """The thickness that the thickest hundredth of a life's known ice reaches."""
        weights = self.met.ice_km * self.km_by_winter.sum(axis=0)[:, None]
        if not (met := weights > 0).any():
            return 0.0
        thickness_m = self.met.thickness_m[met]
        return float(np.quantile(thickness_m, 0.99, weights=weights[met], method="inverted_cdf"))

    @cached_property
    def by_class(self) -> pd.DataFrame:
        return self.voyage.by_class(self.inputs.departure)

    @cached_property
    def operations(self) -> dict[tuple[str, bool], str]:
        """By class, and by whether she is escorted."""
        return {(r.ice_class, r.escorted): r.operation for r in self.by_class.itertuples()}

    def lowest_class(self, escorted: bool) -> str | None:
        """The last in POLARIS's table whose RIO is nowhere negative in the known water."""
        normal = ("normal", "normal where known")
        return next((c for c in ICE_CLASSES[::-1] if self.operations[c, escorted] in normal), None)

    @property
    def departures(self) -> np.ndarray:
        """The chart dates of her season, or evenly spread ones of them if there are many."""
        days = self.voyage.season(self.sailed.departure.astype("datetime64[D]"))
        picks = np.linspace(0, len(days) - 1, min(len(days), _MOST_DEPARTURES)).round().astype(int)
        return days[picks]

    def calendar(self) -> pd.DataFrame | None:
        """Each class on each of those dates."""
        if len(self.departures) < 2:
            return None
        return pd.DataFrame(
            {"departure": str(day), "ice_class": name}
            | self.voyage.judge(name, day, self.inputs.escorted)
            for day in self.departures
            for name in ICE_CLASSES
        )

    def season(self) -> pd.DataFrame | None:
        """The share of the years in which each class may leave; None without two such years."""
        if len(self.voyage.winters(self.sailed.departure)) < 2:
            return None
        shares = _season_shares(self.voyage, self.inputs.escorted)
        return shares.copy() if len(shares) else None

    @cached_property
    def charts(self) -> pd.DataFrame:
        """Each chart with the km that it supplied: on the way, at departure, in other winters."""
        uses = [("distance_km", self.sailed), ("at_departure_km", self.planned)]
        uses += [("other_winters_km", other) for other in self.winters if other is not self.sailed]
        rows: dict[tuple[str, str, str], dict[str, float]] = {}
        unused = dict.fromkeys(("distance_km", "at_departure_km", "other_winters_km"), 0.0)
        for use, passage in uses:
            supplied = self.voyage.along.supplied(passage.rows, passage.layers)
            for chart, date, sha256, km in supplied.itertuples(index=False):
                rows.setdefault((date, chart, sha256), dict(unused))[use] += km
        named = {chart for _, chart, _ in rows}
        for layer in self.data.layers:
            if layer.source.name and layer.source.name not in named:
                named.add(layer.source.name)
                date = "" if layer.start is None else str(layer.start)[:10]
                rows[date, layer.source.name, layer.source.sha256] = unused
        return pd.DataFrame(
            [
                {"chart": chart, "date": date, **km, "sha256": sha256}
                for (date, chart, sha256), km in sorted(rows.items())
                if sha256
            ],
            columns=["chart", "date", *unused, "sha256"],
        )
