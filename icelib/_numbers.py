"""Array types, the checks that every model makes of its numbers, and rounding to the safe side."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from icelib.errors import InputError

Array = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]
# A float for one case, an array for a sweep.
Values = Any


def finite(name: str, value: Any) -> Array:
    """The value as an array of floats, refusing text, NaN and infinity."""
    try:
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number or an array of numbers") from None
    if not array.size or not np.isfinite(array).all():
        raise InputError(f"{name} must be finite, and not empty")
    return array


def common_shape(what: str, *shapes: tuple[int, ...]) -> tuple[int, ...]:
    """The shape of the sweep that arrays of these shapes make together."""
    distinct = {shape for shape in shapes if shape}
    if len(distinct) < 2:
        return distinct.pop() if distinct else ()
    try:
        return np.broadcast_shapes(*distinct)
    except ValueError:
        listed = " and ".join(map(str, sorted(distinct)))
        raise InputError(f"{what} have shapes {listed}: give arrays that broadcast") from None


def plain(values: Any) -> Values:
    """A Python float or bool for one case, the array itself for a sweep."""
    array = np.asarray(values)
    return array if array.ndim else array.item()


def size(name: str, value: ArrayLike, *, zero_allowed: bool = False) -> NDArray[np.float64]:
    """The value as a float array, or an InputError that names it."""
    wanted = f"{name} must be a finite number, {'zero or more' if zero_allowed else 'above zero'}"
    try:
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise InputError(wanted) from None
    good = np.isfinite(array) & (array >= 0 if zero_allowed else array > 0)
    if not good.all():
        raise InputError(f"{wanted}, not {array[~good].flat[0]:g}")
    return array


def positive(name: str, value: ArrayLike, *, or_zero: bool = False) -> Array:
    """A size that may not be an empty array."""
    return size(name, finite(name, value), zero_allowed=or_zero)


def check_sizes(**values: ArrayLike) -> None:
    """Refuse any of the named values that is not finite and above zero."""
    for name, value in values.items():
        size(name, value)


def rounded_up(value: Any, decimals: int = 1) -> Any:
    """A required size for display, which must never read less than it is. None stays None.

    Parameters
    ----------
    value : float, ndarray or None
        The size, in any unit.
    decimals : int, optional
        The decimals to keep.

    Returns
    -------
    float, ndarray or None

    Examples
    --------
    >>> rounded_up(42.238), rounded_up(0.1 + 0.2)
    (42.3, 0.3)
    """
    if value is None:
        return None
    # The inner rounding keeps binary noise from adding a whole step.
    result = np.ceil(np.round(value * 10.0**decimals, 6)) / 10.0**decimals
    return result if np.ndim(result) else float(result)


def require(values: Mapping[str, Any], **ranges: tuple[float, float]) -> None:
    """Refuse any named value that is not a number within its closed range."""
    for name, (low, high) in ranges.items():
        value = values[name]
        if not (isinstance(value, Real) and low <= float(value) <= high):
            raise InputError(f"{name} = {value} is refused: give a number from {low:g} to {high:g}")
