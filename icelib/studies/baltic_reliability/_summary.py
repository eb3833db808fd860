"""The safety indices by the paper's limit states, and what the study concludes."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from icelib._numbers import rounded_up
from icelib.shell import (
    KEMIRA_DISPLACEMENT_T,
    KEMIRA_POWER_KW,
    LifetimeLoad,
    Reliability,
    Required,
    Safety,
)
from icelib.studies import _shell
from icelib.studies._shell import Member
from icelib.studies.baltic_reliability import _model
from icelib.studies.baltic_reliability._damage import assessed
from icelib.studies.baltic_reliability._model import Needs
from icelib.studies.baltic_reliability.inputs import Inputs
from icelib.studies.damage import Damage
from icelib.studies.outcome import Headline, Outcome, Subject
from icelib.studies.shell_load import _carry_factor, _is_carried

_STRUCTURE = ("plate_thickness_mm", "frame_spacing_mm", "span_m", "plastic_modulus_cm3")


@dataclass(frozen=True)
class Assessment:
    """The paper's two indices for this ship, with model factors and a fit's uncertainty."""

    chain: Reliability
    carry_factor: float
    plate: Member
    frame: Member
    thickness_mm: Required
    modulus_cm3: Required


def assess(inputs: Inputs, load: LifetimeLoad) -> Assessment:
    carry_factor, target = _scale(inputs), inputs.target_beta
    chain = _shell.reliability(load, carry_factor, _model.steel(inputs), inputs.model_factors)
    plate_at = partial(_model.plate_factor, inputs)
    frame_factor = _model.frame_factor(inputs)
    per_cm3 = frame_factor / _model.modulus_cm3(inputs)
    with _shell.of_the_indices():
        plate = chain.index(plate_at(inputs.plate_thickness_mm))
        thickness = _shell.required_plate(chain, target, plate_at, inputs.frame_spacing_mm)
    return Assessment(
        chain,
        carry_factor,
        Member("plate", plate, target, "plate_design"),
        Member("frame", chain.index(frame_factor), target, "frame_design"),
        thickness,
        chain.required(target, lambda modulus: per_cm3 * modulus, (1e-3, 1e7)),
    )


def _scale(inputs: Inputs) -> float:
    if not _is_carried(inputs):
        why = "your own load is taken as measured here, unless you give the measured ship"
        inputs.warn_unused(why, "displacement_t", "power_kw")
    if inputs.displacement_t is None:
        why = "this ship is taken to be the measured one, unless you give her displacement"
        inputs.warn_unused(why, "measured_displacement_t", "measured_power_kw")
    if inputs.has_own_load:
        inputs.warn_unused("your own load is taken as that of this area", "hull_area")
    return _carry_factor(
        inputs,
        inputs.displacement_t or inputs.measured_displacement_t or KEMIRA_DISPLACEMENT_T,
        inputs.power_kw or inputs.measured_power_kw or KEMIRA_POWER_KW,
        "bow" if inputs.hull_area == "bow intermediate" else inputs.hull_area,
    )


def summarise(
    inputs: Inputs,
    load: LifetimeLoad,
    plating: Safety,
    frames: Safety,
    by_form: Needs,
    exactly: Needs,
    found: Assessment | None = None,
    damage: Damage | None = None,
) -> Outcome:
    """The damage assessment gives the answer and the verdict. The indices keep their keys."""
    found, damage = found or assess(inputs, load), damage or assessed(inputs)
    results = {
        **damage.results,
        **found.plate.results,
        **found.frame.results,
        **_shell.design_results(found.thickness_mm),
        **_shell.required_results("design_modulus", "cm3", found.modulus_cm3),
        "design_load_median_kn_m": found.chain.load.median,
        "carry_factor": found.carry_factor,
        "fitted_plastic_modulus_cm3": _model.modulus_cm3(inputs),
        **_by_the_papers_methods(load, plating, frames, by_form, exactly),
    }
    by_paper = Headline(
        "plate_beta",
        "Safety index by Kujala's method",
        "",
        "of the plating, by FORM, with an exact load and rigid frames; it gives no verdict",
        ".2f",
    )
    return Outcome(
        damage.sentence,
        results,
        (*damage.headlines, by_paper),
        damage.criteria,
        subject=None if inputs.ship_file else _subject(inputs),
        unchecked=damage.unchecked,
    )


def _subject(inputs: Inputs) -> Subject:
    own = inputs.displacement_t or inputs.changed(*_STRUCTURE)
    particulars = [
        ("Net plate", f"{inputs.plate_thickness_mm:.4g} mm"),
        ("Frame spacing", f"{inputs.frame_spacing_mm:g} mm"),
        ("Span", f"{inputs.span_m:g} m"),
        ("Mean yield stress", f"{inputs.yield_mean_mpa:g} MPa"),
    ]
    if inputs.displacement_t and inputs.power_kw:
        particulars += [
            ("Displacement", f"{inputs.displacement_t:,.0f} t"),
            ("Power", f"{inputs.power_kw:,.0f} kW"),
        ]
    return Subject("A ship with the bow of MT Kemira" if own else "MT Kemira", tuple(particulars))


def _by_the_papers_methods(
    load: LifetimeLoad, plating: Safety, frames: Safety, by_form: Needs, exactly: Needs
) -> dict[str, Any]:
    """Under the load as measured and fitted. A required size satisfies FORM and the integral."""
    thickness = _shell.on_safe_side(by_form.thickness_mm, exactly.thickness_mm)
    modulus = _shell.on_safe_side(by_form.plastic_modulus_cm3, exactly.plastic_modulus_cm3)
    return {
        **_shell.index_results("plate", plating),
        **_shell.index_results("frame", frames),
        "plate_capacity_kn_m": float(plating.mean_capacity),
        "frame_capacity_kn_m": float(frames.mean_capacity),
        "load": load.text,
        "extreme_count": load.count,
        "lifetime_load_median_kn_m": load.median,
        "lifetime_load_mean_kn_m": _shell.finite(load.mean),
        "lifetime_load_sd_kn_m": _shell.finite(load.sd),
        "set_at_target_mm": _shell.on_safe_side(by_form.permanent_set_mm, exactly.permanent_set_mm),
        "set_at_target_form_mm": by_form.permanent_set_mm,
        "required_thickness_mm": thickness,
        "required_thickness_rounded_up_mm": rounded_up(thickness),
        "required_thickness_form_mm": by_form.thickness_mm,
        "required_thickness_exact_mm": exactly.thickness_mm,
        "required_modulus_cm3": modulus,
        "required_modulus_form_cm3": by_form.plastic_modulus_cm3,
        "required_modulus_exact_cm3": exactly.plastic_modulus_cm3,
    }
