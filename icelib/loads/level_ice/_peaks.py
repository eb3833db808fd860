"""From a run's line loads to peaks and a lifetime load, as in section 6.1 of Oamen (2019)."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from icelib._numbers import Values
from icelib.loads.level_ice.run import Run
from icelib.probability import Variable, gumbel
from icelib.probability.extremes import rayleigh_peaks

_SCALE_PER_SD = math.sqrt(6) / math.pi
_STRETCHES = 10


def frame_peaks(
    run: Run, frames: Iterable[str], separator: float = 0.5, threshold_kn_m: float = 10.0
) -> pd.DataFrame:
    """The peaks of the line load on some frames of a run, by Rayleigh separation.

    Parameters
    ----------
    run : Run
        A simulated passage.
    frames : iterable of str
        Names from the run's `Passage.frames_m`.
    separator : float
        Two peaks count apart if the load between them falls below this share of the first.
    threshold_kn_m : float
        Smaller peaks are not counted, kN/m.

    Returns
    -------
    DataFrame
        A row for each peak after the run-in: `frame`, `time_s`, `distance_m` and `peak_kn_m`.
    """
    names = list(frames)
    loads = [run.line_load_kn_m(name) for name in names]
    found = [rayleigh_peaks(load, separator, threshold_kn_m) for load in loads]
    steps = np.concatenate(found)
    return pd.DataFrame(
        {
            "frame": np.repeat(names, [len(at) for at in found]),
            "time_s": run.steady["time_s"].to_numpy()[steps],
            "distance_m": run.steady["distance_m"].to_numpy()[steps] - run.run_in_m,
            "peak_kn_m": np.concatenate([load[at] for load, at in zip(loads, found, strict=True)]),
        }
    )


@dataclass(frozen=True)
class PeakStatistics:
    """The peaks on several frames over one distance. Make it with `PeakStatistics.of`.

    Attributes
    ----------
    count : int
        Number of peaks on all the frames together.
    mean_kn_m, sd_kn_m, max_kn_m : float
        Their mean, standard deviation and maximum, kN/m. They are NaN for fewer than two peaks.
    distance_m : float
        The distance sailed, m.
    frames : int
        Number of frames. The thesis's sections have five on each side.
    """

    count: int
    mean_kn_m: float
    sd_kn_m: float
    max_kn_m: float
    distance_m: float
    frames: int = 10

    @classmethod
    def of(cls, loads_kn_m: ArrayLike, distance_m: float, frames: int = 10) -> Self:
        """The statistics of the peaks `loads_kn_m`."""
        loads = np.asarray(loads_kn_m, dtype=float)
        if loads.size < 2:
            return cls(loads.size, math.nan, math.nan, math.nan, distance_m, frames)
        mean, sd = float(loads.mean()), float(loads.std(ddof=1))
        return cls(loads.size, mean, sd, float(loads.max()), distance_m, frames)

    @property
    def per_km(self) -> float:
        """Peaks on one frame for each kilometre sailed."""
        return 1e3 * self.count / self.frames / self.distance_m if self.count else 0.0


def gumbel_lifetime_load(
    mean_kn_m: Values, sd_kn_m: Values, events: Values, truncation_kn_m: float | None = None
) -> Variable:
    """The largest of N peaks that follow a Gumbel distribution (Oamen 2019, section 6.1).

    It has the peaks' standard deviation s, and their mean raised by (s √6/π) ln N. A Gumbel
    fitted to all peaks is not their tail: it is too heavy in uniform ice and too light in varying
    ice. For design, use `lifetime_load`.

    Parameters
    ----------
    mean_kn_m, sd_kn_m : float or ndarray
        Mean and standard deviation of the peaks, kN/m.
    events : float or ndarray
        N, the number of peaks in the life.
    truncation_kn_m : float, optional
        Cuts the peaks' distribution G off below this load x (Eq. 6.1 and 6.2). That is taken as
        1/(1 - G(x)) times as many peaks, which is exact in the tail.

    Returns
    -------
    frozen SciPy distribution
        The life's largest load, kN/m.

    Examples
    --------
    >>> round(float(gumbel_lifetime_load(800, 240, 30_000).mean()))
    2729
    """
    if truncation_kn_m is not None:
        events = events / gumbel(mean_kn_m, sd_kn_m).sf(truncation_kn_m)
    return gumbel(mean_kn_m + _SCALE_PER_SD * sd_kn_m * np.log(events), sd_kn_m)


def jackknife_error(
    peaks: pd.DataFrame, distance_m: float, figure: Callable[[PeakStatistics], float]
) -> float:
    """Standard error of a figure from a section's peaks, leaving out each tenth of the track.

    Neighbouring frames share contacts, so stretches of track are independent where peaks are not.
    """
    stretch = np.minimum(peaks["distance_m"] * _STRETCHES // distance_m, _STRETCHES - 1)
    kept_m = distance_m * (1 - 1 / _STRETCHES)
    kept = [PeakStatistics.of(peaks["peak_kn_m"][stretch != i], kept_m) for i in range(_STRETCHES)]
    if not all(part.sd_kn_m > 0 for part in kept):
        return math.nan
    return float(np.std([figure(part) for part in kept]) * math.sqrt(_STRETCHES - 1))
