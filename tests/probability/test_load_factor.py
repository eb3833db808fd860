import numpy as np
import pytest
from scipy import stats

from icelib.errors import InputError
from icelib.probability import calibrate_load_factor

LOAD = stats.lognorm(0.5, scale=10)


@pytest.mark.parametrize("cov", [0.0, 0.1, 0.3])
def test_a_lognormal_load_and_resistance_have_a_closed_form(cov):
    variance = np.log1p(cov**2)
    mean = 10 * np.exp(stats.norm.isf(1e-4) * np.sqrt(0.25 + variance) + variance / 2)
    found = calibrate_load_factor(LOAD.isf, 1e-4, return_period_years=50, resistance_cov=cov)
    assert (found.resistance, found.factor) == pytest.approx(
        (mean, mean / LOAD.isf(0.02)), rel=1e-4
    )


def test_equally_likely_curves_meet_the_target_on_average():
    found = calibrate_load_factor(lambda p: np.outer([0.8, 1.3], LOAD.isf(p)), 1e-4)
    assert LOAD.sf(found.resistance / np.array([0.8, 1.3])).mean() == pytest.approx(1e-4, rel=1e-3)


def test_a_load_that_is_rarer_than_the_return_period_has_no_factor():
    found = calibrate_load_factor(lambda p: np.where(p < 1e-3, 5.0, 0.0), 1e-5)
    assert (found.resistance, found.factor) == (5, None)


@pytest.mark.parametrize(
    "bad", [{"target_per_year": 3}, {"return_period_years": 1}, {"resistance_cov": -0.1}]
)
def test_bad_input_is_refused_by_name(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        calibrate_load_factor(LOAD.isf, **{"target_per_year": 1e-4} | bad)


@pytest.mark.parametrize("load_sd", [0, 0.03])
def test_a_load_that_scatters_less_than_the_resistance(load_sd):
    variance, beta = np.log1p(0.1**2), stats.norm.isf(1e-4)
    found = calibrate_load_factor(
        lambda p: np.exp(load_sd * stats.norm.isf(p)), 1e-4, resistance_cov=0.1
    )
    expected = np.exp(beta * np.sqrt(variance + load_sd**2) + variance / 2)
    assert found.resistance == pytest.approx(expected, rel=1e-3)
