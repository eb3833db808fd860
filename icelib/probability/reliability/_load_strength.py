"""One load against one independent strength: the two-moment index and the exact probability."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from icelib._numbers import Array, Values, common_shape, plain
from icelib.errors import InputError
from icelib.probability.distributions import Variable
from icelib.probability.marginals import U_LIMIT, Marginal

_NODES = 97
_HALVINGS = 34


@dataclass(frozen=True)
class ExactResult:
    """A probability of failure, and its generalised index -Φ⁻¹(pf).

    Attributes
    ----------
    pf, beta : float or array
        Numbers for one case, and arrays for a sweep.
    """

    pf: Values
    beta: Values


def pf_from_beta(beta: ArrayLike) -> Values:
    """The probability of failure of a safety index: Φ(-β).

    Parameters
    ----------
    beta : float or array
        The safety index.

    Returns
    -------
    float or array

    Examples
    --------
    >>> round(pf_from_beta(3.0), 5)
    0.00135
    """
    return plain(special.ndtr(-np.asarray(beta, dtype=float)))


def beta_from_pf(pf: ArrayLike) -> Values:
    """The safety index of a probability of failure: -Φ⁻¹(pf).

    Parameters
    ----------
    pf : float or array
        The probability, from 0 to 1.

    Returns
    -------
    float or array

    Examples
    --------
    >>> round(beta_from_pf(1e-5), 2)
    4.26
    """
    pf = np.asarray(pf, dtype=float)
    if ((pf < 0) | (pf > 1)).any():
        raise InputError("a probability must lie between 0 and 1")
    return plain(0.0 - special.ndtri(pf))


def two_moment_index(strength: Variable, load: Variable) -> Values:
    """Cornell's index (mean_R - mean_S)/√(sd_R² + sd_S²): exact only if both are normal.

    Parameters
    ----------
    strength : distribution, float or array
        The strength R.
    load : distribution, float or array
        The load S, in the same unit and independent of R.

    Returns
    -------
    float or array
        The safety index (Cornell 1969).

    Examples
    --------
    >>> from icelib.probability import normal
    >>> two_moment_index(normal(20, 3), normal(10, 4))
    2.0
    """
    r, s, _ = _read(strength, load)
    (mean_r, sd_r), (mean_s, sd_s) = r.moments(), s.moments()
    spread = np.hypot(sd_r, sd_s)
    if not np.isfinite(spread).all():
        raise InputError("the two-moment index needs a strength and a load of finite variance")
    with np.errstate(divide="ignore", invalid="ignore"):
        certain = np.where(mean_r < mean_s, -np.inf, np.inf)
        return plain(np.where(spread > 0, (mean_r - mean_s) / spread, certain))


def exact_probability(strength: Variable, load: Variable) -> ExactResult:
    """P[strength < load] = ∫ F_R(x) f_S(x) dx, to about six digits; arrays make a sweep.

    The integral is taken in standard normal space turned by 45°, where the boundary w(v) never
    has a slope above 1, however narrow either variable is: pf = ∫ φ(v) Φ(-w(v)) dv. An index
    beyond ±37.5, where a probability underflows, is given as infinite.

    Parameters
    ----------
    strength : distribution, float or array
        The strength R.
    load : distribution, float or array
        The load S, in the same unit and independent of R.

    Returns
    -------
    ExactResult

    Examples
    --------
    >>> from icelib.probability import normal
    >>> round(exact_probability(normal(20, 3), normal(10, 4)).beta, 4)
    2.0
    """
    r, s, shape = _read(strength, load)
    if r.is_discrete or s.is_discrete:
        raise InputError("exact_probability needs continuous variables: use failure_probability")

    def boundary(v: Array, w: Array, reach: Array) -> Array:
        for halving in range(1, _HALVINGS):
            fails = r.from_normal((v - w) / np.sqrt(2)) < s.from_normal((v + w) / np.sqrt(2))
            w = w + np.where(fails, -reach, reach) * 0.5**halving
        return w

    with np.errstate(all="ignore"):
        origin = np.zeros(shape)
        far = np.sqrt(2) * U_LIMIT + 1
        middle = boundary(origin, origin, origin + far)
        # Beyond this width the density is below e⁻²⁵ of its value at the boundary's middle.
        v = np.multiply.outer(np.linspace(-1, 1, _NODES), np.sqrt(middle**2 + 50))
        w = boundary(v, middle, np.abs(v))
    # The smaller of the two probabilities is summed, so that a negative index keeps its digits.
    side = np.where(middle < 0, -1.0, 1.0)
    log_weights = special.log_softmax(-(v**2) / 2, axis=0)
    log_tail = special.logsumexp(log_weights + special.log_ndtr(-side * w), axis=0)
    beta = -side * special.ndtri_exp(log_tail)
    beta = np.where((np.abs(beta) > U_LIMIT) | (np.abs(middle) > far - 0.5), side * np.inf, beta)
    return ExactResult(pf_from_beta(beta), plain(beta))


def _read(strength: Variable, load: Variable) -> tuple[Marginal, Marginal, tuple[int, ...]]:
    r, s = Marginal.of(strength, "the strength"), Marginal.of(load, "the load")
    return r, s, common_shape("the strength and the load", r.shape, s.shape)
