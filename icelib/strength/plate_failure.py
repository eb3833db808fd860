"""Probabilities that a plate panel dents or tears under a random pressure (Brown 1993, 4.5).

They are integrated, not approximated. Four random variables describe the plate, and two exact
reductions leave a sum over a plane. Thickness and spacing enter only by their ratio, whose
quantiles have a closed form. The two lognormal stresses split into a common factor, which is
folded into the load once, and a factor by which they differ.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq

from icelib._numbers import Values, size
from icelib.errors import InputError
from icelib.probability import Variable, lognormal, normal
from icelib.strength.plating import permanent_set_mpa, rupture_mpa, three_hinge_mpa
from icelib.strength.steel import EH36, Steel

LimitState = Literal["three_hinge", "permanent_set", "rupture"]
LIMIT_STATES: tuple[LimitState, ...] = ("three_hinge", "permanent_set", "rupture")

# The sums reach ten standard deviations, so they cannot see a probability below this.
LEAST_PROBABILITY = 1e-20
_REACH = 10.0
_LOG_STEP = 0.0025
_LOG_PRESSURES = np.arange(math.log(1e-4), math.log(1e4), _LOG_STEP)
_RATIOS_SEARCHED = (1e-4, 0.5)


@dataclass(frozen=True)
class Scatter:
    """Scatter of the plate as built. The defaults are those of Table 4.1.

    Parameters
    ----------
    stress_cov : float
        Coefficient of variation of both lognormal stresses, at most 0.15.
    thickness_bias : float
        Mean rolled thickness over the specified one.
    thickness_cov, spacing_cov : float
        Coefficients of variation of the normal thickness and spacing, at most 0.05 and 0.1.
    """

    stress_cov: float = 0.05
    thickness_bias: float = 1.014
    thickness_cov: float = 0.01
    spacing_cov: float = 0.05

    def __post_init__(self) -> None:
        size("thickness_bias", self.thickness_bias)
        # Beyond these, a normal size would be negative too often to be a fair model.
        for name, most in {"stress_cov": 0.15, "thickness_cov": 0.05, "spacing_cov": 0.1}.items():
            if not 0 <= getattr(self, name) <= most:
                raise InputError(f"{name} = {getattr(self, name)} is refused: give 0 to {most}")


@dataclass(frozen=True)
class Failure:
    """The probability of passing each limit state, and of what lies between them.

    Attributes
    ----------
    three_hinge, permanent_set, rupture : float or array
        The probability of each limit state.
    rupture_without_set : float or array
        That of rupture before the permanent set is reached.
    hinges_only : float or array
        That of the three-hinge mechanism and nothing worse.
    """

    three_hinge: Values
    permanent_set: Values
    rupture: Values
    rupture_without_set: Values
    hinges_only: Values


@dataclass(frozen=True)
class PlateUnderLoad:
    """Plates of one steel, of any thickness ratio t/s, under one random pressure.

    The limit states are those of Brown (1993), Eq. 4.1, 4.9 and 4.11, for a pressure that is even
    over the panel. The thesis covers t/s from 0.0125 to 0.15.

    Parameters
    ----------
    load_exceedance : callable
        The probability that the pressure exceeds each of an array of values in MPa.
    steel : Steel
        The mean yield and ultimate stresses.
    scatter : Scatter
        Scatter of the plate as built.

    Examples
    --------
    >>> from scipy import stats
    >>> plates = PlateUnderLoad(stats.gumbel_r(1.9 * np.log(400), 1.9).sf)
    >>> f"{plates.failure(30 / 400).rupture:.1e}"
    '3.3e-06'
    """

    load_exceedance: Callable[[NDArray[np.float64]], Values]
    steel: Steel = EH36
    scatter: Scatter = Scatter()

    def failure(self, thickness_ratio: ArrayLike) -> Failure:
        """The probabilities of Eq. 4.17 and 4.18 for the specified thickness over spacing.

        All three capacities belong to the same plate. Eq. 4.19 takes two of them as independent.
        """
        hinges, dent, tear = (self._at_nodes(state, thickness_ratio) for state in LIMIT_STATES)
        between = np.maximum(tear - dent, 0), np.maximum(hinges - np.maximum(dent, tear), 0)
        return Failure(*(self._mean(values) for values in (hinges, dent, tear, *between)))

    def required_ratio(self, state: LimitState, target: float) -> float:
        """The least specified t/s at which the state's probability is within the target.

        It is zero if the plate is hit too seldom for the target ever to be passed.
        """
        if not 1e-15 <= target < 1:
            raise InputError(f"the target {target} is refused: give 1e-15 or more, and below 1")

        @cache  # brentq asks for both ends again
        def excess(log_ratio: float) -> float:
            return math.log(self._mean(self._at_nodes(state, math.exp(log_ratio))) / target)

        thinnest, thickest = map(math.log, _RATIOS_SEARCHED)
        if excess(thinnest) <= 0:
            return 0.0
        if excess(thickest) > 0:
            raise InputError(
                f"no plate thinner than half the frame spacing meets the {state.replace('_', ' ')} "
                "target: lower the load (alpha_cap_mpa, alpha_coefficient_mpa) or ease the target"
            )
        return math.exp(brentq(excess, thinnest, thickest, xtol=1e-8))

    def variables(self, thickness_mm: ArrayLike, spacing_mm: ArrayLike) -> dict[str, Variable]:
        """The plate's four random variables, as in Table 4.1, for FORM or sampling."""
        steel, scatter = self.steel, self.scatter
        thickness = scatter.thickness_bias * size("thickness_mm", thickness_mm)
        spacing = size("spacing_mm", spacing_mm)
        return {
            "yield_mpa": lognormal(steel.yield_mpa, scatter.stress_cov * steel.yield_mpa),
            "ultimate_mpa": lognormal(steel.ultimate_mpa, scatter.stress_cov * steel.ultimate_mpa),
            "thickness_mm": normal(thickness, scatter.thickness_cov * thickness),
            "spacing_mm": normal(spacing, scatter.spacing_cov * spacing),
        }

    def _at_nodes(self, state: str, thickness_ratio: ArrayLike) -> NDArray[np.float64]:
        """The probability of failure at each node, with t/s and the stresses on the last axes."""
        ratio_factor, yield_mpa, ultimate_mpa, _ = self._nodes
        ratio = size("thickness_ratio", thickness_ratio)[..., None, None] * ratio_factor
        strength = capacity_mpa(state, ratio, yield_mpa, ultimate_mpa)
        return np.exp(np.interp(np.log(strength), _LOG_PRESSURES, self._log_exceedance))

    def _mean(self, values: NDArray[np.float64]) -> Values:
        return np.minimum(np.tensordot(values, self._nodes[-1]), 1.0)[()]

    @cached_property
    def _shared_log_sd(self) -> float:
        """The sd of the logarithm of each of the two factors that make up a stress."""
        return math.sqrt(math.log1p(self.scatter.stress_cov**2) / 2)

    @cached_property
    def _log_exceedance(self) -> NDArray[np.float64]:
        """The load's exceedance, averaged over the factor that both stresses share."""
        half = math.ceil(_REACH * self._shared_log_sd / _LOG_STEP)
        offsets = _LOG_STEP * np.arange(-half, half + 1)
        weights = np.exp(-0.5 * (offsets / (self._shared_log_sd or 1)) ** 2)
        exceedance = np.pad(self.load_exceedance(np.exp(_LOG_PRESSURES)), half, mode="edge")
        averaged = np.convolve(exceedance, weights / weights.sum(), mode="valid")
        return np.log(np.maximum(averaged, LEAST_PROBABILITY))

    @cached_property
    def _nodes(self) -> tuple[NDArray[np.float64], ...]:
        """Actual over specified t/s down the rows, the stresses along them, and the weights."""
        scatter = self.scatter
        # Even steps, not Gauss's: the capacities have kinks.
        u, v = np.linspace(-_REACH, _REACH, 81)[:, None], np.linspace(-_REACH, _REACH, 25)
        weights = np.exp(-0.5 * (u**2 + v**2))
        # With normal s and t of mean 1, P(s/t < m) = Φ((m - 1)/√(cs² + m² ct²)); solved for m.
        cs2, ct2 = scatter.spacing_cov**2, scatter.thickness_cov**2
        slenderness = (1 + u * np.sqrt(cs2 + ct2 - u**2 * cs2 * ct2)) / (1 - u**2 * ct2)
        median = 1 / math.hypot(1, scatter.stress_cov)
        apart = np.exp(self._shared_log_sd * v)
        return (
            scatter.thickness_bias / np.maximum(slenderness, 1e-3),
            median * self.steel.yield_mpa * apart,
            median * self.steel.ultimate_mpa / apart,
            weights / weights.sum(),
        )


