"""Charts and the dashboard panel of the local pressure study."""

from typing import Any

import altair as alt
import pandas as pd

from icelib.loads.coverage import coverage
from icelib.loads.local_pressure import TailLine
from icelib.loads.panel_layout import Layout
from icelib.studies.local_pressure import analysis, panels
from icelib.studies.local_pressure.analysis import LoadModel
from icelib.studies.local_pressure.inputs import Inputs
from icelib.studies.outcome import Progress, no_progress
from icelib.views.charts import lines, points, rule
from icelib.views.theme import BLACK, BLUE, GREY, SKY, Panel

_ONE_HIT = "Probability that one hit exceeds it"


def _own_case(model: LoadModel, x: str, y: str, **axes: Any) -> Any:
    """The user's case as a dot."""
    inputs, pressure = model.inputs, model.design_pressure_mpa
    case = {
        "area_m2": inputs.area_m2,
        "rams_per_year": inputs.rams_per_year,
        "pressure_mpa": pressure,
        "design_pressure_mpa": pressure,
        "exceedance": 1 / inputs.return_period_years,
    }
    return points(pd.DataFrame([case]), x, y, fill=BLACK, size=80, opacity=1, **axes)


def _named(values: pd.Series) -> pd.Series:
    return values.map("{:,.9g}".format).replace("nan", "as recorded")


def exceedance(model: LoadModel) -> Any:
    """The distribution of the annual maximum, with the design pressure."""
    axes: dict[str, Any] = {"y_log": True, "y_title": "Probability of exceedance in a year"}
    curve = lines(
        analysis.exceedance_curve(model), "pressure_mpa", "exceedance",
        title="Largest pressure of a year (dot: your case)", **axes,
    )  # fmt: skip
    return curve + _own_case(model, "pressure_mpa", "exceedance", **axes)


def pressure_by_area(model: LoadModel, table: pd.DataFrame) -> Any:
    """The design pressure against area, a curve for each number of rams."""
    axes: dict[str, Any] = {"x_log": True, "y_zero": True}
    curves = lines(
        table.assign(rams_per_year=_named(table.rams_per_year)), "area_m2", "design_pressure_mpa",
        "rams_per_year", title="Design pressure against area (dot: your case)", **axes,
    )  # fmt: skip
    return curves + _own_case(model, "area_m2", "design_pressure_mpa", **axes)


def pressure_by_rams(model: LoadModel, table: pd.DataFrame) -> Any:
    """The pressure against the number of rams, a curve for each return period."""
    axes: dict[str, Any] = {"x_log": True, "y_zero": True}
    curves = lines(
        table.assign(return_period_years=_named(table.return_period_years)), "rams_per_year",
        "pressure_mpa", "return_period_years", title="Pressure against exposure (dot: your case)",
        **axes,
    )  # fmt: skip
    return curves + _own_case(model, "rams_per_year", "pressure_mpa", **axes)


def alpha(curve: pd.DataFrame, fits: pd.DataFrame) -> Any:
    """α against area: the curve in use, the same without its cap, and the fitted values."""
    axes: dict[str, Any] = {"x_log": True, "y_log": True, "y_title": "α (MPa)"}
    free = lines(curve, "area_m2", "uncapped_alpha_mpa", stroke=GREY, strokeDash=[5, 4], **axes)
    used = lines(curve, "area_m2", "alpha_mpa", stroke=BLACK, **axes)
    fitted = points(
        fits, "area_m2", "alpha_mpa", "source",
        title="Slope of the tail (line: in use; dashed: without the cap)", **axes,
    )  # fmt: skip
    return free + used + fitted


def x0(fits: pd.DataFrame, used_mpa: float) -> Any:
    """x₀ of the fitted tails against area, and the value in use."""
    fitted = points(
        fits, "area_m2", "x0_mpa", "source", title="Origin of the tail", x_log=True,
        y_title="x₀ (MPa)",
    )  # fmt: skip
    return fitted + rule("y", used_mpa, "in use")


def tail_fit(hits: pd.DataFrame, fitted: TailLine, source: TailLine) -> Any:
    """Ranked hits on semi-logarithmic paper, with the fitted line and the printed one."""
    ends = [max(fitted.x0_mpa(), source.x0_mpa(), 0), hits.pressure_mpa.max()]
    both = pd.concat(
        pd.DataFrame({"pressure_mpa": ends, "exceedance": tail.exceedance(ends), "line": name})
        for name, tail in (("Fitted to the largest 30%", fitted), ("Table 3.1", source))
    )
    axes: dict[str, Any] = {"y_log": True, "y_title": _ONE_HIT}
    return points(hits, "pressure_mpa", "exceedance", fill=GREY, size=20, **axes) + lines(
        both, "pressure_mpa", "exceedance", "line", title="Fitting a tail (synthetic hits)", **axes
    )


def layout(cells: Layout) -> Any:
    """The subpanels of an instrumented panel."""
    frame = pd.DataFrame(cells, columns=["row", "column"])
    chart = alt.Chart(frame).mark_rect(color=SKY, stroke=BLUE, tooltip=None)
    chart = chart.encode(x=alt.X("column:O", axis=None), y=alt.Y("row:O", axis=None))
    return chart.properties(width=alt.Step(28), height=alt.Step(28))


def fixed_areas(curves: pd.DataFrame) -> Any:
    """Eq. 3.3 as lines and the simulation as dots, for at most six fixed areas."""
    sizes = curves.subpanels.unique()
    shown = curves[curves.subpanels.isin(sizes[:: -((len(sizes) + 5) // 6)])]
    axes: dict[str, Any] = {"y_log": True, "y_title": _ONE_HIT, "color_title": "Fixed subpanels"}
    return lines(
        shown, "force_mn", "closed_form", "subpanels",
        title="Force on fixed areas (lines: closed form; dots: simulated)", **axes,
    ) + points(shown, "force_mn", "simulated", "subpanels", size=25, **axes)  # fmt: skip


def panel(inputs: Inputs, progress: Progress = no_progress) -> Panel:
    """The design pressure against area, the annual maximum, and α among the published fits."""
    model = analysis.load_model(inputs)
    charts = (
        pressure_by_area(model, analysis.pressure_by_area(model)),
        exceedance(model),
        alpha(analysis.alpha_by_area(model), panels.published_slopes()),
    )
    tables = {
        "return_periods": analysis.pressure_by_period(model),
        "coverage": panels.coverage_table(coverage(inputs.panel_layout)),
        "fixed_area_tails": panels.fixed_tails(panels.gauged_panel(inputs)),
    }
    return Panel(analysis.summarise(inputs, model), charts, tables)
