"""The design ice load of the Polar Classes, and the tables that go with it (IACS UR I2).

After second-hand extracts of Rev. 4 and 5, not the requirement's own text. What is called
unverified was found in no source at all, and can be replaced. A design aid, not a class approval.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, get_args

from icelib._numbers import check_sizes, size
from icelib.errors import InputError, unknown_name
from icelib.strength._working import ONE_SOURCE, Sheet

# The names, among the rule's constants, of a `Bow`'s `vertical_constants`.
VERTICAL_BOW_CONSTANTS = (
    "vertical_angle_deg",
    "vertical_force_power",
    "vertical_line_power",
    "vertical_pressure_power",
)
_NO_FLOOR = {"least_displacement_kt": 0.0, "least_bow_displacement_kt": 0.0}

BowForm = Literal["icebreaking", "vertical", "bulbous"]
HullArea = Literal[
    "bow",
    "bow intermediate",
    "bow intermediate lower",
    "bow intermediate bottom",
    "midbody",
    "midbody lower",
    "midbody bottom",
    "stern",
    "stern lower",
    "stern bottom",
]


@dataclass(frozen=True)
class PolarClass:
    """Class factors CF_C, CF_F, CF_D and CF_DIS; and CF_CV, CF_QV, CF_PV for a vertical bow."""

    crushing: float
    flexural: float
    patch: float
    displacement_kt: float
    vertical: tuple[float, float, float] | None = None


POLAR_CLASSES = {
    "PC1": PolarClass(17.69, 68.60, 2.01, 250),
    "PC2": PolarClass(9.89, 46.80, 1.75, 210),
    "PC3": PolarClass(6.06, 21.17, 1.53, 180),
    "PC4": PolarClass(4.50, 13.48, 1.42, 130),
    "PC5": PolarClass(3.10, 9.00, 1.31, 70),
    "PC6": PolarClass(2.40, 5.49, 1.17, 40, (3.43, 2.82, 0.65)),
    "PC7": PolarClass(1.80, 4.06, 1.11, 22, (2.60, 2.33, 0.65)),
}

# PC1 to PC7, from a single extract. None: no strengthening is required.
_AREA_FACTORS: dict[str, tuple[float | None, ...]] = {
    "bow": (1.00, 1.00, 1.00, 1.00, 1.00, 1.00, 1.00),
    "bow intermediate": (0.90, 0.85, 0.85, 0.80, 0.80, 1.00, 1.00),
    "bow intermediate lower": (0.70, 0.65, 0.65, 0.60, 0.55, 0.55, 0.50),
    "bow intermediate bottom": (0.55, 0.50, 0.45, 0.40, 0.35, 0.30, 0.25),
    "midbody": (0.70, 0.65, 0.55, 0.55, 0.50, 0.45, 0.45),
    "midbody lower": (0.50, 0.45, 0.40, 0.35, 0.30, 0.25, 0.25),
    "midbody bottom": (0.30, 0.30, 0.25, None, None, None, None),
    "stern": (0.75, 0.70, 0.65, 0.60, 0.50, 0.40, 0.35),
    "stern lower": (0.45, 0.40, 0.35, 0.30, 0.25, 0.25, 0.25),
    "stern bottom": (0.35, 0.30, 0.30, 0.25, 0.15, None, None),
}


@dataclass(frozen=True)
class Patch:
    """A design load: force F, line load Q and pressure P, on a patch F/Q wide and Q/P high."""

    force_mn: float
    line_load_mn_m: float
    pressure_mpa: float

    @property
    def width_m(self) -> float:
        return self.force_mn / self.line_load_mn_m

    @property
    def height_m(self) -> float:
        return self.line_load_mn_m / self.pressure_mpa


@dataclass(frozen=True)
class Bow:
    """A bow by its angles α and β' at stations x/L, aft of the stem (unverified).

    The rule takes the middles of four equal parts of the bow's waterline. The constants of a
    vertical bow are unverified: the angle that divides α, and the exponents in F, Q and P.
    """

    stations: tuple[float, ...]
    waterline_angles_deg: tuple[float, ...]
    normal_frame_angles_deg: tuple[float, ...]
    form: BowForm = "icebreaking"
    vertical_constants: tuple[float, ...] = (30.0, 0.47, 0.22, 0.56)

    def __post_init__(self) -> None:
        if self.form not in get_args(BowForm):
            raise InputError(unknown_name("bow form", self.form, get_args(BowForm)))
        counts = {len(self.waterline_angles_deg), len(self.normal_frame_angles_deg)}
        if not self.stations or counts != {len(self.stations)}:
            raise InputError(
                "bow_stations, waterline_angles_deg and normal_frame_angles_deg need one value "
                "for each station"
            )
        _within("bow_stations", self.stations, 0, 0.5)
        _within("waterline_angles_deg", self.waterline_angles_deg, 1, 90)
        _within("normal_frame_angles_deg", self.normal_frame_angles_deg, 0, 90)
        if len(self.vertical_constants) != 4:
            raise InputError("vertical_bow_constants needs an angle and three exponents")
        _within("the angle in vertical_bow_constants", self.vertical_constants[:1], 1, 90)
        _within("the exponents in vertical_bow_constants", self.vertical_constants[1:], 0, 1)
        _, foremost_deg = min(zip(self.stations, self.normal_frame_angles_deg, strict=True))
        if self.form == "icebreaking" and foremost_deg <= 10:
            raise InputError(
                "normal_frame_angles_deg must exceed 10 at the foremost station of an icebreaking "
                "bow: otherwise set bow_form to vertical"
            )


def _within(name: str, values: Iterable[float], low: float, high: float) -> None:
    if not all(low <= value <= high for value in values):
        raise InputError(f"{name} must lie between {low:g} and {high:g}")


def _class_factors(ice_class: str) -> PolarClass:
    if ice_class not in POLAR_CLASSES:
        raise InputError(unknown_name("Polar Class", ice_class, POLAR_CLASSES))
    return POLAR_CLASSES[ice_class]


def class_sheet(
    ice_class: str, displacement_t: float, constants: Mapping[str, float], on_bow: bool
) -> Sheet:
    """A working that starts from a class's factors and the displacement D, in kilotonnes."""
    factors = _class_factors(ice_class)
    check_sizes(displacement_t=displacement_t)
    sheet = Sheet(
        constants,
        CFC=factors.crushing,
        CFF=factors.flexural,
        CFD=factors.patch,
        CFDIS=factors.displacement_kt,
        tonnes=displacement_t,
    )
    floor = "least_bow_displacement_kt" if on_bow else "least_displacement_kt"
    low = displacement_t < 1000 * sheet[floor]
    sheet.let("Displacement", f"D = max(tonnes/1000, {floor})" if low else "D = tonnes/1000", "kt")
    return sheet


