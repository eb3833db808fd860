"""The ridge study's conclusion: the bow's line load, and the plate against its target."""

from typing import Any

from icelib._numbers import rounded_up
from icelib._words import about
from icelib.errors import warn
from icelib.loads.ridges import RidgeDraws, SampledLoad, WorstRidge
from icelib.probability.contours import iform_radius
from icelib.shell import Reliability
from icelib.shell._safety import warn_of_plate
from icelib.studies._shell import (
    Member,
    design_results,
    model_error_words,
    plate_headline,
    required_plate,
)
from icelib.studies.outcome import Headline, Outcome
from icelib.studies.ridge_contours._bow import Bow
from icelib.studies.ridge_contours.variables import NOUNS, UNITS, Ridges

# The paper's largest stated sample has 363 values.
_USUAL_SAMPLE = 400


def contact(bow: Bow, worst: WorstRidge) -> dict[str, Any]:
    """The load of a critical ridge, its parts, and what ends it."""
    load = bow.load(**worst.ridge)
    return {
        "line_load_kn_m": float(load.line_load_kn_m),
        "keel_part_kn_m": float(load.keel_kn_m),
        "contact_height_m": float(load.height_m),
        "contact_force_mn": float(load.force_mn),
        "ends_by": "bending" if load.bends else "stopping",
    }


def summarise(
    bow: Bow,
    ridges: Ridges,
    worst: WorstRidge,
    even_kn_m: float,
    sampled: SampledLoad,
    chain: Reliability,
    draws: RidgeDraws | None,
) -> Outcome:
    inputs, chance = bow.inputs, 1 / bow.inputs.ridge_count
    low = high = predictive = None
    if draws is not None:
        low, high, predictive = draws.limits(
            bow.line_load_kn_m, worst.direction, iform_radius(chance)
        )
    index = chain.index(bow.factor(inputs.net_plate_mm))
    plate = Member("plate", index, inputs.target_beta, "plate")
    results = {
        **{f"bow_{name}": value for name, value in contact(bow, worst).items()},
        "bow_line_load_low_kn_m": low,
        "bow_line_load_high_kn_m": high,
        "bow_line_load_predictive_kn_m": predictive,
        "bow_line_load_mean_strength_kn_m": even_kn_m,
        "sampled_line_load_kn_m": float(sampled.level(chance)),
        "sampled_line_load_error_kn_m": sampled.error(chance),
        **{f"bow_critical_{name}": value for name, value in worst.ridge.items()},
        "plate_load_height_m": bow.plating.height_m,
        **plate.results,
    }
    _warn(ridges, worst, results)
    warn_of_plate(inputs.net_plate_mm, inputs.frame_spacing_mm, inputs.permanent_set_mm)
    if not inputs.bollard_pull_kn and results["bow_ends_by"] == "stopping":
        warn("No thrust is counted, which lowers the load at low speed: give the bollard pull.")
    need = required_plate(chain, inputs.target_beta, bow.factor, inputs.frame_spacing_mm)
    results |= design_results(need)
    mend = "No plate meets the target: meet fewer or weaker ridges."
    if need.predictive is not None:
        mend = f"Fit {rounded_up(need.predictive):.1f} mm net, or frames closer together."
    load_kn_m, doubt = float(f"{predictive or worst.response:.3g}"), ""
    if worst.response > 2 * even_kn_m:
        doubt = (
            ", which is likely far too high: at the mean crushing strength it is "
            f"{float(f'{even_kn_m:.3g}'):,.0f} kN/m"
        )
        mend += " That rests on the same doubtful load: do not size steel from it alone."
    answer = (
        f"The worst ridge of {inputs.return_period_years:,.9g} years puts "
        f"{load_kn_m:,.0f} kN/m on the bow at {inputs.speed_knots:g} knots{doubt}. In "
        f"{inputs.service_years:g} years her plate of {inputs.net_plate_mm:.3g} mm net has "
        f"{plate.words} of {inputs.permanent_set_mm:g} mm."
    )
    key, quality = "bow_line_load_kn_m", "worst on the contour; keel's part unconfirmed"
    if predictive is not None:
        key = "bow_line_load_predictive_kn_m"
        quality = f"predictive, 90% interval {low:,.0f} to {high:,.0f}; keel's part unconfirmed"
    ridge = worst.ridge
    others = f"crushing at {ridge['crushing_mpa']:.3g} MPa, keel {ridge['keel_m']:.3g} m"
    headlines = (
        Headline(key, "Line load on the bow", "kN/m", quality, ",.0f"),
        Headline("bow_critical_layer_m", "Critical consolidated layer", "m", others, ".2f"),
        plate.headline(),
        plate_headline(need, 0.0, f"net, {model_error_words(inputs.model_factors)}"),
    )
    return Outcome(answer, results, headlines, (plate.criterion(mend),))


def _warn(ridges: Ridges, worst: WorstRidge, results: dict[str, Any]) -> None:
    warn(
        "Use this load to compare bows and speeds: no single ridge's measured load has checked it. "
        "Over MT Kemira's life, this contact model gives about eight times her measured load with "
        "the paper's scatter of the crushing strength, and two to three times with 20%."
    )
    measured, samples = ridges.measured, ridges.table.samples if ridges.table else {}
    above = {name: float(ridges.variables[name].sf(x)) for name, x in worst.ridge.items()}
    name = min(above, key=above.__getitem__)
    count = len(samples[name].values) if name in samples else _USUAL_SAMPLE
    # A measured fit has already warned of its own tail.
    if above[name] * count < 0.1 and not (measured and measured.column == name):
        source = f"the table's {count:,} values" if name in samples else "any field sample"
        cautious = " It is a small sample's, but is taken as the pressure on a square metre."
        warn(
            f"The critical {NOUNS[name].lower()}, {worst.ridge[name]:.3g} {UNITS[name]}, is that "
            f"of one ridge in {about(1 / max(above[name], 1e-300))}: the load rests on a tail far "
            f"beyond {source}.{cautious * (name == 'crushing_mpa')}"
        )
    if (samples or measured) and name not in samples and not (measured and measured.column == name):
        warn(
            f"The load is set mostly by the {NOUNS[name].lower()}, which your data do not give. "
            "The intervals cover only the sampling error of what they do give."
        )
    if measured and measured.join is not None and worst.ridge[measured.column] < measured.join:
        warn(
            f"The critical ridge's {NOUNS[measured.column].lower()} lies below the range of the "
            "measured fit, so it rests on the assumed shape and not on the fit."
        )
    sampled = results["sampled_line_load_kn_m"]
    if sampled - 2 * results["sampled_line_load_error_kn_m"] > 1.02 * worst.response:
        warn(f"Sampling gives a higher line load than the contour: use its {sampled:,.0f} kN/m.")
