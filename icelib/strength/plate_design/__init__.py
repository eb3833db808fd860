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

__all__ = [
    "BowPlating",
    "Damage",
    "PlateCosts",
    "PlateDesign",
    "arctic_class",
    "damage",
    "design_plate",
    "inferred_framing_musd",
    "ramming_steel",
    "with_model_factor",
]
