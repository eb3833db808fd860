"""The constants of the formulas that no source confirmed. Each can be replaced by its name."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from icelib.errors import InputError, unknown_name


class Constant(NamedTuple):
    value: float
    subject: str
    meaning: str


_GROUPS: dict[str, dict[str, tuple[float, str]]] = {
    "the limit on the patch's height": {
        "patch_margin": (0.25, "spacings by which the patch is at least lower than the span"),
        "patch_limited": (1, "1 where the span limits the patch's height, and 0 where it does not"),
    },
    "the floor on the displacement": {
        "least_displacement_kt": (10, "away from the bow, and for the hull girder"),
        "least_bow_displacement_kt": (5, "at the bow"),
    },
    "the load on a vertical bow": {
        "vertical_angle_deg": (30, "angle that divides the waterline angle"),
        "vertical_force_power": (0.47, "exponent of the displacement in the force"),
        "vertical_line_power": (0.22, "exponent of the force in the line load"),
        "vertical_pressure_power": (0.56, "exponent of the force in the pressure"),
    },
    "the frame's end hinges": {
        "hinge_plate_share": (0.5, "share of the spacing that bends with the flange"),
        "simple_support_hinges": (1, "end hinges of a frame with one simple support"),
    },
    "the modulus of a longitudinal": {"longitudinal_divisor": (8, "divisor of the moment")},
    "a web that leans": {"upright_web_deg": (75, "angle from which a web counts as upright")},
    "Daley's frame capacities": {
        "end_load_base": (1.1, "first term of the end-load mechanism"),
        "end_load_factor": (5.75, "factor of its second term"),
        "end_load_power": (0.7, "exponent of its second term"),
    },
    "the stability of a deep web": {
        "deep_web_factor": (0.00263, "factor of the least thickness"),
        "deep_web_cutout": (0.8, "share of the passing frame's height that is deducted"),
    },
    "the plate that acts with a girder": {
        "girder_plate_share": (0.2, "its breadth as a share of the span"),
    },
    "the extent of the Polar Class areas": {
        "bow_end_deg": (10, "waterline angle at which the bow ends"),
        "bow_end_share": (0.45, "longest bow, as a share of the length"),
        "shoulder_share": (0.04, "reach of the bow intermediate aft of the shoulder, likewise"),
        "stern_share": (0.15, "length of the stern, likewise"),
        "belt_below_m": (1.5, "belt below the lower ice waterline"),
        "belt_above_high_m": (1.5, "belt above the upper one, PC1 to PC4"),
        "belt_above_low_m": (1.0, "the same, PC5 to PC7"),
        "belt_above_stem_m": (2.0, "the same, at the stem"),
    },
    "the material class": {
        "bow_material_class": (2, "of the bow and the bow-intermediate belt: 1, 2 or 3"),
        "shell_material_class": (1, "of the other shell plating: 1, 2 or 3"),
    },
    "the hull girder's permissible stress": {
        "girder_usage": (0.8, "share of the yield stress"),
        "icebreaker_girder_usage": (0.6, "the same for an icebreaker"),
        "girder_tensile_share": (0.41, "share of yield plus ultimate stress, for strong steel"),
    },
    "the glancing impact": {
        "wedge_deg": (150, "opening of the ice edge"),
        "flexural_factor": (1.2, "factor of the force that breaks the ice in bending"),
        "patch_power": (0.35, "exponent that shrinks the contact to the loaded patch"),
        "floe_mass_factor": (1, "the floe's mass that acts at the contact, over its own"),
        "roll_inertia_factor": (1.25, "the ship's inertia in roll with the water's, over her own"),
    },
}
CONSTANTS = {
    name: Constant(value, subject, meaning)
    for subject, group in _GROUPS.items()
    for name, (value, meaning) in group.items()
}
_DEFAULTS = {name: float(constant.value) for name, constant in CONSTANTS.items()}
# Any other may be a quarter to four times its default.
_LIMITS = {
    "patch_margin": (0, 0.9),
    "patch_limited": (0, 1),
    "least_displacement_kt": (0, 50),
    "least_bow_displacement_kt": (0, 50),
    "vertical_angle_deg": (1, 90),
    "vertical_force_power": (0, 1),
    "vertical_line_power": (0, 1),
    "vertical_pressure_power": (0, 1),
    "simple_support_hinges": (0, 2),
    "upright_web_deg": (30, 90),
    "deep_web_cutout": (0, 1),
    "bow_end_share": (0.1, 0.5),
    "stern_share": (0.05, 0.3),
    "bow_material_class": (1, 3),
    "shell_material_class": (1, 3),
    "wedge_deg": (60, 175),
    "patch_power": (0.2, 0.5),
}


def rule_constants(replaced: Mapping[str, float] | None = None) -> dict[str, float]:
    """The constants of the formulas that are not checked against the rule's text.

    Parameters
    ----------
    replaced : mapping of str to float, optional
        Values that take the place of the defaults. Most may be a quarter to four times theirs.

    Returns
    -------
    dict of str to float
        Every constant by its name.
    """
    for name, value in (replaced or {}).items():
        if name not in CONSTANTS:
            raise InputError(unknown_name("constant", name, CONSTANTS))
        low, high = _LIMITS.get(name, (_DEFAULTS[name] / 4, 4 * _DEFAULTS[name]))
        whole = name.endswith(("_class", "_limited"))
        if not low <= value <= high or (whole and value != math.floor(value)):
            kind = "a whole number" if whole else "a number"
            raise InputError(f"{name} = {value:g} is refused: give {kind} from {low:g} to {high:g}")
    return _DEFAULTS | dict(replaced or {})
