"""From the extremes of a record to a design value with its interval."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from icelib._numbers import Array
from icelib.errors import InputError
from icelib.probability.extremes import (
    ESTIMATORS,
    FAMILIES,
    FREE_LOCATION,
    SHAPELESS,
    Bootstrap,
    ExtremeModel,
    bootstrap,
    fit_extremes,
    percentile_limits,
    standard_log_cdf,
)
from icelib.records import _diagnostics as diagnostics
from icelib.records._choices import Choices
from icelib.records._coverage import Coverage, find_coverage
from icelib.records._diagnostics import Candidate
from icelib.records._exposure import Exposure, find_exposure
from icelib.records._extraction import Extremes, find_extremes
from icelib.records._record import Record

_USUAL_FAMILY = {
    "maxima": "gumbel",
    "blocks": "gumbel",
    "threshold": "pareto",
    "rayleigh": "weibull",
}
_BLOCK_WORDS = {
    "10min": "ten-minute",
    "1h": "hourly",
    "12h": "twelve-hour",
    "day": "daily",
    "week": "weekly",
    "month": "monthly",
    "winter": "winter",
    "year": "annual",
}


@dataclass(frozen=True)
class FittedRecord:
    """A record, its extremes and exposure, and the fit with its bootstrap. See `fit_record`.

    Attributes
    ----------
    record : Record
        The measurements. Minima are fitted as the maxima of their negatives, and `record.sign`
        turns a level of `model` back. The methods give levels with their measured sign.
    coverage : Coverage or None
        When the record was observed; None if it has no times.
    extremes : Extremes
        The values that were fitted.
    exposure : Exposure
        The years that they stand for.
    model : ExtremeModel
        The distribution of one extreme.
    draws : Bootstrap
        Equally likely parameters, which give the intervals.
    """

    record: Record
    coverage: Coverage | None
    extremes: Extremes
    exposure: Exposure
    model: ExtremeModel
    draws: Bootstrap

    @classmethod
    def of(
        cls,
        record: Record,
        coverage: Coverage | None,
        extremes: Extremes,
        exposure: Exposure,
        *,
        distribution: str | None = None,
        estimator: str = "likelihood",
        bootstrap_samples: int = 1000,
        seed: int = 0,
    ) -> Self:
        """Fit extremes that are already taken. The keywords are those of `fit_record`."""
        family = distribution or _USUAL_FAMILY[extremes.method]
        from_zero = family in ("weibull", "gamma", "lognormal") and extremes.threshold is None
        if record.sign < 0 and from_zero and extremes.values.min() <= 0:
            raise InputError(
                f"a {FAMILIES[family]} fit of minima runs down from zero, but some are not below "
                "it: set threshold, or choose gev, which includes the Weibull of minima"
            )
        model = fit_extremes(extremes.values, family, estimator, extremes.threshold)
        diagnostics.warn_of_sample(record, extremes)
        diagnostics.warn_of_fit(extremes, model, record.sign)
        draws = bootstrap(
            model,
            extremes.values.size,
            estimator,
            samples=bootstrap_samples,
            seed=seed,
            random_count=extremes.threshold is not None or exposure.block_hours is None,
        )
        return cls(record, coverage, extremes, exposure, model, draws)

    @property
    def extremes_text(self) -> str:
        """What was fitted, in words."""
        found, high = self.extremes, self.record.sign > 0
        ends, turns = ("maxima", "peaks") if high else ("minima", "troughs")
        kind = {"maxima": f"given {ends}", "rayleigh": f"Rayleigh {turns}"}.get(found.method, turns)
        if found.blocks:
            kind = f"{_BLOCK_WORDS[found.blocks.block]} {ends}"
        if found.threshold is not None:
            threshold = self.record.sign * found.threshold
            limit = np.format_float_positional(threshold, 4, fractional=False, trim="-")
            kind = f"{kind} {'over' if high else 'under'} {limit} {self.record.unit}"
        return f"{found.values.size:,} {kind}".strip()

    def return_levels(self, periods_years: ArrayLike, confidence: float = 0.95) -> pd.DataFrame:
        """The level of each return period with its lower and upper limit, in the record's unit."""
        periods, rate = np.atleast_1d(periods_years), self.exposure.per_year
        with np.errstate(over="ignore", invalid="ignore"):
            levels = self.model.return_level(periods, rate)
            lower, upper = self.draws.interval(periods, rate, confidence)
        if not np.isfinite([levels, lower, upper]).all():
            raise InputError(
                "the fitted tail is too heavy to extrapolate: choose another distribution"
            )
        # Close to a fitted upper bound, the whole interval can lie a little above the estimate.
        lower, upper = np.minimum(lower, levels), np.maximum(upper, levels)
        if self.record.sign < 0:
            levels, lower, upper = -levels, -upper, -lower
        return pd.DataFrame(
            {"return_period_years": periods, "return_level": levels, "lower": lower, "upper": upper}
        )

    def parameters(self, confidence: float = 0.95) -> pd.DataFrame:
        """The fitted parameters with their intervals. A fixed location is not among them."""
        signs = {"location": self.record.sign, "scale": 1, "shape": 1}
        if self.model.family not in FREE_LOCATION:
            del signs["location"]
        if self.model.family in SHAPELESS:
            del signs["shape"]
        rows = []
        for name, sign in signs.items():
            estimate = sign * getattr(self.model, name)
            lower, upper = percentile_limits(sign * getattr(self.draws, name), confidence)
            rows.append((name, estimate, min(lower, estimate), max(upper, estimate)))
        return pd.DataFrame(rows, columns=["parameter", "estimate", "lower", "upper"])

    def level_rates(self, level: float, confidence: float = 0.95) -> tuple[float, float, float]:
        """How many extremes a year exceed a level, n (1 - F), and the limits of that rate."""

        def rate(fit: ExtremeModel | Bootstrap) -> Array:
            z = (self.record.sign * level - fit.location) / fit.scale
            return -np.expm1(standard_log_cdf(fit.family, z, fit.shape)) * self.exposure.per_year

        best = float(rate(self.model))
        least, most = percentile_limits(rate(self.draws) * self.draws.rate_factor, confidence)
        return best, min(float(least), best), max(float(most), best)

    def candidates(self, estimators: Iterable[str] = ESTIMATORS) -> list[Candidate]:
        """Every family that the extremes admit, by each estimator, for `comparison`."""
        return diagnostics.fit_all(self.extremes, estimators)

    def comparison(self, period_years: float, fits: list[Candidate] | None = None) -> pd.DataFrame:
        """The `candidates` and their return levels, best first. Warns of a better family."""
        table = diagnostics.fits_table(
            fits or self.candidates(), period_years, self.exposure.per_year, self.record.sign
        )
        diagnostics.warn_of_rivals(self.model, table)
        return table

    def ranked(self) -> pd.DataFrame:
        """The extremes beside the fit, rank by rank, for probability plots."""
        ranked = diagnostics.ranked_extremes(self.extremes, self.exposure, self.model)
        ranked[["observed", "fitted"]] *= self.record.sign
        return ranked


