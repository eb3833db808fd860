"""The arrays and constants that the compiled core works on. SI units throughout.

Earth axes start at the ship's middle, x along her first heading and y to port. The ice edge is a
polyline from starboard to port with the ice on its right. Girth runs along the waterline from the
stem, and is negative to starboard.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

from numba.extending import register_jitable

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Columns of the waterline's panels on the port side, from the stem aft: the forward vertex, the
# unit vector aft along the panel, the mean of that vector at the vertex, girth, and the slope.
# A last row closes the table with the aftmost vertex.
PANEL_X, PANEL_Y, ALONG_X, ALONG_Y, MITRE_X, MITRE_Y, GIRTH, SIN_SLOPE, COS_SLOPE = range(9)

# Rows of the ice edge: a node's place, how deep it has been crushed and to where, its nearest
# panel when last seen, and the hull's travel and sideways drift before which it cannot touch.
NODE_X, NODE_Y, CRUSHED, FACE_X, FACE_Y, NEAR_PANEL, WAKE_TRAVEL, WAKE_DRIFT = range(8)
NODE_FIELDS = 8

# Columns of a strip, the overlap under one segment of the edge: girth and depth at its two ends,
# its panel, and the crushing force on it.
GIRTH_0, DEPTH_0, GIRTH_1, DEPTH_1, PANEL, FORCE = range(6)
STRIP_FIELDS = 6

# Columns of a contact zone: its strips, and its deepest point with the segment that this lies on.
FIRST_STRIP, END_STRIP, TIP_X, TIP_Y, TIP_DEPTH, TIP_SEGMENT = range(6)
ZONE_FIELDS = 6

# The state: position, then velocity and acceleration in ship axes, then clocks and counts.
X, Y, HEADING, SURGE, SWAY, YAW_RATE = range(6)
VELOCITY, ACCELERATION = 3, 6
TIME, SAILED, TRAVEL, DRIFT, DEEPEST, UNSETTLED_STEPS, BOUNDED_CUSPS = range(9, 16)
STATE_FIELDS = 16

# A row of the history. The frames' line loads follow.
HISTORY = (
    "time_s",
    "distance_m",
    "x_m",
    "y_m",
    "heading_deg",
    "surge_m_s",
    "sway_m_s",
    "yaw_rate_deg_s",
    "breaking_x_kn",
    "breaking_y_kn",
    "breaking_moment_knm",
    "submersion_x_kn",
    "submersion_y_kn",
)
FIRST_FRAME = len(HISTORY)
CUSPS = ("time_s", "x_m", "y_m", "radius_m", "wedge_angle_deg", "failure_load_kn")

# Forces that oppose a motion fade linearly below this speed instead of jumping at rest.
CREEP_SPEED_M_S = 0.02


class Constants(NamedTuple):
    """The scalars of a run."""

    time_step: float
    node_spacing: float
    frame_spacing: float
    end_distance: float
    towed: bool
    brute_force: bool
    length: float
    half_beam: float
    reach: float  # The lever at which yaw counts towards the hull's travel and drift.
    field_step: float
    flexural_strength: float
    crushing_strength: float
    friction: float
    pressure_exponent: float
    c_f: float  # 0 for dynamic failure.
    c_v: float
    unit_radius: float  # C_l l in ice 1 m thick.
    radius_sigma: float
    submersion: float  # At rest, in ice 1 m thick.
    submersion_growth: float
    mass: float
    surge_inertia: float
    sway_inertia: float
    yaw_inertia: float
    bollard_pull: float
    open_water_speed: float
    cross_flow: float  # ½ ρ C_d T.
    rudder_lift: float  # Side force over the square of the inflow speed.
    rudder_drag: float
    slipstream: float  # Square of the propeller race's speed, per unit of thrust.


def kernel(function: _Function) -> _Function:
    """Mark a part of the core: compiled within `stepper.advance`, plain Python outside."""
    # As calls, the small kernels cost a fifth of a run.
    return cast(_Function, register_jitable(error_model="numpy", forceinline=True)(function))
