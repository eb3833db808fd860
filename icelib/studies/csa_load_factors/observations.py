"""The user's observations of iceberg speed and size."""

from dataclasses import dataclass

import numpy as np
from scipy.stats import spearmanr

from icelib._numbers import Array
from icelib.constants import KNOT_M_S
from icelib.errors import InputError, warn
from icelib.loads.offshore import FEWEST_OBSERVATIONS
from icelib.studies._observed import Quantity, read_quantities
from icelib.studies.csa_load_factors.inputs import STUDY

_SPEED_UNITS = (
    (r"cm.?s(ec)?(.?1)?", 0.01),
    (r"km.?hr?(.?1)?|kph", 1 / 3.6),
    (r"kn|kts?|knots?", KNOT_M_S),
    (r"mph", 0.44704),
    (r"m.?s(ec)?(.?1)?|mps", 1.0),
)
_OWN = "iceberg|berg|waterline"
_SPEED = Quantity("speed", "m/s", 4.0, "speed|velocity|drift", _OWN, _SPEED_UNITS)
_SIZE = Quantity("size", "m", 3000.0, "size|length|diameter", _OWN, (("feet", 0.3048),))
_MEANS = {_SPEED: "speed_mean_m_s", _SIZE: "size_mean_m"}


@dataclass(frozen=True, eq=False)
class Observed:
    """One column: its usable values in m/s or m, and how many rows had none."""

    column: str
    values: Array
    left_out: int


def read_observations(
    path: str, speed_column: str | None = None, size_column: str | None = None
) -> dict[str, Observed]:
    """The "speed" and the "size" in a table, or the one of them that it has."""
    wanted = {_SPEED: speed_column, _SIZE: size_column}
    table, found = read_quantities(path, wanted)
    if len(found) == 2:
        _warn_if_related(found["speed"][1], found["size"][1])
    observed = {}
    for quantity in (q for q in wanted if q.name in found):
        column, values = found[quantity.name]
        usable = values[values > 0]
        if len(usable) < FEWEST_OBSERVATIONS:
            raise InputError(
                f"column {column} has {len(usable)} usable values: give at least "
                f"{FEWEST_OBSERVATIONS}, or use the {quantity.name}'s mean and sd"
            )
        bounds = STUDY.specs[_MEANS[quantity]].bounds
        if not bounds["ge"] <= usable.mean() <= bounds["le"]:
            raise InputError(
                f"column {column} has a mean of {usable.mean():.3g} {quantity.unit}, outside "
                f"{bounds['ge']:g} to {bounds['le']:g}: give measured values, not class codes, "
                "and put their unit in the column's name"
            )
        observed[quantity.name] = Observed(column, usable, len(table.frame) - len(usable))
        if len(usable) < len(table.frame):
            warn(
                f"{len(table.frame) - len(usable):,} of {len(table.frame):,} rows have a missing "
                f"or zero {quantity.name}, and are left out of its distribution."
            )
    for quantity in (q for q in wanted if q.name not in found and not wanted[q]):
        warn(
            f"No {quantity.name} column was found in the observations, so the {quantity.name} "
            f"follows its mean and sd. Set {quantity.name}_column if there is one."
        )
    return observed


def _warn_if_related(speed: Array, size: Array) -> None:
    both = (speed > 0) & (size > 0)
    if both.sum() < FEWEST_OBSERVATIONS or not (np.ptp(speed[both]) and np.ptp(size[both])):
        return
    rank, chance = spearmanr(speed[both], size[both])
    if abs(rank) > 0.15 and chance < 0.01:
        warn(
            f"Observed speed and size have a rank correlation of {rank:.2f}, but are taken as "
            f"independent. The rare loads are therefore too {'low' if rank > 0 else 'high'}."
        )
