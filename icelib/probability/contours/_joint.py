"""Joint models, each a map from independent standard normal variables u to physical ones.

Both maps are triangular: the i-th variable depends on u_1 to u_i only.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from icelib._numbers import Array, Values
from icelib.errors import InputError, unknown_name
from icelib.probability._nataf import Correlation
from icelib.probability._space import Variables, nataf_correlation
from icelib.probability.distributions import Variable
from icelib.probability.marginals import Marginal

# Standard normal scores: one row for each variable. The rows broadcast against each other.
Rows = Array | Sequence[ArrayLike]


class JointModel(Protocol):
    """What a contour needs of a joint distribution.

    `names` lists the random variables. `to_physical(u)` maps independent standard normal points to
    their values. `given` holds one variable at a value. `NatafModel` and `ConditionalModel` are
    such models.
    """

    @property
    def names(self) -> tuple[str, ...]:
        """The random variables, in the order of u."""

    def to_physical(self, u: Rows) -> dict[str, Array]:
        """The variables, held ones included, at u: one array per random variable."""

    def given(self, name: str, value: float) -> tuple["JointModel", float]:
        """The model with one variable held at a value, and that value's u."""


@dataclass(frozen=True, eq=False)
class NatafModel:
    """x_i = F_i⁻¹(Φ(z_i)), with z normal. Build it with `nataf_model`.

    Attributes
    ----------
    marginals : mapping
        The distribution of each random variable.
    normal_covariance, normal_mean : array
        Those of z.
    held : mapping
        Variables that are held at a value.
    """

    marginals: Mapping[str, Marginal]
    normal_covariance: Array
    normal_mean: Array
    held: Mapping[str, float] = field(default_factory=dict)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.marginals)

    def to_physical(self, u: Rows) -> dict[str, Array]:
        rows = _rows(u, self.names)
        factor = np.linalg.cholesky(self.normal_covariance)
        x: dict[str, Values] = {}
        for i, (name, marginal) in enumerate(self.marginals.items()):
            z = self.normal_mean[i] + sum(factor[i, j] * rows[j] for j in range(i + 1))
            x[name] = marginal.from_normal(z)
        return _spread({**x, **self.held})

    def given(self, name: str, value: float) -> tuple["NatafModel", float]:
        if name not in self.marginals:
            raise InputError(unknown_name("variable", name, self.names))
        i = self.names.index(name)
        rest = [j for j in range(len(self.names)) if j != i]
        shift = _normal_value(self.marginals[name], name, value) - self.normal_mean[i]
        variance, cross = self.normal_covariance[i, i], self.normal_covariance[rest, i]
        model = NatafModel(
            {key: marginal for key, marginal in self.marginals.items() if key != name},
            self.normal_covariance[np.ix_(rest, rest)] - np.outer(cross, cross) / variance,
            self.normal_mean[rest] + cross * shift / variance,
            {**self.held, name: value},
        )
        return model, float(shift / np.sqrt(variance))


def nataf_model(variables: Variables, correlation: Correlation = None) -> NatafModel:
    """Marginal distributions joined by the correlations of the physical variables.

    Liu and Der Kiureghian (1986). The arguments are those of `form`, for one case.

    Parameters
    ----------
    variables : mapping
        A frozen SciPy distribution or a constant for each name.
    correlation : matrix or mapping, optional
        Correlation of the physical variables, in their order or as {("r", "s"): 0.5}.

    Returns
    -------
    NatafModel
    """
    covariance = nataf_correlation(variables, correlation)
    marginals = {name: _continuous(variable, name) for name, variable in variables.items()}
    if covariance.ndim > 2:
        raise InputError("a joint model is one case: give each correlation as a single number")
    return NatafModel(marginals, covariance, np.zeros(len(marginals)))


