import math
import re
from functools import partial

import pytest
from scipy import stats

import icelib
from icelib.errors import InputError, collect_warnings
from icelib.studies.ice_class_check import _model, published
from icelib.studies.ice_class_check.inputs import STUDY
from icelib.studies.ice_class_check.rules import ICE_CLASSES
from icelib.views import ice_class_check as views

RAMS = {"load_model": "Arctic rams"}
evaluate = partial(icelib.evaluate, "ice_class_check")


def run(**values):
    """The report's results and its warnings."""
    outcome = evaluate(**values)
    assert "no class approval" in outcome.answer
    assert ("second-hand" in " ".join(outcome.unchecked)) == values.get("ice_class", "").startswith(
        "PC"
    )
    return outcome.results, " ".join(outcome.warnings)


def comparison(**values):
    inputs = STUDY.parse(values)
    with collect_warnings():
        return _model.all_classes(inputs, _model.ice_load(inputs))


def test_the_example_ship_matches_an_independent_calculation():
    results, _ = run()
    keys = ("rule_thickness_mm", "rule_pressure_mpa", "section_modulus_cm3", "shear_area_cm2")
    assert [results[key] for key in keys] == pytest.approx([20.39, 3.1526, 381.7, 12.92], rel=3e-4)


@pytest.mark.parametrize(("framing", "net_mm"), [("transverse", 16.71), ("longitudinal", 22.34)])
def test_a_pc6_bow_matches_an_independent_calculation(framing, net_mm):
    results, _ = run(ice_class="PC6", displacement_t=8610, framing=framing)
    assert results["rule_thickness_mm"] == pytest.approx(net_mm + 2, abs=0.005)


def test_each_class_alone_gives_its_row_of_the_comparison():
    table = comparison().table.set_index("ice_class")
    assert tuple(table.index) == STUDY.specs["ice_class"].choices == ICE_CLASSES
    for name, row in table.iterrows():
        results, _ = run(ice_class=name)
        assert results["rule_thickness_mm"] == pytest.approx(row.rule_thickness_mm)
        assert results["plate_beta"] == pytest.approx(row.form_beta, abs=1e-4)
        assert results["plate_beta_as_built"] > results["plate_beta"]
    assert all(family.form_beta.is_monotonic_decreasing for _, family in table.groupby("rules"))


def test_kemiras_plate_and_steel_give_kujalas_index():
    steel = {"yield_stress_mpa": 290, "yield_bias": 1, "yield_cov": 22.4 / 290}
    inputs = STUDY.parse({"frame_spacing_mm": 350, "span_m": 3.2, **steel})
    result = _model.plate_safety(inputs, _model.ice_load(inputs), 20)
    assert (result.form_beta, result.exact_beta) == pytest.approx((2.253, 2.226), abs=0.001)


def test_rams_on_a_square_plate_of_constant_steel_have_a_closed_form():
    plate = {"frame_spacing_mm": 500, "span_m": 0.5, "permanent_set_mm": 0, "yield_cov": 0}
    inputs = STUDY.parse({"load_model": "Arctic rams", "service_years": 10, **plate})
    capacity_mpa = 12 * 1.1 * 355 * (30 / 500) ** 2
    survival = math.exp(-0.4 * 100 * 10 * math.exp(-capacity_mpa / 1.9))
    with collect_warnings():
        result = _model.plate_safety(inputs, _model.ice_load(inputs), 30)
    assert result.form_beta == pytest.approx(stats.norm.ppf(survival), abs=1e-5)


@pytest.mark.parametrize("values", [{}, {"framing": "longitudinal"}, {"load_model": "Arctic rams"}])
def test_the_needed_thickness_gives_the_target(values):
    results, _ = run(target_beta=3, **values)
    inputs, net_mm = STUDY.parse(values), results["required_thickness_mm"] - 2
    with collect_warnings():
        result = _model.plate_safety(inputs, _model.ice_load(inputs), net_mm)
    assert min(result.form_beta, result.exact_beta) == pytest.approx(3, abs=1e-4)


def test_a_field_shorter_than_browns_panel_meets_the_pressure_of_its_own_area():
    inputs = STUDY.parse({"load_model": "Arctic rams", "frame_spacing_mm": 800, "span_m": 0.8})
    expected = 1.25 * 0.64**-0.7 * math.log(0.4 * 100 * 25 / math.log(2))
    assert _model.ice_load(inputs).median == pytest.approx(expected)


