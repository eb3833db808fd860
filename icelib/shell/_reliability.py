"""From a lifetime load and a member's capacity to the index, its interval and the size needed."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from icelib._numbers import Array, Values, check_sizes, plain, require, size
from icelib.errors import InputError, collect_warnings
from icelib.probability import Marginal
from icelib.shell._load import LifetimeLoad, _Draws, _Scaled
from icelib.shell._safety import YieldStress

_LIMIT = 20.0
# The standard normal values at which a variable is tabulated: closest where an index matters.
_U = 2.5 * np.sinh(np.linspace(-3.3, 3.3, 221))
_ALONG = np.linspace(-1, 1, 49)
# A scatter this small stands for none, so that one formula serves a constant too.
_LEAST_COV = 1e-7
_MOST_ALTERNATIVES = 200


@dataclass(frozen=True)
class ModelFactors:
    """The true load over the modelled one, and the true capacity over the formula's.

    Parameters
    ----------
    load_bias, load_cov, capacity_bias, capacity_cov
        The mean and the COV (at most 2) of each lognormal factor. The defaults switch both off.
    """

    load_bias: float = 1.0
    load_cov: float = 0.0
    capacity_bias: float = 1.0
    capacity_cov: float = 0.0

    def __post_init__(self) -> None:
        check_sizes(load_bias=self.load_bias, capacity_bias=self.capacity_bias)
        require(vars(self), load_cov=(0, 2), capacity_cov=(0, 2))

    @property
    def log_moments(self) -> tuple[float, float]:
        """Mean and sd of the logarithm of the load's factor over the capacity's."""
        load, capacity = math.log1p(self.load_cov**2), math.log1p(self.capacity_cov**2)
        mean = math.log(self.load_bias / self.capacity_bias) - load / 2 + capacity / 2
        return mean, math.sqrt(load + capacity)


_OFF = ModelFactors()


@dataclass(frozen=True)
class Index:
    """A member's safety index over the life, and its probability of damage.

    Attributes
    ----------
    beta, pf
        The index and the probability, for the load as fitted.
    low, high
        The index's limits for the load's sampling error; None where that is unknown.
    predictive_beta, predictive_pf
        From the mean probability over that error. These are the ones to decide by.
    """

    beta: float
    pf: float
    low: float | None
    high: float | None
    predictive_beta: float
    predictive_pf: float


@dataclass(frozen=True)
class Required:
    """The size that meets a target: for the load as fitted, its interval, and predictively.

    Attributes
    ----------
    size, low, high, predictive
        As in `Index`. A size that is out of reach is None, and so are the limits of a load without
        alternatives.
    """

    size: float | None
    low: float | None
    high: float | None
    predictive: float | None


@dataclass(frozen=True, eq=False)
class Reliability:
    """One load against members of one steel. Damage is X_R × factor × yield stress < X_S × load.

    This is the limit state of Kujala (2008), for a capacity formula of your own. For a ship's plate
    and frames, use `assess`. A member's `factor` is its capacity at a yield stress of 1 MPa.

    Parameters
    ----------
    load
        A LifetimeLoad, or any distribution of the life's largest load.
    steel
        The yield stress.
    factors
        The model factors X_S and X_R.
    alternatives
        Equally likely versions of the load: a list of distributions, or one with arrays for
        parameters.
    confidence
        The share of the alternatives that an interval holds.

    Notes
    -----
    The probability is integrated, to about 0.001 in the index (0.003 under the heaviest tails).
    The index is held within ±20.

    Examples
    --------
    >>> from icelib.shell import sea_area_load
    >>> kemira = Reliability(sea_area_load("Bay of Bothnia", 980), YieldStress(290, 22.4))
    >>> round(kemira.index(10.739).beta, 2)
    2.23
    """

    load: Any
    steel: YieldStress
    factors: ModelFactors = _OFF
    alternatives: Any = None
    confidence: float = 0.9

    def __post_init__(self) -> None:
        check_sizes(mean_mpa=self.steel.mean_mpa)
        size("sd_mpa", self.steel.sd_mpa, zero_allowed=True)
        require(vars(self), confidence=(0.01, 0.999))

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        """Quantiles at _U, of the fitted load and then its alternatives; and their weights."""
        load, others = self.load, self.alternatives
        if isinstance(load, LifetimeLoad):
            load, others = load.largest, load.alternatives if others is None else others
        fitted = _quantiles(load)
        if len(fitted) != 1:
            raise InputError("the load must be one distribution: give the others as alternatives")
        rows, weights = _thinned(_quantiles(() if others is None else others))
        return np.vstack([fitted, rows]), weights

    @property
    def _loads(self) -> Array:
        return self._table[0]

    def _limits(self, values: Array) -> tuple[float, float]:
        """The limits of the central share `confidence` of the alternatives' values."""
        order = np.argsort(values)
        weights = self._table[1][order]
        tails = (1 - self.confidence) / 2, (1 + self.confidence) / 2
        low, high = np.interp(tails, np.cumsum(weights) - weights / 2, values[order])
        return float(low), float(high)

    def _predictive(self, indices: Array) -> float:
        """The index of the alternatives' mean probability."""
        weights = self._table[1]
        side = -1.0 if weights @ special.ndtr(-indices) > 0.5 else 1.0
        return float(-side * special.ndtri(weights @ special.ndtr(-side * indices)))

    def _indices(self, factor: Any, loads: Array) -> Array:
        mean, sd = self.factors.log_moments
        ratios = loads * (math.exp(mean) / (factor * self.steel.mean_mpa))
        cov = self.steel.sd_mpa / self.steel.mean_mpa
        return np.clip(_integrate(_strength_to_normal(ratios, cov, sd)), -_LIMIT, _LIMIT)

    def index(self, factor: float) -> Index:
        """The index of a member, its interval, and its predictive value."""
        indices = self._indices(size("factor", factor), self._loads)
        fitted, others = float(indices[0]), indices[1:]
        low, high = self._limits(others) if others.size else (None, None)
        predictive = self._predictive(others) if others.size else fitted
        pf, predictive_pf = map(float, special.ndtr([-fitted, -predictive]))
        return Index(fitted, pf, low, high, predictive, predictive_pf)

    def beta(self, factors: ArrayLike) -> Values:
        """The predictive index of each of many members."""
        given = size("factor", factors)
        if len(self._loads) == 1:
            found = self._indices(given.reshape(-1, 1), self._loads)
        else:
            others = self._loads[1:]
            found = np.array([self._predictive(self._indices(f, others)) for f in given.flat])
        return plain(found.reshape(given.shape))

    def load_quantile(self, probability: float) -> float:
        """The fitted load that the life stays below with a probability, without model factors."""
        return float(np.interp(special.ndtri(probability), _U, self._loads[0]))

    def load_interval(self, probability: float) -> tuple[float, float] | None:
        """The limits of that load for the sampling error, if it is known."""
        levels = [np.interp(special.ndtri(probability), _U, row) for row in self._loads[1:]]
        return self._limits(np.array(levels)) if levels else None

    def required(
        self,
        target_beta: float,
        factor_at: Callable[[float], Any] | None = None,
        sizes: tuple[float, float] = (1e-3, 1e3),
    ) -> Required:
        """The size within `sizes` at which `factor_at(size)`, which rises, meets the target.

        Without `factor_at`, the size is the factor itself. A size that the least one would exceed
        is given as the least.
        """
        require({"target_beta": target_beta}, target_beta=(-10, 10))
        if target_beta not in self._solved:
            self._solved[target_beta] = self._required_factors(target_beta)
        factors = self._solved[target_beta]
        if factor_at is None:
            return Required(*factors)
        found = {factor: _size_for(factor, factor_at, sizes) for factor in set(factors)}
        return Required(*(found[factor] for factor in factors))

    @cached_property
    def _solved(self) -> dict[float, tuple[float | None, ...]]:
        return {}

    def _required_factors(self, target: float) -> tuple[float | None, ...]:
        loads = self._loads
        likely = loads[0, (target <= _U) & (loads[0] > 0)]
        start = math.log((likely[0] if likely.size else 1.0) / self.steel.mean_mpa)
        fitted = _root(lambda c: self._indices(math.exp(c), loads[:1])[0] - target, start)
        if len(loads) == 1:
            return fitted, None, None, fitted
        others = cache(lambda c: self._indices(math.exp(c), loads[1:]))
        near = math.log(fitted) if fitted else start
        return (
            fitted,
            _root(lambda c: self._limits(others(c))[1] - target, near),
            _root(lambda c: self._limits(others(c))[0] - target, near),
            _root(lambda c: self._predictive(others(c)) - target, near),
        )


