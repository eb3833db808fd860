"""A measured fit as the load of baltic_reliability and ice_class_check."""

import json
import math
from pathlib import Path

import pytest
from scipy import integrate, stats

import icelib
from icelib.errors import InputError, collect_warnings
from icelib.studies import get_study
from icelib.studies.record import make_record
from icelib.views import baltic_reliability, ice_class_check

PANELS = {"baltic_reliability": baltic_reliability.panel, "ice_class_check": ice_class_check.panel}
# Kujala's 12-hour maxima in the Bay of Bothnia, as a line load.
BOTHNIA = {
    "distribution": "gumbel",
    "location": 97.87 / 0.35,
    "scale": 1 / (0.01256 * 0.35),
    "shape": 0,
    "converged": True,
    "method": "blocks",
    "threshold": None,
    "tail_share": 1,
    "block_hours": 12,
    "extremes_per_year": 80,
    "extremes_per_day": 2,
    "extreme_count": 500,
    "unit": "kN/m",
    "column": "load",
    "draw_count": 200,
}


@pytest.fixture
def run(tmp_path):
    def run(fit, study="baltic_reliability", fit_warnings=(), **values):
        if fit is not None:
            record = make_record("measured_extremes", {}, BOTHNIA | fit, fit_warnings)
            values["fit_file"] = tmp_path / "results.json"
            values["fit_file"].write_text(json.dumps(record))
        with collect_warnings() as warnings:
            panel = PANELS[study](get_study(study).parse(values))
        return panel.outcome.results, " ".join(warnings)

    return run


@pytest.mark.parametrize("study", PANELS)
@pytest.mark.parametrize(
    ("fit", "values"),
    [
        ({}, {}),
        ({"distribution": "gev"}, {}),
        ({"unit": "MN/m", "location": 0.09787 / 0.35, "scale": 1 / (12.56 * 0.35)}, {}),
        ({"unit": "kN", "location": 97.87, "scale": 1 / 0.01256}, {"measured_spacing_mm": 350}),
        ({"extremes_per_day": None, "extremes_per_year": 98}, {"service_years": 20}),
    ],
)
def test_the_papers_load_as_a_fit_gives_the_papers_index(run, study, fit, values):
    expected, _ = run(None, study)
    results, warnings = run(fit, study, **values)
    for key in ("plate_beta", "plate_beta_exact", "plate_beta_two_moment", "required_thickness_mm"):
        assert results[key] == pytest.approx(expected[key], abs=1e-4)
    assert "fit" not in warnings
    # The model returns this load too, and the fit adds only its sampling error.
    assert results["shell_load_kn_m"] == pytest.approx(expected["shell_load_kn_m"], rel=0.08)


def test_a_bounded_load_on_constant_steel_needs_the_frame_that_meets_its_quantile(run):
    results, _ = run({"distribution": "gev", "shape": -0.5}, yield_sd_mpa=0)
    one = stats.genextreme(0.5, BOTHNIA["location"], BOTHNIA["scale"])
    quantile = one.ppf(stats.norm.cdf(2) ** (1 / 1960))
    assert results["required_modulus_cm3"] == pytest.approx(1206 * quantile / 1873.607, rel=1e-5)


def test_a_heavy_tail_is_integrated_and_has_no_two_moment_index(run):
    fit = {"distribution": "pareto", "shape": 0.55, "location": 300, "scale": 10}
    results, _ = run(fit)
    peak, mean = stats.genpareto(0.55, 300, 10), results["plate_capacity_kn_m"]
    capacity = stats.norm(mean, mean * 22.4 / 290)
    pf, _ = integrate.quad(lambda q: capacity.pdf(q) * (1 - peak.cdf(q) ** 1960), 1000, 5000)
    assert results["plate_pf"] == pytest.approx(pf, rel=1e-5)
    assert results["plate_beta"] == pytest.approx(results["plate_beta_exact"], abs=0.02)
    assert results["plate_beta_two_moment"] is None


@pytest.mark.parametrize(
    ("fit", "values", "words"),
    [
        ({}, {"fit_warnings": ["Too few extremes."]}, "Too few extremes."),
        ({"extreme_count": 20}, {}, "far beyond the record"),
        ({"distribution": "gev", "shape": -0.1}, {}, "cannot exceed 2,554 kN/m"),
        ({"extremes_per_day": None}, {"days_in_ice": 100}, "days_in_ice has no effect"),
        ({"block_hours": None, "extremes_per_year": 730}, {}, "as observed_days"),
        ({"block_hours": 8766, "extremes_per_year": 1, "extremes_per_day": 1 / 150}, {}, "in port"),
        ({"extremes_per_year": 200}, {}, "100 days a year make 2,500 in 25 years"),
        ({"unit": "kN"}, {"measured_spacing_mm": 400}, "measured on frames 400 mm apart"),
    ],
)
def test_a_fit_that_needs_care_warns(run, fit, values, words):
    results, warnings = run(fit, **values)
    assert words in warnings
    assert math.isfinite(results["plate_beta"])


@pytest.mark.parametrize(
    ("fit", "values", "words"),
    [
        ({"unit": ""}, {}, "names no unit"),
        ({"unit": None}, {"measured_spacing_mm": 350}, "names no unit"),
        ({"unit": "m"}, {}, "kN/m is needed"),
        ({"unit": "kN"}, {}, "give measured_spacing_mm"),
        ({}, {"measured_spacing_mm": 350}, "line load already"),
        ({"extremes_per_day": 0.1}, {"days_in_ice": 2}, "days_in_ice of 10 or more"),
        ({"location": -9000}, {}, "positive loads"),
    ],
)
def test_a_fit_that_cannot_be_the_load_is_refused(run, fit, values, words):
    with pytest.raises(InputError, match=words):
        run(fit, **values)


@pytest.mark.parametrize("study", PANELS)
def test_a_short_record_widens_the_interval_and_asks_for_more_steel(run, study):
    short, long = (run({"extreme_count": count}, study)[0] for count in (30, 3000))
    for name in ("plate_design_beta{}", "design_thickness{}_mm"):
        low, fitted, high = (name.format(f"_{end}") for end in ("low", "fitted", "high"))
        assert short[fitted] == pytest.approx(long[fitted])
        assert short[low] < long[low] < long[fitted] < long[high] < short[high]
    assert short["design_thickness_mm"] > long["design_thickness_mm"]
    assert short["plate_design_beta"] < long["plate_design_beta"]


def test_a_fit_without_its_uncertainty_has_no_interval(run):
    results, warnings = run({"draw_count": 0})
    assert results["plate_design_beta_low"] is results["design_thickness_high_mm"] is None
    assert results["plate_design_beta"] == pytest.approx(results["plate_beta_exact"], abs=0.002)
    assert "taken as exact" in warnings


def test_a_record_by_day_of_the_year_hands_on_its_own_exposure(tmp_path):
    file = Path(__file__).parents[1] / "records" / "faults" / "day_of_year.csv"
    given = {"column": "load_kn_m", "threshold": 200, "distribution": "exponential"}
    fit = icelib.evaluate("measured_extremes", file=file, **given)
    record = make_record("measured_extremes", {}, fit.results, fit.warnings)
    (tmp_path / "results.json").write_text(json.dumps(record))
    shell = {"fit_file": tmp_path, "days_in_ice": 300, "plate_thickness_mm": 10}
    outcome = icelib.evaluate("baltic_reliability", **shell)
    assert outcome.results["plate_beta"] == pytest.approx(3.57, abs=0.005)
    assert any("All 48 days" in warning for warning in outcome.warnings)
