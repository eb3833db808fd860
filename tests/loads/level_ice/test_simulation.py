"""Whole runs against what mechanics demands of them."""

from dataclasses import replace

import numpy as np
import pytest

from icelib.errors import InputError, collect_warnings
from icelib.loads.level_ice import (
    Breaking,
    Hull,
    Ice,
    Passage,
    Ship,
    cone,
    parametric_hull,
    prepare,
    read_waterline,
    simulate,
)
from icelib.loads.level_ice.motion import open_water_force
from icelib.resources import shipped

SHIP, ICE, BREAKING = Ship(), Ice(), Breaking()
FRAMES = {"starboard": 8.0, "port": -8.0}
SMALL = Ship(parametric_hull(40, 10, 14), 3, 700, 1500, propeller_diameter_m=2)
HOLLOW = Hull([0, 25, 30, 35, 38, 40], [4, 5, 4.2, 1.8, 0.6, 0], [90, 70, 60, 50, 45, 45])


def sail(distance_m=300.0, ship=SHIP, ice=ICE, breaking=BREAKING, **passage):
    return simulate(ship, ice, breaking, Passage(distance_m, **passage))


def mean_and_error(series, stretches=20):
    means = [part.mean() for part in np.array_split(np.asarray(series), stretches)]
    return np.mean(means), np.std(means, ddof=1) / np.sqrt(stretches)


def test_the_same_seed_gives_the_same_run_and_another_seed_another():
    ice = Ice(thickness_cov=0.2, strength_cov=0.2)
    first, again, other = (sail(50, ice=ice, frames_m=FRAMES, seed=seed) for seed in (3, 3, 4))
    assert first.history.equals(again.history)
    assert np.array_equal(first.channel_m, again.channel_m)
    assert not first.history.equals(other.history)


def test_nothing_is_random_with_uniform_ice_and_a_fixed_radius():
    first, other = (sail(50, breaking=Breaking(radius_cov=0), seed=seed) for seed in (3, 4))
    assert first.history.equals(other.history)


@pytest.mark.parametrize(
    ("ship", "passage"),
    [
        (SMALL, {}),
        (SMALL, {"rudder_deg": 35}),
        (replace(SMALL, hull=HOLLOW), {"rudder_deg": -20}),
        (Ship(cone(12, 50)), {"speed_m_s": 3.0}),
    ],
    ids=["free", "turning", "hollow bow", "cone"],
)
def test_fast_contact_search_gives_the_run_of_the_brute_force_one(ship, passage):
    passage = Passage(
        90, frames_m=FRAMES, run_in_m=0, time_step_s=0.02, node_spacing_m=0.4, **passage
    )
    fast, brute = (
        simulate(ship, Ice(0.3), BREAKING, passage, brute_force=b) for b in (False, True)
    )
    assert len(fast.cusps) > 100
    assert fast.history.to_numpy() == pytest.approx(brute.history.to_numpy(), abs=1e-6)
    assert fast.channel_m == pytest.approx(brute.channel_m, abs=1e-9)


@pytest.mark.parametrize("radius_cov", [0.0, 0.3])
def test_symmetric_hull_and_ice_give_no_mean_sway_force_or_yaw_moment(radius_cov):
    run = sail(2000, breaking=Breaking(radius_cov=radius_cov), speed_m_s=5.0)
    for column, arm_m in (("breaking_y_kn", 1.0), ("breaking_moment_knm", 121.8 / 2)):
        mean, error = mean_and_error(run.steady[column] / arm_m)
        assert abs(mean) <= 3.5 * error + 1e-6 * run.mean_resistance_kn
        assert error < 0.02 * run.mean_resistance_kn


@pytest.mark.parametrize(("thickness_m", "rudder_deg"), [(0.5, 0), (0.3, 30), (1.1, 0)])
def test_work_of_thrust_is_kinetic_energy_gained_plus_work_against_ice_and_water(
    thickness_m, rudder_deg
):
    passage = Passage(250, rudder_deg=rudder_deg, run_in_m=0)
    with collect_warnings():
        history = simulate(SHIP, Ice(thickness_m), BREAKING, passage).history
    u, v = history["surge_m_s"].to_numpy(), history["sway_m_s"].to_numpy()
    r = np.radians(history["yaw_rate_deg_s"].to_numpy())
    thrust = 1e3 * SHIP.bollard_pull_kn * (1 - u / SHIP.open_water_speed_m_s / 3)
    fx, fy, moment = open_water_force(
        u,
        v,
        r,
        history["distance_m"].to_numpy(),
        prepare.constants(SHIP, ICE, BREAKING, passage, 0, False),
    )
    water = -((fx - thrust) * u + fy * v + moment * r)
    breaking = -1e3 * history.eval(
        "breaking_x_kn * @u + breaking_y_kn * @v + breaking_moment_knm * @r"
    )
    submersion = -1e3 * history.eval("submersion_x_kn * @u + submersion_y_kn * @v")
    kinetic = 0.5 * 13632e3 * (1.05 * u**2 + 1.8 * v**2 + 1.6 * (121.8 / 4 * r) ** 2)
    supplied, spent = (
        np.trapezoid(power, dx=0.01) for power in (thrust * u, water + breaking + submersion)
    )
    assert kinetic[-1] - kinetic[0] + spent == pytest.approx(supplied, rel=1e-4)
    assert breaking.min() >= 0


def test_in_ice_that_hardly_resists_the_ship_makes_her_open_water_speed():
    slush = Ice(0.1, 0.05, friction=0, density_kg_m3=980, water_density_kg_m3=990)
    run = sail(100, ice=slush, breaking=Breaking(c_l=1.5))
    assert 0.995 < run.mean_speed_m_s / SHIP.open_water_speed_m_s < 1


