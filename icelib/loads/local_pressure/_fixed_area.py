"""From the force on the area that the ice happened to load, to the force on a fixed area.

After Maes and Hermans (1991), as used by Brown (1993), section 3.3.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq

from icelib._numbers import Values
from icelib.errors import InputError
from icelib.loads.local_pressure._tail import TailLine, fit_line

# Assumed, as the thesis does not state its own. Design pressures lie in this range.
FITTED_EXCEEDANCES = (1e-2, 1e-6)


@dataclass(frozen=True)
class GaugedPanel:
    """An instrumented panel of n subpanels, and what was measured on it (Brown 1993, 3.3).

    Parameters
    ----------
    coverage : array
        `coverage[j - 1, k - 1, c]` is p_c(j, k), as in `Coverage.probability`.
    moving_tails : tuple of TailLine
        The tail of the force in MN, for k = 1 to n loaded subpanels.
    hit_counts : tuple of float
        The number or share of the hits that load k subpanels.
    subpanel_area_m2 : float
        Area of one subpanel, in m².
    """

    coverage: NDArray[np.float64]
    moving_tails: tuple[TailLine, ...]
    hit_counts: tuple[float, ...]
    subpanel_area_m2: float

    def __post_init__(self) -> None:
        n, counts = self.subpanels, np.asarray(self.hit_counts, dtype=float)
        if self.coverage.shape != (n, n, n + 1) or counts.shape != (n,):
            raise InputError("give one moving tail and one hit count for each number of subpanels")
        if not (np.all(np.isfinite(counts) & (counts >= 0)) and counts.any()):
            raise InputError("hit_counts must be zero or more, and not all zero")

    @property
    def subpanels(self) -> int:
        return len(self.moving_tails)

    def exceedance(self, j: int, force_mn: ArrayLike) -> Values:
        """The probability that one hit puts more than this force on j fixed subpanels, Eq. 3.3.

        A hit on k subpanels, c of them within the fixed area, passes on the share c/k of its force.
        """
        chance, share, slope, intercept = self._overlaps(j)
        moving_mn = np.asarray(force_mn, dtype=float)[..., None] / share
        return 10.0 ** -np.maximum(slope * moving_mn + intercept, 0) @ chance

    def force_mn(self, j: int, exceedance: float) -> float:
        """The force on j fixed subpanels that one hit exceeds with this probability."""
        if not 0 < exceedance < 1:
            raise InputError(f"exceedance = {exceedance} is refused: give above 0 and below 1")
        if exceedance >= self.exceedance(j, 0.0):
            return 0.0
        beyond = max((1 - np.log10(exceedance) - t.intercept) / t.slope for t in self.moving_tails)
        return float(brentq(lambda x: self.exceedance(j, x) / exceedance - 1, 0, beyond))

    def fixed_tail(self, j: int, between: tuple[float, float] = FITTED_EXCEEDANCES) -> TailLine:
        """The straight line through Eq. 3.3, from the higher exceedance to the lower.

        The curve bends, so the range matters. For an area so seldom loaded that its curve starts
        below twice the higher one, the range moves down to start at half that height.
        """
        high, low = between
        if not 0 < low < high < 1:
            raise InputError(f"between = {between} is refused: give two exceedances, higher first")
        top = min(high, self.exceedance(j, 0.0) / 2)
        force = np.linspace(self.force_mn(j, top), self.force_mn(j, top * low / high), 25)
        return fit_line(force, self.exceedance(j, force))

    def simulate_mn(self, j: int, hits: int, rng: np.random.Generator) -> NDArray[np.float64]:
        """Forces of random hits on j fixed subpanels, zero where they miss (section 3.3.3)."""
        chance, share, slope, intercept = self._overlaps(j)
        drawn = np.searchsorted(np.cumsum(chance), rng.random(hits))
        drawn = drawn[drawn < chance.size]
        decades = rng.standard_exponential(drawn.size) / np.log(10)
        forces = share[drawn] * np.maximum(decades - intercept[drawn], 0) / slope[drawn]
        return np.concatenate([forces, np.zeros(hits - drawn.size)])

    def _overlaps(self, j: int) -> tuple[NDArray[np.float64], ...]:
        """Each possible pair of k and c > 0: its probability, c/k, and the moving tail of k."""
        if not 1 <= j <= self.subpanels:
            raise InputError(f"j = {j} is refused: give 1 to {self.subpanels} subpanels")
        counts = np.asarray(self.hit_counts)
        chance = self.coverage[j - 1, :, 1:] * (counts / counts.sum())[:, None]
        k, c = np.nonzero(chance)
        slope, intercept = np.array([(t.slope, t.intercept) for t in self.moving_tails])[k].T
        return chance[k, c], (c + 1) / (k + 1), slope, intercept
