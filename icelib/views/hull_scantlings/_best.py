"""The charts of the best belt."""

from typing import Any

import pandas as pd

from icelib.studies.hull_scantlings.analysis import Analysis
from icelib.views.charts import bars, lines, points
from icelib.views.theme import BLACK

_CAPACITIES = {
    "three_hinge_kn_m": "Three hinges in a frame",
    "dent_kn_m": "Dent",
    "frame_set_kn_m": "Frame set",
}
_MASSES = {"plate_t": "Plate", "frames_t": "Frames", "steel_mass_t": "Both"}


def mass_against_cost(study: Analysis) -> Any:
    """The belts that pass, one for each spacing, framing and steel, and the best of all."""
    best, belts = study.optimum, study.passing_belts
    assert best is not None and belts is not None
    kinds = [f"{belt.yield_stress_mpa:g} MPa, {belt.framing}" for belt in belts.itertuples()]
    titles = {"x_title": "Mass of the belt (t)", "y_title": "Life-cycle cost (million USD)"}
    chart = points(
        belts.assign(kind=pd.Series(kinds, dtype=str)),
        "steel_mass_t",
        "cost_musd",
        "kind",
        title="Belts that pass, and the best one (◆)",
        color_title="",
        **titles,
    )
    optimum = pd.DataFrame({"steel_mass_t": [best.belt_mass_t], "cost_musd": [best.belt_cost_musd]})
    return chart + points(
        optimum, "steel_mass_t", "cost_musd", fill=BLACK, shape="diamond", size=160, **titles
    )


def balance(study: Analysis) -> Any:
    """What the plate and the frames of the best belt bear, area by area."""
    assert study.balance is not None
    loads = study.balance.rename(columns=_CAPACITIES)
    return bars(
        loads.melt("area", list(_CAPACITIES.values()), "limit", "line_load_kn_m"),
        "area",
        "line_load_kn_m",
        "limit",
        title=f"Balance of plate and frame, at a set of {study.inputs.permanent_set_mm:g} mm",
        x_title="",
        y_title="Line load, 75 mm high (kN/m)",
        color_title="",
    )


def plate_and_frames(study: Analysis) -> Any:
    """How the mass divides against the spacing, for the framing and steel of the best bow."""
    best, belts = study.optimum, study.passing_belts
    assert best is not None and belts is not None
    bow = best.best["bow"]
    alike = belts[(belts.framing == bow.framing) & (belts.yield_stress_mpa == bow.yield_stress_mpa)]
    masses = alike.rename(columns=_MASSES).melt(
        "frame_spacing_mm", list(_MASSES.values()), "part", "mass_t"
    )
    return lines(
        masses,
        "frame_spacing_mm",
        "mass_t",
        "part",
        y_zero=True,
        point=True,
        title=f"Plate and frames of the belt: {bow.framing}, {bow.yield_stress_mpa:g} MPa",
        color_title="",
    )
