"""The ice of many dates, and which of it holds at a place and a time."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cache, cached_property, lru_cache

import numpy as np
import pandas as pd

from icelib._numbers import Array
from icelib.constants import DAY_S
from icelib.errors import InputError
from icelib.navigation._files import MAX_POINTS, Source, limit
from icelib.navigation._geometry import Indices, read_only, subdivided
from icelib.navigation._ice import Ice
from icelib.navigation._layers import DAY, EPOCH, Layer, spans_of
from icelib.navigation._pairs import merged, paired
from icelib.navigation._routes import STEP_KM, Legs, Route

_MAX_SAMPLES = 50_000_000
_MAX_ROWS = 3_000_000
_LAYERS_AT_ONCE = 8
# A chart fills the gaps of the nearest one only if it is at most this much further from the date.
SEASON_DAYS = 45


def day_number(time: np.datetime64) -> float:
    """A time in days since 1970, the clock of `RouteIce.choice` and `Passage.day`."""
    return float((time - EPOCH) / DAY)


def from_day_number(day: float) -> np.datetime64:
    """The time, to the second, of a number of days since 1970."""
    return EPOCH + np.timedelta64(round(day * DAY_S), "s")


def as_time(date: str | np.datetime64) -> np.datetime64:
    """A date such as 2024-03-01, with or without the time of day in UTC, to the second."""
    text = str(date).strip().removesuffix("Z")
    try:
        if not re.fullmatch(r"(19|20|21)\d\d-\d\d-\d\d([T ]\d\d:\d\d(:[\d.]+)?)?", text):
            raise ValueError
        return np.datetime64(text).astype("datetime64[s]")
    except ValueError:
        raise InputError(f"write the date {text[:40]!r} as 2024-03-01") from None


@dataclass(frozen=True, eq=False)
class IceData:
    """Ice from charts, grids or tables, as `read_ice` and `typed_legs` give it.

    Attributes
    ----------
    layers : tuple
        One for each chart, or each time of a grid, with its `name`, `start`, `end` and `source`.
    track : Route or None
        The ship's own track, if the data are one ice log.
    lengths_km : ndarray or None
        The length of each leg, if the data are legs with no positions.
    notes : tuple of str
        The warnings that reading gave.
    unused : tuple of str
        The other files, fields and columns that were not used.
    """

    layers: tuple[Layer, ...] = field(repr=False)
    track: Route | None = None
    lengths_km: Array | None = None
    notes: tuple[str, ...] = ()
    unused: tuple[str, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        if self.lengths_km is not None:
            object.__setattr__(self, "lengths_km", read_only(self.lengths_km))

    @property
    def sources(self) -> tuple[Source, ...]:
        """Each file that supplied a layer, with its name and SHA-256."""
        return tuple(dict.fromkeys(layer.source for layer in self.layers if layer.source.name))

    def along(self, route: Route | None = None, step_km: float | None = None) -> "RouteIce":
        """The ice of every date along a route.

        Parameters
        ----------
        route : Route, optional
            A log or a table of legs needs none.
        step_km : float, optional
            The longest part into which the route is cut, as in `Route.legs`.

        Returns
        -------
        RouteIce
            The ice at the midpoint of each part.

        Raises
        ------
        InputError
            If charts with no date give different ice at one place on the route.
        """
        return _along(self, route or self.track, step_km)

    def at(self, longitude_deg: Array, latitude_deg: Array, date: str | np.datetime64) -> Ice:
        """The ice at any places on one day, from the charts nearest to it in time.

        Parameters
        ----------
        longitude_deg, latitude_deg : ndarray
            The places, in degrees east and north.
        date : str or datetime64
            Such as "2024-03-01" or "2024-03-01T06:00", in UTC.

        Returns
        -------
        Ice
            A row for each place. Legs with no positions chart none of them.
        """
        days = np.array([day_number(as_time(date))])
        return self.sampled(longitude_deg, latitude_deg, days).on(date)

    def sampled(self, longitude_deg: Array, latitude_deg: Array, days: Array) -> "RouteIce":
        """The ice at any places, from the layers nearest in time to each of some days.

        Parameters
        ----------
        longitude_deg, latitude_deg : ndarray
            The places, in degrees east and north.
        days : ndarray
            Times, in days since 1970.

        Returns
        -------
        RouteIce
            With a leg of no length for each place.
        """
        zeros = np.zeros(len(latitude_deg), np.int64)
        places = Legs(1.0 * zeros, np.asarray(longitude_deg), np.asarray(latitude_deg), zeros)
        layers = self.layers if self.lengths_km is None else ()
        spans, near = spans_of(layers), np.zeros(len(layers), bool)
        for day in days if layers else ():
            off = _days_off(spans, day)
            nearest = np.sort(off)[:_LAYERS_AT_ONCE]
            near |= off <= min(nearest[-1], nearest[0] + SEASON_DAYS)
        return _sample([layers[i] for i in np.flatnonzero(near)], layers, places, None)


@dataclass(frozen=True, eq=False)
class RouteIce:
    """The ice of every date along one route, as `IceData.along` gives it.

    Attributes
    ----------
    legs : Legs
        The short parts of the route.
    ice : Ice
        Each kind of ice that is met. Row 0 is that of uncharted water.
    layers : tuple
        The charts, or times of a grid, that the route touches.
    rows : ndarray
        ``rows[layer, leg]`` is a row of `ice`.
    route : Route or None
        None for legs with no positions.
    partners : tuple
        For each layer, the grid that supplies the thickness or concentration that it lacks, or
        None.
    """

    legs: Legs
    ice: Ice
    layers: tuple[Layer, ...] = field(repr=False)
    rows: Indices = field(repr=False)
    route: Route | None = None
    _chosen: dict[int, tuple[Indices, Indices]] = field(default_factory=dict, repr=False)
    partners: tuple[Layer | None, ...] = field(default=(), repr=False)

    @cached_property
    def spans(self) -> Array:
        """Each layer's first and last moment, in days since 1970."""
        return spans_of(self.layers)

    @property
    def dates(self) -> np.ndarray:
        """The days of the layers that the route touches."""
        starts = [layer.start for layer in self.layers if layer.start is not None]
        return np.unique(np.array(starts, "datetime64[D]"))

    def days_off(self, day: float | Array, layer: Indices | slice = slice(None)) -> Array:
        """How many days a time, in days since 1970, lies outside each layer's own."""
        return _days_off(self.spans[layer], day)

    @cached_property
    def changes(self) -> Array:
        """The times, in days since 1970, at which another layer may become the nearest."""
        starts, ends = (np.unique(v[np.isfinite(v)]) for v in self.spans.T)
        found = [starts, ends]
        for start in starts:
            before = ends[ends <= start]
            near = before[before >= before.max(initial=-np.inf) - 2 * SEASON_DAYS]
            found.append((start + near) / 2)
        return np.unique(np.concatenate(found))

    def choice(self, day: float) -> tuple[Indices, Indices]:
        """For each leg, the row of the nearest layer in time that covers it, and that layer.

        `day` is in days since 1970. Among layers that are equally near, the one of the shortest
        period holds, such as a day's before a month's, and then the first by name.
        """
        period = int(np.searchsorted(self.changes, day, side="right"))
        if period not in self._chosen:
            edges = np.r_[self.changes[:1] - 2, self.changes, self.changes[-1:] + 2]
            off = self.days_off(edges[period : period + 2].mean() if edges.size else day)
            order = np.lexsort((np.round(self.spans[:, 1] - self.spans[:, 0], 3), off))
            rows, layers = np.zeros((2, len(self.legs.length_km)), np.int32)
            for layer in order[off[order] <= off.min(initial=np.inf) + SEASON_DAYS]:
                if not (open_ := rows == 0).any():
                    break
                rows[open_], layers[open_] = self.rows[layer, open_], layer
            if len(self._chosen) * len(rows) > _MAX_SAMPLES:
                self._chosen.clear()
            self._chosen[period] = read_only(rows), read_only(layers)
        return self._chosen[period]

    def on(self, date: str | np.datetime64 | None = None) -> Ice:
        """The ice of each leg on one day, such as "2024-03-01", or on the last of the `dates`."""
        last = self.dates[-1] if self.dates.size else EPOCH
        return self.ice[self.choice(day_number(last if date is None else as_time(date)))[0]]

    def supplied(self, rows: Indices, layers: Indices) -> pd.DataFrame:
        """How much of the route each chart supplied.

        Parameters
        ----------
        rows, layers : ndarray
            For each leg, as `choice` gives them or a `Passage` holds them.

        Returns
        -------
        DataFrame
            The columns chart, date (empty if it has none), sha256 and distance_km, in the order of
            the dates. A grid of thickness and one of concentration both count on the same water.
        """
        charted = rows > 0
        lengths_km = np.bincount(layers[charted], self.legs.length_km[charted])
        totals_km: dict[tuple[str, str, str], float] = defaultdict(float)
        for i in np.flatnonzero(lengths_km):
            for layer in filter(None, (self.layers[i], *self.partners[i : i + 1])):
                date = "" if layer.start is None else str(layer.start)[:10]
                name = layer.source.name or layer.name
                totals_km[date, name, layer.source.sha256] += lengths_km[i]
        records = [(name, date, sha, km) for (date, name, sha), km in sorted(totals_km.items())]
        return pd.DataFrame(records, columns=["chart", "date", "sha256", "distance_km"])


