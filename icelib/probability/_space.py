"""A set of variables, and a limit state on them, in independent standard normal space."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Array, common_shape
from icelib.errors import InputError
from icelib.probability._nataf import Correlation, normal_correlation
from icelib.probability.distributions import Variable
from icelib.probability.marginals import Marginal

Variables = Mapping[str, Variable]
# Takes one array per variable, by keyword, and works elementwise. Below zero is failure.
LimitState = Callable[..., ArrayLike]


@dataclass(frozen=True, eq=False)
class StandardSpace:
    """The Nataf map x_i = F_i⁻¹(Φ(z_i)), z = L u, with L the lower Cholesky factor.

    Arrays of u have the random variables along their first axis and any sweep along their last.

    Build it with `StandardSpace.of(variables, correlation)`. The model is that of Liu and Der
    Kiureghian (1986).

    Attributes
    ----------
    marginals : mapping
        Every variable by name, constants included.
    names : tuple of str
        The random variables, in order.
    normal_correlation, cholesky : array
        The correlation matrix of z, and L. L is None for independent variables.
    shape : tuple of int
        The shape of the sweep.
    """

    marginals: Mapping[str, Marginal]
    names: tuple[str, ...]
    normal_correlation: Array
    cholesky: Array | None
    shape: tuple[int, ...]

    @classmethod
    def of(cls, variables: Variables, correlation: Correlation = None) -> Self:
        """Check the variables and solve their correlation."""
        if not isinstance(variables, Mapping) or not all(isinstance(k, str) for k in variables):
            raise InputError("variables must map names to frozen SciPy distributions or numbers")
        marginals = {name: Marginal.of(variable, name) for name, variable in variables.items()}
        return cls.of_marginals(marginals, correlation)

    @classmethod
    def of_marginals(cls, marginals: Mapping[str, Marginal], correlation: Correlation) -> Self:
        """The same for variables that have been read already."""
        names = tuple(name for name, marginal in marginals.items() if not marginal.is_constant)
        matrix = normal_correlation(marginals, correlation)
        correlated = np.count_nonzero(matrix) * len(names) > matrix.size
        shapes = [marginal.shape for marginal in marginals.values()]
        shape = common_shape("the variables", matrix.shape[:-2], *shapes)
        cholesky = np.linalg.cholesky(matrix) if correlated else None
        return cls(marginals, names, matrix, cholesky, shape)

    def to_physical(self, u: ArrayLike) -> dict[str, Array]:
        """Every variable, constants included, at the points u."""
        z = np.asarray(u, dtype=float)
        if self.cholesky is not None:
            z = _apply(self.cholesky, z)
        rows = dict(zip(self.names, z, strict=True))
        return {
            name: marginal.from_normal(rows[name])
            if name in rows
            else marginal.loc + np.zeros(z.shape[1:])
            for name, marginal in self.marginals.items()
        }

    def to_standard(self, x: Mapping[str, ArrayLike]) -> Array:
        """The inverse of to_physical."""
        z = np.stack(np.broadcast_arrays(*(self.marginals[n].to_normal(x[n]) for n in self.names)))
        return z if self.cholesky is None else _apply(np.linalg.inv(self.cholesky), z)

    def tabulated(self) -> Self:
        """The same map, faster for large samples: see Marginal.tabulated."""
        return replace(self, marginals={n: m.tabulated() for n, m in self.marginals.items()})


def _apply(matrix: Array, vectors: Array) -> Array:
    if matrix.ndim == 2:
        return np.tensordot(matrix, vectors, axes=1)
    return np.einsum("...ij,j...->i...", matrix, vectors)


@dataclass(frozen=True, eq=False)
class Problem:
    """A limit state as a function of standard normal points."""

    limit_state: LimitState
    space: StandardSpace
    # The sweep: that of the variables, widened by any array that the limit state holds itself.
    shape: tuple[int, ...]

    @classmethod
    def of(cls, limit_state: LimitState, variables: Variables, correlation: Correlation) -> Self:
        """Check the problem by calling the limit state once, at the medians."""
        space = StandardSpace.of(variables, correlation)
        medians = np.zeros((len(space.names), *(space.shape or (1,))))
        try:
            with np.errstate(all="ignore"):
                value = np.asarray(_evaluate(limit_state, space.to_physical(medians)))
        except TypeError:
            _check_signature(limit_state, variables)
            raise
        if value.dtype.kind not in "fiu":
            raise InputError("the limit state must return real numbers, below zero for failure")
        own = () if value.shape == (1,) else value.shape
        shape = common_shape("the variables and the limit state's result", space.shape, own)
        return cls(limit_state, space, shape)

    @property
    def dimension(self) -> int:
        return len(self.space.names)

    def __call__(self, u: Array) -> Array:
        """g at u of shape (variables, points, cases), or (variables, points) for a single case."""
        shape = (u.shape[1], *self.shape)
        with np.errstate(all="ignore"):
            x = self.space.to_physical(u.reshape(len(u), *shape))
            g = np.asarray(_evaluate(self.limit_state, x), dtype=float)
        if g.shape != shape:
            raise InputError(
                f"the limit state returned shape {g.shape} for variables of shape {shape}: it must "
                "work elementwise (np.minimum, not min or np.min)"
            )
        return g.reshape(u.shape[1:])


def _evaluate(limit_state: LimitState, x: dict[str, Array]) -> ArrayLike:
    """Call the limit state, and name the usual slips. Any other error is its own."""
    try:
        return limit_state(**x)
    except (TypeError, ValueError) as error:
        if not any(words in str(error) for words in ("truth value of an array", "Python scalars")):
            raise
        raise InputError(
            "the limit state is given arrays: use NumPy's functions (np.exp, np.minimum, np.where) "
            "in place of math, min and if, or wrap it in np.vectorize"
        ) from error


def _check_signature(limit_state: LimitState, variables: Variables) -> None:
    try:
        inspect.signature(limit_state).bind(**variables)
    except TypeError as error:
        raise InputError(
            f"the limit state must be a function that takes every variable by name: {error}"
        ) from None


def nataf_correlation(variables: Variables, correlation: Correlation) -> Array:
    """The normal-space correlation matrix of the random variables, in their order.

    Each entry is the correlation of two normal variables that gives the wanted correlation of the
    physical ones (Liu and Der Kiureghian 1986). One that the two distributions cannot reach is
    refused.

    Parameters
    ----------
    variables : mapping
        A frozen SciPy distribution or a constant for each name.
    correlation : matrix or mapping, optional
        Correlation of the physical variables, in their order or as {("r", "s"): 0.5}.

    Returns
    -------
    array
        A square matrix. Constants have no row.
    """
    return StandardSpace.of(variables, correlation).normal_correlation
