import math

import numpy as np
import pandas as pd
import pytest

from icelib.errors import InputError, collect_warnings
from icelib.resources import shipped
from icelib.shell import Ship, impact_force_mn, read_ship, safe_speed, scantle
from icelib.shell._safe_speed import CLASS_ICE, class_impact
from icelib.strength import polar_class, polar_shell
from icelib.strength._polar_hull import GRADES, required_grade

POLAR = read_ship(shipped("data", "ships", "pc5_research_ship.yaml"))
FIELD = {"frame_spacing_mm": 400, "span_m": 2}


def ship(size=(), area=(), **parts):
    particulars = POLAR.particulars.model_dump() | {"displacement_t": 13687} | dict(size)
    base = POLAR.model_dump() | {"particulars": particulars, "areas": {"bow": FIELD | dict(area)}}
    return Ship(**base | parts)


def check(ship, ice_class=None):
    with collect_warnings():
        return scantle(ship, ice_class)


def required(hull, area, member):
    return [d.required for m in hull.areas[area].members if m.name == member for d in m.demands]


def test_the_nine_sample_ships_of_annex_i(reference_data):
    misses = []
    for row in pd.read_csv(reference_data / "fsicr_sample_ships.csv").itertuples():
        sample = ship(
            {"length_m": row.length_m, "beam_m": row.beam_m, "draught_m": row.draught_m}
            | {"lower_draught_m": None},
            hull_form={
                "bow_length_m": row.bow_length_m,
                "parallel_length_m": row.parallel_length_m,
                "bow_waterplane_m2": row.bow_waterplane_m2,
                "stem_angle_deg": row.phi1_deg,
                "quarter_beam_waterline_angle_deg": row.alpha_deg,
                "quarter_beam_rake_deg": row.phi2_deg,
            },
            propulsion={"power_kw": 9000, "propellers": 1}
            | {"pitch": "fixed" if "FP" in row.propeller else "controllable"}
            | {"propeller_diameter_m": row.propeller_diameter_m},
        )
        misses.append(check(sample, row.ice_class).power.demands[0].required - row.power_kw)
    # The regulation's own formulas give 5,345 kW for its seventh ship, which it prints as 5,343.
    assert misses == [0, 0, 0, 0, 0, 0, 2, 0, 0]


def test_the_power_takes_its_angles_from_a_wedge():
    rows = [[0, 0, 50], [21.7, 10.85, 50], [121.8, 10.85, 90]]
    stated = {"bow_length_m": 21.7, "parallel_length_m": 100, "bow_waterplane_m2": 21.7 * 10.85}
    rake = math.degrees(math.atan(math.tan(math.radians(50)) / math.sqrt(5)))
    stated |= {"stem_angle_deg": rake, "quarter_beam_rake_deg": rake}
    stated |= {"quarter_beam_waterline_angle_deg": math.degrees(math.atan(0.5))}
    rows.insert(1, [20, 10, 50])
    derived, given = (
        check(ship(hull_form=form), "IA Super").power.demands[0].required
        for form in ({"waterline": rows, "parallel_length_m": 100}, stated)
    )
    assert derived == pytest.approx(given, abs=1)


def test_baltic_girders_and_stem_worked_separately():
    girders = {"stringer": {"span_m": 2.4}, "web_frame": {"spacing_m": 2.4, "span_m": 4}}
    girders["web_frame"]["profile"] = "T 800x20+160x20"
    hull = check(ship(area=girders), "IA Super")
    assert required(hull, "bow", "stringer") == pytest.approx([1090.3, 62.79], abs=0.05)
    # The flange is a fifth of the web, for which the rule's table has 1.23 and 0.44.
    area = 1e4 * math.sqrt(3) * 1.23 * 1.1 * 1.685 / 355
    modulus = 1e6 * 0.193 * 1.685 * 4 / (355 * math.sqrt(1 - (0.44 * area / 192) ** 2))
    assert required(hull, "bow", "web frame") == pytest.approx([modulus, area], rel=5e-4)
    assert required(hull, "bow", "stem") == pytest.approx([18.39 / math.sqrt(0.75) + 2], abs=0.01)
    assert not required(hull, "bow", "blunt bow")
    blunt = POLAR.hull_form.model_dump() | {"entrance_angle_deg": 50, "stem_angle_deg": 78}
    assert required(check(ship(hull_form=blunt), "IA Super"), "bow", "blunt bow")
    assert [part.end_m for part in hull.belt.values()] == pytest.approx([40.872, 100.872, 121.8])


