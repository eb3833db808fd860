"""A fit of measured extremes as the distribution of one ridge.

A contour needs the distribution of every ridge that the ship hits. A fit of extremes describes
only the largest of a block, or what lies above a threshold, so it cannot be used as it stands.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from icelib.errors import InputError, warn
from icelib.loads.ridges import RidgeTail
from icelib.probability.extremes import Bootstrap
from icelib.records import Fit, load_fit, warn_of_tail
from icelib.studies.ridge_contours.inputs import Inputs

# The fit is used from the first of these exceedance probabilities at which it is positive.
_JOIN_SHARES = np.array([0.99, 0.95, 0.8, 0.5])
_VALUE_WORDS = {"maxima": "row", "threshold": "row", "blocks": "block", "rayleigh": "peak"}


@dataclass(frozen=True)
class MeasuredVariable:
    """The variable that a fit stands for. `join` is None where the fit is used whole."""

    column: str
    distribution: Any
    join: float | None
    name: str
    account: str
    draws: Bootstrap | None = None


def measured_variable(inputs: Inputs, column: str, unit: str, body: Any) -> MeasuredVariable:
    """Read `fit_file` as the variable `column`; `body` shapes the ridges below the fit's range."""
    fit = load_fit(inputs.fit_file or "", unit=unit)
    fitted, per_value = fit.distribution, _ridges_per_value(inputs, fit)
    warn_of_tail(fit, inputs.ridge_count / per_value * fit.tail_share)
    account = (
        f"The {inputs.fit_variable} variable is the {fit.description}, with {per_value:.4g} "
        f"{'ridge' if per_value == 1 else 'ridges'} behind each "
        f"{_VALUE_WORDS.get(fit.method, 'value')} "
        "of the record. The ship is taken to meet ridges like the record's."
    )
    if per_value == fit.tail_share == 1 and fitted.support()[0] >= 0:
        return MeasuredVariable(column, fitted, None, fit.description, account, fit.draws)
    # With few ridges a value, the join must also leave some ridges for the body.
    most = -np.expm1(per_value * np.log(0.01)) / fit.tail_share
    joins = fitted.isf(np.minimum(_JOIN_SHARES, most))
    if not (joins > 0).any():
        raise InputError(f"fit_file holds mostly negative values, which {column} cannot take")
    tail = RidgeTail(fitted, fit.tail_share, per_value, float(joins[joins > 0][0]), body)
    if tail.join_share * inputs.ridge_count < 1:
        warn(
            "No ridge of the return period is expected to reach the fit's range, so the "
            f"{inputs.fit_variable} rests on its assumed shape: check fit_ridges_per_value."
        )
    account += (
        f" The fit holds above {tail.join:.3g} {unit}, for {100 * tail.join_share:.3g}% of the "
        f"ridges; the rest have the assumed shape of {inputs.fit_variable}_distribution and "
        f"{inputs.fit_variable}_cov, stretched to meet it."
    )
    name = f"tail from the {fit.description}"
    return MeasuredVariable(column, tail, tail.join, name, account, fit.draws)


def _ridges_per_value(inputs: Inputs, fit: Fit) -> float:
    if inputs.fit_ridges_per_value:
        return inputs.fit_ridges_per_value
    if fit.method == "maxima":
        raise InputError(
            "fit_file does not tell what its values stand for: give fit_ridges_per_value, as 1 if "
            "each is one ridge or sample, or as the number of ridges of which each is the largest"
        )
    per_value = inputs.ridges_per_year * fit.tail_share / fit.extremes_per_year
    word = _VALUE_WORDS.get(fit.method, "value")
    warn(
        f"The record is taken to see {inputs.ridges_per_year:,.6g} ridges a year, as the ship "
        f"does ({per_value:.4g} for each {word}), so the {inputs.fit_variable} variable keeps the "
        "fit's own return levels whatever the voyage. If the record saw fewer, its extreme is too "
        f"low here: give fit_ridges_per_value (1 if each {word} is one ridge)."
    )
    return per_value
