"""Charts and the dashboard panel of the ridge contour study."""

from functools import partial
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from icelib._numbers import Array
from icelib.probability.contours import Contour, sphere_directions
from icelib.studies.outcome import Progress, no_progress
from icelib.studies.ridge_contours import conditions, variables
from icelib.studies.ridge_contours.analysis import Analysis
from icelib.studies.ridge_contours.conditions import Comparison, Design, Slices
from icelib.studies.ridge_contours.inputs import Inputs
from icelib.views._ridge_bow import _PLANE, _TITLES, band, line_loads
from icelib.views._ridge_bow import load_curve as load_curve
from icelib.views._ridge_bow import marked_contour as marked_contour
from icelib.views._ridge_bow import papers as papers
from icelib.views._ridge_bow import plate_indices as plate_indices
from icelib.views._ridge_bow import sketch as sketch
from icelib.views.charts import lines, points
from icelib.views.damage import probability_against_plate
from icelib.views.theme import BLUE, GREY, VERMILION, Panel
from icelib.views.turnable import turnable_surfaces


def marginals(inputs: Inputs, ridges: variables.Ridges) -> Any:
    """How often each variable is exceeded, down to one ridge in the return period."""
    share = np.append(np.linspace(0.999, 0.3, 20), np.geomspace(0.25, 1 / inputs.ridge_count, 40))
    charts = [
        lines(
            pd.DataFrame({name: variable.isf(share), "share": share}),
            name,
            "share",
            x_title=_TITLES[name],
            y_title="Share of ridges above",
            y_log=True,
        ).properties(width=270, height=140)
        for name, variable in ridges.variables.items()
    ]
    for chart in charts:
        chart.encoding.x["axis"] = {"tickCount": 5}
    return alt.concat(*charts, columns=2, title="The four variables of one ridge")


def normal_space(design: Design) -> Any:
    """The circle in normal space and its image, with four points to follow (Fig. 13)."""
    u = design.case.beta * sphere_directions(2, 120)
    line = conditions.contour_line(design.case.contour)
    line["u1"], line["u2"] = np.append(u, u[:, :1], axis=1)
    marks = line.iloc[0:120:30].assign(point=list("ABCD"))
    sides = [
        ("u1", "u2", {"x_title": "u₁", "y_title": "u₂", "title": "Normal space"}, 220),
        ("layer_m", "flexural_mpa", _PLANE | {"title": "Physical space"}, 300),
    ]
    return alt.hconcat(
        *(
            (
                lines(line, x, y, order="order", **titles)
                + points(marks, x, y, "point", size=110, opacity=1, **titles)
            ).properties(width=width, height=220)
            for x, y, titles, width in sides
        )
    )


def contour(design: Design, chosen: pd.DataFrame) -> Any:
    """The contour, the curve of equal load that touches it, and the design conditions."""
    line = conditions.contour_line(design.case.contour, "contour")
    layer_m, flexural_mpa = design.case.critical.point.values()
    thinnest_m = layer_m * np.sqrt(flexural_mpa / (1.15 * line.flexural_mpa.max()))
    along_m = np.linspace(thinnest_m, 1.15 * line.layer_m.max(), 30)
    equal = pd.DataFrame(
        {
            "layer_m": along_m,
            "flexural_mpa": flexural_mpa * (layer_m / along_m) ** 2,
            "series": "equal load",
            "order": np.arange(30),
        }
    )
    kinds = np.where(chosen.note == "critical", "critical ridge", "design condition")
    marks = chosen.assign(series=kinds).sort_values("series", ascending=False)
    colour = alt.Color("series:N", title=None).scale(
        domain=["contour", "equal load", "design condition", "critical ridge"],
        range=[BLUE, GREY, "black", VERMILION],
    )
    curves = lines(
        pd.concat([line, equal]), "layer_m", "flexural_mpa", "series", order="order", **_PLANE
    )
    dots = points(marks, "layer_m", "flexural_mpa", "series", opacity=1, **_PLANE)
    size = alt.condition("datum.series == 'critical ridge'", alt.value(130), alt.value(25))
    layers = curves.encode(color=colour) + dots.encode(color=colour, size=size)
    return layers.properties(title="The critical ridge for the bending load")


