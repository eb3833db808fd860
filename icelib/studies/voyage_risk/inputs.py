"""Inputs of the voyage study."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import ValidationInfo, field_validator, model_validator

from icelib.errors import collect_warnings, warn
from icelib.resources import shipped
from icelib.studies.damage_inputs import DamageInputs
from icelib.studies.definition import ShipInputs, Study, from_ship, study_input
from icelib.studies.shared_inputs import shared_input
from icelib.studies.shell_inputs import _ModelFactorInputs

if TYPE_CHECKING:
    from icelib.shell import Ship

IceClass = Literal[
    "PC1", "PC2", "PC3", "PC4", "PC5", "PC6", "PC7", "IA Super", "IA", "IB", "IC", "none"
]
_ICE, _SHIP, _SHELL, _LOAD = "Route and ice", "Ship", "Bow shell", "Assumptions of the load"
_FINDING, _FIT, _SIMULATOR = "Find a route", "Measured load", "Load model simulator"
HULL_FORM = ("bow_length_m", "entrance_angle_deg", "stem_angle_deg", "shoulder_slope_deg")
# The inputs that a ship file has under the same name.
SHIP_VALUES = (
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
    "frame_spacing_mm",
    "span_m",
)


def _form(name: str, automatic: str, low: float, high: float) -> Any:
    note = f"If unset, it is {automatic}."
    return shared_input(name, None, "assumed", note, automatic=True, group=_SHIP, ge=low, le=high)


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
        folder=True,
        primary=True,
        file=True,
    )
    departure: str | None = study_input(
        None,
        "Departure",
        "",
        "As 2024-03-01. If unset, it is a track's own, or the latest season's first chart date.",
        "assumed",
        automatic=True,
        primary=True,
        max_length=40,
    )
    ice_class: IceClass = shared_input(
        "ice_class", "PC5", "assumed", "It does not change her shell.", primary=True
    )
    escorted: bool = shared_input("escorted", False, "assumed", primary=True)
    voyages_per_year: float = study_input(
        10.0,
        "Voyages per year",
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
        "Ice with no file: 120 km 9/10 0.5 m; 40 nm 3/10 old and 5/10 medium first-year.",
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
    find_route: Literal["fastest", "safest"] | None = study_input(
        None,
        "Find a route",
        "",
        "Through the route's waypoints: the fastest that POLARIS permits, or the one with the "
        "least probability of a dent. It takes some seconds.",
        "assumed",
        group=_FINDING,
    )
    no_go_file: str | None = study_input(
        None,
        "No-go areas",
        "",
        "Polygons that a found route keeps out of, as GeoJSON or a shapefile.",
        "assumed",
        folder=True,
        group=_FINDING,
        file=True,
    )
    ice_variables: str | None = study_input(
        None,
        "Variables of a grid",
        "",
        "Their names, where a NetCDF file has several.",
        "assumed",
        describes="ice_file",
        group=_ICE,
        max_length=200,
    )
    service_years: float = shared_input("service_years", 25.0, "assumed", group=_ICE, ge=1, le=100)
    ramming_speed_knots: float = study_input(
        1.0,
        "Progress when beset",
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

    length_m: float = shared_input(
        "length_m",
        121.8,
        "published",
        "The defaults are S.A. Agulhas II's.",
        group=_SHIP,
        ge=20,
        le=450,
    )
    beam_m: float = shared_input("beam_m", 21.7, "published", group=_SHIP, ge=4, le=70)
    draught_m: float = shared_input("draught_m", 7.65, "published", group=_SHIP, ge=1, le=25)
    displacement_t: float = shared_input(
        "displacement_t",
        13632.0,
        "published",
        group=_SHIP,
        ge=100,
        le=600000,
        slider=(1000, 200000),
        log=True,
    )
    power_kw: float = shared_input(
        "power_kw",
        9000.0,
        "published",
        group=_SHIP,
        ge=100,
        le=200000,
        slider=(1000, 60000),
        log=True,
    )
    open_water_speed_knots: float = shared_input(
        "open_water_speed_knots", 14.0, "published", group=_SHIP, ge=4, le=29
    )
    propellers: int = shared_input("propellers", 2, "assumed", group=_SHIP, ge=1, le=3)
    propeller_diameter_m: float | None = _form(
        "propeller_diameter_m", "0.56 of the draught", 0.3, 12
    )
    bollard_pull_kn: float | None = shared_input(
        "bollard_pull_kn",
        None,
        "assumed",
        "If unset, it is estimated from the power.",
        automatic=True,
        group=_SHIP,
        ge=10,
        le=30000,
        slider=(200, 5000),
        log=True,
    )
    bow_length_m: float | None = _form("bow_length_m", "1.66 beams", 2, 200)
    entrance_angle_deg: float | None = _form("entrance_angle_deg", "30°", 5, 75)
    stem_angle_deg: float | None = _form("stem_angle_deg", "25°", 5, 90)
    shoulder_slope_deg: float | None = _form("shoulder_slope_deg", "65°", 5, 90)

    plate_thickness_mm: float = shared_input(
        "plate_thickness_mm",
        24.0,
        "synthetic",
        "As built, in the bow's ice belt.",
        label="Plate as built",
        group=_SHELL,
        ge=4,
        le=120,
        slider=(10, 60),
    )
    corrosion_addition_mm: float = shared_input(
        "corrosion_addition_mm", 2.5, "assumed", group=_SHELL, ge=0, le=15
    )
    profile: str = shared_input(
        "profile", "T 340x15+100x18", "synthetic", group=_SHELL, max_length=80
    )
    framing: Literal["transverse", "longitudinal"] = shared_input(
        "framing", "transverse", "synthetic", group=_SHELL
    )
    frame_spacing_mm: float = shared_input(
        "frame_spacing_mm", 400.0, "synthetic", group=_SHELL, ge=150, le=1500, slider=(250, 800)
    )
    span_m: float = shared_input(
        "span_m", 2.0, "synthetic", group=_SHELL, ge=0.5, le=10, slider=(1, 5)
    )
    yield_mean_mpa: float = shared_input(
        "yield_mean_mpa",
        390.5,
        "assumed",
        "The default is 1.1 times a specified 355 MPa.",
        group=_SHELL,
        ge=160,
        le=1500,
        slider=(235, 760),
    )
    yield_sd_mpa: float = shared_input(
        "yield_sd_mpa",
        30.0685,
        "inferred",
        "The default is Kujala's 7.7%.",
        group=_SHELL,
        ge=0,
        le=200,
        slider=(0, 60),
    )
    target_beta: float = shared_input(
        "target_beta", 2.0, "published", group=_SHELL, ge=0, le=6, slider=(0, 5)
    )

    load_model: Literal["calibrated", "simulator"] = study_input(
        "calibrated",
        "Load model",
        "",
        "The calibrated model is that of all ship studies. The simulator's adds up level ice, "
        "ridges and rams without calibration, and takes some seconds for a new hull.",
        "assumed",
        group=_LOAD,
    )
    ice_type: Literal["baltic", "arctic_first_year", "antarctic_summer"] | None = shared_input(
        "ice_type",
        None,
        "assumed",
        "If unset, it is Baltic ice in the Baltic, summer ice in an Antarctic summer, and Arctic "
        "winter ice elsewhere.",
        automatic=True,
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
    ridges_per_km: float = shared_input(
        "ridges_per_km",
        2.0,
        "published",
        "Chai's value, in ice over 10 cm where a table gives none.",
        group=_LOAD,
        ge=0,
        le=100,
        slider=(0, 15),
    )
    ridges_avoided: float = _share(0.5, "Ridges avoided", "The share. Chai's value.", "published")
    ridge_speed_knots: float = study_input(
        5.0,
        "Impact speed",
        "knots",
        "At which she strikes old floes and ridges, and the least at which she strikes any ice.",
        "assumed",
        group=_LOAD,
        ge=0.5,
        le=20,
    )
    rams_per_km: float = study_input(
        1.0,
        "Old floes per km",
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
    hit_ratio: float = shared_input(
        "hit_ratio",
        0.4,
        "published",
        "Brown's value, for rams on old floes.",
        group=_LOAD,
        ge=0,
        le=1,
    )

    layer_ratio: float = study_input(
        1.6,
        "Layer over level ice",
        "",
        "A ridge's mean consolidated layer, over the ice around.",
        "assumed",
        group=_SIMULATOR,
        ge=0.5,
        le=4,
    )
    ridge_strength_cov: float = study_input(
        0.2,
        "Ridge strength COV",
        "",
        "As level ice's. Chai's specimens have 0.59.",
        "assumed",
        group=_SIMULATOR,
        ge=0,
        le=0.6,
    )
    load_height_m: float = shared_input(
        "load_height_m",
        0.075,
        "published",
        "Of a measured load, and the least of a simulated one. Kujala's value.",
        group=_SIMULATOR,
        ge=0.01,
        le=2,
        slider=(0.02, 0.5),
    )
    count_spread: float = study_input(
        3.0,
        "Uncertainty in the encounter rate",
        "",
        "Ridges and rams may be this many times more, or fewer.",
        "assumed",
        group=_SIMULATOR,
        ge=1,
        le=30,
    )
    thickness_cov: float = shared_input(
        "thickness_cov",
        0.15,
        "assumed",
        "Of the true thickness over the chart's.",
        group=_SIMULATOR,
        ge=0,
        le=0.5,
    )

    fit_file: str | None = shared_input(
        "fit_file",
        None,
        "assumed",
        "A fit of her own bow's loads replaces the load model.",
        fit_units=("kN/m", "kN"),
        group=_FIT,
    )
    measured_spacing_mm: float | None = shared_input(
        "measured_spacing_mm", None, "assumed", group=_FIT, ge=100, le=2000, slider=(250, 1000)
    )


class Inputs(DamageInputs, _ModelFactorInputs, _Voyage):
    """The route and its ice, the ship and her bow shell, and the assumptions of the load."""

    load_cov: float = shared_input(
        "load_cov",
        0.3,
        "assumed",
        "If you change it, it acts in the damage assessment too.",
        group="Model factors",
        ge=0,
        le=1,
        slider=(0, 0.5),
    )

    @field_validator("departure", mode="before")
    @classmethod
    def _date_as_text(cls, value: Any) -> Any:
        return str(value) if hasattr(value, "isoformat") or hasattr(value, "dtype") else value

    @field_validator("departure", "legs", "profile")
    @classmethod
    def _readable(cls, text: str | None, info: ValidationInfo) -> str | None:
        """Read typed text at once, so that a batch lists its faults before any case runs."""
        if text is not None:
            # Imported late, so that reading the other inputs does not load the readers.
            from icelib.navigation import as_time, typed_legs
            from icelib.strength import read_profile

            readers = {"departure": as_time, "legs": typed_legs, "profile": read_profile}
            with collect_warnings():
                readers[str(info.field_name)](text)
        return text

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if self.ice_file and self.legs:
            raise ValueError("give ice_file or legs, not both")
        if (self.route_file or self.other_route_file) and self.is_example:
            raise ValueError("a route needs its ice: give ice_file, or type the legs")
        if self.find_route and self.legs:
            raise ValueError("find_route needs charts or grids: give ice_file in place of legs")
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
    values = ship.inputs("ice_class", *SHIP_VALUES, "framing", "yield_mean_mpa", "yield_sd_mpa")
    pull_kn = given.get("bollard_pull_kn") or values["bollard_pull_kn"]
    if ship.inputs("pitch")["pitch"] == "fixed" and not pull_kn:
        warn(
            "Her thrust is estimated as for controllable pitch, and is overpredicted. Give her "
            "bollard pull."
        )
    # Oblique frames count as longitudinals, which leave the plate weaker under a line load.
    if values["plate_thickness_mm"] and values["profile"]:
        values["framing"] = "longitudinal" if ship.panel("bow").longitudinal else "transverse"
    return values | {"corrosion_addition_mm": ship.corrosion_addition_mm("bow")}


STUDY = Study(
    name="voyage_risk",
    title="Voyage in ice",
    question="Does POLARIS permit the voyage, how long does it take, and is her bow strong enough?",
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
    suppliers=(from_ship(_from_ship),),
)
