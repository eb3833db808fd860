"""Charts of a record, its extremes and their fit."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from icelib.probability.extremes import FAMILIES, group_maxima
from icelib.records import Extremes, FittedRecord, Record
from icelib.studies.measured_extremes.inputs import Inputs
from icelib.studies.measured_extremes.tables import times_of
from icelib.views.charts import _unchecked, lines, points, rule
from icelib.views.theme import BLACK, BLUE, GREY, SKY, VERMILION

_POINTS = 600
_HALF = {"width": 320, "height": 230}


def _titled(name: str, record: Record) -> str:
    return f"{name} ({record.unit})" if record.unit else name


def _quantity(record: Record) -> str:
    return _titled(record.name[:1].upper() + record.name[1:], record)


def _coloured(chart: Any, colours: dict[str, str]) -> Any:
    """Set directly, as `encode` would check the schema on every move of a slider."""
    scale = {"domain": list(colours), "range": list(colours.values())}
    legend = {"title": None, "orient": "bottom"}
    chart.encoding["color"] = {
        "field": "series",
        "type": "nominal",
        "scale": scale,
        "legend": legend,
    }
    return chart


def _band(frame: pd.DataFrame, x: str) -> Any:
    """The area between the columns lower and upper, to be laid under a chart of the same x."""
    mark: Any = {"type": "area", "opacity": 0.25, "color": SKY, "tooltip": None}
    at = {k: {"field": name, "type": "quantitative"} for k, name in (("x", x), ("y", "lower"))}
    return _unchecked(frame[[x, "lower", "upper"]], mark, at | {"y2": {"field": "upper"}})


def _thinned(record: Record, rows: np.ndarray) -> np.ndarray:
    """The largest of each stretch of rows, so that thinning hides no peak."""
    return rows[group_maxima(record.values[rows], np.arange(rows.size) * _POINTS // rows.size)]


def record_chart(record: Record, extremes: Extremes) -> Any:
    """The record against time, with the extremes marked."""
    others = np.delete(np.arange(record.values.size), extremes.rows)
    others = _thinned(record, others) if others.size else others
    rows = np.r_[others, _thinned(record, extremes.rows)]
    x, times = times_of(record, rows)
    series = np.where(np.arange(rows.size) < others.size, "Other rows", "Extremes")
    frame = pd.DataFrame({x: times, "value": record.sign * record.values[rows], "series": series})
    title, y_title = "The record and its extremes", _quantity(record)
    chart = points(frame, x, "value", "series", title=title, y_title=y_title, size=22)
    chart = _coloured(chart, {"Extremes": VERMILION, "Other rows": "#B4BDC7"})
    if extremes.threshold is None:
        return chart
    return chart + rule("y", record.sign * extremes.threshold, "Threshold", BLACK)


def return_level_chart(analysis: FittedRecord, inputs: Inputs) -> Any:
    """Fitted return levels and their interval, over the observed extremes."""
    observed = analysis.ranked()
    period, rate = inputs.return_period_years, analysis.exposure.per_year
    # A long record's many small extremes would squeeze the tail into a corner.
    shortest = min(max(1.1 / rate, analysis.exposure.years / 1000), period)
    periods = np.geomspace(shortest, 3 * max(period, analysis.exposure.years, 110 * shortest), 40)
    curve = analysis.return_levels(periods, inputs.confidence).assign(series="Fit")
    observed = observed[observed["return_period_years"] >= shortest].assign(series="Observed")
    design = analysis.return_levels(period, inputs.confidence).assign(series="Design value")
    marks = pd.concat([observed.rename(columns={"observed": "return_level"}), design])
    interval = f"{100 * inputs.confidence:g}% interval"
    colours = {"Observed": BLACK, "Fit": BLUE, interval: SKY, "Design value": VERMILION}
    x, y = "return_period_years", "return_level"
    axes: dict[str, Any] = {"x_log": True, "y_title": _quantity(analysis.record)}
    line = _coloured(lines(curve, x, y, "series", **axes), colours)
    dots = _coloured(points(marks, x, y, "series", **axes), colours)
    small = {"test": "datum.series == 'Observed'", "value": 22}
    dots.encoding["x"] = line.encoding["x"]
    dots.encoding["size"] = {"condition": small, "value": 130}
    chart = _band(curve, x) + line + dots
    chart.title = f"Return levels of the {FAMILIES[analysis.model.family]} fit"
    return chart


def _against_diagonal(frame: pd.DataFrame, x: str, y: str, **options: Any) -> Any:
    ends = [frame[[x, y]].min().min(), frame[[x, y]].max().max()]
    diagonal = lines(pd.DataFrame({x: ends, y: ends}), x, y, stroke=GREY, strokeWidth=1, **options)
    return diagonal + points(frame, x, y, size=22, **options)


def quantile_chart(analysis: FittedRecord) -> Any:
    """The extremes on the fitted distribution's own probability paper."""
    return _against_diagonal(
        analysis.ranked(),
        "fitted",
        "observed",
        x_title=_titled("Fitted", analysis.record),
        y_title=_titled("Observed", analysis.record),
    ).properties(title="Quantile plot")


def probability_charts(analysis: FittedRecord) -> Any:
    """The probability plot, which tests the body of the fit, beside the quantile plot."""
    body = _against_diagonal(analysis.ranked(), "fitted_probability", "empirical_probability")
    return alt.hconcat(
        body.properties(title="Probability plot", **_HALF),
        quantile_chart(analysis).properties(**_HALF),
    )


def threshold_charts(scan: pd.DataFrame, record: Record, threshold: float | None) -> Any:
    """Mean excess and Pareto shape against the threshold."""

    def one(y: str, title: str, y_title: str) -> Any:
        margin = scan[f"{y}_margin"]
        frame = scan.assign(lower=scan[y] - margin, upper=scan[y] + margin)
        x_title = _titled("Threshold", record)
        chart = _band(frame, "threshold") + lines(
            frame, "threshold", y, x_title=x_title, y_title=y_title
        )
        chart = chart if threshold is None else chart + rule("x", record.sign * threshold, "Chosen")
        return chart.properties(title=title, **_HALF)

    return alt.hconcat(
        one("mean_excess", "Mean excess", _titled("Mean excess", record)),
        one("shape", "Stability of the shape", "Pareto shape (Coles's sign)"),
    )
