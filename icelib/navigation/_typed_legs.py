"""Legs that are typed in words, each with one kind of ice or with a whole egg code."""

import re
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from icelib.errors import InputError, warn
from icelib.navigation._cells import Cells
from icelib.navigation._geometry import Indices
from icelib.navigation._ice import UNKNOWN, Ice
from icelib.navigation._logs import legs_data, lengths_km
from icelib.navigation._remarks import Remarks
from icelib.navigation._sources import IceData
from icelib.navigation._table_ice import WATER_WORDS, table_ice
from icelib.tables import fold

_NUMBER = r"(?<![\d.])(?<!\d,)\d+(?:[.,]\d+)?"
_LENGTH = re.compile(rf"^({_NUMBER} ?(?:km|nmi?))\b")
_RIDGES = re.compile(rf"({_NUMBER}) ?ridges(?:/| per | a )km")
_CONCENTRATION = re.compile(rf"((?:\d+[-–])?{_NUMBER}\+? ?(?:/10|%|tenths?))")
_THICKNESS = re.compile(rf"(?<!under )({_NUMBER} ?c?m)\b")
_BETWEEN_KINDS = re.compile(
    r"\band\b|\bwith\b|\bplus\b|&|(?<!\d)\+|,(?!\d| (?:first|second) stage)|[:(]"
)
_FILLERS = re.compile(r"\b(of|with|at|and|plus|which|total|in all|including)\b|[&+:()]")


def typed_legs(text: str) -> IceData:
    """Ice from legs in words.

    Parameters
    ----------
    text : str
        Legs, parted by semicolons or new lines. Each starts with its length in km or nm. Each kind
        of ice in it has a concentration (``9/10``, ``9+/10``, ``7-9/10`` or ``90%``) with a stage,
        a thickness in m or cm, or both. A leg may add a number of ``ridges/km``. A concentration
        that comes first, with no stage or thickness, is the total.

    Returns
    -------
    IceData
        Ice with no positions. With a route, the legs are laid along it from its start.

    Examples
    --------
    >>> typed_legs("120 km 9/10 0.5 m; 10 nm 100% thick first-year; 50 km open water").lengths_km
    array([120.  ,  18.52,  50.  ])
    >>> typed_legs("2 km 3/10 old and 5/10 medium first-year").along().on().total_tenths
    array([8.])
    """
    data = _typed(text)
    for note in data.notes:
        warn(note)
    return data


@lru_cache(maxsize=3)
def _typed(text: str) -> IceData:
    legs = [leg.strip() for leg in re.split(r"[;\n]", text) if leg.strip()]
    if not legs:
        raise InputError("legs: give a leg, such as 120 km 9/10 0.5 m")
    remarks, eggs = Remarks(), []
    rows = [_rows(leg) for leg in legs]
    leg_of_row = np.repeat(np.arange(len(legs)), [len(own) for own in rows])
    cells = Cells(
        pd.DataFrame([row for own in rows for row in own]), leg_of_row + 1, row_word="leg"
    )
    try:
        kinds, lengths = table_ice(cells, remarks), lengths_km(cells, "length")
    except InputError as error:
        raise InputError(f"legs: {error}") from None
    words = cells.frame
    is_bare = ((words["stage"] == "") & (words["thickness"] == "")).to_numpy()
    is_water = words["stage"].map(fold).isin(WATER_WORDS).to_numpy()
    firsts = np.flatnonzero(np.diff(leg_of_row, prepend=-1))
    for leg, own in zip(legs, np.split(np.arange(len(words)), firsts[1:]), strict=True):
        if len(own) == 1:
            eggs.append(kinds[own])
        else:
            total = float(kinds.total_tenths[own[0]]) if is_bare[own[0]] else None
            parts = own if total is None else own[1:]
            eggs.append(_egg(kinds, parts[~is_water[parts]], total, leg))
    ice = Ice.joined(eggs)
    ice.ridges_per_km[:] = kinds.ridges_per_km[firsts]
    data = legs_data("the typed legs", lengths[firsts], ice)
    return replace(data, notes=(*remarks.notes, *cells.notes()))


def _rows(leg: str) -> list[dict[str, str]]:
    """A row for each kind of ice in a leg."""
    length, rest = _taken(_LENGTH, leg.lower())
    ridges, rest = _taken(_RIDGES, rest)
    rows = []
    for words in _kinds(rest):
        # After "and" comes another kind of ice, which lacks its concentration.
        is_mixed = re.search(r"[a-z]{3}.*\band\b.*\w", words)
        concentration, words = _taken(_CONCENTRATION, words)
        thickness, words = _taken(_THICKNESS, words)
        if not length or is_mixed or re.search(r"(?<!under )\d", words):
            raise InputError(
                f"legs: write the leg {leg[:60]!r} as 120 km 9/10 0.5 m, or as 40 km 3/10 old and "
                "5/10 medium first-year"
            )
        rows.append(
            {
                "length": length,
                "ridges_per_km": ridges,
                "concentration": re.sub(" ?tenths?", "/10", concentration),
                "thickness": thickness,
                "stage": _FILLERS.sub("", words).strip(" ,."),
            }
        )
    return rows


def _taken(pattern: re.Pattern[str], text: str) -> tuple[str, str]:
    """The first match, and the text without it."""
    match = pattern.search(text)
    return (match[1], pattern.sub(" ", text, count=1)) if match else ("", text)


def _kinds(text: str) -> list[str]:
    """Cut before each concentration if it leads its stage, and otherwise at "and" and commas."""
    starts = [match.start() for match in _CONCENTRATION.finditer(text)]
    if len(starts) < 2:
        return [text]
    between = [piece for piece in _BETWEEN_KINDS.split(text) if piece.strip()]
    if all(len(_CONCENTRATION.findall(piece)) == 1 for piece in between):
        return between
    if _FILLERS.sub("", text[: starts[0]]).strip(" ,"):
        return [text]
    return [text[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]


def _egg(kinds: Ice, rows: Indices, total: float | None, leg: str) -> Ice:
    """Several kinds at one place. What they leave of a stated total has an unknown stage."""
    egg = Ice.blank(1)
    for row in rows:
        stage = kinds.tenths[row].argmax(keepdims=True)
        egg.add(kinds.tenths[row, stage], stage, kinds.thickness_m[row, stage])
    found, most = round(float(egg.total_tenths[0]), 9), 10 if total is None else total
    if found > most:
        raise InputError(
            f"legs: the ice of the leg {leg[:60]!r} adds up to {found:g} tenths: give {most:g} at "
            "most"
        )
    if total is not None:
        egg.tenths[0, UNKNOWN] += round(total - found, 9)
    return egg
