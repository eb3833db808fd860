"""From the load in one random event to load against return period, by sampling."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri
from scipy.stats import qmc, rankdata

from icelib._numbers import Array, positive
from icelib.errors import InputError

# Standard normal scores by the name of their variable.
Scores = Mapping[str, Array]
LoadModel = Callable[[Scores], Array]

# Independent scramblings, whose spread gives the sampling error.
_REPLICATES = 8
# Centres of the sampling density along the direction in which the load grows. The one at zero
# keeps every weight below 4; the last reaches probabilities of about 1e-9.
_SHIFTS = np.array([[0.0], [1.5], [3.0], [4.5]])
_FAR_SHIFTS = np.array([[0.0], [2.0], [3.5], [4.5], [5.5], [7.0], [8.5]])
_POINTS, _PILOT_POINTS = 2048, 1024


def annual_probability(event_probability: ArrayLike, events: float) -> Array:
    """Probability of at least one exceedance among a Poisson number of events (Eq. 11.2).

    Parameters
    ----------
    event_probability : float or array
        Probability P that one event exceeds the load.
    events : float
        Expected number n of events, in a year or in a whole service life.

    Returns
    -------
    array
        1 - exp(-n P).
    """
    chance = positive("event_probability", event_probability, or_zero=True)
    return -np.expm1(-positive("the event rate", events, or_zero=True) * chance)


def event_probability(annual: ArrayLike, events_per_year: float) -> Array:
    """Eq. 11.2 inverted. Above 1, events are too rare to give this annual probability at all.

    Parameters
    ----------
    annual : float or array
        Annual probability of exceedance, between 0 and 1.
    events_per_year : float
        Mean rate of the events.

    Returns
    -------
    array
        The probability for one event.
    """
    chance = positive("the annual probability", annual)
    if np.any(chance >= 1):
        raise InputError("the annual probability must be below 1")
    return -np.log1p(-chance) / positive("the event rate", events_per_year)


@dataclass(frozen=True, eq=False)
class EventLoads:
    """The load in one event, as a weighted sample. The weights add up to 1.

    `level_mn` gives the load with an annual probability, and `exceedance` the probability of a
    load.

    Attributes
    ----------
    load_mn, weights : array
        Each sampled event's load in MN, and its weight.
    scores : mapping
        The standard normal scores of its variables.
    """

    load_mn: Array
    weights: Array
    scores: Scores

    def with_loads(self, load_mn: Array) -> "EventLoads":
        """Another response to the same events."""
        return replace(self, load_mn=load_mn)

    def mixed_with(self, other: "EventLoads", share: float) -> "EventLoads":
        """The load when a share of the events is of another kind."""
        if not 0 <= share <= 1:
            raise InputError("share must be between 0 and 1")

        def join(own: Array, others: Array) -> Array:
            return np.hstack([a.reshape(_REPLICATES, -1) for a in (own, others)]).ravel()

        weights = join((1 - share) * self.weights, share * other.weights)
        return EventLoads(join(self.load_mn, other.load_mn), weights, {})

    @cached_property
    def _curve(self) -> tuple[Array, Array]:
        order = np.argsort(-self.load_mn)
        weights = self.weights[order]
        return np.cumsum(weights) - weights / 2, self.load_mn[order]

    def exceedance(self, load_mn: ArrayLike) -> Array:
        """Probability that one event exceeds each load."""
        probability, loads = self._curve
        level = positive("load_mn", load_mn, or_zero=True)
        return np.interp(-level, -loads, probability, left=0.0, right=1.0)

    def exceedance_cov(self, load_mn: float) -> float:
        """Standard error of `exceedance` over its value; infinite if no sample exceeds the load."""
        parts = (self.weights * (self.load_mn > load_mn)).reshape(_REPLICATES, -1).sum(axis=1)
        if not parts.any():
            return np.inf
        return float(parts.std(ddof=1) / parts.mean() / np.sqrt(_REPLICATES))

    def level_mn(self, annual: ArrayLike, events_per_year: float) -> Array:
        """The load exceeded with an annual probability; zero where no event is that likely."""
        return np.interp(event_probability(annual, events_per_year), *self._curve, right=0.0)

    def level_error_mn(self, annual: ArrayLike, events_per_year: float) -> Array:
        """Standard error of `level_mn`."""
        chance = event_probability(annual, events_per_year)
        levels = [np.interp(chance, *part._curve, right=0.0) for part in self._replicates]
        return np.std(levels, axis=0, ddof=1) / np.sqrt(_REPLICATES)

    @cached_property
    def _replicates(self) -> list["EventLoads"]:
        loads, weights = (np.split(a, _REPLICATES) for a in (self.load_mn, self.weights))
        return [EventLoads(x, w / w.sum(), {}) for x, w in zip(loads, weights, strict=True)]

    def share(self, condition: ArrayLike, above_mn: float) -> float:
        """Among the events that exceed a load, the share that meets a condition."""
        weights = self.weights * (self.load_mn > above_mn)
        return float(weights @ np.asarray(condition) / weights.sum()) if weights.any() else 0.0


@lru_cache(maxsize=16)
def _design(dimensions: int, seed: int, far: bool = False) -> tuple[Array, Array, Array]:
    """Pilot points, sample points and weights. The sample leans along its first axis."""
    pilot_stream, *streams = np.random.default_rng(seed).spawn(1 + _REPLICATES)

    def sobol(stream: np.random.Generator, count: int) -> Array:
        # Sobol points lie on a grid of 2**-30 that includes zero.
        return qmc.Sobol(dimensions, seed=stream).random(count).T + 2.0**-31

    uniform = np.hstack([sobol(stream, _POINTS) for stream in streams])
    points = ndtri(uniform)
    shifts, grid = _FAR_SHIFTS if far else _SHIFTS, np.linspace(-7, 15, 4401)
    points[0] = np.interp(uniform[0], ndtr(grid - shifts).mean(axis=0), grid)
    weights = 1 / np.exp(shifts * points[0] - shifts**2 / 2).sum(axis=0)
    return 1.5 * ndtri(sobol(pilot_stream, _PILOT_POINTS)), points, weights / weights.sum()


def sample_events(
    model: LoadModel, variables: Sequence[str], seed: int = 0, *, far: bool = False
) -> list[EventLoads]:
    """Sample a load so that its whole curve is resolved at once, from common events to rare.

    This is importance sampling on 16,384 quasi-random points. A model may return several rows of
    loads for the same events, and there is a result for each; the first steers the sampling.
    It resolves probabilities down to about 1e-9, or with `far` to 1e-20.

    Parameters
    ----------
    model : callable
        The load in MN, from a mapping of standard normal scores by name.
    variables : sequence of str
        Names of the scores that the model reads.
    seed : int
        Seed of the sampling.
    far : bool
        Whether to reach further into the tail, at some cost in precision.

    Returns
    -------
    list of EventLoads
        One for each row of loads.

    Examples
    --------
    >>> (loads,) = sample_events(lambda u: np.exp(u["size"]), ["size"])
    >>> round(float(loads.exceedance(np.exp(3))), 4)  # Φ(-3)
    0.0013
    """
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError("seed must be a whole number, zero or more")

    def loads(scores: Scores) -> Array:
        return np.atleast_2d(positive("every load", model(scores), or_zero=True))

    pilot, points, weights = _design(len(variables), seed, far)
    # A wide pilot shows in which direction the large loads lie.
    ranks = rankdata(loads(dict(zip(variables, pilot, strict=True)))[0])
    direction = pilot @ (ranks / _PILOT_POINTS) ** 8
    direction /= np.linalg.norm(direction)

    # A reflection turns the points' first axis, their most even one, into that direction.
    mirror = direction.copy()
    mirror[0] -= 1
    turn = np.eye(len(variables)) - 2 * np.outer(mirror, mirror) / max(mirror @ mirror, 1e-300)
    u = turn @ points
    scores = dict(zip(variables, u, strict=True))
    return [EventLoads(row, weights, scores) for row in loads(scores)]


def error_factor(sd: float, score: Array) -> Array:
    """The normal model error of mean 1 in Eq. 11.1. It cannot turn a load around.

    Parameters
    ----------
    sd : float
        Standard deviation of the error.
    score : float or array
        Standard normal scores.

    Returns
    -------
    array
        max(1 + sd × score, 0).
    """
    return np.maximum(1 + sd * score, 0)
