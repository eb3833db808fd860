"""The first-order reliability method (FORM), for one case or a whole sweep at once."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from icelib._numbers import Array, Mask, Values, plain
from icelib.errors import InputError, warn
from icelib.probability._nataf import Correlation
from icelib.probability._space import LimitState, Problem, Variables
from icelib.probability.marginals import U_LIMIT
from icelib.probability.reliability._edges import search_edges
from icelib.probability.reliability._rivals import warn_of_rivals
from icelib.probability.reliability._search import DesignPoints, dot, search

_RESTARTS = 4
# A second search takes wider differences and a looser tolerance, to cope with a noisy limit state.
_WIDE_SPACING = 1e-3
_LOOSE_TOLERANCE = 3e-3
# The check for a nearer failure looks this far inside and outside the design point's radius.
_MARGIN = 0.01
_MANY_VARIABLES = 7


@dataclass(frozen=True)
class FormResult:
    """The result of FORM: numbers for one case, and arrays for a sweep.

    Attributes
    ----------
    beta, pf : float or array
        The safety index, which is negative when the medians fail, and Φ(-beta).
    converged : bool or array
        Whether the search converged. Where it did not, the other values are NaN.
    design_point : dict
        The likeliest failure, in each variable's own unit.
    importance : dict
        Each variable's share of the variance; they add up to 1. With correlation they are Der
        Kiureghian's (2005) γ², which do not depend on the variables' order.
    standard_point : dict
        The design point in independent standard normal space.
    """

    beta: Values
    pf: Values
    converged: Values
    design_point: dict[str, Values]
    importance: dict[str, Values]
    standard_point: dict[str, Values]


def form(
    limit_state: LimitState, variables: Variables, correlation: Correlation = None
) -> FormResult:
    """The first-order reliability method: the distance β to the nearest failure in normal space.

    FORM puts one plane in place of the failure surface, so pf = Φ(-β). The search is that of
    Hasofer and Lind (1974) and Rackwitz and Fiessler (1978). When the surface may be strongly
    curved or in several parts, check the result with `failure_probability`. A warning is given
    where a few probes show a second design point.

    Parameters
    ----------
    limit_state : callable
        Takes one array for each variable, by name, and is below zero for failure.
    variables : mapping
        A frozen SciPy distribution or a constant for each name. Arrays among their parameters make
        a sweep.
    correlation : matrix or mapping, optional
        Correlation of the physical variables, in their order or as {("r", "s"): 0.5}.

    Returns
    -------
    FormResult

    Examples
    --------
    >>> from icelib.probability import normal
    >>> round(form(lambda r, s: r - s, {"r": normal(4, 1), "s": normal(2, 1)}).beta, 4)
    1.4142
    """
    problem = Problem.of(limit_state, variables, correlation)
    points = solve(problem)
    warn_of_rivals(problem, points)
    return summarise(problem, points)


def solve(problem: Problem) -> DesignPoints:
    """Search from the origin; then again wherever that failed, or a nearer failure shows up."""
    for name, marginal in problem.space.marginals.items():
        if marginal.is_discrete:
            raise InputError(f"FORM needs continuous variables; for {name} use failure_probability")
    origin = np.zeros((problem.dimension, math.prod(problem.shape)))
    everywhere = np.ones(origin.shape[1], dtype=bool)
    if not problem.dimension:
        g = problem(origin[:, None])[0]
        return DesignPoints(np.where(g < 0, -np.inf, np.inf), origin, ~np.isnan(g))
    with np.errstate(all="ignore"):
        best, start, lead = _check(problem, search(problem, origin, everywhere), 3.0)
        for attempt in range(_RESTARTS):
            if best.converged.all():
                return best
            pending = ~best.converged
            start = np.where(lead, start, _spread(problem.dimension)[:, attempt, None])
            found = search(problem, start, pending, _WIDE_SPACING, _LOOSE_TOLERANCE)
            near = lead | ((np.abs(found.beta) < U_LIMIT) & (attempt == 0))
            stalled = pending & near & ~found.converged
            if stalled.any():
                found = found.updated(search_edges(problem, start, stalled), stalled)
            found, start, lead = _check(problem, found, 6.0 * 2**attempt)
            best = best.updated(found, pending)
        certain = _without_spread(problem) & ~best.converged
        if certain.any():
            g = problem(origin[:, None])[0]
            sure = DesignPoints(np.where(g < 0, -np.inf, np.inf), origin, ~np.isnan(g))
            best = best.updated(sure, certain)
    return best


def _without_spread(problem: Problem) -> Mask:
    """The cases of a sweep in which every sd is zero."""
    spread = sum((m.scale for m in problem.space.marginals.values()), np.zeros(problem.shape))
    return np.ravel(spread == 0)


@cache
def _spread(dimension: int) -> Array:
    """Starting points off every axis and diagonal, where symmetry could hold a search."""
    turns = np.outer(np.arange(1, dimension + 1), np.arange(1, _RESTARTS + 1))
    points = np.cos(2.4 * turns + np.sqrt(turns))
    return points / np.sqrt(dot(points, points))


@cache
def _directions(dimension: int) -> Array:
    """Both ends of each axis and of the main diagonal."""
    half = np.column_stack([np.eye(dimension), np.full(dimension, dimension**-0.5)])
    return np.hstack([half, -half])[..., None]


def _check(
    problem: Problem, points: DesignPoints, fallback_radius: float
) -> tuple[DesignPoints, Array, Mask]:
    """Keep the design points that the surface really crosses, with no nearer crossing in sight.

    Also returns a point beyond the surface for each case, and whether one was seen at all.
    """
    distance = np.abs(points.beta)
    radius = np.where(points.converged, np.maximum(distance - _MARGIN, 0), fallback_radius)
    alpha = np.where(np.isfinite(points.alpha), points.alpha, 0)
    outward = np.where(points.beta < 0, -alpha, alpha)[:, None]
    beyond = outward * np.where(points.converged, distance + _MARGIN, radius)
    inside = [outward * radius, -outward * radius, _directions(problem.dimension) * radius]
    probes = np.concatenate([np.zeros_like(beyond), beyond, *inside], axis=1)
    g = problem(probes)
    # Above zero on the origin's side of the surface.
    side = g * np.where(points.converged, np.where(points.beta < 0, -1, 1), np.sign(g[0]))
    crossed = side[2:] < 0
    sound = points.converged & (side[1] < 0)
    sound &= (radius == 0) | ~(crossed.any(axis=0) | (side[0] < 0))
    checked = DesignPoints(points.beta, points.alpha, sound)
    if sound.all():
        return checked, points.u, sound
    depth = np.nan_to_num(g[2:] * np.sign(g[0]), nan=np.inf)
    deepest = depth.argmin(axis=0)
    start = probes[:, 2 + deepest, np.arange(len(deepest))]
    lead = depth.min(axis=0) < 0
    if lead.any():
        start = _bisect(problem, start, g[0])
    return checked, start, lead


def _bisect(problem: Problem, beyond: Array, at_origin: Array) -> Array:
    """A point near the surface, between the origin and a point beyond the surface."""
    share = np.full(len(at_origin), 0.5)
    for halving in range(2, 10):
        crossed = problem((share * beyond)[:, None])[0] * at_origin < 0
        share += np.where(crossed, -1, 1) * 0.5**halving
    return share * beyond


def _typical_points_disagree(problem: Problem, beta: Array) -> bool:
    """Whether most random points lie beyond a surface that FORM puts far from the origin.

    In many dimensions the probability lies about √n from the origin, not at the design point.
    """
    if problem.dimension < _MANY_VARIABLES:
        return False
    points = np.random.default_rng(0).standard_normal((problem.dimension, 15, 1))
    beyond = np.sign(beta) * problem(points + np.zeros(len(beta))) < 0
    return bool(np.any((np.abs(beta) > 1.5) & (beyond.mean(axis=0) > 0.5)))


def summarise(problem: Problem, points: DesignPoints) -> FormResult:
    """Give the design points their names and the sweep's shape, and warn of failed searches."""
    space, shape = problem.space, problem.shape
    beta, alpha = points.beta, points.alpha
    failed = np.count_nonzero(~points.converged)
    if failed:
        beta, alpha = (np.where(points.converged, value, np.nan) for value in (beta, alpha))
        where = f" in {failed} of {beta.size} cases" if shape else ""
        warn(
            f"FORM did not converge{where}, and gives no index there: the limit state may never "
            "change sign, or may not be smooth."
        )
    if _typical_points_disagree(problem, beta):
        warn(
            "FORM's probability is far off, because the failure surface is curved in many "
            "variables at once: use failure_probability."
        )
    beta, alpha = beta.reshape(shape), alpha.reshape(len(alpha), *shape)
    with np.errstate(all="ignore"):
        u = np.where(alpha == 0, 0, beta * alpha)
        x = space.to_physical(u)
        if space.cholesky is not None:
            alpha = np.einsum("...ji,j...->i...", np.linalg.inv(space.cholesky), alpha)
            alpha = np.where(alpha == 0, 0, alpha / np.sqrt(dot(alpha, alpha)))
    shares = dict(zip(space.names, alpha**2, strict=True))
    return FormResult(
        beta=plain(beta),
        pf=plain(special.ndtr(-beta)),
        converged=plain(points.converged.reshape(shape)),
        design_point={name: plain(value) for name, value in x.items()},
        importance={name: plain(shares[name] if name in shares else np.zeros(shape)) for name in x},
        standard_point={name: plain(row) for name, row in zip(space.names, u, strict=True)},
    )
