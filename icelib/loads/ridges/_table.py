"""The ridge model fitted to observations, as in Figures 5 to 12 of Chai et al."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from icelib._numbers import Array
from icelib._words import counted
from icelib.errors import InputError, unknown_name, warn
from icelib.probability import Marginal
from icelib.probability.contours import (
    FAMILIES,
    NatafModel,
    fit_with_location,
    log_likelihood,
    nataf_model,
)
from icelib.probability.extremes import ExtremeModel, fit_extremes, standard_level

_VARIABLES = ("layer_m", "flexural_mpa", "crushing_mpa", "keel_m")
_FEWEST = 10
Correlations = Mapping[tuple[str, str], float]


@dataclass(frozen=True, eq=False)
class RidgeSample:
    """One observed variable, with its fit in each family.

    Attributes
    ----------
    column : str
        Its name in messages.
    values : ndarray
        The observations, sorted, in m or MPa.
    fits, aic : mapping
        The fit and Akaike's information criterion, by family.
    family : str
        The family in use, whose fit is `fit` and whose SciPy distribution is `distribution`.
    shares : mapping of float
        Each family's part in the intervals: Akaike's weight, or 1 for a family that was chosen.
    """

    column: str
    values: Array
    fits: Mapping[str, ExtremeModel]
    aic: Mapping[str, float]
    family: str
    shares: Mapping[str, float]

    @property
    def fit(self) -> ExtremeModel:
        return self.fits[self.family]

    @cached_property
    def distribution(self) -> Any:
        return self.fit.distribution

    def paper(self, family: str) -> tuple[Array, Array, Array]:
        """On a family's probability paper: the values, their ranks, and the fit's straight line."""
        fit, count = self.fits[family], len(self.values)
        above = 1 - np.arange(1, count + 1) / (count + 1)
        reduced, x = standard_level(family, above, fit.shape), self.values - fit.location
        if family == "gamma":
            return x, reduced, x / fit.scale
        slope = fit.shape if family == "weibull" else 1 / fit.shape
        return np.log(x), slope * np.log(reduced), slope * np.log(x / fit.scale)


@dataclass(frozen=True)
class Pair:
    """Two variables' correlation over the rows that have both: as observed, and as modelled."""

    rows: int
    observed: float
    physical: float


@dataclass(frozen=True)
class RidgeFit:
    """The variables and the pairs that a table of ridges has enough rows for.

    Attributes
    ----------
    samples : mapping of RidgeSample
        Each fitted variable, by name.
    pairs : mapping
        For each pair of names: its number of `rows`, and its correlation as `observed` and as
        modelled (`physical`).
    """

    samples: Mapping[str, RidgeSample]
    pairs: Mapping[tuple[str, str], Pair]

    def joint(
        self, variables: Mapping[str, Any] | None = None, correlations: Correlations | None = None
    ) -> tuple[Correlations, NatafModel]:
        """The correlations in use and the joint model, with stated ones for what is not fitted.

        Correlations from different rows, and guesses beside them, need not hold together. They
        are then weakened until they do, with a warning.
        """
        variables = {**(variables or {}), **{n: s.distribution for n, s in self.samples.items()}}
        pairs = {**(correlations or {}), **{n: pair.physical for n, pair in self.pairs.items()}}
        for percent in range(100, 0, -5):
            weakened = {names: round(rho * percent / 100, 4) for names, rho in pairs.items()}
            try:
                model = nataf_model(variables, weakened)
            except InputError:
                continue
            if percent < 100:
                warn(f"The correlations cannot all hold at once, so each is cut to {percent}%.")
            return weakened, model
        return pairs, nataf_model(variables, pairs)


def fit_ridges(
    observations: Mapping[str, ArrayLike],
    ridge_count: float = 250_000,
    *,
    families: Mapping[str, str] | None = None,
    keel_minimum_m: float | None = None,
    headings: Mapping[str, str] | None = None,
) -> RidgeFit:
    """Fit each observed variable of a set of ridges, and correlate each pair of them.

    A gamma, a Weibull and a lognormal distribution are fitted by maximum likelihood, and the one
    with the lowest AIC is used. A pair's correlation is that of its ranks' normal scores. A
    variable or a pair with fewer than ten values is left out, with a warning.

    Parameters
    ----------
    observations : mapping of array_like
        Any of `layer_m`, `flexural_mpa`, `crushing_mpa` and `keel_m`, in m and MPa, with one row
        for each ridge. NaN or zero marks a value that was not measured.
    ridge_count : float
        Ridges in the return period. A warning tells of a rival family that is much worse there.
    families : mapping of str, optional
        "gamma", "weibull" or "lognormal" for the variables whose family you choose yourself.
    keel_minimum_m : float, optional
        Lower bound of the keel's distribution, m. By default it is fitted.
    headings : mapping of str, optional
        What to call each variable in messages.

    Returns
    -------
    RidgeFit

    Examples
    --------
    >>> layers_m = stats.gamma(3, scale=0.5).ppf((np.arange(200) + 0.5) / 200)
    >>> sample = fit_ridges({"layer_m": layers_m}).samples["layer_m"]
    >>> sample.family, round(sample.fit.shape, 1)
    ('gamma', 3.0)
    """
    rows, samples = _checked(observations), {}
    for name, values in rows.items():
        heading = (headings or {}).get(name, name)
        usable = np.sort(values[values > 0])
        if zeros := int((values == 0).sum()):
            warn(f"Zeros in {heading} are left out as not measured: {counted(zeros, 'row')}.")
        if len(usable) < _FEWEST or len(np.unique(usable)) < 3:
            warn(f"Column {heading} is not used: a fit needs {_FEWEST} values, not all alike.")
            continue
        location = keel_minimum_m if name == "keel_m" else 0.0
        if location is not None and location >= usable[0]:
            raise InputError(f"keel_minimum_m must lie below the least in {heading}, {usable[0]:g}")
        samples[name] = _sample(heading, usable, location, (families or {}).get(name))
        _warn_of_tail(samples[name], ridge_count)
        if name == "keel_m" and usable[0] > 3:
            warn(
                f"The table has no keel under {usable[0]:.3g} m, so the ridge density must count "
                "only ridges that deep."
            )
    if not samples:
        raise InputError(f"the table of ridges has no variable with {_FEWEST} values: add rows")
    pairs = {}
    for a, b in combinations(samples, 2):
        both = (rows[a] > 0) & (rows[b] > 0)
        x, y = rows[a][both], rows[b][both]
        if len(x) >= _FEWEST and np.ptp(x) and np.ptp(y):
            pairs[a, b] = _pair(x, y, samples[a], samples[b])
        else:
            warn(
                f"Too few rows ({len(x)}) have both {samples[a].column} and {samples[b].column} "
                f"for a correlation, so {'none' if b == 'keel_m' else 'the stated one'} is used."
            )
    return RidgeFit(samples, pairs)


