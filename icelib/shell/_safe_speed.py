"""The Polar Class's design impact on a bow, and the force at which its limit states are reached.

The force is the rule's own closed form of a glancing impact, with its crushing factor written as
P0^0.36 V^1.28 and its flexural factor as sf h². So it returns a class's bow force by construction.
That reading of the factors is not checked against IACS UR I2.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from icelib._numbers import Values, check_sizes, plain, size
from icelib.constants import KNOT_M_S
from icelib.errors import InputError
from icelib.shell import _popov, _ship_form
from icelib.shell._areas import AreaCheck
from icelib.shell._ship import Ship
from icelib.strength import frame_capacity_mpa
from icelib.strength.polar_class import POLAR_CLASSES
from icelib.strength.polar_shell import TRANSVERSE_DEG
from icelib.strength.rules import UNCONFIRMED, Line, Sheet, polar_plate, rule_constants

_IMPACT = UNCONFIRMED + "the glancing impact"
# The wedge's formulas fail on a wall; the rule's own patch stops at the same angle.
LEAST_FRAME_ANGLE_DEG = 10.0
_LEAST_BOW_KT = 5.0
# The rule lets no Polar Class's ice bend on a bulb or a wall, and this is the thinnest of them.
_UNBENT_M = 2.5
_MOST_SHAPE = 0.6
# A shell that bears 10,000 MN, or not even 100 N, is taken at that.
_FORCES_MN = (1e-4, 1e4)


class ClassIce(NamedTuple):
    speed_m_s: float
    crushing_mpa: float
    thickness_m: float
    flexural_mpa: float


# The impact behind each class's factors, not checked against a source.
CLASS_ICE = {
    "PC1": ClassIce(5.70, 6.00, 7.0, 1.40),
    "PC2": ClassIce(4.00, 4.20, 6.0, 1.30),
    "PC3": ClassIce(3.00, 3.00, 4.2, 1.20),
    "PC4": ClassIce(2.50, 2.45, 3.5, 1.10),
    "PC5": ClassIce(2.00, 2.00, 3.0, 1.00),
    "PC6": ClassIce(1.75, 1.50, 2.8, 0.70),
    "PC7": ClassIce(1.50, 1.25, 2.5, 0.65),
}


class _Floe(NamedTuple):
    """Ice that is struck. Without a diameter it is endless."""

    thickness_m: Values
    diameter_m: Values | None
    crushing_mpa: float
    flexural_mpa: float


@dataclass(frozen=True)
class _Blow:
    """A place on the bow: its angles, the rule's shape factor fa, and Popov's mass reduction Co.

    `as_vertical` marks the blow that takes the rule's patch for a vertical bow.
    """

    station: float
    waterline_deg: float
    frame_deg: float
    is_wall: bool
    shape: float
    reduction: float
    ship_kt: float
    constants: Mapping[str, float]
    as_vertical: bool = False

    def effective_kt(self, floe: _Floe) -> Values:
        own_kt, factor = self.ship_kt / self.reduction, self.constants["floe_mass_factor"]
        return _popov.effective_mass_kt(own_kt, floe.thickness_m, floe.diameter_m, factor)

    def crushing_mn(self, floe: _Floe, speed_m_s: float) -> Values:
        """By the rule's closed form."""
        mass_kt = self.reduction * self.effective_kt(floe)
        return self.shape * floe.crushing_mpa**0.36 * mass_kt**0.64 * speed_m_s**1.28

    def popov_mn(self, floe: _Floe, speed_m_s: float) -> Values:
        """By Popov's mechanics alone, which owe nothing to the rule's shape factor."""
        normal_m_s = speed_m_s * _popov.normal(self.waterline_deg, self.frame_deg)[0]
        wedge = _popov.wedge_factor(self.constants["wedge_deg"], self.frame_deg)
        mass_kt = self.effective_kt(floe)
        return _popov.crushing_force_mn(normal_m_s, mass_kt, floe.crushing_mpa, wedge)

    def bending_mn(self, floe: _Floe) -> Values:
        """The force that breaks the ice; infinite where thick ice meets a wall."""
        strength = self.constants["flexural_factor"] * floe.flexural_mpa
        force = strength * floe.thickness_m**2 / math.sin(math.radians(self.frame_deg))
        return plain(np.where(self.is_wall & (floe.thickness_m >= _UNBENT_M), np.inf, force))

    def force_mn(self, floe: _Floe, speed_m_s: float) -> float:
        return float(min(self.crushing_mn(floe, speed_m_s), self.bending_mn(floe)))

    def knots_for(self, force_mn: float, floe: _Floe, *, by_popov: bool = False) -> Values:
        """The speed that brings a force; infinite where the ice breaks first."""
        if by_popov:
            speed_m_s = (force_mn / self.popov_mn(floe, 1.0)) ** _popov.SPEED_EXPONENT
        else:
            speed_m_s = (force_mn / self.crushing_mn(floe, 1.0)) ** (1 / 1.28)
        return np.where(self.bending_mn(floe) > force_mn, speed_m_s / KNOT_M_S, np.inf)

    def working(self, floe: _Floe) -> Sheet:
        sheet = Sheet(self.constants)
        sheet.put("Contact, aft of the stem, over the length", "xs", self.station)
        sheet.put("The rule's shape factor", "fa", self.shape)
        sheet.put("Mass", "M", self.ship_kt, "kt")
        sheet.put("Popov's mass reduction", "Co", self.reduction, "", _IMPACT)
        sheet.put("Effective mass", "Me", self.effective_kt(floe), "kt", _IMPACT)
        sheet.put("Force at 1 m/s", "F1", self.crushing_mn(floe, 1.0), "MN", _IMPACT)
        if math.isfinite(bending_mn := self.bending_mn(floe)):
            sheet.put("Force that breaks the ice", "Fb", bending_mn, "MN", _IMPACT)
        return sheet