def _thinned(rows: Array) -> tuple[Array, Array]:
    """At most 200 rows and their weights. Of more, the mildest and the worst are all kept."""
    count = len(rows)
    if count <= _MOST_ALTERNATIVES:
        return rows, np.ones(count) / max(count, 1)
    order = np.argsort(rows[:, np.searchsorted(_U, 2.0)])
    shares = np.r_[0, special.ndtr(np.linspace(-3.3, 3.3, _MOST_ALTERNATIVES - 1)), 1]
    edges = np.unique(np.round(count * shares)).astype(int)
    return rows[order[(edges[:-1] + edges[1:]) // 2]], np.diff(edges) / count


def _quantiles(load: Any) -> Array:
    """A row of quantiles at _U for each distribution that this holds."""
    rows: Any
    if isinstance(load, _Scaled):
        return load.factor * _quantiles(load.base)
    if isinstance(load, Sequence):
        return np.vstack([np.empty((0, len(_U))), *map(_quantiles, load)])
    with np.errstate(all="ignore"):
        if isinstance(load, _Draws):
            rows = load.draws.largest(special.ndtr(-_U), load.count).T
        else:
            one = Marginal.of(load.largest if isinstance(load, LifetimeLoad) else load, "the load")
            if len(one.shape) > 1:
                raise InputError("the parameters of the load's alternatives must be flat lists")
            rows = one.from_normal(_U[:, None]).T
    # A heavy tail overflows far out, where its value no longer matters.
    return np.maximum.accumulate(np.clip(np.nan_to_num(rows, nan=-1e100), -1e100, 1e100), axis=1)


def _integrate(strength_u: Array) -> Array:
    """The index of each row, which holds the strength's normal value that meets the load at _U.

    As in `exact_probability`, the axes are turned by 45°, so that no boundary is steep, however
    narrow either variable is: pf = ∫ φ(v) Φ(-w(v)) dv.
    """
    strength_u = np.clip(strength_u, -1e9, 1e9)
    along, across = (_U + strength_u) / math.sqrt(2), (_U - strength_u) / math.sqrt(2)
    middle = np.array([np.interp(0, v, w) for v, w in zip(along, across, strict=True)])
    nodes = np.sqrt(np.minimum(middle**2, 4 * _LIMIT**2) + 50)[:, None] * _ALONG
    boundary = np.array([np.interp(*row) for row in zip(nodes, along, across, strict=True)])
    # The smaller of the two probabilitys is summed, so that a negative index keeps its digits.
    side = np.where(middle < 0, -1.0, 1.0)
    weights = np.exp(-(nodes**2) / 2)
    tail = (weights * special.ndtr(-side[:, None] * boundary)).sum(axis=1) / weights.sum(axis=1)
    return -side * special.ndtri(tail)


def _strength_to_normal(ratios: Array, cov: float, log_sd: float) -> Array:
    """Φ⁻¹ of the probability that Y / X < ratio, for Y normal about 1 and ln X normal about 0."""
    cov = max(cov, _LEAST_COV)
    if log_sd < 1e-3 * cov:
        return (ratios - 1) / cov
    return np.interp(np.log(np.maximum(ratios, 1e-300)), *_strength_table(cov, log_sd))


@lru_cache(maxsize=32)
def _strength_table(cov: float, log_sd: float) -> tuple[Array, Array]:
    spread = math.hypot(cov, log_sd)
    logs = spread * _U
    u = -_integrate((np.exp(logs[:, None] + log_sd * _U) - 1) / cov)
    inside = np.abs(u) < 1.5 * _LIMIT
    logs, u = logs[inside], np.maximum.accumulate(u[inside])
    # Straight on at both ends, but never below the probability that a normal steel has no strength.
    floor = min(-1 / cov, u[0])
    ends = logs[0] - spread * (u[0] - floor) - 1e-9, logs[-1] + 1e3
    return np.r_[ends[0], logs, ends[1]], np.r_[floor, u, u[-1] + 1e3 / spread]


def _root(excess: Callable[[float], Any], start: float) -> float | None:
    """The factor at whose logarithm a rising function is zero."""
    side = 1.0 if excess(start) < 0 else -1.0
    for reach in (0.25, 1.0, 4.0, 16.0, 64.0):
        if side * excess(start + side * reach) >= 0:
            return math.exp(optimize.brentq(excess, start, start + side * reach, xtol=1e-6))
    # Where the life seldom brings a load at all, any member meets the target.
    return None if side > 0 else math.exp(start - 64.0)


def _size_for(
    factor: float | None, factor_at: Callable[[float], Any], sizes: tuple[float, float]
) -> float | None:
    least, most = sizes
    with collect_warnings():
        if factor is None or factor_at(most) < factor:
            return None
        if factor_at(least) >= factor:
            return least
        # Capacities are near powers of the size, and so near straight in logarithms.
        ends = math.log(max(least, 1e-9 * most)), math.log(most)
        found = optimize.brentq(
            lambda x: math.log(max(factor_at(math.exp(x)), 1e-300) / factor), *ends, xtol=1e-9
        )
    return math.exp(found)
