"""Strength of steel, plating and frames, and the class rules."""

from icelib._numbers import rounded_up
from icelib.strength._baltic_members import baltic_frame
from icelib.strength._constants import CONSTANTS, rule_constants
from icelib.strength._hinges import HingeSection, mechanism_pressure_mpa
from icelib.strength._members import FrameCheck
from icelib.strength._polar_frames import (
    FrameDetails,
    frame_capacity_mpa,
    hinge_section,
    polar_frame,
    shell_tie_web_mm,
)
from icelib.strength._polar_hull import ASTERN, hull_area_factor
from icelib.strength._power import channel_power
from icelib.strength._profiles import Profile, Section, read_profile, standard_profiles
from icelib.strength._working import UNCONFIRMED, Demand, Line, Sheet, mark

__all__ = [
    "ASTERN",
    "CONSTANTS",
    "UNCONFIRMED",
    "Demand",
    "FrameCheck",
    "FrameDetails",
    "HingeSection",
    "Line",
    "Profile",
    "Section",
    "Sheet",
    "baltic_frame",
    "channel_power",
    "frame_capacity_mpa",
    "hinge_section",
    "hull_area_factor",
    "mark",
    "mechanism_pressure_mpa",
    "polar_frame",
    "read_profile",
    "rounded_up",
    "rule_constants",
    "shell_tie_web_mm",
    "standard_profiles",
]
