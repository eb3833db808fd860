"""The safety index of a member whose capacity is its yield stress times a factor.

Plating and frames share this limit state, factor × yield stress - load (Kujala 2008, Eq. 20 to
22), so one factor meets a target for both.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from scipy import optimize

from icelib.errors import collect_warnings, warn
from icelib.probability import Marginal, exact_probability, form, normal, two_moment_index
from icelib.shell._load import LifetimeLoad

Method = Literal["FORM", "exact"]

_THICKNESS_RANGE_MM = (1e-3, 1e3)


@dataclass(frozen=True)
class YieldStress:
    """A normal yield stress.

    Parameters
    ----------
    mean_mpa, sd_mpa
        Its mean as delivered, and its standard deviation. Kujala (2008) gives 290 and 22.4 MPa.
    """

    mean_mpa: float
    sd_mpa: float

    def capacity(self, factor: Any) -> Any:
        """The distribution of factor × yield stress."""
        return normal(factor * self.mean_mpa, factor * self.sd_mpa)


@dataclass(frozen=True)
class Safety:
    """The safety index by three methods, for one factor or an array of them. `safety` makes it.

    Attributes
    ----------
    mean_capacity
        At the mean yield stress, in the load's unit.
    form_beta, converged, load_importance
        FORM's index, whether it was found, and the load's share of the variance.
    exact_beta, pf
        The index and the probability of damage, by integration.
    two_moment_beta
        NaN for a load without a finite variance.
    """

    mean_capacity: Any
    form_beta: Any
    converged: Any
    load_importance: Any
    exact_beta: Any
    pf: Any
    two_moment_beta: Any


def safety(factor: Any, steel: YieldStress, load: LifetimeLoad) -> Safety:
    """A member's safety index by the three methods of Kujala (2008).

    Parameters
    ----------
    factor : float or array
        The member's capacity at a yield stress of 1 MPa, in the load's unit.
    steel
        The yield stress.
    load
        The largest load of the life. It is taken as exact, and so is the capacity formula.

    Returns
    -------
    Safety
        FORM, the exact integral (his Eq. 2) and the two-moment index (Eq. 6), for the limit state
        ``factor × yield stress - load``.

    Examples
    --------
    >>> from icelib.shell import sea_area_load
    >>> found = safety(10.739, YieldStress(290, 22.4), sea_area_load("Bay of Bothnia", 980))
    >>> round(float(found.form_beta), 2), round(float(found.exact_beta), 2)
    (2.25, 2.23)
    """
    capacity = steel.capacity(factor)
    first = form(_margin, {"capacity": capacity, "load": load.largest})
    exact = exact_probability(capacity, load.largest)
    has_moments = math.isfinite(load.sd)
    return Safety(
        mean_capacity=factor * steel.mean_mpa,
        form_beta=first.beta,
        converged=first.converged,
        load_importance=first.importance["load"],
        exact_beta=exact.beta,
        pf=exact.pf,
        two_moment_beta=two_moment_index(capacity, load.largest)
        if has_moments
        else factor * np.nan,
    )


def _margin(capacity: Any, load: Any) -> Any:
    return capacity - load


def safety_index(
    factor: Any, steel: YieldStress, load: LifetimeLoad, method: Method = "FORM"
) -> Any:
    """The index of `safety` by one method alone, which is quicker.

    Parameters
    ----------
    factor, steel, load
        As for `safety`.
    method : {"FORM", "exact"}
        The first-order reliability method, or the integral.

    Returns
    -------
    float or numpy.ndarray
    """
    capacity = steel.capacity(factor)
    if method == "exact":
        return exact_probability(capacity, load.largest).beta
    return form(_margin, {"capacity": capacity, "load": load.largest}).beta


@lru_cache(maxsize=64)
def required_factor(
    target_beta: float, steel: YieldStress, load: LifetimeLoad, method: Method = "FORM"
) -> float | None:
    """The capacity, at a yield stress of 1 MPa, that gives a target safety index.

    Parameters
    ----------
    target_beta
        The index that is wanted over the life.
    steel, load, method
        As for `safety_index`.

    Returns
    -------
    float or None
        None if the target is out of reach. No index reaches the yield stress's mean over its sd,
        where a normal steel has no strength left.
    """
    by_form = _inverse_form(target_beta, steel, load)
    if method == "FORM" or by_form is None:
        return by_form
    # The exact index lies near FORM's, and a sweep costs little more than one case.
    start = math.log(by_form)
    for reach in (0.02, 0.3, 3.0):
        low, high = start - reach, start + reach
        for _ in range(9):
            logs = np.linspace(low, high, 6)
            excess = (
                np.clip(safety_index(np.exp(logs), steel, load, "exact"), -40, 40) - target_beta
            )
            if not excess[0] < 0 <= excess[-1]:
                break
            above = int(np.argmax(excess >= 0))
            low, high = logs[above - 1], logs[above]
            if (np.diff(excess) > 0).all():
                fine, coarse = (_inverse_at_zero(excess[:n], logs[:n]) for n in (6, 5))
                if abs(fine - coarse) < 1e-7 and low <= fine <= high:
                    return math.exp(fine)
        else:
            return math.exp(high)
    return None


def _inverse_at_zero(values: Any, places: Any) -> float:
    """Where a smooth, rising function is zero, by Lagrange's polynomial of its inverse."""
    gaps = values - values[:, None] + np.diag(values)
    with np.errstate(divide="ignore", invalid="ignore"):
        return float(np.prod(values / gaps, axis=1) @ places)


