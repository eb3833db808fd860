"""The voyage study: against hand calculations, the known answers, and its own physics."""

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
from icelib.loads import _route, level_ice
from icelib.loads._route import LEVELS_KN_M, THICKNESSES_M, ridge_rates
from icelib.loads.level_ice import _lifetime
from icelib.loads.ridges import RidgeBow, paper_ridges, ridge_load
from icelib.navigation import read_ice
from icelib.records import load_fit
from icelib.resources import shipped
from icelib.shell import ExceedanceLoad
from icelib.studies import analyse, get_study
from icelib.studies.record import make_record
from icelib.studies.voyage_risk import published
from icelib.tables.published import published_table
from icelib.views.voyage_risk import _charts
from tests.navigation.samples import THICK, WATER, box, geojson_chart
from tests.studies.physics import assert_never_falls, cases, idle_inputs, values
from tests.studies.test_first_screens import jargon, sentences
from tests.studies.test_shell_load import BOTHNIA

NAME = "voyage_risk"
evaluate = partial(icelib.evaluate, NAME)
MIXED = {"legs": "100 km 8/10 0.6 m; 30 km 3/10 old; 50 km open water"}
CERTAIN = {"count_spread": 1, "thickness_cov": 0, "load_cov": 0, "capacity_cov": 0}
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


def test_she_sticks_in_thick_ice_unless_she_is_escorted():
    given = {"legs": "10 km open water; 24 nm 10/10 1.9 m", "ice_class": "PC1"}
    alone = study(**given)
    assert alone.places.iloc[0, :3].tolist() == [
        "she sticks",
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


def test_level_ice_alone_is_the_simulators_lifetime_load():
    found = evaluate(legs="100 km 8/10 0.6 m", ridges_per_km=0).results
    life = {"distance_km": [80 * 10 * 25], "thickness_m": [0.6]}
    direct = level_ice.lifetime_load(level_ice.Ship(), life).at().median_kn_m
    assert found["lifetime_load_kn_m"] == pytest.approx(direct, rel=0.02)
    assert found["level_ice_risk_percent"] == pytest.approx(100)


def test_rams_alone_dent_the_plate_as_brown_and_jones_say():
    """So many rams that the rest does not count. Without a set, the plate holds 12 σ (t/s/r)²."""
    given = {"legs": "10 km 10/10 old", "rams_per_km": 100, "permanent_set_mm": 0}
    given |= {"thickness_factor": 0.3, "ridges_per_km": 0, "plate_thickness_mm": 52.5}
    results = evaluate(**given, **CERTAIN, yield_sd_mpa=0).results
    capacity_mpa = 12 * 390.5 * (50 / 400 / (np.sqrt(3 + 0.2**2) - 0.2)) ** 2
    hits = 10 * 100 * 0.4 * 10 * 25
    assert results["plate_pf"] == pytest.approx(
        -np.expm1(-hits * np.exp(-capacity_mpa / 1.9)), rel=0.01
    )


def test_the_ridges_tail_against_plain_sampling():
    bow, node = RidgeBow.of(level_ice.Ship()), 30
    ridges = paper_ridges(1.6 * THICKNESSES_M[node]).to_physical(
        np.random.default_rng(1).normal(size=(4, 100_000))
    )
    keel_m = ridges["keel_m"] * THICKNESSES_M[node] ** 0.5
    # With Chai's scatter, the strength is his own, scaled to the ice type's mean.
    strength = ridges["crushing_mpa"] / np.exp(0.644 + 0.55**2 / 2)
    loads = ridge_load(bow, 2.5, ridges["layer_m"], 0.55 * strength, 2.3 * strength, keel_m)
    rates = ridge_rates(bow, "baltic", 2.5, 1.6, np.sqrt(np.expm1(0.55**2)))[node]
    for chance in (0.5, 0.01, 0.001):
        level = np.interp(-np.log(chance), -np.log(rates + 1e-300), LEVELS_KN_M)
        assert level == pytest.approx(np.quantile(loads.line_load_kn_m, 1 - chance), rel=0.04)


def test_winters_are_drawn_and_not_averaged():
    load = study(example="Arctic passage", service_years=3).bow.load
    load = replace(load, ram_hits=np.array([5.0, 20, 2000]))
    yearly, rng = load.yearly_counts, np.random.default_rng(0)
    lives = [ExceedanceLoad(LEVELS_KN_M, n).ppf(rng.random((40_000, 3))) for n in yearly]
    largest = np.choose(rng.integers(3, size=(40_000, 3)), lives).max(axis=1)
    chances = [0.15, 0.6, 0.95]
    found = ExceedanceLoad(LEVELS_KN_M, load.counts()).ppf(chances)
    assert found == pytest.approx(np.quantile(largest, chances), rel=0.01)


@pytest.mark.parametrize("framing", ["transverse", "longitudinal"])
def test_the_mend_meets_the_target(framing):
    given = MIXED | {"framing": framing, "span_m": 1.2}
    results = evaluate(**given).results
    assert results["plate_beta_low"] < results["plate_beta"] < results["plate_beta_high"] < 2
    mended = {
        "plate_thickness_mm": results["design_thickness_mm"],
        "profile": results["design_profile"],
    }
    results = evaluate(**given, **mended).results
    assert results["plate_beta"] == pytest.approx(2, abs=1e-3) and results["frame_beta"] >= 2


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
        ({"departure": "1 March"}, "departure: write the date"),
        ({"profile": "Z 100"}, "profile: "),
        ({"ice_file": "nowhere"}, "nowhere"),
    ],
)
def test_refusals(given, said):
    with pytest.raises(InputError, match=said):
        evaluate(**given)


