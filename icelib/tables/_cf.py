"""Variables that follow the CF conventions: packing, missing values, flags, units, cell methods.

xarray unpacks and masks. What it leaves out is added here: valid ranges, flags among measured
values, and attributes in the wrong type. Section numbers are those of the conventions.
"""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from icelib.tables.numbers import read_number
from icelib.tables.units import conversion_factor

if TYPE_CHECKING:
    import xarray

_CELL_METHOD = re.compile(r"((?:\w+ ?: ?)+)(\w+)(?: where (\w+)(?: over (\w+))?)?")
_HORIZONTAL = {"area", "lat", "lon", "latitude", "longitude", "x", "y"}
_SCALED_UNIT = re.compile(r"(\d+\.?\d*(?:e[-+]?\d+)?)[ *]*([a-z%].*)", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class CfVariable:
    """One variable of a NetCDF file, whose values are read when they are asked for.

    Attributes
    ----------
    name : str
        Its name, after that of its group if it is in one.
    stored : xarray.Variable
        The variable as the file has it, not yet decoded.
    notes : list of str
        What a user must be told about the values that have been decoded.
    """

    name: str
    stored: "xarray.Variable"
    notes: list[str] = field(default_factory=list)

    @property
    def dims(self) -> tuple[str, ...]:
        """The names of its dimensions."""
        return tuple(map(str, self.stored.dims))

    @property
    def sizes(self) -> dict[str, int]:
        """The length of each dimension."""
        return dict(zip(self.dims, self.stored.shape, strict=True))

    @property
    def is_numeric(self) -> bool:
        """Whether it holds numbers, and not words."""
        return self.stored.dtype.kind in "iuf"

    def text(self, attribute: str) -> str:
        """An attribute as text with single spaces; empty if there is none."""
        return " ".join(str(self.stored.attrs.get(attribute, "")).split())

    def numbers(self, attribute: str) -> NDArray[Any]:
        """An attribute as numbers, even if it is written as text; empty if it holds none."""
        value = self.stored.attrs.get(attribute, ())
        if isinstance(value, str):
            numbers = (read_number(word.rstrip("bfs")) for word in re.split(r"[\s,]+", value))
            value = [number for number in numbers if number is not None]
        found = np.ravel(value)
        return found if found.dtype.kind in "iuf" else np.zeros(0)

    def size_in(self, unit: str) -> float | None:
        """The size of its own unit, such as "100 km", in another; None if they do not compare."""
        scaled = _SCALED_UNIT.fullmatch(self.text("units"))
        count, own = (float(scaled[1]), scaled[2]) if scaled else (1.0, self.text("units"))
        # Volume per area is a length.
        factor = conversion_factor(re.sub(r"^m\^?3 ?(/ ?m\^?2|m\^?-2)$", "m", own), unit)
        return None if factor is None else count * factor

    def values(self, measured: bool = True) -> NDArray[Any]:
        """The unpacked numbers, with NaN for fill values and outside the valid range (2.5.1, 8.1).

        Among `measured` values a flag is no measurement, and is NaN too (3.5).
        """
        import xarray

        missing = [self._as_stored("_FillValue"), self._as_stored("missing_value")]
        missing += [self._default_fill(), self._flag_values() if measured else np.zeros(0)]
        present = [code for code in np.unique(_joined(missing, self._raw)) if code in self._raw]
        attributes = self._packing | ({"missing_value": present} if present else {})
        variable = xarray.Variable("cell", self._raw.ravel(), attributes)
        values = xarray.decode_cf(xarray.Dataset({"v": variable}))["v"].to_numpy()
        values = values.reshape(self._raw.shape)
        if self._packing.get("add_offset") and self._raw.dtype.kind != "f":
            # Packing with an offset cannot store zero, only the steps on either side of it.
            values = np.where(np.abs(values) < 0.99 * self._step, 0, values)
        if (outside := self._outside_range(values) & ~np.isnan(values)).any():
            self._note_outside(values[outside])
            values = np.where(outside, np.nan, values)
        return values

    def flagged(self, meaning: str) -> NDArray[np.bool_]:
        """Where it holds a flag whose meaning matches a regular expression (3.5)."""
        import cf_xarray  # noqa: F401  (It adds `.cf` to xarray's objects.)
        import xarray

        meanings, found = self.text("flag_meanings").split(), np.zeros(self.stored.shape, bool)
        wanted = [word for word in meanings if re.fullmatch(meaning, word, re.IGNORECASE)]
        if not wanted:
            return found
        codes = {"flag_values": self._flag_values(), "flag_masks": self._as_stored("flag_masks")}
        codes = {key: values for key, values in codes.items() if len(values) == len(meanings)}
        flags = xarray.DataArray(self._raw, attrs=codes | {"flag_meanings": " ".join(meanings)})
        for word in wanted if codes else ():
            found |= (flags.cf == word).to_numpy()
        return found & ~np.isin(self._raw, self._as_stored("_FillValue"))

    def is_mean_where(self, area_type: str) -> bool | None:
        """Whether it is a mean over one type of area alone; None if it does not say (7.3.3).

        `area_type` is a regular expression. A mean with no `where` covers the whole cell, and one
        with `over` is spread over that second type of area.
        """
        methods = re.sub(r" ?\([^)]*\)", "", self.text("cell_methods").lower())
        across = _HORIZONTAL | {name.lower() for name in self.dims[-2:] if "time" not in name}
        alone = None
        for names, method, where, over in _CELL_METHOD.findall(methods):
            if re.fullmatch(area_type, where):
                return not over or bool(re.fullmatch(area_type, over))
            if method == "mean" and across & set(re.findall(r"\w+", names)):
                alone = False
        return alone

    @cached_property
    def _raw(self) -> NDArray[Any]:
        raw = np.asarray(self.stored.to_numpy())
        raw = raw.astype(raw.dtype.newbyteorder("="), copy=False)
        # NetCDF 3 has no unsigned types.
        unsigned = self.text("_Unsigned").lower() == "true" and raw.dtype.kind == "i"
        return raw.view(f"u{raw.dtype.itemsize}") if unsigned else raw

    @cached_property
    def _packing(self) -> dict[str, Any]:
        given = {key: self.numbers(key) for key in ("scale_factor", "add_offset")}
        return {
            key: value[0] if value.dtype.kind == "f" else float(value[0])
            for key, value in given.items()
            if value.size
        }

    @property
    def _step(self) -> float:
        return abs(float(self._packing.get("scale_factor", 1)))

    def _packed(self, values: NDArray[Any]) -> NDArray[np.float64]:
        offset, scale = self._packing.get("add_offset", 0), self._packing.get("scale_factor", 1)
        return (values.astype(float) - offset) / scale

    def _as_stored(self, attribute: str) -> NDArray[Any]:
        """An attribute in the type of the stored values: as a float, 1e20 is another number."""
        given = self.numbers(attribute)
        if self._raw.dtype.kind == "f":
            return given.astype(self._raw.dtype)
        given = given[(given % 1 == 0) & (np.abs(given) <= 2.0 ** (8 * self._raw.dtype.itemsize))]
        return given.astype(np.int64).astype(self._raw.dtype)

    def _flag_values(self) -> NDArray[Any]:
        given = self.numbers("flag_values")
        if self._packing and self._raw.dtype.kind != "f" and (given % 1).any():
            return np.round(self._packed(given)).astype(self._raw.dtype)
        return self._as_stored("flag_values")

    def _default_fill(self) -> NDArray[Any]:
        """What the library writes into cells that were never written. Bytes have none."""
        import netCDF4

        kind = self.stored.dtype
        if "_FillValue" in self.stored.attrs or kind.itemsize == 1:
            return np.zeros(0, self._raw.dtype)
        return np.array([netCDF4.default_fillvals[kind.str[1:]]], kind).astype(self._raw.dtype)

    def _outside_range(self, values: NDArray[Any]) -> NDArray[np.bool_]:
        limits = [self.numbers("valid_min"), self.numbers("valid_max")]
        if self.numbers("valid_range").size == 2:
            limits = np.split(self.numbers("valid_range"), 2)
        if self._raw.dtype.kind == "u" and self.stored.dtype.kind == "i":
            limits = [
                v.astype(self._raw.dtype) if v.dtype == self.stored.dtype else v for v in limits
            ]
        given = np.concatenate([v for v in limits if v.size] or [np.zeros(0)])
        low, high = (
            v[0] if v.size else end for v, end in zip(limits, (-np.inf, np.inf), strict=True)
        )
        if given.size and self._is_unpacked(given):
            return (values < low - self._step / 2) | (values > high + self._step / 2)
        if self._raw.dtype.kind == "f":
            low, high = np.array([low, high], self._raw.dtype)
        return (self._raw < low) | (self._raw > high)

    def _is_unpacked(self, limits: NDArray[Any]) -> bool:
        """Whether a valid range is in unpacked units, which breaks section 8.1 but is common."""
        if not self._packing or self._raw.dtype.kind == "f":
            return False
        # Packed limits, read as unpacked ones, would lie beyond what the type can store.
        storable = np.abs(self._packed(limits)).max() <= 1.01 * np.iinfo(self._raw.dtype).max
        percentage = self.size_in("%") == 1 and limits.max() == 100 and self._step < 1
        return bool((limits % 1).any() or (storable and (limits.dtype.kind == "f" or percentage)))

    def _note_outside(self, values: NDArray[Any]) -> None:
        # In a field, a few such values are its codes for land and for no data.
        if len(self.dims) > 1 and np.unique(values).size <= 3:
            return
        self.notes.append(
            f"Values of {self.name} outside the valid range that the file states were left out: "
            f"{values.size:,}, from {values.min():.4g} to {values.max():.4g}."
        )


def _joined(parts: list[Any], like: NDArray[Any]) -> NDArray[Any]:
    return np.concatenate([np.asarray(part, like.dtype) for part in parts])
