"""Code calibration: the partial and combination factors that bring designs nearest a target."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from icelib._numbers import Array, finite, positive
from icelib.errors import InputError, unknown_name, warn
from icelib.probability._nataf import Correlation
from icelib.probability._space import LimitState, Variables
from icelib.probability.reliability._first_order import form

# A direction in which the indices change this much less than in the steepest one is left open.
_FLAT = 1e-3


@dataclass(frozen=True)
class DesignCase:
    """One structure that a code must cover, and its weight among the others.

    Parameters
    ----------
    design : callable
        The code's rule: it takes the factors by name, and returns this structure's size.
    index : callable
        The safety index at a size, by any method. `form_index` makes one from a limit state.
    weight : float
        Its share of the structures that are built, in any scale.
    """

    design: Callable[..., float]
    index: Callable[[float], float]
    weight: float = 1.0


@dataclass(frozen=True)
class Calibration:
    """Calibrated factors, and what they give each design case.

    Attributes
    ----------
    factors : dict
        The factors by name.
    sizes, betas : array
        Each case's size and safety index under them.
    rms : float
        The weighted root mean square of β - β_target.
    converged : bool
        Whether the search converged.
    """

    factors: dict[str, float]
    sizes: Array
    betas: Array
    rms: float
    converged: bool


def form_index(
    limit_state: LimitState, *combinations: Variables, correlation: Correlation = None
) -> Callable[[float], float]:
    """FORM's index as a function of the size, which the limit state takes by the name `size`.

    Give one set of variables for each load combination: the lowest index governs (Turkstra's rule).

    Parameters
    ----------
    limit_state : callable
        Takes one array for each variable, by name, and is below zero for failure.
    *combinations : mapping
        The variables of each load combination.
    correlation : matrix or mapping, optional
        Correlation of the physical variables, in their order or as {("r", "s"): 0.5}.

    Returns
    -------
    callable
        The safety index at a size, for a `DesignCase`.
    """
    if not combinations:
        raise InputError("form_index needs the variables of at least one load combination")

    def index(size: float) -> float:
        found = [form(limit_state, {**c, "size": size}, correlation).beta for c in combinations]
        return float(np.min(found))

    return index


def calibrate(
    cases: Sequence[DesignCase],
    target_beta: float,
    start: Mapping[str, float],
    bounds: Mapping[str, tuple[float, float]] | None = None,
) -> Calibration:
    """The positive factors that minimise Σ w (β - β_target)² over the cases, searched from `start`.

    Factors that a rule only multiplies together, such as those on the resistance and on every
    load, cannot be told apart: fix one in the rule. That is warned of.

    Parameters
    ----------
    cases : sequence of DesignCase
        The structures that the code covers.
    target_beta : float
        The target safety index.
    start : mapping
        A first value, above zero, for each factor.
    bounds : mapping, optional
        The lowest and highest value of some factors.

    Returns
    -------
    Calibration

    Examples
    --------
    >>> from icelib.probability import normal
    >>> index = form_index(lambda size, s: size - s, {"s": normal(10, 2)})
    >>> case = DesignCase(design=lambda gamma: gamma * 10, index=index)
    >>> round(calibrate([case], 3.0, {"gamma": 1.0}).factors["gamma"], 3)
    1.6
    """
    if not cases or not start:
        raise InputError("calibrate needs at least one design case, and one factor in start")
    target = float(finite("target_beta", target_beta))
    first = np.log(positive("every factor in start", list(start.values())))
    weights = positive("every weight", [case.weight for case in cases])
    scale = np.sqrt(weights / weights.sum())
    for name in set(bounds or ()) - set(start):
        raise InputError(unknown_name("factor in bounds", name, start))
    pairs = [(bounds or {}).get(name, (0, np.inf)) for name in start]
    if not all(np.shape(pair) == (2,) and 0 <= pair[0] < pair[1] for pair in pairs):
        raise InputError("bounds must be pairs (lowest, highest), rising from zero or more")
    with np.errstate(divide="ignore"):
        low, high = np.log(np.array(pairs, dtype=float).T) - first

    def designed(steps: Array) -> tuple[dict[str, float], Array, Array]:
        factors = dict(zip(start, np.exp(first + steps).tolist(), strict=True))
        sizes = [float(case.design(**factors)) for case in cases]
        betas = [case.index(size) for case, size in zip(cases, sizes, strict=True)]
        return factors, np.array(sizes), np.array(betas, dtype=float)

    def misses(steps: Array) -> Array:
        return scale * (designed(steps - 1)[2] - target)

    # The search runs about 1, since SciPy sizes its differences and first step by the value.
    origin = np.clip(0, low, high) + 1
    if not np.isfinite(misses(origin)).all():
        raise InputError("a design case has no finite index at start: give factors nearer the end")
    found = optimize.least_squares(
        misses, origin, bounds=(low + 1, high + 1), diff_step=1e-4, xtol=1e-7, max_nfev=200
    )
    slopes = np.linalg.svd(found.jac[:, found.active_mask == 0], compute_uv=False)
    if (slopes > _FLAT * slopes.max(initial=1e-6)).sum() < (found.active_mask == 0).sum():
        warn(
            "The design cases do not fix every factor: other values come as near the target. "
            "Fix one factor in the rule, or add cases with other ratios between the loads."
        )
    if not found.success:
        warn("The calibration did not converge: the factors may not be the nearest.")
    factors, sizes, betas = designed(found.x - 1)
    if betas.max() < target - 0.01:
        warn(
            f"No design case reaches the target index of {target:g}; the highest has "
            f"{betas.max():.2f}. A bound holds a factor back, or no size is safe enough."
        )
    return Calibration(factors, sizes, betas, float(np.linalg.norm(found.fun)), bool(found.success))
