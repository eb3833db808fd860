"""The safety index of the belt's plate and frames, and the safe speed of the bow."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from icelib.errors import InputError, warn
from icelib.shell import Index, SafeSpeed, Scantlings, Ship, YieldStress, carry_load, safe_speed
from icelib.shell._areas import AreaCheck
from icelib.shell._carry import KEMIRA_DISPLACEMENT_T, KEMIRA_POWER_KW, CarriedLoad
from icelib.shell._safe_speed import CLASS_ICE, LEAST_FRAME_ANGLE_DEG, class_impact
from icelib.shell._safety import warn_of_plate
from icelib.strength import _polar_frames, hayward
from icelib.strength._working import Line, Sheet
from icelib.studies import _shell
from icelib.studies.hull_scantlings._hull import _checked
from icelib.studies.hull_scantlings.inputs import Inputs
from icelib.studies.shell_load import line_load

# The level ice that each Finnish-Swedish class is meant for.
_BALTIC_ICE_M = {"IA Super": 1.0, "IA": 0.8, "IB": 0.6, "IC": 0.4}
# Assumed, where the ship file has no speed in open water.
_FULL_SPEED_KNOTS = 20.0
# The rule caps its shape factor, so on a blunt bow the mechanics give a far lower speed.
_FAR_BELOW = 0.85


@dataclass(frozen=True)
class AreaRisk:
    """A belt area's load over the measured one, its mean capacities, and their indices."""

    carried: CarriedLoad
    median_load_kn_m: float
    plate_capacity_kn_m: float
    frame_capacity_kn_m: float
    plate: Index
    frame: Index
    working: tuple[Line, ...]


def _frame_capacity(check: AreaCheck, ship: Ship, height_m: float, addition_mm: float) -> Sheet:
    """At the mean yield stress. An oblique frame counts as the weaker of the two kinds."""
    area = check.area
    sheet = Sheet(
        ship.constants,
        s=area.frame_spacing_mm / 1000,
        a=area.span_m,
        tpn=check.net_plate_mm,
        sy=ship.steel.yield_bias * (area.yield_stress_mpa or 0),
        b=height_m,
    )
    ways = (False, True) if area.framing_angle_deg else (area.framing == "longitudinal",)
    sheets = []
    for along in ways:
        own = _polar_frames.capacity(sheet, check.profile, area.details, along, addition_mm)
        if along:
            # The load was measured over one frame spacing, and is lower over a whole span.
            own.let(
                "The rule's factor for a long load, assumed", "ca = min(max(sqrt(0.6/a), 0.35), 1)"
            )
        own.let(
            "As a measured line load, at the mean yield stress",
            "q = 1000*pc*b" + "/ca" * along,
            "kN/m",
        )
        sheets.append(own)
    return min(sheets, key=lambda each: each["q"])


def risks(inputs: Inputs, ship: Ship, hull: Scantlings) -> dict[str, AreaRisk]:
    """Each belt area under the measured bow load, carried to this ship and to its region."""
    closest_mm = min(hull.areas[name].area.frame_spacing_mm for name in hull.belt)
    load = line_load(inputs, inputs.sea_area, closest_mm)
    own = inputs.has_own_load
    tonnes = inputs.measured_displacement_t or (
        inputs.displacement_t if own else KEMIRA_DISPLACEMENT_T
    )
    power = inputs.measured_power_kw or (inputs.power_kw if own else KEMIRA_POWER_KW)
    polar, found = hull.ice_class in CLASS_ICE, {}
    for name in hull.belt:
        check, area = hull.areas[name], hull.areas[name].area
        region: Any = "bow" if name == "stern" and ship.goes_astern else name.split()[0]
        carried = carry_load(
            inputs.displacement_t,
            inputs.power_kw,
            region,
            measured_displacement_t=tonnes,
            measured_power_kw=power,
        )
        if inputs.load_height_m > area.span_m:
            raise InputError(f"{ship.place(name)}: load_height_m exceeds span_m: give a lower load")
        frame = _frame_capacity(check, ship, inputs.load_height_m, float(polar))
        mean_mpa = frame["sy"]
        steel = YieldStress(mean_mpa, ship.steel.yield_cov * mean_mpa)
        chain = _shell.reliability(load, carried.factor, steel, inputs.model_factors)
        warn_of_plate(check.net_plate_mm, area.frame_spacing_mm, inputs.permanent_set_mm)
        plate = hayward.Plate(
            check.net_plate_mm, area.frame_spacing_mm, area.span_m, inputs.load_height_m
        )
        formula = (
            hayward.plate_capacity_kn_m if area.angle_deg == 90 else hayward.strip_capacity_kn_m
        )
        plate_kn_m = float(formula(plate, inputs.permanent_set_mm, mean_mpa))
        found[name] = AreaRisk(
            carried,
            carried.factor * load.median,
            plate_kn_m,
            frame["q"],
            chain.index(plate_kn_m / mean_mpa),
            chain.index(frame["q"] / mean_mpa),
            tuple(frame.lines),
        )
    return found