def _days_off(spans: Array, day: float | Array) -> Array:
    return np.maximum(np.maximum(spans[..., 0] - day, day - spans[..., 1]), 0)


@lru_cache(maxsize=6)
def _along(data: IceData, route: Route | None, step_km: float | None) -> RouteIce:
    if route is not None:
        legs = route.legs(step_km)
    elif data.lengths_km is not None:
        legs = _unplaced_legs(data.lengths_km, step_km or STEP_KM)
    else:
        raise InputError("charts and grids need a route: give route_file")
    along = _sample(data.layers, data.layers, legs, route)
    _refuse_undated_overlap(along)
    return along


def _unplaced_legs(lengths_km: Array, step_km: float) -> Legs:
    pieces = np.ceil(lengths_km / step_km).astype(np.int64)
    limit(pieces.sum(), MAX_POINTS, f"legs of {step_km:g} km")
    row, _ = subdivided(pieces)
    nowhere = np.full(len(row), np.nan)
    return Legs(lengths_km[row] / pieces[row], nowhere, nowhere, row)


def _refuse_undated_overlap(along: RouteIce) -> None:
    """With no dates, nothing but their names would choose between two charts of one place."""
    undated = [i for i, layer in enumerate(along.layers) if layer.start is None]
    if len(undated) < 2:
        return
    first_rows, first_layers = along.choice(0.0)
    for i in undated:
        both = np.flatnonzero((along.rows[i] > 0) & (first_layers != i))
        own, first = along.ice[along.rows[i, both]], along.ice[first_rows[both]]
        differs = (own.tenths != first.tenths).any(axis=1)
        differs |= own.mean_thickness_m != first.mean_thickness_m
        if differs.any():
            other = along.layers[first_layers[both[differs.argmax()]]]
            raise InputError(
                f"{other.source.name} and {along.layers[i].source.name} overlap on the route, and "
                "have no date: put one such as 20240301 in each name, or give one of them"
            )


