"""The inputs of the fixed-structure study."""

from functools import partial
from typing import Literal, Self

from pydantic import model_validator

from icelib.studies.definition import ReportInputs, Study, study_input
from icelib.studies.shared_inputs import shared_input

_main = partial(study_input, origin="assumed", primary=True)
_shape = partial(study_input, origin="assumed", group="Structure")
_record = partial(study_input, None, origin="assumed", group="Measured thickness")
_ice = partial(study_input, origin="assumed", group="Strength and exposure")
_ridge = partial(study_input, origin="assumed", group="Ridges")
_safety = partial(study_input, origin="assumed", group="Load factor")
_crush = partial(study_input, origin="assumed", group="Crushing and local pressure")
_bend = partial(study_input, origin="assumed", group="Bending")
_history = partial(study_input, origin="assumed", group="Load histories")


class Inputs(ReportInputs):
    """A wind turbine's foundation in the drifting ice of the Bay of Bothnia, by default."""

    width_m: float = _main(8.0, "Width", "m", "At mean water level.", ge=1, le=200, slider=(2, 40))
    cone_angle_deg: float | None = _main(
        None,
        "Cone angle",
        "°",
        "From the horizontal. If unset, the face is vertical.",
        ge=20,
        le=70,
    )
    water_depth_m: float = _main(
        15.0, "Water depth", "m", "At mean water level.", ge=2, le=300, slider=(4, 60)
    )
    ice_thickness_m: float = shared_input(
        "ice_thickness_m",
        0.8,
        "assumed",
        "It is the 50-year value, and with no COV every winter reaches it.",
        primary=True,
        ge=0.1,
        le=3,
        slider=(0.2, 1.5),
    )
    thickness_cov: float = shared_input(
        "thickness_cov",
        0.0,
        "assumed",
        "It is that of winters' maxima.",
        primary=True,
        ge=0,
        le=0.6,
    )
    return_period_years: float = shared_input(
        "return_period_years", 50.0, "assumed", primary=True, ge=2, le=10_000, log=True
    )

    water_level_m: float = _shape(0.0, "Water level", "m", "Above its mean.", ge=-10, le=10)
    neck_width_m: float | None = _shape(
        None, "Neck", "m", "Atop the cone. If unset, 0.6 widths.", ge=0.1, le=200, automatic=True
    )

    fit_file: str | None = shared_input(
        "fit_file",
        None,
        "assumed",
        "A fit of the level ice's thickness, in place of the number.",
        group="Measured thickness",
        fit_units=("m",),
    )
    record_file: str | None = _record(
        "Thickness record", "", "A table of thicknesses. Winters' maxima are fitted.", file=True
    )
    record_column: str | None = _record("Column", "", "Needed if the record has several.")
    record_unit: str | None = _record("Unit", "", "Needed if the record gives none, such as cm.")
    record_filter: str | None = _record("Filter", "", "The rows to keep, as in station=Kemi.")

    strength_coefficient_mpa: float | None = _ice(
        None, "Fixed crushing strength", "MPa", "CR in every event. If unset, random.", ge=0.2, le=6
    )
    flexural_strength_mpa: float | None = shared_input(
        "flexural_strength_mpa",
        None,
        "assumed",
        "Every event then has it. If unset, the strength is random.",
        label="Fixed flexural strength",
        group="Strength and exposure",
        ge=0.1,
        le=2,
    )
    characteristic_strength_mpa: float = _ice(
        1.8,
        "Characteristic crushing strength",
        "MPa",
        "The 100-year CR for 24 events a year: 1.8 in the Baltic, 2.4 sub-Arctic, 2.8 Arctic.",
        ge=0.2,
        le=6,
    )
    characteristic_flexural_mpa: float = _ice(
        0.7, "Characteristic flexural strength", "MPa", "For the same exposure.", ge=0.1, le=2
    )
    strength_cov: float = _ice(0.138, "Strength COV", "", "Between events.", ge=0, le=0.3)
    events_per_year: float = _ice(
        24.0, "Events", "per year", "Mean number in level ice.", ge=1, le=10_000, log=True
    )
    seed: int = shared_input("seed", 0, "assumed", group="Strength and exposure", ge=0, le=2**32)

    ridges: bool = _ridge(True, "Ridges", "", "Whether ridges drift past. Not in landfast ice.")
    ridges_per_year: float = _ridge(
        50.0, "Ridges met", "per year", "Mean number that fail.", ge=1, le=10_000, log=True
    )
    layer_mean_ratio: float = _ridge(
        1.0, "Mean layer", "", "Consolidated layer over the winter's level ice.", ge=0.2, le=3
    )
    layer_cap_ratio: float = _ridge(1.6, "Thickest layer", "", "The cap on that ratio.", ge=1, le=4)
    keel_mean_m: float = _ridge(5.0, "Mean keel", "m", "Draught, in 1 m of ice.", ge=0.5, le=20)
    keel_cap_m: float = _ridge(20.0, "Deepest keel", "m", "Draught, in 1 m of ice.", ge=1, le=50)
    keel_friction_deg: float = _ridge(30.0, "Keel friction", "°", "Internal angle.", ge=0, le=60)
    keel_cohesion_kpa: float = _ridge(5.0, "Keel cohesion", "kPa", "Of its rubble.", ge=0, le=50)
    keel_porosity: float = _ridge(0.3, "Keel porosity", "", "Its share of voids.", ge=0, le=0.6)

    target_per_year: float = _safety(
        1e-4, "Target", "per year", "Probability of failure.", ge=1e-7, le=0.01, log=True
    )
    resistance_cov: float = _safety(
        0.0, "Resistance COV", "", "It may include the load model's error.", ge=0, le=0.5
    )
    resistance_mn: float | None = _safety(
        None, "Resistance", "MN", "The mean horizontal one, to be checked.", gt=0, le=10_000
    )

    aspect_exponent: float = _crush(-0.16, "Aspect exponent", "", "Of w/h.", ge=-0.5, le=0)
    thickness_exponent: float = _crush(-0.3, "Thickness exponent", "", "From 1 m.", ge=-0.5, le=0)
    narrow_term: bool = _crush(False, "Narrow-structure term", "", "Of ISO 19906:2019.")
    local_pressure_mpa: float = _crush(
        2.35, "Full-thickness pressure", "MPa", "In first-year ice of 1 m.", ge=0.5, le=10
    )
    local_factor: float = _crush(2.5, "Local factor", "", "On part of the thickness.", ge=1, le=5)
    thick_pressure_mpa: float = _crush(7.4, "Thick ice's pressure", "MPa", "On 1 m².", ge=1, le=20)
    thick_exponent: float = _crush(-0.7, "Thick ice's exponent", "", "Of the area.", ge=-1, le=0)

    cone_method: Literal["Ralston", "Croasdale"] = _bend(
        "Ralston", "Formula", "", "Ralston's is for a cone, and Croasdale's for a wide slope."
    )
    friction: float = _bend(0.15, "Friction", "", "Of ice on the cone.", ge=0, le=0.3)
    ice_friction: float = _bend(0.05, "Ice friction", "", "Of ice on ice.", ge=0, le=0.3)
    elastic_modulus_gpa: float = _bend(5.0, "Modulus", "GPa", "Of the ice sheet.", ge=2, le=10)
    ice_density_kg_m3: float = _bend(900.0, "Ice density", "kg/m³", "In air.", ge=800, le=950)
    water_density_kg_m3: float = _bend(
        1005.0, "Water density", "kg/m³", "Brackish by default.", ge=990, le=1050
    )
    ride_up_ratio: float = _bend(2.5, "Ride-up", "", "In ice thicknesses (Ralston).", ge=0, le=10)
    rubble_height_ratio: float = _bend(
        3.0, "Rubble height", "", "In ice thicknesses (Croasdale).", ge=0, le=20
    )
    rubble_angle_deg: float | None = _bend(
        None, "Rubble angle", "°", "If unset, 2/3 of the cone's.", ge=10, le=70, automatic=True
    )
    rubble_porosity: float = _bend(0.3, "Rubble porosity", "", "Its share of voids.", ge=0, le=0.6)
    rubble_friction_deg: float = _bend(45.0, "Rubble friction", "°", "Internal angle.", ge=0, le=60)
    rubble_cohesion_kpa: float = _bend(0.0, "Rubble cohesion", "kPa", "Of the pile.", ge=0, le=50)

    tower_frequency_hz: float = _history(
        0.33, "Tower frequency", "Hz", "At lock-in.", ge=0.05, le=10
    )
    least_share: float = _history(0.6, "Sawtooth's trough", "", "Over its peak.", ge=0, le=1)
    rise_share: float = _history(0.8, "Sawtooth's rise", "", "Share of a cycle.", ge=0.5, le=0.95)
    drift_speed_m_s: float = _history(0.2, "Drift speed", "m/s", "Past a cone.", ge=0.05, le=2)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.fit_file and self.record_file:
            raise ValueError("fit_file and record_file both give the thickness: unset one of them")
        if (self.neck_width_m or 0) >= self.width_m:
            raise ValueError("neck_width_m must be less than width_m")
        if (self.rubble_angle_deg or 0) > (self.cone_angle_deg or 90):
            raise ValueError("rubble_angle_deg must not be steeper than cone_angle_deg")
        if self.water_depth_m + self.water_level_m < 1:
            raise ValueError("water_level_m must leave at least 1 m of water_depth_m")
        return self


STUDY = Study(
    name="fixed_structure",
    title="Sea ice on a fixed structure",
    question="What ice load should a monopile, a cone or a gravity base be designed for?",
    source="IceFloe (DNV, 2014), after ISO 19906:2010; ridges after Chai et al.",
    inputs=Inputs,
    presets={
        "Monopile in drifting ice": {},
        "The same with a cone": {"cone_angle_deg": 55.0},
        "Winters that differ": {"thickness_cov": 0.2},
        "Lighthouse in landfast ice": {"width_m": 5.0, "water_depth_m": 8.0, "ridges": False},
        "Arctic gravity base": {
            "width_m": 100.0,
            "water_depth_m": 30.0,
            "ice_thickness_m": 2.0,
            "thickness_cov": 0.12,
            "characteristic_strength_mpa": 2.8,
            "return_period_years": 100.0,
            "target_per_year": 1e-5,
        },
    },
)
