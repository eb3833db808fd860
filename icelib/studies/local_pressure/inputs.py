"""Inputs of the local pressure study."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import model_validator

from icelib.loads.local_pressure import parse_layout
from icelib.studies import _exposure
from icelib.studies.definition import ShipInputs, Study, from_ship, study_input
from icelib.studies.shared_inputs import shared_input

if TYPE_CHECKING:
    from icelib.shell import Ship

SOURCE = (
    "Brown (1993), Optimal design of bow plating for ships operating in ice, "
    "MEng thesis, Memorial University"
)

# The plating study loads its plates with this same model, and shares these declarations.
RAMS_PER_YEAR = shared_input(
    "rams_per_year",
    1000.0,
    "published",
    "It ranges from several (CAC4) to several thousand (CAC1).",
    primary=True,
    slider=(1, 10_000),
    log=True,
    ge=0.01,
    le=1e6,
)
HIT_RATIO = shared_input(
    "hit_ratio",
    0.4,
    "published",
    primary=True,
    slider=(0.05, 1),
    ge=0.001,
    le=1,
)
ALPHA_CAP = study_input(
    1.9,
    "Cap on the pressure curve",
    "MPa",
    "Upper limit of the tail's slope on small areas (Eq. 3.19). If unset, there is no cap.",
    "published",
    primary=True,
    slider=(1, 4),
    ge=0.1,
    le=100,
)
ALPHA_COEFFICIENT = study_input(
    1.25,
    "α on 1 m²",
    "MPa",
    "Coefficient C of the curve α = C a^D (Eq. 3.19).",
    "published",
    group="Pressure-area curve",
    slider=(0.2, 2.5),
    ge=0.05,
    le=5,
)
ALPHA_EXPONENT = study_input(
    -0.7,
    "Area exponent",
    "",
    "Exponent D of the curve α = C a^D (Eq. 3.19).",
    "published",
    group="Pressure-area curve",
    ge=-1,
    le=0,
)
X0 = study_input(
    0.0,
    "Tail origin x₀",
    "MPa",
    "Pressure at which the tail of one hit starts (Eq. 3.6).",
    "published",
    group="Pressure-area curve",
    slider=(-2, 2),
    ge=-10,
    le=10,
)

_PANEL = "Instrumented panel"


def _area_factor(default: float, area: str, rule_area: str) -> Any:
    return study_input(
        default,
        f"Area factor of the {area}",
        "",
        f"The {area}'s design pressure over the bow's. The default is Polar Class 2's {rule_area}.",
        "assumed",
        group="Hull areas",
        ge=0.05,
        le=1,
    )


class Inputs(ShipInputs):
    """The area, the exposure, the pressure-area curve and an instrumented panel."""

    voyage_file: str | None = _exposure.VOYAGE_FILE
    area_m2: float = study_input(
        0.54,
        "Design area",
        "m²",
        "Area that the pressure acts on. The ship trials cover 0.15 to 6 m².",
        "published",
        primary=True,
        slider=(0.15, 6),
        log=True,
        ge=0.01,
        le=100,
    )
    rams_per_year: float = RAMS_PER_YEAR
    hit_ratio: float = HIT_RATIO
    return_period_years: float = shared_input(
        "return_period_years",
        100.0,
        "assumed",
        "The design pressure is exceeded in a year with a probability of one over this.",
        primary=True,
        slider=(2, 10_000),
        log=True,
        gt=1,
        le=1e8,
    )
    alpha_cap_mpa: float | None = ALPHA_CAP
    alpha_coefficient_mpa: float = ALPHA_COEFFICIENT
    alpha_exponent: float = ALPHA_EXPONENT
    x0_mpa: float = X0
    side_area_factor: float = _area_factor(0.65, "side", "midbody ice belt")
    stern_area_factor: float = _area_factor(0.70, "stern", "stern ice belt")
    bottom_area_factor: float = _area_factor(0.30, "bottom", "midbody bottom")
    model_cov: float = study_input(
        0.15,
        "Model uncertainty",
        "",
        "Coefficient of variation of a factor on the pressure, for the reliability check only.",
        "assumed",
        group="Pressure-area curve",
        ge=0,
        le=0.5,
    )
    fit_file: str | None = shared_input(
        "fit_file",
        None,
        "assumed",
        "Its pressures replace the published tail.",
        fit_units=("MPa",),
        group="Measured tail",
    )
    fit_area_m2: float | None = study_input(
        None,
        "Gauge area",
        "m²",
        "Area on which the fit was measured. If unset, it is the design area.",
        "assumed",
        group="Measured tail",
        slider=(0.15, 6),
        log=True,
        ge=0.01,
        le=100,
        automatic=True,
    )
    fit_exposure: Literal["rams", "record"] = study_input(
        "rams",
        "Exposure of the fit",
        "",
        "rams: each fitted peak is one hit of your rams. record: peaks come as often as measured. "
        "Maxima of blocks of time always keep the record's exposure.",
        "assumed",
        group="Measured tail",
    )
    panel_layout: str = study_input(
        "2x3",
        "Panel layout",
        "",
        "Rows by columns, or a map such as ooo/oo. where a dot is a gap. At most 20 subpanels.",
        "published",
        group=_PANEL,
    )
    subpanel_area_m2: float = study_input(
        0.208,
        "Subpanel area",
        "m²",
        "Area of one subpanel.",
        "published",
        group=_PANEL,
        slider=(0.05, 1),
        ge=0.001,
        le=10,
    )
    moving_slopes_per_mn: tuple[float, ...] | None = study_input(
        None,
        "Moving-area slopes",
        "1/MN",
        "Slope m of the force tail on 1, 2, ... loaded subpanels (Eq. 3.2). If unset, "
        "those of Table 3.2.",
        "published",
        group=_PANEL,
        automatic=True,
    )
    moving_intercepts: tuple[float, ...] | None = study_input(
        None,
        "Moving-area intercepts",
        "",
        "Intercept y of the same tails. If unset, those of Table 3.2.",
        "published",
        group=_PANEL,
        automatic=True,
    )
    moving_area_counts: tuple[float, ...] | None = study_input(
        None,
        "Hits by loaded area",
        "",
        "Number or share of the hits that load 1, 2, ... subpanels. If unset, all are "
        "equally likely.",
        "assumed",
        group=_PANEL,
    )
    simulated_hits: int = study_input(
        100_000,
        "Simulated hits",
        "",
        "Hits drawn for each fixed area, to check Eq. 3.3.",
        "assumed",
        group="Simulation",
        log=True,
        ge=1000,
        le=1_000_000,
    )
    seed: int = shared_input(
        "seed", 0, "assumed", group="Simulation", slider=(0, 100), ge=0, le=2**32 - 1
    )

    @property
    def area_factors(self) -> dict[str, float]:
        others = {
            area: getattr(self, f"{area}_area_factor") for area in ("side", "stern", "bottom")
        }
        return {"bow": 1.0} | others

    @model_validator(mode="after")
    def _panel_is_whole(self) -> Self:
        cells = len(parse_layout(self.panel_layout))
        limits = {
            "moving_slopes_per_mn": (1e-3, 1e3),
            "moving_intercepts": (-10, 10),
            "moving_area_counts": (0, 1e9),
        }
        for name, (low, high) in limits.items():
            values = getattr(self, name)
            if values is not None and not (
                len(values) == cells and all(low <= value <= high for value in values)
            ):
                raise ValueError(
                    f"{name} needs {cells} values from {low:g} to {high:g}: "
                    "one for each number of subpanels in panel_layout"
                )
        if (self.moving_slopes_per_mn is None) != (self.moving_intercepts is None):
            raise ValueError("give moving_slopes_per_mn and moving_intercepts together, or neither")
        if self.moving_area_counts is not None and not any(self.moving_area_counts):
            raise ValueError("moving_area_counts are all zero: give at least one hit")
        return self


def _from_ship(ship: "Ship", given: Mapping[str, Any]) -> dict[str, Any]:
    """The panel between two frames of the bow, and her Polar Class's area factors."""
    from icelib.strength import polar_class, rules
    from icelib.strength.plate_design import loaded_area_m2

    values = {}
    if "bow" in ship.areas or "area_m2" not in given:
        values["area_m2"] = round(float(loaded_area_m2(ship.area("bow").frame_spacing_mm)), 9)
    if ship.ice_class in polar_class.POLAR_CLASSES:
        azimuthing = bool(ship.propulsion and ship.propulsion.azimuthing)
        for name, area in (("side", "midbody"), ("stern", "stern"), ("bottom", "midbody bottom")):
            own = ship.area(area).area_factor if area in ship.areas else None
            # The lower classes have no factor for the bottom.
            rule, _ = rules.hull_area_factor(
                ship.ice_class, area, ship.icebreaker, azimuthing, ship.goes_astern
            )
            if factor := own or rule:
                values[f"{name}_area_factor"] = factor
    return values


STUDY = Study(
    name="local_pressure",
    title="Local ice pressure",
    question="What ice pressure should an area of the hull be designed for?",
    source=f"{SOURCE}, chapter 3",
    inputs=Inputs,
    suppliers=(from_ship(_from_ship), _exposure.from_voyage(_exposure.rams)),
    presets={
        "Plate between frames 600 mm apart": {},
        "Plate between frames 800 mm apart": {"area_m2": 0.96},
        "Kigoriak's large panel": {"area_m2": 6.0},
        "10,000-year pressure": {"return_period_years": 10_000.0},
        "Five rams a year": {"rams_per_year": 5.0},
    },
)
