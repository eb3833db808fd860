"""Oamen (2019): the printed indices, and the trends of its simulation."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from icelib._threads import run_all
from icelib.studies.agulhas_uncertainty import performance, published, reliability
from icelib.studies.agulhas_uncertainty.case import ship_of
from icelib.studies.agulhas_uncertainty.inputs import Inputs
from icelib.studies.agulhas_uncertainty.uncertainty import run_statistics

INPUTS = Inputs()
SHIP = ship_of(INPUTS)
SEEDS = 10


def checks_of(table):
    return [check for check in published.checks() if f"Table {table}" in check.source]


@cache
def sections(repeats=1, first_seed=0, **changes):
    cases = [Inputs(seed=first_seed + seed, **changes) for seed in range(repeats)]
    pairs = run_all(lambda case: run_statistics(case, ship_of(case)), cases)
    return pd.DataFrame([row for pair in pairs for row in pair]).set_index("location")


def trend(name):
    return published.trends().set_index("trend").loc[name]


def test_capacities_match_an_independent_calculation():
    means = [reliability.capacity(INPUTS, location).mean() for location in ("bow", "shoulder")]
    assert means == pytest.approx([7076.9, 6335.0], abs=0.05)


@pytest.mark.parametrize("chapter", ["6.", "7."])
def test_all_150_indices_of_chapter_6_and_covs_of_chapter_7_are_reproduced(chapter):
    assert [check.verdict for check in checks_of(chapter)] == ["reproduced after correction"] * 150


def test_printed_events_are_275_times_the_peaks_but_for_the_shoulder_of_table_6_2():
    runs = published.printed_runs()
    odd = runs[runs["lifetime_events"] != 275 * runs["peak_count"]]
    assert set(zip(odd["table"], odd["location"], strict=True)) == {("6.2", "shoulder")}


def test_first_row_of_table_6_1_is_overpredicted_by_the_two_moment_index():
    first = published.recomputed_indices().iloc[0]
    assert first["two_moment_beta"] == pytest.approx(6.41, abs=0.005)
    assert (first["form_beta"], first["exact_beta"]) == pytest.approx((5.343, 5.315), abs=0.001)


def test_table_4_4_does_not_follow_from_tables_4_2_and_4_3():
    checks = checks_of("4.4")
    assert [check.recomputed for check in checks] == pytest.approx([8.31, 8.93], abs=0.005)
    assert {check.verdict for check in checks} == {"not reproduced"}


def test_the_measured_ten_minute_maxima_are_not_reproduced():
    measured = [check for check in checks_of("4.2") if "10-minute" in check.quantity]
    assert [check.verdict for check in measured] == ["not reproduced"] * 6


def test_simulated_figures_are_never_counted_as_reproduced():
    simulated = [c for c in published.checks() if "simulated" in c.source + c.quantity]
    assert len(simulated) == 12
    assert all(c.no_evidence and np.isfinite(c.recomputed) for c in simulated)


def test_mean_peak_rises_with_c_f_as_in_table_6_11():
    power = trend("mean bow peak against C_f, power")
    assert power["thesis"] == pytest.approx(0.92, abs=0.005)
    # The force goes as C_f; the line load as its root once the contact is wider than a spacing.
    assert 0.5 < power["simulated"] < 1


def test_number_of_peaks_falls_with_the_square_of_c_l():
    assert trend("number of bow peaks against C_l, power")["simulated"] == pytest.approx(
        -2, abs=0.6
    )


def test_mean_peak_is_nearly_flat_over_the_c_l_c_v_grid_and_of_the_thesiss_order():
    corners = [sections(c_l=c_l, c_v=c_v) for c_l in (0.30, 0.40) for c_v in (-0.09, -0.14)]
    means = [corner.loc["bow", "mean_peak_kn_m"] for corner in corners]
    assert max(means) / min(means) < 1.1
    assert 803 / 3 < min(means) < max(means) < 838 * 3


def test_the_bow_meets_more_peaks_than_the_shoulder():
    assert 1.5 < trend("number of peaks, bow over shoulder")["simulated"] < 5


def mean_peak_by_hand_kn_m(hull, aft_m, speed_m_s):
    """Eq. 2.12, 2.13, 2.17 and 2.19 without friction, for the 120° wedge between cusps R apart.

    A contact of length L touches L/s + 1 frames on average, which share its force.
    """
    slope = np.radians(hull.slope_at_deg(aft_m))
    widening = np.gradient(hull.half_breadth_m, hull.girth_m)
    into_m_s = speed_m_s * np.interp(aft_m, hull.x_m[0] - hull.x_m, widening)
    factor = 1.65 + 2.47 * (into_m_s * np.sin(slope)) ** 0.4
    force_kn = factor * (120 / 180) ** 2 * 550 * 0.5**2 / np.cos(slope)
    area_m2 = (force_kn / 2300) ** (1 / 0.7)
    return force_kn / (2 * np.sqrt(area_m2 * np.cos(slope) * np.tan(np.radians(60))) + 0.4)


def bow_over_shoulder(table):
    means = table.groupby("location")["mean_peak_kn_m"].mean()
    return means["bow"] / means["shoulder"]


def test_the_default_hull_misses_the_thesiss_higher_peaks_at_the_bow_and_says_so():
    assert trend("mean peak, bow over shoulder")["thesis"] > 1.5
    assert 0.85 < bow_over_shoulder(sections(SEEDS)) < 1
    assert "misses the thesis's higher peaks at the bow" in published.misses()[0]


@pytest.mark.parametrize("slope_deg", [45, 65, 75])
def test_bow_over_shoulder_follows_from_each_sections_slope_and_speed(slope_deg):
    hull = ship_of(Inputs(shoulder_slope_deg=slope_deg)).hull
    bow, shoulder = (mean_peak_by_hand_kn_m(hull, aft_m, 4.6) for aft_m in (14.6, 31.8))
    table = sections(2, shoulder_slope_deg=slope_deg, speed_knots=9)
    assert table.loc["bow", "mean_peak_kn_m"].mean() == pytest.approx(bow, rel=0.2)
    assert bow_over_shoulder(table) == pytest.approx(bow / shoulder, rel=0.15)
    assert (bow_over_shoulder(table) > 1) == (bow > shoulder) == (slope_deg == 45)


def test_resistance_is_near_lindqvists_and_rises_with_thickness_and_speed():
    table = performance.resistance(INPUTS, SHIP)
    assert table["ratio"].between(1 / 1.5, 1.5).all()
    resistance = table.pivot(index="ice_thickness_m", columns="speed_knots", values="simulated_kn")
    assert (np.diff(resistance, axis=0) > 0).all()
    assert (np.diff(resistance, axis=1) > 0).all()


def test_speed_falls_with_thickness_and_is_of_the_order_of_but_below_the_designed_five_knots():
    speeds = performance.attainable_speed(INPUTS, SHIP).set_index("ice_thickness_m")
    assert speeds["simulated_knots"].is_monotonic_decreasing
    assert 5 / 2.5 < speeds.loc[1.0, "simulated_knots"] < speeds.loc[1.0, "lindqvist_knots"] < 5
    assert speeds["status"].iloc[-1] == "stuck"


def moved_statistics(**changes):
    """Which statistics differ from the default's, by Student's test at 1% shared among the eight.

    It tells a shift of about 1.7 times one run's sampling error: 3% of the bow's mean peak.
    """
    columns = ["peak_count", "mean_peak_kn_m", "sd_peak_kn_m", "beta"]
    default, other = (
        table.groupby("location")[columns]
        for table in (sections(SEEDS), sections(SEEDS, first_seed=SEEDS, **changes))
    )
    error = np.sqrt((default.var() + other.var()) / SEEDS)
    return (default.mean() - other.mean()).abs() > stats.t.isf(0.01 / 8 / 2, 2 * SEEDS - 2) * error


@pytest.mark.parametrize("halved", ["time_step_s", "node_spacing_m"])
def test_halving_the_default_step_or_spacing_moves_the_peaks_within_their_sampling_error(halved):
    assert not moved_statistics(**{halved: getattr(INPUTS, halved) / 2}).any(axis=None)


def test_the_same_comparison_finds_the_bias_of_ice_a_tenth_stronger():
    moved = moved_statistics(flexural_strength_mpa=1.1 * 0.55)
    assert moved.loc["bow", ["mean_peak_kn_m", "sd_peak_kn_m", "beta"]].all()
