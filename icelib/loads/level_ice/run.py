"""The result of a simulation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from icelib.errors import InputError, unknown_name
from icelib.loads.level_ice.hull import Array
from icelib.loads.level_ice.model import Ice, Passage, Ship


@dataclass(frozen=True, eq=False)
class Run:
    """One passage through the ice, as `simulate` gives it. x is along the first heading, y to port.

    Attributes
    ----------
    ship, ice, passage
        What was simulated.
    history : DataFrame
        A row for each time step: position, velocity and the ice's forces in ship axes, and a
        column `<frame>_kn_m` of line load for each frame. `steady` is the part after the run-in.
    cusps : DataFrame
        A row for each piece that broke off.
    channel_m : ndarray
        The ice edge that is left, as rows of (x, y) in m, from starboard round the bow to port.
    run_in_m : float
        Length of the run-in, m. The three tables above include it.
    stuck : bool
        Whether the ship was beset before she had sailed her distance.
    """

    ship: Ship
    ice: Ice
    passage: Passage
    history: pd.DataFrame
    cusps: pd.DataFrame
    channel_m: Array
    run_in_m: float
    stuck: bool

    @cached_property
    def steady(self) -> pd.DataFrame:
        """The history after the run-in."""
        return self.history.iloc[np.searchsorted(self.history["distance_m"], self.run_in_m) :]

    @property
    def distance_m(self) -> float:
        """Distance sailed after the run-in."""
        return max(float(self.history["distance_m"].iloc[-1]) - self.run_in_m, 0.0)

    @property
    def mean_speed_m_s(self) -> float:
        """Mean speed after the run-in; 0 for a ship that got stuck."""
        if self.stuck:
            return 0.0
        return float(np.hypot(self.steady["surge_m_s"], self.steady["sway_m_s"]).mean())

    @property
    def resistance_kn(self) -> pd.Series:
        """The ice's resistance at each step after the run-in: breaking plus submersion."""
        return -(self.steady["breaking_x_kn"] + self.steady["submersion_x_kn"])

    @property
    def mean_resistance_kn(self) -> float | None:
        """Mean resistance over time after the run-in; None for a ship that got stuck."""
        return None if self.stuck else float(self.resistance_kn.mean())

    def line_load_kn_m(self, frame: str) -> Array:
        """A frame's load after the run-in: the force that it carries over the frame spacing."""
        if frame not in self.passage.frames_m:
            raise InputError(unknown_name("frame", frame, self.passage.frames_m))
        return np.asarray(self.steady[f"{frame}_kn_m"])
