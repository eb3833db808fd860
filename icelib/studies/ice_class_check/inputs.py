"""Inputs of ice_class_check. The defaults are an invented ship of 13,687 t and 9 MW."""

from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import field_validator, model_validator

from icelib.errors import InputError
from icelib.strength import rule_constants
from icelib.strength.polar_class import VERTICAL_BOW_CONSTANTS, takes_bow_load
from icelib.studies import _exposure
from icelib.studies.damage_inputs import ExposureInputs
from icelib.studies.definition import Study, from_ship, study_input
from icelib.studies.ice_class_check._ship import ShipField
from icelib.studies.ice_class_check.rules import (
    CONSTANT_INPUTS,
    polar_bow,
    requirement,
)
from icelib.studies.shared_inputs import shared_input
from icelib.studies.shell_inputs import LineLoadInputs, _known_profile

if TYPE_CHECKING:
    from icelib.shell import Ship

ARCTIC_RAMS = "Arctic rams"
_FROM_SHIP = (
    "ice_class",
    "displacement_t",
    "frame_spacing_mm",
    "span_m",
    "yield_stress_mpa",
    "plate_thickness_mm",
    "corrosion_addition_mm",
    "yield_bias",
    "yield_cov",
    "profile",
    "end_factor",
    "longitudinal_end_factor",
    "brackets",
    "simple_support",
    "web_angle_deg",
    "stringers",
    "effective_protection",
)
_BOW = ("bow_stations", "waterline_angles_deg", "normal_frame_angles_deg")


class _Ship(ShipField):
    load_model: Literal["Bay of Bothnia", "Gulf of Finland", "Arctic rams"] = study_input(
        "Bay of Bothnia",
        "Ice that she meets",
        "",
        "The ice of a Baltic sea area, or rams into old floes. A voyage replaces it.",
        "published",
        group="Load and target",
    )
    rams_per_year: float = shared_input(
        "rams_per_year",
        100.0,
        "assumed",
        "For the load model Arctic rams.",
        group="Load and target",
        ge=1,
        le=100000,
        slider=(1, 10000),
        log=True,
    )


class Inputs(LineLoadInputs, ExposureInputs, _Ship):
    """A ship, one of its plate fields, the class it is built to, and the load that it meets."""

    _profile = field_validator("profile")(_known_profile)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.check_panel(self.frame_spacing_mm, self.span_m)
        if self.framing_angle_deg is not None and self.changed("framing"):
            raise ValueError("give framing or framing_angle_deg, not both")
        if self.area_factor is not None and not self.ice_class.startswith("PC"):
            raise ValueError("area_factor belongs to the Polar Classes: unset it, or choose one")
        polar_bow(self)
        requirement(self, self.ice_class)
        return self


def _from_ship(ship: "Ship", given: Mapping[str, Any]) -> dict[str, Any]:
    area, ice_class = given.get("hull_area", "bow"), given.get("ice_class", ship.ice_class) or ""
    values = ship.inputs(*_FROM_SHIP, area=area)
    if area == "stern" and ship.propulsion and ship.propulsion.astern_in_ice:
        raise InputError("a stern for going astern counts as a bow: check it with hull_scantlings")
    values["area_factor"] = ship.area_factor(area, ice_class)
    for name, (constant, factor) in CONSTANT_INPUTS.items():
        if constant in ship.constants:
            values[name] = factor * ship.constants[constant]
    if given.get("framing") is None and given.get("framing_angle_deg") is None:
        values |= ship.inputs("framing", "framing_angle_deg", area=area)
    # A Polar Class asks for no power, but the safety indices scale a Baltic load by it.
    polar = ice_class.startswith("PC")
    if ship.propulsion or not polar or given.get("load_model") != ARCTIC_RAMS:
        values |= ship.inputs("power_kw")
    # Elsewhere the bow only serves the comparison of the classes.
    if polar and takes_bow_load(ice_class, area):
        values |= dict.fromkeys(_BOW) | _bow_of(ship)
    else:
        with suppress(InputError):
            values |= _bow_of(ship)
    if "patch_limited" in ship.constants:
        values["limit_patch_height"] = bool(ship.constants["patch_limited"])
    return values


def _bow_of(ship: "Ship") -> dict[str, Any]:
    if ship.bow() is None:
        return {}
    constants = rule_constants(ship.constants)
    vertical = tuple(constants[name] for name in VERTICAL_BOW_CONSTANTS)
    return ship.inputs(*_BOW, "bow_form") | {"vertical_bow_constants": vertical}


STUDY = Study(
    name="ice_class_check",
    title="Ice-class shell and the safety that it gives",
    question="What shell does the ice class require, and how likely is damage in her ice?",
    source=(
        "Finnish-Swedish Ice Class Regulations (Traficom 2021); IACS UR I2 for the Polar Classes, "
        "from second-hand extracts"
    ),
    inputs=Inputs,
    suppliers=(from_ship(_from_ship), _exposure.from_voyage(_exposure.days)),
    presets={
        "IA Super bow, Bay of Bothnia": {},
        "IA midbody with longitudinals": {
            "ice_class": "IA",
            "hull_area": "midbody",
            "framing": "longitudinal",
        },
        "PC2 bow, Arctic rams": {"ice_class": "PC2", "load_model": ARCTIC_RAMS},
        "PC6 bow as built": {
            "ice_class": "PC6",
            "plate_thickness_mm": 21,
            "profile": "T 340x12+90x14",
        },
    },
)
