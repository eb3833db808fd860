"""The line load that a shell study's inputs ask for."""

from dataclasses import replace

from icelib.errors import InputError, collect_warnings, warn
from icelib.loads import MEASURED_SPACING_M
from icelib.records import Fit, load_fit
from icelib.shell import (
    KEMIRA_DISPLACEMENT_T,
    KEMIRA_POWER_KW,
    LifetimeLoad,
    carry_load,
    fit_load,
    gumbel_load,
    sea_area_load,
)
from icelib.strength.finnish_swedish import Region
from icelib.studies.shell_inputs import LineLoadInputs
from icelib.tables import conversion_factor


def line_load(inputs: LineLoadInputs, sea_area: str, frame_spacing_mm: float) -> LifetimeLoad:
    """The user's own load if there is one, and otherwise that of the sea area."""
    measured_mm = inputs.measured_spacing_mm if inputs.has_own_load else 1000 * MEASURED_SPACING_M
    if measured_mm is not None and frame_spacing_mm < measured_mm:
        warn(
            f"The load was measured on frames {measured_mm:g} mm apart. The load per metre rises "
            f"on a shorter length, so at {frame_spacing_mm:g} mm the safety indices are likely too "
            "high.",
            code="closer-than-measured",
        )
    if inputs.fit_file is None and getattr(inputs, "voyage_file", None) is None:
        inputs.warn_unused("this load's exposure is days_in_ice", "service_years")
    if inputs.has_own_load:
        return _own_load(inputs)
    return sea_area_load(sea_area, inputs.days_in_ice)


def _own_load(inputs: LineLoadInputs) -> LifetimeLoad:
    """The user's fit or Gumbel distribution, over the life."""
    if inputs.load_location_kn_m is not None and inputs.load_scale_kn_m is not None:
        location, scale = inputs.load_location_kn_m, inputs.load_scale_kn_m
        return gumbel_load("Own Gumbel load", location, scale, inputs.days_in_ice)
    fit = _fit_in_kn_m(str(inputs.fit_file), inputs.measured_spacing_mm)
    load = fit_load(fit, days_in_ice=inputs.days_in_ice, service_years=inputs.service_years)
    _warn_of_short_life(inputs, fit)
    if load.counted_in_days:
        inputs.warn_unused("this load's exposure is days_in_ice", "service_years")
    else:
        inputs.warn_unused("this fit is counted by the year, so set service_years", "days_in_ice")
    return load


def _carry_factor(
    inputs: LineLoadInputs, displacement_t: float, power_kw: float, region: Region
) -> float:
    """The line load on this ship over the measured one, in the safety indices.

    The user's own load is taken as measured on this ship and region, unless another ship is given.
    """
    if not _is_carried(inputs):
        return 1.0
    return carry_load(
        displacement_t,
        power_kw,
        region,
        measured_displacement_t=inputs.measured_displacement_t or KEMIRA_DISPLACEMENT_T,
        measured_power_kw=inputs.measured_power_kw or KEMIRA_POWER_KW,
        measured_region=region if inputs.has_own_load else "bow",
    ).factor


def _is_carried(inputs: LineLoadInputs) -> bool:
    return not inputs.has_own_load or inputs.measured_displacement_t is not None


def _warn_of_short_life(inputs: LineLoadInputs, fit: Fit) -> None:
    """The default exposure is MT Kemira's, and may be far less than the fitted ship's own."""
    if fit.extremes_per_day is None or inputs.changed("days_in_ice"):
        return
    a_year = fit.extremes_per_year / fit.extremes_per_day
    if a_year * inputs.service_years > 1.1 * inputs.days_in_ice:
        warn(
            f"The life is taken to hold {inputs.days_in_ice:,.0f} days in ice, as MT Kemira's did. "
            f"The fit's own {a_year:,.0f} days a year make {a_year * inputs.service_years:,.0f} in "
            f"{inputs.service_years:g} years: give the days in ice of your ship's whole life."
        )


def _fit_in_kn_m(path: str, measured_spacing_mm: float | None) -> Fit:
    """A fit of line loads; or of the force on one frame, spread over the measured spacing."""
    with collect_warnings():
        unit = load_fit(path).unit
    if not unit:
        raise InputError(
            "fit_file names no unit, so the size of its loads is not known: run measured_extremes "
            "again with unit set, to kN/m or kN for example",
            code="fit-without-unit",
        )
    is_force = conversion_factor(unit, "kN") is not None
    if measured_spacing_mm is None:
        if is_force:
            raise InputError(
                f"fit_file is in {unit}: give measured_spacing_mm, the spacing of the frames that "
                "it was measured on"
            )
        return load_fit(path, "kN/m")
    if conversion_factor(unit, "kN/m") is not None:
        raise InputError(f"fit_file is a line load already ({unit}): unset measured_spacing_mm")
    fit, width_m = load_fit(path, "kN"), measured_spacing_mm / 1000
    return replace(fit, location=fit.location / width_m, scale=fit.scale / width_m, unit="kN/m")
