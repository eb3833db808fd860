"""The four outcomes of a year, and what building and repairing the bow costs (Brown 1993, 4.7)."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from icelib.strength.plate_failure import Failure
from icelib.strength.plating import loaded_area_m2
from icelib.studies.plate_optimisation.inputs import Inputs
from icelib.tables.published import published_table

STEEL_DENSITY_T_M3 = 7.85
# A repair replaces a whole plate of 4 by 8 feet (section 4.7.3).
PLATE_AREA_M2 = 2.9729
# The spacings and exposures for which Table 4.4 implies a cost of frames.
FRAMING_SPACINGS_MM = (400.0, 800.0)
FRAMING_RAMS_PER_YEAR = (5.0, 10_000.0)


@dataclass(frozen=True)
class Damage:
    """The annual probabilities of one panel's four outcomes. They add up to 1 (Eq. 4.24)."""

    none: Any
    aesthetic: Any
    repair: Any
    loss: Any


def damage(failure: Failure, loss_share: float) -> Damage:
    """Eq. 4.20 to 4.23, kept right also where three hinges are not the first state passed."""
    serious = np.minimum(failure.permanent_set + failure.rupture_without_set, 1)
    loss = loss_share * failure.rupture
    return Damage(
        none=np.maximum(1 - failure.hinges_only - serious, 0),
        aesthetic=failure.hinges_only,
        repair=np.maximum(serious - loss, 0),
        loss=loss,
    )


def present_worth_factor(inputs: Inputs) -> float:
    """(P/A, i, n) of Eq. 4.30, at the net rate i = (1 + interest)/(1 + inflation) - 1."""
    discount = (100 + inputs.inflation_percent) / (100 + inputs.interest_percent)
    return sum(discount**year for year in range(1, inputs.life_years + 1))


def present_value(inputs: Inputs) -> float:
    """What one dollar of damage in every year of the ship's life is worth today (Eq. 4.30)."""
    return present_worth_factor(inputs) / (1 + inputs.inflation_percent / 100)


def plating_cost_musd(inputs: Inputs, thickness_mm: Any) -> Any:
    """Steel and labour for the shell of the whole bow."""
    mass_t = inputs.bow_area_m2 * thickness_mm / 1000 * STEEL_DENSITY_T_M3
    return mass_t * inputs.steel_price_usd_per_t * (1 + inputs.labour_ratio) / 1e6


def annual_damage_musd(
    inputs: Inputs, spacing_mm: float, thickness_mm: Any, outcomes: Damage
) -> dict[str, Any]:
    """The expected cost in a year of dents, repairs and loss of the ship (Eq. 4.25 to 4.28)."""
    panel_m2 = loaded_area_m2(spacing_mm)
    panels = inputs.bow_area_m2 / panel_m2
    with np.errstate(divide="ignore"):  # a certain repair has the logarithm of zero
        replaced = -np.expm1(PLATE_AREA_M2 / panel_m2 * np.log1p(-outcomes.repair))
    return {
        "dents_musd": panels * outcomes.aesthetic * inputs.dent_cost_usd / 1e6,
        "repairs_musd": plating_cost_musd(inputs, thickness_mm) * replaced,
        "loss_musd": panels * outcomes.loss * inputs.loss_cost_musd,
    }


def arctic_class(rams_per_year: float) -> str:
    """The class whose frames serve this exposure (section 4.7.1); between two, the stronger."""
    return next((name for name, most in _classes() if rams_per_year <= most), "CAC1")


def framing_cost_musd(inputs: Inputs, spacing_mm: float) -> float:
    """The user's cost of frames, or else the one inferred from Table 4.4.

    Both are interpolated linearly in the spacing, and held beyond the last spacing. The inferred
    cost is one of steel and labour, so it follows their prices and the area of the bow.
    """
    if inputs.framing_costs_musd is not None:
        spacings = np.array(inputs.compared_spacings_mm)
        costs, order = (
            np.broadcast_to(inputs.framing_costs_musd, spacings.shape),
            spacings.argsort(),
        )
        return float(np.interp(spacing_mm, spacings[order], costs[order]))
    scale = plating_cost_musd(inputs, 1) / plating_cost_musd(Inputs(), 1)
    return float(scale * np.interp(spacing_mm, *_framing(arctic_class(inputs.rams_per_year))))


@cache
def _classes() -> list[tuple[str, float]]:
    most = published_table("brown1993_table_4_5").groupby("arctic_class").most_rams_per_year.max()
    return list(most.sort_values().items())


@cache
def _framing(name: str) -> tuple[list[float], list[float]]:
    table = published_table("brown1993_framing_cost")
    rows = table[table.arctic_class == name]
    return rows.frame_spacing_mm.tolist(), rows.cost_musd.tolist()
