"""From a table of kilometres by kind of ice to kilometres by local thickness."""

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from icelib.constants import KNOT_M_S
from icelib.errors import InputError, unknown_name
from icelib.loads.level_ice._presets import ICE_TYPES
from icelib.loads.level_ice._riska import riska_speed_m_s
from icelib.loads.level_ice.hull import Array
from icelib.loads.level_ice.model import Ship

_STEP = 0.02
LOG_THICKNESS = np.arange(-4.6, 4.0, _STEP)
# A ship that would be slower, or stuck, backs and rams.
SLOWEST_M_S = 2 * KNOT_M_S
# Stated speeds are rounded to steps of this much in the logarithm, which moves a load by under 1%.
_SPEED_STEP = 0.1
# The patches that give the largest loads are about this many deviations thicker than the mean.
_GOVERNING_SIGMAS = 2.5
_RANGES = {
    "distance_km": (0, 1e9),
    "thickness_m": (0, 5),
    "flexural_strength_mpa": (0.05, 3),
    "crushing_strength_mpa": (0.1, 30),
    "thickness_cov": (0, 0.5),
    "strength_cov": (0, 0.5),
    "speed_m_s": (0, 20),
}
_OF_THE_TYPE = ("flexural_strength_mpa", "crushing_strength_mpa", "thickness_cov", "strength_cov")


@dataclass(frozen=True, eq=False)
class Kind:
    """The rows that share strengths, scatter and speed.

    `nodes` are their part of `LOG_THICKNESS`, with `km` and `speed_m_s` at each. `shares` spreads
    each distinct mean thickness over the nodes, and `mean` says which of them a row has.
    """

    ratio: float
    crushing_mpa: float
    strength_sigma: float
    nodes: slice
    km: Array
    speed_m_s: Array
    rows: Any
    row_km: Array
    mean: Any
    shares: Array


def kinds_of(ship: Ship, table: Any) -> tuple[tuple[Kind, ...], int]:
    """The table's rows in groups, and their number."""
    rows = _checked(table)
    steps = np.round(np.log(np.maximum(rows["speed_m_s"], 0.1) / KNOT_M_S / 5) / _SPEED_STEP)
    rows["speed_m_s"] = 5 * KNOT_M_S * np.exp(_SPEED_STEP * steps)
    icy = rows[(rows["distance_km"] > 0) & (rows["thickness_m"] > 0)]
    groups = icy.groupby([*_OF_THE_TYPE, "speed_m_s"], dropna=False)
    return tuple(_kind(ship, part, *key) for key, part in groups), len(rows)


def _kind(ship: Ship, rows: pd.DataFrame, *key: Any) -> Kind:
    flexural_mpa, crushing_mpa, thickness_cov, strength_cov, speed_m_s = key
    # Uniform ice is spread a little, so that the load moves smoothly between the nodes.
    sigma, strength_sigma = (
        max(math.sqrt(math.log1p(cov**2)), 0.007) for cov in (thickness_cov, strength_cov)
    )
    means_m, mean = np.unique(np.maximum(rows["thickness_m"], 0.011), return_inverse=True)
    middles = np.log(means_m) - sigma**2 / 2
    free = math.isnan(speed_m_s)
    first, end = np.searchsorted(LOG_THICKNESS, [middles[0] - 5 * sigma, middles[-1] + 8 * sigma])
    nodes = slice(0 if free else max(first - 1, 0), end + 1)
    above = ndtr((middles[:, None] - LOG_THICKNESS[nodes] + _STEP / 2) / sigma)
    shares = -np.diff(above, append=0.0)
    row_km = rows["distance_km"].to_numpy()
    km = np.bincount(mean, row_km) @ shares
    if free:
        # Her inertia carries her through a thick patch at the speed of the ice around it.
        around_m = np.exp(LOG_THICKNESS[nodes] - _GOVERNING_SIGMAS * sigma)
        speed_m_s = np.maximum(riska_speed_m_s(ship, around_m), SLOWEST_M_S)
    speeds = np.broadcast_to(speed_m_s, km.shape)
    return Kind(
        flexural_mpa / crushing_mpa,
        crushing_mpa,
        strength_sigma,
        nodes,
        km,
        speeds,
        rows.index.to_numpy(),
        row_km,
        mean,
        shares,
    )


def _checked(table: Any) -> pd.DataFrame:
    """The table with every column, and with the ice types' values in its gaps."""
    try:
        given = pd.DataFrame(table).reset_index(drop=True)
        rows = given.reindex(columns=list(_RANGES)).astype(float)
    except (TypeError, ValueError):
        raise InputError("give the ice as a table whose columns are lists of numbers") from None
    # Other columns may ride along, but not one that was meant as an input in another unit.
    for name in _RANGES:
        stem = re.sub("_(km|m|mpa|m_s)$", "", name)
        like = [c for c in given if re.fullmatch(f"{stem}(_(knots|kn|kpa|cm|mm|nm))?", str(c))]
        if like and name not in given:
            raise InputError(f"the ice has a column {like[0]}: give it as {name}")
    names = given.reindex(columns=["ice_type"])["ice_type"].astype(object)
    names = names.where(names.notna(), "arctic_first_year")
    for name in names.unique():
        if name not in ICE_TYPES:
            raise InputError(unknown_name("ice_type", str(name), ICE_TYPES))
    for column in _OF_THE_TYPE:
        typical = {name: getattr(kind, column) for name, kind in ICE_TYPES.items()}
        rows[column] = rows[column].fillna(names.map(typical)).astype(float)
    for column, (low, high) in _RANGES.items():
        good = rows[column].between(low, high) | (rows[column].isna() & (column == "speed_m_s"))
        if not good.all():
            raise InputError(
                f"row {good.argmin() + 1} of the ice has {column} = {rows[column][good.argmin()]}: "
                f"give a number from {low:g} to {high:g}"
            )
    return rows
