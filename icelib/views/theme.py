"""One look for every chart, in reports and dashboards."""

from dataclasses import dataclass
from typing import Any

import altair as alt

from icelib.studies import Outcome

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, BLACK, GREY = "#CC79A7", "#56B4E9", "#000000", "#6B7785"
PALETTE = [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK, GREY]
INK = "#1B2733"
FONT = "Liberation Sans, Arial, Helvetica, sans-serif"

CONFIG: dict[str, Any] = {
    "font": FONT,
    "background": "white",
    "view": {"continuousWidth": 560, "continuousHeight": 280, "stroke": None},
    "title": {"anchor": "start", "fontSize": 14, "color": INK, "subtitleColor": GREY},
    "axis": {
        "labelFontSize": 12,
        "titleFontSize": 12,
        "titleFontWeight": "normal",
        "labelColor": INK,
        "titleColor": INK,
        "gridColor": "#E6EAEE",
        "domainColor": GREY,
        "tickColor": GREY,
    },
    "axisQuantitative": {"tickCount": 8, "labelOverlap": "greedy", "labelSeparation": 6},
    "legend": {"labelFontSize": 12, "titleFontSize": 12, "labelLimit": 260, "symbolOpacity": 1},
    "header": {"labelFontSize": 12, "titleFontSize": 12},
    "range": {"category": PALETTE, "ramp": {"scheme": "viridis"}, "heatmap": {"scheme": "viridis"}},
    "mark": {"color": BLUE, "tooltip": True},
    "line": {"strokeWidth": 2},
    "point": {"filled": True, "size": 50},
    "rule": {"color": GREY},
    "text": {"color": INK, "fontSize": 12},
}


@alt.theme.register("icelib", enable=False)
def _theme() -> Any:
    return {"config": CONFIG}


def chart_spec(chart: Any) -> dict[str, Any]:
    """An Altair chart as a Vega-Lite specification in icelib's look."""
    with alt.theme.enable("icelib"):
        # Vega-Lite checks what it draws; Altair's own check would take longer than the drawing.
        spec: dict[str, Any] = chart.to_dict(validate=False)
    return spec


@dataclass(frozen=True)
class Panel:
    """What a dashboard shows for one set of inputs: the outcome, charts and tables by name.

    A chart is Altair's, or the text of an SVG drawing. A table is a DataFrame, or a function that
    gives one, which is called only when the table is unfolded or downloaded.
    """

    outcome: Outcome
    charts: tuple[Any, ...]
    tables: dict[str, Any]
    # Markup of icelib's own making, such as an animation. Never a user's text.
    html: str = ""
