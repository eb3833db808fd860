"""The voyage study: against hand calculations, the known answers, and its own physics."""

import hashlib
import json
import re
from dataclasses import replace
from functools import partial
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize

import icelib
from icelib.errors import InputError, collect_warnings
from icelib.loads import IceTable, level_ice
from icelib.navigation import read_ice
from icelib.records import load_fit
from icelib.resources import shipped
from icelib.shell import assess, channel_speed_knots, modelled_load, read_ship
from icelib.studies import analyse, conclusion_of, get_study
from icelib.studies.record import make_record
from icelib.tables.published import published_table
from icelib.views.voyage_risk import _charts
from tests.navigation.samples import THICK, WATER, box, geojson_chart
from tests.studies.physics import assert_never_falls, cases, idle_inputs, values
from tests.studies.test_first_screens import jargon, sentences
from tests.studies.test_shell_load import BOTHNIA

NAME = "voyage_risk"
evaluate = partial(icelib.evaluate, NAME)
MIXED = {"legs": "100 km 8/10 0.6 m; 30 km 3/10 old; 50 km open water"}
ONE = {"voyages_per_year": 1, "service_years": 1}
GREY, OLD, NORTH_END = {"CT": "92", "SA": "84"}, {"CT": "92", "SA": "95"}, box(0, 71.9, 2, 73)
STRONG = {"plate_thickness_mm": 59, "profile": "T 900x40+300x50"}


@pytest.fixture(autouse=True)
def quiet():
    with collect_warnings():
        yield


def study(**given):
    return analyse(NAME, get_study(NAME).parse(given))


def write_fit(folder, unit="kN/m"):
    """Kemira's 12-hour maxima, as if fitted to 500 of them."""
    path = folder / f"{len(unit)}.json"
    fit = BOTHNIA | {"unit": unit, "seed": 0}
    path.write_text(json.dumps(make_record("measured_extremes", {}, fit, [])))
    return path


def northwards(folder, *latitudes, times=None):
    rows = [f"{lat},1" + (f",{times[i]}" if times else "") for i, lat in enumerate(latitudes)]
    (folder / "route.csv").write_text("\n".join(["lat,lon" + ",time" * bool(times), *rows]))
    (folder / "ice").mkdir(exist_ok=True)
    return {"route_file": folder / "route.csv", "ice_file": folder / "ice"}


@pytest.mark.parametrize(
    ("name", "known"),
    [("peel_sound", (8003, 5296, 161, 1, 0)), ("mcclure", (7282, 4575, 210, -11, 69))],
)
def test_the_known_answers_and_no_pass_for_uncharted_ends(reference_data, name, known):
    outcome = evaluate(
        route_file=reference_data / f"voyage/routes/nwp_{name}.geojson",
        ice_file=reference_data / "voyage/charts/cis_2023_egg",
        departure="2023-03-06",
        ice_class="PC4",
    )
    keys = ("route_km", "charted_km", "old_ice_km", "least_rio", "negative_rio_km")
    assert [outcome.results[key] for key in keys] == pytest.approx(known, abs=0.51)
    assert outcome.results["uncharted_km"] == pytest.approx(2707, abs=1)
    assert outcome.criteria[0].passed is (None if name == "peel_sound" else False)
    assert len(outcome.tables["calendar"]) == 5 * 12


def test_time_is_distance_over_the_speed_at_which_thrust_meets_resistance():
    ship = level_ice.Ship()

    def surplus(v):
        return ship.net_thrust_kn(v) - 0.8 * level_ice.riska_resistance_kn(ship, 0.6, v)

    knots = optimize.brentq(surplus, 0, 8) / level_ice.KNOT_M_S
    trip = study(legs="100 km 8/10 0.6 m; 14 nm open water").trip
    assert 24 * trip.sailed.days.sum() == pytest.approx(100 / 1.852 / knots + 1, rel=1e-5)
    # The index is 8 × -1 + 2 × 3 for IB, which is held to 3 knots.
    slowed = study(legs="30 nm 8/10 0.6 m", ice_class="IB").trip
    assert 24 * slowed.sailed.days.sum() == pytest.approx(10)


