"""Frames and longitudinals under the Polar Class rules (IACS UR I2), and Daley's capacities.

The sheets here know s and a (spacing and span, m), sy (MPa), tpn (net plate, mm), the patch's b, w
and P, the area factor AF, and the framing's angle Om to the waterline.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from icelib._numbers import Values, check_sizes
from icelib.errors import InputError
from icelib.strength._constants import rule_constants
from icelib.strength._hinges import HingeSection, mechanism_pressure_mpa
from icelib.strength._members import FrameCheck, check_member, sizes_of
from icelib.strength._polar_working import (
    FRAME_DOUBT,
    INTERNAL_ADDITION_MM,
    LONGITUDINAL_DEG,
    TRANSVERSE_DEG,
    frame_shear,
    longitudinal_shear,
)
from icelib.strength._profiles import Profile, read_profile
from icelib.strength._working import UNCONFIRMED, Demand, Sheet
from icelib.strength.polar_class import Patch
from icelib.strength.polar_shell import PolarField

_WEB_TIE = "0.35*tpn*sqrt(sy/235)"


@dataclass(frozen=True)
class FrameDetails:
    """How a frame is supported, and its web's angle to the shell.

    Parameters
    ----------
    stringers : bool
        Whether stringers distribute the load between the frames.
    brackets : bool
        Whether its ends have brackets.
    simple_support : bool
        Whether one end, outside the strengthened area, is free to turn.
    web_angle_deg : float
        The angle between web and shell, from 30 to 90 degrees.
    """

    stringers: bool = False
    brackets: bool = False
    simple_support: bool = False
    web_angle_deg: float = 90.0

    def __post_init__(self) -> None:
        if not 30 <= self.web_angle_deg <= 90:
            raise InputError("web_angle_deg must lie between 30 and 90")


_PLAIN = FrameDetails()


def shell_tie_web_mm(net_plate_mm: float, yield_stress_mpa: float) -> float:
    """The least net web on a Polar Class shell, 0.35 t sqrt(σ_y / 235). From one extract.

    Parameters
    ----------
    net_plate_mm : float
        The plate less its corrosion addition, in mm.
    yield_stress_mpa : float
        The yield stress, in MPa.

    Returns
    -------
    float
        The net thickness, in mm.
    """
    check_sizes(net_plate_mm=net_plate_mm, yield_stress_mpa=yield_stress_mpa)
    return Sheet(tpn=net_plate_mm, sy=yield_stress_mpa).let("", f"twr = {_WEB_TIE}")


def _section(sheet: Sheet, details: FrameDetails) -> None:
    """The rule's net shear area and plastic modulus, and the ratios that go with them."""
    let = sheet.let
    upright = details.web_angle_deg >= sheet["upright_web_deg"]
    leaning = UNCONFIRMED + "a web that leans" if details.web_angle_deg < 90 else ""
    sheet.put(
        "Web's angle to the shell", "phi", 90 if upright else details.web_angle_deg, "°", leaning
    )
    let("Flange area", "Af = bf*tf/100", "cm²")
    area = let("Area of web and flange", "Ap = hw*tw/100 + Af", "cm²")
    let("Fitted shear area", "Aw = (hw + tf)*tw*sin(phi)/100", "cm²", FRAME_DOUBT)
    heavy = area > 10 * sheet["tpn"] * sheet["s"]
    if sheet.many or heavy:
        let("Plastic axis above the shell", "zn = min((100*Ap - 1000*tpn*s)/(2*tw), hw)", "mm")
    sheet.either(
        "Fitted plastic modulus",
        heavy,
        "Zp = (tpn*s*(zn + tpn/2) + ((hw - zn)^2 + zn^2)*tw/2000)*sin(phi)"
        " + Af*((hw + tf/2 - zn)*sin(phi) - bw*cos(phi))/10",
        "Zp = Ap*tpn/20 + hw^2*tw*sin(phi)/2000 + Af*((hw + tf/2)*sin(phi) - bw*cos(phi))/10",
        "cm³",
        FRAME_DOUBT,
    )
    let("Web factor", "kw = 1/(1 + 2*Af/Aw)")


def _ends(sheet: Sheet, details: FrameDetails) -> None:
    sheet.let("End hinges", "j = simple_support_hinges" if details.simple_support else "j = 2")
    if details.brackets:
        sheet.put(
            "Local hinges, with brackets", "kz", 0, "", UNCONFIRMED + "the frame's end hinges"
        )
    else:
        sheet.let("Local hinges", "kz = (bf*tf^2 + 1000*hinge_plate_share*s*tpn^2)/(4000*Zp)")


