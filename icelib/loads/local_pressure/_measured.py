"""A fit of the user's own measurements in place of the published tail."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Values
from icelib.loads.local_pressure._tail import hit_exceedance

if TYPE_CHECKING:
    from icelib.records import Fit


def counts_time(fit: "Fit") -> bool:
    """Whether the fit is of the maxima of blocks of time, which cannot be counted as hits.

    Parameters
    ----------
    fit : Fit
        A fit of measured pressures in MPa, from `icelib.records`.

    Returns
    -------
    bool
    """
    return fit.method == "blocks" or (fit.method == "maxima" and fit.block_hours is not None)


def recorded_events_per_year(fit: "Fit") -> float:
    """The record's own rate of hits or blocks, those below the fit's threshold included.

    Parameters
    ----------
    fit : Fit
        A fit of measured pressures in MPa, from `icelib.records`.

    Returns
    -------
    float
        Events in a year.
    """
    return fit.extremes_per_year / fit.tail_share


@dataclass(frozen=True)
class MeasuredMaximum:
    """The largest pressure of a year of measured events, each multiplied by `area_factor`.

    Hits come as a Poisson process, as in Eq. 3.14; blocks of time are a fixed number (Eq. 3.10).

    Parameters
    ----------
    fit : Fit
        A fit of measured pressures in MPa, from `icelib.records`.
    hits_per_year : float or array
        Hits, or blocks of time, in a year.
    area_factor : float or array
        Pressure on the design area over that on the gauge.
    """

    fit: "Fit"
    hits_per_year: Values
    area_factor: Values = 1.0

    def exceedance(self, pressure_mpa: ArrayLike) -> Values:
        """The probability that a year's largest pressure exceeds this one."""
        # Far from the data SciPy's tails overflow, and a certain event has the logarithm of zero.
        with np.errstate(divide="ignore", over="ignore"):
            gauge_mpa = np.asarray(pressure_mpa) / self.area_factor
            one = self.fit.tail_share * self.fit.distribution.sf(gauge_mpa)
            return -np.expm1(
                self.hits_per_year * (np.log1p(-one) if counts_time(self.fit) else -one)
            )

    def pressure_mpa(self, return_period_years: ArrayLike) -> Values:
        """The pressure that a year exceeds with probability 1/T; zero if hits are rarer still.

        The fit says nothing below its threshold, which then stands as an upper bound.
        """
        one = self.event_exceedance(return_period_years)
        level = self.fit.level(np.minimum(one / self.fit.tail_share, 1 - 1e-12))
        return np.where(one > 1, 0.0, self.area_factor * np.maximum(level, 0))[()]

    def event_exceedance(self, return_period_years: ArrayLike) -> Values:
        """The probability that one hit or block exceeds the T-year pressure."""
        one = hit_exceedance(return_period_years, self.hits_per_year)
        return -np.expm1(-one) if counts_time(self.fit) else one

    def exposure_share(self, area_factor: ArrayLike, pressure_mpa: float) -> Values:
        """The share of the hits that gives `area_factor` times a pressure, as in section 3.6."""
        tail, lower_mpa = self.fit.distribution.sf, np.asarray(area_factor) * pressure_mpa
        with np.errstate(invalid="ignore"):  # past the end of a bounded fit
            return tail(pressure_mpa / self.area_factor) / tail(lower_mpa / self.area_factor)

    def tangent_mpa(self, return_period_years: float) -> tuple[Values, Values]:
        """α and x₀ of the exponential tail that touches the fit at the T-year pressure.

        For an exponential fit they are the same at every return period. They are taken at the
        fit's median if the pressure lies below that.
        """
        fitted = np.minimum(self.event_exceedance(return_period_years) / self.fit.tail_share, 0.5)
        step = 1e-4
        lower, level, upper = (self.fit.level(fitted * np.exp(d)) for d in (step, 0, -step))
        alpha = (upper - lower) / (2 * step)
        x0 = level + alpha * np.log(fitted * self.fit.tail_share)
        return self.area_factor * alpha, self.area_factor * x0
