"""The thesis's method: one run of the simulator, and the indices from a Gumbel fit to its peaks."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from icelib.errors import collect_warnings, warn
from icelib.loads.level_ice import KNOT_M_S, Run, lindqvist_resistance
from icelib.probability import Variable, exact_probability, form, two_moment_index
from icelib.studies.agulhas_uncertainty import case, reliability
from icelib.studies.agulhas_uncertainty.inputs import Inputs
from icelib.studies.agulhas_uncertainty.reliability import PeakStatistics
from icelib.studies.agulhas_uncertainty.uncertainty import (
    SHARE_FACTORS,
    Uncertainty,
    run_statistics,
    shoulder_changes,
)
from icelib.studies.outcome import Headline, Outcome, Progress, no_progress

# Above this standard error, a run is too short to place the index.
_LARGE_ERROR = 0.3
# Varying ice must change many times along the run for its peaks to be typical.
_CORRELATION_LENGTHS = 20
# A free ship that slows to this share of her open-water speed may stop with another seed.
_NEARLY_STUCK = 0.1
# A run is not steady if the ship's inertia supplies or takes this share of the resistance.
_UNSTEADY = 0.05
# Results are named as in the other studies of plating.
_RESULT_NAMES = {"form_beta": "beta_form", "exact_beta": "beta_exact"}


@dataclass(frozen=True, eq=False)
class Section:
    """The plating at one location. Without an index, `lifetime_load` is None and the rest NaN."""

    peaks: pd.DataFrame
    statistics: PeakStatistics
    capacity: Variable
    lifetime_load: Variable | None = None
    lifetime_events: float = math.nan
    beta: float = math.nan
    beta_error: float = math.nan
    form_beta: float = math.nan
    exact_beta: float = math.nan
    exact_pf: float = math.nan


def simulate_run(inputs: Inputs, progress: Progress = no_progress) -> Run:
    """The run that the inputs describe."""
    ship = case.ship_of(inputs)
    case.warn_about_inputs(inputs, ship)
    progress(0.0, "Starting the simulator, which is compiled on its first use")
    run = case.sail(inputs, ship, lambda share: progress(share, "Breaking ice"))
    varies = inputs.thickness_cov or inputs.strength_cov
    if varies and inputs.distance_m < _CORRELATION_LENGTHS * inputs.correlation_length_m:
        warn(
            f"The run is under {_CORRELATION_LENGTHS} correlation lengths long, so it meets little "
            "of the ice's variation: lengthen distance_m."
        )
    speed = inputs.speed_knots
    if speed and (run.mean_resistance_kn or 0) > ship.net_thrust_kn(speed * KNOT_M_S):
        warn(f"The ship could not hold {speed:g} knots in this ice under her own power.")
    if not (speed or run.stuck):
        _warn_about_motion(run)
    return run


def _warn_about_motion(run: Run) -> None:
    time_s, speed_m_s = run.steady["time_s"].to_numpy(), run.steady["surge_m_s"].to_numpy()
    inertia_kn = run.ship.displacement_t * (speed_m_s[-1] - speed_m_s[0]) / np.ptp(time_s)
    if speed_m_s.min() < _NEARLY_STUCK * run.ship.open_water_speed_m_s:
        warn(
            f"The ship was nearly beset, slowing to {speed_m_s.min() / KNOT_M_S:.1f} knots. "
            "Another seed or a longer run may stop her."
        )
    elif abs(inertia_kn) > _UNSTEADY * run.resistance_kn.mean():
        warn(
            f"The speed went from {speed_m_s[0] / KNOT_M_S:.1f} to {speed_m_s[-1] / KNOT_M_S:.1f} "
            "knots during the run, so its mean is not a steady speed: lengthen distance_m."
        )


def warn_about_hull(
    inputs: Inputs, sections: Mapping[str, Section], progress: Progress = no_progress
) -> None:
    """Say how far the indices rest on the parametric hull, by sailing it with other shoulders."""
    changes = shoulder_changes(inputs)
    if not changes or all(section.lifetime_load is None for section in sections.values()):
        return
    parts = []
    for name, change in changes.items():
        other = inputs.model_copy(update=change)
        with collect_warnings():
            rows = run_statistics(
                other, case.ship_of(other), lambda share: progress(share, "Trying other shoulders")
            )
        betas = [f"{row['beta']:.1f} at the {row['location']}" for row in rows if "beta" in row]
        parts.append(f"a {name} gives {' and '.join(betas) or 'none (' + rows[0]['status'] + ')'}")
    warn(
        "Do not size plating from this assumed hull; give waterline_file. For the two-moment β "
        f"of one run, {'; '.join(parts)}. The default shoulder slope and cusp radius COV were "
        "chosen after trial runs, not from data."
    )


def load_history(run: Run) -> pd.DataFrame:
    """Time and line load on the middle starboard frame of each section, after the run-in."""
    columns = ["time_s", *(f"{location}_kn_m" for location in case.LOCATIONS)]
    return run.steady[columns].reset_index(drop=True)


def assess(inputs: Inputs, run: Run) -> dict[str, Section]:
    """Peaks, lifetime load and safety indices of the bow and the shoulder."""
    return {location: _section(inputs, run, location) for location in case.LOCATIONS}


def _section(inputs: Inputs, run: Run, location: str) -> Section:
    peaks = reliability.section_peaks(inputs, run, location)
    statistics = PeakStatistics.of(peaks["peak_kn_m"], run.distance_m)
    capacity = reliability.capacity(inputs, location)
    if not reliability.has_index(run, statistics):
        if not run.stuck:
            warn(
                f"The {location} met {statistics.count} peaks, too few for an index: lengthen "
                f"distance_m, lower peak_threshold_kn_m or move {location}_frame_m."
            )
        return Section(peaks, statistics, capacity)
    load = reliability.lifetime_load_of(inputs, statistics)
    error = reliability.index_error(inputs, capacity, peaks, run.distance_m)
    if not error <= _LARGE_ERROR:
        warn(f"The {location}'s index has a large sampling error: lengthen distance_m.")
    exact = exact_probability(capacity, load)
    if exact.pf > 0.5:
        warn(
            f"The {location} plate is more likely than not to dent beyond the permanent set.",
            code="thesis-dent",
        )
    first_order = form(lambda r, s: r - s, {"r": capacity, "s": load})
    return Section(
        peaks,
        statistics,
        capacity,
        load,
        reliability.lifetime_events(inputs, statistics),
        float(two_moment_index(capacity, load)),
        error,
        float(first_order.beta),
        reliability.finite_or_nan(exact.beta),
        float(exact.pf),
    )


def section_table(sections: Mapping[str, Section]) -> pd.DataFrame:
    """A row of figures for each location."""
    return pd.DataFrame(
        [{"location": location} | _figures(section) for location, section in sections.items()]
    )


def _figures(section: Section) -> dict[str, float]:
    peaks, load = section.statistics, section.lifetime_load
    return {
        "peak_count": peaks.count,
        "mean_peak_kn_m": peaks.mean_kn_m,
        "sd_peak_kn_m": peaks.sd_kn_m,
        "max_peak_kn_m": peaks.max_kn_m,
        "lifetime_events": section.lifetime_events,
        "lifetime_load_kn_m": math.nan if load is None else float(load.mean()),
        "capacity_kn_m": float(section.capacity.mean()),
        "beta": section.beta,
        "beta_error": section.beta_error,
        "form_beta": section.form_beta,
        "exact_beta": section.exact_beta,
        "exact_pf": section.exact_pf,
    }


def summarise(
    inputs: Inputs, run: Run, sections: Mapping[str, Section], study: Uncertainty | None = None
) -> Outcome:
    """The answer, the headlines and the flat results."""
    results: dict[str, Any] = {
        "stuck": run.stuck,
        "mean_speed_knots": run.mean_speed_m_s / KNOT_M_S,
        "mean_resistance_kn": run.mean_resistance_kn,
        "lindqvist_resistance_kn": lindqvist_resistance(
            run.ship, run.ice, run.mean_speed_m_s
        ).total_kn,
        "cusp_count": len(run.cusps),
    }
    for location, section in sections.items():
        for name, value in _figures(section).items():
            results[f"{location}_{_RESULT_NAMES.get(name, name)}"] = value
    if study is not None:
        for row in study.spread.itertuples():
            results[f"{row.location}_{row.failure}_beta_cov"] = row.beta_cov
        for row in study.shares.itertuples():
            results[f"{row.location}_{row.source.lower()}_share_percent"] = row.share_percent
    results = {key: None if pd.isna(value) else value for key, value in results.items()}

    bow, error = sections["bow"], results["bow_beta_error"]
    headlines = (
        Headline(
            "bow_beta",
            "Bow β, two-moment",
            quality="the thesis's method" + (f"; standard error {error:.2f}" if error else ""),
            spec=".2f",
        ),
        *(_exact_headline(location, section) for location, section in sections.items()),
        Headline(
            "bow_mean_peak_kn_m",
            "Mean bow peak",
            "kN/m",
            f"{bow.statistics.count:,} peaks on {case.FRAMES_PER_SECTION} frames",
            ".0f",
        ),
        Headline("mean_speed_knots", "Mean speed", "knots", _motion(inputs, run), ".1f"),
    )
    sentences = [_sailing(inputs, run, bow), _safety(inputs, sections), _sources(inputs, study)]
    return Outcome(" ".join(filter(None, sentences)), results, headlines)


def _exact_headline(location: str, section: Section) -> Headline:
    known = math.isfinite(section.form_beta)
    quality = f"by integration; FORM {section.form_beta:.2f}" if known else ""
    if math.isfinite(section.beta_error):
        quality += f"; two-moment {section.beta:.2f} ± {section.beta_error:.2f}"
    return Headline(f"{location}_beta_exact", f"{location.title()} β, exact", "", quality, ".2f")


def _motion(inputs: Inputs, run: Run) -> str:
    if run.stuck:
        return "beset"
    return "towed" if inputs.speed_knots else f"simulated at {inputs.power_kw / 1e3:g} MW"


def _sailing(inputs: Inputs, run: Run, bow: Section) -> str:
    ice = f"In level ice of {inputs.ice_thickness_m:g} m"
    if run.stuck:
        return (
            f"{ice} the ship is beset after {run.history['distance_m'].iloc[-1]:.0f} m, so there "
            "is no safety index. Set speed_knots to see the loads at a given speed."
        )
    verb = "is towed at" if inputs.speed_knots else "makes"
    sentence = f"{ice} the ship {verb} {run.mean_speed_m_s / KNOT_M_S:.1f} knots"
    if bow.statistics.count < 2:
        return f"{sentence}."
    return f"{sentence}, and the peak loads at her bow average {bow.statistics.mean_kn_m:.0f} kN/m."


def _exact_text(section: Section) -> str:
    if math.isnan(section.exact_beta):
        return "failure is certain"
    return f"exact {section.exact_beta:.2f}"


def _safety(inputs: Inputs, sections: Mapping[str, Section]) -> str:
    indices = [
        f"{section.beta:.2f} ({_exact_text(section)}) at the {location}"
        for location, section in sections.items()
        if section.lifetime_load is not None
    ]
    if not indices:
        return ""
    hull = "hull lines and ice" if inputs.waterline_file is None else "ice"
    km = inputs.ice_km_per_year
    exposure = "by the thesis's count of peaks" if km is None else f"at {km:,g} km a year"
    return (
        f"With the assumed {hull}, the plating's two-moment index over {inputs.lifetime_years:g} "
        f"years {exposure} is {' and '.join(indices)}."
    )


def _sources(inputs: Inputs, study: Uncertainty | None) -> str:
    if study is None or study.shares.empty:
        return ""
    location = study.shares["location"].iloc[0]
    shares = study.shares[study.shares["location"] == location].set_index("source")["share_percent"]
    ranked = shares[list(SHARE_FACTORS)].sort_values(ascending=False)
    ranked = ranked.rename({"thickness": f"thickness (±{inputs.thickness_range_percent:g}%)"})
    parts = ", ".join(f"{factor} {share:.1f}%" for factor, share in ranked.items())
    return f"With static failure, the variance of the {location}'s index is due to {parts}."
