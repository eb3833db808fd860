import numpy as np
import pytest
from scipy import stats

from icelib.errors import InputError
from icelib.loads.offshore.events import annual_probability, event_probability, sample_events
from icelib.loads.offshore.first_order import design_point, form_curve

NAMES = ("a", "b", "c")
EXACT = stats.lognorm(0.7, scale=100)


def lognormal_load(u):
    return 100 * np.exp(0.2 * u["a"] - 0.6 * u["b"] + 0.3 * u["c"])


def test_the_100_year_iceberg_has_the_event_probability_of_section_11_7():
    assert event_probability(0.01, 0.08) == pytest.approx(0.126, abs=5e-4)
    assert annual_probability(0.5, 0.08 * 20) == pytest.approx(1 - np.exp(-0.8))


def test_one_sample_resolves_a_lognormal_from_common_to_rare():
    (loads,) = sample_events(lognormal_load, NAMES)
    chances = np.geomspace(0.5, 1e-9, 12)
    assert loads.level_mn(-np.expm1(-chances), 1) == pytest.approx(EXACT.isf(chances), rel=0.01)
    assert loads.exceedance(EXACT.isf(chances)) == pytest.approx(chances, rel=0.05)
    assert loads.weights @ loads.load_mn == pytest.approx(EXACT.mean(), rel=2e-3)


def test_the_stated_error_is_the_spread_over_seeds():
    def curved(u):
        return np.exp(u["a"]) + np.exp(u["b"]) + np.abs(u["c"])

    runs = [sample_events(curved, NAMES, seed)[0] for seed in range(16)]
    spread = np.std([run.level_mn(1e-3, 1) for run in runs], ddof=1)
    assert 0.5 < np.mean([run.level_error_mn(1e-3, 1) for run in runs]) / spread < 2
    spread = stats.variation([run.exceedance(30) for run in runs], ddof=1)
    assert 0.5 < np.mean([run.exceedance_cov(30) for run in runs]) / spread < 2


def test_a_mixture_adds_the_exceedances_of_its_parts():
    (light,) = sample_events(lognormal_load, NAMES)
    mixed = light.mixed_with(light.with_loads(3 * light.load_mn), 0.1)
    expected = 0.9 * EXACT.sf(900) + 0.1 * EXACT.sf(300)
    assert mixed.exceedance(900) == pytest.approx(expected, rel=0.02)


def test_events_rarer_than_the_return_period_give_no_load():
    assert sample_events(lognormal_load, NAMES)[0].level_mn(1e-2, 0.005) == 0


def test_form_is_exact_for_a_lognormal():
    curve = form_curve(lognormal_load, NAMES, 50, 3000)
    assert curve.probability == pytest.approx(EXACT.sf(curve.load_mn), rel=1e-3)
    assert curve.level_mn(1e-4, 1) == pytest.approx(EXACT.isf(1e-4), rel=1e-3)
    assert curve.converged_at(1e-4, 1)
    assert np.isnan(curve.level_mn(1e-9, 1))
    assert not curve.converged_at(1e-9, 1)
    importance = design_point(lognormal_load, NAMES, 500).importance
    assert importance["b"] == pytest.approx(0.36 / 0.49, rel=1e-3)


def test_form_is_averaged_over_the_phase_as_in_section_11_3():
    def swing(phase):
        return 1 + 0.3 * np.cos(2 * np.pi * phase)

    def load(u):
        return lognormal_load(u) * swing(stats.norm.cdf(u["phase"]))

    curve = form_curve(load, (*NAMES, "phase"), 500, 1000)
    expected = EXACT.sf(curve.load_mn[:, None] / swing(np.arange(200) / 200)).mean(axis=1)
    assert curve.probability == pytest.approx(expected, rel=5e-3)


def test_a_search_that_stalls_at_a_jump_is_marked_and_still_finds_the_surface():
    curve = form_curve(lambda u: np.exp(0.1 * u["a"]) + 5 * (u["a"] > 2), ["a"], 2, 3)
    assert not curve.converged.any()
    assert curve.probability == pytest.approx(stats.norm.sf(2), rel=0.06)


@pytest.mark.parametrize(
    "call",
    [
        lambda: event_probability(1.0, 0.08),
        lambda: event_probability(0.01, 0),
        lambda: sample_events(lognormal_load, NAMES, seed=-1),
        lambda: sample_events(lambda u: np.where(u["a"] > 3, np.nan, 1.0), NAMES),
    ],
)
def test_bad_input_is_refused(call):
    with pytest.raises(InputError):
        call()
