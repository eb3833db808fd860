"""The joint distribution of one ridge: the paper's, a part of it, and as a contact meets it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from icelib._numbers import Array, positive, require
from icelib.errors import InputError
from icelib.probability import Marginal, from_standard_normal
from icelib.probability.contours import NatafModel, nataf_model

# Assumed. It is the scatter of the level-ice model's strength, which comes from whole cores.
CONTACT_PRESSURE_COV = 0.2


def paper_ridges(layer_mean_m: float = 1.6038, correlation: float = 0.5) -> NatafModel:
    """The ridges of Chai et al. (Eq. 5 to 9), from the Barents Sea and other Arctic seas.

    The consolidated layer is gamma, its flexural strength Weibull, its crushing strength
    lognormal, and the keel draft Weibull. The strengths are those of small specimens of level ice.

    Parameters
    ----------
    layer_mean_m : float
        Mean thickness of the consolidated layer, m. The layer keeps the paper's COV of 0.58.
    correlation : float
        Correlation of each pair of the first three variables. The keel is independent of them.
        The paper's 0.5 is a guess.

    Returns
    -------
    NatafModel
        The variables `layer_m`, `flexural_mpa`, `crushing_mpa` and `keel_m` of one ridge.

    Examples
    --------
    >>> median = paper_ridges().to_physical([0, 0, 0, 0])
    >>> round(float(median["layer_m"]), 2), round(float(median["keel_m"]), 1)
    (1.43, 8.1)
    """
    variables = {
        "layer_m": stats.gamma(2.97, scale=float(positive("layer_mean_m", layer_mean_m)) / 2.97),
        "flexural_mpa": stats.weibull_min(2.09, scale=0.582),
        "crushing_mpa": stats.lognorm(0.55, scale=np.exp(0.644)),
        "keel_m": stats.weibull_min(1.697, 0.45, 9.464),
    }
    return nataf_model(variables, dict.fromkeys(combinations(list(variables)[:3], 2), correlation))


def first_variables(model: NatafModel, count: int) -> NatafModel:
    """The joint model of the first few variables of a ridge model.

    Parameters
    ----------
    model : NatafModel
        The ridges, as from `paper_ridges`.
    count : int
        How many variables to keep. Two leave the layer and its flexural strength.

    Returns
    -------
    NatafModel
        Those variables, with their distributions and correlations unchanged.

    Examples
    --------
    >>> first_variables(paper_ridges(), 2).names
    ('layer_m', 'flexural_mpa')
    """
    require(locals(), count=(1, len(model.names)))
    return NatafModel(
        dict(list(model.marginals.items())[:count]),
        model.normal_covariance[:count, :count],
        model.normal_mean[:count],
    )


def contact_ridges(model: NatafModel, pressure_cov: float = CONTACT_PRESSURE_COV) -> NatafModel:
    """The same ridges, with the pressure on a square metre in place of a specimen's strength.

    A contact crushes the ice of many specimens at once, so their scatter largely averages out.
    The pressure is lognormal, with the specimens' mean m and the smaller of their COV and
    `pressure_cov`: p = m exp(s z - s²/2), with s² = ln(1 + COV²). Here z is the normal score of
    the specimen's strength, so the pressure keeps its correlations with the other variables.

    This is an assumption of icelib's. No measured ridge contact has been compared with it.

    Parameters
    ----------
    model : NatafModel
        Ridges whose `crushing_mpa` is the strength of small specimens, MPa.
    pressure_cov : float
        Largest COV of the pressure from ridge to ridge, 0.01 to 2.

    Returns
    -------
    NatafModel
        Ridges whose `crushing_mpa` is the pressure on 1 m², MPa, as `ridge_load` takes it.

    Examples
    --------
    Once in 250,000 ridges a specimen reaches 22 MPa, and a contact 5.3 MPa:

    >>> pressure = contact_ridges(paper_ridges()).marginals["crushing_mpa"]
    >>> round(float(pressure.from_normal(np.array(4.465))), 1)
    5.3
    """
    require(locals(), pressure_cov=(0.01, 2))
    if "crushing_mpa" not in model.marginals:
        raise InputError("the ridge model has no crushing_mpa: give one of three or four variables")
    median, sigma = contact_pressure(model.marginals["crushing_mpa"].from_normal, pressure_cov)
    pressure = Marginal.of(stats.lognorm(sigma.item(), scale=median.item()))
    return replace(model, marginals={**model.marginals, "crushing_mpa": pressure})


def contact_pressure(
    specimens: Callable[[Array], Array], pressure_cov: float, versions: int = 1
) -> tuple[Array, Array]:
    """The pressure's median and its logarithm's sd, as a column with a row for each version.

    `specimens` gives the strength at a normal score.
    """
    scores, weights = special.roots_hermitenorm(20)
    weights = weights / weights.sum()
    strengths = specimens(np.tile(scores, (versions, 1)))
    mean = strengths @ weights
    cov = np.sqrt((strengths - mean[:, None]) ** 2 @ weights) / mean
    variance = np.log1p(np.minimum(cov, pressure_cov) ** 2)
    return (mean * np.exp(-variance / 2))[:, None], np.sqrt(variance)[:, None]


@dataclass(frozen=True)
class RidgeTail:
    """One ridge, from a fit S to the share t of values that each stand for k ridges.

    P(X > x) = 1 - (1 - t S(x))^(1/k), above `join`. Below it the record says nothing, and `body`
    is used, stretched to meet the tail there.
    """

    fitted: Any
    tail_share: float
    ridges_per_value: float
    join: float
    body: Any

    def _tail(self, x: ArrayLike) -> Array:
        below = np.log1p(-self.tail_share * self.fitted.sf(np.maximum(x, self.join)))
        return -np.expm1(below / self.ridges_per_value)

    @property
    def join_share(self) -> float:
        """The share of ridges that the fit describes."""
        return float(self._tail(self.join))

    @property
    def _stretch(self) -> float:
        return self.join / float(self.body.isf(self.join_share))

    def sf(self, x: ArrayLike) -> Array:
        x = np.asarray(x)
        return np.where(x >= self.join, self._tail(x), self.body.sf(x / self._stretch))

    def cdf(self, x: ArrayLike) -> Array:
        x = np.asarray(x)
        return np.where(x >= self.join, 1 - self._tail(x), self.body.cdf(x / self._stretch))

    def isf(self, p: ArrayLike) -> Array:
        p, share = np.asarray(p), self.join_share
        of_values = -np.expm1(self.ridges_per_value * np.log1p(-np.minimum(p, share)))
        tail = self.fitted.isf(of_values / self.tail_share)
        return np.where(p <= share, tail, self._stretch * self.body.isf(p))

    def ppf(self, p: ArrayLike) -> Array:
        p = np.asarray(p)
        return np.where(p < 1 - self.join_share, self._stretch * self.body.ppf(p), self.isf(1 - p))

    def _moment(self, order: int) -> float:
        # A Pareto or GEV tail has moments only of orders below one over its shape.
        if not np.isfinite(self.fitted.mean() if order == 1 else self.fitted.var()):
            return np.inf
        z = np.linspace(-12, 12, 481)
        return float(np.average(from_standard_normal(self, z) ** order, weights=np.exp(-z * z / 2)))

    def mean(self) -> float:
        return self._moment(1)

    def std(self) -> float:
        square = self._moment(2)
        return float(np.sqrt(square - self.mean() ** 2)) if np.isfinite(square) else np.inf
