"""A voyage's results as another study's exposure."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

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
# The end of medium first-year ice.
_THICKEST_BALTIC_M = 1.2
_Values = Callable[[Mapping[str, Any], Mapping[str, Any]], Mapping[str, Any]]


def from_voyage(values: _Values) -> Supplier:
    """The supplier for `voyage_file`, from a function of its results and the given inputs."""

    def read(path: Path, given: Mapping[str, Any]) -> Mapping[str, Any]:
        try:
            with (path / "results.json" if path.is_dir() else path).open("rb") as file:
                record = parse_record(file.read(10**6))
            results = record["results"]
            found = values(results, given) if record["study"] == "voyage_risk" else {}
            unknown_km = results["uncharted_km"] + results["unknown_stage_km"]
        except (OSError, InputError, KeyError, TypeError, ValueError, ArithmeticError):
            found = {}
        if not found:
            raise InputError("voyage_file: give the results.json of a voyage_risk run through ice")
        if unknown_km > 0:
            warn(
                f"The ice is not known over {max(unknown_km, 1):,.0f} km of the voyage, so the "
                "exposure that it gives is too small."
            )
        if results.get("rams_per_year") and "rams_per_year" not in found:
            warn("The voyage meets old ice. Its rams are left out here, and may load her most.")
        if any("synthetic" in str(warning) for warning in record["warnings"]):
            warn("The exposure comes from a voyage through synthetic ice.")
        return {k: float(f"{v:.5g}") if isinstance(v, float) else v for k, v in found.items()}

    return Supplier("voyage_file", "voyage", read)


def rams(results: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """None, and so a refusal that names the rams, if she meets no old ice."""
    return {"rams_per_year": results["rams_per_year"] or None}


def days(results: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    found = {"service_years": results["service_years"]}
    if given.get("load_model") == "Arctic rams":
        return found | rams(results, given)
    if results["heavy_thickness_m"] > _THICKEST_BALTIC_M:
        warn(
            f"The voyage's ice reaches {results['heavy_thickness_m']:.1f} m, but only its days are "
            "taken. Loads that were measured in the Baltic are too low for it."
        )
    years = found["service_years"]
    if given.get("service_years", years) != years and "days_in_ice" not in given:
        warn(f"The voyage's days in ice are for {years:g} years: run it again for another life.")
    return found | {"days_in_ice": results["days_in_ice"] or None}


def ridges(results: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    km, count = results["ice_km_per_year"], results["ridges_per_year"]
    return {
        "distance_per_year_km": km,
        "ridges_per_km": count / km or None,
        "encounter_frequency": results["ridges_struck_per_year"] / count if count else None,
    }


def level_ice(results: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """All her ice, at the thickness of the heaviest: the mean would understate the load."""
    return {
        "ice_km_per_year": results["ice_km_per_year"],
        "lifetime_years": results["service_years"],
        "ice_thickness_m": max(results["heavy_thickness_m"], 0.2),
        "ice_type": results["ice_type"],
    }
