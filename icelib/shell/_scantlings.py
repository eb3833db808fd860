"""A whole hull against an ice class."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, TypeVar, get_args

import numpy as np

from icelib.errors import InputError, collect_warnings, unknown_name, warn
from icelib.shell import _areas, _ship_form
from icelib.shell._areas import BELT, AreaCheck, Member
from icelib.shell._ship_description import IceClass, ShipDescription
from icelib.shell._ship_parts import Area, ChannelForm
from icelib.strength import Demand, channel_power, rule_constants, rules
from icelib.strength.polar_class import POLAR_CLASSES, HullArea, takes_bow_load
from icelib.strength.rules import ONE_SOURCE, UNCONFIRMED, Sheet

AnyShip = TypeVar("AnyShip", bound=ShipDescription)
# Assumed, for a ship whose file does not say where the parallel body lies.
_BOW_SHARE, _RUN_SHARE = 0.25, 0.2
_CHANNEL = {
    "Lbow": "bow_length_m",
    "Lpar": "parallel_length_m",
    "Awf": "bow_waterplane_m2",
    "phi1": "stem_angle_deg",
    "alpha": "quarter_beam_waterline_angle_deg",
    "phi2": "quarter_beam_rake_deg",
}


@dataclass(frozen=True)
class Stretch:
    """Where an area of the ice belt lies, aft of the stem, and its shell on both sides."""

    start_m: float
    end_m: float
    height_m: float
    shell_m2: float


@dataclass(frozen=True)
class Scantlings:
    """Each area that a class strengthens, with what is required beside what is fitted.

    Attributes
    ----------
    ice_class : str
        A Finnish-Swedish class or a Polar Class.
    areas : dict of str to AreaCheck
        The check of each strengthened area.
    belt : dict
        Where each area of the ice belt lies, and its shell area.
    power : Member, optional
        The Finnish-Swedish engine power, where the ship file gives enough.
    girder : Member, optional
        The Polar Class hull girder, likewise.
    below_m2 : dict of str to float
        The strengthened shell below the belt, by area, as far as it is known.
    """

    ice_class: str
    areas: dict[str, AreaCheck]
    belt: dict[str, Stretch]
    power: Member | None = None
    girder: Member | None = None
    below_m2: dict[str, float] = field(default_factory=dict)

    @property
    def belt_mass_t(self) -> float:
        """The plate and frames of the ice belt, without stringers and web frames."""
        return sum(self.areas[n].mass_kg_m2 * part.shell_m2 for n, part in self.belt.items()) / 1000

    def members(self) -> Iterator[tuple[str, Member]]:
        """Every member, with the name of its area."""
        for name, area in self.areas.items():
            yield from ((name, member) for member in area.members)
        yield from (("whole ship", member) for member in (self.power, self.girder) if member)


def scantle(
    ship: ShipDescription, ice_class: str | None = None, kind: str | None = None
) -> Scantlings:
    """Check a ship against her class, or another. What is not fitted is sized, as light as passes.

    Parameters
    ----------
    ship : Ship
        From `read_ship`.
    ice_class : str, optional
        By default it is her own.
    kind : str, optional
        Keeps the choice of profiles to "FB", "HP", "L" or "T".

    Returns
    -------
    Scantlings

    Notes
    -----
    A design aid, not a class approval. `docs/ships.md` lists what is checked.
    """
    ice_class = _class_of(ship, ice_class)
    areas = _check_areas(ship, ice_class, kind, get_args(HullArea))
    belt = _belt(ship, ice_class, areas)
    if ice_class in POLAR_CLASSES:
        return Scantlings(
            ice_class,
            areas,
            belt,
            girder=_girder(ship, ice_class),
            below_m2=_below_m2(ship, areas, belt),
        )
    return Scantlings(ice_class, areas, belt, power=engine_power(ship, ice_class))


def check_area(
    ship: ShipDescription, name: str, ice_class: str | None = None, kind: str | None = None
) -> AreaCheck:
    """One area as in `scantle`, or an InputError if the class does not strengthen it."""
    ice_class = _class_of(ship, ice_class)
    if name not in get_args(HullArea):
        raise InputError(unknown_name("hull area", name, get_args(HullArea)))
    checks = _check_areas(ship, ice_class, kind, [name])
    if name not in checks:
        raise InputError(f"{ice_class} needs no strengthening in the area {name}: choose another")
    return checks[name]


def _class_of(ship: ShipDescription, ice_class: str | None) -> str:
    chosen = ice_class or ship.ice_class
    if chosen is None:
        raise InputError("the ship has no ice class to size her by: give ice_class")
    if chosen not in get_args(IceClass):
        raise InputError(unknown_name("ice class", chosen, get_args(IceClass)))
    return chosen


def unfitted(ship: AnyShip) -> AnyShip:
    """The ship with her framing, but with no plate and no profile."""
    areas = {}
    for name, area in ship.areas.items():
        girders = {"stringer": area.stringer, "web_frame": area.web_frame}
        bare = {k: v and v.model_copy(update={"profile": None}) for k, v in girders.items()}
        areas[name] = area.model_copy(update=bare | {"plate_thickness_mm": None, "profile": None})
    plates = {"plate_thickness_mm": None, "blunt_plate_thickness_mm": None}
    stem = ship.stem and ship.stem.model_copy(update=plates)
    return ship.model_copy(update={"areas": areas, "stem": stem})


def with_areas(ship: AnyShip, **values: Any) -> AnyShip:
    """The ship with the same values in every area."""
    areas = {name: area.model_copy(update=values) for name, area in ship.areas.items()}
    return ship.model_copy(update={"areas": areas})


def lightest_belt(ship: ShipDescription, ice_class: str, kind: str | None) -> Scantlings:
    """The ice belt alone, with the thinnest plate and the lightest frames that meet the class."""
    bare = with_areas(ship, plate_thickness_mm=None, profile=None, stringer=None, web_frame=None)
    with collect_warnings():
        areas = _check_areas(bare, ice_class, kind, BELT)
        return Scantlings(ice_class, areas, _belt(bare, ice_class, areas))


def _area(ship: ShipDescription, ice_class: str, name: str) -> Area:
    """The area as listed, or the framing of its nearest neighbour."""
    if name not in ship.areas:
        near = (name.removesuffix(" lower").removesuffix(" bottom"), name.split()[0], *ship.areas)
        other = ship.area(next(n for n in near if n in ship.areas))
        kept = ("framing", "framing_angle_deg", "frame_spacing_mm", "span_m", "yield_stress_mpa")
        return Area.model_construct(**{key: getattr(other, key) for key in kept})
    area = ship.area(name)
    own = area.area_factor is not None or area.corrosion_addition_mm is not None
    if own and ship.ice_class not in (None, ice_class):
        warn(
            f"The ship file's own area factors and corrosion additions are for {ship.ice_class}. "
            f"Those of {ice_class} come from the rule's tables."
        )
        return area.model_copy(update={"area_factor": None, "corrosion_addition_mm": None})
    if area.area_factor is not None and ice_class not in POLAR_CLASSES:
        warn(f"{ice_class} has no area factors, so the ship file's area_factor is not used.")
    return area


def _check_areas(
    ship: ShipDescription, ice_class: str, kind: str | None, names: Any
) -> dict[str, AreaCheck]:
    if not ship.areas:
        raise InputError("the ship file has no areas: add one, with frame_spacing_mm and span_m")
    polar = ice_class in POLAR_CLASSES
    loads = _polar_loads(ship, ice_class, names) if polar else {}
    checks = {}
    for name in names:
        area = _area(ship, ice_class, name)
        try:
            if area.frame_spacing_mm / 1000 > area.span_m:
                raise InputError("frame_spacing_mm exceeds span_m: give a closer spacing")
            if polar and (area.area_factor or _areas.polar_factor(ship, ice_class, name)[0]):
                load = loads["bow"] if takes_bow_load(ice_class, name) else loads["side"]
                load = loads.get("stern", load) if name == "stern" else load
                checks[name] = _areas.polar_area(ship, ice_class, name, area, load, kind)
            elif not polar and name in BELT and (name in ship.areas or name != "bow intermediate"):
                blunt = name == "bow" and _is_blunt(ship)
                checks[name] = _areas.baltic_area(ship, ice_class, name, area, blunt, kind)
        except InputError as error:
            raise InputError(f"{ship.place(name)}: {error}") from None
    return checks


def _polar_loads(ship: ShipDescription, ice_class: str, names: Any) -> dict[str, Sheet]:
    tonnes = ship.particulars.displacement_t
    side = rules.side_working(ice_class, tonnes, ship.constants)
    astern = ship.goes_astern and "stern" in names
    if not astern and not any(takes_bow_load(ice_class, name) for name in names):
        return {"side": side}
    bow = ship.bow()
    if bow is None:
        raise InputError(
            f"{ice_class} needs the shape of the bow: add to the ship file a hull_form with "
            "bow_length_m, entrance_angle_deg, stem_angle_deg and shoulder_slope_deg, or bow_angles"
        )
    listed = ONE_SOURCE + "the place of the bow's stations"
    doubt = listed if ship.bow_angles else UNCONFIRMED + "the extent of the Polar Class areas"
    loads = {
        "bow": rules.bow_working(ice_class, tonnes, bow, ship.constants, doubt),
        "side": side,
    }
    if astern and ship.stern_angles:
        try:
            stern = ship.stern_angles.bow()
        except InputError as error:
            raise InputError(f"{ship.place('stern_angles')}: {error}") from None
        loads["stern"] = rules.bow_working(ice_class, tonnes, stern, ship.constants, listed)
    elif astern:
        warn("She goes astern in ice, and her stern is given the bow's angles: add its own.")
        loads["stern"] = loads["bow"]
    if "stern" in loads and ship.propulsion:
        ahead, _ = rules.hull_area_factor(
            ice_class, "stern", ship.icebreaker, ship.propulsion.azimuthing, astern=False
        )
        if any(ahead * loads["side"][symbol] > loads["stern"][symbol] for symbol in "QP"):
            warn("Her stern takes a lower load as a bow than as a stern: check it as a stern too.")
    return loads


def _is_blunt(ship: ShipDescription) -> bool:
    """Whether the waterline anywhere has an angle of 30° or more and a flare of 75° or more."""
    hull, listed = ship.waterline(), ship.bow_angles
    if listed is not None:
        pairs = zip(listed.waterline_angles_deg, listed.normal_frame_angles_deg, strict=True)
        return any(alpha >= 30 and normal <= 15 for alpha, normal in pairs)
    if hull is None:
        warn("The ship file has no waterline, so the heavier plate of a blunt bow is not checked.")
        return False
    return _ship_form.is_blunt(hull)


def _ends_m(ship: ShipDescription, ice_class: str) -> dict[str, float]:
    """Where each belt area ends, aft of the stem."""
    length, form, hull = ship.particulars.length_m, ship.hull_form, ship.waterline()
    shoulder = (form and form.bow_length_m) or _BOW_SHARE * length
    parallel = form.parallel_length_m if form else None
    if form is None or (parallel is None and ice_class not in POLAR_CLASSES):
        warn("The lengths of bow, midbody and stern are assumed, and the belt's mass with them.")
    constants = rule_constants(ship.constants)
    bow = _ship_form.polar_bow_length_m(hull, constants) if hull else 0.8 * shoulder
    if ice_class in POLAR_CLASSES:
        fore = shoulder + constants["shoulder_share"] * length
        middle = (1 - constants["stern_share"]) * length
    else:
        overlap = min(0.04 * length, 6 if ice_class.startswith("IA") else 5)
        run = (1 - _RUN_SHARE) * length if parallel is None else shoulder + parallel
        fore, middle = shoulder + overlap, run + overlap
    ends = np.minimum(np.maximum.accumulate([bow, fore, middle, length]), length)
    return dict(zip(BELT, ends.tolist(), strict=True))


def _belt(ship: ShipDescription, ice_class: str, areas: dict[str, AreaCheck]) -> dict[str, Stretch]:
    size, hull, ends = ship.particulars, ship.waterline(), _ends_m(ship, ice_class)
    if size.lower_draught_m is None:
        warn("The ship file has no lower ice draught, so the belt covers one draught only.")
    if "bow intermediate" not in areas:
        ends["bow"] = ends.pop("bow intermediate")
    lower, belt, start = size.lower_draught_m or size.draught_m, {}, 0.0
    for name, end in ends.items():
        extent = areas[name].member("extent")
        up, down = (demand.required for demand in extent.demands[:2])
        # A Polar Class bow reaches the keel, but only its belt is weighed.
        down = min(down, areas[name].load["belt_below_m"]) if ice_class in POLAR_CLASSES else down
        height = size.draught_m - lower + up + min(down, lower)
        side_m = _ship_form.shell_m2_m(hull, start, end) if hull else end - start
        shell = areas[name].area.shell_area_m2 or 2 * side_m * height
        belt[name], start = Stretch(start, end, height, shell), end
    return belt


def _below_m2(
    ship: ShipDescription, areas: dict[str, AreaCheck], belt: dict[str, Stretch]
) -> dict[str, float]:
    """The Polar Class shell below the belt. Its sides are taken as vertical, down to the keel."""
    size, below = ship.particulars, {}
    for name, part in belt.items():
        height_m = (size.lower_draught_m or size.draught_m) - areas[name].load["belt_below_m"]
        lower = name if name == "bow" else f"{name} lower"
        if lower in areas and height_m > 0:
            below[lower] = 2 * (part.end_m - part.start_m) * height_m
    stated = {name: check.area.shell_area_m2 for name, check in areas.items() if name not in belt}
    return below | {name: area_m2 for name, area_m2 in stated.items() if area_m2}


def engine_power(ship: ShipDescription, ice_class: str) -> Member | None:
    """The larger power of the two ice draughts; None, with a warning, if the file lacks a value."""
    size, form, hull = ship.particulars, ship.hull_form, ship.waterline()
    drive = ship.inputs("power_kw", "propellers", "pitch", "propeller_diameter_m")
    upper: dict[str, Any] = dict.fromkeys(_CHANNEL.values())
    upper |= _ship_form.channel_form(hull, form) if hull and form else {}
    upper |= _stated(form)
    if missing := [name for name, value in (drive | upper).items() if value is None]:
        warn(f"The engine power is not checked: the ship file lacks {', '.join(missing)}.")
        return None
    assert form is not None
    draughts = {"upper": (size.draught_m, upper)}
    if size.lower_draught_m is not None and size.lower_draught_m < size.draught_m:
        draughts["lower"] = size.lower_draught_m, upper | _stated(form.lower_waterline)
        if form.lower_waterline is None:
            warn("For the engine power, the lower ice waterline is given the form of the upper.")
    powers, working = [], []
    for name, (draught, shape) in draughts.items():
        symbols = {symbol: shape[key] for symbol, key in _CHANNEL.items()}
        symbols |= {"phi1": 90} if form.bow_form == "bulbous" else {}
        sheet = channel_power(
            ice_class,
            drive["propellers"],
            drive["pitch"],
            Dp=drive["propeller_diameter_m"],
            L=size.perpendiculars_length_m or size.length_m,
            B=size.beam_m,
            T=draught,
            **symbols,
        )
        powers.append(sheet["Pe"])
        working += [line._replace(what=f"{line.what}, {name} draught") for line in sheet.lines]
    # To the kilowatt, as the regulation gives its own examples.
    demand = Demand("power", float(round(max(powers))), drive["power_kw"], "kW")
    return Member("engine", f"{drive['power_kw']:,.0f} kW", (demand,), tuple(working))


def _stated(form: ChannelForm | None) -> dict[str, float]:
    values = {key: getattr(form, key, None) for key in _CHANNEL.values()}
    return {key: value for key, value in values.items() if value is not None}


def waterplane_coefficient(ship: ShipDescription) -> float:
    """As stated, or that of her waterline, or estimated from her block coefficient."""
    size, hull = ship.particulars, ship.waterline()
    if size.waterplane_coefficient is not None:
        return size.waterplane_coefficient
    if hull is None:
        return (1 + 2 * min(size.block_coefficient, 1)) / 3
    return float(-2 * np.trapezoid(hull.half_breadth_m, hull.x_m) / (hull.length_m * hull.beam_m))


def _girder(ship: ShipDescription, ice_class: str) -> Member | None:
    size, form, fitted = ship.particulars, ship.hull_form, ship.hull_girder
    if form is None or form.entrance_angle_deg is None or (form.stem_angle_deg or 90) > 80:
        warn("The hull girder is not checked: that takes a hull form whose stem rakes 80° or less.")
        return None
    sheet = rules.girder_loads(
        ice_class,
        size.displacement_t,
        ship.constants,
        L=size.length_m,
        B=size.beam_m,
        Awp=waterplane_coefficient(ship) * size.length_m * size.beam_m,
        g=form.stem_angle_deg,
        alpha=form.entrance_angle_deg,
        LB=form.bow_length_m,
        e=form.bow_shape_exponent,
        sy=ship.steel.yield_stress_mpa,
        su=ship.steel.ultimate_stress_mpa,
        icebreaker=ship.icebreaker,
    )
    if fitted is None:
        sheet.let("Required modulus, for the ice alone", "Wr = MI/sa", "m³")
    else:
        sheet.values |= {"Ms": fitted.still_water_moment_mn_m, "W": fitted.section_modulus_m3}
        sheet.let("Required modulus, with still water", "Wr = (MI + Ms)/sa", "m³")
    demands = (
        sheet.demand(
            "modulus" if fitted else "modulus for the ice alone",
            "Wr",
            "W" if fitted else None,
            "m³",
        ),
        sheet.demand("ice shear force", "FIB", None, "MN"),
        sheet.demand("ice bending moment", "MI", None, "MN m"),
    )
    return Member("hull girder", "", demands, tuple(sheet.lines))
