"""Inputs of the voyage study."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import field_validator, model_validator

from icelib.errors import warn
from icelib.resources import shipped
from icelib.studies.definition import ShipInputs, Study, from_ship, study_input
from icelib.studies.shell_inputs import _ModelFactorInputs

if TYPE_CHECKING:
    from icelib.shell import Ship

IceClass = Literal[
    "PC1", "PC2", "PC3", "PC4", "PC5", "PC6", "PC7", "IA Super", "IA", "IB", "IC", "none"
]
_ICE, _SHIP, _SHELL, _LOAD = "Route and ice", "Ship", "Bow shell", "Assumptions of the load"
_FIT = "Measured load"
HULL_FORM = ("bow_length_m", "entrance_angle_deg", "stem_angle_deg", "shoulder_slope_deg")


def _form(label: str, unit: str, meaning: str, low: float, high: float) -> Any:
    return study_input(None, label, unit, meaning, "assumed", group=_SHIP, ge=low, le=high)


def _share(default: float, label: str, meaning: str, origin: Any = "assumed") -> Any:
    return study_input(default, label, "", meaning, origin, group=_LOAD, ge=0, le=1)


class _Voyage(ShipInputs):
    route_file: str | None = study_input(
        None,
        "Route",
        "",
        "Waypoints or a timed track: a table, GeoJSON, GPX or RTZ.",
        "synthetic",
        primary=True,
        file=True,
    )
    ice_file: str | None = study_input(
        None,
        "Ice",
        "",
        "SIGRID-3 charts, NetCDF grids, an ice log or legs: a file or a folder.",
        "synthetic",
        primary=True,
        file=True,
    )
    departure: str | None = study_input(
        None,
        "Departure",
        "",
        "As 2024-03-01. Automatic: a track's own times, or the latest season's first chart.",
        "assumed",
        primary=True,
        max_length=40,
    )
    ice_class: IceClass = study_input(
        "PC5",
        "Ice class",
        "",
        "Her class, for POLARIS. It does not change her shell.",
        "assumed",
        primary=True,
    )
    escorted: bool = study_input(
        False,
        "Escorted",
        "",
        "An icebreaker leads her. The loads are not reduced for it.",
        "assumed",
        primary=True,
    )
    voyages_per_year: float = study_input(
        10.0,
        "Voyages a year",
        "",
        "One-way passages in ice like that of the departure.",
        "assumed",
        primary=True,
        ge=0.01,
        le=2000,
        slider=(1, 100),
        log=True,
    )
    example: Literal["Baltic winter", "Arctic passage"] = study_input(
        "Baltic winter",
        "Example",
        "",
        "The synthetic routes and ice for when you give none.",
        "synthetic",
        group=_ICE,
    )
    legs: str | None = study_input(
        None,
        "Typed legs",
        "",
        "Ice with no file, as: 120 km 9/10 0.5 m; 40 nm 3/10 old; 200 km open water.",
        "assumed",
        group=_ICE,
        max_length=20_000,
    )
    other_route_file: str | None = study_input(
        None,
        "Route to compare",
        "",
        "A second route through the same ice.",
        "synthetic",
        primary=True,
        file=True,
    )
    ice_variables: str | None = study_input(
        None,
        "Variables of a grid",
        "",
        "Their names, where a NetCDF file has several.",
        "assumed",
        group=_ICE,
        max_length=200,
    )
    service_years: float = study_input(
        25.0,
        "Service life",
        "years",
        "Years on this route.",
        "assumed",
        group=_ICE,
        ge=1,
        le=100,
    )
    ramming_speed_knots: float = study_input(
        1.0,
        "Progress when stuck",
        "knots",
        "Her mean speed where she must back and ram.",
        "assumed",
        group=_ICE,
        ge=0.05,
        le=3,
    )
    escort_speed_knots: float = study_input(
        6.0,
        "Speed under escort",
        "knots",
        "The least that she makes behind an icebreaker.",
        "assumed",
        group=_ICE,
        ge=1,
        le=15,
    )

    length_m: float = study_input(
        121.8,
        "Length",
        "m",
        "At the ice waterline. The defaults are S.A. Agulhas II's.",
        "published",
        group=_SHIP,
        ge=20,
        le=450,
    )
    beam_m: float = study_input(
        21.7,
        "Beam",
        "m",
        "At the ice waterline.",
        "published",
        group=_SHIP,
        ge=4,
        le=70,
    )
    draught_m: float = study_input(
        7.65,
        "Draught",
        "m",
        "At the ice waterline.",
        "published",
        group=_SHIP,
        ge=1,
        le=25,
    )
    displacement_t: float = study_input(
        13632.0,
        "Displacement",
        "t",
        "At the ice waterline.",
        "published",
        group=_SHIP,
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
        group=_SHIP,
        ge=100,
        le=200000,
        slider=(1000, 60000),
        log=True,
    )
    open_water_speed_knots: float = study_input(
        14.0,
        "Open-water speed",
        "knots",
        "At full power.",
        "published",
        group=_SHIP,
        ge=4,
        le=29,
    )
    propellers: int = study_input(
        2,
        "Propellers",
        "",
        "Their number.",
        "assumed",
        group=_SHIP,
        ge=1,
        le=3,
    )
    propeller_diameter_m: float | None = _form(
        "Propeller diameter", "m", "Automatic: 0.56 of the draught.", 0.3, 12
    )
    bollard_pull_kn: float | None = study_input(
        None,
        "Bollard pull",
        "kN",
        "Automatic: from the power, by an unconfirmed formula.",
        "assumed",
        group=_SHIP,
        ge=10,
        le=30000,
        slider=(200, 5000),
        log=True,
    )
    bow_length_m: float | None = _form("Bow length", "m", "Automatic: 1.66 beams.", 2, 200)
    entrance_angle_deg: float | None = _form("Entrance angle", "°", "Automatic: 30.", 5, 75)
    stem_angle_deg: float | None = _form("Stem angle", "°", "From level. Automatic: 25.", 5, 90)
    shoulder_slope_deg: float | None = _form(
        "Shoulder slope", "°", "From level, at the end of the bow. Automatic: 65.", 5, 90
    )

    plate_thickness_mm: float = study_input(
        24.0,
        "Plate as built",
        "mm",
        "In the bow's ice belt.",
        "synthetic",
        group=_SHELL,
        ge=4,
        le=120,
        slider=(10, 60),
    )
    corrosion_addition_mm: float = study_input(
        2.5,
        "Corrosion addition",
        "mm",
        "Taken off the plate. The frame loses 1 mm.",
        "assumed",
        group=_SHELL,
        ge=0,
        le=15,
    )
    profile: str = study_input(
        "T 340x15+100x18",
        "Frame as built",
        "",
        "As T 280x12+100x14, HP 260x10 or FB 200x20.",
        "synthetic",
        group=_SHELL,
        max_length=80,
    )
    framing: Literal["transverse", "longitudinal"] = study_input(
        "transverse",
        "Framing",
        "",
        "Direction of the frames.",
        "synthetic",
        group=_SHELL,
    )
    frame_spacing_mm: float = study_input(
        400.0,
        "Frame spacing",
        "mm",
        "Distance between the frames.",
        "synthetic",
        group=_SHELL,
        ge=150,
        le=1500,
        slider=(250, 800),
    )
    span_m: float = study_input(
        2.0,
        "Frame span",
        "m",
        "Distance between a frame's supports.",
        "synthetic",
        group=_SHELL,
        ge=0.5,
        le=10,
        slider=(1, 5),
    )
    yield_mean_mpa: float = study_input(
        390.5,
        "Mean yield stress",
        "MPa",
        "The default is 1.1 times a specified 355 MPa.",
        "assumed",
        group=_SHELL,
        ge=160,
        le=1500,
        slider=(235, 760),
    )
    yield_sd_mpa: float = study_input(
        30.0685,
        "Scatter of the yield stress",
        "MPa",
        "Its standard deviation: Kujala's 7.7%.",
        "inferred",
        group=_SHELL,
        ge=0,
        le=200,
        slider=(0, 60),
    )
    permanent_set_mm: float = study_input(
        25.0,
        "Permanent set",
        "mm",
        "Depth of the dent that counts as damage to the plating.",
        "published",
        group=_SHELL,
        ge=0,
        le=300,
        slider=(0, 60),
    )
    target_beta: float = study_input(
        2.0,
        "Target index",
        "",
        "Safety index wanted over the whole life, not per year.",
        "published",
        group=_SHELL,
        ge=0,
        le=6,
        slider=(0, 5),
    )

    ice_type: Literal["baltic", "arctic_first_year", "antarctic_summer"] | None = study_input(
        None,
        "Ice type",
        "",
        "It sets the strength. Automatic: Baltic there, Arctic elsewhere.",
        "assumed",
        group=_LOAD,
    )
    thickness_factor: float = study_input(
        1.0,
        "Thickness over the chart's",
        "",
        "A factor on the ice, for the load alone.",
        "assumed",
        group=_LOAD,
        ge=0.3,
        le=3,
        slider=(0.5, 1.5),
    )
    ridges_per_km: float = study_input(
        2.0,
        "Ridges a km",
        "1/km",
        "In ice over 10 cm, where a table gives none. Chai's value.",
        "published",
        group=_LOAD,
        ge=0,
        le=100,
        slider=(0, 15),
    )
    ridges_avoided: float = _share(0.5, "Ridges avoided", "The share. Chai's value.", "published")
    layer_ratio: float = study_input(
        1.6,
        "Layer over level ice",
        "",
        "A ridge's mean consolidated layer, over the ice around.",
        "assumed",
        group=_LOAD,
        ge=0.5,
        le=4,
    )
    ridge_speed_knots: float = study_input(
        5.0,
        "Speed at a ridge",
        "knots",
        "At which she strikes it, whatever her mean speed.",
        "assumed",
        group=_LOAD,
        ge=0.5,
        le=20,
    )
    ridge_strength_cov: float = study_input(
        0.2,
        "Scatter of a ridge's strength",
        "",
        "As level ice's. Chai's specimens have 0.59.",
        "assumed",
        group=_LOAD,
        ge=0,
        le=0.6,
    )
    rams_per_km: float = study_input(
        1.0,
        "Old floes a km",
        "1/km",
        "In each km of length times concentration of old ice.",
        "assumed",
        group=_LOAD,
        ge=0,
        le=100,
        slider=(0, 10),
    )
    old_ice_avoided: float = _share(
        0.8, "Old floes avoided", "The share where they are few. It falls to none in ten tenths."
    )
    hit_ratio: float = _share(
        0.4, "Hit ratio", "Share of rams and ridges that load one frame. Brown's.", "published"
    )
    load_height_m: float = study_input(
        0.075,
        "Load height",
        "m",
        "Of a line load on the plate. Kujala's, for Baltic ice.",
        "published",
        group=_LOAD,
        ge=0.01,
        le=2,
        slider=(0.02, 0.5),
    )
    count_spread: float = study_input(
        3.0,
        "Doubt in the counts",
        "",
        "Ridges and rams may be this many times more, or fewer.",
        "assumed",
        group=_LOAD,
        ge=1,
        le=30,
    )
    thickness_cov: float = study_input(
        0.15,
        "Doubt in the thickness",
        "",
        "COV of the true thickness over the chart's.",
        "assumed",
        group=_LOAD,
        ge=0,
        le=0.5,
    )

    fit_file: str | None = study_input(
        None,
        "Measured fit",
        "",
        "The results.json of a measured_extremes run on her own bow. It replaces the load model.",
        "assumed",
        group=_FIT,
        file=True,
    )
    measured_spacing_mm: float | None = study_input(
        None,
        "Spacing of the measured frames",
        "mm",
        "Turns a fit in kN or MN on one frame into a line load.",
        "assumed",
        group=_FIT,
        ge=100,
        le=2000,
        slider=(250, 1000),
    )


class Inputs(_ModelFactorInputs, _Voyage):
    """The route and its ice, the ship and her bow shell, and the assumptions of the load."""

    load_cov: float = study_input(
        0.3,
        "Scatter of the load model",
        "",
        "COV of the true load over the modelled one. For a measured fit, 0.15 is usual.",
        "assumed",
        group="Model factors",
        ge=0,
        le=1,
        slider=(0, 0.5),
    )

    @field_validator("departure", mode="before")
    @classmethod
    def _date_as_text(cls, value: Any) -> Any:
        return str(value) if hasattr(value, "isoformat") or hasattr(value, "dtype") else value

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if self.ice_file and self.legs:
            raise ValueError("give ice_file or legs, not both")
        if (self.route_file or self.other_route_file) and self.is_example:
            raise ValueError("a route needs its ice: give ice_file, or type the legs")
        if self.measured_spacing_mm and not self.fit_file:
            raise ValueError("measured_spacing_mm belongs to a fit: give fit_file too, or unset it")
        if self.plate_thickness_mm <= self.corrosion_addition_mm:
            raise ValueError("plate_thickness_mm must exceed corrosion_addition_mm")
        if self.frame_spacing_mm / 1000 > self.span_m:
            raise ValueError("frame_spacing_mm exceeds span_m: the spacing must be the short side")
        if self.load_height_m > self.span_m:
            raise ValueError("load_height_m exceeds span_m: the load must fit on the plate")
        if self.yield_sd_mpa > 0.2 * self.yield_mean_mpa:
            raise ValueError("yield_sd_mpa is over a fifth of yield_mean_mpa: give a smaller one")
        return self

    @property
    def is_example(self) -> bool:
        return not (self.ice_file or self.legs)


def _from_ship(ship: "Ship", given: Mapping[str, Any]) -> dict[str, Any]:
    values = ship.inputs(
        "ice_class",
        "length_m",
        "beam_m",
        "draught_m",
        "displacement_t",
        *HULL_FORM,
        "power_kw",
        "open_water_speed_knots",
        "propellers",
        "propeller_diameter_m",
        "bollard_pull_kn",
        "plate_thickness_mm",
        "profile",
        "framing",
        "frame_spacing_mm",
        "span_m",
        "yield_mean_mpa",
        "yield_sd_mpa",
    )
    pull_kn = given.get("bollard_pull_kn") or values["bollard_pull_kn"]
    if ship.inputs("pitch")["pitch"] == "fixed" and not pull_kn:
        warn("Her thrust is estimated as for controllable pitch, and is too high: give her pull.")
    # Oblique frames count as longitudinals, which leave the plate weaker under a line load.
    oblique = {"framing": "longitudinal"} if ship.area("bow").framing_angle_deg else {}
    return values | oblique | {"corrosion_addition_mm": ship.corrosion_addition_mm("bow")}


STUDY = Study(
    name="voyage_risk",
    title="Voyage in ice",
    question="May she go, how long does it take, what does she meet, and how safe is her shell?",
    source="POLARIS (IMO MSC.1/Circ.1519), Oamen (2019), Chai et al., Brown (1993), Kujala (2008)",
    inputs=Inputs,
    presets={
        "Baltic winter": {},
        "Arctic passage": {
            "example": "Arctic passage",
            "departure": "2024-08-10",
            "voyages_per_year": 2.0,
        },
        "IA Super tanker in the Baltic": {
            "ship_file": str(shipped("data", "ships", "ia_super_tanker.yaml"))
        },
        "Typed legs": {"legs": "200 km open water; 150 km 8/10 0.3 m; 80 km 10/10 0.6 m"},
    },
    slow=True,
    suppliers=(from_ship(_from_ship),),
)
