"""Inputs of the ridge contour study."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import model_validator

from icelib.studies import _exposure
from icelib.studies._bow_inputs import BowDamageInputs
from icelib.studies.definition import ShipInputs, Study, from_ship, study_input
from icelib.studies.shared_inputs import shared_input
from icelib.studies.shell_inputs import _ModelFactorInputs

if TYPE_CHECKING:
    from icelib.shell import Ship

Family = Literal["gamma", "weibull", "lognormal"]

FEWEST_RIDGES = 100
MOST_SLICES = 6
# Assumed, as in the voyage's ridges.
LAYER_OVER_LEVEL_ICE = 1.6


def _family(default: Family, noun: str, equation: int) -> Any:
    meaning = f"Family of the {noun.lower()} of one ridge (Chai et al., Eq. {equation})"
    return study_input(default, f"{noun} distribution", "", meaning, "published", group=noun)


def _mean(default: float, noun: str, unit: str, top: float, slider: tuple[float, float]) -> Any:
    meaning = f"Mean {noun.lower()} over all ridges; the default follows from the paper's fit"
    return study_input(
        default,
        f"{noun} mean",
        unit,
        meaning,
        "inferred",
        group=noun,
        slider=slider,
        ge=0.01,
        le=top,
    )


def _cov(default: float, noun: str) -> Any:
    meaning = "Standard deviation over mean; the default follows from the paper's fit"
    return study_input(
        default,
        f"{noun} COV",
        "",
        meaning,
        "inferred",
        group=noun,
        slider=(0.1, 1.0),
        ge=0.05,
        le=1.5,
    )


def _correlation(label: str, pair: str) -> Any:
    meaning = f"Correlation of {pair}. If unset, it equals the main one, as in the paper."
    return study_input(
        None,
        label,
        "",
        meaning,
        "assumed",
        group="Crushing strength",
        slider=(0.0, 0.9),
        ge=-0.99,
        le=0.99,
        automatic=True,
    )


def _column(noun: str) -> Any:
    return study_input(
        None,
        f"{noun} column",
        "",
        "If unset, it is found by its name. Give the word none to leave the variable out.",
        "assumed",
        group="Table of ridges",
        max_length=200,
        describes="observations_file",
        automatic=True,
    )


class _Ridges(ShipInputs):
    """The voyage, the four ridge variables and their correlations, and the paper's formula."""

    return_period_years: float = shared_input(
        "return_period_years",
        50.0,
        "published",
        "The critical ridge is met once in this time.",
        primary=True,
        slider=(1, 10_000),
        log=True,
        ge=0.1,
        le=1e5,
    )
    encounter_frequency: float = study_input(
        0.5,
        "Encounter frequency",
        "",
        "Share r of the ridges on the route that the ship hits.",
        "published",
        primary=True,
        slider=(0.05, 1.0),
        ge=1e-4,
        le=1.0,
    )
    correlation: float = study_input(
        0.5,
        "Correlation",
        "",
        "Of layer thickness and flexural strength, unless a table gives it. The paper's value "
        "is a guess.",
        "published",
        primary=True,
        slider=(0.0, 0.9),
        ge=-0.99,
        le=0.99,
    )
    c_f: float = study_input(
        1.0,
        "Load coefficient c_f",
        "",
        "Of the paper's bending load c_f σ_f h². The paper gives no value, and the load on the "
        "bow does not use it.",
        "assumed",
        group="Report",
        slider=(0.1, 3.0),
        ge=0.001,
        le=100.0,
    )
    distance_per_year_km: float = study_input(
        5000.0,
        "Distance per year",
        "km",
        "Distance sailed in ridged ice each year.",
        "published",
        group="Voyage",
        slider=(100, 20_000),
        log=True,
        ge=1.0,
        le=2e5,
    )
    ridges_per_km: float = shared_input(
        "ridges_per_km",
        2.0,
        "published",
        "It sets the critical ridge, but not the probability of damage.",
        group="Voyage",
        slider=(0.5, 10.0),
        ge=0.01,
        le=50.0,
    )

    layer_distribution: Family = _family("gamma", "Layer thickness", 5)
    layer_mean_m: float = _mean(1.6038, "Layer thickness", "m", 10.0, (0.3, 3.0))
    layer_cov: float = _cov(0.580259, "Layer thickness")

    flexural_distribution: Family = _family("weibull", "Flexural strength", 6)
    flexural_mean_mpa: float = _mean(0.515491, "Flexural strength", "MPa", 3.0, (0.2, 1.0))
    flexural_cov: float = _cov(0.502438, "Flexural strength")

    crushing_distribution: Family = _family("lognormal", "Crushing strength", 7)
    crushing_mean_mpa: float = _mean(2.214995, "Crushing strength", "MPa", 20.0, (0.5, 5.0))
    crushing_cov: float = _cov(0.594338, "Crushing strength")
    layer_crushing_correlation: float | None = _correlation(
        "Layer-crushing correlation", "layer thickness and crushing strength"
    )
    flexural_crushing_correlation: float | None = _correlation(
        "Flexural-crushing correlation", "flexural and crushing strength"
    )

    keel_distribution: Family = _family("weibull", "Keel draft", 9)
    keel_mean_m: float = _mean(8.895224, "Keel draft", "m", 40.0, (2.0, 15.0))
    keel_cov: float = _cov(0.575773, "Keel draft")
    keel_minimum_m: float = study_input(
        0.45,
        "Smallest keel draft",
        "m",
        "Lower bound (location) of the keel draft's distribution.",
        "published",
        group="Keel draft",
        slider=(0.0, 5.0),
        ge=0.0,
        le=20.0,
    )

    observations_file: str | None = shared_input(
        "observations_file",
        None,
        "assumed",
        "It has one ridge or sample in each row, with any of the four variables. Their fits "
        "replace the stated distributions and correlations.",
        label="Table of ridges",
        group="Table of ridges",
    )
    observed_families: Literal["best fitting", "as stated"] = study_input(
        "best fitting",
        "Families of the fits",
        "",
        "The best-fitting family for each variable whose family you have not changed, or all as "
        "stated.",
        "assumed",
        group="Table of ridges",
    )
    layer_column: str | None = _column("Layer thickness")
    flexural_column: str | None = _column("Flexural strength")
    crushing_column: str | None = _column("Crushing strength")
    keel_column: str | None = _column("Keel draft")

    fit_file: str | None = shared_input(
        "fit_file",
        None,
        "assumed",
        "It stands for one of the four variables.",
        group="Measured fit",
        fit_units=("m", "MPa"),
    )
    fit_variable: Literal["layer", "flexural", "crushing", "keel"] | None = study_input(
        None,
        "Fitted variable",
        "",
        "The variable that the measured fit stands for.",
        "assumed",
        group="Measured fit",
    )
    fit_ridges_per_value: float | None = study_input(
        None,
        "Ridges per measured value",
        "",
        "Ridges behind each row, block maximum or Rayleigh peak of the record, fitted or not. "
        "Give 1 if each is one ridge. If unset, the record saw as many ridges a year as the "
        "ship hits.",
        "assumed",
        group="Measured fit",
        slider=(1, 10_000),
        log=True,
        ge=1e-6,
        le=1e7,
        automatic=True,
    )

    layer_slices_m: tuple[float, ...] = study_input(
        (1.59, 3.0, 5.0, 7.0, 9.0),
        "Layer slices",
        "m",
        "Layer thicknesses at which the three-dimensional contour is cut.",
        "assumed",
        group="Report",
    )
    keel_slices_m: tuple[float, ...] = study_input(
        (8.89, 15.0, 25.0, 35.0),
        "Keel slices",
        "m",
        "Keel drafts at which the four-dimensional contour is cut.",
        "assumed",
        group="Report",
    )
    design_condition_count: int = study_input(
        12,
        "Design conditions",
        "",
        "Rows in the table of design conditions along the contour.",
        "assumed",
        group="Report",
        slider=(4, 40),
        ge=3,
        le=500,
    )
    simulation_sets: int = study_input(
        100,
        "Monte Carlo sets",
        "",
        "Simulated return periods for each correlation.",
        "published",
        group="Report",
        slider=(10, 500),
        ge=10,
        le=2000,
    )
    seed: int = shared_input(
        "seed", 0, "assumed", group="Report", slider=(0, 100), ge=0, le=2**32 - 1
    )


