import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import icelib
from icelib.errors import code_of, collect_warnings
from icelib.loads import IceTable
from icelib.loads.level_ice import (
    DESIGN_BREAKING,
    KNOT_M_S,
    LOAD_MODEL_BIAS,
    LOAD_MODEL_COV,
    _lifetime,
    parametric_hull,
    riska_speed_m_s,
)
from icelib.resources import shipped
from icelib.shell import assess, modelled_load, read_ship
from icelib.strength.hayward import Plate, plate_capacity_kn_m
from icelib.studies.agulhas_uncertainty import analysis, case
from icelib.studies.agulhas_uncertainty.inputs import STUDY, Inputs
from tests.studies.physics import cases, idle_inputs, values
from tests.studies.test_first_screens import jargon, sentences

NAME = STUDY.name
QUICK = {"full_study": False, "design_effort": 0.1, "distance_m": 200}
STORED = json.loads((Path(__file__).parent / "format_1" / f"{NAME}.json").read_bytes())
TANKER = str(shipped("data", "ships", "ia_super_tanker.yaml"))
OFFSETS = str(shipped("data", "examples", "offsets.csv"))


def study(**given):
    return analysis.Analysis(STUDY.parse(QUICK | given))


def evaluate(**given):
    return icelib.evaluate(NAME, **QUICK | given)


@pytest.mark.parametrize("given", [STORED["inputs"], {}], ids=["stored", "defaults"])
def test_the_thesiss_method_gives_the_released_results(given):
    results = icelib.evaluate(NAME, **given | {"full_study": False, "design_effort": 0.1}).results
    released = {k: v for k, v in STORED["results"].items() if not k.endswith(("_cov", "_percent"))}
    assert {key: results[key] for key in released} == pytest.approx(released, rel=1e-6)
    assert results["bow_design_load_kn_m"] > results["bow_max_peak_kn_m"]


def test_the_first_screen_is_plain_and_its_remedy_meets_the_target():
    outcome = evaluate(ice_thickness_m=1.0, bow_plate_mm=14)
    shown = [outcome.answer, *(f"{c.margin} {c.mend}" for c in outcome.criteria)]
    shown += [f"{line.label} {line.quality}" for line in outcome.headlines]
    assert (outcome.verdict, sentences(outcome.answer), jargon(" ".join(shown))) == ("fail", 2, [])
    assert outcome.headlines[0].key == "highest_load_kn_m"
    net_mm = outcome.results["required_plate_as_built_mm"] - 2.5
    profile = outcome.results["profile_for_target"]
    assert evaluate(ice_thickness_m=1.0, bow_plate_mm=net_mm, profile=profile).verdict == "pass"


def test_the_verdict_is_the_shared_assessment_of_her_own_bow_in_this_ice():
    ship = read_ship(TANKER)
    with collect_warnings():
        knots = riska_speed_m_s(ship.in_level_ice(), 0.5) / KNOT_M_S
        load = modelled_load(IceTable(0.5, 500 * 25, speed_knots=knots), ship.bow_contact())
        expected = assess(ship.panel("bow"), load).dent_probability
        usual, stronger = (
            study(ship_file=TANKER, **given).damage.results["dent_probability"]
            for given in ({}, {"flexural_strength_mpa": 0.8})
        )
    assert usual == pytest.approx(expected, rel=1e-6) and stronger > 1.2 * usual


def test_a_waterline_table_gives_the_assessment_its_bow(tmp_path):
    hull = parametric_hull(stem_angle_deg=40)
    columns = {name: getattr(hull, name) for name in ("x_m", "half_breadth_m", "slope_deg")}
    pd.DataFrame(columns).to_csv(tmp_path / "lines.csv", index=False)
    with collect_warnings():
        default, typed, read = (
            study(**given).damage.results["shell_load_kn_m"]
            for given in ({}, {"stem_angle_deg": 40}, {"waterline_file": tmp_path / "lines.csv"})
        )
    assert read == pytest.approx(typed, rel=1e-6) and typed > 1.02 * default