def test_she_is_beset_in_thick_ice_unless_she_is_escorted():
    given = {"legs": "10 km open water; 24 nm 10/10 1.9 m", "ice_class": "PC1"}
    alone = study(**given)
    assert alone.places.iloc[0, :3].tolist() == [
        "beset",
        pytest.approx(10),
        pytest.approx(24 * 1.852),
    ]
    assert alone.trip.sailed.days[5:].sum() == pytest.approx(1)
    assert study(**given, escorted=True).trip.sailed.days[5:].sum() == pytest.approx(1 / 6)


def test_she_meets_the_chart_of_the_day_on_which_she_gets_there(tmp_path):
    given = northwards(tmp_path, 66, 78) | {"ice_class": "PC6", "departure": "2024-03-01"}
    geojson_chart(tmp_path / "ice/20240301.json", [(WATER, box(0, 65, 2, 79))])
    geojson_chart(
        tmp_path / "ice/20240302.json", [(WATER, box(0, 65, 2, 77)), (THICK, box(0, 77, 2, 79))]
    )
    outcome = evaluate(**given)
    results = outcome.results
    assert (results["least_rio"], results["least_rio_on_the_way"]) == (30, -10)
    assert results["negative_rio_on_the_way_km"] == pytest.approx(111.6, abs=2)
    assert outcome.criteria[0].passed is False
    assert (results["lowest_class"], results["lowest_class_escorted"]) == ("PC5", "PC6")


def test_a_timed_track_keeps_its_own_times(tmp_path):
    given = northwards(tmp_path, 70, 71, times=["2024-03-01 00:00", "2024-03-11 00:00"])
    geojson_chart(tmp_path / "ice/20240301.json", [(WATER, box(0, 69, 2, 72))])
    geojson_chart(tmp_path / "ice/20240310.json", [(THICK, box(0, 69, 2, 72))])
    results = evaluate(**given).results
    assert results["passage_days"] == pytest.approx(10)
    assert results["ice_days"] == pytest.approx(5, abs=0.2)


@pytest.mark.parametrize(
    ("polygons", "departure", "said"),
    [
        ([(THICK, box(0, 69, 2, 72))], "2024-03-01", None),
        ([(THICK, box(0, 69, 2, 70.9))], "2024-03-01", "are uncharted"),
        (
            [(THICK, box(0, 69, 2, 70.9)), ({"CT": "92", "SA": "99"}, box(0, 70.9, 2, 72))],
            "2024-03-01",
            "unknown stage",
        ),
        ([(THICK, box(0, 69, 2, 72))], "2024-09-01", "another season"),
        ([(THICK, box(5, 69, 7, 72))], "2024-03-01", "are uncharted"),
    ],
)
def test_a_pass_needs_ice_data_for_all_the_way_and_its_date(tmp_path, polygons, departure, said):
    given = northwards(tmp_path, 70, 71)
    geojson_chart(tmp_path / "ice/20240301.json", polygons)
    outcome = evaluate(**given, departure=departure, **STRONG)
    assert outcome.verdict == ("fail" if said else "pass")
    conclusions = {outcome.results[f"{part}_conclusion"] for part in ("polaris", "shell")}
    assert conclusions - {None} == {outcome.conclusion} == {"inconclusive" if said else "pass"}
    assert all(c.passed is (None if said else True) for c in outcome.criteria)
    assert not said or said in " ".join(outcome.warnings)


def test_land_and_an_old_chart_are_warned_of(tmp_path):
    (tmp_path / "route.csv").write_text("lat,lon\n57.4,17.5\n57.4,19.5\n")  # across Gotland
    chart = geojson_chart(tmp_path / "20240301.json", [(WATER, box(17, 57, 20, 58))])
    outcome = evaluate(route_file=tmp_path / "route.csv", ice_file=chart, departure="2024-03-20")
    assert 35 < outcome.results["land_km"] < 50
    assert re.search("over land.*at worst 18 days", " ".join(outcome.warnings))


