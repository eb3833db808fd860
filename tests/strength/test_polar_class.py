"""No example of IACS UR I2 is to hand: the figures are from independent hand calculations."""

from dataclasses import astuple, replace

import pytest

from icelib.errors import InputError
from icelib.strength import polar_class as polar
from icelib.strength.polar_shell import PolarField, net_thickness_mm, shear_area_cm2

BOW = polar.Bow((0.0125, 0.0375, 0.0625, 0.0875), (38, 33, 27, 21), (42, 35, 28, 22))
FIELD = PolarField(400, 2, 355)
LONGITUDINAL = replace(FIELD, framing_angle_deg=0)


def test_loads_at_the_stations_of_a_pc6_bow():
    expected = [
        (4.6967, 1.7124, 3.1163),
        (4.6937, 1.8065, 2.9751),
        (4.4587, 1.8779, 2.7701),
        (4.0210, 1.9082, 2.5306),
    ]
    for patch, row in zip(polar.station_loads("PC6", 8610, BOW), expected, strict=True):
        assert astuple(patch) == pytest.approx(row, abs=5e-5)


def test_force_line_load_and_pressure_are_each_the_largest_of_their_own():
    patch = polar.bow_load("PC6", 8610, BOW)
    assert (patch.width_m, patch.height_m) == pytest.approx((2.4614, 0.6123), abs=5e-5)
    assert net_thickness_mm(patch, FIELD) == pytest.approx(16.71, abs=0.005)
    assert net_thickness_mm(patch, LONGITUDINAL) == pytest.approx(22.34, abs=0.005)
    halfway = replace(FIELD, framing_angle_deg=45)
    assert net_thickness_mm(patch, halfway) == pytest.approx((16.71 + 22.34) / 2, abs=0.005)


def test_flexural_failure_limits_the_force_on_a_large_ship():
    bow = polar.Bow((0.1,), (40,), (30,))
    assert polar.bow_load("PC7", 200000, bow).force_mn == pytest.approx(1.2 * 4.06 / 0.5)


def test_the_load_away_from_the_bow():
    patch = polar.hull_load("PC5", 13687)
    assert astuple(patch) == pytest.approx((5.9553, 2.4858, 3.7353), abs=5e-5)
    assert patch.width_m / patch.height_m == pytest.approx(3.6)
    assert polar.hull_load("PC7", 42000).force_mn == pytest.approx(0.648 * (22**0.64 + 2))


def test_the_floors_on_the_displacement_can_be_lifted():
    assert polar.hull_load("PC5", 1000) == polar.hull_load("PC5", 10000)
    assert polar.hull_load("PC5", 1000, 0).force_mn == pytest.approx(0.36 * 3.10)
    assert polar.bow_load("PC5", 1000, BOW) == polar.bow_load("PC5", 5000, BOW)


def test_vertical_and_bulbous_bows():
    vertical = polar.Bow((0.05,), (30,), (0,), "vertical")
    expected = (3.43, 3.43**0.22 * 2.82, 3.43**0.56 * 0.65)
    assert astuple(polar.bow_load("PC6", 1000, vertical, 0)) == pytest.approx(expected)
    fine_bulb = polar.Bow((0.05,), (5,), (0,), "bulbous")
    assert polar.bow_load("PC6", 1000, fine_bulb, 0).force_mn == pytest.approx(0.6 * 2.40)
    with pytest.raises(InputError, match="PC6 and PC7 only"):
        polar.bow_load("PC5", 1000, vertical)


def test_plate_under_a_low_patch_a_high_patch_and_on_the_bottom():
    # 500 s sqrt(P / σy) is 20 mm for both patches.
    low, high = polar.Patch(2, 0.71, 3.55), polar.Patch(20, 10.65, 3.55)
    assert net_thickness_mm(low, LONGITUDINAL) == pytest.approx(20 * (1.72 * 0.75) ** 0.5 / 1.1)
    bottom = replace(LONGITUDINAL, bottom=True)
    assert net_thickness_mm(low, bottom) == pytest.approx(20 * 1.72**0.5 / 2)
    assert net_thickness_mm(high, FIELD) == pytest.approx(20 * 1.4**0.5 / (1 + 0.2 / 1.9))
    unlimited = net_thickness_mm(high, FIELD, limit_height=False)
    assert unlimited == pytest.approx(20 * 1.4**0.5 / (1 + 0.2 / 3))


def test_shear_areas():
    patch = polar.Patch(3.55, 1.775, 3.55)  # 2 m wide and 0.5 m high
    per_m2 = 50 / 0.577
    assert shear_area_cm2(patch, FIELD) == pytest.approx(per_m2 * 0.2 * 1.4)
    assert shear_area_cm2(patch, FIELD, stringers=True) == pytest.approx(per_m2 * 0.2 * 1.2)
    assert shear_area_cm2(patch, LONGITUDINAL) == pytest.approx(per_m2 * 0.76 * 0.34375 * 2)
    assert shear_area_cm2(patch, replace(FIELD, framing_angle_deg=45)) is None


def test_tables_by_class_and_area():
    assert polar.area_factor("PC3", "midbody") == 0.55
    assert polar.corrosion_addition_mm("PC4", "stern", protected=False) == 4
    assert polar.takes_bow_load("PC6", "bow intermediate")
    assert not polar.takes_bow_load("PC5", "bow intermediate")
    with pytest.raises(InputError, match="no strengthening"):
        polar.area_factor("PC4", "midbody bottom")


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"stations": (0.1,)}, "one value for each"),
        ({"stations": (0.1, 0.2, 0.3, 0.9)}, "bow_stations"),
        ({"waterline_angles_deg": (38, 33, float("nan"), 21)}, "waterline_angles_deg"),
        ({"normal_frame_angles_deg": (8, 35, 28, 22)}, "set bow_form to vertical"),
        ({"vertical_constants": (0, 0.4, 0.2, 0.5)}, "vertical_bow_constants"),
    ],
)
def test_bad_bows_are_refused(change, named):
    with pytest.raises(InputError, match=named):
        replace(BOW, **change)