def test_a_steep_bow_that_the_simulator_slows_is_told_why_a_voyage_is_faster():
    hull = {"length_m": 190, "beam_m": 28.5, "draught_m": 8.8, "displacement_t": 35000}
    hull |= {"bow_length_m": 50, "entrance_angle_deg": 26, "stem_angle_deg": 60}
    drive = {"power_kw": 12600, "propellers": 1, "propeller_diameter_m": 5.8}
    outcome = evaluate(**hull, **drive, shoulder_slope_deg=85, open_water_speed_knots=18)
    (reason,) = (warning for warning in outcome.warnings if code_of(warning) == "speeds-differ")
    assert "5.2 knots" in reason and "76° to 85°" in reason and "5.2 knots" in outcome.answer


def test_the_index_agrees_with_sampling_and_no_section_is_weaker_than_the_governing_frame():
    with collect_warnings():
        found = study(ice_thickness_m=0.6)
        results, load = found.outcome.results, found.fields["bow"].load
    rng, count = np.random.default_rng(0), 400_000

    def factor(cov):
        return stats.lognorm(np.log1p(cov**2) ** 0.5, scale=(1 + cov**2) ** -0.5).rvs(count, rng)

    capacity = plate_capacity_kn_m(Plate(28, 400, 1.2), 25, rng.normal(441.1, 34.25, count))
    damaged = capacity * factor(0.1) < load.ppf(rng.random(count)) * 0.7 * factor(0.6)
    assert results["bow_design_pf"] == pytest.approx(damaged.mean(), rel=0.03)
    assert results["bow_design_beta_low"] < results["bow_design_beta"]
    assert results["bow_design_beta"] < results["bow_design_beta_high"]
    least = min(results["bow_design_beta"], results["shoulder_design_beta"])
    assert results["governing_design_beta"] <= least + 1e-9


def test_the_simulators_error_is_that_of_its_ten_minute_maxima():
    logs = np.log(study().load_misses.set_index("of_the_peaks")["ratio"])
    bias, scatter = np.exp(logs["largest"].mean()), logs[["mean", "largest"]].std()
    assert round(bias, 1) == LOAD_MODEL_BIAS == Inputs().simulator_bias
    assert round(np.expm1(scatter**2) ** 0.5, 1) == LOAD_MODEL_COV == Inputs().load_cov
    assert STUDY.presets["Design"]["c_l"] == DESIGN_BREAKING.c_l