def test_exposure_of_a_voyage_and_of_a_life():
    outcome = evaluate(**MIXED, voyages_per_year=4)
    table, results = outcome.tables["exposure"].set_index("ice"), outcome.results
    assert table.distance_km.tolist() == pytest.approx([80, 9, 20 + 21 + 50])
    assert table.life_distance_km["old"] == pytest.approx(9 * 4 * 25)
    assert table.time_days.sum() == pytest.approx(results["passage_days"])
    assert results["ridges_struck_per_year"] == pytest.approx(89 * 2 * 0.5 * 4)
    assert results["rams_per_year"] == pytest.approx(9 * (1 - 0.8 * 0.7) * 4)
    assert outcome.tables["legs"].risk_percent.sum() == pytest.approx(100)
    assert outcome.tables["legs"].risk_percent.iloc[-1] == 0


def test_the_risk_lies_where_any_winter_puts_it(tmp_path):
    given = northwards(tmp_path, 70, 71, 72) | {"departure": "2024-03-01"}
    south, north = box(0, 69, 2, 71), box(0, 71, 2, 73)
    geojson_chart(tmp_path / "ice/20240301.json", [(GREY, south), (WATER, north)])
    geojson_chart(tmp_path / "ice/20230301.json", [(WATER, south), (OLD, north)])
    outcome = evaluate(**given)
    assert outcome.results["old_floes_risk_percent"] > 99
    assert outcome.tables["legs"].risk_percent.tolist() == pytest.approx([0, 100], abs=1)


def test_a_gap_in_another_winter_is_not_open_water(tmp_path):
    given = northwards(tmp_path, 70, 72) | {"departure": "2024-03-01"}
    geojson_chart(tmp_path / "ice/20240301.json", [(WATER, box(0, 69, 2, 71.9)), (OLD, NORTH_END)])
    geojson_chart(tmp_path / "ice/20230301.json", [(WATER, box(0, 69, 2, 71.9))])
    assert study(**given).winters.old_ice_km.tolist() == pytest.approx([11.16, 11.16], rel=0.01)


def test_unknown_ice_on_the_route_to_compare_is_shown(tmp_path):
    (tmp_path / "other.csv").write_text("lat,lon\n71,1\n72,1\n")
    given = northwards(tmp_path, 70, 71) | {"other_route_file": tmp_path / "other.csv"}
    polygons = [(THICK, box(0, 69, 2, 71.9)), ({"CT": "92", "SA": "99"}, NORTH_END)]
    geojson_chart(tmp_path / "ice/20240301.json", polygons)
    outcome = evaluate(**given)
    assert outcome.tables["routes"].unknown_stage_km.tolist() == pytest.approx([0, 11.16], rel=0.01)
    assert "to compare the ice is not known over 11 km" in " ".join(outcome.warnings)


def test_a_measured_fit_replaces_the_model(tmp_path):
    fit = write_fit(tmp_path)
    results = evaluate(**MIXED, fit_file=fit).results
    fitted = load_fit(fit)
    count = fitted.extremes_per_day * results["days_in_ice"]
    assert results["lifetime_load_kn_m"] == pytest.approx(
        fitted.distribution.ppf(0.5 ** (1 / count)), rel=1e-3
    )
    assert results["plate_beta_low"] < results["plate_beta_fitted"] < results["plate_beta_high"]
    assert results["ridges_risk_percent"] is None


def test_the_example_ship_is_the_shipped_ship_file():
    ship_file = shipped("data", "ships", "pc5_research_ship.yaml")
    assert evaluate(**MIXED, ship_file=ship_file).results == pytest.approx(
        evaluate(**MIXED).results
    )


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"route_file": "a.csv"}, "a route needs its ice"),
        ({"ice_file": "a.nc", "legs": "1 km old"}, "not both"),
        ({"departure": "1 March"}, "departure = .*write the date"),
        ({"profile": "Z 100"}, "profile = "),
        ({"legs": "5 km old", "find_route": "fastest"}, "needs charts or grids"),
        ({"ice_file": "nowhere"}, "nowhere"),
    ],
)
def test_refusals(given, said):
    with pytest.raises(InputError, match=said):
        evaluate(**given)


