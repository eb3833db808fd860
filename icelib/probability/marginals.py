"""One variable to and from a standard normal one: x = F⁻¹(Φ(u)), accurate in both tails.

Φ(u) rounds to 1 beyond u = 8.3, so the common families use closed forms in ln Φ, and the others
take the upper tail from the survival function.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from icelib._numbers import Array, Values, common_shape, finite, plain
from icelib.errors import InputError
from icelib.probability.distributions import Variable

# Φ(-u) is the smallest normal float at about this u.
U_LIMIT = 37.5

_TABLE_LIMIT = 8.0
_TABLE_STEPS_PER_UNIT = 128


def _exponential(u: Array) -> Array:
    """-ln(1 - Φ(u))."""
    return -special.log_ndtr(-u)


def _gumbel(u: Array) -> Array:
    """-ln(-ln Φ(u)), which tends to -ln Φ(-u) before ln Φ(u) underflows."""
    x = -np.log(-special.log_ndtr(np.minimum(u, U_LIMIT)))
    far = u > U_LIMIT
    return np.where(far, _exponential(u), x) if far.any() else x


def _stretched(x: Array, shape: Array) -> Array:
    """(exp(shape x) - 1)/shape, which is x at a shape of zero."""
    return x * special.exprel(shape * x)


# The variable of location 0 and scale 1, from u and SciPy's shape parameters.
_CLOSED_FORMS: dict[type, Callable[..., Array]] = {
    type(stats.norm): lambda u: u,
    type(stats.lognorm): lambda u, s: np.exp(s * u),
    type(stats.uniform): special.ndtr,
    type(stats.expon): _exponential,
    type(stats.rayleigh): lambda u: np.sqrt(2 * _exponential(u)),
    type(stats.weibull_min): lambda u, c: _exponential(u) ** (1 / c),
    type(stats.genpareto): lambda u, c: _stretched(_exponential(u), c),
    type(stats.gumbel_r): _gumbel,
    type(stats.gumbel_l): lambda u: -_gumbel(-u),
    type(stats.genextreme): lambda u, c: _stretched(_gumbel(u), -c),
}
_CHEAP = (type(stats.norm), type(stats.lognorm))
_POSITIVE_SHAPE = (type(stats.lognorm), type(stats.weibull_min))
# The special functions behind SciPy's ppf and isf, without the cost of its argument checks.
_QUANTILES = {
    type(stats.gamma): (
        lambda p, a: special.gammaincinv(a, p),
        lambda p, a: special.gammainccinv(a, p),
    ),
}


def _by_tails(
    lower: Callable[..., Array], upper: Callable[..., Array], u: Array, *shapes: Array
) -> Array:
    """Quantiles from the lower tail's probability below the median, the upper tail's above."""
    u, *spread = np.broadcast_arrays(u, *shapes)
    tail = special.ndtr(-np.minimum(np.abs(u), U_LIMIT))
    x = np.empty(u.shape)
    for side, quantile in ((u > 0, upper), (~(u > 0), lower)):
        x[side] = quantile(tail[side], *(shape[side] for shape in spread))
    return x


def _by_methods(lower: Callable[..., Array], upper: Callable[..., Array], u: Array) -> Array:
    """As _by_tails, for an object that keeps its (possibly array) parameters to itself."""
    tail = special.ndtr(-np.minimum(np.abs(u), U_LIMIT))
    return np.where(u > 0, upper(tail), lower(tail))


def _method(distribution: Any, *names: str) -> Any:
    """SciPy's frozen distributions and its newer random variables name their methods apart."""
    return next((getattr(distribution, n) for n in names if hasattr(distribution, n)), None)


