"""Handing a fit of `measured_extremes` to another study, with the limits of its tail."""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, Self

import numpy as np

from icelib._text import decode_text
from icelib.errors import InputError, warn
from icelib.probability.extremes import (
    ESTIMATORS,
    FAMILIES,
    Bootstrap,
    ExtremeModel,
    bootstrap,
    largest_of,
    percentile_limits,
)
from icelib.tables import conversion_factor

_MAX_BYTES = 1_000_000
_FAR_PAST_RECORD = 10


@dataclass(frozen=True, kw_only=True)
class Fit(ExtremeModel):
    """The fitted distribution of one extreme, and how often such an extreme comes.

    `load_fit` makes one.

    Attributes
    ----------
    family, location, scale, shape, converged
        As in `ExtremeModel`, with the location and the scale in `unit`.
    method : str
        How the extremes were taken.
    threshold : float or None
        The value that they exceed, in `unit`.
    tail_share : float
        Their share of all the maxima or peaks, where a threshold was set.
    block_hours : float or None
        The time that each maximum stands for.
    extremes_per_year, extremes_per_day : float
        Their rate per year of service, and per day observed (None if the days are not known).
    count : int
        How many were fitted.
    unit, column : str
        The unit and the name of what was measured.
    warnings : tuple of str
        Those of the study that made the fit.
    synthetic : bool
        Whether the record was labelled as not measured.
    estimator, draw_count, draw_seed, rate_is_estimated
        What fixes the seeded `draws`, which carry the fit's sampling uncertainty.
    """

    method: str
    threshold: float | None
    tail_share: float
    block_hours: float | None
    extremes_per_year: float
    extremes_per_day: float | None
    count: int
    unit: str
    column: str
    warnings: tuple[str, ...]
    synthetic: bool = False
    estimator: str = "likelihood"
    draw_count: int = 0
    draw_seed: int = 0
    rate_is_estimated: bool = False

    @property
    def description(self) -> str:
        kind = "maxima" if self.method in ("maxima", "blocks") else "peaks"
        kind = f"synthetic {kind}" if self.synthetic else kind
        return f"{FAMILIES[self.family]} fit to {self.count} {kind} of {self.column}"

    @property
    def draws(self) -> Bootstrap | None:
        """Equally likely parameters and rate factors, in the fit's unit; None if it has none."""
        if not self.draw_count:
            return None
        unit = _standard_draws(
            ExtremeModel(self.family, 0.0, 1.0, self.shape),
            self.count,
            self.estimator,
            samples=self.draw_count,
            seed=self.draw_seed,
            random_count=self.rate_is_estimated,
        )
        location = self.location + self.scale * unit.location
        return replace(unit, location=location, scale=self.scale * unit.scale)

    def predictive(self, count: float) -> Any:
        """The distribution of the largest of `count` extremes, sampling uncertainty included.

        A fit without draws gives F(x)ⁿ as it stands.
        """
        draws = self.draws
        return largest_of(self.distribution, count) if draws is None else draws.predictive(count)

    def interval(
        self, figure: Callable[[Self], Any], confidence: float = 0.9, most: int = 400
    ) -> tuple[Any, Any]:
        """Lower and upper limits of any figure that follows from a fit; None without draws.

        `figure` is called for up to `most` draws, each a fit with its own parameters and rates.
        """
        if (draws := self.draws) is None:
            return None, None
        rows = np.c_[draws.location, draws.scale, draws.shape, draws.rate_factor][:most].tolist()
        fits = (
            replace(
                self,
                location=location,
                scale=scale,
                shape=shape,
                extremes_per_year=self.extremes_per_year * factor,
                extremes_per_day=self.extremes_per_day and self.extremes_per_day * factor,
                draw_count=0,
            )
            for location, scale, shape, factor in rows
        )
        lower, upper = percentile_limits(np.stack([figure(fit) for fit in fits], -1), confidence)
        return lower, upper


# Draws move with the location and scale, so only the shape has to be simulated.
_standard_draws = lru_cache(maxsize=8)(bootstrap)


