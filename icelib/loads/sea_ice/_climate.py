"""What varies at a site: the thickness from winter to winter, the strength from event to event."""

from dataclasses import dataclass, replace
from math import log, pi, sqrt
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Array, require
from icelib.errors import InputError, warn
from icelib.probability.extremes import Bootstrap, ExtremeModel
from icelib.tables import conversion_factor

if TYPE_CHECKING:
    from icelib.records import FittedRecord

# A characteristic strength is the 100-year value for 24 events a year.
_CHARACTERISTIC_EXCEEDANCE = 1 / 2400
_STATED_PERIOD_YEARS = 50
_MOST_DRAWS = 400
THINNEST_M, THICKEST_M = 0.02, 10.0


def _gumbel(value: float, exceedance: float, cov: float) -> ExtremeModel:
    """The Gumbel distribution with this COV that exceeds a value with this probability."""
    scale = cov * sqrt(6) / pi
    location = 1 - np.euler_gamma * scale
    mean = value / (location - scale * log(-log(1 - exceedance)))
    return ExtremeModel("gumbel", mean * location, mean * scale)


@dataclass(frozen=True)
class Strength:
    """The ice's strength in one loading event, which is Gumbel.

    The defaults are the Baltic's strength coefficient C_R. They fit the six values that ISO 19906
    gives for different exposures, but those were **not checked against ISO 19906**.

    Parameters
    ----------
    characteristic_mpa : float
        The 100-year value for 24 events a year, MPa. So it already holds an exposure.
    cov : float
        Coefficient of variation between events, up to 0.3. With 0, every event has that value.

    Examples
    --------
    >>> Strength().exceeded_mpa([0.5, 1e-2, 1e-4 / 24]).round(2).tolist()
    [0.99, 1.45, 2.3]
    """

    characteristic_mpa: float = 1.8
    cov: float = 0.138

    def __post_init__(self) -> None:
        require(vars(self), characteristic_mpa=(0.01, 20), cov=(0, 0.3))

    def exceeded_mpa(self, probability: ArrayLike) -> Array:
        """The strength that one event exceeds with this probability."""
        if not self.cov:
            return np.full(np.shape(probability), self.characteristic_mpa)
        model = _gumbel(self.characteristic_mpa, _CHARACTERISTIC_EXCEEDANCE, self.cov)
        return model.level(np.clip(probability, 1e-300, 1 - 1e-9))


@dataclass(frozen=True)
class Winters:
    """The thickest level ice of each winter at a site.

    Parameters
    ----------
    model : ExtremeModel or float
        The distribution of one extreme in m, such as a `Fit`, or a thickness in m that every
        winter reaches.
    extremes_per_year : float
        How many such extremes a year has.
    draws : Bootstrap, optional
        Equally likely parameters in m, which give a load its interval. The first 400 are used.

    Examples
    --------
    >>> Winters.of_thickness(0.8, cov=0.2).thickness_m([0.5, 1 / 50]).round(2).tolist()
    [0.51, 0.8]
    """

    model: ExtremeModel | float
    extremes_per_year: float = 1.0
    draws: Bootstrap | None = None

    def __post_init__(self) -> None:
        require(vars(self), extremes_per_year=(1e-3, 1e6))
        if not isinstance(self.model, ExtremeModel):
            require({"thickness_m": self.model}, thickness_m=(THINNEST_M, THICKEST_M))

    @classmethod
    def of_thickness(cls, thickness_m: float, cov: float = 0.0) -> Self:
        """Gumbel winters with this 50-year thickness. With no scatter, every winter reaches it."""
        require(locals(), thickness_m=(THINNEST_M, THICKEST_M), cov=(0, 1))
        return cls(_gumbel(thickness_m, 1 / _STATED_PERIOD_YEARS, cov) if cov else thickness_m)

    @classmethod
    def of_fit(cls, model: ExtremeModel, extremes_per_year: float, draws: Bootstrap | None) -> Self:
        """Winters from a fit in m, with a warning where it is not one of winters' maxima."""
        if extremes_per_year > 1.5:
            warn(
                f"The fit has {extremes_per_year:.3g} extremes a year, which are taken as "
                "independent. A winter's thicknesses are not, so the load is biased high: fit the "
                "largest of each winter.",
                code="dependent_extremes",
            )
        return cls(model, extremes_per_year, draws)

    @classmethod
    def of_record(cls, fitted: "FittedRecord") -> Self:
        """Winters from the fit to a record, in any unit of length."""
        unit = fitted.record.unit
        if not (to_m := conversion_factor(unit, "m")):
            raise InputError(
                f"{fitted.record.name} is no known length (its unit is {unit or 'missing'}): "
                "choose the column of ice thickness, or give its unit, such as cm"
            )
        model, draws = fitted.model, fitted.draws
        return cls.of_fit(
            replace(model, location=to_m * model.location, scale=to_m * model.scale),
            fitted.exposure.per_year,
            replace(draws, location=to_m * draws.location, scale=to_m * draws.scale),
        )

    def thickness_m(self, annual_probability: ArrayLike) -> Array:
        """The thickness that a winter exceeds with this probability, held within 0.02 to 10 m."""
        if not isinstance(self.model, ExtremeModel):
            return np.full(np.shape(annual_probability), self.model)
        one = -np.expm1(np.log1p(-np.asarray(annual_probability)) / self.extremes_per_year)
        return np.clip(self.model.level(np.minimum(one, 1 - 1e-15)), THINNEST_M, THICKEST_M)

    def exceedance(self, thickness_m: Array) -> Array:
        """The annual probability of thicker ice: a column for the model, then one for each draw."""
        if not isinstance(self.model, ExtremeModel):
            return (thickness_m[:, None] < self.model).astype(float)
        best = {name: getattr(self.model, name) for name in ("location", "scale", "shape")}
        columns = {name: np.array([value]) for name, value in (best | {"rate_factor": 1.0}).items()}
        versions = Bootstrap(self.model.family, **columns)
        if self.draws:
            drawn = {k: np.r_[v, getattr(self.draws, k)[:_MOST_DRAWS]] for k, v in columns.items()}
            versions = replace(versions, **drawn)
        return versions.exceedance(thickness_m, self.extremes_per_year)
