import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from icelib import _threads
from icelib.errors import InputError, collect_warnings
from icelib.loads.level_ice import gumbel_lifetime_load
from icelib.probability import factor_effects
from icelib.resources import shipped
from icelib.studies.agulhas_uncertainty import (
    analysis,
    uncertainty,
)
from icelib.studies.agulhas_uncertainty.case import ship_of
from icelib.studies.agulhas_uncertainty.inputs import STUDY, Inputs

WATERLINE = str(shipped("data", "examples", "waterline.csv"))
LARGE_ERROR = "The shoulder's index has a large sampling error: lengthen distance_m."


def outcome_of(**values):
    inputs = STUDY.parse({"distance_m": 400} | values)
    with collect_warnings() as warnings:
        run = analysis.simulate_run(inputs)
        return analysis.summarise(inputs, run, analysis.assess(inputs, run)), " ".join(warnings)


@pytest.fixture(scope="module")
def plain():
    return outcome_of()[0].results


def test_index_follows_by_hand_from_the_runs_own_peaks(plain):
    events = plain["bow_peak_count"] / 10 / 0.4 * 500 * 25
    sd = plain["bow_sd_peak_kn_m"]
    load = plain["bow_mean_peak_kn_m"] + sd * math.sqrt(6) / math.pi * math.log(events)
    beta = (7076.9 - load) / math.hypot(7076.9 * 34.25 / 441.1, sd)
    assert plain["bow_beta"] == pytest.approx(beta, abs=1e-3)
    assert plain["bow_beta_exact"] < plain["bow_beta_form"] < plain["bow_beta"]


def test_exposure_does_not_grow_with_the_run_unless_the_thesiss_rule_is_asked_for(plain):
    longer = outcome_of(distance_m=1600)[0].results
    assert longer["bow_lifetime_events"] == pytest.approx(plain["bow_lifetime_events"], rel=0.25)
    thesis = outcome_of(ice_km_per_year=None)[0].results
    assert thesis["bow_lifetime_events"] == 275 * plain["bow_peak_count"]


def test_lifetime_load_is_eq_6_2():
    scale = 240 * math.sqrt(6) / math.pi
    one = stats.gumbel_r(800 - np.euler_gamma * scale, scale)
    loads = np.array([2500.0, 3000, 4000, 6000])
    for truncation in (None, 700.0):
        below = one.cdf(truncation) if truncation else 0
        expected = ((one.cdf(loads) - below) / (1 - below)) ** 30_000
        lifetime = gumbel_lifetime_load(800, 240, 30_000, truncation)
        assert lifetime.cdf(loads) == pytest.approx(expected, rel=1e-3)


def test_a_runs_standard_error_is_the_scatter_between_seeds():
    runs = pd.DataFrame(_threads.run_all(lambda s: outcome_of(seed=s)[0].results, range(16)))
    assert 0.6 < runs["bow_beta_error"].mean() / runs["bow_beta"].std() < 1.6


@pytest.mark.parametrize(
    ("change", "result", "direction"),
    [
        ({"ice_thickness_m": 0.8}, "bow_mean_peak_kn_m", 1),
        ({"c_l": 0.6}, "bow_peak_count", -1),
        ({"c_v": -0.3}, "bow_peak_count", 1),
        ({"c_f": 1.5}, "bow_beta", 1),
        ({"ice_km_per_year": 5000}, "bow_beta", -1),
        ({"speed_knots": 3}, "mean_resistance_kn", -1),
        ({"power_kw": 5000}, "mean_speed_knots", -1),
        ({"friction": 0.2}, "mean_speed_knots", -1),
        ({"pressure_area_exponent": 0}, "bow_max_peak_kn_m", -1),
        ({"bow_plate_mm": 32}, "bow_beta", 1),
        ({"truncated_gumbel": True}, "bow_beta", -1),
        ({"peak_threshold_kn_m": 300}, "bow_mean_peak_kn_m", 1),
    ],
)
def test_an_input_given_alone_moves_the_result_its_way(plain, change, result, direction):
    assert np.sign(outcome_of(**change)[0].results[result] - plain[result]) == direction


def test_the_seed_alone_changes_the_run(plain):
    assert outcome_of(seed=2)[0].results["bow_mean_peak_kn_m"] != plain["bow_mean_peak_kn_m"]


