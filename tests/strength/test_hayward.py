import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from icelib.errors import InputError, collect_warnings
from icelib.strength.frames import frame_capacity_kn_m, stable_web_thickness_mm
from icelib.strength.hayward import (
    Plate,
    plate_capacity_kn_m,
    plate_set_mm,
    strip_capacity_kn_m,
    uniform_capacity_mpa,
)

KEMIRA = Plate(20, 350, 3.2)


@pytest.mark.parametrize("ratio", [0, 0.5, 1, 1.25, 3])
def test_capacity_follows_kujalas_equations_20_and_21(ratio):
    if ratio <= 1:
        printed = 0.00472 * (1 + ratio**2 / 3 * 2.5407)
    else:
        printed = 0.00944 * ratio * (1 + 0.11483 * (1 / (3 * ratio**2) - 1))
    assert plate_capacity_kn_m(KEMIRA, 20 * ratio, 290) == pytest.approx(290e3 * printed, rel=1e-3)


def test_capacity_of_the_agulhas_plates_matches_an_independent_calculation():
    capacity = plate_capacity_kn_m(Plate([28, 26], 400, 1.2), 25, 441.1)
    assert capacity == pytest.approx([7076.9, 6335.0], abs=0.05)


@given(st.floats(6, 60), st.floats(200, 1000), st.floats(1, 5), st.floats(0.5, 200))
def test_the_set_is_the_inverse_of_the_capacity(thickness, spacing, span, permanent_set):
    plate = Plate(thickness, spacing, span)
    load = plate_capacity_kn_m(plate, permanent_set, 300)
    assert plate_set_mm(plate, load, 300) == pytest.approx(permanent_set, rel=1e-8)


def test_a_load_below_the_threshold_leaves_no_set():
    assert plate_set_mm(KEMIRA, [0, 0.99 * 4.72 * 290], 290).tolist() == [0, 0]


def test_the_correction_is_held_at_its_top_with_a_warning():
    # At 1 m the parabola itself is negative.
    plate = Plate(20, 350, 3.2, np.array([0.6, 1.0]))
    with collect_warnings() as warnings:
        pressure_mpa = plate_capacity_kn_m(plate, 25, 290) / 1000 / plate.load_height_m
    top = 0.6701**2 / (4 * 0.1330)
    assert pressure_mpa == pytest.approx(uniform_capacity_mpa(plate, 25, 290) / top)
    assert "limit 2.52" in warnings[0]


@pytest.mark.parametrize(("span_m", "multiple"), [(0.4, 48), (4e6, 16)])
def test_uniform_pressure_gives_the_yield_line_loads_of_square_and_endless_plates(span_m, multiple):
    plastic_moment = 300 * 20**2 / 4
    capacity = uniform_capacity_mpa(Plate(20, 400, span_m), 0, 300)
    assert capacity == pytest.approx(multiple * plastic_moment / 400**2)


@pytest.mark.parametrize(("permanent_set", "growth"), [(0, 1), (10, 1.25), (20, 2), (50, 5)])
def test_a_narrow_load_on_a_strip_is_the_point_load_on_a_clamped_beam(permanent_set, growth):
    collapse = 8 * (300 * 20**2 / 4) / 400
    capacity = strip_capacity_kn_m(Plate(20, 400, 2, 1e-9), permanent_set, 300)
    assert capacity == pytest.approx(growth * collapse)


@pytest.mark.parametrize("height_m", [0.4, 0.9])
def test_a_high_load_on_a_strip_is_a_uniform_pressure(height_m):
    plate = Plate(20, 400, 4e6, height_m)
    expected = 1000 * height_m * uniform_capacity_mpa(plate, 30, 300)
    assert strip_capacity_kn_m(plate, 30, 300) == pytest.approx(expected)


def test_the_frame_follows_kujalas_equation_22():
    assert frame_capacity_kn_m(1206, 350, 3.2, 290) == pytest.approx(6.46 * 290, rel=2e-4)


def test_a_web_is_no_more_slender_than_the_rules_allow():
    assert stable_web_thickness_mm(805, 400) == pytest.approx(20)
    assert stable_web_thickness_mm(282, 400, flat_bar=True) == pytest.approx(20)


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: Plate(np.nan, 350, 3.2), "thickness_mm"),
        (lambda: Plate("thick", 350, 3.2), "thickness_mm"),
        (lambda: Plate(20, [350, -1], 3.2), "frame_spacing_mm"),
        (lambda: Plate(20, 800, 0.5), "short side"),
        (lambda: Plate(20, 350, 1, 2), "load_height_m"),
        (lambda: plate_capacity_kn_m(KEMIRA, -1, 290), "permanent_set_mm"),
        (lambda: plate_set_mm(KEMIRA, 1000, 0), "yield_stress_mpa"),
        (lambda: frame_capacity_kn_m(np.inf, 350, 3.2, 290), "plastic_modulus_cm3"),
    ],
)
def test_bad_sizes_are_refused_by_name(call, named):
    with pytest.raises(InputError, match=named):
        call()
