"""Equally likely versions of a fitted ridge model, which carry its sampling error to the loads."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri
from scipy.stats import zscore

from icelib._numbers import Array
from icelib.loads.ridges._model import RidgeTail, contact_pressure, contact_ridges, first_variables
from icelib.loads.ridges._table import RidgeFit, RidgeSample
from icelib.probability.contours import NatafModel, sphere_directions
from icelib.probability.extremes import Bootstrap, bootstrap, standard_level

_COUNT, _ROWS = 200, 100
_TAILS = 0.05, 0.95
# Far out, a heavy-tailed draw overflows. No ridge comes near this, in metres or megapascals.
_LARGEST = 1e4
_bootstrap = lru_cache(maxsize=24)(bootstrap)


@dataclass(frozen=True, eq=False)
class RidgeDraws:
    """Two hundred equally likely versions of a fitted ridge model, as `ridge_draws` makes them.

    `limits` gives the 90% interval of a contour's worst load, and `band` that of the contour.

    Attributes
    ----------
    model : NatafModel
        The fitted model.
    quantiles : mapping of callable
        Each variable, in m or MPa, as a function of its normal score, with a row for each draw.
    factors : ndarray
        The Cholesky factor of each draw's correlations in normal space.
    """

    model: NatafModel
    quantiles: Mapping[str, Callable[[Array], Array]]
    factors: Array

    def to_physical(self, u: Array) -> dict[str, Array]:
        """The first len(u) variables at the points u, with a row for each draw."""
        z = np.moveaxis(self.factors[:, : len(u), : len(u)] @ u, 1, 0)
        return {
            name: _bounded(quantile, row)
            for (name, quantile), row in zip(self.quantiles.items(), z, strict=False)
        }

    def worst(self, response: Callable[..., Array], direction: Array, radii: Array) -> Array:
        """Each draw's largest response on the contour of each radius, near a direction."""
        around = sphere_directions(len(direction), 24) * np.resize([0.15, 0.4], 24)
        near = direction[:, None] + np.hstack([0 * around[:, :1], around])
        u = near[:, None] / np.linalg.norm(near, axis=0) * radii[:, None]
        ridges = self.to_physical(u.reshape(len(u), -1))
        found = np.maximum(response(**ridges).reshape(-1, *u.shape[1:]).max(axis=2), 1e-30)
        return np.maximum.accumulate(found, axis=1)

    def ratios(self, response: Callable[..., Array], direction: Array, radii: Array) -> Array:
        """`worst`, over the same for the fitted model."""
        fitted = RidgeDraws(
            self.model,
            {name: marginal.from_normal for name, marginal in self.model.marginals.items()},
            np.linalg.cholesky(self.model.normal_covariance)[None],
        )
        return self.worst(response, direction, radii) / fitted.worst(response, direction, radii)

    def limits(
        self, response: Callable[..., Array], direction: Array, beta: float
    ) -> tuple[float, float, float]:
        """The 90% limits of a contour's worst response, and its predictive value.

        The predictive value has the contour's exceedance probability, averaged over the draws.
        """
        radii = np.union1d(np.linspace(0.3, beta + 3, 8), beta)
        curves = np.log(self.worst(response, direction, radii))
        own = curves[:, radii.searchsorted(beta)]
        levels = np.linspace(own.min(), own.max(), 60)
        above = np.mean([ndtr(-np.interp(levels, row, radii)) for row in curves], axis=0)
        low, high = np.exp(np.quantile(own, _TAILS))
        return float(low), float(high), float(np.exp(np.interp(beta, -ndtri(above), levels)))

    def in_contact(self, pressure_cov: float) -> "RidgeDraws":
        """The same draws, each with its pressure on a square metre, as in `contact_ridges`."""

        def specimens(z: Array) -> Array:
            return _bounded(self.quantiles["crushing_mpa"], z)

        median, sigma = contact_pressure(specimens, pressure_cov, len(self.factors))
        quantiles = {**self.quantiles, "crushing_mpa": lambda z: median * np.exp(sigma * z)}
        return RidgeDraws(contact_ridges(self.model, pressure_cov), quantiles, self.factors)

    def band(self, beta: float) -> pd.DataFrame:
        """The 90% band of the contour of two variables, along rays from their medians."""
        model, u = first_variables(self.model, 2), beta * sphere_directions(2, 120)
        centre, line = (np.array(list(model.to_physical(at).values())) for at in (0 * u, u))
        drawn = np.stack(list(self.to_physical(u).values()), axis=1)
        ray, size = line - centre, np.ptp(line, axis=1, keepdims=True)
        reach = ((drawn - centre) * ray / size**2).sum(axis=1) / ((ray / size) ** 2).sum(axis=0)
        ends = zip(("inner", "outer"), np.quantile(reach, _TAILS, axis=0), strict=True)
        return pd.DataFrame(
            {
                f"{side}_{name}": np.maximum(values, 0)
                for side, share in ends
                for name, values in zip(model.names, centre + share * ray, strict=True)
            }
        )


