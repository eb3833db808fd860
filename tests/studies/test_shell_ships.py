"""A ship file as the source of the inputs of baltic_reliability and ice_class_check."""

import pytest
import yaml

import icelib
from icelib.errors import InputError
from icelib.resources import shipped
from icelib.shell import read_ship
from icelib.studies import get_study
from icelib.studies.damage import NO_DAMAGE_RESULTS

TANKER = shipped("data", "ships", "ia_super_tanker.yaml")
SHIP = {
    "ship_format": 1,
    "ice_class": "PC6",
    "particulars": {"length_m": 100, "beam_m": 18, "draught_m": 7, "displacement_t": 8610},
    "bow_angles": {
        "bow_stations": [0.0125, 0.0375, 0.0625, 0.0875],
        "waterline_angles_deg": [38, 33, 27, 21],
        "normal_frame_angles_deg": [42, 35, 28, 22],
    },
    "propulsion": {"power_kw": 5000},
    "steel": {"yield_stress_mpa": 355},
}
FIELD = {"frame_spacing_mm": 400, "span_m": 2, "profile": "T 280x13+100x15"}


@pytest.fixture
def ship(tmp_path):
    def write(field=FIELD, **changes):
        areas = {"areas": {"bow": field, "stern": dict(field)}}
        file = tmp_path / "ship.yaml"
        file.write_text(yaml.safe_dump({k: v for k, v in (SHIP | areas | changes).items() if v}))
        return file

    return write


def test_a_pc6_ship_gives_the_worked_example(ship):
    results = icelib.evaluate("ice_class_check", ship_file=ship()).results
    keys = "net_thickness_mm", "required_plastic_modulus_cm3", "fitted_plastic_modulus_cm3"
    assert [results[key] for key in keys] == pytest.approx([16.71, 701.2, 912.0], rel=3e-4)


def test_the_file_gives_what_typing_its_values_gives(ship):
    file = ship(FIELD | {"plate_thickness_mm": 21})
    steel = {"yield_mean_mpa": 390.5, "yield_sd_mpa": 390.5 * 0.077}
    typed = FIELD | steel | {"plate_thickness_mm": 19, "displacement_t": 8610, "power_kw": 5000}
    from_file = icelib.evaluate("baltic_reliability", ship_file=file)
    expected = icelib.evaluate("baltic_reliability", **typed).results
    # The file also gives the bow, the class and the frame's wear to the damage assessment.
    indices = expected.keys() - NO_DAMAGE_RESULTS.keys()
    assert {k: from_file.results[k] for k in indices} == pytest.approx(
        {k: expected[k] for k in indices}
    )


def test_an_input_beside_the_file_wins():
    given = {"ship_file": TANKER, "frame_spacing_mm": 350, "plastic_modulus_cm3": 900}
    inputs = get_study("baltic_reliability").parse(given)
    assert (inputs.frame_spacing_mm, inputs.profile, inputs.displacement_t) == (350, None, 25000)
    given = {"ship_file": TANKER, "hull_area": "midbody", "ice_class": "PC7"}
    inputs = get_study("ice_class_check").parse(given)
    assert (inputs.ice_class, inputs.framing) == ("PC7", "longitudinal")
    assert (inputs.sources["ice_class"], inputs.sources["framing"]) == ("user", "ship file")


def test_an_icebreakers_stern_takes_its_own_factor(ship):
    plain, breaker = (
        icelib.evaluate("ice_class_check", ship_file=ship(icebreaker=flag), hull_area="stern")
        for flag in (False, True)
    )
    ratio = breaker.results["rule_pressure_mpa"] / plain.results["rule_pressure_mpa"]
    assert ratio == pytest.approx(0.8 / 0.4)
    assert "not checked against IACS UR I2" in " ".join(breaker.warnings)


def test_the_files_constants_replace_the_unconfirmed_ones(ship):
    along = FIELD | {"framing": "longitudinal", "profile": "T 400x20+150x22"}
    usual, halved = (
        icelib.evaluate("ice_class_check", ship_file=ship(along, constants=constants)).results
        for constants in (None, {"longitudinal_divisor": 16})
    )
    key = "required_plastic_modulus_cm3"
    assert halved[key] == pytest.approx(usual[key] / 2)


@pytest.mark.parametrize(
    ("area", "constants"),
    [
        ("stern", {"least_displacement_kt": 30}),
        ("bow", {"least_bow_displacement_kt": 30}),
        ("bow", {"patch_margin": 0.5}),
        ("bow", {"patch_limited": 0}),
    ],
)
def test_a_constant_gives_the_plate_that_it_gives_the_whole_hull(ship, area, constants):
    def plates_mm(file):
        results = icelib.evaluate("ice_class_check", ship_file=file, hull_area=area).results
        return results["net_thickness_mm"], read_ship(file).check(area).sheet["tn"]

    short = FIELD | {"span_m": 0.6}
    usual, _ = plates_mm(ship(short))
    here, in_the_hull = plates_mm(ship(short, constants=constants))
    assert here == pytest.approx(in_the_hull) and abs(here - usual) > 0.1


@pytest.mark.parametrize(
    ("study", "changes", "given", "words"),
    [
        ("ice_class_check", {"bow_angles": None}, {}, "gives no bow_stations"),
        ("ice_class_check", {"propulsion": None}, {}, "gives no power_kw"),
        ("ice_class_check", {"ice_class": None}, {}, "gives no ice_class"),
        ("ice_class_check", {}, {"hull_area": "midbody"}, "no area 'midbody'"),
        ("ridge_contours", {}, {}, "gives no plate_thickness_mm in area bow: .* net_plate_mm"),
        ("baltic_reliability", {}, {}, "gives no plate_thickness_mm"),
        ("baltic_reliability", {"field": FIELD | {"profile": None}}, {}, "gives no profile"),
        ("baltic_reliability", {"field": FIELD | {"framing": "longitudinal"}}, {}, "transversely"),
    ],
)
def test_another_ships_default_never_fills_a_gap(ship, study, changes, given, words):
    with pytest.raises(InputError, match=words):
        icelib.evaluate(study, ship_file=ship(**changes), **given)


def test_other_studies_heed_an_icebreaker_and_oblique_frames(ship):
    path = ship(FIELD | {"framing_angle_deg": 45}, ice_class="PC2", icebreaker=True)
    factors = get_study("local_pressure").supplied({"ship_file": path})
    assert (factors["side_area_factor"], factors["stern_area_factor"]) == (0.65, 0.90)
    assert get_study("ridge_contours").supplied({"ship_file": path})["framing"] == "longitudinal"
