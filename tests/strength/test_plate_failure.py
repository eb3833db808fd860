import numpy as np
import pytest
from scipy.stats import qmc

from icelib.errors import InputError
from icelib.loads.local_pressure import annual_maximum
from icelib.probability import form
from icelib.strength import plating
from icelib.strength.plate_failure import PlateUnderLoad, Scatter, margin_mpa
from icelib.strength.steel import Steel

LOAD = annual_maximum(0.24, 1000)


@pytest.mark.parametrize(
    ("thickness", "spacing", "rams", "exact", "by_form"),
    [
        (30, 400, 1000, (0.7670, 1.083e-4, 3.304e-6), 3.422e-6),
        (44, 600, 1000, (0.8302, 1.373e-4, 4.932e-6), 5.103e-6),
        (50, 600, 5000, (0.8275, 1.308e-4, 2.248e-6), 2.331e-6),
        (40, 800, 10_000, (1.0000, 1.953e-3, 4.346e-5), 4.468e-5),
    ],
)
def test_eq_4_17_matches_an_independent_calculation(thickness, spacing, rams, exact, by_form):
    load = annual_maximum(plating.loaded_area_m2(spacing), rams)
    plates = PlateUnderLoad(load.exceedance)
    found = plates.failure(thickness / spacing)
    assert (found.three_hinge, found.permanent_set, found.rupture) == pytest.approx(exact, rel=1e-3)
    variables = plates.variables(thickness, spacing) | {"pressure_mpa": load.gumbel}
    assert form(margin_mpa("rupture"), variables).pf == pytest.approx(by_form, rel=1e-3)


@pytest.mark.parametrize("ratio", [0.05, 0.07])
def test_the_widest_scatter_agrees_with_sampling_all_four_variables(ratio):
    # So little hardening that rupture often comes before permanent set.
    plates = PlateUnderLoad(LOAD.exceedance, Steel(450, 460), Scatter(0.15, 0.9, 0.05, 0.1))
    points = qmc.Sobol(4, seed=0).random(2**16).T
    variables = plates.variables(400 * ratio, 400).values()
    fy, fu, t, s = (v.ppf(p) for v, p in zip(variables, points, strict=True))
    hinges = LOAD.exceedance(plating.three_hinge_mpa(t / s, fy))
    dent = LOAD.exceedance(plating.permanent_set_mpa(t / s, fy))
    tear = LOAD.exceedance(plating.rupture_mpa(t / s, fy, fu))
    found = plates.failure(ratio)
    exact = found.three_hinge, found.permanent_set, found.rupture
    assert exact == pytest.approx([hinges.mean(), dent.mean(), tear.mean()], rel=3e-3)
    either = found.permanent_set + found.rupture_without_set
    assert either == pytest.approx(np.maximum(dent, tear).mean(), rel=0.02)


def test_without_scatter_the_required_ratio_has_a_closed_form():
    plates = PlateUnderLoad(LOAD.exceedance, scatter=Scatter(0, 1, 0, 0))
    expected = 1.9 * np.log(400 / -np.log1p(-1e-5)) / (0.515 * (390.3 + 542.3))
    assert plates.required_ratio("rupture", 1e-5) == pytest.approx(expected, rel=1e-5)


def test_a_plate_hit_more_seldom_than_the_target_needs_no_thickness():
    plates = PlateUnderLoad(annual_maximum(0.24, 0.001).exceedance)
    assert plates.required_ratio("permanent_set", 1e-3) == 0


def test_a_load_that_no_plate_can_bear_is_refused():
    plates = PlateUnderLoad(lambda pressure: np.exp(-pressure / 50))
    with pytest.raises(InputError, match="no plate"):
        plates.required_ratio("rupture", 1e-5)


@pytest.mark.parametrize(
    "bad", [{"spacing_cov": 0.3}, {"stress_cov": np.nan}, {"thickness_bias": 0}]
)
def test_impossible_scatter_is_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        Scatter(**bad)
