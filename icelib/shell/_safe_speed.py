"""A glancing impact on a floe (Popov, Daley), and the speed at which the bow just bears it.

The force is the Polar Class's own closed form of that impact, with its crushing factor written as
P0^0.36 V^1.28 and its flexural factor as sf h². So it returns a class's bow force by construction.
That reading of the factors, and the effective mass against a finite floe, are from memory.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from icelib._numbers import check_sizes, plain, size
from icelib.errors import InputError
from icelib.loads.level_ice.model import KNOT_M_S
from icelib.shell import _ship_form
from icelib.shell._areas import AreaCheck
from icelib.shell._scantlings import waterplane_coefficient
from icelib.shell._ship import Ship
from icelib.strength import _polar_frames, _polar_hull
from icelib.strength._working import UNCONFIRMED, Line, Sheet
from icelib.strength.polar_class import POLAR_CLASSES, Bow

_IMPACT = UNCONFIRMED + "the glancing impact"
# The wedge's formulas fail on a wall; the rule's own patch stops at the same angle.
LEAST_FRAME_ANGLE_DEG = 10.0
_ICE_T_M3 = 0.9
_LEAST_BOW_KT = 5.0
# The rule lets no Polar Class's ice bend on a bulb or a wall, and this is the thinnest of them.
_UNBENT_M = 2.5


class ClassIce(NamedTuple):
    speed_m_s: float
    crushing_mpa: float
    thickness_m: float
    flexural_mpa: float


# The impact behind each class's factors, from memory.
CLASS_ICE = {
    "PC1": ClassIce(5.70, 6.00, 7.0, 1.40),
    "PC2": ClassIce(4.00, 4.20, 6.0, 1.30),
    "PC3": ClassIce(3.00, 3.00, 4.2, 1.20),
    "PC4": ClassIce(2.50, 2.45, 3.5, 1.10),
    "PC5": ClassIce(2.00, 2.00, 3.0, 1.00),
    "PC6": ClassIce(1.75, 1.50, 2.8, 0.70),
    "PC7": ClassIce(1.50, 1.25, 2.5, 0.65),
}


def _vertical(ship: Ship) -> tuple[float, float, float] | None:
    """Her class's factors for a vertical bow, where they apply."""
    rules, bow = POLAR_CLASSES.get(ship.ice_class or ""), ship.bow()
    return rules.vertical if rules and bow and bow.form != "icebreaking" else None


def _blows(ship: Ship, bow: Bow) -> Iterator[tuple[float, float, float, str]]:
    """The station, the two angles and the rule's shape factor of each blow that the bow takes."""
    vertical = _vertical(ship)
    stations = list(
        zip(bow.stations, bow.waterline_angles_deg, bow.normal_frame_angles_deg, strict=True)
    )
    for share, alpha, normal in stations:
        if vertical:
            ratio = f"{vertical[0]}/{POLAR_CLASSES[ship.ice_class or ''].crushing}"
            shape = f"alpha/vertical_angle_deg*{ratio}*M^(vertical_force_power - 0.64)"
            yield share, alpha, 0, shape
        else:
            fit = f"min((0.097 - 0.68*(xs - 0.15)^2)*alpha/sqrt({normal:g}), 0.6)"
            yield share, alpha, normal, fit if normal else "0.6"
    if bow.form == "bulbous":
        yield *min(stations)[:2], 0, "0.6"


