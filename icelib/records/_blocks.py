"""The largest value in each block of time."""

from dataclasses import dataclass

import numpy as np

from icelib.constants import DAY_S, HOUR_S, YEAR_DAYS
from icelib.errors import InputError, warn
from icelib.probability.extremes import Indices, group_maxima
from icelib.records._choices import YEAR_S, Block, Choices
from icelib.records._coverage import Coverage, Seconds
from icelib.records._record import Record
from icelib.tables import Clock

BLOCK_HOURS: dict[Block, float] = {
    "10min": 1 / 6, "1h": 1, "12h": 12, "day": 24, "week": 168, "month": 2 * YEAR_DAYS,
    "winter": 24 * YEAR_DAYS, "year": 24 * YEAR_DAYS,
}  # fmt: skip
_LEAST_COVER = 0.6
_MAX_BLOCKS = 20_000_000


@dataclass(frozen=True)
class Blocks:
    """The rows that hold the maxima, and the time that those stand for.

    `count` and `observed_s` include the blocks that were observed but had no event.
    """

    block: Block
    rows: Indices
    count: int
    observed_s: float


def usual_block(record: Record, clock: Clock, coverage: Coverage) -> Block:
    """Whole years for a long record, cut in the calm season; else the nearest to 12 hours."""
    if clock.yearly:
        return "year"
    if coverage.span_s > (1.5 if coverage.step_s > 2 * DAY_S else 4) * YEAR_S:
        high = clock.seconds[record.values >= np.quantile(record.values, 0.98)]
        southern = np.cos(2 * np.pi * (high / YEAR_S - 0.1)).mean() < -0.3
        if southern or not clock.dated:
            return "year"
        # Where whole calendar years are missing, winters would each be cut in half.
        years, winters = (
            np.count_nonzero(np.histogram(clock.seconds, coverage.month_edges(12, month))[0])
            for month in (1, 8)
        )
        return "year" if years <= 0.75 * winters and years < winters - 1 else "winter"
    longer: list[Block] = ["12h", "day", "week", "month"]
    fitting = [b for b in BLOCK_HOURS if HOUR_S * BLOCK_HOURS[b] >= 2 * coverage.step_s]
    enough = [b for b in fitting if coverage.observed_s >= 10 * HOUR_S * BLOCK_HOURS[b]]
    return next((b for b in longer if b in enough), (enough or fitting[:1] or ["year"])[-1])


def _edges(block: Block, clock: Clock, coverage: Coverage, winter_start_month: int) -> Seconds:
    if block == "winter" and not clock.dated:
        raise InputError("block winter needs dates: give the record dates, or set block to year")
    if clock.dated and block in ("month", "winter", "year"):
        start = winter_start_month if block == "winter" and not clock.yearly else 1
        return coverage.month_edges(1 if block == "month" else 12, start)
    length = HOUR_S * BLOCK_HOURS[block]
    if coverage.span_s > _MAX_BLOCKS * length:
        raise InputError(f"block {block} cuts this record into too many: choose a longer block")
    # Blocks of dated records start at midnight or noon, and weeks on a Monday.
    origin = 4 * DAY_S if clock.dated else coverage.starts_s[0]
    first = np.floor((coverage.starts_s[0] - origin) / length)
    return origin + length * (first + np.arange(np.ceil(coverage.span_s / length) + 2))


def block_maxima(record: Record, coverage: Coverage | None, inputs: Choices) -> Blocks:
    """The maxima of the blocks that were observed for 60% of the usual time or more.

    A thinner block is likely to have missed its maximum. It is kept only if it is in the upper
    half all the same, so that no high value is lost.
    """
    clock = record.clock
    if clock is None or coverage is None:
        raise InputError("method blocks needs times: set time_column, or set method to maxima")
    block = inputs.block or ("winter" if inputs.winter_start_month else None)
    block = block or usual_block(record, clock, coverage)
    if coverage.regular and HOUR_S * BLOCK_HOURS[block] < 0.9 * coverage.step_s:
        raise InputError(
            f"block {block} is shorter than the time between rows: choose a longer one"
        )
    edges = _edges(block, clock, coverage, inputs.winter_start_month or 8)
    numbers = np.searchsorted(edges, clock.seconds, side="right") - 1
    rows = group_maxima(record.values, numbers)
    observed, held, maxima = coverage.between(edges), numbers[rows], record.values[rows]
    counted = observed >= _LEAST_COVER * np.median(observed[held])
    kept = counted[held] | (maxima > np.median(maxima[counted[held]]))
    counted[held[kept]] = True
    if not kept.all():
        warn(
            f"{(~kept).sum():,} of {kept.size:,} blocks ({block}) were left out, as they were "
            f"observed for under {_LEAST_COVER:.0%} of the usual time. Their most extreme value is "
            f"{record.sign * maxima[~kept].max():.4g}."
        )
    return Blocks(block, rows[kept], int(counted.sum()), observed[counted].sum())
