"""Breaking cusps out of the edge, against plane geometry."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from icelib.loads.level_ice.edge import break_cusp, new_edge

STRAIGHT = [(0, -20), (0, 20)]


def cut(corners, *circles, spacing_m=0.05):
    edge = new_edge(np.array(corners, dtype=float), spacing_m)
    nodes = edge.shape[1]
    for circle in circles:
        edge, nodes = break_cusp(edge, nodes, *circle, spacing_m)
    return edge[0, :nodes], edge[1, :nodes]


def water_gained(x, y):
    return np.trapezoid(x, y)


def test_a_cusp_in_a_straight_edge_is_half_a_disc():
    assert water_gained(*cut(STRAIGHT, (0, 0.01, 3))) == pytest.approx(np.pi * 9 / 2, rel=1e-3)


def test_overlapping_cusps_remove_their_union():
    lens = 2 * 9 * np.arccos(2 / 3) - 2 * np.sqrt(36 - 16)
    gained = water_gained(*cut(STRAIGHT, (0, 0.01, 3), (0, 4.01, 3)))
    assert gained == pytest.approx((2 * np.pi * 9 - lens) / 2, rel=1e-3)


def test_a_floe_that_is_cut_loose_goes_with_the_cusp():
    tongue = [(0, -20), (0, -0.5), (-10, -0.5), (-10, 0.5), (0, 0.5), (0, 20)]
    x, _ = cut(tongue, (-4, 0.51, 2))
    assert x.min() == pytest.approx(-4 + np.sqrt(4 - 1.01**2))


def test_a_crack_that_reaches_a_bay_does_not_fill_it():
    bay = [(0, -20), (0, 1), (10, 1), (10, 2), (0, 2), (0, 20)]
    x, y = cut(bay, (0, 0.0, 3))
    along = np.linspace(1, 2, 1001)
    bay_in_disc = np.trapezoid(np.sqrt(9 - along**2), along)
    assert water_gained(x, y) == pytest.approx(10 + np.pi * 9 / 2 - bay_in_disc, rel=1e-3)


@given(st.integers(0, 10_000))
def test_the_edge_never_crosses_itself_and_keeps_out_of_every_cusp(seed):
    rng, edge = np.random.default_rng(seed), new_edge(np.array(STRAIGHT, dtype=float), 0.4)
    nodes, circles = edge.shape[1], []
    for _ in range(12):
        x, y = edge[:2, rng.choice(np.flatnonzero(np.abs(edge[1, :nodes]) < 4))]
        circles.append((x + 1j * y, rng.uniform(0.3, 3)))
        edge, nodes = break_cusp(edge, nodes, x, y, circles[-1][1], 0.4)
    points = edge[0, :nodes] + 1j * edge[1, :nodes]
    # Chords run inside their circle by at most 1 - cos(0.1) of its radius.
    assert all(np.abs(points - centre).min() > 0.994 * radius for centre, radius in circles)
    side = (np.diff(points)[:, None].conj() * (points - points[:-1, None])).imag
    straddles = side[:, :-1] * side[:, 1:] < -1e-18
    assert not (straddles & straddles.T).any()
