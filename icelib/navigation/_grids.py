"""NetCDF grids and point lists of thickness and concentration."""

import math
import re
from collections.abc import Sequence
from functools import partial

import numpy as np
import pyproj

from icelib._numbers import Array, Mask
from icelib.errors import InputError
from icelib.navigation import _grid_fields as fields
from icelib.navigation._files import MAX_GRID_VALUES, date_in_name, limit
from icelib.navigation._geometry import Indices, NoIce, projection, wrapped
from icelib.navigation._ice import Ice
from icelib.navigation._layers import DAY, Finder, Layer, near_points
from icelib.navigation._routes import Legs
from icelib.tables import CfFile, CfVariable, fold, open_cf

_MAX_CELLS = 20_000_000
_MAX_TIMES = 5000
_MONTHS = "january february march april may june july august september october november december"
# With no concentration beside it, a thickness under a millimetre is a model's rounding of none.
_NO_THICKNESS_M = 0.001
Span = tuple[np.datetime64 | None, np.datetime64 | None]


def grid_layers(
    raw: bytes, name: str, chosen: Sequence[str], notes: list[str], sizes: list[float]
) -> list[Layer]:
    """A layer for each time that has data. `chosen` names variables where there are several.

    `sizes` gathers the numbers of values in all the grids of a folder, which share one limit.
    """
    with open_cf(raw) as file:
        thick, dense = fields.ice_variables(file, chosen)
        used = [thick, *dense] if thick else dense
        first = used[0]
        if chosen and not set(chosen) & set(file.variables):
            listed = ", ".join(v.name for v in used)
            notes.append(f"{name} has no variable {' or '.join(chosen)}, and is read by {listed}.")
        if any(v.dims != first.dims for v in used):
            raise InputError("its variables lie on different grids: name one in ice_variables")
        sizes.append(float(first.stored.size * len(used)))
        limit(sum(sizes), MAX_GRID_VALUES, "grid values")
        find, space = _finder(file, first)
        others = [d for d, size in first.sizes.items() if d not in space and size != 1]
        if len(others) > 1:
            raise InputError(f"{first.name} varies with {' and '.join(others)}: keep only time")
        spans = _spans(file, first, others[0] if others else None, name)
        ice = _ice(file, thick, dense, bool(thick and thick.name in chosen), notes)
        notes += [f"{name}: {note}" for note in file.notes()]
    tenths, thickness_m = (_by_time_and_cell(values, first.dims, space) for values in ice)
    lacks = "thickness" if not thick else "" if dense else "concentration"
    cell_mean = bool(thick and not dense and fields.is_cell_mean(thick))
    layers = [
        Layer(name, *span, find, partial(_rows, tenths[i], thickness_m[i]), lacks, True, cell_mean)
        for i, span in enumerate(spans)
        if not np.isnan(tenths[i]).all()
    ]
    if not layers:
        raise NoIce("all its values are missing")
    return layers


def _ice(
    file: CfFile, thick: CfVariable | None, dense: list[CfVariable], whole: bool, notes: list[str]
) -> tuple[Array, Array]:
    """The concentration in tenths and the floes' thickness in metres, shaped as in the file."""
    if thick is None:
        tenths = _concentration(file, dense, notes)
        return tenths, np.broadcast_to(np.float32(np.nan), tenths.shape)
    thickness_m = fields.thickness_m(file, thick, whole, notes)
    water: Mask = fields.open_water(file, thick) & np.isnan(thickness_m)
    if not dense:
        if fields.is_cell_mean(thick):
            notes.append(
                f"{thick.name} is a mean over ice and water. It is divided by the cover where a "
                "grid of concentration is given with it; elsewhere the floes are thicker than it."
            )
        covered = np.where(np.abs(thickness_m) < _NO_THICKNESS_M, np.float32(0), np.float32(10))
        return np.where(np.isnan(thickness_m) & ~water, np.nan, covered * ~water), thickness_m
    tenths = _concentration(file, dense, notes)
    tenths[np.isnan(tenths) & water] = 0
    assumed = np.isnan(tenths) & (thickness_m > 0)
    # Two fields' coastlines never quite agree.
    if assumed.sum() > 0.1 * (thickness_m > 0).sum():
        notes.append(f"Where {thick.name} has no concentration beside it, ten tenths are taken.")
    tenths[assumed] = 10
    if fields.is_cell_mean(thick):
        notes.append(f"{thick.name} is a mean over ice and water, and is divided by the cover.")
        thickness_m = thickness_m * 10 / np.maximum(tenths, 1)
    # A model's last trace of ice has a concentration and, once rounded, no thickness.
    tenths[~(thickness_m > 0) & (tenths < 1)] = 0
    return tenths, thickness_m


