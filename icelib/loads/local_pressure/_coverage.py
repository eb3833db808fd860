"""How often a loaded area overlaps a design area on an instrumented panel (Brown 1993, 3.3.2)."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from icelib.loads.local_pressure._panel_layout import Layout, neighbours, parse_layout


@dataclass(frozen=True)
class Coverage:
    """The overlaps of all patterns of a panel. A pattern is a set of subpanels joined by edges.

    Attributes
    ----------
    layout : tuple
        The row and column of each subpanel.
    patterns : tuple of int
        `patterns[j - 1]` counts the patterns of j subpanels.
    pairs : array
        `pairs[j - 1, k - 1, c]` counts the pairs of a fixed pattern of j subpanels and a moving one
        of k that share c.
    """

    layout: Layout
    patterns: tuple[int, ...]
    pairs: NDArray[np.int64]

    @property
    def probability(self) -> NDArray[np.float64]:
        """p_c(j, k), indexed like `pairs`, with every pair of patterns equally likely."""
        return self.pairs / self.pairs.sum(axis=2, keepdims=True)

    def fraction(self, j: int, k: int, c: int) -> Fraction:
        """p_c(j, k) exactly."""
        return Fraction(
            int(self.pairs[j - 1, k - 1, c]), self.patterns[j - 1] * self.patterns[k - 1]
        )


@lru_cache(maxsize=16)
def coverage(panel_layout: str) -> Coverage:
    """The coverage of a panel of up to 20 equal subpanels, given as "2x3" or as a map.

    Twenty subpanels have billions of pairs of patterns, so pairs are not visited. Instead, the
    patterns that contain each set of m subpanels are counted. Summed over the sets, the product
    of two such counts is the sum over all pairs of (c choose m), which is solved for each c.

    Parameters
    ----------
    panel_layout : str
        Rows by columns, or a map: see `parse_layout`.

    Returns
    -------
    Coverage
        The probabilities p_c(j, k) of Brown (1993), section 3.3.2.

    Examples
    --------
    >>> coverage("2x3").fraction(j=2, k=2, c=1)
    Fraction(20, 49)
    """
    layout = parse_layout(panel_layout)
    n = len(layout)
    sets = np.arange(2**n, dtype=np.int32)
    sizes = np.bitwise_count(sets)
    patterns = sets[_is_joined(layout, sets) & (sizes > 0)]

    containing = np.zeros((2**n, n), dtype=np.int32)
    containing[patterns, sizes[patterns] - 1] = 1
    for bit in range(n):
        halves = containing.reshape(-1, 2, n << bit)
        halves[:, 0] += halves[:, 1]

    pairs = np.zeros((n, n, n + 1), dtype=np.int64)
    for m in range(n, -1, -1):
        # Floats multiply faster, and are exact here: the sums stay below 2**53.
        counts = containing[sizes == m].astype(float)
        counted_already = pairs @ np.array([math.comb(c, m) for c in range(n + 1)])
        pairs[:, :, m] = (counts.T @ counts).astype(np.int64) - counted_already
    pairs.flags.writeable = False
    return Coverage(layout, tuple(containing[0].tolist()), pairs)


def _is_joined(layout: Layout, sets: NDArray[np.int32]) -> NDArray[np.bool_]:
    """Flood each set, a bit mask of subpanels, from its first subpanel, and see if it fills."""
    touched = np.zeros(1, dtype=np.int32)
    for cell in layout:
        mask = sum(1 << layout.index(other) for other in [cell, *neighbours(layout, cell)])
        touched = np.concatenate([touched, touched | mask])
    reached = sets & -sets
    for _ in layout:
        reached = touched[reached] & sets
    return reached == sets
