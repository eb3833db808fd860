"""The ship's motion in surge, sway and yaw (Eq. 2.24 to 2.31)."""

import math

from icelib.loads.level_ice import layout as at
from icelib.loads.level_ice.breaking import contact_force
from icelib.loads.level_ice.hull import Array
from icelib.loads.level_ice.layout import Constants, kernel

_TOLERANCE = 1e-3  # ε of Eq. 2.31.
_MOST_ITERATIONS = 30
_SECTIONS = 10


@kernel
def submersion_force(u: float, v: float, thickness: float, c: Constants) -> tuple[float, float]:
    """Lindqvist's resistance from the broken ice, against the direction of travel."""
    speed = math.sqrt(u * u + v * v)
    resistance = c.submersion * thickness * (1 + c.submersion_growth * speed)
    per_speed = resistance / max(speed, at.CREEP_SPEED_M_S)
    return -per_speed * u, -per_speed * v


@kernel
def open_water_force(
    u: float, v: float, r: float, sailed: float, c: Constants
) -> tuple[float, float, float]:
    """Thrust, drag, cross-flow drag section by section, and a rudder in the propellers' race."""
    ratio = u / c.open_water_speed
    thrust = c.bollard_pull * (1 - ratio / 3)
    # Put over any sooner, the rudder would swing the stern in open water and ram it into the edge.
    inflow = (u * u + c.slipstream * thrust) * (sailed > c.length)
    fx = thrust - 2 / 3 * c.bollard_pull * ratio * abs(ratio) - c.rudder_drag * inflow
    fy = -c.rudder_lift * inflow
    moment = -fy * c.length / 2
    for section in range(_SECTIONS):
        x = c.length * ((section + 0.5) / _SECTIONS - 0.5)
        drag = c.cross_flow * c.length / _SECTIONS * (v + r * x) * abs(v + r * x)
        fy, moment = fy - drag, moment - x * drag
    return fx, fy, moment


@kernel
def predict(state: Array, c: Constants) -> None:
    """Move a step on with the acceleration held, and run the clocks that wake the ice's nodes."""
    dt = c.time_step
    du = dt * (state[at.SURGE] + state[at.ACCELERATION] * dt / 2)
    dv = dt * (state[at.SWAY] + state[at.ACCELERATION + 1] * dt / 2)
    turn = dt * (state[at.YAW_RATE] + state[at.ACCELERATION + 2] * dt / 2)
    cos, sin = math.cos(state[at.HEADING] + turn / 2), math.sin(state[at.HEADING] + turn / 2)
    state[at.X] += du * cos - dv * sin
    state[at.Y] += du * sin + dv * cos
    state[at.HEADING] += turn
    for axis in range(3):
        state[at.VELOCITY + axis] += dt * state[at.ACCELERATION + axis]
    sideways = abs(dv) + abs(turn) * c.reach
    state[at.TIME] += dt
    state[at.SAILED] += math.sqrt(du * du + dv * dv)
    state[at.TRAVEL] += abs(du) + sideways
    state[at.DRIFT] += sideways


@kernel
def correct(
    state: Array, strips: Array, count: int, panels: Array, thickness: float, c: Constants
) -> tuple[float, float, float]:
    """Iterate velocity and force to agreement (Eq. 2.27 and 2.31); return the contacts' force.

    This is Newmark's method with λ = 1/2 and β = 0. The position is then known before the
    iteration, so the contacts are searched for once a step.
    """
    relaxation = 1.0
    ice_x = ice_y = ice_moment = 0.0
    for iteration in range(_MOST_ITERATIONS):
        u, v, r = state[at.SURGE], state[at.SWAY], state[at.YAW_RATE]
        ice_x, ice_y, ice_moment, _, _ = contact_force(
            strips, 0, count, panels, u, v, r, c.friction
        )
        if c.towed:
            return ice_x, ice_y, ice_moment
        fx, fy, moment = open_water_force(u, v, r, state[at.SAILED], c)
        broken_x, broken_y = submersion_force(u, v, thickness, c)
        # The yaw moment enters as a force at the ship's end, so that the norm has one unit.
        arm = c.length / 2
        force = (
            fx + ice_x + broken_x + c.mass * v * r,
            fy + ice_y + broken_y - c.mass * u * r,
            (moment + ice_moment) / arm,
        )
        inertia = (c.surge_inertia, c.sway_inertia, c.yaw_inertia / arm)
        change = size = 0.0
        for axis in range(3):
            held = state[at.ACCELERATION + axis]
            step = force[axis] / inertia[axis] - held
            change += (step * inertia[axis]) ** 2
            size += force[axis] ** 2
            state[at.ACCELERATION + axis] = held + relaxation * step
            state[at.VELOCITY + axis] += relaxation * step * c.time_step / 2
        # In steady motion the forces cancel, so the bollard pull sets the scale.
        if change <= _TOLERANCE**2 * max(size, c.bollard_pull**2):
            return ice_x, ice_y, ice_moment
        # Ice that grips both sides is a stiff damper, which a plain iteration overshoots.
        if iteration % 4 == 3:
            relaxation /= 2
    state[at.UNSETTLED_STEPS] += 1
    return ice_x, ice_y, ice_moment
