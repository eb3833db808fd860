"""The ridge study's bow: its load, its plate, its sketch, and the fits behind them."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from icelib.loads.ridges import RidgeSample, SampledLoad
from icelib.probability.contours import Contour
from icelib.studies.ridge_contours import conditions, variables
from icelib.studies.ridge_contours.analysis import Analysis
from icelib.studies.ridge_contours.inputs import Inputs
from icelib.views._drawing import ICE, LOAD, MUTED, STEEL, WATER, Drawing
from icelib.views.charts import _unchecked, lines, points, rule
from icelib.views.theme import BLACK, BLUE, GREY, VERMILION

_TITLES = {name: f"{noun} ({variables.UNITS[name]})" for name, noun in variables.NOUNS.items()}
_PLANE: dict[str, Any] = {"x_title": _TITLES["layer_m"], "y_title": _TITLES["flexural_mpa"]}
_LABEL = {
    "x": {"field": "layer_m", "type": "quantitative"},
    "y": {"field": "flexural_mpa", "type": "quantitative"},
    "text": {"field": "words", "type": "nominal"},
}


def papers(sample: RidgeSample, name: str) -> alt.HConcatChart:
    """One variable on each family's paper, and its densities (Figs. 5 to 12)."""
    count = len(sample.values)
    ends = np.geomspace(1, count, 50).astype(int)
    shown = np.unique(np.r_[ends - 1, count - ends, np.linspace(0, count - 1, 50).astype(int)])
    papers = {
        "gamma": ("Gamma", "x", "Standard gamma quantile"),
        "weibull": ("Weibull", "ln x", "ln(−ln(1 − F))"),
        "lognormal": ("Lognormal", "ln x", "Standard normal quantile"),
    }
    charts = []
    for family, (title, across, up) in papers.items():
        frame = pd.DataFrame(np.array(sample.paper(family)).T[shown], columns=["x", "y", "line"])
        axes: dict[str, Any] = {"x_title": across, "y_title": up}
        if family == sample.family:
            title += " (in use)"
        dots = points(frame, "x", "y", fill=GREY, size=14, title=title, **axes)
        charts.append(dots + lines(frame, "x", "line", stroke=BLUE, **axes))
    heights, edges = np.histogram(sample.values, min(round(count**0.5) + 2, 30), density=True)
    x = np.linspace(edges[0], edges[-1], 60)
    steps = pd.DataFrame({"x": edges, "y": np.append(heights, heights[-1])})
    fitted = pd.DataFrame({"x": x, "y": sample.distribution.pdf(x)})
    axes = {"x_title": _TITLES[name], "y_title": "Density", "y_zero": True}
    observed = lines(steps, "x", "y", stroke=GREY, interpolate="step-after", **axes)
    charts.append(observed + lines(fitted, "x", "y", stroke=BLUE, title="The fit in use", **axes))
    return alt.hconcat(*(chart.properties(width=150, height=130) for chart in charts))


def marked_contour(
    contour: Contour, ridges: Mapping[str, Mapping[str, float]], band: pd.DataFrame | None = None
) -> alt.LayerChart:
    """A contour of layer and flexural strength, with named ridges and any confidence band."""
    line = conditions.contour_line(contour, "contour")
    parts = [line]
    if band is not None:
        for side in ("inner", "outer"):
            closed = {name: np.resize(band[f"{side}_{name}"], len(line)) for name in contour.points}
            parts.append(line.assign(**closed, series=f"{side} 90% limit"))
    curves = pd.concat(parts)
    x, y = "layer_m", "flexural_mpa"
    marks = pd.DataFrame(
        {x: ridge[x], y: ridge[y], "words": f"{name}: {ridge[x]:.1f} m"}
        for name, ridge in ridges.items()
    )
    title = "The contour, and the critical ridges"
    style = {"stroke": BLUE} if band is None else {"color": "series", "color_title": ""}
    chart = lines(curves, x, y, order="order", title=title, **style, **_PLANE)
    chart += points(marks, x, y, fill=VERMILION, size=110, opacity=1, **_PLANE)
    for row in range(len(marks)):
        # The labels go below and above in turn, since the ridges may lie close together.
        mark = {"type": "text", "align": "right", "dx": -9, "dy": -9 if row % 2 else 9}
        chart += _unchecked(marks.iloc[[row]], mark, _LABEL)
    return chart


