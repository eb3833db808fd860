"""The published tail of one hit, the annual maximum that follows, and the fit of a tail."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from icelib._numbers import Values
from icelib.errors import InputError, warn

# One subpanel of the Polar Sea, and the large panel of the Canmar Kigoriak.
MEASURED_AREAS_M2 = (0.15, 6.0)


@dataclass(frozen=True)
class PressureArea:
    """The slope of the pressure tail against area: α = min(C a^D, cap), Eq. 3.19.

    The defaults are the design curve of Jordaan et al. (1993), which the thesis confirms.

    Parameters
    ----------
    coefficient_mpa : float
        C, the slope on 1 m², in MPa.
    exponent : float
        D. The curve rests on areas a of 0.15 to 6 m².
    cap_mpa : float or None
        Upper limit of α, in MPa. None is no cap.

    Examples
    --------
    >>> round(float(PressureArea().alpha_mpa(0.96)), 4)
    1.2862
    """

    coefficient_mpa: float = 1.25
    exponent: float = -0.70
    cap_mpa: float | None = 1.90

    def __post_init__(self) -> None:
        _above("coefficient_mpa", self.coefficient_mpa, 0)
        _above("exponent", self.exponent, -math.inf)
        if self.cap_mpa is not None:
            _above("cap_mpa", self.cap_mpa, 0)

    def alpha_mpa(self, area_m2: ArrayLike) -> Values:
        """α on this area. Warns outside the 0.15 to 6 m² that were measured."""
        area = _above("area_m2", area_m2, 0)
        low, high = MEASURED_AREAS_M2
        outside = area[(area < low * (1 - 1e-9)) | (area > high * (1 + 1e-9))]
        if outside.size:
            warn(
                f"The loaded area of {outside[0]:.3g} m² is outside the {low:g} to {high:g} m² "
                "measured in the ship trials: the pressure-area curve is extrapolated.",
                code="outside_range",
            )
        return np.minimum(self.coefficient_mpa * area**self.exponent, self.cap_mpa or math.inf)


@dataclass(frozen=True)
class AnnualMaximum:
    """The largest pressure of a year: F(z) = exp(-μ exp(-(z - x₀)/α)), Eq. 3.17.

    Hits come as a Poisson process, μ = r ν a year, and each has the exponential tail of Eq. 3.6.
    A year without a hit, of probability exp(-μ), has no pressure. Values field may be an array.

    Parameters
    ----------
    alpha_mpa : float or array
        Slope α of the tail, in MPa.
    hits_per_year : float or array
        Mean number μ of hits on the area in a year.
    x0_mpa : float or array
        Pressure x₀ at which the tail of one hit starts, in MPa.

    Examples
    --------
    >>> round(float(AnnualMaximum(1.9, hits_per_year=400).pressure_mpa(100)), 3)
    20.124
    """

    alpha_mpa: Values
    hits_per_year: Values
    x0_mpa: Values = 0.0

    def __post_init__(self) -> None:
        _above("alpha_mpa", self.alpha_mpa, 0)
        _above("hits_per_year", self.hits_per_year, 0)
        _above("x0_mpa", self.x0_mpa, -math.inf)

    @property
    def location_mpa(self) -> Values:
        """The Gumbel location, x₀ + α ln μ."""
        return self.x0_mpa + self.alpha_mpa * np.log(self.hits_per_year)

    @property
    def gumbel(self) -> Values:
        """The frozen SciPy distribution, for FORM. It is exact above both zero and x₀."""
        return stats.gumbel_r(self.location_mpa, self.alpha_mpa)

    def exceedance(self, pressure_mpa: ArrayLike) -> Values:
        """The probability that a year's largest pressure exceeds this one."""
        pressure = _above("pressure_mpa", pressure_mpa, -math.inf)
        one_hit = np.exp(-np.maximum(pressure - self.x0_mpa, 0) / self.alpha_mpa)
        return np.where(pressure < 0, 1.0, -np.expm1(-self.hits_per_year * one_hit))[()]

    def pressure_mpa(self, return_period_years: ArrayLike) -> Values:
        """The pressure that a year exceeds with probability 1/T; zero if hits are rarer still."""
        one_hit = hit_exceedance(return_period_years, self.hits_per_year)
        pressure = self.x0_mpa - self.alpha_mpa * np.log(one_hit)
        return np.where(one_hit > 1, 0.0, np.maximum(pressure, 0))[()]


def hit_exceedance(return_period_years: ArrayLike, hits_per_year: ArrayLike) -> Values:
    """The probability that one hit exceeds the T-year pressure: -ln(1 - 1/T)/μ, from Eq. 3.14.

    Parameters
    ----------
    return_period_years : float or array
        Return period T, above 1.
    hits_per_year : float or array
        Mean number μ of hits on the area in a year.

    Returns
    -------
    float or array
        Above 1, hits are too rare to give any pressure with this return period.
    """
    period = _above("return_period_years", return_period_years, 1)
    return -np.log1p(-1 / period) / _above("hits_per_year", hits_per_year, 0)


