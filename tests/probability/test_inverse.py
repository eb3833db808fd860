import numpy as np
import pytest
from scipy import stats

from icelib.errors import IcelibWarning, InputError
from icelib.probability import inverse_form, normal
from icelib.strength.plating import rupture_margin_mpa
from tests.benchmarks import rupture


def strength_for(load, target_beta, bounds):
    return inverse_form(
        lambda r, s: r - s, {"s": load}, parameter="r", target_beta=target_beta, bounds=bounds
    )


def test_a_sweep_of_targets_and_loads_gives_their_quantiles():
    load, target = stats.gumbel_r([2, 5], 0.5), np.array([[-1], [3], [8]])
    result = strength_for(load, target, (0, 100))
    assert result.value == pytest.approx(load.isf(stats.norm.sf(target)), abs=1e-5)
    assert result.form.beta == pytest.approx(target + np.zeros(2), abs=1e-5)


def test_the_rupture_thicknesses_come_back_from_their_indices():
    def limit_state(mean_mm, thickness_mm, **others):
        return rupture_margin_mpa(thickness_mm=mean_mm + thickness_mm, **others)

    result = inverse_form(
        limit_state,
        rupture.variables(0),
        parameter="mean_mm",
        target_beta=[2.92365, 5.57413],
        bounds=(5, 100),
    )
    assert result.value == pytest.approx([20, 40], abs=1e-3)


def test_bounds_at_which_the_outcome_is_certain():
    assert strength_for(stats.uniform(), 2, (-3, 9)).value == pytest.approx(stats.norm.cdf(2))


def test_a_root_at_either_bound():
    assert strength_for(normal(0, 1), [1, 4], (1, 4)).value == pytest.approx([1, 4])


def test_a_target_beyond_the_bounds_spoils_no_other_case():
    with pytest.warns(IcelibWarning, match="1 of 2 cases: widen"):
        result = strength_for(normal(0, 1), [2, 9], (0, 5))
    assert result.converged.tolist() == [True, False]
    assert result.value == pytest.approx([2, np.nan], nan_ok=True)


def test_bad_requests_are_refused():
    with pytest.raises(InputError, match="take it out"):
        inverse_form(lambda s: s, {"s": 1}, parameter="s", target_beta=3, bounds=(0, 1))
    with pytest.raises(InputError, match="pair"):
        strength_for(normal(0, 1), 3, 5)
    with pytest.raises(InputError, match="target_beta"):
        strength_for(normal(0, 1), np.nan, (0, 5))
