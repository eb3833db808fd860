"""A sampled probability with its error, and the event that the samplers look for."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import special

from icelib._numbers import Array
from icelib.probability._space import Problem

# Numbers drawn at a time: few enough to stay in the processor's cache.
_CHUNK_NUMBERS = 100_000
# Shorter runs are spared the half second that loading the compiled generator takes, once.
_LONG_RUN_NUMBERS = 10_000_000
_SMALLEST_PROBABILITY = 1e-300


@dataclass(frozen=True)
class Estimate:
    """A sampled probability of failure, with its error.

    Attributes
    ----------
    pf, beta : float
        The probability, and the generalised index -Φ⁻¹(pf).
    cov : float
        Coefficient of variation of the estimate.
    interval : pair of float
        Its 95% confidence interval.
    method : str
        The sampler that was used.
    evaluations : int
        Points at which the limit state was evaluated.
    is_upper_bound : bool
        Whether no failure was found. pf is then the interval's upper end, beta a lower bound, and
        cov infinite.
    """

    pf: float
    beta: float
    cov: float
    interval: tuple[float, float]
    method: str
    evaluations: int
    is_upper_bound: bool = False


@dataclass
class Event:
    """What is counted, as a function below zero at points of shape (variables, points).

    It keeps the tally of evaluations, and of those where the limit state was NaN.
    """

    problem: Problem
    kind: Literal["failure", "survival", "undefined"] = "failure"
    evaluations: int = 0
    undefined: int = 0

    @property
    def dimension(self) -> int:
        return self.problem.dimension

    def __call__(self, u: Array) -> Array:
        g = self.problem(u)
        missing = np.isnan(g)
        count = int(np.count_nonzero(missing))
        self.evaluations += g.size
        self.undefined += count
        if self.kind == "undefined":
            return np.where(missing, -1.0, 1.0)
        if count:
            g = np.where(missing, np.inf, g)
        # A limit state of exactly zero survives.
        return g if self.kind == "failure" else -g - np.finfo(float).tiny

    def surface(self, u: Array) -> Array:
        """The same for points of shape (variables, points, starts), as the search gives them."""
        return self(u.reshape(len(u), -1)).reshape(u.shape[1:])


def chunks(samples: int, numbers_per_sample: int) -> Iterator[int]:
    """Sizes that add up to samples, and keep the memory flat."""
    size = max(_CHUNK_NUMBERS // numbers_per_sample, 2000)
    for done in range(0, samples, size):
        yield min(size, samples - done)


def count_hits(event: Event, samples: int, rng: np.random.Generator) -> int:
    """Plain Monte Carlo, with the SFC64 generator that every sampler here is given."""
    sizes = list(chunks(samples, event.dimension))
    # One buffer serves every chunk: fresh memory would cost as much as the draws.
    buffer = np.empty(event.dimension * sizes[0])
    hits = 0
    for size in sizes:
        numbers = buffer[: event.dimension * size]
        if samples * event.dimension < _LONG_RUN_NUMBERS:
            rng.standard_normal(out=numbers)
        else:
            from icelib.probability.reliability._normals import fill_normal

            fill_normal(rng, numbers)
        hits += int(np.count_nonzero(event(numbers.reshape(event.dimension, size)) < 0))
    return hits


def from_count(hits: int, samples: int) -> Estimate:
    """A binomial proportion with the Clopper-Pearson interval; one-sided if there is no hit."""
    if not hits:
        return upper_bound(-math.expm1(math.log(0.05) / samples), "Monte Carlo")
    low = float(special.betaincinv(hits, samples - hits + 1, 0.025))
    high = 1.0 if hits == samples else float(special.betaincinv(hits + 1, samples - hits, 0.975))
    pf = hits / samples
    return _estimate(pf, math.sqrt((1 - pf) / hits), (low, high), "Monte Carlo")


def from_mean(pf: float, cov: float, method: str, quantile: float = 1.96) -> Estimate:
    """A mean of skewed terms, whose interval is taken on the logarithm."""
    if pf < _SMALLEST_PROBABILITY:
        return upper_bound(_SMALLEST_PROBABILITY, method)
    pf, factor = min(pf, 1.0), math.exp(quantile * cov)
    return _estimate(pf, cov, (pf / factor, min(pf * factor, 1.0)), method)


def upper_bound(bound: float, method: str) -> Estimate:
    return replace(_estimate(bound, math.inf, (0.0, bound), method), is_upper_bound=True)


def complement(survival: Estimate) -> Estimate:
    """The probability of failure from that of survival."""
    interval = 1 - survival.interval[1], 1 - survival.interval[0]
    if survival.is_upper_bound:
        return _estimate(1.0, 0.0, interval, survival.method)
    pf = 1 - survival.pf
    cov = survival.cov * survival.pf / pf
    return replace(survival, pf=pf, beta=-survival.beta, cov=cov, interval=interval)


def _estimate(pf: float, cov: float, interval: tuple[float, float], method: str) -> Estimate:
    return Estimate(pf, -float(special.ndtri(pf)), cov, interval, method, evaluations=0)
