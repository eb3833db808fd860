"""For one ship and one exposure, the six ship studies give one assessment."""

import json

import pytest

import icelib
from icelib.errors import InputError, code_of, collect_warnings
from icelib.loads import sea_area_ice
from icelib.resources import shipped
from icelib.shell import assess, modelled_load, read_ship
from icelib.studies import analyse, get_study, make_record

SHIPS = [shipped("data", "ships", f"{n}.yaml") for n in ("pc5_research_ship", "ia_super_tanker")]
TAKERS = (
    "ice_class_check",
    "hull_scantlings",
    "baltic_reliability",
    "agulhas_uncertainty",
    "ridge_contours",
)
KEYS = (
    "shell_load_kn_m",
    "dent_probability",
    "frame_set_probability",
    "required_plate_as_built_mm",
    "dent_probability_class_minimum",
    "dent_probability_high",
)
VOYAGE = {
    "legs": "300 km 9/10 0.6 m; 150 km 5/10 0.9 m; 2 km 1/10 old",
    "voyages_per_year": 4,
    "service_years": 20,
}


def shared(study, **values):
    """The step that gives a study's shared keys, without its slow simulations."""
    with collect_warnings() as warnings:
        results = analyse(study, get_study(study).parse(values)).damage.results
    return {key: results[key] for key in KEYS}, set(map(code_of, warnings))


def stored(folder, results, **inputs):
    file = folder / "results.json"
    file.write_text(json.dumps(make_record("voyage_risk", inputs, results, ())))
    return file


@pytest.fixture(scope="module", params=SHIPS, ids=lambda path: path.stem)
def voyage(request):
    given = VOYAGE | {"ship_file": request.param}
    return given, icelib.evaluate("voyage_risk", **given).results


@pytest.mark.parametrize("study", TAKERS)
def test_each_study_repeats_the_voyages_assessment(study, voyage, tmp_path):
    given, results = voyage
    found, _ = shared(study, ship_file=given["ship_file"], voyage_file=stored(tmp_path, results))
    assert found == pytest.approx({key: results[key] for key in KEYS}, rel=1e-6)


@pytest.mark.parametrize("ship_file", SHIPS, ids=lambda path: path.stem)
@pytest.mark.parametrize("study", TAKERS)
def test_each_study_gives_the_librarys_assessment_in_a_sea_area(study, ship_file):
    ship, ice = read_ship(ship_file), sea_area_ice("Gulf of Finland", 600, escorted=False)
    expected = assess(ship.panel(), modelled_load(ice, ship.bow_contact()))
    area = {"load_model" if study == "ice_class_check" else "sea_area": "Gulf of Finland"}
    found, _ = shared(study, ship_file=ship_file, days_in_ice=600, escorted=False, **area)
    assert [found[key] for key in KEYS[:3]] == pytest.approx(
        [expected.shell_load_kn_m, expected.dent_probability, expected.frame_set_probability],
        rel=1e-6,
    )


def test_a_voyage_of_an_earlier_release_is_estimated_from_its_totals(voyage, tmp_path):
    given, results = voyage
    earlier = {key: value for key, value in results.items() if key != "ice_table"}
    files = {"ship_file": given["ship_file"], "voyage_file": stored(tmp_path, earlier)}
    found, codes = shared("ice_class_check", **files)
    assert "voyage-without-table" in codes
    assert 0.9 < found["shell_load_kn_m"] / results["shell_load_kn_m"] < 1.3


def test_a_voyage_is_scaled_to_the_life_or_the_days_that_are_given(voyage, tmp_path):
    given, results = voyage
    longer = icelib.evaluate("voyage_risk", **given | {"service_years": 25}).results
    files = {"ship_file": given["ship_file"], "voyage_file": stored(tmp_path, results)}
    for life in ({"service_years": 25}, {"days_in_ice": longer["days_in_ice"]}):
        found, _ = shared("ice_class_check", **files, **life)
        assert found["dent_probability"] == pytest.approx(longer["dent_probability"], rel=1e-3)
    assert "exposure-too-long" in shared("ice_class_check", **files, days_in_ice=8000)[1]


def test_a_damaged_table_of_ice_is_refused(voyage, tmp_path):
    _, results = voyage
    file = stored(tmp_path, {**results, "ice_table": results["ice_table"][:-40]})
    with pytest.raises(InputError, match="run the voyage again"):
        shared("ice_class_check", voyage_file=file)
