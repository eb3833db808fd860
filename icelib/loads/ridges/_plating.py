"""A ridge's contact, whose height changes as it grows, as one load of one height on a plate."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Array
from icelib.loads.ridges._impact import RidgeBow, RidgeLoad, ridge_load

_LOWEST_M = 0.01


@dataclass(frozen=True)
class RidgePlating:
    """The plate at the frame that meets the ridges.

    Parameters
    ----------
    bow : RidgeBow
        The ship, and the frame that meets the ridge.
    speed_m_s : float
        The ship's speed, m/s.
    span_m : float
        The plate field's height, m. A higher contact acts on it as a pressure.
    capacity : callable
        The line load that the plate carries at each of an array of load heights in m. Only its
        change with the height counts, so it may have any unit.
    """

    bow: RidgeBow
    speed_m_s: float
    span_m: float
    capacity: Callable[[Array], Array]

    @property
    def height_m(self) -> float:
        """The mean height of the contact that loads the plate most, m."""
        return self._worst_contact[1]

    def load_kn_m(self, **ridge: ArrayLike) -> Array:
        """The line load of `height_m` that dents the plate as deep as the ridge does, kN/m.

        The contact's pressure falls as it grows, so the plate's worst moment comes well before
        the frame's. The keel's whole line load is added, though it acts over a greater height.
        """
        peak = ridge_load(self.bow, self.speed_m_s, **ridge, highest_m=np.inf)
        early = ridge_load(self.bow, self.speed_m_s, **ridge, highest_m=self._worst_contact[0])
        use = np.maximum(self._use(early), self._use(peak))
        return use * np.interp(self.height_m, *self._by_height) + peak.keel_kn_m

    def _use(self, contact: RidgeLoad) -> Array:
        return contact.layer_kn_m / np.interp(contact.height_m, *self._by_height)

    @cached_property
    def _by_height(self) -> tuple[Array, Array]:
        heights = np.geomspace(_LOWEST_M, self.span_m, 120)
        found = self.capacity(heights)
        return np.append(heights, 1e6 * heights[-1]), np.append(found, 1e6 * found[-1])

    @cached_property
    def _worst_contact(self) -> tuple[float, float]:
        """The whole and the mean height of that contact, in ice that never breaks."""
        heights = np.geomspace(0.02, 100, 300)
        endless = ridge_load(self.bow, 1e3, 1e3, 1e3, 1.0, highest_m=heights)
        use = self._use(endless)
        at = np.argmax(use > 0.999 * use.max())
        return float(heights[at]), float(np.clip(endless.height_m[at], _LOWEST_M, self.span_m))