def test_the_ten_minute_maxima_are_those_of_a_direct_run():
    given = {"ice_thickness_m": 0.9, "ice_type": "antarctic_summer", "speed_knots": 5}
    inputs = Inputs(**given, **STUDY.presets["Design"], distance_m=6200, time_step_s=0.02)
    steady = case.sail(inputs, case.ship_of(inputs)).steady
    loads = steady[[f"{name}_kn_m" for name in case.section_frames(inputs, "bow")]]
    maxima = loads.groupby((steady["time_s"] - steady["time_s"].iloc[0]) // 600).max()[:-1]
    assert study().load_misses["simulated_kn_m"][0] == pytest.approx(
        maxima.mean(axis=None), rel=0.1
    )


def test_the_true_loads_range_is_that_of_sampling_the_simulators_error():
    with collect_warnings():
        found = study()
        results, load = found.outcome.results, found.highest
    rng, sigma = np.random.default_rng(0), np.log(1.36) ** 0.5
    true = load.ppf(rng.random(100_000)) * 0.7 * rng.lognormal(-(sigma**2) / 2, sigma, 100_000)
    ends = [results[f"highest_true_load_{end}_kn_m"] for end in ("low", "high")]
    assert ends == pytest.approx(np.quantile(true, [0.05, 0.95]), rel=0.06)


HARDER = ["ice_thickness_m", "flexural_strength_mpa", "crushing_strength_mpa"]
HARDER += ["ice_km_per_year", "lifetime_years", "simulator_bias"]
STRONGER = ["bow_plate_mm", "yield_mean_mpa", "capacity_bias", "permanent_set_mm"]
OTHERS = ["ice_type", "thickness_cov", "strength_cov", "speed_knots", "power_kw", "framing"]


@pytest.mark.parametrize("name", HARDER + STRONGER)
@settings(max_examples=6)
@given(st.data())
def test_harder_ice_never_raises_the_index_and_more_steel_never_lowers_it(name, data):
    base = data.draw(cases(NAME, *HARDER, *STRONGER, *OTHERS))
    pair = sorted(data.draw(values(NAME, name)) for _ in range(2))
    with collect_warnings():
        low, high = (study(**base | {name: value}).fields["bow"] for value in pair)
    assert high.load.median_kn_m >= low.load.median_kn_m * (1 - 1e-6)
    # The index is integrated to about 0.001.
    assert (high.index.beta - low.index.beta) * (1 if name in STRONGER else -1) >= -2e-3


def test_each_input_matters(monkeypatch):
    with collect_warnings():
        response = study().load._response
    # One response and no speeds, for time's sake: an input must then show in the other results.
    monkeypatch.setattr(_lifetime, "hull_response", lambda *_: response)
    monkeypatch.setattr(type(response), "places_m", np.array([20.0, 35.0]))
    monkeypatch.setattr(
        analysis.Analysis, "capability", {"design_speed_knots": 9, "riska_speed_knots": 9}
    )
    monkeypatch.setattr(analysis._design, "_VERSIONS", 2)
    others = {"waterline_file": {"waterline_file": OFFSETS}, "ship_file": {"ship_file": TANKER}}
    others["profile"] = {"profile": "HP 260x10"}
    # These two act through what is left out here, so they are not tried.
    slow = ["full_study", "design_effort"]
    others |= {name: {name: "refused"} for name in slow}
    base = QUICK | {"distance_m": 200, "time_step_s": 0.02, "node_spacing_m": 0.4}
    assert idle_inputs(NAME, base, others) == slow


def test_patches_that_do_not_bend_give_a_load_and_the_design_load_lies_above_the_run():
    ice = {"ice_thickness_m": 1.1, "ice_type": "antarctic_summer"}
    scatter = {"thickness_cov": 0.3, "strength_cov": 0.4}
    results = evaluate(**ice, **scatter, c_l=0.7, speed_knots=5, distance_m=4000).results
    for name in ("bow", "shoulder"):
        assert 900 < results[f"{name}_max_peak_kn_m"] < results[f"{name}_design_load_kn_m"]


@pytest.mark.parametrize(
    ("given", "words", "conclusion"),
    [
        ({"thickness_cov": 0, "strength_cov": 0}, "almost uniform", "pass"),
        ({"rudder_deg": 20}, "straight ahead", "pass"),
        ({"ice_thickness_m": 0.9, "bollard_pull_kn": 200}, "She is beset", "inconclusive"),
    ],
)
def test_a_load_that_may_be_too_low_is_warned_of(given, words, conclusion):
    outcome = evaluate(bow_plate_mm=60, shoulder_plate_mm=60, **given)
    assert outcome.conclusion == conclusion
    assert words in " ".join(outcome.warnings)


def test_a_section_that_the_ice_does_not_reach_has_no_index():
    results = evaluate(shoulder_frame_m=70).results
    assert (results["shoulder_design_load_kn_m"], results["shoulder_design_beta"]) == (0, None)


def test_the_kind_of_ice_and_the_propulsion_reach_the_simulator():
    with collect_warnings():
        run = study(ice_type="antarctic_summer", crushing_strength_mpa=2.3, propellers=1).run
        assert study(bollard_pull_kn=1500).ship.bollard_pull_kn == 1500
    assert (run.ice.flexural_strength_mpa, run.ice.crushing_strength_mpa) == (0.28, 2.3)
    assert run.ship.bollard_pull_kn == pytest.approx(0.78 * (9000 * 4.3) ** (2 / 3))


def test_a_ship_file_gives_the_hull_and_the_net_plate_and_an_input_wins():
    ship, found = read_ship(TANKER), study(ship_file=TANKER, shoulder_plate_mm=31)
    with collect_warnings() as warnings:
        assert found.ship.hull.outline_m() == pytest.approx(ship.waterline().outline_m())
    assert (found.inputs.bow_plate_mm, found.inputs.shoulder_plate_mm) == (22 - 2, 31)
    assert 0.8 < found.inputs.shoulder_frame_m / ship.hull_form.bow_length_m < 1
    assert "no effect" not in " ".join(warnings)
