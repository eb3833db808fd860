"""One hull area under either rule: its plate, its frames, its girders, its extent and its steel."""

import math
from dataclasses import dataclass, replace
from typing import Any

from icelib.constants import STEEL_DENSITY_T_M3
from icelib.errors import InputError, warn
from icelib.shell._ship_description import ShipDescription
from icelib.shell._ship_parts import Area, Stem
from icelib.strength import (
    Demand,
    FrameCheck,
    Profile,
    finnish_swedish,
    polar_class,
    rules,
)
from icelib.strength.rules import ONE_SOURCE, UNCONFIRMED, Line, Sheet, mark

BELT = ("bow", "bow intermediate", "midbody", "stern")
PLATE_STEP_MM = 0.5
# Above the upper ice waterline, then below the lower one at the bow, the midbody and the stern.
_PLATED_M = {"IA Super": (0.6, 1.2, 1.2, 1.0), "IA": (0.5, 0.9, 0.75, 0.75)}
_PLATED_OTHERWISE_M = (0.4, 0.7, 0.6, 0.6)
_FRAMED_M = {"IA Super": (1.2, None, 2.0, 1.6)}
_FRAMED_OTHERWISE_M = (1.0, 1.6, 1.3, 1.0)
_REGIONS = ("bow", "midbody", "stern")


def verdict(passed: bool | None, chosen: bool) -> str:
    """What is sized by the rule cannot be said to pass it."""
    if passed is None:
        return "not given"
    return "fail" if not passed else "sized" if chosen else "pass"


@dataclass(frozen=True)
class Member:
    """One part of a hull against its rule.

    Attributes
    ----------
    name, size : str
        Such as "plate" and "24 mm".
    demands : tuple of Demand
        What is required beside what is fitted.
    working : tuple
        Each formula, with the values put in.
    chosen : bool
        Whether none was fitted, so that the rule sized it.
    profile : Profile, optional
        That of a frame or a girder.
    """

    name: str
    size: str
    demands: tuple[Demand, ...]
    working: tuple[Line, ...]
    chosen: bool = False
    profile: Profile | None = None

    @property
    def governing(self) -> Demand:
        return max(self.demands, key=lambda d: (d.passed is False, d.utilisation or 0))

    @property
    def passed(self) -> bool | None:
        """None if nothing was given to hold against the rule."""
        known = [demand.passed for demand in self.demands if demand.passed is not None]
        return all(known) if known else None

    @property
    def verdict(self) -> str:
        """One of "pass", "fail", "sized" and "not given"."""
        return verdict(self.passed, self.chosen)

    @property
    def judged(self) -> bool:
        """Whether its utilisation says anything: a sized member's is always just under 1."""
        return self.demands[0].strength and not (self.chosen and self.passed)


@dataclass(frozen=True)
class AreaCheck:
    """One hull area against its rule.

    Attributes
    ----------
    name, area
        The hull area's name, and its description.
    listed : bool
        False where the ship file lacks the area, which then has a neighbour's framing.
    plate_mm, net_plate_mm, profile
        The plate as built and net, and the frames as built: as fitted, or as sized.
    members : tuple of Member
        The plate first, then the frames, then the rest.
    load, sheet
        The rule's symbols by name: those of the load, and those of the plate too, such as the
        required net thickness "tn" and the addition "tc".
    frame : FrameCheck
        The frames' check, which can be applied to other profiles.
    """

    name: str
    area: Area
    listed: bool
    plate_mm: float
    net_plate_mm: float
    profile: Profile
    members: tuple[Member, ...]
    load: Sheet
    sheet: Sheet
    frame: FrameCheck

    def member(self, name: str) -> Member:
        """The member of this name, such as "plate" or "extent"."""
        return next(member for member in self.members if member.name == name)

    @property
    def worst(self) -> Demand:
        """The demand with the highest utilisation, of the fitted members if there are any."""
        members = [m for m in self.members if m.judged] or self.members
        return max((d for m in members for d in m.demands), key=lambda d: d.utilisation or 0)

    @property
    def passed(self) -> bool:
        return all(member.passed is not False for member in self.members)

    @property
    def chosen(self) -> bool:
        return all(member.chosen for member in self.members if member.demands[0].strength)

    @property
    def verdict(self) -> str:
        """One of "pass", "fail" and "sized"."""
        return verdict(self.passed, self.chosen)

    @property
    def mass_kg_m2(self) -> float:
        """Of plate and frames."""
        frames = 1000 * self.profile.mass_kg_m / self.area.frame_spacing_mm
        return self.plate_mm * STEEL_DENSITY_T_M3 + frames

    @property
    def mark(self) -> str:
        return mark(frozenset().union(*(d.doubts for m in self.members[:2] for d in m.demands)))


