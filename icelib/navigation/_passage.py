"""A passage: her speed on each leg, in the ice of the day on which she gets there."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from icelib._numbers import Array, Mask, check_sizes
from icelib.constants import DAY_HOURS, KNOT_KM_H, KNOT_M_S
from icelib.navigation._geometry import Indices
from icelib.navigation._ice import OLD, STAGES, UNKNOWN, Ice
from icelib.navigation._polaris import (
    ESCORT_BONUS,
    ICE_CLASSES,
    OPERATIONS,
    operation,
    risk_index,
    speed_limit_knots,
)
from icelib.navigation._sources import SEASON_DAYS, RouteIce, as_time, day_number

_KM_A_DAY = DAY_HOURS * KNOT_KM_H  # at one knot
_MOST_KEPT = 500
# A winter counts if it has at least this share of the known water of the departure's own.
_COVERED = 0.9
# Resistance in kN, of thickness in m and speed in m/s; and net thrust in kN, of speed.
Resistance = Callable[[Any, Any], Any]
Thrust = Callable[[Any], Any]


def attainable_speed_knots(
    ice: Ice, resistance_kn: Resistance, thrust_kn: Thrust, open_water_knots: float
) -> Array:
    """The speed v at which the net thrust T(v) equals the mean resistance Σ cᵢ R(hᵢ, v).

    cᵢ is the concentration of each stage, and R its level-ice resistance. Her momentum is taken to
    carry her from floe to floe. Ridges are left out.

    Parameters
    ----------
    ice : Ice
        The ice at some places.
    resistance_kn : callable
        The resistance in kN, of a thickness in m and a speed in m/s. It must be linear in speed,
        as Riska's and Lindqvist's are.
    thrust_kn : callable
        The net thrust in kN, of a speed in m/s.
    open_water_knots : float
        Her speed in open water, in knots.

    Returns
    -------
    numpy.ndarray
        The speed in knots at each place. It is 0 where she is beset.

    Examples
    --------
    Half of a resistance of 400 kN meets a thrust of 600 - 100 v at 4 m/s:

    >>> ice = Ice.of({"thin first-year": 5})
    >>> attainable_speed_knots(ice, lambda h, v: 800 * h, lambda v: 600 - 100 * v, 14).round(2)
    array([7.78])
    """
    check_sizes(open_water_knots=open_water_knots)
    row, stage = np.nonzero(ice.tenths[:, :UNKNOWN])
    share, thickness_m = ice.tenths[row, stage] / 10, ice.thickness_m[row, stage]
    at_rest, at_one = (
        np.bincount(row, share * resistance_kn(thickness_m, v), len(ice)) if row.size else 0.0
        for v in (0.0, 1.0)
    )
    low, width = np.zeros(len(ice)), open_water_knots * KNOT_M_S
    for _ in range(24):
        width /= 2
        trial = low + width
        low = np.where(thrust_kn(trial) > at_rest + (at_one - at_rest) * trial, trial, low)
    return np.where(at_rest == 0, open_water_knots, low / KNOT_M_S)


@dataclass(frozen=True, eq=False)
class Passage:
    """One passage, as `Voyage.sail` gives it. Each array has a value for each short leg.

    Parameters
    ----------
    along : RouteIce
        The route and its ice.
    departure : numpy.datetime64
        When she leaves, in UTC.
    rows, layers : numpy.ndarray of int
        The row of `along.ice` that she meets, and the one of `along.layers` that supplies it.
    day : numpy.ndarray
        The time at the leg's midpoint, in days since 1970.
    days : numpy.ndarray
        The time that the leg takes, in days.
    rio : numpy.ndarray
        The POLARIS risk index outcome, or NaN where the ice is not known.
    speed_knots : numpy.ndarray
        Her speed, in knots.
    stuck : numpy.ndarray of bool
        Where she is beset, and must back and ram.
    timed : bool
        Whether `days` rest on anything. They do not if some water is not known and no known ice
        gives a pace for it.
    """

    along: RouteIce
    departure: np.datetime64
    rows: Indices
    layers: Indices
    day: Array
    days: Array
    rio: Array
    speed_knots: Array
    stuck: Mask
    timed: bool

    @cached_property
    def ice(self) -> Ice:
        return self.along.ice[self.rows]

    def km(self, where: Any) -> float:
        """The length of the legs that a mask picks, or the sum of length times a weight."""
        return float(self.along.legs.length_km @ where)

    @cached_property
    def km_by_row(self) -> Array:
        """The distance that she sails in each row of `along.ice`."""
        return np.bincount(self.rows, self.along.legs.length_km, len(self.along.ice)).astype(float)

    @property
    def least_rio(self) -> float | None:
        """Over the water that is known. None if there is none."""
        return None if np.isnan(self.rio).all() else float(np.nanmin(self.rio))

    @property
    def old_ice_km(self) -> float:
        """Length times concentration of second-year, multi-year and old ice."""
        return self.km(self.ice.tenths[:, OLD].sum(axis=1)) / 10

    @property
    def chart_age_days(self) -> Array:
        """How far each leg's chart is from the time at which she is there; 0 with no chart."""
        if not self.along.layers:
            return np.zeros(len(self.rows))
        return np.where(self.rows > 0, self.along.days_off(self.day, self.layers), 0)

    def exposure(self) -> pd.DataFrame:
        """Kilometres (length times concentration), days and mean thickness, by kind of ice."""
        ice, length_km = self.ice, self.along.legs.length_km
        water = np.where(ice.charted, 1 - ice.total_tenths / 10, 0)
        shares = np.column_stack([ice.tenths / 10, water, ~ice.charted])
        km = length_km @ shares
        volume = np.r_[length_km @ (ice.tenths / 10 * ice.thickness_m)[:, :UNKNOWN], [np.nan] * 3]
        frame = pd.DataFrame(
            {
                "ice": [*(stage.name for stage in STAGES), "open water", "uncharted"],
                "thickness_m": volume / np.maximum(km, 1e-12),
                "distance_km": km,
                "time_days": self.days @ shares if self.timed else np.nan,
            }
        )
        return frame[km > 1e-9].reset_index(drop=True)


