"""The ridge study's bow: its load, its plate, its sketch, and the fits behind them."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from icelib.loads.ridges import RidgeSample
from icelib.studies.ridge_contours import _bending, variables
from icelib.studies.ridge_contours.analysis import Analysis
from icelib.studies.ridge_contours.inputs import Inputs
from icelib.views._drawing import ICE, LOAD, MUTED, STEEL, WATER, Drawing
from icelib.views.charts import lines, points, rule
from icelib.views.theme import BLACK, BLUE, GREY

_TITLES = {name: f"{noun} ({variables.UNITS[name]})" for name, noun in variables.NOUNS.items()}
_PLANE: dict[str, Any] = {"x_title": _TITLES["layer_m"], "y_title": _TITLES["flexural_mpa"]}


def papers(sample: RidgeSample, name: str) -> Any:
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
        title += " (in use)" * (family == sample.family)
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


def band(study: Analysis) -> Any:
    """The contour of layer and flexural strength, with any fit's confidence band."""
    line = _bending.contour_line(study.design.case.contour, "contour")
    parts, band = [line], study.contour_band
    for side in ("inner", "outer") if band is not None else ():
        closed = {n: np.resize(band[f"{side}_{n}"], len(line)) for n in line.columns[:2]}  # type: ignore[index]
        parts.append(line.assign(**closed, series=f"{side} 90% limit"))
    return lines(
        pd.concat(parts),
        "layer_m",
        "flexural_mpa",
        "series",
        order="order",
        color_title="",
        title="The contour of layer and flexural strength",
        **_PLANE,
    )


def line_loads(study: Analysis) -> Any:
    """The sampled line load against the return period, and the contour's."""
    x, y = "return_period_years", "line_load_kn_m"
    axes: dict[str, Any] = {"x_log": True, "y_zero": True}
    own = pd.DataFrame({x: [study.inputs.return_period_years], y: [study.critical.response]})
    title = "Line load on the bow (line: sampled; dot: the contour's)"
    curve = lines(study.line_loads, x, y, title=title, **axes)
    return curve + points(own, x, y, fill=BLACK, size=80, opacity=1, **axes)


def plate_indices(study: Analysis) -> Any:
    """The plate's index against its thickness, and the target."""
    x, y = "net_thickness_mm", "safety_index"
    beta = study.quick_outcome.results["plate_beta"]
    own = pd.DataFrame({x: [study.inputs.net_plate_mm], y: [beta]})
    curve = lines(study.plate_indices, x, y, title="Safety index of the plate (dot: as fitted)")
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
