"""Ice pressure, shell plating and frames under the Finnish-Swedish Ice Class Regulations.

After the regulation's text (Traficom 2021). A design aid, not a class approval.
"""

from dataclasses import dataclass
from typing import Literal

from icelib._numbers import check_sizes
from icelib.strength._baltic_working import (
    BALTIC_CLASSES,
    CORROSION_ADDITION_MM,
    MIN_WEB_THICKNESS_MM,
    NOMINAL_PRESSURE_MPA,
    BalticClass,
    baltic_plate,
    baltic_working,
    frame_needs,
    ice_pressure,
)
from icelib.strength._working import Sheet

__all__ = [
    "BALTIC_CLASSES",
    "CORROSION_ADDITION_MM",
    "MIN_WEB_THICKNESS_MM",
    "NOMINAL_PRESSURE_MPA",
    "BalticClass",
    "BalticFrame",
    "BalticLoad",
    "BalticPlate",
    "Region",
    "baltic_load",
    "longitudinal_frame",
    "longitudinal_plate",
    "transverse_frame",
    "transverse_plate",
]

Region = Literal["bow", "midbody", "stern"]


@dataclass(frozen=True)
class BalticLoad:
    """The design load on one region of one ship, which `baltic_load` gives.

    Attributes
    ----------
    size_parameter, size_factor, region_factor : float
        The rule's k, c_d and c_p.
    height_m : float
        The load's height h, in m.
    """

    size_parameter: float
    size_factor: float
    region_factor: float
    height_m: float

    def pressure_mpa(self, load_length_m: float) -> float:
        """p = c_d c_p c_a p_0, with c_a = sqrt(0.6 / l_a) kept between 0.35 and 1."""
        check_sizes(load_length_m=load_length_m)
        return ice_pressure(self.sheet(l=load_length_m), "l")

    def sheet(self, **given: float) -> Sheet:
        """A working that starts from the load's cd, cp and h, and from other symbols."""
        return Sheet(None, cd=self.size_factor, cp=self.region_factor, h=self.height_m, **given)


@dataclass(frozen=True)
class BalticPlate:
    """What the rule requires of a plate field.

    Attributes
    ----------
    pressure_mpa : float
        The ice pressure p, in MPa.
    height_factor : float
        The factor f_1 or f_2.
    net_thickness_mm : float
        The thickness before the corrosion addition, in mm.
    """

    pressure_mpa: float
    height_factor: float
    net_thickness_mm: float


@dataclass(frozen=True)
class BalticFrame:
    """What the rule requires of a frame.

    Attributes
    ----------
    pressure_mpa : float
        The ice pressure p, in MPa.
    section_modulus_cm3, shear_area_cm2 : float
        The elastic section modulus and the shear area.
    """

    pressure_mpa: float
    section_modulus_cm3: float
    shear_area_cm2: float


def _field(load: BalticLoad, spacing_mm: float, stress_mpa: float, **more: float) -> Sheet:
    check_sizes(frame_spacing_mm=spacing_mm, yield_stress_mpa=stress_mpa)
    return load.sheet(s=spacing_mm / 1000, sy=stress_mpa, **more)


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
    sheet = baltic_working(ice_class, region, displacement_t, power_kw)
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
    thickness_mm = baltic_plate(sheet, longitudinal=False)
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
    thickness_mm = baltic_plate(sheet, longitudinal=True)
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
    frame_needs(sheet, longitudinal=False, end_factor=end_factor)
    return BalticFrame(sheet["p"], sheet["Zr"], sheet["Ar"])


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
    frame_needs(sheet, longitudinal=True, end_factor=end_factor)
    return BalticFrame(sheet["p"], sheet["Zr"], sheet["Ar"])
