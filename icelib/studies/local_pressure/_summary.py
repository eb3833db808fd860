"""What the local pressure study concludes, and what it warns of."""

import math
from dataclasses import replace
from typing import Any

import pandas as pd

from icelib._words import counted, listed
from icelib.errors import warn
from icelib.loads.local_pressure import (
    MeasuredMaximum,
    counts_time,
    hit_exceedance,
    recorded_events_per_year,
)
from icelib.records import warn_of_tail
from icelib.studies._rams import warn_of_ship
from icelib.studies.local_pressure._model import (
    CONFIDENCE,
    LoadModel,
    pressure_by_hull_area,
    sampled_pressure,
    uncertain_pressure_mpa,
)
from icelib.studies.local_pressure.inputs import Inputs
from icelib.studies.outcome import Headline, Outcome

# The thesis fits its lines to the largest hits only, and warns against reading them lower down.
_TAIL_STARTS_AT = 0.1


def summarise(inputs: Inputs, model: LoadModel, methods: pd.DataFrame | None = None) -> Outcome:
    """The answer and the results, with a warning for whatever needs care."""
    annual, pressure = model.annual(), model.design_pressure_mpa
    alpha, x0 = map(float, model.tail_mpa())
    uncapped = replace(model, curve=replace(model.curve, cap_mpa=None)).design_pressure_mpa
    hits, fit = float(annual.hits_per_year), model.fit
    results: dict[str, Any] = {
        "design_pressure_mpa": pressure,
        "design_force_mn": pressure * inputs.area_m2,
        "alpha_mpa": alpha,
        "x0_mpa": x0,
        "hits_per_year": hits,
        "no_hit_probability": None if fit and counts_time(fit) else math.exp(-hits),
        "gumbel_location_mpa": None if fit else x0 + alpha * math.log(hits),
        "uncapped_design_pressure_mpa": uncapped,
        "uncertain_design_pressure_mpa": uncertain_pressure_mpa(model),
        "tail": fit.description if fit else "pressure-area curve",
    }
    sampled = sampled_pressure(model)
    leading = sampled.predictive_mpa if sampled else pressure
    results |= {
        "predictive_pressure_mpa": sampled and leading,
        "predictive_force_mn": sampled and leading * inputs.area_m2,
        "design_pressure_low_mpa": sampled and sampled.low_mpa,
        "design_pressure_high_mpa": sampled and sampled.high_mpa,
    }
    if methods is not None:
        row = methods.iloc[-1]
        results["uncertain_exceedance_probability"] = float(row.exact_pf)
        results["uncertain_form_probability"] = float(row.form_pf) if row.converged else None
    for row in list(hull_areas(model).itertuples())[1:]:
        results[f"{row.hull_area}_pressure_mpa"] = float(row.pressure_mpa)
        results[f"{row.hull_area}_hits_per_year"] = float(row.equivalent_hits_per_year)
    _warn_of_range(model, pressure)
    _warn_of_unused(model)
    _warn_of_fit(model)
    if fit is None:
        warn_of_ship(inputs, inputs.rams_per_year)

    exposure = "your record"
    if model.counts_rams:
        exposure = f"{counted(inputs.rams_per_year, 'ram')} a year"
    period = f"{inputs.return_period_years:,.9g}-year"
    answer = (
        f"For {exposure}, design {inputs.area_m2:g} m² of the bow for a {period} ice pressure of "
        f"{leading:.2f} MPa."
    )
    if sampled:
        answer += f" This allows for the record's length; the fitted value is {pressure:.2f} MPa."
        if abs(uncapped - pressure) >= 0.005:
            warn(
                "Scaling from the gauge's area depends on the cap on the pressure curve. Without "
                f"the cap, the fitted pressure would be {uncapped:.2f} MPa."
            )
    elif abs(uncapped - pressure) >= 0.005:
        answer += (
            " Without the cap on the pressure curve for small areas, "
            f"the pressure would be {uncapped:.2f} MPa."
        )
    kind, source = "design", f"from your {fit.description}" if fit else "from published trials"
    if sampled:
        limits = f"{sampled.low_mpa:.2f} to {sampled.high_mpa:.2f}"
        kind, source = "predictive", f"predictive; {CONFIDENCE:.0%} interval {limits}; {source}"
    headlines = (
        Headline(f"{kind}_pressure_mpa", f"{period} pressure on the bow", "MPa", source, ".2f"),
        Headline(f"{kind}_force_mn", "Force on that area", "MN", "pressure times area", ".2f"),
        Headline(
            "side_pressure_mpa",
            "Pressure on the side",
            "MPa",
            f"at an area factor of {inputs.side_area_factor:g}",
            ".2f",
        ),
        Headline(
            "bottom_pressure_mpa",
            "Pressure on the bottom",
            "MPa",
            f"at an area factor of {inputs.bottom_area_factor:g}",
            ".2f",
        ),
    )
    unchecked: tuple[str, ...] = ()
    if any(inputs.origins[f"{area}_area_factor"] != "user" for area in ("side", "bottom")):
        unchecked = ("the Polar Class area factors, not checked against IACS UR I2",)
    return Outcome(answer, results, headlines, unchecked=unchecked)


