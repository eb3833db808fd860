"""Inputs of hull_survey. The default is the example tanker, with a synthetic survey."""

from typing import Literal

from icelib.resources import shipped
from icelib.studies import _exposure
from icelib.studies.damage_inputs import ExposureInputs
from icelib.studies.definition import ShipInputs, Study, study_input
from icelib.studies.shared_inputs import shared_input

EXAMPLE_SHIP = shipped("data", "ships", "ia_super_tanker.yaml")
EXAMPLE_SURVEY = shipped("data", "examples", "survey.csv")
_LIMITS, _UPDATE, _DAMAGE = "Limits", "Update from the dents", "Damage assessment"


class _Survey(ShipInputs):
    survey_file: str | None = study_input(
        None,
        "Survey",
        "",
        "A table with the columns area, plate_thickness_mm (as gauged) and dent_mm. With no ship "
        "file either, it is a synthetic survey of the example tanker.",
        "synthetic",
        primary=True,
        file=True,
    )
    years_in_service: float = study_input(
        15.0,
        "Years in service",
        "years",
        "Her age at the survey.",
        "synthetic",
        primary=True,
        ge=0,
        le=100,
        slider=(0, 40),
    )
    service_years: float = shared_input(
        "service_years",
        25.0,
        "assumed",
        "It runs from her delivery, and her days in ice are spread evenly over it.",
        primary=True,
        ge=1,
        le=100,
        slider=(5, 50),
    )
    hull_area: Literal["bow", "bow intermediate", "midbody", "stern"] = shared_input(
        "hull_area",
        "bow",
        "assumed",
        "Its probabilities stand first. Every surveyed area is judged.",
        primary=True,
    )
    sea_area: Literal["Bay of Bothnia", "Gulf of Finland"] = shared_input(
        "sea_area", "Bay of Bothnia", "published", "A voyage replaces it.", primary=True
    )
    allowed_wear_percent: float | None = study_input(
        None,
        "Allowed wear",
        "%",
        "Her society's limit, as a share of the plate as built. If unset, plating is renewed at "
        "the required net thickness, plus 0.5 mm for a Polar Class. That Polar Class limit always "
        "holds too.",
        "assumed",
        group=_LIMITS,
        automatic=True,
        ge=1,
        le=50,
        slider=(5, 30),
    )
    allowed_dent_mm: float | None = study_input(
        None,
        "Allowed dent",
        "mm",
        "The deepest that her society leaves unrepaired. If unset, it is the permanent set that "
        "counts as damage.",
        "assumed",
        group=_LIMITS,
        automatic=True,
        ge=0,
        le=300,
        slider=(5, 60),
    )
    least_reported_dent_mm: float = study_input(
        10.0,
        "Least reported dent",
        "mm",
        "An area with no dent in the survey has none as deep as this. The default is the "
        "shallowest in Oamen's table.",
        "inferred",
        group=_UPDATE,
        ge=1,
        le=100,
        slider=(2, 30),
    )
    every_dent_listed: bool = study_input(
        False,
        "Every dent is listed",
        "",
        "The survey lists each dent from that depth, so that their number counts. Otherwise only "
        "the deepest of each area does.",
        "assumed",
        group=_UPDATE,
    )
    frame_spaces: int = study_input(
        30,
        "Independent frame spaces",
        "",
        "How many in each area are loaded independently. With more, the same dent points to a "
        "lower load.",
        "assumed",
        group=_UPDATE,
        ge=1,
        le=5000,
        slider=(1, 300),
    )
    remaining_load_cov: float = study_input(
        0.15,
        "Load COV that remains",
        "",
        "The uncertainty that no survey removes, since her winters and her trade will differ from "
        "those that she has had. The default is that of a measured load.",
        "assumed",
        group=_UPDATE,
        ge=0,
        le=1,
        slider=(0, 0.4),
    )
    load_height_m: float = shared_input(
        "load_height_m",
        0.075,
        "published",
        "It is used only to state the load that made each dent.",
        group=_UPDATE,
        ge=0.02,
        le=3,
        slider=(0.05, 1),
    )


class Inputs(_Survey, ExposureInputs):
    """A ship, her survey, her age, her society's limits and her exposure."""

    target_probability: float | None = shared_input(
        "target_probability",
        None,
        "assumed",
        "It is for the rest of her life, in each surveyed area. If unset, only the readings are "
        "judged.",
        group=_DAMAGE,
        ge=1e-6,
        le=0.9,
        slider=(0.001, 0.5),
        log=True,
    )


STUDY = Study(
    name="hull_survey",
    title="Survey of a ship in service",
    question="She has worn plating and dents: may she keep trading, and for how long?",
    source=(
        "Renewal limit of IACS UR I2, from second-hand extracts; Baltic dents from Oamen (2019). "
        "It supports a surveyor's decision, and does not replace one"
    ),
    inputs=Inputs,
    presets={
        "Tanker at 15 years": {},
        "Her society allows 20% wear": {"allowed_wear_percent": 20},
        "Five more years in ice": {
            "allowed_wear_percent": 20,
            "service_years": 30,
            "days_in_ice": 1176,
            "target_probability": 0.1,
        },
        "Her midbody": {"hull_area": "midbody"},
    },
    suppliers=(_exposure.from_voyage(_exposure.days),),
)
