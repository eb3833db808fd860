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
from icelib.probability.estimate import Estimate
from icelib.probability.failure import (
    failure_probability,
    importance_sampling,
    monte_carlo,
    subset_simulation,
)
from icelib.probability.first_order import FormResult, form
from icelib.probability.inverse import InverseResult, inverse_form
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
from icelib.probability.second_order import SormResult, sorm
from icelib.probability.sensitivities import Sensitivity, sensitivity
from icelib.probability.space import StandardSpace, nataf_correlation

__all__ = [
    "Estimate",
    "ExactResult",
    "FormResult",
    "InverseResult",
    "Marginal",
    "Sensitivity",
    "SormResult",
    "StandardSpace",
    "beta",
    "beta_from_pf",
    "exact_probability",
    "failure_probability",
    "form",
    "from_standard_normal",
    "gamma",
    "gumbel",
    "importance_sampling",
    "inverse_form",
    "lognormal",
    "mean_and_sd",
    "monte_carlo",
    "nataf_correlation",
    "normal",
    "pf_from_beta",
    "sensitivity",
    "sorm",
    "subset_simulation",
    "to_standard_normal",
    "two_moment_index",
    "uniform",
    "weibull",
]
