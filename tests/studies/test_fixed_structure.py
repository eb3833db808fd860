"""The fixed-structure study: its answers, its files, and its physics over the inputs' ranges."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import stats

import icelib
from icelib.errors import InputError, collect_warnings
from icelib.resources import shipped
from icelib.studies import analyse, get_study, make_record, published_checks
from tests.studies.physics import assert_never_falls, cases, values

NAME = "fixed_structure"
RECORD = shipped("data", "examples", "ice_thickness.csv")
ICEFLOE = {"width_m": 5, "ice_thickness_m": 1}
ICEFLOE_CONE = ICEFLOE | {
    "cone_angle_deg": 60,
    "neck_width_m": 1.5,
    "flexural_strength_mpa": 0.7,
    "elastic_modulus_gpa": 8,
    "ice_density_kg_m3": 916.2,
    "water_density_kg_m3": 999.8,
}
NUMBERS = [
    name for name, spec in get_study(NAME).specs.items() if spec.kind not in ("file", "text")
]


def results(**inputs):
    return icelib.evaluate(NAME, **inputs).results


def test_icefloes_loads_are_reproduced():
    assert [check.verdict for check in published_checks(NAME)] == ["reproduced"] * 9


@pytest.mark.parametrize(
    ("inputs", "force_mn"),
    [
        (ICEFLOE | {"strength_coefficient_mpa": 2.2}, 8.50271),
        (ICEFLOE_CONE, 3.74475),
        (ICEFLOE_CONE | {"cone_method": "Croasdale"}, 2.65997),
    ],
)
def test_the_study_gives_icefloes_loads_and_their_moment(inputs, force_mn):
    found = results(**inputs, ridges=False, water_depth_m=20)
    forces = [found[f"{key}_force_mn"] for key in ("design", "level_ice", "customary")]
    assert forces == pytest.approx([force_mn] * 3, rel=2e-6)
    assert found["overturning_moment_mnm"] == pytest.approx(20 * force_mn, rel=2e-6)


def test_the_load_factor_is_the_ratio_of_the_standards_strengths():
    found = results(return_period_years=100, ridges=False)
    assert found["load_factor"] == pytest.approx(2.30 / 1.8, abs=0.005)


def test_a_known_load_is_judged_against_a_scattered_resistance():
    case = ICEFLOE | {"strength_coefficient_mpa": 2.2, "ridges": False, "resistance_cov": 0.1}
    variance = np.log(1.01)
    needed_mn = 8.50271 * np.exp(stats.norm.isf(1e-4) * variance**0.5 + variance / 2)
    for share, conclusion in ((0.99, "fail"), (1.01, "pass")):
        outcome = icelib.evaluate(NAME, **case, resistance_mn=share * needed_mn)
        assert (outcome.conclusion, outcome.warnings) == (conclusion, ())


def test_baltic_loads_are_near_those_that_wrecked_lighthouses():
    """Bergdahl (1972) found 1.1 to 1.7 MN/m."""
    assert 1.1 < results(thickness_cov=0.2)["design_line_load_mn_m"] < 1.7


def test_a_record_and_its_stored_fit_give_one_load_and_interval(tmp_path):
    fit = icelib.evaluate("measured_extremes", file=RECORD, block="winter", return_period_years=50)
    stored = tmp_path / "results.json"
    stored.write_text(json.dumps(make_record("measured_extremes", {}, fit.results, [])))
    direct, handed = results(record_file=RECORD), results(fit_file=stored)
    for key in ("design_force_mn", "design_force_lower_mn", "design_force_upper_mn", "load_factor"):
        assert handed[key] == pytest.approx(direct[key], rel=0.01)
    assert direct["design_thickness_m"] == pytest.approx(fit.results["return_level"] / 100)
    true_mn = results(thickness_cov=0.2)["design_force_mn"]  # the record was drawn from these
    assert direct["design_force_lower_mn"] < true_mn < direct["design_force_upper_mn"]
    assert direct["level_ice_force_mn"] < direct["customary_force_mn"]


def test_a_record_without_a_unit_is_a_question_and_a_changed_one_is_read_again(tmp_path):
    path, found = tmp_path / "ice.csv", []
    for factor in (1, 2):
        path.write_text("thickness\n" + "".join(f"{factor * (30 + i)}\n" for i in range(25)))
        found.append(results(record_file=path, record_unit="cm")["design_thickness_m"])
    assert found[1] == pytest.approx(2 * found[0])
    with pytest.raises(InputError, match="give its unit"):
        results(record_file=path)


def test_an_arctic_station_warns_of_the_baltic_strength(reference_data):
    station = {
        "record_file": reference_data / "cis_thickness.csv",
        "record_filter": "station_id=YRB",
    }
    outcome = icelib.evaluate(NAME, **station)
    assert 2.2 < outcome.results["design_thickness_m"] < 2.8
    assert "baltic_strength" in [message.code for message in outcome.warnings]


def test_each_shape_writes_its_history():
    pile, cone = icelib.evaluate(NAME), icelib.evaluate(NAME, cone_angle_deg=55)
    assert (list(pile.files), list(cone.files)) == (["lock_in_history.csv"], ["cone_history.csv"])
    sawtooth = pd.read_csv(io.BytesIO(pile.files["lock_in_history.csv"]))
    assert sawtooth["force_mn"].max() == pytest.approx(pile.results["level_ice_force_mn"])
    peaks = pd.read_csv(io.BytesIO(cone.files["cone_history.csv"]))["force_mn"]
    simulated_mn = cone.results["simulator_over_ralston"] * cone.results["customary_force_mn"]
    assert peaks.mean() < simulated_mn < peaks.max()


@settings(max_examples=25)
@given(cases(NAME, *NUMBERS))
def test_any_case_gives_ordered_loads_or_a_refusal(inputs):
    try:
        with collect_warnings():
            study = analyse(NAME, get_study(NAME).parse(inputs))
            found, curves = study.quick_outcome.results, study.return_periods
    except InputError:
        assume(False)
    assert all(value is None or 0 < value < np.inf for value in found.values())
    assert (np.diff(curves["design_force_mn"]) >= 0).all()
    moment_at_waterline = found["design_force_mn"] * study.structure.lever_m
    assert found["overturning_moment_mnm"] <= moment_at_waterline * (1 + 1e-9)


@pytest.mark.parametrize(
    "name",
    [
        "width_m",
        "ice_thickness_m",
        "water_depth_m",
        "return_period_years",
        "characteristic_strength_mpa",
        "events_per_year",
        "ridges_per_year",
        "keel_mean_m",
        "keel_cohesion_kpa",
    ],
)
@settings(max_examples=4)
@given(data=st.data())
def test_the_load_never_falls_as_a_cause_grows(name, data):
    base = data.draw(cases(NAME, "width_m", "ice_thickness_m", "thickness_cov", "water_depth_m"))
    pair = data.draw(st.tuples(values(NAME, name), values(NAME, name)))
    # Ridges are sampled, to about 0.5%.
    assert_never_falls(NAME, base, name, pair, ["design_force_mn", "ridge_force_mn"], rel=0.01)


def test_the_cone_that_a_pile_is_compared_with_has_the_load_of_its_own_run():
    shapes = icelib.evaluate(NAME, thickness_cov=0.2).tables["shapes"].set_index("shape")
    own = results(thickness_cov=0.2, cone_angle_deg=55)
    assert shapes.loc["cone, Ralston", "design_force_mn"] == own["design_force_mn"]


def test_a_pass_needs_winters_that_can_be_worse_than_the_given_one():
    found = [icelib.evaluate(NAME, resistance_mn=30, thickness_cov=cov) for cov in (0, 0.2)]
    assert [outcome.conclusion for outcome in found] == ["inconclusive", "pass"]