@pytest.mark.parametrize(
    "points", ["70,170\n72,-170", "85,0\n85,180", "-60,0\n-77,-170", "0,0\n0,120\n0,-120"]
)
def test_the_map_holds_any_route_and_has_land_and_sea(tmp_path, points):
    (tmp_path / "route.csv").write_text(f"lat,lon\n{points}")
    svg = _charts.polaris_map(study(route_file=tmp_path / "route.csv", legs="40000 km 1 m"))
    paths = ElementTree.fromstring(svg).findall("{*}path")
    (route,) = (path.get("d") for path in paths if path.get("stroke") == "white")
    x, y = np.array(re.findall(r"([-\d.]+),([-\d.]+)", route), float).T
    assert x.min() >= 0 and x.max() <= 480 and y.min() >= 0 and y.max() <= 338
    words = [text.text for text in ElementTree.fromstring(svg).findall("{*}text")]
    assert {"start", "end"} <= set(words) and any(re.fullmatch(r"[\d.]+°[EW]", w) for w in words)
    assert len(svg) < 1e6 and "nan" not in svg and "inf" not in svg


def test_the_shipped_sums_are_those_of_the_agulhas_log(reference_data):
    along = read_ice(reference_data / "voyage/observations/agulhas2_aspect_spring2019.tab").along()
    ice, sums = along.on(), published_table("agulhas_2019_ice_km")
    km = along.legs.length_km * ice.total_tenths / 10
    assert sums.distance_km.sum() == pytest.approx(km.sum(), rel=0.002)
    assert sums.distance_km @ sums.thickness_m == pytest.approx(km @ ice.mean_thickness_m, rel=0.01)


def test_other_studies_take_their_exposure_from_a_voyage(tmp_path):
    legs = "100 km 8/10 0.6 m; 30 km 3/10 old; 7 km 10/10"
    outcome = evaluate(legs=legs, voyages_per_year=4, service_years=20)
    path = tmp_path / "results.json"
    path.write_text(json.dumps(make_record(NAME, {"legs": legs}, outcome.results, [])))
    rams = {"rams_per_year": 9 * (1 - 0.8 * 0.7) * 4}
    days = {"days_in_ice": outcome.results["passage_days"] * 4 * 20}
    wanted = {
        "local_pressure": rams,
        "plate_optimisation": rams,
        "baltic_reliability": days,
        "ice_class_check": days,
        "hull_scantlings": days,
        "ridge_contours": {"distance_per_year_km": 96 * 4, "ridges_per_km": 2 * 89 / 96},
        "agulhas_uncertainty": {"ice_km_per_year": 96 * 4, "ice_thickness_m": 2.14},
    }
    for name, exposure in wanted.items():
        inputs = get_study(name).parse({"voyage_file": path})
        assert {key: getattr(inputs, key) for key in exposure} == pytest.approx(exposure, 1e-4)
    taken = icelib.evaluate("local_pressure", voyage_file=path)
    typed = icelib.evaluate("local_pressure", **rams)
    assert taken.results == pytest.approx(typed.results)
    assert "not known over 7 km" in " ".join(taken.warnings)
    assert (
        get_study("local_pressure").parse({"voyage_file": path, "rams_per_year": 5}).rams_per_year
        == 5
    )
    with pytest.raises(InputError, match="holds no voyage"):
        icelib.evaluate("local_pressure", voyage_file=write_fit(tmp_path))


ANYWHERE = cases(
    NAME,
    "voyages_per_year",
    "frame_spacing_mm",
    "rams_per_km",
    "thickness_factor",
    "hit_ratio",
    "plate_thickness_mm",
    "permanent_set_mm",
    "load_cov",
    "framing",
    "power_kw",
)
INDICES = ["plate_beta", "frame_beta"]


