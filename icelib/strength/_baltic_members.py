"""Plate, frames, stringers and web frames under the Finnish-Swedish rules, with their working.

After the regulation's text (Traficom 2021). The sheets here know s and a (spacing and span, m), sy
(MPa), tpn (net plate, mm), and the load's cd, cp and h. Profiles are taken as built.
"""

import numpy as np

from icelib._numbers import check_sizes
from icelib.strength._baltic_working import (
    MIN_WEB_THICKNESS_MM,
    baltic_plate,
    frame_needs,
    ice_pressure,
)
from icelib.strength._members import FrameCheck, check_member
from icelib.strength._profiles import Profile
from icelib.strength._working import Demand, Sheet
from icelib.strength.finnish_swedish import BalticLoad

# The web frame's factors, against the flange's area over the web's.
_AREA_RATIOS = np.linspace(0, 2, 11)
_ALPHA = (1.50, 1.23, 1.16, 1.11, 1.09, 1.07, 1.06, 1.05, 1.05, 1.04, 1.04)
_GAMMA = (0.00, 0.44, 0.62, 0.71, 0.76, 0.80, 0.83, 0.85, 0.87, 0.88, 0.89)


def _section(sheet: Sheet, breadth: str, web_angle_deg: float = 90.0) -> None:
    let = sheet.let
    let("Plate that acts with it", f"be = {breadth}", "mm")
    let("Area with the plate", "As = be*tpn + hw*tw + bf*tf", "mm²")
    let("Neutral axis from the plate", "z = (hw^2*tw/2 + bf*tf*(hw + tf/2) - be*tpn^2/2)/As", "mm")
    let(
        "Moment of inertia",
        "I = ((be*tpn^3 + tw*hw^3 + bf*((hw + tf)^3 - hw^3))/3 - As*z^2)/10000",
        "cm⁴",
    )
    lean = ""
    if web_angle_deg < 90:
        upright = web_angle_deg >= sheet["upright_web_deg"]
        sheet.put("Web's angle", "phi", 90 if upright else web_angle_deg, "°", "†a web that leans")
        lean = "*sin(phi)"
    let("Fitted elastic modulus", f"Z = 10*I/max(hw + tf - z, z + tpn){lean}", "cm³")
    let("Fitted shear area", f"Aw = (hw + tf)*tw/100{lean}", "cm²")


def _demands(sheet: Sheet) -> list[Demand]:
    return [
        sheet.demand("modulus", "Zr", "Z", "cm³"),
        sheet.demand("shear area", "Ar", "Aw", "cm²"),
    ]


def check_baltic_frame(
    sheet: Sheet,
    profile: Profile | str | None,
    longitudinal: bool,
    end_factor: float,
    web_angle_deg: float,
    kind: str | None,
) -> FrameCheck:
    """`baltic_frame`, on a sheet that already holds the required net plate, tn."""

    def rule(own: Sheet) -> list[Demand]:
        _section(own, "1000*s", web_angle_deg)
        frame_needs(own, longitudinal=longitudinal, end_factor=end_factor)
        own.let("Required web", f"twr = max({MIN_WEB_THICKNESS_MM:g}, tn/2, hs*sqrt(sy)/C)", "mm")
        return [*_demands(own), own.demand("web thickness", "twr", "tw", "mm")]

    return check_member(sheet, rule, profile, kind=kind)


