import math
import re

import numpy as np
import pytest
from scipy import integrate, stats

import icelib
from icelib.errors import InputError, collect_warnings
from icelib.studies.baltic_reliability import _model, analysis
from icelib.studies.baltic_reliability.inputs import STUDY
from icelib.views import baltic_reliability as views

FINLAND = {"sea_area": "Gulf of Finland", "days_in_ice": 200}


def run(**values):
    """The report's results and its warnings."""
    outcome = icelib.evaluate("baltic_reliability", **values)
    assert "nan" not in outcome.answer
    return outcome.results, " ".join(outcome.warnings)


@pytest.mark.parametrize(
    ("values", "member", "expected"),
    [
        ({}, "frame", (-0.776, -0.817, -0.804)),
        ({"permanent_set_mm": 20}, "plate", (1.183, 1.147, 1.122)),
        ({}, "plate", (2.253, 2.226, 2.589)),
        ({"permanent_set_mm": 30}, "plate", (3.047, 3.027, 3.844)),
        (FINLAND, "frame", (2.156, 2.133, 2.482)),
        (FINLAND, "plate", (4.258, 4.244, 5.948)),
    ],
)
def test_three_methods_match_an_independent_calculation(values, member, expected):
    results, _ = run(**values)
    found = [results[f"{member}_beta{method}"] for method in ("", "_exact", "_two_moment")]
    assert found == pytest.approx(expected, abs=0.001)
    assert results[f"{member}_design_beta"] == pytest.approx(expected[1], abs=0.002)


def test_the_exact_probability_is_the_integral_of_equation_2():
    results, _ = run()
    capacity = stats.norm(6.4607 * 290, 6.4607 * 22.4)

    def integrand(q):
        return capacity.pdf(q) * (1 - math.exp(-1960 * math.exp(-0.01256 * (0.35 * q - 97.87))))

    assert results["frame_pf"] == pytest.approx(integrate.quad(integrand, 800, 3000)[0], rel=1e-4)


def test_the_lifetime_load_does_not_change_with_the_frame_spacing():
    results, _ = run(frame_spacing_mm=700)
    load = results["lifetime_load_mean_kn_m"], results["lifetime_load_sd_kn_m"]
    assert load == pytest.approx((2135.4, 291.8), abs=0.05)
    assert results["frame_capacity_kn_m"] == pytest.approx(6.46 * 290 / 2, rel=2e-4)


def test_return_levels_follow_equation_19():
    load = _model.ice_load(STUDY.parse({}))
    table = _model.return_levels(load)
    assert load.return_period(97.87 / 0.35) == pytest.approx(0.5 / (1 - 1 / math.e))
    # 0.5 exp(0.01256 (0.35 q - 97.87)) is 963 days at 2000 kN/m.
    assert load.period_text(2000) == "960 days in ice"
    assert load.period_text(1e6) == "over a million days in ice"
    below = np.exp(-np.exp(-0.01256 * (0.35 * table.line_load_kn_m - 97.87)))
    assert (0.5 / (1 - below)).tolist() == pytest.approx(table.return_period_days.tolist())


@pytest.mark.parametrize("target", [0, 2, 4.5])
def test_what_is_needed_gives_the_target(target):
    needed, _ = run(target_beta=target)
    by_form, _ = run(
        plate_thickness_mm=needed["required_thickness_form_mm"],
        plastic_modulus_cm3=needed["required_modulus_form_cm3"],
    )
    exactly, _ = run(plate_thickness_mm=needed["required_thickness_exact_mm"])
    dented, _ = run(permanent_set_mm=needed["set_at_target_form_mm"])
    found = by_form["plate_beta"], by_form["frame_beta"], exactly["plate_beta_exact"]
    assert (*found, dented["plate_beta"]) == pytest.approx((target,) * 4, abs=1e-4)


@pytest.mark.parametrize("values", [{}, {"target_beta": 3.5, "damage_load_cov": 0.2}, FINLAND])
def test_the_remedy_as_displayed_just_passes(values):
    weak = {"plate_thickness_mm": 10, "plastic_modulus_cm3": 300}
    plate, _ = icelib.evaluate("baltic_reliability", **values, **weak).criteria
    net_mm, profile = re.search(r"([\d.]+) mm net.*frames of (.*), meets", plate.mend).groups()
    built, thinner = (
        icelib.evaluate("baltic_reliability", **values, plate_thickness_mm=t, profile=profile)
        for t in (float(net_mm), float(net_mm) - 0.2)
    )
    assert (built.verdict, thinner.verdict) == ("pass", "fail")


def test_a_changed_target_index_sets_the_target_unless_a_probability_is_given():
    cases = {}, {"target_beta": 3}, {"target_beta": 3, "target_probability": 0.02}
    found = [run(**case)[0]["damage_target_probability"] for case in cases]
    assert found == pytest.approx([0.1, 0.00135, 0.02], rel=1e-3)


def test_a_constant_yield_stress_gives_the_gumbel_closed_form():
    results, _ = run(yield_sd_mpa=0, load_location_kn_m=400, load_scale_kn_m=250, days_in_ice=50)
    survival = math.exp(-100 * math.exp(-(results["plate_capacity_kn_m"] - 400) / 250))
    assert results["plate_beta"] == pytest.approx(stats.norm.ppf(survival), abs=1e-5)


