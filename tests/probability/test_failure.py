import tracemalloc

import numpy as np
import pytest
from scipy import stats

from icelib.errors import IcelibWarning, InputError, collect_warnings
from icelib.probability import (
    failure_probability,
    importance_sampling,
    monte_carlo,
    normal,
    subset_simulation,
)
from tests.probability.problems import reference_problems

METHODS = [failure_probability, monte_carlo, importance_sampling, subset_simulation]
tail = stats.norm.sf


def posed(function, count, variable=None):
    """A function of the rows of one array, as a limit state with its variables."""
    variables = dict.fromkeys((f"x{i}" for i in range(count)), variable or stats.norm())
    return lambda **x: function(np.array(list(x.values()))), variables


def misleading(x):
    """RP110: the limit state falls fastest towards the less likely of its two regions."""
    first = np.where(x[0] <= 3.5, 0.85 - 0.1 * x[0], 4 - x[0])
    return np.minimum(first, np.where(x[1] <= 2, 2.3 - x[1], 0.5 - 0.1 * x[1]))


TURN = np.linalg.qr(np.random.default_rng(0).normal(size=(60, 40)))[0].T
CLOSED_FORMS = {
    "misleading slope": (misleading, 2, tail(4) + tail(5)),
    "sign only": (lambda x: np.where(abs(x.sum(0)) > 15, -1.0, 1.0), 9, 2 * tail(5)),
    "staircase": (lambda x: np.floor(5 - x.sum(0) / 2), 4, tail(5)),
    "corner": (lambda x: (1.7 - x).max(0), 5, tail(1.7) ** 5),
    "all around": (lambda x: 50 - (x**2).sum(0), 10, stats.chi2(10).sf(50)),
    "speck at the mean": (lambda x: (x**2).sum(0) - 2e-7, 2, 1e-7),
    "thin band": (lambda x: abs(x[0] - 4) - 0.005, 2, tail(3.995) - tail(4.005)),
    "island and shore": (
        lambda x: np.minimum(100 * (((x - 3.5) ** 2).sum(0) - 0.09), 5 + x[0]),
        2,
        stats.ncx2(2, 24.5).cdf(0.09) + tail(5),
    ),
    "40 regions": (lambda x: 5.5 - (TURN @ x).max(0), 60, 40 * tail(5.5)),
    "200 regions": (lambda x: 5.8 - abs(x).max(0), 100, 200 * tail(5.8)),
    "remote": (lambda x: 12 - x[0], 3, tail(12)),
    "common": (lambda x: -0.5 - x[0], 1, tail(-0.5)),
}


def assert_close(result, pf):
    assert result.cov < 0.025
    assert result.pf == pytest.approx(pf, rel=4 * result.cov, abs=0)


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_hard_events_match_their_closed_forms(name):
    function, count, pf = CLOSED_FORMS[name]
    assert_close(failure_probability(*posed(function, count)), pf)


def test_the_public_problems_come_within_a_tenth(reference_data):
    for name, (limit_state, variables, pf) in reference_problems(reference_data).items():
        assert failure_probability(limit_state, variables).pf == pytest.approx(pf, rel=0.1), name


def test_a_sum_of_exponentials_is_a_gamma_variable():
    result = failure_probability(*posed(lambda x: x.sum(0) - 5, 20, stats.expon()))
    assert_close(result, stats.gamma(20).cdf(5))


def test_a_discrete_variable():
    result = failure_probability(lambda n: 14 - n, {"n": stats.poisson(3)})
    assert_close(result, stats.poisson(3).sf(14))


@pytest.mark.parametrize("method", METHODS)
def test_correlation_and_constants_reach_every_method(method):
    variables = {"r": normal(4, 1), "s": normal(1, 1), "k": 0.5}
    assert_close(method(lambda r, s, k: r - s - k, variables, {("r", "s"): 0.5}), tail(2.5))


def test_near_certain_failure_resolves_the_survivals():
    result = failure_probability(*posed(lambda x: x[0] - 5, 2))
    assert 1 - result.pf == pytest.approx(tail(5), rel=0.04)
    assert result.beta == pytest.approx(-5, abs=0.01)


