"""The results of a fit, and the words for them."""

import math
from typing import Any

import numpy as np
import pandas as pd

from icelib._words import about, counted, once_in
from icelib.constants import DAY_S
from icelib.errors import collect_warnings, warn
from icelib.probability.extremes import FAMILIES, SHAPELESS, ExtremeModel
from icelib.records import FAR_PAST_RECORD, FittedRecord, duration_text
from icelib.studies.measured_extremes.inputs import Inputs
from icelib.studies.outcome import Headline, Outcome

_ESTIMATOR_WORDS = {"likelihood": "likelihood", "moments": "moments", "paper": "probability paper"}


def _plain(value: float, unit: str = "", digits: int = 4) -> str:
    """A figure with no power of ten."""
    return f"{float(f'{value:.{digits}g}'):{_spec(value, digits)}} {unit}".strip()


def _spec(value: float, digits: int = 4) -> str:
    decimals = np.format_float_positional(float(f"{value:.{digits}g}")).partition(".")[2]
    return f",.{len(decimals)}f"


def shape_text(model: ExtremeModel, unit: str, sign: int = 1) -> str:
    """What the sign of a GEV or Pareto shape says about the tail; empty for other families."""
    if model.family not in ("gev", "pareto"):
        return ""
    bound = f"{sign * (model.location - model.scale / (model.shape or 1)):.4g} {unit}".strip()
    tail = f"negative: the tail ends at {bound}" if model.shape < 0 else "positive: a heavy tail"
    return f"The shape, {model.shape:+.3f} in Coles's sign, is {tail}."


def fit_text(analysis: FittedRecord) -> str:
    model, unit, sign = analysis.model, analysis.record.unit, analysis.record.sign
    shape = "" if model.family in SHAPELESS else f"The shape is {model.shape:.3f}."
    return (
        f"The {FAMILIES[model.family]} fit to {analysis.extremes_text} has location "
        f"{_plain(sign * model.location, unit)} and scale {_plain(model.scale, unit)}. "
        + (shape_text(model, unit, sign) or shape)
    ).strip()


def spread_text(analysis: FittedRecord, fits: pd.DataFrame) -> str:
    """How far the design value depends on the choice among the fits that the data allow."""
    # A fit that stopped at a limit ends at the largest value, and has an AIC that means nothing.
    fits = fits[fits["converged"]]
    near = fits[fits["aic"] <= fits["aic"].min() + 4]["return_level"]
    levels = " to ".join(dict.fromkeys(f"{level:.4g}" for level in (near.min(), near.max())))
    return (
        f"Fits within 4 of the lowest AIC ({len(near)} of {len(fits)}) give a design value of "
        f"{f'{levels} {analysis.record.unit}'.strip()}."
    )


def form_text(analysis: FittedRecord, period_years: float) -> str:
    """The probability that one extreme exceeds the design value, by FORM and exactly."""
    from icelib.probability import form

    level = float(analysis.model.return_level(period_years, analysis.exposure.per_year))
    with collect_warnings():
        found = form(lambda x: level - x, {"x": analysis.model.distribution})
    by_form = f"{found.pf:.3g} (β = {found.beta:.2f})" if found.converged else "no converged value"
    return (
        "One extreme exceeds the design value with probability "
        f"{1 / (period_years * analysis.exposure.per_year):.3g}. FORM, which is exact for one "
        f"variable, gives {by_form}."
    )


