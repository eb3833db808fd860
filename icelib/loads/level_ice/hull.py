"""The waterline that meets the ice: parametric, a cone, or read from a table."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from icelib._numbers import require
from icelib.errors import InputError
from icelib.loads.level_ice._offsets import offsets_in, waterline_at

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Hull:
    """One side of a symmetric waterline, as stations in any order joined by straight lines.

    The stations are kept from stem to stern, with x from the middle of the length.

    Parameters
    ----------
    x_m : array_like
        Places of 3 to 5,000 stations, increasing towards the bow, m.
    half_breadth_m : array_like
        The half-breadth at each, m. It is zero at the stem.
    slope_deg : array_like
        The shell's slope φ from the horizontal, square to the waterline, from 5° to 90°. A vertical
        side has 90°.
    """

    x_m: Array
    half_breadth_m: Array
    slope_deg: Array

    def __post_init__(self) -> None:
        x, breadth, slope = _stations(self.x_m, self.half_breadth_m, self.slope_deg)
        for name, values in (("x_m", x), ("half_breadth_m", breadth), ("slope_deg", slope)):
            values.flags.writeable = False
            object.__setattr__(self, name, values)

    @property
    def length_m(self) -> float:
        return float(self.x_m[0] - self.x_m[-1])

    @property
    def beam_m(self) -> float:
        return float(2 * self.half_breadth_m.max())

    @property
    def bow_length_m(self) -> float:
        """From the stem to where the waterline comes within a thousandth of its full breadth."""
        return float(self.x_m[0] - self._widest_m[0])

    @property
    def parallel_length_m(self) -> float:
        """The length over which it stays so."""
        return float(self._widest_m[0] - self._widest_m[-1])

    @property
    def _widest_m(self) -> Array:
        return self.x_m[self.half_breadth_m >= 0.999 * self.beam_m / 2]

    @property
    def girth_m(self) -> Array:
        """Distance of each station from the stem, along the waterline."""
        steps = np.hypot(np.diff(self.x_m), np.diff(self.half_breadth_m))
        return np.concatenate([[0.0], np.cumsum(steps)])

    @property
    def entrance_angle_deg(self) -> float:
        """The waterline's angle α to the centreline, at the stem."""
        return math.degrees(math.atan2(self.half_breadth_m[1], self.x_m[0] - self.x_m[1]))

    @property
    def stem_angle_deg(self) -> float:
        """The stem's rake from the horizontal, whose tangent is tan φ sin α."""
        slope, entrance = math.radians(self.slope_deg[0]), math.radians(self.entrance_angle_deg)
        return math.degrees(math.atan(math.tan(slope) * math.sin(entrance)))

    def slope_at_deg(self, aft_of_stem_m: float) -> float:
        """The shell's slope at a distance aft of the stem."""
        return float(np.interp(aft_of_stem_m, self.x_m[0] - self.x_m, self.slope_deg))

    def outline_m(self, x_m: float = 0.0, y_m: float = 0.0, heading_deg: float = 0.0) -> Array:
        """The closed waterline as rows of (x, y), with the ship at a position and heading."""
        port = self.x_m + 1j * self.half_breadth_m
        ring = np.concatenate([port, port[::-1].conj()]) * np.exp(1j * math.radians(heading_deg))
        return np.column_stack([ring.real + x_m, ring.imag + y_m])


def _stations(*columns: Array) -> tuple[Array, Array, Array]:
    """The checked stations, from stem to stern and centred."""
    try:
        table = np.array(columns, dtype=float)
    except (TypeError, ValueError):
        raise InputError("give x_m, half_breadth_m and slope_deg one number a station") from None
    if table.ndim != 2 or not 3 <= table.shape[1] <= 5000 or not np.isfinite(table).all():
        raise InputError("a waterline needs 3 to 5000 stations with no value missing")
    x, breadth, slope = table[:, np.argsort(-table[0], kind="stable")]
    if (np.diff(x) > -1e-6).any():
        raise InputError("the waterline repeats an x_m: give one side only, each station once")
    if not 1 <= x[0] - x[-1] <= 500 or breadth.max() > 100:
        raise InputError(
            f"the waterline is {x[0] - x[-1]:g} long and {2 * breadth.max():g} wide: "
            "give x_m and half_breadth_m in metres, for a length of 1 to 500 m"
        )
    if breadth[0] != 0:
        raise InputError(
            "half_breadth_m must be 0 at the stem, the largest x_m: add that station, or turn x_m "
            "round so that it increases towards the bow",
            code="open-stem",
        )
    if (breadth[1:-1] <= 0).any() or breadth[-1] < 0:
        raise InputError("half_breadth_m must be above 0 between the stem and the stern")
    if slope.min() < 5 or slope.max() > 90:
        raise InputError("slope_deg must lie from 5 to 90 degrees from the horizontal")
    return x - (x[0] + x[-1]) / 2, breadth, slope