def _patch(sheet: Sheet) -> Sheet:
    sheet.let("Patch width", "w = F/Q", "m")
    sheet.let("Patch height", "b = Q/P", "m")
    return sheet


def side_working(ice_class: str, displacement_t: float, constants: Mapping[str, float]) -> Sheet:
    """The patch away from the bow: F, Q, P, w and b."""
    sheet = class_sheet(ice_class, displacement_t, constants, on_bow=False)
    small = sheet["D"] <= sheet["CFDIS"]
    sheet.let("Size factor", "DF = D^0.64" if small else "DF = CFDIS^0.64 + 0.1*(D - CFDIS)")
    sheet.let("Force", "F = 0.36*CFC*DF", "MN")
    sheet.let("Line load", "Q = 0.639*F^0.61*CFD", "MN/m")
    sheet.let("Pressure", "P = 3.6*Q^2/F", "MPa")
    return _patch(sheet)


def _crushing(sheet: Sheet, i: int, where: str, shape: str, aspect: str, doubt: str) -> None:
    sheet.let(f"Shape factor, {where}", f"fa{i} = {shape}", "", doubt)
    sheet.let(f"Force, {where}", f"F{i} = fa{i}*CFC*D^0.64", "MN")
    sheet.let(f"Aspect ratio, {where}", f"AR{i} = {aspect}")
    sheet.let(f"Line load, {where}", f"Q{i} = F{i}^0.61*CFD/AR{i}^0.35", "MN/m")
    sheet.let(f"Pressure, {where}", f"P{i} = F{i}^0.22*CFD^2*AR{i}^0.3", "MPa")


def bow_working(
    ice_class: str, displacement_t: float, bow: Bow, constants: Mapping[str, float], doubt: str = ""
) -> Sheet:
    """The bow's patch. Above PC6, where only icebreaking bows are foreseen, any counts as one."""
    sheet = class_sheet(ice_class, displacement_t, constants, on_bow=True)
    vertical = POLAR_CLASSES[ice_class].vertical if bow.form != "icebreaking" else None
    stations = zip(bow.stations, bow.waterline_angles_deg, bow.normal_frame_angles_deg, strict=True)
    for i, (x, alpha, normal) in enumerate(stations, start=1):
        where = f"station {i}"
        sheet.values |= {"x": x, "alpha": alpha, "bn": normal}
        if vertical:
            sheet.values |= dict(zip(("CFCV", "CFQV", "CFPV"), vertical, strict=True))
            force = f"F{i} = alpha/vertical_angle_deg*CFCV*D^vertical_force_power"
            sheet.let(f"Force, {where}", force, "MN", doubt)
            sheet.let(f"Line load, {where}", f"Q{i} = F{i}^vertical_line_power*CFQV", "MN/m")
            sheet.let(f"Pressure, {where}", f"P{i} = F{i}^vertical_pressure_power*CFPV", "MPa")
            continue
        shape = "min((0.097 - 0.68*(x - 0.15)^2)*alpha/sqrt(bn), 1.2*CFF/(sin(bn)*CFC*D^0.64), 0.6)"
        _crushing(sheet, i, where, shape if normal else "0.6", "max(7.46*sin(bn), 1.3)", doubt)
    count = len(bow.stations) + (bow.form == "bulbous")
    if bow.form == "bulbous":
        _crushing(sheet, count, "bulb", "0.6", "1.3", ONE_SOURCE + "the load on a bulb")
    for what, symbol, unit in (
        ("force", "F", "MN"),
        ("line load", "Q", "MN/m"),
        ("pressure", "P", "MPa"),
    ):
        each = ", ".join(f"{symbol}{i + 1}" for i in range(count))
        largest = f"max({each})" if count > 1 else each
        sheet.let(f"Largest {what}", f"{symbol} = {largest}", unit)
    return _patch(sheet)


