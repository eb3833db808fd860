"""Where a table's ice lies: along a ship's log, at the points of a map, or on legs."""

from functools import partial

import numpy as np

from icelib._numbers import Array
from icelib.errors import InputError
from icelib.navigation._cells import Cells
from icelib.navigation._geometry import Indices, on_sphere_km
from icelib.navigation._ice import Ice
from icelib.navigation._layers import DAY, Finder, Layer, near_points
from icelib.navigation._positions import positions
from icelib.navigation._remarks import Remarks
from icelib.navigation._routes import Legs, Route
from icelib.navigation._sources import IceData
from icelib.navigation._table_ice import table_ice
from icelib.navigation._tracks import Fixes, table_route
from icelib.tables import fold

# An hourly observation stands for the ice this far ahead and astern at most.
LOG_REACH_KM = 20.0
_LONGEST_KM = 50_000
_LENGTH = "(?:leg)?(?:length|distance|dist)(?:km|nmi?|nauticalmiles)?|km|nmi?"


def table_data(cells: Cells, name: str, remarks: Remarks) -> IceData:
    """The table's layers, with its own track if it is a log, or its lengths if it is of legs."""
    found = positions(cells)
    length = None if found else cells.one(_LENGTH, "length")
    if found is not None:
        ice, fixes = table_ice(cells, remarks), Fixes.of(*found, cells.times())
        data = _map(name, fixes, ice) if _is_map(fixes) else _log(cells, name, fixes, ice, remarks)
    elif length is not None:
        ice, lengths = table_ice(cells, remarks), lengths_km(cells, length)
        if "dist" in fold(length) and len(lengths) > 2 and (np.diff(lengths) > 0).all():
            raise InputError(
                f"{length} only rises, and may be counted from the start: give each leg's own "
                "length, as length_km"
            )
        data = legs_data(name, lengths, ice)
    else:
        raise InputError(
            "it has neither positions nor lengths: give columns of latitude and longitude, or "
            "length_km"
        )
    remarks.notes += cells.notes()
    remarks.leave_out("Columns", cells.unused())
    return data


def _is_map(fixes: Fixes) -> bool:
    """Whether there are many places at each time, or the places fill a lattice and keep no time."""
    dates = np.unique(fixes.times)
    if not np.isnat(dates).any() and len(fixes) > 30 * len(dates):
        return True
    columns, rows = len(np.unique(fixes.longitude_deg)), len(np.unique(fixes.latitude_deg))
    places = len(np.unique(fixes.longitude_deg + 1j * fixes.latitude_deg))
    is_lattice = min(columns, rows) >= 3 and places >= max(9, 0.6 * columns * rows)
    has_few_times = len(fixes) >= 9 * len(dates) and not np.isnat(dates).any()
    return is_lattice and (len(dates) == 1 or has_few_times)


def _map(name: str, fixes: Fixes, ice: Ice) -> IceData:
    dates, date_of_row = np.unique(fixes.times, return_inverse=True)
    # Maps of several times a day each hold at their instant.
    lasts = 0 * DAY if (np.diff(dates) < DAY).any() else DAY
    layers = []
    for i, date in enumerate(dates):
        rows = np.flatnonzero(date_of_row == i)
        find = near_points(fixes.longitude_deg[rows], fixes.latitude_deg[rows])
        start, end = (None, None) if np.isnat(date) else (date, date + lasts)
        layers.append(Layer(name, start, end, find, ice[rows].__getitem__))
    return IceData(tuple(layers))


def _log(cells: Cells, name: str, fixes: Fixes, ice: Ice, remarks: Remarks) -> IceData:
    track, rows = table_route(cells, fixes, name, remarks)
    ice = ice[rows]
    start, end = (None, None) if track.times is None else (track.times[0], track.times[-1])
    seen = np.where(ice.charted, track.latitude_deg, np.nan)
    elsewhere = near_points(track.longitude_deg, seen, LOG_REACH_KM)
    layer = Layer(name, start, end, partial(_in_log, track, elsewhere), ice.__getitem__)
    return IceData((layer,), track)


def _in_log(track: Route, elsewhere: Finder, legs: Legs) -> Indices:
    """On the log's own track the nearer entry in time holds, since a ship may cross her wake."""
    sailed_km = np.bincount(legs.waypoint, legs.length_km, len(track.leg_km))
    if sailed_km.shape != track.leg_km.shape or not np.allclose(sailed_km, track.leg_km):
        return elsewhere(legs)
    gone_km = legs.distance_km - np.r_[0, np.cumsum(track.leg_km)][legs.waypoint]
    left_km = track.leg_km[legs.waypoint] - gone_km
    # Legs of the same lengths may lie in another sea, or run the other way.
    entries = on_sphere_km(track.longitude_deg, track.latitude_deg)
    here = on_sphere_km(legs.longitude_deg, legs.latitude_deg)
    for entry, sailed in ((legs.waypoint, gone_km), (legs.waypoint + 1, left_km)):
        if (np.linalg.norm(here - entries[entry], axis=1) > 1.01 * sailed + 0.01).any():
            return elsewhere(legs)
    nearer = legs.waypoint + (left_km < gone_km)
    return np.where(np.minimum(gone_km, left_km) <= LOG_REACH_KM, nearer, -1)


def lengths_km(cells: Cells, column: str) -> Array:
    """The lengths of legs, each of which must be given."""
    lengths = cells.quantity(column, "km", within=(0, _LONGEST_KM))
    cells.refuse(~(lengths >= 0) | (lengths > _LONGEST_KM), column, "a length of 0 to 50,000 km")
    if cells.frame.iloc[-1].astype(str).str.fullmatch(r"(?i)\s*(total|sum\w*):?\s*").any():
        raise InputError(f"line {cells.lines[-1]} is a total: remove it")
    if not lengths.sum() > 0:
        raise InputError("its legs have no length")
    return lengths


def legs_data(name: str, lengths: Array, ice: Ice) -> IceData:
    """Legs of these lengths in km, which are laid along a route from its start."""

    def find(legs: Legs) -> Indices:
        row = np.searchsorted(np.cumsum(lengths), legs.distance_km)
        # Lengths that were rounded may end just short of the route: by 1 km and 1% at most.
        if legs.length_km.sum() - lengths.sum() <= min(1.0, 0.01 * lengths.sum()):
            return np.minimum(row, np.flatnonzero(lengths)[-1])
        return np.where(row < len(lengths), row, -1)

    return IceData((Layer(name, None, None, find, ice.__getitem__),), None, lengths)
