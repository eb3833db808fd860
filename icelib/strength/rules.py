"""The class rules member by member, with their working, as `icelib.shell` joins them for a hull.

Each formula is a text that is both computed and shown, so that a reviewer follows what was used.
"""

from icelib.strength._baltic_members import check_baltic_frame, check_stringer, check_web_frame
from icelib.strength._baltic_working import baltic_plate, baltic_working
from icelib.strength._constants import CONSTANTS, rule_constants
from icelib.strength._hinges import HingeSection, mechanism_pressure_mpa
from icelib.strength._members import catalogue, sizes_of
from icelib.strength._polar_frames import check_polar_frame, check_polar_girder, hinge_section
from icelib.strength._polar_hull import (
    ASTERN,
    GRADES,
    MOMENT_SHARES,
    NEGATIVE_SHEAR_SHARES,
    POSITIVE_SHEAR_SHARES,
    THICKEST_GRADED_MM,
    girder_loads,
    grade_rank,
    hull_area_factor,
    required_grade,
)
from icelib.strength._polar_working import bow_working, polar_plate, side_working
from icelib.strength._working import ONE_SOURCE, UNCONFIRMED, Line, Sheet, mark

__all__ = [
    "ASTERN",
    "CONSTANTS",
    "GRADES",
    "MOMENT_SHARES",
    "NEGATIVE_SHEAR_SHARES",
    "ONE_SOURCE",
    "POSITIVE_SHEAR_SHARES",
    "THICKEST_GRADED_MM",
    "UNCONFIRMED",
    "HingeSection",
    "Line",
    "Sheet",
    "baltic_plate",
    "baltic_working",
    "bow_working",
    "catalogue",
    "check_baltic_frame",
    "check_polar_frame",
    "check_polar_girder",
    "check_stringer",
    "check_web_frame",
    "girder_loads",
    "grade_rank",
    "hinge_section",
    "hull_area_factor",
    "mark",
    "mechanism_pressure_mpa",
    "polar_plate",
    "required_grade",
    "rule_constants",
    "side_working",
    "sizes_of",
]
