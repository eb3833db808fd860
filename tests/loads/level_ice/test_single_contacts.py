"""Single contacts worked by hand from Oamen (2019), chapter 2."""

from math import cos, hypot, pi, radians, sin, sqrt, tan

import numpy as np
import pytest

from icelib.errors import collect_warnings
from icelib.loads.level_ice import Breaking, Hull, Ice, Passage, Ship, cone, simulate

SIGMA_C_KPA, SIGMA_F_KPA, MU, H = 2300.0, 550.0, 0.1, 0.5
LENGTH_M = 8.934  # Eq. 2.2 at this thickness.
ALPHA = radians(60)
BOW_M = 30 / tan(ALPHA)
TIP = (-15 / tan(ALPHA), 15.0)


def straight_bow(slope_deg):
    return Hull([0, -BOW_M, -100], [0, 30, 30], [slope_deg] * 3)


def wedge(tip, axis, opening):
    flanks = [axis - opening / 2, axis + opening / 2]
    first, last = ((tip[0] + 20 * cos(angle), tip[1] + 20 * sin(angle)) for angle in flanks)
    return first, tip, last


def tow(hull, edge, distance_m, speed=1.0, frames=None, spacing_m=0.2, **breaking):
    model = Breaking(**{"c_f": 3.0, "pressure_area_exponent": 0.0, "radius_cov": 0.0} | breaking)
    passage = Passage(
        distance_m,
        speed,
        frames_m=frames or {},
        run_in_m=0,
        ice_edge_m=edge,
        time_step_s=0.001,
        node_spacing_m=spacing_m,
    )
    return simulate(Ship(hull), Ice(H), model, passage)


def right_angled_wedge(slope_deg, distance_m, **options):
    """A 90° wedge square to the port bow: indentation d gives a contact 2 d long."""
    edge = wedge(TIP, pi / 2 - ALPHA, pi / 2)
    return tow(straight_bow(slope_deg), edge, distance_m, **options)


def friction_shares(slope):
    """Eq. 2.14 and 2.15 over F_cr, for a hull that moves straight ahead."""
    along, down_slope = cos(ALPHA), sin(ALPHA) * cos(slope)
    return MU * along / hypot(along, down_slope), MU * down_slope / hypot(along, down_slope)


def area_eq_2_12(length, depth, slope):
    if depth * tan(slope) <= H:
        return length * depth / (2 * cos(slope))
    return (length + length * (depth - H / tan(slope)) / depth) * H / (2 * sin(slope))


@pytest.mark.parametrize(
    ("slope_deg", "exponent", "spans_thickness"),
    [(45, 0.0, False), (45, -0.3, False), (80, 0.0, True), (90, -0.3, True)],
)
def test_forces_on_a_wedge_follow_eq_2_12_to_2_16(slope_deg, exponent, spans_thickness):
    run = right_angled_wedge(slope_deg, 0.2, c_f=10.0, pressure_area_exponent=exponent)
    end, slope = run.history.iloc[-1], radians(slope_deg)
    depth = end["x_m"] * sin(ALPHA)
    assert (depth * tan(slope) > H) == spans_thickness
    crushing = SIGMA_C_KPA * area_eq_2_12(2 * depth, depth, slope) ** (1 + exponent)
    f_h, f_v = (share * crushing for share in friction_shares(slope))
    horizontal = crushing * sin(slope) + f_v * cos(slope)
    fx, fy = -horizontal * sin(ALPHA) - f_h * cos(ALPHA), f_h * sin(ALPHA) - horizontal * cos(ALPHA)
    assert end["breaking_x_kn"] == pytest.approx(fx, rel=1e-4)
    assert end["breaking_y_kn"] == pytest.approx(fy, rel=1e-4)
    x, y = 50 + TIP[0] - end["x_m"] + depth * sin(ALPHA), TIP[1] + depth * cos(ALPHA)
    assert end["breaking_moment_knm"] == pytest.approx(x * fy - y * fx, rel=1e-3)


@pytest.mark.parametrize("c_f", [3.0, None], ids=["Eq. 2.18", "Eq. 2.19"])
def test_wedge_breaks_at_its_failure_load_with_the_radius_of_eq_2_20(c_f):
    slope, speed = radians(45), 2.0
    cusp = right_angled_wedge(45, 0.5, speed=speed, c_f=c_f).cusps.iloc[0]
    square_to_shell = speed * sin(ALPHA) * sin(slope)
    limit = (c_f or 1.65 + 2.47 * square_to_shell**0.4) * 0.5**2 * SIGMA_F_KPA * H**2
    crushing = limit / (cos(slope) - friction_shares(slope)[1] * sin(slope))  # Eq. 2.17
    depth = sqrt(crushing / SIGMA_C_KPA * cos(slope))
    assert cusp["wedge_angle_deg"] == pytest.approx(90)
    assert cusp["failure_load_kn"] == pytest.approx(limit)
    assert 0 <= cusp["time_s"] - depth / (speed * sin(ALPHA)) <= 0.001
    assert cusp["radius_m"] == pytest.approx(0.35 * LENGTH_M * (1 - 0.1 * square_to_shell), 1e-4)


