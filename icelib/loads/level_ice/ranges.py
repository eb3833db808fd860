"""The check that the simulator's inputs share."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

from icelib.errors import InputError


def require(values: Mapping[str, Any], **ranges: tuple[float, float]) -> None:
    """Refuse any named value that is not a number within its closed range."""
    for name, (low, high) in ranges.items():
        value = values[name]
        if not (isinstance(value, Real) and low <= float(value) <= high):
            raise InputError(f"{name} = {value} is refused: give a number from {low:g} to {high:g}")