def _stations(ship: Ship, least_kt: float = 0) -> list[Sheet]:
    """For each blow: the shape factor fa, and Popov's reduction Co of the ship's mass M."""
    bow, hull, main = ship.bow(), ship.waterline(), ship.particulars
    if bow is None:
        raise InputError("the impact needs the bow's shape: add a hull_form or bow_angles")
    body = Sheet(ship.constants, L=main.length_m, B=main.beam_m, T=main.draught_m)
    mass_kt = main.displacement_t / 1000
    body.put(
        "Mass" + ", the rule's least" * (mass_kt < least_kt), "M", max(mass_kt, least_kt), "kt"
    )
    body.put(
        "Depth" + ", assumed" * (not main.depth_m), "H", main.depth_m or 1.4 * main.draught_m, "m"
    )
    body.put("Block coefficient", "Cb", min(max(main.block_coefficient, 0.2), 1))
    body.put("Waterplane coefficient", "Cw", waterplane_coefficient(ship))
    stated = main.midship_coefficient
    body.put("Midship coefficient" + ", assumed" * (not stated), "Cm", stated or 0.95)
    body.let("Added mass in sway", "Ay = 2*T/B", "", _IMPACT)
    body.let("Added mass in heave", "Az = 2*B*Cw^2/(3*T*Cb*(1 + Cw))", "", _IMPACT)
    rolling = "rx2 = roll_inertia_factor*(Cw*B^2/(11.4*Cm) + H^2/12)"
    body.let("Inertia in roll, over the mass", rolling, "m²")
    body.let("In pitch", "ry2 = 0.07*Cw*L^2*(1 + B/(T*(3 - 2*Cw)*(3 - Cw)))", "m²", _IMPACT)
    body.let("In yaw", "rz2 = L^2/16*(1.3 + 0.05*L/B)", "m²", _IMPACT)
    sheets = []
    for share, alpha, normal, shape in _blows(ship, bow):
        aft = share * main.length_m
        wedge = min(aft * math.tan(math.radians(min(alpha, 89))), main.beam_m / 2)
        sheet = body.branch(alpha=alpha, bn=min(max(normal, LEAST_FRAME_ANGLE_DEG), 89))
        sheet.lines += body.lines
        sheet.values["wall"] = normal < LEAST_FRAME_ANGLE_DEG
        sheet.put("Contact, aft of the stem, over the length", "xs", share)
        sheet.let("The rule's shape factor", f"fa = {shape}")
        sheet.put("Contact, ahead of midships", "x", main.length_m / 2 - aft, "m")
        sheet.put(
            "Contact, off the centreline",
            "y",
            _ship_form.half_breadth_m(hull, aft) if hull else wedge,
            "m",
        )
        sheet.let("Normal, along the ship", "l = sin(alpha)*cos(bn)")
        sheet.let("Normal, across", "m = cos(alpha)*cos(bn)")
        sheet.let("Normal, upwards", "n = sin(bn)")
        sheet.let(
            "Mass reduction",
            "Co = l^2 + m^2/(1 + Ay) + n^2/(1 + Az)"
            " + (n*y)^2/rx2 + (n*x)^2/ry2 + (m*x - l*y)^2/rz2",
        )
        sheet.let("Wedge factor", "G = tan(wedge_deg/2)/(sin(bn)*cos(bn)^2)")
        sheets.append(sheet)
    return sheets


def _energy_terms(sheet: Sheet, finite: bool) -> None:
    if finite:
        floe = f"Mi = floe_mass_factor*{_ICE_T_M3}*3.1416/4*d^2*hi/1000"
        sheet.let("Mass of a round floe", floe, "kt")
    sheet.let("Effective mass", "Me = 1/(Co/M + 1/Mi)" if finite else "Me = M/Co", "kt")
    sheet.let("Force at 1 m/s", "F1 = fa*P0^0.36*(Co*Me)^0.64", "MN", _IMPACT)
    bends = np.logical_or(not sheet["wall"], sheet["hi"] < _UNBENT_M)
    if sheet.many or bends:
        sheet.let("Force that breaks the ice", "Fb = flexural_factor*sf*hi^2/sin(bn)", "MN")
    sheet.values["Fb"] = plain(np.where(bends, sheet.values.get("Fb", 0), np.inf))