def exposure_share(
    area_factor: ArrayLike, bow_pressure_mpa: ArrayLike, alpha_mpa: ArrayLike, x0_mpa: ArrayLike = 0
) -> Values:
    """The share of the bow's hits that gives `area_factor` times the bow's design pressure.

    It is exp(-(1 - f) z/α), from Eq. 3.17, while f z lies above x₀. This is how the thesis reads
    a rule's area factors (section 3.6, Figure 3.13). Each hit is taken to be as hard as one on
    the bow, so the share is an equivalent exposure, and no count of contacts.

    Parameters
    ----------
    area_factor : float or array
        The factor f on the bow's pressure.
    bow_pressure_mpa : float or array
        The bow's design pressure z, in MPa.
    alpha_mpa : float or array
        Slope α of the tail, in MPa.
    x0_mpa : float or array
        Pressure x₀ at which the tail of one hit starts, in MPa.

    Returns
    -------
    float or array

    Examples
    --------
    >>> round(float(exposure_share(0.5, 20.124, 1.9)), 5)
    0.00501
    """
    bow = np.asarray(bow_pressure_mpa, dtype=float)
    lower = _above("area_factor", area_factor, 0) * bow
    drop = np.maximum(bow - x0_mpa, 0) - np.maximum(lower - x0_mpa, 0)
    return np.exp(-drop / _above("alpha_mpa", alpha_mpa, 0))


def annual_maximum(
    area_m2: ArrayLike,
    rams_per_year: ArrayLike,
    hit_ratio: ArrayLike = 0.4,
    curve: PressureArea | None = None,
    x0_mpa: ArrayLike = 0.0,
) -> AnnualMaximum:
    """The annual maximum pressure on an area of the bow (Eq. 3.16, 3.17 and 3.19).

    The default hit ratio is the Canmar Kigoriak's (Table 3.7), the default curve the published one.

    Parameters
    ----------
    area_m2 : float or array
        The loaded area, in m². The ship trials cover 0.15 to 6 m², and others give a warning.
    rams_per_year : float or array
        Expected number of rams into multi-year ice.
    hit_ratio : float or array
        Share of the rams that load the area, at most 1.
    curve : PressureArea, optional
        The slope α against the area.
    x0_mpa : float or array
        Pressure x₀ at which the tail of one hit starts, in MPa.

    Returns
    -------
    AnnualMaximum

    Examples
    --------
    >>> round(float(annual_maximum(0.24, rams_per_year=1000).pressure_mpa(100)), 1)
    20.1
    """
    ratio = _above("hit_ratio", hit_ratio, 0)
    if np.any(ratio > 1):
        raise InputError("hit_ratio is a share of the rams: give at most 1")
    hits = ratio * _above("rams_per_year", rams_per_year, 0)
    alpha = (curve or PressureArea()).alpha_mpa(area_m2)
    return AnnualMaximum(alpha, hits, _above("x0_mpa", x0_mpa, -math.inf)[()])


@dataclass(frozen=True)
class TailLine:
    """A straight tail on semi-logarithmic paper: -log₁₀ p = slope · x + intercept (Eq. 3.2).

    Parameters
    ----------
    slope : float
        Above zero, per MN for a force or per MPa for a pressure.
    intercept : float
        The value of -log₁₀ p at x = 0.
    """

    slope: float
    intercept: float

    def __post_init__(self) -> None:
        _above("the tail's slope", self.slope, 0)
        _above("the tail's intercept", self.intercept, -math.inf)

    def exceedance(self, value: ArrayLike) -> Values:
        """The probability that one hit exceeds the value, at most 1."""
        return 10.0 ** -np.maximum(self.slope * np.asarray(value) + self.intercept, 0)

    def alpha_mpa(self, area_m2: float = 1.0) -> float:
        """α of a force tail in MN on this area (Eq. 3.18). Leave the area out for pressures."""
        return 1 / (math.log(10) * self.slope * area_m2)

    def x0_mpa(self, area_m2: float = 1.0) -> float:
        """x₀ of a force tail in MN on this area (Eq. 3.20). Leave the area out for pressures."""
        return -self.intercept / (self.slope * area_m2)


def ranked(values: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The values in ascending order, and the exceedance 1 - i/(n + 1) of each (Eq. 3.1).

    Parameters
    ----------
    values : array
        The peaks of single hits.

    Returns
    -------
    ordered, exceedance : array
        One entry for each peak.
    """
    ordered = np.sort(_above("values", values, -math.inf), axis=None)
    return ordered, np.arange(ordered.size, 0, -1) / (ordered.size + 1)


def fit_line(values: ArrayLike, exceedance: ArrayLike) -> TailLine:
    """The least-squares line of Eq. 3.2 through points of a tail.

    Parameters
    ----------
    values : array
        At least three different forces in MN, or pressures in MPa.
    exceedance : array
        The probability that one hit exceeds each.

    Returns
    -------
    TailLine
    """
    x = _above("values", values, -math.inf)
    if np.unique(x).size < 3:
        raise InputError("a tail needs at least 3 different values: give more, or a larger share")
    slope, intercept = np.polyfit(x, -np.log10(_above("exceedance", exceedance, 0)), 1)
    return TailLine(float(slope), float(intercept))


def fit_tail(values: ArrayLike, share: float = 0.3) -> TailLine:
    """Rank the peaks of single hits, and fit Eq. 3.2 to the largest `share` of them.

    Parameters
    ----------
    values : array
        The peaks, as forces in MN or pressures in MPa.
    share : float
        Above 0 and at most 1.

    Returns
    -------
    TailLine
    """
    if not 0 < share <= 1:
        raise InputError(f"share = {share} is refused: give above 0 and at most 1")
    ordered, exceedance = ranked(values)
    tail = exceedance <= share
    return fit_line(ordered[tail], exceedance[tail])


def _above(name: str, value: ArrayLike, limit: float) -> NDArray[np.float64]:
    array = np.asarray(value, dtype=float)
    if not np.all(np.isfinite(array) & (array > limit)):
        wanted = f" above {limit:g}" if math.isfinite(limit) else ""
        raise InputError(f"{name} is refused: give a finite number{wanted}")
    return array
