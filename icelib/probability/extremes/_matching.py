"""Estimates by moments and on probability paper, for one sample in each row."""

import numpy as np
from scipy import special

from icelib.probability.extremes._families import FREE_LOCATION, SHAPELESS, standard_level
from icelib.probability.extremes._likelihood import SHAPE_LIMIT, Array, Estimates

_PAPER_POINTS = 5000


def _gev_moments(shape: Array) -> tuple[Array, Array, Array]:
    """Mean, standard deviation and skewness of the standard GEV, for a shape below 1/3."""
    g1, g2, g3 = (special.gamma(1 - k * shape) for k in (1, 2, 3))
    variance = g2 - g1**2
    skewness = np.sign(shape) * (g3 - 3 * g1 * g2 + 2 * g1**3) / variance**1.5
    return (g1 - 1) / shape, np.sqrt(variance) / np.abs(shape), skewness


def by_moments(family: str, x: Array) -> Estimates:
    """Match the sample's mean, its standard deviation (n - 1) and, for the GEV, its skewness."""
    mean, sd, zero = x.mean(axis=1), x.std(axis=1, ddof=1), np.zeros(len(x))
    if family == "gumbel":
        scale = sd * np.sqrt(6) / np.pi
        return mean - np.euler_gamma * scale, scale, zero
    if family == "gev":
        # The formulas are 0/0 at a shape of zero, so the table steps over it.
        shapes = np.r_[np.linspace(-SHAPE_LIMIT, -1e-3, 1000), np.linspace(1e-3, 0.333, 1000)]
        means, sds, skews = _gev_moments(shapes)
        centred = (x - mean[:, None]) / x.std(axis=1)[:, None]
        shape = np.interp((centred * centred * centred).mean(axis=1), skews, shapes)
        scale = sd / np.interp(shape, shapes, sds)
        return mean - scale * np.interp(shape, shapes, means), scale, shape
    if family == "exponential":
        return zero, mean, zero
    spread = (sd / mean) ** 2
    if family == "pareto":
        shape = np.maximum((1 - 1 / spread) / 2, -SHAPE_LIMIT)
        return zero, mean * (1 - shape), shape
    if family == "gamma":
        return zero, mean * spread, 1 / spread
    if family == "lognormal":
        return zero, mean / np.sqrt(1 + spread), np.sqrt(np.log1p(spread))
    inverses = np.geomspace(1e-5, 50, 4000)
    spreads = special.gammaln(1 + 2 * inverses) - 2 * special.gammaln(1 + inverses)
    inverse = np.exp(np.interp(np.log(np.log1p(spread)), np.log(spreads), np.log(inverses)))
    return zero, mean / special.gamma(1 + inverse), 1 / inverse


def plotting_positions(count: int) -> Array:
    """Exceedance probabilities of a sample in rising order: 1 - i / (n + 1), after Weibull.

    Parameters
    ----------
    count : int
        Size n of the sample.

    Returns
    -------
    array
    """
    return np.arange(count, 0, -1) / (count + 1)


def _line(reduced: Array, y: Array, intercept: bool) -> tuple[Array, Array]:
    """Least-squares intercept and slope of y on the reduced variate."""
    centre = reduced.mean(axis=-1, keepdims=True) * intercept
    slope = ((reduced - centre) * y).sum(axis=-1) / ((reduced - centre) ** 2).sum(axis=-1)
    return (y.mean(axis=-1) - slope * centre[..., 0]) * intercept, slope


def _straightest_shape(family: str, x: Array, exceedance: Array) -> Array:
    """The shape whose paper leaves the least squares: the best of a grid, refined by a parabola."""
    low, high = (-3.0, 12.0) if family == "gamma" else (-SHAPE_LIMIT, SHAPE_LIMIT)
    grid = np.linspace(low, high, 201)
    shapes = np.exp(grid) if family == "gamma" else grid
    reduced = standard_level(family, exceedance, shapes[:, None])
    reduced -= reduced.mean(axis=1, keepdims=True) * (family in FREE_LOCATION)
    explained = x @ (reduced / np.linalg.norm(reduced, axis=1, keepdims=True)).T
    best = np.clip(explained.argmax(axis=1), 1, grid.size - 2)
    left, middle, right = (explained[np.arange(len(x)), best + k] for k in (-1, 0, 1))
    bend = np.maximum(2 * middle - left - right, 1e-300)
    found = grid[best] + (grid[1] - grid[0]) * np.clip(right - left, -2 * bend, 2 * bend) / bend / 2
    return np.exp(found) if family == "gamma" else found


def by_paper(family: str, x: Array) -> Estimates:
    """Least squares of the ranked values on the reduced variate.

    Weibull and lognormal paper have a logarithmic axis. A long sample is represented by 5,000
    evenly spaced ranks.
    """
    count, zero = x.shape[1], np.zeros(len(x))
    points = min(count, _PAPER_POINTS)
    ranks = ((np.arange(points) + 0.5) * count / points).astype(int)
    x, exceedance = np.sort(x, axis=1)[:, ranks], plotting_positions(count)[ranks]
    if family in ("weibull", "lognormal"):
        start, slope = _line(np.log(standard_level(family, exceedance, 1.0)), np.log(x), True)
        return zero, np.exp(start), 1 / slope if family == "weibull" else slope
    shape = zero if family in SHAPELESS else _straightest_shape(family, x, exceedance)
    reduced = standard_level(family, exceedance, shape[:, None])
    return *_line(reduced, x, family in FREE_LOCATION), shape
