"""The safety indices of the shell by Kujala's and Brown's loads. They give no verdict."""

from dataclasses import dataclass
from functools import partial

from icelib.shell import LifetimeLoad, Reliability, Required, warn_of_plate
from icelib.studies import _shell
from icelib.studies._shell import Member
from icelib.studies.ice_class_check import _frame, _model
from icelib.studies.ice_class_check.inputs import Inputs
from icelib.studies.ice_class_check.rules import POLAR_RULES, Requirement, _polar_load, _region
from icelib.studies.shell_load import _carry_factor


@dataclass(frozen=True)
class Assessment:
    """The worn members against the target, with model factors and a fit's uncertainty."""

    chain: Reliability
    carry_factor: float
    net_plate_mm: float
    plate: Member
    net_thickness_mm: Required
    frame: _frame.Frame | None
    frames: Member | None


def assess(inputs: Inputs, rule: Requirement, load: LifetimeLoad) -> Assessment:
    carry_factor, target = _scale(inputs, rule), inputs.target_beta
    chain = _shell.reliability(load, carry_factor, _model.steel(inputs), inputs.model_factors)
    plate_at = partial(_model.plate_factor, inputs, load)
    net_mm = rule.fitted_net_mm or rule.net_thickness_mm
    frame = _frame.frame(inputs, rule, net_mm)
    with _shell.of_the_indices():
        warn_of_plate(net_mm, inputs.frame_spacing_mm, inputs.permanent_set_mm)
        plate = chain.index(plate_at(net_mm))
        thickness = _shell.required_plate(chain, target, plate_at, inputs.frame_spacing_mm)
    return Assessment(
        chain,
        carry_factor,
        net_mm,
        Member("plate", plate, target, "plate_design"),
        thickness,
        frame,
        Member("frame", chain.index(frame.factor), target, "frame") if frame else None,
    )


def _scale(inputs: Inputs, rule: Requirement) -> float:
    """The load on this ship and hull area, over the measured one."""
    area = inputs.hull_area
    if not _model.under_rams(inputs):
        return _carry_factor(inputs, inputs.displacement_t, inputs.power_kw, _region(area))
    if area == "bow" or rule.rules != POLAR_RULES:
        return 1.0
    return _polar_load(inputs, rule.ice_class)[1].area_factor
