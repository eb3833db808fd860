import numpy as np
import pytest
from scipy import stats

from icelib.errors import InputError
from icelib.loads.ridges import (
    LoadDistribution,
    critical_ridge,
    flexural_load_mn,
    simulated_maxima_mn,
)
from icelib.probability.contours import nataf_model


def lognormal_ridges(layer_s, strength_s, normal_rho):
    """A model whose load is lognormal too, and that load's distribution for c_f = 2."""
    spread = np.sqrt(np.expm1(layer_s**2) * np.expm1(strength_s**2))
    rho = np.expm1(normal_rho * layer_s * strength_s) / spread
    variables = {
        "layer_m": stats.lognorm(layer_s, scale=1.5),
        "flexural_mpa": stats.lognorm(strength_s, scale=0.5),
    }
    s = np.sqrt(4 * layer_s**2 + strength_s**2 + 4 * normal_rho * layer_s * strength_s)
    model = nataf_model(variables, {("layer_m", "flexural_mpa"): rho})
    return model, stats.lognorm(s, scale=2 * 0.5 * 1.5**2)


def test_equation_10():
    assert flexural_load_mn([0, 3], 0.5, c_f=2) == pytest.approx([0, 9])


@pytest.mark.parametrize("shapes", [(0.5, 0.5), (1.0, 0.05), (0.05, 1.0), (0.25, 0.5)])
@pytest.mark.parametrize("rho", [-0.99, 0, 0.5, 0.995])
@pytest.mark.parametrize("count", [100, 250_000, 1e12])
def test_contour_and_quadrature_are_exact_for_lognormal_ridges(shapes, rho, count):
    model, load = lognormal_ridges(*shapes, rho)
    expected = pytest.approx(load.isf(1 / count), rel=1e-5)
    assert critical_ridge(model, count, c_f=2).response == expected
    assert LoadDistribution(model, c_f=2).quantile_mn(1 / count) == expected


@pytest.mark.parametrize("count", [3, 300, 250_000, 10**12])
def test_simulated_maxima_follow_the_law_of_the_largest_of_n(count):
    model, load = lognormal_ridges(0.5, 0.4, 0.5)
    maxima = simulated_maxima_mn(model, count, sets=3000, c_f=2)
    assert stats.kstest(np.exp(count * np.log1p(-load.sf(maxima))), "uniform").pvalue > 0.01
    median = LoadDistribution(model, c_f=2).maximum_quantile_mn(count, 0.5)
    assert count * np.log1p(-load.sf(median)) == pytest.approx(np.log(0.5))


def test_drawing_goes_on_until_no_ridge_is_left_that_could_be_the_largest(monkeypatch):
    monkeypatch.setattr("icelib.loads.ridges._bending._RIDGES_PER_DRAW", 2)
    model, load = lognormal_ridges(0.5, 0.4, 0.5)
    maxima = simulated_maxima_mn(model, 1000, sets=1000, c_f=2)
    assert stats.kstest(load.cdf(maxima) ** 1000, "uniform").pvalue > 0.01


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m: flexural_load_mn(-1, 0.5), "zero or more"),
        (lambda m: flexural_load_mn(1, np.nan), "flexural_mpa"),
        (lambda m: critical_ridge(m, 1000, c_f=0), "c_f"),
        (lambda m: critical_ridge(m, np.nan), "ridge_count"),
        (lambda m: simulated_maxima_mn(m, 1000, sets=10**6), "sets"),
        (lambda m: LoadDistribution(nataf_model({"layer_m": stats.expon()})), "flexural_mpa"),
        (
            lambda m: LoadDistribution(nataf_model(dict.fromkeys(m.names, stats.norm(2, 1)))),
            "can be negative",
        ),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call(lognormal_ridges(0.5, 0.4, 0.5)[0])
