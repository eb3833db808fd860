"""From the study's inputs to the load models and the three wall designs."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from icelib._words import listed
from icelib.errors import warn
from icelib.loads.offshore import (
    FITTED_DIAMETER_M,
    EarthquakeModel,
    IcebergModel,
    IcebergWaveModel,
    PressureArea,
    WallDesign,
    WaveModel,
    iceberg_population,
    impact_rate_per_year,
    scaled_wave_load_mn,
    wall_designs,
    warn_of_extrapolation,
    warn_of_limits,
)
from icelib.studies.csa_load_factors.inputs import Inputs
from icelib.studies.csa_load_factors.observations import Observed, read_observations

PUBLISHED = Inputs()
_PUBLISHED_WALL_RADIUS_M = 53.0  # section 11.3


@dataclass(frozen=True)
class Site:
    """The models for one set of inputs.

    `icebergs` has the settings for the load factor, and `storm.icebergs` those for combinations.
    In `inputs`, `impacts_per_year` is the rate in use, with any flux and management worked in.
    """

    inputs: Inputs
    icebergs: IcebergModel
    storm: IcebergWaveModel
    earthquakes: EarthquakeModel
    designs: tuple[WallDesign, ...]
    wave_load_mn: float
    observed: Mapping[str, Observed]

    @property
    def open_water(self) -> IcebergModel:
        """The icebergs as they drift past, without Sanderson's weighting."""
        inputs = self.inputs.model_copy(update={"sanderson_weighting": False})
        return iceberg_model(inputs, self.observed)

    def with_mass_factor(self, mass_factor: float) -> "Site":
        in_storms = replace(self.storm.icebergs, mass_factor=mass_factor)
        return replace(
            self,
            inputs=self.inputs.model_copy(update={"mass_factor": mass_factor}),
            icebergs=replace(self.icebergs, mass_factor=mass_factor),
            storm=replace(self.storm, icebergs=in_storms),
        )


def build_site(inputs: Inputs) -> Site:
    """The models, with a warning for each input that is outside their range or has no effect."""
    observed = {}
    if inputs.observations_file is not None:
        columns = inputs.speed_column, inputs.size_column
        observed = read_observations(inputs.observations_file, *columns)
    icebergs, waves = iceberg_model(inputs, observed), _wave_model(inputs)
    warn_of_limits(waves)
    warn_of_extrapolation(waves)
    _warn_of_leftovers(inputs, observed, icebergs.pressure)
    error_sd, eccentric = inputs.combination_error_sd, inputs.combination_eccentricity
    site = Site(
        inputs,
        icebergs,
        IcebergWaveModel(
            replace(icebergs, error_sd=error_sd, eccentric=eccentric),
            waves,
            printed_drift=inputs.wave_drift == "as printed",
        ),
        EarthquakeModel(waves, inputs.earthquake_mean_mn, inputs.earthquake_sd_mn, error_sd),
        designs(inputs),
        inputs.wave_load_100y_mn or scaled_wave_load_mn(waves),
        observed,
    )
    rate = {"impacts_per_year": _impacts_per_year(site), "flux_per_km_year": None}
    return replace(site, inputs=inputs.model_copy(update=rate | {"managed_share": 0.0}))


def _impacts_per_year(site: Site) -> float:
    """The rate in use: from the flux if it is given, less the icebergs turned away."""
    inputs, rate = site.inputs, site.inputs.impacts_per_year
    if inputs.flux_per_km_year is not None:
        inputs.warn_unused("the flux gives the impacts", "impacts_per_year")
        size = site.observed.get("size")
        mean_m = float(size.values.mean()) if size else inputs.size_mean_m
        rate = impact_rate_per_year(inputs.flux_per_km_year, inputs.structure_diameter_m, mean_m)
    if inputs.managed_share:
        warn(
            "Ice management is assumed to turn away icebergs of every size and in any "
            "weather alike. "
            "The largest, and those in storms, are the hardest to tow, and they set the load."
        )
    return rate * (1 - inputs.managed_share)