class _Bow(_Ridges):
    """The defaults are the example PC5 research ship's, at the steepest station of her bow."""

    speed_knots: float = shared_input(
        "speed_knots",
        8.0,
        "assumed",
        "She meets every ridge at this speed.",
        primary=True,
        ge=0.5,
        le=25,
        slider=(1, 12),
    )
    displacement_t: float = shared_input(
        "displacement_t",
        13632.0,
        "published",
        "The default is that of S.A. Agulhas II.",
        group="Bow",
        ge=100,
        le=600_000,
        slider=(1000, 200_000),
        log=True,
    )
    beam_m: float = shared_input(
        "beam_m",
        21.7,
        "published",
        "The keel's force is spread over it.",
        group="Bow",
        ge=3,
        le=100,
        slider=(10, 60),
    )
    draught_m: float = shared_input(
        "draught_m",
        7.65,
        "published",
        "She meets the keel down to this depth.",
        group="Bow",
        ge=0.5,
        le=35,
        slider=(3, 20),
    )
    bollard_pull_kn: float = shared_input(
        "bollard_pull_kn",
        1120.0,
        "assumed",
        "It drives her on into the ridge.",
        group="Bow",
        ge=0,
        le=20_000,
        slider=(0, 5000),
    )
    waterline_angle_deg: float = study_input(
        12.91,
        "Waterline angle",
        "°",
        "To the centreline, at the frame that meets the ridge.",
        "assumed",
        group="Bow",
        ge=1,
        le=89,
        slider=(5, 60),
    )
    normal_frame_angle_deg: float = study_input(
        33.02,
        "Normal frame angle",
        "°",
        "The shell's flare from the vertical at that frame. A ship file gives its steepest bow "
        "station.",
        "assumed",
        group="Bow",
        ge=0,
        le=85,
        slider=(5, 70),
    )
    pressure_area_exponent: float = shared_input(
        "pressure_area_exponent", -0.3, "assumed", group="Bow", ge=-0.45, le=0
    )

    net_plate_mm: float = study_input(
        21.5,
        "Net plate thickness",
        "mm",
        "Thickness of the bow's plate, less its corrosion addition.",
        "synthetic",
        primary=True,
        ge=3,
        le=200,
        slider=(10, 80),
    )
    framing: Literal["transverse", "longitudinal"] = shared_input(
        "framing", "transverse", "synthetic", group="Plate"
    )
    frame_spacing_mm: float = shared_input(
        "frame_spacing_mm", 400.0, "synthetic", group="Plate", ge=100, le=2000, slider=(250, 1000)
    )
    span_m: float = shared_input(
        "span_m", 2.0, "synthetic", group="Plate", ge=0.2, le=12, slider=(1, 5)
    )
    yield_mean_mpa: float = shared_input(
        "yield_mean_mpa", 390.5, "assumed", group="Plate", ge=100, le=1200, slider=(235, 700)
    )
    yield_sd_mpa: float = shared_input(
        "yield_sd_mpa", 30.0, "assumed", group="Plate", ge=0, le=200, slider=(0, 60)
    )
    permanent_set_mm: float = shared_input(
        "permanent_set_mm", 25.0, "published", group="Plate", ge=0, le=300, slider=(0, 60)
    )
    service_years: float = shared_input(
        "service_years", 25.0, "assumed", group="Plate", ge=1, le=100
    )
    target_beta: float = shared_input(
        "target_beta",
        2.0,
        "published",
        "If you change it, it sets the target probability too.",
        group="Plate",
        ge=0,
        le=7,
        slider=(0, 5),
    )


