"""The ice load on a shell over its life: from a sea area, a Gumbel, a measured fit, or rams."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from icelib._numbers import size
from icelib.errors import InputError, collect_warnings, warn
from icelib.loads import MAXIMA_PER_DAY, gumbel_parameters_kn_m
from icelib.loads.local_pressure import PressureArea, annual_maximum
from icelib.probability import mean_and_sd
from icelib.probability.extremes import Bootstrap, largest_of
from icelib.records import Fit, warn_of_tail
from icelib.strength.plating import loaded_area_m2

_WIDEST_SPACING_MM = 800.0
DAYS, YEARS = "days in ice", "years"


@dataclass(frozen=True, eq=False)
class _Scaled:
    """A distribution's variable times a factor."""

    base: Any
    factor: float

    def cdf(self, x: ArrayLike) -> Any:
        return self.base.cdf(np.divide(x, self.factor))

    def sf(self, x: ArrayLike) -> Any:
        return self.base.sf(np.divide(x, self.factor))

    def ppf(self, p: ArrayLike) -> Any:
        return self.factor * self.base.ppf(p)

    def isf(self, p: ArrayLike) -> Any:
        return self.factor * self.base.isf(p)

    def mean(self) -> Any:
        return self.factor * self.base.mean()

    def std(self) -> Any:
        return self.factor * self.base.std()

    def predictive(self) -> "_Scaled":
        return _Scaled(self.base.predictive(), self.factor)

    def medians(self) -> Any:
        return self.factor * self.base.medians()


@dataclass(frozen=True, eq=False)
class _Draws:
    """The largest of `count` extremes, under each of a fit's equally likely parameters."""

    draws: Bootstrap
    count: float

    def predictive(self) -> Any:
        return self.draws.predictive(self.count)

    def medians(self) -> Any:
        return self.draws.largest(0.5, self.count)


@dataclass(frozen=True, eq=False)
class LifetimeLoad:
    """The largest load of a life, from the distribution of one extreme.

    Attributes
    ----------
    name, unit
        What the load is, and its unit: kN/m, or MPa for rams.
    exposure, exposure_unit, count
        The life in days in ice or in years, and the number of extremes that it holds.
    one, largest
        The distributions of one extreme, and of the largest of them.
    median, mean, sd
        Of the largest.
    alternatives
        Equally likely versions of `largest`, where it was fitted to a record.
    """

    name: str
    unit: str
    exposure: float
    exposure_unit: str
    count: float
    one: Any
    largest: Any
    median: float
    mean: float
    sd: float
    alternatives: Any = None

    def scaled(self, factor: float) -> Self:
        """Every load times a factor, as on a ship of another size."""
        if size("factor", factor) == 1:
            return self
        changed: dict[str, Any] = {k: factor * getattr(self, k) for k in ("median", "mean", "sd")}
        for name in ("one", "largest", "alternatives"):
            if getattr(self, name) is not None:
                changed[name] = _Scaled(getattr(self, name), factor)
        return replace(self, **changed)

    @property
    def counted_in_days(self) -> bool:
        """Whether the exposure is in days in ice, and not in years."""
        return self.exposure_unit == DAYS

    @property
    def predictive(self) -> Any:
        """The distribution of the largest load, with the fit's sampling uncertainty in it."""
        return self.largest if self.alternatives is None else self.alternatives.predictive()

    @property
    def text(self) -> str:
        """The load and its exposure, for a legend or a sentence."""
        return f"{self.name}, {self.exposure:,.10g} {self.exposure_unit}"

    def return_level(self, period: ArrayLike) -> Any:
        """The load exceeded once in a period, in the exposure's unit (Kujala 2008, Eq. 19)."""
        return self.one.isf(self.exposure / self.count / np.asarray(period, dtype=float))

    def return_period(self, load: ArrayLike) -> Any:
        """The mean time between loads above this one; infinite if there are none."""
        with np.errstate(divide="ignore", over="ignore"):
            return self.exposure / self.count / self.one.sf(load)

    def period_text(self, load: float) -> str:
        """A load's return period in words, without digits that no record could support."""
        period = float(f"{self.return_period(load):.2g}")
        shown = "over a million" if period > 1e6 else f"{period:,.10g}"
        return f"{shown} {self.exposure_unit}"


def lifetime_load(
    name: str, one: Any, count: float, exposure: float, exposure_unit: str, unit: str = "kN/m"
) -> LifetimeLoad:
    """The largest of a life's extremes, F(q)ⁿ (Kujala 2008, Eq. 18).

    Parameters
    ----------
    name
        What the load is, for a legend.
    one
        The frozen SciPy distribution F of one extreme.
    count
        The number n of extremes in the life.
    exposure, exposure_unit
        The life, in "days in ice" or "years".
    unit
        Of the load.

    Returns
    -------
    LifetimeLoad
    """
    largest = largest_of(one, count)
    median = float(largest.ppf(0.5))
    if not median > 0:
        raise InputError(f"the largest load of a life is {median:.4g} {unit}: give positive loads")
    mean, sd = map(float, mean_and_sd(largest))
    return LifetimeLoad(name, unit, exposure, exposure_unit, count, one, largest, median, mean, sd)


