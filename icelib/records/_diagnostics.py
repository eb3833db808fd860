"""Judging a fit: against the other fits, against the sample, and across thresholds."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
from scipy import stats

from icelib.errors import InputError, warn
from icelib.probability.extremes import (
    ESTIMATORS,
    FAMILIES,
    ExtremeModel,
    fit_extremes,
    parameter_count,
    plotting_positions,
)
from icelib.records._exposure import Exposure
from icelib.records._extraction import Extremes, peaks_over
from icelib.records._record import Record

FEW_EXTREMES = 20
FAR_PAST_RECORD = 4
_CLEAR_AIC_LEAD = 10
_POINTS = 400


@dataclass(frozen=True)
class Candidate:
    """A fit, and how well it fits.

    Attributes
    ----------
    model : ExtremeModel
        The fitted distribution.
    estimator : str
        How it was fitted.
    aic : float
        Akaike's criterion, 2 k - 2 ln L. It is NaN if the fit rules out an observed value.
    distance : float
        The Kolmogorov-Smirnov distance between the fitted and the empirical distribution.
    """

    model: ExtremeModel
    estimator: str
    aic: float
    distance: float


def fit_all(extremes: Extremes, estimators: Iterable[str] = ESTIMATORS) -> list[Candidate]:
    """Every family that the extremes admit, by each estimator."""
    ranked, found = np.sort(extremes.values), []
    steps = np.arange(ranked.size + 1) / ranked.size
    for family, estimator in product(FAMILIES, estimators):
        with suppress(InputError), np.errstate(all="ignore"):
            model = fit_extremes(ranked, family, estimator, extremes.threshold)
            fitted = model.distribution
            aic = 2 * (parameter_count(family, extremes.threshold) - fitted.logpdf(ranked).sum())
            cdf = fitted.cdf(ranked)
            distance = max((cdf - steps[:-1]).max(), (steps[1:] - cdf).max())
            found.append(Candidate(model, estimator, aic if np.isfinite(aic) else np.nan, distance))
    return found


def fits_table(
    fits: list[Candidate], period_years: float, per_year: float, sign: int = 1
) -> pd.DataFrame:
    """The fits and their return levels, with the lowest AIC first and the unconverged last."""
    with np.errstate(over="ignore"):
        table = pd.DataFrame(
            {
                "distribution": fit.model.family,
                "estimator": fit.estimator,
                "location": sign * fit.model.location or 0.0,
                "scale": fit.model.scale,
                "shape": fit.model.shape,
                "return_level": sign * float(fit.model.return_level(period_years, per_year)),
                "aic": fit.aic,
                "distance": fit.distance,
                "converged": fit.model.converged,
            }
            for fit in fits
        )
    return table.sort_values(["converged", "aic"], ascending=[False, True], ignore_index=True)


def ranked_extremes(extremes: Extremes, exposure: Exposure, model: ExtremeModel) -> pd.DataFrame:
    """The sample beside the fit, rank by rank. A long sample is thinned, but not at its top."""
    count = extremes.values.size
    ranks = np.arange(count)
    if count > _POINTS:
        ranks = count - np.unique(np.geomspace(1, count, _POINTS).round().astype(int))[::-1]
    observed, exceedance = np.sort(extremes.values)[ranks], plotting_positions(count)[ranks]
    with np.errstate(over="ignore"):
        fitted_probability = model.distribution.cdf(observed)
    return pd.DataFrame(
        {
            "observed": observed,
            "fitted": model.level(exceedance),
            "empirical_probability": 1 - exceedance,
            "fitted_probability": fitted_probability,
            "return_period_years": 1 / (exceedance * exposure.per_year),
        }
    )


def threshold_scan(record: Record, extremes: Extremes, confidence: float = 0.95) -> pd.DataFrame:
    """Mean excess and Pareto shape against the threshold (Coles 2001, section 4.3).

    Where the Pareto model holds, the first is a straight line and the second is level. The bands
    are the large-sample ones, sd / sqrt(n) and (1 + shape) / sqrt(n); the second needs a shape
    above -0.5. Given maxima, Rayleigh peaks and thresholded blocks stand in for the record.

    Parameters
    ----------
    record : Record
        The measurements.
    extremes : Extremes
        Those taken from it, which set the range of thresholds and the declustering time.
    confidence : float
        The confidence level of the bands.

    Returns
    -------
    pandas.DataFrame
        For up to 20 thresholds: the peaks, the mean excess and the shape, each with its margin.
    """
    whole = extremes.method == "threshold" or bool(extremes.blocks and extremes.threshold is None)
    values = record.values if whole else extremes.values
    ranked = np.sort(values)
    above = int(np.count_nonzero(values >= extremes.values.min()))
    lowest, rows = ranked[-min(5 * above, 50_000, values.size)], []
    width = stats.norm.isf((1 - confidence) / 2)
    for level in np.unique(np.linspace(lowest, ranked[-min(11, values.size)], 20)):
        kept = peaks_over(record, level, extremes.decluster_hours or 0) if whole else values > level
        excess = values[kept] - level
        if excess.size < 10:
            continue
        with suppress(InputError):
            model = fit_extremes(excess, "pareto", threshold=0)
            shape = model.shape if model.converged else np.nan
            margin = width / np.sqrt(excess.size)
            shape_margin = margin * (1 + shape) if shape > -0.5 else np.nan
            rows.append(
                (
                    record.sign * level,
                    excess.size,
                    excess.mean(),
                    margin * excess.std(ddof=1),
                    shape,
                    shape_margin,
                )
            )
    names = ["threshold", "peaks", "mean_excess", "mean_excess_margin", "shape", "shape_margin"]
    return pd.DataFrame(rows, columns=names)


def warn_of_sample(record: Record, extremes: Extremes) -> None:
    """Warn if the extremes are few, drift, or depend on one another."""
    count = extremes.values.size
    if count < FEW_EXTREMES:
        warn(
            f"There are only {count} extremes, which is too few: a reliable fit needs about "
            f"{FEW_EXTREMES}.",
            code="few_extremes",
        )
    if record.clock is None or count < FEW_EXTREMES:
        return
    ranks = stats.rankdata(extremes.values)
    ranks = (ranks - ranks.mean()) / ranks.std()
    trend, serial = np.corrcoef(ranks, np.arange(count))[0, 1], np.mean(ranks[1:] * ranks[:-1])
    # Both large enough to matter, and beyond chance at about the 1% level.
    limit = max(0.3, 2.6 / np.sqrt(count))
    if abs(trend) > limit:
        warn(
            f"The extremes {'rise' if record.sign * trend > 0 else 'fall'} with time (rank "
            f"correlation {record.sign * trend:.2f}), but the fit assumes no trend."
        )
    elif serial > limit:
        warn(
            f"Successive extremes are not independent (rank correlation {serial:.2f}), so the "
            "interval is too narrow. Take longer blocks, or decluster."
        )


def warn_of_fit(extremes: Extremes, model: ExtremeModel, sign: int = 1) -> None:
    """Warn if the fit did not settle, or cannot account for the largest value."""
    if not model.converged:
        warn(
            f"The fit did not converge: it stopped at a limit, with shape {model.shape:+.2f}. Do "
            "not use it; choose the Gumbel or the exponential, or take more extremes."
        )
    elif model.family in ("gev", "pareto") and model.shape < -0.5:
        warn(
            f"The shape, {model.shape:.2f}, is below -0.5: the fit ends just past the most extreme "
            "value, and its interval is not reliable."
        )
    largest = extremes.values.max()
    with np.errstate(all="ignore"):
        below = np.exp(extremes.values.size * model.distribution.logcdf(largest))
    if below > 0.99:
        warn(
            "The fit gives a probability of under 1% to a value as extreme as the "
            f"{sign * largest:.4g} on record. Either that value is faulty, or the fitted tail is "
            "too light and the result is unsafe."
        )
    elif below < 0.001:
        warn(
            f"The fit expects values well past the {sign * largest:.4g} on record: its tail is too "
            "heavy."
        )


def warn_of_rivals(model: ExtremeModel, comparison: pd.DataFrame) -> None:
    """Warn if another family explains the same extremes clearly better."""
    fits = comparison[comparison["estimator"] == "likelihood"].dropna(subset="aic")
    own, rivals = fits[fits["distribution"] == model.family], fits[fits["converged"]]
    if len(own) and len(rivals):
        best = rivals.iloc[0]
        if (lead := own["aic"].iloc[0] - best["aic"]) > _CLEAR_AIC_LEAD:
            warn(
                f"The {FAMILIES[best['distribution']]} distribution fits clearly better (AIC lower "
                f"by {lead:,.0f}), and gives {best['return_level']:,.5g}."
            )
