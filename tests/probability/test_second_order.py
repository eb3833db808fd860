import numpy as np
import pytest
from scipy import stats

from icelib.errors import IcelibWarning
from icelib.probability import normal, sorm
from icelib.strength.plating import rupture_margin_mpa
from tests.benchmarks import rupture

STANDARD = dict.fromkeys("xyz", stats.norm())


def paraboloid(x, y, z):
    return 3 - (x + y + z) / 3**0.5 + 0.2 * (x - y) ** 2 / 2 - 0.05 * (x + y - 2 * z) ** 2 / 6


@pytest.mark.parametrize("sign", [1, -1])
def test_a_turned_paraboloid_gives_its_curvatures_and_hohenbichlers_formula(sign):
    result = sorm(lambda x, y, z: sign * paraboloid(x, y, z), STANDARD)
    psi = stats.norm.pdf(3) / stats.norm.sf(3)
    tail = stats.norm.sf(3) / np.sqrt((1 + 0.4 * psi) * (1 - 0.1 * psi))
    assert result.curvatures == pytest.approx(np.sort(sign * np.array([-0.1, 0.4])), abs=1e-4)
    assert result.beta == pytest.approx(sign * stats.norm.isf(tail), abs=1e-4)


def test_rupture_comes_to_the_exact_probability_where_form_is_high():
    # Table 4.1's 30 mm plate. By an independent quadrature, 3.304e-6; by FORM, 3.422e-6.
    result = sorm(rupture_margin_mpa, rupture.variables(np.array([20.28, 30.42])))
    assert result.pf[1] == pytest.approx(3.304e-6, rel=3e-3)
    assert result.form.pf[1] == pytest.approx(3.422e-6, rel=1e-3)


def test_one_variable_has_no_curvature():
    assert sorm(lambda s: 5 - s, {"s": normal(2, 1)}).beta == pytest.approx(3)


@pytest.mark.parametrize(
    "limit_state",
    [
        lambda x, y, z: np.maximum(2 - x, 2 - y),
        lambda x, y, z: 2 - y + (4 * x) ** 4,
        lambda x, y, z: 9 - x**2 - y**2 - z**2,
    ],
    ids=["corner", "RP31", "sphere"],
)
def test_a_surface_that_no_paraboloid_fits_is_flagged(limit_state):
    with pytest.warns(IcelibWarning, match="SORM gives no result"):
        result = sorm(limit_state, STANDARD)
    assert not result.converged
    assert np.isnan(result.pf)
