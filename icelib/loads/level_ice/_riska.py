"""Riska's level-ice resistance, and the speed and thickness that follow from it."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from icelib._numbers import Values, plain, require, size
from icelib.loads.level_ice.model import Ship


def _terms(ship: Ship, thickness_m: ArrayLike) -> tuple[Values, Values]:
    """C1 in kN, and C2 in kN s/m."""
    h, hull = size("thickness_m", thickness_m, zero_allowed=True), ship.hull
    beam, bow, stem = hull.beam_m, hull.bow_length_m, hull.stem_angle_deg
    depth = ship.draught_m / beam
    at_rest = 0.23 * beam * hull.parallel_length_m * h / (2 * depth + 1)
    at_rest += (1 + 0.021 * stem) * (4.58 * beam * h**2 + 1.47 * bow * h**2 + 0.29 * beam * bow * h)
    growth = (1 + 0.063 * stem) * (18.9 * h**1.5 + 0.67 * beam * h)
    return at_rest, growth + 1.55 * h * (1 + 1.2 * depth) * beam**2 / hull.length_m**0.5


def riska_resistance_kn(ship: Ship, thickness_m: ArrayLike, speed_m_s: ArrayLike) -> Values:
    """Level-ice resistance R = C1 + C2 v (Riska et al. 1997, as given in secondary sources).

    In kN, m and m/s, with the stem angle φ in degrees::

        C1 = 0.23 B L_par h/(2T/B + 1) + (1 + 0.021 φ)(4.58 B h² + 1.47 L_bow h² + 0.29 B L_bow h)
        C2 = (1 + 0.063 φ)(18.9 h^1.5 + 0.67 B h) + 1.55 h (1 + 1.2 T/B) B²/√L

    It was fitted to merchant ships in Baltic ice. It takes neither the ice's strength nor the
    flare of the bow, so for a wall-sided bow it gives less than the simulator.

    Parameters
    ----------
    ship : Ship
        The hull, with its mass and propulsion.
    thickness_m, speed_m_s : array_like
        Thickness of the ice in m, and the ship's speed in m/s.

    Returns
    -------
    float or ndarray
        The resistance, kN.

    Examples
    --------
    >>> float(riska_resistance_kn(Ship(), 0.0, 2.0))
    0.0
    """
    at_rest, growth = _terms(ship, thickness_m)
    return plain(at_rest + growth * size("speed_m_s", speed_m_s, zero_allowed=True))


def riska_speed_m_s(ship: Ship, thickness_m: ArrayLike) -> Values:
    """The speed at which the net thrust at full power equals Riska's resistance.

    Parameters
    ----------
    ship : Ship
        The hull, with its mass and propulsion.
    thickness_m : array_like
        Thickness of the level ice, m.

    Returns
    -------
    float or ndarray
        The speed, m/s. It is 0 where the ship is beset.
    """
    at_rest, growth = _terms(ship, thickness_m)
    pull, free = ship.bollard_pull_kn, ship.open_water_speed_m_s
    linear, surplus = 1 / 3 + growth * free / pull, np.maximum(1 - at_rest / pull, 0)
    return plain(free * 2 * surplus / (linear + np.sqrt(linear**2 + 8 / 3 * surplus)))


def riska_thickness_m(ship: Ship, speed_m_s: float) -> float:
    """The thickness in which full power gives a speed, by Riska's resistance.

    Parameters
    ----------
    ship : Ship
        The hull, with its mass and propulsion.
    speed_m_s : float
        The speed, up to 15 m/s.

    Returns
    -------
    float
        The thickness, m. It is 0 at or above her open-water speed.
    """
    require(locals(), speed_m_s=(0, 15))
    thrust_kn = ship.net_thrust_kn(speed_m_s)
    if thrust_kn <= 0:
        return 0.0
    return float(brentq(lambda h: riska_resistance_kn(ship, h, speed_m_s) - thrust_kn, 0, 1e3))
