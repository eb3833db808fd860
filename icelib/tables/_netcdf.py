"""NetCDF 3 and 4: opening one safely, and its time series as a table."""

import io
import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from icelib.errors import InputError
from icelib.tables.dates import Times, calendar_times
from icelib.tables.grid import check_size
from icelib.tables.reading import Reading
from icelib.tables.units import find_column

_HDF5 = b"\x89HDF\r\n\x1a\n"
_SINCE = re.compile(r"\s*[a-z]+\s+since\s+-?\d", re.IGNORECASE)


def is_netcdf(raw: bytes) -> bool:
    return raw[:4] in (b"CDF\x01", b"CDF\x02", b"CDF\x05") or raw[:8] == _HDF5


def _check_self_contained(raw: bytes) -> None:
    """NetCDF 4 is HDF5, whose links and data may lie in other files. None is opened."""
    import h5py

    with h5py.File(io.BytesIO(raw), "r") as file:
        links: list[tuple[bytes, int]] = []
        file.id.links.visit(lambda name, info: links.append((name, info.type)), info=True)
        outside = any(kind != h5py.h5l.TYPE_HARD for _, kind in links)
        groups = []
        for name in [] if outside else [b"/", *(name for name, _ in links)]:
            item = file[name]
            # The kind of reference that can name a file has no dtype, and raises a TypeError.
            _ = [item.attrs.get_id(key).dtype for key in item.attrs]
            if isinstance(item, h5py.Dataset):
                outside |= item.is_virtual or item.id.get_create_plist().get_external_count() > 0
            else:
                groups.append(item.id)
        if outside:
            raise InputError("it links to other files, which are not opened: save it whole")
        if len(set(groups)) < len(groups):
            raise ValueError("a group holds itself")


@contextmanager
def opened(raw: bytes) -> Iterator[Any]:
    """A file's bytes as a netCDF4 dataset. No name or content of it leads to a file or address."""
    import netCDF4  # Slow to import, and few runs need it.

    try:
        if raw[:8] == _HDF5:
            _check_self_contained(raw)
        # The library warns of attributes in the wrong type, which it then passes over.
        with warnings.catch_warnings(action="ignore"), netCDF4.Dataset("-", memory=raw) as data:
            yield data
    except InputError:
        raise
    except (
        OSError,
        RuntimeError,
        LookupError,
        ValueError,
        TypeError,
        ArithmeticError,
        AttributeError,
        MemoryError,
    ):
        kind = "an HDF5 or NetCDF" if raw[:8] == _HDF5 else "a NetCDF"
        raise InputError(
            f"it is {kind} file that is damaged or does not follow the CF conventions: export "
            "it again, or as CSV"
        ) from None


def _text(variable: Any, attribute: str) -> str:
    return str(variable.getncattr(attribute)) if attribute in variable.ncattrs() else ""


def _variables(group: Any, prefix: str = "") -> dict[str, Any]:
    """The variables of plain numbers or words, in all groups, less the bounds of others."""
    bounds = {_text(variable, "bounds") for variable in group.variables.values()}
    found = {
        prefix + name: variable
        for name, variable in group.variables.items()
        if name not in bounds and (variable.dtype is str or isinstance(variable.datatype, np.dtype))
    }
    for name, inner in group.groups.items():
        found |= _variables(inner, f"{prefix}{name}/")
    return found


def _axes(variable: Any) -> tuple[Any, ...]:
    """Its dimensions, less those of length 1 and the one that spells a word."""
    axes = variable.get_dims()[: -1 if variable.dtype == "S1" else None]
    return tuple(axis for axis in axes if len(axis) != 1)


def _dates(variable: Any, values: Any) -> Times:
    import netCDF4

    units, calendar = _text(variable, "units"), _text(variable, "calendar").lower() or "standard"
    if calendar == "360_day" or re.match(r"\s*(month|year)", units, re.IGNORECASE):
        raise InputError(f"its times are in {units} ({calendar} calendar): give real dates")
    numbers = np.ma.filled(values.astype(float), np.nan)
    times, known = np.full(numbers.shape, np.datetime64("NaT", "us")), np.isfinite(numbers)

    def decoded(some: Any) -> Times:
        parts = [
            (t.year, t.month, t.day, 3600 * t.hour + 60 * t.minute + t.second + t.microsecond / 1e6)
            for t in np.atleast_1d(np.asarray(netCDF4.num2date(some, units, calendar)))
        ]
        return calendar_times(*np.array(parts, dtype=float).reshape(-1, 4).T)

    # The library knows no nanoseconds, which xarray may write.
    if units.lower().startswith("nanosecond"):
        units, numbers = f"micro{units[4:]}", numbers / 1000
    if known.any() and calendar in ("standard", "gregorian", "proleptic_gregorian"):
        # Decoding every time would take seconds.
        start = np.floor(numbers[known].min())
        first, later = decoded([start, start + 1])
        passed = (numbers[known] - start) * (later - first).astype(float)
        times[known] = first + np.round(passed).astype("timedelta64[us]")
    else:
        times[known] = decoded(numbers[known])
    return times


