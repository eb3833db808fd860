"""Charts of one run of the level-ice simulator, and the study's dashboard panel."""

import math
from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from icelib.loads.level_ice import KNOT_M_S, Run
from icelib.probability import Variable, gumbel
from icelib.studies.agulhas_uncertainty.analysis import Analysis, Section
from icelib.studies.agulhas_uncertainty.inputs import Inputs
from icelib.studies.outcome import Progress, no_progress
from icelib.views.agulhas_uncertainty._design import (
    exceedance,
    ice_sentence,
    load_along_hull,
    sketch,
    speed_sentence,
    waterline,
)
from icelib.views.agulhas_uncertainty.channel import animation, channel
from icelib.views.charts import lines, points
from icelib.views.damage import probability_against_plate
from icelib.views.theme import BLUE, VERMILION, Panel

__all__ = [
    "animation",
    "attainable_speed",
    "channel",
    "densities",
    "exceedance",
    "frame_load",
    "hull_sentence",
    "ice_sentence",
    "load_along_hull",
    "load_and_capacity",
    "load_history",
    "motion",
    "panel",
    "peak_histogram",
    "peaks",
    "resistance",
    "sketch",
    "speed_sentence",
    "waterline",
]

_LOAD = "Line load (kN/m)"
_HISTORY_BINS = 1200
_HISTORY_M = 1000.0


def hull_sentence(inputs: Inputs, run: Run) -> str:
    """The hull as the simulator has it, so that a misread waterline table shows."""
    hull = run.ship.hull
    return (
        f"The waterline is {hull.length_m:.1f} m by {hull.beam_m:.1f} m, with an entrance angle of "
        f"{hull.entrance_angle_deg:.0f}° and a stem angle of {hull.stem_angle_deg:.0f}°. The shell "
        f"slopes {hull.slope_at_deg(inputs.bow_frame_m):.0f}° from the horizontal at the bow "
        f"section and {hull.slope_at_deg(inputs.shoulder_frame_m):.0f}° at the shoulder's."
    )


def frame_load(run: Run, found: pd.DataFrame, frame: str) -> alt.LayerChart:
    """The load on one frame over the first kilometre, with its peaks from `frame_peaks`."""
    shown = run.steady[run.steady["distance_m"] <= run.run_in_m + _HISTORY_M]
    # The largest of each bin, so that thinning loses no peak.
    bins = np.arange(len(shown)) // (len(shown) // _HISTORY_BINS + 1)
    record = shown.groupby(bins).agg(time_s=("time_s", "mean"), load=(f"{frame}_kn_m", "max"))
    own = found[(found["frame"] == frame) & (found["distance_m"] <= _HISTORY_M)]
    history = lines(record.round(2), "time_s", "load", y_title=_LOAD, y_zero=True, strokeWidth=0.8)
    marks = points(
        own.tail(2000), "time_s", "peak_kn_m", y_title=_LOAD, y_zero=True, fill=VERMILION, size=22
    )
    title = f"Load on one {frame} frame, with its Rayleigh peaks"
    return (history + marks).properties(title=title, height=180)


def load_history(run: Run, section: Section, location: str) -> alt.LayerChart:
    """`frame_load` for a section's middle starboard frame."""
    return frame_load(run, section.peaks, location)


def peaks(peaks_kn_m: pd.Series, title: str = "Peak loads") -> alt.Chart:
    """A histogram of peak line loads."""
    counts, edges = np.histogram(peaks_kn_m, 24, (0, max(peaks_kn_m, default=1000.0)))
    bins = pd.DataFrame({"low": edges[:-1], "high": edges[1:], "peaks": counts, "zero": 0}).round(1)
    bars = alt.Chart(bins, title=title).mark_rect(color=BLUE, opacity=0.55, stroke="white")
    return bars.encode(
        alt.X("low", title="Peak line load (kN/m)"),
        alt.Y("peaks", title="Number of peaks"),
        x2="high",
        y2="zero",
        tooltip=["low", "high", "peaks"],
    )


def peak_histogram(section: Section, thickness_m: float) -> alt.Chart:
    """The bow's peaks in one run."""
    return peaks(
        section.peaks["peak_kn_m"], f"Peaks at the bow in one run, {thickness_m:g} m of ice"
    )


def load_and_capacity(section: Section, location: str) -> Any:
    """The densities of one peak, of the lifetime's largest, and of the plate's capacity."""
    curves = {"plate capacity": section.capacity}
    if section.lifetime_load is not None:
        short_term = gumbel(section.statistics.mean_kn_m, section.statistics.sd_kn_m)
        curves |= {"one peak": short_term, "largest in the lifetime": section.lifetime_load}
    return densities(curves, f"Load against capacity at the {location}")


def densities(curves: Mapping[str, Variable], title: str = "Load against capacity") -> alt.Chart:
    """The probability densities of line loads, by name."""
    parts = []
    for name, variable in curves.items():
        load = np.linspace(max(variable.ppf(1e-4), 0), variable.isf(1e-4), 120)
        parts.append(pd.DataFrame({"load": load, "density": 1e3 * variable.pdf(load), "of": name}))
    return lines(
        pd.concat(parts),
        "load",
        "density",
        "of",
        title=title,
        x_title=_LOAD,
        y_title="Probability density (m/MN)",
        color_title="",
    ).properties(height=200)


def motion(run: Run) -> Any:
    """Speed along the whole run, the run-in included."""
    history = run.history.iloc[:: math.ceil(len(run.history) / 1500)]
    frame = history.assign(
        speed_knots=np.hypot(history["surge_m_s"], history["sway_m_s"]) / KNOT_M_S
    )
    chart = lines(frame, "distance_m", "speed_knots", title="Speed along the track", y_zero=True)
    return chart.properties(height=150)


def _by_method(table: pd.DataFrame, x: str, unit: str) -> pd.DataFrame:
    methods = ["simulated", "Lindqvist", "Riska"]
    named = table.rename(columns={f"{method.lower()}_{unit}": method for method in methods})
    kept = list(dict.fromkeys([x, "ice_thickness_m"]))
    return named.melt(kept, [m for m in methods if m in named], "method").dropna()


def resistance(table: pd.DataFrame) -> Any:
    """Mean resistance against speed, simulated and by the two formulas."""
    frame = _by_method(table, "speed_knots", "kn")
    frame["ice"] = [f"{thickness:g} m" for thickness in frame["ice_thickness_m"]]
    options = {"y_title": "Ice resistance (kN)", "y_zero": True, "dash": "method"}
    return lines(frame, "speed_knots", "value", "ice", title="Resistance in level ice", **options)


def attainable_speed(table: pd.DataFrame) -> Any:
    """Steady speed at full power against thickness; zero where the ship is beset."""
    frame = _by_method(table, "ice_thickness_m", "knots")
    options = {"y_title": "Speed (knots)", "y_zero": True, "point": True}
    return lines(frame, "ice_thickness_m", "value", "method", title="Attainable speed", **options)


def panel(inputs: Inputs, progress: Progress = no_progress) -> Panel:
    """The load along the hull, the bow's assessment, and one run. The report has the full study."""
    study = Analysis(inputs, progress)
    outcome, bow = study.quick_outcome, study.sections["bow"]
    charts = (
        load_along_hull(study.along_waterline),
        probability_against_plate(study.damage),
        peak_histogram(bow, inputs.ice_thickness_m) if len(bow.peaks) else channel(study.run),
    )
    names = ("along_waterline", "damage", "sensitivity", "sections")
    tables = {name: study.tables[name] for name in names} | {"bow_peaks": bow.peaks}
    return Panel(outcome, charts, tables, animation(study.run))
