"""The probability of failure: by FORM and SORM, by sampling, and exactly."""

from icelib.probability.reliability._calibration import (
    Calibration,
    DesignCase,
    calibrate,
    form_index,
)
from icelib.probability.reliability._estimate import Estimate
from icelib.probability.reliability._failure import (
    failure_probability,
    importance_sampling,
    monte_carlo,
    subset_simulation,
)
from icelib.probability.reliability._first_order import FormResult, form
from icelib.probability.reliability._inverse import InverseResult, inverse_form
from icelib.probability.reliability._load_factor import LoadFactor, calibrate_load_factor
from icelib.probability.reliability._load_strength import (
    ExactResult,
    beta_from_pf,
    exact_probability,
    pf_from_beta,
    two_moment_index,
)
from icelib.probability.reliability._search import search
from icelib.probability.reliability._second_order import SormResult, sorm
from icelib.probability.reliability._sensitivities import Sensitivity, sensitivity

__all__ = [
    "Calibration",
    "DesignCase",
    "Estimate",
    "ExactResult",
    "FormResult",
    "InverseResult",
    "LoadFactor",
    "Sensitivity",
    "SormResult",
    "beta_from_pf",
    "calibrate",
    "calibrate_load_factor",
    "exact_probability",
    "failure_probability",
    "form",
    "form_index",
    "importance_sampling",
    "inverse_form",
    "monte_carlo",
    "pf_from_beta",
    "search",
    "sensitivity",
    "sorm",
    "subset_simulation",
    "two_moment_index",
]