def impact_force_mn(
    ship: Ship,
    speed_m_s: float,
    thickness_m: float,
    crushing_mpa: float,
    flexural_mpa: float,
    floe_diameter_m: float | None = None,
) -> float:
    """The largest force of a glancing impact along the bow (from memory, unconfirmed).

    The ice crushes, at `crushing_mpa` on 1 m², until the impact's energy is spent or it breaks in
    bending. Without a diameter, the floe is endless. The bow's shape acts as in the Polar Class.
    """
    check_sizes(speed_m_s=speed_m_s, thickness_m=thickness_m, floe_diameter_m=floe_diameter_m or 1)
    check_sizes(crushing_mpa=crushing_mpa, flexural_mpa=flexural_mpa)
    ice = {"hi": thickness_m, "P0": crushing_mpa, "sf": flexural_mpa, "d": floe_diameter_m}
    return float(_strongest(_stations(ship), V=speed_m_s, **ice)["F"])


def _strongest(sheets: list[Sheet], **ice: Any) -> Sheet:
    for sheet in sheets:
        sheet.values |= ice
        _energy_terms(sheet, ice["d"] is not None)
        least = "min({}, Fb)" if math.isfinite(sheet["Fb"]) else "{}"
        sheet.let("Force", "F = " + least.format("F1*V^1.28"), "MN")
        popov = least.format("P0^(1/2.8)*G^(0.9/2.8)*(1.4*Me*(V*l)^2)^(1.8/2.8)")
        sheet.let("Force by Popov's mechanics alone", f"Fp = {popov}", "MN")
    return max(sheets, key=lambda sheet: sheet["F"])


def class_impact(ship: Ship) -> Sheet:
    """The largest blow F of her Polar Class's own speed and ice, on a ship of at least 5,000 t.

    Fp is that blow by Popov's mechanics alone, which owes nothing to the rule's shape factor.
    """
    ice = CLASS_ICE[ship.ice_class or ""]
    return _strongest(
        _stations(ship, _LEAST_BOW_KT),
        V=ice.speed_m_s,
        hi=ice.thickness_m,
        P0=ice.crushing_mpa,
        sf=ice.flexural_mpa,
        d=None,
    )


def _utilised(station: Sheet, bow: AreaCheck, force_mn: float) -> Sheet:
    """The patch of a force, and the utilisations up and uf of the bow's plate and frame."""
    area, along = bow.area, bow.area.angle_deg < 70
    sheet = station.branch(
        s=area.frame_spacing_mm / 1000,
        a=area.span_m,
        sy=area.yield_stress_mpa,
        AF=1,
        Om=area.angle_deg,
        tpn=bow.net_plate_mm,
    )
    sheet.put("Force at which plate or frame is fully used, by trial", "F", force_mn, "MN", _IMPACT)
    if "CFQV" in sheet.values:
        sheet.let("Ice's strength over the class's, as in CFD", "ks = (P0/P0c)^0.389")
        sheet.let("Patch width, on a vertical bow", "w = F/(F^vertical_line_power*CFQV*ks)", "m")
        sheet.let("Patch height", "b = F/(w*F^vertical_pressure_power*CFPV*ks^2)", "m")
    else:
        sheet.let("Aspect ratio", "AR = 2*tan(wedge_deg/2)*sin(bn)")
        sheet.let("Patch width", "w = ((F/P0)^(1/0.9)*AR)^patch_power", "m")
        sheet.let("Patch height", "b = w/AR", "m")
    sheet.let("Pressure", "P = F/(w*b)", "MPa")
    _polar_hull.net_plate(sheet, bottom=False)
    sheet.let("Utilisation of the plate", "up = (tn/tpn)^2")
    frame = _polar_frames.capacity(sheet, bow.profile, area.details, along, 1.0)
    frame.lines[:0] = sheet.lines
    peak = "max(1.6 - s, 1)" if area.stringers else "max(1.8 - s, 1.2)"
    frame.let("Utilisation of the frame", f"uf = {'max(2 - 2*a/w, 1)' if along else peak}*P/pc")
    return frame


