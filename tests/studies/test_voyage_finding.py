"""The voyage study's side of route finding: its results, its files and its pages."""

import json

import pytest

import icelib
from icelib.errors import collect_warnings
from icelib.navigation import Route
from icelib.studies import analyse, get_study
from icelib.views.voyage_risk import _charts
from tests.navigation.samples import WATER, box, geojson_chart

OLD, MEDIUM = {"CT": "92", "SA": "95"}, {"CT": "50", "SA": "91"}
SEA, PATCH, BAR = box(-3, 69, 5, 73), box(0.2, 70.8, 1.8, 71.2), box(-3, 70.8, 5, 71.2)


@pytest.fixture(autouse=True)
def quiet():
    with collect_warnings():
        yield


def inputs(folder, ice, where, **given):
    (folder / "route.csv").write_text("lat,lon\n70.3,1\n71.7,1\n")
    (folder / "ice").mkdir()
    geojson_chart(folder / "ice/20240301.json", [(WATER, SEA), (ice, where)])
    files = {"route_file": folder / "route.csv", "ice_file": folder / "ice"}
    return files | {"ice_class": "PC6", "departure": "2024-03-01"} | given


def study(given):
    return analyse("voyage_risk", get_study("voyage_risk").parse(given))


def test_the_found_route_is_assessed_as_its_files_are(tmp_path):
    shoal = {
        "type": "Polygon",
        "coordinates": [[[1, 70.7], [3, 70.7], [3, 71.3], [1, 71.3], [1, 70.7]]],
    }
    (tmp_path / "shoal.geojson").write_text(json.dumps(shoal))
    given = inputs(tmp_path, OLD, PATCH)
    analysis = study(given | {"find_route": "fastest", "no_go_file": tmp_path / "shoal.geojson"})
    outcome = analysis.conclude()
    results = outcome.results
    assert (results["minimum_rio"], results["found_least_rio"]) == (-30, 30)
    assert "not-for-navigation" in [warning.code for warning in outcome.warnings]
    by_the_corners = Route([1, 0.2, 0.2, 1], [70.3, 70.8, 71.2, 71.7]).length_km
    assert results["found_route_km"] == pytest.approx(by_the_corners, rel=0.01)
    assert analysis.finding.route.longitude_deg.max() < 1.01
    assert set(outcome.files) == {f"found_route.{end}" for end in ("geojson", "gpx", "rtz")}
    for name, content in outcome.files.items():
        (tmp_path / name).write_bytes(content)
        again = icelib.evaluate("voyage_risk", **given | {"route_file": tmp_path / name}).results
        assert [again[key] for key in ("route_km", "least_rio", "passage_days")] == pytest.approx(
            [results[f"found_{key}"] for key in ("route_km", "least_rio", "passage_days")], rel=1e-4
        )
    svg = _charts.polaris_map(analysis)
    assert "found route" in svg and "no-go" in svg


def test_the_safest_route_trades_time_for_damage(tmp_path):
    given = inputs(tmp_path, MEDIUM, box(-1.5, 70.9, 3.5, 71.1), find_route="safest")
    analysis = study(given | {"plate_thickness_mm": 14})
    trade, results = analysis.trade.set_index("route"), analysis.outcome.results
    assert trade.passage_days["safest"] > 1.1 * trade.passage_days["fastest"]
    assert trade.dent_probability["fastest"] == pytest.approx(results["dent_probability"], rel=0.05)
    assert results["found_dent_probability"] == trade.dent_probability["safest"] == 0
    assert results["found_passage_days"] == trade.passage_days["safest"]
    assert _charts.trade(analysis).to_dict()["title"] == "Time against damage"


def test_a_closed_way_says_where_and_what_opens_it(tmp_path):
    given = inputs(tmp_path, OLD, BAR, find_route="fastest")
    geojson_chart(tmp_path / "ice/20240401.json", [(WATER, SEA)])
    analysis = study(given)
    outcome = analysis.conclude()
    results, criterion = outcome.results, outcome.criteria[-1]
    assert results["found_route_km"] is None and not outcome.files and criterion.passed is False
    assert results["closed_at_latitude_deg"] == pytest.approx(70.8, abs=0.05)
    assert criterion.mend == "It opens with class PC2 or a departure on 2024-04-01."
    assert ">closed<" in _charts.polaris_map(analysis)
