"""The first screen: the simulated load along the hull, then the bow's damage assessment."""

import math
from collections.abc import Mapping
from typing import Any

from icelib._words import about, counted
from icelib.errors import warn
from icelib.loads.level_ice import FrameLoad
from icelib.studies._bow_damage import dent_sentence
from icelib.studies._ship_inputs import ship_subject
from icelib.studies.agulhas_uncertainty import case
from icelib.studies.agulhas_uncertainty._design import Field, life_km, simulator_factors
from icelib.studies.agulhas_uncertainty.inputs import Inputs
from icelib.studies.damage import Damage
from icelib.studies.outcome import Headline, Outcome

# Both COVs together, under which the ice counts as uniform.
_UNIFORM = 0.1
_LARGE_ERROR = 0.1
# A bow that is nowhere flatter than this is no icebreaking bow.
_STEEP_DEG = 60
_RISKA = "Riska's and Lindqvist's resistance, not checked against their papers"
_PULL = "the bollard pull from the power, not checked against its source"


def _results(name: str, field: Field) -> dict[str, Any]:
    load, index, need = field.load, field.index, field.required
    figures = {
        "load_kn_m": load.median_kn_m,
        **dict(zip(("load_low_kn_m", "load_high_kn_m"), load.interval_kn_m, strict=True)),
        **dict(zip(("range_low_kn_m", "range_high_kn_m"), load.range_kn_m, strict=True)),
        "beta": index and index.beta,
        "beta_low": index and index.low,
        "beta_high": index and index.high,
        "beta_predictive": index and index.predictive_beta,
        "pf": index and index.pf,
        "plate_mm": need.size,
        "plate_low_mm": need.low,
        "plate_high_mm": need.high,
    }
    return {f"{name}_design_{key}": value for key, value in figures.items()}


def _load_results(inputs: Inputs, name: str, load: FrameLoad) -> dict[str, float]:
    factors = simulator_factors(inputs)
    low, high = load.range_with_error_kn_m(factors.load_bias, factors.load_cov)
    return {f"{name}_true_load_low_kn_m": low, f"{name}_true_load_high_kn_m": high}


def _range(results: Mapping[str, Any], name: str) -> str:
    low, high = (about(results[f"{name}_true_load_{end}_kn_m"]) for end in ("low", "high"))
    return f"{low} to {high}"


def _headline(results: Mapping[str, Any], name: str, key: str, place: str) -> Headline:
    quality = f"median of the life's largest; true load {_range(results, name)} (90%)"
    if not results[key]:
        quality = "the ice does not reach this frame"
    return Headline(key, f"Simulated load, {place}", "kN/m", quality, ",.0f")


def _warn_of_load(inputs: Inputs, highest: FrameLoad, results: Mapping[str, Any]) -> None:
    ice = case._filled(inputs, design=True)
    if math.hypot(ice.thickness_cov, ice.strength_cov) < _UNIFORM:
        warn(
            "The ice is taken as almost uniform, so the simulated load is biased low. The largest "
            "loads come from its thickest and strongest patches: leave its scatter unset."
        )
    if inputs.rudder_deg:
        warn("The load along the hull is for sailing straight ahead. A turn loads the side too.")
    sailed_km = case.FRAMES_PER_SECTION * inputs.distance_m / 1e3
    for name in case.LOCATIONS if life_km(inputs) > 10 * sailed_km else ():
        if (results[f"{name}_max_peak_kn_m"] or 0) > results[f"{name}_design_load_kn_m"]:
            warn(
                f"One short run met a larger load at the {name} than is given for the whole life. "
                "Raise the effort for the load along the hull, and check the speed."
            )
    if highest.error > _LARGE_ERROR:
        warn("The simulated load has a large sampling error: raise the effort for it.")
    if inputs.ice_km_per_year is None:
        warn(f"No distance in ice is given, so the life is taken as {life_km(inputs):,.0f} km.")


def warn_of_speed(inputs: Inputs, capability: Mapping[str, Any], slopes_deg: list[float]) -> None:
    """Say if she is beset, and why the simulator and a voyage may differ on that."""
    simulated, riska = capability["design_speed_knots"], capability["riska_speed_knots"]
    if inputs.speed_knots or simulated is None:
        return
    ice = f"{inputs.ice_thickness_m:g} m of level ice"
    if not (simulated or riska):
        warn(
            f"She is beset in {ice}. The loads are for slow, steady breaking, and ramming gives "
            "more: give the speed of a ram as the towing speed.",
            code="beset",
        )
    elif simulated < riska / 2:
        makes = f"makes {counted(round(simulated, 1), 'knot')}" if simulated else "is beset"
        cause = "The two differ most near the limit of her icebreaking."
        if min(slopes_deg) > _STEEP_DEG:
            cause = (
                f"Her bow slopes {min(slopes_deg):.0f}° to {max(slopes_deg):.0f}° from the "
                "horizontal, and so steep a shell must push very hard to bend the ice. The "
                "simulator counts that in full, while Riska's formula uses only the stem angle."
            )
        warn(
            f"In the simulator she {makes} in {ice}. By Riska's formula, which the voyage study "
            f"uses, she makes {counted(round(riska, 1), 'knot')}. {cause} The loads are for "
            "Riska's speed, but do not count on that speed without a model test.",
            code="speeds-differ",
        )


def conclude(
    inputs: Inputs,
    highest: FrameLoad,
    fields: Mapping[str, Field],
    known: Mapping[str, Any],
    damage: Damage,
) -> Outcome:
    """The outcome. `known` has the other results: the speeds, and those of the thesis's method."""
    results = {
        "highest_load_kn_m": highest.median_kn_m,
        "highest_load_frame_m": highest.aft_of_stem_m,
        **_load_results(inputs, "highest", highest),
        **damage.results,
        "governing_frame_m": fields["governing"].load.aft_of_stem_m,
    }
    for name, field in fields.items():
        results |= _results(name, field)
    for name in case.LOCATIONS:
        results |= _load_results(inputs, name, fields[name].load)
    results |= known
    _warn_of_load(inputs, highest, results)
    place = f"{highest.aft_of_stem_m:.0f} m aft of the stem"
    answer = (
        f"In {life_km(inputs):,.0f} km of {inputs.ice_thickness_m:g} m level ice, the largest "
        f"simulated load is {about(highest.median_kn_m)} kN/m, {place}; the true load is probably "
        f"{_range(results, 'highest')} kN/m. {dent_sentence(damage)}"
    )
    headlines = (
        _headline(results, "highest", "highest_load_kn_m", "most loaded frame"),
        _headline(results, "bow", "bow_design_load_kn_m", "bow section"),
        *(line for line in damage.headlines if line.key != "shell_load_kn_m"),
    )
    subject = None
    if not inputs.ship_file:
        particulars = ("length_m", "beam_m", "draught_m", "displacement_t", "power_kw")
        name = "S.A. Agulhas II, with assumed lines and frames"
        if inputs.changed(*particulars, "waterline_file"):
            name = "Ship described by the inputs"
        shown = particulars[2:] if inputs.waterline_file else particulars
        subject = ship_subject(name, **{key: getattr(inputs, key) for key in shown})
    unchecked: tuple[str, ...] = (_RISKA,) if inputs.bollard_pull_kn else (_RISKA, _PULL)
    unchecked += damage.unchecked
    return Outcome(
        answer, results, headlines, damage.criteria, subject=subject, unchecked=unchecked
    )
