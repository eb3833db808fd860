"""The sketch and the dashboard panel of the voyage study."""

from functools import partial

from markupsafe import Markup

from icelib.studies import Progress, no_progress
from icelib.studies.voyage_risk.analysis import Analysis
from icelib.studies.voyage_risk.inputs import Inputs
from icelib.views import fragments
from icelib.views._drawing import ICE, LOAD, STEEL, WATER, Drawing
from icelib.views.damage import probability_against_plate, shares_by_ice
from icelib.views.theme import Panel
from icelib.views.voyage_risk import _charts

__all__ = ["panel", "sketch"]

_TABLES = (
    "operational_summary",
    "found_summary",
    "zones",
    "season_windows",
    "routes",
    "places",
    "legs",
    "exposure",
    "thickness",
    "winters",
    "classes",
    "damage",
    "charts",
    "unused",
)


def sketch(inputs: Inputs) -> str:
    """Her bow, and the three kinds of ice that load it."""
    sheet = Drawing("A ship's bow before level ice, a ridge and an old floe")
    sheet.box((0, 110), (400, 230), WATER, stroke="none")
    keel = 110 + min(max(inputs.draught_m * 6, 20), 70)
    sheet.shape([(0, 68), (160, 60), (128, 110), (70, keel), (0, keel)], STEEL)
    sheet.box((0, 34), (50, 66), "white")
    sheet.box((96, 102), (118, 118), LOAD)
    sheet.shape([(130, 107), (300, 107), (300, 117), (120, 117)], ICE)
    sheet.shape([(208, 107), (236, 94), (264, 107), (276, 117), (238, 160), (198, 117)], ICE)
    sheet.shape([(316, 104), (345, 98), (400, 102), (400, 140), (330, 142), (312, 124)], ICE)
    ship = "no ice class" if inputs.ice_class == "none" else inputs.ice_class
    sheet.text((8, 90), f"{ship}, escorted" if inputs.escorted else ship, "start")
    sheet.text((176, 100), "level ice")
    sheet.text((238, 176), f"{inputs.ridges_per_km:g} ridges per km")
    sheet.text((356, 92), "old floes")
    sheet.line([(107, 118), (107, 188)])
    sheet.text(
        (8, 202), f"plate {inputs.plate_thickness_mm:g} mm, frames {inputs.profile[:24]}", "start"
    )
    where = f"{inputs.example}, synthetic" if inputs.is_example else "Your route"
    sheet.text((392, 20), where, "end")
    sheet.text((392, 37), f"voyages per year: {inputs.voyages_per_year:g}", "end")
    return sheet.svg()


def panel(inputs: Inputs, progress: Progress = no_progress) -> Panel:
    """The map, the RIO and the speed along each route, the classes, and the bow's risk."""
    study = Analysis(inputs, progress)
    outcome = study.quick_outcome
    charts = [_charts.polaris_map(study), _charts.classes(study)]
    charts += [_charts.index_along(study), _charts.speed_along(study)]
    if study.damage is not None:
        charts += [probability_against_plate(study.damage), shares_by_ice(study.damage)]
    if study.season is not None:
        charts.append(_charts.season(study))
    elif study.calendar is not None:
        charts.append(_charts.calendar(study))
    if inputs.find_route == "safest" and study.trade is not None:
        charts.append(_charts.trade(study))
    # A table is made only when it is unfolded, so those that may not exist are asked cheaply.
    exists = {
        "found_summary": study.finding and study.finding.route,
        "season_windows": study.season is not None,
        "thickness": "thickness" in study.tables,
        "damage": study.damage,
        **{
            name: name in study.tables for name in ("zones", "routes", "places", "charts", "unused")
        },
    }
    tables = {name: partial(study.tables.get, name) for name in _TABLES if exists.get(name, True)}
    words = [study.entry.canada_words, study.entry.baltic_words]
    words += [_charts.finding_words(study)] if study.finding else []
    html = Markup().join(Markup("<p>{}</p>").format(text) for text in words if text)
    if (routes := study.route_choice) is not None:
        html += fragments.table(routes, _charts.formats(routes))
    return Panel(outcome, tuple(chart for chart in charts if chart != ""), tables, html)
