"""Frozen SciPy distributions from the variable's own mean and standard deviation.

Means and deviations may be arrays, which makes a sweep. With an sd of zero everywhere the result
is the plain mean, a constant. Zeros within an array give those cases a scale of zero, which the
methods of this package read as a constant too.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from icelib._numbers import Array, common_shape, finite, plain
from icelib.errors import InputError

# A frozen SciPy distribution, a number, or an array of numbers.
Variable = Any

_Parameters = Callable[[Array, Array], tuple[ArrayLike, ...]]


def normal(mean: ArrayLike, sd: ArrayLike) -> Variable:
    """A normal variable, from its mean and standard deviation.

    Parameters
    ----------
    mean : float or array
        Mean of the variable, in its own unit.
    sd : float or array
        Its standard deviation, zero or more.

    Returns
    -------
    distribution
        A frozen SciPy distribution, or the mean itself if the sd is zero.
    """
    return _freeze(stats.norm, "normal", mean, sd, lambda m, s: (m, s))


def lognormal(mean: ArrayLike, sd: ArrayLike) -> Variable:
    """Lognormal variable: sigma² = ln(1 + (sd/mean)²), median = mean exp(-sigma²/2).

    Parameters
    ----------
    mean : float or array
        Mean of the variable itself, not of its logarithm. It must be above zero.
    sd : float or array
        Its standard deviation, zero or more.

    Returns
    -------
    distribution
        A frozen SciPy distribution, or the mean itself if the sd is zero.

    Examples
    --------
    >>> yield_mpa = lognormal(390, 19.5)
    >>> round(float(yield_mpa.mean())), round(float(yield_mpa.std()), 1)
    (390, 19.5)
    """

    def parameters(m: Array, s: Array) -> tuple[ArrayLike, ...]:
        variance = np.log1p((s / m) ** 2)
        return np.sqrt(variance), 0.0, m * np.exp(-variance / 2)

    return _freeze(stats.lognorm, "lognormal", mean, sd, parameters, positive=True)


def gumbel(mean: ArrayLike, sd: ArrayLike) -> Variable:
    """Gumbel variable for maxima: scale = sd √6/π, location = mean - 0.5772 scale.

    Parameters
    ----------
    mean : float or array
        Mean of the variable, in its own unit.
    sd : float or array
        Its standard deviation, zero or more.

    Returns
    -------
    distribution
        A frozen SciPy distribution, or the mean itself if the sd is zero.
    """

    def parameters(m: Array, s: Array) -> tuple[ArrayLike, ...]:
        scale = s * np.sqrt(6) / np.pi
        return m - np.euler_gamma * scale, scale

    return _freeze(stats.gumbel_r, "Gumbel", mean, sd, parameters)


def gamma(mean: ArrayLike, sd: ArrayLike) -> Variable:
    """Gamma variable: shape = (mean/sd)², scale = sd²/mean.

    Parameters
    ----------
    mean : float or array
        Mean of the variable, above zero.
    sd : float or array
        Its standard deviation, zero or more.

    Returns
    -------
    distribution
        A frozen SciPy distribution, or the mean itself if the sd is zero.
    """
    return _freeze(
        stats.gamma, "gamma", mean, sd, lambda m, s: ((m / s) ** 2, 0.0, s**2 / m), positive=True
    )


def weibull(mean: ArrayLike, sd: ArrayLike) -> Variable:
    """Two-parameter Weibull variable: shape k from 1 + (sd/mean)² = Γ(1 + 2/k)/Γ(1 + 1/k)².

    Parameters
    ----------
    mean : float or array
        Mean of the variable, above zero.
    sd : float or array
        Its standard deviation, zero or more.

    Returns
    -------
    distribution
        A frozen SciPy distribution, or the mean itself if the sd is zero.
    """

    def parameters(m: Array, s: Array) -> tuple[ArrayLike, ...]:
        target = np.log1p((s / m) ** 2)
        # Newton's method on 1/k, from the limit for a small spread, where Γ loses its digits.
        small = np.sqrt(6 * target) / np.pi
        inverse = small
        for _ in range(12):
            excess = special.gammaln(1 + 2 * inverse) - 2 * special.gammaln(1 + inverse) - target
            slope = 2 * (special.digamma(1 + 2 * inverse) - special.digamma(1 + inverse))
            inverse = np.where(small < 1e-5, small, inverse - excess / slope)
        return 1 / inverse, 0.0, m / special.gamma(1 + inverse)

    return _freeze(stats.weibull_min, "Weibull", mean, sd, parameters, positive=True)


def uniform(mean: ArrayLike, sd: ArrayLike) -> Variable:
    """Uniform variable on mean ± sd √3.

    Parameters
    ----------
    mean : float or array
        Mean of the variable, in its own unit.
    sd : float or array
        Its standard deviation, zero or more.

    Returns
    -------
    distribution
        A frozen SciPy distribution, or the mean itself if the sd is zero.
    """
    return _freeze(
        stats.uniform, "uniform", mean, sd, lambda m, s: (m - s * np.sqrt(3), s * np.sqrt(12))
    )


def beta(mean: ArrayLike, sd: ArrayLike, lower: ArrayLike = 0, upper: ArrayLike = 1) -> Variable:
    """Beta variable between two bounds; needs sd² < (mean - lower)(upper - mean).

    Parameters
    ----------
    mean : float or array
        Mean of the variable, in its own unit.
    sd : float or array
        Its standard deviation, zero or more.
    lower, upper : float or array
        The bounds, with the mean between them.

    Returns
    -------
    distribution
        A frozen SciPy distribution, or the mean itself if the sd is zero.
    """
    low, high = finite("the lower bound", lower), finite("the upper bound", upper)

    def parameters(m: Array, s: Array) -> tuple[ArrayLike, ...]:
        common_shape("the mean, sd and bounds", m.shape, s.shape, low.shape, high.shape)
        if np.any((s > 0) & ((m <= low) | (m >= high))):
            raise InputError("the mean of a beta variable must lie between its bounds")
        room = (m - low) * (high - m)
        if np.any((s > 0) & (s**2 >= room)):
            raise InputError(
                "the sd of a beta variable must be below √((mean - lower)(upper - mean)), "
                f"here {np.sqrt(room.min()):.4g}"
            )
        total = (room / s**2 - 1) / (high - low)
        return total * (m - low), total * (high - m), low, high - low

    return _freeze(stats.beta, "beta", mean, sd, parameters)


def _freeze(
    family: stats.rv_continuous,
    label: str,
    mean: ArrayLike,
    sd: ArrayLike,
    parameters: _Parameters,
    positive: bool = False,
) -> Variable:
    m, s = (
        finite(f"the mean of a {label} variable", mean),
        finite(f"the sd of a {label} variable", sd),
    )
    shape = common_shape("the mean and sd", m.shape, s.shape)
    if (s < 0).any():
        raise InputError(f"the sd of a {label} variable must be zero or more, not {s.min():g}")
    fixed = s == 0
    if fixed.all():
        return plain(m + np.zeros(shape))
    if positive and ((m <= 0) & ~fixed).any():
        raise InputError(f"the mean of a {label} variable must be above zero, not {m.min():g}")
    with np.errstate(divide="ignore", invalid="ignore"):
        *shapes, loc, scale = parameters(m, s)
    if fixed.any():
        shapes = [np.where(fixed, 1.0, value) for value in shapes]
        loc, scale = np.where(fixed, m, loc), np.where(fixed, 0.0, scale)
    return family(*map(plain, shapes), loc=plain(loc), scale=plain(scale))
