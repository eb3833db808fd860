"""How extremes are taken from a record, and what time they stand for."""

from dataclasses import dataclass
from typing import Literal, get_args

from icelib.constants import DAY_S, YEAR_DAYS
from icelib.errors import InputError, unknown_name

YEAR_S = YEAR_DAYS * DAY_S

Method = Literal["maxima", "blocks", "threshold", "rayleigh"]
Block = Literal["10min", "1h", "12h", "day", "week", "month", "winter", "year"]

# The choices that only some methods use; the first method named is the one they imply.
_USED_BY: dict[str, tuple[Method, ...]] = {
    "separator": ("rayleigh",),
    "decluster_hours": ("threshold",),
    "winter_start_month": ("blocks",),
    "block": ("blocks", "maxima"),
}
_SIZES = ("days_in_ice_per_year", "observed_days", "observed_years", "gap_days")


@dataclass(frozen=True)
class Choices:
    """How extremes are taken from a record, and what time they stand for.

    What is left as None is chosen from the record. Choices that contradict each other raise an
    InputError.

    Attributes
    ----------
    method : {"maxima", "blocks", "threshold", "rayleigh"}
        Every row, the largest of each block, peaks over a threshold, or Rayleigh separation.
    distribution : str
        The family to be fitted. "pareto" and "exponential" imply the threshold method.
    threshold : float
        Only more severe values are kept, in the record's unit.
    block : {"10min", "1h", "12h", "day", "week", "month", "winter", "year"}
        The time that each maximum stands for.
    winter_start_month : int
        Where winters are cut, from 1 to 12. The default is August.
    decluster_hours : float
        Exceedances that are no further apart are one event. Zero keeps them all.
    separator : float
        A Rayleigh peak ends when the signal falls below this share of it. The default is 0.5.
    days_in_ice_per_year : float
        The days like the observed ones in a year of service.
    observed_days, observed_years : float
        The time that the record covers, if its own times do not tell.
    gap_days : float
        A longer time between rows counts as not observed.
    """

    method: Method | None = None
    distribution: str | None = None
    threshold: float | None = None
    block: Block | None = None
    winter_start_month: int | None = None
    decluster_hours: float | None = None
    separator: float | None = None
    days_in_ice_per_year: float | None = None
    observed_days: float | None = None
    observed_years: float | None = None
    gap_days: float | None = None

    @property
    def implied_method(self) -> Method | None:
        """The method that is given, or that the other choices call for; None leaves it open."""
        if self.method:
            return self.method
        for name, methods in _USED_BY.items():
            if getattr(self, name) is not None:
                return methods[0] if len(methods) == 1 else None
        tail = self.threshold is not None or self.distribution in ("pareto", "exponential")
        return "threshold" if tail else None

    def __post_init__(self) -> None:
        for name, kind in (("method", Method), ("block", Block)):
            if getattr(self, name) not in (None, *get_args(kind)):
                raise InputError(unknown_name(name, getattr(self, name), get_args(kind)))
        for name in _SIZES:
            if getattr(self, name) is not None and not 0 < getattr(self, name) < 1e9:
                raise InputError(f"{name} must be a finite number above zero")
        method = self.implied_method
        for name, methods in _USED_BY.items():
            if getattr(self, name) is not None and method not in (None, *methods):
                raise InputError(
                    f"{name} has no effect with method {method}: unset it, or set method to "
                    + " or ".join(methods)
                )
        if self.winter_start_month and self.block not in (None, "winter"):
            raise InputError("winter_start_month needs block winter: unset one of them")
        if self.observed_years and (self.observed_days or self.days_in_ice_per_year):
            raise InputError(
                "observed_years already fixes the yearly rate: give it alone, or give "
                "observed_days and days_in_ice_per_year"
            )