def iceberg_model(inputs: Inputs, observed: Mapping[str, Observed]) -> IcebergModel:
    """The icebergs in calm water, with the settings for the load factor."""
    share = inputs.structure_diameter_m / FITTED_DIAMETER_M
    radius_m = inputs.ice_wall_radius_m or _PUBLISHED_WALL_RADIUS_M * share
    values = {name: column.values for name, column in observed.items()}
    population = iceberg_population(
        speed_m_s=(inputs.speed_mean_m_s, inputs.speed_sd_m_s),
        size_m=(inputs.size_mean_m, inputs.size_sd_m),
        draft_m=(inputs.draft_mean_m, inputs.draft_sd_m),
        depth_m=inputs.water_depth_m,
        observed_speeds_m_s=values.get("speed"),
        observed_sizes_m=values.get("size"),
        literal=inputs.shape_model == "literal",
        weighting_radius_m=radius_m if inputs.sanderson_weighting else None,
    )
    pressure = PressureArea(
        inputs.min_pressure_mpa,
        inputs.pressure_coefficient_mpa,
        inputs.pressure_offset,
        inputs.pressure_area_m2,
        inputs.pressure_exponent,
    )
    return IcebergModel(
        population,
        pressure,
        inputs.pressure_cov,
        inputs.mass_factor,
        inputs.model_error_sd,
        inputs.eccentricity,
        radius_m,
        inputs.water_depth_m,
    )


def _wave_model(inputs: Inputs) -> WaveModel:
    waves = WaveModel(
        inputs.wave_period_mode_s,
        inputs.wave_period_scale_s,
        inputs.wave_steepness_m_s2,
        inputs.structure_diameter_m,
        inputs.water_depth_m,
    )
    if inputs.wave_force_model == "automatic":
        return replace(waves, published_fit=waves.is_fitted_structure and waves.has_fitted_periods)
    return replace(waves, published_fit=inputs.wave_force_model == "published fit")


def designs(inputs: Inputs) -> tuple[WallDesign, ...]:
    """The source's walls, with every force in proportion to the design load."""
    return wall_designs(
        inputs.design_load_mn,
        inputs.capital_costs_mcad,
        inputs.repair_cost_factor,
        inputs.repair_cost_cov,
    )


def _warn_of_leftovers(
    inputs: Inputs, observed: Mapping[str, Observed], pressure: PressureArea
) -> None:
    """Inputs that another overrides, and published values that a change has left behind."""

    def changed(*names: str) -> bool:
        return any(getattr(inputs, name) != getattr(PUBLISHED, name) for name in names)

    moments = {"speed": ("speed_mean_m_s", "speed_sd_m_s"), "size": ("size_mean_m", "size_sd_m")}
    for quantity in observed:
        if changed(*moments[quantity]):
            warn(f"{' and '.join(moments[quantity])} have no effect: the observations are used.")
    if pressure.large_area_mpa > pressure.floor_mpa:
        warn(
            "min_pressure_mpa has no effect: the pressure-area curve never falls below "
            f"{pressure.large_area_mpa:.3g} MPa."
        )
    if pressure.exponent == 0 and changed("pressure_offset", "pressure_area_m2"):
        warn("pressure_offset and pressure_area_m2 have no effect while pressure_exponent is 0.")
    if inputs.resistance_cov:
        warn(
            "With resistance_cov, the design load in calm water is the mean resistance that is "
            "required. The sliding check does not include that scatter, so give a cautious "
            "sliding_resistance_mn, not its mean."
        )
    quakes = changed("earthquakes_per_year", "earthquake_mean_mn", "earthquake_sd_mn")
    if quakes and not changed("earthquake_load_10000y_mn"):
        warn(
            "You changed the earthquakes, but their 10,000-year load is still the source's "
            f"{PUBLISHED.earthquake_load_10000y_mn:,.0f} MN. Give earthquake_load_10000y_mn for "
            "this site, or unset it to have it computed."
        )
    structure = ("structure_diameter_m", "water_depth_m")
    follows = {
        "capital_costs_mcad": (*structure, "design_load_mn", "ice_wall_radius_m"),
        "sliding_resistance_mn": structure,
        "earthquake_mean_mn": structure,
    }
    if left := [name for name, causes in follows.items() if changed(*causes) and not changed(name)]:
        warn(f"You changed the structure, but not the source's values of {listed(left)}.")
