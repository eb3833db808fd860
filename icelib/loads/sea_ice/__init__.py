"""Sea ice against a fixed structure: monopiles, cones and gravity bases.

The formulas are those of IceFloe (DNV, 2014), which follows ISO 19906:2010 and IEC 61400-3. They
reproduce its test cases, but were **not checked against ISO 19906** itself. A `Structure` chooses
among them, and `Site.design` integrates its load over `Winters`, `Strength` and `Ridges`.
"""

from icelib.loads.sea_ice._annual import AnnualLoad, AnnualLoads, annual_loads, simulate_winters
from icelib.loads.sea_ice._climate import Strength, Winters
from icelib.loads.sea_ice._crushing import (
    Crushing,
    first_year_pressure_mpa,
    korzhavin_force_mn,
    thick_ice_pressure_mpa,
)
from icelib.loads.sea_ice._histories import cone_beside_formulas, cone_history, lock_in_history
from icelib.loads.sea_ice._ridges import DesignRidge, Ridges
from icelib.loads.sea_ice._site import Design, Site
from icelib.loads.sea_ice._slopes import Bending
from icelib.loads.sea_ice._structure import Structure

__all__ = [
    "AnnualLoad",
    "AnnualLoads",
    "Bending",
    "Crushing",
    "Design",
    "DesignRidge",
    "Ridges",
    "Site",
    "Strength",
    "Structure",
    "Winters",
    "annual_loads",
    "cone_beside_formulas",
    "cone_history",
    "first_year_pressure_mpa",
    "korzhavin_force_mn",
    "lock_in_history",
    "simulate_winters",
    "thick_ice_pressure_mpa",
]