class Conditional:
    """A family whose parameters are numbers, or functions of earlier variables by name.

    Parameters
    ----------
    family : scipy.stats family
        An unfrozen continuous family, such as `stats.lognorm`.
    **parameters : float or callable
        SciPy's parameters by name. A function's arguments name the variables that it depends on.

    Examples
    --------
    >>> period = Conditional(stats.lognorm, s=0.2, scale=lambda hs: 4 * np.sqrt(hs))
    >>> period.needs
    ('hs',)
    """

    def __init__(self, family: Callable[..., Any], **parameters: Any) -> None:
        self._family, self._parameters = family, parameters
        self._arguments = {
            key: [
                name
                for name, argument in inspect.signature(value).parameters.items()
                if argument.default is argument.empty
            ]
            for key, value in parameters.items()
            if callable(value)
        }
        self.needs = tuple(dict.fromkeys(n for names in self._arguments.values() for n in names))
        if isinstance(family, stats.rv_continuous):
            shapes = (family.shapes or "").replace(",", " ").split()
            if set(parameters) - {"loc", "scale"} != set(shapes):
                wanted = ", ".join([*shapes, "loc", "scale"])
                raise InputError(f"the parameters of {family.name} are {wanted}")

    def _given(self, variable: str, **functions: Callable[[Array], Array]) -> "Conditional":
        """Set parameters that follow one variable, whose name need not be an identifier."""
        for key, function in functions.items():
            self._parameters[key] = lambda _f=function, /, **x: _f(x[variable])
            self._arguments[key] = [variable]
        self.needs = (*self.needs, variable)
        return self

    def at(self, x: Mapping[str, Values], name: str) -> Marginal:
        """The distribution for the values x of the earlier variables."""
        values = dict(self._parameters)
        for key, arguments in self._arguments.items():
            values[key] = values[key](**{argument: x[argument] for argument in arguments})
        if isinstance(self._family, stats.rv_continuous):
            # Freezing a SciPy distribution takes longer than computing a whole contour.
            return Marginal.of(SimpleNamespace(dist=self._family, args=(), kwds=values), name)
        return Marginal.of(self._family(**values), name)


@dataclass(frozen=True, eq=False)
class ConditionalModel:
    """x_i = F_i⁻¹(Φ(u_i) | x_1 … x_i-1). Build it with `conditional_model`.

    Attributes
    ----------
    steps : mapping
        Each variable's distribution, in order.
    held : mapping
        Variables that are held at a value.
    """

    steps: Mapping[str, Marginal | Conditional]
    held: Mapping[str, float] = field(default_factory=dict)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.steps)

    def to_physical(self, u: Rows) -> dict[str, Array]:
        x: dict[str, Values] = dict(self.held)
        for name, row in zip(self.names, _rows(u, self.names), strict=True):
            x[name] = self._marginal(name, x).from_normal(row)
        return _spread(x)

    def given(self, name: str, value: float) -> tuple["ConditionalModel", float]:
        if name not in self.steps:
            raise InputError(unknown_name("variable", name, self.names))
        step = self.steps[name]
        free = [n for n in step.needs if n in self.steps] if isinstance(step, Conditional) else []
        if free:
            raise InputError(f"{name} is conditional on {', '.join(free)}: hold that first")
        u = _normal_value(self._marginal(name, self.held), name, value)
        rest = {key: other for key, other in self.steps.items() if key != name}
        return ConditionalModel(rest, {**self.held, name: value}), u

    def _marginal(self, name: str, x: Mapping[str, Values]) -> Marginal:
        step = self.steps[name]
        return step.at(x, name) if isinstance(step, Conditional) else step


def conditional_model(variables: Variables) -> ConditionalModel:
    """A chain of distributions, each frozen or `Conditional` on those before it (Rosenblatt 1952).

    The order of the variables is part of the model: IFORM and ISORM contours depend on it.

    Parameters
    ----------
    variables : mapping
        A frozen SciPy distribution or a `Conditional` for each name, in order.

    Returns
    -------
    ConditionalModel
    """
    steps: dict[str, Marginal | Conditional] = {}
    for name, variable in variables.items():
        if isinstance(variable, Conditional):
            for needed in variable.needs:
                if needed not in steps:
                    raise InputError(f"{name} depends on {needed!r}: list that variable before it")
            steps[name] = variable
        else:
            steps[name] = _continuous(variable, name)
    return ConditionalModel(steps)


def _continuous(variable: Variable, name: str) -> Marginal:
    marginal = Marginal.of(variable, name)
    if marginal.is_constant or marginal.is_discrete or marginal.shape:
        raise InputError(
            f"{name} must be one continuous distribution: a joint model takes no constants, "
            "discrete variables or array parameters"
        )
    return marginal


def _normal_value(marginal: Marginal, name: str, value: float) -> float:
    u = float(marginal.to_normal(value))
    if not np.isfinite(u):
        raise InputError(f"{name} = {value:g} lies outside its distribution: give a value within")
    return u


def _rows(u: Rows, names: tuple[str, ...]) -> list[Array]:
    if len(u) != len(names):
        raise InputError(f"u needs one row for each of {', '.join(names)}, not {len(u)} rows")
    return [np.asarray(row, dtype=float) for row in u]


def _spread(x: Mapping[str, Values]) -> dict[str, Array]:
    return dict(zip(x, np.broadcast_arrays(*x.values()), strict=True))
