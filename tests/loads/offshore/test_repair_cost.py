import numpy as np
import pytest
from scipy import stats

from icelib.errors import InputError
from icelib.loads.offshore.events import EventLoads
from icelib.loads.offshore.repair_cost import RepairCurve, annuity_years, life_cost, simulate_costs

CURVE = RepairCurve((610, 970, 1470, 1760), (0, 14.1, 28.0, 29.3))
# Nine impacts in ten do no damage, and the tenth costs 14.1.
LOADS = EventLoads(np.array([300.0, 970.0]), np.array([0.9, 0.1]), {})


def test_table_6_2_is_nil_below_the_onset_and_constant_above_its_last_force():
    assert CURVE.cost([100, 610, 790, 9000]) == pytest.approx([0, 0, 7.05, 29.3])


def test_the_closed_form_by_hand():
    assert annuity_years(0, 20) == 20
    assert annuity_years(0.05, 20) == pytest.approx(12.4622, abs=1e-4)
    cost = life_cost(LOADS, CURVE, 0.08, 20, 0.05)
    assert cost.mean == pytest.approx(0.008 * 14.1 * 12.4622, rel=1e-5)
    assert cost.damage_probability == pytest.approx(1 - np.exp(-0.16))
    assert cost.mean_given_damage == pytest.approx(cost.mean / (1 - np.exp(-0.16)))


@pytest.mark.parametrize("rate", [1e-6, 0.08, 2])
def test_equal_undiscounted_repairs_follow_poisson(rate):
    lives, counts = simulate_costs(LOADS, CURVE, rate, 20, 0), stats.poisson(2 * rate)
    chances = lives.exceedance(14.1 * np.array([0.5, 1.5]))
    assert chances == pytest.approx(counts.sf([0, 1]), rel=0.04, abs=1e-11)
    assert lives.exceeded_with(0.02) == pytest.approx(14.1 * counts.isf(0.02))


def test_simulation_has_the_closed_form_moments_with_discounting_and_scatter():
    curve = RepairCurve(CURVE.forces_mn, CURVE.costs, cov=0.4)
    loads = EventLoads(np.array([300.0, 800, 1500]), np.array([0.7, 0.2, 0.1]), {})
    exact, lives = (f(loads, curve, 0.3, 20, 0.075) for f in (life_cost, simulate_costs))
    assert lives.mean == pytest.approx(exact.mean, abs=4 * lives.mean_error)
    square = lives.damage_probability * np.mean(lives.given_damage**2)
    assert np.sqrt(square - lives.mean**2) == pytest.approx(exact.sd, rel=0.01)


def test_a_wall_that_is_never_damaged_costs_nothing():
    curve = RepairCurve((5000, 6000), (0, 10))
    assert life_cost(LOADS, curve, 0.08, 20, 0.05).mean_given_damage == 0
    assert simulate_costs(LOADS, curve, 0.08, 20, 0.05).exceeded_with(1e-6) == 0


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: life_cost(LOADS, CURVE, 0.08, 20, 5), "fraction"),
        (lambda: life_cost(LOADS, CURVE, 0.08, 20.5, 0.05), "whole number"),
        (lambda: simulate_costs(LOADS, CURVE, 1e6, 20, 0.05), "repairs in a life"),
        (lambda: RepairCurve((900, 600), (0, 1)), "must rise"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()
