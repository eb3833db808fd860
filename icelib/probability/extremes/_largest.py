"""The largest of many independent values: F(x)ⁿ, for any distribution F."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from icelib._numbers import Values
from icelib.errors import InputError
from icelib.probability.distributions import Variable
from icelib.probability.marginals import Marginal

_NODES, _WEIGHTS = special.roots_hermitenorm(120)
_WEIGHTS /= _WEIGHTS.sum()


@dataclass(frozen=True)
class _Largest:
    """What `form` and `exact_probability` ask of a distribution, in logarithms for the tails."""

    one: Marginal
    count: float

    def _quantile(self, log_cdf: Values) -> Values:
        return self.one.from_normal(special.ndtri_exp(log_cdf / self.count))

    def _log_cdf(self, x: ArrayLike) -> Values:
        return self.count * special.log_ndtr(self.one.to_normal(x))

    def cdf(self, x: ArrayLike) -> Values:
        return np.exp(self._log_cdf(x))

    def sf(self, x: ArrayLike) -> Values:
        return -np.expm1(self._log_cdf(x))

    def ppf(self, p: ArrayLike) -> Values:
        return self._quantile(np.log(p))

    def isf(self, p: ArrayLike) -> Values:
        return self._quantile(np.log1p(-np.asarray(p)))

    def _moments(self) -> tuple[float, float]:
        # A quadrature would give finite numbers for a tail that has no moments.
        mean_exists, sd_exists = np.isfinite(self.one.moments())
        if not mean_exists:
            return math.inf, math.inf
        x = self._quantile(special.log_ndtr(_NODES))
        mean = float(_WEIGHTS @ x)
        return mean, math.sqrt(_WEIGHTS @ (x - mean) ** 2) if sd_exists else math.inf

    def mean(self) -> float:
        return self._moments()[0]

    def std(self) -> float:
        return self._moments()[1]


def largest_of(distribution: Variable, count: float) -> Variable:
    """The distribution of the largest of `count` values, with cdf, sf, ppf, isf, mean and std.

    A Gumbel distribution stays one, moved by its scale times ln(count).

    Parameters
    ----------
    distribution : distribution
        A frozen SciPy distribution F of one value.
    count : float
        The number n of independent values, 1 or more.

    Returns
    -------
    distribution
        F(x)ⁿ, which `form` and `exact_probability` take.

    Examples
    --------
    >>> round(float(largest_of(stats.uniform(), 3).mean()), 6)
    0.75
    """
    if not 1 <= count < math.inf:
        raise InputError(f"count = {count} is refused: give a finite number, 1 or more")
    one = Marginal.of(distribution, "the distribution")
    if isinstance(one.family, type(stats.gumbel_r)):
        return stats.gumbel_r(one.loc + one.scale * math.log(count), one.scale)
    return _Largest(one, count)