def _vertical(ship: Ship) -> tuple[float, float, float] | None:
    """Her class's factors for a vertical bow, where they apply."""
    rules, bow = POLAR_CLASSES.get(ship.ice_class or ""), ship.bow()
    return rules.vertical if rules and bow and bow.form != "icebreaking" else None


def _blows(ship: Ship, least_kt: float = 0) -> list[_Blow]:
    bow, hull, main = ship.bow(), ship.waterline(), ship.particulars
    if bow is None:
        raise InputError("the impact needs the bow's shape: add a hull_form or bow_angles")
    constants, body, vertical = (
        rule_constants(ship.constants),
        _popov.body_of(ship),
        _vertical(ship),
    )
    ship_kt = max(main.displacement_t / 1000, least_kt)

    def blow(station: float, waterline_deg: float, frame_deg: float, shape: float) -> _Blow:
        aft_m = station * main.length_m
        on_wedge_m = min(aft_m * math.tan(math.radians(min(waterline_deg, 89))), main.beam_m / 2)
        aside_m = _ship_form.half_breadth_m(hull, aft_m) if hull else on_wedge_m
        sloped_deg = min(max(frame_deg, LEAST_FRAME_ANGLE_DEG), 89)
        ahead_m = main.length_m / 2 - aft_m
        reduction = _popov.mass_reduction(body, waterline_deg, sloped_deg, ahead_m, aside_m)
        is_wall = frame_deg < LEAST_FRAME_ANGLE_DEG
        return _Blow(
            station, waterline_deg, sloped_deg, is_wall, shape, reduction, ship_kt, constants
        )

    stations = list(
        zip(bow.stations, bow.waterline_angles_deg, bow.normal_frame_angles_deg, strict=True)
    )
    blows = []
    for station, waterline_deg, frame_deg in stations:
        if vertical:
            ratio = vertical[0] / POLAR_CLASSES[ship.ice_class or ""].crushing
            by_mass = ship_kt ** (constants["vertical_force_power"] - 0.64)
            shape = waterline_deg / constants["vertical_angle_deg"] * ratio * by_mass
            blows.append(blow(station, waterline_deg, 0, shape))
        else:
            by_place = 0.097 - 0.68 * (station - 0.15) ** 2
            shape = by_place * waterline_deg / math.sqrt(frame_deg) if frame_deg else math.inf
            blows.append(blow(station, waterline_deg, frame_deg, min(shape, _MOST_SHAPE)))
    if bow.form == "bulbous":
        station, waterline_deg, _ = min(stations)
        blows.append(blow(station, waterline_deg, 0, _MOST_SHAPE))
    return blows


