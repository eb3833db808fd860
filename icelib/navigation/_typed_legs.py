"""Legs that are typed in words."""

from functools import lru_cache

from icelib.errors import InputError, warn
from icelib.navigation._logs import table_layers, typed_cells
from icelib.navigation._sources import IceData


def typed_legs(text: str) -> IceData:
    """Ice from legs in words: each has a length, and a concentration with a thickness or a stage.

    >>> typed_legs("120 km 9/10 0.5 m; 10 nm 100% thick first-year; 50 km open water").lengths_km
    array([120.  ,  18.52,  50.  ])
    """
    data = _typed(text)
    for note in data.notes:
        warn(note)
    return data


@lru_cache(maxsize=3)
def _typed(text: str) -> IceData:
    notes: list[str] = []
    try:
        layers, _, lengths_km = table_layers(typed_cells(text), "the typed legs", notes)
    except InputError as error:
        raise InputError(f"legs: {str(error).replace('line ', 'leg ', 1)}") from None
    return IceData(tuple(layers), None, lengths_km, tuple(notes))
