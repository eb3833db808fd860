"""Charts, the sketch and the dashboard panel of baltic_reliability."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from icelib.shell import LifetimeLoad, YieldStress
from icelib.strength import read_profile
from icelib.studies import Progress, no_progress
from icelib.studies.baltic_reliability.analysis import Analysis, density_curves
from icelib.studies.baltic_reliability.inputs import Inputs
from icelib.views._shell import plate_sketch
from icelib.views.charts import lines, points, rule
from icelib.views.damage import probability_against_plate
from icelib.views.theme import BLACK, SKY, Panel

_INDEX = "Safety index β"
_METHODS = {"form_beta": "FORM", "exact_beta": "Exact", "two_moment_beta": "Two-moment"}


def _legend_below(chart: Any) -> Any:
    """The loads have long names, which would squeeze the plot if they stood beside it."""
    legend = {"orient": "bottom", "direction": "vertical", "labelLimit": 460}
    chart.encoding["color"] = chart.encoding["color"] | {"title": None, "legend": legend}
    return chart


def return_periods(curves: pd.DataFrame, load: LifetimeLoad) -> Any:
    """Line load against return period (the paper's Figure 4, without its measured points)."""
    chart = lines(
        curves,
        "return_period",
        "line_load_kn_m",
        "load",
        title="Load against return period",
        x_title=f"Return period ({load.exposure_unit})",
        x_log=True,
        y_zero=True,
    )
    return _legend_below(chart) + rule("x", load.exposure, "exposure")


def load_and_strength(densities: pd.DataFrame) -> Any:
    """The overlap of the load with the capacities (Figure 5)."""
    chart = lines(
        densities,
        "line_load_kn_m",
        "density",
        "curve",
        title="Load against capacity",
        y_title="Probability density (m/kN)",
    )
    return _legend_below(chart)


def overlap(load: LifetimeLoad, steel: YieldStress, **factors: float) -> Any:
    """The life's largest load, and the capacity of each member from its factor on yield stress."""
    curves = {"Largest load of the life": load.largest}
    if steel.sd_mpa > 0:
        curves |= {f"Capacity of the {name}": steel.capacity(f) for name, f in factors.items()}
    return load_and_strength(density_curves(curves))


def index_against_set(sweep: pd.DataFrame, inputs: Inputs, plate_beta: float) -> Any:
    """The FORM index against the permanent set under each load (Figure 6), and this case."""
    axes: dict[str, Any] = {"x": "permanent_set_mm", "y": "form_beta", "y_title": _INDEX}
    curves = lines(sweep, color="load", title="Plating's index against the set", **axes)
    case = pd.DataFrame({"permanent_set_mm": [inputs.permanent_set_mm], "form_beta": [plate_beta]})
    marker = points(case, fill=BLACK, opacity=1, **axes)
    return _legend_below(curves) + rule("y", inputs.target_beta, "target") + marker


def three_methods(sweep: pd.DataFrame, load: LifetimeLoad) -> Any:
    """The index against the permanent set under one load, by each method."""
    own = sweep[sweep.load == load.text].rename(columns=_METHODS)
    long = own.melt("permanent_set_mm", list(_METHODS.values()), "method", "beta")
    return lines(
        long[np.isfinite(long.beta)],
        "permanent_set_mm",
        "beta",
        "method",
        dash="method",
        title="Three methods compared",
        y_title=_INDEX,
    )


def dents(table: pd.DataFrame, load: LifetimeLoad) -> Any:
    """The load behind each observed dent, over the middle 90% of the life's largest load."""
    band = pd.DataFrame({"low": [load.largest.ppf(0.05)], "high": [load.largest.isf(0.05)]})
    shade = alt.Chart(band).mark_rect(color=SKY, opacity=0.2, tooltip=None)
    markers = points(
        table,
        "plate_thickness_mm",
        "line_load_kn_m",
        title="Load that made each observed dent",
        y_zero=True,
        opacity=1,
    )
    tips = ["ship:N", "frame_spacing_mm:Q", "permanent_set_mm:Q", "line_load_kn_m:Q"]
    return (
        shade.encode(y=alt.Y("low:Q", title="Line load (kN/m)"), y2="high:Q")
        + markers.encode(tooltip=tips).properties(data=table)
        + rule("y", load.median, "median largest load of the life")
    )


def index_against_thickness(study: Analysis) -> Any:
    """The plating's index on this ship against its thickness, and this case."""
    inputs, axes = study.inputs, ("net_thickness_mm", "safety_index")
    here = [[inputs.plate_thickness_mm, study.assessment.plate.index.predictive_beta]]
    curve = lines(study.index_against_thickness, *axes, title="Plating's index (dot: this plate)")
    marker = points(pd.DataFrame(here, columns=axes), *axes, fill=BLACK, opacity=1)
    return curve + rule("y", inputs.target_beta, "target") + marker


def sketch(inputs: Inputs) -> str:
    """The plate between its frames, under the line load."""
    sizes = inputs.plate_thickness_mm, inputs.frame_spacing_mm, inputs.span_m
    frame = f"of {inputs.plastic_modulus_cm3:,.0f} cm³"
    frame = read_profile(inputs.profile).name if inputs.profile else frame
    return plate_sketch(*sizes, inputs.load_height_m, inputs.permanent_set_mm, frame)


def panel(inputs: Inputs, progress: Progress = no_progress) -> Panel:
    """The dashboard's view: the probability of a dent, and the paper's load against capacity."""
    study = Analysis(inputs, progress)
    by_paper = load_and_strength(study.densities)
    by_paper.title = "Load against capacity, by Kujala's method"
    tables = {
        "damage": study.damage_table,
        "indices": study.indices,
        "return_levels": study.return_levels,
        "safety": study.safety,
    }
    return Panel(study.outcome, (probability_against_plate(study.damage), by_paper), tables)
