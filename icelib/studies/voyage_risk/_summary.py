"""The voyage's answer, results and verdicts."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from icelib._words import roughly
from icelib.loads.route import SOURCES
from icelib.navigation import ICE_CLASSES, OLD, STAGES
from icelib.shell import Assessment, ModelledLoad, SimulatedLoad
from icelib.studies.damage import NO_DAMAGE_RESULTS, Damage
from icelib.studies.outcome import Criterion, Headline, Outcome, conclusion_of
from icelib.studies.voyage_risk._cautions import doubt, is_synthetic, km_words, time_words, unknown
from icelib.studies.voyage_risk._entry import Entry
from icelib.studies.voyage_risk._finding import NOT_SOUGHT, Finding
from icelib.studies.voyage_risk._loads import life_ice
from icelib.studies.voyage_risk._ship import subject
from icelib.studies.voyage_risk._trip import Trip

_POLARIS, _SHELL = "POLARIS assessment", "Strength of the bow"
_MORE_DATA = "Give ice for the whole route and its dates, or end the route where the data end."
_MOST_LISTED_CHARTS = 500


def _number(value: float | None) -> float | None:
    return None if value is None or math.isnan(value) else float(value)


def passage_results(trip: Trip) -> dict[str, Any]:
    """POLARIS and the time. `least_rio` and the km of ice are on the charts of the departure."""
    plan, planned, sailed, inputs = trip.plan, trip.planned, trip.sailed, trip.inputs
    km, (uncharted, no_stage) = planned.km, unknown(trip)
    dated = trip.voyage.along.dates.size or trip.as_recorded
    at_departure = trip.totals(planned)
    return {
        "departure": str(sailed.departure).removesuffix("T00:00:00") if dated else None,
        "route_km": float(planned.along.legs.length_km.sum()),
        "charted_km": km(planned.along.ice.charted[planned.rows]),
        "uncharted_km": km(uncharted),
        "unknown_stage_km": km(no_stage),
        "land_km": km(trip.land),
        "minimum_rio": plan.minimum_rio,
        "elevated_risk_km": plan.km_of("elevated risk"),
        "special_consideration_km": plan.km_of("special consideration"),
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
        "ice_km": float(at_departure["ice_km"]),
        "old_ice_km": float(at_departure["old_ice_km"]),
    }


def _exposure_results(trip: Trip) -> dict[str, Any]:
    """What she meets on this voyage, in a year and in her life, and where the ice came from."""
    totals, yearly, winters = trip.totals(trip.sailed), trip.yearly, trip.by_winter
    years, ice_km = trip.inputs.service_years, np.average(winters.ice_km)
    charts = [
        f"{row.chart}, {row.date or 'no date'}, SHA-256 {row.sha256}, {row.distance_km:.1f} km"
        for row in trip.charts.itertuples()
    ]
    if (more := len(charts) - _MOST_LISTED_CHARTS) > 0:
        charts = [*charts[:_MOST_LISTED_CHARTS], f"{more:,} more in charts.csv"]
    return {
        "ice_days": _number(totals["ice_days"]),
        "ridges_per_voyage": float(totals["ridges"]),
        "old_floes_per_voyage": float(totals["old_floes"]),
        "winters": len(winters),
        "ice_km_cov": _number(winters.ice_km.std() / ice_km) if ice_km else None,
        "service_years": years,
        "days_in_ice": _number(yearly["ice_days"] * years),
        "days_at_sea_per_year": trip.days_at_sea_per_year,
        "ice_km_per_year": float(yearly["ice_km"]),
        "mean_thickness_m": float(
            np.average(winters.mean_thickness_m, weights=winters.ice_km + 1e-12)
        ),
        "heavy_thickness_m": trip.heavy_thickness_m,
        "ridges_per_year": float(yearly["ridges"]),
        "ridges_struck_per_year": float(yearly["ridges_struck"]),
        "rams_per_year": float(yearly["rams"]),
        "ice_type": trip.ice_type,
        "ice_table": life_ice(trip.inputs, trip).to_text() if ice_km else None,
        "ice_charts": "; ".join(charts) or None,
        "synthetic_ice": is_synthetic(trip),
    }


def season_results(trip: Trip) -> dict[str, Any]:
    """The days of this season on which each class may leave. The nearest chart date holds."""
    dates, escorted = trip.departures, trip.inputs.escorted
    if len(dates) < 2:
        return dict.fromkeys(["sailing_days_by_class", "season_days"])
    at = dates.astype(float)
    days = np.diff(np.r_[at[0], (at[1:] + at[:-1]) / 2, at[-1]])
    by_class = [
        f"{name}: {days @ [trip.voyage.permits(name, date, escorted) for date in dates]:.0f}"
        for name in ICE_CLASSES
    ]
    return {"sailing_days_by_class": "; ".join(by_class), "season_days": float(days.sum())}


def _margin(trip: Trip, results: dict[str, Any]) -> str:
    """The minimum RIO, and the length at each level of operation that is not normal."""
    words = f"The minimum RIO is {results['minimum_rio']:.3g}"
    if trip.plan.not_known.any():
        words += " in the known water"
    if results["minimum_rio"] != results["least_rio"]:
        words += ", on a later chart than the departure's"
    lengths = [
        f"{level} over {km_words(km)}"
        for level in ("elevated risk", "special consideration")
        if (km := trip.plan.km_of(level)) > 0
    ]
    if lengths:
        return f"{words}: {', and '.join(lengths)}."
    return f"{words}, and normal operation needs zero or more."


def _required(results: dict[str, Any], in_doubt: bool) -> list[str]:
    """The lowest class without an escort and with one, each as a clause."""
    clauses: list[str] = []
    for key, way in (("lowest_class", "without an escort"), ("lowest_class_escorted", "with one")):
        way = way if clauses or key == "lowest_class" else "with an escort"
        if results[key] == "none":
            if key == "lowest_class":
                return ["no ice class is needed"]
            clauses.append(f"no ice class is needed {way}")
        elif results[key]:
            clauses.append(f"{'at least ' if in_doubt else ''}{results[key]} is required {way}")
    return clauses


def _polaris(trip: Trip, results: dict[str, Any]) -> tuple[Criterion, str]:
    """The criterion, and the answer's first sentence."""
    inputs, level, why = trip.inputs, results["operation"], doubt(trip)
    judged = partial(Criterion, "POLARIS", key="minimum_rio", target=0.0, question=_POLARIS)
    she = "without an ice class" if inputs.ice_class == "none" else f"as {inputs.ice_class}"
    she += " under escort" if inputs.escorted else ""
    if level == "not known" or (why and results["minimum_rio"] >= 0):
        margin = "No ice is known." if level == "not known" else _margin(trip, results)
        words = f"The POLARIS assessment is inconclusive, because {why}."
        return judged(None, margin, _MORE_DATA), words
    if level == "normal":
        words = f"POLARIS permits normal operation {she}, and the passage takes "
        words += time_words(results["passage_days"])
        words += ", if she can ram through where she is beset." if results["stuck_km"] else "."
        return judged(True, _margin(trip, results)), words
    needs = _required(results, bool(why))
    clause = needs[0] if needs else "not even PC1 with an escort is enough"
    remedy = f"For normal operation, {', and '.join(needs)}." if needs else ""
    criterion = judged(False, _margin(trip, results), remedy or "Change the route or the date.")
    return criterion, f"POLARIS does not permit normal operation {she}: {clause}."


