import json
import math
from xml.etree import ElementTree

import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import icelib
from icelib.errors import InputError, collect_warnings
from icelib.resources import shipped
from icelib.strength.rules import CONSTANTS
from icelib.studies import analyse, get_study
from icelib.studies.hull_scantlings.published import checks
from icelib.studies.record import make_record
from icelib.views import hull_scantlings as views
from tests.studies import physics

NAME = "hull_scantlings"
POLAR = shipped("data", "ships", "pc5_research_ship.yaml")
TANKER = shipped("data", "ships", "ia_super_tanker.yaml")
SHIPS = st.sampled_from([{}, {"ship_file": TANKER}])
CASES = physics.cases(
    NAME,
    "ice_class",
    "displacement_t",
    "power_kw",
    "frame_spacing_mm",
    "yield_stress_mpa",
    "icebreaker",
    "astern_in_ice",
    "floe_diameter_m",
)


def run(**inputs):
    return icelib.evaluate(NAME, **inputs)


def edited(folder, path, change):
    ship = yaml.safe_load(path.read_text(encoding="utf-8"))
    change(ship)
    (folder / "ship.yaml").write_text(yaml.safe_dump(ship), encoding="utf-8")
    return folder / "ship.yaml"


def unusual(ship):
    """A ship that takes the branches which the examples leave out."""
    ship["hull_form"] |= {"bow_form": "vertical", "bow_shape_exponent": 0.5}
    ship["hull_form"] |= {"entrance_angle_deg": 45, "stem_angle_deg": 78}
    ship["areas"]["bow"] |= {"web_angle_deg": 70, "simple_support": True, "span_m": 0.6}
    ship["areas"]["bow"]["web_frame"] |= {"stiffener_spacing_mm": 400}
    ship["areas"]["stern"] |= {"brackets": True}
    ship["areas"]["stern"]["stringer"] |= {"distance_to_belt_m": 0.5, "distance_to_next_m": 2}


def test_the_examples_meet_their_own_class_and_not_a_higher_one():
    assert run(ship_file=POLAR).results == run().results
    assert [run(ship_file=ship).verdict for ship in (POLAR, TANKER)] == ["pass", "pass"]
    assert run(ice_class="PC3").verdict == run(ship_file=TANKER, power_kw=7800).verdict == "fail"
    assert [check.verdict for check in checks()] == ["reproduced"]


def test_every_line_of_the_working_can_be_followed_by_hand(tmp_path):
    by_hand = {
        f.__name__: lambda a, f=f: f(math.radians(a)) for f in (math.sin, math.cos, math.tan)
    }
    by_hand |= {"sqrt": math.sqrt, "atan": lambda ratio: math.degrees(math.atan(ratio))}
    odd = edited(tmp_path, TANKER, unusual)
    for inputs in (
        {},
        {"ship_file": TANKER},
        {"ship_file": odd},
        {"ship_file": odd, "ice_class": "PC6"},
    ):
        working = run(**inputs).tables["working"].query("formula != ''")
        assert len(working) > 150
        for row in working.itertuples():
            result = eval(row.values_put_in.replace("^", "**"), dict(by_hand))
            assert result == pytest.approx(row.result, rel=2e-3, abs=1e-4), row


def test_the_sizes_that_it_offers_do_pass(tmp_path):
    members = run(ice_class="PC3").tables["members"].query("would_pass != ''")

    def fit(ship):
        for row in members.itertuples():
            size = float(row.would_pass[:-3]) if row.member == "Plate" else row.would_pass
            ship["areas"][row.area.lower()][
                "plate_thickness_mm" if row.member == "Plate" else "profile"
            ] = size

    after = run(ship_file=edited(tmp_path, POLAR, fit), ice_class="PC3")
    assert len(members) > 10 and after.results["utilisation"] <= 1
    # PC3 strengthens the midbody's bottom, which the file lacks.
    assert after.criteria[0].passed is None and "midbody bottom" in after.criteria[0].mend