@pytest.mark.parametrize(
    "name", ["voyages_per_year", "thickness_factor", "rams_per_km", "ridge_speed_knots"]
)
@settings(max_examples=3)
@given(base=ANYWHERE, data=st.data())
def test_more_exposure_or_thicker_ice_never_lowers_the_load(name, base, data):
    pair = [data.draw(values(NAME, name)) for _ in range(2)]
    # Like rows of ice are merged, which moves the load a little.
    assert_never_falls(NAME, MIXED | base, name, pair, ["lifetime_load_kn_m"], rel=0.01)


@pytest.mark.parametrize("name", ["plate_thickness_mm", "yield_mean_mpa"])
@settings(max_examples=4)
@given(base=ANYWHERE, data=st.data())
def test_more_steel_never_lowers_an_index(name, base, data):
    pair = [data.draw(values(NAME, name)) for _ in range(2)]
    assert_never_falls(NAME, MIXED | base, name, pair, INDICES, rel=1e-3)


@settings(max_examples=15)
@given(
    tenths=st.integers(1, 10),
    thicknesses=st.lists(st.floats(0.01, 5), min_size=2, max_size=2),
    base=cases(NAME, "ice_class", "escorted", "power_kw", "draught_m", "open_water_speed_knots"),
)
def test_thicker_ice_never_raises_the_index_or_the_speed(tenths, thicknesses, base):
    thin, thick = (
        study(legs=f"10 km {tenths}/10 {h:.3f} m", **base).trip.sailed for h in sorted(thicknesses)
    )
    assert thick.least_rio <= thin.least_rio and thick.days.sum() >= thin.days.sum()
    assert thin.speed_knots.max() <= base.get("open_water_speed_knots", 14)


def codes(outcome):
    return [warning.code for warning in outcome.warnings]


def stored(folder, old=False, **given):
    """A voyage's results.json. An old one lacks the keys that release 0.2.0 did not have."""
    results = dict(evaluate(**given).results)
    for key in ("days_at_sea_per_year", "synthetic_ice", "ice_table") if old else ():
        del results[key]
    path = folder / "results.json"
    path.write_text(json.dumps(make_record(NAME, given, results, [])))
    return path


@pytest.mark.parametrize(("ice_class", "lengths_km"), [("PC6", (100, 1)), ("IA Super", (0, 101))])
def test_each_level_of_operation_has_its_own_length(ice_class, lengths_km):
    outcome = evaluate(ice_class=ice_class, legs="100 km 6/10 old; 1 km 10/10 old")
    keys = ("elevated_risk_km", "special_consideration_km")
    assert [outcome.results[key] for key in keys] == pytest.approx(lengths_km)
    assert f"special consideration over {lengths_km[1]} km" in outcome.criteria[0].margin


def test_an_escort_never_makes_her_slower():
    given = {"legs": "100 km 10/10 3 m", "ice_class": "PC1", "ramming_speed_knots": 3}
    escorted = evaluate(**given, escort_speed_knots=1, escorted=True)
    assert escorted.results["passage_days"] == pytest.approx(100 / 1.852 / 3 / 24)


@pytest.mark.parametrize("old", [False, True])
@pytest.mark.parametrize("taker", ["ice_class_check", "local_pressure", "ridge_contours"])
def test_more_days_than_a_year_has_are_warned_of_wherever_they_go(tmp_path, taker, old):
    given = {"legs": "336 nm open water; 1 km 1/10 old", "voyages_per_year": 400}
    assert "400 voyages a year would take 401 days" in " ".join(evaluate(**given).warnings)
    taken = get_study(taker).parse({"voyage_file": stored(tmp_path, old, **given)})
    assert "exposure-too-long" in [warning.code for warning in taken._warnings]


def test_a_taker_is_told_of_synthetic_ice_and_of_another_ship(tmp_path):
    tanker = str(shipped("data", "ships", "ia_super_tanker.yaml"))
    path = stored(tmp_path, ship_file=tanker)
    told = codes(icelib.evaluate("ice_class_check", voyage_file=path))
    assert {"synthetic-ice", "voyage-of-another-ship"} <= set(told)
    told = codes(icelib.evaluate("ice_class_check", voyage_file=path, ship_file=tanker))
    assert "voyage-of-another-ship" not in told