def _sample(
    wanted: Sequence[Layer], every: Sequence[Layer], legs: Legs, route: Route | None
) -> RouteIce:
    limit(len(wanted) * len(legs.length_km), _MAX_SAMPLES, "legs times dates")
    cells = cache(lambda find: find(legs))
    parts, count = [Ice.blank(1, charted=False)], 1
    rows, layers, partners = [], [], []
    for layer, other in paired(wanted, every, cells):
        found = cells(layer.find)
        if other is None:
            own, row = np.unique(found, return_inverse=True)
            ice = _rows_or_uncharted(layer, own)
        else:
            second = cells(other.find)
            width = int(second.max()) + 2
            pairs, row = np.unique(found * width + second + 1, return_inverse=True)
            ice = _rows_or_uncharted(layer, pairs // width)
            fill = _rows_or_uncharted(other, pairs % width - 1)
            dense, thick = (ice, fill) if layer.lacks == "thickness" else (fill, ice)
            ice = merged(dense, thick, layer.cell_mean or other.cell_mean)
        if ice.charted.any():
            rows.append(np.where(ice.charted, count + np.arange(len(ice)), 0)[row].astype(np.int32))
            parts.append(ice)
            layers.append(layer)
            partners.append(other)
            count += len(ice)
            limit(count, _MAX_ROWS, "cells along a route, over all dates")
    table = np.array(rows).reshape(len(rows), len(legs.length_km))
    joined = Ice.joined(parts)
    kept = Ice(*(read_only(getattr(joined, column.name)) for column in fields(Ice)))
    return RouteIce(legs, kept, tuple(layers), read_only(table), route, partners=tuple(partners))


def _rows_or_uncharted(layer: Layer, rows: Indices) -> Ice:
    ice = layer.rows(np.maximum(rows, 0))
    ice.charted[rows < 0] = False
    return ice
