"""Charts and the dashboard panel of the plate optimisation study."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from icelib.strength.plate_design import (
    LEAST_PROBABILITY,
    LIMIT_STATES,
    capacity_mpa,
    yield_line_set_mpa,
)
from icelib.studies import Progress, no_progress
from icelib.studies.plate_optimisation.analysis import Analysis
from icelib.studies.plate_optimisation.design import Design, variation
from icelib.studies.plate_optimisation.inputs import Inputs
from icelib.views._shell import plate_sketch
from icelib.views.charts import lines, points, rule
from icelib.views.text import label
from icelib.views.theme import BLACK, Panel

_THICKNESS = "Net thickness (mm)"
_COST = "Present cost (million USD)"


def _long(frame: pd.DataFrame, x: str, y: str, series: dict[str, str]) -> pd.DataFrame:
    """Some columns as named series of one chart."""
    # Not by melt, whose cost a slider would feel.
    names = np.repeat(list(series.values()), len(frame))
    values = np.concatenate([frame[column].to_numpy() for column in series])
    return pd.DataFrame({x: np.tile(frame[x].to_numpy(), len(series)), "series": names, y: values})


def capacities(found: Design) -> alt.TopLevelMixin:
    """The three limit states against t/s at the mean stresses, with Eq. 4.4 for comparison."""
    steel, own = found.shell.plates.steel, found.assessed_mm / found.shell.spacing_mm
    ratio = np.linspace(0.002, max(0.15, 1.1 * own), 75)
    curves = {
        label(state): capacity_mpa(state, ratio, steel.yield_mpa, steel.ultimate_mpa)
        for state in LIMIT_STATES
    }
    upper = yield_line_set_mpa(ratio, steel.yield_mpa)
    curves["Set by yield lines (not used)"] = np.where(
        upper <= curves["Rupture"][-1], upper, np.nan
    )
    frame = pd.DataFrame({"ratio": ratio, **curves}).melt("ratio", None, "series", "capacity_mpa")
    chart = lines(
        frame.dropna(),
        "ratio",
        "capacity_mpa",
        "series",
        title="Capacity of the plate",
        x_title="Thickness over frame spacing, t/s",
        color_title="Limit state",
    )
    return chart + rule("x", own, f"{found.assessed_mm:g} mm")


def probabilities(found: Design, thicknesses: pd.DataFrame) -> alt.TopLevelMixin:
    """The annual probability of each limit state against thickness, and where it is on target."""
    inputs = found.shell.inputs
    targets = pd.DataFrame(
        {
            "thickness_mm": [found.permanent_set_mm, found.rupture_mm],
            "probability": [inputs.permanent_set_target_per_year, inputs.rupture_target_per_year],
        }
    )
    names = {f"{state}_probability": label(state) for state in LIMIT_STATES}
    frame = _long(thicknesses, "thickness_mm", "probability", names)
    axes: dict[str, Any] = {
        "x_title": _THICKNESS,
        "y_title": "Annual probability, one panel",
        "y_log": True,
    }
    curves = lines(
        frame[frame.probability > 100 * LEAST_PROBABILITY],
        "thickness_mm",
        "probability",
        "series",
        title="Probability against thickness (dots: the targets)",
        color_title="Limit state",
        **axes,
    )
    met = targets[targets.thickness_mm > 0]
    return curves + points(met, "thickness_mm", "probability", fill=BLACK, **axes)


def cost(found: Design, thicknesses: pd.DataFrame) -> alt.TopLevelMixin:
    """Cost of building, of damage, and their sum against thickness, with the cheapest safe step."""
    frame = thicknesses.assign(building_musd=thicknesses.plating_musd + thicknesses.framing_musd)
    # The damage to thin plates would dwarf the minimum.
    frame = frame[frame.total_cost_musd <= 2 * found.optimal_cost_musd]
    names = {"total_cost_musd": "Total", "building_musd": "Building", "damage_musd": "Damage"}
    axes: dict[str, Any] = {"x_title": _THICKNESS, "y_title": _COST, "y_zero": True}
    curves = lines(
        _long(frame, "thickness_mm", "cost", names),
        "thickness_mm",
        "cost",
        "series",
        title="Life-cycle cost (dot: cheapest safe plate)",
        color_title="Cost",
        **axes,
    )
    best = pd.DataFrame({"thickness_mm": [found.optimal_mm], "cost": [found.optimal_cost_musd]})
    return curves + points(best, "thickness_mm", "cost", fill=BLACK, **axes)


def spacing_cost(spacings: pd.DataFrame) -> alt.TopLevelMixin:
    """The least cost at each frame spacing, for each cap if the table comes from `cap_effect`."""
    return lines(
        spacings.dropna(),
        "frame_spacing_mm",
        "total_cost_musd",
        "cap" if "cap" in spacings else None,
        title="Least cost at each frame spacing",
        y_title=_COST,
        color_title="Cap on α",
        point=True,
    )


def cap_effect(caps: pd.DataFrame) -> alt.TopLevelMixin:
    """The required thickness against the spacing, with the cap on α and without."""
    return lines(
        caps.dropna(),
        "frame_spacing_mm",
        "required_thickness_mm",
        "cap",
        title="Effect of the cap on α",
        color_title="Cap on α",
        y_zero=True,
        point=True,
    )


def exposure(exposures: pd.DataFrame) -> alt.TopLevelMixin:
    """The required and the cheapest thickness against the number of rams."""
    names = {"required_thickness_mm": "Required", "optimal_thickness_mm": "Cheapest"}
    return lines(
        _long(exposures.dropna(), "rams_per_year", "thickness_mm", names),
        "rams_per_year",
        "thickness_mm",
        "series",
        title="Thickness against exposure",
        y_title=_THICKNESS,
        color_title="Thickness",
        x_log=True,
        point=True,
    )


def against_thesis(optima: pd.DataFrame) -> alt.TopLevelMixin:
    """The recomputed cheapest thicknesses as lines, and Table 4.4's as dots."""
    axes: dict[str, Any] = {"x_log": True, "y_title": _THICKNESS}
    printed = points(optima, "rams_per_year", "printed_optimum_mm", "frame_spacing_mm", **axes)
    recomputed = lines(
        optima,
        "rams_per_year",
        "optimal_thickness_mm",
        "frame_spacing_mm",
        title="Cheapest thickness: recomputed (lines) and printed (dots)",
        **axes,
    )
    return recomputed + printed


def sketch(inputs: Inputs) -> str:
    """The assessed plate between its frames, with the dent that would need repair."""
    found, spacing_mm = variation(inputs), inputs.frame_spacing_mm
    if found is None:
        return ""
    # The loaded area is 1.5 spacings high; the dent is that of Eq. 4.11.
    thin = np.interp(found.assessed_mm / spacing_mm, (0.025, 0.075), (1, 0))
    dent_mm = round(thin * 2 * found.assessed_mm + (1 - thin) * spacing_mm / 10)
    return plate_sketch(found.assessed_mm, spacing_mm, None, None, dent_mm)


def panel(inputs: Inputs, progress: Progress = no_progress) -> Panel:
    """The design, its risk and cost against thickness, and the other spacings."""
    study = Analysis(inputs, progress)
    found, thicknesses, spacings = study.design, study.thickness, study.spacings
    return Panel(
        study.quick_outcome,
        (probabilities(found, thicknesses), cost(found, thicknesses), spacing_cost(spacings)),
        {"spacings": spacings, "outcomes": study.outcomes},
    )