def baltic_frame(
    load: BalticLoad,
    frame_spacing_mm: float,
    span_m: float,
    yield_stress_mpa: float,
    net_plate_mm: float,
    profile: Profile | str | None = None,
    *,
    longitudinal: bool = False,
    end_factor: float | None = None,
    web_angle_deg: float = 90.0,
    kind: str | None = None,
) -> FrameCheck:
    """A profile, as built, against a Finnish-Swedish class: elastic modulus, shear area and web.

    Parameters
    ----------
    load : BalticLoad
        From `finnish_swedish.baltic_load`.
    frame_spacing_mm : float
        The distance between the frames, in mm.
    span_m : float
        The distance between a frame's supports, in m.
    yield_stress_mpa : float
        The yield stress, in MPa.
    net_plate_mm : float
        The plate less its corrosion addition, in mm.
    profile : Profile or str, optional
        The frame as built.
    longitudinal : bool
        Whether the frames run along the ship.
    end_factor : float, optional
        The rule's m_0 or m.
    web_angle_deg : float
        The angle between web and shell, from 30 to 90 degrees.
    kind : str, optional
        Keeps the choice of profiles to "FB", "HP", "L" or "T".

    Returns
    -------
    FrameCheck

    Notes
    -----
    It acts with one spacing of the net plate. The end factor is 5.7 unless given, or 13.3 for a
    longitudinal. Without a profile, the lightest standard one that passes is taken.
    """
    check_sizes(net_plate_mm=net_plate_mm)
    check_sizes(frame_spacing_mm=frame_spacing_mm, span_m=span_m, yield_stress_mpa=yield_stress_mpa)
    sheet = load.sheet(s=frame_spacing_mm / 1000, a=span_m, sy=yield_stress_mpa, tpn=net_plate_mm)
    baltic_plate(sheet, longitudinal=longitudinal)
    end_factor = end_factor or (13.3 if longitudinal else 5.7)
    return check_baltic_frame(sheet, profile, longitudinal, end_factor, web_angle_deg, kind)


def _girder_start(own: Sheet, length: str, apart: str) -> None:
    _section(own, f"1000*min(girder_plate_share*l, {apart})")
    ice_pressure(own, length)
    own.let("Line load", "q = max(p*h, 0.15)", "MN/m")


def _girder_demands(own: Sheet) -> list[Demand]:
    # The rule limits the webs of frames only. A girder that icelib chooses keeps to it too.
    if own.many:
        own.let("", f"twr = max({MIN_WEB_THICKNESS_MM:g}, hs*sqrt(sy)/C)")
        return [*_demands(own), own.demand("web thickness", "twr", "tw", "mm")]
    return _demands(own)


def check_stringer(sheet: Sheet, span_m: float, outside: bool, profile: str | None) -> FrameCheck:
    """A stringer in the belt, or `outside` it, at hb from the belt and ls from the next one."""

    def rule(own: Sheet) -> list[Demand]:
        own.put("Span", "l", span_m, "m")
        _girder_start(own, "l", "a")
        own.let("Share of the load", "f = 0.8*(1 - hb/ls)" if outside else "f = 0.9")
        own.let("Required modulus", "Zr = 10^6*f*1.8*q*l^2/(13.3*sy)", "cm³")
        own.let("Required shear area", "Ar = 10000*sqrt(3)*f*1.8*1.2*q*l/(2*sy)", "cm²")
        return _girder_demands(own)

    return check_member(sheet, rule, profile, kind="T")


def check_web_frame(
    sheet: Sheet,
    spacing_m: float,
    span_m: float,
    outside: bool,
    profile: str | None,
) -> FrameCheck:
    """A web frame. Its largest shear force is the whole load, which may act beside a support."""

    def rule(own: Sheet) -> list[Demand]:
        own.put("Span", "l", span_m, "m")
        own.put("Spacing", "S", spacing_m, "m")
        _girder_start(own, "2*S", "S")
        share = "*(1 - hb/ls)" if outside else ""
        own.let("Load, and largest shear force", f"F = 1.8*q*S{share}", "MN")
        ratio = own.let("Flange's area over the web's", "fw = bf*tf/(hw*tw)")
        own.put("Factor α, from the rule's table", "al", np.interp(ratio, _AREA_RATIOS, _ALPHA))
        own.put("Factor γ, from the rule's table", "ga", np.interp(ratio, _AREA_RATIOS, _GAMMA))
        own.let("Required shear area", "Ar = 10000*sqrt(3)*al*1.1*F/sy", "cm²")
        own.let("Area of web and flange", "Aa = (hw*tw + bf*tf)/100", "cm²")
        # A section that fails in shear could otherwise leave a negative root.
        own.let("Shear's effect", "v = sqrt(1 - (ga*min(Ar/Aa, 1))^2)")
        own.let("Required modulus", "Zr = 10^6*0.193*F*l/(sy*v)", "cm³")
        return _girder_demands(own)

    return check_member(sheet, rule, profile, kind="T")
