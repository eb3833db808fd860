"""The Polar Class load, plate, steel grade and hull girder, with their working (IACS UR I2)."""

from bisect import bisect_left
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from icelib.errors import InputError
from icelib.strength._working import ONE_SOURCE, UNCONFIRMED, Sheet
from icelib.strength.polar_class import POLAR_CLASSES, Bow, area_factor
from icelib.strength.polar_shell import LONGITUDINAL_DEG, TRANSVERSE_DEG

# PC1 to PC7, both from memory.
_ICEBREAKER = {
    "bow intermediate": (0.90, 0.85, 0.85, 0.85, 0.85, 1.00, 1.00),
    "bow intermediate lower": (0.70, 0.65, 0.65, 0.65, 0.65, 0.65, 0.65),
    "bow intermediate bottom": (0.55, 0.50, 0.45, 0.45, 0.45, 0.45, 0.45),
    "midbody": (0.70, 0.65, 0.55, 0.55, 0.55, 0.55, 0.55),
    "midbody lower": (0.50, 0.45, 0.40, 0.40, 0.40, 0.40, 0.40),
    "midbody bottom": (0.30, 0.30, 0.25, 0.25, 0.25, 0.25, 0.25),
    "stern": (0.95, 0.90, 0.80, 0.80, 0.80, 0.80, 0.80),
    "stern lower": (0.55, 0.50, 0.45, 0.45, 0.45, 0.45, 0.45),
    "stern bottom": (0.35, 0.30, 0.30, 0.30, 0.30, 0.30, 0.30),
}
_AZIMUTHING = {
    "stern": (0.90, 0.85, 0.80, 0.75, 0.65, 0.55, 0.50),
    "stern lower": (0.60, 0.55, 0.50, 0.45, 0.40, 0.40, 0.40),
}
# The area whose rule a stern takes if she goes astern in ice.
ASTERN: dict[str, Any] = {
    "stern": "bow",
    "stern lower": "bow intermediate lower",
    "stern bottom": "bow intermediate bottom",
}
_LONGITUDINAL_STRENGTH = (7.46, 5.46, 4.17, 3.15, 2.50, 2.37, 1.81)

GRADES = "ABDEF"
# By thickness up to each limit: material class I, II and III, each for PC1 to PC7.
_GRADE_LIMITS_MM = (10, 15, 25, 35, 40, 45, 50)
_GRADE_ROWS = (
    "BBBBBBB BBBBBBB EEEEEBB",
    "BBBBBBB DDDDDBB EEEEEDD",
    "DDDDDBB DDDDDBB EEEEEDD",
    "DDDDDBB EEEEEDD EEEEEEE",
    "DDDDDDD EEEEEDD FFFEEEE",
    "EEEEEDD EEEEEDD FFFEEEE",
    "EEEEEDD EEEEEDD FFFFFEE",
)
THICKEST_GRADED_MM = _GRADE_LIMITS_MM[-1]
# The shares of the largest moment and shear force, against the distance from aft over the length.
MOMENT_SHARES = ((0, 0.5, 0.7, 0.95, 1), (0, 1, 1, 0.3, 0))
POSITIVE_SHEAR_SHARES = ((0, 0.6, 0.9, 1), (0, 0, 1, 1))
NEGATIVE_SHEAR_SHARES = ((0, 0.2, 0.6, 0.8, 1), (0, -0.5, -0.5, 0, 0))


def _column(ice_class: str) -> int:
    return list(POLAR_CLASSES).index(ice_class)


def hull_area_factor(
    ice_class: str, area: Any, icebreaker: bool, azimuthing: bool, astern: bool
) -> tuple[float, bool]:
    """The largest factor that applies, and whether it is other than an ordinary ship's.

    It is 0 where no strengthening is required.
    """
    ordinary = 0.0
    with suppress(InputError):
        ordinary = area_factor(ice_class, area)
    tables = [_ICEBREAKER] * icebreaker + [_AZIMUTHING] * azimuthing
    others = [table[area][_column(ice_class)] for table in tables if area in table]
    if astern and area in ASTERN:
        others.append(hull_area_factor(ice_class, ASTERN[area], icebreaker, False, False)[0])
    return max([ordinary, *others]), bool(others)


def required_grade(ice_class: str, material_class: int, thickness_mm: float) -> int:
    """The place in GRADES of the least grade for plating that is exposed to the weather."""
    row = _GRADE_ROWS[bisect_left(_GRADE_LIMITS_MM, min(thickness_mm, THICKEST_GRADED_MM))]
    return GRADES.index(row.split()[material_class - 1][_column(ice_class)])


def grade_rank(grade: str) -> int:
    """The place in GRADES of a steel. The table lets AH stand for B."""
    return GRADES.index("B" if grade.startswith("AH") else grade[0])