def parametric_hull(
    length_m: float = 121.8,
    beam_m: float = 21.7,
    bow_length_m: float = 36.0,
    entrance_angle_deg: float = 30.0,
    stem_angle_deg: float = 25.0,
    shoulder_slope_deg: float = 65.0,
) -> Hull:
    """An icebreaking waterline. Length and beam are S.A. Agulhas II's; the shape is assumed.

    At a distance s aft of the stem the half-breadth is B/2 (1 - (1 - s/L_b)^p), with p set by the
    entrance angle. The slope runs linearly from the stem's, tan φ = tan(stem) / sin α, to the
    shoulder's at the end of the bow, and is vertical a quarter of a bow length further aft. The
    last fifth narrows to a transom of three quarters of the beam.

    Parameters
    ----------
    length_m, beam_m : float
        Length and beam B of the waterline, m.
    bow_length_m : float
        L_b, from the stem to where the full beam is reached, m. At most 60% of the length.
    entrance_angle_deg : float
        α, between the waterline and the centreline at the stem, 5° to 75°.
    stem_angle_deg : float
        Rake of the stem from the horizontal, 5° to 80°.
    shoulder_slope_deg : float
        The shell's slope from the horizontal at the end of the bow, 5° to 90°.

    Returns
    -------
    Hull

    Examples
    --------
    >>> round(parametric_hull().slope_at_deg(36.0))
    65
    """
    require(locals(), length_m=(1, 500), beam_m=(0.2, 200), bow_length_m=(0.1, 500))
    require(locals(), entrance_angle_deg=(5, 75), stem_angle_deg=(5, 80))
    require(locals(), shoulder_slope_deg=(5, 90))
    tangent = math.tan(math.radians(entrance_angle_deg))
    power = 2 * bow_length_m * tangent / beam_m
    if power < 1 - 1e-9:
        raise InputError(
            f"a bow of this entrance_angle_deg and beam_m needs a bow_length_m of at least "
            f"{math.ceil(5 * beam_m / tangent) / 10:g} m"
        )
    if bow_length_m > 0.6 * length_m:
        raise InputError("bow_length_m is over 60% of length_m: shorten the bow")
    bow, stern = np.linspace(1, 0, 181), np.linspace(0, 1, 9)
    aft = np.concatenate(
        [bow_length_m * (1 - bow), [1.25 * bow_length_m], length_m * (0.8 + 0.2 * stern)]
    )
    breadth = beam_m / 2 * np.concatenate([1 - bow**power, [1], 1 - 0.25 * stern**2])
    stem_slope = math.atan2(math.tan(math.radians(stem_angle_deg)), math.sin(math.atan(tangent)))
    slopes = [math.degrees(stem_slope), shoulder_slope_deg, 90]
    return Hull(-aft, breadth, np.interp(aft, [0, bow_length_m, 1.25 * bow_length_m], slopes))


def cone(diameter_m: float, slope_deg: float) -> Hull:
    """The cone of Wang (2001): a circular waterline of constant slope.

    To simulate a fixed cone, tow it at the ice's drift speed.

    Parameters
    ----------
    diameter_m : float
        Diameter at the waterline, 1 to 200 m.
    slope_deg : float
        Slope from the horizontal, 5° to 85°.

    Returns
    -------
    Hull
    """
    require(locals(), diameter_m=(1, 200), slope_deg=(5, 85))
    angle = np.linspace(0, np.pi, 181)
    radius = diameter_m / 2
    return Hull(radius * np.cos(angle), radius * np.sin(angle), np.full(angle.size, slope_deg))


def read_waterline(path: str | Path, draught_m: float | None = None) -> Hull:
    """Read a hull from a table of its waterline, or from a table of offsets.

    A waterline has the columns x_m, half_breadth_m and one of two angles. `slope_deg` is the slope
    that `Hull` takes. `frame_angle_deg` is the flare β of the section from the vertical, as on a
    body plan, and gives tan φ = 1 / (tan β cos α).

    Offsets are half-breadths at two or more heights above the keel. Give them as the columns x_m,
    z_m and half_breadth_m, or as x_m and a column for each height, headed such as "7.5 m". Where a
    waterline has no hull, put 0 or nothing.

    Parameters
    ----------
    path : str or Path
        The table, in any format that `icelib.tables.read_table` reads.
    draught_m : float, optional
        For offsets: the height of the ice waterline above the keel, m.

    Returns
    -------
    Hull
    """
    from icelib.tables import read_table

    table = read_table(path)
    headings = [str(name) for name in table.columns]
    table.columns = ["_".join(_words(name)) for name in headings]
    angles = [name for name in ("slope_deg", "frame_angle_deg") if name in table]
    if not angles and (offsets := offsets_in(table, headings)) is not None:
        return _from_flare(*waterline_at(offsets, draught_m))
    names = ["x_m", "half_breadth_m", *angles]
    if len(angles) != 1 or any(list(table.columns).count(name) != 1 for name in names):
        raise InputError(
            "the waterline table needs the columns x_m, half_breadth_m, and either slope_deg or "
            "frame_angle_deg; or offsets, with z_m in place of the angle or a column for each "
            f"height such as '7.5 m'. It has {', '.join(table.columns[:12])}"
        )
    stations = table[names].dropna(how="all").apply(pd.to_numeric, errors="coerce")
    for name in names:
        if stations[name].isna().any():
            raise InputError(f"the waterline table's {name} has a gap or text: give numbers")
    x, breadth, angle = stations.sort_values("x_m").to_numpy(dtype=float).T
    if angles == ["slope_deg"]:
        return Hull(x, breadth, angle)
    _stations(x, breadth, np.full(x.size, 90.0))
    if angle.min() < 0 or angle.max() > 85:
        raise InputError("frame_angle_deg must lie from 0 to 85 degrees from the vertical")
    return _from_flare(x, breadth, np.tan(np.radians(angle)))


def _from_flare(x_m: Array, half_breadth_m: Array, tan_flare: Array) -> Hull:
    cos_waterline = np.cos(np.arctan(np.gradient(half_breadth_m, x_m)))
    slope_deg = np.degrees(np.arctan2(1, tan_flare * cos_waterline))
    # An overhanging stern or a tumblehome is taken as the nearest slope that the model knows.
    return Hull(x_m, half_breadth_m, np.clip(slope_deg, 5, 90))


def _words(heading: str) -> list[str]:
    """A heading's words, so that "Half-breadth (m)" reads as half_breadth_m."""
    plain = heading.casefold().replace("°", " deg")
    return "".join(letter if letter.isalnum() else " " for letter in plain).split()
