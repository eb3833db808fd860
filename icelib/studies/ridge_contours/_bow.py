"""From the study's inputs to the bow that meets the ridges, its plate, and its assessment."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from icelib._numbers import Array, Values
from icelib._words import counted
from icelib.constants import KNOT_M_S
from icelib.errors import collect_warnings
from icelib.loads import BowContact, IceTable
from icelib.loads.ridges import (
    RidgeBow,
    RidgeDraws,
    RidgeLoad,
    RidgePlating,
    SampledLoad,
    ridge_load,
    worst_ridge,
)
from icelib.shell import ExceedanceLoad, Reliability, YieldStress, warn_of_plate
from icelib.strength.hayward import Plate, plate_capacity_kn_m, strip_capacity_kn_m
from icelib.studies._bow_damage import AssessedBow
from icelib.studies._shell import Member, design_results, required_plate
from icelib.studies.damage import Damage
from icelib.studies.ridge_contours.inputs import LAYER_OVER_LEVEL_ICE, Inputs

# The capacity's change with the load's height barely depends on the thickness.
_SPACING_OVER_THICKNESS = 14
_BETAS, _RADII = np.linspace(-3, 8.5, 93), np.linspace(1, 8.5, 6)


@dataclass(frozen=True)
class Bow:
    """The ship at her speed, and the plate at the frame that meets the ridges."""

    inputs: Inputs

    @cached_property
    def frame(self) -> RidgeBow:
        given = self.inputs
        return RidgeBow(
            given.displacement_t,
            given.beam_m,
            given.draught_m,
            given.waterline_angle_deg,
            90 - given.normal_frame_angle_deg,
            given.frame_spacing_mm / 1000,
            given.bollard_pull_kn,
            pressure_area_exponent=given.pressure_area_exponent,
        )

    @property
    def speed_m_s(self) -> float:
        return self.inputs.speed_knots * KNOT_M_S

    def load(self, **ridge: ArrayLike) -> RidgeLoad:
        """The peak in each ridge. Without `keel_m`, that of its layer alone."""
        return ridge_load(self.frame, self.speed_m_s, **ridge)

    def line_load_kn_m(self, **ridge: ArrayLike) -> Array:
        return self.load(**ridge).line_load_kn_m

    @cached_property
    def plating(self) -> RidgePlating:
        def by_height(height_m: Array) -> Array:
            thickness_mm = self.inputs.frame_spacing_mm / _SPACING_OVER_THICKNESS
            with collect_warnings():
                return self._capacity(thickness_mm, height_m)

        return RidgePlating(self.frame, self.speed_m_s, self.inputs.span_m, by_height)

    def factor(self, thickness_mm: ArrayLike) -> Values:
        """The plate's capacity under its worst contact, at a yield stress of 1 MPa."""
        return self._capacity(thickness_mm, self.plating.height_m)

    def _capacity(self, thickness_mm: ArrayLike, height_m: ArrayLike) -> Values:
        given = self.inputs
        plate = Plate(thickness_mm, given.frame_spacing_mm, given.span_m, height_m)
        formula = plate_capacity_kn_m if given.framing == "transverse" else strip_capacity_kn_m
        return formula(plate, given.permanent_set_mm, 1.0)


def plate_chain(bow: Bow, sampled: SampledLoad, draws: RidgeDraws | None) -> Reliability:
    """The largest load of the service life against the plate, with any fit's sampling error."""
    inputs, levels = bow.inputs, sampled.level(ndtr(-_BETAS))
    count = inputs.ridges_per_year * inputs.service_years

    def lifetime(levels_kn_m: Array) -> ExceedanceLoad:
        rising, rows = np.unique(np.maximum.accumulate(np.append(0, levels_kn_m)), True)
        return ExceedanceLoad(rising, count * np.append(1, ndtr(-_BETAS))[rows])

    others = None
    if draws is not None:
        # Each draw moves the sampled curve as it moves the worst load of fifty lives' ridges.
        load = bow.plating.load_kn_m
        direction = worst_ridge(draws.model, max(50 * count, 6), load).direction
        ratios = np.maximum(draws.ratios(load, direction, _RADII), 1e-6)
        others = [lifetime(levels * np.interp(_BETAS, _RADII, row)) for row in ratios]
    steel = YieldStress(inputs.yield_mean_mpa, inputs.yield_sd_mpa)
    return Reliability(lifetime(levels), steel, inputs.model_factors, others)


def plate_results(bow: Bow, chain: Reliability) -> dict[str, Any]:
    """The plate's index and required thickness under the ridge model's own load."""
    inputs = bow.inputs
    index = chain.index(bow.factor(inputs.net_plate_mm))
    warn_of_plate(inputs.net_plate_mm, inputs.frame_spacing_mm, inputs.permanent_set_mm)
    need = required_plate(chain, inputs.target_beta, bow.factor, inputs.frame_spacing_mm)
    return {
        "plate_load_height_m": bow.plating.height_m,
        **Member("plate", index, inputs.target_beta, "plate").results,
        **design_results(need),
    }


def assessed(inputs: Inputs, mean_layer_m: float) -> Damage:
    """The shared assessment. Its load was calibrated in ridged ice, so it counts no ridges."""
    bow = AssessedBow(inputs, "net_plate_mm", "span_m", "service_years")
    if bow.given("waterline_angle_deg", "normal_frame_angle_deg"):
        contact = BowContact(
            inputs.waterline_angle_deg, inputs.normal_frame_angle_deg, inputs.displacement_t
        )
    else:
        contact = bow.ship.bow_contact()
    if not bow.in_own_ice:
        inputs.warn_unused("the voyage or the sea area gives the ice", "ice_thickness_m")
    thickness_m = inputs.ice_thickness_m or mean_layer_m / LAYER_OVER_LEVEL_ICE
    # She is taken to avoid the same share of the level ice as of the ridges.
    km = inputs.encounter_frequency * inputs.distance_per_year_km * inputs.service_years
    ice = IceTable(thickness_m, km, speed_knots=inputs.speed_knots, ice_type="arctic_first_year")
    text = (
        f"{km:,.0f} km of ridged {thickness_m:.2g} m Arctic ice broken unescorted in "
        f"{counted(inputs.service_years, 'year')}"
    )
    return bow.damage(contact, (ice, text))
