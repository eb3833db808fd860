"""Inverse FORM: the value of a design parameter at which the index meets a target."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Array, Values, common_shape, finite, plain
from icelib.errors import InputError, collect_warnings, warn
from icelib.probability._nataf import Correlation
from icelib.probability._space import LimitState, Problem, Variables
from icelib.probability.reliability._first_order import FormResult, solve, summarise
from icelib.probability.reliability._search import DesignPoints

_MAX_ITERATIONS = 60
_AIM, _ACCEPT = 1e-6, 1e-4


@dataclass(frozen=True)
class InverseResult:
    """The design value that meets a target safety index.

    Attributes
    ----------
    value : float or array
        The value, which is NaN where the search did not converge.
    converged : bool or array
        Whether it converged.
    form : FormResult
        FORM's result with that value.
    """

    value: Values
    converged: Values
    form: FormResult


def inverse_form(
    limit_state: LimitState,
    variables: Variables,
    correlation: Correlation = None,
    *,
    parameter: str,
    target_beta: ArrayLike,
    bounds: tuple[ArrayLike, ArrayLike],
) -> InverseResult:
    """Solve beta(value) = target_beta between the bounds, by the Illinois form of regula falsi.

    The limit state takes the value as one more keyword, named by `parameter`. To size the mean of
    a variable, write that variable as the parameter plus (or times) a random error. Targets and
    bounds may be arrays, and join the sweep.

    Parameters
    ----------
    limit_state : callable
        Takes one array for each variable, by name, and is below zero for failure.
    variables : mapping
        A frozen SciPy distribution or a constant for each name.
    correlation : matrix or mapping, optional
        Correlation of the physical variables, in their order or as {("r", "s"): 0.5}.
    parameter : str
        Name of the limit state's argument that is sought.
    target_beta : float or array
        The target safety index.
    bounds : pair of float or array
        Two values between which the answer lies.

    Returns
    -------
    InverseResult

    Examples
    --------
    >>> from icelib.probability import normal
    >>> load = {"s": normal(10, 2)}
    >>> found = inverse_form(lambda r, s: r - s, load, parameter="r", target_beta=3, bounds=(0, 50))
    >>> round(found.value, 3)
    16.0
    """
    if parameter in variables:
        raise InputError(f"{parameter} is the parameter to solve for: take it out of the variables")
    if not isinstance(bounds, tuple | list | np.ndarray) or len(bounds) != 2:
        raise InputError("bounds must be a pair: the lowest and highest value to try")
    target = finite("target_beta", target_beta)
    a, b = (finite("bounds", bound) for bound in bounds)
    base = Problem.of(partial(limit_state, **{parameter: a}), variables, correlation)
    shape = common_shape(
        "the sweep, targets and bounds", base.shape, target.shape, a.shape, b.shape
    )
    target, a, b = (np.broadcast_to(array, shape).ravel() for array in (target, a, b))

    def at(value: Array) -> Problem:
        def bound(**x: Array) -> Values:
            points = next(iter(x.values())).shape
            return limit_state(**x, **{parameter: np.broadcast_to(value.reshape(shape), points)})

        return replace(base, limit_state=bound, shape=shape)

    def excess(value: Array) -> tuple[Array, DesignPoints]:
        problem = at(value)
        points = solve(problem)
        # Without a design point the surface is out of reach, on the side that the medians show.
        safe = problem(np.zeros((problem.dimension, 1, len(value))))[0] >= 0
        beta = np.where(points.converged, points.beta, np.where(safe, np.inf, -np.inf))
        return beta - target, points

    (fa, _), (fb, points) = excess(a), excess(b)
    bracketed = (np.sign(fa) != np.sign(fb)) | (np.abs(fa) < _AIM)
    for _ in range(_MAX_ITERATIONS):
        active = bracketed & (np.abs(fb) > _AIM) & (np.abs(b - a) > 1e-12 * np.abs(b))
        if not active.any():
            break
        with np.errstate(all="ignore"):
            share = np.where(np.isfinite(fa - fb), np.clip(fb / (fb - fa), 0, 1), 0.5)
        c = np.where(active, b + share * (a - b), b)
        fc, points = excess(c)
        crossed = np.sign(fc) != np.sign(fb)
        a, fa, b, fb = np.where(crossed, b, a), np.where(crossed, fb, fa / 2), c, fc

    met = np.abs(fb) < _ACCEPT
    if not met.all():
        where = f" in {np.count_nonzero(~met)} of {met.size} cases" if shape else ""
        cause = "widen them" if not bracketed.all() else "the index jumps across the target"
        warn(f"No value of {parameter} between the bounds meets the target index{where}: {cause}.")
    with collect_warnings():
        result = summarise(at(b), replace(points, converged=met))
    return InverseResult(plain(np.where(met, b, np.nan).reshape(shape)), result.converged, result)