def _checked(observations: Mapping[str, ArrayLike]) -> dict[str, Array]:
    for name in observations:
        if name not in _VARIABLES:
            raise InputError(unknown_name("ridge variable", name, _VARIABLES))
    names = [name for name in _VARIABLES if name in observations]
    advice = "give the observations as columns of one length, each value finite and not negative"
    try:
        table = np.array([observations[name] for name in names], dtype=float)
    except (TypeError, ValueError):
        raise InputError(advice) from None
    if table.ndim != 2 or np.isinf(table).any() or (table < 0).any():
        raise InputError(advice)
    return dict(zip(names, table, strict=True))


def _sample(column: str, values: Array, location: float | None, stated: str | None) -> RidgeSample:
    if stated is not None and stated not in FAMILIES:
        raise InputError(unknown_name("family", stated, FAMILIES))
    fits, aic = _fits(values.tobytes(), location)
    family = stated or min(aic, key=aic.__getitem__)
    odds = {family: 1.0} if stated else {n: np.exp((aic[family] - aic[n]) / 2) for n in fits}
    shares = {name: float(odd / sum(odds.values())) for name, odd in odds.items()}
    return RidgeSample(column, values, fits, aic, family, shares)


def _warn_of_tail(sample: RidgeSample, ridge_count: float) -> None:
    family, largest = sample.family, sample.values[-1]
    levels = {name: float(fit.level(1 / ridge_count)) for name, fit in sample.fits.items()}
    as_good = [name for name, aic in sample.aic.items() if aic < sample.aic[family] + 2]
    rival = max(as_good, key=levels.__getitem__)
    if rival not in sample.shares and levels[rival] > 1.2 * levels[family]:
        warn(
            f"A {rival} distribution fits {sample.column} as well as the {family} in use, and its "
            f"extreme is {levels[rival] / levels[family] - 1:.0%} higher. The intervals leave "
            "that out."
        )
    expected = len(sample.values) * sample.distribution.sf(largest)
    if expected < 0.01:
        warn(
            f"The largest of {sample.column}, {largest:g}, is too large for the {family} fit. "
            "Check that row. If it is right, the fitted tail is too light."
        )


@lru_cache(maxsize=8)
def _fits(data: bytes, location: float | None) -> tuple[dict[str, ExtremeModel], dict[str, float]]:
    x = np.frombuffer(data)
    # A fitted start keeps half a step of rounding, and one mean gap, below the smallest value.
    gap = max(np.diff(np.unique(x)).min() / 2, (x.mean() - x[0]) / len(x))
    fits = {
        family: fit_with_location(x, family, gap)
        if location is None
        else fit_extremes(x, family, threshold=location)
        for family in FAMILIES
    }
    count = 2 + (location is None)
    return fits, {family: 2 * count - 2 * log_likelihood(fit, x) for family, fit in fits.items()}


def _pair(x: Array, y: Array, first: RidgeSample, second: RidgeSample) -> Pair:
    """The correlation of the ranks' normal scores, which one large ridge cannot upset."""
    scores = special.ndtri(stats.rankdata([x, y], axis=1) / (len(x) + 1))
    normal = np.clip(np.corrcoef(scores)[0, 1], -0.98, 0.98)
    # The physical correlation that this gives, by Gauss-Hermite quadrature.
    u, weights = special.roots_hermitenorm(24)
    z = u[:, None] + 0 * u, normal * u[:, None] + np.sqrt(1 - normal**2) * u
    values = [
        Marginal.of(sample.distribution).from_normal(score.ravel())
        for sample, score in zip((first, second), z, strict=True)
    ]
    (xx, xy), (_, yy) = np.cov(values, aweights=np.outer(weights, weights).ravel())
    return Pair(len(x), float(np.corrcoef(x, y)[0, 1]), round(float(xy / np.sqrt(xx * yy)), 4))
