"""Fitting a conditional model of two variables to a record, in the form of DNV-RP-C205."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special, stats

from icelib._numbers import Array, positive
from icelib.errors import InputError, unknown_name, warn
from icelib.probability.contours._joint import Conditional, ConditionalModel, conditional_model
from icelib.probability.extremes import ExtremeModel, fit_extremes

FAMILIES = ("gamma", "weibull", "lognormal")
_FEWEST_BINS = 4


@dataclass(frozen=True, eq=False)
class ConditionalFit:
    """A fitted model of two variables, in the form of DNV-RP-C205.

    Attributes
    ----------
    model : ConditionalModel
        The joint model, for a contour.
    marginal : ExtremeModel
        The distribution of the first variable x.
    log_mean, log_sd : three floats
        (a, b, c). The second variable's logarithm has the mean a + b xᶜ and the sd a + b exp(c x).
    bins : mapping
        The centre, count, log_mean and log_sd of the bins that those curves follow.
    """

    model: ConditionalModel
    marginal: ExtremeModel
    log_mean: tuple[float, float, float]
    log_sd: tuple[float, float, float]
    bins: Mapping[str, Array]


def log_likelihood(fit: ExtremeModel, x: Array) -> float:
    """The log-likelihood of a gamma, Weibull or lognormal fit.

    Parameters
    ----------
    fit : ExtremeModel
        The fit.
    x : array
        The values, all above its location.

    Returns
    -------
    float
    """
    logs, k = np.log((x - fit.location) / fit.scale), fit.shape
    if fit.family == "weibull":
        terms = np.log(k) + k * logs - np.exp(k * logs)
    elif fit.family == "gamma":
        terms = k * logs - np.exp(logs) - special.gammaln(k)
    else:
        terms = -((logs / k) ** 2) / 2 - np.log(k * np.sqrt(2 * np.pi))
    return float((terms - logs).sum() - x.size * np.log(fit.scale))


def fit_with_location(x: Array, family: str, least_gap: float) -> ExtremeModel:
    """The likeliest fit that starts between zero and `least_gap` below the smallest value.

    Nearer to that value the likelihood may have no bound.

    Parameters
    ----------
    x : array
        The values, all above zero.
    family : str
        "gamma", "weibull" or "lognormal".
    least_gap : float
        In the unit of the values, above zero.

    Returns
    -------
    ExtremeModel
    """
    least = x.min()
    # Shape and scale from a few thousand quantiles miss the likelihood only to second order.
    step = max(x.size // 4000, 1)
    few = np.sort(x)[step // 2 :: step]

    def fitted(values: Array, gap: float) -> ExtremeModel:
        location = max(least - gap, 0.0)
        return replace(fit_extremes(values - location, family), location=float(location))

    if least <= least_gap:
        return fitted(x, least)
    found = optimize.minimize_scalar(
        lambda log_gap: -log_likelihood(fitted(few, np.exp(log_gap)), x),
        bounds=np.log([least_gap, least]),
        method="bounded",
        options={"xatol": 0.01},
    )
    return fitted(x, np.exp(found.x))


def fit_conditional_model(
    data: Mapping[str, ArrayLike],
    family: str = "weibull",
    *,
    bin_width: float | None = None,
    fewest_per_bin: int = 10,
) -> ConditionalFit:
    """Fit two positive columns, such as wave height and period: the second is given the first.

    The first is a three-parameter weibull, gamma or lognormal, by likelihood. The second is
    lognormal, with parameters fitted by least squares over bins of the first. The bins' width is
    by default a round one that gives some fifteen. Rows with a NaN are left out.

    This is the baseline of Haselsteiner et al.'s benchmark of contours. Likelihood follows the bulk
    of the record: a tail that falls short of the record's own is warned of.

    Parameters
    ----------
    data : mapping
        Two columns by name, the given one first.
    family : str
        "gamma", "weibull" or "lognormal", for the first column.
    bin_width : float, optional
        In the unit of the first column.
    fewest_per_bin : int
        Bins with fewer values are left out. At least four bins must remain.

    Returns
    -------
    ConditionalFit
    """
    names = list(data)
    if len(names) != 2:
        raise InputError(f"data must hold two columns, not {len(names)}: the given one first")
    if family not in FAMILIES:
        raise InputError(unknown_name("family", family, FAMILIES))
    try:
        columns = np.array([data[name] for name in names], dtype=float)
    except (TypeError, ValueError):
        raise InputError("data must hold two columns of numbers, of one length") from None
    if columns.ndim != 2:
        raise InputError("data must hold two columns of numbers, of one length")
    whole = columns[:, ~np.isnan(columns).any(axis=0)]
    x, y = (positive(f"every {name}", row) for name, row in zip(names, whole, strict=True))
    bins = _bins(x, np.log(y), bin_width, fewest_per_bin)
    centres, top = bins["centre"], bins["centre"][-1]
    marginal = fit_with_location(x, family, 1e-5 * x.min())
    mean = _curve(lambda c: centres**c, bins["log_mean"], (-3, 4), free=True)
    sd = _curve(lambda c: np.exp(c * centres), bins["log_sd"], (-12 / top, 4 / top), free=False)

    def log_sd(first: Array) -> Array:
        return sd[0] + sd[1] * np.exp(sd[2] * first)

    def median(first: Array) -> Array:
        return np.exp(mean[0] + mean[1] * first ** mean[2])

    # Conditional reads the names of a function's arguments, and a column's may be any text.
    second = Conditional(stats.lognorm, s=1.0)._given(names[0], s=log_sd, scale=median)
    model = conditional_model({names[0]: marginal.distribution, names[1]: second})
    level = float(marginal.level(1 / x.size))
    if (above := int((x > level).sum())) > 10:
        warn(
            f"The fitted tail of {names[0]} is too light: {above} values exceed {level:.4g}, where "
            "one should. Its contours lie inside the record's extremes."
        )
    return ConditionalFit(model, marginal, mean, sd, bins)


def _bins(x: Array, logs: Array, width: float | None, fewest: int) -> dict[str, Array]:
    advice = f"{_FEWEST_BINS} bins of {fewest} values are needed: give more data, or another width"
    if fewest < 2 or x.size < _FEWEST_BINS * fewest or not np.ptp(x):
        raise InputError(advice)
    if width is None:
        widths = np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10(np.ptp(x) / 15))
        width = widths[np.abs(np.log(widths * 15 / np.ptp(x))).argmin()]
    if np.ptp(x) > 1e6 * positive("bin_width", width):
        raise InputError("bin_width gives over a million bins: widen it")
    first = x.min() // width
    index = (x // width - first).astype(int)
    count = np.bincount(index)
    mean = np.bincount(index, logs) / np.maximum(count, 1)
    sd = np.sqrt(np.bincount(index, (logs - mean[index]) ** 2) / np.maximum(count, 1))
    full = np.flatnonzero(count >= fewest)
    if len(full) < _FEWEST_BINS:
        raise InputError(advice)
    if sd[full].max() < 1e-9:
        raise InputError("the second column does not scatter within the bins: check it")
    centre = (first + full + 0.5) * width
    return {"centre": centre, "count": count[full], "log_mean": mean[full], "log_sd": sd[full]}


def _curve(
    basis: Callable[[float], Array], y: Array, limits: tuple[float, float], free: bool
) -> tuple[float, float, float]:
    """Least squares for a + b basis(c). Unless `free`, a and b are kept from being negative."""

    def solved(c: float) -> tuple[float, Array]:
        design = np.column_stack([np.ones(len(y)), basis(c)])
        found = np.linalg.lstsq(design, y)[0] if free else optimize.nnls(design, y)[0]
        return float(np.sum((design @ found - y) ** 2)), found

    grid, step = np.linspace(*limits, 30, retstep=True)
    near = min(grid, key=lambda c: solved(c)[0])
    bounds, options = (near - step, near + step), {"xatol": 1e-7 * step}
    c = optimize.minimize_scalar(lambda c: solved(c)[0], bounds=bounds, options=options).x
    a, b = solved(c)[1]
    return float(a), float(b), float(c)