def test_frames_carry_the_crushing_force_over_their_spacing():
    slope = radians(45)
    crushing = (
        3 * 0.5**2 * SIGMA_F_KPA * H**2 / (cos(slope) - friction_shares(slope)[1] * sin(slope))
    )
    depth = sqrt(crushing / SIGMA_C_KPA * cos(slope))
    # The tip has slid aft by the time that it breaks.
    at_failure = -TIP[0] + depth / tan(ALPHA) * cos(ALPHA)
    frames = {f"f{i}": -(at_failure + 0.4 * i * cos(ALPHA)) for i in (-1, 0, 1)}
    peaks = right_angled_wedge(45, 0.5, frames=frames | {"starboard": at_failure}).history.max()
    assert 2 * depth < 0.45
    inside = 1 - max(1 - 0.2 / depth, 0) ** 2
    assert peaks["f0_kn_m"] == pytest.approx(inside * crushing / 0.4, rel=1e-3)
    assert peaks["starboard_kn_m"] == 0


def test_a_long_contact_is_shared_out_among_frames_without_loss():
    frames = {f"f{i}": TIP[0] + 0.4 * i * cos(ALPHA) for i in range(-5, 6)}
    end = right_angled_wedge(90, 0.8, frames=frames).history.iloc[-1]
    loads = end[[f"{name}_kn_m" for name in frames]]
    assert loads.sum() * 0.4 == pytest.approx(SIGMA_C_KPA * H * 2 * end["x_m"] * sin(ALPHA), 1e-4)
    assert loads.max() == pytest.approx(SIGMA_C_KPA * H)


@pytest.mark.parametrize("edge", [None, ((0.0, -0.27), (0.0, 0.13))], ids=["on a node", "between"])
def test_stem_in_a_straight_edge_crushes_a_triangle_and_breaks_a_half_plate(edge):
    slope = radians(45)
    run = tow(straight_bow(45), edge, 0.5, spacing_m=0.45)
    f_h, f_v = friction_shares(slope)
    early = run.history.iloc[19]
    crushing = SIGMA_C_KPA * early["x_m"] ** 2 * tan(ALPHA) / cos(slope)
    backwards = (sin(slope) + f_v * cos(slope)) * sin(ALPHA) + f_h * cos(ALPHA)
    assert early["breaking_x_kn"] == pytest.approx(-crushing * backwards)
    assert early["breaking_y_kn"] == pytest.approx(0, abs=1e-9)
    assert run.cusps["wedge_angle_deg"].tolist() == pytest.approx([180])
    assert run.cusps["failure_load_kn"].iloc[0] == pytest.approx(3 * SIGMA_F_KPA * H**2)


def test_wangs_cone_follows_eq_2_6_to_2_11():
    """Wang takes the cone as flat at the contact, which a wide one nearly is."""
    slope, opening, drift = radians(50), radians(100), 0.2
    run = tow(cone(100, 50), wedge((0.0, 0.0), 0.0, opening), 0.4, speed=drift)
    limit = 3 * (opening / pi) ** 2 * SIGMA_F_KPA * H**2
    c_f = 1 / (cos(slope) - MU * sin(slope))
    # With Eq. 2.6's area, Eq. 2.7 holds for a normal force of C_F P_f once cos α is put back.
    height = tan(slope) * sqrt(c_f * limit * cos(slope) / (SIGMA_C_KPA * tan(opening / 2)))
    assert SIGMA_C_KPA * height**2 * tan(opening / 2) / (sin(slope) * tan(slope)) == pytest.approx(
        c_f * limit
    )
    assert run.cusps["time_s"].tolist() == pytest.approx([height / tan(slope) / drift], rel=0.015)
    horizontal = c_f * limit * (sin(slope) + MU * cos(slope))
    assert -run.history["breaking_x_kn"].min() == pytest.approx(horizontal, rel=0.005)


def test_cusp_radius_is_bounded_where_eq_2_20_turns_negative():
    with collect_warnings() as warnings:
        run = right_angled_wedge(45, 0.4, speed=4.0, c_v=-0.5)
    assert run.cusps["radius_m"].iloc[0] == pytest.approx(0.2 * 0.35 * LENGTH_M, rel=1e-4)
    assert "lower bound" in warnings[0]


def test_ice_crushed_by_the_shoulder_no_longer_presses_on_the_parallel_side():
    tooth = ((200 / 3, -40.0), (200 / 3, 29.0), (0.0, 29.9), (0.0, 40.0))
    run = tow(straight_bow(90), tooth, 25.0, speed=5.0, frames={"side": -(BOW_M + 3)})
    assert run.history["breaking_x_kn"].min() < -100
    assert run.history["side_kn_m"].max() == 0
    x, y = run.channel_m.T
    assert np.all(np.abs(y[x < 50 + 25 - BOW_M - 0.1]) >= 30 - 1e-6)
