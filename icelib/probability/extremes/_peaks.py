"""Picking peaks from a record: Rayleigh separation, and peaks over a threshold."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from icelib.errors import InputError

Indices = NDArray[np.intp]


def finite_series(values: ArrayLike, name: str = "values") -> NDArray[np.float64]:
    """The values as one row of floats, or an InputError if any is missing."""
    series = np.asarray(values, dtype=float)
    if series.ndim != 1 or not np.isfinite(series).all():
        raise InputError(f"{name} must be one series of finite numbers: leave out missing ones")
    return series


def rayleigh_peaks(values: ArrayLike, separator: float = 0.5, threshold: float = 0.0) -> Indices:
    """Indices of the peaks above `threshold`, by Rayleigh separation (Suominen and Kujala).

    Two maxima are separate peaks if the signal between them falls below `separator` times each.
    Otherwise the lower is part of the higher. The signal's zero must mean no load.

    Parameters
    ----------
    values : array
        The series, without missing values.
    separator : float
        Between 0 and 1.
    threshold : float
        The threshold, in the unit of the values.

    Returns
    -------
    array of int

    Examples
    --------
    >>> rayleigh_peaks([0, 10, 7, 12, 2, 8, 0]).tolist()
    [3, 5]
    """
    series = finite_series(values)
    if not 0 < separator < 1:
        raise InputError(f"separator must lie between 0 and 1, not {separator}")
    if not np.isfinite(threshold):
        raise InputError("threshold must be a finite number")
    # Only turning points can be peaks or troughs, and nothing below zero is a load.
    load = np.maximum(series, 0.0)
    points = np.flatnonzero(np.diff(load, prepend=-1.0))
    rises = np.diff(load[points]) > 0
    if rises.size:
        points = points[np.r_[True, rises[1:] != rises[:-1], True]]

    peaks, top, peak, trough = [], -1, 0.0, 0.0
    for index, value in zip(points.tolist(), load[points].tolist(), strict=True):
        if top < 0:
            if separator * value > trough:
                top, peak = index, value
            elif value < trough:
                trough = value
        elif value > peak:
            top, peak = index, value
        elif value < separator * peak:
            peaks.append(top)
            top, trough = -1, value
    found = np.array(peaks if top < 0 else [*peaks, top], dtype=np.intp)
    return found[series[found] > threshold]


def group_maxima(values: NDArray[np.float64], groups: NDArray[np.integer]) -> Indices:
    """Index of the first largest value in each run of equal group numbers.

    Parameters
    ----------
    values : array
        The series, without missing values.
    groups : array of int
        A group number for each value, such as its day.

    Returns
    -------
    array of int
    """
    if not values.size:
        return np.array([], dtype=np.intp)
    starts = np.flatnonzero(np.r_[True, groups[1:] != groups[:-1]])
    largest = np.repeat(np.maximum.reduceat(values, starts), np.diff(starts, append=values.size))
    hits = np.flatnonzero(values == largest)
    return hits[np.searchsorted(hits, starts)]


def threshold_peaks(
    times: ArrayLike, values: ArrayLike, threshold: float, run_length: float = 0.0
) -> Indices:
    """Indices of the peaks over a threshold, by runs declustering (Coles 2001).

    Exceedances at most `run_length` apart (in the unit of `times`) form a cluster, which gives
    its largest. A run length of zero keeps every exceedance.

    Parameters
    ----------
    times : array
        Time of each value, in rising order.
    values : array
        The series, without missing values.
    threshold : float
        The threshold, in the unit of the values.
    run_length : float
        Longest gap within a cluster, in the unit of the times.

    Returns
    -------
    array of int

    Examples
    --------
    >>> threshold_peaks([0, 1, 2, 3, 4], [5, 6, 0, 0, 4], 3, run_length=1).tolist()
    [1, 4]
    """
    clock, series = finite_series(times, "times"), finite_series(values)
    if clock.size != series.size or (np.diff(clock) < 0).any():
        raise InputError("times must be in order, one for each value")
    if not (np.isfinite(threshold) and run_length >= 0):
        raise InputError("threshold must be finite, and run_length zero or more")
    above = np.flatnonzero(series > threshold)
    if run_length == 0:
        return above
    clusters = np.cumsum(np.diff(clock[above], prepend=-np.inf) > run_length, dtype=np.intp)
    return above[group_maxima(series[above], clusters)]


def suggested_run_length(
    times: NDArray[np.float64], values: NDArray[np.float64], threshold: float
) -> float:
    """A run length for exceedances that come in runs; zero if they do not.

    They come in runs if, beyond chance, a fifth or more directly follow another. The run length
    is then the longest spell above the threshold, but at most a quarter of the mean wait between
    spells, which keeps separate storms or winters apart. This is a rule of thumb.

    Parameters
    ----------
    times : array
        Time of each value, in rising order.
    values : array
        The series, without missing values.
    threshold : float
        The threshold, in the unit of the values.

    Returns
    -------
    float
        In the unit of the times.
    """
    above = np.flatnonzero(values > threshold)
    follows = np.diff(above) == 1
    if not follows.any():
        return 0.0
    chance = above.size / values.size
    scatter = np.sqrt(chance * (1 - chance) / follows.size)
    if follows.mean() - chance <= max(0.2 * (1 - chance), 3 * scatter):
        return 0.0
    waits = np.diff(times[above])
    step = float(np.median(waits[follows]))
    joined = follows & (waits <= 3 * step)
    first, last = above[np.r_[True, ~joined]], above[np.r_[~joined, True]]
    longest = float((times[last] - times[first]).max()) + step
    return max(1.5 * step, min(longest, waits[~joined].mean() / 4 if first.size > 1 else longest))


def extremal_index(positions: ArrayLike) -> float:
    """Intervals estimator of Ferro and Segers (2003), from the exceedances' row numbers.

    It is 1 for independent exceedances, and about one over the mean cluster size otherwise.

    Parameters
    ----------
    positions : array of int
        Row numbers of the values over the threshold, in rising order.

    Returns
    -------
    float
        From 0 to 1.
    """
    waits = np.diff(finite_series(positions, "positions"))
    if waits.size == 0 or waits.max() <= 2:
        return 1.0
    return min(1.0, float(2 * np.mean(waits - 1) ** 2 / np.mean((waits - 1) * (waits - 2))))