def impact_force_mn(
    ship: Ship,
    speed_m_s: float,
    thickness_m: float,
    crushing_mpa: float,
    flexural_mpa: float,
    floe_diameter_m: float | None = None,
) -> float:
    """The largest force of the Polar Class's glancing impact along the bow, in any ice.

    Parameters
    ----------
    ship
        She needs a hull form or bow angles.
    speed_m_s, thickness_m
        Her speed, and the thickness of the ice.
    crushing_mpa, flexural_mpa
        The ice's pressure P0 on 1 m², and its flexural strength.
    floe_diameter_m
        Of a round floe. Without it, the floe is endless.

    Returns
    -------
    float
        ``min(fa P0^0.36 V^1.28 M^0.64, 1.2 σ_f h²/sin β)`` in MN, with the rule's shape factor fa
        and the mass M in kilotonnes. It is not checked against IACS UR I2.
    """
    check_sizes(speed_m_s=speed_m_s, thickness_m=thickness_m, floe_diameter_m=floe_diameter_m or 1)
    check_sizes(crushing_mpa=crushing_mpa, flexural_mpa=flexural_mpa)
    floe = _Floe(thickness_m, floe_diameter_m, crushing_mpa, flexural_mpa)
    return max(blow.force_mn(floe, speed_m_s) for blow in _blows(ship))


def class_impact(ship: Ship) -> Sheet:
    """The impact at her Polar Class's own speed and ice, which should give the rule's bow force.

    Parameters
    ----------
    ship
        Of a Polar Class. She is taken to displace at least 5,000 t.

    Returns
    -------
    Sheet
        The working. ``["F"]`` is the force in MN, and ``["Fp"]`` that by Popov's mechanics alone.
    """
    ice = CLASS_ICE[ship.ice_class or ""]
    floe = _Floe(ice.thickness_m, None, ice.crushing_mpa, ice.flexural_mpa)
    blow = max(_blows(ship, _LEAST_BOW_KT), key=lambda each: each.force_mn(floe, ice.speed_m_s))
    sheet = blow.working(floe)
    popov_mn = min(blow.popov_mn(floe, ice.speed_m_s), blow.bending_mn(floe))
    sheet.put("Force", "F", blow.force_mn(floe, ice.speed_m_s), "MN", _IMPACT)
    sheet.put("Force by Popov's mechanics alone", "Fp", popov_mn, "MN", _IMPACT)
    return sheet


def _patch_m(ship: Ship, blow: _Blow, force_mn: float, crushing_mpa: float) -> tuple[float, float]:
    """The width and the height of a force's patch."""
    constants, vertical = blow.constants, _vertical(ship) if blow.as_vertical else None
    if vertical:
        strength = (crushing_mpa / CLASS_ICE[ship.ice_class or ""].crushing_mpa) ** 0.389
        line_load = force_mn ** constants["vertical_line_power"] * vertical[1] * strength
        pressure = force_mn ** constants["vertical_pressure_power"] * vertical[2] * strength**2
        return force_mn / line_load, line_load / pressure
    opening = 2 * math.tan(math.radians(constants["wedge_deg"] / 2))
    aspect = opening * math.sin(math.radians(blow.frame_deg))
    width_m = ((force_mn / crushing_mpa) ** (1 / 0.9) * aspect) ** constants["patch_power"]
    return width_m, width_m / aspect


def _utilisation(
    ship: Ship, bow: AreaCheck, force_mn: float, width_m: float, height_m: float
) -> float:
    """The higher of the plate's and the frame's under a patch, with the rule's peak factors."""
    area, pressure_mpa = bow.area, force_mn / (width_m * height_m)
    spacing_m, along = area.frame_spacing_mm / 1000, area.angle_deg < TRANSVERSE_DEG
    plate = bow.sheet.branch(AF=1, P=pressure_mpa, b=height_m)
    frame_mpa = frame_capacity_mpa(
        bow.profile,
        bow.net_plate_mm,
        area.frame_spacing_mm,
        area.span_m,
        height_m,
        plate["sy"],
        area.details,
        longitudinal=along,
        constants=ship.constants,
    )
    if along:
        peak = max(2 - 2 * area.span_m / width_m, 1)
    else:
        peak = max(1.6 - spacing_m, 1) if area.stringers else max(1.8 - spacing_m, 1.2)
    on_plate = (polar_plate(plate, bottom=False) / bow.net_plate_mm) ** 2
    return max(on_plate, peak * pressure_mpa / frame_mpa)


