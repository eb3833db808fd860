import numpy as np
import pytest
from scipy.optimize import brentq

from icelib.errors import InputError
from icelib.strength import plating


def membrane_eq_4_2(ratio, set_over_span):
    return 8 * 390 * set_over_span * ratio / (0.75 * np.hypot(1, 4 * set_over_span))


def test_eq_4_1_is_a_clamped_strip_in_plane_strain():
    strip = 16 * (2 / 3**0.5 * 390 * 0.05**2 / 4)
    assert plating.three_hinge_mpa(0.05, 390) == pytest.approx(strip, rel=5e-4)


@pytest.mark.parametrize(("ratio", "thin_share"), [(0.01, 1), (0.025, 1), (0.04, 0.7), (0.1, 0)])
def test_eq_4_11_blends_two_cases_of_eq_4_2(ratio, thin_share):
    thin, thick = membrane_eq_4_2(ratio, 2 * ratio), membrane_eq_4_2(ratio, 0.1)
    # Eq. 4.3 prints 21.33 as 21.3.
    expected = pytest.approx(thin_share * thin + (1 - thin_share) * thick, rel=2e-3)
    assert plating.permanent_set_mpa(ratio, 390) == expected


def test_a_thicker_plate_never_dents_sooner():
    assert np.all(np.diff(plating.permanent_set_mpa(np.linspace(0.001, 0.5, 2000), 390)) > 0)


def test_eq_4_5_is_eq_4_4_at_a_set_of_two_thicknesses():
    assert plating.yield_line_set_mpa(0.05, 390) == pytest.approx(4 * 390 * 0.05**2 * (2 * 2 + 1))


def test_eq_4_9_follows_from_the_arc_of_eq_4_6_and_4_7():
    degrees = round(np.degrees(brentq(lambda a: np.sin(a) / a - 1 / 1.05, 0.1, 1)))
    expected = 2 * (390 + 542) / 2 * np.sin(np.radians(degrees)) * 30 / 400
    assert plating.rupture_mpa(30 / 400, 390, 542) == pytest.approx(expected, rel=1e-4)
    assert plating.rupture_margin_mpa(390, 542, 30, 400, 6) == pytest.approx(expected - 6, rel=1e-4)


@pytest.mark.parametrize("ratio", [0, -0.1, np.nan])
def test_an_impossible_plate_is_refused(ratio):
    with pytest.raises(InputError, match="thickness_ratio"):
        plating.permanent_set_mpa(ratio, 390)
