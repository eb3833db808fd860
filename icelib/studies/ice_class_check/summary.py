"""What the class check concludes. Each scantling is shown rounded up, and saved unrounded too."""

import math
from dataclasses import replace
from typing import Any

from icelib._numbers import rounded_up
from icelib._words import listed
from icelib.shell import LifetimeLoad, Safety
from icelib.studies import _shell
from icelib.studies.damage import Damage
from icelib.studies.definition import ship_subject
from icelib.studies.ice_class_check import _verdict
from icelib.studies.ice_class_check._assessment import Assessment, assess
from icelib.studies.ice_class_check._damage import assessed
from icelib.studies.ice_class_check._model import _WEB_REASONS, Needed
from icelib.studies.ice_class_check.inputs import Inputs
from icelib.studies.ice_class_check.rules import POLAR_RULES, Requirement
from icelib.studies.outcome import Headline, Outcome


def summarise(
    inputs: Inputs,
    rule: Requirement,
    load: LifetimeLoad,
    worn: Safety,
    needed: Needed | None,
    new: Safety | None = None,
    found: Assessment | None = None,
    damage: Damage | None = None,
) -> Outcome:
    """The rule and the damage assessment give the verdicts. The indices keep their keys."""
    found, addition_mm = found or assess(inputs, rule, load), rule.corrosion_addition_mm
    damage = damage or assessed(inputs, rule, frame_has_rule=found.frame is not None)
    by_rule = _verdict.by_the_rule(inputs, rule, found)
    results = {
        **_rule_results(rule),
        **_frame_results(rule, found),
        "rule_met": _verdict.all_met(by_rule),
        **damage.results,
        **found.plate.results,
        **_shell.design_results(found.net_thickness_mm, addition_mm),
        "carry_factor": found.carry_factor,
        **_as_measured(load, worn, needed, addition_mm),
    }
    if new is not None:
        results["plate_beta_as_built"] = _shell.finite(new.form_beta)
    plate = Headline(
        "rule_thickness_rounded_up_mm",
        f"Plate for {rule.ice_class}",
        "mm",
        f"with {addition_mm:g} mm for corrosion",
        ".1f",
    )
    criteria = [replace(criterion, question="Ice class") for criterion in by_rule]
    criteria += [replace(criterion, question="Damage in service") for criterion in damage.criteria]
    size = {name: getattr(inputs, name) for name in ("ice_class", "displacement_t", "power_kw")}
    name = "Your ship" if inputs.changed("displacement_t", "power_kw") else "Example ship"
    return Outcome(
        _verdict.answer(inputs, rule, found, damage),
        results,
        (plate, *_frame_headlines(rule, found), *damage.headlines[:-1]),
        tuple(criteria),
        subject=None if inputs.ship_file else ship_subject(name, **size),
        unchecked=(*_unchecked(inputs, rule), *damage.unchecked),
    )


def _unchecked(inputs: Inputs, rule: Requirement) -> list[str]:
    if rule.rules != POLAR_RULES:
        return []
    parts = ["the plate", "the frame"]
    if inputs.corrosion_addition_mm is None:
        parts.append("the corrosion addition")
    if inputs.bow_form != "icebreaking":
        parts.append(f"the load on a {inputs.bow_form} bow")
    return [f"{listed(parts)} of the Polar Class, from second-hand extracts of IACS UR I2"]


def _rule_results(rule: Requirement) -> dict[str, Any]:
    return {
        "rule_thickness_mm": rule.thickness_mm,
        "rule_thickness_rounded_up_mm": rounded_up(rule.thickness_mm),
        "net_thickness_mm": rule.net_thickness_mm,
        "corrosion_addition_mm": rule.corrosion_addition_mm,
        "rule_pressure_mpa": rule.pressure_mpa,
        "rule_load_height_m": rule.load_height_m,
        "section_modulus_cm3": rule.section_modulus_cm3,
        "section_modulus_rounded_up_cm3": rounded_up(rule.section_modulus_cm3, 0),
        "shear_area_cm2": rule.shear_area_cm2,
        "web_thickness_mm": rule.web_thickness_mm,
        **{f"web_for_{why}_mm": dict(rule.web_limits_mm).get(why) for why in _WEB_REASONS},
    }


def _frame_results(rule: Requirement, found: Assessment) -> dict[str, Any]:
    """Of the fitted profile, or else of the lightest standard one that passes."""
    frame, member = found.frame, found.frames
    polar = rule.rules == POLAR_RULES
    required = float(frame.check.demands["modulus"].required) if frame and polar else None
    design = dict.fromkeys(replace(found.plate, prefix="frame").results)
    return {
        "frame_profile": frame and frame.check.profile.name,
        "required_plastic_modulus_cm3": required,
        "required_plastic_modulus_rounded_up_cm3": rounded_up(required, 0),
        "fitted_plastic_modulus_cm3": frame and float(frame.plastic_modulus_cm3),
        "frame_utilisation": frame and float(frame.check.utilisation),
        **(member.results if member else design),
    }


def _frame_headlines(rule: Requirement, found: Assessment) -> list[Headline]:
    if found.frame is None:
        return []
    key, kind = "section_modulus_rounded_up_cm3", "elastic modulus"
    if rule.rules == POLAR_RULES:
        key, kind = "required_plastic_modulus_rounded_up_cm3", "net plastic modulus"
    check = found.frame.check
    has = f"{check.profile.name} has {math.floor(check.demands['modulus'].fitted or 0):,}"
    return [Headline(key, f"Frame for {rule.ice_class}", "cm³", f"{kind}; {has}", ",.0f")]


def _as_measured(
    load: LifetimeLoad, worn: Safety, needed: Needed | None, addition_mm: float
) -> dict[str, Any]:
    """The rule's plate under the load as measured and fitted, without model factors."""
    required_mm = needed.net_mm + addition_mm if needed else None
    return {
        "load": load.text,
        **_shell.index_results("plate", worn),
        "required_net_thickness_mm": needed.net_mm if needed else None,
        "required_thickness_mm": required_mm,
        "required_thickness_rounded_up_mm": rounded_up(required_mm),
        "required_thickness_form_mm": needed.form_mm + addition_mm if needed else None,
        "required_thickness_exact_mm": needed.exact_mm + addition_mm if needed else None,
    }
