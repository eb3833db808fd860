"""Iceberg, wave and earthquake loads on a vertical cylinder, after Allyn et al. (1995).

Equation and table numbers in this package are that report's (ESRF Report 131).

| its program | module |
|---|---|
| ICELOAD | `icebergs`, on `impact` and `population` |
| WLOAD | `waves` |
| ICEWLOAD | `iceberg_waves` |
| EWLOAD | `earthquakes`, with `combination` |
| SIMCOST | `repair_cost` |

`events` turns any of the four load models into load against return period by sampling, and
`first_order` does so by FORM. `required_resistance` calibrates the load factor, and
`icebergs_in_waves` and `earthquakes_in_waves` the combination factors. The functions `sampled_*`
are cached copies of the samplers, for sliders that leave a sample as it is.
"""

from icelib.loads.offshore._pairing import (
    IcebergsInWaves,
    Pairing,
    earthquake_sliding_load_mn,
    earthquakes_in_waves,
    iceberg_sliding_load_mn,
    icebergs_in_waves,
)
from icelib.loads.offshore._pairing import sampled_earthquakes as sampled_earthquakes
from icelib.loads.offshore._pairing import sampled_waves as sampled_waves
from icelib.loads.offshore._rare_impacts import (
    DesignImpact,
    design_impact,
    form_forces,
    form_sliding,
    sliding_probability,
    wall_dents,
)
from icelib.loads.offshore._rare_impacts import sampled_loads as sampled_loads
from icelib.loads.offshore._site import (
    PUBLISHED_WAVE_LOAD_MN,
    iceberg_population,
    impact_rate_per_year,
    scaled_wave_load_mn,
)
from icelib.loads.offshore._target import RequiredResistance, required_resistance
from icelib.loads.offshore._validity import wave_fault
from icelib.loads.offshore._walls import WallDesign, break_even_factor, wall_designs
from icelib.loads.offshore.combination import (
    CODE_DEPENDENT,
    CODE_INDEPENDENT,
    COMBINED_ANNUAL,
    FREQUENT_ANNUAL,
    RARE_ANNUAL,
    combination_factor,
)
from icelib.loads.offshore.earthquakes import EarthquakeModel, earthquake_loads
from icelib.loads.offshore.events import (
    EventLoads,
    Scores,
    annual_probability,
    event_probability,
    sample_events,
)
from icelib.loads.offshore.first_order import FormCurve, form_curve_near
from icelib.loads.offshore.iceberg_waves import (
    IcebergWaveModel,
    iceberg_wave_loads,
    warn_of_extrapolation,
)
from icelib.loads.offshore.icebergs import IcebergModel, iceberg_loads
from icelib.loads.offshore.impact import (
    Iceberg,
    Impact,
    PressureArea,
    Wall,
    contact_areas_m2,
    solve_impacts,
)
from icelib.loads.offshore.population import FEWEST_OBSERVATIONS, Population, Tabulated, empirical
from icelib.loads.offshore.repair_cost import (
    LifeCost,
    RepairCurve,
    SimulatedCosts,
    annuity_years,
    life_cost,
    simulate_costs,
)
from icelib.loads.offshore.waves import (
    FITTED_DIAMETER_M,
    FITTED_PERIODS_S,
    WaveModel,
    diffraction_force_mn,
    fitted_force_mn,
    warn_of_limits,
    wave_loads,
)

__all__ = [
    "CODE_DEPENDENT",
    "CODE_INDEPENDENT",
    "COMBINED_ANNUAL",
    "FEWEST_OBSERVATIONS",
    "FITTED_DIAMETER_M",
    "FITTED_PERIODS_S",
    "FREQUENT_ANNUAL",
    "PUBLISHED_WAVE_LOAD_MN",
    "RARE_ANNUAL",
    "DesignImpact",
    "EarthquakeModel",
    "EventLoads",
    "FormCurve",
    "Iceberg",
    "IcebergModel",
    "IcebergWaveModel",
    "IcebergsInWaves",
    "Impact",
    "LifeCost",
    "Pairing",
    "Population",
    "PressureArea",
    "RepairCurve",
    "RequiredResistance",
    "Scores",
    "SimulatedCosts",
    "Tabulated",
    "Wall",
    "WallDesign",
    "WaveModel",
    "annual_probability",
    "annuity_years",
    "break_even_factor",
    "combination_factor",
    "contact_areas_m2",
    "design_impact",
    "diffraction_force_mn",
    "earthquake_loads",
    "earthquake_sliding_load_mn",
    "earthquakes_in_waves",
    "empirical",
    "event_probability",
    "fitted_force_mn",
    "form_curve_near",
    "form_forces",
    "form_sliding",
    "iceberg_loads",
    "iceberg_population",
    "iceberg_sliding_load_mn",
    "iceberg_wave_loads",
    "icebergs_in_waves",
    "impact_rate_per_year",
    "life_cost",
    "required_resistance",
    "sample_events",
    "scaled_wave_load_mn",
    "simulate_costs",
    "sliding_probability",
    "solve_impacts",
    "wall_dents",
    "wall_designs",
    "warn_of_extrapolation",
    "warn_of_limits",
    "wave_fault",
    "wave_loads",
]
