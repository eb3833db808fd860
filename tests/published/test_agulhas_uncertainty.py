"""Oamen (2019): the printed indices, and the trends of its simulation."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from icelib.studies.agulhas_uncertainty import performance, published, reliability
from icelib.studies.agulhas_uncertainty.case import ship_of
from icelib.studies.agulhas_uncertainty.inputs import Inputs
from icelib.studies.agulhas_uncertainty.parallel import run_all
from icelib.studies.agulhas_uncertainty.uncertainty import run_statistics

INPUTS = Inputs()
SHIP = ship_of(INPUTS)


def checks_of(table):
    return [check for check in published.checks() if f"Table {table}" in check.source]


@cache
def sections(repeats=1, **changes):
    cases = [Inputs(seed=seed, **changes) for seed in range(repeats)]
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


def test_first_row_of_table_6_1_is_flattered_by_the_two_moment_index():
    first = published.recomputed_indices().iloc[0]
    assert first["two_moment_beta"] == pytest.approx(6.41, abs=0.005)
    assert (first["form_beta"], first["exact_beta"]) == pytest.approx((5.343, 5.315), abs=0.001)


def test_table_4_4_does_not_follow_from_tables_4_2_and_4_3():
    checks = checks_of("4.4")
    assert [check.recomputed for check in checks] == pytest.approx([8.31, 8.93], abs=0.005)
    assert {check.verdict for check in checks} == {"not reproduced"}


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


@pytest.mark.parametrize(("slope_deg", "higher"), [(45, "bow"), (80, "shoulder")])
def test_peaks_are_higher_at_the_bow_unless_the_shoulder_is_much_steeper(slope_deg, higher):
    """The bow meets the ice faster, but a steep shell must press harder to bend it."""
    assert sections(shoulder_slope_deg=slope_deg)["mean_peak_kn_m"].idxmax() == higher


def test_resistance_is_near_lindqvists_and_rises_with_thickness_and_speed():
    table = performance.resistance(INPUTS, SHIP)
    assert table["ratio"].between(1 / 1.5, 1.5).all()
    resistance = table.pivot(index="ice_thickness_m", columns="speed_knots", values="simulated_kn")
    assert (np.diff(resistance, axis=0) > 0).all()
    assert (np.diff(resistance, axis=1) > 0).all()


def test_speed_falls_with_thickness_and_is_of_the_order_of_the_designed_five_knots_in_one_metre():
    speeds = performance.attainable_speed(INPUTS, SHIP).set_index("ice_thickness_m")
    assert speeds["simulated_knots"].is_monotonic_decreasing
    assert 5 / 2.5 < speeds.loc[1.0, "simulated_knots"] < 5 * 1.5
    assert speeds["status"].iloc[-1] == "stuck"


@pytest.mark.parametrize("halved", ["time_step_s", "node_spacing_m"])
def test_halving_the_default_step_or_spacing_moves_the_peaks_within_their_sampling_error(halved):
    repeats, columns = 6, ["peak_count", "mean_peak_kn_m", "sd_peak_kn_m", "beta"]
    coarse, fine = (
        sections(repeats, **changes).groupby("location")[columns]
        for changes in ({}, {halved: getattr(INPUTS, halved) / 2})
    )
    # Student's test at the 1% level, shared among the eight statistics.
    allowed = stats.t.isf(0.01 / 8 / 2, 2 * repeats - 2)
    error = np.sqrt((coarse.var() + fine.var()) / repeats)
    assert ((coarse.mean() - fine.mean()).abs() <= allowed * error).all(axis=None)
    assert (error / coarse.mean() < 0.06).all(axis=None)
