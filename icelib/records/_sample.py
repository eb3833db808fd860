"""A record's extremes with the time that they stand for, in one call."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from icelib._numbers import Array
from icelib.records._choices import Choices
from icelib.records._coverage import find_coverage
from icelib.records._exposure import find_exposure
from icelib.records._extraction import find_extremes
from icelib.records._record import Record


@dataclass(frozen=True)
class Sample:
    """A record's extremes as measured. `take_extremes` makes one.

    Attributes
    ----------
    values : ndarray
        The extremes, in the record's unit and with their measured sign.
    lines : ndarray of int
        Their lines in the file.
    method : str
        How they were taken.
    threshold : float or None
        The value that they are more severe than.
    years : float
        The years of service that they stand for.
    observed_days : float or None
        The days observed, if the record tells them.
    """

    values: Array
    lines: NDArray[np.int64]
    method: str
    threshold: float | None
    years: float
    observed_days: float | None

    @property
    def per_year(self) -> float:
        """The yearly rate, for `ExtremeModel.return_level`."""
        return self.values.size / self.years


def take_extremes(record: Record, **choices: Any) -> Sample:
    """A record's block maxima or peaks, and the years that they stand for.

    The keywords are these inputs of `measured_extremes`: method, threshold, block,
    winter_start_month, decluster_hours, separator, days_in_ice_per_year, observed_days,
    observed_years and gap_days. What is left out is chosen from the record, as in that study.

    Parameters
    ----------
    record : Record
        From `open_record`.
    **choices
        The attributes of `Choices`. What is left out is chosen from the record.

    Returns
    -------
    Sample

    Examples
    --------
    >>> from icelib.records import open_record
    >>> from icelib.resources import shipped
    >>> record = open_record(shipped("data", "examples", "ice_loads.csv"))
    >>> peaks = take_extremes(record, threshold=300, days_in_ice_per_year=12)
    >>> round(peaks.observed_days), round(peaks.years)
    (360, 30)
    """
    chosen = Choices(**choices)
    coverage = find_coverage(record, chosen.gap_days)
    found = find_extremes(record, coverage, chosen)
    exposure = find_exposure(record, coverage, found, chosen)
    return Sample(
        record.sign * found.values,
        record.lines[found.rows],
        found.method,
        None if found.threshold is None else record.sign * found.threshold,
        exposure.years,
        exposure.days,
    )