def _values(variable: Any) -> Any:
    """Words, dates or unpacked numbers. A fill value, or one outside the valid range, is NaN."""
    variable.set_auto_chartostring(False)
    values: Any = np.ma.asarray(variable[...])
    if variable.dtype == "S1":
        letters = np.ascontiguousarray(np.atleast_1d(values.filled(b"")))
        return np.char.decode(letters.view(f"S{letters.shape[-1]}"), "utf-8", "replace")
    if variable.dtype is str:
        return np.asarray(values, dtype=str)
    if _SINCE.match(_text(variable, "units")):
        return _dates(variable, values)
    if values.dtype.kind == "f":
        return values.filled(np.nan)
    return values.astype(float).filled(np.nan) if np.ma.is_masked(values) else values.data


def read_series(raw: bytes, column: str | None, found: Reading) -> tuple[pa.Table, Reading]:
    """A row for each time and each depth, station or other place of the variable `column`.

    Without `column`, the dimensions are those that most time series have.
    """
    with opened(raw) as data:
        variables = _variables(data)
        axes = {name: _axes(variable) for name, variable in variables.items()}
        dated = [n for n, v in variables.items() if _SINCE.match(_text(v, "units")) and axes[n]]
        clocks = dated or [n for n in variables if n.lower() in ("time", "t") and axes[n]]
        series = [
            name
            for name, variable in variables.items()
            if name not in clocks
            and variable.dtype not in (str, "S1")
            and any({*axes[clock]} <= {*axes[name]} for clock in clocks)
        ] or [n for n, v in variables.items() if axes[n] and not clocks and n not in v.dimensions]
        if not series:
            kind = "an HDF5 or NetCDF" if raw[:8] == _HDF5 else "a NetCDF"
            raise InputError(f"it is {kind} file without a time series: export one as CSV")
        shapes = [axes[name] for name in series]
        wanted = axes[find_column(series, column)] if column else max(shapes, key=shapes.count)
        held = sorted(
            (name for name in variables if {*axes[name]} <= {*wanted}),
            key=lambda name: (name not in clocks, name in series),
        )
        # A value for the whole file, such as its date of making, is no column.
        held = [name for name in held if axes[name]]
        shape = [len(axis) for axis in wanted]
        check_size(math.prod(shape), len(held) + len(shape))

        def spread(values: Any, own: tuple[Any, ...]) -> pa.Array:
            values = np.reshape(values, [len(axis) for axis in own])
            values = values.transpose([own.index(axis) for axis in wanted if axis in own])
            values = values.reshape([len(axis) if axis in own else 1 for axis in wanted])
            native = values.astype(values.dtype.newbyteorder("="))
            return pa.array(np.broadcast_to(native, shape).ravel())

        columns = {name: spread(_values(variables[name]), axes[name]) for name in held}
        along = max(axes[held[0]] if held[0] in clocks else wanted, key=len)
        places = [axis.name for axis in wanted if axis is not along]
        for axis in (axis for axis in wanted if axis is not along and axis.name not in columns):
            columns[axis.name] = spread(np.arange(len(axis)), (axis,))
        for name, variable in variables.items():
            # Several stations end to end: a count or an index says whose each row is.
            if _text(variable, "sample_dimension") == along.name and len(axes[name]) == 1:
                if (counts := _values(variable)).sum() != len(along):
                    raise ValueError(name)
                places.append(axes[name][0].name)
                columns[places[-1]] = spread(np.arange(counts.size).repeat(counts), (along,))
            elif _text(variable, "instance_dimension") and name in columns:
                places.append(name)
        about = (_text(data, key) for key in ("title", "comment", "summary", "institution"))
        return pa.table(columns), replace(
            found,
            units={n: _text(variables[n], "units") for n in held if n not in dated},
            preamble=tuple(filter(None, about)),
            dimensions=tuple(places),
            other_columns=tuple(name for name in series if name not in held),
        )
