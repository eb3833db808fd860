"""The icebergs that reach a site: speed, size and draft, from moments or from observations."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import PchipInterpolator
from scipy.ndimage import gaussian_filter1d

from icelib._numbers import Array, positive
from icelib.errors import InputError
from icelib.loads.offshore.impact import DIAMETER_PER_RADIUS
from icelib.probability import Variable, beta, from_standard_normal, gamma, lognormal

FEWEST_OBSERVATIONS = 30

_SCORES = np.linspace(-12, 12, 241)
_FINE = np.linspace(-12, 12, 4801)
# Keeps the far lower tail from underflowing; no load depends on it.
_SMALLEST = 1e-3


class Tabulated:
    """A positive variable, tabulated against its standard normal score.

    One form serves named families, observations and their weighted versions, and is far quicker
    to sample than a gamma's or a beta's quantile function.

    Parameters
    ----------
    scores, values : array
        Rising standard normal scores, and the variable's value at each.
    """

    def __init__(self, scores: Array, values: Array) -> None:
        self._limits = scores[0], scores[-1]
        self._log_value = PchipInterpolator(scores, np.log(np.maximum(values, _SMALLEST)))

    @classmethod
    def of(cls, variable: Variable) -> "Tabulated":
        """From a frozen SciPy distribution or a constant."""
        return cls(_SCORES, from_standard_normal(variable, _SCORES))

    def __call__(self, score: ArrayLike) -> Array:
        """The value that has the same probability below it as the score."""
        return np.exp(self._log_value(np.clip(score, *self._limits)))

    def moments(self) -> tuple[float, float]:
        """Mean and standard deviation."""
        return _moments(self(_FINE), np.exp(-(_FINE**2) / 2))

    def weighted(self, offset: float) -> "Tabulated":
        """The variable whose density is this one's times (offset + value), as in Eq. 11.22."""
        values = self(_FINE)
        density = np.exp(-(_FINE**2) / 2) * (offset + values)
        # Each tail is summed from its own end, to keep its digits.
        below = cumulative_trapezoid(density, initial=0)
        above = cumulative_trapezoid(density[::-1], initial=0)[::-1]
        scores = special.ndtri(np.minimum(below, above) / below[-1]) * np.sign(above - below)
        return Tabulated(scores[20:-20:20], values[20:-20:20])


def _moments(values: Array, weights: Array) -> tuple[float, float]:
    mean = np.average(values, weights=weights)
    return float(mean), float(np.sqrt(np.average((values - mean) ** 2, weights=weights)))


def lognormal_factor(cov: float, score: ArrayLike) -> Array:
    """A lognormal variable of mean 1 at a standard normal score (Eq. 11.10).

    Parameters
    ----------
    cov : float
        Its coefficient of variation.
    score : float or array
        Standard normal scores.

    Returns
    -------
    array
    """
    variance = np.log1p(positive("the coefficient of variation", cov, or_zero=True) ** 2)
    return np.exp(np.sqrt(variance) * np.asarray(score) - variance / 2)


def lognormal_speed(mean_m_s: float = 0.36, sd_m_s: float = 0.25) -> Tabulated:
    """Drift speed; the defaults are Table 5.2's.

    Parameters
    ----------
    mean_m_s, sd_m_s : float
        Mean and standard deviation of the lognormal speed, in m/s.

    Returns
    -------
    Tabulated
    """
    return Tabulated.of(lognormal(positive("mean_m_s", mean_m_s), sd_m_s))


def gamma_size(mean_m: float = 63.5, sd_m: float = 54.0) -> Tabulated:
    """Waterline size; the defaults are Table 5.2's.

    Parameters
    ----------
    mean_m, sd_m : float
        Mean and standard deviation of the gamma-distributed size, in m.

    Returns
    -------
    Tabulated
    """
    return Tabulated.of(gamma(positive("mean_m", mean_m), sd_m))


def beta_draft(mean_m: float = 42.0, sd_m: float = 19.0, depth_m: float = 80.0) -> Tabulated:
    """Draft, between zero and the water depth; the defaults are Table 12.3's.

    Parameters
    ----------
    mean_m, sd_m : float
        Mean and standard deviation of the beta-distributed draft, in m.
    depth_m : float
        Water depth, in m.

    Returns
    -------
    Tabulated
    """
    if sd_m**2 >= mean_m * (depth_m - mean_m):
        raise InputError(
            f"no draft between 0 and {depth_m:g} m has mean {mean_m:.3g} m and sd {sd_m:.3g} m: "
            "lower draft_sd_m, or move draft_mean_m towards half the depth"
        )
    # The draft is bounded, so nothing is lost where the beta's quantile function gives out.
    drafts = from_standard_normal(beta(mean_m, sd_m, 0, depth_m), np.clip(_SCORES, -6, 6))
    return Tabulated(_SCORES, drafts)