@dataclass(frozen=True)
class Speed:
    """The safe speed in the inputs' floe, at most her full speed, and the curves behind it."""

    limits: SafeSpeed
    thickness_m: float
    knots: float
    popov_knots: float
    full_knots: float


def _classed(ship: Ship, ice_class: str) -> Ship:
    return ship.model_copy(update={"ice_class": ice_class})


@lru_cache(maxsize=8)
def _limits(ship: Ship, ice_class: str, kind: str | None, *strengths_mpa: float) -> SafeSpeed:
    bow = _checked(ship, ice_class, kind)[0].areas["bow"]
    return safe_speed(_classed(ship, ice_class), bow, *strengths_mpa)


def speed(inputs: Inputs, ship: Ship, kind: str | None) -> Speed | None:
    """None, with a warning, where the bow's angles are not known."""
    try:
        bow = ship.bow()
    except InputError as error:
        warn(f"The safe speed is not given ({error}).")
        return None
    if bow is None:
        warn("The safe speed is not given: the ship file has no waterline and no bow angles.")
        return None
    ice = CLASS_ICE.get(inputs.ice_class, CLASS_ICE["PC7"])
    crushing = inputs.crushing_strength_mpa or ice.crushing_mpa
    flexural = inputs.flexural_strength_mpa or ice.flexural_mpa
    limits = _limits(ship, inputs.ice_class, kind, crushing, flexural)
    thickness = inputs.ice_thickness_m or _BALTIC_ICE_M.get(inputs.ice_class, ice.thickness_m)
    full = (ship.propulsion and ship.propulsion.open_water_speed_knots) or _FULL_SPEED_KNOTS
    knots = min(limits.knots(thickness, inputs.floe_diameter_m), full)
    popov = min(limits._popov_knots(thickness, inputs.floe_diameter_m), full)
    doubts = [f"Popov's mechanics alone give {popov:.1f} knots"] * (popov < _FAR_BELOW * knots)
    if bow.form == "bulbous" or min(bow.normal_frame_angles_deg) < LEAST_FRAME_ANGLE_DEG:
        doubts += ["thin ice may not bend on a bulb or a wall"]
    if doubts:
        warn(f"The safe speed may be too high for this bow: {', and '.join(doubts)}.")
    return Speed(limits, thickness, knots, popov, full)


def own_impact(ship: Ship, hull: Scantlings) -> Sheet | None:
    """The impact at the Polar Class's own speed and ice, which should give its bow force."""
    if hull.ice_class not in CLASS_ICE:
        return None
    sheet = class_impact(_classed(ship, hull.ice_class))
    if abs((ratio := sheet["F"] / hull.areas["bow"].load["F"]) - 1) > 0.05:
        warn(
            f"At the class's own speed and ice, the impact gives {ratio:.0%} of the rule's bow "
            "force, so trust the safe speed less for this ship."
        )
    return sheet