def test_a_target_beyond_the_steels_scatter_has_no_thickness():
    results, warnings = run(yield_sd_mpa=58, target_beta=6)
    assert results["required_thickness_mm"] is None
    assert "No plate reaches" in warnings


def test_a_dent_gives_the_load_of_equation_8():
    dents = _model.dents(_model.ice_load(STUDY.parse({})))
    assert len(dents) == 15
    # Ship 13: p_c = 2.7503 MPa, f = 0.24517, and the set of 1.25 t multiplies by 2.2742.
    assert dents.line_load_kn_m[2] == pytest.approx(2.7503 * 75 / 0.24517 * 2.2742, rel=1e-4)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"load_height_m": 0.6}, "Hayward's correction"),
        ({"permanent_set_mm": 60}, "deeper than a tenth"),
        ({"plate_thickness_mm": 60}, "leaves out shear"),
        ({"plate_thickness_mm": 45}, "above 6"),
        ({"frame_spacing_mm": 300}, "measured on frames 350 mm apart"),
        ({"service_years": 40}, "service_years has no effect"),
        (FINLAND | {"load_location_kn_m": 300, "load_scale_kn_m": 200}, "sea_area has no effect"),
    ],
)
def test_warnings(values, words):
    assert words in run(**values)[1]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"load_scale_kn_m": 200}, "together"),
        ({"fit_file": "a", "load_location_kn_m": 1, "load_scale_kn_m": 2}, "not both"),
        ({"measured_spacing_mm": 350}, "give fit_file"),
        ({"frame_spacing_mm": 900, "span_m": 0.8}, "short side"),
        ({"yield_sd_mpa": 100}, "20%"),
        ({"profile": "HP 260x10", "plastic_modulus_cm3": 700}, "not both"),
        ({"displacement_t": 9000}, "together"),
    ],
)
def test_refusals(values, words):
    with pytest.raises(InputError, match=words):
        STUDY.parse(values)


@pytest.mark.parametrize(
    "values",
    [
        {"plate_thickness_mm": 4, "frame_spacing_mm": 1500, "days_in_ice": 36500},
        {"plate_thickness_mm": 120, "frame_spacing_mm": 150, "days_in_ice": 0.5},
        {"plate_thickness_mm": 120, "yield_sd_mpa": 0, "target_beta": 7},
        {"load_location_kn_m": 20000, "load_scale_kn_m": 1, "permanent_set_mm": 0},
        {"load_location_kn_m": 0, "load_scale_kn_m": 1, "days_in_ice": 0.5, "target_beta": 0},
    ],
)
def test_corners_give_a_number_or_a_warning(values):
    results, warnings = run(**values)
    assert 0 <= results["plate_pf"] <= 1
    with collect_warnings():
        load = _model.ice_load(STUDY.parse(values))
    assert _model.dents(load).chance_of_more.between(0, 1).all()
    assert results["plate_beta"] is not None or "did not converge" in warnings
    assert results["required_thickness_mm"] is not None or "No plate reaches" in warnings


def test_the_panel_agrees_with_the_report():
    values = {"frame_spacing_mm": 450, "days_in_ice": 300}
    with collect_warnings() as warnings:
        panel = views.panel(STUDY.parse(values))
    assert (panel.outcome.results, " ".join(warnings)) == run(**values)


def test_the_answer_is_the_shared_assessment_and_names_the_profile_that_it_assumes():
    outcome = icelib.evaluate("baltic_reliability")
    assert [c.key for c in outcome.criteria] == ["dent_probability", "frame_set_probability"]
    assert outcome.results["shell_load_kn_m"] == pytest.approx(2087, rel=0.01)
    assert re.search("1,206 cm³.* HP 260x10, has only 6[34]. cm³", outcome.warnings[0])


def test_the_profile_that_the_paper_names_has_half_the_modulus():
    results, warnings = run(profile="HP 260x10")
    assert results["fitted_plastic_modulus_cm3"] == pytest.approx(640, abs=5)
    assert results["frame_beta"] == pytest.approx(-7, abs=0.3)
    assert not warnings


def test_model_factors_and_a_larger_ship_change_the_design_indices_alone():
    plain, _ = run()
    ship = {"displacement_t": 20000, "power_kw": 20000}
    results, _ = run(load_bias=1.2, capacity_bias=1.1, yield_sd_mpa=0, **ship)
    factor = 1.2 / 1.1 * 638 / (30 * math.sqrt(27.2) + 230)
    force_kn = 0.35 * results["plate_capacity_kn_m"] / factor
    survival = math.exp(-1960 * math.exp(-0.01256 * (force_kn - 97.87)))
    assert results["plate_design_beta"] == pytest.approx(stats.norm.ppf(survival), abs=0.002)
    assert run(load_cov=0.2, **ship)[0]["plate_beta"] == plain["plate_beta"]


def test_the_return_curve_is_that_of_this_ship():
    inputs = STUDY.parse({"days_in_ice": 300, "displacement_t": 20000, "power_kw": 20000})
    with collect_warnings():
        study = analysis.Analysis(inputs)
        own = study.return_curves.query("load == 'Bay of Bothnia'")
        levels = study.ship_load.return_level(own.return_period)
    assert own.line_load_kn_m.tolist() == pytest.approx(levels.tolist())
