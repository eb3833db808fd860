"""WLOAD: the force of regular and random waves on a vertical cylinder."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from icelib._numbers import Array, positive
from icelib.constants import GRAVITY_M_S2, HOUR_S, SEA_WATER_DENSITY_KG_M3
from icelib.errors import InputError, warn
from icelib.loads.offshore.events import EventLoads, Scores, sample_events
from icelib.probability import Marginal

# The structure and the periods for which the source fitted its wave coefficients.
FITTED_DIAMETER_M, FITTED_DEPTH_M, FITTED_PERIODS_S = 116.0, 80.0, (10.0, 20.0)
_PERIODS = f"{FITTED_PERIODS_S[0]:g} to {FITTED_PERIODS_S[1]:g} s"
FITTED_SITE = (
    f"a {FITTED_DIAMETER_M:g} m cylinder in {FITTED_DEPTH_M:g} m of water, at periods of {_PERIODS}"
)
# The source solved a 100 m cylinder, and scaled the force by the square of this to 116 m.
PUBLISHED_SCALE = 1.16

STANDARD_GUMBEL = Marginal.of(stats.gumbel_r())


def wave_number_per_m(period_s: ArrayLike, depth_m: ArrayLike) -> Array:
    """The root κ of ω² = gκ tanh(κd) (Eq. 10.32).

    Parameters
    ----------
    period_s : float or array
        Wave period, in s.
    depth_m : float
        Water depth, in m.

    Returns
    -------
    array
        The wave number, in radians per metre.
    """
    depth = positive("depth_m", depth_m)
    deep = (2 * np.pi / positive("period_s", period_s)) ** 2 * depth / GRAVITY_M_S2
    # Eckart's approximation is within 5%, so three Newton steps reach full precision.
    kd = deep / np.sqrt(np.tanh(deep))
    for _ in range(3):
        tanh = np.tanh(kd)
        kd = kd - (kd * tanh - deep) / (tanh + kd * (1 - tanh**2))
    return kd / depth


def diffraction_force_mn(
    height_m: ArrayLike, period_s: ArrayLike, diameter_m: ArrayLike, depth_m: ArrayLike
) -> Array:
    """Force amplitude on a cylinder from seabed to surface, by MacCamy and Fuchs.

    F = 2ρgH tanh(κd) / (κ² √(J1′(κa)² + Y1′(κa)²)). Linear potential flow: it holds for any
    diameter and depth, and leaves out drag and breaking.

    Parameters
    ----------
    height_m : float or array
        Wave height from trough to crest, in m.
    period_s : float or array
        Wave period, in s.
    diameter_m : float or array
        Diameter 2a of the cylinder, in m.
    depth_m : float
        Water depth, in m.

    Returns
    -------
    array
        The amplitude, in MN.

    Examples
    --------
    >>> round(float(diffraction_force_mn(1, 15, diameter_m=100, depth_m=80)))
    51
    """
    k = wave_number_per_m(period_s, depth_m)
    ka = k * positive("diameter_m", diameter_m) / 2
    slope = np.hypot(special.j0(ka) - special.j1(ka) / ka, special.y0(ka) - special.y1(ka) / ka)
    head = 2 * SEA_WATER_DENSITY_KG_M3 * GRAVITY_M_S2 * positive("height_m", height_m, or_zero=True)
    return head * np.tanh(k * np.asarray(depth_m)) / (k**2 * slope) / 1e6


def _fit_mn_m(period_s: Array) -> Array:
    parabola = -101.670 + 16.755 * period_s - 0.44083 * period_s**2
    return PUBLISHED_SCALE**2 * np.maximum(parabola, 0)


def fitted_force_mn(height_m: ArrayLike, period_s: ArrayLike) -> Array:
    """Eq. 10.4 times 1.16², as the source uses it. For 116 m in 80 m of water, and 10 to 20 s.

    Parameters
    ----------
    height_m : float or array
        Wave height from trough to crest, in m.
    period_s : float or array
        Wave period, in s.

    Returns
    -------
    array
        The amplitude of the force, in MN.
    """
    period = positive("period_s", period_s)
    if np.any((period < FITTED_PERIODS_S[0]) | (period > FITTED_PERIODS_S[1])):
        warn(
            f"The published wave force was fitted only for periods of {_PERIODS}.",
            code="outside_range",
        )
    return positive("height_m", height_m, or_zero=True) * _fit_mn_m(period)


def force_exceedance(force_mn: ArrayLike, significant_mn: ArrayLike) -> Array:
    """Probability that one wave of a random sea exceeds a force (Rayleigh, Eq. 10.5).

    Parameters
    ----------
    force_mn : float or array
        The force F, in MN.
    significant_mn : float or array
        Force Fs of a wave of the significant height, in MN.

    Returns
    -------
    array
        exp(-2 (F/Fs)²).
    """
    force = positive("force_mn", force_mn, or_zero=True)
    return np.exp(-2 * (force / positive("significant_mn", significant_mn)) ** 2)


def expected_largest_mn(significant_mn: ArrayLike, period_s: ArrayLike, hours: float) -> Array:
    """Expected largest force in a storm, Fs √(ln(ωτ)/2) (Eq. 10.6).

    The usual formula has the number of waves in place of ωτ, and gives about a tenth less.

    Parameters
    ----------
    significant_mn : float or array
        Force Fs of a wave of the significant height, in MN.
    period_s : float or array
        Wave period, in s.
    hours : float
        Duration τ of the storm, in hours.

    Returns
    -------
    array
        The force, in MN.
    """
    waves = HOUR_S * positive("hours", hours) / positive("period_s", period_s)
    if np.any(waves < 1):
        raise InputError("hours must cover at least one wave period")
    significant = positive("significant_mn", significant_mn, or_zero=True)
    return significant * np.sqrt(np.log(2 * np.pi * waves) / 2)


@dataclass(frozen=True)
class WaveModel:
    """Storm seas (Eqs. 10.1, 10.2, 11.16) on a cylinder. The defaults are the Grand Banks'.

    Parameters
    ----------
    period_mode_s, period_scale_s : float
        Mode and scale of the Gumbel peak period of storms, in s.
    steepness_m_s2 : float
        Significant wave height over the square of the peak period, in m/s².
    diameter_m, depth_m : float
        Diameter of the cylinder and depth of the water, in m.
    published_fit : bool
        Whether the force is that of Eq. 10.4, which holds only for 116 m in 80 m of water.
        Otherwise it is `diffraction_force_mn`.
    """

    period_mode_s: float = 15.5846
    period_scale_s: float = 0.5251
    steepness_m_s2: float = 0.0509
    diameter_m: float = FITTED_DIAMETER_M
    depth_m: float = FITTED_DEPTH_M
    published_fit: bool = False

    variables = ("period", "height")

    def __post_init__(self) -> None:
        for name in ("period_mode_s", "period_scale_s", "steepness_m_s2", "diameter_m", "depth_m"):
            positive(name, getattr(self, name))

    def period_s(self, score: ArrayLike) -> Array:
        """The peak period; a Gumbel's far lower tail is held at a tenth of the mode."""
        reduced = STANDARD_GUMBEL.from_normal(np.asarray(score))
        return np.maximum(
            self.period_mode_s + self.period_scale_s * reduced, self.period_mode_s / 10
        )

    def design_period_s(self, return_period_years: float) -> float:
        """The peak period of the storm with this return period (Eq. 10.3)."""
        if not 1 < return_period_years < np.inf:
            raise InputError("return_period_years must be finite and above 1")
        return float(self.period_s(-special.ndtri(1 / return_period_years)))

    def significant_height_m(self, period_s: ArrayLike) -> Array:
        return self.steepness_m_s2 * positive("period_s", period_s) ** 2

    def wave(self, scores: Scores) -> tuple[Array, Array]:
        """Height and period of one wave of a storm."""
        period = self.period_s(scores["period"])
        rayleigh = np.sqrt(-special.log_ndtr(-scores["height"]))
        return 0.706 * self.significant_height_m(period) * rayleigh, period

    def force_mn(self, height_m: ArrayLike, period_s: ArrayLike) -> Array:
        if self.published_fit:
            height = positive("height_m", height_m, or_zero=True)
            return height * _fit_mn_m(positive("period_s", period_s))
        return diffraction_force_mn(height_m, period_s, self.diameter_m, self.depth_m)

    def load_mn(self, scores: Scores) -> Array:
        return self.force_mn(*self.wave(scores))

    def storm_load_mn(self, return_period_years: float, hours: float = 24.0) -> float:
        """Expected largest force in the storm with this return period."""
        period = self.design_period_s(return_period_years)
        significant = self.force_mn(self.significant_height_m(period), period)
        return float(expected_largest_mn(significant, period, hours))

    @property
    def is_fitted_structure(self) -> bool:
        return (self.diameter_m, self.depth_m) == (FITTED_DIAMETER_M, FITTED_DEPTH_M)

    @property
    def has_fitted_periods(self) -> bool:
        """Whether the storms of 1.05 to 100 years lie within the fitted periods."""
        low, high = FITTED_PERIODS_S
        return low <= self.design_period_s(1.05) and self.design_period_s(100) <= high


