"""The paper prints no loads: those expected here come from an independent calculation."""

import json

import numpy as np
import pytest
from scipy import stats

from icelib.errors import InputError, collect_warnings
from icelib.loads.ridges import simulated_maxima_mn
from icelib.probability import StandardSpace
from icelib.records import load_fit
from icelib.studies.ridge_contours import _bending, analysis, conditions, variables
from icelib.studies.ridge_contours.inputs import STUDY
from icelib.views import ridge_contours as views
from icelib.views.theme import chart_spec


@pytest.fixture(autouse=True)
def warnings():
    with collect_warnings() as messages:
        yield messages


def solve(**values):
    inputs = STUDY.parse(values)
    ridges = variables.ridge_population(inputs)
    return inputs, ridges, _bending.design_load(inputs, ridges)


def results(**values):
    inputs, _, design = solve(**values)
    return _bending.summarise(inputs, design).results


@pytest.mark.parametrize(
    ("r", "rho", "beta", "layer_m", "strength_mpa", "contour_mn", "exact_mn"),
    [
        (0.5, 0, 4.4652, 8.254, 1.080, 73.62, 71.28),
        (0.5, 0.25, 4.4652, 8.702, 1.293, 97.90, 95.79),
        (0.5, 0.5, 4.4652, 9.032, 1.509, 123.08, 121.49),
        (0.5, 0.75, 4.4652, 9.278, 1.729, 148.80, 147.95),
        (0.1, 0.5, 4.1075, 8.107, 1.422, 93.49, 92.16),
        (1.0, 0.5, 4.6114, 9.427, 1.544, 137.22, 135.51),
    ],
)
def test_figures_14_and_16(r, rho, beta, layer_m, strength_mpa, contour_mn, exact_mn):
    found = results(encounter_frequency=r, correlation=rho)
    assert found["beta"] == pytest.approx(beta, abs=5e-5)
    assert found["critical_layer_m"] == pytest.approx(layer_m, abs=1e-3)
    assert found["critical_flexural_mpa"] == pytest.approx(strength_mpa, abs=1e-3)
    assert found["contour_load_mn"] == pytest.approx(contour_mn, abs=0.006)
    assert found["exact_load_mn"] == pytest.approx(exact_mn, abs=0.006)


def test_the_voyage_and_c_f_take_effect():
    found = results(return_period_years=25, distance_per_year_km=10_000, ridges_per_km=4, c_f=0.5)
    assert found["contour_load_mn"] == pytest.approx(137.22 / 2, abs=0.005)
    assert found["exact_load_mn"] == pytest.approx(135.51 / 2, abs=0.005)


def test_marginal_extremes_correlations_and_radii():
    inputs, ridges, design = solve()
    extremes = variables.variable_table(inputs, ridges).once_in_the_return_period
    assert list(extremes) == pytest.approx([9.459, 1.943, 22.195, 42.233], abs=6e-4)
    normal = variables.correlation_table(ridges).in_normal_space
    assert list(normal) == pytest.approx([0.5140, 0.5300, 0.5309], abs=6e-5)
    radii = conditions.radius_table(inputs, design).isorm_radius
    assert list(radii) == pytest.approx([4.9858, 5.2726, 5.5164], abs=5e-5)


def test_equation_18_and_a_keel_beyond_the_contour(warnings):
    inputs, ridges, _ = solve(keel_slices_m=[8.89, 15, 25, 35, 43])
    cuts = conditions.slices(inputs, conditions.higher_contour(inputs, ridges, 4), "keel")
    radii = [4.4625, 4.3152, 3.7094, 2.5490, np.nan]
    assert list(cuts.table.remaining_radius) == pytest.approx(radii, abs=6e-5, nan_ok=True)
    assert "to 42.2 m, so there is no slice at 43 m" in warnings[-1]


def test_a_thick_critical_layer_is_warned_of_and_a_thin_one_is_not(warnings):
    solve(layer_mean_m=0.3)
    assert not warnings
    solve()
    assert "9.03 m thick" in warnings[0]
    assert "does not fail in bending" in warnings[0]


@pytest.mark.parametrize("count", [3, 12])
def test_design_conditions_lie_on_the_contour_and_hold_the_critical_ridge(count):
    inputs, ridges, design = solve(design_condition_count=count)
    space = StandardSpace.of(ridges.variables, ridges.correlations)
    along = conditions.design_conditions(inputs, ridges, design)
    combined = conditions.combined_conditions(inputs, ridges, design)
    for table in (along, combined):
        assert np.linalg.norm(space.to_standard(table), axis=0) == pytest.approx(4.4652, abs=1e-4)
    named = along.set_index("note")
    assert len(along) == count
    assert named.load_mn["critical"] == along.load_mn.max() == pytest.approx(123.08, abs=0.005)
    assert named.layer_m["thickest"] == pytest.approx(9.459, abs=1e-3)
    assert named.flexural_mpa["strongest"] == pytest.approx(1.943, abs=1e-3)
    alone = combined[list(variables.NOUNS)].to_numpy().diagonal()
    assert alone == pytest.approx([9.459, 1.943, 22.195, 42.233], abs=1e-3)


