"""The frame against the class, and the load of its three-hinge mechanism."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from icelib._numbers import rounded_up
from icelib.errors import InputError, collect_warnings, warn
from icelib.loads.local_pressure import PressureArea
from icelib.strength import FrameCheck, Profile, frame_capacity_mpa
from icelib.strength.plating import loaded_area_m2
from icelib.strength.polar_shell import INTERNAL_ADDITION_MM
from icelib.studies.ice_class_check import rules
from icelib.studies.ice_class_check._model import under_rams
from icelib.studies.ice_class_check.inputs import Inputs


@dataclass(frozen=True)
class Frame:
    """The fitted profile, or the lightest standard one that passes, against the class.

    `factor` is its capacity in the load's unit for each MPa of yield stress. `mend` is a standard
    profile that passes, where this one does not.
    """

    check: FrameCheck
    plastic_modulus_cm3: float
    factor: float
    mend: Profile | None


def frame(inputs: Inputs, rule: rules.Requirement, net_plate_mm: float) -> Frame | None:
    """None, with a warning, where the rule has no formula for this frame."""
    try:
        check = rules._frame_check(inputs, net_plate_mm, inputs.profile)
    except InputError as error:
        warn(f"The frame is not checked, since {error}.")
        return None
    settled = check.passed or check.chosen
    other = check if settled else rules._frame_check(inputs, net_plate_mm, None)
    if rule.rules == rules.POLAR_RULES:
        modulus, addition_mm = check.demands["modulus"].fitted or 0.0, INTERNAL_ADDITION_MM
    else:
        section = check.profile.on_plate(inputs.frame_spacing_mm, net_plate_mm)
        modulus, addition_mm = section.plastic_modulus_cm3, 0.0
    factor = _factor(inputs, check.profile, net_plate_mm, addition_mm, rules._constants(inputs))
    return Frame(check, modulus, factor, other.profile if other.passed else None)


def _factor(
    inputs: Inputs,
    profile: Profile,
    net_plate_mm: float,
    addition_mm: float,
    constants: Mapping[str, float],
) -> float:
    def pressure(height_m: float, along: bool = False) -> float:
        sizes = inputs.frame_spacing_mm, inputs.span_m, height_m
        return frame_capacity_mpa(
            profile,
            net_plate_mm,
            *sizes,
            1,
            rules._details(inputs),
            longitudinal=along,
            addition_mm=addition_mm,
            constants=constants,
        )

    if not under_rams(inputs):
        oblique = inputs.framing_angle_deg is not None
        ways = (False, True) if oblique else (inputs.framing == "longitudinal",)
        height_m = inputs.load_height_m
        # The load was measured over one spacing. Over a whole span it falls as the rule's c_a does.
        share = {False: 1.0, True: float(np.clip(np.sqrt(0.6 / inputs.span_m), 0.35, 1))}
        return 1000 * height_m * min(pressure(height_m, along) / share[along] for along in ways)
    # A longer patch along the frame has a lower pressure, but may bring a larger force. The worst
    # length counts, with its pressure in proportion to that on the plate's panel.
    spacing_m, curve = inputs.frame_spacing_mm / 1000, PressureArea()
    shortest_m = min(float(loaded_area_m2(inputs.frame_spacing_mm)) / spacing_m, inputs.span_m)
    capped_m2 = ((curve.cap_mpa or np.inf) / curve.coefficient_mpa) ** (1 / curve.exponent)
    lengths_m = np.append(np.geomspace(shortest_m, inputs.span_m, 8), capped_m2 / spacing_m)
    lengths_m = np.clip(lengths_m, shortest_m, inputs.span_m)
    with collect_warnings():
        slopes = curve.alpha_mpa(spacing_m * lengths_m)
    return min(pressure(a) * slopes[0] / slope for a, slope in zip(lengths_m, slopes, strict=True))


def demand_table(check: FrameCheck) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "quantity": f"{demand.name.capitalize()}{demand.mark}",
            "required": demand.required,
            "of_this_profile": demand.fitted,
            "unit": demand.unit,
            "utilisation": rounded_up(demand.utilisation, 2),
            "verdict": "pass" if demand.passed else "fail",
        }
        for demand in check.demands.values()
    )


def working_table(check: FrameCheck) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "quantity": line.what,
            "formula": f"{line.symbol} = {line.formula}".removesuffix(" = "),
            "values_put_in": line.values_put_in,
            "result": float(line.result),
            "unit": line.unit,
        }
        for line in check.working
    )