def fit_record(
    record: Record,
    distribution: str | None = None,
    *,
    estimator: str = "likelihood",
    bootstrap_samples: int = 1000,
    seed: int = 0,
    **choices: Any,
) -> FittedRecord:
    """Take a record's extremes, fit a distribution to them, and bootstrap the fit.

    With n extremes a year, each with the distribution F, the T-year level x solves
    1 - F(x) = 1 / (n T) (Coles 2001, chapters 3 and 4). The extremes are taken as independent and
    stationary. Fewer than about 20 give a warning.

    Parameters
    ----------
    record : Record
        From `open_record`.
    distribution : str, optional
        "gumbel", "gev", "pareto", "exponential", "weibull", "gamma" or "lognormal". The default is
        Gumbel for maxima, Pareto over a threshold and Weibull for Rayleigh peaks.
    estimator : {"likelihood", "moments", "paper"}
        Maximum likelihood, moments, or least squares on probability paper.
    bootstrap_samples, seed : int
        The number of simulated records behind the intervals, and their seed.
    **choices
        How the extremes are taken and what time they stand for: see `Choices`.

    Returns
    -------
    FittedRecord

    Examples
    --------
    >>> from icelib.records import open_record
    >>> from icelib.resources import shipped
    >>> record = open_record(shipped("data", "examples", "ice_loads.csv"))
    >>> fitted = fit_record(record, block="winter")
    >>> fitted.extremes_text, list(fitted.return_levels([10, 100]))
    ('30 winter maxima', ['return_period_years', 'return_level', 'lower', 'upper'])
    """
    chosen = Choices(distribution=distribution, **choices)
    coverage = find_coverage(record, chosen.gap_days)
    extremes = find_extremes(record, coverage, chosen)
    return FittedRecord.of(
        record,
        coverage,
        extremes,
        find_exposure(record, coverage, extremes, chosen),
        distribution=distribution,
        estimator=estimator,
        bootstrap_samples=bootstrap_samples,
        seed=seed,
    )
