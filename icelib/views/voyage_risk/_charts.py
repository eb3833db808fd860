"""The charts of a voyage."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from icelib._words import about, counted, listed
from icelib.navigation import ICE_CLASSES
from icelib.studies.voyage_risk.analysis import Analysis
from icelib.views.charts import _unchecked, bars, lines, points, rule
from icelib.views.theme import BLUE, GREY, VERMILION
from icelib.views.voyage_risk._map import route_map

_OPERATIONS = {
    "normal": "#A8DCC8", "normal where known": "#DDEEE7", "elevated risk": "#F8D583",
    "special consideration": "#F0A199", "not known": "#E0E3E7",
}  # fmt: skip
_SEASON = ("#F0A199", "#F8D583", "#5FBF9B")
_ONLY_PERCENTAGES = "datum.value < 0 || datum.value > 100 ? '' : datum.label"
_CELL = {"type": "rect", "stroke": "white"}
_ALONG = "Distance from the start (km)"


def polaris_map(study: Analysis) -> str:
    return route_map(study)


def risk_map(study: Analysis) -> str:
    return route_map(study, by_risk=True, size=(860, 438))


def _along(study: Analysis, column: str, title: str, **options: Any) -> Any:
    """Against distance, with the route to compare. Gaps are water that is not known."""
    several = study.profile.route.nunique() > 1
    chart = lines(
        study.profile,
        "from_km",
        column,
        "route" if several else None,
        title=title,
        x_title=_ALONG,
        interpolate="step-after",
        y_zero=True,
        **options,
    )
    return chart.properties(height=170)


def index_along(study: Analysis) -> Any:
    chart = _along(study, "least_rio", "POLARIS along the route", y_title="Minimum RIO")
    return chart + rule("y", 0)


def speed_along(study: Analysis) -> Any:
    return _along(study, "speed_knots", "Speed along the route")


def _class_grid(frame: pd.DataFrame, x: str, title: str) -> Any:
    """The minimum RIO of each class, at departure or on the way, shaded by what it allows."""
    least = frame[["least_rio", "least_rio_on_the_way"]].min(axis=1)
    cells = frame[[x, "ice_class", "operation"]].assign(
        rio=least.map("{:.3g}".format).replace("nan", "?")
    )
    shown = {k: v for k, v in _OPERATIONS.items() if k in set(cells.operation)}
    place = _grid_place(x)
    scale = {"domain": list(shown), "range": list(shown.values())}
    colour = {"field": "operation", "type": "nominal", "scale": scale, "title": None}
    text = {"field": "rio", "type": "nominal"}
    shades = _unchecked(cells, _CELL, place | {"color": colour}, title)
    figures = _unchecked(cells.copy(), {"type": "text", "fontSize": 11}, place | {"text": text})
    width = min(max(70 * cells[x].nunique(), 200), 600)
    return (shades + figures).properties(width=width, height=230)


def _grid_place(x: str) -> dict[str, Any]:
    """The encoding of a grid with a row for each class."""
    axis = {"labelAngle": 0 if x == "way" else -40, "labelOverlap": x == "date"}
    return {
        "x": {"field": x, "type": "nominal", "sort": None, "title": None, "axis": axis},
        "y": {"field": "ice_class", "type": "nominal", "sort": list(ICE_CLASSES), "title": None},
    }


def classes(study: Analysis) -> Any:
    frame = study.classes.assign(
        way=study.classes.escorted.map({False: "unescorted", True: "escorted"})
    )
    return _class_grid(frame, "way", "Minimum RIO of each class")


def calendar(study: Analysis) -> Any:
    way = "under escort" if study.inputs.escorted else "unescorted"
    return _class_grid(study.calendar, "departure", f"Minimum RIO by departure, {way}")


def exposure(study: Analysis) -> Any:
    chart = bars(study.exposure, "distance_km", "ice", title="What this voyage meets", y_title="")
    return chart.properties(height=40 + 22 * len(study.exposure))


def risk_by_ice(study: Analysis) -> Any:
    frame = study.tables["risk_by_ice"].query("risk_percent >= 0.1")
    chart = bars(
        frame,
        "risk_percent",
        "ice",
        "source",
        title="Where the risk of a dent comes from",
        y_title="",
    )
    return chart.properties(height=50 + 30 * frame.ice.nunique())


def assumptions(study: Analysis) -> Any:
    """How far each assumption moves the probability of a dent."""
    assert study.damage is not None
    table = study.tables["assumptions"]
    table = table.assign(
        percent=100 * table.dent_probability,
        start=100 * study.damage.found.dent_probability,
        words=table.value.map("{:.3g}".format),
        way=(table.value > table.now).map({True: "raised", False: "lowered"}),
        assumption=table.assumption + table.now.map(" ({:.3g})".format),
    )
    reach = (table.percent - table.start).abs().groupby(table.assumption).transform("sum")
    table = table.iloc[(-reach).argsort(kind="stable")]
    base = alt.Chart(table, title="How far each assumption moves the answer").encode(
        x=alt.X(
            "percent:Q",
            title="Probability of a dent (%)",
            scale={"padding": 30},
            axis={"labelExpr": _ONLY_PERCENTAGES},
        ),
        y=alt.Y("assumption:N", sort=None, title=None, axis={"labelLimit": 260}),
    )
    colours = {"domain": ["lowered", "raised"], "range": [BLUE, VERMILION]}
    chart = base.mark_bar(height=12).encode(
        x2="start:Q", color=alt.Color("way:N", scale=colours, title=None)
    )
    for test, dx in (("> 1.01", 4), ("< 0.99", -4)):
        words = base.mark_text(align="left" if dx > 0 else "right", dx=dx, fontSize=10).encode(
            text="words:N"
        )
        chart += words.transform_filter(f"datum.percent {test} * datum.start")
    return chart.properties(width=420, height=22 * table.assumption.nunique() + 20)


def trade(study: Analysis) -> Any:
    """The time of each found route against its probability of a dent."""
    table = study.tables["trade"].assign(percent=lambda frame: 100 * frame.dent_probability)
    titles = {"x_title": "Passage (days)", "y_title": "Probability of a dent in the life (%)"}
    found = table[table.route != "your route"]
    line = lines(found, "passage_days", "percent", y_zero=True, stroke=GREY, **titles)
    marks = points(
        table, "passage_days", "percent", "route", y_zero=True, color_title="", size=90, **titles
    )
    return (line + marks).properties(title="Time against damage")


def season(study: Analysis) -> Any:
    """The share of the years in which each class may leave on each date."""
    table = study.tables["season"]
    # Start after the longest gap, so that a winter stays in one piece.
    days = table.day_of_year.unique()
    first = days[np.diff(days, prepend=days[-1] - 365).argmax()]
    table = table.iloc[((table.day_of_year - first) % 365).argsort(kind="stable")]
    way = "under escort" if study.inputs.escorted else "unescorted"
    cells = table[["date", "ice_class"]].assign(percent=100 * table.share)
    scale = {"domain": [0, 50, 100], "range": list(_SEASON)}
    colour = {"field": "percent", "type": "quantitative", "scale": scale, "title": "Years (%)"}
    title = f"Share of the years in which she may leave, {way}"
    chart = _unchecked(cells, _CELL, _grid_place("date") | {"color": colour}, title)
    return chart.properties(width=min(max(35 * len(days), 200), 600), height=230)


def season_words(study: Analysis) -> str:
    """Her own class's window of departures."""
    name = study.inputs.ice_class
    window = study.tables["season_windows"].set_index("ice_class").loc[name]
    she = "Without an ice class" if name == "none" else f"As {name}"
    if not window.length_days:
        return f"{she} there is no date on which she may leave in most years."
    words = (
        f"{she} she may leave from {window.first_departure} to {window.last_departure} in most "
        f"years. Each such date has charts of at least {counted(window.least_years, 'year')}."
    )
    return f"{words} The window may go on where the charts end." if window.charts_end else words


