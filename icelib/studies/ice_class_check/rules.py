"""What each of the eleven classes requires of the user's plate field."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from icelib.errors import InputError, collect_warnings
from icelib.strength import (
    FrameCheck,
    FrameDetails,
    baltic_frame,
    polar_frame,
    polar_shell,
    read_profile,
    rule_constants,
    shell_tie_web_mm,
)
from icelib.strength import finnish_swedish as baltic
from icelib.strength import polar_class as polar
from icelib.strength.frames import stable_web_thickness_mm
from icelib.strength.rules import polar_plate
from icelib.studies.ice_class_check._ship import ShipField

BALTIC_RULES, POLAR_RULES = "Finnish-Swedish", "Polar Class"
ICE_CLASSES = (*baltic.BALTIC_CLASSES, *polar.POLAR_CLASSES)
# The inputs that stand for constants of a ship file, each with its factor on the constant.
CONSTANT_INPUTS = {
    "min_bow_displacement_t": ("least_bow_displacement_kt", 1000),
    "min_hull_displacement_t": ("least_displacement_kt", 1000),
}

# The Finnish-Swedish bow region reaches aft of the shoulder, so it takes in the bow intermediate.
_REGIONS: dict[str, baltic.Region] = {
    "bow": "bow",
    "bow intermediate": "bow",
    "midbody": "midbody",
    "stern": "stern",
}


@dataclass(frozen=True)
class Requirement:
    """One class's scantlings. `working` holds the rule's steps as quantity, value and unit.

    A Polar Class's pressure is the patch's average times the hull area factor.
    """

    ice_class: str
    rules: str
    pressure_mpa: float
    load_height_m: float
    net_thickness_mm: float
    corrosion_addition_mm: float
    section_modulus_cm3: float | None
    shear_area_cm2: float | None
    web_thickness_mm: float
    working: tuple[tuple[str, float, str], ...]
    # The least web as built at this height, for each reason; `web_thickness_mm` is the largest.
    web_height_mm: float | None = None
    web_limits_mm: tuple[tuple[str, float], ...] = ()
    # The user's plate less the addition, for the chosen class.
    fitted_net_mm: float | None = None

    @property
    def thickness_mm(self) -> float:
        return self.net_thickness_mm + self.corrosion_addition_mm


def requirement(inputs: ShipField, ice_class: str) -> Requirement:
    """The scantlings for a class, or an InputError if its rules do not cover the plate field."""
    if ice_class in baltic.BALTIC_CLASSES:
        return _baltic(inputs, ice_class)
    return _polar(inputs, ice_class)


def polar_bow(inputs: ShipField) -> polar.Bow:
    """The user's bow as the Polar Class rules take it."""
    return polar.Bow(
        inputs.bow_stations,
        inputs.waterline_angles_deg,
        inputs.normal_frame_angles_deg,
        inputs.bow_form,
        inputs.vertical_bow_constants,
    )


def _constants(inputs: ShipField) -> dict[str, float]:
    """The rules' constants: the ship file's, and those that the inputs stand for."""
    own: Mapping[str, float] = {}
    if inputs.ship_file is not None:
        from icelib.shell import read_ship  # reading a study's inputs does not load SciPy

        with collect_warnings():
            own = read_ship(inputs.ship_file).constants
    return {
        **rule_constants(own),
        **{key: getattr(inputs, name) / size for name, (key, size) in CONSTANT_INPUTS.items()},
        **dict(zip(polar.VERTICAL_BOW_CONSTANTS, inputs.vertical_bow_constants, strict=True)),
        "patch_limited": float(inputs.limit_patch_height),
    }


def _region(hull_area: str) -> baltic.Region:
    """The Finnish-Swedish region of the ice belt at, or above, a hull area."""
    return _REGIONS[hull_area.split()[0]]


def _own(inputs: ShipField, ice_class: str, value: float | None) -> float | None:
    """A table value that the user replaced holds for the chosen class alone."""
    return value if ice_class == inputs.ice_class else None


