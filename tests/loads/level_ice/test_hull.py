from math import atan, cos, degrees, radians, tan

import numpy as np
import pytest

from icelib.errors import InputError
from icelib.loads.level_ice import Ice, Ship, cone, parametric_hull, read_waterline
from icelib.loads.level_ice.lindqvist import lindqvist_resistance, lindqvist_speed_m_s
from icelib.resources import shipped

HEADER = "x_m,half_breadth_m,slope_deg\n"


def read(tmp_path, text):
    path = tmp_path / "waterline.csv"
    path.write_text(text, encoding="utf-8")
    return read_waterline(path)


def test_parametric_hull_has_the_particulars_of_table_4_1_and_the_angles_asked_for():
    hull = parametric_hull()
    assert (hull.length_m, hull.beam_m) == pytest.approx((121.8, 21.7))
    assert (hull.entrance_angle_deg, hull.stem_angle_deg) == pytest.approx((30, 25), abs=0.1)
    assert [hull.slope_at_deg(aft) for aft in (0, 36, 60)] == pytest.approx([43, 65, 90], abs=0.01)


def test_cone_is_a_circle():
    assert np.hypot(*cone(20, 45).outline_m().T) == pytest.approx(10)


def test_shipped_waterline_is_the_parametric_one_to_a_centimetre():
    table, hull = read_waterline(shipped("data", "examples", "waterline.csv")), parametric_hull()
    breadth = np.interp(-table.x_m, -hull.x_m, hull.half_breadth_m)
    assert table.half_breadth_m == pytest.approx(breadth, abs=0.01)


def test_waterline_reads_a_spreadsheets_headings_in_any_order_of_rows(tmp_path):
    hull = read(tmp_path, "Slope (°);X (m);Half-breadth (m)\n60;80,5;10\n40;100;0\n90;0;10\n")
    assert hull.x_m == pytest.approx([50, 30.5, -50])
    assert hull.slope_deg == pytest.approx([40, 60, 90])


def test_frame_angle_becomes_the_slope_square_to_the_waterline(tmp_path):
    hull = read(
        tmp_path, "x_m,half_breadth_m,frame_angle_deg\n0,10,0\n80,10,0\n90,5,45\n100,0,50\n"
    )
    assert hull.slope_deg[0] == pytest.approx(90 - degrees(atan(tan(radians(50)) * cos(atan(0.5)))))
    assert hull.slope_deg[-1] == pytest.approx(90)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,y,angle\n0,10,90\n80,10,60\n100,0,40\n", "needs the columns"),
        (HEADER + "0,0,40\n20,10,60\n100,10,90\n", "increases towards the bow"),
        (HEADER + "0,10,90\n80,10,60\n80,-10,60\n100,0,40\n", "one side only"),
        (HEADER + "0,10000,90\n80000,10000,60\n100000,0,40\n", "in metres"),
        (HEADER + "0,10,1.57\n80,10,1.05\n100,0,0.7\n", "degrees"),
        (HEADER + "0,10,90\n80,,60\n100,0,40\n", "half_breadth_m has a gap"),
        (HEADER + "0,10,90\n80,-10,60\n100,0,40\n", "above 0"),
        (HEADER + "0,10,90\n100,0,40\n", "3 to 5000 stations"),
    ],
)
def test_bad_waterlines_are_refused_with_the_mend(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, text)


def test_a_bow_too_short_for_its_entrance_angle_is_refused():
    with pytest.raises(InputError, match=r"at least 18\.8 m"):
        parametric_hull(bow_length_m=15)


def test_lindqvist_matches_an_independent_calculation():
    hull = parametric_hull(bow_length_m=10.85 / tan(radians(30)))
    ice = Ice(1.0, 0.5, elastic_modulus_gpa=2, poisson_ratio=0.3, water_density_kg_m3=1025)
    parts = lindqvist_resistance(Ship(hull), ice, 5 * 1852 / 3600)
    assert list(vars(parts).values()) == pytest.approx([156.6, 94.8, 359.3, 1151.0], abs=0.06)


def test_lindqvists_speed_balances_net_thrust_and_is_zero_in_ice_too_thick():
    ship = Ship()
    speed = lindqvist_speed_m_s(ship, Ice(1.0))
    resistance = lindqvist_resistance(ship, Ice(1.0), speed).total_kn
    assert ship.net_thrust_kn(speed) == pytest.approx(resistance)
    assert lindqvist_speed_m_s(ship, Ice(3.0)) == 0