def test_mean_resistance_of_a_free_ship_is_her_net_thrust():
    run = sail(1500)
    assert run.mean_resistance_kn == pytest.approx(SHIP.net_thrust_kn(run.mean_speed_m_s), rel=0.02)


def test_the_rudder_turns_the_ship_its_way_and_more_rudder_more():
    hard, gentle, starboard = (
        sail(600, rudder_deg=rudder_deg).history["heading_deg"].iloc[-1]
        for rudder_deg in (30, 10, -30)
    )
    assert hard > gentle > 0
    assert starboard == pytest.approx(-hard, rel=0.2)


def test_a_ship_that_gets_stuck_is_reported_as_stuck():
    with collect_warnings() as warnings:
        run = sail(ice=Ice(1.6))
    assert run.stuck
    assert (run.mean_speed_m_s, run.mean_resistance_kn) == (0, None)
    assert run.history["surge_m_s"].iloc[-1] < 0.02
    assert "is beset" in warnings[0]


def test_the_channel_is_at_least_as_wide_as_the_ship_and_at_most_a_cusp_wider_each_side():
    run = sail(speed_m_s=3.0)
    x, y = run.channel_m.T
    banks = np.abs(y[(x > 62) & (x < run.history["x_m"].iloc[-1])])
    assert banks.min() >= 21.7 / 2 - 1e-6
    assert banks.max() <= 21.7 / 2 + run.cusps["radius_m"].max()


def test_cusp_radii_scatter_with_the_cov_asked_for():
    radii = sail(speed_m_s=5.0, breaking=Breaking(c_v=0.0, radius_cov=0.2)).cusps["radius_m"]
    assert radii.mean() == pytest.approx(0.35 * 8.934, rel=0.02)
    assert radii.std() / radii.mean() == pytest.approx(0.2, abs=0.015)


def test_random_ice_has_its_mean_cov_and_correlation_length():
    ice = Ice(0.8, thickness_cov=0.2, strength_cov=0.3, correlation_length_m=10)
    field = prepare.ice_field(ice, 2e5, np.random.default_rng(0))
    assert field.mean(axis=0) == pytest.approx([0.8, 1.0], rel=0.01)
    assert field.std(axis=0) / field.mean(axis=0) == pytest.approx([0.2, 0.3], rel=0.03)
    log, lag = np.log(field[:, 0]), round(10 / prepare.FIELD_STEP_M)
    assert np.corrcoef(log[lag:], log[:-lag])[0, 1] == pytest.approx(np.exp(-1), abs=0.02)


@pytest.mark.parametrize(("varying", "power"), [("thickness_cov", 2), ("strength_cov", 1)])
def test_failure_loads_vary_with_the_ice_as_eq_2_18_says(varying, power):
    ice = Ice(correlation_length_m=5, **{varying: 0.1})
    cusps = sail(1000, ice=ice, breaking=Breaking(c_f=2.0), speed_m_s=6.0).cusps
    uniform_kn = 2.0 * (cusps["wedge_angle_deg"] / 180) ** 2 * 550 * 0.5**2
    assert np.log(cusps["failure_load_kn"] / uniform_kn).std() == pytest.approx(0.1 * power, 0.15)


@pytest.mark.parametrize("hull", [cone(10, 85), Hull([0, 20, 30], [5, 5, 0], [90, 90, 90])])
def test_ice_that_cannot_bend_is_crushed_over_the_whole_beam(hull):
    ice, breaking = Ice(1.0, 3.0, 0.5, friction=0), Breaking(c_f=10, pressure_area_exponent=0)
    run = sail(100, Ship(hull), ice, breaking, speed_m_s=2, frames_m={"bow": 3.0})
    assert -run.steady["breaking_x_kn"].mean() == pytest.approx(500 * 10 * 1.0, rel=0.05)
    assert np.median(run.line_load_kn_m("bow")) == pytest.approx(500 * 1.0, rel=0.02)


def test_a_patch_of_thick_soft_ice_gives_a_load():
    ice = Ice(1.1, 0.28, 0.74, thickness_cov=0.3, strength_cov=0.4)
    for seed in range(2):
        run = sail(4000, SHIP, ice, Breaking(0.7), speed_m_s=2.57, frames_m=FRAMES, seed=seed)
        assert run.distance_m >= 4000
        assert run.line_load_kn_m("port").max() > 0


def test_a_waterline_table_gives_the_resistance_of_the_hull_it_was_taken_from():
    table = Ship(read_waterline(shipped("data", "examples", "waterline.csv")))
    own, parametric = (sail(600, ship, speed_m_s=4.0).mean_resistance_kn for ship in (table, SHIP))
    assert own == pytest.approx(parametric, rel=0.03)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (lambda: Ice(float("nan")), "thickness_m = nan"),
        (lambda: Breaking(c_v=0.1), "c_v = 0.1"),
        (lambda: Ship(power_kw="9000"), "power_kw"),
        (lambda: Passage(seed=-1), "seed"),
        (lambda: Passage(speed_m_s=2, rudder_deg=5), "cannot turn"),
        (lambda: sail(frames_m={"aft": 130}), "not on the hull"),
        (lambda: sail(ice_edge_m=((0, 1), (0, -1))), "starboard to port"),
        (lambda: sail(1e5, speed_m_s=0.1), "time steps"),
        (lambda: sail(1e5, ice=Ice(0.1), breaking=Breaking(0.1)), "cusps"),
        (lambda: sail(ship=Ship(parametric_hull(stem_angle_deg=80))), "too steep"),
        (lambda: sail(1, frames_m=FRAMES).line_load_kn_m("bow"), "unknown frame"),
    ],
)
def test_what_cannot_be_simulated_is_refused(case, words):
    with pytest.raises(InputError, match=words):
        case()