@dataclass(frozen=True, eq=False)
class Marginal:
    """A variable as loc + scale × standard(u, *shapes), read once from a distribution or number.

    Build it with `Marginal.of(variable)`. Use it where one variable is transformed many times:
    `from_normal` and `to_normal` then skip the checks of SciPy.

    Attributes
    ----------
    standard : callable
        The variable of location 0 and scale 1, from u and the shapes.
    shapes, loc, scale : arrays
        SciPy's parameters.
    family : object or None
        SciPy's family, another distribution object, or None for a constant.
    shape : tuple of int
        The shape of the sweep.
    """

    standard: Callable[..., Array]
    shapes: tuple[Array, ...]
    loc: Array
    scale: Array
    # SciPy's unfrozen family, any other distribution object, or None for a constant.
    family: Any
    shape: tuple[int, ...]

    @classmethod
    def of(cls, variable: Variable, name: str = "the variable") -> Self:
        """Read a frozen distribution (by position or keyword) or a constant, and check it."""
        if isinstance(variable, stats.rv_continuous | stats.rv_discrete):
            if variable.numargs:
                raise InputError(
                    f"{name} has no parameters: call it, as in stats.gamma(2, scale=3)"
                )
            variable = variable()
        if isinstance(getattr(variable, "dist", None), stats.rv_continuous):
            return cls._of_frozen(variable, name)
        lower, upper = _method(variable, "ppf", "icdf"), _method(variable, "isf", "iccdf")
        if lower and upper:
            median = finite(f"the median of {name}", lower(0.5))
            standard = partial(_by_methods, lower, upper)
            return cls(standard, (), np.zeros(()), np.ones(()), variable, median.shape)
        value = finite(f"{name}, if not a frozen SciPy distribution,", variable)
        return cls(np.zeros_like, (), value, np.zeros(()), None, value.shape)

    @classmethod
    def _of_frozen(cls, frozen: Any, name: str) -> Self:
        family, kind = frozen.dist, type(frozen.dist)
        names = [*(family.shapes or "").replace(",", " ").split(), "loc", "scale"]
        given = {"loc": 0.0, "scale": 1.0, **dict(zip(names, frozen.args, strict=False))}
        given |= frozen.kwds
        # Only a shape may be infinite: it can be the open end of a truncated distribution.
        shapes = tuple(np.asarray(given[key], dtype=float) for key in names[:-2])
        loc = finite(f"the location of {name}", given["loc"])
        scale = finite(f"the scale of {name}", given["scale"])
        shape = common_shape(f"the parameters of {name}", *(p.shape for p in (*shapes, loc, scale)))
        if kind is type(stats.lognorm) and not shapes[0].all():
            fixed = shapes[0] == 0
            loc, scale = np.where(fixed, loc + scale, loc), np.where(fixed, 0.0, scale)
            shapes = (np.where(fixed, 1.0, shapes[0]),)
        if kind in _CLOSED_FORMS:
            standard = _CLOSED_FORMS[kind]
            least = 0 if kind in _POSITIVE_SHAPE else -np.inf
            valid = all(((value > least) & (value < np.inf)).all() for value in shapes)
        else:
            standard = partial(_by_tails, *_QUANTILES.get(kind, (family.ppf, family.isf)))
            valid = not np.isnan(family.support(*shapes)).any()
        if not valid or (scale < 0).any():
            raise InputError(f"{name} has a negative scale, or a shape outside its family's range")
        if not scale.any():
            return cls.of(loc + np.zeros(shape), name)
        return cls(standard, shapes, loc, scale, family, shape)

    @property
    def is_constant(self) -> bool:
        return self.family is None

    @property
    def is_discrete(self) -> bool:
        return isinstance(getattr(self.family, "dist", None), stats.rv_discrete)

    def from_normal(self, u: Array) -> Array:
        """The value that is exceeded as often as u is by a standard normal variable."""
        return self.loc + self.scale * self.standard(u, *self.shapes)

    def to_normal(self, x: ArrayLike) -> Array:
        """The inverse of from_normal; infinite outside the support, and 0 at a constant's value."""
        offset = np.asarray(x, dtype=float) - self.loc
        with np.errstate(all="ignore"):
            step = np.where(offset == 0, 0.0, offset * np.inf)
            if self.is_constant:
                return step
            reduced = offset / self.scale
            below = self.family.cdf(reduced, *self.shapes)
            above = _method(self.family, "sf", "ccdf")(reduced, *self.shapes)
        u = np.where(below < 0.5, special.ndtri(below), -special.ndtri(above))
        return np.where(self.scale == 0, step, u)

    def moments(self) -> tuple[Array, Array]:
        """Mean and standard deviation."""
        if self.is_constant:
            return self.loc, np.zeros(self.shape)
        mean = self.family.mean(*self.shapes)
        sd = _method(self.family, "std", "standard_deviation")(*self.shapes)
        return self.loc + self.scale * mean, self.scale * sd + np.zeros(self.shape)

    def tabulated(self) -> Self:
        """For large samples: look quantiles up in a table, with an error of 1e-4 in u or less."""
        if self.shape or self.is_constant or type(self.family) in _CHEAP:
            return self
        if self.is_discrete:
            return self._with_steps()
        middle = round(_TABLE_LIMIT * _TABLE_STEPS_PER_UNIT)
        nodes = np.arange(-middle, middle + 2) / _TABLE_STEPS_PER_UNIT
        table = self.standard(nodes, *self.shapes)
        if not np.isfinite(table).all():
            return self
        slopes = np.diff(table) * _TABLE_STEPS_PER_UNIT
        intercepts = table[:-1] - slopes * nodes[:-1]

        def look_up(u: Array) -> Array:
            row = (u * _TABLE_STEPS_PER_UNIT + middle).astype(np.intp)
            return intercepts[row] + slopes[row] * u

        def standard(u: Array, *shapes: Array) -> Array:
            if not u.size or (u.min() >= -_TABLE_LIMIT and u.max() <= _TABLE_LIMIT):
                return look_up(u)
            inside = np.abs(u) <= _TABLE_LIMIT
            x = np.asarray(look_up(np.where(inside, u, 0)))
            x[~inside] = self.standard(u[~inside], *shapes)
            return x

        return replace(self, standard=standard)

    def _with_steps(self) -> Self:
        """The exact staircase of a discrete variable on consecutive whole numbers."""
        low, high = self.standard(np.array([-_TABLE_LIMIT, _TABLE_LIMIT]))
        if hasattr(self.family.dist, "xk") or not high - low < 100_000:
            return self
        values = np.arange(low, high + 0.5)
        edges = self.to_normal(values[:-1])
        return replace(self, standard=lambda u: values[np.searchsorted(edges, u)])


