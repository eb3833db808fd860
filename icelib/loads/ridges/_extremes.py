"""The extremes of any load over many ridges: on the contour, and by sampling."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Array, require
from icelib.loads.offshore import EventLoads, sample_events
from icelib.probability.contours import NatafModel, iform_contour, worst_point


@dataclass(frozen=True)
class WorstRidge:
    """The ridge of a contour that gives the largest load.

    Attributes
    ----------
    ridge : dict of float
        Its variables by name, in m and MPa.
    direction : ndarray
        The unit vector towards it in standard normal space.
    response : float
        Its load, in the unit of the function that gave it.
    """

    ridge: dict[str, float]
    direction: Array
    response: float


def worst_ridge(model: NatafModel, ridge_count: float, load: Callable[..., Array]) -> WorstRidge:
    """The design ridge for a load: the worst on the IFORM contour of one ridge in N.

    The contour is the sphere of radius β = -Φ⁻¹(1/N) in standard normal space (Chai et al.,
    Eq. 12 to 18). Its largest load is close to the one that a ridge exceeds with the probability
    1/N, and `sample_ridges` tells how close.

    Parameters
    ----------
    model : NatafModel
        The ridges, as from `paper_ridges` or `contact_ridges`.
    ridge_count : float
        N, the number of ridges met in the return period, 3 to 1e15.
    load : callable
        Takes an array for each of the model's variables, by name, and gives a load for each ridge.

    Returns
    -------
    WorstRidge

    Examples
    --------
    >>> from icelib.loads.ridges import keel_force_mn, paper_ridges
    >>> worst = worst_ridge(paper_ridges(), 250_000, lambda keel_m, **_: keel_force_mn(keel_m, 20))
    >>> round(worst.ridge["keel_m"], 1)
    42.2
    """
    require(locals(), ridge_count=(3, 1e15))
    worst = worst_point(iform_contour(_tabulated(model), 1 / ridge_count), load)
    scores = [model.marginals[name].to_normal(worst.point[name]) for name in model.names]
    u = np.linalg.solve(np.linalg.cholesky(model.normal_covariance), scores - model.normal_mean)
    return WorstRidge(dict(worst.point), u / np.linalg.norm(u), worst.response)


@dataclass(frozen=True)
class SampledLoad:
    """The distribution of one ridge's load, as `sample_ridges` finds it.

    `level(probability)` is the load that one ridge exceeds with a probability down to 1e-20, and
    `error(probability)` is its standard error. Both have the unit of the sampled function.
    """

    _events: EventLoads

    def level(self, probability: ArrayLike) -> Array:
        """The load that one ridge exceeds with this probability."""
        return self._events.level_mn(-np.expm1(-np.asarray(probability)), 1.0)

    def error(self, probability: float) -> float:
        """The standard error of `level`."""
        return float(self._events.level_error_mn(-np.expm1(-probability), 1.0))


def sample_ridges(
    model: NatafModel, load: Callable[..., ArrayLike], seed: int = 0
) -> list[SampledLoad]:
    """The whole distribution of a ridge's load, by importance sampling.

    Parameters
    ----------
    model : NatafModel
        The ridges, as from `paper_ridges` or `contact_ridges`.
    load : callable
        As for `worst_ridge`, and never negative. It may give several rows of loads for the same
        ridges. The first row steers the sampling.
    seed : int
        Seed of the quasi-random points.

    Returns
    -------
    list of SampledLoad
        One for each row of loads.

    Examples
    --------
    >>> from icelib.loads.ridges import paper_ridges
    >>> (keels,) = sample_ridges(paper_ridges(), lambda keel_m, **_: keel_m)
    >>> round(float(keels.level(1 / 250_000)))
    42
    """
    quick = _tabulated(model)

    def loads(scores: Mapping[str, Array]) -> Array:
        return np.asarray(load(**quick.to_physical(list(scores.values()))))

    return [SampledLoad(events) for events in sample_events(loads, model.names, seed, far=True)]


def _tabulated(model: NatafModel) -> NatafModel:
    return replace(model, marginals={n: m.tabulated() for n, m in model.marginals.items()})