@lru_cache(maxsize=64)
def gumbel_load(name: str, location_kn_m: float, scale_kn_m: float, days: float) -> LifetimeLoad:
    """The largest line load of a life whose 12-hour maxima follow a Gumbel distribution.

    Parameters
    ----------
    name
        What the load is, for a legend.
    location_kn_m, scale_kn_m
        u and 1/c in ``G(q) = exp(-exp(-c (q - u)))`` (Kujala 2008, Eq. 16).
    days
        Days in ice over the life. Each holds two maxima.

    Returns
    -------
    LifetimeLoad
    """
    one = stats.gumbel_r(location_kn_m, scale_kn_m)
    return lifetime_load(name, one, MAXIMA_PER_DAY * days, days, DAYS)


def sea_area_load(sea_area: str, days_in_ice: float, *, as_printed: bool = False) -> LifetimeLoad:
    """The bow load of MT Kemira, by the Gumbel fits of Kujala (2008).

    Parameters
    ----------
    sea_area
        "Bay of Bothnia" or "Gulf of Finland".
    days_in_ice
        Over the whole life. The fits hold to return periods of 20 to 30 days, and are extrapolated.
    as_printed
        Read the parameters as kN/m, as they are labelled. The paper's own indices follow only if
        they are kN on one frame of 0.35 m, which is the default.

    Returns
    -------
    LifetimeLoad

    Examples
    --------
    >>> round(sea_area_load("Bay of Bothnia", 980).median)
    2087
    """
    location, scale = gumbel_parameters_kn_m(sea_area, as_printed=as_printed)
    return gumbel_load(sea_area, location, scale, days_in_ice)


def fit_load(fit: Fit, *, days_in_ice: float = 980.0, service_years: float = 25.0) -> LifetimeLoad:
    """The largest load of a life by a measured fit, with its sampling uncertainty.

    Parameters
    ----------
    fit
        In kN/m, as ``icelib.records.load_fit(path, "kN/m")`` gives it.
    days_in_ice, service_years
        The exposure is the days if the record tells its own days, and otherwise the years.

    Returns
    -------
    LifetimeLoad
    """
    if fit.extremes_per_day is None:
        rate, exposure, unit = fit.extremes_per_year, service_years, YEARS
    else:
        rate, exposure, unit = fit.extremes_per_day, days_in_ice, DAYS
        # Short blocks exist only while the ship is in ice; longer records may hold open water.
        if (fit.block_hours or math.inf) > 24:
            warn(
                f"All {fit.count / rate:,.0f} days of the measured record are taken as days in "
                "ice. If some were in port or open water, the load is understated: give the days "
                "in ice as observed_days in the fit."
            )
    count = rate * exposure
    if count < 1:
        name = "days_in_ice" if unit == DAYS else "service_years"
        raise InputError(
            f"the exposure is too short for one extreme of the fit: give {name} of "
            f"{math.ceil(1 / rate)} or more"
        )
    warn_of_tail(fit, count)
    return _fitted(fit, count, exposure, unit)


@lru_cache(maxsize=16)
def _fitted(fit: Fit, count: float, exposure: float, unit: str) -> LifetimeLoad:
    load = lifetime_load(fit.description, fit.distribution, count, exposure, unit)
    return load if fit.draws is None else replace(load, alternatives=_Draws(fit.draws, count))


def ramming_load(
    frame_spacing_mm: float, span_m: float, rams_per_year: float, years: float
) -> LifetimeLoad:
    """The largest pressure of a life's rams into multi-year ice (Brown 1993, Eq. 3.17 and 3.19).

    Parameters
    ----------
    frame_spacing_mm, span_m
        The plate field, with a spacing s up to 800 mm. The pressure acts on Brown's panel of
        1.5 s², or on the field if that is less.
    rams_per_year, years
        Two rams in five hit the panel, and the life must hold five hits or more.

    Returns
    -------
    LifetimeLoad
        In MPa.
    """
    area_m2 = min(float(loaded_area_m2(frame_spacing_mm)), frame_spacing_mm / 1000 * span_m)
    annual = annual_maximum(area_m2, rams_per_year)
    if annual.hits_per_year * years < 5:
        raise InputError(
            "fewer than five rams in the life would hit this plate, too few for a Gumbel "
            "maximum: raise rams_per_year or service_years"
        )
    uncapped = PressureArea(cap_mpa=None).alpha_mpa(area_m2) / annual.alpha_mpa
    if uncapped >= 1.01:
        warn(
            f"The index rests on Brown's {annual.alpha_mpa:g} MPa cap on the slope of the pressure "
            f"tail. Without the cap, the pressure on this plate would be {uncapped - 1:.0%} higher."
        )
    if frame_spacing_mm > _WIDEST_SPACING_MM:
        warn(
            f"Brown covers spacings up to {_WIDEST_SPACING_MM:g} mm. The pressure is spread over "
            "the whole panel, and a more concentrated load on this wide plate is not checked."
        )
    return _largest_ram(area_m2, rams_per_year, years)


@lru_cache(maxsize=16)
def _largest_ram(area_m2: float, rams_per_year: float, years: float) -> LifetimeLoad:
    with collect_warnings():
        annual = annual_maximum(area_m2, rams_per_year).gumbel
    name = f"{rams_per_year:,.10g} Arctic rams a year"
    return lifetime_load(name, annual, years, years, YEARS, "MPa")
