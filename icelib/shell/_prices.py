"""What a strengthened shell costs to build, to carry and to repair."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from icelib._numbers import Values, positive
from icelib.constants import STEEL_DENSITY_T_M3
from icelib.strength.plate_design import PlateCosts

_MILD_STEEL_MPA = 235.0


@lru_cache(maxsize=8)
def _browns_costs(usd_per_t: float, life_years: int, discount_percent: float) -> PlateCosts:
    return PlateCosts(
        steel_price_usd_per_t=usd_per_t,
        labour_ratio=0.0,
        life_years=life_years,
        interest_percent=discount_percent,
        inflation_percent=0.0,
    )


class Cost(NamedTuple):
    """The parts of a life-cycle cost, in US dollars.

    Attributes
    ----------
    steel_usd, welding_usd, weight_usd, repairs_usd : float or array
        The steel, the welding, the price on weight, and the present value of expected repairs.
    """

    steel_usd: Values = 0.0
    welding_usd: Values = 0.0
    weight_usd: Values = 0.0
    repairs_usd: Values = 0.0

    @property
    def total_usd(self) -> Values:
        """The sum of the four parts."""
        return self.steel_usd + self.welding_usd + self.weight_usd + self.repairs_usd


@dataclass(frozen=True)
class Prices:
    """The prices of a shell, in US dollars. Every default is assumed: give the yard's own.

    Parameters
    ----------
    steel_price_usd_per_t : float
        Mild steel of grade A, cut and fitted.
    strength_premium_percent : float
        What each 100 MPa of yield stress above 235 MPa adds to that price.
    toughness_premium_percent : float
        What each step from grade A through B, D and E to F adds to it.
    welding_usd_per_m : float
        One metre of joint, welded on both sides. A bulb flat or a flat bar has one joint, to the
        shell. A tee or an angle is built from plates, and has two.
    weight_price_usd_per_t : float
        What a tonne of steel costs over her life, in lost cargo and in fuel.
    repair_price_usd_per_t : float
        Renewing a tonne of steel in service.
    discount_percent : float
        The real annual rate by which later repairs are discounted.

    Examples
    --------
    >>> round(Prices().steel_usd_per_t(355, 0))
    1344
    """

    steel_price_usd_per_t: float = 1200.0
    strength_premium_percent: float = 10.0
    toughness_premium_percent: float = 3.0
    welding_usd_per_m: float = 50.0
    weight_price_usd_per_t: float = 1000.0
    repair_price_usd_per_t: float = 6000.0
    discount_percent: float = 3.0

    def __post_init__(self) -> None:
        positive("steel_price_usd_per_t", self.steel_price_usd_per_t)
        for name, value in vars(self).items():
            positive(name, value, or_zero=True)

    def steel_usd_per_t(self, yield_stress_mpa: float, grade_rank: Values) -> Values:
        """The price of a steel, whose toughness is counted from 0 for grade A to 4 for F."""
        strength = self.strength_premium_percent * max(yield_stress_mpa - _MILD_STEEL_MPA, 0) / 1e4
        toughness = self.toughness_premium_percent * grade_rank / 100
        return self.steel_price_usd_per_t * (1 + strength) * (1 + toughness)

    def building(
        self, mass_kg: Values, joints_m: Values, yield_stress_mpa: float, grade_rank: Values
    ) -> Cost:
        """The cost of a mass of one steel with a length of joints, without repairs."""
        return Cost(
            mass_kg / 1000 * self.steel_usd_per_t(yield_stress_mpa, grade_rank),
            joints_m * self.welding_usd_per_m,
            mass_kg / 1000 * self.weight_price_usd_per_t,
        )

    def repairs_usd_m2(
        self, mass_kg_m2: Values, probability: Values, frame_space_m2: float, years: float
    ) -> Values:
        """The present value of renewing steel whose frame spaces are damaged with a probability.

        The probability is that of the whole life. As in Brown (1993), Eq. 4.26 to 4.30, a plate of
        4 by 8 feet is renewed for each damage, and the frame spaces are independent.
        """
        if not self.repair_price_usd_per_t:
            return 0.0 * mass_kg_m2
        life_years = max(round(years), 1)
        brown = _browns_costs(self.repair_price_usd_per_t, life_years, self.discount_percent)
        annual = -np.expm1(np.log1p(-np.minimum(probability, 1 - 1e-12)) / life_years)
        as_plate_mm = mass_kg_m2 / STEEL_DENSITY_T_M3
        yearly_musd = brown.annual_repairs_musd(1.0, as_plate_mm, frame_space_m2, annual)
        return 1e6 * brown.present_value * yearly_musd