def test_each_chart_is_listed_and_the_first_screen_has_one_minimum_rio(tmp_path):
    """She leaves on a day that no chart has, meets a later chart, and ends off the charts."""
    given = northwards(tmp_path, 66, 78) | {"ice_class": "PC6", "departure": "2024-03-02"}
    south, north = box(0, 65, 2, 77), box(0, 77, 2, 77.5)
    charts = {"20240101": [(GREY, south)], "20240301": [(WATER, south)]}
    charts["20240304"] = [(WATER, south), (THICK, north)]
    charts["20240301"].append((WATER, north))
    paths = [geojson_chart(tmp_path / f"ice/{day}.json", ice) for day, ice in charts.items()]
    analysis = study(**given)
    outcome, table = analysis.conclude(), analysis.charts
    hashes = [hashlib.sha256(path.read_bytes()).hexdigest() for path in paths]
    assert table.sha256.tolist() == hashes
    assert table.date.tolist() == ["2024-01-01", "2024-03-01", "2024-03-04"]
    # The charts change at noon on 2 March or midnight after it, by 14 knots 311 or 622 km out.
    assert table.distance_km[0] == 0 and table.distance_km[1] == pytest.approx(622, abs=2)
    assert table.distance_km.sum() == pytest.approx(outcome.results["charted_km"])
    assert f"20240301.json, 2024-03-01, SHA-256 {hashes[1]}, 62" in outcome.results["ice_charts"]

    rio, days = outcome.headlines[:2]
    classes = analysis.classes.query("ice_class == 'PC6' and not escorted")
    assert outcome.results[rio.key] == analysis.profile.least_rio.min() == -10
    assert analysis.operational_summary.minimum_rio.min() == classes.least_rio_on_the_way.item()
    assert "minimum RIO is -10" in outcome.criteria[0].margin
    assert "charts of 2024-03-01 to 2024-03-04" in rio.quality
    assert days.key == "known_water_days"
    assert outcome.results[days.key] == pytest.approx(
        1228 / 1.852 / 14 / 24 + 56 / 1.852 / 24, abs=0.02
    )


def test_the_first_screen_names_the_ship_and_keeps_the_questions_apart():
    outcome = evaluate(**MIXED, **STRONG)
    assert [conclusion_of(c) for c in outcome.questions.values()] == ["pass", "pass"]
    assert dict(outcome.subject.particulars)["Displacement"] == "13,632 t"
    weak = evaluate(**MIXED, plate_thickness_mm=10).results
    assert (weak["polaris_conclusion"], weak["shell_conclusion"]) == ("pass", "fail")
    assert "no ice class is needed" in evaluate(legs="5 km open water").headlines[0].quality
    heavy = evaluate(legs="9 km 10/10 old; 2 km 10/10", ice_class="IC")
    assert sentences(heavy.answer) == 2 and len(heavy.answer.split()) <= 60
    assert jargon(" ".join(f"{c.margin} {c.mend}" for c in heavy.criteria)) == []


def test_the_load_is_the_shared_assessments_in_the_ice_that_she_meets():
    """80 km of ice at her passage speed, and 9 km of old ice with 44% of its floes struck."""
    analysis = study(**MIXED, ice_type="baltic")
    ship = read_ship(shipped("data", "ships", "pc5_research_ship.yaml"))
    level = IceTable(0.6, 250 * 80, 0.8, analysis.trip.sailed.speed_knots[0])
    ice = level + IceTable(2.14, old_floes=250 * 9 * 0.44, speed_knots=5)
    by_hand = assess(ship.panel("bow"), modelled_load(ice, ship.bow_contact()))
    results = analysis.outcome.results
    assert results["dent_probability"] == pytest.approx(by_hand.dent_probability, rel=1e-3)
    minimum = by_hand.of(ship.minimum_panel("bow")).frame_set_probability
    assert results["frame_set_probability_class_minimum"] == pytest.approx(minimum, rel=1e-3)
    shares = analysis.risk_by_ice.set_index("ice").risk_percent
    assert shares["old"] == pytest.approx(100 * by_hand.shares()["Old floes"], rel=1e-3)
    assert len(IceTable.from_text(results["ice_table"])) == 2


