"""Warnings for a design that leaves the thesis's range, or whose strength is overpredicted."""

import math

from icelib._numbers import rounded_up
from icelib._words import listed
from icelib.errors import warn
from icelib.strength.plate_design import arctic_class, dynamic_strength, loaded_area_m2
from icelib.studies.plate_optimisation import costs
from icelib.studies.plate_optimisation.design import Design, variation
from icelib.studies.plate_optimisation.inputs import Inputs

# What section 4.3 covers: 10 to 60 mm of plate, on frames 400 to 800 mm apart.
_THICKNESSES_MM = (10.0, 60.0)
_THICKNESS_RATIOS = (10 / 800, 60 / 400)
_CLOSEST_SPACING_MM, _WIDEST_SPACING_MM = 400.0, 800.0


def warn_of_plate(inputs: Inputs, found: Design) -> None:
    """Warn of a plate that ice does not decide, or that the thesis does not cover."""
    own = inputs.plate_thickness_mm
    if min(found.rupture_mm, found.permanent_set_mm) == 0:
        warn(
            "The panel is loaded so seldom that any plate meets one target or both. "
            "Ice may not be what decides this plate: check the other loads."
        )
    for thickness in filter(None, (found.minimum_mm, found.optimal_mm, own)):
        ratio = thickness / inputs.frame_spacing_mm
        if not (_within(thickness, _THICKNESSES_MM) and _within(ratio, _THICKNESS_RATIOS)):
            warn(
                f"A plate of {thickness:g} mm (t/s = {ratio:.3f}) is outside the thesis's range of "
                f"{_span(_THICKNESSES_MM)} mm and t/s of {_span(_THICKNESS_RATIOS)}, so its "
                "strength is extrapolated.",
                code="outside_range",
            )
            break


def warn_of_spacing(inputs: Inputs, best_spacing_mm: float) -> None:
    """Warn where wider frames earn a thinner plate, which only an even pressure allows."""
    widest_mm = max(inputs.frame_spacing_mm, *inputs.compared_spacings_mm)
    if widest_mm > _WIDEST_SPACING_MM:
        warn(
            f"A spacing of {widest_mm:g} mm is beyond the {_WIDEST_SPACING_MM:g} mm that the "
            "thesis covers, and a concentrated load on so wide a panel is not checked."
        )
    closer_mm = _thickest_spacing_mm(inputs)
    for spacing_mm in (inputs.frame_spacing_mm, best_spacing_mm):
        if spacing_mm <= closer_mm:
            continue
        wide, close = (variation(inputs, frame_spacing_mm=s) for s in (spacing_mm, closer_mm))
        if wide and close and rounded_up(wide.required_mm) < rounded_up(close.required_mm):
            warn(
                f"Frames {spacing_mm:g} mm apart get a thinner plate "
                f"({rounded_up(wide.required_mm):.1f} mm) than frames {closer_mm:g} mm apart "
                f"({rounded_up(close.required_mm):.1f} mm), because the model spreads the load "
                "over the whole panel. Check a concentrated load before using the thinner plate."
            )
            return


def _thickest_spacing_mm(inputs: Inputs) -> float:
    """Where α leaves its cap, past which it falls with the spacing; at least 400 mm."""
    if inputs.alpha_cap_mpa is None or inputs.alpha_exponent == 0:
        return _CLOSEST_SPACING_MM
    log_area = math.log(inputs.alpha_cap_mpa / inputs.alpha_coefficient_mpa) / inputs.alpha_exponent
    # An exponent near zero puts the area beyond any panel, and beyond any float.
    area_m2 = math.exp(min(log_area, 10))
    return max(round(1000 * math.sqrt(area_m2 / loaded_area_m2(1000))), _CLOSEST_SPACING_MM)


def warn_of_steel(inputs: Inputs) -> None:
    """Warn of strength that is borrowed from EH36, or credited for cold and speed."""
    thesis = Inputs()
    changed = [
        name
        for name in ("specified_yield_mpa", "temperature_celsius", "strain_rate_per_s")
        if getattr(inputs, name) != getattr(thesis, name)
    ]
    if inputs.mean_yield_mpa and inputs.mean_ultimate_mpa:
        if changed:
            warn(f"Both mean stresses are given, so these have no effect: {listed(changed)}.")
        return
    if inputs.mean_yield_mpa or inputs.mean_ultimate_mpa:
        missing = "mean_ultimate_mpa" if inputs.mean_yield_mpa else "mean_yield_mpa"
        warn(
            "Only one mean stress is yours. The other is still that of a grade of "
            f"{inputs.specified_yield_mpa:g} MPa, and rupture depends on both: give {missing} too."
        )
    if "specified_yield_mpa" in changed:
        warn(
            f"The mean stresses are scaled from tests on EH36 "
            f"({thesis.specified_yield_mpa:g} MPa). "
            "Stronger grades harden less, so their rupture capacity is overpredicted. Give "
            "mean_yield_mpa and mean_ultimate_mpa from tests on your steel."
        )
    here = dynamic_strength(
        thesis.specified_yield_mpa, inputs.temperature_celsius, inputs.strain_rate_per_s
    )
    gain = here.yield_mpa / dynamic_strength().yield_mpa - 1
    if gain >= 0.01:
        warn(
            f"Low temperature or a high strain rate gives {gain:.0%} more yield stress than in the "
            "thesis. That holds only if the steel is in that state in every hard ram, and "
            "brittle fracture, "
            "which both promote, is not checked."
        )


def warn_of_frames(inputs: Inputs) -> None:
    """Warn where the cost of frames is not known for the spacings or the exposure."""
    own = inputs.framing_costs_musd
    known = costs.FRAMING_SPACINGS_MM
    if own is not None:
        known = min(inputs.compared_spacings_mm), max(inputs.compared_spacings_mm)
    spacings = (inputs.frame_spacing_mm, *inputs.compared_spacings_mm)
    effect = "This affects the total cost and the choice of spacing, not the thickness."
    if own is not None and len(own) == 1:
        if len(set(spacings)) > 1:
            warn(
                "One cost of frames is used for every spacing, so it does not affect their ranking."
            )
    elif not all(_within(spacing, known) for spacing in spacings):
        warn(
            f"The cost of frames is known for spacings of {_span(known)} mm, and is "
            f"held constant beyond them. {effect}"
        )
    if own is None and not _within(inputs.rams_per_year, costs.FRAMING_RAMS_PER_YEAR):
        warn(
            f"The cost of frames is inferred for {_span(costs.FRAMING_RAMS_PER_YEAR)} rams a year. "
            f"That of class {arctic_class(inputs.rams_per_year)} is used. {effect}"
        )


def _span(limits: tuple[float, float]) -> str:
    return f"{limits[0]:,g} to {limits[1]:,g}"


def _within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]
