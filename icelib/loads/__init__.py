"""Loads from ice, icebergs and waves. The load on a ship's bow stands here, the rest below."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from icelib.loads._calibration import MeasuredRecord, calibrate, measured_records
    from icelib.loads._contact import LEAST_FRAME_ANGLE_DEG, BowContact, Contact
    from icelib.loads._hits import (
        HIT_RATIO,
        KEMIRA_BOW,
        OLD_ICE,
        Hits,
        LoadConstants,
        bow_hits,
        even_thicknesses_m,
        old_ice,
        sea_area_ice,
    )
    from icelib.loads._ice_table import IceTable
    from icelib.loads.baltic import (
        MAXIMA_PER_DAY,
        MEASURED_SPACING_M,
        SEA_AREAS,
        gumbel_parameters_kn_m,
    )

__all__ = [
    "HIT_RATIO",
    "KEMIRA_BOW",
    "LEAST_FRAME_ANGLE_DEG",
    "MAXIMA_PER_DAY",
    "MEASURED_SPACING_M",
    "OLD_ICE",
    "SEA_AREAS",
    "BowContact",
    "Contact",
    "Hits",
    "IceTable",
    "LoadConstants",
    "MeasuredRecord",
    "bow_hits",
    "calibrate",
    "even_thicknesses_m",
    "gumbel_parameters_kn_m",
    "measured_records",
    "old_ice",
    "sea_area_ice",
]
_MODULES = ("baltic", "_contact", "_ice_table", "_hits", "_calibration")


def __getattr__(name: str) -> object:
    # On demand, so that a study's inputs can be checked without importing SciPy.
    if name in __all__:
        for module in _MODULES:
            names = vars(import_module(f"{__name__}.{module}"))
            if name in names:
                return names[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