def _framing(name: str, check: FrameCheck) -> Member:
    demands = tuple(check.demands.values())
    return Member(name, check.profile.name, demands, check.working, check.chosen, check.profile)


def _frame_name(area: Area) -> str:
    return "longitudinals" if area.framing == "longitudinal" else "frames"


def plate_size_mm(required_mm: float) -> float:
    return PLATE_STEP_MM * math.ceil(round(required_mm / PLATE_STEP_MM, 9))


def _plate(sheet: Sheet, name: str, fitted_mm: float | None) -> Member:
    """From the net plate tn and the addition tc to the required plate, and the fitted net one."""
    required = sheet.let("Required plate", "tr = tn + tc", "mm")
    size = fitted_mm or plate_size_mm(required)
    if size <= sheet["tc"]:
        raise InputError(f"plate_thickness_mm must exceed the addition of {sheet['tc']:g} mm")
    sheet.put("Fitted plate" if fitted_mm else "Chosen plate", "t", size, "mm")
    sheet.let("Its net thickness", "tpn = t - tc", "mm")
    demand = sheet.demand("thickness", "tr", "t", "mm")
    return Member(name, f"{size:g} mm", (demand,), tuple(sheet.lines), not fitted_mm)


def _extent(sheet: Sheet, area: Area, further: dict[str, float] | None = None) -> Member:
    """The plating's reach, from the sheet's `up` and `down`, and any other that the rule asks."""
    demands = []
    for name, symbol, fitted in (
        ("plating above the upper ice waterline", "up", area.above_waterline_m),
        ("plating below the lower ice waterline", "down", area.below_waterline_m),
    ):
        if symbol in sheet.values:
            demands.append(replace(sheet.demand(name, symbol, None, "m", False), fitted=fitted))
    demands += [
        Demand(name, size, None, "m", strength=False) for name, size in (further or {}).items()
    ]
    return Member("extent", "", tuple(demands), tuple(sheet.lines))


def _field(load: Sheet, area: Area) -> Sheet:
    s, sy = area.frame_spacing_mm / 1000, area.yield_stress_mpa
    return load.branch(s=s, a=area.span_m, sy=sy, Om=area.angle_deg)


def polar_factor(ship: ShipDescription, ice_class: str, name: str) -> tuple[float, bool]:
    azimuthing = bool(ship.propulsion and ship.propulsion.azimuthing)
    return rules.hull_area_factor(ice_class, name, ship.icebreaker, azimuthing, ship.goes_astern)


