"""Drawings, charts and the dashboard panel of the survey study."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from icelib.errors import collect_warnings
from icelib.studies.hull_survey import published
from icelib.studies.hull_survey.analysis import Analysis
from icelib.studies.hull_survey.inputs import Inputs
from icelib.studies.outcome import Progress, no_progress
from icelib.views.charts import bars, lines, points
from icelib.views.hull_survey._side import readings_along, side_view
from icelib.views.theme import Panel

__all__ = [
    "FORMATS",
    "baltic_dents",
    "dent_loads",
    "load_factor",
    "panel",
    "readings_along",
    "side_view",
    "sketch",
]

_LOADS = {
    "dent_load_kn_m": "Made the dent",
    "rule_load_kn_m": "The rule's load",
    "lifetime_load_kn_m": "Lifetime load",
}
FORMATS = {
    **dict.fromkeys([*_LOADS, "dent_load_at_rule_height_kn_m", "her_own_load_kn_m"], ",.0f"),
    **dict.fromkeys(["as_built_mm", "gauged_mm", "renewal_limit_mm", "margin_mm"], ".1f"),
    **dict.fromkeys(["plate_mm", "final_plate_mm", "years_left"], ".1f"),
    **dict.fromkeys(["yearly_wear_mm", "load_factor", "low", "high"], ".2f"),
    **dict.fromkeys(["dent_as_designed", "dent_before", "dent_after"], "rough"),
    **dict.fromkeys(["frame_set_before", "frame_set_after"], "rough"),
    **{f"{area}_{end}_mm": ".0f" for area in published.AREAS for end in ("low", "high")},
}
_MOST_BARS = 8


def dent_loads(dents: pd.DataFrame) -> Any:
    """The load that made each of the largest dents, beside the rule's and the lifetime load."""
    shown = dents.nlargest(_MOST_BARS, "dent_load_kn_m")
    names = [f"{d.dent_mm:g} mm, {d.area}, line {d.line}" for d in shown.itertuples()]
    loads = shown[list(_LOADS)].rename(columns=_LOADS).assign(dent=names)
    return bars(
        loads.melt("dent", var_name="load", value_name="line_load_kn_m"),
        "line_load_kn_m",
        "dent",
        "load",
        title="The loads that made her dents",
        y_title="",
        color_title="",
    )


def load_factor(study: Analysis) -> Any:
    """The distribution of the chosen area's load factor, before and after the update."""
    update = study.findings.chosen.update
    low = min(update.factor(0.001), update.before.factor(0.001))
    high = max(update.factor(0.999), update.before.factor(0.995))
    factors = np.linspace(low, high, 120)
    curves = [
        pd.DataFrame(
            {
                "update": when,
                "load_factor": factors,
                "probability": np.interp(factors, update.factors, np.cumsum(weights) - weights / 2),
            }
        )
        for when, weights in (("Before", update.prior_weights), ("After", update.weights))
    ]
    return lines(
        pd.concat(curves, ignore_index=True),
        "load_factor",
        "probability",
        "update",
        dash="update",
        title=f"What the survey says of the load on her {study.inputs.hull_area}",
        x_title="Her load over the model's",
        y_title="Probability of a lower load",
        color_title="",
    )


def baltic_dents(study: Analysis) -> Any:
    """The depths of Oamen's dents, beside those that the model gives the same plates."""
    frame = study.baltic_depths
    observed = frame.source == "Observed"
    shown = partial(lines, x="dent_mm", y="share", color="source", color_title="", x_log=True)
    titles = {"x_title": "Depth of the dent (mm)", "y_title": "Share that is no deeper"}
    curves = shown(frame[frame.dent_mm < 100], title="15 Baltic dents, and the model", **titles)
    marks = points(
        frame[observed], "dent_mm", "share", "source", color_title="", x_log=True, **titles
    )
    return curves + marks


def sketch(inputs: Inputs) -> str:
    """The ship from the side, with each area's worst reading."""
    with collect_warnings():
        return side_view(Analysis(inputs), 400)


def panel(inputs: Inputs, progress: Progress = no_progress) -> Panel:
    """The verdict, the side view with every reading, the dents' loads and the updated load."""
    study = Analysis(inputs, progress)
    outcome = study.quick_outcome
    charts: list[Any] = [side_view(study)]
    names = []
    if study.findings.gaugings:
        charts.append(readings_along(study))
        names.append("thicknesses")
    if study.dents is not None:
        charts.append(dent_loads(study.dents))
        names.append("dents")
    charts.append(load_factor(study))
    names += ["remaining_life", "load_factors", "sensitivity"]
    return Panel(outcome, tuple(charts), {n: partial(study.tables.get, n) for n in names})
