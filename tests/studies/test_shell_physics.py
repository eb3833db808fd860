"""Properties of baltic_reliability and ice_class_check over the whole range of their inputs."""

import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from icelib.resources import shipped
from icelib.studies.record import make_record
from tests.studies import physics
from tests.studies.test_shell_load import BOTHNIA

BALTIC, CLASS = "baltic_reliability", "ice_class_check"
SHARED = (
    "frame_spacing_mm",
    "span_m",
    "days_in_ice",
    "permanent_set_mm",
    "target_beta",
    "load_height_m",
    "load_bias",
    "load_cov",
    "capacity_bias",
    "capacity_cov",
    "hull_area",
)
CASES = {
    BALTIC: physics.cases(BALTIC, *SHARED, "sea_area", "plate_thickness_mm", "yield_mean_mpa"),
    CLASS: physics.cases(
        CLASS, *SHARED[:-1], "ice_class", "displacement_t", "framing", "yield_cov", "load_model"
    ),
}
INDICES = {
    BALTIC: ["plate_design_beta", "frame_design_beta"],
    CLASS: ["plate_design_beta", "frame_beta"],
}
PROBABILITIES = ("dent_probability", "frame_set_probability")
BUILT = {BALTIC: {}, CLASS: {"plate_thickness_mm": 25, "profile": "T 300x13+100x15"}}
SHIP = {"displacement_t": 8000, "power_kw": 3400}


def assert_moves(data, study, name, keys, sign, base, probabilities=()):
    case = data.draw(CASES[study]) | base
    pair = data.draw(st.tuples(*[physics.values(study, name)] * 2))
    low, high = (physics.outcome_or_skip(study, case | {name: v}).results for v in sorted(pair))
    for key in keys:
        # The integral is good to about 0.001 in an index. A size that is out of reach is endless.
        before, after = (
            math.inf if r[key] is None and "_mm" in key else r[key] for r in (low, high)
        )
        assert before == after or sign * (after - before) >= -2e-3, key
    for key in probabilities:
        assert sign * (low[key] - high[key]) >= -1e-9, key


@pytest.mark.parametrize("study", CASES)
@settings(max_examples=15)
@given(data=st.data())
def test_more_exposure_or_a_larger_ship_never_raises_an_index(study, data):
    names = ["days_in_ice", "displacement_t", "power_kw", "load_bias"]
    name = data.draw(st.sampled_from(names + ["rams_per_year"] * (study == CLASS)))
    assert_moves(data, study, name, INDICES[study], -1, SHIP | BUILT[study], PROBABILITIES)


@pytest.mark.parametrize("study", CASES)
@settings(max_examples=15)
@given(data=st.data())
def test_more_or_stronger_steel_never_lowers_an_index(study, data):
    own = ["plastic_modulus_cm3"] if study == BALTIC else ["yield_stress_mpa", "yield_bias"]
    name = data.draw(st.sampled_from(["plate_thickness_mm", "capacity_bias", *own]))
    # A modulus, and in turn the plate, choose the profile that is assessed.
    chosen = study == BALTIC and name != "capacity_bias"
    keys = () if chosen else PROBABILITIES
    assert_moves(data, study, name, INDICES[study], 1, BUILT[study], keys)


@settings(max_examples=15)
@given(data=st.data())
def test_a_larger_ship_never_gets_a_thinner_plate(data):
    name = data.draw(st.sampled_from(["displacement_t", "power_kw"]))
    assert_moves(data, CLASS, name, ["rule_thickness_mm", "design_thickness_mm"], 1, {})


@settings(max_examples=15)
@given(case=CASES[CLASS], height_mm=physics.values(CLASS, "web_height_mm"))
def test_the_least_web_holds_the_shear_area_and_the_shell(case, height_mm):
    results = physics.outcome_or_skip(CLASS, case | {"web_height_mm": height_mm}).results
    polar = case.get("ice_class", "").startswith("PC")
    net_mm = results["web_thickness_mm"] - polar + 1e-9
    assert net_mm * height_mm / 100 >= results["shear_area_cm2"]
    assert net_mm >= results["net_thickness_mm"] * (0.35 * (355 / 235) ** 0.5 if polar else 0.5)


@pytest.mark.parametrize(
    ("study", "base"), [(BALTIC, {}), (CLASS, {"ice_class": "PC6", "span_m": 0.7})]
)
def test_every_input_changes_something_or_is_warned_of(study, base, tmp_path):
    fit = tmp_path / "results.json"
    fit.write_text(json.dumps(make_record("measured_extremes", {}, BOTHNIA | {"unit": "kN"}, ())))
    own_fit = {"fit_file": fit, "measured_spacing_mm": 350}
    gumbel = {"load_location_kn_m": 300, "load_scale_kn_m": 100}
    others = dict.fromkeys(own_fit, own_fit) | dict.fromkeys(gumbel, gumbel)
    others |= {name: {"displacement_t": 20000, "power_kw": 9000} for name in SHIP}
    others |= {
        "ship_file": {"ship_file": shipped("data", "ships", "ia_super_tanker.yaml")},
        "profile": {"profile": "HP 300x12"},
        "bow_stations": {"bow_stations": [0.02, 0.06, 0.1, 0.14]},
        "waterline_angles_deg": {"waterline_angles_deg": [40, 35, 30, 25]},
        "normal_frame_angles_deg": {"normal_frame_angles_deg": [50, 45, 40, 35]},
        "vertical_bow_constants": {"vertical_bow_constants": [25, 0.47, 0.22, 0.56]},
    }
    assert physics.idle_inputs(study, base, others) == []
