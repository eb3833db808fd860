"""The four outcomes of a year, and what building and repairing plating costs (Brown 1993, 4.7)."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Values, plain, positive
from icelib.constants import STEEL_DENSITY_T_M3
from icelib.errors import InputError
from icelib.strength.plate_failure import Failure
from icelib.tables import published_table

# A repair replaces a whole plate of 4 by 8 feet (section 4.7.3).
PLATE_AREA_M2 = 2.9729


@dataclass(frozen=True)
class Damage:
    """The annual probabilities of one panel's four outcomes, which add up to 1 (Eq. 4.24).

    Attributes
    ----------
    none, aesthetic, repair, loss : float or array
        No damage, a dent too small to repair, damage that is repaired, and loss of the ship.
    """

    none: Values
    aesthetic: Values
    repair: Values
    loss: Values


def damage(failure: Failure, loss_share: float) -> Damage:
    """Sort a panel's limit states into the four outcomes of Brown (1993), Eq. 4.20 to 4.23.

    The result also holds where the three-hinge mechanism is not the first state passed.

    Parameters
    ----------
    failure : Failure
        Annual probabilities of the limit states, from `PlateUnderLoad.failure`.
    loss_share : float
        Share of the ruptures that end in the loss of the ship, from 0 to 1.

    Returns
    -------
    Damage
    """
    serious = np.minimum(failure.permanent_set + failure.rupture_without_set, 1)
    loss = loss_share * failure.rupture
    return Damage(
        none=np.maximum(1 - failure.hinges_only - serious, 0),
        aesthetic=failure.hinges_only,
        repair=np.maximum(serious - loss, 0),
        loss=loss,
    )


@dataclass(frozen=True)
class PlateCosts:
    """Prices, and the cost of building and repairing plating after Brown (1993), section 4.7.

    The defaults are the thesis's, in US dollars of 1993. A repair costs only the steel and labour
    of a new plate: docking and lost hire are left out.

    Parameters
    ----------
    steel_price_usd_per_t : float
        Price of steel, in USD per tonne.
    labour_ratio : float
        Cost of labour over cost of steel, in building and in repair.
    dent_cost_usd : float
        Cost of one panel with a dent that is not repaired, in USD.
    loss_cost_musd : float
        Cost of losing the ship, in million USD.
    loss_share : float
        Share of the ruptures that end in a loss, from 0 to 1.
    life_years : int
        Years over which damage is counted.
    interest_percent, inflation_percent : float
        Annual return on investments, and annual growth of the cost of damage.

    Examples
    --------
    The plating of a bow of 500 m², and its repairs over 20 years, in million USD:

    >>> costs = PlateCosts()
    >>> round(costs.plating_musd(500, 30), 3)
    0.227
    >>> round(costs.present_value * costs.annual_repairs_musd(500, 30, 0.24, 1e-3), 3)
    0.04
    """

    steel_price_usd_per_t: float = 771.6
    labour_ratio: float = 1.5
    dent_cost_usd: float = 0.0
    loss_cost_musd: float = 1000.0
    loss_share: float = 0.001
    life_years: int = 20
    interest_percent: float = 10.0
    inflation_percent: float = 7.0

    def __post_init__(self) -> None:
        positive("steel_price_usd_per_t", self.steel_price_usd_per_t)
        for name, value in vars(self).items():
            positive(name, value, or_zero=True)
        if self.loss_share > 1:
            raise InputError(f"loss_share = {self.loss_share:g} is refused: give 0 to 1")
        if self.life_years != int(self.life_years):
            raise InputError(f"life_years = {self.life_years:g} is refused: give whole years")

    @property
    def present_worth_factor(self) -> float:
        """(P/A, i, n) of Eq. 4.30, at the net rate i = (1 + interest)/(1 + inflation) - 1."""
        discount = (100 + self.inflation_percent) / (100 + self.interest_percent)
        return sum(discount**year for year in range(1, int(self.life_years) + 1))

    @property
    def present_value(self) -> float:
        """What one dollar of damage in every year of the ship's life is worth today (Eq. 4.30)."""
        return self.present_worth_factor / (1 + self.inflation_percent / 100)

    def plating_musd(self, area_m2: float, thickness_mm: ArrayLike) -> Values:
        """Steel and labour for an area of plating, in million USD."""
        mass_t = area_m2 * np.asarray(thickness_mm) / 1000 * STEEL_DENSITY_T_M3
        return plain(mass_t * self.steel_price_usd_per_t * (1 + self.labour_ratio) / 1e6)

    def annual_repairs_musd(
        self,
        area_m2: float,
        thickness_mm: ArrayLike,
        panel_area_m2: ArrayLike,
        repair_probability: ArrayLike,
    ) -> Values:
        """Expected cost of a year's repairs, in million USD (Eq. 4.26 and 4.27).

        A plate of 4 by 8 feet is replaced if any of its n panels needs repair. The panels are
        independent, so the share replaced is 1 - (1 - p)ⁿ.

        Parameters
        ----------
        area_m2 : float
            Area of the plating that is exposed, in m².
        thickness_mm : float or array
            Its thickness, in mm.
        panel_area_m2 : float or array
            Area of the panel to which the probability applies, in m².
        repair_probability : float or array
            Annual probability p that one panel needs repair.
        """
        probability = positive("repair_probability", repair_probability, or_zero=True)
        if np.any(probability > 1):
            raise InputError("repair_probability must be at most 1")
        panels = PLATE_AREA_M2 / positive("panel_area_m2", panel_area_m2)
        with np.errstate(divide="ignore"):  # a certain repair has the logarithm of zero
            replaced = -np.expm1(panels * np.log1p(-probability))
        return plain(self.plating_musd(area_m2, thickness_mm) * replaced)

    def annual_damage_musd(
        self, area_m2: float, thickness_mm: ArrayLike, panel_area_m2: float, outcomes: Damage
    ) -> dict[str, Values]:
        """Expected cost in a year of dents, repairs and loss of the ship (Eq. 4.25 to 4.28)."""
        panels = area_m2 / panel_area_m2
        repairs = self.annual_repairs_musd(area_m2, thickness_mm, panel_area_m2, outcomes.repair)
        return {
            "dents_musd": panels * outcomes.aesthetic * self.dent_cost_usd / 1e6,
            "repairs_musd": repairs,
            "loss_musd": panels * outcomes.loss * self.loss_cost_musd,
        }


