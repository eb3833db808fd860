"""The charts, the sketch and the dashboard of fixed_structure."""

from math import radians, tan
from typing import Any

import pandas as pd

from icelib.errors import collect_warnings
from icelib.loads.sea_ice import Design
from icelib.studies import Progress, no_progress
from icelib.studies.fixed_structure.analysis import Analysis
from icelib.studies.fixed_structure.inputs import Inputs
from icelib.views._drawing import ICE, LOAD, MUTED, STEEL, WATER, Drawing
from icelib.views.charts import lines, points, rule
from icelib.views.theme import BLACK, GREY, Panel

_CURVES = {"level_ice_force_mn": "level ice", "ridge_force_mn": "ridges"}
_HISTORY_ROWS = 2400


def return_chart(design: Design, curves: pd.DataFrame) -> Any:
    """The loads against the return period, with the interval and the customary product."""
    x, y = "return_period_years", "force_mn"
    rows = [
        (period, ice, force_mn)
        for column, ice in _CURVES.items()
        if column in curves
        for period, force_mn in zip(curves[x], curves[column], strict=True)
    ]
    chart = lines(
        pd.DataFrame(rows, columns=[x, "ice", y]),
        x,
        y,
        "ice",
        title="The load against its return period",
        x_log=True,
        y_zero=True,
    )
    for limit in ("lower_mn", "upper_mn") if "lower_mn" in curves else ():
        edge = pd.DataFrame({x: curves[x], y: curves[limit]})
        chart += lines(edge, x, y, x_log=True, stroke=GREY, strokeWidth=1, strokeDash=[2, 3])
    chosen = pd.DataFrame({x: [design.return_period_years], y: [design.force_mn]})
    chart += points(chosen, x, y, x_log=True, fill=BLACK, size=80)
    return chart + rule("y", design.customary_force_mn, "customary product, level ice")


def shape_chart(table: pd.DataFrame, y: str, title: str = "") -> Any:
    """A force or a moment against the table's first column, for each shape and kind of ice."""
    return lines(table, table.columns[0], y, "shape", dash="ice", title=title, y_zero=True)


def history_chart(history: pd.DataFrame, on_cone: bool) -> Any:
    """The start of a load history: a few broken pieces, or five cycles."""
    return lines(history.head(_HISTORY_ROWS if on_cone else 200), "time_s", "force_mn", y_zero=True)


def sketch(inputs: Inputs) -> str:
    """The structure in its ice, to one scale unless it is very wide or very slender."""
    with collect_warnings():
        study = Analysis(inputs)
        body = study.structure
        ice_m = float(study.winters.thickness_m(1 / inputs.return_period_years))
    sheet = Drawing("Level ice and a ridge drift against a structure on the seabed")
    top_m = max(body.cone_top_m, body.water_level_m, 0) + 0.2 * body.water_depth_m
    up = 165 / (top_m + body.water_depth_m)
    across = min(max(up, 24 / body.width_m), 90 / body.width_m)
    middle, bed = 262.0, 195.0

    def height(z_m: float) -> float:
        return bed - (body.water_depth_m + z_m) * up

    sea, face = height(body.water_level_m), middle - body.waterline_width_m / 2 * across
    sheet.box((0, sea), (400, bed), WATER, stroke="none")
    sheet.box((0, bed), (400, bed + 8), "#D9CDB8", stroke="none")
    ice = max(ice_m * up, 3)
    if inputs.ridges:
        keel = min(inputs.keel_mean_m * ice_m**0.5, body.lever_m) * up
        outline = [(20, sea), (75, sea - keel / 5), (130, sea), (90, sea + keel), (60, sea + keel)]
        sheet.shape(outline, ICE, MUTED)
        sheet.text((75, min(sea + max(keel, ice) + 14, bed - 4)), "mean ridge", fill=MUTED)
    sheet.box((0, sea - 0.1 * ice), (middle, sea + 0.9 * ice), ICE, stroke=MUTED)

    side = [(body.width_m, -body.water_depth_m), (body.width_m, top_m)]
    if body.cone_angle_deg:
        foot_m = max(min(body.water_level_m, 0) - ice_m, -body.water_depth_m)
        base_m = body.width_m - 2 * foot_m / tan(radians(body.cone_angle_deg))
        base_m = min(base_m, 130 / across)
        side = [(base_m, -body.water_depth_m), (base_m, foot_m), (body.width_m, 0)]
        side += [(body.top_width_m, body.cone_top_m), (body.top_width_m, top_m)]
    right = [(middle + width_m / 2 * across, height(z_m)) for width_m, z_m in side]
    sheet.shape([*right, *((2 * middle - x, y) for x, y in reversed(right))], STEEL)
    sheet.arrow((face - 55, sea + 0.4 * ice), (face, sea + 0.4 * ice), LOAD, 3)
    action = f"bends on a {body.slope_deg:g}° cone" if body.slope_deg else "crushes"
    sheet.text((6, 14), f"level ice of {ice_m:.2f} m {action}", "start")
    sheet.dimension((345, sea), (345, bed), f"{body.lever_m:g} m")
    words = f"{body.waterline_width_m:.3g} m at the waterline"
    sheet.dimension((face, bed + 14), (2 * middle - face, bed + 14), words)
    return sheet.svg()


def panel(inputs: Inputs, progress: Progress = no_progress) -> Panel:
    """The dashboard. The simulator runs only for a download."""
    study = Analysis(inputs, progress)
    outcome, design = study.quick_outcome, study.design
    chosen = [inputs.cone_method]
    angles, levels = design.against_angle(methods=chosen), design.against_water_level(chosen)
    level = f"Moment against the water level, with a cone of {design.cone.cone_angle_deg:g}°"
    return Panel(
        outcome,
        (
            return_chart(design, study.return_periods),
            shape_chart(angles, "force_mn", "Does a cone pay?"),
            shape_chart(levels, "moment_mnm", level),
        ),
        {
            "Return periods": study.return_periods,
            "Load factors": lambda: study.load_factors,
            "Local pressures": lambda: study.local_pressures,
            "Against the cone's angle": lambda: study.against_angle,
            "Against the water level": lambda: study.against_water_level,
        },
    )
