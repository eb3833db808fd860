"""Ice pressure, shell plating and frames under the Finnish-Swedish Ice Class Regulations.

After the regulation's text (Traficom 2021). A design aid, not a class approval.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from icelib._numbers import check_sizes
from icelib.errors import InputError, unknown_name
from icelib.strength._working import Sheet

Region = Literal["bow", "midbody", "stern"]

NOMINAL_PRESSURE_MPA = 5.6
CORROSION_ADDITION_MM = 2.0
MIN_WEB_THICKNESS_MM = 9.0


@dataclass(frozen=True)
class BalticClass:
    """The height h of a class's design load, and its factor c_p in each region."""

    load_height_m: float
    region_factors: dict[str, float]


BALTIC_CLASSES = {
    "IA Super": BalticClass(0.35, {"bow": 1.0, "midbody": 1.0, "stern": 0.75}),
    "IA": BalticClass(0.30, {"bow": 1.0, "midbody": 0.85, "stern": 0.65}),
    "IB": BalticClass(0.25, {"bow": 1.0, "midbody": 0.70, "stern": 0.45}),
    "IC": BalticClass(0.22, {"bow": 1.0, "midbody": 0.50, "stern": 0.25}),
}


@dataclass(frozen=True)
class BalticLoad:
    """The design load on one region of one ship: k, c_d, c_p and the load height h."""

    size_parameter: float
    size_factor: float
    region_factor: float
    height_m: float

    def pressure_mpa(self, load_length_m: float) -> float:
        """p = c_d c_p c_a p_0, with c_a = sqrt(0.6 / l_a) kept between 0.35 and 1."""
        check_sizes(load_length_m=load_length_m)
        return ice_pressure(load_sheet(self, None, l=load_length_m), "l")


@dataclass(frozen=True)
class BalticPlate:
    """The pressure on a plate field, its factor f_1 or f_2, and the thickness before corrosion."""

    pressure_mpa: float
    height_factor: float
    net_thickness_mm: float


@dataclass(frozen=True)
class BalticFrame:
    """The pressure on a frame, and the elastic section modulus and shear area that it needs."""

    pressure_mpa: float
    section_modulus_cm3: float
    shear_area_cm2: float


def load_working(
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


def load_sheet(load: BalticLoad, constants: Mapping[str, float] | None, **given: float) -> Sheet:
    """A working that starts from a load's cd, cp and h."""
    return Sheet(constants, cd=load.size_factor, cp=load.region_factor, h=load.height_m, **given)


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


def net_plate(sheet: Sheet, *, longitudinal: bool, blunt: bool = False) -> float:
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


def frame_needs(sheet: Sheet, *, longitudinal: bool, end_factor: float) -> BalticFrame:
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
    return BalticFrame(
        sheet["p"],
        sheet.let("Required modulus", f"Zr = 10^6*{modulus}", "cm³"),
        sheet.let("Required shear area", f"Ar = 10000*sqrt(3)*{area}/(2*sy)", "cm²"),
    )


def _field(load: BalticLoad, spacing_mm: float, stress_mpa: float, **more: float) -> Sheet:
    check_sizes(frame_spacing_mm=spacing_mm, yield_stress_mpa=stress_mpa)
    return load_sheet(load, None, s=spacing_mm / 1000, sy=stress_mpa, **more)


def baltic_load(
    ice_class: str, region: Region, displacement_t: float, power_kw: float
) -> BalticLoad:
    """The design load on one region of a ship.

    Parameters
    ----------
    ice_class : str
        "IA Super", "IA", "IB" or "IC".
    region : str
        "bow", "midbody" or "stern".
    displacement_t : float
        Displacement at the upper ice waterline, in tonnes.
    power_kw : float
        Continuous output in ice, in kW.

    Returns
    -------
    BalticLoad
        With k = sqrt(displacement × power) / 1000 and c_d = (a k + b) / 1000, at most 1.

    Examples
    --------
    >>> round(baltic_load("IA", "bow", 8000, 3400).pressure_mpa(0.35), 2)
    2.16
    """
    sheet = load_working(ice_class, region, displacement_t, power_kw)
    return BalticLoad(sheet["k"], sheet["cd"], sheet["cp"], sheet["h"])


def transverse_plate(
    load: BalticLoad, frame_spacing_mm: float, yield_stress_mpa: float
) -> BalticPlate:
    """The net plate between transverse frames.

    Parameters
    ----------
    load : BalticLoad
        From `baltic_load`.
    frame_spacing_mm : float
        The spacing s, in mm.
    yield_stress_mpa : float
        The specified yield stress, in MPa.

    Returns
    -------
    BalticPlate
        t = 667 s sqrt(f_1 0.75 p / σ_y), with f_1 = 1.3 - 4.2 / (h/s + 1.8)², at most 1.
    """
    sheet = _field(load, frame_spacing_mm, yield_stress_mpa)
    thickness_mm = net_plate(sheet, longitudinal=False)
    return BalticPlate(sheet["p"], sheet["f1"], thickness_mm)


def longitudinal_plate(
    load: BalticLoad, frame_spacing_mm: float, yield_stress_mpa: float
) -> BalticPlate:
    """The net plate between longitudinals.

    Parameters
    ----------
    load, frame_spacing_mm, yield_stress_mpa
        As for `transverse_plate`.

    Returns
    -------
    BalticPlate
        t = 667 s sqrt(p / (f_2 σ_y)), for h/s up to 1.8, where the rule's f_2 ends.
    """
    sheet = _field(load, frame_spacing_mm, yield_stress_mpa)
    thickness_mm = net_plate(sheet, longitudinal=True)
    return BalticPlate(sheet["p"], sheet["f2"], thickness_mm)


def transverse_frame(
    load: BalticLoad,
    frame_spacing_mm: float,
    span_m: float,
    yield_stress_mpa: float,
    end_factor: float = 5.7,
) -> BalticFrame:
    """The section modulus and shear area that a transverse frame needs.

    Parameters
    ----------
    load, frame_spacing_mm, yield_stress_mpa
        As for `transverse_plate`.
    span_m : float
        The span l, in m.
    end_factor : float
        The rule's m_0, from 5 to 7.

    Returns
    -------
    BalticFrame
        Z = p s h l / (m_t σ_y) with m_t = 7 m_0 / (7 - 5 h/l), and A = sqrt(3) 1.2 p h s / (2 σ_y).
    """
    check_sizes(span_m=span_m, end_factor=end_factor)
    sheet = _field(load, frame_spacing_mm, yield_stress_mpa, a=span_m)
    return frame_needs(sheet, longitudinal=False, end_factor=end_factor)


def longitudinal_frame(
    load: BalticLoad,
    frame_spacing_mm: float,
    span_m: float,
    yield_stress_mpa: float,
    end_factor: float = 13.3,
) -> BalticFrame:
    """The section modulus and shear area that a longitudinal needs.

    Parameters
    ----------
    load, frame_spacing_mm, span_m, yield_stress_mpa
        As for `transverse_frame`.
    end_factor : float
        The rule's m: 13.3 for a continuous beam with brackets, and less otherwise.

    Returns
    -------
    BalticFrame
        Z = f_4 p h l² / (m σ_y) with f_4 = 1 - 0.2 h/s, and A = sqrt(3) f_4 2.16 p h l / (2 σ_y).
    """
    check_sizes(span_m=span_m, end_factor=end_factor)
    sheet = _field(load, frame_spacing_mm, yield_stress_mpa, a=span_m)
    return frame_needs(sheet, longitudinal=True, end_factor=end_factor)
