import numpy as np
import pytest

from icelib.errors import InputError
from icelib.probability import (
    beta,
    from_standard_normal,
    gamma,
    gumbel,
    lognormal,
    mean_and_sd,
    normal,
    uniform,
    weibull,
)

HELPERS = [normal, lognormal, gumbel, gamma, weibull, uniform, lambda m, s: beta(m, s, -5, 80)]


@pytest.mark.parametrize("helper", HELPERS)
def test_scipy_finds_the_stated_moments(helper):
    mean, sd = np.array([[2.0], [42.0]]), np.array([0.01, 1.0, 19.0])
    variable = helper(mean, sd)
    assert variable.mean() == pytest.approx(mean + 0 * sd, rel=1e-8)
    assert variable.std() == pytest.approx(sd + 0 * mean, rel=1e-6)


@pytest.mark.parametrize("helper", HELPERS)
def test_an_sd_of_zero_is_a_constant(helper):
    assert helper(3, 0) == 3.0
    partly = helper(3, [0, 1])
    assert from_standard_normal(partly, [[-4], [4]])[:, 0].tolist() == [3, 3]
    assert np.array(mean_and_sd(partly)) == pytest.approx(np.array([[3, 3], [0, 1]]))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: normal(1, -1), "zero or more"),
        (lambda: normal(np.nan, 1), "finite"),
        (lambda: gumbel("ten", 1), "a number"),
        (lambda: lognormal(0, 1), "above zero"),
        (lambda: weibull([1, -1], 1), "above zero"),
        (lambda: gamma([1, 2], [1, 2, 3]), "broadcast"),
        (lambda: beta(2, 0.1), "between its bounds"),
        (lambda: beta(0.5, 0.5), "here 0.5"),
    ],
)
def test_bad_moments_are_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()
