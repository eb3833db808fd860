"""Telling a factor's effect from noise in a balanced factorial experiment with repeats."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import stats

CONFIDENCE = 0.95


def half_width(standard_error: object, samples: object) -> np.ndarray:
    """Half of Student's 95% interval."""
    quantile = stats.t.ppf((1 + CONFIDENCE) / 2, np.asarray(samples) - 1)
    return np.asarray(quantile * np.asarray(standard_error))


def factor_effects(values: np.ndarray, factors: Sequence[str]) -> pd.DataFrame:
    """Analysis of variance of `values`, which has an axis for each factor and a last for repeats.

    For each factor: the span of its level means, and the F test's probability that noise alone
    would move them as much.
    """
    noise = values.var(axis=-1, ddof=1).mean()
    rows = []
    for axis, factor in enumerate(factors):
        means = _level_means(values, axis)
        ratio = values.size / means.size * means.var(ddof=1) / noise if noise > 0 else np.inf
        chance = stats.f.sf(ratio, means.size - 1, values.size - values[..., 0].size)
        rows.append((factor, np.ptp(means), np.sqrt(noise), chance))
    return pd.DataFrame(rows, columns=["factor", "span", "noise_sd", "p_value"])


def variance_shares(values: np.ndarray, factors: Sequence[str], seed: int) -> pd.DataFrame:
    """The share of the variance due to each factor alone, to interactions, and to noise.

    Levels weigh equally. The 95% intervals come from drawing the repeats again, with normal noise.
    """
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