@dataclass(frozen=True, eq=False)
class Voyage:
    """A ship on a route, ready to sail in any class and on any date.

    POLARIS's speed limits come on top of the speeds below. In water that is not known she keeps
    her mean pace in the known ice, never that of open water.

    Parameters
    ----------
    along : RouteIce
        The route and its ice, from `IceData.along`.
    attainable_knots : numpy.ndarray
        Her speed in each row of `along.ice`, from `attainable_speed_knots`.
    ramming_knots : float, optional
        Where the attainable speed is lower she is beset, and backs and rams at this mean speed.
    escort_knots : float, optional
        Her least speed behind an icebreaker. An escort never makes her slower.

    Examples
    --------
    >>> from icelib.navigation import typed_legs
    >>> along = typed_legs("120 nm 10/10 thin first-year").along()
    >>> passage = Voyage(along, np.full(len(along.ice), 5.0)).sail("PC6")
    >>> passage.least_rio, round(float(passage.days.sum()), 3)
    (10.0, 1.0)
    """

    along: RouteIce
    attainable_knots: Array
    ramming_knots: float = 1.0
    escort_knots: float = 8.0

    def __post_init__(self) -> None:
        check_sizes(ramming_knots=self.ramming_knots, escort_knots=self.escort_knots)

    @cached_property
    def _indices(self) -> dict[str, Array]:
        return {name: risk_index(self.along.ice, name) for name in ICE_CLASSES}

    @cached_property
    def _icy(self) -> Mask:
        return self.along.ice.total_tenths > 0

    @cached_property
    def _met(self) -> dict[Any, tuple[Indices, Array]]:
        return {}

    def limits(self, ice_class: str, escorted: bool) -> tuple[Array, Array]:
        """The RIO, and her speed in knots within its limit, in each row of `along.ice`."""
        rio = self._indices.get(ice_class)
        rio = risk_index(self.along.ice, ice_class) if rio is None else rio
        rio = rio + ESCORT_BONUS * escorted
        least = max(self.escort_knots, self.ramming_knots) if escorted else self.ramming_knots
        speed = np.maximum(self.attainable_knots, least)
        return rio, np.minimum(speed, speed_limit_knots(rio, ice_class))

    def sail(
        self,
        ice_class: str,
        departure: str | np.datetime64 | None = None,
        escorted: bool = False,
        *,
        charts_follow: bool = True,
    ) -> Passage:
        """The passage from a departure. Without one, a timed track is followed as it was sailed.

        Parameters
        ----------
        ice_class : str
            One of `ICE_CLASSES`.
        departure : str or numpy.datetime64, optional
            A date such as "2024-03-01", in UTC. By default it is `first_departure`.
        escorted : bool, optional
            Whether an icebreaker leads her.
        charts_follow : bool, optional
            If false, the charts of the departure hold all the way, as in planning.

        Returns
        -------
        Passage
        """
        along, legs = self.along, self.along.legs
        rio, speed = self.limits(ice_class, escorted)
        start = self.first_departure if departure is None else as_time(departure)
        now = day_number(start)
        rows, layers = (values.copy() for values in along.choice(now))
        known = ~np.isnan(rio)
        in_ice = (known & self._icy)[rows]
        if in_ice.any():
            own_km = legs.length_km[in_ice]
            speed[~known] = own_km.sum() / (own_km / speed[rows[in_ice]]).sum()
        as_sailed = departure is None and legs.times is not None and along.route is not None
        if as_sailed:
            day, days = _recorded(along)
            periods = np.searchsorted(along.changes, day, side="right")
            for first in np.flatnonzero(np.diff(periods, prepend=-1)).tolist():
                rows[first:], layers[first:] = (v[first:] for v in along.choice(day[first]))
        else:
            if charts_follow:
                _follow_charts(along, now, _KM_A_DAY * speed, rows, layers)
            days = legs.length_km / (_KM_A_DAY * speed[rows])
            day = day_number(start) + np.cumsum(days) - days / 2
        stuck = (self.attainable_knots < self.ramming_knots) & known & (not escorted)
        timed = bool(as_sailed or in_ice.any() or known[rows].all())
        return Passage(
            along, start, rows, layers, day, days, rio[rows], speed[rows], stuck[rows], timed
        )

    @cached_property
    def first_departure(self) -> np.datetime64:
        """A timed track's start, or else the first date of the latest season that has ice data."""
        route, dates = self.along.route, self.along.dates
        if route is not None and route.times is not None:
            return route.times[0]
        if not dates.size:
            return np.datetime64("2000-01-01", "s")
        first = self.season(dates[-1])[0]
        return as_time(max(first, dates[dates > dates[-1] - 365][0]))

    def season(self, date: np.datetime64) -> np.ndarray:
        """The dates with data that run on, with no gap of three months, from the nearest one."""
        dates = self.along.dates
        if not dates.size:
            return dates
        runs = np.cumsum(np.diff(dates, prepend=dates[0]).astype(int) > 2 * SEASON_DAYS)
        nearest = np.abs(dates - date).argmin()
        return dates[(runs == runs[nearest]) & (np.abs(dates - dates[nearest]).astype(int) < 365)]

    def winters(self, departure: np.datetime64) -> list[np.datetime64]:
        """The same day in each year for which there are data within 45 days of it."""
        dates = self.along.dates
        if not dates.size:
            return []
        start = pd.Timestamp(departure)
        first, last = pd.DatetimeIndex(dates[[0, -1]]).year
        shifted = (start + pd.DateOffset(years=y - start.year) for y in range(first - 1, last + 2))
        days = [as_time(day.to_datetime64()) for day in shifted]
        return [day for day in days if self.along.days_off(day_number(day)).min() <= SEASON_DAYS]

    def each_winter(self, own: Passage, ice_class: str, escorted: bool = False) -> list[Passage]:
        """A passage, and the same from that day of each other year that has data, by date.

        A year counts if it covers nine tenths of the known water. Its gaps take the ice of the
        passage itself, or they would count as open water.
        """
        passages, own_known = [own], ~np.isnan(own.rio)
        for day in self.winters(own.departure):
            other = own if day == own.departure else self.sail(ice_class, day, escorted)
            unknown = np.isnan(other.rio)
            # A departure in a year without data borrows a year's charts: they count once.
            if other.km(~unknown) < _COVERED * own.km(own_known) or (other.rows == own.rows).all():
                continue
            filled: dict[str, Any] = {
                name: np.where(unknown & own_known, getattr(own, name), getattr(other, name))
                for name in ("rows", "layers", "days", "rio", "speed_knots", "stuck")
            }
            passages.append(replace(other, **filled, timed=other.timed or own.timed))
        return sorted(passages, key=lambda passage: passage.departure)

    def judge(
        self, ice_class: str, departure: str | np.datetime64 | None = None, escorted: bool = False
    ) -> dict[str, Any]:
        """POLARIS on the charts of the departure, and on those that she meets on the way.

        The operation is the worse of the two, and is not "normal" unless all the water is known.
        An index is NaN if none of it is.
        """
        planned, km = self._rio_met(ice_class, departure, escorted, follow=False)
        sailed, _ = self._rio_met(ice_class, departure, escorted, follow=True)
        both = np.r_[planned, sailed]
        level = int(operation(np.fmin.reduce(both), ice_class))
        gaps = level == 0 and np.isnan(both).any()
        return {
            "least_rio": float(np.fmin.reduce(planned)),
            "negative_rio_km": float(km @ (planned < 0)),
            "least_rio_on_the_way": float(np.fmin.reduce(sailed)),
            "operation": "normal where known" if gaps else OPERATIONS[level],
        }

    def permits(
        self, ice_class: str, departure: str | np.datetime64 | None = None, escorted: bool = False
    ) -> bool:
        """Whether `judge` finds normal operation all the way. It is quicker where it does not."""
        return all(
            (self._rio_met(ice_class, departure, escorted, follow=follow)[0] >= 0).all()
            for follow in (False, True)
        )

    def _rio_met(
        self, ice_class: str, departure: str | np.datetime64 | None, escorted: bool, *, follow: bool
    ) -> tuple[Array, Array]:
        """The RIO of each row of the ice that she meets, and her km in it."""
        rio, speed = self.limits(ice_class, escorted)
        # Classes that sail alike meet the same ice, and in planning they all do.
        key = str(departure), follow and hashlib.sha256(speed.tobytes()).digest()
        if key not in self._met:
            km = self.sail(ice_class, departure, escorted, charts_follow=follow).km_by_row
            if len(self._met) > _MOST_KEPT:
                self._met.clear()
            self._met[key] = np.flatnonzero(km), km[km > 0]
        rows, km = self._met[key]
        return rio[rows], km

    def by_class(self, departure: str | np.datetime64 | None = None) -> pd.DataFrame:
        """`judge` for every class, unescorted and escorted, each within its speed limits."""
        rows = [
            {"ice_class": name, "escorted": escorted} | self.judge(name, departure, escorted)
            for escorted in (False, True)
            for name in ICE_CLASSES
        ]
        return pd.DataFrame(rows)


