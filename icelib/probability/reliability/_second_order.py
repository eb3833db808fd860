"""The second-order reliability method (SORM): FORM corrected for the surface's curvature."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from icelib._numbers import Array, Values, plain
from icelib.errors import warn
from icelib.probability._nataf import Correlation
from icelib.probability._space import LimitState, Problem, Variables
from icelib.probability.reliability._first_order import FormResult, solve, summarise
from icelib.probability.reliability._rivals import warn_of_rivals
from icelib.probability.reliability._search import dot

# The curvature is measured over two lengths. At a kink they give different probabilities.
_SPACING, _CHECK_SPACING = 0.02, 0.1
_AGREEMENT = 0.1
# The correction grows without limit as a factor 1 + psi kappa nears zero.
_LEAST_FACTOR = 0.05


@dataclass(frozen=True)
class SormResult:
    """The result of SORM: numbers for one case, and arrays for a sweep.

    Attributes
    ----------
    beta, pf : float or array
        The generalised index -Φ⁻¹(pf), and the probability of failure.
    converged : bool or array
        Whether the method succeeded. Where it did not, beta and pf are NaN.
    curvatures : array
        The principal curvatures, along the last axis. A positive one narrows the failure region.
    form : FormResult
        The first-order result.
    """

    beta: Values
    pf: Values
    converged: Values
    curvatures: Array
    form: FormResult


def sorm(
    limit_state: LimitState, variables: Variables, correlation: Correlation = None
) -> SormResult:
    """pf = Φ(-beta) Π (1 + psi kappa_i)^-½ with psi = φ(beta)/Φ(-beta); takes sweeps, as form does.

    This is Hohenbichler and Rackwitz's (1988) form of Breitung's formula, applied to survival when
    beta is negative. It holds for one smooth failure region with one design point, and warns if it
    finds a second.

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
    SormResult

    Examples
    --------
    >>> from icelib.probability import normal
    >>> found = sorm(lambda x, y: 3 - x + 0.1 * y**2, {"x": normal(0, 1), "y": normal(0, 1)})
    >>> round(found.form.beta, 2), round(float(found.curvatures[0]), 2), round(found.beta, 2)
    (3.0, 0.2, 3.08)
    """
    problem = Problem.of(limit_state, variables, correlation)
    points = solve(problem)
    first = summarise(problem, points)
    warn_of_rivals(problem, points, thorough=True)
    usable = points.converged & np.isfinite(points.beta)
    distance = np.where(usable, np.abs(points.beta), 0)
    side = np.where(points.beta < 0, -1.0, 1.0)
    alpha = np.where(usable, points.alpha, 0)
    psi = np.sqrt(2 / np.pi) / special.erfcx(distance / np.sqrt(2))

    def corrected(spacing: float) -> tuple[Array, Array]:
        curvatures = _curvatures(problem, side * distance * alpha, alpha, spacing)
        factors = 1 + (side * psi)[:, None] * curvatures
        logs = np.log(np.where(factors > _LEAST_FACTOR, factors, np.nan))
        return curvatures, special.log_ndtr(-distance) - logs.sum(axis=1) / 2

    with np.errstate(all="ignore"):
        curvatures, log_tail = corrected(_SPACING)
        sound = usable & (log_tail < 0)
        sound &= np.abs(corrected(_CHECK_SPACING)[1] - log_tail) < _AGREEMENT
        beta = np.where(sound, -side * special.ndtri_exp(log_tail), np.nan)
    if (usable & ~sound).any():
        warn(
            "SORM gives no result where the failure surface has a kink or curves too strongly at "
            "the design point: use failure_probability."
        )
    beta = np.where(points.converged & ~usable, points.beta, beta).reshape(problem.shape)
    curvatures = np.where(usable[:, None], curvatures, np.nan)
    return SormResult(
        beta=plain(beta),
        pf=plain(special.ndtr(-beta)),
        converged=plain(~np.isnan(beta)),
        curvatures=curvatures.reshape(*problem.shape, curvatures.shape[1]),
        form=first,
    )


def _curvatures(problem: Problem, u: Array, alpha: Array, spacing: float) -> Array:
    """Eigenvalues of the Hessian along the surface over the gradient's length: (cases, n - 1)."""
    size, cases = u.shape
    if size < 2:
        return np.zeros((cases, 0))
    # A Householder reflection takes the first axis to the normal, and the others to tangents.
    mirror = alpha.copy()
    mirror[0] += np.where(alpha[0] < 0, -1, 1)
    axes = np.eye(size)[..., None] - 2 * mirror[:, None] * mirror / dot(mirror, mirror)
    rows, columns = np.tril_indices(size - 1)
    sums = (axes[:, 1 + rows] + axes[:, 1 + columns]) / 2
    offsets = spacing * np.concatenate([np.zeros_like(u)[:, None], alpha[:, None], sums], axis=1)
    ahead, behind = problem(u[:, None] + offsets), problem(u[:, None] - offsets)
    slope = (behind[1] - ahead[1]) / (2 * spacing)
    # Second derivatives along (t_i + t_j)/2, which are (H_ii + 2 H_ij + H_jj)/4.
    bends = (ahead[2:] + behind[2:] - 2 * ahead[0]) / (spacing**2 * slope)
    diagonal = bends[rows == columns]
    hessian = np.zeros((cases, size - 1, size - 1))
    hessian[:, rows, columns] = (2 * bends - (diagonal[rows] + diagonal[columns]) / 2).T
    known = np.isfinite(hessian).all(axis=(1, 2))
    hessian[~known] = 0
    return np.where(np.reshape(known, (-1, 1)), np.linalg.eigvalsh(hessian), np.nan)
