"""Fitting a distribution to extremes, and the bootstrap interval of its return levels."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from icelib.errors import InputError, unknown_name
from icelib.probability.distributions import Variable
from icelib.probability.extremes._families import (
    FAMILIES,
    FREE_LOCATION,
    SHAPELESS,
    ExtremeModel,
    standard_level,
    standard_log_cdf,
)
from icelib.probability.extremes._likelihood import SHAPE_LIMIT, Array, Estimates, by_likelihood
from icelib.probability.extremes._matching import by_moments, by_paper
from icelib.probability.extremes._peaks import finite_series

ESTIMATORS = {"likelihood": by_likelihood, "moments": by_moments, "paper": by_paper}
_TAILS = ("pareto", "exponential")
_BOOTSTRAP_SIZE = 500
_BATCH_VALUES = 100_000


def parameter_count(family: str, threshold: float | None) -> int:
    """How many parameters a fit takes from the data.

    Parameters
    ----------
    family : str
        One of "gumbel", "gev", "pareto", "exponential", "weibull", "gamma" and "lognormal".
    threshold : float or None
        The threshold of the fit, if it has one.

    Returns
    -------
    int
        1, 2 or 3.
    """
    free_start = family in FREE_LOCATION or (family in _TAILS and threshold is None)
    return 1 + free_start + (family not in SHAPELESS)


def fit_extremes(
    extremes: ArrayLike, family: str, estimator: str = "likelihood", threshold: float | None = None
) -> ExtremeModel:
    """Fit one of `FAMILIES` by likelihood, moments or probability paper.

    The Gumbel and GEV fit their location; the others start at the threshold. Without one, the
    Pareto and exponential start at the smallest value, and the rest at zero. GEV and Pareto shapes
    are sought between -1 and 1.

    Parameters
    ----------
    extremes : array
        Independent maxima or peaks: at least 3, and more than the parameters.
    family : str
        One of "gumbel", "gev", "pareto", "exponential", "weibull", "gamma" and "lognormal".
    estimator : str
        "likelihood", "moments" or "paper".
    threshold : float, optional
        A value below every extreme, in their unit.

    Returns
    -------
    ExtremeModel

    Examples
    --------
    >>> fit_extremes([31, 32, 36], "exponential", threshold=30).scale
    3.0
    """
    for kind, name, known in (
        ("distribution", family, FAMILIES),
        ("estimator", estimator, ESTIMATORS),
    ):
        if name not in known:
            raise InputError(unknown_name(kind, name, known))
    x = finite_series(extremes, "extremes")
    least = max(3, parameter_count(family, threshold) + 1)
    if x.size < least:
        raise InputError(
            f"a {FAMILIES[family]} fit needs at least {least} extremes, not {x.size}: take "
            "shorter blocks, a lower threshold or a longer record"
        )
    if np.ptp(x) <= 1e-9 * np.abs(x).max():
        raise InputError(f"all {x.size} extremes are {x[0]:g}: check the column")
    if threshold is not None and not x.min() > threshold:
        raise InputError(f"every extreme must lie above the threshold, {threshold:g}")
    if family in FREE_LOCATION or (family in _TAILS and threshold is None):
        start = x.min()
    else:
        start = threshold or 0.0
        if x.min() <= start:
            raise InputError(
                f"a {FAMILIES[family]} fit needs extremes above zero, but the least is "
                f"{x.min():g}: set threshold, or choose another distribution"
            )
    if np.ptp(x) <= 1e-9 * (x.max() - start):
        raise InputError(f"threshold {start:g} is too far below the extremes: raise it")
    # In units of the largest, by a power of two, which is exact.
    size = 2.0 ** np.ceil(np.log2(x.max() - start))
    found = ESTIMATORS[estimator](family, (x[None] - start) / size)
    location, scale, shape = (float(value[0]) for value in found)
    # Tied values can also draw the scale to nothing, where the likelihood has no maximum.
    at_limit = family in ("gev", "pareto") and (abs(shape) > SHAPE_LIMIT - 1e-4 or scale < 1e-7)
    return ExtremeModel(
        family, float(start + size * location), float(size * scale), shape, not at_limit
    )


@dataclass(frozen=True)
class Bootstrap:
    """Parameter sets that fit the record, each with its rate of extremes over the observed one.

    Build it with `bootstrap`.

    Attributes
    ----------
    family : str
        The family of the fit.
    location, scale, shape : array
        One value for each draw.
    rate_factor : array
        Each draw's rate of extremes over the observed rate.
    """

    family: str
    location: Array
    scale: Array
    shape: Array
    rate_factor: Array

    def interval(
        self, period_years: ArrayLike, extremes_per_year: float, confidence: float = 0.95
    ) -> Array:
        """Lower and upper limits of the return level, for each period."""
        count = np.asarray(period_years, dtype=float)[..., None] * extremes_per_year
        exceedance = np.minimum(1 / (count * self.rate_factor), 1 - 1e-9)
        levels = self.location + self.scale * standard_level(self.family, exceedance, self.shape)
        return percentile_limits(levels, confidence)

    def exceedance(self, x: ArrayLike, count: float) -> Array:
        """For each draw, the probability 1 - F(x)ⁿ that the largest of n extremes is above x.

        The draws run along a new last axis. Each has its own n, `count` times its rate factor.
        """
        return -np.expm1(self._log_cdfs(x, count))

    def largest(self, exceedance: ArrayLike, count: float) -> Array:
        """For each draw, the level that the largest of `count` exceeds with a probability."""
        chance = np.asarray(exceedance, dtype=float)[..., None]
        with np.errstate(over="ignore", divide="ignore"):
            one = np.minimum(-np.expm1(np.log1p(-chance) / (count * self.rate_factor)), 1 - 1e-15)
            return self.location + self.scale * standard_level(self.family, one, self.shape)

    def predictive(self, count: float) -> Variable:
        """The largest of `count` extremes with the fit's uncertainty in it: the draws' mean F(x)ⁿ.

        It has cdf, sf, ppf, isf, mean and std, so `form` and `exact_probability` take it.
        """
        from icelib.probability.extremes._predictive import mixture  # scipy.interpolate is slow

        if not 0 < count < np.inf:
            raise InputError(f"count = {count} is refused: give a finite number above zero")
        tail = self.shape.max() if self.family in ("gev", "pareto") else 0.0
        return mixture(lambda x: self._log_cdfs(x, count), lambda p: self.largest(p, count), tail)

    def _log_cdfs(self, x: ArrayLike, count: float) -> Array:
        z = (np.asarray(x, dtype=float)[..., None] - self.location) / self.scale
        return count * self.rate_factor * standard_log_cdf(self.family, z, self.shape)


def percentile_limits(draws: Array, confidence: float) -> Array:
    """The limits of the central share `confidence` of the draws along the last axis.

    Parameters
    ----------
    draws : array
        The draws of one or more quantities.
    confidence : float
        Between 0 and 1.

    Returns
    -------
    array
        The lower and the upper limits, along the first axis.
    """
    if not 0 < confidence < 1:
        raise InputError(f"confidence must lie between 0 and 1, not {confidence}")
    return np.quantile(draws, [(1 - confidence) / 2, (1 + confidence) / 2], axis=-1)


def bootstrap(
    model: ExtremeModel,
    count: int,
    estimator: str = "likelihood",
    *,
    samples: int = 1000,
    seed: int = 0,
    random_count: bool = False,
) -> Bootstrap:
    """Parametric bootstrap: refit `samples` records of `count` extremes drawn from the model.

    Each refit's error is then applied in reverse to the fitted parameters (the pivotal bootstrap).
    That is exact for the Gumbel, exponential, Weibull and lognormal, whereas percentiles of the
    refits themselves put the upper limit too low, on the unsafe side.

    A negative GEV or Pareto shape from a short record is often too low, and its own errors are
    smaller than those of the true one. The records are then drawn with a shape 2 / sqrt(count)
    higher (two standard errors), but not above zero. That keeps the upper limit near its stated
    confidence, and makes the lower limit cautious.

    `random_count` adds the Poisson scatter of the rate, as for peaks. Beyond 500 extremes, records
    of 500 are drawn and their scatter is shrunk by sqrt(500 / count), the large-sample law.

    Parameters
    ----------
    model : ExtremeModel
        The fit.
    count : int
        Number of extremes that it was fitted to, 3 or more.
    estimator : str
        "likelihood", "moments" or "paper".
    samples : int
        Number of simulated records.
    seed : int
        Seed of the random numbers.
    random_count : bool
        Whether the number of extremes in the record was itself random.

    Returns
    -------
    Bootstrap

    Examples
    --------
    >>> draws = bootstrap(ExtremeModel("gumbel", 10, 2), count=30)
    >>> low, high = draws.interval(100, extremes_per_year=1)
    >>> bool(low < 19.2 < high)
    True
    """
    if estimator not in ESTIMATORS:
        raise InputError(unknown_name("estimator", estimator, ESTIMATORS))
    if count < 3 or samples < 2 or seed < 0:
        raise InputError("a bootstrap needs count >= 3, samples >= 2 and seed >= 0")
    rng, size = np.random.default_rng(seed), min(count, _BOOTSTRAP_SIZE)
    batch, fits = _BATCH_VALUES // size, []
    drawn = max(model.shape, min(model.shape + 2 / np.sqrt(count), 0.0))
    for done in range(0, samples, batch):
        records = (min(batch, samples - done), size)
        if model.family == "gamma":  # Its quantile function is slow.
            draws = rng.standard_gamma(model.shape, records)
        else:
            draws = standard_level(model.family, rng.uniform(1e-16, 1, records), drawn)
        if model.family not in FREE_LOCATION:
            draws = np.maximum(draws, 1e-300)
        fits.append(ESTIMATORS[estimator](model.family, draws))
    refits = np.concatenate(fits, axis=1)
    location, scale, shapes = _reflected(model, drawn, refits, np.sqrt(size / count))
    rate_factor = rng.gamma(count + 0.5, 1 / count, samples) if random_count else np.ones(samples)
    return Bootstrap(model.family, location, scale, shapes, rate_factor)


def _reflected(model: ExtremeModel, drawn_shape: float, fits: Array, shrink: float) -> Estimates:
    """The parameters from which each simulated error would have led to the fitted ones."""
    shift, factor, shape = fits[0] * shrink, fits[1] ** shrink, fits[2]
    if model.family in ("weibull", "gamma", "lognormal"):
        ratio = (model.shape / shape) ** shrink
        shape = model.shape * ratio
        # The Weibull and lognormal are location-scale families of the logarithm.
        factor = factor ** {"weibull": 1 / ratio, "lognormal": ratio, "gamma": 1}[model.family]
    else:
        shape = model.shape + (drawn_shape - shape) * shrink
    scale = model.scale / factor
    return model.location - scale * shift, scale, shape
