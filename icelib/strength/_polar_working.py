"""The Polar Class load, plate and shear area, with their working (IACS UR I2)."""

import math
from collections.abc import Mapping

from icelib._numbers import check_sizes
from icelib.errors import InputError
from icelib.strength._polar_tables import POLAR_CLASSES, Bow, class_factors
from icelib.strength._working import ONE_SOURCE, Sheet

LONGITUDINAL_DEG, TRANSVERSE_DEG = 20.0, 70.0
INTERNAL_ADDITION_MM = 1.0
FRAME_DOUBT = ONE_SOURCE + "the Polar Class frame formulas"
PEAK_ACROSS, PEAK_ALONG = "PPF = max(1.8 - s, 1.2)", "PPF = max(2.2 - 1.2*s, 1.5)"
# In spacings. Under a lower patch, the rule gives a longitudinal no load.
LOWEST_PATCH = 0.3


def class_sheet(
    ice_class: str, displacement_t: float, constants: Mapping[str, float], on_bow: bool
) -> Sheet:
    """A working that starts from a class's factors and the displacement D, in kilotonnes."""
    factors = class_factors(ice_class)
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


def polar_plate(sheet: Sheet, bottom: bool) -> float:
    """The required net plate, as tn, on a sheet like that of `PolarField.sheet`."""
    let, s, b, angle = sheet.let, sheet["s"], sheet["b"], sheet["Om"]
    high = sheet["patch_limited"] and b > sheet["a"] - sheet["patch_margin"] * s
    across = f"/(1 + s/(2*{'(a - patch_margin*s)' if high else 'b'}))"
    covered = "*sqrt(2*b/s - (b/s)^2)" if b < s else ""
    along = across if bottom else f"{covered}/(1 + s/(2*a))"
    oblique = LONGITUDINAL_DEG < angle < TRANSVERSE_DEG
    doubt = ONE_SOURCE + "the Polar Class plate between longitudinals"
    if angle > LONGITUDINAL_DEG:
        let("Peak pressure factor", PEAK_ACROSS)
        let("Net plate", f"{'tt' if oblique else 'tn'} = 500*s*sqrt(AF*PPF*P/sy){across}", "mm")
    if angle < TRANSVERSE_DEG:
        let("Peak pressure factor", PEAK_ALONG, "", doubt)
        let("Net plate", f"{'tl' if oblique else 'tn'} = 500*s*sqrt(AF*PPF*P/sy){along}", "mm")
    if oblique:
        let("Net plate, oblique", "tn = tl + (tt - tl)*(Om - 20)/50", "mm")
    return float(sheet["tn"])


def frame_shear(sheet: Sheet, *, stringers: bool, bottom: bool) -> float:
    """The net shear area At that a transverse or a bottom frame needs."""
    peak = "max(1.6 - s, 1)" if stringers else "max(1.8 - s, 1.2)"
    doubt = FRAME_DOUBT if bottom else ""
    sheet.let("Peak pressure factor", f"PPFt = {1 if bottom else peak}", "", doubt)
    sheet.let("Loaded length", "LL = min(a, b)", "m")
    return sheet.let("Required shear area", "At = 10000*0.5*LL*s*AF*PPFt*P/(0.577*sy)", "cm²")


def longitudinal_shear(sheet: Sheet) -> float:
    """The net shear area AL that a longitudinal needs."""
    let = sheet.let
    if sheet["b"] <= LOWEST_PATCH * sheet["s"]:
        widest_mm = math.floor(1000 * sheet["b"] / LOWEST_PATCH)
        raise InputError(
            f"the rule for longitudinals ends where the patch is {LOWEST_PATCH} spacings high: "
            f"give a frame_spacing_mm below {widest_mm}"
        )
    let("Peak pressure factor", "PPFl = max(2 - 2*a/w, 1)", "", FRAME_DOUBT)
    low = sheet["b"] < 2 * sheet["s"]
    let("Breadth that it carries", "b2 = b*(1 - 0.25*b/s)" if low else "b2 = s", "m")
    let("Loaded breadth", "b1 = (1 - 0.3*s/b)*b2", "m")
    return let(
        "Required shear area", "AL = 10000*0.5*b1*a*AF*PPFl*P/(0.577*sy)", "cm²", FRAME_DOUBT
    )