def _inverse_form(beta: float, steel: YieldStress, load: LifetimeLoad) -> float | None:
    """The factor that the worst point asks for, on the circle of radius beta."""
    if beta * steel.sd_mpa >= steel.mean_mpa:
        return None
    largest, low, high = Marginal.of(load.largest), 0.0, math.pi / 2
    for _ in range(4):
        angles = np.linspace(low, high, 41)
        stresses = steel.mean_mpa - beta * steel.sd_mpa * np.cos(angles)
        factors = largest.from_normal(beta * np.sin(angles)) / stresses
        worst = int(np.argmax(np.sign(beta) * factors))
        low, high = angles[max(worst - 1, 0)], angles[min(worst + 1, 40)]
    return float(factors[worst]) if 0 < factors[worst] < math.inf else None


def required_thickness_mm(factor_at: Callable[[float], Any], factor: float | None) -> float | None:
    """The thickness at which a plate has a required capacity.

    Parameters
    ----------
    factor_at
        The plate's capacity at a yield stress of 1 MPa, from its thickness in mm.
    factor
        The capacity that is required, as `required_factor` gives it.

    Returns
    -------
    float or None
        The thickness in mm; None if it is not below one metre.
    """
    low, high = _THICKNESS_RANGE_MM
    with collect_warnings():
        if factor is None or not factor_at(low) < factor < factor_at(high):
            return None
        return float(optimize.brentq(lambda t: factor_at(t) - factor, low, high, xtol=1e-6))


def warn_of_plate(thickness_mm: float, frame_spacing_mm: float, permanent_set_mm: float) -> None:
    """Warn where Hayward's yield-line theory is stretched.

    Parameters
    ----------
    thickness_mm, frame_spacing_mm, permanent_set_mm
        It warns of a plate thicker than 15% of the spacing, and of a set deeper than 10% of it.
    """
    if thickness_mm > 0.15 * frame_spacing_mm:
        warn(
            f"A plate of {thickness_mm:.1f} mm is thicker than 15% of the frame spacing. "
            "Yield-line theory leaves out shear, and overstates its capacity.",
            code="stocky-plate",
        )
    if permanent_set_mm > 0.1 * frame_spacing_mm:
        warn(
            "The permanent set is deeper than a tenth of the frame spacing. The capacity counts "
            "on membrane stress, and neither fracture nor failure of the frames is checked there.",
            code="deep-set",
        )