def test_the_hull_girder_worked_separately():
    size = {"waterplane_coefficient": 2200 / (121.8 * 21.7)}
    fitted = {"section_modulus_m3": 1.5, "still_water_moment_mn_m": 300}
    girder = check(ship(size, hull_girder=fitted)).girder
    modulus, force, moment = (demand.required for demand in girder.demands)
    assert (force, moment) == pytest.approx((10.80, 156.3), abs=0.05)
    assert modulus == pytest.approx(456.3 / (0.8 * 0.41 * 845), rel=1e-3) and not girder.passed
    # The formula of a blunt bow must hold a wedge as its special case.
    wedge = {"entrance_angle_deg": 30, "bow_length_m": 10.85 * math.sqrt(3) + 1e-9}
    forms = [POLAR.hull_form.model_dump() | wedge | {"bow_shape_exponent": e} for e in (None, 1)]
    forces = [check(ship(size, hull_form=form), "PC1").girder.demands[1].required for form in forms]
    assert forces == pytest.approx([13.99 * 7.46 / 2.5] * 2, rel=1e-3)


def test_the_polar_working_agrees_with_the_rule_functions():
    rng = np.random.default_rng(14)
    for _ in range(30):
        grade, form = f"PC{rng.integers(1, 8)}", rng.choice(["icebreaking", "vertical", "bulbous"])
        area = {"frame_spacing_mm": rng.uniform(200, 900), "span_m": rng.uniform(0.9, 3)}
        area |= [{}, {"framing": "longitudinal"}, {"framing_angle_deg": 40}][rng.integers(3)]
        shape = {"bow_form": str(form) if grade > "PC5" else "icebreaking"}
        sample = ship(area=area, hull_form=POLAR.hull_form.model_dump() | shape)
        tonnes = math.exp(rng.uniform(7, 12.5))
        size = sample.particulars.model_copy(update={"displacement_t": tonnes})
        for name, got in check(
            sample.model_copy(update={"particulars": size}), grade
        ).areas.items():
            patch = polar_class.hull_load(grade, tonnes)
            if polar_class.takes_bow_load(grade, name):
                patch = polar_class.bow_load(grade, tonnes, sample.bow())
            field = polar_shell.PolarField(
                area["frame_spacing_mm"],
                area["span_m"],
                355,
                polar_class.area_factor(grade, name),
                got.area.angle_deg,
                name.endswith("bottom"),
            )
            plate = polar_shell.net_thickness_mm(patch, field)
            plate += polar_class.corrosion_addition_mm(grade, name, protected=True)
            assert got.members[0].demands[0].required == pytest.approx(plate)
            if shear := polar_shell.shear_area_cm2(patch, field):
                assert got.members[1].demands[1].required == pytest.approx(shear)


@pytest.mark.parametrize("grade", ["PC5", "IA"])
def test_a_stern_for_going_astern_is_a_bow(grade):
    drive = POLAR.propulsion.model_dump() | {"astern_in_ice": True}
    hull = check(ship(propulsion=drive), grade)
    assert required(hull, "stern", "plate") == required(hull, "bow", "plate")
    assert hull.areas["stern"].mark == "†"


def test_going_astern_does_not_silently_lighten_a_stern():
    size = {"length_m": 330, "beam_m": 60, "draught_m": 15, "depth_m": 25, "displacement_t": 240000}
    form = POLAR.hull_form.model_dump() | {"bow_length_m": 80}
    drive = {"power_kw": 50000, "astern_in_ice": True}
    with collect_warnings() as said:
        scantle(ship(size, hull_form=form, propulsion=drive, icebreaker=True), "PC7")
    assert any("check it as a stern too" in message for message in said)


def test_an_icebreaker_has_a_stronger_stern_and_a_bottom():
    ordinary, breaker = (check(ship(icebreaker=flag)) for flag in (False, True))
    net = [required(hull, "stern", "plate")[0] - 2 for hull in (ordinary, breaker)]
    assert net[1] / net[0] == pytest.approx(math.sqrt(0.8 / 0.5))
    assert set(breaker.areas) - set(ordinary.areas) == {"midbody bottom"}
    assert (
        ship().area_factor("bow"),
        POLAR.model_copy(update={"icebreaker": True}).area_factor("stern"),
    ) == (None, 0.8)


def test_steel_grades_at_the_edges_of_the_table():
    cases = [("PC5", 2, 10), ("PC5", 2, 10.5), ("PC5", 2, 25.5), ("PC6", 2, 25), ("PC3", 3, 36)]
    assert "".join(GRADES[required_grade(*case)] for case in cases) == "BDEBF"
    assert not check(ship(area={"grade": "AH36"})).areas["bow"].passed


@pytest.mark.parametrize("grade", CLASS_ICE)
def test_a_class_own_impact_gives_its_bow_force(grade):
    ice = CLASS_ICE[grade]
    force = impact_force_mn(
        POLAR, ice.speed_m_s, ice.thickness_m, ice.crushing_mpa, ice.flexural_mpa
    )
    assert force == pytest.approx(
        polar_class.bow_load(grade, 13632, POLAR.bow()).force_mn, rel=0.05
    )


