"""The design pressure with the uncertainty of its model, or of its measured fit."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtri

from icelib._numbers import Array, positive
from icelib.loads.local_pressure._measured import MeasuredMaximum, counts_time
from icelib.loads.local_pressure._tail import AnnualMaximum, hit_exceedance
from icelib.probability import FormResult, form, lognormal, normal
from icelib.probability.extremes import percentile_limits, standard_level


def uncertain_exceedance(
    annual: AnnualMaximum | MeasuredMaximum, pressure_mpa: float, cov: float
) -> float:
    """The annual probability of exceeding a pressure, if the load model is uncertain.

    The load is multiplied by a lognormal factor of mean 1, and the result is integrated over it.

    Parameters
    ----------
    annual : AnnualMaximum or MeasuredMaximum
        The largest pressure of a year, for one case.
    pressure_mpa : float
        The pressure, in MPa.
    cov : float
        Coefficient of variation of the factor.

    Returns
    -------
    float
    """
    positive("cov", cov, or_zero=True)
    u, log_sd = np.linspace(-9, 9, 721), math.sqrt(math.log1p(cov**2))
    exceedance = annual.exceedance(pressure_mpa / np.exp(log_sd * u - log_sd**2 / 2))
    return float(np.average(exceedance, weights=np.exp(-(u**2) / 2)))


def uncertain_form(
    annual: AnnualMaximum | MeasuredMaximum, pressure_mpa: float, cov: float
) -> FormResult:
    """FORM's approximation to `uncertain_exceedance`.

    Parameters
    ----------
    annual : AnnualMaximum or MeasuredMaximum
        The largest pressure of a year, for one case.
    pressure_mpa : float
        The pressure, in MPa.
    cov : float
        Coefficient of variation of the lognormal factor on the load.

    Returns
    -------
    FormResult
        Its variables are "year", the annual maximum's standard normal score, and "factor".
    """

    def margin(year: Array, factor: Array) -> Array:
        # The annual maximum has an atom at zero, so it enters by its standard normal variate.
        exceedance = annual.exceedance(pressure_mpa / np.fmin(np.fmax(factor, 1e-9), 1e9))
        return -ndtri(np.clip(exceedance, 1e-300, 1 - 1e-16)) - year

    return form(margin, {"year": normal(0, 1), "factor": lognormal(1, cov)})


def uncertain_pressure_mpa(
    annual: AnnualMaximum | MeasuredMaximum, return_period_years: float, cov: float
) -> float:
    """The pressure that keeps a return period, if the load model is uncertain.

    Parameters
    ----------
    annual : AnnualMaximum or MeasuredMaximum
        The largest pressure of a year, for one case.
    return_period_years : float
        The return period, above 1.
    cov : float
        Coefficient of variation of a lognormal factor of mean 1 on the load.

    Returns
    -------
    float
        The pressure, in MPa.
    """
    certain = float(annual.pressure_mpa(return_period_years))

    def excess(pressure_mpa: float) -> float:
        return uncertain_exceedance(annual, pressure_mpa, cov) * return_period_years - 1

    # Without a change of sign the pressure is zero or the threshold of a fit, and stays so.
    if not excess(certain / 100) > 0 > excess(100 * certain):
        return certain
    return float(brentq(excess, certain / 100, 100 * certain, rtol=1e-9))


@dataclass(frozen=True)
class SampledPressure:
    """A design pressure with the sampling error of its fit.

    Attributes
    ----------
    low_mpa, high_mpa : float
        Limits of its confidence interval, in MPa.
    predictive_mpa : float
        The pressure that keeps the return period on average over the sampling error.
    """

    low_mpa: float
    high_mpa: float
    predictive_mpa: float


def sampled_pressure(
    annual: MeasuredMaximum,
    return_period_years: float,
    *,
    exact_hits: bool = True,
    confidence: float = 0.9,
) -> SampledPressure | None:
    """The design pressure over the bootstrap draws of a measured fit.

    Parameters
    ----------
    annual : MeasuredMaximum
        The fit and its exposure, for one case.
    return_period_years : float
        The return period, above 1.
    exact_hits : bool
        Whether the hits a year are given. If not, they are the record's estimated rate.
    confidence : float
        Share of the draws within the interval.

    Returns
    -------
    SampledPressure or None
        None for a fit that was stored without its draws.
    """
    fit, period = annual.fit, return_period_years
    if (draws := fit.draws) is None:
        return None
    # Of an exact number of hits, only a share above a threshold is estimated.
    rate = 1.0 if exact_hits and fit.tail_share == 1 else draws.rate_factor
    count = annual.hits_per_year * fit.tail_share * rate
    one = hit_exceedance(period, count)
    one = np.minimum(-np.expm1(-one) if counts_time(fit) else one, 1 - 1e-12)
    levels = draws.location + draws.scale * standard_level(fit.family, one, draws.shape)
    single = replace(draws, rate_factor=np.ones_like(draws.scale))

    def excess(level: float) -> float:
        above = single.exceedance(level, 1)
        with np.errstate(divide="ignore"):
            year = -np.expm1(count * (np.log1p(-above) if counts_time(fit) else -above))
        return float(year.mean()) * period - 1

    least, most = levels.min(), levels.max()
    if excess(least) <= 0 or excess(most) >= 0:  # at the threshold, or all draws alike
        predictive = least if excess(least) <= 0 else most
    else:
        predictive = np.sinh(brentq(lambda y: excess(np.sinh(y)), *np.arcsinh([least, most])))
    factor = annual.area_factor * (annual.pressure_mpa(period) > 0)
    found = factor * np.maximum([*percentile_limits(levels, confidence), predictive], 0)
    return SampledPressure(*map(float, found))
