"""Local ice pressure from ramming: the tail of one hit, and the largest pressure of a year.

After Brown (1993), chapter 3.
"""

from icelib.loads.local_pressure._coverage import Coverage, coverage
from icelib.loads.local_pressure._fixed_area import FITTED_EXCEEDANCES, GaugedPanel
from icelib.loads.local_pressure._measured import (
    MeasuredMaximum,
    counts_time,
    recorded_events_per_year,
)
from icelib.loads.local_pressure._panel_layout import Layout, parse_layout
from icelib.loads.local_pressure._tail import (
    MEASURED_AREAS_M2,
    AnnualMaximum,
    PressureArea,
    TailLine,
    annual_maximum,
    exposure_share,
    fit_line,
    fit_tail,
    hit_exceedance,
    ranked,
)
from icelib.loads.local_pressure._uncertainty import (
    SampledPressure,
    sampled_pressure,
    uncertain_exceedance,
    uncertain_form,
    uncertain_pressure_mpa,
)

__all__ = [
    "FITTED_EXCEEDANCES",
    "MEASURED_AREAS_M2",
    "AnnualMaximum",
    "Coverage",
    "GaugedPanel",
    "Layout",
    "MeasuredMaximum",
    "PressureArea",
    "SampledPressure",
    "TailLine",
    "annual_maximum",
    "counts_time",
    "coverage",
    "exposure_share",
    "fit_line",
    "fit_tail",
    "hit_exceedance",
    "parse_layout",
    "ranked",
    "recorded_events_per_year",
    "sampled_pressure",
    "uncertain_exceedance",
    "uncertain_form",
    "uncertain_pressure_mpa",
]
