"""The thickness that a ship can break at a speed, from the simulator."""

import math
from dataclasses import replace

import numpy as np

from icelib.errors import collect_warnings
from icelib.loads.level_ice._presets import DESIGN_BREAKING
from icelib.loads.level_ice._riska import riska_thickness_m
from icelib.loads.level_ice.model import Breaking, Ice, Passage, Ship

_THINNEST_M, _THICKEST_M = 0.1, 5.0
_RUNS = 5
# Resistance grows about as this power of the thickness.
_POWER = 1.6


def breakable_thickness_m(
    ship: Ship, ice: Ice, speed_m_s: float, breaking: Breaking = DESIGN_BREAKING, seed: int = 0
) -> float:
    """The uniform thickness of ice in which the simulated resistance equals the net thrust.

    Five towed runs close in on it, to about 3%.

    Parameters
    ----------
    ship : Ship
        The hull, with its mass and propulsion.
    ice : Ice
        Its thickness and scatter are not used.
    speed_m_s : float
        The speed to be held at full power, m/s.
    breaking : Breaking
        The constants of the breaking model.
    seed : int
        Seed of the first run.

    Returns
    -------
    float
        The thickness, m. It is NaN outside 0.1 to 5 m.
    """
    from icelib.loads.level_ice.simulation import simulate

    thrust_kn, estimates = ship.net_thrust_kn(speed_m_s), [riska_thickness_m(ship, speed_m_s)]
    if thrust_kn <= 0:
        return math.nan
    step_s, run_in_m = min(0.06 / speed_m_s, 0.05), ship.hull.bow_length_m + ship.hull.beam_m
    for run in range(_RUNS):
        thickness_m = min(max(estimates[-1], _THINNEST_M), _THICKEST_M)
        uniform = replace(ice, thickness_m=thickness_m, thickness_cov=0.0, strength_cov=0.0)
        passage = Passage(600, speed_m_s, seed=seed + run, time_step_s=step_s, run_in_m=run_in_m)
        with collect_warnings():
            resistance_kn = simulate(ship, uniform, breaking, passage).resistance_kn.mean()
        estimates.append(thickness_m * (thrust_kn / resistance_kn) ** (1 / _POWER))
    found_m = float(np.mean(estimates[-3:]))
    return found_m if _THINNEST_M <= found_m <= _THICKEST_M else math.nan
