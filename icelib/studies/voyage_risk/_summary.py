"""The voyage's answer, results and verdict."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from icelib._numbers import Array, rounded_up
from icelib._words import about
from icelib.errors import warn
from icelib.loads._route import SOURCES, RouteLoad
from icelib.navigation._sources import SEASON_DAYS
from icelib.shell._safety import warn_of_plate
from icelib.studies import _shell
from icelib.studies.outcome import Criterion, Headline, Outcome
from icelib.studies.voyage_risk._bow import Bow, ice_type_of, modulus_cm3, net_plate_mm
from icelib.studies.voyage_risk._cautions import km_words, unknown
from icelib.studies.voyage_risk._trip import Trip

_MODEL_INPUTS = (
    "ice_type", "thickness_factor", "layer_ratio", "ridge_speed_knots", "ridge_strength_cov",
    "hit_ratio", "count_spread", "thickness_cov",
)  # fmt: skip
_MEMBER_KEYS = ("beta", "pf", "beta_fitted", "beta_low", "beta_high")
_SHELL_KEYS = (
    "lifetime_load_kn_m",
    "lifetime_load_low_kn_m",
    "lifetime_load_high_kn_m",
    *(f"{member}_{key}" for member in ("plate", "frame") for key in _MEMBER_KEYS),
    *(f"design_thickness{k}_mm" for k in ("", "_fitted", "_low", "_high", "_rounded_up")),
    "fitted_plastic_modulus_cm3",
    "design_plastic_modulus_cm3",
    "design_profile",
    *(f"{source.replace(' ', '_')}_risk_percent" for source in SOURCES),
)
_MORE_DATA = "Give ice for the whole route and its dates, or end the route where the data end."


def _number(value: Any) -> float | None:
    return None if value is None or math.isnan(value) else float(value)


def passage_results(trip: Trip) -> dict[str, Any]:
    """Parts 1 to 3. Lengths and indices are on the charts of the departure, unless on the way."""
    planned, sailed, inputs = trip.planned, trip.sailed, trip.inputs
    km, (uncharted, no_stage) = planned.km, unknown(trip)
    totals, yearly, winters = trip.totals(sailed), trip.yearly, trip.by_winter
    dated = trip.voyage.along.dates.size or trip.as_recorded
    ice_km = np.average(winters.ice_km)
    return {
        "departure": str(sailed.departure).removesuffix("T00:00:00") if dated else None,
        "route_km": float(planned.along.legs.length_km.sum()),
        "charted_km": km(planned.ice.charted),
        "uncharted_km": km(uncharted),
        "unknown_stage_km": km(no_stage),
        "land_km": km(trip.land),
        "least_rio": planned.least_rio,
        "negative_rio_km": km(planned.rio < 0),
        "least_rio_on_the_way": sailed.least_rio,
        "negative_rio_on_the_way_km": km(sailed.rio < 0),
        "operation": trip.operations[inputs.ice_class, inputs.escorted],
        "lowest_class": trip.lowest_class(False),
        "lowest_class_escorted": trip.lowest_class(True),
        "passage_days": float(sailed.days.sum()) if sailed.timed else None,
        "known_water_days": float(sailed.days @ ~np.isnan(sailed.rio)),
        "stuck_km": km(sailed.stuck),
        "ice_km": km(planned.ice.total_tenths) / 10,
        "old_ice_km": planned.old_ice_km,
        "ice_days": _number(totals["ice_days"]),
        "ridges_per_voyage": float(totals["ridges"]),
        "old_floes_per_voyage": float(totals["old_floes"]),
        "winters": len(winters),
        "ice_km_cov": _number(winters.ice_km.std() / ice_km) if ice_km else None,
        "service_years": inputs.service_years,
        "days_in_ice": _number(yearly["ice_days"] * inputs.service_years),
        "ice_km_per_year": float(yearly["ice_km"]),
        "mean_thickness_m": float(
            np.average(winters.mean_thickness_m, weights=winters.ice_km + 1e-12)
        ),
        "heavy_thickness_m": trip.heavy_thickness_m,
        "ridges_per_year": float(yearly["ridges"]),
        "ridges_struck_per_year": float(yearly["ridges_struck"]),
        "rams_per_year": float(yearly["rams"]),
    }


def _class_words(name: str) -> str:
    return "no ice class" if name == "none" else name


def _time_words(days: float) -> str:
    return f"{about(days)} days" if days >= 2 else f"{about(24 * days)} hours"


def _margin(results: dict[str, Any]) -> str:
    first, later = (results[key] for key in ("least_rio", "least_rio_on_the_way"))
    worse_later = first is None or (later is not None and later < first)
    margin = f"Least risk index {later if worse_later else first:.3g} against a limit of zero"
    return margin + ", on a later chart" * worse_later


def _polaris(trip: Trip, results: dict[str, Any], doubt: str) -> tuple[Criterion, str]:
    """The criterion, and the answer's first sentence. `doubt` says why a pass is withheld."""
    inputs, level = trip.inputs, results["operation"]
    judged = partial(Criterion, "POLARIS", key="least_rio", target=0.0)
    she = "With no ice class" if inputs.ice_class == "none" else f"As {inputs.ice_class}"
    she += " under escort" * inputs.escorted
    if level == "not known" or (doubt and level.startswith("normal")):
        margin = "No ice data" if level == "not known" else f"{_margin(results)}, where known"
        return judged(None, f"{margin}.", _MORE_DATA), f"She is not shown to be fit to go: {doubt}."
    if level == "normal":
        lowest = results["lowest_class_escorted" if inputs.escorted else "lowest_class"]
        spare = f" ({_class_words(lowest)} would do)" * (lowest != inputs.ice_class)
        stuck = ", if she can ram through where she sticks" * (results["stuck_km"] > 0)
        words = f"{she} she may go{spare}, and takes {_time_words(results['passage_days'])}{stuck}."
        return judged(True, f"{_margin(results)}."), words
    km = max(results["negative_rio_km"], results["negative_rio_on_the_way_km"])
    lowest = {"alone": results["lowest_class"], "under escort": results["lowest_class_escorted"]}
    ways = [f"{_class_words(name)} {way}" for way, name in lowest.items() if name]
    takes = "takes at least" if doubt else "takes"
    mend = f"It {takes} {', or '.join(ways)}." if ways else "No class will do: change the voyage."
    needs = f"it {takes} {ways[0]}" if ways else "no class may"
    criterion = judged(False, f"{_margin(results)}: {level} over {km_words(km)}.", mend)
    return criterion, f"{she} she may not go in normal operation: {needs}."


