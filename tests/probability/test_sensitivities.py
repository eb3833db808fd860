import numpy as np
import pytest

from icelib.probability import (
    beta,
    form,
    gamma,
    gumbel,
    lognormal,
    normal,
    sensitivity,
    uniform,
    weibull,
)


def test_two_normals_and_a_constant_match_the_closed_form():
    mean = np.array([1.0, 12.0])
    result = sensitivity(
        lambda r, s, k: r - s - 2 * k, {"r": normal(mean, 3), "s": normal(2, 4), "k": 0}
    )
    index = (mean - 2) / 5
    for name, by_mean, sd in (("r", 0.2, 3), ("s", -0.2, 4), ("k", -0.4, 0)):
        assert result.mean[name] == pytest.approx([by_mean] * 2)
        assert result.sd[name] == pytest.approx(-index * sd / 25)


@pytest.mark.parametrize(
    "helper", [lognormal, gumbel, gamma, weibull, uniform, lambda m, s: beta(m, s, 1, 30)]
)
def test_each_family_matches_solving_again_with_correlation(helper):
    def problem(mean, sd):
        return lambda r, s: r - s, {"r": lognormal(14, 3), "s": helper(mean, sd)}, {("r", "s"): 0.3}

    moved = form(
        *problem(6 + np.array([0.01, -0.01, 0, 0]), 2 + np.array([0, 0, 0.01, -0.01]))
    ).beta
    result = sensitivity(*problem(6, 2))
    expected = (moved[::2] - moved[1::2]) / 0.02
    assert (result.mean["s"], result.sd["s"]) == pytest.approx(tuple(expected), rel=1e-3)