def _level_results(inputs: Inputs, analysis: FittedRecord) -> dict[str, float | None]:
    """The return period of the level, with its limits; None where the fit gives none."""
    keys = [f"level_return_period{end}_years" for end in ("", "_lower", "_upper")]
    if inputs.level is None:
        return dict.fromkeys(keys)
    record, threshold = analysis.record, analysis.extremes.threshold
    level, years = _plain(inputs.level, record.unit, 7), analysis.exposure.years
    if threshold is not None and record.sign * inputs.level < threshold:
        warn(
            f"The level of {level} is milder than the threshold, so the fit gives it no return "
            "period. Choose a threshold that is milder than the level."
        )
        return dict.fromkeys(keys)
    rate, least, most = analysis.level_rates(inputs.level, inputs.confidence)
    if rate < 1e-300:
        warn(
            f"The fit never reaches {level}, so that level has no return period. That does not "
            "prove it safe: a record seldom shows where a tail ends."
        )
    elif rate * years * FAR_PAST_RECORD < 1:
        warn(
            f"The level of {level} lies far past the record. Its return period depends more on "
            "the choice of distribution than on the data."
        )
    elif (
        analysis.exposure.block_hours
        and threshold is None
        and rate > 0.5 * analysis.exposure.per_year
    ):
        warn(
            f"Most of the extremes exceed {level}. Its return period counts at most one exceedance "
            "in each block, so the level is exceeded more often than the return period suggests."
        )
    return {
        k: 1 / r if r >= 1e-300 else None for k, r in zip(keys, (rate, most, least), strict=True)
    }


def _results(inputs: Inputs, analysis: FittedRecord) -> dict[str, Any]:
    record, extremes, exposure = analysis.record, analysis.extremes, analysis.exposure
    level = analysis.return_levels(inputs.return_period_years, inputs.confidence).iloc[0]
    fitted = analysis.parameters(inputs.confidence).set_index("parameter")
    coverage, sign = analysis.coverage, record.sign
    return {
        "return_level": float(level["return_level"]),
        "return_level_lower": float(level["lower"]),
        "return_level_upper": float(level["upper"]),
        **_level_results(inputs, analysis),
        "column": record.column,
        "unit": record.unit,
        "synthetic": record.synthetic,
        "extreme": inputs.extreme,
        "method": extremes.method,
        "distribution": analysis.model.family,
        "estimator": inputs.estimator,
        "location": sign * analysis.model.location,
        "scale": analysis.model.scale,
        "shape": analysis.model.shape,
        **{
            f"{name}_{end}": float(fitted.at[name, end]) if name in fitted.index else None
            for name in ("location", "scale", "shape")
            for end in ("lower", "upper")
        },
        "converged": analysis.model.converged,
        "extreme_count": exposure.count,
        "largest_observed": float((sign * record.values).max()),
        "smallest_observed": float((sign * record.values).min()),
        "threshold": extremes.threshold and sign * extremes.threshold,
        "tail_share": extremes.tail_share,
        "decluster_hours": extremes.decluster_hours,
        "block": extremes.blocks.block if extremes.blocks else inputs.block,
        "block_hours": exposure.block_hours,
        "record_span_days": coverage and coverage.span_s / DAY_S,
        "record_step_s": coverage and coverage.step_s,
        "record_observed_days": coverage and coverage.observed_s / DAY_S,
        "record_observed_s": coverage and coverage.observed_s,
        "observed_days": exposure.days,
        "exposure_years": exposure.years,
        "extremes_per_year": exposure.per_year,
        "extremes_per_day": exposure.per_day,
        "draw_count": inputs.bootstrap_samples,
        "draw_seed": inputs.seed,
        "rate_is_estimated": bool(np.ptp(analysis.draws.rate_factor)),
        **record.counts,
    }


def _record_text(analysis: FittedRecord) -> str:
    """The record's span, its step and the time observed, which a reader must check."""
    coverage = analysis.coverage
    if coverage is None:
        return "The record has no times."
    span, step = duration_text(coverage.span_s), duration_text(coverage.step_s)
    steps = f"a step of {step}" if coverage.regular else f"events {step} apart on average"
    observed = duration_text(coverage.observed_s)
    return f"The record spans {span} with {steps}, and was observed for {observed}."


def _level_words(inputs: Inputs, results: dict[str, Any]) -> tuple[str, str]:
    """How often the level is exceeded: as a sentence, and its interval for a card."""
    period, least, most = (
        results[f"level_return_period{e}_years"] for e in ("", "_lower", "_upper")
    )
    level = f"A level of {_plain(inputs.level or 0, results['unit'], 7)}"
    if period is None:
        return f"{level} lies outside the range of the fit.", ""
    often = once_in(1 / period) if period < 1e9 else "less than once in a billion years"
    lower, upper = (
        about(p or math.inf) if (p or 1) >= 1 else _plain(p, "", 2) for p in (least, most)
    )
    limits = f"{lower} to {upper} years" if (most or math.inf) < 1e12 else f"{lower} years or more"
    verb = "exceeded" if inputs.extreme == "high" else "reached"
    return f"{level} is {verb} {often}.", f"{100 * inputs.confidence:g}% interval {limits}"


