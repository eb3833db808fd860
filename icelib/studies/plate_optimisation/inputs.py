"""Inputs of the plate optimisation study."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

from pydantic import model_validator

from icelib.studies import _exposure
from icelib.studies.definition import ShipInputs, Study, from_ship, study_input
from icelib.studies.local_pressure import inputs as load
from icelib.studies.shared_inputs import shared_input

if TYPE_CHECKING:
    from icelib.shell import Ship

_SPACINGS_MM = (200, 2000)
_MOST_SPACINGS = 25


def _bias(model: str) -> Any:
    return shared_input(f"{model}_bias", 1.0, "published", group="Model factors", ge=0.5, le=2)


def _scatter(model: str) -> Any:
    note = "The thesis has none."
    return shared_input(f"{model}_cov", 0.0, "published", note, group="Model factors", ge=0, le=0.5)


class Inputs(ShipInputs):
    """The frames, the exposure, the steel, the safety targets and the prices."""

    voyage_file: str | None = _exposure.VOYAGE_FILE
    frame_spacing_mm: float = shared_input(
        "frame_spacing_mm",
        400.0,
        "published",
        "The frames are transverse.",
        primary=True,
        slider=(400, 800),
        ge=_SPACINGS_MM[0],
        le=_SPACINGS_MM[1],
    )
    rams_per_year: float = load.RAMS_PER_YEAR
    hit_ratio: float = load.HIT_RATIO
    alpha_cap_mpa: float | None = load.ALPHA_CAP
    plate_thickness_mm: float | None = shared_input(
        "plate_thickness_mm",
        None,
        "assumed",
        "Give the net thickness. If unset, it is the cheapest safe plate.",
        label="Plate to assess",
        primary=True,
        slider=(10, 60),
        ge=2,
        le=200,
        automatic=True,
    )
    alpha_coefficient_mpa: float = load.ALPHA_COEFFICIENT
    alpha_exponent: float = load.ALPHA_EXPONENT
    x0_mpa: float = load.X0

    rupture_target_per_year: float = study_input(
        1e-5,
        "Rupture target",
        "per year",
        "Highest annual probability of rupture of one panel.",
        "published",
        group="Targets and choices",
        slider=(1e-7, 1e-3),
        log=True,
        ge=1e-10,
        le=0.1,
    )
    permanent_set_target_per_year: float = study_input(
        1e-3,
        "Permanent set target",
        "per year",
        "Highest annual probability of a dent that needs repair, in one panel.",
        "published",
        group="Targets and choices",
        slider=(1e-5, 0.1),
        log=True,
        ge=1e-10,
        le=0.1,
    )
    thickness_step_mm: float = study_input(
        2.0,
        "Thickness step",
        "mm",
        "Plates are sold in multiples of this.",
        "published",
        group="Targets and choices",
        ge=0.1,
        le=5,
    )
    compared_spacings_mm: tuple[float, ...] = study_input(
        (400.0, 500.0, 600.0, 700.0, 800.0),
        "Spacings to compare",
        "mm",
        "Frame spacings among which, with your own, the cheapest is sought.",
        "assumed",
        group="Targets and choices",
    )

    specified_yield_mpa: float = study_input(
        355.0,
        "Specified yield stress",
        "MPa",
        "The grade's yield stress; 355 is EH36.",
        "published",
        group="Steel",
        ge=200,
        le=700,
    )
    temperature_celsius: float = study_input(
        -5.0,
        "Steel temperature",
        "°C",
        "Temperature of the plate during a ram.",
        "published",
        group="Steel",
        ge=-60,
        le=30,
    )
    strain_rate_per_s: float = study_input(
        0.01,
        "Strain rate",
        "1/s",
        "Strain rate of the plate during a ram.",
        "published",
        group="Steel",
        log=True,
        ge=1e-5,
        le=1,
    )
    mean_yield_mpa: float | None = study_input(
        None,
        "Mean yield stress",
        "MPa",
        "Your own mean under ramming conditions. If unset, it follows from the grade, "
        "temperature and rate.",
        "assumed",
        group="Steel",
        ge=150,
        le=1200,
        automatic=True,
    )
    mean_ultimate_mpa: float | None = study_input(
        None,
        "Mean ultimate stress",
        "MPa",
        "Your own mean under ramming conditions. If unset, it follows from the grade, "
        "temperature and rate.",
        "assumed",
        group="Steel",
        ge=150,
        le=1500,
        automatic=True,
    )
    stress_cov: float = study_input(
        0.05,
        "Scatter of the stresses",
        "",
        "Coefficient of variation of both lognormal stresses.",
        "published",
        group="Scatter",
        ge=0,
        le=0.15,
    )
    thickness_bias: float = study_input(
        1.014,
        "Thickness bias",
        "",
        "Mean rolled thickness over the specified one.",
        "published",
        group="Scatter",
        ge=0.8,
        le=1.1,
    )
    thickness_cov: float = study_input(
        0.01,
        "Scatter of the thickness",
        "",
        "Coefficient of variation of the normal thickness.",
        "published",
        group="Scatter",
        ge=0,
        le=0.05,
    )
    spacing_cov: float = study_input(
        0.05,
        "Scatter of the spacing",
        "",
        "Coefficient of variation of the normal frame spacing.",
        "published",
        group="Scatter",
        ge=0,
        le=0.1,
    )
    load_bias: float = _bias("load")
    load_cov: float = _scatter("load")
    capacity_bias: float = _bias("capacity")
    capacity_cov: float = _scatter("capacity")

    steel_price_usd_per_t: float = shared_input(
        "steel_price_usd_per_t",
        771.6,
        "published",
        "The default is the thesis's of 1993: 0.35 dollars a pound.",
        group="Costs",
        slider=(300, 3000),
        ge=10,
        le=100_000,
    )
    labour_ratio: float = study_input(
        1.5,
        "Labour ratio",
        "",
        "Cost of labour over cost of steel, in building and repair.",
        "published",
        group="Costs",
        slider=(0, 5),
        ge=0,
        le=50,
    )
    bow_area_m2: float = study_input(
        500.0,
        "Bow area",
        "m²",
        "Area of the strengthened shell.",
        "published",
        group="Costs",
        slider=(100, 2000),
        ge=10,
        le=10_000,
    )
    framing_costs_musd: tuple[float, ...] | None = study_input(
        None,
        "Framing costs",
        "million USD",
        "One cost, or one for each compared spacing. If unset, it is inferred from Table 4.4.",
        "inferred",
        group="Costs",
        automatic=True,
    )
    dent_cost_usd: float = study_input(
        0.0,
        "Cost of a minor dent",
        "USD",
        "Cost of one panel with aesthetic damage.",
        "published",
        group="Costs",
        slider=(0, 1000),
        ge=0,
        le=1e6,
    )
    loss_cost_musd: float = study_input(
        1000.0,
        "Cost of losing the ship",
        "million USD",
        "The ship, with or without lives.",
        "published",
        group="Costs",
        slider=(10, 5000),
        ge=0,
        le=1e6,
    )
    loss_share: float = study_input(
        0.001,
        "Ruptures that lose the ship",
        "",
        "Share of the ruptures that end in a loss.",
        "published",
        group="Costs",
        slider=(0, 0.01),
        ge=0,
        le=1,
    )
    life_years: int = study_input(
        20,
        "Service life",
        "years",
        "Years over which damage is counted.",
        "published",
        group="Costs",
        slider=(5, 50),
        ge=1,
        le=100,
    )
    interest_percent: float = study_input(
        10.0,
        "Interest",
        "%",
        "Annual return on investments.",
        "published",
        group="Costs",
        ge=0,
        le=30,
    )
    inflation_percent: float = study_input(
        7.0,
        "Inflation",
        "%",
        "Annual growth of the cost of damage.",
        "published",
        group="Costs",
        ge=0,
        le=20,
    )

    @model_validator(mode="after")
    def _lists_agree(self) -> Self:
        spacings, costs = self.compared_spacings_mm, self.framing_costs_musd
        low, high = _SPACINGS_MM
        if not (
            1 <= len(set(spacings)) == len(spacings) <= _MOST_SPACINGS
            and all(low <= spacing <= high for spacing in spacings)
        ):
            raise ValueError(
                f"compared_spacings_mm needs 1 to {_MOST_SPACINGS} different values "
                f"from {low} to {high} mm"
            )
        if costs is not None and not (
            len(costs) in (1, len(spacings)) and all(0 <= cost <= 1000 for cost in costs)
        ):
            raise ValueError(
                f"framing_costs_musd needs one value, or one for each of the {len(spacings)} "
                "compared_spacings_mm, from 0 to 1000 million USD"
            )
        return self


def _from_ship(ship: "Ship", given: Mapping[str, Any]) -> dict[str, Any]:
    bow = ship.area("bow")
    return {
        "frame_spacing_mm": bow.frame_spacing_mm,
        "plate_thickness_mm": ship.net_plate_mm("bow"),
        "specified_yield_mpa": bow.yield_stress_mpa,
    }


STUDY = Study(
    name="plate_optimisation",
    title="Bow plate optimisation",
    question="How thick must the bow plating be, and which thickness and spacing cost least?",
    source=f"{load.SOURCE}, chapter 4",
    inputs=Inputs,
    suppliers=(from_ship(_from_ship), _exposure.from_voyage(_exposure.rams)),
    presets={
        "CAC2, frames at 400 mm": {},
        "CAC1, frames at 600 mm": {"frame_spacing_mm": 600.0, "rams_per_year": 5000.0},
        "CAC3, frames at 800 mm": {"frame_spacing_mm": 800.0, "rams_per_year": 20.0},
        "CAC4, frames at 400 mm": {"rams_per_year": 5.0},
        "Without the cap on α": {"alpha_cap_mpa": None},
    },
)