@pytest.mark.parametrize("grade", CLASS_ICE)
@pytest.mark.parametrize("form", ["icebreaking", "vertical", "bulbous"])
def test_so_it_does_on_small_large_and_blunt_bows(grade, form):
    for scale, entrance, stem in ((0.5, 20, 20), (1, 55, 70), (2.4, 45, 45)):
        size = {"length_m": 120, "beam_m": 22, "draught_m": 8, "depth_m": 11}
        size = {key: scale * value for key, value in size.items()}
        size |= {"displacement_t": 14000 * scale**3, "lower_draught_m": None}
        shape = {"bow_length_m": 34 * scale, "entrance_angle_deg": entrance, "bow_form": form}
        shape |= {"stem_angle_deg": stem, "shoulder_slope_deg": 88}
        size |= {"perpendiculars_length_m": None}
        sample = ship(size, hull_form=shape, ice_class=grade)
        rule = check(sample).areas["bow"].load["F"]
        assert class_impact(sample)["F"] == pytest.approx(rule, rel=0.05)


def test_the_impact_worked_separately():
    angles = {"bow_stations": [0.05], "waterline_angles_deg": [30], "normal_frame_angles_deg": [45]}
    rows = [[0, 0, 45], [6.09, 4, 45], [30, 10.85, 70], [121.8, 10.85, 90]]
    sample = ship(bow_angles=angles, hull_form={"waterline": rows})
    sheet = class_impact(sample)
    assert (sheet["Co"], sheet["Fp"]) == pytest.approx((2.269, 6.896), rel=1e-3)
    assert sheet["F"] == pytest.approx(6.673, rel=0.01)


def test_the_safe_speed_by_popov_grows_as_the_force_to_seven_ninths():
    # The worked impact above: 6.896 MN at 2 m/s.
    angles = {"bow_stations": [0.05], "waterline_angles_deg": [30], "normal_frame_angles_deg": [45]}
    rows = [[0, 0, 45], [6.09, 4, 45], [30, 10.85, 70], [121.8, 10.85, 90]]
    sample = ship(bow_angles=angles, hull_form={"waterline": rows})
    lines = safe_speed(sample, check(sample).areas["bow"], 2, 1).working(3)
    found = {line.symbol: line.result for line in lines}
    assert found["Vp"] == pytest.approx(2 * (found["F"] / 6.896) ** (7 / 9), rel=1e-3)
    assert found["V"] == pytest.approx(2 * (found["F"] / 6.673) ** (1 / 1.28), rel=0.01)


def test_a_vertical_bow_with_just_the_rule_s_plate_bears_just_the_class_s_speed():
    size = {"length_m": 230, "beam_m": 44, "draught_m": 14.5, "depth_m": 21}
    size |= {"displacement_t": 125000}
    shape = {"bow_form": "vertical", "bow_length_m": 50, "entrance_angle_deg": 40}
    shape |= {"stem_angle_deg": 75, "shoulder_slope_deg": 88}
    parts = {"hull_form": shape, "ice_class": "PC6"}
    plate = required(check(ship(size, **parts)), "bow", "plate")[0]
    sample = ship(size, {"plate_thickness_mm": plate, "profile": "T 900x40+300x40"}, **parts)
    knots = safe_speed(sample, check(sample).areas["bow"], 1.5, 0.7).knots(2.8)
    assert knots * 1852 / 3600 == pytest.approx(1.75, rel=0.02)


def test_at_the_safe_speed_the_impact_just_uses_up_the_bow():
    angles = {"bow_stations": [0.05], "waterline_angles_deg": [30], "normal_frame_angles_deg": [45]}
    sample = ship(
        area={"plate_thickness_mm": 22.5, "profile": "T 400x16+120x20"}, bow_angles=angles
    )
    limits = safe_speed(sample, check(sample).areas["bow"], 2, 1)
    force = impact_force_mn(sample, limits.knots(5, 80) * 1852 / 3600, 5, 2, 1, 80)
    aspect = 7.464 * math.sqrt(0.5)
    width = ((force / 2) ** (1 / 0.9) * aspect) ** 0.35
    patch = polar_class.Patch(force, force / width, force * aspect / width**2)
    needed = polar_shell.net_thickness_mm(patch, polar_shell.PolarField(400, 2, 355))
    assert needed == pytest.approx(20, rel=1e-3) and limits.knots(0.5) == math.inf


def test_a_refusal_of_the_rule_names_the_area_and_its_line(tmp_path):
    text = shipped("data", "ships", "ia_super_tanker.yaml").read_text(encoding="utf-8")
    path = tmp_path / "ship.yaml"
    path.write_text(
        text.replace("frame_spacing_mm: 400", "frame_spacing_mm: 160"), encoding="utf-8"
    )
    line = text.splitlines().index("  midbody:") + 1
    with pytest.raises(InputError, match=f"line {line}, area midbody: the rule for longitudinals"):
        scantle(read_ship(path))
