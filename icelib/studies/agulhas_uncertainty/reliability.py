"""The thesis's chain from peaks to safety index, with the study's inputs (section 6.1)."""

import math

import pandas as pd

from icelib._numbers import Values
from icelib.loads.level_ice import (
    PeakStatistics,
    Run,
    frame_peaks,
    gumbel_lifetime_load,
    jackknife_error,
)
from icelib.probability import Variable, normal, two_moment_index
from icelib.strength.hayward import Plate, plate_capacity_kn_m, strip_capacity_kn_m
from icelib.studies.agulhas_uncertainty.case import section_frames
from icelib.studies.agulhas_uncertainty.inputs import Inputs

THESIS_DAYS_PER_YEAR = 11
# Fewer peaks than this give no standard deviation worth extrapolating over a lifetime.
FEWEST_PEAKS = 30


def section_peaks(inputs: Inputs, run: Run, location: str) -> pd.DataFrame:
    """The Rayleigh peaks of each frame in a section: frame, time, distance and load."""
    frames = section_frames(inputs, location)
    return frame_peaks(run, frames, inputs.separator, inputs.peak_threshold_kn_m)


def _per_mpa(inputs: Inputs, thickness_mm: float) -> Values:
    plate = Plate(thickness_mm, inputs.frame_spacing_mm, inputs.frame_span_m, inputs.load_height_m)
    formula = plate_capacity_kn_m if inputs.framing == "transverse" else strip_capacity_kn_m
    return formula(plate, inputs.permanent_set_mm, 1.0)


def capacity(inputs: Inputs, location: str) -> Variable:
    """Hayward's line load for the permanent set: normal, since it is proportional to yield."""
    per_mpa = _per_mpa(inputs, getattr(inputs, f"{location}_plate_mm"))
    return normal(per_mpa * inputs.yield_mean_mpa, per_mpa * inputs.yield_sd_mpa)


def thesis_events(peak_count: Values, lifetime_years: float) -> Values:
    """The thesis's rule: one run's peaks on each day in ice, whatever the run's length."""
    return peak_count * THESIS_DAYS_PER_YEAR * lifetime_years


def lifetime_events(inputs: Inputs, peaks: PeakStatistics) -> float:
    """Peaks on one plate field in the ship's life."""
    if inputs.ice_km_per_year is None:
        return float(thesis_events(peaks.count, inputs.lifetime_years))
    return peaks.per_km * inputs.ice_km_per_year * inputs.lifetime_years


def lifetime_load_of(inputs: Inputs, peaks: PeakStatistics) -> Variable:
    """The lifetime load that a section's peaks give with the inputs' exposure."""
    truncation = inputs.peak_threshold_kn_m if inputs.truncated_gumbel else None
    return gumbel_lifetime_load(
        peaks.mean_kn_m, peaks.sd_kn_m, lifetime_events(inputs, peaks), truncation
    )


def finite_or_nan(beta: float) -> float:
    """An exact index, or NaN where the failure probability rounds to one."""
    return float(beta) if math.isfinite(beta) else math.nan


def has_index(run: Run, peaks: PeakStatistics) -> bool:
    """Whether the peaks stand for a lifetime's: enough of them, from a ship that kept going."""
    return not run.stuck and peaks.count >= FEWEST_PEAKS and peaks.sd_kn_m > 0


def index_error(
    inputs: Inputs, strength: Variable, peaks: pd.DataFrame, distance_m: float
) -> float:
    """Standard error of the two-moment index, from the run's finite length."""
    return jackknife_error(
        peaks, distance_m, lambda part: two_moment_index(strength, lifetime_load_of(inputs, part))
    )
