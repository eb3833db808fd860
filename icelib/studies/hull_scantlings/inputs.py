"""Inputs of hull_scantlings. The structure is in the ship file; the default is the PC5 example."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal

from pydantic import field_validator

from icelib.resources import shipped
from icelib.studies import _exposure
from icelib.studies.definition import ShipInputs, Study, from_ship, study_input
from icelib.studies.shell_inputs import LineLoadInputs

if TYPE_CHECKING:
    from icelib.shell import Ship

_EXAMPLE = shipped("data", "ships", "pc5_research_ship.yaml")
_TANKER = str(shipped("data", "ships", "ia_super_tanker.yaml"))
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
    ice_class: _Class = study_input(
        "PC5",
        "Ice class",
        "",
        "A Finnish-Swedish class or a Polar Class.",
        "assumed",
        primary=True,
    )
    displacement_t: float = study_input(
        13632.0,
        "Displacement",
        "t",
        "Displacement at the upper ice waterline.",
        "published",
        primary=True,
        ge=100,
        le=600000,
        slider=(1000, 200000),
        log=True,
    )
    power_kw: float = study_input(
        9000.0,
        "Power",
        "kW",
        "Continuous output available in ice.",
        "published",
        primary=True,
        ge=100,
        le=200000,
        slider=(1000, 60000),
        log=True,
    )
    frame_spacing_mm: float | None = study_input(
        None,
        "Frame spacing",
        "mm",
        "In every area. Automatic: each area's own.",
        "assumed",
        primary=True,
        ge=150,
        le=1500,
        slider=(250, 800),
    )
    use_fitted: bool = study_input(
        True,
        "Check what is fitted",
        "",
        "Otherwise the ship's plates and profiles are set aside, and all are sized anew.",
        "assumed",
        primary=True,
    )
    yield_stress_mpa: float | None = study_input(
        None,
        "Yield stress",
        "MPa",
        "Specified minimum, in every area. Automatic: the ship's.",
        "assumed",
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
        "Of the unconfirmed formulas, as in wedge_deg=140; girder_usage=0.7. "
        "The report lists them.",
        "assumed",
        group="Ship and structure",
        max_length=2000,
    )
    ice_thickness_m: float | None = study_input(
        None,
        "Ice thickness",
        "m",
        "For the safe speed. Automatic: the class's own ice.",
        "assumed",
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
    crushing_strength_mpa: float | None = study_input(
        None,
        "Crushing strength",
        "MPa",
        "Pressure on 1 m². Automatic: the Polar Class's own, or PC7's for a Baltic class.",
        "assumed",
        group="Safe speed",
        ge=0.3,
        le=10,
        slider=(1, 6),
    )
    flexural_strength_mpa: float | None = study_input(
        None,
        "Flexural strength",
        "MPa",
        "Automatic: as for the crushing strength.",
        "assumed",
        group="Safe speed",
        ge=0.1,
        le=3,
        slider=(0.3, 1.5),
    )
    sea_area: Literal["Bay of Bothnia", "Gulf of Finland"] = study_input(
        "Bay of Bothnia",
        "Sea area",
        "",
        "Bow loads of MT Kemira for the safety index, unless you give your own load.",
        "published",
        group="Load and target",
    )

    @field_validator("constants")
    @classmethod
    def _known(cls, text: str | None) -> str | None:
        if text is not None:
            from icelib.strength._constants import rule_constants

            rule_constants(_replaced(text))
        return text


class Inputs(LineLoadInputs, _Hull):
    """A ship, her class, the floe for the safe speed, and the load for the safety index."""

    voyage_file: str | None = _exposure.VOYAGE_FILE
    days_in_ice: float = study_input(
        980.0,
        "Days in ice",
        "days",
        "Days in ice over the ship's whole life, not in one year.",
        "published",
        group="Load and target",
        ge=0.5,
        le=36500,
        slider=(10, 5000),
        log=True,
    )
    permanent_set_mm: float = study_input(
        25.0,
        "Permanent set",
        "mm",
        "Depth of the dent that counts as damage to the plating.",
        "published",
        group="Load and target",
        ge=0,
        le=300,
        slider=(0, 60),
    )
    target_beta: float | None = study_input(  # type: ignore[assignment]
        None,
        "Target index",
        "",
        "Safety index wanted over the whole exposure. Without it, the class alone is judged.",
        "assumed",
        group="Load and target",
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
        "IA Super tanker": {"ship_file": _TANKER},
        "Research ship against PC4": {"ice_class": "PC4"},
        "Sized as a PC3 icebreaker": {"ice_class": "PC3", "icebreaker": True, "use_fitted": False},
    },
    suppliers=(from_ship(_from_ship), _exposure.from_voyage(_exposure.days)),
)
