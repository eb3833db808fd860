from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, stats

from icelib.errors import InputError
from icelib.probability import (
    beta_from_pf,
    exact_probability,
    gumbel,
    normal,
    pf_from_beta,
    two_moment_index,
)


def test_two_normals_give_the_closed_form_for_any_ratio_of_spreads():
    index, sd = np.array([[-20], [-1], [0], [3], [30]]), np.array([0, 1e-4, 1, 1e4])
    strength, load = normal(index * np.hypot(sd, 1), sd), normal(0, 1)
    assert exact_probability(strength, load).beta == pytest.approx(index + 0 * sd, abs=1e-7)
    assert two_moment_index(strength, load) == pytest.approx(index + 0 * sd)


@pytest.mark.parametrize(
    ("strength", "load"),
    [
        (normal(1900, 150), gumbel(2135, 292)),
        (stats.weibull_min(8, scale=30), stats.gamma(3)),
        (stats.t(3, loc=40), stats.t(3)),
        (stats.uniform(3, 2), stats.uniform(0, 3.1)),
    ],
)
def test_the_integral_matches_adaptive_quadrature(strength, load):
    tails = np.geomspace(1e-13, 0.1, 7)
    edges = np.sort([(d.ppf(tails), d.isf(tails)) for d in (strength, load)], axis=None)
    expected = sum(
        integrate.quad(lambda x: strength.cdf(x) * load.pdf(x), a, b, epsabs=1e-14)[0]
        for a, b in pairwise(edges)
    )
    assert exact_probability(strength, load).pf == pytest.approx(expected, rel=1e-5, abs=0)


def test_a_constant_strength_gives_the_loads_tail():
    found = exact_probability(40, stats.gumbel_r()).pf
    assert found == pytest.approx(np.exp(-40), rel=1e-6, abs=0)


def test_certain_outcomes():
    assert exact_probability(stats.uniform(2, 1), stats.uniform(0, 1)).pf == 0
    assert exact_probability([1, 2, 3], 2).pf.tolist() == [1, 0, 0]
    assert two_moment_index([1, 3], 2).tolist() == [-np.inf, np.inf]


def test_index_and_probability_convert():
    assert beta_from_pf(1e-3) == pytest.approx(3.0902, abs=1e-4)
    assert pf_from_beta(-3.0902) == pytest.approx(0.999)
    with pytest.raises(InputError, match="between 0 and 1"):
        beta_from_pf(1.2)


def test_unsuitable_variables_are_refused():
    with pytest.raises(InputError, match="finite variance"):
        two_moment_index(stats.cauchy(), 1)
    with pytest.raises(InputError, match="continuous"):
        exact_probability(3, stats.poisson(1))