def band(study: Analysis) -> alt.LayerChart:
    """The study's contour, with both critical ridges and any fit's confidence band."""
    ridges = {"bending load": study.design.case.critical.point, "this bow": study.critical.ridge}
    return marked_contour(study.design.case.contour, ridges, study.contour_band)


def load_curve(
    sampled: SampledLoad, ridges_per_year: float, return_period_years: float, contour_kn_m: float
) -> alt.LayerChart:
    """The sampled line load against the return period, with the contour's load as a dot."""
    x, y = "return_period_years", "line_load_kn_m"
    years = return_period_years * np.logspace(-2, 2, 17)
    years = years[years * ridges_per_year >= 3]
    curve = pd.DataFrame({x: years, y: sampled.level(1 / (years * ridges_per_year))})
    own = pd.DataFrame({x: [return_period_years], y: [contour_kn_m]})
    axes: dict[str, Any] = {"x_log": True, "y_zero": True}
    chart = lines(curve, x, y, title="Ridge load on the bow (dot: the critical ridge)", **axes)
    return chart + points(own, x, y, fill=VERMILION, size=110, opacity=1, **axes)


def line_loads(study: Analysis) -> alt.LayerChart:
    """`load_curve` for the study's bow."""
    inputs = study.inputs
    return load_curve(
        study.sampled[1],
        inputs.ridges_per_year,
        inputs.return_period_years,
        study.critical.response,
    )


def plate_indices(study: Analysis) -> alt.LayerChart:
    """The plate's index against its thickness, and the target."""
    x, y = "net_thickness_mm", "safety_index"
    beta = study.quick_outcome.results["plate_beta"]
    own = pd.DataFrame({x: [study.inputs.net_plate_mm], y: [beta]})
    curve = lines(
        study.plate_indices, x, y, title="Safety index in the ridge model (dot: her plate)"
    )
    dot = points(own, x, y, fill=BLACK, size=80, opacity=1)
    return curve + dot + rule("y", study.inputs.target_beta, "target")


def sketch(inputs: Inputs) -> str:
    """The bow's section against the mean ridge, with their depths to one scale."""
    sheet = Drawing("A ship's bow meets a ridge's consolidated layer, with the keel below it")
    layer_m, keel_m = inputs.layer_mean_m, inputs.keel_mean_m
    sea, per_m = 84.0, 118 / max(keel_m, layer_m, inputs.draught_m)
    layer, keel, bottom = (sea + per_m * m for m in (layer_m, keel_m, inputs.draught_m))
    layer, keel = max(layer, sea + 4), max(keel, layer + 6)
    sheet.box((0, sea), (400, 230), WATER, stroke="none")
    rubble = {"stroke": MUTED, "stroke_dasharray": "3 2"}
    sheet.shape([(175, layer), (262, keel), (292, keel), (385, layer)], "#D2E8F5", **rubble)
    sheet.shape([(250, sea), (277, sea - 20), (304, sea)], "white", **rubble)
    sheet.box((165, sea - 2), (400, layer), ICE, stroke=MUTED)
    lean = np.tan(np.radians(inputs.normal_frame_angle_deg))
    rise = min(44.0, 50 / max(lean, 1e-9))
    drop = min(bottom - sea, 120 / max(lean, 1e-9))
    shell = [(172 + lean * rise, sea - rise), (172 - lean * drop, sea + drop)]
    sheet.shape([(0, sea - 44), (shell[0][0], sea - 44), *shell, (0, bottom)], STEEL)
    sheet.arrow((212, sea + 8), (170, sea + 4), LOAD, 3)
    sheet.arrow((20, 26), (70, 26), MUTED)
    sheet.text((78, 30), f"{inputs.displacement_t:,.0f} t at {inputs.speed_knots:g} knots", "start")
    sheet.text((10, sea - 20), f"plate {inputs.net_plate_mm:.3g} mm net", "start")
    sheet.text((10, sea - 5), f"flare {inputs.normal_frame_angle_deg:.0f}°", "start")
    sizes = {
        name: "" if inputs.observations_file or inputs.fit_variable == name else f", mean {m:.2g} m"
        for name, m in (("layer", layer_m), ("keel", keel_m))
    }
    sheet.line([(350, sea + 2), (350, 54)], MUTED)
    sheet.text((396, 48), f"consolidated layer{sizes['layer']}", "end")
    sheet.text((277, keel + 16), f"keel{sizes['keel']}")
    sheet.text((6, 224), f"{inputs.ridges_per_year:,.0f} ridges hit a year", "start")
    return sheet.svg()
