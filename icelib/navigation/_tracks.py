"""From the rows or lines of a file to one route of one ship."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from icelib._numbers import Array, Mask
from icelib.constants import KNOT_M_S
from icelib.errors import InputError
from icelib.navigation._cells import Cells
from icelib.navigation._geometry import GEOD, Indices
from icelib.navigation._remarks import Remarks, briefly
from icelib.navigation._routes import Route, off_geodesic_km
from icelib.tables import fold

_JOINED_KM = 1.0
_FASTEST_KNOTS = 40
# Further apart than this, two paths may well lie in different ice.
_APART_KM = 20.0
# The first of these that a table has tells its ships apart.
_IDENTITIES = (
    "mmsi(?:number|no)?|ssvid|userid",
    "imo(?:number|no)?",
    "callsign",
    "(?:ship|vessel|platform)(?:name|id|code)?|trajectory(?:id)?",
    "(?:route|track)(?:name|id)",
)
_LEG_TYPES = {
    **dict.fromkeys(("rl", "rhumb", "rhumbline", "loxodrome"), "rhumb"),
    **dict.fromkeys(("gc", "greatcircle", "orthodrome", "geodesic"), "geodesic"),
}
_NO_TIME = np.datetime64("NaT", "s")


@dataclass(frozen=True)
class Fixes:
    """Positions in the file's order, and their times, with NaT where there is none."""

    longitude_deg: Array
    latitude_deg: Array
    times: np.ndarray

    @classmethod
    def of(cls, lon: Array, lat: Array, times: np.ndarray | None = None) -> Self:
        return cls(lon, lat, np.full(len(lon), _NO_TIME) if times is None else times)

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, rows: Indices) -> Self:
        return type(self)(self.longitude_deg[rows], self.latitude_deg[rows], self.times[rows])


def end_to_end(parts: Sequence[Fixes], what: str, name: str, remarks: Remarks) -> Fixes:
    """Lines that join, or timed tracks that one ship could have sailed in turn."""
    parts = [part for part in parts if len(part)]
    if not parts:
        raise InputError("it holds no line and no waypoints")
    if not any(np.isnat(part.times).any() for part in parts):
        parts.sort(key=lambda part: part.times[0])
    for before, after in pairwise(parts):
        ends = before.longitude_deg[-1], before.latitude_deg[-1]
        gap_km = GEOD.inv(*ends, after.longitude_deg[0], after.latitude_deg[0])[2] / 1000
        gap_s = (after.times[0] - before.times[-1]) / np.timedelta64(1, "s")
        if gap_s < 0:
            raise InputError(f"it holds {len(parts)} {what} that overlap in time: keep one ship's")
        if gap_km > _JOINED_KM and not 1000 * gap_km <= gap_s * _FASTEST_KNOTS * KNOT_M_S:
            raise InputError(f"it holds {len(parts)} {what} that do not join: keep one")
        if gap_km > _APART_KM:
            remarks.notes.append(
                f"The {what} of {name} are joined across a gap of {gap_km:,.0f} km, after "
                f"{before.times[-1]}."
            )
    return joined(parts)


def joined(parts: Sequence[Fixes]) -> Fixes:
    return Fixes(
        np.concatenate([part.longitude_deg for part in parts]),
        np.concatenate([part.latitude_deg for part in parts]),
        np.concatenate([part.times for part in parts]),
    )


def make_route(fixes: Fixes, name: str, remarks: Remarks) -> tuple[Route, Indices]:
    """The route, and the fix that each waypoint is. Times are kept only if they make a track."""
    order, times = np.arange(len(fixes)), fixes.times
    steps, missing = np.diff(times), np.isnat(times)
    if missing.any():
        # One time alone is a planned departure or arrival.
        if (~missing).sum() > 1:
            remarks.notes.append(f"The times of {name} are not used: some are missing.")
    elif len(times) > 1 and times[-1] < times[0] and (steps <= np.timedelta64(0)).all():
        remarks.notes.append(f"{name} lists the latest position first, and was turned round.")
        order = order[::-1]
    elif (back := steps < np.timedelta64(0)).any():
        raise InputError(f"its time runs backwards at {times[back.argmax() + 1]}: sort it")
    fixes = fixes[order]
    is_timed = len(times) > 1 and not missing.any() and times[-1] != times[0]
    return Route(
        fixes.longitude_deg, fixes.latitude_deg, name, fixes.times if is_timed else None
    ), order