def _start(
    ice_class: str, displacement_t: float, constants: Mapping[str, float], on_bow: bool
) -> Sheet:
    factors = POLAR_CLASSES[ice_class]
    sheet = Sheet(
        constants,
        CFC=factors.crushing,
        CFF=factors.flexural,
        CFD=factors.patch,
        CFDIS=factors.displacement_kt,
        CFL=_LONGITUDINAL_STRENGTH[_column(ice_class)],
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


def side_load(ice_class: str, displacement_t: float, constants: Mapping[str, float]) -> Sheet:
    """The patch away from the bow: F, Q, P, w and b."""
    sheet = _start(ice_class, displacement_t, constants, on_bow=False)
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


def bow_load(
    ice_class: str, displacement_t: float, bow: Bow, constants: Mapping[str, float], doubt: str
) -> Sheet:
    """The bow's patch. Above PC6, where only icebreaking bows are foreseen, any counts as one."""
    sheet = _start(ice_class, displacement_t, constants, on_bow=True)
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
        sheet.let(f"Largest {what}", f"{symbol} = {'max' * (count > 1)}({each})", unit)
    return _patch(sheet)


def net_plate(sheet: Sheet, bottom: bool) -> float:
    """The required net plate, as tn, on a sheet like those of the frames."""
    let, s, b, angle = sheet.let, sheet["s"], sheet["b"], sheet["Om"]
    high = sheet["patch_limited"] and b > sheet["a"] - sheet["patch_margin"] * s
    across = f"/(1 + s/(2*{'(a - patch_margin*s)' if high else 'b'}))"
    along = across if bottom else "*sqrt(2*b/s - (b/s)^2)" * (b < s) + "/(1 + s/(2*a))"
    oblique = LONGITUDINAL_DEG < angle < TRANSVERSE_DEG
    doubt = ONE_SOURCE + "the Polar Class plate between longitudinals"
    if angle > LONGITUDINAL_DEG:
        let("Peak pressure factor", "PPF = max(1.8 - s, 1.2)")
        let("Net plate", f"{'tt' if oblique else 'tn'} = 500*s*sqrt(AF*PPF*P/sy){across}", "mm")
    if angle < TRANSVERSE_DEG:
        let("Peak pressure factor", "PPF = max(2.2 - 1.2*s, 1.5)", "", doubt)
        let("Net plate", f"{'tl' if oblique else 'tn'} = 500*s*sqrt(AF*PPF*P/sy){along}", "mm")
    if oblique:
        let("Net plate, oblique", "tn = tl + (tt - tl)*(Om - 20)/50", "mm")
    return float(sheet["tn"])


def girder_loads(
    ice_class: str, displacement_t: float, constants: Mapping[str, float], **ship: Any
) -> Sheet:
    """The bow's force FIB in a ram, the largest moment MI, and the permissible stress sa.

    The ship is L, B, her waterplane Awp, stem angle g, entrance angle alpha, bow length LB and its
    exponent e (None for a wedge), the stresses sy and su (or None), and whether an icebreaker.
    """
    sheet = _start(ice_class, displacement_t, constants, on_bow=False)
    sheet.values |= ship
    let, doubt = sheet.let, ONE_SOURCE + "the bow's stiffness in a ram"
    let("Stiffness in heave", "Kh = 0.01*Awp", "MN/m")
    if ship["e"] is None:
        let("Indentation of a wedge bow", "Kf = (tan(alpha)/tan(g)^2)^0.9", "", doubt)
    else:
        let("Bow's shape", "C = 1/(2*(LB/B)^e)", "", UNCONFIRMED + "the shape of a blunt bow")
        blunt = "Kf = (2*C*B^(1 - e)/(1 + e))^0.9*tan(g)^(-0.9*(1 + e))"
        let("Indentation of a blunt bow", blunt, "", doubt)
    force = "FIB = min(0.534*(Kf/Kh)^0.15*sin(g)^0.2*sqrt(D*Kh)*CFL, 1.2*CFF)"
    let("Vertical force on the bow, and largest shear force", force, "MN")
    let("Largest bending moment", "MI = 0.1*L*sin(g)^(-0.2)*FIB", "MN m")
    usage = "icebreaker_girder_usage" if ship["icebreaker"] else "girder_usage"
    # Without the ultimate stress, the strong steel's formula at su = sy is on the safe side.
    sheet.values["su"] = ship["su"] or ship["sy"]
    stress = "girder_tensile_share*(sy + su)" if sheet["sy"] > 0.7 * sheet["su"] else "sy"
    let("Permissible stress", f"sa = {usage}*{stress}", "MPa")
    return sheet
