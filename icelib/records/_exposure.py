"""How many extremes a year brings: their count over the time that was actually observed."""

from dataclasses import dataclass

import numpy as np

from icelib._words import counted
from icelib.constants import DAY_S, HOUR_S, YEAR_DAYS
from icelib.errors import InputError, warn
from icelib.records._blocks import BLOCK_HOURS
from icelib.records._choices import YEAR_S, Choices
from icelib.records._coverage import Coverage
from icelib.records._extraction import Extremes, is_annual
from icelib.records._record import Record

_ANNUAL_HOURS = BLOCK_HOURS["year"]


@dataclass(frozen=True)
class Exposure:
    """The time that a record's extremes stand for.

    Attributes
    ----------
    count : int
        The number of extremes.
    years : float
        The years of service.
    days : float or None
        The days observed, if they are known.
    block_hours : float or None
        The time that each maximum stands for; None for peaks.
    basis : str
        Where the years come from, in words.
    """

    count: int
    years: float
    days: float | None
    block_hours: float | None
    basis: str

    @property
    def per_year(self) -> float:
        return self.count / self.years

    @property
    def per_day(self) -> float | None:
        return self.count / self.days if self.days else None


def duration_text(seconds: float) -> str:
    """A length of time in the unit that suits it.

    Parameters
    ----------
    seconds : float
        The length of time.

    Returns
    -------
    str
        Three significant digits with their unit, such as "12 hours".
    """
    units = (("years", YEAR_S), ("days", DAY_S), ("hours", HOUR_S), ("minutes", 60))
    name, size = next(((n, s) for n, s in units if seconds >= 0.9995 * s), ("seconds", 1))
    amount = np.format_float_positional(seconds / size, 3, fractional=False, trim="-")
    return f"{amount} {name.removesuffix('s') if amount == '1' else name}"


def _is_seasonal(record: Record, coverage: Coverage) -> bool:
    """Whether two or more months of the calendar are never observed."""
    if record.clock is None or not record.clock.dated:
        return coverage.observed_s < 0.9 * YEAR_S
    return coverage.months_seen() <= 10


def _block_hours(
    record: Record, coverage: Coverage | None, extremes: Extremes, inputs: Choices
) -> float | None:
    if extremes.blocks:
        return BLOCK_HOURS[extremes.blocks.block]
    if extremes.method != "maxima":
        return None
    if inputs.block:
        return BLOCK_HOURS[inputs.block]
    if is_annual(record, coverage):
        return _ANNUAL_HOURS
    single = coverage and coverage.regular and not record.counts["rows_sharing_a_time"]
    return coverage.step_s / HOUR_S if coverage and single else None


