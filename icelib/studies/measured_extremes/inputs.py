"""Inputs of the measured_extremes study. An input left unset is chosen from the record."""

from dataclasses import fields
from typing import Any, Literal, Self

from pydantic import model_validator

from icelib.records import Block, Choices, Method
from icelib.studies.definition import ReportInputs, Study, study_input
from icelib.studies.shared_inputs import shared_input

Family = Literal["gumbel", "gev", "pareto", "exponential", "weibull", "gamma", "lognormal"]

_FILE, _EXTREMES, _EXPOSURE, _FIT = "Reading the file", "Extremes", "Exposure", "Fit"


class Inputs(ReportInputs):
    file: str | None = study_input(
        None,
        "File",
        "",
        "The record, as CSV, text, JSON, Excel, Parquet or NetCDF. If unset, a synthetic record "
        "of ice loads is used.",
        "synthetic",
        primary=True,
        file=True,
    )
    column: str | None = study_input(
        None,
        "Column",
        "",
        "The measured column. If unset, the only column of measurements is used.",
        "assumed",
        automatic=True,
        primary=True,
        max_length=200,
        describes="file",
    )
    extreme: Literal["high", "low"] = study_input(
        "high",
        "Severe values",
        "",
        "High for maxima; low for minima, such as cold.",
        "assumed",
        primary=True,
    )
    method: Method | None = study_input(
        None,
        "Extremes",
        "",
        "Every row is a maximum; the largest of each block; peaks over a threshold; or Rayleigh "
        "separation. If unset, the other inputs decide, and a time series is cut into blocks.",
        "assumed",
        automatic=True,
        primary=True,
    )
    distribution: Family | None = study_input(
        None,
        "Distribution",
        "",
        "If unset, it is Gumbel for maxima and blocks, Pareto over a threshold, and Weibull for "
        "Rayleigh peaks.",
        "assumed",
        automatic=True,
        primary=True,
    )
    threshold: float | None = study_input(
        None,
        "Threshold",
        "",
        "Only extremes above it (below it, for minima) are fitted. It is in the column's unit. If "
        "unset, the threshold method takes a quantile and the others use none.",
        "assumed",
        automatic=True,
        primary=True,
        ge=-1e15,
        le=1e15,
        describes="file",
    )
    return_period_years: float = shared_input(
        "return_period_years",
        100.0,
        "assumed",
        primary=True,
        ge=1e-6,
        le=1e6,
        slider=(2, 10_000),
        log=True,
    )
    level: float | None = study_input(
        None,
        "Level to assess",
        "",
        "A level whose return period is wanted; in the column's unit.",
        "assumed",
        primary=True,
        ge=-1e15,
        le=1e15,
        describes="file",
    )

    block: Block | None = study_input(
        None,
        "Block",
        "",
        "The time that each maximum stands for. If unset, it is a winter or a year for five years "
        "of record or more, or else 12 hours where the sampling allows.",
        "assumed",
        automatic=True,
        group=_EXTREMES,
    )
    winter_start_month: int | None = study_input(
        None,
        "First month of a winter",
        "",
        "The month at which winter blocks are cut. If unset, it is 8 (August).",
        "assumed",
        automatic=True,
        group=_EXTREMES,
        ge=1,
        le=12,
    )
    decluster_hours: float | None = study_input(
        None,
        "Declustering time",
        "h",
        "Exceedances that are no further apart are one event; 0 keeps them all. If unset, they "
        "are declustered only if they come in runs.",
        "assumed",
        automatic=True,
        group=_EXTREMES,
        ge=0,
        le=1e5,
    )
    separator: float | None = shared_input(
        "separator",
        None,
        "assumed",
        "If unset, it is 0.5.",
        automatic=True,
        group=_EXTREMES,
        ge=0.01,
        le=0.99,
    )

    days_in_ice_per_year: float | None = study_input(
        None,
        "Days in ice per year",
        "days",
        "The days like the observed ones in a year of service. If unset, it is the whole year, or "
        "one winter of the record for winter maxima.",
        "assumed",
        automatic=True,
        group=_EXPOSURE,
        ge=0.01,
        le=366,
    )
    observed_days: float | None = study_input(
        None,
        "Days observed",
        "days",
        "The days in ice that the record covers. If unset, they follow from its times, without "
        "the gaps.",
        "inferred",
        automatic=True,
        group=_EXPOSURE,
        ge=1e-6,
        le=1e7,
        describes="file",
    )
    observed_years: float | None = study_input(
        None,
        "Years observed",
        "years",
        "Years or winters that the record stands for, in place of the two inputs in days.",
        "inferred",
        group=_EXPOSURE,
        ge=1e-6,
        le=1e6,
        describes="file",
    )
    gap_days: float | None = study_input(
        None,
        "Longest quiet spell",
        "days",
        "A longer time between rows counts as not observed. If unset, it is 1.5 sampling steps, "
        "or at least 180 days in a list of events.",
        "assumed",
        automatic=True,
        group=_EXPOSURE,
        gt=0,
        le=1e5,
        describes="file",
    )

    estimator: Literal["likelihood", "moments", "paper"] = study_input(
        "likelihood",
        "Estimator",
        "",
        "Maximum likelihood, moments, or least squares on probability paper.",
        "assumed",
        group=_FIT,
    )
    confidence: float = study_input(
        0.95,
        "Confidence",
        "",
        "Confidence level of the intervals.",
        "assumed",
        group=_FIT,
        ge=0.5,
        le=0.99,
    )
    bootstrap_samples: int = study_input(
        1000,
        "Bootstrap samples",
        "",
        "Simulated records behind the intervals.",
        "assumed",
        group=_FIT,
        ge=200,
        le=10_000,
    )
    seed: int = shared_input("seed", 0, "assumed", group=_FIT, ge=0, le=2**32 - 1)

    filter: str | None = study_input(
        None,
        "Rows to keep",
        "",
        "Conditions joined by semicolons, as in station=Resolute; season>=2005.",
        "assumed",
        group=_FILE,
        max_length=1000,
        describes="file",
    )
    unit: str | None = study_input(
        None,
        "Unit",
        "",
        "The column's unit, such as kN/m. If unset, it is taken from the file.",
        "inferred",
        automatic=True,
        group=_FILE,
        max_length=30,
        describes="file",
    )
    time_column: str | None = study_input(
        None,
        "Time column",
        "",
        "One column, or several as in year+month+day; 'none' ignores the times. If unset, it is "
        "found by its content or name.",
        "inferred",
        automatic=True,
        group=_FILE,
        max_length=200,
        describes="file",
    )
    time_unit: Literal["s", "min", "h", "days", "years"] | None = study_input(
        None,
        "Time unit",
        "",
        "The unit of times that are plain numbers. If unset, it is taken from the column's name.",
        "inferred",
        automatic=True,
        group=_FILE,
        describes="file",
    )
    missing_codes: tuple[float, ...] | None = study_input(
        None,
        "Missing-value codes",
        "",
        "The numbers that stand for no measurement. If unset, codes such as -999 are recognised.",
        "inferred",
        automatic=True,
        group=_FILE,
        max_length=20,
        describes="file",
    )
    decimal: Literal[".", ","] | None = study_input(
        None,
        "Decimal mark",
        "",
        "Settles numbers such as 1,234. If unset, the file's other numbers decide.",
        "inferred",
        automatic=True,
        group=_FILE,
        describes="file",
    )
    day_first: bool | None = study_input(
        None,
        "Day first",
        "",
        "Settles dates such as 01/02/2024. If unset, the file's other dates decide.",
        "inferred",
        automatic=True,
        group=_FILE,
        describes="file",
    )
    encoding: str | None = study_input(
        None,
        "Encoding",
        "",
        "The code page of a text file, such as cp1251. If unset, it is Unicode or Windows-1252.",
        "inferred",
        automatic=True,
        group=_FILE,
        max_length=30,
        describes="file",
    )
    sheet: str | None = study_input(
        None,
        "Sheet",
        "",
        "The sheet of a workbook. If unset, the first that holds a table is read.",
        "inferred",
        automatic=True,
        group=_FILE,
        max_length=100,
        describes="file",
    )

    @property
    def reading_options(self) -> dict[str, Any]:
        """The inputs that are options of `open_table`."""
        return self.model_dump(
            include={"decimal", "day_first", "encoding", "sheet", "missing_codes"}
        )

    @property
    def _choices(self) -> Choices:
        return Choices(**{field.name: getattr(self, field.name) for field in fields(Choices)})

    @property
    def implied_method(self) -> Method | None:
        """The method that is given, or that the other inputs call for; None leaves it open."""
        return self._choices.implied_method

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _ = self._choices
        return self


STUDY = Study(
    name="measured_extremes",
    title="Design value from measurements",
    question="What level will a measured load, pressure, draft or thickness reach in a given time?",
    source="Coles (2001), An Introduction to Statistical Modeling of Extreme Values",
    inputs=Inputs,
    presets={
        "Winter maxima": {},
        "12-hour maxima": {"block": "12h", "days_in_ice_per_year": 12},
        "Peaks over a threshold": {"threshold": 300, "days_in_ice_per_year": 12},
        "Rayleigh peaks": {"method": "rayleigh", "threshold": 100, "days_in_ice_per_year": 12},
    },
)