def _fitted_net_mm(inputs: ShipField, ice_class: str, addition_mm: float) -> float | None:
    fitted_mm = _own(inputs, ice_class, inputs.plate_thickness_mm)
    if fitted_mm is None:
        return None
    if fitted_mm < addition_mm + 1:
        raise InputError(
            f"plate_thickness_mm is as built, and {addition_mm:g} mm of it is the corrosion "
            f"addition: give at least {addition_mm + 1:g}"
        )
    return fitted_mm - addition_mm


def _web_height_mm(inputs: ShipField) -> float:
    return read_profile(inputs.profile).height_mm if inputs.profile else inputs.web_height_mm


def _web_limits_mm(
    inputs: ShipField, shell_mm: float, shear_area_cm2: float | None, addition_mm: float
) -> dict[str, float]:
    """The least web as built: against buckling, for the shell that it holds, and in shear."""
    free = whole = inputs.web_height_mm
    flat_bar = inputs.flat_bar
    if inputs.profile is not None:
        net = read_profile(inputs.profile).net(addition_mm)
        whole, flat_bar = net.height_mm, net.flat_bar
        free = whole if net.kind == "HP" else net.web_height_mm
    limits = {
        "buckling": stable_web_thickness_mm(free, inputs.yield_stress_mpa, flat_bar=flat_bar),
        "shell": shell_mm,
    }
    if shear_area_cm2 is not None:
        upright = inputs.web_angle_deg >= _constants(inputs)["upright_web_deg"]
        lean = 1 if upright else math.sin(math.radians(inputs.web_angle_deg))
        limits["shear"] = 100 * shear_area_cm2 / (whole * lean)
    return {reason: net_mm + addition_mm for reason, net_mm in limits.items()}


def _details(inputs: ShipField) -> FrameDetails:
    return FrameDetails(
        inputs.stringers, inputs.brackets, inputs.simple_support, inputs.web_angle_deg
    )


def _frame_check(inputs: ShipField, net_plate_mm: float, profile: str | None) -> FrameCheck:
    """A profile against the chosen class; without one, the lightest standard one that passes."""
    if inputs.ice_class not in baltic.BALTIC_CLASSES:
        patch, field = _polar_load(inputs, inputs.ice_class)
        return polar_frame(
            patch, field, net_plate_mm, profile, _details(inputs), constants=_constants(inputs)
        )
    along = inputs.framing == "longitudinal"
    return baltic_frame(
        _baltic_load(inputs, inputs.ice_class),
        inputs.frame_spacing_mm,
        inputs.span_m,
        inputs.yield_stress_mpa,
        net_plate_mm,
        profile,
        longitudinal=along,
        end_factor=inputs.longitudinal_end_factor if along else inputs.end_factor,
        web_angle_deg=inputs.web_angle_deg,
    )


def _baltic_load(inputs: ShipField, ice_class: str) -> baltic.BalticLoad:
    belt = _region(inputs.hull_area)
    return baltic.baltic_load(ice_class, belt, inputs.displacement_t, inputs.power_kw)


def _baltic(inputs: ShipField, ice_class: str) -> Requirement:
    if inputs.hull_area not in _REGIONS:
        raise InputError(
            f"{ice_class} is checked in the ice belt only, not at hull_area {inputs.hull_area}: "
            "choose bow, midbody or stern"
        )
    if inputs.framing_angle_deg is not None:
        raise InputError(f"{ice_class} has no rule for oblique frames: unset framing_angle_deg")
    load = _baltic_load(inputs, ice_class)
    spacing, span, stress = inputs.frame_spacing_mm, inputs.span_m, inputs.yield_stress_mpa
    if inputs.framing == "transverse":
        plate = baltic.transverse_plate(load, spacing, stress)
        frame = baltic.transverse_frame(load, spacing, span, stress, inputs.end_factor)
    else:
        plate = baltic.longitudinal_plate(load, spacing, stress)
        frame = baltic.longitudinal_frame(
            load, spacing, span, stress, inputs.longitudinal_end_factor
        )
    addition = _own(inputs, ice_class, inputs.corrosion_addition_mm)
    addition = baltic.CORROSION_ADDITION_MM if addition is None else addition
    shell_mm = max(baltic.MIN_WEB_THICKNESS_MM, plate.net_thickness_mm / 2)
    web = _web_limits_mm(inputs, shell_mm, frame.shear_area_cm2, 0)
    return Requirement(
        ice_class=ice_class,
        rules=BALTIC_RULES,
        pressure_mpa=plate.pressure_mpa,
        load_height_m=load.height_m,
        net_thickness_mm=plate.net_thickness_mm,
        corrosion_addition_mm=addition,
        fitted_net_mm=_fitted_net_mm(inputs, ice_class, addition),
        section_modulus_cm3=frame.section_modulus_cm3,
        shear_area_cm2=frame.shear_area_cm2,
        web_thickness_mm=max(web.values()),
        web_height_mm=_web_height_mm(inputs),
        web_limits_mm=tuple(web.items()),
        working=(
            ("Size parameter k", load.size_parameter, ""),
            ("Size factor cd", load.size_factor, ""),
            (f"Region factor cp, {_region(inputs.hull_area)}", load.region_factor, ""),
            ("Load height h", load.height_m, "m"),
            ("Pressure p on the plating", plate.pressure_mpa, "MPa"),
            ("Pressure p on a frame", frame.pressure_mpa, "MPa"),
            (f"Factor {'f₁' if inputs.framing == 'transverse' else 'f₂'}", plate.height_factor, ""),
        ),
    )


