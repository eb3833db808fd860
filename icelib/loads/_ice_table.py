"""The ice that a ship meets in her life, as a table with a row for each kind."""

import csv
import io
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from icelib._numbers import Array, Mask, common_shape, size
from icelib.errors import InputError, unknown_name
from icelib.loads.level_ice import ICE_TYPES

if TYPE_CHECKING:
    import pandas as pd

# Assumed for both measured ships, and so the speed at which the model is calibrated.
USUAL_SPEED_KNOTS = 5.0
_BANDS_M = (0.15, 0.3, 0.5, 0.7, 1.2)
_BAND_NAMES = np.array(
    [
        "Ice under 0.15 m",
        "Ice of 0.15 to 0.3 m",
        "Ice of 0.3 to 0.5 m",
        "Ice of 0.5 to 0.7 m",
        "Ice of 0.7 to 1.2 m",
        "Ice of 1.2 m or more",
    ]
)
# Rows are merged within these steps, which moves a lifetime load by well under 1%.
_THICKNESS_STEP, _SPEED_STEP = 0.04, 0.2


@dataclass(frozen=True, eq=False)
class IceTable:
    """The ice of a whole life. Each column is an array, or one value for all rows.

    Parameters
    ----------
    thickness_m
        Thickness of the level ice or of the old floes. Ridges are part of the calibration.
    distance_km
        Distance in this first-year ice: the track's length times its partial concentration.
    concentration
        Total concentration around it, from 0 to 1. She is assumed to break the share
        ``concentration**2`` of the ice on her track, and to steer round the rest.
    speed_knots
        The speed at which she meets the ice.
    escorted
        Whether she sails in assisted traffic: in channels, or behind an icebreaker.
    old_floes
        The number of old floes that she strikes. A row has these or a distance, never both.
    ice_type
        The strength of first-year ice: "baltic", "arctic_first_year" or "antarctic_summer".
    name
        The kind of ice, by which shares of the risk are grouped. By default, a band of thickness.

    Examples
    --------
    >>> IceTable(thickness_m=[0.3, 0.6], distance_km=1000, concentration=[1, 0.5]).broken_km
    array([1000.,  250.])
    """

    thickness_m: Any
    distance_km: Any = 0.0
    concentration: Any = 1.0
    speed_knots: Any = USUAL_SPEED_KNOTS
    escorted: Any = False
    old_floes: Any = 0.0
    ice_type: Any = "baltic"
    name: Any = ""

    def __post_init__(self) -> None:
        columns: dict[str, Any] = {
            "escorted": np.asarray(self.escorted, bool),
            "ice_type": np.asarray(self.ice_type, str),
            "name": np.asarray(self.name, str),
        }
        for name in ("thickness_m", "speed_knots"):
            columns[name] = size(name, getattr(self, name))
        for name in ("distance_km", "concentration", "old_floes"):
            columns[name] = size(name, getattr(self, name), zero_allowed=True)
        shape = common_shape("the columns of ice", *(c.shape for c in columns.values()))
        for name, column in columns.items():
            object.__setattr__(self, name, np.broadcast_to(column, shape).flatten())
        if (self.concentration > 1 + 1e-9).any():
            raise InputError("concentration is a share from 0 to 1: give 0.8 for eight tenths")
        if (self.old & (self.distance_km > 0)).any():
            raise InputError("a row of ice has distance_km or old_floes: give them in two rows")
        if unknown := set(self.ice_type.tolist()) - set(ICE_TYPES):
            raise InputError(unknown_name("ice_type", min(unknown), ICE_TYPES))
        band = _BAND_NAMES[np.searchsorted(_BANDS_M, self.thickness_m, side="right")]
        usual = np.where(self.old, "Old floes", band)
        object.__setattr__(self, "name", np.where(self.name == "", usual, self.name))

    def __len__(self) -> int:
        return len(self.thickness_m)

    @property
    def old(self) -> Mask:
        """Which rows are old floes."""
        return np.asarray(self.old_floes > 0)

    @property
    def broken_km(self) -> Array:
        """The distance over which she breaks each row's ice."""
        return np.asarray(self.distance_km * self.concentration**2)

    def times(self, factor: float) -> Self:
        """The same ice, so many times over."""
        return replace(
            self, distance_km=factor * self.distance_km, old_floes=factor * self.old_floes
        )

    def __add__(self, other: Self) -> Self:
        """Both tables' rows."""
        names = [field.name for field in fields(self)]
        return type(self)(**{n: np.r_[getattr(self, n), getattr(other, n)] for n in names})

    def condensed(self) -> Self:
        """The same exposure in few rows: like rows are merged, and empty ones are dropped."""
        amount = self.broken_km + self.old_floes
        kept = np.flatnonzero(amount > 0)
        keys = [
            np.round(np.log(self.thickness_m) / _THICKNESS_STEP),
            np.round(np.log(self.speed_knots) / _SPEED_STEP),
            self.old,
            self.escorted,
            np.unique(self.ice_type, return_inverse=True)[1],
            np.unique(self.name, return_inverse=True)[1],
        ]
        _, first, group = np.unique(
            np.column_stack(keys)[kept], axis=0, return_index=True, return_inverse=True
        )

        def total(column: Array) -> Array:
            return np.bincount(group.ravel(), column[kept], len(first)).astype(float)

        rows = kept[first]
        return type(self)(
            thickness_m=_digits(total(amount * self.thickness_m) / total(amount)),
            distance_km=_digits(total(self.broken_km)),
            speed_knots=_digits(total(amount * self.speed_knots) / total(amount)),
            escorted=self.escorted[rows],
            old_floes=_digits(total(self.old_floes)),
            ice_type=self.ice_type[rows],
            name=self.name[rows],
        )

    def to_frame(self) -> "pd.DataFrame":
        """The table, with the arguments' names as its columns."""
        import pandas as pd

        return pd.DataFrame({field.name: getattr(self, field.name) for field in fields(self)})

    def to_text(self) -> str:
        """The table on one line, for a result: rows of CSV that are parted by semicolons."""
        names, text = [field.name for field in fields(self)], io.StringIO()
        writer = csv.writer(text, lineterminator=";")
        writer.writerow(names)
        writer.writerows(zip(*(getattr(self, name).tolist() for name in names), strict=True))
        return text.getvalue().removesuffix(";")

    @classmethod
    def from_text(cls, text: str) -> Self:
        """The table that `to_text` wrote."""
        try:
            names, *rows = csv.reader(text.split(";"))
            if any(len(row) != len(names) for row in rows):
                raise ValueError("uneven rows")
            columns: dict[str, Any] = {n: [row[i] for row in rows] for i, n in enumerate(names)}
            columns["escorted"] = [{"True": True, "False": False}[c] for c in columns["escorted"]]
            return cls(**columns)
        except (AttributeError, KeyError, TypeError, ValueError, csv.Error):
            raise InputError("the stored table of ice is damaged: run the voyage again") from None


def _digits(values: Array) -> Array:
    """Four significant digits, so that the table is short as text and the same when read back."""
    return np.array([float(f"{value:.4g}") for value in values])
