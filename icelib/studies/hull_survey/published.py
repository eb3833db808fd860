"""Oamen's 15 Baltic dents beside the model, which was not fitted to them.

The table gives no hull area, steel, frames, age or route. MT Kemira's steel, bow and life in the
Bay of Bothnia are assumed for all, with rigid frames.
"""

from functools import cache

import numpy as np
import pandas as pd

from icelib.errors import collect_warnings
from icelib.loads import KEMIRA_BOW, sea_area_ice
from icelib.shell import Assessment, StiffenedPanel, assess, modelled_load
from icelib.studies.checks import Check
from icelib.tables import published_table

AREAS = ("bow", "midbody")
_YIELD_MPA, _DAYS_IN_ICE = 290.0, 980.0
# The depths are multiples of 5 mm from 10 mm, so a dent counts from 7.5 mm.
_HALF_STEP_MM = 2.5
_DEPTHS_MM = np.geomspace(7.5, 1000, 40)


@cache
def _assessments(area: str) -> list[Assessment]:
    with collect_warnings():
        load = modelled_load(sea_area_ice("Bay of Bothnia", _DAYS_IN_ICE), KEMIRA_BOW, area)
    return [
        assess(StiffenedPanel(plate_mm, None, spacing_mm, span_mm / 1000, _YIELD_MPA), load)
        for spacing_mm, span_mm, plate_mm in published_table("oamen2019_appendix_3")[
            ["frame_spacing_mm", "span_mm", "plate_thickness_mm"]
        ].to_numpy()
    ]


@cache
def _shallower(area: str) -> np.ndarray:
    """For each plate, the probability that a dent is below each depth, given that there is one."""
    rows = []
    with collect_warnings():
        for found in _assessments(area):
            factors, weights = found.load_factors
            deeper = [weights @ found.probability_given(factors, "dent", w) for w in _DEPTHS_MM]
            rows.append(1 - np.array(deeper) / deeper[0])
    return np.array(rows)


def _depth_mm(shallower: np.ndarray, probability: float) -> float:
    return float(np.interp(probability, shallower, _DEPTHS_MM))


def baltic_dents() -> pd.DataFrame:
    """Each dent, the load that made it, and the model's 90% interval for a dent in that plate."""
    table = published_table("oamen2019_appendix_3").drop(columns="span_mm")
    panels = [found.panel for found in _assessments("bow")]
    with collect_warnings():
        loads = list(map(StiffenedPanel.plate_capacity_kn_m, panels, table.permanent_set_mm))
    table = table.assign(dent_load_kn_m=loads)
    for area in AREAS:
        for end, probability in (("low", 0.05), ("high", 0.95)):
            table[f"{area}_{end}_mm"] = [_depth_mm(row, probability) for row in _shallower(area)]
    return table


def _depth_distributions() -> pd.DataFrame:
    """The share of the 15 dents that is no deeper than a depth: as observed, and by the model."""
    observed = published_table("oamen2019_appendix_3").permanent_set_mm.to_numpy()
    curves = {f"Model, as {area} plating": _shallower(area).mean(axis=0) for area in AREAS}
    frames = [
        pd.DataFrame({"source": name, "dent_mm": _DEPTHS_MM, "share": share})
        for name, share in curves.items()
    ]
    depths = np.unique(observed)
    # Each rounded depth stands for all up to half a step beyond it.
    seen = {"dent_mm": depths + _HALF_STEP_MM, "share": [np.mean(observed <= w) for w in depths]}
    return pd.concat([*frames, pd.DataFrame({"source": "Observed", **seen})], ignore_index=True)


@cache
def checks() -> list[Check]:
    """The median depth, to the table's rounding."""
    observed = published_table("oamen2019_appendix_3").permanent_set_mm
    return [
        Check(
            "Oamen (2019), Appendix III",
            f"Median depth of 15 Baltic dents, if all were in the {area}",
            published=float(observed.median()),
            recomputed=_depth_mm(_shallower(area).mean(axis=0), 0.5),
            unit="mm",
            abs_tol=_HALF_STEP_MM,
            no_evidence=(
                "The table gives no hull area, age or route, so MT Kemira's life in the Bay of "
                "Bothnia is assumed. Nothing is tuned, but agreement would rest on that assumption."
            ),
        )
        for area in AREAS
    ]