def find_exposure(
    record: Record, coverage: Coverage | None, extremes: Extremes, inputs: Choices
) -> Exposure:
    """The time that extremes stand for: as chosen, or else from the blocks or the times.

    The years of service are the days observed over `days_in_ice_per_year`, or over 365.25. Each
    yearly or winter maximum stands for one year. Gaps and a missing season are warned of.

    Parameters
    ----------
    record : Record
        From `open_record`.
    coverage : Coverage or None
        From `find_coverage`.
    extremes : Extremes
        From `find_extremes`.
    inputs : Choices
        What is known of the time observed.

    Returns
    -------
    Exposure
    """
    block_hours = _block_hours(record, coverage, extremes, inputs)
    annual = block_hours == _ANNUAL_HOURS
    periods = extremes.blocks.count if extremes.blocks else record.values.size + record.quiet_s.size
    # Given maxima of a known block need no clock: each stands for one block.
    by_count = extremes.method == "maxima" and (annual or inputs.block is not None)
    days = None
    if by_count:
        days = None if annual else periods * (block_hours or 0) / 24
    elif coverage and not (annual and not _is_seasonal(record, coverage)):
        days = (extremes.blocks or coverage).observed_s / DAY_S
    days = inputs.observed_days or days
    given = inputs.observed_days or inputs.observed_years
    if inputs.gap_days and (by_count or coverage is None or (given and not extremes.blocks)):
        warn("gap_days has no effect here, as the exposure does not come from the record's times.")
    if coverage and not (by_count or given):
        _warn_of_gaps(record, coverage, inputs, annual)
    if (passed := record.counts.get("rows_filtered_but_observed")) and not given:
        share = record.values.size / (record.values.size + passed)
        warn(
            f"The filter keeps {share:.0%} of the rows by what was measured in them. The others "
            "count as time observed, without an extreme. If only the kept rows are exposure, as "
            "when they are the days in ice, set observed_days."
        )

    if inputs.observed_years:
        years, basis = inputs.observed_years, "as given"
    elif inputs.days_in_ice_per_year:
        if days is None:
            raise InputError(
                "days_in_ice_per_year needs the days in ice that the record covers: set "
                "observed_days, or block for given maxima"
            )
        years = days / inputs.days_in_ice_per_year
        basis = f"{days:,.4g} days observed, at {inputs.days_in_ice_per_year:g} days in ice a year"
        if coverage and not (given or by_count or _is_seasonal(record, coverage)):
            warn(
                f"The record covers every season, and all its {days:,.0f} days are taken as days "
                "in ice. If some were open water, the result is too low: set observed_days."
            )
    elif annual:
        years, basis = periods, "one for each yearly maximum"
    elif days is not None:
        years, basis = days / YEAR_DAYS, "the time observed"
        if _is_seasonal(record, coverage) if coverage else days < 0.9 * YEAR_DAYS:
            _warn_of_season(record, coverage, days)
    else:
        years, basis = periods, "assumed: one for each row"
        warn(
            "The record has no times, so each row is taken as one year, and the return period "
            "counts rows. Set observed_years or observed_days, or block for given maxima."
        )
    return Exposure(extremes.values.size, float(years), days and float(days), block_hours, basis)


def _warn_of_gaps(record: Record, coverage: Coverage, inputs: Choices, annual: bool) -> None:
    observed = f"{duration_text(coverage.observed_s)} of the {duration_text(coverage.span_s)}"
    if coverage.empty_years:
        warn(
            f"There is no event in {counted(coverage.empty_years, 'year')}, too long to be "
            f"random. That time was taken as missing, which leaves {observed} spanned. If it was "
            "observed but quiet, set observed_years."
        )
    elif not coverage.regular and inputs.gap_days is None:
        warn(
            f"The rows are irregular events, so a quiet spell cannot be told from a gap. Spells "
            f"of up to {duration_text(coverage.longest_quiet_s)} were counted as observed and any "
            f"longer ones as missing, which leaves {observed} spanned. If you know better, set "
            "observed_years, observed_days or gap_days."
        )
    # The summers of a winter record are no fault; they are dealt with as its season.
    elif coverage.observed_s < 0.95 * coverage.span_s and not (
        _is_seasonal(record, coverage) and coverage.span_s > YEAR_S
    ):
        effect = "A gap may hide a year's maximum." if annual else "The gaps are not exposure."
        warn(
            f"The record has gaps: {observed} spanned were observed. {effect} If they were "
            "quiet rather than missing, set gap_days or observed_years."
        )


def _warn_of_season(record: Record, coverage: Coverage | None, days: float) -> None:
    hint = ""
    if coverage and record.clock and record.clock.dated:
        cuts = (coverage.between(coverage.month_edges(12, month)) for month in (1, 8))
        seasons = min(int(np.count_nonzero(observed)) for observed in cuts)
        seasons = seasons if coverage.span_s > 0.9 * YEAR_S else 1
        hint = f" The record has {days / seasons:.3g} days a season."
    warn(
        "The record covers only part of the year, but a year is taken as 365 days like those "
        f"observed, which is likely to be too severe. Set days_in_ice_per_year.{hint}"
    )