def polar_area(
    ship: ShipDescription, ice_class: str, name: Any, area: Area, load: Sheet, kind: str | None
) -> AreaCheck:
    """An area under the Polar Class rules, with the patch that is in `load`."""
    role = rules.ASTERN.get(name, name) if ship.goes_astern else name
    sheet, bottom = _field(load, area), name.endswith("bottom")
    factor, special = polar_factor(ship, ice_class, name)
    doubt = UNCONFIRMED + "the area factors of special ships" if special else ""
    sheet.put(
        "Hull area factor", "AF", area.area_factor or factor, "", "" if area.area_factor else doubt
    )
    rules.polar_plate(sheet, bottom)
    addition, doubt = area.corrosion_addition_mm, ""
    if addition is None:
        coated = ship.steel.effective_protection
        addition = polar_class.corrosion_addition_mm(ice_class, role, protected=coated)
        doubt = UNCONFIRMED + "the table of corrosion additions"
    sheet.put("Corrosion and abrasion addition", "tc", addition, "mm", doubt)
    plate = _plate(sheet, "plate", area.plate_thickness_mm)
    frame = rules.check_polar_frame(sheet, area.profile, area.details, bottom, kind)
    members = [plate, _framing(_frame_name(area), frame)]
    for label, girder in (("stringer", area.stringer), ("web frame", area.web_frame)):
        if girder and girder.profile:
            stiffened, height = girder.stiffener_spacing_mm, frame.profile.height_mm
            check = rules.check_polar_girder(sheet, girder.profile, stiffened, height)
            members.append(_framing(label, check))
    if name in BELT:
        keel_m = ship.particulars.lower_draught_m or ship.particulars.draught_m
        members += [_polar_extent(sheet.branch(), ice_class, role, area, keel_m)]
        members += [_grade(sheet.branch(), ice_class, role, area)]
    listed = name in ship.areas
    return AreaCheck(
        name,
        area,
        listed,
        sheet["t"],
        sheet["tpn"],
        frame.profile,
        tuple(members),
        load,
        sheet,
        frame,
    )


def _polar_extent(sheet: Sheet, ice_class: str, role: str, area: Area, keel_m: float) -> Member:
    above = "belt_above_high_m" if ice_class <= "PC4" else "belt_above_low_m"
    sheet.let("Above the waterline", f"up = {'belt_above_stem_m' if role == 'bow' else above}", "m")
    if role == "bow":
        doubt = UNCONFIRMED + "the extent of the Polar Class areas"
        sheet.put("Below the waterline, to the keel", "down", keel_m, "m", doubt)
    else:
        sheet.let("Below the waterline", "down = belt_below_m", "m")
    return _extent(sheet, area)


def _grade(sheet: Sheet, ice_class: str, role: str, area: Area) -> Member:
    if sheet["t"] > rules.THICKEST_GRADED_MM:
        warn("The table of steel grades ends at 50 mm: ask the society for that of thicker plate.")
    name = "bow_material_class" if role.startswith("bow") else "shell_material_class"
    material = int(sheet.let("Material class", f"mc = {name}"))
    rank = rules.required_grade(ice_class, material, sheet["t"])
    doubts = sheet.doubts["mc"] | {ONE_SOURCE + "the table of steel grades"}
    fitted = rules.grade_rank(area.grade) if area.grade else None
    demand = Demand("grade", rank, fitted, "grade", doubts, strength=False)
    return Member("steel", area.grade or "", (demand,), tuple(sheet.lines))


def _baltic_load(ship: ShipDescription, ice_class: str, name: str) -> Sheet:
    """The load on the region that holds a belt area. A stern for going astern counts as a bow."""
    if ship.propulsion is None:
        raise InputError(f"{ice_class} needs the power: add propulsion, with power_kw")
    astern = name == "stern" and ship.goes_astern
    region = "bow" if astern else name.split()[0]
    tonnes, power = ship.particulars.displacement_t, ship.propulsion.power_kw
    doubt = UNCONFIRMED + "a stern taken as a bow" if astern else ""
    return rules.baltic_working(ice_class, region, tonnes, power, ship.constants, doubt)


