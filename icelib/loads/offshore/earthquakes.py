"""EWLOAD: an earthquake during a storm. The two forces add (section 10.3)."""

from dataclasses import dataclass

import numpy as np

from icelib._numbers import Array, positive
from icelib.loads.offshore.events import EventLoads, Scores, error_factor, sample_events
from icelib.loads.offshore.waves import STANDARD_GUMBEL, WaveModel, warn_of_limits


@dataclass(frozen=True)
class EarthquakeModel:
    """A Gumbel force, plus one storm wave's if `waves` is given, times a model error.

    The defaults are Table 12.5's.

    Parameters
    ----------
    waves : WaveModel, optional
        The storm in which the earthquake falls.
    mean_mn, sd_mn : float
        Mean and standard deviation of the force in one earthquake, in MN.
    error_sd : float
        Standard deviation of the normal model error, whose mean is 1.
    """

    waves: WaveModel | None = None
    mean_mn: float = 148.59
    sd_mn: float = 101.79
    error_sd: float = 0.25

    def __post_init__(self) -> None:
        for name in ("mean_mn", "sd_mn", "error_sd"):
            positive(name, getattr(self, name), or_zero=True)

    @property
    def variables(self) -> tuple[str, ...]:
        return ("earthquake", "error", *(self.waves.variables if self.waves else ()))

    def load_mn(self, scores: Scores) -> Array:
        reduced = STANDARD_GUMBEL.from_normal(scores["earthquake"]) - np.euler_gamma
        force = self.mean_mn + self.sd_mn * np.sqrt(6) / np.pi * reduced
        if self.waves:
            force = force + self.waves.load_mn(scores)
        return np.maximum(force, 0) * error_factor(self.error_sd, scores["error"])


def earthquake_loads(model: EarthquakeModel, seed: int = 0) -> EventLoads:
    """The load in one earthquake.

    Parameters
    ----------
    model : EarthquakeModel
        The earthquakes, with waves or without.
    seed : int
        Seed of the sampling.

    Returns
    -------
    EventLoads
    """
    if model.waves:
        warn_of_limits(model.waves)
    return sample_events(model.load_mn, model.variables, seed)[0]
