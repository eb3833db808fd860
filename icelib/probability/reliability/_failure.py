"""Probabilities of failure by sampling, each with an error that can be trusted.

All the functions take a limit state, variables and correlation as form does, for one case at a
time. Failure is a limit state below zero. Where it is NaN the outcome is unknown: that is not
counted in pf, but its probability is added to the upper end of the interval, with a warning.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from numbers import Real

import numpy as np
from scipy import special

from icelib.errors import InputError, warn
from icelib.probability._nataf import Correlation
from icelib.probability._space import LimitState, Problem, Variables
from icelib.probability.reliability import _subset as subset
from icelib.probability.reliability._estimate import (
    Estimate,
    Event,
    complement,
    count_hits,
    from_count,
)
from icelib.probability.reliability._mixture import Mixture, weighted_estimate
from icelib.probability.reliability._proposal import fit_proposal
from icelib.probability.reliability._regions import design_points, scan_axes, scan_wide
from icelib.probability.reliability._search import dot

_DEFAULT_COV = 0.01
_PILOT_SAMPLES = 20_000
# The default size of the final sample: about a second's work with a cheap limit state.
_MOST_SAMPLES = 2_000_000
_MOST_NUMBERS = 20_000_000
# Beyond this an estimate may well be 10% off.
_DOUBTFUL_COV = 0.05
# Families with no upper quantile of their own use ppf(1 - p), which is infinite below 1e-16.
_COARSE_TAIL_PF = 1e-13


def failure_probability(
    limit_state: LimitState,
    variables: Variables,
    correlation: Correlation = None,
    *,
    seed: int = 0,
    target_cov: float = _DEFAULT_COV,
    max_samples: int | None = None,
) -> Estimate:
    """P[limit_state < 0], by a method that suits the problem.

    Plain Monte Carlo is used where it can reach the target coefficient of variation. For a rarer
    failure (or survival), subset simulation, wide scans and design point searches look for its
    regions, and a mixture fitted to them is importance sampled afresh. Should that go badly,
    repeated subset simulation takes over. max_samples limits the final sample; the search takes
    up to about 300,000 evaluations more. No sampler can promise to find a tiny, isolated region
    that the limit state does not slope towards.

    Parameters
    ----------
    limit_state : callable
        Takes one array for each variable, by name, and is below zero for failure.
    variables : mapping
        A frozen SciPy distribution or a constant for each name.
    correlation : matrix or mapping, optional
        Correlation of the physical variables, in their order or as {("r", "s"): 0.5}.
    seed : int
        Seed of the random numbers.
    target_cov : float
        Wanted coefficient of variation of the estimate, from 0.001 to 0.5.
    max_samples : int, optional
        Largest final sample, 10,000 or more.

    Returns
    -------
    Estimate
        For one case: sampling takes no sweep.

    Examples
    --------
    >>> from icelib.probability import normal
    >>> result = failure_probability(lambda r, s: r - s, {"r": normal(9, 1), "s": normal(2, 1)})
    >>> f"{result.pf:.0e} by {result.method}"
    '4e-07 by importance sampling'
    """
    if not isinstance(target_cov, Real) or not 1e-3 <= target_cov <= 0.5:
        raise InputError("target_cov must lie between 0.001 and 0.5")
    limit = None if max_samples is None else _whole("max_samples", max_samples, 10_000)
    result = _run(
        Problem.of(limit_state, variables, correlation),
        seed,
        lambda event, rng: _automatic(event, rng, target_cov, limit),
    )
    if max(_DOUBTFUL_COV, 1.5 * target_cov) < result.cov < math.inf:
        warn(
            f"The probability of failure, {result.pf:.2g}, has a coefficient of variation of "
            f"{result.cov:.0%}: it is only a rough estimate."
        )
    return result


def monte_carlo(
    limit_state: LimitState,
    variables: Variables,
    correlation: Correlation = None,
    *,
    samples: int = 1_000_000,
    seed: int = 0,
) -> Estimate:
    """The share of failures in a plain sample, drawn in chunks: cov = √((1 - pf)/(samples pf)).

    The interval is Clopper and Pearson's. The first long run of a process, of 10 million random
    numbers or more, takes about half a second to load a compiled generator.

    Parameters
    ----------
    limit_state : callable
        Takes one array for each variable, by name, and is below zero for failure.
    variables : mapping
        A frozen SciPy distribution or a constant for each name.
    correlation : matrix or mapping, optional
        Correlation of the physical variables, in their order or as {("r", "s"): 0.5}.
    samples : int
        Size of the sample. About 100/pf give an error of 10%.
    seed : int
        Seed of the random numbers.

    Returns
    -------
    Estimate

    Examples
    --------
    >>> from icelib.probability import normal
    >>> round(monte_carlo(lambda r, s: r - s, {"r": normal(20, 3), "s": normal(10, 4)}).beta, 1)
    2.0
    """
    size = _whole("samples", samples, 1)
    problem = Problem.of(limit_state, variables, correlation)
    return _run(problem, seed, lambda event, rng: _plain(event, size, rng))


def importance_sampling(
    limit_state: LimitState,
    variables: Variables,
    correlation: Correlation = None,
    *,
    samples: int = 100_000,
    seed: int = 0,
) -> Estimate:
    """Sample around every design point that a search from many starts finds.

    This suits a smooth limit state. Without a design point, or if the medians already fail, it
    falls back on plain Monte Carlo, and the result's method says so.

    Parameters
    ----------
    limit_state : callable
        Takes one array for each variable, by name, and is below zero for failure.
    variables : mapping
        A frozen SciPy distribution or a constant for each name.
    correlation : matrix or mapping, optional
        Correlation of the physical variables, in their order or as {("r", "s"): 0.5}.
    samples : int
        Size of the sample, 1000 or more.
    seed : int
        Seed of the random numbers.

    Returns
    -------
    Estimate
    """
    size = _whole("samples", samples, 1000)

    def estimate(event: Event, rng: np.random.Generator) -> Estimate:
        if event(np.zeros((event.dimension, 1)))[0] < 0:
            return _plain(event, size, rng)
        starts = np.hstack([scan_axes(event), scan_wide(event, 2000, 12, rng)])
        centres = design_points(event, starts)
        if not centres.size:
            return _plain(event, size, rng)
        likely = special.softmax(special.log_ndtr(-np.sqrt(dot(centres, centres))))
        mixture = Mixture(centres, np.ones_like(centres), 0.8 * likely + 0.2 / len(likely))
        return weighted_estimate(event, mixture.defended(), size, rng) or _plain(event, size, rng)

    return _run(Problem.of(limit_state, variables, correlation), seed, estimate)


def subset_simulation(
    limit_state: LimitState,
    variables: Variables,
    correlation: Correlation = None,
    *,
    samples: int = 100_000,
    seed: int = 0,
) -> Estimate:
    """Reach failure through levels a tenth as likely each, with `samples` points a level.

    The points are split among 20 independent runs, whose scatter gives the error. The levels
    follow the limit state's values, so they can miss a region that those do not lead to.

    The method is that of Au and Beck (2001).

    Parameters
    ----------
    limit_state : callable
        Takes one array for each variable, by name, and is below zero for failure.
    variables : mapping
        A frozen SciPy distribution or a constant for each name.
    correlation : matrix or mapping, optional
        Correlation of the physical variables, in their order or as {("r", "s"): 0.5}.
    samples : int
        Points in each level, 2000 or more.
    seed : int
        Seed of the random numbers.

    Returns
    -------
    Estimate
    """
    size = _whole("samples", samples, 100 * subset.RUNS)
    problem = Problem.of(limit_state, variables, correlation)
    return _run(problem, seed, lambda event, rng: subset.replicated(event, size, rng))


def _plain(event: Event, samples: int, rng: np.random.Generator) -> Estimate:
    return from_count(count_hits(event, samples, rng), samples)


def _automatic(
    event: Event, rng: np.random.Generator, target_cov: float, max_samples: int | None
) -> Estimate:
    budget = max_samples or round(
        min(_MOST_SAMPLES, _MOST_NUMBERS / event.dimension) * max(1, _DEFAULT_COV / target_cov) ** 2
    )
    hits = count_hits(event, _PILOT_SAMPLES, rng)
    if event.kind == "failure" and event.undefined == _PILOT_SAMPLES:
        raise InputError("the limit state is NaN everywhere: check its formula and its variables")
    rarer = min(hits, _PILOT_SAMPLES - hits) / _PILOT_SAMPLES
    if rarer * budget * target_cov**2 > 1 - rarer:
        needed = round((1 - rarer) / (rarer * target_cov**2))
        return _plain(event, min(budget, max(needed, _PILOT_SAMPLES)), rng)
    if hits <= _PILOT_SAMPLES / 2:
        return _rare(event, rng, target_cov, budget)
    if event.kind != "failure":
        return from_count(hits, _PILOT_SAMPLES)
    event.kind = "survival"
    return complement(_rare(event, rng, target_cov, budget))


def _rare(event: Event, rng: np.random.Generator, target_cov: float, budget: int) -> Estimate:
    rough, points = subset.run_levels(event, 2000, rng)
    mixture = fit_proposal(event, points, rng)
    if mixture is None:
        return _plain(event, budget, rng)
    result = weighted_estimate(event, mixture, budget // 2, rng, target_cov)
    if result and result.cov < max(0.03, target_cov) and rough < 5 * result.pf:
        # Points of the event that the mixture would hardly ever draw betray a missed region.
        missed = mixture.log_weights(points) > math.log(1e4 * result.pf)
        if missed.sum() <= 0.03 * len(missed):
            return result
    second = subset.replicated(event, max(budget // 10, 100 * subset.RUNS), rng)
    if result is None:
        return second
    if second.is_upper_bound:
        return result
    # A sampler that misses a region comes out too low, so of two that disagree the higher is right.
    if result.interval[1] < second.interval[0] or second.interval[1] < result.interval[0]:
        return max(result, second, key=lambda estimate: estimate.pf)
    return min(result, second, key=lambda estimate: estimate.cov)


def _run(
    problem: Problem, seed: int, method: Callable[[Event, np.random.Generator], Estimate]
) -> Estimate:
    """Apply a method to one case, and account for a bound or for NaN."""
    rng = np.random.Generator(np.random.SFC64(_whole("seed", seed, 0, math.inf)))
    if math.prod(problem.shape) > 1:
        raise InputError("sampling takes one case at a time: loop over the sweep, or use form")
    event = Event(replace(problem, space=problem.space.tabulated()))
    if not problem.dimension:
        pf = float(event(np.zeros((0, 1)))[0] < 0)
        if event.undefined:
            raise InputError("the limit state is NaN: check its formula and its variables")
        return Estimate(pf, -math.inf if pf else math.inf, 0.0, (pf, pf), "no random variable", 1)
    result = method(event, rng)
    if result.is_upper_bound:
        warn(f"No failure was found: the probability {result.pf:.2g} is a 95% upper bound.")
    if 0 < result.pf < _COARSE_TAIL_PF:
        _warn_of_coarse_tails(problem)
    if event.undefined:
        event.kind = "undefined"
        result = _allow_for(_automatic(event, rng, 0.1, 100_000), result)
    return replace(result, evaluations=event.evaluations)


def _warn_of_coarse_tails(problem: Problem) -> None:
    for name, marginal in problem.space.marginals.items():
        if not np.isfinite(marginal.from_normal(np.array([-9.0, 9.0]))).all():
            warn(f"SciPy has no far tail for {name}: a probability this small may be far off.")


def _allow_for(undefined: Estimate, result: Estimate) -> Estimate:
    if undefined.is_upper_bound or undefined.pf < 1e-3 * result.pf:
        return result
    high = min(1.0, result.interval[1] + undefined.interval[1])
    warn(
        f"The limit state is NaN with a probability of {undefined.pf:.2g}. If that means failure, "
        f"the probability of failure is up to {high:.2g}, not {result.pf:.2g}."
    )
    return replace(result, interval=(result.interval[0], high))


def _whole(name: str, value: float, least: int, most: float = 1e10) -> int:
    if not isinstance(value, Real) or not least <= value <= most or value % 1 != 0:
        limit = f"from {least} to {most:.0e}" if most < math.inf else f"of {least} or more"
        raise InputError(f"{name} must be a whole number {limit}")
    return int(value)
