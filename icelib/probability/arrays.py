"""Array types, and the checks that every method applies to its numbers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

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
