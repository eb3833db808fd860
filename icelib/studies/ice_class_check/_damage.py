"""The inputs as a ship, for the shared damage assessment of her shell and of each class's."""

from contextlib import suppress

import pandas as pd

from icelib._numbers import rounded_up
from icelib._words import counted
from icelib.errors import InputError, collect_warnings
from icelib.loads import BowContact, old_ice
from icelib.shell import Ship, read_ship
from icelib.studies.damage import Damage
from icelib.studies.damage_load import exposure_load
from icelib.studies.ice_class_check import rules
from icelib.studies.ice_class_check.inputs import _BOW, _FROM_SHIP, ARCTIC_RAMS, Inputs

_OTHERS = ("power_kw", "framing", "framing_angle_deg", "area_factor")
_ANY_FORM = {"entrance_angle_deg": 40.0, "stem_angle_deg": 25.0, "shoulder_slope_deg": 65.0}


def ship_of(inputs: Inputs) -> Ship:
    """The ship of the file, or one of usual proportions, with the inputs' values."""
    ship = read_ship(inputs.ship_file) if inputs.ship_file else Ship.typical(inputs.displacement_t)
    values = {name: getattr(inputs, name) for name in (*_FROM_SHIP, *_OTHERS)}
    return ship.with_values(inputs.hull_area, constants=rules._constants(inputs), **values)


def _with_stations(inputs: Inputs, ship: Ship) -> Ship:
    """The ship with the bow that the Polar Class rule is given here."""
    values = {name: getattr(inputs, name) for name in (*_BOW, "bow_form")}
    if ship.hull_form is None and inputs.bow_form != "icebreaking":
        # A ship keeps the form of her bow in her hull form. The stations override the rest of it.
        values |= _ANY_FORM | {"bow_length_m": 0.3 * ship.particulars.length_m}
    return ship.with_values(inputs.hull_area, **values)


def _contact(inputs: Inputs, ship: Ship) -> BowContact:
    """The invented default stations are left out, for the usual bow of the load model."""
    typed = [name for name in inputs.changed(*_BOW) if inputs.sources.get(name, "user") == "user"]
    return (_with_stations(inputs, ship) if typed else ship).bow_contact()


def assessed(inputs: Inputs, rule: rules.Requirement, *, frame_has_rule: bool) -> Damage:
    """The shell as fitted, or else the least that the rule allows.

    Longitudinals for which the rule has no formula are assessed only if their profile is given.
    """
    ship, area = ship_of(inputs), inputs.hull_area
    floes, years = inputs.rams_per_year, inputs.service_years
    rams = f"{counted(years, 'year')} of {counted(floes, 'ram')} a year into old floes"
    load = exposure_load(
        inputs,
        _contact(inputs, ship),
        area,
        sea_area=None if inputs.load_model == ARCTIC_RAMS else inputs.load_model,
        own_ice=(old_ice(floes * years, speed_knots=inputs.ice_speed_knots), rams),
    )
    ship, minimum = _with_stations(inputs, ship), None
    with collect_warnings():
        if not frame_has_rule:
            plate_mm = inputs.plate_thickness_mm or rounded_up(rule.thickness_mm)
            addition = {"corrosion_addition_mm": rule.corrosion_addition_mm}
            ship = ship.with_values(area, ice_class=None, plate_thickness_mm=plate_mm, **addition)
        elif inputs.plate_thickness_mm or inputs.profile:
            minimum = ship.minimum_panel(area)
        panel = ship.panel(area)
    return Damage.of(
        inputs,
        panel,
        load,
        minimum=minimum,
        ice_class=inputs.ice_class,
        area=area,
        yield_cov=inputs.yield_cov,
    )


def class_table(inputs: Inputs, damage: Damage) -> pd.DataFrame:
    """The minimum shell of every class, in the same ice."""
    ship, rows = _with_stations(inputs, ship_of(inputs)), []
    for name in rules.ICE_CLASSES:
        with suppress(InputError), collect_warnings():
            rules.requirement(inputs, name)  # It refuses a plate field that the class lacks.
            found = damage.found.of(ship.minimum_panel(inputs.hull_area, name))
            sizes = name, found.panel.plate_as_built_mm, found.panel.frame.name
            rows.append((*sizes, found.dent_probability, found.frame_set_probability))
    columns = ["ice_class", "plate_as_built_mm", "profile"]
    return pd.DataFrame(rows, columns=[*columns, "dent_probability", "frame_set_probability"])
