"""The yard's limits and the prices, for the search for the best belt."""

from typing import Literal, Self

from pydantic import model_validator

from icelib.studies.definition import ReportInputs, study_input
from icelib.studies.shared_inputs import shared_input

_YARD, _PRICES = "Yard's limits", "Prices (assumed)"
LAYOUT_LIMITS = ("spacings_mm", "steels_mpa", "framing_choice")
SIZE_LIMITS = ("thinnest_plate_mm", "thickest_plate_mm", "highest_frame_mm")


class DesignInputs(ReportInputs):
    """What the yard can build, and what it costs. The prices are named as in `shell.Prices`."""

    spacings_mm: tuple[float, ...] | None = study_input(
        None,
        "Spacings to try",
        "mm",
        "If unset, they are 300 to 800 in steps of 50, and each area's own.",
        "assumed",
        group=_YARD,
        automatic=True,
        min_length=1,
        max_length=40,
    )
    steels_mpa: tuple[float, ...] | None = study_input(
        None,
        "Steels to try",
        "MPa",
        "Specified yield stresses. If unset, they are 235, 315, 355, and each area's own.",
        "assumed",
        group=_YARD,
        automatic=True,
        min_length=1,
        max_length=8,
    )
    framing_choice: Literal["any", "own", "transverse", "longitudinal"] = study_input(
        "any",
        "Framing to try",
        "",
        "Both directions, each area's own, or one of them.",
        "assumed",
        group=_YARD,
    )
    thinnest_plate_mm: float = study_input(
        4.0,
        "Thinnest plate",
        "mm",
        "As built. Give the ordinary hull rule's minimum here, since icelib does not check it.",
        "assumed",
        group=_YARD,
        ge=4,
        le=150,
        slider=(4, 30),
    )
    thickest_plate_mm: float = study_input(
        100.0,
        "Thickest plate",
        "mm",
        "The thickest plate that the yard can form and weld.",
        "assumed",
        group=_YARD,
        ge=4,
        le=150,
        slider=(15, 100),
    )
    highest_frame_mm: float = study_input(
        2100.0,
        "Highest frame",
        "mm",
        "The greatest height of a frame that the arrangement allows.",
        "assumed",
        group=_YARD,
        ge=100,
        le=4000,
        slider=(200, 2100),
    )
    steel_price_usd_per_t: float = shared_input(
        "steel_price_usd_per_t",
        1200.0,
        "assumed",
        "It is that of mild steel of grade A, cut and fitted.",
        group=_PRICES,
        ge=1,
        le=100000,
        slider=(500, 5000),
    )
    strength_premium_percent: float = study_input(
        10.0,
        "Premium for strength",
        "%",
        "What each 100 MPa of yield stress above 235 MPa adds to the price of steel.",
        "assumed",
        group=_PRICES,
        ge=0,
        le=500,
        slider=(0, 50),
    )
    toughness_premium_percent: float = study_input(
        3.0,
        "Premium for toughness",
        "%",
        "What each step from grade A through B, D and E to F adds to the price of steel.",
        "assumed",
        group=_PRICES,
        ge=0,
        le=100,
        slider=(0, 15),
    )
    welding_usd_per_m: float = study_input(
        50.0,
        "Price of welding",
        "USD/m",
        "One metre of joint, welded on both sides. A tee or an angle has two joints.",
        "assumed",
        group=_PRICES,
        ge=0,
        le=10000,
        slider=(0, 200),
    )
    weight_price_usd_per_t: float = study_input(
        1000.0,
        "Price on weight",
        "USD/t",
        "What a tonne of steel costs over her life, in lost cargo and in fuel.",
        "assumed",
        group=_PRICES,
        ge=0,
        le=1000000,
        slider=(0, 10000),
    )
    repair_price_usd_per_t: float = study_input(
        6000.0,
        "Price of repairs",
        "USD/t",
        "Renewing a tonne of steel in service.",
        "assumed",
        group=_PRICES,
        ge=0,
        le=1000000,
        slider=(0, 30000),
    )
    discount_percent: float = study_input(
        3.0,
        "Discount rate",
        "%",
        "The real annual rate by which later repairs are discounted.",
        "assumed",
        group=_PRICES,
        ge=0,
        le=30,
        slider=(0, 10),
    )

    @model_validator(mode="after")
    def _buildable(self) -> Self:
        for name, low, high in (("spacings_mm", 150, 1500), ("steels_mpa", 200, 1000)):
            if not all(low <= value <= high for value in getattr(self, name) or ()):
                raise ValueError(f"{name} must lie between {low} and {high}")
        if self.thinnest_plate_mm > self.thickest_plate_mm:
            raise ValueError("thinnest_plate_mm exceeds thickest_plate_mm: correct one of them")
        return self
