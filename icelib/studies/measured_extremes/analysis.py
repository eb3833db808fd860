"""From a file to a design value: the steps, joined once."""

from typing import Self

import pandas as pd

from icelib.records import (
    Candidate,
    Coverage,
    Exposure,
    Extremes,
    FittedRecord,
    Record,
    find_coverage,
    find_exposure,
    find_extremes,
    threshold_scan,
)
from icelib.records import FittedRecord as Analysis
from icelib.studies.measured_extremes import tables
from icelib.studies.measured_extremes._summary import (
    fit_text,
    form_text,
    shape_text,
    spread_text,
    summarise,
)
from icelib.studies.measured_extremes.inputs import Inputs
from icelib.studies.measured_extremes.record import open_file, read_record
from icelib.studies.outcome import Outcome
from icelib.studies.steps import StudyAnalysis, step, table
from icelib.tables import Table

__all__ = [
    "Analysis",
    "Steps",
    "analyse",
    "fit_text",
    "form_text",
    "shape_text",
    "spread_text",
    "summarise",
    "usual_periods_years",
]

_FITTING = {"distribution", "estimator", "bootstrap_samples", "seed"}
_USUAL_PERIODS_YEARS = (1, 2, 5, 10, 25, 50, 100, 1000, 10_000)


class Steps(StudyAnalysis[Inputs]):
    """The study's analysis. Its step `fitted` is the record with its fit."""

    def _sharing(self, other: "Steps", *names: str) -> Self:
        """Take over steps that another analysis has in common with this one."""
        for name in names:
            getattr(other, name)
            self._done[vars(Steps)[name]] = other._done[vars(Steps)[name]]
        return self

    @step
    def source(self) -> Table:
        return open_file(self.inputs)

    @step
    def record(self) -> Record:
        return read_record(self.inputs, self.source)

    @step
    def coverage(self) -> Coverage | None:
        return find_coverage(self.record, self.inputs.gap_days)

    @step
    def extremes(self) -> Extremes:
        return find_extremes(self.record, self.coverage, self.inputs._choices)

    @step
    def exposure(self) -> Exposure:
        return find_exposure(self.record, self.coverage, self.extremes, self.inputs._choices)

    @step
    def fitted(self) -> FittedRecord:
        options = self.inputs.model_dump(include=_FITTING)
        return FittedRecord.of(self.record, self.coverage, self.extremes, self.exposure, **options)

    @step
    def likelihood_fits(self) -> list[Candidate]:
        return self.fitted.candidates(("likelihood",))

    @step
    def rivals(self) -> pd.DataFrame:
        """Every family by likelihood."""
        return self.fitted.comparison(self.inputs.return_period_years, self.likelihood_fits)

    @step
    def outcome(self) -> Outcome:
        _ = self.rivals  # For its warning of a better fit.
        return summarise(self.inputs, self.fitted)

    @table
    def return_levels(self) -> pd.DataFrame:
        periods = usual_periods_years(self.fitted, self.inputs)
        return self.fitted.return_levels(periods, self.inputs.confidence)

    @table
    def parameters(self) -> pd.DataFrame:
        return self.fitted.parameters(self.inputs.confidence)

    @table
    def fits(self) -> pd.DataFrame:
        return self.fitted.comparison(self.inputs.return_period_years)

    @table
    def thresholds(self) -> pd.DataFrame | None:
        scan = threshold_scan(self.record, self.extremes, self.inputs.confidence)
        return scan if len(scan) > 1 else None

    @table
    def extremes_table(self) -> pd.DataFrame:
        return tables.largest_extremes(self.fitted)

    @table
    def gaps(self) -> pd.DataFrame | None:
        gaps = tables.longest_gaps(self.record, self.coverage)
        return gaps if len(gaps) else None

    @table
    def reading(self) -> pd.DataFrame:
        return tables.how_read(self.source.reading)

    @table
    def columns(self) -> pd.DataFrame:
        return tables.columns_read(self.source.reading)

    @table
    def rows(self) -> pd.DataFrame:
        return tables.row_account(self.record)


def usual_periods_years(analysis: FittedRecord, inputs: Inputs) -> list[float]:
    """The chosen return period among the usual ones that the fit can give."""
    rate = analysis.exposure.per_year
    possible = {float(period) for period in _USUAL_PERIODS_YEARS if period * rate > 1.01}
    return sorted(possible | {inputs.return_period_years})


def analyse(inputs: Inputs, record: Record | None = None) -> FittedRecord:
    """Every step from the file, or from a record that is already read, to the fit."""
    steps = Steps(inputs)
    if record:
        steps._done[vars(Steps)["record"]] = record, []
    return steps.fitted
