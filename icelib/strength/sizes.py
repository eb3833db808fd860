"""The check that the strength formulas share: sizes are finite and positive."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from icelib.errors import InputError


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


def check_sizes(**values: ArrayLike) -> None:
    """Refuse any of the named values that is not finite and above zero."""
    for name, value in values.items():
        size(name, value)