def finding_words(study: Analysis) -> str:
    """What the search found, and what it cannot know."""
    assert study.finding is not None
    criterion, cell_km = study.finding.criterion, study.finding.found.cell_km
    return (
        f"{study.finding.sentence} {criterion.mend or criterion.margin} The search knows no "
        "depths, and its routes are not for navigation. It may miss a lead narrower than "
        f"{cell_km:.2g} km or a strait of about 1 km, and she never waits for the ice."
    )


def exposure_words(study: Analysis) -> str:
    """The ridges and floes of a voyage and of a life, and the scatter between winters."""
    results, life = study.quick_outcome.results, study.trip.yearly * study.inputs.service_years

    def some(count: float, noun: str) -> str:
        return f"about {counted(float(f'{count:.2g}'), noun)}" if count else f"no {noun}s"

    met = [some(results["ridges_per_voyage"], "ridge")]
    met.append(some(results["old_floes_per_voyage"], "old floe"))
    struck = [some(life["ridges_struck"], "ridge"), some(life["rams"], "old floe")]
    words = (
        f"She meets {listed(met)} on this voyage. In her life she sails {about(life['ice_km'])} km "
        f"in ice, and strikes {listed(struck)}. "
    )
    if results["ice_km_cov"] is None:
        return words + "The data show no scatter between winters, which understates the risk."
    ice_km, thickness_m = study.winters.ice_km, study.winters.mean_thickness_m
    return words + (
        f"Over {results['winters']} winters a voyage's ice runs from {ice_km.min():,.0f} to "
        f"{ice_km.max():,.0f} km, and its mean thickness from {thickness_m.min():.2f} to "
        f"{thickness_m.max():.2f} m."
    )


def formats(table: pd.DataFrame) -> dict[str, str]:
    """No more digits than charts can support."""
    endings = {"_km": ",.0f", "_kn_m": ",.0f", "_days": ",.1f", "_knots": ".1f", "_percent": ".1f"}
    endings |= dict.fromkeys(("ridges", "struck", "floes", "rams"), ",.0f")
    endings |= dict.fromkeys(("thickness_m", "_beta", "_deg", "ratio"), ".2f")
    endings |= {"_probability": "rough", "share": ".0%", "_rio": ".3g"}
    return {name: spec for name in table for end, spec in endings.items() if name.endswith(end)}