def hull_areas(model: LoadModel) -> pd.DataFrame:
    """Each hull area's share of the pressure that leads the report."""
    areas = pressure_by_hull_area(model, model.inputs.area_factors)
    if sampled := sampled_pressure(model):
        areas["pressure_mpa"] = areas.area_factor * sampled.predictive_mpa
    return areas


def _warn_of_range(model: LoadModel, pressure_mpa: float) -> None:
    annual, period = model.annual(), model.inputs.return_period_years
    one_hit = hit_exceedance(period, annual.hits_per_year)
    if pressure_mpa == 0:
        warn(
            "The area is loaded less often than once in the return period, so the design pressure "
            "is zero. A hit can still do damage, so try a longer return period."
        )
    elif isinstance(annual, MeasuredMaximum):
        if annual.event_exceedance(period) > annual.fit.tail_share:
            warn(
                "The design pressure lies below the fit's threshold, which is given instead as an "
                "upper bound. Fit again with a lower threshold."
            )
    elif one_hit > _TAIL_STARTS_AT:
        warn(
            f"{one_hit:.0%} of all hits exceed this pressure. The tail was fitted to the largest "
            "hits only, and may not hold for so low a pressure."
        )


def _warn_of_unused(model: LoadModel) -> None:
    inputs, fit = model.inputs, model.fit

    def changed(names: list[str]) -> str:
        return listed(n for n in names if getattr(inputs, n) != getattr(Inputs(), n))

    unused = ["x0_mpa"] if fit else ["fit_area_m2", "fit_exposure"]
    if not model.counts_rams:
        unused += ["rams_per_year", "hit_ratio"]
    if fit and inputs.fit_area_m2 in (None, inputs.area_m2):
        unused += ["alpha_cap_mpa", "alpha_coefficient_mpa", "alpha_exponent"]
    if changed(unused):
        cause = "The measured fit sets them" if fit else "No fit_file is given"
        warn(f"{cause}, so these have no effect: {changed(unused)}.")
    if changed(["moving_slopes_per_mn", "moving_area_counts"]):
        warn(
            "Your panel's tails are turned into α and x₀, but do not enter the design pressure. "
            "To design with them, set alpha_coefficient_mpa, alpha_exponent and x0_mpa to match."
        )


def _warn_of_fit(model: LoadModel) -> None:
    inputs, fit = model.inputs, model.fit
    if fit is None:
        return
    warn_of_tail(fit, model.annual().hits_per_year * fit.tail_share * inputs.return_period_years)
    if inputs.fit_area_m2 is None:
        warn(
            f"The fit is taken to be measured on the design area of {inputs.area_m2:g} m². "
            "If the gauge had another area, give fit_area_m2."
        )
    if model.counts_rams:
        recorded = replace(model, inputs=inputs.model_copy(update={"fit_exposure": "record"}))
        event = "peak" if fit.method == "rayleigh" else "row"
        warn(
            f"Each {event} of the measured record is taken as one hit of a ram, "
            f"{inputs.rams_per_year * inputs.hit_ratio:,.7g} a year. At the record's own rate of "
            f"{recorded_events_per_year(fit):,.4g} a year the pressure is "
            f"{recorded.design_pressure_mpa:.2f} MPa. Set fit_exposure to record to use that "
            f"rate, and always if the {event}s are not single rams."
        )
