"""Icebergs and earthquakes in storm waves: the combined loads and their combination factors."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Values, plain
from icelib.errors import collect_warnings, warn
from icelib.loads.offshore._rare_impacts import sampled_loads
from icelib.loads.offshore._validity import impact_fault, wave_fault
from icelib.loads.offshore.combination import (
    COMBINED_ANNUAL,
    RARE_ANNUAL,
    coincidences_per_year,
    combination_factor,
)
from icelib.loads.offshore.earthquakes import EarthquakeModel, earthquake_loads
from icelib.loads.offshore.events import EventLoads
from icelib.loads.offshore.iceberg_waves import (
    FITTED_DIAMETERS_M,
    FITTED_DRAFTS_M,
    IcebergWaveModel,
    iceberg_wave_loads,
)
from icelib.loads.offshore.waves import wave_loads

# Beyond this, the wave load on the structure is no measure of what storms add to an impact.
_LARGEST_FACTOR = 2.0

_storm_loads = lru_cache(maxsize=8)(iceberg_wave_loads)
_mixed = lru_cache(maxsize=2)(EventLoads.mixed_with)
sampled_earthquakes = lru_cache(maxsize=8)(earthquake_loads)
sampled_waves = lru_cache(maxsize=8)(wave_loads)


@dataclass(frozen=True)
class Pairing:
    """A rare event with waves: the terms of γ = (E - Er)/Ef (Eq. 12.2), for any days of storm.

    Attributes
    ----------
    in_storm : EventLoads
        The load in one event that falls in a storm.
    events_per_year : float
        Rate of all such events, in storms or not.
    rare_mn, wave_mn : float
        The reference load Er of the event alone, and the 100-year wave load Ef, in MN.
    withheld : str
        Why the source's fits are invalid here, if they are. The load and the factor are then NaN.
    largest_factor : float
        A factor above this is NaN.
    """

    in_storm: EventLoads
    events_per_year: float
    rare_mn: float
    wave_mn: float
    withheld: str = ""
    largest_factor: float = np.inf

    def rate_per_year(self, storm_days: ArrayLike) -> Values:
        """The rate of the events that fall in a storm."""
        return coincidences_per_year(self.events_per_year, storm_days)

    def combined_mn(self, storm_days: ArrayLike) -> Values:
        """The load E that events in storms exceed once in 100,000 years."""
        level = self.in_storm.level_mn(COMBINED_ANNUAL, self.rate_per_year(storm_days))
        return plain(level * np.nan if self.withheld else level)

    def error_mn(self, storm_days: float) -> float:
        """Standard error of `combined_mn`."""
        return float(self.in_storm.level_error_mn(COMBINED_ANNUAL, self.rate_per_year(storm_days)))

    def factor(self, storm_days: ArrayLike) -> Values:
        """The combination factor γ; zero where the rare load alone covers the combined one."""
        if self.withheld:
            return self.combined_mn(storm_days)
        factor = combination_factor(self.combined_mn(storm_days), self.rare_mn, self.wave_mn)
        return plain(np.where(factor > self.largest_factor, np.nan, np.maximum(factor, 0.0)))


@dataclass(frozen=True)
class IcebergsInWaves:
    """Iceberg impacts over a year that has some days of storm.

    Attributes
    ----------
    calm : EventLoads
        The load of one impact in calm water.
    ice, sliding : Pairing
        In a storm: the ice force, and that force with the waves' force on the structure.
    storm_days_per_year : float
        Days of storm in a year.
    """

    calm: EventLoads
    ice: Pairing
    sliding: Pairing
    storm_days_per_year: float

    @property
    def governing(self) -> Pairing:
        """Of the two forces, the one that needs the larger factor."""
        days = self.storm_days_per_year
        return max(self.sliding, self.ice, key=lambda pairing: pairing.combined_mn(days))

    @property
    def factor(self) -> float:
        """The combination factor of the governing force; NaN if none can be given."""
        return self.governing.factor(self.storm_days_per_year)

    @property
    def every_impact(self) -> EventLoads:
        """The governing force in one impact, whether in calm water or in a storm."""
        storm_share = coincidences_per_year(1, self.storm_days_per_year)
        return _mixed(self.calm, self.governing.in_storm, storm_share)


def icebergs_in_waves(
    model: IcebergWaveModel,
    impacts_per_year: float,
    storm_days_per_year: float,
    wave_load_mn: float,
    *,
    target_per_year: float = COMBINED_ANNUAL,
    seed: int = 0,
) -> IcebergsInWaves:
    """Sample impacts in calm water and in storms, for the combination factor of the waves.

    The method is that of Allyn et al. (1995), chapter 12. Its wave forces were fitted for a 116 m
    cylinder in 80 m of water. Where they are invalid, the results are NaN and a warning says why.

    Parameters
    ----------
    model : IcebergWaveModel
        The icebergs, the seas and the structure.
    impacts_per_year : float
        Mean rate of all impacts.
    storm_days_per_year : float
        Days of storm waves in a year.
    wave_load_mn : float
        The 100-year wave load that the factor multiplies, in MN.
    target_per_year : float
        The fits are judged at 1e-5 a year, and also at this probability if it is smaller.
    seed : int
        Seed of the sampling.

    Returns
    -------
    IcebergsInWaves
    """
    # The checks below replace the general warnings of the samplers.
    with collect_warnings():
        (calm,) = sampled_loads(model.icebergs, (), seed)
        in_storm = _storm_loads(model, seed)
    rare_mn = float(calm.level_mn(RARE_ANNUAL, impacts_per_year))
    storm_rate = coincidences_per_year(impacts_per_year, storm_days_per_year)
    faults = (
        impact_fault(model, loads, float(loads.level_mn(annual, storm_rate)))
        for annual in sorted({COMBINED_ANNUAL, min(target_per_year, COMBINED_ANNUAL)})
        for loads in in_storm
    )
    fault = wave_fault(model.waves) or next(filter(None, faults), "")
    ice, sliding = (
        Pairing(loads, impacts_per_year, rare_mn, wave_load_mn, fault, _LARGEST_FACTOR)
        for loads in in_storm
    )
    result = IcebergsInWaves(calm, ice, sliding, storm_days_per_year)
    if fault:
        warn(
            f"No load or combination factor is given for icebergs in waves, because {fault}.",
            code="icebergs_in_waves_invalid",
        )
    else:
        _warn_of_limits(model, result)
    return result


def _warn_of_limits(model: IcebergWaveModel, result: IcebergsInWaves) -> None:
    days = result.storm_days_per_year
    if np.isnan(result.factor):
        warn(
            "No combination factor is given for icebergs, because storms add more than "
            f"{_LARGEST_FACTOR:g} times the wave load on the structure. Design for the combined "
            f"load, {result.governing.combined_mn(days):,.0f} MN.",
            code="combination_factor_invalid",
        )
    combined_mn = result.ice.combined_mn(days)
    if (share := model.share_outside_fit(result.ice.in_storm, combined_mn)) > 0.25:
        warn(
            f"{share:.0%} of the governing storm impacts are outside the fitted range of the wave "
            f"coefficients (icebergs {FITTED_DIAMETERS_M[0]:g} to {FITTED_DIAMETERS_M[1]:g} m "
            f"across, with drafts of {FITTED_DRAFTS_M[0]:g} to {FITTED_DRAFTS_M[1]:g} m).",
            code="outside_range",
        )
    pressure = model.icebergs.pressure
    area_m2 = combined_mn / pressure.large_area_mpa
    if area_m2 and pressure.mean_mpa(area_m2) > 1.1 * pressure.large_area_mpa:
        warn(
            "The pressure has not fallen to its floor in the largest impacts. The model of an "
            "impact in waves assumes that it has, so the combination factor is too low.",
            code="pressure_above_floor",
        )


def earthquakes_in_waves(
    model: EarthquakeModel,
    earthquakes_per_year: float,
    storm_days_per_year: float,
    wave_load_mn: float,
    *,
    rare_mn: float | None = None,
    seed: int = 0,
) -> Pairing:
    """Sample earthquakes in storms, for the combination factor of the waves.

    The two forces add, as in Allyn et al. (1995), section 10.3. Where the wave force is invalid,
    the results are NaN and a warning says why.

    Parameters
    ----------
    model : EarthquakeModel
        The earthquakes, with their `waves`.
    earthquakes_per_year : float
        Mean rate of all earthquakes.
    storm_days_per_year : float
        Days of storm waves in a year.
    wave_load_mn : float
        The 100-year wave load that the factor multiplies, in MN.
    rare_mn : float, optional
        The 10,000-year earthquake load, in MN. By default it follows from the model.
    seed : int
        Seed of the sampling.

    Returns
    -------
    Pairing
    """
    with collect_warnings():
        shaken = sampled_earthquakes(model, seed)
    if rare_mn is None:
        alone = sampled_earthquakes(replace(model, waves=None), seed)
        rare_mn = float(alone.level_mn(RARE_ANNUAL, earthquakes_per_year))
    pairing = Pairing(shaken, earthquakes_per_year, rare_mn, wave_load_mn)
    combined_mn = pairing.combined_mn(storm_days_per_year)
    if model.waves and (fault := wave_fault(model.waves, shaken, combined_mn)):
        warn(
            f"No load or combination factor is given for earthquakes in waves, because {fault}.",
            code="earthquakes_in_waves_invalid",
        )
        return replace(pairing, withheld=fault)
    return pairing


def iceberg_sliding_load_mn(
    impacts: IcebergsInWaves, calm_mn: float, target_per_year: float
) -> float:
    """The horizontal iceberg load with a target annual probability, counting every impact.

    Parameters
    ----------
    impacts : IcebergsInWaves
        The impacts. Where their wave forces are invalid, the result is `calm_mn`.
    calm_mn : float
        The design load in calm water, in MN. The result is never less.
    target_per_year : float
        Annual probability of exceedance.

    Returns
    -------
    float
        The load, in MN.
    """
    if impacts.sliding.withheld:
        return calm_mn
    rate = impacts.sliding.events_per_year
    return max(calm_mn, float(impacts.every_impact.level_mn(target_per_year, rate)))


def earthquake_sliding_load_mn(
    pairing: Pairing, alone: EventLoads, storm_days_per_year: float, target_per_year: float
) -> float:
    """The horizontal earthquake load with a target annual probability, with waves or without.

    A given 10,000-year load may lie far above the model's own, as the source's does. It is a
    floor for targets of 1e-4 a year or less.

    Parameters
    ----------
    pairing : Pairing
        From `earthquakes_in_waves`.
    alone : EventLoads
        The load of one earthquake without waves.
    storm_days_per_year : float
        Days of storm waves in a year.
    target_per_year : float
        Annual probability of exceedance.

    Returns
    -------
    float
        The load, in MN.
    """
    loads = [float(alone.level_mn(target_per_year, pairing.events_per_year))]
    if target_per_year <= RARE_ANNUAL:
        loads.append(pairing.rare_mn)
    if not pairing.withheld:
        rate = pairing.rate_per_year(storm_days_per_year)
        loads.append(float(pairing.in_storm.level_mn(target_per_year, rate)))
    return max(loads)
