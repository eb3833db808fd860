"""Bow plating that is safe and costs least over its life, after Brown (1993), chapter 4."""

from icelib.strength.plate_design._costs import (
    Damage,
    PlateCosts,
    arctic_class,
    damage,
    inferred_framing_musd,
)
from icelib.strength.plate_design._design import (
    BowPlating,
    PlateDesign,
    design_plate,
    ramming_steel,
    with_model_factor,
)
from icelib.strength.plate_failure import (
    LEAST_PROBABILITY,
    LIMIT_STATES,
    Failure,
    LimitState,
    PlateUnderLoad,
    Scatter,
    capacity_mpa,
    margin_mpa,
)
from icelib.strength.plating import loaded_area_m2 as loaded_area_m2
from icelib.strength.plating import yield_line_set_mpa as yield_line_set_mpa
from icelib.strength.steel import Steel as Steel
from icelib.strength.steel import dynamic_strength as dynamic_strength

__all__ = [
    "LEAST_PROBABILITY",
    "LIMIT_STATES",
    "BowPlating",
    "Damage",
    "Failure",
    "LimitState",
    "PlateCosts",
    "PlateDesign",
    "PlateUnderLoad",
    "Scatter",
    "arctic_class",
    "capacity_mpa",
    "damage",
    "design_plate",
    "inferred_framing_musd",
    "margin_mpa",
    "ramming_steel",
    "with_model_factor",
]
