"""A fit's uncertainty in the index and the required size, by simulation from known truths."""

import numpy as np
import pytest
from scipy import stats

from icelib.errors import collect_warnings
from icelib.probability.extremes import fit_extremes, largest_of
from icelib.records import Fit
from icelib.shell import ModelFactors, Reliability, YieldStress, fit_load

STEEL, FACTORS = YieldStress(290, 22.4), ModelFactors(1.1, 0.1, 1, 0.05)


def fitted(values, family, threshold=None, per_year=1.0, draws=100, seed=0):
    model = fit_extremes(values, family, threshold=threshold)
    fit = Fit(
        **vars(model),
        method="peaks" if threshold else "maxima",
        threshold=threshold,
        tail_share=1,
        block_hours=None,
        extremes_per_year=per_year,
        extremes_per_day=None,
        count=len(values),
        unit="kN/m",
        column="load",
        warnings=(),
        draw_count=draws,
        draw_seed=seed,
        rate_is_estimated=threshold is not None,
    )
    with collect_warnings():
        return fit, fit_load(fit, service_years=25)


def thirty_winters(rng, seed):
    return fitted(stats.gumbel_r(1200, 230).rvs(30, rng), "gumbel", seed=seed)[1]


def peaks_of_four_winters(rng, seed):
    peaks = 400 + rng.exponential(250, rng.poisson(40))
    return fitted(peaks, "exponential", 400, len(peaks) / 4, seed=seed)[1]


@pytest.mark.parametrize(
    ("record", "truth"),
    [
        (thirty_winters, largest_of(stats.gumbel_r(1200, 230), 25)),
        (peaks_of_four_winters, largest_of(stats.expon(400, 250), 250)),
    ],
)
def test_the_interval_holds_the_true_index_nine_times_in_ten(record, truth):
    rng, true = np.random.default_rng(0), Reliability(truth, STEEL, FACTORS)
    factor = true.required(2).size
    chains = [Reliability(record(rng, seed), STEEL, FACTORS) for seed in range(160)]
    indices = [chain.index(factor) for chain in chains]
    # Each limit should miss 8 times in 160; 2 to 15 holds 99% of that binomial count.
    assert 2 <= sum(index.low > 2 for index in indices) <= 15
    assert 2 <= sum(index.high < 2 for index in indices) <= 15
    # The size's interval holds the true size in just the same records.
    for chain, index in zip(chains[:10], indices, strict=False):
        need = chain.required(2)
        assert (need.low < factor < need.high) == (index.low < 2 < index.high)


def test_plates_sized_predictively_meet_the_target_on_average_and_fitted_ones_do_not():
    rng, gumbel = np.random.default_rng(1), stats.gumbel_r(1200, 230)
    true, factors = Reliability(largest_of(gumbel, 25), STEEL), np.geomspace(5, 30, 9)
    sizes = []
    for seed in range(100):
        load = fitted(gumbel.rvs(12, rng), "gumbel", draws=60, seed=seed)[1]
        curves = (
            Reliability(load, STEEL).beta(factors),
            Reliability(load.largest, STEEL).beta(factors),
        )
        sizes.append([np.interp(1.5, curve, factors) for curve in curves])
    predictive, plain = stats.norm.sf(true.beta(sizes)).mean(axis=0) / stats.norm.sf(1.5)
    # The mean of 100 such chances has a standard error of about a fifth.
    assert 0.55 < predictive < 1.45
    assert plain > 1.7


@pytest.mark.parametrize("family", ["gumbel", "gev"])
def test_a_thousand_draws_are_thinned_without_losing_the_worst(family):
    fit, load = fitted(stats.gumbel_r(1200, 230).rvs(30, 2), family, draws=1000)
    nodes, weights = np.polynomial.hermite_e.hermegauss(40)
    stresses, weights = 290 + 22.4 * nodes, weights / weights.sum()
    for factor in (9, 14):
        chances = weights @ fit.draws.exceedance(factor * stresses, 25)
        index = Reliability(load, STEEL).index(factor)
        assert index.predictive_pf == pytest.approx(chances.mean(), rel=0.03)
        assert index.low == pytest.approx(stats.norm.isf(np.quantile(chances, 0.95)), abs=0.05)


@pytest.mark.parametrize("shape", [-0.3, 0.05, 0.1, 0.4, 0.9])
def test_the_required_capacity_is_the_quantile_however_heavy_the_tail(shape):
    load = stats.genextreme(-shape, 1200, 230)
    need = Reliability(load, YieldStress(290, 0)).required(2)
    assert stats.norm.isf(load.sf(290 * need.size)) == pytest.approx(2, abs=0.003)


def test_each_required_size_of_a_heavy_tailed_fit_meets_its_own_index():
    _, load = fitted(stats.genextreme(-0.2, 1200, 230).rvs(30, 1), "gev")
    chain = Reliability(load, STEEL, FACTORS)
    need = chain.required(2)
    found = (
        chain.index(need.size).beta,
        chain.index(need.low).high,
        chain.index(need.high).low,
        chain.index(need.predictive).predictive_beta,
    )
    assert found == pytest.approx([2] * 4, abs=1e-4)