def _warn_of_extrapolation(inputs: Inputs, analysis: FittedRecord, level: float) -> None:
    record, period, years = analysis.record, inputs.return_period_years, analysis.exposure.years
    length = counted(float(f"{years:.3g}"), "year")
    if period > FAR_PAST_RECORD * years:
        warn(
            f"The return period of {counted(period, 'year')} is {period / years:,.0f} times the "
            f"{length} of record. This is an extrapolation far past the record, which depends more "
            "on the choice of distribution than on the data.",
            code="extrapolation",
        )
    if period > 10 * years and record.sign * level < record.values.max():
        warn(
            f"The {_plain(period, '', 10)}-year level is {'below' if record.sign > 0 else 'above'} "
            f"the {_plain(record.sign * record.values.max(), record.unit)} already measured in "
            f"{length}. Do not design to it before that is explained.",
            code="level_already_exceeded",
        )


def _headlines(
    inputs: Inputs, analysis: FittedRecord, results: dict[str, Any], named: str, interval: str
) -> tuple[Headline, ...]:
    """The design value, its severe limit, what it compares with, and the years behind it."""
    unit, exposure = analysis.record.unit, analysis.exposure
    end, worst = ("upper", "largest") if analysis.record.sign > 0 else ("lower", "smallest")

    def card(key: str, label: str, unit: str, quality: str, digits: int = 4) -> Headline:
        value = abs(results[key] or 0)
        spec = "" if 1e-3 <= value < 1e9 else _spec(value, digits)
        return Headline(key, label, unit, quality, spec)

    method = f"{FAMILIES[analysis.model.family]} by {_ESTIMATOR_WORDS[inputs.estimator]}"
    if not analysis.model.converged:
        method += ", not converged"
    rows = counted(results["rows_used"], "row")
    compared = card(f"{worst}_observed", f"{worst.title()} on record", unit, f"of {rows}")
    if inputs.level is not None and (results["level_return_period_years"] or math.inf) < 1e9:
        label = f"Return period of {_plain(inputs.level, unit, 7)}"
        limits, spec = (
            _level_words(inputs, results)[1],
            _spec(results["level_return_period_years"], 2),
        )
        compared = Headline("level_return_period_years", label, "years", limits, spec)
    rate = counted(float(f"{exposure.per_year:.3g}"), "extreme")
    return (
        card("return_level", named, unit, method),
        card(f"return_level_{end}", f"{end.title()} limit", unit, interval),
        compared,
        card("exposure_years", "Exposure", "years", f"{exposure.basis}; {rate} a year", 2),
    )


def summarise(inputs: Inputs, analysis: FittedRecord) -> Outcome:
    """The design value, and all that `load_fit` needs to hand the fit on."""
    results, record = _results(inputs, analysis), analysis.record
    _warn_of_extrapolation(inputs, analysis, results["return_level"])
    lower, upper = (_plain(results[f"return_level_{end}"]) for end in ("lower", "upper"))
    interval = f"{100 * inputs.confidence:g}% interval {lower} to {upper}"
    period = _plain(inputs.return_period_years, "", 10)
    named = f"{period}-year {'level' if record.sign > 0 else 'low'}"
    family = FAMILIES[analysis.model.family]
    fit = f"{'an' if family[0] == 'e' else 'a'} {family} fit to {analysis.extremes_text}"
    if record.synthetic:
        fit += " of a synthetic record"
    if not analysis.model.converged:
        fit += ", which did not converge"
    level = _plain(results["return_level"], record.unit)
    sentences = [f"The {named} of {record.name} is {level} ({interval}), by {fit}."]
    if inputs.level is not None:
        sentences.append(_level_words(inputs, results)[0])
    sentences.append(_record_text(analysis))
    headlines = _headlines(inputs, analysis, results, named, interval)
    return Outcome(" ".join(sentences), results, headlines)
