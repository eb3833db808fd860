"""The check that every offshore model makes of its arguments."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from icelib.errors import InputError

Array = NDArray[np.float64]


def positive(name: str, value: ArrayLike, *, or_zero: bool = False) -> Array:
    """The value as an array of finite numbers above zero, or an InputError that names it."""
    array = np.asarray(value, dtype=float)
    if not np.all(np.isfinite(array) & (array >= 0 if or_zero else array > 0)):
        raise InputError(f"{name} must be finite and {'at least' if or_zero else 'above'} zero")
    return array