def capacity_mpa(
    state: str, thickness_ratio: Values, yield_mpa: Values, ultimate_mpa: Values
) -> Values:
    """The capacity in MPa at a limit state, by the state's name.

    Parameters
    ----------
    state : str
        "three_hinge", "permanent_set" or "rupture".
    thickness_ratio : float or array
        Net thickness over frame spacing, t/s.
    yield_mpa, ultimate_mpa : float or array
        The stresses, in MPa.

    Returns
    -------
    float or array
        The even pressure of Brown (1993), Eq. 4.1, 4.11 or 4.9.
    """
    if state == "rupture":
        return rupture_mpa(thickness_ratio, yield_mpa, ultimate_mpa)
    formulas = {"three_hinge": three_hinge_mpa, "permanent_set": permanent_set_mpa}
    if state not in formulas:
        raise InputError(f"unknown limit state {state!r}: give rupture, {' or '.join(formulas)}")
    return formulas[state](thickness_ratio, yield_mpa)


def margin_mpa(state: LimitState) -> Callable[..., Values]:
    """Capacity less `pressure_mpa`, as a function of it and of `PlateUnderLoad.variables`.

    Parameters
    ----------
    state : str
        "three_hinge", "permanent_set" or "rupture".

    Returns
    -------
    callable
        A limit state in MPa, for `form` or `failure_probability`.
    """

    def margin(
        yield_mpa: Values,
        ultimate_mpa: Values,
        thickness_mm: Values,
        spacing_mm: Values,
        pressure_mpa: Values,
    ) -> Values:
        # A reliability method tries points so far out that a normal size is negative.
        ratio = np.divide(thickness_mm, np.maximum(spacing_mm, 1e-9))
        sizes = (np.fmin(np.fmax(x, 1e-9), 1e9) for x in (ratio, yield_mpa, ultimate_mpa))
        return capacity_mpa(state, *sizes) - pressure_mpa

    return margin