def _open_water_draft_m(size: Tabulated, depth_m: float) -> tuple[float, float]:
    """Mean and sd of Eq. 11.5's draft, among the icebergs that float at this depth."""
    draft, density = 3.781 * size(_FINE) ** 0.63, np.exp(-(_FINE**2) / 2)
    # The last step counts in part, so that the moments change smoothly with sizes and depth.
    steps_to_ground = (np.interp(depth_m, draft, _FINE) - _FINE) / (_FINE[1] - _FINE[0])
    afloat = density * np.clip(steps_to_ground + 0.5, 0, 1)
    if afloat.sum() < 0.01 * density.sum():
        raise InputError(
            f"over 99% of these icebergs would ground in {depth_m:g} m of water (Eq. 11.5): "
            "check the sizes and the depth, or give draft_mean_m and draft_sd_m"
        )
    return _moments(draft, afloat)


def site_draft_m(size: Tabulated, depth_m: float) -> tuple[float, float]:
    """Mean and sd of the draft for other sizes and depths than the Grand Banks'.

    The source truncates Eq. 11.5 at the depth and arrives at 42 m and 19 m. These are scaled by
    the same calculation for the site over that for the Grand Banks.

    Parameters
    ----------
    size : Tabulated
        Waterline size, in m.
    depth_m : float
        Water depth, in m.

    Returns
    -------
    mean, sd : float
        In m.
    """
    mean, sd = _open_water_draft_m(size, float(positive("depth_m", depth_m)))
    grand_banks_mean, grand_banks_sd = _open_water_draft_m(gamma_size(), 80.0)
    return min(42 * mean / grand_banks_mean, 0.97 * depth_m), max(19 * sd / grand_banks_sd, 0.1)


def empirical(observations: ArrayLike, tail: Literal["lognormal", "exponential"]) -> Tabulated:
    """The distribution of some observations, with a fitted tail beyond their largest fifth.

    Rare loads come from beyond any record, so a distribution that ended at the largest
    observation would understate them. The tail follows the source's families: lognormal for
    speed, and exponential (as a gamma's is) for size. It is fitted to the mean excess.

    Parameters
    ----------
    observations : array
        At least 30 values, all above zero.
    tail : str
        "lognormal" or "exponential".

    Returns
    -------
    Tabulated
    """
    ordered = np.sort(positive("every observation", observations), axis=None)
    count = len(ordered)
    if count < FEWEST_OBSERVATIONS:
        raise InputError(f"{count} observations are too few: give {FEWEST_OBSERVATIONS} or more")
    if tail not in ("lognormal", "exponential"):
        raise InputError(f"tail must be 'lognormal' or 'exponential', not {tail!r}")
    scores = special.ndtri((np.arange(count) + 0.5) / count)
    logs = np.interp(_FINE, scores, np.log(ordered))
    start = special.ndtri(0.8)
    top, beyond = scores > start, start < _FINE
    log_start = np.interp(start, scores, np.log(ordered))
    if tail == "lognormal":
        slope = np.mean(np.log(ordered[top]) - log_start) / np.mean(scores[top] - start)
        logs[beyond] = log_start + slope * (_FINE[beyond] - start)
    else:
        excess = np.mean(ordered[top]) - np.exp(log_start)
        rarity = np.log(0.2) - special.log_ndtr(-_FINE[beyond])
        logs[beyond] = np.log(np.exp(log_start) + excess * rarity)
    # Smoothing over a tenth of a score takes out the steps of rounded data, which stall FORM.
    smooth = gaussian_filter1d(logs, sigma=20, mode="nearest")
    return Tabulated(_FINE[::20], np.exp(smooth[::20]))


@dataclass(frozen=True)
class Population:
    """Speed, size and draft of the icebergs that hit.

    The reference model reads the size as the waterline diameter and gives the draft the same
    quantile, since Eq. 11.5 ties them closely. The `literal` model reads it as the length in
    Eq. 11.4, and leaves the draft independent.

    Parameters
    ----------
    speed, size, draft : Tabulated
        In m/s, m and m.
    literal : bool
        Whether to use the literal model.
    """

    speed: Tabulated
    size: Tabulated
    draft: Tabulated
    literal: bool = False

    def sanderson(self, wall_radius_m: float = 53.0) -> "Population":
        """Weighted by the area that each iceberg sweeps (Eq. 11.22). The draft is left as it is."""
        size = self.size.weighted(float(positive("wall_radius_m", wall_radius_m)))
        return Population(self.speed.weighted(0.0), size, self.draft, self.literal)

    def diameter_m(self, score: ArrayLike) -> Array:
        size = self.size(score)
        return DIAMETER_PER_RADIUS * (0.428 * size + 1.053 * size**0.63) if self.literal else size


@lru_cache(maxsize=1)
def grand_banks() -> Population:
    """The source's icebergs, in the reference model.

    Returns
    -------
    Population
        Tables 5.2 and 12.3.
    """
    return Population(lognormal_speed(), gamma_size(), beta_draft())
