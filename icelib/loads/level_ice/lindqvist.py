"""Lindqvist's (1989) level-ice resistance, as given in secondary sources."""

import math
from dataclasses import dataclass

from scipy.optimize import brentq

from icelib._numbers import require
from icelib.constants import GRAVITY_M_S2
from icelib.errors import InputError
from icelib.loads.level_ice.model import Ice, Ship


@dataclass(frozen=True)
class Resistance:
    """Lindqvist's resistance in level ice.

    Attributes
    ----------
    crushing_kn, bending_kn, submersion_kn : float
        The three components at rest, kN.
    total_kn : float
        The total at speed, kN.
    """

    crushing_kn: float
    bending_kn: float
    submersion_kn: float
    total_kn: float


def _angles(ship: Ship) -> tuple[float, float, float]:
    """Stem angle, entrance angle and the shell's slope between them, in radians."""
    hull = ship.hull
    stem, entrance = math.radians(hull.stem_angle_deg), math.radians(hull.entrance_angle_deg)
    return stem, entrance, math.radians(hull.slope_deg[0])


def submersion_kn(ship: Ship, ice: Ice) -> float:
    """Resistance at rest from pushing the broken ice down and sliding over it.

    R_s = (ρ_w - ρ_i) g h B (T (B + T)/(B + 2T) + μ L_f), with L_f the length covered by ice.
    """
    stem, entrance, slope = _angles(ship)
    beam, draught = ship.hull.beam_m, ship.draught_m
    bow = math.cos(stem) * math.cos(slope) * math.hypot(1 / math.sin(stem), 1 / math.tan(entrance))
    bottom = 0.7 * ship.hull.length_m - draught / math.tan(stem) - beam / (4 * math.tan(entrance))
    covered = max(bottom + draught * bow, 0.0)
    buoyancy = (ice.water_density_kg_m3 - ice.density_kg_m3) * GRAVITY_M_S2 * ice.thickness_m
    depth = draught * (beam + draught) / (beam + 2 * draught)
    return buoyancy * beam * (depth + ice.friction * covered) / 1e3


def submersion_growth_s_m(ship: Ship) -> float:
    """The factor on speed in R_s (1 + 9.4 v/√(g L))."""
    return 9.4 / math.sqrt(GRAVITY_M_S2 * ship.hull.length_m)


def lindqvist_resistance(ship: Ship, ice: Ice, speed_m_s: float) -> Resistance:
    """Level-ice resistance by Lindqvist (1989), as given in secondary sources.

    R = (R_c + R_b)(1 + 1.4 v/√(g h)) + R_s (1 + 9.4 v/√(g L)), with the angles at the stem. It was
    fitted to Baltic trials of icebreaking ships, and holds while the stem can bend the ice down.

    Parameters
    ----------
    ship : Ship
        The hull, with its mass and propulsion.
    ice : Ice
        The level ice.
    speed_m_s : float
        The ship's speed v, up to 15 m/s.

    Returns
    -------
    Resistance
    """
    require(locals(), speed_m_s=(0, 15))
    stem, entrance, slope = _angles(ship)
    mu, thickness = ice.friction, ice.thickness_m
    strength_kpa = 1e3 * ice.flexural_strength_mpa
    downward = 1 - mu * math.sin(stem) / math.cos(slope)
    if downward <= 0 or slope > math.radians(89):
        raise InputError(
            "the stem is too steep to bend ice at this friction: lower the stem angle or "
            "friction; in a waterline table, give degrees, and x_m increasing towards the bow"
        )
    sliding = mu * math.cos(stem) / math.cos(slope)
    crushing = 0.5 * strength_kpa * thickness**2 * (math.tan(stem) + sliding) / downward
    # h^1.5 / sqrt(E / (12 (1 - ν²) g ρ_w)) is h³ / l².
    bending = 27 / 64 * strength_kpa * ship.hull.beam_m * thickness**3
    bending *= (math.tan(slope) + sliding / math.sin(entrance)) * (1 + 1 / math.cos(slope))
    bending /= ice.characteristic_length_m**2
    submersion = submersion_kn(ship, ice)
    total = (crushing + bending) * (1 + 1.4 * speed_m_s / math.sqrt(GRAVITY_M_S2 * thickness))
    total += submersion * (1 + submersion_growth_s_m(ship) * speed_m_s)
    return Resistance(crushing, bending, submersion, total)


def lindqvist_speed_m_s(ship: Ship, ice: Ice) -> float:
    """The speed at which the net thrust at full power equals Lindqvist's resistance.

    Parameters
    ----------
    ship : Ship
        The hull, with its mass and propulsion.
    ice : Ice
        The level ice.

    Returns
    -------
    float
        The speed, m/s. It is 0 if the ship is beset.
    """

    def surplus_kn(speed_m_s: float) -> float:
        return ship.net_thrust_kn(speed_m_s) - lindqvist_resistance(ship, ice, speed_m_s).total_kn

    return float(brentq(surplus_kn, 0, ship.open_water_speed_m_s)) if surplus_kn(0) > 0 else 0.0
