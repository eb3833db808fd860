"""A NetCDF file: opening it safely, and finding where and when its fields lie."""

import io
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from icelib.errors import InputError
from icelib.tables._cf import CfVariable
from icelib.tables._cf_time import counts_months, decode_times, is_time
from icelib.tables.dates import Times

if TYPE_CHECKING:
    import netCDF4

Array = NDArray[np.float64]

_HDF5 = b"\x89HDF\r\n\x1a\n"
_DAMAGED = (
    OSError,
    RuntimeError,
    LookupError,
    ValueError,
    TypeError,
    ArithmeticError,
    AttributeError,
    MemoryError,
)
# What files without the attributes of chapter 4 call their coordinates.
_NAMES = {
    "longitude": "(nav_|t)?lon(gitude)?",
    "latitude": "(nav_|t)?lat(itude)?",
    "X": "x(c|grid)?|r?lon",
    "Y": "y(c|grid)?|r?lat",
}
_PROJECTION_TEXTS = ("crs_wkt", "spatial_ref", "proj4text", "proj4_string", "proj4")
_EQUATOR_M = 4e7
_DAY = np.timedelta64(1, "D")


@dataclass(frozen=True, eq=False)
class Places:
    """Where a field's cells lie.

    `x` and `y` are an axis each, or give each cell's own position. With no `projection` they are
    longitudes and latitudes. With one (WKT, PROJ text or CF attributes) they are in metres, or in
    degrees if it is `angular`, as on a rotated pole. The cells lie along the dimensions `dims`.
    """

    x: Array
    y: Array
    dims: tuple[str, ...]
    on_axes: bool
    projection: str | Mapping[str, Any] | None = None
    angular: bool = True


@dataclass(frozen=True, eq=False)
class CfFile:
    """An open NetCDF file that follows the CF conventions.

    Attributes
    ----------
    variables : dict of str to CfVariable
        Those of plain numbers or words, in all groups.
    attributes : dict of str to str
        The file's own attributes, as text.
    """

    variables: dict[str, CfVariable]
    attributes: dict[str, str]

    def places(self, field: CfVariable) -> Places:
        """The positions of a field's cells (chapter 5 and appendix F)."""
        x, y = self._coordinate(field, "X"), self._coordinate(field, "Y")
        mapping = self._mapping(field, x)
        rotated = mapping is not None and "rotated" in mapping.text("grid_mapping_name")
        lon, lat = self._coordinate(field, "longitude"), self._coordinate(field, "latitude")
        if lon and lat and not (rotated and lon is x):
            if lon.dims == lat.dims and len(lon.dims) <= 2:
                return Places(_degrees(lon), _degrees(lat), lon.dims, False)
            if len(lon.dims) == len(lat.dims) == 1:
                return Places(_degrees(lon), _degrees(lat), lat.dims + lon.dims, True)
        if not (x and y and mapping) or x.dims == y.dims:
            raise InputError("it has neither latitudes and longitudes nor x, y and a grid_mapping")
        text = next(filter(None, map(mapping.text, _PROJECTION_TEXTS)), "")
        numbers = {
            key: value
            for key, value in mapping.stored.attrs.items()
            if key == "grid_mapping_name" or not isinstance(value, str)
        }
        dims = y.dims + x.dims
        if rotated:
            return Places(_degrees(x), _degrees(y), dims, True, numbers)
        x_m, y_m = x.size_in("m"), y.size_in("m")
        if not (x_m and y_m):
            raise InputError(f"{x.name} and {y.name} need a projection, and units of m or km")
        for key, size_m in (("false_easting", x_m), ("false_northing", y_m)):
            # It is in the coordinate's unit. One that would then pass the equator's length is in m.
            if key in numbers and abs(numbers[key] * size_m) < _EQUATOR_M:
                numbers[key] = float(numbers[key]) * size_m
        axes_m = x.values().astype(float) * x_m, y.values().astype(float) * y_m
        return Places(*axes_m, dims, True, text or numbers, angular=False)

    def periods(self, field: CfVariable, along: str | None) -> tuple[Times, Times] | None:
        """The start and end of what each of a field's times stands for; None if it has no clock.

        `along` is the dimension of the times, or None if there is only one. With no bounds, times
        a month apart stand for their months, and those at midnight or noon for their days.
        """
        if (clock := self._clock(field, along)) is None:
            return None
        times = _to_the_second(decode_times(clock).ravel()) + self._lead_time(clock, along)
        if np.isnat(times).any():
            raise InputError(f"some of the times in {clock.name} are missing: remove those fields")
        if bounds := self.variables.get(clock.text("bounds")):
            ends = _to_the_second(decode_times(clock, bounds)).reshape(len(times), -1)
            if not np.isnat(ends).any():
                return ends.min(axis=1), ends.max(axis=1)
        step_days = min(np.abs(np.diff(times)) / _DAY, default=1)
        monthly = self.attributes.get("time_coverage_resolution") == "P1M" or counts_months(clock)
        if monthly or 28 <= step_days <= 31:
            months = times.astype("datetime64[M]")
            return months.astype("datetime64[s]"), (months + 1).astype("datetime64[s]")
        days = times.astype("datetime64[D]").astype("datetime64[s]")
        instant = re.search(r"time ?: ?point", field.text("cell_methods"))
        if step_days >= 1 and not instant and np.isin((times - days) / _DAY, (0, 0.5)).all():
            return days, days + _DAY
        return times, times

    def notes(self) -> list[str]:
        """What a user must be told about the variables that have been decoded."""
        return list(dict.fromkeys(note for v in self.variables.values() for note in v.notes))

    @cached_property
    def _roles(self) -> dict[str, list[str]]:
        """The variables that their attributes mark as longitude, latitude, X or Y."""
        import cf_xarray  # noqa: F401  (It adds `.cf` to xarray's objects.)
        import xarray

        told = ("standard_name", "units", "axis", "_CoordinateAxisType")
        blanks = {
            name: xarray.Variable((), 0, {key: v.text(key) for key in told if v.text(key)})
            for name, v in self.variables.items()
        }
        described = xarray.Dataset(coords=blanks).cf
        return {**described.coordinates, **described.axes}

    def _coordinate(self, field: CfVariable, role: str) -> CfVariable | None:
        def rank(v: CfVariable) -> tuple[bool, bool]:
            # A staggered grid has several, and the field says which is its own.
            listed = v.name in field.text("coordinates").split() or v.name in field.dims
            return not listed, v.name not in self._roles.get(role, ())

        found = [
            v
            for name, v in self.variables.items()
            if name in self._roles.get(role, ()) or re.fullmatch(_NAMES[role], name.lower())
            if v.is_numeric and v.dims and set(v.dims) <= set(field.dims)
        ]
        if role in ("longitude", "latitude"):
            found = [v for v in found if not re.match("grid_|projection_", v.text("standard_name"))]
        else:
            found = [v for v in found if len(v.dims) == 1]
        return min(found, key=rank, default=None)

    def _mapping(self, field: CfVariable, x: CfVariable | None) -> CfVariable | None:
        """The attribute is a name, or names with coordinates: "crs: x y wgs: lat lon" (5.6)."""
        text = field.text("grid_mapping")
        listed = dict(re.findall(r"(\w+) ?:((?: ?\w+\b(?! ?:))*)", text)) or {text: ""}
        own = [name for name, axes in listed.items() if x and x.name in axes.split()]
        return self.variables.get((own or list(listed))[0])

    def _clock(self, field: CfVariable, along: str | None) -> CfVariable | None:
        def rank(v: CfVariable) -> tuple[bool, bool, bool]:
            said = v.text("standard_name")
            own = v.name in field.dims or v.name in field.text("coordinates").split()
            return _is_reference(v), said != "time", not own

        clocks = [
            v
            for v in self.variables.values()
            if is_time(v) and (_runs_along(v, along) or self._lead(v, along))
        ]
        return min(clocks, key=rank, default=None)

    def _lead(self, clock: CfVariable, along: str | None) -> CfVariable | None:
        """The forecast period that goes with a forecast's reference time."""
        if not _is_reference(clock) or not (_runs_along(clock, along) or clock.stored.size == 1):
            return None
        leads = [v for v in self.variables.values() if v.text("standard_name") == "forecast_period"]
        fitting = (v for v in leads if _runs_along(v, along) or v.stored.size == 1)
        return next((v for v in fitting if v.size_in("s")), None)

    def _lead_time(self, clock: CfVariable, along: str | None) -> NDArray[np.timedelta64]:
        lead = self._lead(clock, along)
        seconds = lead.values().ravel() * lead.size_in("s") if lead else np.zeros(1)
        return np.round(seconds).astype("timedelta64[s]")