def test_a_withheld_pass_is_not_told_as_one_and_sized_members_do_not_count(tmp_path):
    def partly_drawn(ship):
        del ship["areas"]["stern lower"], ship["areas"]["bow"]["profile"]

    outcome = run(ship_file=edited(tmp_path, POLAR, partly_drawn))
    assert outcome.conclusion == "inconclusive"
    assert "PC5 is inconclusive, since the ship file lacks 1" in outcome.answer
    results = outcome.results
    areas = [value for key, value in results.items() if key.endswith("_utilisation") and value]
    assert max(areas) == results["utilisation"] and results["stern_lower_utilisation"] is None


def test_an_extent_that_is_not_given_is_not_said_to_pass(tmp_path):
    def no_extents(ship):
        for area in ship["areas"].values():
            area |= {"above_waterline_m": None, "below_waterline_m": None}

    assert run(ship_file=edited(tmp_path, POLAR, no_extents)).criteria[1].subject == "Steel grade"


def test_the_mass_of_a_box_by_hand(tmp_path):
    def box(ship):
        for area in ship["areas"].values():
            area |= {"shell_area_m2": 100, "plate_thickness_mm": 20, "profile": "FB 200x20"}

    results = run(ship_file=edited(tmp_path, TANKER, box)).results
    assert results["fitted_steel_mass_t"] == pytest.approx(300 * (0.02 + 0.004 / 0.4) * 7.85)
    midbody = run().tables["belt"].iloc[2]
    assert midbody.shell_m2 == pytest.approx(2 * (103.53 - 40.872) * (1.15 + 1 + 1.5), rel=0.005)


@pytest.mark.parametrize("inputs", [{}, {"ship_file": TANKER}])
def test_a_higher_class_takes_more_steel(inputs):
    assert (run(**inputs).tables["classes"].step_t[1:] > 0).all()


@pytest.mark.parametrize(("ship", "area"), [(POLAR, "bow"), (TANKER, "bow"), (TANKER, "midbody")])
def test_an_area_agrees_with_the_study_of_one_plate_field(ship, area):
    one = icelib.evaluate("ice_class_check", ship_file=ship, hull_area=area).results
    whole = run(ship_file=ship).tables["indices"].set_index("area").loc[area.capitalize()]
    assert whole.plate_index == pytest.approx(one["plate_design_beta"])
    assert whole.frame_index == pytest.approx(one["frame_beta"])


def test_marks_follow_what_is_unconfirmed(tmp_path):
    def own_additions(ship):
        ship["areas"]["midbody"]["corrosion_addition_mm"] = 2

    def mark(**inputs):
        members = run(**inputs).tables["members"]
        return members.query("area == 'Midbody' and member == 'Plate'").mark.item()

    assert (mark(), mark(ship_file=edited(tmp_path, POLAR, own_additions))) == ("†", "")
    assert mark(ship_file=TANKER) == ""


def test_every_constant_can_be_replaced(tmp_path):
    odd = {"ship_file": edited(tmp_path, TANKER, unusual), "ice_class": "PC6"}
    small = {"displacement_t": 6000, "ice_class": "PC4", "icebreaker": True}
    used = "\n".join(
        "\n".join(run(**case).tables["working"].formula)
        for case in ({}, odd, small, {"ship_file": TANKER})
    )
    elsewhere = {"upright_web_deg": 60, "bow_end_deg": 15, "bow_end_share": 0.1}
    elsewhere |= {"patch_limited": 0, "least_bow_displacement_kt": 30}
    elsewhere |= {"shoulder_share": 0.1, "stern_share": 0.3}
    of_the_mechanics = {
        name
        for name, constant in CONSTANTS.items()
        if constant.subject in ("the glancing impact", "Daley's frame capacities")
    }
    assert {name for name in CONSTANTS if name not in used} - of_the_mechanics == set(elsewhere)
    before = run(**odd).results
    for name, value in (elsewhere | {"wedge_deg": 120, "floe_mass_factor": 2}).items():
        assert run(**odd, constants=f"{name}={value}").results != before, name
    for text in ("wedge=120", "wedge_deg=1", "wedge_deg", "wedge_deg=1,5"):
        with pytest.raises(InputError, match="constants"):
            run(constants=text)


