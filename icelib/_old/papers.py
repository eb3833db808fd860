"""The plate's costs as functions of a study's inputs."""

from numpy.typing import ArrayLike

from icelib._numbers import Values
from icelib._old import succeeded_by
from icelib.strength.plate_design import Damage
from icelib.strength.plating import loaded_area_m2
from icelib.studies.plate_optimisation.costs import _prices
from icelib.studies.plate_optimisation.inputs import Inputs

_COSTS = "icelib.strength.plate_design.PlateCosts"


@succeeded_by(f"{_COSTS}.present_worth_factor")
def present_worth_factor(inputs: Inputs) -> float:
    return _prices(inputs).present_worth_factor


@succeeded_by(f"{_COSTS}.present_value")
def present_value(inputs: Inputs) -> float:
    return _prices(inputs).present_value


@succeeded_by(f"{_COSTS}.plating_musd")
def plating_cost_musd(inputs: Inputs, thickness_mm: ArrayLike) -> Values:
    return _prices(inputs).plating_musd(inputs.bow_area_m2, thickness_mm)


@succeeded_by(f"{_COSTS}.annual_damage_musd")
def annual_damage_musd(
    inputs: Inputs, spacing_mm: float, thickness_mm: ArrayLike, outcomes: Damage
) -> dict[str, Values]:
    panel_m2 = loaded_area_m2(spacing_mm)
    return _prices(inputs).annual_damage_musd(inputs.bow_area_m2, thickness_mm, panel_m2, outcomes)
