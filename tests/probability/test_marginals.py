import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

from icelib.errors import InputError
from icelib.probability import Marginal, from_standard_normal, to_standard_normal

CONTINUOUS = [
    stats.norm(3, 2),
    stats.lognorm(0.4, 1, 2),
    stats.lognorm(scale=2, s=0.4),
    stats.uniform(0, scale=2),
    stats.expon(scale=3),
    stats.rayleigh(0, 2),
    stats.weibull_min(c=1.7, scale=9),
    stats.genpareto(0.2, scale=7),
    stats.genpareto(0.0),
    stats.gumbel_r(2, 0.3),
    stats.gumbel_l(2, 0.3),
    stats.genextreme(-0.1, 4, 0.2),
    stats.genextreme(c=0.05, loc=4),
    stats.gamma(2.97, scale=0.54),
    stats.beta(2, b=5, scale=80),
    stats.t(5),
    stats.truncnorm(0, np.inf),
]
every_family = pytest.mark.parametrize("variable", CONTINUOUS, ids=lambda v: v.dist.name)


@every_family
def test_transforms_agree_with_scipy_in_both_tails(variable):
    u = np.array([0.1, 2.0, 5.0, 9.0])
    tail = stats.norm.sf(u)
    assert from_standard_normal(variable, u) == pytest.approx(variable.isf(tail), rel=1e-9)
    assert from_standard_normal(variable, -u) == pytest.approx(variable.ppf(tail), rel=1e-9, abs=0)


@every_family
def test_the_transforms_are_inverses(variable):
    u = np.linspace(-5, 5, 11)
    x = from_standard_normal(variable, u)
    assert to_standard_normal(variable, x) == pytest.approx(u, abs=1e-7)


@every_family
def test_a_table_is_within_its_stated_error(variable):
    u = np.random.default_rng(0).uniform(-5.5, 5.5, 500)
    table = Marginal.of(variable).tabulated()
    assert table.to_normal(table.from_normal(u)) == pytest.approx(u, abs=1e-4)
    far = np.array([-9.0, -8.0, 8.0, 9.0])
    assert table.from_normal(far) == pytest.approx(from_standard_normal(variable, far))


def test_a_table_of_a_discrete_variable_is_exact():
    variable, u = stats.poisson(3, loc=2), np.linspace(-5, 5, 101)
    found = Marginal.of(variable).tabulated().from_normal(u)
    assert found.tolist() == variable.ppf(stats.norm.cdf(u)).tolist()


def test_gumbel_is_finite_where_the_probability_underflows():
    assert from_standard_normal(stats.gumbel_r(), 60) == pytest.approx(-stats.norm.logsf(60))


@pytest.mark.skipif(not hasattr(stats, "Normal"), reason="needs SciPy 1.15")
def test_scipys_newer_random_variables_are_read():
    variable = stats.Normal(mu=3, sigma=2)
    assert from_standard_normal(variable, 9) == pytest.approx(21)
    assert to_standard_normal(variable, 21) == pytest.approx(9)


@pytest.mark.parametrize(
    "variable",
    [
        stats.norm(0, -1),
        stats.norm(np.nan),
        stats.lognorm(-1),
        stats.gamma(-1),
        stats.gamma,
        stats.multivariate_normal([0, 0]),
        "wide",
        None,
        [],
    ],
)
def test_a_bad_variable_is_refused_by_name(variable):
    with pytest.raises(InputError, match="draft"):
        Marginal.of(variable, "draft")


def test_the_package_imports_no_heavy_tools():
    code = "import sys, icelib.probability; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert not {"altair", "numba", "IPython", "ipywidgets"} & set(run.stdout.split())
