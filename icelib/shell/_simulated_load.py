"""The simulator's model of a voyage's load, in the form that `assess` takes."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np
from scipy import special

from icelib._numbers import Array
from icelib.errors import collect_warnings
from icelib.loads.local_pressure import PressureArea
from icelib.loads.route import LEVELS_KN_M, SOURCES, RouteLoad
from icelib.shell._panel import StiffenedPanel
from icelib.shell._shell_load import Capacity, _brown_margin


@dataclass(frozen=True, eq=False)
class SimulatedLoad:
    """Simulated level ice, Chai's ridges and Brown's rams, each on its own height of contact.

    Parameters
    ----------
    peaks : icelib.loads.route.RouteLoad
        From `icelib.loads.route.route_load`.
    panel : StiffenedPanel
        The panel for whose frame spacing the peaks were made.
    text : str
        The exposure in words, for a sentence.
    least_height_m : float, optional
        The least height in m on which a load acts.
    count_spread : float, optional
        The doubt in the encounter rate: ridges and rams may be this many times more, or fewer.
    thickness_cov : float, optional
        COV of the true thickness over the chart's. The doubts are its 5% and 95% values.
    factor : float, optional
        A factor on every load.
    """

    peaks: RouteLoad
    panel: StiffenedPanel
    text: str
    least_height_m: float = 0.075
    count_spread: float = 3.0
    thickness_cov: float = 0.15
    factor: float = 1.0
    usual_cov: ClassVar[float] = 0.3
    with_browns_curve: ClassVar[None] = None

    @property
    def names(self) -> Array:
        """The three sources of load."""
        return np.array(SOURCES)

    def scaled(self, factor: float) -> Self:
        """Every load times a factor."""
        return replace(self, factor=self.factor * factor)

    def exceedances(self, panel: StiffenedPanel, capacity: Capacity, factors: Array) -> Array:
        """The life's peaks above a capacity: a row for each load factor, a column a source."""
        ram_margin = _brown_margin(panel, capacity)
        return self.peaks.counts(capacity, self.least_height_m, ram_margin, self.factor * factors)

    def largest_kn_m(self, frame_spacing_mm: float, probability: float = 0.5) -> float:
        """The line load that the life exceeds with this probability, whatever its height."""
        # A capacity of 1 kN/m under loads divided by each level is that level.
        factors = self.factor / LEVELS_KN_M
        counts = self.peaks.counts(np.ones_like, self.least_height_m, 1 / self._ram_kn_m, factors)
        log_counts = np.minimum.accumulate(np.log(counts.sum(axis=1) + 1e-300))
        return float(np.interp(-math.log(-math.log1p(-probability)), -log_counts, LEVELS_KN_M))

    @cached_property
    def _ram_kn_m(self) -> float:
        """Brown's α on the worst patch, as the line load that bends a frame as much."""
        spacing_m, span_m = self.panel.frame_spacing_mm / 1000, self.panel.span_m
        lengths_m = np.linspace(0.05, 1, 40) * span_m
        with collect_warnings():
            forces_mn = PressureArea().alpha_mpa(spacing_m * lengths_m) * spacing_m * lengths_m
        loaded_m = span_m / 2 if self.panel.longitudinal else spacing_m
        return float(1000 * np.max(forces_mn * (1 - lengths_m / span_m / 2)) / loaded_m)

    @cached_property
    def doubts(self) -> dict[str, Self]:
        """The load at each end of the doubts in the encounter rate and in the thickness."""
        more, peaks = self.count_spread, self.peaks
        thicker = math.exp(special.ndtri(0.95) * math.sqrt(math.log1p(self.thickness_cov**2)))
        cases = {
            f"Ridges and old floes are {more:g} times fewer": peaks.with_more_hits(1 / more),
            f"Ridges and old floes are {more:g} times as many": peaks.with_more_hits(more),
            f"The ice is {1 - 1 / thicker:.0%} thinner": peaks.in_thicker_ice(1 / thicker),
            f"The ice is {thicker - 1:.0%} thicker": peaks.in_thicker_ice(thicker),
        }
        return {words: replace(self, peaks=case) for words, case in cases.items()}
