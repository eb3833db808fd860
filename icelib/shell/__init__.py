"""A ship's shell: a lifetime load against a plate or a frame."""

from icelib.shell._carry import CarriedLoad, carry_load
from icelib.shell._exceedance import ExceedanceLoad
from icelib.shell._load import (
    LifetimeLoad,
    fit_load,
    gumbel_load,
    lifetime_load,
    ramming_load,
    sea_area_load,
)
from icelib.shell._panel import StiffenedPanel
from icelib.shell._reliability import Index, ModelFactors, Reliability, Required
from icelib.shell._safe_speed import SafeSpeed, impact_force_mn, safe_speed
from icelib.shell._safety import YieldStress
from icelib.shell._scantlings import Scantlings, scantle
from icelib.shell._ship import Ship
from icelib.shell._ship_file import read_ship

__all__ = [
    "CarriedLoad",
    "ExceedanceLoad",
    "Index",
    "LifetimeLoad",
    "ModelFactors",
    "Reliability",
    "Required",
    "SafeSpeed",
    "Scantlings",
    "Ship",
    "StiffenedPanel",
    "YieldStress",
    "carry_load",
    "fit_load",
    "gumbel_load",
    "impact_force_mn",
    "lifetime_load",
    "ramming_load",
    "read_ship",
    "safe_speed",
    "scantle",
    "sea_area_load",
]
