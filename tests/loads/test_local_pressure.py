import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from icelib.errors import IcelibWarning, InputError
from icelib.loads.local_pressure import (
    AnnualMaximum,
    PressureArea,
    TailLine,
    annual_maximum,
    fit_tail,
    ranked,
)


@pytest.mark.parametrize(
    ("area_m2", "alpha_mpa", "pressures_mpa"),
    [
        (0.24, 1.9, [20.124, 28.883]),
        (0.54, 1.9, [20.124, 28.883]),
        (0.96, 1.2862, [13.623, 19.553]),
        (6.0, 0.3566, [3.777, 5.421]),
    ],
)
def test_eq_3_17_and_3_19_match_an_independent_calculation(area_m2, alpha_mpa, pressures_mpa):
    load = annual_maximum(area_m2, 1000)
    assert load.alpha_mpa == pytest.approx(alpha_mpa, abs=5e-5)
    assert load.pressure_mpa([100, 10_000]) == pytest.approx(pressures_mpa, abs=5e-4)


def test_eq_3_17_is_the_maximum_of_a_poisson_number_of_hits():
    rng, years = np.random.default_rng(0), 200_000
    hits = rng.binomial(rng.poisson(5, years), 0.4)
    largest = np.zeros(years)
    np.maximum.at(largest, np.repeat(np.arange(years), hits), 1 + rng.exponential(1.9, hits.sum()))
    pressures = np.array([0.0, 0.5, 2, 6])
    simulated = (largest[:, None] > pressures).mean(axis=0)
    load = annual_maximum(0.24, 5, x0_mpa=1)
    assert load.exceedance(pressures) == pytest.approx(simulated, abs=4 * 0.5 / years**0.5)


@given(st.floats(1e-5, 1e6), st.floats(1.001, 1e8), st.floats(-10, 10))
def test_the_design_pressure_is_zero_or_has_its_return_period(hits, period, x0):
    load = AnnualMaximum(1.9, hits, x0)
    pressure = load.pressure_mpa(period)
    if pressure == 0:
        assert load.exceedance(0) <= (1 + 1e-9) / period
    else:
        assert load.exceedance(pressure) == pytest.approx(1 / period, rel=1e-9, abs=0)
        assert load.gumbel.sf(pressure) == pytest.approx(1 / period, rel=1e-9, abs=0)


def test_rare_hits_give_no_pressure_and_never_a_negative_one():
    assert annual_maximum(0.54, 0.01).pressure_mpa(100) == 0


def test_eq_3_19_without_its_cap_and_outside_its_data():
    assert PressureArea(cap_mpa=None).alpha_mpa(0.24) == pytest.approx(1.25 * 0.24**-0.7)
    with pytest.warns(IcelibWarning, match="10 m² is outside"):
        PressureArea().alpha_mpa([1, 10])


def test_eq_3_1_ranks_at_i_over_n_plus_one():
    values, exceedance = ranked([3, 1, 2])
    assert (values.tolist(), exceedance.tolist()) == ([1, 2, 3], [0.75, 0.5, 0.25])


def test_eq_3_2_fits_the_tail_and_ignores_the_body():
    exceedance = np.arange(1, 200) / 200
    values = np.where(exceedance <= 0.3, 0.7 - 1.5 * np.log(exceedance), 1 - exceedance)
    tail = fit_tail(values)
    assert (tail.alpha_mpa(), tail.x0_mpa()) == pytest.approx((1.5, 0.7))


def test_eq_3_18_and_3_20_turn_force_into_pressure():
    tail, area_m2 = TailLine(0.553, 0.474), 2 * 0.208
    assert tail.alpha_mpa(area_m2) == pytest.approx(0.4343 / (0.553 * area_m2), rel=2e-5)
    by_eq_3_6 = np.exp(-(9 - tail.x0_mpa(area_m2)) / tail.alpha_mpa(area_m2))
    assert tail.exceedance(9 * area_m2) == pytest.approx(by_eq_3_6)


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("area_m2", lambda: annual_maximum(-1, 10)),
        ("rams_per_year", lambda: annual_maximum(1, np.nan)),
        ("hit_ratio", lambda: annual_maximum(1, 10, 1.5)),
        ("return_period_years", lambda: annual_maximum(1, 10).pressure_mpa(1)),
        ("cap_mpa", lambda: PressureArea(cap_mpa=0)),
        ("3 different values", lambda: fit_tail([2.0] * 50)),
        ("values", lambda: fit_tail([1, 2, np.nan])),
    ],
)
def test_bad_input_is_named(name, call):
    with pytest.raises(InputError, match=name):
        call()
