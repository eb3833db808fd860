"""The time series of a NetCDF file as a table."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from icelib._text import decode_text
from icelib.errors import InputError
from icelib.tables._cf import CfVariable
from icelib.tables._cf_file import kind_of, open_cf
from icelib.tables._cf_time import decode_times, is_time
from icelib.tables.grid import check_size
from icelib.tables.reading import Reading
from icelib.tables.units import find_column

# A dimension's name and length. Groups may use one name for dimensions of different lengths.
Axis = tuple[str, int]
Axes = tuple[Axis, ...]


def read_series(raw: bytes, column: str | None, found: Reading) -> tuple[pa.Table, Reading]:
    """A row for each time and each depth, station or other place of the variable `column`.

    Without `column`, the dimensions are those that most time series have.
    """
    with open_cf(raw) as file:
        bounds = {_beside(v, v.text("bounds")) for v in file.variables.values()}
        variables = {name: v for name, v in file.variables.items() if name not in bounds}
        # A value for the whole file, such as its date of making, is no column.
        axes = {name: _axes(v) for name, v in variables.items() if _axes(v)}
        dated = [name for name in axes if is_time(variables[name])]
        clocks = dated or [name for name in axes if name.lower() in ("time", "t")]
        series = [
            name
            for name in axes
            if name not in clocks and variables[name].is_numeric
            if any({*axes[clock]} <= {*axes[name]} for clock in clocks)
        ] or [name for name in axes if not clocks and name not in variables[name].dims]
        if not series:
            raise InputError(f"it is {kind_of(raw)} file without a time series: export one as CSV")
        shapes = [axes[name] for name in series]
        wanted = axes[find_column(series, column)] if column else max(shapes, key=shapes.count)
        held = sorted(
            (name for name in axes if {*axes[name]} <= {*wanted}),
            key=lambda name: (name not in clocks, name in series),
        )
        check_size(math.prod(size for _, size in wanted), len(held) + len(wanted))

        columns = {name: _spread(_values(variables[name]), axes[name], wanted) for name in held}
        along = max(axes[held[0]] if held[0] in clocks else wanted, key=lambda axis: axis[1])
        places = _add_places(columns, variables, wanted, along)
        about = (file.attributes.get(key) for key in ("title", "comment", "summary", "institution"))
        return pa.table(columns), replace(
            found,
            units={name: variables[name].text("units") for name in held if name not in dated},
            preamble=tuple(filter(None, about)),
            dimensions=tuple(places),
            other_columns=tuple(name for name in series if name not in held),
            notes={name: tuple(variables[name].notes) for name in held},
        )


def _beside(variable: CfVariable, name: str) -> str:
    """The full name of another variable in the same group."""
    return "".join(variable.name.rpartition("/")[:2]) + name


def _axes(variable: CfVariable) -> Axes:
    """Its dimensions, less those of length 1 and the one that spells a word."""
    axes = tuple(variable.sizes.items())[: -1 if variable.stored.dtype == "S1" else None]
    return tuple(axis for axis in axes if axis[1] != 1)


def _values(variable: CfVariable) -> NDArray[Any]:
    """Words, dates or numbers."""
    if variable.stored.dtype == "S1":
        letters = np.ascontiguousarray(variable.stored.to_numpy())
        words, places = np.unique(letters.view(f"S{letters.shape[-1]}"), return_inverse=True)
        return np.array([decode_text(word.partition(b"\0")[0]).strip() for word in words])[places]
    if not variable.is_numeric:
        return np.asarray(variable.stored.to_numpy(), dtype=str)
    if is_time(variable):
        if variable.text("calendar") == "360_day" and "month" not in variable.text("units"):
            raise InputError("its times are in the 360_day calendar: give real dates")
        return decode_times(variable)
    # A variable of nothing but flags has no unit, and keeps them for `filter` to choose by.
    has_unit = variable.text("units") not in ("", "1", "none", "-")
    return variable.values(measured=has_unit or bool(variable.text("scale_factor")))


def _spread(values: NDArray[Any], own: Axes, wanted: Axes) -> pa.Array:
    """A variable as a column, repeated along the dimensions that it lacks."""
    values = np.reshape(values, [size for _, size in own])
    values = values.transpose([own.index(axis) for axis in wanted if axis in own])
    values = values.reshape([axis[1] if axis in own else 1 for axis in wanted])
    return pa.array(np.broadcast_to(values, [size for _, size in wanted]).ravel())


def _add_places(
    columns: dict[str, pa.Array], variables: dict[str, CfVariable], wanted: Axes, along: Axis
) -> list[str]:
    """Add the columns that tell one series from another, and return their names."""
    places = [name for name, size in wanted if (name, size) != along]
    for axis in wanted:
        if axis != along and axis[0] not in columns:
            columns[axis[0]] = _spread(np.arange(axis[1]), (axis,), wanted)
    for name, variable in variables.items():
        # Several stations end to end: a count or an index says whose each row is.
        if variable.text("sample_dimension") == along[0] and len(_axes(variable)) == 1:
            counts = _values(variable)
            if counts.sum() != along[1]:
                raise InputError(f"the counts in {name} do not add up to its rows: export it again")
            places.append(_axes(variable)[0][0])
            columns[places[-1]] = _spread(np.arange(counts.size).repeat(counts), (along,), wanted)
        elif variable.text("instance_dimension") and name in columns:
            places.append(name)
    return places
