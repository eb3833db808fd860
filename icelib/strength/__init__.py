"""Strength of steel, plating and frames, and the class rules.

The formulas of one source stand together in a module of its name, such as `hayward`.
"""

from importlib import import_module
from types import ModuleType

from icelib._numbers import rounded_up
from icelib.strength._baltic_members import baltic_frame
from icelib.strength._constants import rule_constants
from icelib.strength._members import FrameCheck
from icelib.strength._polar_frames import (
    FrameDetails,
    frame_capacity_mpa,
    polar_frame,
    shell_tie_web_mm,
)
from icelib.strength._power import channel_power as channel_power
from icelib.strength._profiles import Profile, Section, read_profile, standard_profiles
from icelib.strength._working import Demand

__all__ = [
    "Demand",
    "FrameCheck",
    "FrameDetails",
    "Profile",
    "Section",
    "baltic_frame",
    "finnish_swedish",
    "frame_capacity_mpa",
    "frames",
    "hayward",
    "plate_failure",
    "plating",
    "polar_class",
    "polar_frame",
    "polar_shell",
    "read_profile",
    "rounded_up",
    "rule_constants",
    "rules",
    "shell_tie_web_mm",
    "standard_profiles",
    "steel",
]


def __getattr__(name: str) -> ModuleType:
    # The modules come on demand, so that reading a profile does not import SciPy.
    if name in __all__:
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
