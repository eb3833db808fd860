"""Inputs of baltic_reliability. The defaults are the bow of MT Kemira in the Bay of Bothnia."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import field_validator, model_validator

from icelib.errors import InputError
from icelib.studies import _exposure
from icelib.studies.damage_inputs import ExposureInputs
from icelib.studies.definition import ShipInputs, Study, from_ship, study_input
from icelib.studies.shared_inputs import shared_input
from icelib.studies.shell_inputs import LineLoadInputs, _known_profile, _model_cov

if TYPE_CHECKING:
    from icelib.shell import Ship

_PAPERS_PROFILE = "HP 260x10"


class _Shell(ShipInputs):
    sea_area: Literal["Bay of Bothnia", "Gulf of Finland"] = shared_input(
        "sea_area",
        "Bay of Bothnia",
        "published",
        "Your own load or a voyage replaces it.",
        primary=True,
    )
    plate_thickness_mm: float = shared_input(
        "plate_thickness_mm",
        20.0,
        "published",
        "Deduct any wear first.",
        label="Net plate thickness",
        primary=True,
        ge=4,
        le=120,
        slider=(10, 40),
    )
    frame_spacing_mm: float = shared_input(
        "frame_spacing_mm", 350.0, "published", primary=True, ge=150, le=1500, slider=(250, 800)
    )
    span_m: float = shared_input(
        "span_m", 3.2, "published", group="Structure", ge=0.5, le=10, slider=(1, 5)
    )
    plastic_modulus_cm3: float = study_input(
        1206.0,
        "Plastic modulus of a frame",
        "cm³",
        "Of the frame with its plate, at midspan. The default follows from the paper's Eq. 22.",
        "inferred",
        group="Structure",
        ge=20,
        le=50000,
        slider=(300, 4000),
        log=True,
    )
    profile: str | None = shared_input(
        "profile",
        None,
        "assumed",
        "It replaces the plastic modulus.",
        group="Structure",
        max_length=60,
    )
    yield_mean_mpa: float = shared_input(
        "yield_mean_mpa", 290.0, "published", group="Structure", ge=150, le=1200, slider=(235, 600)
    )
    yield_sd_mpa: float = shared_input(
        "yield_sd_mpa", 22.4, "published", group="Structure", ge=0, le=150, slider=(0, 40)
    )
    hull_area: Literal["bow", "bow intermediate", "midbody", "stern"] = shared_input(
        "hull_area", "bow", "published", group="Ship"
    )
    displacement_t: float | None = shared_input(
        "displacement_t",
        None,
        "assumed",
        "If unset, it is that of the ship on which the load was measured.",
        group="Ship",
        ge=100,
        le=600000,
        slider=(1000, 200000),
        log=True,
        automatic=True,
    )
    power_kw: float | None = shared_input(
        "power_kw",
        None,
        "assumed",
        "If unset, it is that of the ship on which the load was measured.",
        group="Ship",
        ge=100,
        le=200000,
        slider=(1000, 60000),
        log=True,
        automatic=True,
    )


class Inputs(LineLoadInputs, ExposureInputs, _Shell):
    """A transversely framed shell, its steel, and the load that it meets."""

    # Off, since the defaults are the paper's own case.
    load_cov: float = _model_cov("load_cov", 0.0)
    capacity_cov: float = _model_cov("capacity_cov", 0.0)

    _profile = field_validator("profile")(_known_profile)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.check_panel(self.frame_spacing_mm, self.span_m)
        if self.profile is not None and self.changed("plastic_modulus_cm3"):
            raise ValueError("give profile or plastic_modulus_cm3, not both")
        if (self.displacement_t is None) != (self.power_kw is None):
            raise ValueError("give displacement_t and power_kw together, or neither")
        if self.yield_sd_mpa > 0.2 * self.yield_mean_mpa:
            raise ValueError(
                "yield_sd_mpa must be at most 20% of yield_mean_mpa, or the normal yield stress "
                "is too often negative"
            )
        return self


def _from_ship(ship: "Ship", given: Mapping[str, Any]) -> dict[str, Any]:
    name = given.get("hull_area", "bow")
    area = ship.area(name)
    if area.framing != "transverse" or area.framing_angle_deg is not None:
        raise InputError(
            f"the ship's {name} is not framed transversely, as this study's formulas are: check "
            "it with ice_class_check"
        )
    names = ["frame_spacing_mm", "span_m", "yield_mean_mpa", "yield_sd_mpa"]
    if "plastic_modulus_cm3" not in given:
        if area.profile is None and given.get("profile") is None:
            raise InputError(
                f"the ship file gives no profile for the {name}: add it there, or give profile or "
                "plastic_modulus_cm3"
            )
        names.append("profile")
    values = ship.inputs(*names, "displacement_t", "power_kw", area=name)
    return values | {"plate_thickness_mm": ship.net_plate_mm(name)}


STUDY = Study(
    name="baltic_reliability",
    title="Reliability of plating and frames in Baltic ice",
    question="How likely is a dent in the plating, or a bent frame, in a life in Baltic ice?",
    source=(
        "Kujala (2008), Reliability of ice-strengthened shell structures of ships navigating in "
        "the Baltic Sea, Journal of Structural Mechanics 41"
    ),
    inputs=Inputs,
    suppliers=(from_ship(_from_ship), _exposure.from_voyage(_exposure.days)),
    presets={
        "MT Kemira, Bay of Bothnia": {},
        "MT Kemira, Gulf of Finland": {"sea_area": "Gulf of Finland", "days_in_ice": 200},
        "MT Kemira, with the paper's profile": {"profile": _PAPERS_PROFILE},
        "MT Kemira, with model error": {"load_cov": 0.15, "capacity_cov": 0.1},
    },
)