def _limit_mn(ship: Ship, bow: AreaCheck, blow: _Blow, crushing_mpa: float) -> float:
    """The force at which the plate or the frame is fully used."""

    def excess(log_mn: float) -> float:
        force_mn = math.exp(log_mn)
        patch = _patch_m(ship, blow, force_mn, crushing_mpa)
        return math.log(_utilisation(ship, bow, force_mn, *patch))

    low, high = np.log(_FORCES_MN)
    if excess(high) < 0:
        return _FORCES_MN[1]
    return _FORCES_MN[0] if excess(low) > 0 else math.exp(brentq(excess, low, high, xtol=1e-7))


@dataclass(frozen=True)
class SafeSpeed:
    """The speeds at which one design impact reaches the Polar Class's limit states in the bow.

    `safe_speed` makes it. The speed jumps where the ice no longer breaks first. For a speed that
    follows from the damage assessment, use `safe_speed_knots`.
    """

    _sheets: tuple[tuple[_Blow, float], ...]
    _strengths_mpa: tuple[float, float] = (1.0, 1.0)

    def _least(self, thickness_m: Values, diameter_m: Values | None, *, by_popov: bool) -> Values:
        floe = _Floe(thickness_m, diameter_m, *self._strengths_mpa)
        knots = [blow.knots_for(limit, floe, by_popov=by_popov) for blow, limit in self._sheets]
        return plain(np.min(knots, axis=0))

    def knots(self, thickness_m: ArrayLike, floe_diameter_m: ArrayLike | None = None) -> Values:
        """The speed; infinite where the ice breaks first. Without a diameter, endless ice."""
        diameter_m = None if floe_diameter_m is None else size("floe_diameter_m", floe_diameter_m)
        return self._least(size("thickness_m", thickness_m), diameter_m, by_popov=False)

    def _popov_knots(self, thickness_m: float, floe_diameter_m: float) -> float:
        return float(self._least(thickness_m, floe_diameter_m, by_popov=True))

    def working(self, thickness_m: float, floe_diameter_m: float | None = None) -> tuple[Line, ...]:
        """The working at the station that sets the speed."""
        floe = _Floe(thickness_m, floe_diameter_m, *self._strengths_mpa)

        def order(limit: tuple[_Blow, float]) -> tuple[float, float]:
            blow, force_mn = limit
            return float(blow.knots_for(force_mn, floe)), force_mn / blow.crushing_mn(floe, 1.0)

        blow, force_mn = min(self._sheets, key=order)
        sheet = blow.working(floe)
        sheet.put("Force at which plate or frame is fully used", "F", force_mn, "MN", _IMPACT)
        sheet.let("Speed, unless the ice breaks first", "V = (F/F1)^(1/1.28)", "m/s")
        popov_m_s = (force_mn / blow.popov_mn(floe, 1.0)) ** _popov.SPEED_EXPONENT
        sheet.put("The same by Popov's mechanics alone", "Vp", popov_m_s, "m/s", _IMPACT)
        return tuple(sheet.lines)


def safe_speed(ship: Ship, bow: AreaCheck, crushing_mpa: float, flexural_mpa: float) -> SafeSpeed:
    """The speeds at which one design impact reaches the Polar Class's limit states in the bow.

    Parameters
    ----------
    ship, bow
        The ship, and ``ship.check("bow")``.
    crushing_mpa, flexural_mpa
        The ice's pressure on 1 m², and its flexural strength.

    Returns
    -------
    SafeSpeed
        Its method ``knots(thickness_m, floe_diameter_m)`` gives the speed.

    See Also
    --------
    safe_speed_knots : the safe speed by the damage assessment, which the reports show.
    """
    check_sizes(crushing_mpa=crushing_mpa, flexural_mpa=flexural_mpa)
    blows = _blows(ship)
    if _vertical(ship):
        # On a large ship, the rule presses a vertical bow harder than the ice wedge does.
        bluntest = max(blows, key=lambda blow: blow.waterline_deg)
        blows.append(replace(bluntest, as_vertical=True))
    limits = tuple((blow, _limit_mn(ship, bow, blow, crushing_mpa)) for blow in blows)
    return SafeSpeed(limits, (crushing_mpa, flexural_mpa))