def from_standard_normal(variable: Variable, u: ArrayLike) -> Values:
    """x = F⁻¹(Φ(u)), without loss of accuracy in either tail.

    Parameters
    ----------
    variable : distribution, float or array
        A frozen SciPy distribution, or a constant.
    u : float or array
        Standard normal scores, within ±37.5.

    Returns
    -------
    float or array
        The values x that are exceeded as often as u.

    Examples
    --------
    >>> round(from_standard_normal(stats.expon(), 0.0), 4)  # the median, ln 2
    0.6931
    """
    return plain(Marginal.of(variable).from_normal(np.asarray(u, dtype=float)))


def to_standard_normal(variable: Variable, x: ArrayLike) -> Values:
    """u = Φ⁻¹(F(x)), without loss of accuracy in either tail.

    Parameters
    ----------
    variable : distribution, float or array
        A frozen SciPy distribution, or a constant.
    x : float or array
        Values of the variable.

    Returns
    -------
    float or array
        The scores u, which are infinite outside the variable's range.
    """
    return plain(Marginal.of(variable).to_normal(x))


def mean_and_sd(variable: Variable) -> tuple[Values, Values]:
    """The mean and standard deviation of a distribution or a constant.

    Parameters
    ----------
    variable : distribution, float or array
        A frozen SciPy distribution, or a constant.

    Returns
    -------
    mean, sd : float or array
        In the variable's unit.
    """
    mean, sd = Marginal.of(variable).moments()
    return plain(mean), plain(sd)
