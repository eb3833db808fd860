"""Distributions and structural reliability methods. Nothing here knows about ice."""

from icelib.probability.distributions import (
    beta,
    gamma,
    gumbel,
    lognormal,
    normal,
    uniform,
    weibull,
)
from icelib.probability.first_order import FormResult, form
from icelib.probability.load_strength import (
    ExactResult,
    beta_from_pf,
    exact_probability,
    pf_from_beta,
    two_moment_index,
)
from icelib.probability.marginals import (
    Marginal,
    from_standard_normal,
    mean_and_sd,
    to_standard_normal,
)
from icelib.probability.space import StandardSpace, nataf_correlation

__all__ = [
    "ExactResult",
    "FormResult",
    "Marginal",
    "StandardSpace",
    "beta",
    "beta_from_pf",
    "exact_probability",
    "form",
    "from_standard_normal",
    "gamma",
    "gumbel",
    "lognormal",
    "mean_and_sd",
    "nataf_correlation",
    "normal",
    "pf_from_beta",
    "to_standard_normal",
    "two_moment_index",
    "uniform",
    "weibull",
]