def _passage_headlines(trip: Trip, results: dict[str, Any], doubt: str) -> list[Headline]:
    lowest = results["lowest_class"]
    notes = [f"charts for {results['departure'][:10]}"] if results["departure"] else []
    if results["least_rio"] is not None and not (doubt and lowest == "none"):
        need = (
            f"takes {'at least ' * bool(doubt)}{_class_words(lowest)}"
            if lowest
            else "fits no class"
        )
        notes.append(f"alone, the voyage {need}")
    pace = f"{results['route_km']:,.0f} km at full power, with no ridges"
    if trip.as_recorded:
        notes, pace = notes[1:], f"{results['route_km']:,.0f} km, as recorded"
    elif results["passage_days"] is None:
        pace = f"not known; the known water takes {_time_words(results['known_water_days'])}"
    elif np.isnan(trip.sailed.rio).any():
        pace += f"; {_time_words(results['known_water_days'])} in the known water"
    return [
        Headline("least_rio", "Least risk index", "", "; ".join(notes), ".3g"),
        Headline("passage_days", "Passage", "days", pace, ".1f"),
    ]


def _shell_part(
    trip: Trip, bow: Bow, risk: Array, withheld: bool
) -> tuple[dict[str, Any], list[Criterion], list[Headline], str]:
    inputs, plate, frame = trip.inputs, bow.plate, bow.frame
    add_mm, modelled = inputs.corrosion_addition_mm, isinstance(bow.load, RouteLoad)
    warn_of_plate(net_plate_mm(inputs), inputs.frame_spacing_mm, inputs.permanent_set_mm)
    need, (modulus, tee) = bow.needed_plate(), bow.needed_frame()
    low, high = bow.chain.load_interval(0.5) or (None, None)
    results = {
        "lifetime_load_kn_m": bow.chain.load_quantile(0.5),
        "lifetime_load_low_kn_m": low,
        "lifetime_load_high_kn_m": high,
        **plate.results,
        **frame.results,
        **_shell.design_results(need, add_mm),
        "fitted_plastic_modulus_cm3": modulus_cm3(inputs),
        "design_plastic_modulus_cm3": modulus.predictive,
        "design_profile": tee,
    }
    if modelled:
        shares = zip(SOURCES, risk.sum(axis=(1, 2)), strict=True)
        results |= {f"{name.replace(' ', '_')}_risk_percent": 100 * float(s) for name, s in shares}
        warn(
            "The load model rests on assumptions, and gives up to three times the loads measured "
            "on two ships. A fit of her own measured loads is better evidence."
        )
    else:
        inputs.warn_unused("the measured fit replaces the load model", *_MODEL_INPUTS)
    plate_mend = "No plate reaches the target."
    if need.predictive is not None:
        plate_mend = f"{rounded_up(need.predictive + add_mm):g} mm as built would meet it."
    frame_mend = (
        f"Frames of {tee} would meet it." if tee else "No usual frame meets it: shorten the span."
    )
    criteria = [
        member.criterion(mend, withheld=withheld)
        for member, mend in ((plate, plate_mend), (frame, frame_mend))
    ]
    criteria = [
        c if c.passed is not None else replace(c, mend="It needs more ice data.") for c in criteria
    ]
    headlines = [
        plate.headline(),
        frame.headline(),
        _shell.plate_headline(need, add_mm, "as built"),
    ]
    frame_chance = _shell.chance_words(frame.index.predictive_pf)
    how = "By a rough load model" if modelled else "By her measured loads"
    how += ", and in the known ice alone" * withheld
    words = f"{how}, {inputs.service_years:g} years of this bring her bow {plate.words} and "
    words += f"{frame_chance} of a collapsed frame."
    return results, criteria, headlines, words


def summarise(trip: Trip, bow: Bow | None, risk: Array | None) -> Outcome:
    results = passage_results(trip)
    unknown_km = results["uncharted_km"] + results["unknown_stage_km"]
    doubt = f"the ice is not known over {km_words(unknown_km)} of the route" * (unknown_km > 0)
    if not doubt and trip.sailed.chart_age_days.max() > SEASON_DAYS:
        doubt = "some of the ice data are from another season or year"
        warn(f"No pass is given: {doubt}.")
    polaris, answer = _polaris(trip, results, doubt)
    headlines = _passage_headlines(trip, results, doubt)
    results |= {"ice_type": ice_type_of(trip)} | dict.fromkeys(_SHELL_KEYS)
    criteria, second = [polaris], "She meets no known ice, so her shell is not judged."
    if bow is not None and risk is not None:
        shell, members, cards, second = _shell_part(trip, bow, risk, bool(doubt))
        results, criteria, headlines = results | shell, criteria + members, headlines + cards
    return Outcome(f"{answer} {second}", results, tuple(headlines), tuple(criteria))
