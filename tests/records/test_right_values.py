"""Files that are easy to misread. The right values were worked out with SciPy or NumPy alone."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import icelib
from icelib.errors import InputError, collect_warnings
from icelib.records import open_record
from icelib.studies import analyse
from icelib.studies.measured_extremes._summary import spread_text
from icelib.studies.measured_extremes.inputs import Inputs
from icelib.studies.record import make_record

FILES = Path(__file__).parent / "faults"
TAIL = {"distribution": "exponential"}


def run(file, **inputs):
    return icelib.evaluate("measured_extremes", file=file, bootstrap_samples=200, **inputs)


@pytest.mark.parametrize(
    ("name", "inputs", "right"),
    [
        ("thickness.csv", {"column": "thickness_cm"}, "99.74"),
        ("hhmm.csv", {"column": "load_kn_m", "days_in_ice_per_year": 60}, "671.5"),
        (
            "sonar.dat",
            {
                "column": "draft",
                "threshold": 5,
                "decluster_hours": 0.02,
                "days_in_ice_per_year": 250,
                **TAIL,
            },
            "40.28",
        ),
        ("keels.csv", {"threshold": 6, **TAIL}, "25.88"),
        ("slow_channel.csv", {"column": "hs_m", "days_in_ice_per_year": 30}, "5.40"),
        ("gusts.csv", {"threshold": 40, "decluster_hours": 0, **TAIL}, "96.25"),
        ("logger.dat", {"column": "Load_Max", "days_in_ice_per_year": 20}, "700.2"),
        ("wind.csv", {"column": "Vind"}, "26.21"),
        ("cold.csv", {"extreme": "low"}, "-27.39"),
    ],
)
def test_the_100_year_level_is_right_to_its_last_digit(name, inputs, right):
    outcome = run(FILES / name, **inputs)
    assert f"{outcome.results['return_level']:.{len(right.partition('.')[2])}f}" == right
    assert any("may be the largest loads" in w for w in outcome.warnings) == (name == "logger.dat")


def test_days_of_the_year_are_48_days_and_not_four_years(tmp_path):
    outcome = run(FILES / "day_of_year.csv", column="load_kn_m", threshold=200, **TAIL)
    assert outcome.results["observed_days"] == 48
    assert "spans 3.03 years with a step of 1 hour, and was observed for 48 days" in outcome.answer
    stored = make_record("measured_extremes", {}, outcome.results, [])
    (tmp_path / "results.json").write_text(json.dumps(stored))
    shell = {"fit_file": tmp_path, "days_in_ice": 300, "plate_thickness_mm": 10}
    assert f"{icelib.evaluate('baltic_reliability', **shell).results['plate_beta']:.2f}" == "3.57"


def test_catman_gives_its_time_in_seconds_and_its_load_in_kilonewtons():
    outcome = run(FILES / "catman.asc", column="Frame_40", method="rayleigh", threshold=50)
    assert outcome.tables["columns"]["unit"].tolist() == ["s", "kN"]
    assert outcome.results["record_observed_s"] == pytest.approx(600 * 0.02)


def test_a_buoy_as_served_gives_what_its_rows_give_under_plain_times(reference_data):
    file = reference_data / "records" / "ndbc_44013.txt"
    results = run(file, column="WSPD", threshold=9, **TAIL).results
    assert (f"{results['return_level']:.2f}", results["unit"]) == ("26.10", "m/s")
    # The waves come once or twice an hour, in rows ten minutes apart.
    waves = run(file, column="WVHT").results
    assert waves["record_observed_days"] > 0.97 * waves["record_span_days"]


def test_a_current_profile_is_asked_for_its_depth(reference_data):
    import netCDF4

    file = reference_data / "records" / "ndbc_stdmet.nc"
    with pytest.raises(InputError, match="set filter, as in water_depth=2"):
        run(file, column="water_spd")
    results = run(file, column="water_spd", filter="water_depth=5").results
    with netCDF4.Dataset(file) as data:
        speeds = data["water_spd"][:, 0, 3].compressed()
    assert (results["rows_used"], results["unit"]) == (speeds.size, "cm/s")
    assert results["largest_observed"] == pytest.approx(speeds.max())


@pytest.mark.parametrize(
    ("name", "column", "above", "step_days"),
    [
        ("eccc_daily_2015.csv", "Spd of Max Gust (km/h)", 25, 1),
        ("fmi_weather.csv", "air_temperature_celsius", 0, 1 / 24),
        ("wooster.csv", "Temperature", 0, 1),
    ],
)
def test_a_station_was_observed_in_each_row_with_a_cell(
    reference_data, name, column, above, step_days
):
    file = reference_data / "records" / name
    frame = pd.read_csv(file, skiprows=above).dropna(subset=column)
    rows = len(frame.drop_duplicates([c for c in frame if c.lower()[:4] in ("date", "time")]))
    results = run(file, column=column).results
    assert results["record_observed_days"] == pytest.approx(rows * step_days, rel=1e-3)
    assert results["largest_observed"] == np.nanmax(pd.to_numeric(frame[column], errors="coerce"))


def test_the_spread_of_the_fits_rests_on_those_that_converged():
    steps = analyse("measured_extremes", Inputs(file=str(FILES / "cold.csv"), extreme="low"))
    with collect_warnings():
        fits, said = steps.fits, spread_text(steps.fitted, steps.fits)
    # A Pareto fit that ends at the coldest day has the lowest AIC, and would leave Gumbel's out.
    assert not fits["converged"].all() and fits["converged"][0] and "-27.39" in said


def test_a_unit_or_a_heading_that_is_given_twice_is_warned_of(tmp_path):
    (tmp_path / "a.csv").write_text("load_kn_m,load_kn_m\nMN/m,MN/m\n1,4\n2,5\n3,6\n")
    with collect_warnings() as raised:
        assert open_record(tmp_path / "a.csv", "load_kn_m").unit == "MN/m"
    assert "The first is taken" in raised[0] and "says kN/m" in raised[1]