def test_figure_15_mean_of_maxima_lies_above_the_quantile():
    inputs, ridges, design = solve(simulation_sets=400)
    table = _bending.monte_carlo(inputs, _bending.correlation_cases(inputs, ridges))
    assert list(table.exact_load_mn) == pytest.approx([71.28, 95.79, 121.49, 147.95], abs=0.006)
    assert (table.mean_of_maxima_mn > table.exact_load_mn + 3 * table.standard_error_mn).all()
    assert list(table.median_of_maxima_mn) == pytest.approx(list(table.exact_median_mn), rel=0.04)
    found = _bending.summarise(inputs, design, table).results
    assert found["mean_of_maxima_mn"] == table.mean_of_maxima_mn[2]


def test_a_correlation_that_only_two_variables_can_have(warnings):
    _, ridges, _ = solve(correlation=-0.6)
    assert list(ridges.correlations.values()) == [-0.6, 0, 0]
    assert "crushing strength is taken as independent" in warnings[0]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"correlation": -0.99}, "reachable range"),
        ({"layer_crushing_correlation": -0.7}, "layer_crushing_correlation.*positive definite"),
        ({"return_period_years": 0.1, "encounter_frequency": 0.01}, "only 10 ridges"),
        ({"keel_minimum_m": 9}, "keel_minimum_m"),
        ({"keel_slices_m": [-1]}, "keel_slices_m"),
        ({"fit_file": "results.json"}, "needs fit_variable"),
        ({"fit_variable": "keel"}, "give fit_file"),
    ],
)
def test_impossible_inputs_are_refused(values, message):
    with pytest.raises(InputError, match=message):
        solve(**values)


@pytest.mark.parametrize("family", ["gamma", "weibull", "lognormal"])
@pytest.mark.parametrize(
    "corner",
    [
        {"layer_cov": 1.5, "flexural_cov": 0.05, "return_period_years": 1, "ridges_per_km": 0.04},
        {"layer_cov": 0.05, "flexural_cov": 1.5, "return_period_years": 1e5, "ridges_per_km": 50},
    ],
)
def test_range_corners_give_ordered_finite_loads(family, corner):
    families = {f"{name}_distribution": family for name in variables.COLUMNS}
    inputs, ridges, design = solve(**corner, **families, simulation_sets=10)
    loads = _bending.compare_methods(inputs, design).table.set_index("method").contour_load_mn
    assert min(loads["ISORM"], loads["highest density"]) > design.exact_load_mn
    assert abs(design.error) < 0.05
    simulated = _bending.monte_carlo(inputs, _bending.correlation_cases(inputs, ridges))
    assert np.isfinite(simulated.to_numpy()).all()


def test_the_panel_shows_the_reports_results():
    panel = views.panel(STUDY.parse({"correlation": 0.25}))
    assert panel.outcome.results.items() >= results(correlation=0.25).items()
    assert all(chart_spec(chart)["datasets"] for chart in panel.charts)
    assert all(len(table()) for table in panel.tables.values())


@pytest.fixture
def fit_file(tmp_path):
    """Write a synthetic results.json: by default a gamma fit with the paper's layer parameters."""

    def write(**changes):
        fit = {
            "distribution": "gamma",
            "location": 0.0,
            "scale": 0.54,
            "shape": 2.97,
            "converged": True,
            "method": "maxima",
            "threshold": None,
            "tail_share": 1.0,
            "block_hours": None,
            "extremes_per_year": 1.0,
            "extremes_per_day": None,
            "extreme_count": 80,
            "draw_count": 200,
            "unit": "m",
            "column": "thickness",
        }
        record = {"study": "measured_extremes", "format_version": 1, "warnings": ["Few values."]}
        path = tmp_path / "results.json"
        path.write_text(json.dumps(record | {"results": fit | changes}))
        return str(path)

    return write


def test_a_fit_to_every_ridge_is_used_whole_in_its_unit(fit_file, warnings):
    path = fit_file(scale=54.0, unit="cm")
    found = results(fit_file=path, fit_variable="layer", fit_ridges_per_value=1, layer_mean_m=0.2)
    assert found["contour_load_mn"] == pytest.approx(123.08, abs=0.005)
    assert warnings[0] == "From the fit: Few values."
    assert "250,000 extremes" in warnings[1] and " 80 " in warnings[1]
    assert "replaces layer_mean_m" in warnings[2]
    assert "drilled" not in warnings[3]


def test_a_threshold_fit_stands_for_its_share_of_the_ridges(fit_file):
    """The tail of an exponential population is exponential, so the fit gives it back exactly."""
    path = fit_file(
        distribution="exponential",
        method="threshold",
        threshold=2.0,
        location=2.0,
        scale=0.8,
        shape=0.0,
        tail_share=np.exp(-2 / 0.8),
        extremes_per_year=30.0,
    )
    shape = {"layer_distribution": "weibull", "layer_cov": 1.0}
    found = results(fit_file=path, fit_variable="layer", fit_ridges_per_value=1, **shape)
    assert found == pytest.approx(results(layer_mean_m=0.8, **shape), rel=1e-6)


