"""Inputs of the CSA load-factor study. The defaults are the Grand Banks case of Table 5.4."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from icelib.studies.definition import ReportInputs, Study, study_input
from icelib.studies.shared_inputs import shared_input

_BERGS, _ICE, _SITE = "Icebergs", "Ice pressure", "Structure and site"
_MODEL, _WAVES, _QUAKES, _COSTS = "Model", "Waves", "Earthquakes", "Costs"


class Inputs(ReportInputs):
    impacts_per_year: float = study_input(
        0.08,
        "Iceberg impacts",
        "per year",
        "Mean rate of impacts, if no flux is given",
        "published",
        primary=True,
        ge=0.001,
        le=10,
        slider=(0.02, 2),
        log=True,
    )
    flux_per_km_year: float | None = study_input(
        None,
        "Iceberg flux",
        "per km and year",
        "Icebergs that cross a line; with the structure's diameter and their mean size it gives "
        "the impacts. The source's site has 0.49",
        "assumed",
        primary=True,
        ge=0.001,
        le=50,
        slider=(0.05, 10),
        log=True,
    )
    managed_share: float = study_input(
        0.0,
        "Share turned away",
        "",
        "Of the icebergs that would hit, by ice management",
        "assumed",
        primary=True,
        ge=0,
        le=0.99,
        slider=(0, 0.95),
    )
    target_per_year: float = study_input(
        1e-5,
        "Target probability",
        "per year",
        "Accepted probability of failure; the default is CSA S471's for Safety Class 1",
        "published",
        primary=True,
        ge=1e-7,
        le=0.1,
        slider=(1e-6, 1e-2),
        log=True,
    )
    sliding_resistance_mn: float = study_input(
        3650.0,
        "Sliding resistance",
        "MN",
        "Horizontal force at which the structure slides",
        "published",
        primary=True,
        ge=100,
        le=50_000,
        slider=(1000, 10_000),
    )
    mass_factor: float = study_input(
        1.0,
        "Mass factor",
        "",
        "Multiplies the ellipsoid's mass: 1 is the stated model, 4 comes near the printed forces",
        "inferred",
        group=_MODEL,
        ge=0.25,
        le=10,
        slider=(0.5, 5),
    )
    storm_days_per_year: float = study_input(
        16.0,
        "Storm days",
        "per year",
        "Days of storm waves; the source tries 4, 8 and 16",
        "published",
        primary=True,
        ge=0.5,
        le=365,
        slider=(1, 40),
    )
    discount_rate_percent: float = study_input(
        5.0,
        "Discount rate",
        "%",
        "Real rate at which repairs are discounted",
        "published",
        group=_COSTS,
        ge=0,
        le=30,
        slider=(0, 10),
    )
    sanderson_weighting: bool = study_input(
        False,
        "Sanderson's weighting",
        "",
        "Faster and larger icebergs hit more often (Eq. 11.22)",
        "published",
        group=_BERGS,
    )

    speed_mean_m_s: float = study_input(
        0.36,
        "Mean drift speed",
        "m/s",
        "Mean of the lognormal drift speed",
        "published",
        group=_BERGS,
        ge=0.02,
        le=2,
    )
    speed_sd_m_s: float = study_input(
        0.25,
        "Drift speed SD",
        "m/s",
        "Standard deviation of the drift speed",
        "published",
        group=_BERGS,
        ge=0.005,
        le=2,
    )
    size_mean_m: float = study_input(
        63.5,
        "Mean size",
        "m",
        "Mean of the gamma-distributed waterline diameter",
        "published",
        group=_BERGS,
        ge=5,
        le=300,
    )
    size_sd_m: float = study_input(
        54.0,
        "Size SD",
        "m",
        "Standard deviation of the waterline diameter",
        "published",
        group=_BERGS,
        ge=1,
        le=200,
    )
    draft_mean_m: float | None = study_input(
        None,
        "Mean draft",
        "m",
        "If unset, it is the published 42 m, scaled to the site's sizes and depth by Eq. 11.5",
        "published",
        group=_BERGS,
        ge=2,
        le=250,
        automatic=True,
    )
    draft_sd_m: float | None = study_input(
        None,
        "Draft SD",
        "m",
        "If unset, it is the published 19 m, scaled to the site in the same way",
        "published",
        group=_BERGS,
        ge=0.5,
        le=100,
        automatic=True,
    )
    shape_model: Literal["reference", "literal"] = study_input(
        "reference",
        "Shape model",
        "",
        "Reference: the draft has the size's quantile. Literal: an independent draft, and the "
        "size read as the length in Eq. 11.4",
        "inferred",
        group=_BERGS,
    )
    observations_file: str | None = shared_input(
        "observations_file",
        None,
        "assumed",
        "Drift speeds (m/s), waterline sizes (m) or both replace their means and deviations.",
        group=_BERGS,
    )
    speed_column: str | None = study_input(
        None,
        "Speed column",
        "",
        "If unset, it is found by its name. Give none to do without",
        "assumed",
        group=_BERGS,
        max_length=200,
        describes="observations_file",
        automatic=True,
    )
    size_column: str | None = study_input(
        None,
        "Size column",
        "",
        "If unset, it is found by its name. Give none to do without",
        "assumed",
        group=_BERGS,
        max_length=200,
        describes="observations_file",
        automatic=True,
    )

    min_pressure_mpa: float = study_input(
        2.0,
        "Minimum ice pressure",
        "MPa",
        "Floor of the mean crushing pressure on large areas",
        "published",
        group=_ICE,
        ge=0.5,
        le=12,
        slider=(1, 8),
    )
    pressure_coefficient_mpa: float = study_input(
        9.0,
        "Pressure coefficient C1",
        "MPa",
        "Mean pressure is C1 (C2 + C3/A)^C4 on an area A",
        "published",
        group=_ICE,
        ge=0.5,
        le=30,
    )
    pressure_offset: float = study_input(
        0.0,
        "Pressure offset C2",
        "",
        "0, with C3 = 1, gives the power law C1 A^(-C4)",
        "published",
        group=_ICE,
        ge=0,
        le=1,
    )
    pressure_area_m2: float = study_input(
        1.0,
        "Pressure area C3",
        "m²",
        "Reference area of the pressure-area curve",
        "published",
        group=_ICE,
        ge=0.01,
        le=100,
        log=True,
    )
    pressure_exponent: float = study_input(
        0.5,
        "Pressure exponent C4",
        "",
        "0.5 makes the pressure fall as one over the root of area",
        "published",
        group=_ICE,
        ge=0,
        le=0.9,
    )
    pressure_cov: float = study_input(
        0.5,
        "Pressure scatter",
        "",
        "Coefficient of variation of the crushing pressure",
        "published",
        group=_ICE,
        ge=0,
        le=1,
    )

    structure_diameter_m: float = study_input(
        116.0,
        "Structure diameter",
        "m",
        "Diameter of the cylinder that the waves load",
        "published",
        group=_SITE,
        ge=20,
        le=300,
    )
    ice_wall_radius_m: float | None = study_input(
        None,
        "Ice wall radius",
        "m",
        "If unset, it is the published 53 m, in proportion to the diameter",
        "published",
        group=_SITE,
        ge=5,
        le=150,
        automatic=True,
    )
    water_depth_m: float = study_input(
        80.0,
        "Water depth",
        "m",
        "Depth at the structure, which also bounds the draft",
        "published",
        group=_SITE,
        ge=20,
        le=300,
    )
    service_life_years: int = study_input(
        20,
        "Service life",
        "years",
        "Years over which risk and repairs add up",
        "published",
        group=_SITE,
        ge=1,
        le=100,
    )

    model_error_sd: float = study_input(
        0.15,
        "Model error SD",
        "",
        "Of the iceberg force in the choice of load factor",
        "inferred",
        group=_MODEL,
        ge=0,
        le=0.4,
    )
    resistance_cov: float = study_input(
        0.0,
        "Scatter of the resistance",
        "",
        "Coefficient of variation of the resistance about the factored load, in the calibration",
        "assumed",
        group=_MODEL,
        ge=0,
        le=0.5,
    )
    eccentricity: bool = study_input(
        False,
        "Eccentric impacts",
        "",
        "Glancing blows lose up to two thirds of their force, in the choice of load factor",
        "inferred",
        group=_MODEL,
    )
    combination_error_sd: float = study_input(
        0.25,
        "Model error SD, combinations",
        "",
        "Of the loads behind the combination factors",
        "published",
        group=_MODEL,
        ge=0,
        le=0.4,
    )
    combination_eccentricity: bool = study_input(
        True,
        "Eccentric impacts, combinations",
        "",
        "Glancing blows in the loads behind the combination factors",
        "published",
        group=_MODEL,
    )
    seed: int = shared_input("seed", 0, "assumed", group=_MODEL, ge=0, le=2**32 - 1)

    wave_period_mode_s: float = study_input(
        15.5846,
        "Storm period mode",
        "s",
        "Mode of the Gumbel peak period of storms (Eq. 10.2)",
        "published",
        group=_WAVES,
        ge=6,
        le=20,
    )
    wave_period_scale_s: float = study_input(
        0.5251,
        "Storm period scale",
        "s",
        "Scale of that Gumbel distribution",
        "published",
        group=_WAVES,
        ge=0.05,
        le=1.5,
    )
    wave_steepness_m_s2: float = study_input(
        0.0509,
        "Wave height coefficient",
        "m/s²",
        "Significant wave height over the square of the peak period (Eq. 10.1)",
        "published",
        group=_WAVES,
        ge=0.01,
        le=0.1,
    )
    wave_force_model: Literal["automatic", "published fit", "closed form"] = study_input(
        "automatic",
        "Wave force",
        "",
        "If automatic, the published fit for its own diameter, depth and periods, and the "
        "MacCamy-Fuchs closed form elsewhere",
        "inferred",
        group=_WAVES,
    )
    wave_drift: Literal["with wave height", "as printed"] = study_input(
        "with wave height",
        "Wave drift",
        "",
        "Whether the speed that waves add to an iceberg grows with their height (Eq. 10.18)",
        "inferred",
        group=_WAVES,
    )
    wave_load_100y_mn: float | None = study_input(
        None,
        "100-year wave load",
        "MN",
        "If unset, it is the published 2870 MN, in proportion to the site's 100-year wave force",
        "published",
        group=_WAVES,
        ge=10,
        le=50_000,
        automatic=True,
    )

    earthquakes_per_year: float = study_input(
        0.03,
        "Earthquakes",
        "per year",
        "Mean rate of earthquakes",
        "published",
        group=_QUAKES,
        ge=0.001,
        le=1,
        log=True,
    )
    earthquake_mean_mn: float = study_input(
        148.59,
        "Mean earthquake force",
        "MN",
        "Mean of the Gumbel force in one earthquake",
        "published",
        group=_QUAKES,
        ge=1,
        le=5000,
        slider=(20, 1000),
    )
    earthquake_sd_mn: float = study_input(
        101.79,
        "Earthquake force SD",
        "MN",
        "Standard deviation of that force",
        "published",
        group=_QUAKES,
        ge=1,
        le=5000,
        slider=(20, 1000),
    )
    earthquake_load_10000y_mn: float | None = study_input(
        1500.0,
        "10,000-year earthquake load",
        "MN",
        "The source takes it from another study. If unset, it is computed from the three "
        "inputs above",
        "published",
        group=_QUAKES,
        ge=1,
        le=50_000,
        slider=(100, 5000),
        automatic=True,
    )

    design_load_mn: float = study_input(
        555.0,
        "Specified load of the ice wall",
        "MN",
        "The source's 100-year load, which the three walls' factors multiply",
        "published",
        group=_COSTS,
        ge=50,
        le=5000,
        slider=(100, 2000),
    )
    capital_costs_mcad: tuple[Annotated[float, Field(ge=0, le=1e5)], ...] = study_input(
        (86.0, 92.0, 101.0),
        "Capital costs",
        "million CAD",
        "Of the walls for load factors 1.10, 1.35 and 1.60 (Table 6.7)",
        "published",
        group=_COSTS,
        min_length=3,
        max_length=3,
    )
    repair_cost_factor: float = study_input(
        1.0,
        "Repair cost factor",
        "",
        "Multiplies Table 6.2, as for more expensive work or lost output",
        "assumed",
        group=_COSTS,
        ge=0.1,
        le=1000,
        log=True,
    )
    repair_cost_cov: float = study_input(
        0.0,
        "Repair cost scatter",
        "",
        "Coefficient of variation of one repair's cost; the source does not print its own",
        "assumed",
        group=_COSTS,
        ge=0,
        le=1,
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for sd, mean in (("speed_sd_m_s", "speed_mean_m_s"), ("size_sd_m", "size_mean_m")):
            if getattr(self, sd) > 3 * getattr(self, mean):
                raise ValueError(f"{sd} is more than three times {mean}: lower it")
        if (self.draft_mean_m or 0) >= self.water_depth_m:
            raise ValueError("draft_mean_m must be less than water_depth_m")
        if 2 * (self.ice_wall_radius_m or 0) > self.structure_diameter_m:
            raise ValueError("ice_wall_radius_m must be at most half of structure_diameter_m")
        if self.observations_file is None and (self.speed_column or self.size_column):
            raise ValueError("speed_column and size_column need an observations_file")
        return self


STUDY = Study(
    name="csa_load_factors",
    title="Load factors for an offshore structure among icebergs",
    question="What iceberg load must a fixed structure resist, and which load and combination "
    "factors does its site need?",
    source="Allyn, Yee, Isaacson and Foschi (1995), Environmental loading studies for the CSA "
    "offshore structures code, ESRF Report 131",
    inputs=Inputs,
    presets={
        "Grand Banks, 2 MPa": {},
        "Grand Banks, 6 MPa": {
            "min_pressure_mpa": 6.0,
            "pressure_coefficient_mpa": 6.0,
            "pressure_exponent": 0.0,
        },
        "Grand Banks flux, 85% towed away": {"flux_per_km_year": 0.49, "managed_share": 0.85},
        "Sanderson's weighting": {"sanderson_weighting": True},
        "Near the printed forces (four times the mass)": {"mass_factor": 4.0},
        "Table 12.2's settings": {"model_error_sd": 0.25, "eccentricity": True},
    },
)
