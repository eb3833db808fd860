"""The check that every offshore model makes of its arguments."""

from numpy.typing import ArrayLike

from icelib.errors import InputError
from icelib.probability.arrays import Array, finite


def positive(name: str, value: ArrayLike, *, or_zero: bool = False) -> Array:
    """The value as an array of finite numbers above zero, or an InputError that names it."""
    array = finite(name, value)
    if array.min() < 0 or not (or_zero or array.all()):
        raise InputError(f"{name} must be {'at least' if or_zero else 'above'} zero")
    return array