def test_certain_outcomes():
    always = failure_probability(*posed(lambda x: -1 - x[0] ** 2, 1), max_samples=10_000)
    assert always.pf == 1
    assert always.interval == pytest.approx((1 - 3e-4, 1), abs=1e-6)
    assert failure_probability(lambda r, s: r - s, {"r": 2, "s": 3}).interval == (1, 1)


@pytest.mark.parametrize(
    ("method", "index", "options", "seeds"),
    [
        (monte_carlo, 2, {"samples": 5000}, 200),
        (importance_sampling, 4, {"samples": 2000}, 100),
        (subset_simulation, 2.5, {"samples": 4000}, 60),
        (failure_probability, 2, {"target_cov": 0.05}, 200),
        (failure_probability, 5, {}, 25),
    ],
)
def test_the_stated_error_is_the_true_one_over_many_seeds(method, index, options, seeds):
    problem, pf = posed(lambda x: index - abs(x[0]), 2), 2 * tail(index)
    results = [method(*problem, seed=seed, **options) for seed in range(seeds)]
    held = sum(r.interval[0] <= pf <= r.interval[1] for r in results)
    assert held >= stats.binom(seeds, 0.95).ppf(0.002)
    scores = [(r.pf / pf - 1) / r.cov for r in results]
    assert np.sqrt(np.mean(np.square(scores))) == pytest.approx(1, abs=3 / np.sqrt(2 * seeds))


@pytest.mark.parametrize("method", METHODS)
def test_no_failure_gives_the_rule_of_three_and_never_zero(method):
    size = {"max_samples" if method is failure_probability else "samples": 10_000}
    with pytest.warns(IcelibWarning, match="upper bound"):
        result = method(*posed(lambda x: 1 + (x**2).sum(0), 2), **size)
    assert result.is_upper_bound
    assert result.pf == pytest.approx(3e-4, rel=0.01)
    assert result.interval == (0, result.pf)


def test_an_undefined_region_widens_the_interval_and_warns():
    with pytest.warns(IcelibWarning, match=r"NaN with a probability of 3\.\de-05"):
        result = failure_probability(*posed(lambda x: 5 - x[1] + 0 * np.sqrt(x[0] + 4), 2))
    assert_close(result, tail(5))
    assert result.interval[1] == pytest.approx(tail(4) + tail(5), rel=0.05)


def test_a_negligible_undefined_region_is_passed_over():
    assert_close(failure_probability(*posed(lambda x: np.sqrt(x[0] + 9) - 5**0.5, 1)), tail(4))


def test_a_rough_estimate_warns():
    with pytest.warns(IcelibWarning, match="rough estimate"):
        failure_probability(*posed(lambda x: abs(x.sum(0) - 6) - 1e-3, 6), max_samples=10_000)


@pytest.mark.parametrize("method", METHODS)
def test_the_seed_alone_decides_the_result(method):
    problem = posed(lambda x: 3 - x[0], 2)
    assert method(*problem, seed=1) == method(*problem, seed=1) != method(*problem, seed=2)


def test_monte_carlo_keeps_its_memory_flat():
    problem = posed(lambda x: 3 - x[0], 2)
    tracemalloc.start()
    result = monte_carlo(*problem, samples=4_000_001)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.evaluations == 4_000_001
    assert peak < 8e6


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda p: failure_probability(*p, seed=-1), "seed"),
        (lambda p: failure_probability(*p, seed=None), "seed"),
        (lambda p: failure_probability(*p, target_cov=0), "target_cov"),
        (lambda p: monte_carlo(*p, samples=1e15), "samples"),
        (lambda p: subset_simulation(*p, samples=np.nan), "samples"),
        (lambda p: monte_carlo(lambda x: x, {"x": normal([1, 2], 1)}), "one case at a time"),
        (lambda p: failure_probability(*posed(lambda x: np.nan * x[0], 1)), "NaN everywhere"),
    ],
)
def test_bad_requests_are_refused(call, words):
    with pytest.raises(InputError, match=words):
        call(posed(lambda x: 3 - x[0], 1))


def test_a_tail_that_scipy_cannot_reach_is_warned_of():
    with collect_warnings() as warnings:
        failure_probability(lambda x: 11 - x, {"x": stats.rice(1)}, max_samples=10_000)
    assert any("no far tail for x" in message for message in warnings)
