"""A ship's own load, from the dents that she has and from her years without one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from icelib._numbers import Array, check_sizes, require, size
from icelib.errors import InputError, collect_warnings
from icelib.shell._assess import Assessment, Limit

# Finer than the assessment's own grid, since many dents give a narrow posterior.
_SCORES = np.linspace(-6, 9, 601)
_LOG_PRIOR = -(_SCORES**2) / 2
# A depth is read to the millimetre.
_READ_TO_MM = 0.5
# Gauss-Legendre points and weights over her past, in which the plate wore steadily.
_TIMES, _TIME_WEIGHTS = np.polynomial.legendre.leggauss(3)
_TINY = 1e-300
# Less than half a step of the grid.
_LEAST_FRESH = 0.01


@dataclass(frozen=True, eq=False)
class LoadUpdate:
    """The distribution of a ship's load factor X, as `update_load` finds it.

    Attributes
    ----------
    factors, weights
        Values of X, and the probability that she has had each so far.
    prior_weights, future_weights
        Their probabilities before the survey, and for the rest of her life.
    survey_probability
        Before the survey, the probability of a deepest dent no deeper than hers. Near 0 or 1, the
        survey and the model disagree. It is None without a survey or without a past.
    """

    factors: Array
    weights: Array
    prior_weights: Array
    future_weights: Array
    survey_probability: float | None = None

    @property
    def before(self) -> "LoadUpdate":
        """The same without the survey."""
        prior = self.prior_weights
        return LoadUpdate(self.factors, prior, prior, prior)

    def factor(self, probability: float = 0.5) -> float:
        """The value that X has been below so far, with this probability."""
        below = np.cumsum(self.weights) - self.weights / 2
        return float(np.interp(probability, below, self.factors))

    def probability(self, found: Assessment, limit: Limit, share_of_life: float) -> float:
        """The probability that `found` reaches a limit in a share of its life that is to come."""
        hits = share_of_life * found.expected_hits(self.factors, limit)
        return min(float(self.future_weights @ -np.expm1(-hits)), 1.0)


def update_load(
    found: Assessment,
    dents_mm: Sequence[float] | None,
    share_of_life: float,
    *,
    as_built_mm: float | None = None,
    frame_spaces: int = 30,
    least_reported_mm: float = 10.0,
    every_dent_listed: bool = False,
    remaining_cov: float = 0.15,
) -> LoadUpdate:
    """Update one hull area's load by Bayes' rule, from its dents or from their absence.

    Parameters
    ----------
    found
        `assess` of the panel as gauged, under the load of her whole life. It gives the prior.
    dents_mm
        The depths of the area's ice dents. Empty says that it has none, None that nobody looked.
    share_of_life
        The share of that load's ice which she has sailed.
    as_built_mm
        The plate when it was new. It is taken to have worn steadily. By default it has not worn.
    frame_spaces
        How many of the area's frame spaces are loaded independently. The default is assumed.
    least_reported_mm
        The depth from which a dent would have been reported. Shallower ones count as none.
    every_dent_listed
        Whether every dent from that depth is in the list. If not, only the deepest counts.
    remaining_cov
        The COV of X that no survey removes, since her winters and her trade will differ from those
        that she has had. The default is assumed, and is that of a measured load.

    Returns
    -------
    LoadUpdate

    Notes
    -----
    Given the load factor X, a frame space has had N(w) hits on average that leave a dent deeper
    than w, so its dent is below w with the probability F(w) = exp(-N(w)). With k dents among m
    frame spaces, and the others known to be below w₀::

        likelihood(X) = F(w₀)^(m - k) Π [F(wᵢ + 0.5 mm) - F(wᵢ - 0.5 mm)]

    w₀ is the least reported depth, or the deepest dent if only that counts. X is the true load over
    the true capacity, each over the model's: a survey cannot tell the two apart. A dent is taken as
    the work of one hit. Her future ln X has the same prior as her past one, and is correlated with
    it so that `remaining_cov` is left when the past is known exactly.

    The method is icelib's own, and is tested on simulated fleets only.

    Examples
    --------
    >>> from icelib.loads import KEMIRA_BOW, sea_area_ice
    >>> from icelib.shell import StiffenedPanel, assess, modelled_load
    >>> panel = StiffenedPanel(20, "HP 260x10", 350, 3.2, 290)
    >>> found = assess(panel, modelled_load(sea_area_ice("Bay of Bothnia", 980), KEMIRA_BOW))
    >>> update_load(found, [], 0.6).factor() < 1 < update_load(found, [35], 0.6).factor()
    True
    """
    check_sizes(frame_spaces=frame_spaces, as_built_mm=as_built_mm or 1.0)
    given = {"share_of_life": share_of_life, "least_reported_mm": least_reported_mm}
    require({"remaining_cov": remaining_cov}, remaining_cov=(0, 2))
    require(given, share_of_life=(0, 1000), least_reported_mm=(1, 500))
    mean, sd = found.log_moments
    factors, prior = np.exp(mean + sd * _SCORES), _normalised(_LOG_PRIOR)
    if dents_mm is None or share_of_life == 0:
        return LoadUpdate(factors, prior, prior, prior)
    depths = np.sort(np.atleast_1d(size("dents_mm", dents_mm, zero_allowed=True)))
    depths = depths[depths >= least_reported_mm]
    deepest_mm = depths[-1] if depths.size else least_reported_mm - _READ_TO_MM
    if every_dent_listed:
        others_mm = least_reported_mm - _READ_TO_MM
    else:
        depths, others_mm = depths[-1:], deepest_mm
    if depths.size > frame_spaces:
        raise InputError(
            f"an area has {depths.size} dents but only {frame_spaces} frame spaces: raise "
            "frame_spaces, or list one dent for each impact"
        )
    now_mm = found.panel.plate_mm
    plates_mm = now_mm + ((as_built_mm or now_mm) - now_mm) * (1 + _TIMES) / 2
    past = [found.of(replace(found.panel, plate_mm=plate_mm)) for plate_mm in plates_mm]

    def hits(depth_mm: float) -> Array:
        with collect_warnings():
            counts = [each.expected_hits(factors, "dent", depth_mm) for each in past]
        return np.asarray(share_of_life * (_TIME_WEIGHTS / 2) @ np.array(counts))

    log_likelihood = -(frame_spaces - depths.size) * hits(others_mm)
    for depth_mm, count in zip(*np.unique(depths, return_counts=True), strict=True):
        deeper = hits(depth_mm + _READ_TO_MM)
        within = np.maximum(hits(depth_mm - _READ_TO_MM) - deeper, _TINY)
        log_likelihood += count * (np.log(-np.expm1(-within)) - deeper)
    as_shallow = float(prior @ np.exp(-frame_spaces * hits(deepest_mm)))
    weights = _normalised(_LOG_PRIOR + log_likelihood)
    fresh = min(math.sqrt(math.log1p(remaining_cov**2)) / sd, 1.0) if sd else 0.0
    future = _to_future(fresh) @ weights if fresh > _LEAST_FRESH else weights
    return LoadUpdate(factors, weights, prior, future, as_shallow)


@lru_cache(maxsize=2)
def _to_future(fresh: float) -> Array:
    """The probability of each future score given each past one, with this sd left."""
    gaps = (_SCORES[:, None] - math.sqrt(1 - fresh**2) * _SCORES) / fresh
    kernel = np.exp(-(gaps**2) / 2)
    return np.asarray(kernel / kernel.sum(axis=0))


def _normalised(log_weights: Array) -> Array:
    weights = np.exp(log_weights - log_weights.max())
    return np.asarray(weights / weights.sum())
