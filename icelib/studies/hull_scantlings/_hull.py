"""The ship that the inputs describe, her check, and the sizes that would pass."""

from functools import lru_cache
from typing import TypeVar

from pydantic import BaseModel

from icelib.errors import collect_warnings, warn
from icelib.shell import (
    Scantlings,
    Ship,
    engine_power,
    lightest_belt,
    plate_size_mm,
    read_ship,
    scantle,
    unfitted,
    with_areas,
)
from icelib.strength.finnish_swedish import BALTIC_CLASSES
from icelib.strength.polar_class import POLAR_CLASSES
from icelib.studies.hull_scantlings.inputs import EXAMPLE, Inputs, _replaced

_Part = TypeVar("_Part", bound=BaseModel)
_OF_THE_SHIP = ("displacement_t", "power_kw", "icebreaker", "azimuthing", "astern_in_ice")
_STEM = ("stem", "blunt bow")


def _with(part: _Part, **values: object) -> _Part:
    return part.model_copy(update=values)


def described(inputs: Inputs) -> Ship:
    """The ship file's ship with the inputs put in, but for the frame spacing."""
    ship = read_ship(inputs.ship_file or EXAMPLE)
    typed = {name: getattr(inputs, name) for name in _OF_THE_SHIP}
    # Only what differs is put in, so that her own file's defaults stay defaults in the new one.
    own = ship.inputs(*_OF_THE_SHIP)
    ship = ship.with_values(
        ice_class=ship.ice_class or inputs.ice_class,
        constants=_replaced(inputs.constants),
        **{name: value for name, value in typed.items() if value != own[name]},
    )
    if inputs.yield_stress_mpa not in (None, ship.steel.yield_stress_mpa):
        steel = _with(
            ship.steel, yield_stress_mpa=inputs.yield_stress_mpa, ultimate_stress_mpa=None
        )
        ship = _with(ship, steel=steel)
    if inputs.yield_stress_mpa is not None:
        ship = with_areas(ship, yield_stress_mpa=None)
    return ship if inputs.use_fitted else unfitted(ship)


def spaced(ship: Ship, frame_spacing_mm: float | None) -> Ship:
    return ship if frame_spacing_mm is None else with_areas(ship, frame_spacing_mm=frame_spacing_mm)


def kind(inputs: Inputs) -> str | None:
    return None if inputs.profile_kind == "any" else inputs.profile_kind


@lru_cache(maxsize=8)
def _checked(ship: Ship, ice_class: str, kind: str | None) -> tuple[Scantlings, list[str]]:
    with collect_warnings() as raised:
        return scantle(ship, ice_class, kind), raised


def checked(ship: Ship, inputs: Inputs) -> Scantlings:
    """The ship against the class, kept for the sketch and for sliders that leave her alone."""
    hull, raised = _checked(ship, inputs.ice_class, kind(inputs))
    for message in raised:
        warn(message)
    return hull


@lru_cache(maxsize=256)
def least_mass_t(ship: Ship, ice_class: str, kind: str | None) -> float | None:
    """The lightest belt; None where no standard profile passes."""
    belt = lightest_belt(ship, ice_class, kind)
    passed = all(area.members[1].passed for area in belt.areas.values())
    return belt.belt_mass_t if passed else None


def classes_of_rule(ice_class: str) -> list[str]:
    """The classes of the same rule, the highest first."""
    return list(POLAR_CLASSES if ice_class in POLAR_CLASSES else BALTIC_CLASSES)


def next_class(ice_class: str) -> str | None:
    classes = classes_of_rule(ice_class)
    return classes[classes.index(ice_class) - 1] if ice_class != classes[0] else None


def _without(ship: Ship, name: str, member: str) -> Ship:
    """The ship with one member left for the rule to size."""
    area = ship.areas.get(name)  # type: ignore[call-overload]
    if area is None or member in ("extent", "steel", *_STEM):
        return ship
    if member in ("stringer", "web frame"):
        key = member.replace(" ", "_")
        area = _with(area, **{key: _with(getattr(area, key), profile=None)})
    else:
        area = _with(area, **{"plate_thickness_mm" if member == "plate" else "profile": None})
    return _with(ship, areas=ship.areas | {name: area})


def mends(ship: Ship, hull: Scantlings, inputs: Inputs) -> dict[tuple[str, str], str]:
    """By area and member, the new sizes that would pass together, with the rest left as it is."""
    before = {(name, member.name): member for name, member in hull.members()}
    # Twice, since a thicker plate may ask for a thicker web.
    for _ in range(2):
        failed = [
            (name, m.name) for name, m in hull.members() if m.passed is False and not m.chosen
        ]
        bare = ship
        for name, member in failed:
            bare = _without(bare, name, member)
        if bare is not ship:
            ship, hull = bare, _checked(bare, inputs.ice_class, kind(inputs))[0]
    stems = {
        key: f"{plate_size_mm(member.demands[0].required):g} mm"
        for key, member in before.items()
        if member.name in _STEM and not member.passed
    }
    return stems | {
        (name, member.name): member.size
        for name, member in hull.members()
        if member.chosen and member.passed and not before[name, member.name].chosen
    }


def powers_kw(ship: Ship, classes: list[str]) -> list[float | None]:
    engines = (engine_power(ship, name) for name in classes)
    return [engine.demands[0].required if engine else None for engine in engines]