def _to_the_second(times: Times) -> Times:
    return (times + np.timedelta64(500, "ms")).astype("datetime64[s]")


def _is_reference(clock: CfVariable) -> bool:
    return clock.text("standard_name") == "forecast_reference_time" or "reftime" in clock.name


def _runs_along(variable: CfVariable, along: str | None) -> bool:
    return [name for name, size in variable.sizes.items() if size != 1] == (
        [along] if along else []
    )


def _degrees(variable: CfVariable) -> Array:
    values = variable.values().astype(float)
    return np.degrees(values) if variable.text("units").startswith("rad") else values


def is_netcdf(raw: bytes) -> bool:
    """Tell NetCDF 3 or 4 by its first bytes.

    Parameters
    ----------
    raw : bytes
        A file's content, or its first eight bytes.

    Returns
    -------
    bool
    """
    return raw[:4] in (b"CDF\x01", b"CDF\x02", b"CDF\x05") or raw[:8] == _HDF5


def kind_of(raw: bytes) -> str:
    return "an HDF5 or NetCDF" if raw[:8] == _HDF5 else "a NetCDF"


@contextmanager
def open_cf(raw: bytes) -> Iterator[CfFile]:
    """Open a NetCDF file for the length of a `with` block.

    Parameters
    ----------
    raw : bytes
        The file's content. No name or link in it leads to another file or an address.

    Yields
    ------
    CfFile
        Its variables, decoded by the CF conventions when they are read. A damaged file raises an
        InputError, also from within the block.
    """
    import netCDF4  # Slow to import, and few runs need it.

    try:
        if raw[:8] == _HDF5:
            _check_self_contained(raw)
        # The libraries warn of attributes that break the conventions, which are dealt with here.
        with warnings.catch_warnings(action="ignore"), netCDF4.Dataset("-", memory=raw) as data:
            yield CfFile(
                _variables(data), {key: str(data.getncattr(key)) for key in data.ncattrs()}
            )
    except InputError:
        raise
    except _DAMAGED:
        raise InputError(
            f"it is {kind_of(raw)} file that is damaged or does not follow the CF conventions: "
            "export it again, or as CSV"
        ) from None


def _variables(group: "netCDF4.Dataset", prefix: str = "") -> dict[str, CfVariable]:
    # The store reads no values, where a Dataset would read its coordinates whatever their size.
    from xarray.backends import NetCDF4DataStore

    store = NetCDF4DataStore(group)
    found = {
        prefix + name: CfVariable(prefix + name, store.open_store_variable(name, variable))
        for name, variable in group.variables.items()
        if variable.dtype is str or isinstance(variable.datatype, np.dtype)
    }
    for name, inner in group.groups.items():
        found |= _variables(inner, f"{prefix}{name}/")
    return found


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
