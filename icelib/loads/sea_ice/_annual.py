"""The largest load of a year, integrated over thickness, strength and the number of events."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri

from icelib._numbers import Array, require
from icelib.loads.ridges import sample_ridges
from icelib.loads.sea_ice._climate import Strength, Winters
from icelib.loads.sea_ice._ridges import Ridges, unit_ridges
from icelib.loads.sea_ice._structure import Structure
from icelib.probability.extremes import percentile_limits

# Normal scores of a winter's largest load, given its thickness, and the yearly rates above them.
_SCORES = np.linspace(-4.5, 8, 126)
_RATES = -log_ndtr(_SCORES)
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
_THICKNESSES, _LEVELS = 96, 200
# Stands for no load, where logarithms are taken.
_NONE_MN = 1e-9


@dataclass(frozen=True)
class AnnualLoad:
    """The distribution of the largest load of a year, as `annual_loads` finds it.

    Attributes
    ----------
    levels_mn : ndarray
        Rising loads, MN.
    exceedance : ndarray
        The annual probability above each. The first column is the best estimate, and any others
        are the draws of the thickness's fit.
    """

    levels_mn: Array
    exceedance: Array

    def _at(self, annual_probability: ArrayLike, exceedance: Array) -> Array:
        scores = -ndtri(np.clip(exceedance, 1e-300, 1 - 1e-16))
        wanted = -ndtri(np.asarray(annual_probability, dtype=float))
        return np.exp(np.interp(wanted, scores, np.log(self.levels_mn)))

    def load_mn(self, annual_probability: ArrayLike) -> Array:
        """The load that a year exceeds with this probability, which is 1/T for the T-year load."""
        return self._at(annual_probability, self.exceedance[:, 0])

    def predictive_mn(self, annual_probability: ArrayLike) -> Array:
        """The same with the fit's sampling uncertainty in it, as a calibration needs it."""
        return self._at(annual_probability, self.exceedance.mean(axis=1))

    def interval_mn(self, annual_probability: ArrayLike, confidence: float = 0.9) -> Array | None:
        """The lower and upper limits of `load_mn` from the thickness's fit; None without draws."""
        if self.exceedance.shape[1] == 1:
            return None
        loads = [self._at(annual_probability, draw) for draw in self.exceedance.T[1:]]
        return percentile_limits(np.stack(loads, axis=-1), confidence)


@dataclass(frozen=True)
class AnnualLoads:
    """The largest loads of a year on one structure.

    Attributes
    ----------
    level_ice : AnnualLoad
        That of level ice alone.
    ridges : AnnualLoad or None
        None at a site without ridges.
    either : AnnualLoad
        The larger of the two, which is the one to design for.
    """

    level_ice: AnnualLoad
    ridges: AnnualLoad | None
    either: AnnualLoad


def annual_loads(
    structure: Structure,
    winters: Winters,
    strength: Strength,
    events_per_year: float = 24.0,
    ridges: Ridges | None = None,
    seed: int = 0,
) -> AnnualLoads:
    """The distribution of a year's largest horizontal ice load.

    P(Z > z) = ∫ (1 - exp(-ν S(z | h) - ν_r S_r(z | h))) f(h) dh. Here f is the density of a
    winter's thickest level ice, and S and S_r are the probabilities that one of its ν events in
    level ice, or of its ν_r ridges, exceeds z. Both counts are Poisson. Every event meets the
    winter's thickest ice, and the driving force is unlimited, both of which err on the safe side.

    Parameters
    ----------
    structure : Structure
        Its shape at the waterline chooses the formula.
    winters : Winters
        The thickest level ice of each winter.
    strength : Strength
        The flexural strength if the ice bends on this structure, and C_R if it crushes.
    events_per_year : float
        ν, the mean number of times in a winter that level ice fails against it, 1 to 10,000.
    ridges : Ridges, optional
        None leaves them out, as in landfast ice.
    seed : int
        Seed of the importance sampling of ridges. Level ice needs none.

    Returns
    -------
    AnnualLoads

    Examples
    --------
    In winters that differ, the 50-year load is well below the 8.6 MN that the characteristic
    strength gives in the 50-year thickness:

    >>> loads = annual_loads(Structure(8, 15), Winters.of_thickness(0.8, cov=0.2), Strength())
    >>> round(float(loads.level_ice.load_mn(1 / 50)), 1)
    6.9
    """
    require(locals(), events_per_year=(1, 1e4))
    thinnest, thickest = winters.thickness_m([0.999, 1e-13])
    varies = thickest > thinnest
    # The draws of a fit reach further than the fit itself.
    thickest *= 1.5 if varies and winters.draws else 1
    grid_m = np.geomspace(thinnest, thickest, _THICKNESSES if varies else 1)
    above = winters.exceedance(grid_m) if varies else None

    share = _RATES / events_per_year
    level_mn = structure.force_mn(grid_m[:, None], strength.exceeded_mpa(share))
    level = np.log(np.where(share < 1, level_mn, _NONE_MN))
    level_ice = _over_winters(level, above)
    if ridges is None:
        return AnnualLoads(level_ice, None, level_ice)
    ridge = _ridge_loads(structure, strength, ridges, grid_m, seed)
    either = np.array([_larger(one, other) for one, other in zip(level, ridge, strict=True)])
    return AnnualLoads(level_ice, _over_winters(ridge, above), _over_winters(either, above))