def test_a_ships_name_stays_text(tmp_path):
    path = edited(tmp_path, POLAR, lambda ship: ship.update(name='<b>"A & B'))
    drawing = ElementTree.fromstring(views.sketch(get_study(NAME).parse({"ship_file": path})))
    assert drawing.get("aria-label").startswith('<b>"A & B')


@pytest.mark.parametrize(
    ("name", "keys", "sign"),
    [
        ("displacement_t", ["bow_required_thickness_mm", "midbody_required_thickness_mm"], 1),
        ("days_in_ice", ["plate_beta", "frame_beta"], -1),
        ("days_in_ice", ["dent_probability", "frame_set_probability"], 1),
        ("ice_thickness_m", ["safe_speed_knots"], -1),
        ("floe_diameter_m", ["safe_speed_knots"], -1),
        ("yield_stress_mpa", ["stern_required_thickness_mm"], -1),
    ],
)
@settings(max_examples=5)
@given(data=st.data())
def test_physics(name, keys, sign, data):
    pair = data.draw(st.tuples(*[physics.values(NAME, name)] * 2))
    physics.assert_never_falls(
        NAME, data.draw(SHIPS) | data.draw(CASES), name, pair, keys, sign=sign
    )


def test_more_steel_never_lowers_an_index_or_the_safe_speed(tmp_path):
    found = []
    for step in range(0, 7, 2):
        steel = {
            "plate_thickness_mm": 10 + 6 * step,
            "profile": f"FB {120 + 60 * step}x{10 + 4 * step}",
        }
        path = edited(
            tmp_path,
            POLAR,
            lambda ship, steel=steel: [a.update(steel) for a in ship["areas"].values()],
        )
        results = run(ship_file=path).results
        found.append([results[key] for key in ("plate_beta", "frame_beta", "safe_speed_knots")])
    assert all(
        list(column) == sorted(column) and column[0] < column[-1]
        for column in zip(*found, strict=True)
    )


def test_no_input_is_idle():
    own = {"load_location_kn_m": 200, "load_scale_kn_m": 100}
    others = {"ship_file": {"ship_file": TANKER}, "constants": {"constants": "wedge_deg=120"}}
    others |= dict.fromkeys(own, own)
    others |= {"spacings_mm": {"spacings_mm": [500]}, "steels_mpa": {"steels_mpa": [500]}}
    others |= {"optimise": {"optimise": "mass", "spacings_mm": [500]}}
    # The two of a measured fit are tried with the load that the shell studies share.
    idle = physics.idle_inputs(NAME, {"days_in_ice": 500}, others)
    assert set(idle) == {"fit_file", "measured_spacing_mm"}


def test_a_target_adds_a_verdict_on_damage():
    assert run(ship_file=TANKER, target_probability=0.5).conclusion == "pass"
    strict = run(ship_file=TANKER, target_beta=4.5)
    assert strict.conclusion == "fail"
    assert all(criterion.passed for criterion in strict.questions["Ice class"])


def bare(ship):
    for area in ship["areas"].values():
        del area["plate_thickness_mm"], area["profile"]


def test_what_is_not_fitted_gets_no_verdict_and_a_polar_ship_no_baltic_load(tmp_path):
    path = edited(tmp_path, POLAR, bare)
    outcome = run(ship_file=path)
    shown = " ".join([outcome.answer, *outcome.warnings, *(h.key for h in outcome.headlines)])
    assert outcome.conclusion is None
    assert "Bothnia" not in shown and "probability" not in shown and "†" not in shown
    assert "Bay of Bothnia" in run(ship_file=path, sea_area="Bay of Bothnia").answer