def test_a_plate_that_is_sure_to_fail_has_a_probability_of_one_and_no_exact_index():
    outcome, warnings = outcome_of(bow_plate_mm=8, permanent_set_mm=0)
    assert outcome.results["bow_exact_pf"] == pytest.approx(1)
    assert outcome.results["bow_beta_exact"] is None
    assert "failure is certain" in outcome.answer
    assert "more likely than not" in warnings


def test_a_stuck_ship_has_no_index_and_no_full_study():
    outcome, warnings = outcome_of(ice_thickness_m=2.0)
    assert outcome.results["stuck"] is True
    assert outcome.results["bow_beta"] is None
    assert "is beset" in outcome.answer
    assert "is beset" in warnings
    inputs = Inputs(ice_thickness_m=2.0)
    with collect_warnings():
        assert uncertainty.study(inputs, analysis.simulate_run(inputs)) is None


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"waterline_file": WATERLINE, "beam_m": 25}, "beam_m has no effect"),
        ({"correlation_length_m": 20}, "is in uniform ice"),
        ({"full_study": False, "repeats": 8}, "repeats has no effect"),
        ({"thickness_cov": 0.2}, "correlation lengths"),
        ({"displacement_t": 3000}, "block coefficient of 0.15"),
        ({"speed_knots": 13}, "could not hold 13 knots"),
        ({"shoulder_frame_m": 110}, "too few for an index"),
        ({"cusp_radius_cov": 0}, "fixed places"),
        ({"ice_thickness_m": 1.1, "distance_m": 200}, "nearly beset"),
        ({"ice_thickness_m": 1.0, "displacement_t": 200000}, "not a steady speed"),
        ({"bow_length_m": 60}, "set bow_frame_m and shoulder_frame_m"),
        ({"bow_frame_m": 33}, "not forward of the shoulder"),
    ],
)
def test_doubtful_inputs_warn(values, words):
    assert words in outcome_of(**values)[1]


@pytest.mark.parametrize("values", [{}, {"waterline_file": WATERLINE}, {"power_kw": 4000}])
def test_ordinary_runs_do_not_warn(values):
    assert outcome_of(distance_m=2000, **values)[1].replace(LARGE_ERROR, "") == ""


def test_a_waterline_in_feet_is_pointed_out(tmp_path):
    table = pd.read_csv(WATERLINE, comment="#")
    table[["x_m", "half_breadth_m"]] /= 0.3048
    table.to_csv(tmp_path / "feet.csv", index=False)
    assert "in metres" in outcome_of(waterline_file=str(tmp_path / "feet.csv"))[1]


def hull_warnings(**values):
    inputs = Inputs(distance_m=400, **values)
    with collect_warnings():
        sections = analysis.assess(inputs, analysis.simulate_run(inputs))
    with collect_warnings() as warnings:
        analysis.warn_about_hull(inputs, sections)
    return " ".join(warnings)


def test_the_parametric_hull_comes_with_the_indices_of_another_shoulder():
    steeper = outcome_of(shoulder_slope_deg=75)[0].results
    bow, shoulder = steeper["bow_beta"], steeper["shoulder_beta"]
    assert f"10° steeper gives {bow:.1f} at the bow and {shoulder:.1f} at the" in hull_warnings()
    assert "steeper" not in hull_warnings(shoulder_slope_deg=90)
    assert hull_warnings(waterline_file=WATERLINE) == ""


@pytest.mark.parametrize("seed", range(16))
def test_corners_of_the_ranges_give_numbers_or_a_refusal(seed):
    rng = np.random.default_rng(seed)
    fixed = {"distance_m": 100, "time_step_s": 0.02, "node_spacing_m": 0.4}
    names = [
        name for name, spec in STUDY.specs.items() if spec.kind == "number" and name not in fixed
    ]
    for _ in range(5):  # a refused corner checks no number, so another takes its place
        chosen = rng.choice(names, 6)
        values = {name: STUDY.specs[name].bounds[rng.choice(["ge", "le"])] for name in chosen}
        try:
            results = outcome_of(**fixed, **values)[0].results
            break
        except InputError as error:
            assert "\n" not in str(error)
    else:
        pytest.fail("five corners in a row were refused")
    numbers = [value for value in results.values() if value is not None]
    assert numbers and all(map(math.isfinite, numbers))


