"""From the study's inputs to the library's bow and its design."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from numpy.typing import ArrayLike

from icelib._numbers import Values
from icelib.errors import InputError, collect_warnings
from icelib.loads.local_pressure import AnnualMaximum, PressureArea, annual_maximum
from icelib.shell import ModelFactors
from icelib.strength.plate_design import (
    BowPlating,
    PlateUnderLoad,
    Scatter,
    Steel,
    design_plate,
    loaded_area_m2,
    ramming_steel,
    with_model_factor,
)
from icelib.studies.plate_optimisation import costs
from icelib.studies.plate_optimisation.inputs import Inputs


def steel(inputs: Inputs) -> Steel:
    """The mean stresses: the user's own, or else those of the grade in a ram."""
    grade = ramming_steel(
        inputs.specified_yield_mpa, inputs.temperature_celsius, inputs.strain_rate_per_s
    )
    return Steel(
        inputs.mean_yield_mpa or grade.yield_mpa, inputs.mean_ultimate_mpa or grade.ultimate_mpa
    )


@dataclass(frozen=True)
class Shell:
    """The bow's shell on frames at one spacing, under its load, before a thickness is chosen."""

    inputs: Inputs
    load: AnnualMaximum
    plates: PlateUnderLoad
    # Of the logarithm of the model factor on the capacity over that on the load.
    log_mean: float = 0.0
    log_sd: float = 0.0

    @property
    def spacing_mm(self) -> float:
        return self.inputs.frame_spacing_mm

    @cached_property
    def plating(self) -> BowPlating:
        """The library's model of this bow."""
        inputs = self.inputs
        framing = costs.framing_cost_musd(inputs, self.spacing_mm)
        return BowPlating(
            self.plates, self.spacing_mm, inputs.bow_area_m2, costs._prices(inputs), framing
        )

    def assess(self, thickness_mm: ArrayLike) -> dict[str, Values]:
        """Annual probabilities for one panel, and present costs of the bow, by name."""
        return self.plating.assess(thickness_mm)


def shell(inputs: Inputs) -> Shell:
    """Join the load on a panel to the steel and its scatter."""
    curve = PressureArea(inputs.alpha_coefficient_mpa, inputs.alpha_exponent, inputs.alpha_cap_mpa)
    area_m2 = loaded_area_m2(inputs.frame_spacing_mm)
    load = annual_maximum(area_m2, inputs.rams_per_year, inputs.hit_ratio, curve, inputs.x0_mpa)
    scatter = Scatter(
        inputs.stress_cov, inputs.thickness_bias, inputs.thickness_cov, inputs.spacing_cov
    )
    factors = ModelFactors(
        inputs.load_bias, inputs.load_cov, inputs.capacity_bias, inputs.capacity_cov
    )
    load_over_capacity, log_sd = factors.log_moments
    log_mean = -load_over_capacity
    exceedance = with_model_factor(load.exceedance, log_mean, log_sd)
    return Shell(inputs, load, PlateUnderLoad(exceedance, steel(inputs), scatter), log_mean, log_sd)


@dataclass(frozen=True)
class Design:
    """The thickness that each target needs, the thinnest safe step, and the cheapest safe step."""

    shell: Shell
    rupture_mm: float
    permanent_set_mm: float
    minimum_mm: float
    optimal_mm: float
    optimal_cost_musd: float

    @property
    def required_mm(self) -> float:
        return max(self.rupture_mm, self.permanent_set_mm)

    @property
    def governing(self) -> str:
        if self.required_mm == 0:
            return "neither target"
        return "rupture" if self.rupture_mm >= self.permanent_set_mm else "permanent set"

    @property
    def assessed_mm(self) -> float:
        """The user's own plate, or else the cheapest safe one."""
        return self.shell.inputs.plate_thickness_mm or self.optimal_mm


def design(shell: Shell) -> Design:
    """The design for the study's targets."""
    inputs = shell.inputs
    found = design_plate(
        shell.plating,
        inputs.rupture_target_per_year,
        inputs.permanent_set_target_per_year,
        inputs.thickness_step_mm,
    )
    return Design(shell, **vars(found))


def variation(inputs: Inputs, **changes: float | None) -> Design | None:
    """The design with some inputs changed, without its warnings; None if no plate is safe."""
    return _quiet_design(inputs.model_copy(update=changes))


# A sweep or a slider over the spacing asks for the same compared spacings again and again.
@lru_cache(maxsize=128)
def _quiet_design(inputs: Inputs) -> Design | None:
    with collect_warnings():
        changed = shell(inputs)
        try:
            return design(changed)
        except InputError:
            return None
