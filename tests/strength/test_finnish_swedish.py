"""No example of the rules is published: the figures are from independent hand calculations."""

import pytest

from icelib.errors import InputError
from icelib.strength import finnish_swedish as rules

BOW = rules.baltic_load("IA Super", "bow", 13687, 9000)


def test_ia_super_bow_with_transverse_frames():
    plate = rules.transverse_plate(BOW, 400, 355)
    frame = rules.transverse_frame(BOW, 400, 2, 355)
    assert (BOW.size_parameter, BOW.size_factor) == pytest.approx((11.099, 0.5630), rel=1e-4)
    assert (plate.pressure_mpa, plate.height_factor) == pytest.approx((3.1526, 0.7130), rel=1e-4)
    assert plate.net_thickness_mm == pytest.approx(18.39, abs=0.005)
    assert frame.section_modulus_cm3 == pytest.approx(381.7, abs=0.05)
    assert frame.shear_area_cm2 == pytest.approx(12.92, abs=0.005)


def test_ia_midbody_with_longitudinals():
    # k = 20, cd = 0.326, cp = 0.85; ca = 0.76696 for the plate and 0.5 for the frame; h/s = 0.5.
    load = rules.baltic_load("IA", "midbody", 40000, 10000)
    plate = rules.longitudinal_plate(load, 600, 315)
    frame = rules.longitudinal_frame(load, 600, 2.4, 315)
    assert (plate.pressure_mpa, plate.height_factor) == pytest.approx((1.19014, 1.4), rel=1e-4)
    assert plate.net_thickness_mm == pytest.approx(20.790, rel=1e-4)
    assert frame.pressure_mpa == pytest.approx(0.77588)
    assert frame.section_modulus_cm3 == pytest.approx(288.02, rel=1e-4)
    assert frame.shear_area_cm2 == pytest.approx(29.857, rel=1e-4)


@pytest.mark.parametrize(("region", "at_the_knee"), [("bow", 0.59), ("stern", 0.31)])
def test_both_branches_of_the_size_factor_meet_at_k_12(region, at_the_knee):
    for power_kw in (11999.999, 12000.001):
        load = rules.baltic_load("IA", region, 12000, power_kw)
        assert load.size_factor == pytest.approx(at_the_knee)


def test_each_factor_stops_at_its_limit():
    load = rules.baltic_load("IA Super", "bow", 300000, 60000)
    assert load.pressure_mpa(0.3) == 5.6
    assert load.pressure_mpa(9) == pytest.approx(0.35 * 5.6)
    assert rules.transverse_plate(load, 150, 355).height_factor == 1


def test_the_rule_for_longitudinals_ends_at_a_height_of_1_8_spacings():
    assert rules.longitudinal_plate(BOW, 250, 355).height_factor == pytest.approx(0.84)
    with pytest.raises(InputError, match="195 or more"):
        rules.longitudinal_plate(BOW, 190, 355)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (("1A Super", "bow", 1e4, 1e4), "did you mean 'IA Super'"),
        (("IA", "keel", 1e4, 1e4), "region"),
        (("IA", "bow", -1, 1e4), "displacement_t"),
    ],
)
def test_bad_ships_are_refused(arguments, named):
    with pytest.raises(InputError, match=named):
        rules.baltic_load(*arguments)
