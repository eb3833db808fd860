"""Charts, the sketch and the dashboard panel of ice_class_check."""

from typing import Any

import altair as alt
import pandas as pd

from icelib._numbers import rounded_up
from icelib.strength import read_profile
from icelib.studies import Progress, no_progress
from icelib.studies.ice_class_check.analysis import Analysis
from icelib.studies.ice_class_check.inputs import ARCTIC_RAMS, Inputs
from icelib.studies.ice_class_check.rules import requirement
from icelib.views._shell import plate_sketch
from icelib.views.charts import bars, lines, points, rule
from icelib.views.damage import LEAST_SHOWN, probability_against_plate
from icelib.views.theme import BLACK, GREY, Panel


def _index(table: pd.DataFrame) -> tuple[str, str]:
    """The column and title of the index on this ship, or else of FORM's for the measured load."""
    if "safety_index" in table:
        return "safety_index", "Safety index"
    return "form_beta", "Safety index by FORM, load as measured"


def class_thicknesses(table: pd.DataFrame, needed_mm: float | None) -> Any:
    """Each class's net plate and its corrosion addition, beside the net plate for the target."""
    net = table.net_thickness_mm
    parts = {"Net thickness": net, "Corrosion addition": table.rule_thickness_mm - net}
    frame = pd.DataFrame({"ice_class": table.ice_class, **parts})
    chart = bars(
        frame.melt("ice_class", None, "part", "thickness_mm"),
        "thickness_mm",
        "ice_class",
        "part",
        title="Rule thickness (dashed: net plate for the target)",
        y_title="",
        color_title="",
    )
    # Stacked, and not side by side.
    chart.encoding["yOffset"] = alt.Undefined
    chart.encoding["order"] = {"field": "part", "type": "nominal", "sort": "descending"}
    chart.encoding["color"] = chart.encoding["color"] | {"legend": {"orient": "bottom"}}
    chart.height = 300
    return chart if needed_mm is None else chart + rule("x", needed_mm, color=BLACK)


def class_indices(table: pd.DataFrame, target_beta: float) -> Any:
    """The index of each class's net plate, beside the target."""
    column, x_title = _index(table)
    title = "Safety index of each class's plate (dashed: target)"
    chart = bars(table, column, "ice_class", title=title, x_title=x_title, y_title="")
    chart.height = 300
    return chart + rule("x", target_beta, color=BLACK)


def index_against_thickness(sweep: pd.DataFrame, table: pd.DataFrame, inputs: Inputs) -> Any:
    """All classes on the one curve of index against net thickness."""
    column, y_title = _index(sweep)
    axes: dict[str, Any] = {"x": "net_thickness_mm", "y": column, "y_title": y_title}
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
    labels = names.encode(x="net_thickness_mm:Q", y=f"{column}:Q", text="ice_class:N")
    return (curve + rule("y", inputs.target_beta) + markers + labels).properties(height=380)


def class_probabilities(table: pd.DataFrame, target_probability: float) -> Any:
    """The probabilities of damage to each class's minimum shell in the same ice, and the target."""
    names = {"dent_probability": "Dent", "frame_set_probability": "Frame set"}
    frame = table.rename(columns=names).melt(
        "ice_class", [*names.values()], "damage", "probability"
    )
    chart = points(
        frame.assign(probability=frame.probability.clip(lower=LEAST_SHOWN)),
        "probability",
        "ice_class",
        "damage",
        title="The minimum shell of each class, in the same ice",
        x_log=True,
        x_title="Probability in the life",
        y_title="",
        color_title="",
        opacity=1,
        size=70,
    )
    chart.height = 300
    return chart + rule("x", target_probability, "target", BLACK)


def sketch(inputs: Inputs) -> str:
    """The plate as built between its frames, under the load."""
    asked = requirement(inputs, inputs.ice_class)
    return plate_sketch(
        inputs.plate_thickness_mm or rounded_up(asked.thickness_mm),
        inputs.frame_spacing_mm,
        inputs.span_m,
        None
        if inputs.load_model == ARCTIC_RAMS and not inputs.has_own_load
        else inputs.load_height_m,
        inputs.permanent_set_mm,
        read_profile(inputs.profile).name if inputs.profile else "",
        inputs.framing == "longitudinal",
    )


def panel(inputs: Inputs, progress: Progress = no_progress) -> Panel:
    """The dashboard's view: every class in the same ice, and what another plate would give."""
    study = Analysis(inputs, progress)
    outcome, damage = study.quick_outcome, study.damage
    tables = {
        "rule": study.rule_table,
        "frame": study.frame,
        "damage": study.damage_table,
        "damage_by_class": study.damage_by_class,
    }
    return Panel(
        outcome,
        (
            class_probabilities(study.damage_by_class, damage.found.target_probability),
            probability_against_plate(damage),
        ),
        {name: frame for name, frame in tables.items() if frame is not None},
    )
