import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from icelib.errors import InputError
from icelib.loads.offshore.impact import (
    Iceberg,
    PressureArea,
    Wall,
    contact_areas_m2,
    solve_impacts,
)
from tests.benchmarks import impact_oracle as oracle

BERG = Iceberg(143.0, 67.9)


def test_the_design_point_iceberg_of_section_11_7_matches_an_independent_calculation():
    assert BERG.mass_kt == pytest.approx(1283.7, rel=1e-4)
    assert BERG.added_mass_coefficient(80) == pytest.approx(0.2251, abs=1e-4)
    assert BERG.stiffness_mn_m(2, 53) == pytest.approx(323.0, rel=1e-3)
    assert solve_impacts(BERG, 0.55, PressureArea())[0].force_mn == pytest.approx(389.9, rel=1e-3)


@pytest.mark.parametrize(("diameter", "x"), [(10, 0.1), (10, 5), (143, 1), (143, 40), (900, 60)])
def test_contact_areas_are_the_integrals_of_eq_11_12(diameter, x):
    ours = contact_areas_m2(Iceberg(diameter, 40.0), x)
    assert ours == pytest.approx(oracle.areas_m2(x, diameter, 40.0), rel=2e-4)


@given(
    diameter=st.floats(3, 600),
    draft=st.floats(3, 80),
    log_speed=st.floats(-3.5, 1.5),
    strength=st.floats(0.2, 4),
    wall=st.sampled_from([None, (610, 1567), (60, 100)]),
)
def test_energy_balance_of_eq_11_13_matches_quadrature(diameter, draft, log_speed, strength, wall):
    speed, walls = np.exp(log_speed), [wall and Wall(*wall)]
    (ours,) = solve_impacts(
        Iceberg(diameter, draft), speed, PressureArea(), walls, strength=strength
    )
    force, penetration = oracle.impact(diameter, draft, speed, strength, wall)
    assert ours.force_mn == pytest.approx(force, rel=5e-3)
    assert ours.ice_penetration_m == pytest.approx(penetration, rel=0.03)


@pytest.mark.parametrize(
    ("curve", "by_hand"),
    [
        (PressureArea.power_law(10, -0.4744, 0.5), lambda a: max(10 * a**-0.4744, 0.5)),
        (PressureArea(1, 6, 0.2, 50, 0.7), lambda a: max(6 * (0.2 + 50 / a) ** 0.7, 1)),
        (PressureArea(0.5, 30, 0, 100, 0.9), lambda a: max(30 * (100 / a) ** 0.9, 0.5)),
    ],
)
@pytest.mark.parametrize("diameter", [20, 143])
def test_both_pressure_area_forms_of_section_5_2_3(curve, by_hand, diameter):
    (ours,) = solve_impacts(Iceberg(diameter, 30.0), 0.5, curve)
    expected = oracle.impact(diameter, 30, 0.5, pressure=by_hand)[0]
    assert ours.force_mn == pytest.approx(expected, rel=5e-3)


def test_impacts_that_stop_near_the_kink_of_eq_11_9_keep_their_accuracy():
    speeds = np.linspace(0.09, 0.14, 11)
    (ours,) = solve_impacts(Iceberg(96.0, 57.0), speeds, PressureArea())
    assert ours.force_mn.min() < 2 * 20.25 < ours.force_mn.max()
    assert ours.force_mn == pytest.approx([oracle.impact(96, 57, u)[0] for u in speeds], rel=3e-3)


def test_a_slow_impact_is_two_springs_in_series():
    constant, wall = PressureArea.power_law(6, 0, 6), Wall(20, 500)
    rigid, dented = solve_impacts(BERG, 0.05, constant, [None, wall])
    energy, ice = oracle.kinetic_energy_mj(143, 67.9, 0.05), 3 * 323.0
    expected = np.sqrt((2 * energy + 20**2 / 500) / (1 / ice + 1 / 500))
    assert rigid.force_mn == pytest.approx(np.sqrt(2 * energy * ice), rel=1e-3)
    assert dented.force_mn == pytest.approx(expected, rel=1e-3)
    assert dented.wall_penetration_m == pytest.approx((expected - 20) / 500, rel=2e-3)
    assert rigid.wall_penetration_m == 0


@pytest.mark.parametrize("diameter", [5, 84, 500])
def test_an_iceberg_that_is_never_stopped_gives_its_peak_force(diameter):
    forces = solve_impacts(Iceberg(diameter, 40.0), [50, 500], PressureArea())[0].force_mn
    assert forces == pytest.approx(oracle.impact(diameter, 40, 50)[0], rel=2e-3)


def test_four_times_the_mass_is_twice_the_speed():
    (heavy,) = solve_impacts(Iceberg(143.0, 67.9, mass_factor=4), 0.55, PressureArea())
    assert heavy.force_mn == pytest.approx(oracle.impact(143, 67.9, 1.1)[0], rel=1e-3)


def test_arrays_broadcast_and_an_iceberg_at_rest_gives_no_force():
    speeds = np.linspace(0, 1, 1500)[:, None]
    (result,) = solve_impacts(Iceberg(np.array([50, 143]), 67.9), speeds, PressureArea())
    assert result.force_mn.shape == (1500, 2)
    assert not result.force_mn[0].any()
    assert np.all(np.diff(result.force_mn, axis=0) > 0)


@pytest.mark.parametrize(
    ("make", "name"),
    [
        (lambda: Iceberg(-1, 5), "diameter_m"),
        (lambda: Iceberg(10, np.nan), "draft_m"),
        (lambda: Iceberg("wide", 5), "diameter_m"),
        (lambda: Wall(610, 0), "stiffness_mn_m"),
        (lambda: PressureArea(floor_mpa=0), "floor_mpa"),
        (lambda: PressureArea.power_law(9, 0.5, 2), "fall with area"),
        (lambda: solve_impacts(BERG, -0.1, PressureArea()), "speed_m_s"),
        (lambda: contact_areas_m2(BERG, np.inf), "penetration_m"),
    ],
)
def test_bad_input_is_named(make, name):
    with pytest.raises(InputError, match=name):
        make()