def test_a_study_that_would_take_hours_is_refused_before_it_starts():
    inputs = Inputs(repeats=20, speed_knots=2.0)
    with pytest.raises(InputError, match="would take too long"):
        uncertainty.study(inputs, analysis.simulate_run(inputs))


def test_results_do_not_depend_on_the_number_of_threads(monkeypatch):
    cases = [case for _, case in uncertainty.design(Inputs(distance_m=200))[::45]]
    ship = ship_of(cases[0])

    def results(threads):
        monkeypatch.setattr(_threads, "thread_count", lambda: threads)
        return _threads.run_all(lambda case: uncertainty.run_statistics(case, ship), cases)

    assert results(1) == results(4)


def test_design_has_the_thesiss_combinations_and_a_seed_for_each_run():
    jobs = pd.DataFrame({"part": part} | dict(case) for part, case in uncertainty.design(Inputs()))
    parts = jobs[jobs["part"].isin(["dynamic", "static", "shares"])]
    assert parts["part"].value_counts().to_dict() == {"dynamic": 100, "static": 100, "shares": 32}
    assert parts["seed"].is_unique
    c_f = parts.query("part == 'shares'")["c_f"]
    assert (c_f.mean(), c_f.var(ddof=0)) == pytest.approx((2.25, 1.5**2 / 12))


def known_runs(inputs, stuck=lambda case: False):
    """Rows of the design in which β is a known linear function plus noise of deviation 0.1."""
    rng = np.random.default_rng(0)
    for part, case in uncertainty.design(inputs):
        for location in ("bow", "shoulder"):
            beta = 20 - 2 * (case.c_f or 4) - 10 * case.ice_thickness_m + rng.normal(0, 0.1)
            row = {"status": "stuck"} if stuck(case) else {"status": "sailed", "beta": beta}
            yield {"part": part, "location": location} | dict(case) | row


def test_study_recovers_known_effects_shares_and_intervals():
    inputs = Inputs()
    study = uncertainty.tabulate(pd.DataFrame(known_runs(inputs)), inputs)
    assert (study.effects["p_value"] < 0.001).tolist() == (
        study.effects["factor"] == "C_f"
    ).tolist()
    parts = np.array([0, 0, 4 * 1.5**2 / 12, 100 * 0.2**2 / 12, 0, 0.1**2])
    bow = study.shares.query("location == 'bow'")
    # With 32 runs, the noise gives the two large shares a standard error of 1.5.
    assert bow["share_percent"].tolist() == pytest.approx(100 * parts / parts.sum(), abs=4.5)
    true = 15 - 2 * study.grid["c_f"].fillna(4)
    assert 0.88 <= true.between(study.grid["beta_low"], study.grid["beta_high"]).mean() < 1
    printed = study.spread.query("location == 'bow'")["published_beta_cov"]
    assert printed.tolist() == pytest.approx([0.024, 0.25], rel=0.02)
    # Over the dynamic grid only noise moves β, and the COV is a single run's as the thesis's is.
    assert study.spread["beta_cov"].iloc[0] == pytest.approx(0.1 / 7, rel=0.2)
    changed = study.assumptions
    assert changed["beta"].to_numpy() == pytest.approx(7, abs=0.2)
    assert (changed["beta_high"] - changed["beta"]).mean() == pytest.approx(0.15, rel=0.3)


def test_runs_without_an_index_blank_what_depends_on_them():
    inputs = Inputs()
    runs = pd.DataFrame(known_runs(inputs, stuck=lambda case: (case.c_f or 0) > 2.6))
    with collect_warnings() as warnings:
        study = uncertainty.tabulate(runs, inputs)
    assert "missing (stuck)" in warnings[0]
    assert study.shares.empty
    assert set(study.effects["failure"]) == {"dynamic"}
    assert study.grid["beta"].isna().tolist() == (study.grid["c_f"] == 3).tolist()
    static = (study.spread["failure"] == "static").tolist()
    assert study.spread["mean_beta"].isna().tolist() == static
    assert study.spread["beta_cov"].isna().tolist() == static


def test_factor_effects_match_scipys_analysis_of_variance():
    values = np.random.default_rng(1).normal([[0], [0.5], [1]], 1, (3, 8))
    effect = factor_effects(values, ["a"]).iloc[0]
    assert effect["p_value"] == pytest.approx(stats.f_oneway(*values).pvalue)
