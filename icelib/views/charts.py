"""The plain charts that the studies share. Columns named with their unit label themselves."""

from typing import Any, Literal

import altair as alt
import numpy as np
import pandas as pd

from icelib.views.text import label
from icelib.views.theme import GREY

_TYPES = {"M": "temporal"} | dict.fromkeys("iuf", "quantitative")
_Columns = dict[str, Any]


# What Altair must move from a layer to the whole, or refuse.
_OF_THE_WHOLE = ("width", "height", "view", "params", "config", "autosize", "padding", "background")


class _Quick:
    """Joins charts by + without the deep copies that Altair makes, where they change nothing."""

    def __add__(self: Any, other: Any) -> Any:
        parts = self, other
        plain = isinstance(other, _Quick) and all(
            part._get(name) is alt.Undefined for part in parts for name in _OF_THE_WHOLE
        )
        layered = isinstance(self, _Layers)
        if not plain or (self.data is not alt.Undefined if layered else self.data is other.data):
            return super().__add__(other)  # type: ignore[misc]
        joined = self.copy(deep=False) if layered else _Layers()
        joined.layer = [*(self.layer if layered else [self]), other]
        return joined


class _Chart(_Quick, alt.Chart):
    pass


class _Layers(_Quick, alt.LayerChart):
    pass


def _field(frame: _Columns, column: str, title: str | None = None) -> dict[str, Any]:
    kind = _TYPES.get(frame[column].dtype.kind, "nominal")
    return {"field": column, "type": kind, "title": label(column) if title is None else title}


def _position(
    frame: _Columns, column: str, title: str | None, log: bool, zero: bool
) -> dict[str, Any]:
    channel = _field(frame, column, title)
    if channel["type"] == "nominal":
        return channel | {"sort": None, "axis": {"labelAngle": 0, "labelLimit": 260}}
    if channel["type"] == "temporal":
        return channel
    values = frame[column].to_numpy(float, na_value=0)
    if not log:
        tiny = 0 < np.abs(values).max(initial=0) < 1e-3
        return channel | {"scale": {"zero": zero}} | ({"axis": {"format": "~e"}} if tiny else {})
    # Labels on powers of ten alone where the axis is long; 1e-7 must not print as 0.
    long = len(values) > 0 and values.max() / values.min() > 300
    text = "format(datum.value, datum.value < 1e-3 || datum.value >= 1e6 ? '.0e' : ',~g')"
    decade = "abs(log(datum.value) / LN10 - round(log(datum.value) / LN10)) < 1e-6"
    axis = {"labelExpr": f"{decade} ? {text} : ''", "tickCount": 6} if long else {}
    return channel | {"scale": {"type": "log", "nice": False}, "axis": axis}


def _chart(
    mark: dict[str, Any],
    frame: pd.DataFrame,
    x: str,
    y: str,
    color: str | None = None,
    *,
    title: str = "",
    x_title: str | None = None,
    y_title: str | None = None,
    color_title: str | None = None,
    x_log: bool = False,
    y_log: bool = False,
    y_zero: bool = False,
    dash: str | None = None,
    order: str | None = None,
    **style: Any,
) -> alt.Chart:
    columns = {name: frame[name].array for name in (x, y, color, dash, order) if name}
    for name in [name for name, log in ((x, x_log), (y, y_log)) if log]:
        # One zero would blank a logarithmic chart.
        kept = columns[name].to_numpy(float, na_value=0) > 0
        columns = columns if kept.all() else {k: column[kept] for k, column in columns.items()}
    is_bar = mark["type"] == "bar"
    encoding: dict[str, Any] = {
        "x": _position(columns, x, x_title, x_log, is_bar),
        "y": _position(columns, y, y_title, y_log, y_zero or is_bar),
    }
    tips = [_field(columns, x, x_title), _field(columns, y, y_title)]
    tips = [tip | {"format": ".4~g"} if tip["type"] == "quantitative" else tip for tip in tips]
    for channel, series, heading in (("color", color, color_title), ("strokeDash", dash, None)):
        if series:
            heading = color_title if series == color else heading
            nominal = _field(columns, series, heading) | {"type": "nominal"}
            encoding[channel] = nominal | {"sort": None}
            tips += [nominal] if nominal not in tips else []
    if order:
        encoding["order"] = _field(columns, order)
    if is_bar and color and color not in (x, y):
        offset = "yOffset" if encoding["y"]["type"] == "nominal" else "xOffset"
        encoding[offset] = {"field": color, "type": "nominal", "sort": None}
    return _unchecked(pd.DataFrame(columns), mark | style, encoding | {"tooltip": tips}, title)