def test_safe_speeds_rise_with_the_class_in_the_same_ice_and_have_no_step():
    outcome = run(ship_file=TANKER, ice_thickness_m=1.5)
    assert outcome.tables["classes_in_ice"].safe_speed_knots.diff()[1:].gt(0).all()
    assert "safe_speed_knots" in [headline.key for headline in outcome.headlines]
    assert "safe_speed_knots" not in [headline.key for headline in run(ship_file=TANKER).headlines]
    # Her fitted bow is the same against either class, and so is the ice.
    assert (
        len({run(ship_file=TANKER, ice_class=c).results["safe_speed_knots"] for c in ("IC", "IA")})
        == 1
    )
    with collect_warnings():
        speed = analyse(NAME, get_study(NAME).parse({"ship_file": TANKER})).speed
    knots = speed.among(np.linspace(0.3, 2, 341), 100)
    assert knots.min() < knots.max() / 3
    assert (knots[1:] / knots[:-1]).min() > 0.85


def test_a_failing_stem_is_drawn_and_fails_the_bows_card(tmp_path):
    path = edited(tmp_path, TANKER, lambda ship: ship["stem"].update(plate_thickness_mm=18))
    study = analyse(NAME, get_study(NAME).parse({"ship_file": path}))
    assert "✗ Stem 1." in views.side_view(study.ship, study.hull)
    texts = [
        node.text for node in ElementTree.fromstring(views.sections(study.hull)[0]) if node.text
    ]
    assert texts[0] == "Bow" and texts[1].startswith("✗ fails") and "Stem" in texts


@pytest.mark.parametrize(
    ("ship", "inputs", "mass"),
    [
        (POLAR, {"use_fitted": False, "ice_class": "PC3"}, "fitted_steel_mass_t"),
        (TANKER, {"use_fitted": False, "yield_stress_mpa": 500}, "fitted_steel_mass_t"),
        (TANKER, {"optimise": "cost", "spacings_mm": [350, 600]}, "optimised_steel_mass_t"),
        (
            POLAR,
            {"optimise": "mass", "spacings_mm": [500], "steels_mpa": [500]},
            "optimised_steel_mass_t",
        ),
    ],
)
def test_the_written_ship_is_complete_and_passes(tmp_path, ship, inputs, mass):
    outcome = run(ship_file=ship, **inputs)
    (tmp_path / "new.yaml").write_bytes(outcome.files["ship.yaml"])
    again = run(ship_file=tmp_path / "new.yaml")
    assert again.conclusion == "pass"
    assert "sized" not in set(again.tables["members"].verdict)
    assert again.results["fitted_steel_mass_t"] == pytest.approx(outcome.results[mass])
    if "optimise" in inputs:
        cost_musd = outcome.results["optimised_cost_musd"]
        assert again.results["fitted_cost_musd"] == pytest.approx(cost_musd)


def test_the_best_belt_is_charted_when_no_layout_suits_every_area():
    given = {"ship_file": TANKER, "optimise": "mass", "framing_choice": "own", "spacings_mm": [400]}
    study = analyse(NAME, get_study(NAME).parse(given))
    with collect_warnings():
        assert study.passing_belts.empty
        assert len(views.mass_against_cost(study).to_dict()["layer"]) == 2


def test_a_voyage_shows_what_the_next_class_buys(tmp_path):
    voyage = icelib.evaluate("voyage_risk", legs="200 km 10/10 0.8 m")
    results = dict(voyage.results) | {"sailing_days_by_class": "PC4: 40; PC5: 12"}
    record = make_record("voyage_risk", {"legs": "200 km 10/10 0.8 m"}, results, [])
    (tmp_path / "results.json").write_text(json.dumps(record), encoding="utf-8")
    outcome = run(voyage_file=tmp_path / "results.json")
    results = outcome.results
    assert (results["sailing_days"], results["next_class_sailing_days"]) == (12, 40)
    assert results["next_class_dent_probability"] < results["dent_probability_class_minimum"]
    assert f"PC4 would cost {results['next_class_added_cost_musd']:.2f} million" in outcome.answer
