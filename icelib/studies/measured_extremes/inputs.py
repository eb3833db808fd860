"""Inputs of the measured_extremes study. An input left unset is chosen from the record."""

from dataclasses import fields
from typing import Literal, Self

from pydantic import model_validator

from icelib.records import Block, Choices, Method
from icelib.studies.definition import ReportInputs, Study, study_input

Family = Literal["gumbel", "gev", "pareto", "exponential", "weibull", "gamma", "lognormal"]

_FILE, _EXTREMES, _EXPOSURE, _FIT = "Reading the file", "Extremes", "Exposure", "Fit"


class Inputs(ReportInputs):
    file: str | None = study_input(
        None,
        "File",
        "",
        "The record: CSV, text, JSON, Excel, Parquet or NetCDF. Unset: synthetic ice loads.",
        "synthetic",
        primary=True,
        file=True,
    )
    column: str | None = study_input(
        None,
        "Column",
        "",
        "The measured column. Unset: the only column of measurements.",
        "assumed",
        primary=True,
        max_length=200,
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
        "separation. Unset: what the other inputs imply, or else blocks for a time series.",
        "assumed",
        primary=True,
    )
    distribution: Family | None = study_input(
        None,
        "Distribution",
        "",
        "Unset: Gumbel for maxima and blocks, Pareto over a threshold, Weibull for Rayleigh peaks.",
        "assumed",
        primary=True,
    )
    threshold: float | None = study_input(
        None,
        "Threshold",
        "",
        "Only extremes above it (below it, for minima) are fitted; in the column's unit. Unset: "
        "none, or a quantile for the threshold method.",
        "assumed",
        primary=True,
        ge=-1e15,
        le=1e15,
    )
    return_period_years: float = study_input(
        100.0,
        "Return period",
        "years",
        "Mean time between exceedances of the design value.",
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
    )

    block: Block | None = study_input(
        None,
        "Block",
        "",
        "The time that each maximum stands for. Unset: a winter or a year for five years of record "
        "or more, else 12 hours where the sampling allows.",
        "assumed",
        group=_EXTREMES,
    )
    winter_start_month: int | None = study_input(
        None,
        "First month of a winter",
        "",
        "Where winter blocks are cut. Unset: 8, August.",
        "assumed",
        group=_EXTREMES,
        ge=1,
        le=12,
    )
    decluster_hours: float | None = study_input(
        None,
        "Declustering time",
        "h",
        "Exceedances no further apart are one event; 0 keeps them all. Unset: declustered only "
        "if they come in runs.",
        "assumed",
        group=_EXTREMES,
        ge=0,
        le=1e5,
    )
    separator: float | None = study_input(
        None,
        "Rayleigh separator",
        "",
        "A peak ends when the signal falls below this share of it. Unset: 0.5.",
        "assumed",
        group=_EXTREMES,
        ge=0.01,
        le=0.99,
    )

    days_in_ice_per_year: float | None = study_input(
        None,
        "Days in ice per year",
        "days",
        "Days like the observed ones in a year of service. Unset: the whole year, or one winter "
        "of the record for winter maxima.",
        "assumed",
        group=_EXPOSURE,
        ge=0.01,
        le=366,
    )
    observed_days: float | None = study_input(
        None,
        "Days observed",
        "days",
        "Days (in ice) that the record covers. Unset: from its times, without the gaps.",
        "inferred",
        group=_EXPOSURE,
        ge=1e-6,
        le=1e7,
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
    )
    gap_days: float | None = study_input(
        None,
        "Longest quiet spell",
        "days",
        "A longer time between rows counts as not observed. Unset: 1.5 sampling steps, or at "
        "least 180 days in a list of events.",
        "assumed",
        group=_EXPOSURE,
        gt=0,
        le=1e5,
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
    seed: int = study_input(
        0, "Seed", "", "Seed of the bootstrap.", "assumed", group=_FIT, ge=0, le=2**32 - 1
    )

    filter: str | None = study_input(
        None,
        "Rows to keep",
        "",
        "Conditions joined by semicolons, as in station=Resolute; season>=2005.",
        "assumed",
        group=_FILE,
        max_length=1000,
    )
    unit: str | None = study_input(
        None,
        "Unit",
        "",
        "Unit of the column, such as kN/m. Automatic: as the file gives it.",
        "inferred",
        group=_FILE,
        max_length=30,
    )
    time_column: str | None = study_input(
        None,
        "Time column",
        "",
        "One, or several as in year+month+day. Unset: found by content or name. 'none' ignores "
        "times.",
        "inferred",
        group=_FILE,
        max_length=200,
    )
    time_unit: Literal["s", "min", "h", "days", "years"] | None = study_input(
        None,
        "Time unit",
        "",
        "Unit of a time column of plain numbers. Unset: from its name.",
        "inferred",
        group=_FILE,
    )
    missing_codes: tuple[float, ...] | None = study_input(
        None,
        "Missing-value codes",
        "",
        "Numbers that stand for no measurement. Unset: codes such as -999 are recognised.",
        "inferred",
        group=_FILE,
        max_length=20,
    )
    decimal: Literal[".", ","] | None = study_input(
        None,
        "Decimal mark",
        "",
        "Settles numbers such as 1,234. Automatic: as the file shows.",
        "inferred",
        group=_FILE,
    )
    day_first: bool | None = study_input(
        None,
        "Day first",
        "",
        "Settles dates such as 01/02/2024. Automatic: as the file shows.",
        "inferred",
        group=_FILE,
    )
    encoding: str | None = study_input(
        None,
        "Encoding",
        "",
        "Code page of a text file, such as cp1251. Unset: Unicode or cp1252.",
        "inferred",
        group=_FILE,
        max_length=30,
    )
    sheet: str | None = study_input(
        None,
        "Sheet",
        "",
        "Sheet of a workbook. Unset: the first that holds a table.",
        "inferred",
        group=_FILE,
        max_length=100,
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
