"""A ship with every size filled in, and her ship file."""

import math
from typing import Any

import yaml

from icelib.errors import collect_warnings
from icelib.shell._areas import AreaCheck, plate_size_mm
from icelib.shell._scantlings import scantle
from icelib.shell._ship import Ship
from icelib.shell._ship_file import SHIP_FORMAT
from icelib.shell._ship_parts import Area, Stem, check_grade
from icelib.strength import rules
from icelib.strength.polar_class import POLAR_CLASSES

_GIRDERS = {"stringer": "stringer", "web frame": "web_frame"}
_STEM_PLATES = {"stem": "plate_thickness_mm", "blunt bow": "blunt_plate_thickness_mm"}
# The number in a grade's name, by yield stress. Above these, it is the stress itself.
_GRADE_NUMBERS = {315: 32, 355: 36, 390: 40}


def grade_name(toughness: str, yield_stress_mpa: float) -> str:
    """A grade such as DH36. Mild steel has no grade F, and stronger steel has no grade B."""
    if yield_stress_mpa <= 235 and toughness != "F":
        return toughness
    numbers = (number for most, number in _GRADE_NUMBERS.items() if yield_stress_mpa <= most)
    return f"{toughness.replace('B', 'A')}H{next(numbers, math.ceil(yield_stress_mpa))}"


def _strong_enough(grade: str | None, yield_stress_mpa: float) -> str | None:
    """The grade, or the one of the same toughness for a yield stress that has been raised."""
    try:
        check_grade(grade, yield_stress_mpa)
    except ValueError:
        return grade_name(rules.GRADES[rules.grade_rank(grade or "")], yield_stress_mpa)
    return grade


def _regraded(ship: Ship) -> Ship:
    steel = ship.steel
    grade = _strong_enough(steel.grade, steel.yield_stress_mpa)
    areas = {
        name: area.model_copy(
            update={
                "grade": _strong_enough(area.grade, area.yield_stress_mpa or steel.yield_stress_mpa)
            }
        )
        for name, area in ship.areas.items()
    }
    return ship.model_copy(
        update={"steel": steel.model_copy(update={"grade": grade}), "areas": areas}
    )


def _filled_area(check: AreaCheck, stated: Area, resized: bool) -> Area:
    area = check.area
    values: dict[str, Any] = {
        "plate_thickness_mm": check.plate_mm,
        "profile": check.profile.name,
        "area_factor": area.area_factor,
        "corrosion_addition_mm": area.corrosion_addition_mm,
    }
    for member in check.members:
        if key := _GIRDERS.get(member.name):
            values[key] = getattr(area, key).model_copy(update={"profile": member.size})
        elif member.name == "steel" and member.passed is None:
            toughness = rules.GRADES[int(member.demands[0].required)]
            values["grade"] = grade_name(toughness, area.yield_stress_mpa or 0)
        elif member.name == "extent":
            reaches = zip(("above_waterline_m", "below_waterline_m"), member.demands, strict=False)
            for key, demand in reaches:
                if demand.fitted is None or (resized and not demand.passed):
                    values[key] = demand.required
    return stated.model_copy(update=values)


def _without_girders(area: Area) -> Area:
    girders = {key: getattr(area, key) for key in _GIRDERS.values() if getattr(area, key)}
    bare = {key: girder.model_copy(update={"profile": None}) for key, girder in girders.items()}
    return area.model_copy(update=bare)


def filled_in(
    ship: Ship, ice_class: str | None = None, kind: str | None = None, *, resized: bool = False
) -> Ship:
    """The ship with the rule's size wherever none is fitted.

    Parameters
    ----------
    ship : Ship
        What is fitted stays as it is, whether or not it passes.
    ice_class : str, optional
        The class to size for, which becomes hers. By default it is her own.
    kind : str, optional
        Keeps the chosen frames to FB, HP, L or T.
    resized : bool
        Whether the stem, the Finnish-Swedish girders and a short extent are sized anew too.

    Returns
    -------
    Ship
        With each area that the class strengthens. The Polar Class has no formula for the strength
        of stringers and web frames, so those stay as they are.
    """
    ship = _regraded(ship)
    if resized:
        plates = dict.fromkeys(_STEM_PLATES.values())
        ship = ship.model_copy(update={"stem": ship.stem and ship.stem.model_copy(update=plates)})
        if (ice_class or ship.ice_class) not in POLAR_CLASSES:
            bare = {name: _without_girders(area) for name, area in ship.areas.items()}
            ship = ship.model_copy(update={"areas": bare})
    with collect_warnings():
        hull = scantle(ship, ice_class, kind)
    stem, areas = ship.stem, {str(name): area for name, area in ship.areas.items()}
    for name, check in hull.areas.items():
        areas[name] = _filled_area(check, areas.get(name, check.area), resized)
    bow = ship.areas.get("bow")
    for member in hull.areas["bow"].members:
        key = _STEM_PLATES.get(member.name)
        # A blunt bow that has no plate of its own is judged on the bow's.
        follows = member.name == "blunt bow" and bow and bow.plate_thickness_mm
        if key and (member.chosen or (follows and resized and not member.passed)):
            size_mm = plate_size_mm(member.demands[0].required)
            stem = (stem or Stem()).model_copy(update={key: size_mm})
    return ship.model_copy(update={"ice_class": hull.ice_class, "areas": areas, "stem": stem})


def ship_file_text(ship: Ship) -> str:
    """The text of a ship file, which `read_ship` reads back as the same ship.

    Parameters
    ----------
    ship : Ship
        Defaults that she does not state are left out, so that they stay defaults.

    Returns
    -------
    str
        YAML, without the comments of the file that she came from.
    """
    values = ship.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    content = {"ship_format": SHIP_FORMAT} | {k: v for k, v in values.items() if v != {}}
    return yaml.safe_dump(content, sort_keys=False, allow_unicode=True, width=100)
