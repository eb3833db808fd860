import numpy as np
import pytest

from icelib.errors import InputError
from icelib.loads.local_pressure import TailLine
from icelib.loads.local_pressure._coverage import coverage
from icelib.loads.local_pressure._fixed_area import GaugedPanel
from icelib.tables.published import published_table


def small_panel(counts=(1,) * 6):
    table = published_table("brown1993_table_3_2")
    tails = tuple(map(TailLine, table.slope_per_mn, table.intercept))
    return GaugedPanel(coverage("2x3").probability, tails, counts, 0.208)


@pytest.mark.parametrize(("j", "expected"), [(1, 1.552e-4), (3, 0.03412), (6, 0.2020)])
def test_eq_3_3_matches_an_independent_calculation(j, expected):
    assert small_panel().exceedance(j, 3.0) == pytest.approx(expected, rel=3e-4)


@pytest.mark.parametrize("j", [1, 4, 6])
def test_the_simulation_agrees_with_eq_3_3(j):
    panel, hits, forces = small_panel((50, 0, 30, 10, 5, 5)), 200_000, np.array([0.1, 1, 2])
    simulated = (panel.simulate_mn(j, hits, np.random.default_rng(j))[:, None] > forces).mean(0)
    exact = panel.exceedance(j, forces)
    assert np.all(abs(simulated - exact) <= 4 * np.sqrt(exact * (1 - exact) / hits) + 1e-7)


def test_hits_on_the_whole_panel_press_equally_on_every_fixed_area():
    panel = small_panel((0, 0, 0, 0, 0, 1))
    for j in range(1, 7):
        tail = panel.fixed_tail(j)
        assert (tail.slope, tail.intercept) == pytest.approx((0.243 * 6 / j, -0.289))


def test_a_force_that_is_never_reached_so_often_is_zero():
    # One loaded subpanel meets one fixed subpanel once in six hits.
    assert small_panel((1, 0, 0, 0, 0, 0)).force_mn(1, 0.17) == 0


@pytest.mark.parametrize("counts", [(1, 1), (0,) * 6, (-1, 1, 1, 1, 1, 1), (np.nan,) * 6])
def test_bad_hit_counts_are_refused(counts):
    with pytest.raises(InputError, match="hit"):
        small_panel(counts)
