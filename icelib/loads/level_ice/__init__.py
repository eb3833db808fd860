"""A ship, or a cone, breaking level ice: the model of Wang (2001) and Su et al. (2010).

Equation numbers are those of Oamen (2019), chapter 2. `model` and `hull` describe a case and
`simulate` runs it. The compiled core is `stepper`, which joins `contact` (where hull and ice
overlap), `breaking` (the forces there), `edge` (the cusps) and `motion`.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from icelib.constants import KNOT_M_S
from icelib.loads.level_ice._capability import breakable_thickness_m
from icelib.loads.level_ice._exposure import SLOWEST_M_S as SLOWEST_M_S
from icelib.loads.level_ice._lifetime import FrameLoad, WaterlineLoad, lifetime_load
from icelib.loads.level_ice._peaks import PeakStatistics, frame_peaks, gumbel_lifetime_load
from icelib.loads.level_ice._peaks import jackknife_error as jackknife_error
from icelib.loads.level_ice._performance import resistance_table, speed_table
from icelib.loads.level_ice._performance import steady_run as steady_run
from icelib.loads.level_ice._presets import (
    DESIGN_BREAKING,
    ICE_TYPES,
    LOAD_MODEL_BIAS,
    LOAD_MODEL_COV,
    IceType,
)
from icelib.loads.level_ice._riska import riska_resistance_kn, riska_speed_m_s, riska_thickness_m
from icelib.loads.level_ice.hull import Hull, cone, parametric_hull, read_waterline
from icelib.loads.level_ice.lindqvist import Resistance, lindqvist_resistance, lindqvist_speed_m_s
from icelib.loads.level_ice.model import Breaking, Ice, Passage, Ship
from icelib.loads.level_ice.run import Run

if TYPE_CHECKING:
    from icelib.loads.level_ice.simulation import simulate

__all__ = [
    "DESIGN_BREAKING",
    "ICE_TYPES",
    "KNOT_M_S",
    "LOAD_MODEL_BIAS",
    "LOAD_MODEL_COV",
    "Breaking",
    "FrameLoad",
    "Hull",
    "Ice",
    "IceType",
    "Passage",
    "PeakStatistics",
    "Resistance",
    "Run",
    "Ship",
    "WaterlineLoad",
    "breakable_thickness_m",
    "cone",
    "frame_peaks",
    "gumbel_lifetime_load",
    "lifetime_load",
    "lindqvist_resistance",
    "lindqvist_speed_m_s",
    "parametric_hull",
    "read_waterline",
    "resistance_table",
    "riska_resistance_kn",
    "riska_speed_m_s",
    "riska_thickness_m",
    "simulate",
    "speed_table",
]


def __getattr__(name: str) -> Any:
    """Import the simulator, and so Numba, only for those who ask for it."""
    if name == "simulate":
        return import_module(f"{__name__}.simulation").simulate
    if name.isidentifier() and find_spec(f"{__name__}.{name}"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
