"""When a record was being observed, as far as its times tell."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import median_filter

from icelib.errors import InputError
from icelib.studies.measured_extremes.clock import DAY_S, YEAR_S, to_dates, to_seconds
from icelib.studies.measured_extremes.record import Record

Seconds = NDArray[np.float64]

# In a list of events, an open-water season is quiet time and a lost winter is not.
_QUIET_LIMIT_S = 180 * DAY_S


@dataclass(frozen=True)
class Coverage:
    """The spells of observation.

    A `regular` record is sampled every `step_s`. Any other is a list of events, in which
    silences up to `longest_quiet_s` were counted as observed.
    """

    starts_s: Seconds
    ends_s: Seconds
    regular: bool
    step_s: float
    longest_quiet_s: float

    @property
    def observed_s(self) -> float:
        return float((self.ends_s - self.starts_s).sum())

    @property
    def span_s(self) -> float:
        return float(self.ends_s[-1] - self.starts_s[0])

    def between(self, edges_s: Seconds) -> Seconds:
        """The time observed between each edge and the next."""
        totals = np.r_[0, np.cumsum(self.ends_s - self.starts_s)]
        knots = np.column_stack([self.starts_s, self.ends_s]).ravel()
        return np.diff(np.interp(edges_s, knots, np.repeat(totals, 2)[1:-1]))

    def month_edges(self, months: int = 1, first_month: int = 1) -> Seconds:
        """Edges of the runs of `months` that hold the record, in step with `first_month`."""
        ends = to_dates(np.array([self.starts_s[0], self.ends_s[-1]]))
        first, last = ends.astype("datetime64[M]").astype(int)
        first -= (first - first_month + 1) % months
        return to_seconds(np.arange(first, last + months + 1, months).astype("datetime64[M]"))

    def months_seen(self) -> int:
        """How many of the twelve calendar months the record covers to speak of."""
        observed = self.between(self.month_edges())
        by_month = np.bincount(np.arange(observed.size) % 12, observed, minlength=12)
        return int((by_month > 0.1 * by_month.max()).sum())


def find_coverage(record: Record, gap_days: float | None = None) -> Coverage | None:
    """The spells in which the record was observed; None if it has no times.

    Each row with a value covers the time to the next row, or one usual step if a gap follows.
    In a sampled record a gap is over 1.5 of the steps around it. In a list of events it is a
    silence that is both over 180 days (or a tenth of the record) and too long for chance.
    """
    if record.clock is None:
        return None
    times = np.r_[record.clock.seconds, record.empty_s]
    order = np.argsort(times, kind="stable")
    first = np.diff(times[order], prepend=-np.inf) > 0
    times, valued = times[order[first]], order[first] < record.values.size
    if times.size < 2:
        raise InputError(
            f"all rows have the same {record.clock.columns[0]}: set time_column to another "
            "column, or to none"
        )
    steps = np.diff(times)
    step = YEAR_S if record.clock.yearly else float(np.median(steps))
    regular = record.clock.yearly or bool(np.mean(np.abs(steps / step - 1) < 0.25) >= 0.5)
    usual: Seconds | float = step
    if regular and not record.clock.yearly and steps.max() > 1.5 * step:
        # A logger that was slowed down for a while has not stopped.
        usual = np.maximum(median_filter(steps, size=min(21, steps.size), mode="mirror"), step)
    limit = 1.5 * usual
    if not regular:
        # The longest of n Poisson waits exceeds ln(100 n) mean waits once in a hundred records.
        by_chance = step / np.log(2) * np.log(100 * steps.size)
        limit = max(by_chance, min(_QUIET_LIMIT_S, (times[-1] - times[0]) / 10))
    quiet = steps <= (limit if gap_days is None else gap_days * DAY_S)
    if not regular and quiet.any():
        usual = step = float(steps[quiet].mean())
    ends = times + np.r_[np.where(quiet, steps, np.minimum(usual, steps)), step]
    joined = quiet & valued[:-1] & valued[1:]
    starts, ends = times[valued & np.r_[True, ~joined]], ends[valued & np.r_[~joined, True]]
    return Coverage(starts, ends, regular, step, float(steps[quiet].max(initial=0)))