def test_old_ice_acts_through_its_floes_alone():
    given = {"legs": "60 km 2/10 old and 5/10 thin first-year"}
    with_floes, without = (evaluate(**given, rams_per_km=n).results for n in (1, 0))
    assert with_floes["old_floes_risk_percent"] > 50 and without["old_floes_risk_percent"] == 0
    assert without["dent_probability"] < with_floes["dent_probability"] / 2


@pytest.mark.parametrize(
    ("ice_class", "given"),
    [
        ("PC6", {"legs": "10 km 1/10 old"}),
        ("IA", {"legs": "100 km 9/10 0.3 m", "ice_type": "baltic"}),
    ],
)
def test_one_passage_through_scattered_or_thin_ice_is_harmless(ice_class, given):
    results = evaluate(**given, **ONE, ice_class=ice_class).results
    assert results["dent_probability_class_minimum"] < 0.02
    assert results["frame_set_probability_class_minimum"] < 0.02


def test_a_speed_limit_does_not_make_her_shell_look_safer():
    limited, free = (evaluate(legs="50 km 9/10 0.6 m", ice_class=c).results for c in ("IC", "IA"))
    assert limited["passage_days"] > free["passage_days"]
    assert limited["dent_probability"] == free["dent_probability"]


def test_assumed_winter_ice_fails_no_bow_in_summer(tmp_path):
    given = {"legs": "200 km 3/10 medium first-year", "plate_thickness_mm": 19}
    summer = evaluate(**given, ice_type="antarctic_summer")
    assert summer.conclusion == "pass" and "winter-strength" not in codes(summer)
    for departure, conclusion in (("2024-03-01", "fail"), ("2024-08-01", "inconclusive")):
        outcome = evaluate(**given, departure=departure)
        assert outcome.results["shell_conclusion"] == outcome.conclusion == conclusion
        assert "winter-strength" in codes(outcome)
    south = {"route_file": northwards(tmp_path, -66, -65)["route_file"], "legs": given["legs"]}
    kinds = [evaluate(**south, departure=f"2024-{m}-10").results["ice_type"] for m in ("01", "08")]
    assert kinds == ["antarctic_summer", "arctic_first_year"]


def test_rounded_legs_reach_the_end_of_their_route(tmp_path):
    route = northwards(tmp_path, 70, 71)["route_file"]  # 111.6 km
    for km, uncharted_km in ((111, 0), (110, 1.6)):
        results = evaluate(route_file=route, legs=f"{km} km 3/10 grey").results
        assert results["uncharted_km"] == pytest.approx(uncharted_km, abs=0.1)


def test_a_pc5_in_the_baltic_is_safe():
    assert evaluate().conclusion == "pass"


@pytest.mark.parametrize("framing", ["transverse", "longitudinal"])
def test_the_sizes_meet_their_targets(framing):
    given = MIXED | {"framing": framing, "span_m": 1.2, "plate_thickness_mm": 18}
    results = evaluate(**given).results
    assert results["plate_beta_low"] < results["plate_beta"] < results["plate_beta_high"] < 2
    keys = ("required_plate_as_built_mm", "profile_for_target")
    sized = dict(zip(("plate_thickness_mm", "profile"), map(results.get, keys), strict=True))
    assert 0.09 < evaluate(**given | sized).results["dent_probability"] <= 0.1
    plated = evaluate(**given | {"plate_thickness_mm": results["design_thickness_mm"]}).results
    assert plated["plate_beta"] == pytest.approx(2, abs=1e-3)
    assert evaluate(**given, profile=results["design_profile"]).results["frame_beta"] >= 2


