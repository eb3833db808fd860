"""When a record was being observed, as far as its times tell."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import median_filter, percentile_filter
from scipy.special import bdtrc

from icelib.constants import DAY_S
from icelib.errors import InputError
from icelib.records._choices import YEAR_S
from icelib.records._record import Record
from icelib.tables import to_dates, to_seconds

Seconds = NDArray[np.float64]

# In a list of events, an open-water season is quiet time and a lost winter is not.
_QUIET_LIMIT_S = 180 * DAY_S


@dataclass(frozen=True)
class Coverage:
    """The spells in which a record was observed.

    Attributes
    ----------
    starts_s, ends_s : ndarray
        Each spell's start and end on the record's clock, in seconds.
    regular : bool
        Whether the record is sampled. Any other is a list of events.
    step_s : float
        The sampling step, or the mean time between events, in seconds.
    longest_quiet_s : float
        The longest time without a row that was counted as observed, in seconds.
    empty_years : int
        The years without an event that were taken as missing.
    """

    starts_s: Seconds
    ends_s: Seconds
    regular: bool
    step_s: float
    longest_quiet_s: float
    empty_years: int = 0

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
    The blanks of a channel that is sampled less often than the rows are no gaps.
    In a sampled record a gap is over 1.5 of the steps around it. In a list of events it is a
    silence that is both over 180 days (or a tenth of the record) and too long for chance.

    Parameters
    ----------
    record : Record
        From `open_record`.
    gap_days : float, optional
        A longer time between rows counts as not observed, in place of those rules.

    Returns
    -------
    Coverage or None
    """
    if record.clock is None:
        return None
    seen = np.r_[record.clock.seconds, record.quiet_s]
    empty, cycle_s = _missed(seen, record.empty_s)
    times = np.r_[seen, empty]
    order = np.argsort(times, kind="stable")
    first = np.diff(times[order], prepend=-np.inf) > 0
    times, valued = times[order[first]], order[first] < seen.size
    if times.size < 2:
        raise InputError(
            f"all rows have the same {'+'.join(record.clock.columns) or 'time'}: set time_column "
            "to another column, to all its parts (year+month+day), or to none"
        )
    steps = np.diff(times)
    step = YEAR_S if record.clock.yearly else float(np.median(steps))
    # Rows that are years apart do not show that the years between them were observed.
    even = step < 1.5 * YEAR_S and np.mean(np.abs(steps / step - 1) < 0.25) >= 0.5
    regular = record.clock.yearly or bool(even) or cycle_s > 0
    step = step if even else cycle_s or step
    usual: Seconds | float = step
    if regular and not record.clock.yearly and steps.max() > 1.5 * step:
        # A logger that was slowed down for a while has not stopped.
        usual = np.maximum(median_filter(steps, size=min(21, steps.size), mode="mirror"), step)
    limit = 1.5 * np.maximum(usual, cycle_s)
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
    found = Coverage(starts, ends, regular, step, float(steps[quiet].max(initial=0)))
    if regular or gap_days is not None or not record.clock.dated:
        return found
    return _without_empty_years(found, times[valued])


def _missed(seen_s: Seconds, empty_s: Seconds) -> tuple[Seconds, float]:
    """The blank rows at which a value was due, and the usual wait of a slower channel (or 0).

    Values that are lost at random leave shorter waits more often than longer ones. A slower
    channel has a wait of its own: a common one, or one that it keeps for a while.
    """
    if not empty_s.size or (seen := np.unique(seen_s)).size < 5:
        return empty_s, 0.0
    waits, row_s = np.diff(seen), np.median(np.diff(np.unique(np.r_[seen, empty_s])))
    rows, counts = np.unique(np.maximum(np.round(waits / row_s), 1), return_counts=True)
    shorter = np.where(np.diff(rows, prepend=0) == 1, np.r_[0, counts[:-1]], 0)
    own = (rows > 1) & (counts >= 0.2 * waits.size) & (counts > 0.8 * shorter) & (counts > 3)
    cycle_s = float(row_s * rows[own][np.argmax((rows * counts)[own])]) if own.any() else 0.0
    low, high = (percentile_filter(waits, share, size=21, mode="mirror") for share in (20, 80))
    usual = np.maximum(np.where(high < 1.25 * low, low, 0), cycle_s)
    before = np.clip(np.searchsorted(seen, empty_s) - 1, 0, seen.size - 1)
    usual, waits = np.r_[usual, usual[-1]][before], np.r_[waits, np.inf][before]
    since = empty_s - seen[before]
    between = (since > 0) & (usual > 1.5 * row_s) & ((waits <= 1.5 * usual) | (since < usual))
    # Blanks before the first value mark no gap, and would only hide the channel's step.
    missed = empty_s[~between & (since > 0)] if cycle_s else empty_s[~between]
    if cycle_s:
        missed = missed[np.diff(np.searchsorted(seen, missed), prepend=-1) > 0]
    return missed, cycle_s


def _without_empty_years(coverage: Coverage, events_s: Seconds) -> Coverage:
    """Take the years or winters without an event as missing, if chance cannot explain so many.

    With a few events a year, a lost year is too short a silence to stand out on its own.
    """
    cuts = [coverage.month_edges(12, month) for month in (1, 8)]
    edges = min(cuts, key=lambda cut: np.count_nonzero(np.histogram(events_s, cut)[0]))
    held = np.flatnonzero(np.histogram(events_s, edges)[0])
    empty = np.setdiff1d(np.arange(held[0], held[-1]), held)
    years = held.size + empty.size
    unnoticed = np.count_nonzero(coverage.between(edges)[empty] > 0.9 * YEAR_S)
    chance = bdtrc(empty.size - 1, years, np.exp(-events_s.size / years))
    # With fewer events a year, a fair share of the empty years would be truly quiet.
    if not unnoticed or chance > 0.01 or events_s.size < 2.5 * held.size:
        return coverage
    return replace(coverage, starts_s=edges[held], ends_s=edges[held + 1], empty_years=empty.size)
