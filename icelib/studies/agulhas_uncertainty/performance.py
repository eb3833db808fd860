"""The ship's resistance and attainable speed, for the study's inputs."""

import pandas as pd

from icelib.loads.level_ice import Passage, Run, Ship, resistance_table, speed_table, steady_run
from icelib.studies.agulhas_uncertainty.case import _breaking_of, ice_of
from icelib.studies.agulhas_uncertainty.inputs import Inputs
from icelib.studies.outcome import Progress, no_progress

SPEEDS_KNOTS = (2.0, 5.0, 8.0, 11.0)
# S.A. Agulhas II was designed for this speed in this ice.
DESIGN_SPEED_KNOTS, DESIGN_THICKNESS_M = 5.0, 1.0


def _passage(inputs: Inputs) -> Passage:
    return Passage(
        400.0,
        seed=inputs.seed,
        time_step_s=inputs.time_step_s,
        node_spacing_m=inputs.node_spacing_m,
    )


def straight_run(
    inputs: Inputs, ship: Ship, thickness_m: float, speed_knots: float | None
) -> Run | None:
    """A short run in uniform ice, towed or else at full power; None if outside the model."""
    ice, breaking = ice_of(inputs), _breaking_of(inputs)
    return steady_run(ship, ice, breaking, _passage(inputs), thickness_m, speed_knots)


def resistance(inputs: Inputs, ship: Ship, progress: Progress = no_progress) -> pd.DataFrame:
    """Mean ice resistance against towing speed, in the inputs' ice and in one other thickness."""
    near_design = abs(inputs.ice_thickness_m - DESIGN_THICKNESS_M) < 0.2
    other_m = DESIGN_THICKNESS_M / 2 if near_design else DESIGN_THICKNESS_M
    return resistance_table(
        ship,
        ice_of(inputs),
        sorted([inputs.ice_thickness_m, other_m]),
        SPEEDS_KNOTS,
        _breaking_of(inputs),
        _passage(inputs),
        progress,
    )


def attainable_speed(inputs: Inputs, ship: Ship, progress: Progress = no_progress) -> pd.DataFrame:
    """Steady speed at full power against thickness, to about where Lindqvist's ship stops."""
    return speed_table(ship, ice_of(inputs), _breaking_of(inputs), _passage(inputs), progress)


def resistance_sentence(table: pd.DataFrame) -> str:
    ratio = table["ratio"].dropna()
    if ratio.empty:
        return "The towed runs would be too long to simulate."
    return f"The simulated resistance is {ratio.min():.2f} to {ratio.max():.2f} times Lindqvist's."
