"""The resistance, and the factor on a characteristic load, that meet an annual target."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from icelib._numbers import Array, positive
from icelib.errors import InputError
from icelib.probability.reliability._calibration import DesignCase, calibrate

# Annual safety indices at which a curve of load is tabulated.
_BETAS = np.linspace(-1, 8, 91)
_SCORES = np.linspace(-6, 6, 49)


@dataclass(frozen=True)
class LoadFactor:
    """A calibrated load factor. Loads and resistances have the unit of the load that was given.

    Attributes
    ----------
    resistance : float
        The mean resistance that meets the target.
    characteristic_load : float
        The load with the chosen return period.
    factor : float or None
        The first over the second; None if the characteristic load is zero.
    """

    resistance: float
    characteristic_load: float
    factor: float | None


def calibrate_load_factor(
    annual_load: Callable[[Array], ArrayLike],
    target_per_year: float,
    *,
    return_period_years: float = 100.0,
    resistance_cov: float = 0.0,
) -> LoadFactor:
    """The factor on a characteristic load that gives a target annual probability of failure.

    It solves P(L > R) = target for the mean of a lognormal resistance R, where L is the largest
    load of a year. The factor is that mean over the load exceeded with the annual probability
    1/T. This is the calibration of Allyn et al. (1995), with scatter in the resistance added.

    Parameters
    ----------
    annual_load : callable
        The load exceeded with each of an array of annual probabilities, such as the `isf` of the
        annual maximum. It may return several rows, which are equally likely curves: the target
        then holds on average over them, and the characteristic load is their median.
    target_per_year : float
        Annual probability of failure, from 1e-12 to 0.5.
    return_period_years : float
        Return period T of the characteristic load, above 1.
    resistance_cov : float
        Coefficient of variation of the resistance.

    Returns
    -------
    LoadFactor

    Examples
    --------
    For an exponential load the factor is ln(100,000)/ln(100):

    >>> from scipy import stats
    >>> round(calibrate_load_factor(stats.expon(scale=40).isf, 1e-5).factor, 3)
    2.5
    """
    if not 1e-12 <= target_per_year <= 0.5:
        raise InputError(f"target_per_year = {target_per_year} is refused: give 1e-12 to 0.5")
    if not 1 < return_period_years < np.inf:
        raise InputError(f"return_period_years = {return_period_years} is refused: give over 1")
    cov = float(positive("resistance_cov", resistance_cov, or_zero=True))

    def curves_at(probabilities: Array) -> Array:
        return np.atleast_2d(
            positive("every load", np.maximum(annual_load(probabilities), 0), or_zero=True)
        )

    beta = float(-ndtri(target_per_year))
    betas = np.union1d(_BETAS, beta)
    curves = curves_at(ndtr(-betas))
    resistance = start = float(np.interp(beta, betas, np.median(curves, axis=0)))
    if start and (cov or len(curves) > 1):
        case = DesignCase(lambda factor: factor * start, _index(curves, betas, cov, beta))
        resistance = float(calibrate([case], beta, {"factor": 1.0}).sizes[0])
    usual = float(np.median(curves_at(np.array([1 / return_period_years]))))
    return LoadFactor(resistance, usual, resistance / usual if usual else None)


def _index(curves: Array, betas: Array, cov: float, beta: float) -> Callable[[float], float]:
    """The annual index of a mean resistance, under equally likely curves of load at the betas."""
    weights, logs = np.exp(-(_SCORES**2) / 2), np.log(np.maximum(curves, 1e-9))
    variance = np.log1p(cov**2)
    log_factors = np.sqrt(variance) * _SCORES - variance / 2

    def index(resistance: float) -> float:
        levels = np.log(resistance) + log_factors
        probability = np.mean([ndtr(-np.interp(levels, row, betas)) for row in logs], axis=0)
        return float(-ndtri(np.average(probability, weights=weights)))

    # That sum has steps where the load scatters less than the resistance, as a capped load does.
    usual, sd = np.median(logs, axis=0), np.sqrt(variance)
    if np.interp(beta, betas, usual) - np.interp(beta - 1, betas, usual) >= sd:
        return index
    shares = np.diff(ndtr(np.r_[-np.inf, (betas[1:] + betas[:-1]) / 2, np.inf]))

    def index_over_loads(resistance: float) -> float:
        weaker = ndtr((logs - np.log(resistance) + variance / 2) / sd)
        return float(-ndtri(np.mean(weaker @ shares)))

    return index_over_loads
