import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from icelib.errors import InputError, collect_warnings
from icelib.probability.extremes import FREE_LOCATION, ExtremeModel, bootstrap, fit_extremes
from icelib.records import load_fit

STORED = Path(__file__).parents[1] / "studies" / "format_1" / "measured_extremes.json"


@pytest.fixture
def stored(tmp_path):
    def load(unit=None, **results):
        saved = json.loads(STORED.read_text())
        saved["results"] |= results
        (tmp_path / "results.json").write_text(json.dumps(saved))
        with collect_warnings() as raised:
            return load_fit(tmp_path, unit), raised

    return load


def test_a_fit_without_draws_loads_as_exact_and_says_so(stored):
    fit, raised = stored()
    assert any("sampling uncertainty" in message for message in raised)
    assert fit.draws is None
    assert fit.interval(lambda fit: fit.scale) == (None, None)
    assert fit.predictive(25).ppf(0.5) == pytest.approx(fit.distribution.ppf(0.5 ** (1 / 25)))


def test_the_draws_are_those_of_the_report_in_any_unit(stored):
    fit, raised = stored("MN/m", draw_count=1000, draw_seed=0)
    assert not any("sampling uncertainty" in message for message in raised)
    limits = fit.interval(lambda f: f.return_level(100, f.extremes_per_year), 0.95, most=1000)
    assert limits == pytest.approx((0.62455578, 0.84079063))
    doubled = replace(fit, location=2 * fit.location, scale=2 * fit.scale)
    assert doubled.predictive(25).isf(0.01) == pytest.approx(2 * fit.predictive(25).isf(0.01))


@pytest.mark.parametrize(
    ("results", "words"), [({"extreme": "low"}, "minima"), ({"draw_count": 10**9}, "holds no fit")]
)
def test_a_fit_that_is_no_load_is_refused(stored, results, words):
    with pytest.raises(InputError, match=words):
        stored(**results)


@pytest.mark.parametrize(
    ("family", "shape"),
    [
        ("gumbel", 0),
        ("gev", -0.2),
        ("pareto", 0.1),
        ("weibull", 1.3),
        ("gamma", 2),
        ("lognormal", 1),
    ],
)
def test_the_predictive_distribution_is_the_mean_over_the_draws(family, shape):
    draws = bootstrap(ExtremeModel(family, 10, 2, shape), 30, samples=60, random_count=True)
    chances = np.array([0.9, 0.5, 1e-2, 1e-4])
    x = draws.predictive(25).isf(chances)
    rows = zip(draws.location, draws.scale, draws.shape, draws.rate_factor, strict=True)
    each = [1 - ExtremeModel(family, *row[:3]).distribution.cdf(x) ** (25 * row[3]) for row in rows]
    assert pytest.approx(np.array(each), abs=1e-12) == draws.exceedance(x, 25).T
    assert stats.norm.isf(np.mean(each, axis=0)) == pytest.approx(stats.norm.isf(chances), abs=0.01)


@pytest.mark.parametrize(("family", "shape"), [("gumbel", 0), ("weibull", 1.3)])
def test_intervals_and_predictions_from_thirty_values_keep_their_word(family, shape):
    truth, rng = (
        ExtremeModel(family, 10 * (family in FREE_LOCATION), 2, shape),
        np.random.default_rng(1),
    )
    level = truth.distribution.ppf(0.99 ** (1 / 25))
    ranks, predicted, exact = [], [], []
    for seed in range(300):
        model = fit_extremes(truth.distribution.ppf(rng.uniform(size=30)), family)
        draws = bootstrap(model, 30, samples=100, seed=seed)
        ranks.append(np.mean(draws.largest(0.01, 25) < level))
        if seed < 100:
            predicted.append(draws.predictive(25).isf(0.05))
            exact.append(model.level(1 - 0.95 ** (1 / 25)))
    # Each limit of a 90% interval misses 5% of 300 records, with a deviation of 1.3%.
    assert 0.02 < np.mean(np.array(ranks) > 0.95) < 0.085
    assert 0.02 < np.mean(np.array(ranks) < 0.05) < 0.085
    passed = [np.mean(1 - truth.distribution.cdf(x) ** 25) for x in (predicted, exact)]
    assert passed[0] == pytest.approx(0.05, abs=0.015)
    assert passed[1] > 0.07


def test_a_fit_with_no_unit_opens_but_is_no_load(tmp_path):
    saved = json.loads(STORED.read_text())
    saved["results"]["unit"] = ""
    (tmp_path / "results.json").write_text(json.dumps(saved))
    with collect_warnings():
        assert load_fit(tmp_path).unit == ""
    with pytest.raises(InputError, match="has no unit"):
        load_fit(tmp_path, "kN/m")