def load_fit(path: str | Path, unit: str | None = None) -> Fit:
    """Read the fit that `measured_extremes` stored.

    The fit's warnings are raised again, so that they reach the report that builds on it.

    Parameters
    ----------
    path : str or Path
        Its results.json, or the folder that holds it.
    unit : str, optional
        The unit to convert to, such as "kN/m". A fit of another quantity, or one with no unit, then
        raises an InputError.

    Returns
    -------
    Fit
    """
    file = Path(path).expanduser()
    try:
        file = file / "results.json" if file.is_dir() else file
        if not file.is_file():
            raise InputError(f"fit_file {file} is not there: run measured_extremes first")
        if file.stat().st_size > _MAX_BYTES:
            raise ValueError("too large")
        saved = json.loads(_text_of(file))
        if (saved["study"], saved["format_version"]) != ("measured_extremes", 1):
            raise ValueError("another study or format")
        if saved["results"].get("extreme") == "low":
            raise InputError(
                f"fit_file {file} is a fit of minima, and a load needs maxima: run "
                "measured_extremes with extreme high"
            )
        fit = _from_results(saved["results"], saved["warnings"], unit)
    except InputError:
        raise
    except (
        OSError,
        ValueError,
        OverflowError,
        KeyError,
        TypeError,
        AttributeError,
        RecursionError,
    ):
        raise InputError(
            f"fit_file {file} holds no fit: give the results.json that measured_extremes wrote"
        ) from None
    if fit.synthetic:
        warn("The fit is of a synthetic record, not of measurements: do not design to it.")
    if not fit.draw_count:
        warn(
            "The stored fit does not carry its sampling uncertainty, so it is taken as exact and "
            "gives no interval. Run the fit again."
        )
    for message in fit.warnings:
        warn(f"From the fit: {message}")
    return fit


def _text_of(file: Path) -> str:
    try:
        return decode_text(file.read_bytes())
    except InputError:
        return ""


def _from_results(results: dict[str, Any], warnings: list[str], unit: str | None) -> Fit:
    own_unit, factor = str(results["unit"] or ""), 1.0
    if unit and not own_unit:
        raise InputError(
            f"the fit in fit_file has no unit, and one that converts to {unit} is needed here: run "
            "measured_extremes again with unit set to that of the measurements",
            code="fit_without_unit",
        )
    if unit:
        found = conversion_factor(own_unit, unit)
        if found is None:
            raise InputError(f"fit_file is in {own_unit}, but a fit in {unit} is needed here")
        factor = found

    def positive(key: str) -> float:
        if not 0 < results[key] < math.inf:
            raise ValueError(key)
        return float(results[key])

    draws, seed = int(results.get("draw_count") or 0), int(results.get("draw_seed") or 0)
    estimator = results.get("estimator", "likelihood")
    if draws and not (2 <= draws <= 10_000 and seed >= 0 and estimator in ESTIMATORS):
        raise ValueError("draws")
    return Fit(
        family=results["distribution"],
        location=factor * results["location"],
        scale=factor * positive("scale"),
        shape=float(results["shape"]),
        converged=bool(results["converged"]),
        method=str(results["method"]),
        threshold=None if results["threshold"] is None else factor * results["threshold"],
        tail_share=positive("tail_share"),
        block_hours=results["block_hours"] and positive("block_hours"),
        extremes_per_year=positive("extremes_per_year"),
        extremes_per_day=results["extremes_per_day"] and positive("extremes_per_day"),
        count=int(positive("extreme_count")),
        unit=unit or own_unit,
        column=str(results["column"]),
        warnings=tuple(map(str, warnings)),
        synthetic=bool(results.get("synthetic")),
        estimator=estimator,
        draw_count=draws,
        draw_seed=seed,
        rate_is_estimated=bool(results.get("rate_is_estimated")),
    )


def warn_of_tail(fit: Fit, extremes: float) -> None:
    """Warn if the largest of this many extremes lies far past the record, or meets a bound.

    Parameters
    ----------
    fit : Fit
        From `load_fit`.
    extremes : float
        The number of extremes in the exposure that is assessed. Over ten times those that were
        fitted is far past the record.
    """
    if extremes > _FAR_PAST_RECORD * fit.count:
        warn(
            f"The result is set by the largest of {extremes:,.0f} extremes, but only "
            f"{fit.count} were fitted. It depends on the fitted tail far beyond the record."
        )
    bound = fit.distribution.support()[1]
    if math.isfinite(bound):
        warn(
            f"The fit cannot exceed {bound:,.4g} {fit.unit}. A record seldom proves such a bound, "
            "which errs on the unsafe side. Compare with a Gumbel or exponential fit."
        )
