"""How FORM's index changes with the mean and the standard deviation of each variable."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import stats

from icelib._numbers import Array, Values, plain
from icelib.errors import warn
from icelib.probability import distributions
from icelib.probability._nataf import Correlation
from icelib.probability._space import LimitState, Problem, StandardSpace, Variables
from icelib.probability.marginals import Marginal
from icelib.probability.reliability._first_order import FormResult, solve, summarise

# Families that keep their bounds and change their shape. The others are shifted and stretched.
_RESHAPED = {
    type(stats.lognorm): distributions.lognormal,
    type(stats.gamma): distributions.gamma,
    type(stats.weibull_min): distributions.weibull,
    type(stats.beta): distributions.beta,
}
_STEP = 1e-4


@dataclass(frozen=True)
class Sensitivity:
    """How the safety index changes with each variable's mean and standard deviation.

    Attributes
    ----------
    mean, sd : dict
        dβ/d(mean) and dβ/d(sd) by name, per unit of the variable.
    form : FormResult
        The result about which they are taken.
    """

    mean: dict[str, Values]
    sd: dict[str, Values]
    form: FormResult


def sensitivity(
    limit_state: LimitState, variables: Variables, correlation: Correlation = None
) -> Sensitivity:
    """d beta/d theta = (∂g/∂theta)/|∇g| at the design point (Hohenbichler and Rackwitz 1986).

    Each moment changes with the other, and the physical correlations, held. A lognormal, gamma,
    Weibull or beta variable stays in its family with its bounds; any other is shifted and
    stretched. A constant has a derivative for its value, and zero for its sd. Takes sweeps.

    Parameters
    ----------
    limit_state : callable
        Takes one array for each variable, by name, and is below zero for failure.
    variables : mapping
        A frozen SciPy distribution or a constant for each name.
    correlation : matrix or mapping, optional
        Correlation of the physical variables, in their order or as {("r", "s"): 0.5}.

    Returns
    -------
    Sensitivity

    Examples
    --------
    >>> from icelib.probability import normal
    >>> found = sensitivity(lambda r, s: r - s, {"r": normal(20, 3), "s": normal(10, 4)})
    >>> round(found.mean["r"], 3)
    0.2
    """
    problem = Problem.of(limit_state, variables, correlation)
    points = solve(problem)
    first = summarise(problem, points)
    means, sds = {}, {}
    with np.errstate(all="ignore"):
        u = np.where(points.converged & np.isfinite(points.beta), points.u, np.nan)[:, None]
        nudge = _STEP * points.alpha[:, None]
        slope = ((problem(u - nudge) - problem(u + nudge)) / (2 * _STEP)).reshape(problem.shape)

        def g(name: str, marginal: Marginal) -> Array:
            space = StandardSpace.of_marginals(
                {**problem.space.marginals, name: marginal}, correlation
            )
            return replace(problem, space=space)(u).reshape(problem.shape)

        for name, marginal in problem.space.marginals.items():
            mean, sd = marginal.moments()
            if not np.isfinite(sd).all():
                warn(f"{name} has no finite variance, so the index has no sensitivity to it.")
                means[name] = sds[name] = plain(np.full(problem.shape, np.nan))
                continue
            step = _STEP * np.where(sd > 0, sd, np.where(mean == 0, 1, np.abs(mean)))
            rates = [
                (
                    g(name, _moved(marginal, shift, spread))
                    - g(name, _moved(marginal, -shift, -spread))
                )
                / (2 * step * slope)
                for shift, spread in ((step, 0.0), (0 * step, _STEP))
            ]
            means[name], sds[name] = map(plain, rates)
    return Sensitivity(means, sds, first)


def _moved(marginal: Marginal, shift: Array, spread: float) -> Marginal:
    """The variable with its mean moved by `shift`, and its sd multiplied by 1 + spread."""
    mean, sd = marginal.moments()
    rebuild = _RESHAPED.get(type(marginal.family))
    if rebuild is None:
        loc = marginal.loc + shift - spread * (mean - marginal.loc)
        return replace(marginal, loc=loc, scale=marginal.scale * (1 + spread))
    unit = np.where(marginal.scale > 0, marginal.scale, 1)
    moved = Marginal.of(rebuild((mean + shift - marginal.loc) / unit, sd * (1 + spread) / unit))
    return replace(moved, loc=marginal.loc + unit * moved.loc, scale=unit * moved.scale)
