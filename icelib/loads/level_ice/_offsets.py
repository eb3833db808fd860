"""From a table of offsets to the waterline at a draught, and the flare of the shell there."""

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator

from icelib.errors import InputError

Array = NDArray[np.float64]

_SYNONYMS = {"waterline_m": "z_m", "height_m": "z_m", "draught_m": "z_m", "y_m": "half_breadth_m"}
_LONG = ["x_m", "z_m", "half_breadth_m"]
# A bare number, or one in metres. "WL 3" is as likely the third waterline as a height.
_HEIGHT = re.compile(r"(\d+(?:[.,]\d+)?)|\D*?(\d+(?:[.,]\d+)?)[\s_(\[]*m[)\]]?", re.IGNORECASE)
_STATIONS = 400


def offsets_in(table: pd.DataFrame, headings: list[str]) -> pd.DataFrame | None:
    """Rows of x_m, z_m and half_breadth_m, if the table holds offsets in either layout."""
    table = table.rename(columns=_SYNONYMS).dropna(how="all")
    found = [_HEIGHT.fullmatch(heading.strip()) for heading in headings]
    heights = {i: float((m[1] or m[2]).replace(",", ".")) for i, m in enumerate(found) if m}
    names = list(table.columns)
    if all(names.count(name) == 1 for name in _LONG):
        rows = table[_LONG]
    elif heights and names.count("x_m") == 1:
        rows = pd.concat(
            table[["x_m"]].assign(z_m=z, half_breadth_m=table.iloc[:, i])
            for i, z in heights.items()
        )
    else:
        return None
    blank = rows["half_breadth_m"].isna() | rows["half_breadth_m"].isin(["-", "–"])
    rows = rows.apply(pd.to_numeric, errors="coerce").astype(float)
    for name in _LONG:
        if not (np.isfinite(rows[name]) | (blank & (name == "half_breadth_m"))).all():
            raise InputError(f"the offsets' {name} has a gap or text: give numbers")
    if rows.duplicated(["x_m", "z_m"]).any() or (rows["half_breadth_m"] < 0).any():
        raise InputError("give the offsets of one side only, and each station and height once")
    return rows.sort_values("x_m")


def waterline_at(offsets: pd.DataFrame, draught_m: float | None) -> tuple[Array, Array, Array]:
    """x, half-breadth and the tangent of the flare, from the waterlines next to the draught."""
    heights = np.unique(offsets["z_m"])
    if heights.size < 2:
        raise InputError("the slopes need offsets at two or more waterlines: add one")
    if draught_m is None or not heights[0] <= draught_m <= heights[-1]:
        raise InputError(
            f"the offsets reach from {heights[0]:g} to {heights[-1]:g} m above the keel: give a "
            "draught_m between these, or add waterlines"
        )
    below, above = (np.searchsorted(heights, draught_m, side) for side in ("left", "right"))
    heights = heights[max(below - 1, 0) : above + 1]
    weights = np.array([np.interp(draught_m, heights, row) for row in np.eye(heights.size)])
    lines = [_line(offsets, z) for z in heights]

    def breadths(x: Array) -> Array:
        return np.array([_breadth_m(*line, x) for line in lines])

    stern_m = weights @ [x[0] for x, _ in lines]
    stems_m = [x[-1] for x, _ in lines]
    near = np.linspace(max(stems_m) + 1, min(stems_m) - 1e-3, _STATIONS)
    stem_m = np.interp(0, np.maximum.accumulate(weights @ breadths(near)), near)
    x_m = np.linspace(stern_m, stem_m, _STATIONS)
    each = breadths(x_m)
    return x_m, np.r_[(weights @ each)[:-1], 0.0], (each[-1] - each[0]) / np.ptp(heights)


def _line(offsets: pd.DataFrame, z_m: float) -> tuple[Array, Array]:
    """One waterline from stern to stem, which seldom falls on a station."""
    own = offsets[(offsets["z_m"] == z_m) & (offsets["half_breadth_m"] > 0)]
    x, y = own["x_m"].to_numpy(), own["half_breadth_m"].to_numpy()
    if x.size < 3:
        raise InputError(f"the waterline at {z_m:g} m needs three half-breadths above 0")
    zeros = offsets["x_m"][(offsets["z_m"] == z_m) & (offsets["half_breadth_m"] == 0)]
    if zeros.between(x[0], x[-1]).any():
        raise InputError(f"the waterline at {z_m:g} m has a half-breadth of 0 between its ends")
    # Without a zero of its own, the stem lies before the table's last station.
    ahead = zeros[zeros > x[-1]].min() if (zeros > x[-1]).any() else offsets["x_m"].max()
    fall = (y[-2] - y[-1]) / (x[-1] - x[-2])
    stem_m = min(x[-1] + y[-1] / fall if fall > 0 else np.inf, ahead)
    if stem_m <= x[-1]:
        raise InputError(
            f"the waterline at {z_m:g} m does not close at the bow: add its stem with a "
            "half-breadth of 0, or turn x_m round so that it increases towards the bow"
        )
    return np.r_[x, stem_m], np.r_[y, 0.0]


def _breadth_m(x: Array, y: Array, at_m: Array) -> Array:
    """A fair curve. It goes on below zero ahead of the stem, so that a raked stem has its flare."""
    curve = PchipInterpolator(x, y)
    fall = max(-float(curve(x[-1], 1)), y[-2] / (x[-1] - x[-2]))
    return np.asarray(curve(np.clip(at_m, x[0], x[-1])) - fall * np.maximum(at_m - x[-1], 0))
