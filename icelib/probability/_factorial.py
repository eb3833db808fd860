"""Telling a factor's effect from noise in a balanced factorial experiment with repeats."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

if TYPE_CHECKING:
    import pandas as pd

CONFIDENCE = 0.95


def half_width(standard_error: ArrayLike, samples: ArrayLike) -> np.ndarray:
    """Half of Student's 95% interval."""
    quantile = stats.t.ppf((1 + CONFIDENCE) / 2, np.asarray(samples) - 1)
    return np.asarray(quantile * np.asarray(standard_error))


def factor_effects(values: np.ndarray, factors: Sequence[str]) -> "pd.DataFrame":
    """Tell each factor's effect from noise, by analysis of variance of a balanced experiment.

    Parameters
    ----------
    values : ndarray
        The results, with an axis for each factor's levels and a last one for at least two repeats.
    factors : sequence of str
        The factors' names, in the order of the axes.

    Returns
    -------
    DataFrame
        For each `factor`: the `span` of its level means and the `noise_sd` of one result, both in
        the unit of the values, and the F test's `p_value`, the probability that noise alone would
        move the means as much.

    Examples
    --------
    >>> effects = factor_effects(np.array([[1.0, 1.2], [3.0, 3.2]]), ["speed"])
    >>> float(effects["span"][0].round(3)), float(effects["p_value"][0].round(3))
    (2.0, 0.005)
    """
    import pandas as pd

    noise = values.var(axis=-1, ddof=1).mean()
    rows = []
    for axis, factor in enumerate(factors):
        means = _level_means(values, axis)
        ratio = values.size / means.size * means.var(ddof=1) / noise if noise > 0 else np.inf
        chance = stats.f.sf(ratio, means.size - 1, values.size - values[..., 0].size)
        rows.append((factor, np.ptp(means), np.sqrt(noise), chance))
    return pd.DataFrame(rows, columns=["factor", "span", "noise_sd", "p_value"])


def variance_shares(values: np.ndarray, factors: Sequence[str], seed: int) -> "pd.DataFrame":
    """The share of a result's variance due to each factor alone, to interactions, and to noise.

    A factor's share is the variance of its level means, less what noise alone would give them.
    Levels weigh equally. The intervals come from drawing the repeats again, with normal noise.

    Parameters
    ----------
    values, factors
        As for `factor_effects`.
    seed : int
        Seed of those draws.

    Returns
    -------
    DataFrame
        For each `source`: its `share_percent`, and the 95% interval from `low_percent` to
        `high_percent`.
    """
    import pandas as pd

    cells, noise = values.mean(axis=-1, keepdims=True), values.var(axis=-1, ddof=1).mean()
    draws = np.random.default_rng(seed).normal(cells, np.sqrt(noise), (1000, *values.shape))
    low, high = np.percentile([_shares(draw) for draw in draws], [2.5, 97.5], axis=0)
    return pd.DataFrame(
        {
            "source": [*factors, "interactions", "noise"],
            "share_percent": _shares(values),
            "low_percent": low,
            "high_percent": high,
        }
    )


def _level_means(values: np.ndarray, axis: int) -> np.ndarray:
    return np.asarray(np.moveaxis(values, axis, 0).reshape(values.shape[axis], -1).mean(axis=1))


def _shares(values: np.ndarray) -> np.ndarray:
    noise = values.var(axis=-1, ddof=1).mean()

    def signal(means: np.ndarray) -> float:
        # Noise alone scatters the means by this much, which is taken off.
        return float(means.var() - noise * (means.size - 1) / values.size)

    main = [signal(_level_means(values, axis)) for axis in range(values.ndim - 1)]
    parts = np.maximum([*main, signal(values.mean(axis=-1)) - sum(main), noise], 0)
    return np.asarray(100 * parts / (parts.sum() or 1))
