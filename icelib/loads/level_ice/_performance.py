"""A ship's resistance and attainable speed in uniform ice, simulated and by two formulas."""

import math
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from icelib._progress import Progress, no_progress
from icelib._threads import run_all
from icelib.constants import KNOT_M_S
from icelib.errors import InputError
from icelib.loads.level_ice._presets import DESIGN_BREAKING
from icelib.loads.level_ice._riska import riska_resistance_kn, riska_speed_m_s
from icelib.loads.level_ice.lindqvist import lindqvist_resistance, lindqvist_speed_m_s
from icelib.loads.level_ice.model import Breaking, Ice, Passage, Ship
from icelib.loads.level_ice.run import Run

_SHORT = Passage(distance_m=400.0)
# A free ship needs this many lengths to settle from her starting speed.
_SETTLING_LENGTHS = 4
_THICKNESSES = 7


def steady_run(
    ship: Ship,
    ice: Ice,
    breaking: Breaking,
    passage: Passage,
    thickness_m: float,
    speed_knots: float | None,
) -> Run | None:
    """A straight run in uniform ice, towed or else at full power; None if outside the model."""
    from icelib.loads.level_ice.simulation import simulate

    try:
        uniform = replace(ice, thickness_m=thickness_m, thickness_cov=0.0, strength_cov=0.0)
        straight = replace(
            passage,
            speed_m_s=speed_knots and speed_knots * KNOT_M_S,
            rudder_deg=0.0,
            run_in_m=ship.hull.length_m * (1 if speed_knots else _SETTLING_LENGTHS),
        )
        return simulate(ship, uniform, breaking, straight)
    except InputError:
        return None


def resistance_table(
    ship: Ship,
    ice: Ice,
    thicknesses_m: Sequence[float],
    speeds_knots: Sequence[float],
    breaking: Breaking = DESIGN_BREAKING,
    passage: Passage = _SHORT,
    progress: Progress = no_progress,
) -> pd.DataFrame:
    """Mean resistance of the towed ship in uniform ice: simulated, by Lindqvist and by Riska.

    Parameters
    ----------
    ship : Ship
        The hull, with its mass and propulsion.
    ice : Ice
        Its thickness and scatter are not used.
    thicknesses_m, speeds_knots : sequence of float
        Each thickness, in m, is run at each speed, in knots.
    breaking : Breaking
        The constants of the breaking model.
    passage : Passage
        Gives the runs' length, seed and steps.
    progress : callable, optional
        Called with the share of the runs that is done, and a few words.

    Returns
    -------
    DataFrame
        A row for each run, with the resistances in kN. `ratio` is the simulated one over
        Lindqvist's. A run that is outside the simulator's limits has NaN.
    """

    def row(job: tuple[float, float]) -> dict[str, float]:
        thickness_m, knots = job
        run = steady_run(ship, ice, breaking, passage, thickness_m, knots)
        simulated_kn = float(run.resistance_kn.mean()) if run else math.nan
        own = replace(ice, thickness_m=thickness_m)
        formula_kn = lindqvist_resistance(ship, own, knots * KNOT_M_S).total_kn
        return {
            "ice_thickness_m": thickness_m,
            "speed_knots": knots,
            "simulated_kn": simulated_kn,
            "lindqvist_kn": formula_kn,
            "ratio": simulated_kn / formula_kn,
            "riska_kn": float(riska_resistance_kn(ship, thickness_m, knots * KNOT_M_S)),
        }

    jobs = [(thickness_m, knots) for thickness_m in thicknesses_m for knots in speeds_knots]
    return pd.DataFrame(run_all(row, jobs, "Towing", progress))


def speed_table(
    ship: Ship,
    ice: Ice,
    breaking: Breaking = DESIGN_BREAKING,
    passage: Passage = _SHORT,
    progress: Progress = no_progress,
) -> pd.DataFrame:
    """Steady speed at full power against thickness: simulated, by Lindqvist and by Riska.

    Parameters
    ----------
    ship, ice, breaking, passage, progress
        As for `resistance_table`.

    Returns
    -------
    DataFrame
        Seven thicknesses in m, up to about where Lindqvist's ship stops, with the speeds in knots.
        `status` is "sailed", "stuck" for a beset ship, or "outside the model".
    """

    def formula_knots(thickness_m: float) -> float:
        return lindqvist_speed_m_s(ship, replace(ice, thickness_m=thickness_m)) / KNOT_M_S

    def row(thickness_m: float) -> tuple[float, float, float, str]:
        run = steady_run(ship, ice, breaking, passage, thickness_m, None)
        if run is None:
            return thickness_m, math.nan, formula_knots(thickness_m), "outside the model"
        status = "stuck" if run.stuck else "sailed"
        return thickness_m, run.mean_speed_m_s / KNOT_M_S, formula_knots(thickness_m), status

    step_m = next((s for s in (0.1, 0.2) if formula_knots(s * (_THICKNESSES + 2)) == 0), 0.4)
    jobs = [round(step_m * (i + 1), 1) for i in range(_THICKNESSES)]
    columns = ["ice_thickness_m", "simulated_knots", "lindqvist_knots", "status"]
    table = pd.DataFrame(run_all(row, jobs, "Finding the speed", progress), columns=columns)
    return table.assign(riska_knots=riska_speed_m_s(ship, jobs) / KNOT_M_S)
