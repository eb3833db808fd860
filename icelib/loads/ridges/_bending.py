"""The simple bending load of Chai et al., and its extremes over many ridges.

A ridge model here is a Nataf model of `layer_m` and `flexural_mpa`, both never negative.
"""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from icelib._numbers import Array, finite
from icelib.errors import InputError
from icelib.probability.contours import (
    NatafModel,
    WorstPoint,
    iform_contour,
    iform_radius,
    worst_point,
)

LOAD_VARIABLES = ("layer_m", "flexural_mpa")
MOST_SETS = 10_000
# Where the normal density is below 1e-31: enough for 1e20 ridges.
_Z_LIMIT = 12.0
_RIDGES_PER_DRAW = 256


def flexural_load_mn(layer_m: ArrayLike, flexural_mpa: ArrayLike, c_f: float = 1.0) -> Array:
    """The force that breaks a consolidated layer in bending, as if it were level ice.

    F = c_f σ_f h² (Chai et al., Eq. 10). Crushing and the keel are left out, and ice several
    metres thick does not fail this way: use it to rank ridges, not to size steel.

    Parameters
    ----------
    layer_m : array_like
        Thickness h of the consolidated layer, m.
    flexural_mpa : array_like
        Its flexural strength σ_f, MPa.
    c_f : float
        Coefficient of the hull's shape. The paper gives no value.

    Returns
    -------
    ndarray
        The force, MN.

    Examples
    --------
    >>> float(flexural_load_mn(2.0, 0.5))
    2.0
    """
    layer, strength = finite("layer_m", layer_m), finite("flexural_mpa", flexural_mpa)
    if (layer < 0).any() or (strength < 0).any() or not finite("c_f", c_f) > 0:
        raise InputError("layer_m and flexural_mpa must be zero or more, and c_f above zero")
    return c_f * strength * layer**2


def critical_ridge(model: NatafModel, ridge_count: float, c_f: float = 1.0) -> WorstPoint:
    """The ridge with the largest bending load on the IFORM contour of one ridge in N.

    This is Eq. 15 of Chai et al. For any other load, use `worst_ridge`.

    Parameters
    ----------
    model : NatafModel
        The joint model of `layer_m` and `flexural_mpa` alone.
    ridge_count : float
        N, the number of ridges met in the return period, 3 to 1e15.
    c_f : float
        As in `flexural_load_mn`.

    Returns
    -------
    WorstPoint
        The ridge, in m and MPa, and its load in MN.

    Examples
    --------
    >>> from icelib.loads.ridges import first_variables, paper_ridges
    >>> round(critical_ridge(first_variables(paper_ridges(), 2), 250_000).response, 1)
    123.1
    """
    _check(model, ridge_count)
    return worst_point(iform_contour(model, 1 / ridge_count), partial(flexural_load_mn, c_f=c_f))


class LoadDistribution:
    """The exact distribution of one ridge's bending load, by quadrature.

    P(F > f) = ∫ φ(z) Φ((ρ' z - z*(f, z)) / √(1 - ρ'²)) dz, where z is one variable in normal space
    and z* is the value of the other that gives the load f. It holds for up to 1e20 ridges.

    Parameters
    ----------
    model : NatafModel
        The joint model of `layer_m` and `flexural_mpa` alone.
    c_f : float
        As in `flexural_load_mn`.

    Examples
    --------
    >>> from icelib.loads.ridges import first_variables, paper_ridges
    >>> round(LoadDistribution(first_variables(paper_ridges(), 2)).quantile_mn(1 / 250_000), 1)
    121.5
    """

    def __init__(self, model: NatafModel, c_f: float = 1.0) -> None:
        _check(model, 3)
        layer, strength = (model.marginals[name] for name in LOAD_VARIABLES)
        self._median_mn = float(flexural_load_mn(**model.to_physical([0, 0]), c_f=c_f))
        self._c_f, self._rho = c_f, model.normal_covariance[0, 1]
        # Integrating over the variable that matters less keeps the integrand smooth.
        ends = np.array([0.0, 4.0])
        factors = sorted(
            [(layer, 2), (strength, 1)],
            key=lambda factor: np.diff(np.log(factor[0].from_normal(ends)))[0] * factor[1],
        )
        (outer, outer_power), (self._inner, self._inner_power) = factors
        self._z, step = np.linspace(-_Z_LIMIT, _Z_LIMIT, 1201, retstep=True)
        self._weights = step * np.exp(-(self._z**2) / 2) / np.sqrt(2 * np.pi)
        self._outer = np.maximum(outer.from_normal(self._z) ** outer_power, 1e-100)

    def exceedance(self, load_mn: ArrayLike) -> Array:
        """The probability that one ridge's load is greater."""
        load = np.maximum(finite("load_mn", load_mn), 0)[..., None]
        needed = self._inner.to_normal((load / self._c_f / self._outer) ** (1 / self._inner_power))
        margin = (self._rho * self._z - needed) / np.sqrt(1 - self._rho**2)
        return special.ndtr(margin) @ self._weights

    def quantile_mn(self, probability: float) -> float:
        """The load that one ridge exceeds with a probability below 0.5."""
        beta = iform_radius(probability)

        def excess(log_load: float) -> float:
            # The reliability index is nearly linear in the load's logarithm.
            exceedance = np.clip(self.exceedance(np.exp(log_load)), 1e-300, 0.9)
            return float(-special.ndtri(exceedance)) - beta

        low = high = np.log(self._median_mn)
        while excess(low) > 0:
            low -= 2
        while excess(high) <= 0:
            low, high = high, high + 2
        return float(np.exp(optimize.brentq(excess, low, high, xtol=1e-9)))

    def maximum_quantile_mn(self, ridge_count: float, share: float) -> float:
        """The load that the largest of N ridges stays under with the probability `share`."""
        return self.quantile_mn(float(-np.expm1(np.log(share) / ridge_count)))


