"""Extreme values: picking them from a series, fitting them, and the largest of many."""

from icelib.probability.extremes._families import (
    FAMILIES,
    FREE_LOCATION,
    SHAPELESS,
    ExtremeModel,
    standard_level,
    standard_log_cdf,
)
from icelib.probability.extremes._fitting import (
    ESTIMATORS,
    Bootstrap,
    bootstrap,
    fit_extremes,
    parameter_count,
    percentile_limits,
)
from icelib.probability.extremes._largest import largest_of
from icelib.probability.extremes._matching import plotting_positions
from icelib.probability.extremes._peaks import (
    Indices,
    extremal_index,
    group_maxima,
    rayleigh_peaks,
    suggested_run_length,
    threshold_peaks,
)

__all__ = [
    "ESTIMATORS",
    "FAMILIES",
    "FREE_LOCATION",
    "SHAPELESS",
    "Bootstrap",
    "ExtremeModel",
    "Indices",
    "bootstrap",
    "extremal_index",
    "fit_extremes",
    "group_maxima",
    "largest_of",
    "parameter_count",
    "percentile_limits",
    "plotting_positions",
    "rayleigh_peaks",
    "standard_level",
    "standard_log_cdf",
    "suggested_run_length",
    "threshold_peaks",
]
