"""The functions of `measured_extremes` that are now methods of `FittedRecord`."""

import pandas as pd
from numpy.typing import ArrayLike

from icelib._old import succeeded_by
from icelib.records import Candidate, Coverage, Exposure, Extremes, FittedRecord, Record
from icelib.studies.measured_extremes.inputs import Inputs


@succeeded_by("icelib.records.fit_record")
def fit(
    record: Record,
    coverage: Coverage | None,
    extremes: Extremes,
    exposure: Exposure,
    inputs: Inputs,
) -> FittedRecord:
    options = inputs.model_dump(include={"distribution", "estimator", "bootstrap_samples", "seed"})
    return FittedRecord.of(record, coverage, extremes, exposure, **options)


@succeeded_by("icelib.records.FittedRecord.return_levels")
def return_levels(
    analysis: FittedRecord, periods_years: ArrayLike, confidence: float
) -> pd.DataFrame:
    return analysis.return_levels(periods_years, confidence)


@succeeded_by("icelib.records.FittedRecord.parameters")
def parameters(analysis: FittedRecord, confidence: float) -> pd.DataFrame:
    return analysis.parameters(confidence)


@succeeded_by("icelib.records.FittedRecord.level_rates")
def level_rates(
    analysis: FittedRecord, level: float, confidence: float
) -> tuple[float, float, float]:
    return analysis.level_rates(level, confidence)


@succeeded_by("icelib.records.FittedRecord.comparison")
def compare(
    analysis: FittedRecord, inputs: Inputs, fits: list[Candidate] | None = None
) -> pd.DataFrame:
    return analysis.comparison(inputs.return_period_years, fits)