def table_route(cells: Cells, fixes: Fixes, name: str, remarks: Remarks) -> tuple[Route, Indices]:
    """The route of a table's fixes, and the row that each waypoint is."""
    identity = refuse_several_ships(cells)
    blank = np.isnan(fixes.longitude_deg + fixes.latitude_deg)
    if blank.any():
        remarks.notes.append(
            f"Rows of {name} with no whole position were left out: {blank.sum():,}, the first on "
            f"line {cells.lines[blank.argmax()]}."
        )
    rows = np.flatnonzero(~blank)
    times = fixes.times[rows]
    if identity in cells.named(_IDENTITIES[0]) and not np.isnat(times).any():
        # AIS archives keep the messages in the order in which they came in.
        rows = rows[np.argsort(times, kind="stable")]
    route, order = make_route(fixes[rows], name, remarks)
    rows = rows[order]
    if route.times is None:
        _note_other_order(cells, rows, name, remarks)
    if (types := _leg_types(cells)) is not None:
        route = replace(route, rhumb=rhumb_legs(types[rows], name, remarks))
    return route, rows


def _note_other_order(cells: Cells, rows: Indices, name: str, remarks: Remarks) -> None:
    """Waypoints may be numbered in an order other than that of their rows, or merely named."""
    for column in cells.named("seq|sequence|order|wpt?(no|nr)?|waypoint(no|nr|number)?|no|nr"):
        words = cells.words(column).iloc[rows]
        if words.str.fullmatch("[0-9]{1,9}").all():
            steps = np.diff(words.astype(int))
            if (steps > 0).any() and (steps < 0).any():
                remarks.notes.append(
                    f"The rows of {name} are not in the order of {column}, and are followed as "
                    "they stand. Sort them if that column gives their order."
                )


def refuse_several_ships(cells: Cells) -> str | None:
    """Returns the column that tells which ship a row is of, if there is one."""
    for column in (name for pattern in _IDENTITIES for name in cells.named(pattern)):
        ships = [word for word in cells.words(column).str.upper().unique() if word]
        if len(ships) > 1:
            raise InputError(
                f"it holds {len(ships):,} ships or tracks, as {column} shows ({briefly(ships)}): "
                "keep the rows of one"
            )
        if ships:
            return column
    return None


def _leg_types(cells: Cells) -> np.ndarray | None:
    """From a column of RL and GC: "rhumb", "geodesic" or "" for each row."""
    for column in cells.unused():
        first = {fold(word) for word in cells.frame[column].iloc[:20]} - {""}
        if first & set(_LEG_TYPES) and (
            first <= set(_LEG_TYPES) or re.search("leg|sail|geometry|line", fold(column))
        ):
            words = cells.words(column).map(fold)
            cells.refuse(~words.isin(["", *_LEG_TYPES]).to_numpy(), column, "RL or GC")
            return np.array([_LEG_TYPES.get(word, "") for word in words])
    return None


def rhumb_legs(types: np.ndarray, name: str, remarks: Remarks) -> Mask:
    """Which legs are rhumb lines, from a type at each waypoint: "rhumb", "geodesic" or none.

    The type is that of the leg that leads to the waypoint, unless only the last has none.
    """
    if types[0] and not types[-1]:
        return np.asarray(types[:-1] == "rhumb")
    if types[0] and len(set(types)) > 1:
        remarks.notes.append(
            f"In {name}, each waypoint's leg type is taken for the leg that leads to it. Leave "
            "the last one blank if it is that of the leg that follows."
        )
    return np.asarray(types[1:] == "rhumb")


def note_long_legs(route: Route, remarks: Remarks) -> None:
    """Where a file does not say how its legs run, and a rhumb line would lie in other water."""
    if route.times is not None or route.leg_km.max() < _APART_KM:
        return
    apart_km = off_geodesic_km(replace(route, rhumb=np.ones(len(route.leg_km), bool)))
    if apart_km.max() > _APART_KM:
        remarks.notes.append(
            f"The legs of {route.name} are taken as great circles. As a rhumb line, the leg from "
            f"waypoint {apart_km.argmax() + 1} would lie {apart_km.max():,.0f} km from that. Add "
            "waypoints, or in a table a column of RL or GC."
        )