def _chart_words(trip: Trip) -> list[str]:
    """The dates of the charts that this passage uses."""
    used = trip.charts[trip.charts.distance_km + trip.charts.at_departure_km > 0]
    dates = sorted(set(used.date) - {""})
    if len(dates) > 1:
        return [f"charts of {dates[0]} to {dates[-1]}"]
    return [f"chart of {date}" for date in dates]


def _passage_headlines(trip: Trip, results: dict[str, Any]) -> list[Headline]:
    notes, in_doubt = _chart_words(trip), bool(doubt(trip))
    if results["minimum_rio"] is not None and not (in_doubt and results["lowest_class"] == "none"):
        notes += _required(results, in_doubt)[:1]
    rio = Headline("minimum_rio", "Minimum RIO", "", "; ".join(notes), ".3g")
    route_km, known = results["route_km"], ~np.isnan(trip.sailed.rio)
    spec = ".1f" if results["known_water_days"] >= 1 else ".2g"
    if trip.as_recorded:
        return [
            rio,
            Headline("passage_days", "Passage", "days", f"{route_km:,.0f} km, as recorded"),
        ]
    if known.all():
        pace = f"{route_km:,.0f} km at full power, without ridges or waiting"
        return [rio, Headline("passage_days", "Passage", "days", pace, spec)]
    pace = f"{trip.sailed.km(known):,.0f} of the route's {route_km:,.0f} km, at full power"
    return [rio, Headline("known_water_days", "Time in the known water", "days", pace, spec)]


