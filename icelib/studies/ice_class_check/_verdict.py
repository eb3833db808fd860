"""The class check in words: its answer, and the rule's targets with their remedies."""

from collections.abc import Sequence

from icelib._numbers import rounded_up
from icelib.studies.damage import Damage
from icelib.studies.ice_class_check._assessment import Assessment
from icelib.studies.ice_class_check.inputs import Inputs
from icelib.studies.ice_class_check.rules import POLAR_RULES, Requirement
from icelib.studies.outcome import Criterion


def all_met(criteria: Sequence[Criterion]) -> bool | None:
    return all(criterion.passed for criterion in criteria) if criteria else None


def answer(inputs: Inputs, rule: Requirement, found: Assessment, damage: Damage) -> str:
    plate_mm = rounded_up(rule.thickness_mm)
    asks = f"{rule.ice_class} requires {plate_mm:.1f} mm of {inputs.hull_area} plating"
    if found.frame and found.frame.check.chosen and found.frame.check.passed:
        asks += f", with frames such as {found.frame.check.profile.name}"
    return f"{asks} (no class approval). {damage.estimate}"


def by_the_rule(inputs: Inputs, rule: Requirement, found: Assessment) -> list[Criterion]:
    """What is fitted against the class. A frame that icelib chose counts only if it fails."""
    criteria, frame = [], found.frame
    if (fitted_mm := inputs.plate_thickness_mm) is not None:
        needed = f"{rounded_up(rule.thickness_mm):.1f} mm"
        passed = fitted_mm >= rule.thickness_mm - 1e-9
        criteria.append(
            Criterion(
                f"Plate, by {rule.ice_class}",
                passed,
                f"{fitted_mm:g} mm is fitted, and {needed} required.",
                "" if passed else f"Fit {needed}, or set the frames closer.",
                "rule_thickness_rounded_up_mm",
            )
        )
    subject = f"Frame, by {rule.ice_class}"
    if frame is None:
        margin = "The rule has no formula for longitudinals this far apart."
        criteria.append(Criterion(subject, None, margin, "Set them closer."))
    elif not (frame.check.chosen and frame.check.passed):
        check, polar = frame.check, rule.rules == POLAR_RULES
        mend = "No standard profile passes: shorten the span, or set the frames closer."
        mend = (
            f"{frame.mend.name} is the lightest standard one that passes." if frame.mend else mend
        )
        criteria.append(
            Criterion(
                subject,
                check.passed,
                f"{check.profile.name} has a utilisation of "
                f"{rounded_up(check.utilisation, 2):.2f}, for its {check.governing.name}.",
                "" if check.passed else mend,
                f"{'required_plastic' if polar else 'section'}_modulus_rounded_up_cm3",
            )
        )
    return criteria