def contours(comparison: Comparison, title: str) -> Any:
    """Several contours, each with its critical ridge."""
    varied = comparison.table.columns[0]
    options = _PLANE | {"color_title": varied.replace("_", " ").capitalize()}
    marks = pd.DataFrame(
        {
            "layer_m": comparison.table.critical_layer_m,
            "flexural_mpa": comparison.table.critical_flexural_mpa,
            "series": [v if isinstance(v, str) else f"{v:g}" for v in comparison.table[varied]],
        }
    )
    curves = lines(
        comparison.lines, "layer_m", "flexural_mpa", "series", order="order", title=title, **options
    )
    curves = curves.properties(data=comparison.lines).encode(detail="part:N")
    return curves + points(marks, "layer_m", "flexural_mpa", "series", size=90, **options)


def return_levels(levels: pd.DataFrame) -> Any:
    """The contour's load and the exact one against the return period."""
    return lines(
        levels,
        "return_period_years",
        "load_mn",
        "method",
        dash="method",
        x_log=True,
        interpolate="monotone",
        title="Load against return period",
    )


def monte_carlo(table: pd.DataFrame) -> Any:
    """The simulated maxima beside the contour's load and the exact quantile (Fig. 15)."""
    names = {
        "mean_of_maxima_mn": "mean of the sets' maxima ± sd",
        "contour_load_mn": "contour load",
        "exact_load_mn": "exact 1/N quantile",
    }
    long = table.rename(columns=names).melt("correlation", list(names.values()), "what", "load_mn")
    long["correlation"] = long.correlation.map("{:g}".format)
    spread = long.head(len(table)).assign(
        low=table.mean_of_maxima_mn - table.sd_of_maxima_mn,
        high=table.mean_of_maxima_mn + table.sd_of_maxima_mn,
    )
    beside = alt.XOffset("what:N", sort=list(names.values()))
    across = alt.X("correlation:N", sort=None).scale(paddingInner=0.6, paddingOuter=0.3)
    bars = alt.Chart(spread).mark_rule(color=BLUE, strokeWidth=2)
    bars = bars.encode(x=across, xOffset=beside, y=alt.Y("low:Q", title="Load (MN)"), y2="high:Q")
    dots = points(long, "correlation", "load_mn", "what", color_title="", size=90, opacity=1)
    layers = dots.encode(xOffset=beside) + bars
    return layers.properties(title="Monte Carlo check of the contour load", width=440)


def layer_slices(cuts: Slices) -> Any:
    """The three-dimensional contour cut at several layer thicknesses (Fig. 18)."""
    return lines(
        conditions.slice_lines(cuts),
        "flexural_mpa",
        "crushing_mpa",
        "series",
        order="order",
        title="Slices of the contour surface",
        x_title=_TITLES["flexural_mpa"],
        y_title=_TITLES["crushing_mpa"],
        color_title="Layer (m)",
    )


def _mesh(surface: Contour, rings: int) -> Array:
    """A three-variable contour on a grid whose rings each have one layer thickness."""
    polar = np.linspace(0, np.pi, rings + 1)[:, None]
    around = np.linspace(0, 2 * np.pi, 2 * rings + 1)
    u = [np.cos(polar), np.sin(polar) * np.cos(around), np.sin(polar) * np.sin(around)]
    x = surface.model.to_physical([surface.radius * row for row in u])
    return np.stack([x[name] for name in surface.model.names], axis=-1)


def surface(three: Contour, rings: int = 24) -> str:
    """The three-dimensional contour (Fig. 17), as markup that can be turned."""
    titles = [_TITLES[name] for name in three.model.names]
    return turnable_surfaces({"": _mesh(three, rings)}, titles, "The contour surface")


def keel_surfaces(cuts: Slices) -> str:
    """The four-dimensional contour cut at several keel drafts (Fig. 19), likewise."""
    meshes = {f"keel {value:g} m": _mesh(cut, 12) for value, cut in cuts.contours.items()}
    return turnable_surfaces(meshes, list(_TITLES.values())[:3], "Contour surfaces by keel draft")


def panel(inputs: Inputs, progress: Progress = no_progress) -> Panel:
    """The contour with its critical ridges, the bow's load, and the probability of a dent."""
    study = Analysis(inputs, progress)
    outcome, table = study.quick_outcome, study.ridges.table
    names = ["critical_ridges", "damage", "combined_conditions", "design_conditions", "variables"]
    names += ["families", "correlations"] if table else []
    return Panel(
        outcome,
        (band(study), line_loads(study), probability_against_plate(study.damage)),
        {name: partial(study.tables.get, name) for name in names},
    )
