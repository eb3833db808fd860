"""What a kilometre costs a ship at any place and time: days, damage, or more than she may pay."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from icelib._numbers import Array, Mask
from icelib.constants import DAY_HOURS, KNOT_KM_H
from icelib.navigation._geometry import Indices
from icelib.navigation._ice import Ice
from icelib.navigation._passage import Voyage
from icelib.navigation._sources import IceData, RouteIce, day_number

# Expected damaging impacts on a kilometre of each row of ice, at her speed there in knots.
DamageRate = Callable[[Ice, Array], Array]
_DAYS_SAMPLED = 4


@dataclass(frozen=True, eq=False)
class Tariff:
    """A ship, her departure, and the days that one damaging impact is worth to her."""

    data: IceData
    voyage_of: Callable[[RouteIce], Voyage]
    ice_class: str
    escorted: bool
    departure: np.datetime64
    damage_per_km: DamageRate | None = None
    days_per_damage: float = 0.0

    @property
    def start_day(self) -> float:
        return day_number(self.departure)

    def at(self, longitude_deg: Array, latitude_deg: Array, horizon_days: float) -> "Rates":
        """The rates at some places, on the charts that hold for so many days from the departure."""
        days = self.start_day + np.linspace(0, horizon_days, _DAYS_SAMPLED)
        along = self.data.sampled(longitude_deg, latitude_deg, days)
        return Rates(self, self.voyage_of(along), horizon_days)


@dataclass(frozen=True, eq=False)
class Rates:
    """A tariff at a set of places, which are the legs of `voyage.along`."""

    tariff: Tariff
    voyage: Voyage
    horizon_days: float

    def elsewhere(self, longitude_deg: Array, latitude_deg: Array) -> "Rates":
        """The same ship and charts at other places."""
        return self.tariff.at(longitude_deg, latitude_deg, self.horizon_days)

    def under(self, tariff: Tariff) -> "Rates":
        """The same places and charts, for another class or another worth of damage."""
        return replace(self, tariff=tariff)

    @cached_property
    def _by_row(self) -> tuple[Mask, Array, Array]:
        tariff = self.tariff
        rio, knots = self.voyage.limits(tariff.ice_class, tariff.escorted)
        days = 1 / (DAY_HOURS * KNOT_KM_H * knots)
        cost = days
        if tariff.damage_per_km is not None and tariff.days_per_damage:
            damage = np.nan_to_num(tariff.damage_per_km(self.voyage.along.ice, knots))
            cost = days + tariff.days_per_damage * damage
        return rio >= 0, days, cost

    @cached_property
    def _planned(self) -> Indices:
        return self.voyage.along.choice(self.tariff.start_day)[0]

    @property
    def charted(self) -> Mask:
        """Which places have a chart on the day of departure."""
        return self._planned > 0

    def on(self, days: Array, places: Indices | None = None) -> tuple[Mask, Array, Array]:
        """Whether she may be at each place on its day, and her days and her cost a kilometre.

        As in the assessment of any route, the RIO must be zero or more both on the charts of the
        departure and on those of that day.
        """
        along = self.voyage.along
        places = np.arange(len(days)) if places is None else places
        rows = np.zeros(len(days), np.int64)
        periods = np.searchsorted(along.changes, days, side="right")
        for period, first in zip(*np.unique(periods, return_index=True), strict=True):
            then = periods == period
            rows[then] = along.choice(days[first])[0][places[then]]
        permitted, days_per_km, cost_per_km = self._by_row
        both = permitted[rows] & permitted[self._planned[places]]
        return both, days_per_km[rows], cost_per_km[rows]