def arctic_class(rams_per_year: float) -> str:
    """The Canadian Arctic class whose frames serve an exposure (Brown 1993, section 4.7.1).

    Parameters
    ----------
    rams_per_year : float
        Rams of multi-year ice in a year. Between two classes, the stronger is taken.

    Returns
    -------
    str
        "CAC1" to "CAC4".
    """
    return next((name for name, most in _classes() if rams_per_year <= most), "CAC1")


def inferred_framing_musd(
    costs: PlateCosts, area_m2: float, spacing_mm: float, rams_per_year: float
) -> float:
    """The cost of a bow's frames, inferred from the total costs in Brown's (1993) Table 4.4.

    It is known for spacings of 400 to 800 mm and 5 to 10,000 rams a year, and is constant beyond
    them. It is scaled with the area and with the prices of steel and labour.

    Parameters
    ----------
    costs : PlateCosts
        The prices.
    area_m2 : float
        Area of the strengthened shell, in m².
    spacing_mm : float
        Frame spacing, in mm.
    rams_per_year : float
        Rams in a year, which decide the class of the frames.

    Returns
    -------
    float
        The cost, in million USD.
    """
    thesis_bow_m2 = 500.0
    scale = costs.plating_musd(area_m2, 1) / PlateCosts().plating_musd(thesis_bow_m2, 1)
    return float(scale * np.interp(spacing_mm, *_framing(arctic_class(rams_per_year))))


@cache
def _classes() -> list[tuple[str, float]]:
    most = published_table("brown1993_table_4_5").groupby("arctic_class").most_rams_per_year.max()
    return list(most.sort_values().items())


@cache
def _framing(name: str) -> tuple[list[float], list[float]]:
    table = published_table("brown1993_framing_cost")
    rows = table[table.arctic_class == name]
    return rows.frame_spacing_mm.tolist(), rows.cost_musd.tolist()
