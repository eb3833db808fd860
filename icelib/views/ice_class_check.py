"""Charts and the dashboard panel of ice_class_check."""

from typing import Any

import altair as alt
import pandas as pd

from icelib.studies.ice_class_check import analysis
from icelib.studies.ice_class_check.inputs import Inputs
from icelib.studies.ice_class_check.summary import summarise
from icelib.studies.outcome import Progress, no_progress
from icelib.views.charts import bars, lines, points, rule
from icelib.views.theme import BLACK, GREY, Panel

_INDEX = "Safety index β (FORM)"


def class_thicknesses(table: pd.DataFrame, needed_mm: float | None) -> Any:
    """Each class's net plate and its corrosion addition, beside the net plate for the target."""
    parts = pd.concat(
        [
            table.assign(part="Net thickness", thickness_mm=table.net_thickness_mm),
            table.assign(
                part="Corrosion addition",
                thickness_mm=table.rule_thickness_mm - table.net_thickness_mm,
            ),
        ]
    )
    chart = bars(
        parts,
        "thickness_mm",
        "ice_class",
        title="Rule thickness (dashed: net plate for the target)",
        y_title="",
    )
    stacked = chart.encode(
        color=alt.Color("part:N", sort=None, title=None, legend=alt.Legend(orient="bottom")),
        order=alt.Order("part:N", sort="descending"),
        tooltip=["ice_class:N", "part:N", alt.Tooltip("thickness_mm:Q", format=".1f")],
    ).properties(data=parts[["ice_class", "part", "thickness_mm"]], height=300)
    return stacked if needed_mm is None else stacked + rule("x", needed_mm, color=BLACK)


def class_indices(table: pd.DataFrame, target_beta: float) -> Any:
    """The index of each class's net plate, beside the target."""
    chart = bars(
        table,
        "form_beta",
        "ice_class",
        title="Safety index of each class (dashed: target)",
        x_title=_INDEX,
        y_title="",
    )
    return chart.properties(height=300) + rule("x", target_beta, color=BLACK)


def index_against_thickness(sweep: pd.DataFrame, table: pd.DataFrame, inputs: Inputs) -> Any:
    """All classes on the one curve of index against net thickness."""
    axes: dict[str, Any] = {"x": "net_thickness_mm", "y": "form_beta", "y_title": _INDEX}
    curve = lines(sweep, title="All classes under the same load", stroke=GREY, **axes)
    markers = points(table, color="rules", opacity=1, size=70, **axes)
    # The two families overlap in thickness, so their names stand on opposite sides of the curve.
    baltic = "datum.rules == 'Finnish-Swedish'"
    names = alt.Chart(table).mark_text(
        align=alt.expr(f"{baltic} ? 'right' : 'left'"),
        dx=alt.expr(f"{baltic} ? -8 : 8"),
        dy=alt.expr(f"{baltic} ? -2 : 6"),
        fontSize=11,
    )
    labels = names.encode(x="net_thickness_mm:Q", y="form_beta:Q", text="ice_class:N")
    return (curve + rule("y", inputs.target_beta) + markers + labels).properties(height=380)


def panel(inputs: Inputs, progress: Progress = no_progress) -> Panel:
    """The dashboard's view: every class's thickness, and the index that it gives."""
    rule_shell, load = analysis.rule_shell(inputs), analysis.ice_load(inputs)
    worn = analysis.plate_safety(inputs, load, rule_shell.net_thickness_mm)
    needed = analysis.net_thickness_for_target(inputs, load)
    classes = analysis.all_classes(inputs, load, form_only=True)
    return Panel(
        summarise(inputs, rule_shell, load, worn, needed),
        (
            class_thicknesses(classes.table, needed.net_mm if needed else None),
            class_indices(classes.table, inputs.target_beta),
        ),
        {"rule": analysis.rule_table(rule_shell), "classes": analysis.class_table(classes)},
    )
