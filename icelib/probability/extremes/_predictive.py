"""A mixture of distributions as one variable, tabulated so that its quantiles come quickly."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.interpolate import PchipInterpolator

from icelib._numbers import Array, Values
from icelib.probability.distributions import Variable
from icelib.probability.extremes._largest import _Largest

_REACH = 8.5


class _Tabulated:
    """The map between a variable and a standard normal one, from points on it."""

    def __init__(self, y: Array, u: Array, middle: float, spread: float, tail: float) -> None:
        self._middle, self._spread, self._tail = middle, spread, tail
        self._y, self._u = _continued(u, y), _continued(y, u)

    def from_normal(self, u: ArrayLike) -> Values:
        with np.errstate(over="ignore"):
            return self._middle + self._spread * np.sinh(self._y(u))

    def to_normal(self, x: ArrayLike) -> Values:
        return self._u(np.arcsinh((np.asarray(x, dtype=float) - self._middle) / self._spread))

    def moments(self) -> tuple[float, float]:
        """Only whether the mean and the deviation exist."""
        return 0.0 if self._tail < 1 else math.inf, 1.0 if self._tail < 0.5 else math.inf


def _continued(x: Array, y: Array) -> Callable[[ArrayLike], Values]:
    """A rising curve through the points, which goes on straight past its ends."""
    curve = PchipInterpolator(x, y)
    first, last = (np.diff(y) / np.diff(x))[[0, -1]]

    def at(value: ArrayLike) -> Values:
        value = np.asarray(value, dtype=float)
        past = first * np.minimum(value - x[0], 0) + last * np.maximum(value - x[-1], 0)
        return curve(np.clip(value, x[0], x[-1])) + past

    return at


def mixture(
    log_cdfs: Callable[[Array], Array], levels: Callable[[Array], Array], tail: float
) -> Variable:
    """The equal mixture of the distributions along the last axis of `log_cdfs` and `levels`.

    `levels` takes exceedance probabilities. `tail` is the largest tail index among them.
    """
    found = levels(special.ndtr([_REACH, 1, 0, -1, -_REACH]))
    middle = float(np.median(found[2]))
    spread = float(np.median(found[3] - found[1])) / 2 or 1e-9 * abs(middle)
    ends = np.clip([found[0].min(), found[-1].max()], -1e150, 1e150)
    low, high = np.arcsinh((ends - middle) / spread)
    y = u = np.empty(0)
    new = np.r_[np.linspace(low, 0, 12)[:-1], np.linspace(0, high, 24)]
    # Every step that is long in either variable is halved, until none is.
    for _ in range(12):
        below = log_cdfs(middle + spread * np.sinh(new))
        cdf, sf = np.exp(below).mean(axis=-1), -np.expm1(below).mean(axis=-1)
        normal = np.where(cdf < 0.5, special.ndtri(cdf), -special.ndtri(sf))
        order = np.argsort(np.r_[y, new])
        y, u = np.r_[y, new][order], np.r_[u, normal][order]
        steps = np.diff(np.clip(u, -_REACH, _REACH))
        long = (steps > 0.2) | ((steps > 0.02) & (np.diff(y) > 0.2))
        if not (new := (y[:-1] + y[1:])[long] / 2).size:
            break
    y, u = y[np.isfinite(u)], u[np.isfinite(u)]
    rises = np.diff(np.maximum.accumulate(u), prepend=-np.inf) > 1e-9
    table: Any = _Tabulated(y[rises], u[rises], middle, spread, tail)
    return _Largest(table, 1.0)