def _transverse(sheet: Sheet, details: FrameDetails, bottom: bool) -> None:
    let = sheet.let
    frame_shear(sheet, stringers=details.stringers, bottom=bottom)
    let("Load factor", "Y = 1 - 0.5*LL/a")
    let("Share of the shear area used", "a1 = min(At/Aw, 1)")
    _ends(sheet, details)
    let("Load at midspan", "A1A = 1/(1 + j/2 + kw*j/2*(sqrt(1 - a1^2) - 1))")
    let("Load near a support", "A1B = (1 - 1/(2*a1*Y))/(0.275 + 1.44*kz^0.7)")
    let(
        "Required plastic modulus",
        "Zt = 10^6*LL*Y*s*AF*PPFt*P*a*max(A1A, A1B)/(4*sy)",
        "cm³",
        FRAME_DOUBT,
    )


def _longitudinal(sheet: Sheet) -> None:
    let = sheet.let
    longitudinal_shear(sheet)
    let("Shear's effect", "A4 = 1/(2 + kw*(sqrt(1 - min(AL/Aw, 1)^2) - 1))")
    let(
        "Required plastic modulus", "ZL = 10^6*AF*PPFl*P*b1*a^2*A4/(longitudinal_divisor*sy)", "cm³"
    )


def stability(sheet: Sheet, slender: str = "hs*sqrt(sy)/C") -> list[Demand]:
    """The web against buckling and against the shell's pull, and a flange against buckling."""
    let = sheet.let
    let("Required web, as built", f"twr = max({slender}, {_WEB_TIE}) + 1", "mm", FRAME_DOUBT)
    let("Fitted web, as built", "twb = tw + 1", "mm")
    demands = [sheet.demand("web thickness", "twr", "twb", "mm")]
    if sheet.many or sheet["flanged"]:
        only = "flanged*" if sheet.many else ""
        let("Required flange breadth", f"bfr = {only}5*tw", "mm", FRAME_DOUBT)
        let("Required flange, net", f"tfr = {only}bo*sqrt(sy)/155", "mm", FRAME_DOUBT)
        demands += [sheet.demand("flange breadth", "bfr", "bf", "mm")]
        demands += [sheet.demand("flange thickness", "tfr", "tf", "mm")]
    return demands


def check_polar_frame(
    sheet: Sheet,
    profile: Profile | str | None,
    details: FrameDetails,
    bottom: bool,
    kind: str | None,
) -> FrameCheck:
    """`polar_frame`, on a sheet that already holds the load and its doubts."""
    across = bottom or sheet["Om"] > LONGITUDINAL_DEG
    along = not bottom and sheet["Om"] < TRANSVERSE_DEG

    def rule(own: Sheet) -> list[Demand]:
        _section(own, details)
        if across:
            _transverse(own, details, bottom)
        if along:
            _longitudinal(own)
        area, modulus = ("At", "Zt") if across else ("AL", "ZL")
        if across and along:
            area, modulus = "Ar", "Zr"
            own.let("Shear area, oblique", "Ar = AL + (At - AL)*(Om - 20)/50", "cm²", FRAME_DOUBT)
            own.let("Plastic modulus, oblique", "Zr = ZL + (Zt - ZL)*(Om - 20)/50", "cm³")
        return [
            own.demand("modulus", modulus, "Zp", "cm³"),
            own.demand("shear area", area, "Aw", "cm²"),
            *stability(own),
        ]

    return check_member(sheet, rule, profile, INTERNAL_ADDITION_MM, kind)


def check_polar_girder(
    sheet: Sheet, profile: str, stiffener_spacing_mm: float | None, frame_height_mm: float
) -> FrameCheck:
    """A stringer's or a web frame's stability. The rule has no formula for its strength."""

    def rule(own: Sheet) -> list[Demand]:
        if stiffener_spacing_mm is None:
            return stability(own)
        own.put("Spacing of the web's stiffeners", "c2", stiffener_spacing_mm, "mm")
        own.put("Height of the frames that pass through", "hf", frame_height_mm, "mm")
        own.let("Free height of the web", "c1 = max(hw - deep_web_cutout*hf, 0)", "mm")
        return stability(own, "deep_web_factor*c1*sqrt(sy/(5.34 + 4*(c1/c2)^2))")

    return check_member(sheet, rule, profile, INTERNAL_ADDITION_MM)