def _patch_of(sheet: Sheet, station: int | str = "") -> Patch:
    return Patch(*(sheet[f"{symbol}{station}"] for symbol in "FQP"))


def _bow_sheet(ice_class: str, displacement_t: float, bow: Bow, floor_t: float) -> Sheet:
    if bow.form != "icebreaking" and _class_factors(ice_class).vertical is None:
        raise InputError(f"bow_form {bow.form} is for PC6 and PC7 only, not {ice_class}")
    constants = dict(zip(VERTICAL_BOW_CONSTANTS, bow.vertical_constants, strict=True))
    return bow_working(ice_class, _floored_t(displacement_t, floor_t), bow, constants | _NO_FLOOR)


def _floored_t(displacement_t: float, floor_t: float) -> float:
    check_sizes(displacement_t=displacement_t)
    return max(displacement_t, float(size("min_displacement_t", floor_t, zero_allowed=True)))


def station_loads(
    ice_class: str, displacement_t: float, bow: Bow, min_displacement_t: float = 5000.0
) -> list[Patch]:
    """The design load at each station of a bow.

    Parameters
    ----------
    ice_class : str
        "PC1" to "PC7".
    displacement_t : float
        Displacement at the upper ice waterline, in tonnes.
    bow : Bow
        The stations and their angles.
    min_displacement_t : float
        Floor on the displacement, in tonnes. It is not checked against IACS UR I2.

    Returns
    -------
    list of Patch

    Notes
    -----
    On an icebreaking bow F = fa CF_C D^0.64, where fa is the least of the crushing term
    (0.097 - 0.68 (x/L - 0.15)²) α / sqrt(β'), the flexural limit, and 0.6.
    """
    sheet = _bow_sheet(ice_class, displacement_t, bow, min_displacement_t)
    return [_patch_of(sheet, i + 1) for i in range(len(bow.stations))]


def bow_load(
    ice_class: str, displacement_t: float, bow: Bow, min_displacement_t: float = 5000.0
) -> Patch:
    """The bow's design load: the largest F, Q and P, which may lie at different stations.

    Parameters
    ----------
    ice_class, displacement_t, bow, min_displacement_t
        As for `station_loads`.

    Returns
    -------
    Patch
        A bulb takes at least the load of an icebreaking bow with fa = 0.6 and an aspect ratio
        of 1.3.
    """
    return _patch_of(_bow_sheet(ice_class, displacement_t, bow, min_displacement_t))


def hull_load(ice_class: str, displacement_t: float, min_displacement_t: float = 10000.0) -> Patch:
    """The design load away from the bow.

    Parameters
    ----------
    ice_class, displacement_t, min_displacement_t
        As for `station_loads`.

    Returns
    -------
    Patch
        F = 0.36 CF_C DF and Q = 0.639 F^0.61 CF_D, on a patch 3.6 times as wide as it is high.
    """
    floored_t = _floored_t(displacement_t, min_displacement_t)
    return _patch_of(side_working(ice_class, floored_t, _NO_FLOOR))


def takes_bow_load(ice_class: str, area: HullArea) -> bool:
    """For PC6 and PC7 the bow's load also acts on the bow-intermediate ice belt."""
    return area == "bow" or (area == "bow intermediate" and ice_class in ("PC6", "PC7"))


def _column(ice_class: str, area: HullArea) -> int:
    _class_factors(ice_class)
    if area not in _AREA_FACTORS:
        raise InputError(unknown_name("hull area", area, _AREA_FACTORS))
    return list(POLAR_CLASSES).index(ice_class)


def area_factor(ice_class: str, area: HullArea) -> float:
    """The hull area factor AF, for ships other than icebreakers and those with azimuth drives."""
    column = _column(ice_class, area)
    factor = _AREA_FACTORS[area][column]
    if factor is None:
        raise InputError(f"{ice_class} needs no strengthening at hull_area {area}: choose another")
    return factor


def corrosion_addition_mm(ice_class: str, area: HullArea, *, protected: bool) -> float:
    """The shell's corrosion and abrasion addition t_s. The whole table is unverified."""
    # The classes share columns: PC1 to PC3, PC4 and PC5, PC6 and PC7.
    group = (0, 0, 0, 1, 1, 2, 2)[_column(ice_class, area)]
    if area in ("bow", "bow intermediate"):
        coated, bare = (3.5, 2.5, 2.0), (7.0, 5.0, 4.0)
    elif area in ("bow intermediate lower", "midbody", "stern"):
        coated, bare = (2.5, 2.0, 2.0), (5.0, 4.0, 3.0)
    else:
        coated, bare = (2.0, 2.0, 2.0), (4.0, 3.0, 2.5)
    return (coated if protected else bare)[group]