def _follow_charts(
    along: RouteIce, now: float, km_a_day: Array, rows: Indices, layers: Indices
) -> None:
    """Give each leg, in place, the row and the layer that hold when she gets there."""
    length_km, gone_km, first = along.legs.length_km, along.legs.distance_km, 0
    while first < len(rows):
        later = along.changes[along.changes > now]
        until = later[0] if later.size else np.inf
        # No further than she can get before the charts change.
        reach = np.searchsorted(gone_km, gone_km[first] + (until - now) * km_a_day.max()) + 2
        ahead = slice(first, reach)
        rows[ahead], layers[ahead] = (values[ahead] for values in along.choice(now))
        ends = now + np.cumsum(length_km[ahead] / km_a_day[rows[ahead]])
        done = min(int(np.searchsorted(ends, until)) + 1, len(ends))
        first, now = first + done, ends[done - 1]


def _recorded(along: RouteIce) -> tuple[Array, Array]:
    """A timed track's time at each midpoint, and each leg's days, lying still included."""
    assert (
        along.route is not None and along.route.times is not None and along.legs.times is not None
    )
    start, end = (day_number(time) for time in along.route.times[[0, -1]])
    day = start + (along.legs.times - along.route.times[0]) / np.timedelta64(1, "D")
    return day, np.diff(np.r_[start, (day[1:] + day[:-1]) / 2, end])
