"""The charts of a voyage."""

from typing import Any

import altair as alt
import pandas as pd

from icelib._words import about
from icelib.navigation import ICE_CLASSES
from icelib.studies.voyage_risk.analysis import Analysis
from icelib.views.charts import bars, lines, rule
from icelib.views.theme import BLUE, VERMILION
from icelib.views.voyage_risk._map import route_map

_OPERATIONS = {
    "normal": "#A8DCC8", "normal where known": "#DDEEE7", "elevated risk": "#F8D583",
    "special consideration": "#F0A199", "not known": "#E0E3E7",
}  # fmt: skip
_ALONG = "Distance from the start (km)"


def polaris_map(study: Analysis) -> str:
    return route_map(study.trip, study.other_trip)


def risk_map(study: Analysis) -> str:
    return route_map(study.trip, study.other_trip, study.risk, (860, 480))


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
    return _along(study, "least_rio", "POLARIS on the way", y_title="Risk index") + rule("y", 0)


def speed_along(study: Analysis) -> Any:
    return _along(study, "speed_knots", "Her speed")


def _class_grid(frame: pd.DataFrame, x: str, title: str) -> Any:
    """The least index of each class, at departure or on the way, shaded by what it allows."""
    least = frame[["least_rio", "least_rio_on_the_way"]].min(axis=1)
    cells = frame[[x, "ice_class", "operation"]].assign(
        rio=least.map("{:.3g}".format).replace("nan", "?")
    )
    shown = {k: v for k, v in _OPERATIONS.items() if k in set(cells.operation)}
    base = alt.Chart(cells, title=title).encode(
        x=alt.X(f"{x}:N", sort=None, title=None, axis={"labelAngle": -40}),
        y=alt.Y("ice_class:N", sort=ICE_CLASSES, title=None),
    )
    scale = {"domain": list(shown), "range": list(shown.values())}
    shades = base.mark_rect(stroke="white").encode(
        color=alt.Color("operation:N", scale=scale, title=None)
    )
    width = min(max(70 * cells[x].nunique(), 200), 600)
    return (shades + base.mark_text(fontSize=11).encode(text="rio:N")).properties(
        width=width, height=230
    )


def classes(study: Analysis) -> Any:
    frame = study.classes.assign(way=study.classes.escorted.map({False: "alone", True: "escorted"}))
    return _class_grid(frame, "way", "Least risk index of each class")


def calendar(study: Analysis) -> Any:
    way = "under escort" if study.inputs.escorted else "alone"
    return _class_grid(study.calendar, "departure", f"Least risk index by departure, {way}")


def exposure(study: Analysis) -> Any:
    chart = bars(study.exposure, "distance_km", "ice", title="What this voyage meets", y_title="")
    return chart.properties(height=40 + 22 * len(study.exposure))


def risk_by_ice(study: Analysis) -> Any:
    frame = study.tables["risk_by_ice"].query("risk_percent >= 0.1")
    chart = bars(
        frame, "risk_percent", "ice", "source", title="Which ice gives the risk", y_title=""
    )
    return chart.properties(height=50 + 30 * frame.ice.nunique())


def assumptions(study: Analysis) -> Any:
    """Each assumption's reach, for the member with the lower index."""
    assert study.bow is not None
    plate, frame = study.bow.fitted_indices
    column, now = ("plate_beta", plate) if plate < frame else ("frame_beta", frame)
    table = study.tables["assumptions"].rename(columns={column: "index"})
    reach = table.groupby("assumption")["index"].transform(lambda b: max(*b, now) - min(*b, now))
    table = table.assign(reach=reach, start=now).sort_values(
        "reach", ascending=False, kind="stable"
    )
    table["words"] = table.value.map("{:.3g}".format)
    table["way"] = (table.value > table.now).map({True: "raised", False: "lowered"})
    table["assumption"] += table.now.map(" ({:.3g})".format)
    member = "plating" if plate < frame else "frames"
    base = alt.Chart(table, title="How far each assumption moves the answer").encode(
        x=alt.X(
            "index:Q", title=f"Safety index of the {member}", scale={"zero": False, "padding": 30}
        ),
        y=alt.Y("assumption:N", sort=None, title=None, axis={"labelLimit": 260}),
    )
    colours = {"domain": ["lowered", "raised"], "range": [BLUE, VERMILION]}
    chart = base.mark_bar(height=12).encode(
        x2="start:Q", color=alt.Color("way:N", scale=colours, title=None)
    )
    for side, dx in ((">", 4), ("<", -4)):
        words = base.mark_text(align="left" if dx > 0 else "right", dx=dx, fontSize=10).encode(
            text="words:N"
        )
        chart += words.transform_filter(f"datum.index - datum.start {side} {dx / 400}")
    return chart.properties(width=420, height=22 * table.assumption.nunique() + 20)


def exposure_words(study: Analysis) -> str:
    """The ridges and floes of a voyage and of a life, and the scatter between winters."""
    results, life = study.outcome.results, study.trip.yearly * study.inputs.service_years
    words = (
        f"She meets about {about(results['ridges_per_voyage'])} ridges and "
        f"{about(results['old_floes_per_voyage'])} old floes on this voyage. In her life she sails "
        f"{about(life['ice_km'])} km in ice, strikes {about(life['ridges_struck'])} ridges and "
        f"rams {about(life['rams'])} floes. "
    ).replace(" 0 ", " no ")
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
    return {name: spec for name in table for end, spec in endings.items() if name.endswith(end)}
