import pytest

from icelib.errors import InputError
from icelib.strength.steel import Steel, dynamic_strength


def test_eq_4_13_to_4_16_match_an_independent_calculation():
    steel = dynamic_strength()
    assert (steel.yield_mpa, steel.ultimate_mpa) == pytest.approx((391.8, 542.3), abs=0.05)


def test_at_the_tests_strain_rate_eq_4_14_and_4_15_hold_alone():
    steel = dynamic_strength(300, -40, 0.05)
    assert (steel.yield_mpa, steel.ultimate_mpa) == pytest.approx((300 * 1.30, 300 * 1.74))


@pytest.mark.parametrize(
    "bad",
    [{"specified_yield_mpa": 0}, {"temperature_celsius": float("nan")}, {"strain_rate_per_s": 0}],
)
def test_bad_input_is_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        dynamic_strength(**bad)


def test_steel_cannot_break_before_it_yields():
    with pytest.raises(InputError, match="below the mean yield"):
        Steel(500, 400)
