"""A voyage's results as another study's exposure."""

from collections.abc import Callable, Mapping
from pathlib import Path, PureWindowsPath
from typing import Any

from icelib._words import counted
from icelib.errors import InputError, warn
from icelib.studies.definition import Supplier, study_input
from icelib.studies.record import parse_record

VOYAGE_FILE = study_input(
    None,
    "Voyage",
    "",
    "The results.json of a voyage_risk run. It fills the exposure that you do not give.",
    "assumed",
    group="Exposure from a voyage",
    file=True,
)
_LEAP_YEAR_DAYS = 366
_MOST_BYTES = 10**7
_Values = Callable[[Mapping[str, Any], Mapping[str, Any]], Mapping[str, Any]]


def warn_of_long_year(voyages_per_year: float | None, days_per_year: float | None) -> None:
    """Warn of a year's voyages that take more days than a year has."""
    if days_per_year is not None and days_per_year > _LEAP_YEAR_DAYS:
        voyages = counted(voyages_per_year, "voyage") if voyages_per_year else "The voyages"
        warn(
            f"{voyages} a year would take {days_per_year:,.0f} days, which is more than a year "
            "has. The exposure is overstated: run the voyage with fewer voyages a year.",
            code="exposure-too-long",
        )


def from_voyage(values: _Values) -> Supplier:
    """The supplier for `voyage_file`, from a function of its results and the given inputs."""

    def read(path: Path, given: Mapping[str, Any]) -> Mapping[str, Any]:
        try:
            with (path / "results.json" if path.is_dir() else path).open("rb") as file:
                record = parse_record(file.read(_MOST_BYTES))
            found = values(record["results"], given) if record["study"] == "voyage_risk" else {}
            _carry_warnings(record["results"], record["inputs"], given)
        except (OSError, InputError, KeyError, TypeError, ValueError, ArithmeticError):
            found = {}
        if not found:
            raise InputError("voyage_file: give the results.json of a voyage_risk run through ice")
        return {k: float(f"{v:.5g}") if isinstance(v, float) else v for k, v in found.items()}

    return Supplier("voyage_file", "voyage", read)


def _carry_warnings(
    results: Mapping[str, Any], inputs: Mapping[str, Any], given: Mapping[str, Any]
) -> None:
    """What the taker must know of a voyage. Release 0.2.0 stored fewer keys."""
    if (unknown_km := results["uncharted_km"] + results["unknown_stage_km"]) > 0:
        warn(
            f"The ice is not known over {max(unknown_km, 1):,.0f} km of the voyage, so the "
            "exposure that it gives is too small.",
            code="ice-not-known",
        )
    voyages = inputs.get("voyages_per_year")
    days_at_sea = results.get("days_at_sea_per_year") or max(
        (voyages or 0) * (results["passage_days"] or 0),
        (results["days_in_ice"] or 0) / results["service_years"],
    )
    warn_of_long_year(voyages, days_at_sea)
    if results.get("synthetic_ice", not (inputs.get("ice_file") or inputs.get("legs"))):
        warn("The exposure comes from a voyage through synthetic ice.", code="synthetic-ice")
    if inputs.get("ship_file") and not given.get("ship_file"):
        warn(
            f"The voyage was computed for the ship of {PureWindowsPath(inputs['ship_file']).name}, "
            "but this study has no ship file. Give the same file to assess the same ship.",
            code="voyage-of-another-ship",
        )


def _warn_of_rams(results: Mapping[str, Any]) -> None:
    if results["rams_per_year"]:
        warn(
            "The voyage meets old ice. The damage assessment counts its floes, but the source's "
            "own calculation leaves them out.",
            code="rams-left-out",
        )


def rams(results: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """None, and so a refusal that names the rams, if she meets no old ice."""
    return {"rams_per_year": results["rams_per_year"] or None}


def days(results: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """Her days in ice, for the life that is given or else for the voyage's own."""
    found = {"service_years": results["service_years"]}
    if given.get("load_model") == "Arctic rams":
        return found | rams(results, given)
    years = found["service_years"]
    if given.get("service_years", years) != years and "days_in_ice" not in given:
        warn(
            f"The voyage's days in ice are for {counted(years, 'year')}. The damage assessment "
            "scales them to your service life, but the other results do not."
        )
    return found | {"days_in_ice": results["days_in_ice"] or None}


def ridges(results: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    _warn_of_rams(results)
    km, count = results["ice_km_per_year"], results["ridges_per_year"]
    return {
        "distance_per_year_km": km,
        "ridges_per_km": count / km or None,
        "encounter_frequency": results["ridges_struck_per_year"] / count if count else None,
    }


def level_ice(results: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """All her ice, at the thickness of the heaviest: the mean would understate the load."""
    _warn_of_rams(results)
    return {
        "ice_km_per_year": results["ice_km_per_year"],
        "lifetime_years": results["service_years"],
        "ice_thickness_m": max(results["heavy_thickness_m"], 0.2),
        "ice_type": results["ice_type"],
    }