def _ridge_loads(
    structure: Structure, strength: Strength, ridges: Ridges, grid_m: Array, seed: int
) -> Array:
    """The log of a winter's largest ridge load, by thickness and score."""
    # Ridges are sampled at a few thicknesses, and a polynomial in the logarithms joins those.
    span = np.log(grid_m[-1] / grid_m[0])
    nodes = chebyshev.chebpts2(4 + int(span)) if span else np.zeros(1)
    sampled_m = grid_m[0] * np.exp(span * (nodes + 1) / 2)
    share = _RATES / ridges.per_year
    rows = sample_ridges(unit_ridges(), ridges.load(structure, strength, sampled_m[:, None]), seed)
    loads_mn = np.array([row.level(np.minimum(share, 1)) for row in rows])
    logs = np.log(np.where(share < 1, np.maximum(loads_mn, _NONE_MN), _NONE_MN))
    series = chebyshev.chebfit(nodes, logs, nodes.size - 1)
    return np.asarray(chebyshev.chebval(np.linspace(-1, 1, grid_m.size), series)).T


def _larger(one: Array, other: Array) -> Array:
    """The largest load of two kinds of event in one winter, whose rates add."""
    levels, log_rates = np.sort(np.r_[one, other]), np.log(_RATES)
    rates = sum(np.exp(np.interp(levels, kind, log_rates, right=-700)) for kind in (one, other))
    return np.maximum(np.interp(-log_rates, -np.log(rates), levels), np.maximum(one, other))


def _over_winters(log_loads: Array, above: Array | None) -> AnnualLoad:
    """Integrate loads by thickness and score, given the probability `above` each thickness."""
    if above is None:
        return AnnualLoad(np.exp(log_loads[0]), ndtr(-_SCORES)[:, None])
    # At each score, a load is exceeded in the winters that are thicker than the one that gives it.
    log_loads = np.maximum.accumulate(log_loads, axis=0)
    lowest = log_loads[0][log_loads[0] > np.log(2 * _NONE_MN)][0]
    levels, count = np.linspace(lowest - 1e-6, log_loads.max(), _LEVELS), len(log_loads)
    # Beyond the grid stand two more places: every winter, and none.
    places = np.arange(1.0, count + 1)
    place = np.array([np.interp(levels, loads, places, 0, count + 1) for loads in log_loads.T])
    below, part = place.astype(int), place % 1
    cells = (np.arange(_LEVELS) * (count + 3) + below).ravel()
    size = _LEVELS * (count + 3)
    weights = np.bincount(cells, (_WEIGHTS[:, None] * (1 - part)).ravel(), size)
    weights += np.bincount(cells + 1, (_WEIGHTS[:, None] * part).ravel(), size)
    padded = np.pad(above, ((1, 2), (0, 0)), constant_values=((1, 0), (0, 0)))
    return AnnualLoad(np.exp(levels), weights.reshape(_LEVELS, -1) @ padded)


def simulate_winters(
    structure: Structure,
    winters: Winters,
    strength: Strength,
    events_per_year: float = 24.0,
    ridges: Ridges | None = None,
    *,
    years: int = 10_000,
    seed: int = 0,
) -> Array:
    """The largest load of each of many winters by plain simulation, to check `annual_loads`.

    Each winter draws its thickness and its numbers of events and ridges, and then every one of
    those. So the work grows with the years times the events.

    Parameters
    ----------
    structure, winters, strength, events_per_year, ridges
        As for `annual_loads`.
    years : int
        The number of winters.
    seed : int
        Seed of the random numbers.

    Returns
    -------
    ndarray
        The loads, MN. A winter without an event has none.
    """
    require(locals(), events_per_year=(1, 1e4))
    require(locals(), years=(1, 2e7 // (events_per_year + (ridges.per_year if ridges else 0))))
    rng, largest_mn = np.random.default_rng(seed), np.zeros(years)
    thickness_m = winters.thickness_m(rng.random(years))

    year = np.repeat(np.arange(years), rng.poisson(events_per_year, years))
    strength_mpa = strength.exceeded_mpa(rng.random(year.size))
    np.maximum.at(largest_mn, year, structure.force_mn(thickness_m[year], strength_mpa))
    if ridges:
        year = np.repeat(np.arange(years), rng.poisson(ridges.per_year, years))
        drawn = unit_ridges().to_physical(list(rng.standard_normal((3, year.size))))
        force_mn = ridges.load(structure, strength, thickness_m[year])
        np.maximum.at(largest_mn, year, force_mn(**drawn))
    return largest_mn
