"""Inputs of the level-ice simulation and its uncertainty study."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import model_validator

from icelib.studies import _exposure
from icelib.studies._bow_inputs import BowDamageInputs
from icelib.studies.definition import Study, from_ship, study_input
from icelib.studies.shared_inputs import shared_input
from icelib.studies.shell_inputs import _ModelFactorInputs

if TYPE_CHECKING:
    from icelib.shell import Ship

_ICE, _MODEL, _HULL, _POWER = "Ice", "Breaking model", "Hull", "Propulsion"
_PLATE, _EXPOSURE, _STUDY, _RUN = "Plating", "Peaks and exposure", "Uncertainty study", "Numerics"

# Inputs that a waterline file takes the place of.
HULL_SHAPE = (
    "length_m",
    "beam_m",
    "bow_length_m",
    "entrance_angle_deg",
    "stem_angle_deg",
    "shoulder_slope_deg",
)


class Inputs(_ModelFactorInputs, BowDamageInputs):
    """The ship, the ice, the breaking model, the plating and the size of the study."""

    ice_thickness_m: float = shared_input(
        "ice_thickness_m",
        0.5,
        "published",
        "It is the mean along the track.",
        primary=True,
        ge=0.2,
        le=3.0,
        slider=(0.2, 2.0),
    )
    ice_type: Literal["baltic", "arctic_first_year", "antarctic_summer"] = shared_input(
        "ice_type", "baltic", "assumed", primary=True
    )
    c_l: float | None = study_input(
        None,
        "Cusp size C_l",
        "",
        "Cusp radius at rest, over the ice's characteristic length. If unset, it is 0.5, which "
        "best gives ships' speeds, and the thesis's method uses the thesis's 0.35.",
        "inferred",
        primary=True,
        ge=0.15,
        le=1.2,
        automatic=True,
    )
    c_v: float = study_input(
        -0.10,
        "Speed effect C_v",
        "s/m",
        "Change of the cusp radius with the speed of contact.",
        "published",
        group=_MODEL,
        ge=-0.5,
        le=0.0,
    )
    c_f: float | None = study_input(
        None,
        "Static failure factor C_f",
        "",
        "Factor on the static bending failure load. If unset, failure is dynamic, and its load "
        "grows with the speed of contact.",
        "published",
        group=_MODEL,
        ge=0.5,
        le=6.0,
        slider=(1.0, 4.5),
    )
    speed_knots: float | None = shared_input(
        "speed_knots",
        None,
        "assumed",
        "She is towed straight ahead at this speed. If unset, she sails free at full power.",
        label="Towing speed",
        primary=True,
        ge=0.5,
        le=16.0,
    )
    seed: int = shared_input(
        "seed", 1, "assumed", primary=True, ge=0, le=2**32 - 1, slider=(0, 100)
    )

    full_study: bool = study_input(
        True,
        "Full study",
        "",
        "In the report, also simulate the thesis's 50 combinations with repeated seeds and "
        "share out the variance of β. Takes about a minute.",
        "assumed",
        group=_STUDY,
    )
    repeats: int = study_input(
        4,
        "Seeds per combination",
        "",
        "Runs of each combination in the full study; half as many for the variance shares.",
        "assumed",
        group=_STUDY,
        ge=2,
        le=20,
    )
    thickness_range_percent: float = study_input(
        20.0,
        "Thickness range",
        "%",
        "In the variance shares, the mean thickness is uniform within this much either way.",
        "assumed",
        group=_STUDY,
        ge=1.0,
        le=50.0,
    )

    flexural_strength_mpa: float | None = shared_input(
        "flexural_strength_mpa",
        None,
        "assumed",
        "If unset, it is that of the kind of ice.",
        group=_ICE,
        ge=0.1,
        le=1.5,
        automatic=True,
    )
    crushing_strength_mpa: float | None = shared_input(
        "crushing_strength_mpa",
        None,
        "assumed",
        "If unset, it is that of the kind of ice.",
        group=_ICE,
        ge=0.5,
        le=10.0,
        automatic=True,
    )
    friction: float = study_input(
        0.1,
        "Friction coefficient",
        "",
        "Between ice and hull.",
        "assumed",
        group=_ICE,
        ge=0.0,
        le=0.3,
    )
    elastic_modulus_gpa: float = study_input(
        5.4,
        "Elastic modulus",
        "GPa",
        "Young's modulus of the ice.",
        "published",
        group=_ICE,
        ge=1.0,
        le=10.0,
    )
    thickness_cov: float | None = shared_input(
        "thickness_cov",
        None,
        "inferred",
        "If unset, it is 0.2, from ice stations, and the thesis's method uses uniform ice.",
        group=_ICE,
        ge=0.0,
        le=0.4,
        automatic=True,
    )
    strength_cov: float | None = study_input(
        None,
        "Strength COV",
        "",
        "Variation of both strengths along the track. If unset, it is 0.2, from ice cores, and "
        "the thesis's method uses uniform ice.",
        "inferred",
        group=_ICE,
        ge=0.0,
        le=0.4,
        automatic=True,
    )
    correlation_length_m: float = study_input(
        50.0,
        "Correlation length",
        "m",
        "Distance over which varying ice stays alike.",
        "assumed",
        group=_ICE,
        ge=5.0,
        le=500.0,
    )

    pressure_area_exponent: float = shared_input(
        "pressure_area_exponent",
        -0.3,
        "assumed",
        "Zero gives a constant pressure.",
        group=_MODEL,
        ge=-0.6,
        le=0.0,
    )
    cusp_radius_cov: float = study_input(
        0.3,
        "Cusp radius COV",
        "",
        "Scatter of the cusp radius; 0 is a fixed radius.",
        "assumed",
        group=_MODEL,
        ge=0.0,
        le=0.4,
    )

    waterline_file: str | None = study_input(
        None,
        "Waterline table",
        "",
        "One side of your own waterline, with columns x_m (increasing towards the bow), "
        "half_breadth_m, and slope_deg (from the horizontal, square to the waterline) or "
        "frame_angle_deg (from the vertical, in the section). Or offsets at two or more "
        "waterlines: x_m, z_m (above the keel) and half_breadth_m, or x_m and a column for each "
        "height, such as 7.5 m. Without it, the hull follows from the angles below.",
        "assumed",
        group=_HULL,
        file=True,
    )
    length_m: float = shared_input("length_m", 121.8, "published", group=_HULL, ge=30.0, le=350.0)
    beam_m: float = shared_input("beam_m", 21.7, "published", group=_HULL, ge=6.0, le=60.0)
    draught_m: float = shared_input("draught_m", 7.65, "published", group=_HULL, ge=2.0, le=20.0)
    displacement_t: float = shared_input(
        "displacement_t", 13632.0, "published", group=_HULL, ge=500.0, le=200000.0, log=True
    )
    bow_length_m: float = shared_input(
        "bow_length_m", 36.0, "assumed", group=_HULL, ge=5.0, le=120.0
    )
    entrance_angle_deg: float = shared_input(
        "entrance_angle_deg", 30.0, "assumed", group=_HULL, ge=5.0, le=75.0, slider=(15.0, 60.0)
    )
    stem_angle_deg: float = shared_input(
        "stem_angle_deg", 25.0, "assumed", group=_HULL, ge=10.0, le=80.0, slider=(10.0, 50.0)
    )
    shoulder_slope_deg: float = shared_input(
        "shoulder_slope_deg",
        65.0,
        "assumed",
        "A vertical side has 90°.",
        group=_HULL,
        ge=30.0,
        le=90.0,
    )

    power_kw: float = shared_input(
        "power_kw", 9000.0, "published", group=_POWER, ge=500.0, le=75000.0, log=True
    )
    open_water_speed_knots: float = shared_input(
        "open_water_speed_knots", 14.0, "published", group=_POWER, ge=6.0, le=25.0
    )
    propeller_diameter_m: float = shared_input(
        "propeller_diameter_m", 4.3, "assumed", group=_POWER, ge=1.0, le=10.0
    )
    propellers: int = shared_input("propellers", 2, "published", group=_POWER, ge=1, le=3)
    bollard_pull_kn: float | None = shared_input(
        "bollard_pull_kn",
        None,
        "assumed",
        "If unset, it is estimated from the power and the propellers.",
        group=_POWER,
        ge=50.0,
        le=20000.0,
        log=True,
        automatic=True,
    )
    rudder_deg: float = study_input(
        0.0,
        "Rudder angle",
        "°",
        "Held once in the ice; positive turns to port.",
        "assumed",
        group=_POWER,
        ge=-35.0,
        le=35.0,
    )

    bow_frame_m: float = study_input(
        14.6,
        "Bow section",
        "m",
        "Middle of the bow section, aft of the stem (frame 134, with numbers 0.8 m apart).",
        "inferred",
        group=_PLATE,
        ge=2.5,
        le=200.0,
        slider=(2.5, 40.0),
    )
    shoulder_frame_m: float = study_input(
        31.8,
        "Shoulder section",
        "m",
        "Middle of the shoulder section, aft of the stem (frames 112 to 113).",
        "inferred",
        group=_PLATE,
        ge=2.5,
        le=200.0,
        slider=(2.5, 60.0),
    )
    bow_plate_mm: float = study_input(
        28.0,
        "Bow plate, net",
        "mm",
        "Net plate thickness in the bow section.",
        "published",
        group=_PLATE,
        ge=8.0,
        le=60.0,
    )
    shoulder_plate_mm: float = study_input(
        26.0,
        "Shoulder plate, net",
        "mm",
        "Net plate thickness in the shoulder section.",
        "published",
        group=_PLATE,
        ge=8.0,
        le=60.0,
    )
    framing: Literal["transverse", "longitudinal"] = shared_input(
        "framing", "transverse", "published", group=_PLATE
    )
    frame_spacing_mm: float = shared_input(
        "frame_spacing_mm", 400.0, "published", group=_PLATE, ge=250.0, le=1000.0
    )
    frame_span_m: float = study_input(
        1.2,
        "Frame span",
        "m",
        "Distance between the supports of a frame.",
        "published",
        group=_PLATE,
        ge=0.5,
        le=8.0,
        slider=(1.0, 5.0),
    )
    load_height_m: float = shared_input(
        "load_height_m",
        0.075,
        "published",
        "It acts only on the simulator's and the thesis's indices.",
        group=_PLATE,
        ge=0.01,
        le=0.3,
    )
    permanent_set_mm: float = shared_input(
        "permanent_set_mm", 25.0, "published", group=_PLATE, ge=0.0, le=60.0
    )
    yield_mean_mpa: float = shared_input(
        "yield_mean_mpa", 441.1, "published", group=_PLATE, ge=200.0, le=900.0
    )
    yield_sd_mpa: float = shared_input(
        "yield_sd_mpa", 34.25, "published", group=_PLATE, ge=5.0, le=80.0
    )
    target_beta: float = shared_input(
        "target_beta",
        2.0,
        "assumed",
        "If you change it, it sets the target probability too.",
        group=_PLATE,
        ge=0.0,
        le=7.0,
        slider=(0.0, 5.0),
    )
    load_cov: float = shared_input(
        "load_cov",
        0.6,
        "inferred",
        "It is the simulator's, from the loads measured on S.A. Agulhas II. The damage "
        "assessment has its own.",
        group="Model factors",
        ge=0,
        le=1,
        slider=(0, 0.5),
    )
    simulator_bias: float = study_input(
        0.7,
        "Simulator bias",
        "",
        "Mean of the true load over the simulated one, from the largest loads measured on S.A. "
        "Agulhas II. The damage assessment does not use it.",
        "inferred",
        group="Model factors",
        ge=0.1,
        le=5,
        slider=(0.2, 1.5),
    )

    ice_km_per_year: float | None = study_input(
        500.0,
        "Distance in ice",
        "km per year",
        "Distance sailed in this ice each year. If unset, the thesis's method takes one run's "
        "peaks on each of 11 days a year, and the other results use the default distance.",
        "assumed",
        primary=True,
        ge=1.0,
        le=100000.0,
        log=True,
    )
    lifetime_years: float = study_input(
        25.0,
        "Service life",
        "years",
        "Service life of the ship.",
        "published",
        group=_EXPOSURE,
        ge=1.0,
        le=100.0,
    )
    peak_threshold_kn_m: float = study_input(
        10.0,
        "Peak threshold",
        "kN/m",
        "Smaller peaks are not counted. Raising it narrows the thesis's Gumbel and raises its β.",
        "assumed",
        group=_EXPOSURE,
        ge=1.0,
        le=2000.0,
        log=True,
    )
    separator: float = shared_input("separator", 0.5, "assumed", group=_EXPOSURE, ge=0.05, le=0.95)
    truncated_gumbel: bool = study_input(
        False,
        "Truncated Gumbel",
        "",
        "Cut the peaks' Gumbel distribution off at the peak threshold (Eq. 6.1 and 6.2).",
        "inferred",
        group=_EXPOSURE,
    )

    design_effort: float = study_input(
        1.0,
        "Effort for the load along the hull",
        "",
        "Factor on the length of the runs behind the load along the hull. More narrows its "
        "interval.",
        "assumed",
        group=_RUN,
        ge=0.1,
        le=10.0,
        log=True,
    )
    distance_m: float = study_input(
        2000.0,
        "Run length",
        "m",
        "Distance of the thesis's run, after a run-in.",
        "assumed",
        group=_RUN,
        ge=100.0,
        le=20000.0,
        log=True,
    )
    time_step_s: float = study_input(
        0.01, "Time step", "s", "Step of the integration.", "assumed", group=_RUN, ge=0.001, le=0.02
    )
    node_spacing_m: float = study_input(
        0.2,
        "Node spacing",
        "m",
        "Largest spacing of the nodes on the ice edge.",
        "assumed",
        group=_RUN,
        ge=0.05,
        le=0.4,
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.speed_knots is not None and self.rudder_deg:
            raise ValueError("a towed ship cannot turn: unset speed_knots, or set rudder_deg to 0")
        if self.yield_sd_mpa > 0.2 * self.yield_mean_mpa:
            raise ValueError("yield_sd_mpa is over a fifth of yield_mean_mpa: lower it")
        if self.frame_spacing_mm > 1000 * self.frame_span_m:
            raise ValueError("frame_spacing_mm exceeds frame_span_m: it must be the short side")
        return self


def _area_names(ship: "Ship") -> dict[str, str]:
    """The hull area of each section."""
    return {
        "bow": "bow",
        "shoulder": "bow intermediate" if "bow intermediate" in ship.areas else "bow",
    }


def _from_ship(ship: "Ship", given: Mapping[str, Any]) -> dict[str, Any]:
    names = _area_names(ship)
    values = ship.inputs(
        "draught_m",
        "displacement_t",
        "power_kw",
        "propellers",
        "open_water_speed_knots",
        "propeller_diameter_m",
        "bollard_pull_kn",
    )
    if given.get("bollard_pull_kn", values["bollard_pull_kn"]) and not given.get("rudder_deg"):
        values = {k: v for k, v in values.items() if v or k != "propeller_diameter_m"}
    # Both sections have one plate field and one steel here, so the weaker of each is taken.
    for name, own, weaker in (
        ("frame_spacing_mm", "frame_spacing_mm", max),
        ("frame_span_m", "span_m", max),
        ("yield_mean_mpa", "yield_mean_mpa", min),
        ("yield_sd_mpa", "yield_sd_mpa", min),
    ):
        values[name] = weaker(ship.inputs(own, area=area)[own] for area in names.values())
    areas = [ship.area(name) for name in names.values()]
    square = all(area.framing == "transverse" and area.framing_angle_deg is None for area in areas)
    values["framing"] = "transverse" if square else "longitudinal"
    values |= {f"{section}_plate_mm": ship.net_plate_mm(area) for section, area in names.items()}
    if given.get("waterline_file"):
        return values
    if not (ship.hull_form and ship.hull_form.waterline):
        values |= ship.inputs(*HULL_SHAPE)
    if bow_m := given.get("bow_length_m", ship.hull_form and ship.hull_form.bow_length_m):
        # The sections lie as far along the bow as those of S.A. Agulhas II.
        fields = Inputs.model_fields
        for name in ("bow_frame_m", "shoulder_frame_m"):
            share = fields[name].default / fields["bow_length_m"].default
            values[name] = max(round(share * bow_m, 1), 2.5)
    return values


STUDY = Study(
    name="agulhas_uncertainty",
    title="A ship in level ice",
    question="What load will a ship meet along her hull in a life in level ice, how uncertain is "
    "it, and how probable is damage to her bow?",
    source="Oamen (2019), Uncertainties in simulation model for ice loads prediction in level ice "
    "with respect to structural reliability, MSc thesis, Aalto University",
    inputs=Inputs,
    presets={
        "Design": {"c_l": 0.5, "thickness_cov": 0.2, "strength_cov": 0.2, "full_study": False},
        "Table 6.1, first row (dynamic failure)": {
            "c_l": 0.30,
            "c_v": -0.09,
            "ice_km_per_year": None,
        },
        "Table 6.11, last row (static failure)": {
            "c_l": 0.30,
            "c_f": 3.0,
            "ice_km_per_year": None,
        },
        **{
            f"Table 4.2, ice of {thickness_m} m": {
                "ice_thickness_m": thickness_m,
                "ice_type": "antarctic_summer",
                "c_l": 0.7,
                "speed_knots": 5.0,
            }
            for thickness_m in (0.9, 1.1)
        },
    },
    slow=True,
    suppliers=(
        from_ship(
            _from_ship,
            entries={
                "bow_plate_mm": "plate_thickness_mm in area bow",
                "shoulder_plate_mm": "plate_thickness_mm in area bow intermediate "
                "(or bow, if it has none)",
            },
        ),
        _exposure.from_voyage(_exposure.level_ice),
    ),
)