class Inputs(_ModelFactorInputs, _Bow, BowDamageInputs):
    """The voyage and its ridges, the bow and its plate, and the model factors."""

    contact_pressure_cov: float = study_input(
        0.2,
        "Contact pressure COV",
        "",
        "The pressure on 1 m² has the specimens' mean crushing strength, and this COV unless "
        "theirs is smaller.",
        "assumed",
        group="Crushing strength",
        ge=0.01,
        le=1.5,
        slider=(0.05, 0.6),
    )
    ice_thickness_m: float | None = shared_input(
        "ice_thickness_m",
        None,
        "assumed",
        "The damage assessment takes it as the ice between the ridges. If unset, it is the mean "
        f"consolidated layer divided by {LAYER_OVER_LEVEL_ICE}.",
        group="Damage assessment",
        ge=0.05,
        le=5,
        slider=(0.2, 2),
        automatic=True,
    )

    @property
    def ridges_per_year(self) -> float:
        """Ridges that the ship hits in a year (Eq. 11)."""
        return self.encounter_frequency * self.distance_per_year_km * self.ridges_per_km

    @property
    def ridge_count(self) -> float:
        """Ridges that the ship hits in one return period, N."""
        return self.return_period_years * self.ridges_per_year

    def is_default(self, name: str) -> bool:
        return bool(getattr(self, name) == type(self).model_fields[name].default)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.ridge_count < FEWEST_RIDGES:
            raise ValueError(
                f"the ship hits only {self.ridge_count:.3g} ridges in the return period, and a "
                f"contour of extremes needs {FEWEST_RIDGES}: raise return_period_years, "
                "encounter_frequency, distance_per_year_km or ridges_per_km"
            )
        if self.keel_cov * self.keel_mean_m > 2 * (self.keel_mean_m - self.keel_minimum_m):
            raise ValueError(
                "keel_minimum_m is too near keel_mean_m, or above it, for this keel_cov: "
                "lower keel_minimum_m or keel_cov, or raise keel_mean_m"
            )
        for name in ("layer_slices_m", "keel_slices_m"):
            values = getattr(self, name)
            if not 1 <= len(values) <= MOST_SLICES or not all(0 < v <= 200 for v in values):
                raise ValueError(f"{name}: give 1 to {MOST_SLICES} values above 0 and up to 200 m")
        if self.frame_spacing_mm / 1000 > self.span_m:
            raise ValueError("frame_spacing_mm exceeds span_m: the spacing must be the short side")
        if self.yield_sd_mpa > self.yield_mean_mpa:
            raise ValueError("yield_sd_mpa exceeds yield_mean_mpa: lower it")
        if self.fit_file and not self.fit_variable:
            raise ValueError("fit_file needs fit_variable: give layer, flexural, crushing or keel")
        if not self.fit_file and (self.fit_variable or self.fit_ridges_per_value):
            raise ValueError(
                "fit_variable and fit_ridges_per_value describe a measured fit: "
                "give fit_file too, or leave them unset"
            )
        return self