def _bounded(quantile: Callable[[Array], Array], z: Array) -> Array:
    with np.errstate(all="ignore"):
        return np.clip(np.nan_to_num(quantile(z)), 0, _LARGEST)


def _level(draws: Bootstrap, exceedance: Array) -> Array:
    location, scale, shape = (a[:, None] for a in (draws.location, draws.scale, draws.shape))
    return location + scale * standard_level(draws.family, exceedance, shape)


def _whole(draws: Bootstrap, z: Array) -> Array:
    return _level(draws, ndtr(-z))


def _tail(draws: Bootstrap, tail: RidgeTail, z: Array) -> Array:
    """The drawn tail, with the ridges below the fit's range stretched to meet it."""
    above = np.minimum(ndtr(-z), tail.join_share)
    of_values = -np.expm1(tail.ridges_per_value * np.log1p(-above)) / tail.tail_share
    level = _level(draws, np.minimum(of_values / draws.rate_factor[:, None], 1 - 1e-9))
    return level * np.minimum(tail.isf(ndtr(-z)) / tail.join, 1)


def _rows(draws: Bootstrap, rows: NDArray[np.integer]) -> Bootstrap:
    columns = draws.location, draws.scale, draws.shape, draws.rate_factor
    return Bootstrap(draws.family, *(column[rows] for column in columns))


def _of_fit(draws: Bootstrap, tail: RidgeTail | None) -> Callable[[Array], Array]:
    some = _rows(draws, np.arange(_COUNT) % len(draws.scale))
    return partial(_whole, some) if tail is None else partial(_tail, some, tail)


def _of_sample(sample: RidgeSample, ranks: NDArray[np.intp], seed: int) -> Callable[[Array], Array]:
    """Draws from each family by its share, with their extremes in the order of `ranks`."""
    ends = np.round(_COUNT * np.cumsum(list(sample.shares.values()))).astype(int)
    parts = [
        _rows(_bootstrap(sample.fits[family], len(sample.values), samples=_COUNT, seed=seed), rows)
        for family, rows in zip(sample.shares, np.split(np.arange(_COUNT), ends[:-1]), strict=True)
        if len(rows)
    ]
    order = np.vstack([_whole(part, np.array(4.0)) for part in parts])[:, 0].argsort()[ranks]
    starts = np.cumsum([len(part.scale) for part in parts])[:-1]

    def quantile(z: Array) -> Array:
        by_family = np.split(z[order.argsort()], starts)
        return np.vstack(list(map(_whole, parts, by_family)))[order]

    return quantile


def ridge_draws(
    model: NatafModel,
    table: RidgeFit | None = None,
    extremes: Mapping[str, tuple[Bootstrap, RidgeTail | None]] | None = None,
    seed: int = 0,
) -> RidgeDraws:
    """Draw the sampling error of a fitted ridge model, by a parametric bootstrap.

    The errors of one table go together, as those of simulated normal tables do: each variable's
    draws are put in the order of those tables' extremes (Iman and Conover's reordering). A
    variable that was stated, and not fitted, is the same in every draw.

    Parameters
    ----------
    model : NatafModel
        The fitted model, as from `RidgeFit.joint`.
    table : RidgeFit, optional
        The fits and correlations of a table of ridges.
    extremes : mapping, optional
        For a variable that comes from a fit of extremes: that fit's bootstrap, and the tail made
        of it, or None if the fit describes every ridge.
    seed : int
        Seed of the random numbers.

    Returns
    -------
    RidgeDraws
    """
    drawn = {name: _of_fit(draws, tail) for name, (draws, tail) in (extremes or {}).items()}
    count = len(model.names)
    normal = np.random.default_rng(seed).standard_normal((_COUNT, count, _ROWS))
    normal = np.linalg.cholesky(model.normal_covariance) @ normal
    ranks = (normal.mean(axis=2) + 4 * normal.std(axis=2)).argsort(axis=0).argsort(axis=0)
    for name, sample in table.samples.items() if table else ():
        i = model.names.index(name)
        drawn[name] = _of_sample(sample, ranks[:, i], 4 * seed + i)
    matrices, scores = np.tile(model.normal_covariance, (_COUNT, 1, 1)), zscore(normal, axis=2)
    for names, pair in table.pairs.items() if table else ():
        i, j = map(model.names.index, names)
        # Fisher's z of a correlation has the variance 1 / (n - 3).
        own = np.arctanh(model.normal_covariance[i, j])
        error = np.arctanh((scores[:, i] * scores[:, j]).mean(axis=1)) - own
        z = own + error * np.sqrt((_ROWS - 3) / (pair.rows - 3))
        matrices[:, i, j] = matrices[:, j, i] = np.tanh(z)
    # A draw whose correlations cannot hold together is weakened until they can.
    lift = np.maximum(1e-3 - np.linalg.eigvalsh(matrices)[:, :1, None], 0)
    factors = np.linalg.cholesky((matrices + lift * np.eye(count)) / (1 + lift))
    stated = {name: marginal.tabulated().from_normal for name, marginal in model.marginals.items()}
    return RidgeDraws(model, stated | drawn, factors)