def test_scantlings_are_shown_rounded_up():
    # PC6 on 8,610 t needs 16.71 mm net, and IA Super's frame 381.7 cm³ with 12.92 cm².
    with collect_warnings():
        shown = views.panel(STUDY.parse({"ice_class": "PC6", "displacement_t": 8610}))
    assert "requires 18.8 mm" in shown.outcome.answer
    assert shown.outcome.results[shown.outcome.headlines[0].key] == 18.8
    assert shown.tables["damage_by_class"].set_index("ice_class").plate_as_built_mm["PC6"] == 19
    assert evaluate().tables["rule"].value.tolist()[-3:-1] == [382, 13.0]


@pytest.mark.parametrize(
    ("case", "change"),
    [
        ({"ice_class": "IB"}, {"displacement_t": 30000}),
        ({"ice_class": "IB"}, {"power_kw": 12000}),
        ({"ice_class": "IB"}, {"frame_spacing_mm": 500}),
        ({"ice_class": "IB"}, {"yield_stress_mpa": 235}),
        ({}, {"corrosion_addition_mm": 3}),
        ({}, {"effective_protection": False}),
        ({}, {"waterline_angles_deg": [45, 40, 35, 30]}),
        ({}, {"framing_angle_deg": 45}),
        ({}, {"min_bow_displacement_t": 20000}),
        ({"hull_area": "stern"}, {"min_hull_displacement_t": 20000}),
        ({"hull_area": "stern bottom"}, {"area_factor": 0.5}),
        ({"span_m": 0.5}, {"limit_patch_height": False}),
        ({"bow_form": "vertical"}, {"vertical_bow_constants": [25, 0.47, 0.22, 0.56]}),
    ],
)
def test_each_change_thickens_the_plate(case, change):
    case = {"ice_class": "PC5" if "hull_area" in case else "PC6"} | case
    assert run(**case | change)[0]["rule_thickness_mm"] > run(**case)[0]["rule_thickness_mm"]


def test_an_own_addition_holds_for_the_chosen_class_alone():
    table = comparison(ice_class="IA", corrosion_addition_mm=0).table.set_index("ice_class")
    addition = table.rule_thickness_mm - table.net_thickness_mm
    assert addition[["IA", "IB", "PC1"]].tolist() == pytest.approx([0, 2, 3.5])


def test_classes_without_a_rule_are_left_out_with_the_reason():
    classes = comparison(ice_class="PC2", hull_area="midbody bottom")
    assert classes.table.ice_class.tolist() == ["PC1", "PC2", "PC3"]
    assert "no strengthening" in classes.left_out["PC4"]
    assert "ice belt only" in classes.left_out["IA"]


def test_a_stocky_plate_is_marked_in_the_comparison():
    assert comparison(frame_spacing_mm=200, yield_stress_mpa=200).cautions == ("PC1",)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"ice_class": "PC4"}, "invented bow"),
        ({"ice_class": "PC4", "waterline_angles_deg": [40, 35, 30, 25]}, "invented bow"),
        ({"ice_class": "PC4"}, "nothing of polar service"),
        (RAMS | {"ice_class": "PC4", "power_kw": 5000}, "power_kw has no effect"),
        ({"ice_class": "PC4", "displacement_t": 2000}, "raised to 5,000 t"),
        (RAMS | {"displacement_t": 100_000}, "smaller ships"),
        ({"load_model": "Arctic rams"}, "would be 79% higher"),
        ({"load_model": "Arctic rams", "frame_spacing_mm": 900}, "concentrated load"),
        ({"framing": "longitudinal", "end_factor": 7}, "end_factor has no effect"),
        ({"ice_class": "PC4", "hull_area": "stern", "bow_form": "vertical"}, "bow_form has no"),
        (RAMS | {"hull_area": "stern"}, "assumed to take 0.5 times"),
        ({"hull_area": "midbody"}, "assumed to take 0.66 times"),
        ({"days_in_ice": 20_000}, "a life of 25 years has only 9,131 days"),
        ({"rams_per_year": 10}, "rams_per_year has no effect"),
        ({"load_model": "Arctic rams", "days_in_ice": 10}, "days_in_ice has no effect"),
        ({"load_model": "Arctic rams", "frame_spacing_mm": 250}, "extrapolated"),
    ],
)
def test_warnings(values, words):
    assert words in run(**values)[1]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"hull_area": "midbody lower"}, "ice belt only"),
        ({"ice_class": "PC7", "hull_area": "stern bottom"}, "no strengthening"),
        ({"ice_class": "PC3", "bow_form": "bulbous"}, "PC6 and PC7 only"),
        ({"framing": "longitudinal", "frame_spacing_mm": 150}, "195 or more"),
        ({"framing_angle_deg": 45}, "oblique"),
        ({"profile": "I 200"}, "is no profile"),
        ({"plate_thickness_mm": 5, "corrosion_addition_mm": 5}, "give at least 6"),
        ({"area_factor": 0.5}, "Polar Classes"),
        ({"bow_stations": [0.1, 0.2]}, "one value for each"),
        ({"load_model": "Arctic rams", "rams_per_year": 1, "service_years": 2}, "fewer than five"),
    ],
)
def test_refusals(values, words):
    with pytest.raises(InputError, match=words):
        run(**values)