BLOCKS = {
    "distribution": "gumbel", "method": "blocks", "location": 20.0, "scale": 2.0, "shape": 0.0,
    "block_hours": 8766.0,
}  # fmt: skip


def keel_extreme_m(**values):
    return results(fit_variable="keel", **values)["largest_keel_m"]


def test_a_fit_beyond_the_reach_of_the_voyage_is_warned_of(fit_file, warnings):
    results(fit_file=fit_file(**BLOCKS), fit_variable="layer", fit_ridges_per_value=1e7)
    assert "expected to reach the fit's range" in warnings[1]
    assert "critical ridge lies below the range" in warnings[-1]


def test_block_maxima_are_taken_back_to_one_ridge(fit_file):
    """250,000 ridges at 500 a block are 500 blocks, whose largest is at u + a ln 500."""
    found = keel_extreme_m(fit_file=fit_file(**BLOCKS), fit_ridges_per_value=500)
    assert found == pytest.approx(20 + 2 * np.log(500), rel=1e-6)


@pytest.mark.parametrize(("per_year", "share"), [(1.0, 1.0), (24.0, 1.0), (3.0, 0.1), (1e5, 1.0)])
def test_without_a_count_the_fit_keeps_its_return_level(fit_file, warnings, per_year, share):
    path = fit_file(**BLOCKS, extremes_per_year=per_year, tail_share=share)
    expected = stats.gumbel_r(20, 2).isf(1 / (50 * per_year))
    assert keel_extreme_m(fit_file=path) == pytest.approx(expected, rel=1e-3)
    assert "give fit_ridges_per_value" in warnings[1]


@pytest.mark.parametrize("per_value", [1, 500])
def test_a_fits_interval_on_the_contour_is_that_of_its_own_return_level(fit_file, per_value):
    """With a steady flexural strength, the simple load is the square of the layer's extreme."""
    path = fit_file(**BLOCKS | {"location": 3.0, "scale": 0.3})
    steady = {"flexural_cov": 0.05, "correlation": 0.0, "fit_ridges_per_value": per_value}
    found = analysis.Analysis(
        solve(fit_file=path, fit_variable="layer", **steady)[0]
    ).outcome.results
    fit = load_fit(path)
    ends = np.array(fit.interval(lambda draw: draw.level(per_value / 250_000)))
    ratios = [found[f"contour_load_{end}_mn"] / found["contour_load_mn"] for end in ("low", "high")]
    assert ratios == pytest.approx((ends / fit.level(per_value / 250_000)) ** 2, rel=0.015)
    assert found["contour_load_predictive_mn"] > found["contour_load_mn"]
    assert found["plate_beta_low"] <= found["plate_beta_high"]


def test_a_fit_with_an_upper_bound_is_warned_of(fit_file, warnings):
    keel_extreme_m(fit_file=fit_file(**BLOCKS | {"distribution": "gev", "shape": -0.25}))
    assert any("cannot exceed 28 m" in warning for warning in warnings)


@pytest.mark.parametrize(("shape", "correlation"), [(-0.3, -0.6), (0.3, 0.5)])
def test_farthest_first_maxima_are_those_of_drawing_every_ridge(fit_file, shape, correlation):
    fit = BLOCKS | {"distribution": "gev", "location": 3.0, "scale": 0.6, "shape": shape}
    measured = {"fit_file": fit_file(**fit), "fit_variable": "layer", "fit_ridges_per_value": 20}
    model = solve(**measured, correlation=correlation)[2].case.model
    every = model.to_physical(np.random.default_rng(1).standard_normal((2, 300, 1000)))
    plain = (every["flexural_mpa"] * every["layer_m"] ** 2).max(axis=1)
    assert stats.ks_2samp(plain, simulated_maxima_mn(model, 1000, 1000)).pvalue > 0.01


def test_the_joined_distribution_is_continuous_positive_and_invertible(fit_file):
    path = fit_file(**BLOCKS | {"location": 1.0, "scale": 1.0})
    inputs, ridges, design = solve(fit_file=path, fit_variable="layer", fit_ridges_per_value=3)
    layer = ridges.variables["layer_m"]
    p = np.linspace(0.001, 0.999, 999)
    x = layer.ppf(p)
    assert x[0] > 0
    assert layer.cdf(x) == pytest.approx(p)
    assert layer.sf(layer.isf(p)) == pytest.approx(p)
    assert layer.mean() == pytest.approx(x.mean(), rel=0.02)
    assert _bending.compare_methods(inputs, design).table.over_exact_percent.min() > -3


@pytest.mark.parametrize(
    ("changes", "count", "message"),
    [
        ({}, None, "give fit_ridges_per_value"),
        ({"unit": "kN/m"}, 1, "a fit in m is needed"),
        (BLOCKS | {"location": -9.0}, 1, "negative"),
        (BLOCKS | {"distribution": "gev", "shape": 0.6}, 100, "no finite variance"),
    ],
)
def test_a_fit_that_cannot_stand_for_a_ridge_is_refused(fit_file, changes, count, message):
    with pytest.raises(InputError, match=message):
        solve(fit_file=fit_file(**changes), fit_variable="layer", fit_ridges_per_value=count)