def warn_of_limits(model: WaveModel) -> None:
    """Warn where the wave force is used outside the range in which it holds.

    Parameters
    ----------
    model : WaveModel
        The seas and the structure.
    """
    if model.published_fit and not (model.is_fitted_structure and model.has_fitted_periods):
        warn(
            f"The published wave force fits only {FITTED_SITE}. Use the closed form for this site.",
            code="outside_range",
        )
    # The largest wave of a storm is about 1.8 Hs; waves break near 0.78 of the depth.
    largest_m = 1.8 * float(model.significant_height_m(model.design_period_s(100)))
    if largest_m > 0.78 * model.depth_m:
        warn(
            f"The largest 100-year waves ({largest_m:.0f} m) would break in {model.depth_m:g} m "
            "of water, which linear wave theory does not cover."
        )
    if largest_m > model.diameter_m:
        warn(
            "The largest waves are higher than the structure is wide. Drag then matters, and the "
            "wave force does not include it."
        )


def wave_loads(model: WaveModel, seed: int = 0) -> EventLoads:
    """The force of one wave in one storm (Table 12.6).

    Parameters
    ----------
    model : WaveModel
        The seas and the structure.
    seed : int
        Seed of the sampling.

    Returns
    -------
    EventLoads
    """
    warn_of_limits(model)
    return sample_events(model.load_mn, model.variables, seed)[0]
