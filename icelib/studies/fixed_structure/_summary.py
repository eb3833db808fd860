"""The first screen: the answer, the headlines, the verdict and the warnings about the case."""

from collections.abc import Mapping
from typing import Any

from icelib._numbers import rounded_up
from icelib._words import once_in
from icelib.errors import warn
from icelib.loads.sea_ice import Design
from icelib.studies.fixed_structure.inputs import Inputs
from icelib.studies.outcome import Criterion, Headline, Outcome, Subject

_THICKEST_BALTIC_M = 1.3
_RIDGE_INPUTS = [
    name for name in Inputs.model_fields if name.startswith(("ridges_", "layer", "keel"))
]


def warn_of_case(inputs: Inputs, design: Design) -> None:
    """Warn of inputs that have no effect, and of Baltic strength in ice that is not Baltic."""
    if inputs.fit_file or inputs.record_file:
        inputs.warn_unused("the file gives the thickness", "ice_thickness_m", "thickness_cov")
    if not inputs.record_file:
        inputs.warn_unused("there is no record", "record_column", "record_unit", "record_filter")
    if not inputs.ridges:
        inputs.warn_unused("ridges are left out", *_RIDGE_INPUTS)
    if inputs.strength_coefficient_mpa:
        inputs.warn_unused("the strength is fixed", "characteristic_strength_mpa")
    if inputs.flexural_strength_mpa:
        inputs.warn_unused("the strength is fixed", "characteristic_flexural_mpa")
    if design.structure.slope_deg:
        inputs.warn_unused("ice bends on a cone", "tower_frequency_hz", "least_share", "rise_share")
        return
    inputs.warn_unused("the ice meets no cone", "drift_speed_m_s")
    chosen = inputs.changed("strength_coefficient_mpa", "characteristic_strength_mpa")
    if not chosen and (usual_m := design.site.winters.thickness_m(1 / 50)) > _THICKEST_BALTIC_M:
        warn(
            f"The crushing strength is the Baltic's, where level ice does not reach "
            f"{usual_m:.1f} m. Set characteristic_strength_mpa: 2.8 MPa is usual in the Arctic.",
            code="baltic_strength",
        )


def _criteria(inputs: Inputs, needed_mn: float, understated: bool) -> tuple[Criterion, ...]:
    if inputs.resistance_mn is None:
        return ()
    margin = f"It is {inputs.resistance_mn:g} MN, and {rounded_up(needed_mn):g} MN is required."
    if understated and inputs.resistance_mn >= needed_mn:
        remedy = "No winter is taken as worse than the 50-year one: give the thickness's scatter."
        return (Criterion("Resistance", None, margin, remedy),)
    remedy = "Raise the resistance, or lower the load with a narrower waterline or a flatter face."
    return (Criterion("Resistance", inputs.resistance_mn >= needed_mn, margin, remedy),)


def summarise(inputs: Inputs, design: Design, results: Mapping[str, Any]) -> Outcome:
    """The outcome of these results."""
    structure, period = design.structure, f"{inputs.return_period_years:,.6g}-year"
    spec = ",.0f" if design.force_mn >= 100 else ".1f" if design.force_mn >= 2 else ".2f"
    lower, upper = results["design_force_lower_mn"], results["design_force_upper_mn"]
    interval = f"90% interval {lower:{spec}} to {upper:{spec}} MN" if upper else ""
    cause = "ridges" if (design.ridge_force_mn or 0) > design.level_ice_force_mn else "level ice"
    answer = (
        f"The {period} ice load is {design.force_mn:{spec}} MN"
        f"{f' ({interval})' if interval else ''}, set by {cause}, with an overturning moment of "
        f"{design.moment_mnm:,.0f} MN m at the seabed. For failure no more than "
        f"{once_in(inputs.target_per_year)}, the load factor is {results['load_factor']:.2f}."
    )
    formula = f"bending by {inputs.cone_method}" if structure.slope_deg else "crushing"
    varies = inputs.fit_file or inputs.record_file or inputs.thickness_cov
    scatter = "" if varies else f"; assumes no winter over {design.thickness_m:g} m"
    if not (random_strength := design.site.strength_on(structure).cov > 0):
        scatter += "; the strength is fixed"
    needed = f"for a mean resistance of {results['required_resistance_mn']:{spec}} MN"
    headlines = [
        Headline(
            "design_force_mn",
            f"{period} load",
            "MN",
            interval or "no interval without a record of thickness",
            spec,
        ),
        Headline("overturning_moment_mnm", "Overturning moment", "MN m", "at the seabed", ",.0f"),
        Headline(
            "level_ice_force_mn",
            "Level ice alone",
            "MN",
            f"{formula}; the customary product gives {design.customary_force_mn:{spec}} MN",
            spec,
        ),
        Headline("load_factor", "Load factor", "", f"{needed}{scatter}", ".2f"),
    ]
    unchecked = [f"the formula for {formula} (it matches IceFloe)", "the local pressures"]
    if not structure.slope_deg:
        unchecked.append("the distribution of the crushing strength")
    if ridge := design.ridge:
        size = f"design ridge: layer {ridge.layer_m:.1f} m, keel {ridge.keel_m:.0f} m"
        headlines.insert(3, Headline("ridge_force_mn", "Ridges alone", "MN", size, spec))
        unchecked.append("the load of a ridge's keel")
    unchecked[-1] += ". None was checked against ISO 19906"
    shape = f"Cone of {inputs.cone_angle_deg:g}°" if inputs.cone_angle_deg else "Vertical structure"
    particulars = (
        ("Waterline width", f"{structure.waterline_width_m:.3g} m"),
        ("Water depth", f"{structure.lever_m:g} m"),
        (f"{period} level ice", f"{design.thickness_m:.2f} m"),
    )
    return Outcome(
        answer,
        results,
        tuple(headlines),
        _criteria(inputs, results["required_resistance_mn"], random_strength and not varies),
        subject=Subject(shape, particulars),
        unchecked=tuple(unchecked),
    )