def polar_frame(
    patch: Patch,
    field: PolarField,
    net_plate_mm: float,
    profile: Profile | str | None = None,
    details: FrameDetails = _PLAIN,
    *,
    kind: str | None = None,
    constants: Mapping[str, float] | None = None,
) -> FrameCheck:
    """A profile, as built, against the Polar Class: plastic modulus, shear area and stability.

    Parameters
    ----------
    patch : Patch
        The design load.
    field : PolarField
        The framing, the steel and the hull area factor.
    net_plate_mm : float
        The plate less its corrosion addition, in mm.
    profile : Profile or str, optional
        The frame as built.
    details : FrameDetails
        The frame's supports and the angle of its web.
    kind : str, optional
        Keeps the choice of profiles to "FB", "HP", "L" or "T".
    constants : mapping of str to float, optional
        Replaced constants, as for `rule_constants`.

    Returns
    -------
    FrameCheck

    Notes
    -----
    Modulus and area are net. The required modulus depends on the profile; where the shear area
    falls short, it is that of a web used to the full. Without a profile, the lightest standard
    one that passes is taken, of any kind or of `kind`. From second-hand extracts.
    """
    check_sizes(net_plate_mm=net_plate_mm)
    sheet = field.sheet(patch, constants).branch(tpn=net_plate_mm)
    return check_polar_frame(sheet, profile, details, field.bottom, kind)


def hinge_section(
    sizes: Mapping[str, Values],
    net_plate_mm: Values,
    frame_spacing_mm: float,
    details: FrameDetails = _PLAIN,
    constants: Mapping[str, float] | None = None,
) -> HingeSection:
    """The rule's section for the net sizes of `sizes_of`, or for the arrays of `catalogue`."""
    sheet = Sheet(constants, s=frame_spacing_mm / 1000, tpn=net_plate_mm, **sizes)
    sheet.many = True
    _section(sheet, details)
    _ends(sheet, details)
    return HingeSection(sheet["Aw"], sheet["Zp"], sheet["kw"], sheet["kz"], sheet["j"])


def frame_capacity_mpa(
    profile: Profile | str,
    net_plate_mm: float,
    frame_spacing_mm: float,
    span_m: float,
    load_height_m: float,
    yield_stress_mpa: float,
    details: FrameDetails = _PLAIN,
    *,
    longitudinal: bool = False,
    addition_mm: float = INTERNAL_ADDITION_MM,
    constants: Mapping[str, float] | None = None,
) -> float:
    """The pressure on a wide patch at which a frame forms a plastic mechanism (Daley 2002).

    Parameters
    ----------
    profile : Profile or str
        The frame as built, such as "HP 260x10".
    net_plate_mm : float
        The plate less its corrosion addition, in mm.
    frame_spacing_mm : float
        The distance between the frames, in mm.
    span_m : float
        The distance between a frame's supports, in m.
    load_height_m : float
        The load's height, in m.
    yield_stress_mpa : float
        The yield stress, in MPa.
    details : FrameDetails
        The frame's supports and the angle of its web.
    longitudinal : bool
        Whether the frames run along the ship.
    addition_mm : float
        What web and flange lose, in mm.
    constants : mapping of str to float, optional
        Replaced constants, as for `rule_constants`.

    Returns
    -------
    float
        The pressure, in MPa. Times the height, it is a line load.

    Notes
    -----
    It is the least of three hinges, a load near a support, and shear, and is the onset of permanent
    set. A longitudinal is loaded over its whole span. The formulas are not checked against the
    paper. For the load at a stated set, use `icelib.shell.StiffenedPanel`.
    """
    check_sizes(net_plate_mm=net_plate_mm, frame_spacing_mm=frame_spacing_mm, span_m=span_m)
    check_sizes(load_height_m=load_height_m, yield_stress_mpa=yield_stress_mpa)
    profile = read_profile(profile) if isinstance(profile, str) else profile
    pressure_mpa = mechanism_pressure_mpa(
        hinge_section(
            sizes_of(profile.net(addition_mm)), net_plate_mm, frame_spacing_mm, details, constants
        ),
        frame_spacing_mm / 1000,
        span_m,
        load_height_m,
        yield_stress_mpa,
        longitudinal=longitudinal,
        constants=rule_constants(constants),
    )
    return float(pressure_mpa)