@pytest.mark.parametrize(
    "given", [{}, get_study(NAME).presets["Arctic passage"], MIXED | {"ice_class": "none"}]
)
def test_the_first_screen_is_short_and_plain(given):
    outcome = evaluate(**given)
    assert sentences(outcome.answer) == 2 and len(outcome.answer.split()) <= 60
    words = [outcome.answer, *(f"{c.margin} {c.mend}" for c in outcome.criteria)]
    assert jargon(" ".join([*words, *(line.quality for line in outcome.headlines)])) == []
    assert outcome.results["land_km"] == outcome.results["uncharted_km"] == 0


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
    assert len(svg) < 1e6 and "nan" not in svg and "inf" not in svg


def test_the_ratios_are_as_the_warning_says():
    ratios = published._ratios()
    usual = ratios.ratio[~ratios.case.str.contains("Chai")]
    assert usual.min() > 1 and 2.5 < usual.max() < 3.5
    assert "three times" in " ".join(evaluate().warnings)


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
    path.write_text(json.dumps(make_record(NAME, {}, outcome.results, outcome.warnings)))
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
    taken = icelib.evaluate("ice_class_check", voyage_file=path, load_model="Arctic rams")
    typed = icelib.evaluate("ice_class_check", **rams, service_years=20, load_model="Arctic rams")
    assert taken.results == pytest.approx(typed.results)
    assert "not known over 7 km" in taken.warnings[0]
    assert (
        get_study("local_pressure").parse({"voyage_file": path, "rams_per_year": 5}).rams_per_year
        == 5
    )
    with pytest.raises(InputError, match="of a voyage_risk run"):
        icelib.evaluate("local_pressure", voyage_file=write_fit(tmp_path))


@pytest.mark.parametrize(
    ("legs", "given", "said"),
    [
        ("100 km 8/10 0.6 m", {"service_years": 25}, "^$"),
        ("100 km 8/10 0.6 m", {"service_years": 40}, "^The voyage's days in ice are for 25 years"),
        ("100 km 8/10 1.5 m", {}, "^The voyage's ice reaches 1.5 m"),
        (MIXED["legs"], {}, "Its rams are left out"),
        (MIXED["legs"], {"load_model": "Arctic rams", "service_years": 40}, "^$"),
    ],
)
def test_a_study_says_what_it_leaves_of_a_voyage(tmp_path, legs, given, said):
    path = tmp_path / "results.json"
    path.write_text(json.dumps(make_record(NAME, {}, evaluate(legs=legs).results, [])))
    raised = icelib.evaluate("ice_class_check", voyage_file=path, **given).warnings
    assert re.search(said, " ".join(w for w in raised if w.startswith("The voyage")))


def test_more_voyages_than_a_year_holds_are_warned_of():
    outcome = evaluate(legs="336 nm open water", voyages_per_year=400)
    assert "400 voyages take 400 days" in " ".join(outcome.warnings)


# Another hull or spacing would be simulated anew, so those keep their defaults.
ANYWHERE = cases(
    NAME,
    "voyages_per_year",
    "ridges_per_km",
    "rams_per_km",
    "thickness_factor",
    "hit_ratio",
    "plate_thickness_mm",
    "permanent_set_mm",
    "load_cov",
    "framing",
    "span_m",
    "count_spread",
)
INDICES = ["plate_beta", "frame_beta"]


@pytest.mark.parametrize(
    "name", ["voyages_per_year", "thickness_factor", "ridges_per_km", "rams_per_km", "layer_ratio"]
)
@settings(max_examples=3)
@given(base=ANYWHERE, data=st.data())
def test_more_exposure_or_thicker_ice_never_lowers_the_load(name, base, data):
    pair = [data.draw(values(NAME, name)) for _ in range(2)]
    # The frame that level ice loads most may change, which moves the load a little.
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


def test_each_input_changes_something_or_is_warned_of(tmp_path, monkeypatch):
    """Each hull is given the default one's simulation, so the hull's shape must act on its own."""
    response = _lifetime.hull_response
    monkeypatch.setattr(
        _lifetime,
        "hull_response",
        lambda _, i, b, s, *rest: response(level_ice.Ship().hull, i, b, 0.4, *rest),
    )
    fit, route = write_fit(tmp_path), northwards(tmp_path, 70, 72)["route_file"]
    chart = geojson_chart(tmp_path / "20240301.json", [(THICK, box(0, 69, 2, 73))])
    others = {
        "ship_file": {"ship_file": shipped("data", "ships", "ia_super_tanker.yaml")},
        "route_file": {"route_file": route},
        "other_route_file": {"other_route_file": route},
        "ice_file": {"ice_file": chart, "route_file": route, "legs": None},
        "departure": {"departure": "2024-03-01"},
        "legs": {"legs": "5 km old"},
        "bow_length_m": {"bow_length_m": 45},
        "ice_variables": {"ice_variables": "a"},
        "profile": {"profile": "HP 300x12"},
        "fit_file": {"fit_file": fit},
        "measured_spacing_mm": {"fit_file": write_fit(tmp_path, "kN"), "measured_spacing_mm": 500},
    }
    try:
        assert idle_inputs(NAME, {"legs": "100 km 8/10 1.1 m"}, others) == []
    finally:
        _route._level_rates.cache_clear()
        _route._governing.cache_clear()
