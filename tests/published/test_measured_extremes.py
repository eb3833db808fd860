"""Coles (2001), sections 3.4.1 and 4.4.1, and public records just as they are published."""

import pytest

from icelib.errors import collect_warnings
from icelib.studies.measured_extremes import analysis, published
from icelib.studies.measured_extremes.inputs import STUDY


def results_of(path, **given):
    inputs = STUDY.parse({"file": path, "bootstrap_samples": 200} | given)
    with collect_warnings():
        return analysis.summarise(inputs, analysis.analyse(inputs)).results


def test_coles_fits_are_reproduced(reference_data):
    assert [check.verdict for check in published.checks()] == ["reproduced"] * 8


def test_without_the_data_nothing_is_claimed(monkeypatch):
    monkeypatch.delenv("ICELIB_REFERENCE_DATA", raising=False)
    notes = {(check.verdict, check.note.split(":")[0]) for check in published.checks()}
    assert notes == {("not reproduced", "Not recomputed")}


@pytest.mark.parametrize(("mooring", "seasons"), [("A", 14), ("B", 10)])
def test_keel_exposure_is_the_seasons_on_record_not_the_15_years(reference_data, mooring, seasons):
    path = reference_data / f"keels_{mooring}.csv"
    assert results_of(path, threshold=18)["exposure_years"] == pytest.approx(seasons, abs=0.5)
    assert results_of(path, method="blocks")["extreme_count"] == seasons


def test_wave_exposure_is_an_hour_for_each_row(reference_data):
    results = results_of(
        reference_data / "waves_A.txt", column="Significant wave height", threshold=4
    )
    assert results["observed_days"] == pytest.approx(82_805 / 24)
    assert results["unit"] == "m" and results["decluster_hours"] > 0


def test_one_station_of_the_long_table(reference_data):
    results = results_of(reference_data / "cis_thickness.csv", filter="station=Resolute")
    assert (results["rows_used"], results["block"], results["unit"]) == (1836, "winter", "cm")


def test_blanks_in_the_layer_table_are_counted(reference_data):
    results = results_of(reference_data / "consolidated_layer.csv", column="level_ice_m")
    assert (results["extreme_count"], results["rows_without_value"]) == (83, 4)
