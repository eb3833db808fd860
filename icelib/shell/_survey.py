"""A survey against the ship: each reading's renewal limit and years left, and each dent's load."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from icelib._numbers import check_sizes, require
from icelib._words import listed
from icelib.errors import InputError, warn
from icelib.shell._areas import AreaCheck
from icelib.shell._panel import StiffenedPanel
from icelib.shell._scantlings import Scantlings
from icelib.shell._ship import Ship
from icelib.shell._survey_file import SurveyReading, on_lines
from icelib.strength.polar_class import POLAR_CLASSES

# IACS UR I2: steel is renewed when it is gauged below the net thickness plus this.
_POLAR_MARGIN_MM = 0.5
# A younger ship's readings give no rate of wear.
_LEAST_AGE_YEARS = 1.0
# Assumed: a reading outside these shares of the plate as built is more likely a slip.
_BELIEVABLE = (0.5, 1.1)


@dataclass(frozen=True)
class Gauging:
    """One gauged thickness against its renewal limit.

    Attributes
    ----------
    reading
        The survey's row.
    gauged_mm, as_built_mm, renewal_limit_mm
        The plate now, when it was new, and the least that it may be.
    wear_mm_per_year
        Her own rate there. In her first year it is that which uses up the corrosion addition.
    final_mm
        The thinnest that it will be in service: at the end of the life, or at its renewal.
    """

    reading: SurveyReading
    gauged_mm: float
    as_built_mm: float
    renewal_limit_mm: float
    wear_mm_per_year: float
    final_mm: float

    @property
    def margin_mm(self) -> float:
        """What is left above the renewal limit. It is negative where the plate must be renewed."""
        return round(self.gauged_mm - self.renewal_limit_mm, 6)

    @property
    def years_left(self) -> float:
        """Until the renewal limit, at her rate of wear; infinite where there is no wear."""
        if self.margin_mm < 0:
            return 0.0
        if self.wear_mm_per_year == 0:
            return math.inf
        return round(self.margin_mm / self.wear_mm_per_year, 9)


@dataclass(frozen=True)
class SurveyedArea:
    """One hull area, as `survey_areas` finds it.

    Attributes
    ----------
    name, readings, gaugings
        The hull area, its rows of the survey, and those with a thickness.
    design_panel
        The net panel, as every other ship study takes it.
    as_built_mm, gauged_mm
        The means of its readings. With none, the corrosion addition is used up evenly.
    rule_load_kn_m, rule_height_m
        The class's design line load on the area, and its height.
    """

    name: str
    readings: tuple[SurveyReading, ...]
    gaugings: tuple[Gauging, ...]
    design_panel: StiffenedPanel
    as_built_mm: float
    gauged_mm: float
    rule_load_kn_m: float
    rule_height_m: float

    def panel(self, plate_mm: float) -> StiffenedPanel:
        """Her frames under a plate of this very thickness: nothing more is deducted."""
        return replace(self.design_panel, plate_mm=plate_mm, wear_mm=0.0)

    @property
    def final_panel(self) -> StiffenedPanel:
        """For the rest of her life: the thinnest plate at its thinnest, or else the net one."""
        if not self.gaugings:
            return self.design_panel
        return self.panel(min(gauging.final_mm for gauging in self.gaugings))

    @property
    def dents(self) -> tuple[SurveyReading, ...]:
        """The readings with a dent."""
        return tuple(reading for reading in self.readings if reading.dent_mm)

    @property
    def ice_dents_mm(self) -> list[float] | None:
        """The depths of the dents that ice made; None if dents were not recorded here."""
        if all(reading.dent_mm is None for reading in self.readings):
            return None
        return [dent.dent_mm for dent in self.readings if dent.dent_mm and dent.by_ice]

    def dent_load_kn_m(self, dent: SurveyReading, load_height_m: float = 0.075) -> float:
        """The line load that leaves this dent in the plate as gauged there, or else on average."""
        panel = self.panel(dent.plate_thickness_mm or self.gauged_mm)
        return float(panel.plate_capacity_kn_m(dent.dent_mm or 0.0, load_height_m))


def survey_areas(
    ship: Ship,
    hull: Scantlings,
    readings: Sequence[SurveyReading],
    years_in_service: float,
    remaining_years: float,
    allowed_wear_percent: float | None = None,
) -> dict[str, SurveyedArea]:
    """Hold each reading of a survey against its renewal limit, area by area.

    Parameters
    ----------
    ship, hull
        The ship as built, and `scantle` of her.
    readings
        From `read_survey`.
    years_in_service, remaining_years
        Her age at the survey, and the years that she is still to trade.
    allowed_wear_percent
        Her society's limit, as a share of the plate as built.

    Returns
    -------
    dict of str to SurveyedArea
        Every area that her class strengthens, whether or not it has readings.

    Notes
    -----
    A Polar Class plate is renewed below the required net thickness plus 0.5 mm (IACS UR I2, not
    checked against the text), or at `allowed_wear_percent` if that comes first. The Finnish-Swedish
    rules state no limit: it is `allowed_wear_percent`, or else is assumed to be the required net
    thickness. A limit from the rule is rounded up to 0.1 mm. The survey's own limit replaces all.

    Wear is taken as steady::

        rate = (as built - gauged)/age,   years left = (gauged - limit)/rate

    Examples
    --------
    >>> from icelib.resources import shipped
    >>> from icelib.shell import read_ship, scantle
    >>> ship = read_ship(shipped("data", "ships", "ia_super_tanker.yaml"))
    >>> areas = survey_areas(ship, scantle(ship), [SurveyReading("bow", 20.5)], 15, 10)
    >>> (gauging,) = areas["bow"].gaugings
    >>> gauging.renewal_limit_mm, round(gauging.years_left)
    (19.1, 14)
    """
    check_sizes(remaining_years=remaining_years)
    given = {
        "years_in_service": years_in_service,
        "allowed_wear_percent": allowed_wear_percent or 0,
    }
    require(given, years_in_service=(0, 200), allowed_wear_percent=(0, 90))
    if "bow intermediate" not in hull.areas:  # Her bow reaches that far.
        readings = [replace(r, area="bow") if r.area == "bow intermediate" else r for r in readings]
    if outside := [reading for reading in readings if reading.area not in hull.areas]:
        names = listed(dict.fromkeys(reading.area for reading in outside))
        found = f"{on_lines([reading.line for reading in outside])} of the survey ({names})"
        has = f"the areas that are assessed for {hull.ice_class} are {listed(hull.areas)}"
        if len(outside) == len(readings):
            raise InputError(f"no reading can be used on {found}: {has}")
        warn(f"The readings on {found} are not used: {has}.", code="unused-rows")
    areas = {}
    for name, check in hull.areas.items():
        own = tuple(reading for reading in readings if reading.area == name)
        rule = _Wear(check, hull.ice_class, years_in_service, remaining_years, allowed_wear_percent)
        gaugings = tuple(rule.gauging(r, r.plate_thickness_mm) for r in own if r.plate_thickness_mm)
        areas[name] = SurveyedArea(
            name,
            own,
            gaugings,
            ship.panel_of(check, hull.ice_class),
            fmean([gauging.as_built_mm for gauging in gaugings] or [check.plate_mm]),
            fmean([gauging.gauged_mm for gauging in gaugings] or [rule.expected_mm]),
            *_rule_load(check, hull.ice_class),
        )
    _warn_of_doubts(hull, [gauging for area in areas.values() for gauging in area.gaugings])
    return areas


@dataclass(frozen=True)
class _Wear:
    """How one area's plating wears, and how far it may."""

    check: AreaCheck
    ice_class: str
    age_years: float
    remaining_years: float
    allowed_percent: float | None

    @property
    def expected_mm(self) -> float:
        spent = self.age_years / (self.age_years + self.remaining_years)
        return float(self.check.plate_mm - spent * self.check.sheet["tc"])

    def limit_mm(self, as_built_mm: float) -> float:
        polar = self.ice_class in POLAR_CLASSES
        net_mm = self.check.sheet["tn"] + (_POLAR_MARGIN_MM if polar else 0.0)
        by_rule_mm = math.ceil(round(10 * net_mm, 6)) / 10
        if self.allowed_percent is None:
            return by_rule_mm
        by_society_mm = as_built_mm * (1 - self.allowed_percent / 100)
        return max(by_rule_mm, by_society_mm) if polar else by_society_mm

    def gauging(self, reading: SurveyReading, gauged_mm: float) -> Gauging:
        built_mm = reading.as_built_mm or self.check.plate_mm
        limit_mm = reading.renewal_limit_mm or self.limit_mm(built_mm)
        if self.age_years < _LEAST_AGE_YEARS:
            # Only what is left of the corrosion addition is still to go.
            final_mm = min(gauged_mm, max(built_mm - self.check.sheet["tc"], built_mm / 2))
            rate = (gauged_mm - final_mm) / self.remaining_years
        else:
            rate = max(built_mm - gauged_mm, 0.0) / self.age_years
            final_mm = max(gauged_mm - rate * self.remaining_years, min(gauged_mm, limit_mm))
        return Gauging(reading, gauged_mm, built_mm, limit_mm, rate, final_mm)


