"""Inputs of hull_scantlings. The structure is in the ship file; the default is the PC5 example."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal

from pydantic import field_validator

from icelib.resources import shipped
from icelib.studies import _exposure
from icelib.studies.damage_inputs import ExposureInputs
from icelib.studies.definition import ShipInputs, Study, from_ship, study_input
from icelib.studies.hull_scantlings._design_inputs import DesignInputs
from icelib.studies.shared_inputs import shared_input
from icelib.studies.shell_inputs import LineLoadInputs

if TYPE_CHECKING:
    from icelib.shell import Ship

EXAMPLE = shipped("data", "ships", "pc5_research_ship.yaml")
TANKER = str(shipped("data", "ships", "ia_super_tanker.yaml"))
_Class = Literal["IA Super", "IA", "IB", "IC", "PC1", "PC2", "PC3", "PC4", "PC5", "PC6", "PC7"]


def _replaced(text: str | None) -> dict[str, float]:
    """The constants in a text such as `wedge_deg=140; girder_usage=0.7`."""
    items = [item for item in re.split(r"[;\n]|,(?=\s*[A-Za-z])", text or "") if item.strip()]
    pairs = [re.fullmatch(r"\s*(\w+)\s*[=:]\s*(\d*\.?\d+(?:[eE]-?\d+)?)\s*", i) for i in items]
    values = {pair[1]: float(pair[2]) for pair in pairs if pair}
    if len(values) < len(items):
        raise ValueError("write each constant once, as in wedge_deg=140; girder_usage=0.7")
    return values


class _Hull(ShipInputs):
    ice_class: _Class = shared_input(
        "ice_class",
        "PC5",
        "assumed",
        primary=True,
    )
    displacement_t: float = shared_input(
        "displacement_t",
        13632.0,
        "published",
        primary=True,
        ge=100,
        le=600000,
        slider=(1000, 200000),
        log=True,
    )
    power_kw: float = shared_input(
        "power_kw",
        9000.0,
        "published",
        primary=True,
        ge=100,
        le=200000,
        slider=(1000, 60000),
        log=True,
    )
    frame_spacing_mm: float | None = shared_input(
        "frame_spacing_mm",
        None,
        "assumed",
        "It is given to every area. If unset, each area has its own.",
        automatic=True,
        primary=True,
        ge=150,
        le=1500,
        slider=(250, 800),
    )
    optimise: Literal["mass", "cost"] | None = study_input(
        None,
        "Optimise for",
        "",
        "Searches each area's spacing, framing, steel, plate and profile for the least mass or the "
        "least life-cycle cost that meets the class, and the target if you set one.",
        "assumed",
        primary=True,
    )
    use_fitted: bool = study_input(
        True,
        "Check what is fitted",
        "",
        "Otherwise the ship's plates and profiles are set aside, and all are sized anew.",
        "assumed",
        primary=True,
    )
    yield_stress_mpa: float | None = shared_input(
        "yield_stress_mpa",
        None,
        "assumed",
        "It is given to every area. If unset, each area has its own.",
        automatic=True,
        group="Ship and structure",
        ge=200,
        le=1000,
        slider=(235, 690),
    )
    profile_kind: Literal["any", "HP", "T", "L", "FB"] = study_input(
        "any",
        "Frames to choose from",
        "",
        "Bulb flats, tees, angles or flat bars.",
        "assumed",
        group="Ship and structure",
    )
    icebreaker: bool = study_input(
        False,
        "Icebreaker",
        "",
        "A Polar Class icebreaker has higher area factors.",
        "assumed",
        group="Ship and structure",
    )
    azimuthing: bool = study_input(
        False,
        "Azimuthing thrusters",
        "",
        "They raise a Polar Class stern's area factors.",
        "assumed",
        group="Ship and structure",
    )
    astern_in_ice: bool = study_input(
        False,
        "Goes astern in ice",
        "",
        "The stern is then built as a bow.",
        "assumed",
        group="Ship and structure",
    )
    constants: str | None = study_input(
        None,
        "Replaced constants",
        "",
        "Constants of the unchecked formulas, as in wedge_deg=140; girder_usage=0.7. "
        "The report lists them.",
        "assumed",
        group="Ship and structure",
        max_length=2000,
    )
    ice_thickness_m: float | None = shared_input(
        "ice_thickness_m",
        None,
        "assumed",
        "It is that of the floes for the safe speed. If unset, it is 2 m.",
        automatic=True,
        group="Safe speed",
        ge=0.1,
        le=15,
        slider=(0.3, 7),
    )
    floe_diameter_m: float = study_input(
        100.0,
        "Floe diameter",
        "m",
        "Of the round floe that the bow strikes.",
        "assumed",
        group="Safe speed",
        ge=2,
        le=100000,
        slider=(10, 2000),
        log=True,
    )
    crushing_strength_mpa: float | None = shared_input(
        "crushing_strength_mpa",
        None,
        "assumed",
        "If unset, it is that of the load model's old floes.",
        automatic=True,
        group="Safe speed",
        ge=0.3,
        le=10,
        slider=(1, 6),
    )
    flexural_strength_mpa: float | None = shared_input(
        "flexural_strength_mpa",
        None,
        "assumed",
        "If unset, it is that of the load model's old floes.",
        automatic=True,
        group="Safe speed",
        ge=0.1,
        le=3,
        slider=(0.3, 1.5),
    )
    sea_area: Literal["Bay of Bothnia", "Gulf of Finland"] = shared_input(
        "sea_area",
        "Bay of Bothnia",
        "published",
        "A voyage or your own load replaces it.",
        group="Damage assessment",
    )

    @field_validator("constants")
    @classmethod
    def _known(cls, text: str | None) -> str | None:
        if text is not None:
            from icelib.strength import rule_constants

            rule_constants(_replaced(text))
        return text


class Inputs(LineLoadInputs, _Hull, ExposureInputs, DesignInputs):
    """A ship, her class, the floe for the safe speed, her exposure, and the yard."""

    days_in_ice: float = shared_input(
        "days_in_ice",
        980.0,
        "published",
        group="Damage assessment",
        ge=0.5,
        le=36500,
        slider=(10, 5000),
        log=True,
    )
    permanent_set_mm: float = shared_input(
        "permanent_set_mm",
        25.0,
        "published",
        group="Damage assessment",
        ge=0,
        le=300,
        slider=(0, 60),
    )
    target_probability: float | None = shared_input(
        "target_probability",
        None,
        "assumed",
        "It holds for each area of the belt. If unset, the class alone is judged.",
        group="Damage assessment",
        ge=1e-6,
        le=0.9,
        slider=(0.001, 0.5),
        log=True,
    )
    target_beta: float | None = shared_input(  # type: ignore[assignment]
        "target_beta",
        None,
        "assumed",
        "It is another way to give the target probability.",
        label="Target index",
        group="Damage assessment",
        ge=0,
        le=7,
        slider=(0, 5),
    )


def _from_ship(ship: "Ship", given: Mapping[str, Any]) -> dict[str, Any]:
    drive = ("azimuthing", "astern_in_ice") if ship.propulsion else ()
    return ship.inputs("ice_class", "displacement_t", "power_kw", "icebreaker", *drive)


STUDY = Study(
    name="hull_scantlings",
    title="Scantlings of a whole hull",
    question="Does the whole hull meet its ice class, and what would the next class cost?",
    source=(
        "Finnish-Swedish Ice Class Regulations (Traficom 2021); IACS UR I2 for the Polar Classes, "
        "from second-hand extracts. A design aid, not a class approval"
    ),
    inputs=Inputs,
    presets={
        "PC5 research ship": {},
        "IA Super tanker": {"ship_file": TANKER},
        "Research ship against PC4": {"ice_class": "PC4"},
        "Sized as a PC3 icebreaker": {"ice_class": "PC3", "icebreaker": True, "use_fitted": False},
        "Tanker's cheapest belt": {"ship_file": TANKER, "optimise": "cost"},
    },
    suppliers=(from_ship(_from_ship), _exposure.from_voyage(_exposure.days)),
)