def simulated_maxima_mn(
    model: NatafModel, ridge_count: float, sets: int = 100, c_f: float = 1.0, seed: int = 0
) -> Array:
    """The largest bending load in each of several sets of N ridges (Chai et al., Fig. 15).

    Each set's ridges are drawn in order of their distance from the origin of normal space,
    farthest first, and the drawing stops when no nearer ridge could beat the largest load so far.
    The maxima are distributed as if all N were drawn, at a cost that does not grow with N.

    Parameters
    ----------
    model : NatafModel
        The joint model of `layer_m` and `flexural_mpa` alone.
    ridge_count : float
        N, the number of independent ridges in a set, 3 to 1e15.
    sets : int
        Number of sets, up to 10,000.
    c_f : float
        As in `flexural_load_mn`.
    seed : int
        Seed of the random numbers.

    Returns
    -------
    ndarray
        Each set's largest load, MN.
    """
    _check(model, ridge_count)
    if not (isinstance(sets, int | np.integer) and 1 <= sets <= MOST_SETS):
        raise InputError(f"sets must be a whole number from 1 to {MOST_SETS:,}")
    rng = np.random.default_rng(seed)
    load = partial(flexural_load_mn, c_f=c_f)
    left = round(ridge_count)
    maxima, log_inside = np.zeros(sets), np.zeros((sets, 1))
    while left:
        drawn = min(left, _RIDGES_PER_DRAW)
        # Rényi (1953): the logarithms of ordered uniform variables fall by exponential steps.
        steps = rng.standard_exponential((sets, drawn)) / (left - np.arange(drawn))
        log_inside = log_inside[:, -1:] - np.cumsum(steps, axis=1)
        radius = np.sqrt(-2 * np.log(-np.expm1(log_inside)))
        angle = rng.uniform(0, 2 * np.pi, radius.shape)
        ridges = model.to_physical([radius * np.cos(angle), radius * np.sin(angle)])
        maxima = np.maximum(maxima, load(*(ridges[name] for name in LOAD_VARIABLES)).max(axis=1))
        left -= drawn
        # The load rises with each variable, so on a disc it is largest at the rim.
        rim = iform_contour(model, special.ndtr(-max(radius[:, -1].max(), 0.1)))
        if maxima.min() >= worst_point(rim, load).response:
            break
    return maxima


def _check(model: NatafModel, ridge_count: float) -> None:
    if not isinstance(model, NatafModel) or set(model.names) != set(LOAD_VARIABLES) or model.held:
        raise InputError("the ridge model must be a nataf_model of layer_m and flexural_mpa alone")
    for name, marginal in model.marginals.items():
        if marginal.from_normal(np.array([-_Z_LIMIT]))[0] < 0:
            raise InputError(f"{name} can be negative: give a distribution that starts at zero")
    if not 3 <= ridge_count <= 1e15:
        raise InputError(f"ridge_count = {ridge_count!r} is refused: give 3 to 1e15 ridges")
