"""The design load on a plan of the hull, and the sketch of the case."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from icelib.errors import collect_warnings
from icelib.loads.level_ice import ICE_TYPES, Hull
from icelib.studies.agulhas_uncertainty import case
from icelib.studies.agulhas_uncertainty.analysis import Field
from icelib.studies.agulhas_uncertainty.inputs import Inputs
from icelib.views._drawing import ICE, LOAD, MUTED, STEEL, WATER, Drawing
from icelib.views.charts import lines, points, rule
from icelib.views.theme import BLUE, VERMILION

_LOAD = "Line load (kN/m)"


def _outline(hull: Hull) -> tuple[Any, Any]:
    """The closed waterline, as distance aft of the stem and to port."""
    x, y = hull.outline_m()[:: len(hull.x_m) // 300 + 1].T
    return hull.x_m[0] - np.r_[x, x[0]], np.r_[y, y[0]]


def load_along_hull(table: pd.DataFrame, mark_m: float | None = None) -> alt.LayerChart:
    """The life's largest load from the stem aft, with one frame marked: by default the worst."""
    x, y = "aft_of_stem_m", "load_kn_m"
    if mark_m is None:
        mark_m = table[x][table[y].idxmax()]
    # Aft of the shoulder there is no load, and the chart ends.
    last_m = table[x][table[y] > 0].max()
    rows = table[table[x] <= 1.25 * last_m][[x, y, "low_kn_m", "high_kn_m"]].round(2)
    axes: dict[str, Any] = {"x_title": "Aft of the stem (m)", "y_title": _LOAD, "y_zero": True}
    band = alt.Chart(rows).mark_area(color=BLUE, opacity=0.2)
    band = band.encode(
        alt.X(f"{x}:Q", title=axes["x_title"]), alt.Y("low_kn_m:Q", title=_LOAD), y2="high_kn_m"
    )
    worst = rows.loc[[(rows[x] - mark_m).abs().idxmin()]]
    worst = worst.assign(words=f"{worst[y].iloc[0]:,.0f} kN/m")
    words = alt.Chart(worst).mark_text(dy=-14, color=VERMILION, fontWeight="bold")
    return alt.LayerChart(
        layer=[
            band,
            lines(rows, x, y, stroke=BLUE, **axes),
            points(worst, x, y, fill=VERMILION, size=90, opacity=1, **axes),
            words.encode(x=f"{x}:Q", y=f"{y}:Q", text="words:N"),
        ],
        title="Simulated load along the hull",
    )


def waterline(hull: Hull, table: pd.DataFrame, governing: Field) -> alt.LayerChart:
    """`load_along_hull`, with the frame of a plate field marked."""
    return load_along_hull(table, governing.load.aft_of_stem_m)


def exceedance(field: Field) -> alt.LayerChart:
    """How many peaks of the life pass each load on one frame, and the plate's capacity."""
    load = field.load
    frame = pd.DataFrame({"load": load.levels_kn_m, "peaks": load.counts})[::4]
    frame = frame[frame["peaks"] > 1e-6]
    titles = {"x_title": "Line load (kN/m)", "y_title": "Peaks above it in the life"}
    curve = lines(
        frame,
        "load",
        "peaks",
        y_log=True,
        title="Peaks on the governing frame (grey: Hayward's capacity)",
        **titles,
    )
    capacity_kn_m = field.factor(field.plate_mm) * field.inputs.yield_mean_mpa
    design = rule("x", load.median_kn_m, "median largest", VERMILION)
    return curve + design + rule("x", float(capacity_kn_m))


def sketch(inputs: Inputs) -> str:
    """The hull from above in the ice, with its two sections, and a cut through the shoulder."""
    with collect_warnings():
        hull = case.ship_of(inputs).hull
    sheet = Drawing("The ship in level ice from above, and a cut through her shoulder")
    scale = min(330 / hull.length_m, 70 / hull.beam_m)
    aft, side = _outline(hull)
    half = scale * hull.beam_m / 2
    sheet.box((0, 0), (400, 132), ICE, stroke="none")
    sheet.box(
        (0, 60 - half - 3), (360 - scale * hull.bow_length_m, 60 + half + 3), WATER, stroke="none"
    )
    sheet.shape(zip(360 - scale * aft, 60 - scale * side, strict=True), STEEL)
    sheet.text(
        (360 - scale * hull.length_m * 0.6, 64), f"{hull.length_m:.0f} × {hull.beam_m:.1f} m"
    )
    sheet.text((8, 124), case.ICE_WORDS[inputs.ice_type], "start")
    for name, sign in zip(case.LOCATIONS, (-1, 1), strict=True):
        place_m = getattr(inputs, f"{name}_frame_m")
        x = 360 - scale * min(place_m, hull.length_m)
        y = 60 + sign * scale * np.interp(place_m, hull.x_m[0] - hull.x_m, hull.half_breadth_m)
        sheet.arrow((x + 5, 60 + sign * (half + 12)), (x, y))
        words = f"{name}, {getattr(inputs, f'{name}_plate_mm'):g} mm net"
        sheet.text((min(x, 330), 64 + sign * (half + 19)), words)

    slope_deg = hull.slope_at_deg(inputs.shoulder_frame_m)
    lean, deep = min(1 / np.tan(np.radians(slope_deg)), 2.0), 10 + 10 * inputs.ice_thickness_m
    sheet.box((0, 174), (400, 230), WATER, stroke="none")
    sheet.box((150, 172), (400, 172 + deep), ICE, stroke=MUTED)
    sheet.shape([(0, 144), (170 + 28 * lean, 144), (170 - 58 * lean, 230), (0, 230)], STEEL)
    sheet.arrow((215, 172 + deep / 2), (170, 172 + deep / 2), LOAD)
    sheet.text((8, 162), f"shoulder, slope {slope_deg:.0f}°", "start")
    sheet.text((392, 165), f"ice of {inputs.ice_thickness_m:g} m", "end")
    return sheet.svg()


def ice_sentence(inputs: Inputs) -> str:
    """The ice of the load along the hull, and where its values come from."""
    usual = ICE_TYPES[inputs.ice_type]
    given = inputs.model_dump(include=set(vars(usual)), exclude_none=True)
    design, source = replace(usual, **given), usual.source
    scatter = "from Canadian ice stations and Antarctic cores"
    return (
        f"The ice has a mean flexural strength of {design.flexural_strength_mpa:g} MPa and a "
        f"crushing strength of {design.crushing_strength_mpa:g} MPa. Its thickness scatters by "
        f"{design.thickness_cov:.0%} and its strength by {design.strength_cov:.0%}. Unless you "
        f"gave them, the strengths are {source}, and the scatter is {scatter}."
    )


def speed_sentence(inputs: Inputs, capability: Mapping[str, Any]) -> str:
    knots, thickness_m = capability["design_speed_knots"], capability["breakable_thickness_m"]
    origin = "" if inputs.bollard_pull_kn else " (estimated from the power)"
    parts = [f"The bollard pull is {capability['bollard_pull_kn']:,.0f} kN{origin}."]
    if knots is not None:
        makes = f"makes {knots:.1f} knots" if knots else "is beset"
        parts.append(
            f"At full power in {inputs.ice_thickness_m:g} m of ice she {makes} in the simulator, "
            f"and Riska's formula gives {capability['riska_speed_knots']:.1f} knots."
        )
    if thickness_m:
        parts.append(
            f"At {capability['breakable_at_knots']:g} knots she breaks {thickness_m:.2f} m."
        )
    return " ".join(parts)