def _concentration(file: CfFile, dense: list[CfVariable], notes: list[str]) -> Array:
    tenths = np.fmax.reduce([fields.tenths(variable, notes) for variable in dense])
    if len(dense) > 1:
        listed = ", ".join(v.name for v in dense)
        notes.append(f"The highest of {listed} is taken as the concentration.")
    tenths[np.isnan(tenths) & fields.open_water(file, dense[0])] = 0
    return tenths


def _by_time_and_cell(values: Array, dims: tuple[str, ...], space: tuple[str, ...]) -> Array:
    moved = np.moveaxis(values, [dims.index(d) for d in space], range(-len(space), 0))
    return moved.reshape(-1, math.prod(moved.shape[-len(space) :]))


def _rows(tenths: Array, thickness_m: Array, cells: Indices) -> Ice:
    return Ice.measured(*(np.round(v[cells].astype(float), 5) for v in (tenths, thickness_m)))


def _finder(file: CfFile, field: CfVariable) -> tuple[Finder, tuple[str, ...]]:
    """How a position finds its cell, and the dimensions that cells lie along."""
    places = file.places(field)
    limit(max(places.x.size, places.y.size), _MAX_CELLS, "cells in a grid")
    if places.projection is None and not places.on_axes:
        return near_points(places.x, places.y), places.dims
    plane = None if places.projection is None else projection(places.projection)
    unit_m = 1.0
    if not places.angular:
        if plane is None or plane.target_crs is None:
            raise InputError("its x and y are lengths, but its grid_mapping is no projection")
        unit_m = plane.target_crs.axis_info[0].unit_conversion_factor
    axes = places.x / unit_m, places.y / unit_m
    return partial(_on_axes, plane, places.angular, *axes), places.dims


def _on_axes(
    plane: pyproj.Transformer | None, angular: bool, x_axis: Array, y_axis: Array, legs: Legs
) -> Indices:
    x, y = (legs.longitude_deg, legs.latitude_deg) if plane is None else legs._in_plane(plane)
    if angular:
        x_axis = np.unwrap(x_axis, period=360)
        middle = (x_axis[0] + x_axis[-1]) / 2
        x = middle + wrapped(x - middle)
    column, row = _cell(x_axis, x), _cell(y_axis, y)
    return np.where((column < 0) | (row < 0), -1, row * len(x_axis) + column)


def _cell(axis: Array, at: Array) -> Indices:
    """The nearest of the axis's values, or -1 more than half a cell outside it."""
    if len(axis) < 2:
        return np.full(len(at), -1)
    order = np.argsort(axis)
    ranked = axis[order]
    padded = np.r_[2 * ranked[0] - ranked[1], ranked, 2 * ranked[-1] - ranked[-2]]
    return np.r_[-1, order, -1][np.searchsorted((padded[1:] + padded[:-1]) / 2, at, side="right")]


def _spans(file: CfFile, field: CfVariable, along: str | None, name: str) -> list[Span]:
    """The period that each of the field's times stands for."""
    limit(field.sizes.get(along or "", 1), _MAX_TIMES, "times in a grid")
    if periods := file.periods(field, along):
        return list(zip(*periods, strict=True))
    if along and fold(along) in ("year", "years") and along in file.variables:
        month = _month_of(file.attributes.get("title", "").lower(), name)
        starts = [
            np.datetime64(f"{int(y):04d}-{month:02d}") for y in file.variables[along].values()
        ]
        return [(start.astype("M8[s]"), (start + 1).astype("M8[s]")) for start in starts]
    if along:
        raise InputError(f"{field.name} varies with {along}, which is no time with units")
    stated = file.attributes.get("time_coverage_start", "")
    day = date_in_name(stated)[0] or date_in_name(name)[0]
    return [(None, None) if day is None else (day + 0 * DAY, day + DAY)]


def _month_of(title: str, name: str) -> int:
    """The month of a file that has a field for each year."""
    titled = [number for number, month in enumerate(_MONTHS.split(), 1) if month in title]
    if len(titled) == 1:
        return titled[0]
    if in_name := re.search(r"[_-](0[1-9]|1[0-2])\.\w+$", name):
        return int(in_name[1])
    raise InputError("it gives years but no month: end its name in one, as ice_04.nc")
