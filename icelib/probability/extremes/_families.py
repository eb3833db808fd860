"""The distributions of extremes, all written with a location, a scale and a shape.

The shape of the GEV and Pareto distributions has Coles's (2001) sign: positive for a heavy tail,
negative for an upper bound. SciPy's `genextreme` takes the opposite sign.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special, stats

from icelib._numbers import Values
from icelib.errors import InputError, unknown_name
from icelib.probability.distributions import Variable

FAMILIES = {
    "gumbel": "Gumbel",
    "gev": "GEV",
    "pareto": "Pareto",
    "exponential": "exponential",
    "weibull": "Weibull",
    "gamma": "gamma",
    "lognormal": "lognormal",
}
# These fit their location. The others start at one that is given: the threshold.
FREE_LOCATION = ("gumbel", "gev")
SHAPELESS = ("gumbel", "exponential")


def standard_level(family: str, exceedance: ArrayLike, shape: ArrayLike) -> NDArray[np.float64]:
    """The value exceeded with a given probability, for location 0 and scale 1.

    Parameters
    ----------
    family : str
        One of "gumbel", "gev", "pareto", "exponential", "weibull", "gamma" and "lognormal".
    exceedance : float or array
        Probability that one extreme exceeds the value, between 0 and 1.
    shape : float or array
        The shape parameter, as in `ExtremeModel`.

    Returns
    -------
    array
        The reduced variate, which is the axis of probability paper.
    """
    p, shape = np.asarray(exceedance, dtype=float), np.asarray(shape, dtype=float)
    if family == "gamma":
        return special.gammainccinv(shape, p)
    if family == "lognormal":
        return np.exp(-shape * special.ndtri(p))
    if family == "weibull":
        return (-np.log(p)) ** (1 / shape)
    reduced = -np.log(-np.log1p(-p) if family in FREE_LOCATION else p)
    return reduced * special.exprel(shape * reduced)


def standard_log_cdf(family: str, z: ArrayLike, shape: ArrayLike) -> NDArray[np.float64]:
    """ln F for location 0 and scale 1, which keeps its digits in the upper tail.

    Parameters
    ----------
    family : str
        One of "gumbel", "gev", "pareto", "exponential", "weibull", "gamma" and "lognormal".
    z : float or array
        The value less the location, over the scale.
    shape : float or array
        The shape parameter, as in `ExtremeModel`.

    Returns
    -------
    array
    """
    z, shape = np.asarray(z, dtype=float), np.asarray(shape, dtype=float)
    z = z if family in FREE_LOCATION else np.maximum(z, 0.0)
    with np.errstate(divide="ignore", over="ignore"):
        if family == "gamma":
            return np.log1p(-special.gammaincc(shape, z))
        if family == "lognormal":
            return special.log_ndtr(np.log(z) / shape)
        if family == "weibull":
            z = z**shape
        elif family not in SHAPELESS:
            shape = np.where(shape == 0, 1e-100, shape)
            z = np.log1p(np.maximum(shape * z, -1.0)) / shape
        return -np.exp(-z) if family in FREE_LOCATION else np.log1p(-np.exp(-z))


@dataclass(frozen=True)
class ExtremeModel:
    """The distribution of one extreme.

    Parameters
    ----------
    family : str
        One of "gumbel", "gev", "pareto", "exponential", "weibull", "gamma" and "lognormal".
    location, scale : float
        In the unit of the extremes. For the lognormal, the scale is the median above the location.
    shape : float
        For the GEV and Pareto it has Coles's (2001) sign: positive for a heavy tail. For the
        lognormal it is the sd of the logarithm. The Gumbel and exponential have none.
    converged : bool
        False if a fit stopped at the end of its range.

    Examples
    --------
    >>> round(float(ExtremeModel("gumbel", 10, 2).return_level(100, extremes_per_year=1)), 1)
    19.2
    """

    family: str
    location: float
    scale: float
    shape: float = 0.0
    converged: bool = True

    def __post_init__(self) -> None:
        if self.family not in FAMILIES:
            raise InputError(unknown_name("distribution", self.family, FAMILIES))
        if not (np.isfinite([self.location, self.scale, self.shape]).all() and self.scale > 0):
            raise InputError("a distribution needs finite parameters and a scale above zero")
        if self.family in ("weibull", "gamma", "lognormal") and self.shape <= 0:
            raise InputError(f"the {FAMILIES[self.family]} distribution needs a shape above zero")
        if self.family in SHAPELESS and self.shape != 0:
            raise InputError(f"the {FAMILIES[self.family]} distribution has no shape: give 0")

    @property
    def distribution(self) -> Variable:
        """The same distribution as a frozen one of SciPy."""
        kind, *shapes = {
            "gumbel": (stats.gumbel_r,),
            "gev": (stats.genextreme, -self.shape),
            "pareto": (stats.genpareto, self.shape),
            "exponential": (stats.expon,),
            "weibull": (stats.weibull_min, self.shape),
            "gamma": (stats.gamma, self.shape),
            "lognormal": (stats.lognorm, self.shape),
        }[self.family]
        return kind(*shapes, loc=self.location, scale=self.scale)

    def level(self, exceedance: ArrayLike) -> NDArray[np.float64]:
        """The value that one extreme exceeds with a given probability."""
        return self.location + self.scale * standard_level(self.family, exceedance, self.shape)

    def return_level(self, period_years: ArrayLike, extremes_per_year: float) -> Values:
        """The level exceeded on average once in T years: 1 - F(x) = 1 / (n T).

        As in Coles (2001): for annual maxima 1 / T is the probability in any one year, and for
        peaks over a threshold it is their yearly rate above the level.
        """
        count = np.asarray(period_years, dtype=float) * extremes_per_year
        if not (extremes_per_year > 0 and np.isfinite(count).all()):
            raise InputError("the return period and the extremes per year must be above zero")
        if (count <= 1).any():
            raise InputError(
                f"return_period_years must be above {1 / extremes_per_year:.4g}, the mean time "
                "between the extremes: raise it, or take shorter blocks or a lower threshold"
            )
        return self.level(1 / count)
