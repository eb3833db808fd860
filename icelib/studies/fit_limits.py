"""Warnings for a measured fit that a study reads further out than its record reaches."""

import math

from icelib.errors import warn
from icelib.studies.fits import Fit

_FAR_PAST_RECORD = 10


def warn_of_tail(fit: Fit, extremes: float) -> None:
    """Warn if the largest of this many extremes lies far past the record, or meets a bound."""
    if extremes > _FAR_PAST_RECORD * fit.count:
        warn(
            f"The result is set by the largest of {extremes:,.0f} extremes, and the fit rests on "
            f"{fit.count}: it depends on the fitted tail far beyond the record."
        )
    bound = fit.distribution.support()[1]
    if math.isfinite(bound):
        warn(
            f"The fit cannot exceed {bound:,.4g} {fit.unit}, a bound that a record seldom "
            "proves and that errs on the unsafe side. Compare with a Gumbel or exponential fit."
        )
