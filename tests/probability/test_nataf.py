import numpy as np
import pandas as pd
import pytest
from scipy import stats

from icelib.errors import InputError
from icelib.probability import StandardSpace, lognormal, nataf_correlation, normal, uniform

THREE = dict.fromkeys("abc", normal(0, 1))


def test_two_lognormals_match_the_closed_form():
    cov, rho = np.array([0.1, 1.0, 2.0]), np.array([[-0.3], [0.6]])
    found = nataf_correlation({"a": lognormal(1, cov), "b": lognormal(2, 1)}, {("a", "b"): rho})
    expected = np.log1p(rho * cov * 0.5) / np.sqrt(np.log1p(cov**2) * np.log1p(0.25))
    assert found[..., 0, 1] == pytest.approx(expected, abs=1e-9)


def test_two_uniforms_match_the_closed_form():
    found = nataf_correlation(dict.fromkeys("ab", uniform(0, 1)), [[1, 0.7], [0.7, 1]])
    assert found[0, 1] == pytest.approx(2 * np.sin(np.pi * 0.7 / 6), abs=1e-7)


def test_a_sample_has_the_stated_correlation_and_maps_back():
    variables = {"a": stats.gamma(3), "k": 2.0, "b": stats.weibull_min(1.2), "c": stats.gumbel_r()}
    space = StandardSpace.of(variables, {("b", "a"): 0.5, ("a", "c"): -0.3})
    u = np.random.default_rng(1).standard_normal((3, 200_000))
    x = space.tabulated().to_physical(u)
    sampled = np.corrcoef([x["a"], x["b"], x["c"]])[np.triu_indices(3, 1)]
    assert sampled == pytest.approx([0.5, -0.3, 0], abs=0.008)
    assert space.to_standard(space.to_physical(u[:, :9])) == pytest.approx(u[:, :9])


def test_an_unreachable_correlation_gives_the_reachable_range():
    # The least is (exp(-sigma²) - 1)/(exp(sigma²) - 1) with sigma² = ln 2.
    with pytest.raises(InputError, match=r"-0\.8 between a and b .* -0\.500 to 1\.000"):
        nataf_correlation(dict.fromkeys("ab", lognormal(1, 1)), {("a", "b"): -0.8})


def test_a_matrix_spoilt_by_the_nataf_step_says_so():
    # -0.4 becomes -0.737 in normal space, and three variables allow no less than -0.5.
    with pytest.raises(InputError, match="not positive definite after the Nataf step"):
        nataf_correlation(dict.fromkeys("abc", lognormal(1, 1)), 1.4 * np.eye(3) - 0.4)


def test_a_labelled_matrix_is_read_by_its_labels():
    frame = pd.DataFrame([[1, 0.5, 0], [0.5, 1, 0], [0, 0, 1]], list("cba"), list("cba"))
    assert nataf_correlation(THREE, frame)[1] == pytest.approx([0, 1, 0.5])


@pytest.mark.parametrize(
    ("correlation", "words"),
    [
        (0.5, "3 by 3"),
        (np.eye(2), "3 by 3"),
        (np.triu(np.ones((3, 3))), "symmetric"),
        (2 * np.eye(3), "ones on its diagonal"),
        (1.6 * np.eye(3) - 0.6, "not positive definite:"),
        ({("a", "b"): 1}, "not positive definite"),
        ({("a", "b"): 1.2}, "between -1 and 1"),
        ({("a", "b"): np.nan}, "finite"),
        ({("a", "bb"): 0.2}, "did you mean 'b'"),
        ({"ab": 0.2}, "pair"),
        ({("a", "b"): 0.2, ("b", "a"): 0.3}, "twice"),
    ],
)
def test_a_bad_correlation_is_refused(correlation, words):
    with pytest.raises(InputError, match=words):
        nataf_correlation(THREE, correlation)


def test_a_variable_without_variance_has_no_correlation():
    with pytest.raises(InputError, match="b has no finite variance"):
        nataf_correlation({"a": normal(0, 1), "b": stats.cauchy()}, {("a", "b"): 0.3})
