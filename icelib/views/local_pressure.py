"""Charts and the dashboard panel of the local pressure study."""

from typing import Any

import altair as alt
import pandas as pd

from icelib._words import counted
from icelib.loads.local_pressure import Layout, TailLine
from icelib.studies import Progress, no_progress
from icelib.studies.local_pressure import panels
from icelib.studies.local_pressure.analysis import Analysis, LoadModel, exceedance_curve
from icelib.studies.local_pressure.inputs import Inputs
from icelib.views._drawing import ICE, LOAD, STEEL, WATER, Drawing
from icelib.views.charts import lines, points, rule
from icelib.views.theme import BLACK, BLUE, GREY, SKY, Panel

_ONE_HIT = "Probability that one hit exceeds it"


def _own_case(model: LoadModel, x: str, y: str, **axes: Any) -> alt.TopLevelMixin:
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


def exceedance(model: LoadModel) -> alt.TopLevelMixin:
    """The distribution of the annual maximum, with the design pressure."""
    axes: dict[str, Any] = {"y_log": True, "y_title": "Probability of exceedance in a year"}
    curve = lines(
        exceedance_curve(model),
        "pressure_mpa",
        "exceedance",
        title="Largest pressure of a year (dot: your case)",
        **axes,
    )
    return curve + _own_case(model, "pressure_mpa", "exceedance", **axes)


def pressure_by_area(model: LoadModel, table: pd.DataFrame) -> alt.TopLevelMixin:
    """The design pressure against area, a curve for each number of rams."""
    axes: dict[str, Any] = {"x_log": True, "y_zero": True}
    curves = lines(
        table.assign(rams_per_year=_named(table.rams_per_year)),
        "area_m2",
        "design_pressure_mpa",
        "rams_per_year",
        title="Design pressure against area (dot: your case)",
        **axes,
    )
    return curves + _own_case(model, "area_m2", "design_pressure_mpa", **axes)


def pressure_by_rams(model: LoadModel, table: pd.DataFrame) -> alt.TopLevelMixin:
    """The pressure against the number of rams, a curve for each return period."""
    axes: dict[str, Any] = {"x_log": True, "y_zero": True}
    curves = lines(
        table.assign(return_period_years=_named(table.return_period_years)),
        "rams_per_year",
        "pressure_mpa",
        "return_period_years",
        title="Pressure against exposure (dot: your case)",
        **axes,
    )
    return curves + _own_case(model, "rams_per_year", "pressure_mpa", **axes)


def alpha(curve: pd.DataFrame, fits: pd.DataFrame) -> alt.TopLevelMixin:
    """α against area: the curve in use, the same without its cap, and the fitted values."""
    axes: dict[str, Any] = {"x_log": True, "y_log": True, "y_title": "α (MPa)"}
    free = lines(curve, "area_m2", "uncapped_alpha_mpa", stroke=GREY, strokeDash=[5, 4], **axes)
    used = lines(curve, "area_m2", "alpha_mpa", stroke=BLACK, **axes)
    fitted = points(
        fits,
        "area_m2",
        "alpha_mpa",
        "source",
        title="Slope of the tail (line: in use; dashed: without the cap)",
        **axes,
    )
    return free + used + fitted


def x0(fits: pd.DataFrame, used_mpa: float) -> alt.TopLevelMixin:
    """x₀ of the fitted tails against area, and the value in use."""
    fitted = points(
        fits,
        "area_m2",
        "x0_mpa",
        "source",
        title="Origin of the tail",
        x_log=True,
        y_title="x₀ (MPa)",
    )
    return fitted + rule("y", used_mpa, "in use")


def tail_fit(hits: pd.DataFrame, fitted: TailLine, source: TailLine) -> alt.TopLevelMixin:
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


def layout(cells: Layout) -> alt.TopLevelMixin:
    """The subpanels of an instrumented panel."""
    frame = pd.DataFrame(cells, columns=["row", "column"])
    chart = alt.Chart(frame).mark_rect(color=SKY, stroke=BLUE, tooltip=None)
    chart = chart.encode(x=alt.X("column:O", axis=None), y=alt.Y("row:O", axis=None))
    return chart.properties(width=alt.Step(28), height=alt.Step(28))


def fixed_areas(curves: pd.DataFrame) -> alt.TopLevelMixin:
    """Eq. 3.3 as lines and the simulation as dots, for at most six fixed areas."""
    sizes = curves.subpanels.unique()
    shown = curves[curves.subpanels.isin(sizes[:: -((len(sizes) + 5) // 6)])]
    axes: dict[str, Any] = {"y_log": True, "y_title": _ONE_HIT, "color_title": "Fixed subpanels"}
    return lines(
        shown,
        "force_mn",
        "closed_form",
        "subpanels",
        title="Force on fixed areas (lines: closed form; dots: simulated)",
        **axes,
    ) + points(shown, "force_mn", "simulated", "subpanels", size=25, **axes)


def hull_areas(curve: pd.DataFrame, areas: pd.DataFrame) -> alt.TopLevelMixin:
    """The hits that a year must bring for each area factor (Figure 3.13), and the hull's areas."""
    x, y = "area_factor", "equivalent_hits_per_year"
    title = "Exposure that each area factor stands for"
    return lines(curve, x, y, title=title, stroke=GREY, y_log=True) + points(
        areas, x, y, "hull_area", size=90, opacity=1, y_log=True
    )


def sketch(inputs: Inputs) -> str:
    """A ship ramming a floe, with the design area on her bow and the factor of each other area."""
    sheet = Drawing("A ship rams a floe; the design area is marked on her bow")
    sheet.box((0, 120), (400, 230), WATER, stroke="none")
    sheet.shape([(15, 75), (330, 68), (296, 120), (240, 172), (45, 172), (15, 135)], STEEL)
    sheet.box((60, 42), (130, 73), "white")
    sheet.shape([(303, 110), (400, 106), (400, 150), (310, 154), (283, 134)], ICE)
    # To the scale of a ship some 10 m in draught, twice enlarged.
    half = min(max(5 * inputs.area_m2**0.5, 3), 18)
    sheet.box((272 - half, 122 - half), (272 + half, 122 + half), LOAD)
    sheet.arrow((345, 135), (277 + half, 124))
    sheet.line([(272, 122 - half), (250, 42)])
    sheet.text((250, 36), f"design area {inputs.area_m2:g} m²")
    sheet.text((360, 98), "ice")
    exposure = (
        "measured pressures"
        if inputs.fit_file
        else f"{counted(inputs.rams_per_year, 'ram')} a year"
    )
    sheet.text((392, 216), exposure, "end")
    sheet.text((24, 124), f"stern × {inputs.stern_area_factor:g}", "start")
    sheet.text((165, 124), f"side × {inputs.side_area_factor:g}")
    sheet.text((145, 188), f"bottom × {inputs.bottom_area_factor:g}")
    return sheet.svg()


def panel(inputs: Inputs, progress: Progress = no_progress) -> Panel:
    """The design pressure against area, the annual maximum, and α among the published fits."""
    study = Analysis(inputs, progress)
    outcome = study.quick_outcome
    charts = (
        pressure_by_area(study.model, study.pressure_by_area),
        exceedance(study.model),
        alpha(study.alpha_by_area, panels.published_slopes()),
    )
    names = ("return_periods", "hull_areas", "coverage", "fixed_area_tails")
    return Panel(outcome, charts, {name: study.tables[name] for name in names})