def test_the_rules_of_entry_in_canada_and_in_the_baltic(tmp_path):
    (tmp_path / "route.csv").write_text("lat,lon\n74.2,-72\n74.2,-90\n73.5,-90.2\n")
    given = {"route_file": tmp_path / "route.csv", "legs": "700 km open water", "ice_class": "IA"}
    # Type B has zone 13 from 15 July, and zone 6 from 25 August.
    for departure, permitted in (("2024-09-01", True), ("2024-08-01", False), (None, None)):
        outcome = evaluate(**given, departure=departure)
        results = outcome.results
        assert (results["canadian_zones"], results["zone_date_permitted"]) == ("6, 13", permitted)
        assert "seaward-boundary" in codes(outcome) and "no effect" not in str(outcome.warnings)
    assert ">13</text>" in _charts.polaris_map(study(**given))
    baltic = evaluate(legs="10 km 9/10 0.45 m", ice_type="baltic").results
    assert (baltic["baltic_required_class"], baltic["canadian_zones"]) == ("IB", None)


@pytest.mark.parametrize(("ice_class", "power_kw"), [("IA Super", 7840), ("IC", 2253)])
def test_the_rules_sample_ship_makes_five_knots_with_the_rules_thrust(ice_class, power_kw):
    """Annex I's power gives the rule's resistance, by P = 2.03 R^1.5 / 5 m."""
    tanker = read_ship(shipped("data", "ships", "ia_super_tanker.yaml"))
    pull_kn = (power_kw * 5 / 2.03) ** (2 / 3) / (1 - 1 / 9 - 2 / 27)
    ship = replace(tanker.in_level_ice(), stated_pull_kn=pull_kn)
    assert channel_speed_knots(ship, ice_class, tanker.hull_form) == pytest.approx(5, abs=0.01)
    weak = replace(ship, stated_pull_kn=20)
    assert channel_speed_knots(weak, ice_class, tanker.hull_form) == 0


def test_the_season_counts_the_years_and_the_days(tmp_path):
    given = northwards(tmp_path, 70, 71) | {"ice_class": "IA", "departure": "2024-07-01"}
    for day, ice in {
        "20230701": WATER,
        "20240701": OLD,
        "20230801": WATER,
        "20240801": WATER,
    }.items():
        geojson_chart(tmp_path / f"ice/{day}.json", [(ice, box(0, 69, 2, 72))])
    analysis = study(**given)
    shares = analysis.season.query("ice_class == 'IA'").set_index("date").share
    assert (shares["2 Jul"], shares["30 Jul"]) == (0.5, 1)
    assert "from 23 Jul to 13 Aug" in _charts.season_words(analysis)
    results = analysis.outcome.results
    assert results["season_days"] == 31
    assert re.search("PC2: 31; PC3: 16;", results["sailing_days_by_class"])


def test_each_input_changes_something_or_is_warned_of(tmp_path):
    fit, route = write_fit(tmp_path), northwards(tmp_path, 70, 72)["route_file"]
    chart = geojson_chart(tmp_path / "20240301.json", [(THICK, box(0, 69, 2, 73))])
    others = {
        "ship_file": {"ship_file": shipped("data", "ships", "ia_super_tanker.yaml")},
        "route_file": {"route_file": route},
        "other_route_file": {"other_route_file": route},
        "ice_file": {"ice_file": chart, "route_file": route, "legs": None},
        "no_go_file": {"no_go_file": chart},
        "departure": {"departure": "2024-03-01"},
        "legs": {"legs": "5 km old"},
        "bow_length_m": {"bow_length_m": 45},
        "ice_variables": {"ice_variables": "a"},
        "profile": {"profile": "HP 300x12"},
        "fit_file": {"fit_file": fit},
        "measured_spacing_mm": {"fit_file": write_fit(tmp_path, "kN"), "measured_spacing_mm": 500},
    }
    # Typed legs refuse find_route, which has tests of its own.
    base = {"legs": "100 km 8/10 1.1 m; 20 km 2/10 old"}
    assert idle_inputs(NAME, base, others) == ["find_route"]
