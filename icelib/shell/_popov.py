"""Popov's mechanics of a glancing impact, as Daley uses them for the Polar Class.

The added masses and inertias are empirical, and are not checked against Popov et al. (1967).
Angles are in degrees, masses in kilotonnes, forces in MN and pressures in MPa.
"""

import math
from typing import NamedTuple

from icelib._numbers import Values
from icelib.shell._scantlings import waterplane_coefficient
from icelib.shell._ship import Ship
from icelib.strength import rule_constants

_ICE_T_M3 = 0.9
# The speed grows as this power of the force that `crushing_force_mn` gives.
SPEED_EXPONENT = 7 / 9
# Assumed, where the ship file has none.
_DEPTH_OVER_DRAUGHT, _MIDSHIP_COEFFICIENT = 1.4, 0.95


class Body(NamedTuple):
    """A ship's added masses over her own, and her squared radii of inertia with theirs, in m²."""

    sway: float
    heave: float
    roll_m2: float
    pitch_m2: float
    yaw_m2: float


def body_of(ship: Ship) -> Body:
    """From her main particulars."""
    main = ship.particulars
    length, beam, draught = main.length_m, main.beam_m, main.draught_m
    depth = main.depth_m or _DEPTH_OVER_DRAUGHT * draught
    block = min(max(main.block_coefficient, 0.2), 1)
    waterplane = waterplane_coefficient(ship)
    midship = main.midship_coefficient or _MIDSHIP_COEFFICIENT
    roll_m2 = waterplane * beam**2 / (11.4 * midship) + depth**2 / 12
    added_pitch = beam / (draught * (3 - 2 * waterplane) * (3 - waterplane))
    return Body(
        sway=2 * draught / beam,
        heave=2 * beam * waterplane**2 / (3 * draught * block * (1 + waterplane)),
        roll_m2=rule_constants(ship.constants)["roll_inertia_factor"] * roll_m2,
        pitch_m2=0.07 * waterplane * length**2 * (1 + added_pitch),
        yaw_m2=length**2 / 16 * (1.3 + 0.05 * length / beam),
    )


def normal(waterline_deg: float, frame_deg: float) -> tuple[float, float, float]:
    """The shell's unit normal: along the ship, across her, and upwards."""
    waterline, frame = math.radians(waterline_deg), math.radians(frame_deg)
    return (
        math.sin(waterline) * math.cos(frame),
        math.cos(waterline) * math.cos(frame),
        math.sin(frame),
    )


def mass_reduction(
    body: Body, waterline_deg: float, frame_deg: float, ahead_m: float, aside_m: float
) -> float:
    """Co: her mass over the mass that a blow feels, ahead of midships and off the centreline."""
    along, across, up = normal(waterline_deg, frame_deg)
    moving = along**2 + across**2 / (1 + body.sway) + up**2 / (1 + body.heave)
    rolling = (up * aside_m) ** 2 / body.roll_m2
    pitching = (up * ahead_m) ** 2 / body.pitch_m2
    yawing = (across * ahead_m - along * aside_m) ** 2 / body.yaw_m2
    return moving + rolling + pitching + yawing


def effective_mass_kt(
    ship_kt: float, thickness_m: Values, floe_diameter_m: Values | None, floe_mass_factor: float
) -> Values:
    """The ship's reduced mass in series with that of a round floe. None is an endless floe."""
    if floe_diameter_m is None:
        return ship_kt
    floe_kt = floe_mass_factor * _ICE_T_M3 * math.pi / 4 * floe_diameter_m**2 * thickness_m / 1000
    return 1 / (1 / ship_kt + 1 / floe_kt)


def wedge_factor(wedge_deg: float, frame_deg: float) -> float:
    """G: the contact area of a crushed wedge of ice, over the square of the indentation."""
    frame = math.radians(frame_deg)
    return math.tan(math.radians(wedge_deg / 2)) / (math.sin(frame) * math.cos(frame) ** 2)


def crushing_force_mn(
    normal_m_s: Values, mass_kt: Values, crushing_mpa: float, wedge: float
) -> Values:
    """The force at which the impact's energy is spent, with a pressure of P0 A^-0.1."""
    return (crushing_mpa * wedge**0.9 * (1.4 * mass_kt * normal_m_s**2) ** 1.8) ** (1 / 2.8)