def _source_results(damage: Damage | None) -> dict[str, float | None]:
    """The shares of the risk by source. The calibrated model counts ridges with level ice."""
    shares: dict[str, float] = {}
    if damage and isinstance(damage.found.load, SimulatedLoad):
        shares = damage.found.shares()
    elif damage and isinstance(damage.found.load, ModelledLoad):
        by_stage = damage.found.shares()
        old = sum(by_stage.get(stage.name, 0.0) for stage in STAGES[OLD.start :])
        shares = {"level ice": sum(by_stage.values()) - old, "old floes": old}
    return {
        f"{source.replace(' ', '_')}_risk_percent": 100 * shares[source]
        if source in shares
        else None
        for source in SOURCES
    }


def _shell_words(trip: Trip, damage: Damage | None) -> str:
    if damage is None:
        return "She meets no known ice, so her shell is not assessed."
    found = damage.found
    exposure = f"With {found.load.text}" if trip.inputs.fit_file else f"In {found.load.text}"
    exposure += ", in the known ice alone," if trip.plan.not_known.any() else ","
    return (
        f"{exposure} the probability of a {found.permanent_set_mm:g} mm dent in the bow is "
        f"{roughly(found.dent_probability)}, and that of such a set in a frame is "
        f"{roughly(damage.results['frame_set_probability'])}."
    )


def _shell_criteria(damage: Damage, summer: Assessment | None) -> list[Criterion]:
    """On a summer voyage, a miss is a fail only if it holds in ice of summer strength too."""
    criteria = []
    for criterion, limit in zip(damage.criteria, damage.found.limits, strict=True):
        criterion = replace(criterion, question=_SHELL)
        if (
            criterion.passed is False
            and summer
            and summer.probability(limit) <= summer.target_probability
        ):
            weaker = f"In ice of summer strength it is {roughly(summer.probability(limit))}."
            criterion = replace(criterion, passed=None, margin=f"{criterion.margin} {weaker}")
        criteria.append(criterion)
    if conclusion_of(criteria) == "inconclusive" and not any(c.mend for c in criteria):
        criteria[0] = replace(criteria[0], mend=_MORE_DATA)
    return criteria


def _unchecked(trip: Trip, entry: Entry, damage: Damage | None) -> tuple[str, ...]:
    formulas = {
        "POLARIS's risk values, not checked against MSC.1/Circ.1519 itself": True,
        "the escort's addition of 10 to the RIO": trip.inputs.escorted,
        "the thrust from the power": not (trip.inputs.bollard_pull_kn or trip.as_recorded),
        "the brash channel's resistance at other speeds than 5 knots": entry.channel_knots,
    }
    own = tuple(words for words, used in formulas.items() if used)
    return own if damage is None else (*own, *damage.unchecked)


def summarise(
    trip: Trip,
    entry: Entry,
    damage: Damage | None,
    finding: Finding | None,
    summer: Assessment | None,
) -> Outcome:
    results = passage_results(trip)
    polaris, answer = _polaris(trip, results)
    criteria = [replace(polaris, margin=entry.noted_in(polaris))]
    headlines = _passage_headlines(trip, results)
    results |= {"polaris_conclusion": conclusion_of(criteria)} | entry.results
    results |= NO_DAMAGE_RESULTS if damage is None else damage.results
    results |= _source_results(damage) | _exposure_results(trip)
    if damage is not None:
        of_shell = _shell_criteria(damage, summer if trip.in_summer else None)
        criteria += of_shell
        results["shell_conclusion"] = conclusion_of(of_shell)
        # A plate that just meets the target may be far thinner than her class allows.
        sizes = () if conclusion_of(of_shell) == "pass" else ("required_plate_as_built_mm",)
        shown = ("dent_probability", "frame_set_probability", *sizes)
        headlines += [line for line in damage.headlines if line.key in shown]
    second = _shell_words(trip, damage)
    results |= NOT_SOUGHT
    if finding is not None:
        results, second = results | finding.results, finding.sentence
        criteria.append(finding.criterion)
        headlines += finding.headlines
    return Outcome(
        f"{answer} {second}",
        results,
        tuple(headlines),
        tuple(criteria),
        subject=subject(trip.inputs),
        unchecked=_unchecked(trip, entry, damage),
    )
