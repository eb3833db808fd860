"""A grid of thickness and one of concentration, which together give the ice."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from icelib.navigation._geometry import Indices
from icelib.navigation._ice import Ice
from icelib.navigation._layers import Finder, Layer, spans_of

# Two grids make a pair if they are at most this far apart.
_PAIR_DAYS = 31


def paired(
    wanted: Sequence[Layer], every: Sequence[Layer], cells: Callable[[Finder], Indices]
) -> list[tuple[Layer, Layer | None]]:
    """Each layer, with the grid nearest in time that has what it lacks.

    A month's grid that serves daily ones is no layer of its own, or it would freeze one day's ice.
    """
    if len({layer.lacks for layer in every} - {""}) < 2:
        return [(layer, None) for layer in wanted]
    touches = cache(lambda find: bool((cells(find) >= 0).any()))
    grids = [layer for layer in every if layer.lacks and touches(layer.find)]
    lacks, (starts, ends) = np.array([grid.lacks for grid in grids]), spans_of(grids).T
    partner: dict[Layer, Layer] = {}
    for grid, start, end in zip(grids, starts, ends, strict=True):
        apart = np.where(lacks == grid.lacks, np.inf, np.maximum(starts - end, start - ends))
        if apart.min() <= _PAIR_DAYS:
            partner[grid] = grids[apart.argmin()]
    days = dict(zip(grids, ends - starts, strict=True))
    serving = {
        other
        for layer in wanted
        if (other := partner.get(layer)) and days[other] > max(days[layer], 1) + 0.5
    }
    return [(layer, partner.get(layer)) for layer in wanted if layer not in serving]


def merged(dense: Ice, thick: Ice, cell_mean: bool) -> Ice:
    """The ice of a grid of concentration and one of thickness."""
    tenths = np.where(thick.charted, thick.total_tenths, np.nan)
    tenths = np.where(dense.charted, dense.total_tenths, tenths)
    thickness_m = np.where(thick.charted, thick.mean_thickness_m, np.nan)
    if cell_mean:
        thickness_m = np.round(thickness_m * 10 / np.maximum(tenths, 1), 5)
    return Ice.measured(tenths, thickness_m)
