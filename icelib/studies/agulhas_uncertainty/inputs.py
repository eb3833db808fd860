"""Inputs of the level-ice simulation and its uncertainty study."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import model_validator

from icelib.studies import _exposure
from icelib.studies.definition import ShipInputs, Study, from_ship, study_input
from icelib.studies.shell_inputs import _ModelFactorInputs

if TYPE_CHECKING:
    from icelib.shell import Ship

_ICE, _MODEL, _HULL, _POWER = "Ice", "Breaking model", "Hull", "Propulsion"
_PLATE, _EXPOSURE, _STUDY, _RUN = "Plating", "Peaks and exposure", "Uncertainty study", "Numerics"

# Inputs that a waterline file takes the place of.
HULL_SHAPE = (
    "length_m", "beam_m", "bow_length_m", "entrance_angle_deg", "stem_angle_deg",
    "shoulder_slope_deg",
)  # fmt: skip


class Inputs(_ModelFactorInputs, ShipInputs):
    """The ship, the ice, the breaking model, the plating and the size of the study."""

    voyage_file: str | None = _exposure.VOYAGE_FILE
    ice_thickness_m: float = study_input(
        0.5,
        "Ice thickness",
        "m",
        "Mean thickness of the level ice.",
        "published",
        primary=True,
        ge=0.2,
        le=3.0,
        slider=(0.2, 2.0),
    )
    ice_type: Literal["baltic", "arctic_first_year", "antarctic_summer"] = study_input(
        "baltic",
        "Kind of ice",
        "",
        "Gives the strengths and the scatter that are left unset. The report names their sources.",
        "assumed",
        primary=True,
    )
    c_l: float | None = study_input(
        None,
        "Cusp size C_l",
        "",
        "Cusp radius at rest over the ice's characteristic length. Unset: 0.5 for design, as "
        "chosen on ships' speeds, and the thesis's 0.35 for its method.",
        "inferred",
        primary=True,
        ge=0.15,
        le=1.2,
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
        "Factor on the static bending failure load. Unset: dynamic failure, which grows with "
        "the speed of contact.",
        "published",
        group=_MODEL,
        ge=0.5,
        le=6.0,
        slider=(1.0, 4.5),
    )
    speed_knots: float | None = study_input(
        None,
        "Towing speed",
        "knots",
        "Tow the ship straight ahead at this speed. Unset: she sails free under thrust and rudder.",
        "assumed",
        primary=True,
        ge=0.5,
        le=16.0,
    )
    seed: int = study_input(
        1,
        "Seed",
        "",
        "Seed of the random cusp radii and ice.",
        "assumed",
        primary=True,
        ge=0,
        le=2**32 - 1,
        slider=(0, 100),
    )

    full_study: bool = study_input(
        True,
        "Full study",
        "",
        "In the report, also simulate the thesis's 50 combinations with repeated seeds and share "
        "out the variance of β. Takes about a minute.",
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

    flexural_strength_mpa: float | None = study_input(
        None,
        "Flexural strength",
        "MPa",
        "Mean flexural strength. Unset: that of the kind of ice.",
        "assumed",
        group=_ICE,
        ge=0.1,
        le=1.5,
    )
    crushing_strength_mpa: float | None = study_input(
        None,
        "Crushing strength",
        "MPa",
        "Mean crushing pressure on a contact of 1 m². Unset: that of the kind of ice.",
        "assumed",
        group=_ICE,
        ge=0.5,
        le=10.0,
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
    thickness_cov: float | None = study_input(
        None,
        "Thickness COV",
        "",
        "Variation of thickness along the track. Unset: 0.2 for design, from ice stations, and "
        "uniform ice for the thesis's method.",
        "inferred",
        group=_ICE,
        ge=0.0,
        le=0.4,
    )
    strength_cov: float | None = study_input(
        None,
        "Strength COV",
        "",
        "Variation of both strengths along the track. Unset: 0.2 for design, from ice cores, and "
        "uniform ice for the thesis's method.",
        "inferred",
        group=_ICE,
        ge=0.0,
        le=0.4,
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

    pressure_area_exponent: float = study_input(
        -0.3,
        "Pressure-area exponent",
        "",
        "Crushing pressure goes as contact area to this power; 0 is a constant crushing strength.",
        "assumed",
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
        "height, such as 7.5 m. Unset: the parametric hull.",
        "assumed",
        group=_HULL,
        file=True,
    )
    length_m: float = study_input(
        121.8,
        "Length",
        "m",
        "Length of the waterline.",
        "published",
        group=_HULL,
        ge=30.0,
        le=350.0,
    )
    beam_m: float = study_input(
        21.7, "Beam", "m", "Breadth of the waterline.", "published", group=_HULL, ge=6.0, le=60.0
    )
    draught_m: float = study_input(
        7.65, "Draught", "m", "Draught in ice.", "published", group=_HULL, ge=2.0, le=20.0
    )
    displacement_t: float = study_input(
        13632.0,
        "Displacement",
        "t",
        "Mass of the ship.",
        "published",
        group=_HULL,
        ge=500.0,
        le=200000.0,
        log=True,
    )
    bow_length_m: float = study_input(
        36.0,
        "Bow length",
        "m",
        "From the stem to where the full beam is reached.",
        "assumed",
        group=_HULL,
        ge=5.0,
        le=120.0,
    )
    entrance_angle_deg: float = study_input(
        30.0,
        "Entrance angle",
        "°",
        "Between the waterline and the centreline, at the stem.",
        "assumed",
        group=_HULL,
        ge=5.0,
        le=75.0,
        slider=(15.0, 60.0),
    )
    stem_angle_deg: float = study_input(
        25.0,
        "Stem angle",
        "°",
        "Rake of the stem, from the horizontal.",
        "assumed",
        group=_HULL,
        ge=10.0,
        le=80.0,
        slider=(10.0, 50.0),
    )
    shoulder_slope_deg: float = study_input(
        65.0,
        "Shoulder slope",
        "°",
        "Slope of the shell from the horizontal where the bow ends; 90 is a vertical side.",
        "assumed",
        group=_HULL,
        ge=30.0,
        le=90.0,
    )

    power_kw: float = study_input(
        9000.0,
        "Power",
        "kW",
        "Propulsion power, of all propellers together.",
        "published",
        group=_POWER,
        ge=500.0,
        le=75000.0,
        log=True,
    )
    open_water_speed_knots: float = study_input(
        14.0,
        "Open-water speed",
        "knots",
        "Speed in open water at that power.",
        "published",
        group=_POWER,
        ge=6.0,
        le=25.0,
    )
    propeller_diameter_m: float = study_input(
        4.3,
        "Propeller diameter",
        "m",
        "With the power, it sets the bollard pull.",
        "assumed",
        group=_POWER,
        ge=1.0,
        le=10.0,
    )
    propellers: int = study_input(
        2, "Propellers", "", "Their number.", "published", group=_POWER, ge=1, le=3
    )
    bollard_pull_kn: float | None = study_input(
        None,
        "Bollard pull",
        "kN",
        "Unset: estimated from the power and the propellers, by an unconfirmed formula.",
        "assumed",
        group=_POWER,
        ge=50.0,
        le=20000.0,
        log=True,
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
        "Bow plate",
        "mm",
        "Net plate thickness in the bow section.",
        "published",
        group=_PLATE,
        ge=8.0,
        le=60.0,
    )
    shoulder_plate_mm: float = study_input(
        26.0,
        "Shoulder plate",
        "mm",
        "Net plate thickness in the shoulder section.",
        "published",
        group=_PLATE,
        ge=8.0,
        le=60.0,
    )
    framing: Literal["transverse", "longitudinal"] = study_input(
        "transverse",
        "Framing",
        "",
        "Between longitudinals the capacity is that of a strip, under the same line load.",
        "published",
        group=_PLATE,
    )
    frame_spacing_mm: float = study_input(
        400.0,
        "Frame spacing",
        "mm",
        "Spacing of the frames, along the shell.",
        "published",
        group=_PLATE,
        ge=250.0,
        le=1000.0,
    )
    frame_span_m: float = study_input(
        1.2,
        "Frame span",
        "m",
        "Long side of the plate field.",
        "published",
        group=_PLATE,
        ge=0.5,
        le=8.0,
        slider=(1.0, 5.0),
    )
    load_height_m: float = study_input(
        0.075,
        "Load height",
        "m",
        "Height of the line load in the plate's capacity.",
        "published",
        group=_PLATE,
        ge=0.01,
        le=0.3,
    )
    permanent_set_mm: float = study_input(
        25.0,
        "Permanent set",
        "mm",
        "The dent that counts as failure.",
        "published",
        group=_PLATE,
        ge=0.0,
        le=60.0,
    )
    yield_mean_mpa: float = study_input(
        441.1,
        "Mean yield stress",
        "MPa",
        "Mean of the plate's normal yield stress.",
        "published",
        group=_PLATE,
        ge=200.0,
        le=900.0,
    )
    yield_sd_mpa: float = study_input(
        34.25,
        "Yield stress SD",
        "MPa",
        "Its standard deviation.",
        "published",
        group=_PLATE,
        ge=5.0,
        le=80.0,
    )
    target_beta: float = study_input(
        2.0,
        "Target index",
        "",
        "Safety index wanted of each plate field over the ship's life.",
        "assumed",
        group=_PLATE,
        ge=0.0,
        le=7.0,
        slider=(0.0, 5.0),
    )
    load_cov: float = study_input(
        0.3,
        "Scatter of the load model",
        "",
        "COV of the true load over the simulated one, from the misses on S.A. Agulhas II's "
        "measured peaks.",
        "inferred",
        group="Model factors",
        ge=0,
        le=1,
        slider=(0, 0.5),
    )

    ice_km_per_year: float | None = study_input(
        500.0,
        "Distance in ice",
        "km per year",
        "Distance sailed in this ice each year. Unset: the thesis's rule, one run's peaks on each "
        "of 11 days a year, which ties the index to the length of the run.",
        "assumed",
        primary=True,
        ge=1.0,
        le=100000.0,
        log=True,
    )
    lifetime_years: float = study_input(
        25.0,
        "Lifetime",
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
    separator: float = study_input(
        0.5,
        "Rayleigh separator",
        "",
        "Two peaks count apart if the load between them falls below this share of the first.",
        "assumed",
        group=_EXPOSURE,
        ge=0.05,
        le=0.95,
    )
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
        "Effort for the design load",
        "",
        "Factor on the length of the runs behind the design load. More narrows its interval.",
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
    question="What load will a ship meet in a life in level ice, on which frame, and is her "
    "plating thick enough for it?",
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
    suppliers=(from_ship(_from_ship), _exposure.from_voyage(_exposure.level_ice)),
)
