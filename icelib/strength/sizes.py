"""What scantlings share: they are finite and positive, and a required one is rounded up."""

from typing import Any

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


def rounded_up(value: Any, decimals: int = 1) -> Any:
    """A required size for display, which must never read less than it is. None stays None.

    >>> rounded_up(42.238), rounded_up(0.1 + 0.2)
    (42.3, 0.3)
    """
    if value is None:
        return None
    # The inner rounding keeps binary noise from adding a whole step.
    result = np.ceil(np.round(value * 10.0**decimals, 6)) / 10.0**decimals
    return result if np.ndim(result) else float(result)