def _unchecked(
    frame: pd.DataFrame, mark: dict[str, Any], encoding: dict[str, Any], title: str = ""
) -> alt.Chart:
    # encode() would check every channel against the schema, which costs a slider 40 ms a layer.
    chart = _Chart(frame)
    chart.mark, chart.title = mark, title or alt.Undefined
    chart.encoding = alt.FacetedEncoding()
    chart.encoding._kwds.update(encoding)
    return chart


def lines(frame: pd.DataFrame, x: str, y: str, color: str | None = None, **options: Any) -> Any:
    """Curves of y against x, one for each value of the column `color`.

    Parameters
    ----------
    frame : DataFrame
        The data, of at most 5,000 rows.
    x, y : str
        Its columns. A name that ends in its unit gives the axis's title.
    color : str, optional
        The column that tells the series apart.
    **options
        `title`, `x_title`, `y_title` and `color_title`; the flags `x_log`, `y_log` and `y_zero`;
        `dash` and `order`, the columns that set the dashes and the drawing order; and Vega-Lite's
        mark properties.

    Returns
    -------
    altair.Chart
        Charts can be laid over each other with +.

    Examples
    --------
    >>> frame = pd.DataFrame({"area_m2": [1, 2], "pressure_mpa": [9.0, 5.5]})
    >>> lines(frame, "area_m2", "pressure_mpa").to_dict()["encoding"]["y"]["title"]
    'Pressure (MPa)'
    """
    return _chart({"type": "line"}, frame, x, y, color, **options)


def points(frame: pd.DataFrame, x: str, y: str, color: str | None = None, **options: Any) -> Any:
    """A marker for each row.

    Parameters
    ----------
    frame : DataFrame
        The data, of at most 5,000 rows.
    x, y : str
        Its columns. A name that ends in its unit gives the axis's title.
    color : str, optional
        The column that tells the series apart.
    **options
        As for `lines`. `fill` gives the markers one colour.

    Returns
    -------
    altair.Chart
        Charts can be laid over each other with +.
    """
    return _chart({"type": "point"}, frame, x, y, color, **options)


def bars(frame: pd.DataFrame, x: str, y: str, color: str | None = None, **options: Any) -> Any:
    """Bars along whichever of x and y is a number, side by side for each `color`.

    Parameters
    ----------
    frame : DataFrame
        The data, of at most 5,000 rows.
    x, y : str
        Its columns. A name that ends in its unit gives the axis's title.
    color : str, optional
        The column that tells the series apart.
    **options
        As for `lines`.

    Returns
    -------
    altair.Chart
        Charts can be laid over each other with +.
    """
    return _chart({"type": "bar"}, frame, x, y, color, **options)


def rule(axis: Literal["x", "y"], value: float, text: str = "", color: str = GREY) -> Any:
    """A dashed, labelled reference line, to be added to a chart with +.

    Parameters
    ----------
    axis : {"x", "y"}
        The axis on which `value` lies.
    value : float
        Where the line stands.
    text : str, optional
        Its label.
    color : str, optional
        The line's colour, as in CSS.

    Returns
    -------
    altair.Chart or altair.LayerChart
    """
    frame = pd.DataFrame({"at": [value], "text": [text]})
    at: dict[str, Any] = {axis: {"field": "at", "type": "quantitative"}}
    dashed = {"type": "rule", "strokeDash": [5, 4], "color": color, "tooltip": None}
    line = _unchecked(frame, dashed, at)
    if not text:
        return line
    words = {
        "type": "text",
        "align": "left",
        "dx": 5,
        "dy": 8 if axis == "x" else -7,
        "tooltip": None,
    }
    place = {
        "y" if axis == "x" else "x": {"value": 0},
        "text": {"field": "text", "type": "nominal"},
    }
    return line + _unchecked(frame.copy(), words, at | place)