def baltic_area(
    ship: ShipDescription, ice_class: str, name: str, area: Area, blunt: bool, kind: str | None
) -> AreaCheck:
    """A belt area under the Finnish-Swedish rules. `blunt` tells that some of the bow is."""
    if area.framing_angle_deg is not None:
        raise InputError(f"{ice_class} has no rule for oblique frames: remove framing_angle_deg")
    loaded = _baltic_load(ship, ice_class, name)
    sheet, along = _field(loaded, area), area.framing == "longitudinal"
    rules.baltic_plate(sheet, longitudinal=along)
    addition = area.corrosion_addition_mm
    addition = finnish_swedish.CORROSION_ADDITION_MM if addition is None else addition
    sheet.put("Corrosion and abrasion addition", "tc", addition, "mm")
    plate = _plate(sheet, "plate", area.plate_thickness_mm)
    end = area.longitudinal_end_factor if along else area.end_factor
    frame = rules.check_baltic_frame(sheet, area.profile, along, end, area.web_angle_deg, kind)
    members = [plate, _framing(_frame_name(area), frame)]
    stringer, web = area.stringer, area.web_frame
    outside = bool(stringer and stringer.distance_to_belt_m)
    if stringer:
        sheet.values |= {"hb": stringer.distance_to_belt_m, "ls": stringer.distance_to_next_m}
        check = rules.check_stringer(sheet, stringer.span_m, outside, stringer.profile)
        members.append(_framing("stringer", check))
    if web:
        check = rules.check_web_frame(sheet, web.spacing_m, web.span_m, outside, web.profile)
        members.append(_framing("web frame", check))
    if name == "bow":
        members += _stem(sheet, ship.stem or Stem(), area, blunt)
    members.append(_baltic_extent(sheet.branch(), ship, ice_class, name, area))
    listed = name in ship.areas
    return AreaCheck(
        name,
        area,
        listed,
        sheet["t"],
        sheet["tpn"],
        frame.profile,
        tuple(members),
        loaded,
        sheet,
        frame,
    )


def _stem(sheet: Sheet, stem: Stem, area: Area, blunt: bool) -> list[Member]:
    spacing = (stem.support_spacing_mm or area.frame_spacing_mm) / 1000
    vertical = (stem.vertical_support_spacing_mm or 0) / 1000 or spacing
    parts = [("stem", sheet.branch(s=spacing, lv=vertical), stem.plate_thickness_mm)]
    if blunt:
        vertical = area.span_m if area.framing == "longitudinal" else sheet["s"]
        fitted = stem.blunt_plate_thickness_mm or area.plate_thickness_mm
        parts.append(("blunt bow", sheet.branch(lv=vertical), fitted))
    for _, own, _ in parts:
        rules.baltic_plate(own, longitudinal=False, blunt=True)
    return [_plate(own, name, fitted) for name, own, fitted in parts]


def _baltic_extent(
    sheet: Sheet, ship: ShipDescription, ice_class: str, name: str, area: Area
) -> Member:
    region = "bow" if name == "stern" and ship.goes_astern else name.split()[0]
    column, size = 1 + _REGIONS.index(region), ship.particulars
    plated = _PLATED_M.get(ice_class, _PLATED_OTHERWISE_M)
    framed: Any = _FRAMED_M.get(ice_class, _FRAMED_OTHERWISE_M)
    sheet.put("Above the waterline", "up", plated[0], "m")
    sheet.put("Below the waterline", "down", plated[column], "m")
    further = {"frames above the upper ice waterline": framed[0]}
    if framed[column] is None:
        further["frames below it, to the tank top: at most"] = size.draught_m
    else:
        further["frames below the lower ice waterline"] = framed[column]
    if name == "bow" and ice_class == "IA Super":
        further["forefoot as bow, aft of where the stem leaves the keel"] = 5 * sheet["s"]
    speed = ship.propulsion and ship.propulsion.open_water_speed_knots
    if name == "bow" and ice_class in _PLATED_M and (speed or 0) >= 18:
        further["upper bow belt, 2 m high and as the midbody: its length"] = 0.2 * size.length_m
    return _extent(sheet, area, further)


def rechecked(ship: ShipDescription, ice_class: str, own: AreaCheck, area: Area) -> AreaCheck:
    """Another structure in the place of a checked area, under the same load."""
    if ice_class in polar_class.POLAR_CLASSES:
        return polar_area(ship, ice_class, own.name, area, own.load, None)
    return baltic_area(ship, ice_class, own.name, area, False, None)