@dataclass(frozen=True)
class SafeSpeed:
    """The speeds at which a glancing impact uses up the bow's plate or frames, as fitted.

    Their capacities are the Polar Class's limit states, with its peak pressure factors, but a
    longitudinal gets no relief from its neighbours. The result is an estimate from unconfirmed
    formulas, and no operating limit.
    """

    _sheets: tuple[Sheet, ...]

    def _speeds(self, thickness_m: Any, floe_diameter_m: Any, many: bool) -> list[Sheet]:
        sheets = []
        for limit in self._sheets:
            sheet = limit.branch(many=many, hi=thickness_m, d=floe_diameter_m)
            sheet.lines += limit.lines
            _energy_terms(sheet, floe_diameter_m is not None)
            sheet.let("Speed, unless the ice breaks first", "V = (F/F1)^(1/1.28)", "m/s")
            popov = "Vp = sqrt((F^2.8/(P0*G^0.9))^(1/1.8)/(1.4*Me))/l"
            sheet.let("The same by Popov's mechanics alone", popov, "m/s")
            for name, symbol in (("knots", "V"), ("popov_knots", "Vp")):
                sheet.values[name] = np.where(
                    sheet["Fb"] > sheet["F"], sheet[symbol] / KNOT_M_S, np.inf
                )
            sheets.append(sheet)
        return sheets

    def knots(self, thickness_m: ArrayLike, floe_diameter_m: ArrayLike | None = None) -> Any:
        """The safe speed; infinite where the ice breaks first. Without a diameter, endless ice."""
        floe = None if floe_diameter_m is None else size("floe_diameter_m", floe_diameter_m)
        sheets = self._speeds(size("thickness_m", thickness_m), floe, many=True)
        return plain(np.min([sheet["knots"] for sheet in sheets], axis=0))

    def _popov_knots(self, thickness_m: float, floe_diameter_m: float) -> float:
        sheets = self._speeds(thickness_m, floe_diameter_m, many=True)
        return min(float(sheet["popov_knots"]) for sheet in sheets)

    def working(self, thickness_m: float, floe_diameter_m: float | None = None) -> tuple[Line, ...]:
        """The working at the station that sets the speed."""
        sheets = self._speeds(thickness_m, floe_diameter_m, many=False)
        return tuple(min(sheets, key=lambda sheet: (float(sheet["knots"]), sheet["V"])).lines)


def safe_speed(ship: Ship, bow: AreaCheck, crushing_mpa: float, flexural_mpa: float) -> SafeSpeed:
    """The safe speeds of a ship whose bow is `scantle(ship).areas["bow"]`, in ice of a strength."""
    check_sizes(crushing_mpa=crushing_mpa, flexural_mpa=flexural_mpa)
    limits, stations = [], _stations(ship)
    if vertical := _vertical(ship):
        # On a large ship, the rule presses a vertical bow harder than the ice wedge does.
        bluntest = max(stations, key=lambda station: station["alpha"])
        own = CLASS_ICE[ship.ice_class or ""].crushing_mpa
        stations.append(bluntest.branch(CFQV=vertical[1], CFPV=vertical[2], P0c=own))
        stations[-1].lines += bluntest.lines
    for station in stations:
        station.values |= {"P0": crushing_mpa, "sf": flexural_mpa}

        def excess(log_force: float, station: Sheet = station) -> float:
            sheet = _utilised(station, bow, math.exp(log_force))
            return math.log(max(sheet["up"], sheet["uf"]))

        # A shell that bears 10,000 MN, or not even 100 N, is taken at that.
        low, high = math.log(1e-4), math.log(1e4)
        root = high if excess(high) < 0 else low if excess(low) > 0 else None
        root = brentq(excess, low, high, xtol=1e-7) if root is None else root
        limit = _utilised(station, bow, math.exp(root))
        limit.lines[:0] = station.lines
        limits.append(limit)
    return SafeSpeed(tuple(limits))
