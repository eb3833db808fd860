import json

import numpy as np
import pytest
from scipy import integrate, stats

from icelib.errors import InputError, collect_warnings
from icelib.studies.local_pressure import _model, _summary, panels
from icelib.studies.local_pressure.inputs import STUDY, Inputs
from icelib.views.local_pressure import panel
from icelib.views.theme import chart_spec

REDUCED_100_YEARS = -np.log(-np.log(0.99))


def run(**values):
    inputs = STUDY.parse(values)
    with collect_warnings() as warnings:
        model = _model.load_model(inputs)
        outcome = _summary.summarise(inputs, model, _model.form_beside_exact(model))
    return outcome.results, " ".join(warnings)


@pytest.fixture
def fit_file(tmp_path):
    """A synthetic fit: 50 peaks a year over 3 MPa, which are a tenth of all peaks."""

    def write(warnings=(), **changes):
        results = {
            "distribution": "exponential",
            "location": 3.0,
            "scale": 1.5,
            "shape": 0.0,
            "converged": True,
            "method": "rayleigh",
            "threshold": 3.0,
            "tail_share": 0.1,
            "block_hours": None,
            "extremes_per_year": 50.0,
            "extremes_per_day": None,
            "extreme_count": 100,
            "draw_count": 200,
            "unit": "MPa",
            "column": "pressure",
            **changes,
        }
        saved = {"study": "measured_extremes", "format_version": 1, "warnings": warnings}
        (tmp_path / "results.json").write_text(json.dumps({**saved, "results": results}))
        return tmp_path / "results.json"

    return write


def test_the_default_matches_an_independent_calculation():
    results, warnings = run()
    assert (results["alpha_mpa"], round(results["design_pressure_mpa"], 3)) == (1.9, 20.124)
    assert not warnings


def test_each_input_enters_eq_3_17():
    results, _ = run(
        area_m2=2,
        rams_per_year=77,
        hit_ratio=0.9,
        return_period_years=25,
        x0_mpa=-1,
        alpha_coefficient_mpa=0.8,
        alpha_exponent=-0.5,
    )
    expected = -1 + 0.8 / 2**0.5 * np.log(77 * 0.9 / -np.log(0.96))
    assert results["design_pressure_mpa"] == pytest.approx(expected)


def test_model_uncertainty_matches_adaptive_quadrature():
    results, _ = run(model_cov=0.3)
    load = stats.gumbel_r(1.9 * np.log(400), 1.9)
    factor = stats.lognorm(np.log(1.09) ** 0.5, scale=1.09**-0.5)

    def exceedance(pressure):
        return integrate.quad(lambda f: factor.pdf(f) * load.sf(pressure / f), 0.05, 10)[0]

    exact = exceedance(results["design_pressure_mpa"])
    assert results["uncertain_exceedance_probability"] == pytest.approx(exact, rel=1e-6)
    assert results["uncertain_form_probability"] == pytest.approx(exact, rel=0.1)
    assert exceedance(results["uncertain_design_pressure_mpa"]) == pytest.approx(0.01, rel=1e-6)


def test_form_is_exact_for_a_certain_model():
    assert run(model_cov=0)[0]["uncertain_form_probability"] == pytest.approx(0.01, rel=1e-5)


def test_a_measured_exponential_tail_takes_the_place_of_eq_3_6(fit_file):
    results, warnings = run(fit_file=fit_file(["Few peaks."]))
    x0 = 3 + 1.5 * np.log(0.1)
    assert (results["alpha_mpa"], results["x0_mpa"]) == pytest.approx((1.5, x0))
    expected = x0 + 1.5 * (np.log(400) + REDUCED_100_YEARS)
    assert results["design_pressure_mpa"] == pytest.approx(expected)
    assert "Few peaks." in warnings
    assert "record's own rate of 500 a year" in warnings


def test_a_fit_keeps_its_own_rate_unit_and_area(fit_file):
    file = fit_file(unit="kPa", location=3000, threshold=3000, scale=1500, extreme_count=600)
    results, warnings = run(fit_file=file, fit_exposure="record", fit_area_m2=1, area_m2=2)
    expected = 2**-0.7 * (3 + 1.5 * (np.log(50) + REDUCED_100_YEARS))
    assert results["design_pressure_mpa"] == pytest.approx(expected)
    assert not warnings


def test_a_pareto_fit_keeps_its_shape(fit_file):
    results, _ = run(fit_file=fit_file(distribution="pareto", shape=0.1), fit_exposure="record")
    expected = stats.genpareto(0.1, 3, 1.5).isf(-np.log(0.99) / 50)
    assert results["design_pressure_mpa"] == pytest.approx(expected)
    assert results["alpha_mpa"] == pytest.approx(1.5 + 0.1 * (expected - 3))


@pytest.mark.parametrize("method", ["blocks", "maxima"])
def test_maxima_of_time_are_never_counted_as_rams(fit_file, method):
    file = fit_file(
        distribution="gumbel", method=method, block_hours=12, threshold=None, tail_share=1
    )
    results, warnings = run(fit_file=file, rams_per_year=5)
    expected = 3 + 1.5 * (np.log(50) + REDUCED_100_YEARS)
    assert results["design_pressure_mpa"] == pytest.approx(expected)
    assert "no effect: rams_per_year" in warnings


def test_a_pressure_below_the_fits_threshold_is_bounded_by_it(fit_file):
    results, warnings = run(fit_file=fit_file(), rams_per_year=0.1)
    assert results["design_pressure_mpa"] == pytest.approx(3)
    assert "upper bound" in warnings


