"""Drawings, charts and the dashboard panel of the hull scantlings study."""

from functools import partial
from typing import Any

import pandas as pd
from markupsafe import Markup

from icelib.errors import collect_warnings
from icelib.studies.hull_scantlings.analysis import Analysis
from icelib.studies.hull_scantlings.inputs import Inputs
from icelib.studies.outcome import Progress, no_progress
from icelib.views import fragments
from icelib.views.charts import lines
from icelib.views.hull_scantlings._best import balance, mass_against_cost, plate_and_frames
from icelib.views.hull_scantlings._drawings import sections
from icelib.views.hull_scantlings._side import Mark, marked_side, side_view
from icelib.views.theme import Panel

__all__ = [
    "Mark",
    "balance",
    "details",
    "girder",
    "marked_side",
    "mass",
    "mass_against_cost",
    "panel",
    "plate_and_frames",
    "sections",
    "shortfalls",
    "side_view",
    "sketch",
    "speeds",
    "workings",
]


def mass(masses: pd.DataFrame) -> Any:
    """The lightest belt against the frame spacing, for each class."""
    return lines(
        masses,
        "frame_spacing_mm",
        "steel_mass_t",
        "ice_class",
        y_zero=True,
        point=True,
        title="Steel in the lightest ice belt",
    )


def speeds(table: pd.DataFrame) -> Any:
    """The safe speed against the ice's thickness, for each size of floe."""
    return lines(
        table,
        "ice_thickness_m",
        "safe_speed_knots",
        "floe_diameter_m",
        y_zero=True,
        title="Safe speed among old floes, up to her full speed",
    )


def girder(loads: pd.DataFrame) -> Any:
    """The bending moment of a ram along the ship."""
    return lines(
        loads,
        "from_aft_m",
        "bending_moment_mnm",
        title="Bending moment from a ram",
        y_title="Bending moment (MN m)",
    )


def _written(formula: str) -> str:
    return formula.replace("*", " × ").replace("/", " / ").replace("sqrt", "√")


def workings(study: Analysis) -> Markup:
    """For each area, folded: what is required beside what is fitted, then every formula."""
    page = Markup()
    for area, rows in study.working.groupby("area", sort=False):
        demands = study.members[study.members.area == area]
        body = Markup()
        if len(demands):
            body += fragments.table(
                demands.drop(columns=["area", "size", "would_pass", "rests_on"]),
                {"utilisation": ".2f"},
            )
            if doubts := sorted({d for text in demands.rests_on for d in text.split("; ") if d}):
                body += Markup('<p class="quiet">The marks are for {}.</p>').format(
                    "; ".join(doubts)
                )
        for member, part in rows.groupby("member", sort=False):
            cells = (
                (
                    row.quantity,
                    f"{row.symbol} = {_written(row.formula)}" if row.formula else row.symbol,
                    _written(row.values_put_in) if row.values_put_in != row.formula else "",
                    f"{row.result:,.5g}{row.mark} {row.unit}"
                    if row.result < 1e5
                    else f"{row.result:,.0f}{row.mark} {row.unit}",
                )
                for row in part.itertuples()
            )
            body += fragments.grid([member, "Formula", "Values put in", "Result"], cells, [3])
        page += fragments.folded(area, Markup("<h3>{}</h3>{}").format(area, body))
    return Markup('<div class="unfolds working">{}</div>').format(page)


def sketch(inputs: Inputs) -> str:
    """The ship from the side, with each area's utilisation."""
    study = Analysis(inputs)
    with collect_warnings():
        return side_view(study.ship, study.hull, 400)


def panel(inputs: Inputs, progress: Progress = no_progress) -> Panel:
    """The verdict, the side view, the sections, the steel, the safe speed and any best belt."""
    study = Analysis(inputs, progress)
    outcome = study.quick_outcome
    charts = [side_view(study.ship, study.hull), *sections(study.hull), mass(study.nearby_mass)]
    names = ["areas", "members", "profiles", "classes", "classes_in_ice", "belt", "costs"]
    if study.optimum:
        charts[1:1] = [mass_against_cost(study), balance(study)]
        names[:0] = ["best_design", "best_costs", "passing_belts", "balance"]
    if outcome.results["next_class_steel_mass_t"] is not None:
        names.append("next_class_cost")
    if study.hull.girder:
        names.append("girder_loads")
    if study.safe_speed is not None:
        charts.append(speeds(study.safe_speed))
    if study.exposed:
        names += ["damage", "belt_damage"]
    names += ["indices", "working", "constants"]
    return Panel(outcome, tuple(charts), {n: partial(study.tables.get, n) for n in names})


def shortfalls(members: pd.DataFrame) -> Markup:
    """Rows of the table of members, with the sizes that would pass together."""
    shown = members.drop(columns=["size", "verdict", "mark", "rests_on"])
    return Markup("<h3>What falls short</h3>") + fragments.table(shown, {"utilisation": ".2f"})


def details(members: pd.DataFrame) -> Markup:
    """The requirements that the sections do not show: the stem, the extents and the steel."""
    rows = members[members.member.isin(["Stem", "Blunt bow", "Extent", "Steel"])]
    shown = rows.drop(columns=["size", "utilisation", "would_pass", "mark", "rests_on"])
    return Markup("<h3>Extent, stem and steel</h3>") + fragments.table(shown)
