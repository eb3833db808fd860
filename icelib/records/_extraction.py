"""The extremes of a record, by each of the four methods."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from icelib.constants import HOUR_S
from icelib.errors import InputError, warn
from icelib.probability.extremes import (
    Indices,
    extremal_index,
    rayleigh_peaks,
    suggested_run_length,
    threshold_peaks,
)
from icelib.records._blocks import Blocks, block_maxima
from icelib.records._choices import YEAR_S, Choices, Method
from icelib.records._coverage import Coverage
from icelib.records._record import Record


@dataclass(frozen=True)
class Extremes:
    """The extremes of a record.

    Attributes
    ----------
    method : str
        How they were taken.
    rows : ndarray of int
        Their places among the record's values.
    values : ndarray
        The extremes in the record's unit, negated in a record of minima.
    threshold : float or None
        The value that they exceed, with the sign of `values`.
    tail_share : float
        Their share of the maxima or Rayleigh peaks, or of the rows for the threshold method.
    blocks : Blocks or None
        The blocks that were observed, for the block method.
    decluster_hours : float or None
        The declustering time that was used, for the threshold method.
    """

    method: Method
    rows: Indices
    values: NDArray[np.float64]
    threshold: float | None
    tail_share: float
    blocks: Blocks | None = None
    decluster_hours: float | None = None


def is_annual(record: Record, coverage: Coverage | None) -> bool:
    """Whether the rows are about a year apart, with at most one in each year or each winter."""
    if record.clock is None or coverage is None or coverage.step_s < 0.7 * YEAR_S:
        return False
    if record.values.size == 1:
        return True
    if not record.clock.dated:
        return coverage.step_s < 1.3 * YEAR_S and record.counts["rows_sharing_a_time"] == 0
    seconds = record.clock.seconds
    seasons = (np.searchsorted(coverage.month_edges(12, m), seconds, "right") for m in range(1, 13))
    return any(np.diff(s).min(initial=1) > 0 and np.median(np.diff(s)) == 1 for s in seasons)


def choose_method(record: Record, coverage: Coverage | None, inputs: Choices) -> Method:
    if inputs.implied_method:
        return inputs.implied_method
    return "maxima" if coverage is None or is_annual(record, coverage) else "blocks"


def usual_threshold(values: NDArray[np.float64]) -> float:
    """A value that 5% of the rows exceed: at least 30 rows or half of them, and at most 1,000."""
    above = np.clip(0.05 * values.size, min(30, values.size / 2), 1000)
    return float(np.quantile(values, 1 - above / values.size, method="lower"))


def peaks_over(record: Record, threshold: float, run_hours: float) -> Indices:
    """Rows of the peaks over a threshold, declustered if `run_hours` is above zero."""
    if record.clock is None or run_hours == 0:
        return np.flatnonzero(record.values > threshold)
    return threshold_peaks(record.clock.seconds, record.values, threshold, HOUR_S * run_hours)


def _run_hours(record: Record, threshold: float, given: float | None) -> float:
    """The declustering time that is given, or else the one that the exceedances call for."""
    if record.clock is None:
        if given:
            raise InputError("decluster_hours needs times: set time_column, or unset it")
        return 0.0
    if given or record.clock.yearly:
        return given or 0.0
    needed_s = suggested_run_length(record.clock.seconds, record.values, threshold)
    needed, above = float(f"{needed_s / HOUR_S:.2g}"), np.flatnonzero(record.values > threshold)
    if needed and given is None:
        warn(
            f"The {above.size:,} exceedances come in runs, so they were declustered: those up to "
            f"{needed:g} h apart count as one event. Set decluster_hours to choose; 0 keeps all."
        )
        return needed
    index = extremal_index(above)
    if needed or (above.size >= 50 and index < 0.7):
        warn(
            f"The exceedances come in clusters (extremal index {index:.2f}) and were not "
            "declustered, so the interval is too narrow. Set decluster_hours"
            + (f", to about {needed:g}." if needed else " to the length of one event.")
        )
    return 0.0


def _rayleigh_rows(record: Record, coverage: Coverage | None, separator: float) -> Indices:
    """Rayleigh peaks. A long gap ends a peak, and a lost sample or two does not."""
    breaks = np.array([], dtype=np.intp)
    if record.clock and coverage:
        breaks = np.flatnonzero(np.diff(record.clock.seconds) > 20 * coverage.step_s) + 1
    found = rayleigh_peaks(np.insert(record.values, breaks, 0.0), separator)
    return found - np.searchsorted(breaks + np.arange(breaks.size), found)


def _check_censored(record: Record, rows: Indices, threshold: float | None) -> None:
    """A cell such as <31 does no harm below the extremes. Among them it is no value."""
    if record.censored is None:
        return
    mild = record.values[rows[record.censored[rows] < 0]]
    if mild.size and threshold is not None:
        raise InputError(
            f"cells of {record.column} that give only a limit may lie on either side of threshold "
            f"{record.sign * threshold:g}: move it to {record.sign * mild.max():g} or beyond"
        )
    if mild.size:
        warn(
            f"{mild.size:,} of the {rows.size:,} extremes are known only to be milder than a "
            "limit, and are fitted at it, which distorts the fit. Set a threshold at that limit."
        )
    if count := np.count_nonzero(record.censored > 0):
        warn(
            f"{count:,} cells of {record.column} are over-range: they are known only to exceed a "
            "limit, and are taken at it. The result is too mild, which is on the unsafe side."
        )


def find_extremes(record: Record, coverage: Coverage | None, inputs: Choices) -> Extremes:
    """The extremes by the chosen method. With a threshold, every method keeps those above it.

    Parameters
    ----------
    record : Record
        From `open_record`.
    coverage : Coverage or None
        From `find_coverage`.
    inputs : Choices
        The method and its settings. With none, a series in time is cut into blocks.

    Returns
    -------
    Extremes
    """
    method, sign = choose_method(record, coverage, inputs), record.sign
    threshold = inputs.threshold and sign * inputs.threshold
    beyond = "above" if sign > 0 else "below"
    values, blocks, run_hours = record.values, None, None
    rows = np.arange(values.size)
    if method == "blocks":
        blocks = block_maxima(record, coverage, inputs)
        rows = blocks.rows
    elif method == "rayleigh":
        rows = _rayleigh_rows(record, coverage, inputs.separator or 0.5)
        if not rows.size:
            raise InputError(
                f"method rayleigh needs loads {beyond} zero, and {record.column} has none"
            )
        if threshold is None:
            warn("Without a threshold, Rayleigh separation also takes the noise for peaks.")
    candidates, largest = rows.size, values[rows].max()
    if method == "threshold":
        if threshold is None:
            threshold = usual_threshold(values)
            if record.censored is not None:
                threshold = float(values[record.censored < 0].max(initial=threshold))
            warn(
                f"No threshold was given, so {sign * threshold:.4g} is assumed: see the threshold "
                "plots."
            )
        run_hours = _run_hours(record, threshold, inputs.decluster_hours)
        rows = peaks_over(record, threshold, run_hours)
    elif threshold is not None:
        rows = rows[values[rows] > threshold]
    if not rows.size:
        raise InputError(
            f"no value of {record.column} lies {beyond} threshold {sign * (threshold or 0):g}: the "
            f"{'largest' if sign > 0 else 'smallest'} is {sign * largest:g}"
        )
    _check_censored(record, rows, threshold)
    tail_share = rows.size / candidates
    return Extremes(method, rows, values[rows], threshold, tail_share, blocks, run_hours)
