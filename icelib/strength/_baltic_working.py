"""The Finnish-Swedish load, plate and frame, with their working (Traficom 2021)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from icelib._numbers import check_sizes
from icelib.errors import InputError, unknown_name
from icelib.strength._working import Sheet

NOMINAL_PRESSURE_MPA = 5.6
CORROSION_ADDITION_MM = 2.0
MIN_WEB_THICKNESS_MM = 9.0


@dataclass(frozen=True)
class BalticClass:
    """A Finnish-Swedish class.

    Attributes
    ----------
    load_height_m : float
        The height h of its design load, in m.
    region_factors : dict of str to float
        Its factor c_p at the bow, the midbody and the stern.
    """

    load_height_m: float
    region_factors: dict[str, float]


BALTIC_CLASSES = {
    "IA Super": BalticClass(0.35, {"bow": 1.0, "midbody": 1.0, "stern": 0.75}),
    "IA": BalticClass(0.30, {"bow": 1.0, "midbody": 0.85, "stern": 0.65}),
    "IB": BalticClass(0.25, {"bow": 1.0, "midbody": 0.70, "stern": 0.45}),
    "IC": BalticClass(0.22, {"bow": 1.0, "midbody": 0.50, "stern": 0.25}),
}


def baltic_working(
    ice_class: str,
    region: str,
    displacement_t: float,
    power_kw: float,
    constants: Mapping[str, float] | None = None,
    doubt: str = "",
) -> Sheet:
    """The working of a region's load: k, cd, cp and h."""
    if ice_class not in BALTIC_CLASSES:
        raise InputError(unknown_name("Finnish-Swedish class", ice_class, BALTIC_CLASSES))
    rules = BALTIC_CLASSES[ice_class]
    if region not in rules.region_factors:
        raise InputError(unknown_name("region", region, rules.region_factors))
    check_sizes(displacement_t=displacement_t, power_kw=power_kw)
    sheet = Sheet(constants, tonnes=displacement_t, kW=power_kw)
    small, large = ("30*k + 230", "6*k + 518") if region == "bow" else ("8*k + 214", "2*k + 286")
    term = small if sheet.let("Size parameter", "k = sqrt(tonnes*kW)/1000") <= 12 else large
    sheet.let("Size factor", f"cd = min(({term})/1000, 1)", "", doubt)
    sheet.put(f"Region factor, {region}", "cp", rules.region_factors[region])
    sheet.put("Load height", "h", rules.load_height_m, "m")
    return sheet


def ice_pressure(sheet: Sheet, length: str) -> float:
    """The pressure p, on a load whose length is a formula in the sheet's symbols."""
    sheet.let("Load length", f"la = {length}", "m")
    return sheet.let(
        "Ice pressure", f"p = {NOMINAL_PRESSURE_MPA}*cd*cp*min(max(sqrt(0.6/la), 0.35), 1)", "MPa"
    )


def _check_height(sheet: Sheet) -> None:
    if sheet["h"] / sheet["s"] > 1.8:
        least = math.ceil(1000 * sheet["h"] / 1.8)
        raise InputError(
            f"the rule for longitudinals ends at h/s = 1.8: give a frame_spacing_mm of {least} "
            "or more"
        )


def baltic_plate(sheet: Sheet, *, longitudinal: bool, blunt: bool = False) -> float:
    """The required net plate tn, for a spacing s in m and a yield stress sy.

    A stem or a `blunt` bow takes the whole pressure, between vertical supports lv apart.
    """
    let = sheet.let
    if longitudinal:
        _check_height(sheet)
        ice_pressure(sheet, "1.7*s")
        let(
            "Height factor",
            "f2 = 0.6 + 0.4*s/h" if sheet["h"] <= sheet["s"] else "f2 = 1.4 - 0.4*h/s",
        )
        return let("Net plate", "tn = 667*s*sqrt(p/(f2*sy))", "mm")
    ice_pressure(sheet, "lv" if blunt else "s")
    let("Height factor", "f1 = min(1.3 - 4.2/(h/s + 1.8)^2, 1)")
    if blunt:
        return let("Net plate, under the whole pressure", "tn = 667*s*sqrt(f1*p/sy)", "mm")
    return let("Net plate", "tn = 667*s*sqrt(f1*0.75*p/sy)", "mm")


def frame_needs(sheet: Sheet, *, longitudinal: bool, end_factor: float) -> None:
    """The required modulus Zr and shear area Ar, for a spacing s and a span a in m."""
    sheet.put("End factor", "m", end_factor)
    if longitudinal:
        _check_height(sheet)
        ice_pressure(sheet, "a")
        sheet.let("Share of the load", "f4 = 1 - 0.2*h/s")
        modulus, area = "f4*p*h*a^2/(m*sy)", "f4*2.16*p*h*a"
    else:
        if sheet["a"] < sheet["h"]:
            raise InputError(f"span_m must be at least the class's load height, {sheet['h']:g} m")
        ice_pressure(sheet, "s")
        sheet.let("Moment factor", "mt = 7*m/(7 - 5*h/a)")
        modulus, area = "p*s*h*a/(mt*sy)", "1.2*p*h*s"
    sheet.let("Required modulus", f"Zr = 10^6*{modulus}", "cm³")
    sheet.let("Required shear area", f"Ar = 10000*sqrt(3)*{area}/(2*sy)", "cm²")
