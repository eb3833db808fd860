"""Environmental contours: joint models, their contours, and the worst point on one."""

from icelib.probability.contours._fitting import (
    FAMILIES,
    ConditionalFit,
    fit_conditional_model,
    fit_with_location,
    log_likelihood,
)
from icelib.probability.contours._joint import (
    Conditional,
    ConditionalModel,
    JointModel,
    NatafModel,
    conditional_model,
    nataf_model,
)
from icelib.probability.contours._methods import (
    MOST_POINTS,
    Contour,
    direct_sampling_contour,
    highest_density_contours,
    iform_contour,
    iform_radius,
    isorm_contour,
    isorm_radius,
    slice_contour,
    sphere_directions,
)
from icelib.probability.contours._worst import WorstPoint, worst_point

__all__ = [
    "FAMILIES",
    "MOST_POINTS",
    "Conditional",
    "ConditionalFit",
    "ConditionalModel",
    "Contour",
    "JointModel",
    "NatafModel",
    "WorstPoint",
    "conditional_model",
    "direct_sampling_contour",
    "fit_conditional_model",
    "fit_with_location",
    "highest_density_contours",
    "iform_contour",
    "iform_radius",
    "isorm_contour",
    "isorm_radius",
    "log_likelihood",
    "nataf_model",
    "slice_contour",
    "sphere_directions",
    "worst_point",
]