@pytest.mark.parametrize("ice_class", ["IC", "PC1"])
@pytest.mark.parametrize("load_model", ["Gulf of Finland", "Arctic rams"])
@pytest.mark.parametrize("end", ["ge", "le"])
def test_corners_give_numbers(ice_class, load_model, end):
    names = ("displacement_t", "frame_spacing_mm", "span_m", "yield_stress_mpa", "permanent_set_mm")
    values = {name: STUDY.specs[name].bounds[end] for name in names}
    results, _ = run(ice_class=ice_class, load_model=load_model, **values)
    assert results["rule_thickness_mm"] > results["corrosion_addition_mm"]
    assert results["plate_beta"] == pytest.approx(results["plate_beta_exact"], abs=0.1)


def test_the_panel_agrees_with_the_report():
    values = {"ice_class": "IB", "frame_spacing_mm": 600}
    with collect_warnings() as warnings:
        panel = views.panel(STUDY.parse(values))
    results, reported = run(**values)
    assert panel.outcome.results.items() <= results.items()
    assert " ".join(warnings) == reported


def test_no_rule_figure_is_counted_as_a_reproduced_publication():
    assert {check.verdict for check in published.checks()} == {"not reproduced"}


@pytest.mark.parametrize(("ice_class", "tie_mm"), [("PC1", 18.2), ("PC5", 9.8)])
def test_a_polar_web_is_tied_to_its_shell_and_holds_its_shear_area(ice_class, tie_mm):
    results, _ = run(ice_class=ice_class)
    assert results["web_for_shell_mm"] == pytest.approx(tie_mm, abs=0.05)
    assert 24 * (results["web_thickness_mm"] - 1) / 10 == pytest.approx(results["shear_area_cm2"])


def test_the_tie_governs_a_light_frame_on_a_heavy_shell():
    results, _ = run(ice_class="PC7", plate_thickness_mm=42, web_height_mm=300)
    assert results["web_thickness_mm"] == pytest.approx(0.35 * 40 * math.sqrt(355 / 235) + 1)


@pytest.mark.parametrize(
    ("profile", "required", "fitted"),
    [("T 250x13+80x13", 951.9, 653.8), ("T 280x13+100x15", 701.2, 912.0)],
)
def test_a_pc6_frame_matches_an_independent_calculation(profile, required, fitted):
    results, _ = run(ice_class="PC6", displacement_t=8610, profile=profile)
    found = results["required_plastic_modulus_cm3"], results["fitted_plastic_modulus_cm3"]
    assert found == pytest.approx((required, fitted), abs=0.1)
    assert results["rule_met"] == (fitted > required)


def test_a_frame_of_constant_steel_has_the_gumbel_closed_form():
    # Daley's end load on this tee, for a patch 0.6123 m high, is 4.641 MPa at 355 MPa.
    load = {"load_location_kn_m": 1500, "load_scale_kn_m": 200, "load_height_m": 0.6123}
    certain = {"yield_bias": 1, "yield_cov": 0, "load_cov": 0, "capacity_cov": 0}
    frame = {"ice_class": "PC6", "displacement_t": 8610, "profile": "T 280x13+100x15"}
    results, _ = run(days_in_ice=50, **frame, **load, **certain)
    survival = math.exp(-100 * math.exp(-(4641 * 0.6123 - 1500) / 200))
    assert results["frame_beta"] == pytest.approx(stats.norm.ppf(survival), abs=0.003)


