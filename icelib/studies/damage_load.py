"""The load that a study's inputs ask for: a measured fit, a voyage's ice, or a sea area."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from icelib._words import counted
from icelib.constants import YEAR_DAYS
from icelib.errors import InputError, warn
from icelib.loads import BowContact, IceTable, even_thicknesses_m, old_ice, sea_area_ice
from icelib.shell import (
    KEMIRA_POWER_KW,
    ShellLoad,
    carry_load,
    measured_load,
    modelled_load,
)
from icelib.studies.damage_inputs import ExposureInputs
from icelib.studies.record import parse_record
from icelib.studies.shell_inputs import LineLoadInputs
from icelib.studies.shell_load import _own_load

_TRAFFIC = ("escorted", "ice_speed_knots")
# The mean thickness of thick first-year ice, which is the thickest that a chart gives.
_THICKEST_FIRST_YEAR_M = 1.46


def exposure_load(
    inputs: ExposureInputs,
    bow: BowContact,
    area: str = "bow",
    *,
    sea_area: str | None = None,
    own_ice: tuple[IceTable, str] | None = None,
    years_input: str = "service_years",
) -> ShellLoad:
    """The load on a hull area that a study's inputs ask for.

    The first of these that is given counts: the user's measured load, a voyage, `sea_area`, and
    `own_ice`.

    Parameters
    ----------
    inputs
        The study's inputs.
    bow, area
        The ship's bow, and the hull area that is assessed.
    sea_area
        "Bay of Bothnia" or "Gulf of Finland", for the inputs' days in ice.
    own_ice
        The study's own table of ice, and its description for a sentence.
    years_input
        The name of the study's input for the service life.

    Returns
    -------
    ShellLoad
    """
    if isinstance(inputs, LineLoadInputs) and inputs.has_own_load:
        inputs.warn_unused("the load is your own measured one", *_TRAFFIC)
        return _measured(inputs, bow)
    if inputs.voyage_file is not None:
        inputs.warn_unused("the voyage gives her ice, her speed and her escort", *_TRAFFIC)
        ice, text = _voyage_ice(inputs, years_input)
    elif sea_area is not None:
        days, years = inputs.days_in_ice, getattr(inputs, years_input)
        warn_of_long_exposure(days, years)
        ice = sea_area_ice(
            sea_area, days, escorted=inputs.escorted, speed_knots=inputs.ice_speed_knots
        )
        traffic = "assisted" if inputs.escorted else "unescorted"
        text = f"{counted(round(days, 1), 'day')} in ice in the {sea_area} ({traffic})"
    elif own_ice is not None:
        ice, text = own_ice
    else:
        raise InputError("the damage assessment has no exposure: give sea_area or voyage_file")
    return modelled_load(ice, bow, area, text)


def warn_of_long_exposure(days_in_ice: float, service_years: float) -> None:
    """Warn of more days in ice than the life has.

    Parameters
    ----------
    days_in_ice, service_years
        Both of the whole life.
    """
    if days_in_ice > 1.001 * YEAR_DAYS * service_years:
        warn(
            f"The exposure is {days_in_ice:,.0f} days in ice, but a life of "
            f"{counted(service_years, 'year')} has only {YEAR_DAYS * service_years:,.0f} days. "
            "No ship can sail that much, so the probabilities of damage are too high. Correct the "
            "days in ice, the voyages a year or the service life.",
            code="exposure-too-long",
        )


def _measured(inputs: LineLoadInputs, bow: BowContact) -> ShellLoad:
    """A measured load belongs to the assessed area, and to this ship unless another is given."""
    load = measured_load(_own_load(inputs), inputs.measured_spacing_mm, inputs.load_height_m)
    load = replace(load, text=f"your measured load ({load.text})")
    if inputs.measured_displacement_t is None or inputs.measured_power_kw is None:
        return load
    carried = carry_load(
        bow.displacement_t,
        bow.power_kw or KEMIRA_POWER_KW,
        measured_displacement_t=inputs.measured_displacement_t,
        measured_power_kw=inputs.measured_power_kw,
    )
    if carried.unlike:
        warn(
            f"Your load is scaled for displacement and power by {carried.factor:.2f}. That is "
            "assumed from the Finnish-Swedish design pressure of a bow.",
            code="load-scaled",
        )
    return load.scaled(carried.factor)


def _voyage_ice(inputs: ExposureInputs, years_input: str) -> tuple[IceTable, str]:
    """The voyage's ice, for her own life or for the days or years that the user gives."""
    path = Path(str(inputs.voyage_file)).expanduser()
    try:
        record = parse_record((path / "results.json" if path.is_dir() else path).read_bytes())
        results = record["results"]
        stored = results.get("ice_table")
        ice = IceTable.from_text(stored) if stored else _from_totals(results, record["inputs"])
        years, days = float(results["service_years"]), float(results["days_in_ice"] or 0)
    except (OSError, KeyError, TypeError):
        raise InputError("voyage_file: give the results.json of a voyage_risk run") from None
    factor, life = 1.0, years
    if inputs.sources.get(years_input) == "user":
        life = getattr(inputs, years_input)
        factor = life / years
    if days and inputs.sources.get("days_in_ice") == "user":
        factor = inputs.days_in_ice / days
    if factor != 1:  # The voyage's supplier has warned of her own days.
        warn_of_long_exposure(factor * days, life)
    text = f"{counted(life, 'year')} of the voyage"
    if days:
        text += f" ({counted(round(factor * days, 0 if factor * days > 10 else 1), 'day')} in ice)"
    return ice.times(factor), text


def _from_totals(results: Mapping[str, Any], given: Mapping[str, Any]) -> IceTable:
    """The ice of a voyage that was stored without its table, from its yearly totals."""
    warn(
        "The voyage's results hold no table of ice, so the ice is estimated from its mean and "
        "greatest thickness, at full concentration. Run the voyage again for the exact exposure.",
        code="voyage-without-table",
    )
    years, total_km = results["service_years"], results["ice_km_per_year"]
    old_share = results["old_ice_km"] / results["ice_km"] if results["ice_km"] else 0.0
    thickest_m = results["heavy_thickness_m"]
    if old_share:
        thickest_m = min(thickest_m, _THICKEST_FIRST_YEAR_M)
    thinnest_m = min(max(2 * results["mean_thickness_m"] - thickest_m, 0.05), thickest_m)
    thickness_m = even_thicknesses_m(max(thickest_m, 0.01), thinnest_m)
    first_year = IceTable(
        thickness_m,
        years * total_km * max(1 - old_share, 0) / len(thickness_m),
        escorted=bool(given.get("escorted")),
        ice_type=results.get("ice_type") or "arctic_first_year",
    )
    floes = years * results["rams_per_year"]
    return first_year + old_ice(floes) if floes else first_year