@pytest.mark.parametrize(
    ("fit", "values", "words"),
    [
        ({}, {}, "largest of 4,000 extremes, but only 100 were fitted"),
        ({"distribution": "pareto", "shape": -0.2}, {}, "cannot exceed 10.5 MPa"),
        ({}, {"alpha_cap_mpa": 3}, "no effect: alpha_cap_mpa"),
    ],
)
def test_a_fit_that_needs_care_warns(fit_file, fit, values, words):
    assert words in run(fit_file=fit_file(**fit), **values)[1]


@pytest.mark.parametrize("case", [{"subpanel_area_m2": 0.5}, {"panel_layout": "1x6"}])
def test_the_kigoriaks_tails_on_another_panel_warn(case):
    with collect_warnings() as warnings:
        panels.gauged_panel(Inputs(**case))
    assert "do not hold on your panel" in warnings[0]


def test_a_fit_of_line_loads_is_refused(fit_file):
    with pytest.raises(InputError, match="kN/m"):
        run(fit_file=fit_file(unit="kN/m"))


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ({"area_m2": 20}, "extrapolated"),
        ({"rams_per_year": 0.01}, "is zero"),
        ({"rams_per_year": 1, "return_period_years": 5}, "may not hold for so low"),
        ({"moving_area_counts": [6, 5, 4, 3, 2, 1]}, "do not enter the design pressure"),
        ({"fit_area_m2": 1}, "no effect: fit_area_m2"),
    ],
)
def test_a_case_that_needs_care_warns(case, message):
    assert message in run(**case)[1]


def test_the_users_own_panel_goes_through_eq_3_3():
    inputs = Inputs(
        panel_layout="1x2",
        moving_slopes_per_mn=(1, 0.25),
        moving_intercepts=(0, 0),
        moving_area_counts=(3, 1),
    )
    expected = 0.75 * 0.5 * 10**-2 + 0.25 * 10 ** -(0.25 * 4)
    assert panels.gauged_panel(inputs).exceedance(1, 2.0) == pytest.approx(expected)


def test_a_panel_without_its_tails_says_that_the_curves_are_not_its_own():
    with collect_warnings() as warnings:
        assert panels.gauged_panel(Inputs(panel_layout="3x3")).subpanels == 6
    assert "coverage table only" in warnings[0]


@pytest.mark.parametrize(
    "case",
    [
        {"panel_layout": "6x10"},
        {"moving_area_counts": [1, 2]},
        {"moving_area_counts": [0] * 6},
        {"moving_slopes_per_mn": [1] * 6},
        {"return_period_years": 1},
    ],
)
def test_bad_inputs_are_named(case):
    with pytest.raises(InputError, match=next(iter(case))):
        STUDY.parse(case)


@pytest.mark.parametrize("seed", range(24))
def test_corners_of_the_ranges_give_finite_results(seed, fit_file):
    rng = np.random.default_rng(seed)
    case = {
        name: rng.choice([spec.bounds.get("ge", 1.0001), spec.bounds["le"]])
        for name, spec in STUDY.specs.items()
        if spec.bounds and rng.random() < 0.6
    }
    if seed % 2:
        case["fit_file"] = fit_file(distribution="pareto", shape=rng.choice([-0.5, 0.5]))
    results, _ = run(**case)
    json.dumps(results, allow_nan=False)
    assert min(results["design_pressure_mpa"], results["uncertain_design_pressure_mpa"]) >= 0


def test_the_dashboard_gives_the_reports_results():
    shown, (results, _) = panel(Inputs(area_m2=2)), run(area_m2=2)
    assert shown.outcome.results == {key: results[key] for key in shown.outcome.results}
    assert all(chart_spec(chart)["datasets"] for chart in shown.charts)


def test_hull_areas_follow_section_3_6():
    # An area with the stated share of the bow's rams must get the factor times its pressure.
    results, _ = run(side_area_factor=0.5)
    side, _ = run(rams_per_year=results["side_hits_per_year"] / 0.4)
    bow_mpa = 1.9 * (np.log(400) + REDUCED_100_YEARS)
    assert results["side_pressure_mpa"] == pytest.approx(0.5 * bow_mpa)
    assert side["design_pressure_mpa"] == pytest.approx(0.5 * bow_mpa)
    assert results["bottom_pressure_mpa"] == pytest.approx(0.3 * bow_mpa)


def test_an_exponential_fit_gets_its_exact_interval_and_predictive_pressure(fit_file):
    # The true scale is the fitted one times n over a gamma variate of shape n.
    n, reduced = 30, np.log(400) + REDUCED_100_YEARS
    file = fit_file(extreme_count=n, tail_share=1, draw_count=10_000)
    results, _ = run(fit_file=file)
    limits = 3 + 1.5 * reduced * n / stats.gamma(n).ppf([0.95, 0.05])
    found = [results[f"design_pressure_{end}_mpa"] for end in ("low", "high")]
    assert found == pytest.approx(limits, rel=0.01)
    z = (results["predictive_pressure_mpa"] - 3) / 1.5
    yearly = stats.gamma(n).expect(lambda g: -np.expm1(-400 * np.exp(-z * g / n)))
    assert yearly == pytest.approx(0.01, rel=0.1)
    assert results["side_pressure_mpa"] == pytest.approx(0.65 * (3 + 1.5 * z))


def test_a_fit_stored_without_its_uncertainty_gives_no_interval(fit_file):
    results, warnings = run(fit_file=fit_file(draw_count=None))
    assert results["predictive_pressure_mpa"] is results["design_pressure_low_mpa"] is None
    assert "taken as exact" in warnings