def _rule_load(check: AreaCheck, ice_class: str) -> tuple[float, float]:
    sheet = check.sheet
    if ice_class in POLAR_CLASSES:
        return 1000 * sheet["AF"] * sheet["Q"], sheet["b"]
    return 1000 * sheet["p"] * sheet["h"], sheet["h"]


def _warn_of_doubts(hull: Scantlings, gaugings: list[Gauging]) -> None:
    low, high = _BELIEVABLE
    odd = [g for g in gaugings if not low <= g.gauged_mm / g.as_built_mm <= high]
    if odd:
        warn(
            f"The survey's thickness on {on_lines([g.reading.line for g in odd])} is far from the "
            f"plate as built ({odd[0].gauged_mm:g} against {odd[0].as_built_mm:g} mm). Check the "
            "reading, its area and the ship file.",
            code="reading-doubtful",
        )
    if thin := [g.reading.line for g in gaugings if g.as_built_mm < g.renewal_limit_mm]:
        warn(
            f"On {on_lines(thin)} of the survey, even the plate as built is below the renewal "
            "limit. Check her ice class and the limit.",
            code="limit-above-as-built",
        )
    unstated = (g.reading.area for g in gaugings if g.reading.as_built_mm is None)
    if sized := [name for name in dict.fromkeys(unstated) if hull.areas[name].members[0].chosen]:
        warn(
            f"The ship file gives no plate for the {listed(sized)}, so the wear is counted from "
            "the least plate of her class.",
            code="as-built-assumed",
        )
