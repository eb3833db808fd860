"""The ridge study's conclusion: the critical ridge and its load, then the damage assessment."""

from collections.abc import Mapping
from typing import Any

from icelib._words import about, counted
from icelib.errors import warn
from icelib.loads.ridges import WorstRidge
from icelib.studies._bow_damage import dent_sentence
from icelib.studies._ship_inputs import ship_subject
from icelib.studies.damage import Damage
from icelib.studies.outcome import Headline, Outcome
from icelib.studies.ridge_contours._bow import Bow
from icelib.studies.ridge_contours.inputs import Inputs
from icelib.studies.ridge_contours.variables import NOUNS, UNITS, Ridges

# The paper's largest stated sample has 363 values.
_USUAL_SAMPLE = 400
_ENDINGS = {
    "bending": "the layer breaks in bending",
    "stopping": "she stops before the layer breaks, so a thicker one adds no load",
}
_UNCHECKED = (
    "the ridge's contact with the bow, not checked against any measured ridge load",
    "the keel's force after Dolgopolov, not checked against ISO 19906",
)


def contact(bow: Bow, worst: WorstRidge) -> dict[str, Any]:
    """The load of a critical ridge, its parts, and what ends it."""
    load = bow.load(**worst.ridge)
    return {
        "contact_pressure_mpa": worst.ridge["crushing_mpa"],
        "line_load_kn_m": float(load.line_load_kn_m),
        "keel_part_kn_m": float(load.keel_kn_m),
        "contact_height_m": float(load.height_m),
        "contact_force_mn": float(load.force_mn),
        "ends_by": "bending" if load.bends else "stopping",
    }


def conclude(inputs: Inputs, ridge_results: Mapping[str, Any], damage: Damage) -> Outcome:
    """The first screen, from the results of the two critical ridges and the assessment."""
    results = {**ridge_results, **damage.results}
    key, quality = "bow_line_load_kn_m", "for comparing bows and speeds, not for sizing steel"
    if results["bow_line_load_predictive_kn_m"] is not None:
        key = "bow_line_load_predictive_kn_m"
        low, high = (about(results[f"bow_line_load_{end}_kn_m"]) for end in ("low", "high"))
        quality += f"; predictive, 90% interval {low} to {high}"
    answer = (
        f"The critical ridge in {counted(inputs.return_period_years, 'year')} has a "
        f"{results['bow_critical_layer_m']:.1f} m consolidated layer, and puts about "
        f"{about(results[key])} kN/m on this bow at {counted(inputs.speed_knots, 'knot')}. "
        f"{dent_sentence(damage)}"
    )
    headlines = (
        Headline(
            "bow_critical_layer_m",
            "Critical layer for this bow",
            "m",
            f"keel {results['bow_critical_keel_m']:.0f} m; {_ENDINGS[results['bow_ends_by']]}",
            ".1f",
        ),
        Headline(key, "Line load of that ridge", "kN/m", quality, ",.0f"),
        Headline(
            "critical_layer_m",
            "Critical layer for the paper's bending load",
            "m",
            f"flexural strength {results['critical_flexural_mpa']:.2f} MPa; the same for any ship",
            ".1f",
        ),
        *(line for line in damage.headlines if line.key != "shell_load_kn_m"),
    )
    subject = None
    if not inputs.ship_file:
        subject = ship_subject(
            "Ship described by the inputs",
            beam_m=inputs.beam_m,
            draught_m=inputs.draught_m,
            displacement_t=inputs.displacement_t,
        )
    unchecked = (*_UNCHECKED, *damage.unchecked)
    return Outcome(
        answer, results, headlines, damage.criteria, subject=subject, unchecked=unchecked
    )


def warn_of_ridge(ridges: Ridges, ridge: Mapping[str, float], results: Mapping[str, Any]) -> None:
    """Say where the bow's critical ridge lies beyond the data, and where the contour misses."""
    measured, samples = ridges.measured, ridges.table.samples if ridges.table else {}
    above = {name: float(ridges.variables[name].sf(x)) for name, x in ridge.items()}
    name = min(above, key=above.__getitem__)
    fitted = measured is not None and measured.column == name
    count = len(samples[name].values) if name in samples else _USUAL_SAMPLE
    # A measured fit has already warned of its own tail.
    if name == "crushing_mpa":
        warn(
            f"The critical ridge presses with {results['bow_contact_pressure_mpa']:.1f} MPa on a "
            f"square metre, which one ridge in {about(1 / max(above[name], 1e-300))} reaches. "
            "That rests on an assumed scatter of the contact pressure, not on measurements.",
            code="extrapolated",
        )
    elif above[name] * count < 0.1 and not fitted:
        source = f"the table's {count:,} values" if name in samples else "the paper's samples"
        warn(
            f"Only one ridge in {about(1 / max(above[name], 1e-300))} reaches the critical ridge's "
            f"{NOUNS[name].lower()} of {ridge[name]:.3g} {UNITS[name]}. That is an extrapolation "
            f"far beyond {source}.",
            code="extrapolated",
        )
    if (samples or measured) and name not in samples and not fitted:
        warn(
            f"The load is set mostly by the {NOUNS[name].lower()}, which your data do not give. "
            "The intervals cover only the sampling error of what they do give."
        )
    if measured and measured.join is not None and ridge[measured.column] < measured.join:
        warn(
            f"The critical ridge's {NOUNS[measured.column].lower()} lies below the range of the "
            "measured fit, so it rests on the assumed shape and not on the fit."
        )
    sampled = results["sampled_line_load_kn_m"]
    if sampled - 2 * results["sampled_line_load_error_kn_m"] > 1.02 * results["bow_line_load_kn_m"]:
        warn(f"Sampling gives a higher line load than the contour: use its {sampled:,.0f} kN/m.")