def test_rams_on_a_stout_frame_are_worst_over_its_whole_span():
    # It fails in shear, whatever the patch, and the force rises with the area as a^0.3.
    certain = {"yield_bias": 1, "yield_cov": 0, "load_cov": 0, "capacity_cov": 0}
    results, _ = run(**RAMS, **certain, profile="T 900x15+400x40", frame_spacing_mm=500)
    force_mn = 2 * 0.94 * 0.015 * 355 / math.sqrt(3)
    exponent = -force_mn / (0.5 * 2) / 1.25
    survival = math.exp(-0.4 * 100 * 25 * math.exp(exponent))
    assert results["frame_beta"] == pytest.approx(stats.norm.ppf(survival), abs=0.003)


@pytest.mark.parametrize("values", [{}, {"ice_class": "PC4", "framing": "longitudinal"}])
def test_the_remedies_meet_the_rule(values):
    weak = values | {"plate_thickness_mm": 12, "profile": "FB 100x10"}
    plate_mm = re.search(r"Fit ([\d.]+)", evaluate(**weak).criteria[0].mend)[1]
    thicker = evaluate(**weak | {"plate_thickness_mm": plate_mm})
    assert [c.passed for c in thicker.criteria[:2]] == [True, False]
    profile = thicker.criteria[1].mend.split(" is ")[0]
    assert run(**values, plate_thickness_mm=plate_mm, profile=profile)[0]["rule_met"]


def test_a_strong_shell_passes():
    assert evaluate(plate_thickness_mm=30, profile="T 500x18+150x22").verdict == "pass"


def test_a_frame_that_the_rule_does_not_cover_withholds_the_pass():
    small = {"displacement_t": 1000, "min_hull_displacement_t": 0, "plate_thickness_mm": 120}
    field = {"hull_area": "midbody", "framing": "longitudinal", "frame_spacing_mm": 1500}
    outcome = evaluate(ice_class="PC7", **small, **field)
    assert [c.passed for c in outcome.criteria] == [True, None, True]
    assert outcome.results["frame_beta"] is None


def test_the_indices_scale_the_load_for_displacement_and_power():
    kemira, large = (
        run(displacement_t=tonnes, power_kw=power)[0]
        for tonnes, power in ((8000, 3400), (20000, 20000))
    )
    assert kemira["carry_factor"] == 1
    assert large["carry_factor"] == pytest.approx((6 * 20 + 518) / (30 * math.sqrt(27.2) + 230))
    assert large["plate_design_beta"] < kemira["plate_design_beta"]
    assert (kemira["plate_beta"], large["plate_beta"]) == pytest.approx((1.33, 2.87), abs=0.005)


def test_three_hinges_give_no_verdict():
    outcome = evaluate(days_in_ice=200)
    assert outcome.results["frame_pf"] > 0.5 and outcome.results["three_hinge_probability"] > 0.2
    assert outcome.conclusion == "pass"
    assert "collapse" not in f"{outcome.answer} {outcome.criteria} {outcome.headlines}"


@pytest.mark.parametrize("form", ["icebreaking", "vertical", "bulbous"])
def test_the_assessed_shell_is_the_one_that_the_rule_requires(form):
    outcome = evaluate(ice_class="PC6", bow_form=form)
    classes = outcome.tables["damage_by_class"].set_index("ice_class")
    assert 0 <= classes.plate_as_built_mm["PC6"] - outcome.results["rule_thickness_mm"] < 0.5
    assert classes.dent_probability["PC6"] == outcome.results["dent_probability"]


def test_rams_reach_a_polar_stern_by_its_area_factor():
    field = RAMS | {"ice_class": "PC2", "plate_thickness_mm": 33, "corrosion_addition_mm": 3}
    stern, bow = run(**field, hull_area="stern")[0], run(**field, load_bias=0.7)[0]
    assert stern["plate_design_beta"] == pytest.approx(bow["plate_design_beta"])