def _polar_load(inputs: ShipField, ice_class: str) -> tuple[polar.Patch, polar_shell.PolarField]:
    area, displacement = inputs.hull_area, inputs.displacement_t
    if polar.takes_bow_load(ice_class, area):
        bow = polar_bow(inputs)
        patch = polar.bow_load(ice_class, displacement, bow, inputs.min_bow_displacement_t)
    else:
        patch = polar.hull_load(ice_class, displacement, inputs.min_hull_displacement_t)
    field = polar_shell.PolarField(
        inputs.frame_spacing_mm,
        inputs.span_m,
        inputs.yield_stress_mpa,
        _own(inputs, ice_class, inputs.area_factor) or polar.area_factor(ice_class, area),
        inputs.framing_angle_deg or (90.0 if inputs.framing == "transverse" else 0.0),
        bottom=area.endswith("bottom"),
    )
    return patch, field


def _polar(inputs: ShipField, ice_class: str) -> Requirement:
    patch, field = _polar_load(inputs, ice_class)
    addition = _own(inputs, ice_class, inputs.corrosion_addition_mm)
    if addition is None:
        addition = polar.corrosion_addition_mm(
            ice_class, inputs.hull_area, protected=inputs.effective_protection
        )
    net_mm = polar_plate(field.sheet(patch, _constants(inputs)), field.bottom)
    shear_cm2 = polar_shell.shear_area_cm2(patch, field, stringers=inputs.stringers)
    fitted_mm = _fitted_net_mm(inputs, ice_class, addition)
    tie_mm = shell_tie_web_mm(fitted_mm or net_mm, inputs.yield_stress_mpa)
    web = _web_limits_mm(inputs, tie_mm, shear_cm2, polar_shell.INTERNAL_ADDITION_MM)
    peaks = zip(("transverse", "longitudinal"), polar_shell.plate_peak_factors(field), strict=True)
    return Requirement(
        ice_class=ice_class,
        rules=POLAR_RULES,
        pressure_mpa=field.area_factor * patch.pressure_mpa,
        load_height_m=patch.height_m,
        net_thickness_mm=net_mm,
        corrosion_addition_mm=addition,
        fitted_net_mm=fitted_mm,
        section_modulus_cm3=None,
        shear_area_cm2=shear_cm2,
        web_thickness_mm=max(web.values()),
        web_height_mm=_web_height_mm(inputs),
        web_limits_mm=tuple(web.items()),
        working=(
            ("Force F", patch.force_mn, "MN"),
            ("Line load Q", patch.line_load_mn_m, "MN/m"),
            ("Average pressure P", patch.pressure_mpa, "MPa"),
            ("Patch width w", patch.width_m, "m"),
            ("Patch height b", patch.height_m, "m"),
            ("Hull area factor AF", field.area_factor, ""),
            *(
                (f"Peak pressure factor PPF, {framing}", peak, "")
                for framing, peak in peaks
                if framing == inputs.framing or inputs.framing_angle_deg
            ),
        ),
    )