def _bollard_pull_kn(ship: "Ship") -> float:
    """As stated, or as the level-ice model estimates it; zero if the file tells too little."""
    from icelib.loads.level_ice import Ship as Icebreaker

    drive = ship.propulsion
    if drive and drive.bollard_pull_kn:
        return drive.bollard_pull_kn
    if not (drive and drive.propeller_diameter_m and drive.propellers):
        return 0.0
    estimated = Icebreaker(
        power_kw=drive.power_kw,
        propeller_diameter_m=drive.propeller_diameter_m,
        propellers=drive.propellers,
    )
    return round(estimated.bollard_pull_kn, -1)


def _from_ship(ship: "Ship", given: Mapping[str, Any]) -> dict[str, Any]:
    bow = ship.bow()
    stations = (
        zip(bow.normal_frame_angles_deg, bow.waterline_angles_deg, strict=True) if bow else ()
    )
    flare, angle = min(stations, default=(None, None))
    values = ship.inputs(
        "displacement_t",
        "beam_m",
        "draught_m",
        "framing",
        "frame_spacing_mm",
        "span_m",
        "net_plate_mm",
        "yield_mean_mpa",
        "yield_sd_mpa",
    )
    values["bollard_pull_kn"] = _bollard_pull_kn(ship)
    # Oblique frames count as longitudinals, which leave the plate weaker under a line load.
    values |= {"framing": "longitudinal"} if ship.area("bow").framing_angle_deg else {}
    return values | {
        "normal_frame_angle_deg": flare,
        "waterline_angle_deg": angle and min(angle, 89),
    }


STUDY = Study(
    name="ridge_contours",
    title="Ice-ridge contours",
    question="Which ridge is critical for a ship, what load does it put on her bow, and how "
    "probable is damage in such ice?",
    source=(
        "Chai, Leira, Naess, Høyland and Ehlers, Development of environmental contours for ice "
        "ridge statistics applied to reliability-based design of Arctic ships"
    ),
    inputs=Inputs,
    presets={
        "Barents Sea, 50 years (Fig. 13)": {},
        "No correlation": {"correlation": 0.0},
        "Strong correlation": {"correlation": 0.75},
        "Most ridges avoided": {"encounter_frequency": 0.1},
        "Every ridge hit": {"encounter_frequency": 1.0},
        "Thin, weak ridges, a heavy plate": {
            "layer_mean_m": 0.6,
            "crushing_mean_mpa": 1.5,
            "crushing_cov": 0.3,
            "keel_mean_m": 5.0,
            "net_plate_mm": 30.0,
        },
    },
    suppliers=(from_ship(_from_ship), _exposure.from_voyage(_exposure.ridges)),
)
