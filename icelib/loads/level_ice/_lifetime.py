"""The largest level-ice load of a life: a hull's response, summed over the ice that she meets."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri, stdtrit

from icelib._numbers import Values, plain, require
from icelib.loads.level_ice._exposure import LOG_THICKNESS, Kind, kinds_of
from icelib.loads.level_ice._presets import DESIGN_BREAKING
from icelib.loads.level_ice._response import (
    PEAKS_PER_KM,
    RATIOS,
    STRETCHES,
    THICKNESSES_M,
    Response,
    hull_response,
)
from icelib.loads.level_ice.hull import Array
from icelib.loads.level_ice.model import Breaking, Ice, Ship

_STEP = 0.01
_LOG_LEVELS = np.arange(1250) * _STEP
_LEVELS_KN_M = np.exp(_LOG_LEVELS)
# What pooling frames and interpolating between runs miss, against direct runs of the default hull.
_METHOD_ERROR = 0.04


@dataclass(frozen=True, eq=False)
class FrameLoad:
    """The largest line load on one frame in a life: P(largest ≤ x) = exp(-N(x)).

    `WaterlineLoad.at` makes it. It has `median_kn_m`, `interval_kn_m` and `range_kn_m`, and the
    methods `cdf`, `ppf` and `isf` of a distribution.

    Attributes
    ----------
    aft_of_stem_m : float
        The frame's place, m.
    levels_kn_m, counts : ndarray
        Line loads in kN/m, and N, the expected number of peaks above each.
    error : float
        Standard error of the load's logarithm, from the runs' finite length and the interpolation
        between them. The simulator's own error is left out: see `range_with_error_kn_m`.
    """

    aft_of_stem_m: float
    levels_kn_m: Array = field(repr=False)
    counts: Array = field(repr=False)
    error: float
    _by_row: Callable[[float], Array] = field(repr=False)

    def exceedances(self, levels_kn_m: ArrayLike) -> Values:
        """The expected number of peaks above each level."""
        log_levels = np.log(np.maximum(levels_kn_m, 1.0))
        log_counts = np.interp(log_levels, _LOG_LEVELS, np.log(self.counts + 1e-300))
        return plain(np.where(log_counts > -600, np.exp(log_counts), 0.0))

    def row_exceedances(self, level_kn_m: float) -> Array:
        """The expected number of peaks above a level, for each row of the table."""
        rows = self._by_row(max(level_kn_m, 1.0))
        return np.asarray(rows * self.exceedances(level_kn_m) / (rows.sum() or 1.0))

    def cdf(self, load_kn_m: ArrayLike) -> Values:
        return plain(np.exp(-self.exceedances(load_kn_m)))

    def ppf(self, probability: ArrayLike) -> Values:
        return _level_kn_m(self.counts, -np.log(probability))

    def isf(self, probability: ArrayLike) -> Values:
        return _level_kn_m(self.counts, -np.log1p(-np.asarray(probability)))

    @property
    def median_kn_m(self) -> float:
        return float(self.ppf(0.5))

    @property
    def interval_kn_m(self) -> tuple[float, float]:
        """The 90% interval of the median."""
        factor = math.exp(self._margin)
        return self.median_kn_m / factor, self.median_kn_m * factor

    @property
    def range_kn_m(self) -> tuple[float, float]:
        """Where the largest load falls in nine lives of ten, the median's own error included."""
        low, median, high = np.log(np.maximum(self.ppf([0.05, 0.5, 0.95]), 1.0))
        down, up = (math.hypot(side - median, self._margin) for side in (low, high))
        return self.median_kn_m * math.exp(-down), (math.exp(median + up) if high else 0.0)

    def range_with_error_kn_m(self, bias: float, cov: float) -> tuple[float, float]:
        """The same range for the true load: the simulated one times a lognormal factor."""
        if not self.median_kn_m:
            return 0.0, 0.0
        variance = math.log1p(cov**2)
        middle = bias * math.exp(-variance / 2) * self.median_kn_m
        down, up = (
            math.hypot(math.log(end / self.median_kn_m), ndtri(0.95) * math.sqrt(variance))
            for end in self.range_kn_m
        )
        return middle * math.exp(-down), middle * math.exp(up)

    def error_factors(self, count: int) -> Array:
        """Equally likely factors on the load, from its `error`."""
        return np.exp(self.error * stdtrit(STRETCHES - 1, (np.arange(count) + 0.5) / count))

    @property
    def _margin(self) -> float:
        return float(stdtrit(STRETCHES - 1, 0.95) * self.error)


@dataclass(frozen=True, eq=False)
class WaterlineLoad:
    """A life's level-ice load along a hull, as `lifetime_load` makes it.

    Attributes
    ----------
    along_waterline : DataFrame
        The median largest load from stem to stern, with its 5% and 95% points, in kN/m.
    governing_m : float
        How far aft of the stem that load is highest, m. `at` gives any frame's `FrameLoad`.
    """

    _response: Response
    _kinds: tuple[Kind, ...]
    _row_count: int

    def at(self, aft_of_stem_m: float | None = None, *, with_error: bool = True) -> FrameLoad:
        """The load on the frame at a distance aft of the stem; by default the governing one.

        Without its error, which is then given as zero, it is several times quicker.
        """
        place_m = self.governing_m if aft_of_stem_m is None else aft_of_stem_m
        require({"aft_of_stem_m": place_m}, aft_of_stem_m=(0, self._response.hull.length_m))
        if not with_error:
            return self._at(place_m)
        # The jackknife: each stretch of the runs is left out in turn.
        medians = [_level_kn_m(self._counts(place_m, i), math.log(2)) for i in range(STRETCHES)]
        error = float(np.log(np.maximum(medians, 1.0)).std() * math.sqrt(STRETCHES - 1))
        return self._at(place_m, math.hypot(error, _METHOD_ERROR))

    def _at(self, place_m: float, error: float = 0.0) -> FrameLoad:
        def by_row(level_kn_m: float) -> Array:
            rows = np.zeros(self._row_count)
            for kind in self._kinds:
                above = _share_above(self._log_loads(kind, place_m) - math.log(level_kn_m), kind)
                rows[kind.rows] = kind.row_km * (kind.shares @ (above @ PEAKS_PER_KM))[kind.mean]
            return rows

        return FrameLoad(place_m, _LEVELS_KN_M, self._counts(place_m), error, by_row)

    @cached_property
    def along_waterline(self) -> pd.DataFrame:
        """The median largest load at places from stem to stern, with its 5% and 95% points."""
        return self.along([])

    def along(self, also_m: Sequence[float]) -> pd.DataFrame:
        """`along_waterline`, with further places aft of the stem."""
        hull, bow_m = self._response.hull, self._response.places_m
        places_m = np.unique([*bow_m, *also_m, *np.linspace(1.1 * bow_m[-1], hull.length_m, 12)])
        places_m, counts = places_m[places_m <= hull.length_m], -np.log([0.5, 0.05, 0.95])
        table = pd.DataFrame(
            [_level_kn_m(self._counts(place_m), counts) for place_m in places_m],
            columns=["load_kn_m", "low_kn_m", "high_kn_m"],
        )
        for name in ("slope_deg", "half_breadth_m"):
            table.insert(0, name, np.interp(places_m, hull.x_m[0] - hull.x_m, getattr(hull, name)))
        table.insert(0, "aft_of_stem_m", places_m)
        return table

    @property
    def governing_m(self) -> float:
        """How far aft of the stem the median load is highest."""
        table = self.along_waterline
        return float(table["aft_of_stem_m"][table["load_kn_m"].idxmax()])

    def _log_loads(self, kind: Kind, place_m: float, left_out: int = -1) -> Array:
        """The log of the load in the kind's mean strength, by its thicknesses and by rate."""
        response = self._response
        table = response.table(place_m, left_out)
        log_thickness = LOG_THICKNESS[kind.nodes]
        ratio = kind.ratio * response.speed_factor(place_m, kind.speed_m_s)
        i, thicker = _bracket(log_thickness, np.log(THICKNESSES_M))
        j, stronger = _bracket(np.log(ratio), np.log(RATIOS))
        thin, thick = (table[k, j] + stronger * (table[k, j + 1] - table[k, j]) for k in (i, i + 1))
        # Outside the runs, the load follows the contact's height and its pressure.
        beyond = log_thickness - np.clip(log_thickness, *np.log(THICKNESSES_M[[0, -1]]))
        beyond *= 1 + response.breaking.pressure_area_exponent
        loads = thin + thicker * (thick - thin) + beyond[:, None] + math.log(kind.crushing_mpa)
        # Thicker ice slows a free ship, which must not lower her load.
        return np.asarray(np.maximum.accumulate(loads, axis=0))

    def _counts(self, place_m: float, left_out: int = -1) -> Array:
        """The expected number of peaks above each level."""
        size = _LOG_LEVELS.size
        binned: dict[float, tuple[Kind, Array]] = {}
        for kind in self._kinds:
            place = np.clip(self._log_loads(kind, place_m, left_out) / _STEP, 0, size - 1.001)
            below = place.astype(int)
            peaks = np.outer(kind.km, PEAKS_PER_KM) * (place > 0)
            upper = peaks * (place - below)
            bins = binned.setdefault(kind.strength_sigma, (kind, np.zeros(size)))[1]
            bins += np.bincount(below.ravel(), (peaks - upper).ravel(), size)
            bins += np.bincount(below.ravel() + 1, upper.ravel(), size)
        counts = np.zeros(size)
        for kind, bins in binned.values():
            above = _share_above(np.arange(size - 1, -size, -1, dtype=np.float64) * _STEP, kind)
            counts += np.convolve(bins, above, "valid")
        return counts


def _share_above(log_ratio: Array, kind: Kind) -> Array:
    """The share of the ice that is strong enough to lift a load to a level."""
    # Tiny shares are cut, because arithmetic on subnormal numbers is slow.
    scores = log_ratio / kind.strength_sigma - kind.strength_sigma / 2
    return np.asarray(np.where(scores > -12, ndtr(scores), 0.0))


def _bracket(values: Array, grid: Array) -> tuple[Any, Array]:
    """The grid's point below each value, and the share of the way to the next."""
    place = np.interp(values, grid, np.arange(grid.size))
    below = np.minimum(place.astype(int), grid.size - 2)
    return below, (place - below)[:, None]


def _level_kn_m(counts: Array, count: ArrayLike) -> Values:
    """The level that is passed so many times; 0 if no level is."""
    rarity, wanted = -np.log(counts + 1e-300), -np.log(np.maximum(count, 1e-200))
    return plain(np.exp(np.interp(wanted, rarity, _LOG_LEVELS, left=-np.inf)))


def lifetime_load(
    ship: Ship,
    table: "pd.DataFrame | Mapping[str, Any]",
    frame_spacing_m: float = 0.4,
    *,
    breaking: Breaking = DESIGN_BREAKING,
    friction: float = Ice.friction,
    elastic_modulus_gpa: float = Ice.elastic_modulus_gpa,
    seed: int = 0,
    effort: float = 1.0,
) -> WaterlineLoad:
    """The largest line load on each frame of a ship that sails straight ahead through level ice.

    N(x) = Σ km · E[ν(x | h, σ)], where ν is the simulated number of peaks above x for each km of
    uniform ice, and thickness h and strength σ are lognormal in each row of the table. Peaks count
    as independent, which errs on the safe side in ice that stays alike for hundreds of metres.

    The ice is unbroken all the way, and the loads are higher than those measured on S.A. Agulhas
    II. Use them to compare places on a hull, and `icelib.shell.assess` to size steel. The first
    call for a hull simulates it, in some seconds. Later calls only sum over the table.

    Parameters
    ----------
    ship : Ship
        The hull, with its mass and propulsion.
    table : DataFrame or mapping of columns
        A row for each kind of ice, with `distance_km` in the whole life and the mean
        `thickness_m`, up to 5 m. It may have `ice_type` (by default arctic_first_year); any of
        `flexural_strength_mpa`, `crushing_strength_mpa`, `thickness_cov` and `strength_cov` in
        place of that type's; and `speed_m_s` (by default Riska's at full power, and at least 2
        knots).
    frame_spacing_m : float
        The length over which the line load is averaged, m.
    breaking : Breaking
        The constants of the breaking model.
    friction : float
        Between ice and hull.
    elastic_modulus_gpa : float
        Young's modulus of the ice, GPa.
    seed : int
        Seed of the runs.
    effort : float
        Factor from 0.1 to 10 on the length of the 54 runs, of which the longest are 3 km.

    Returns
    -------
    WaterlineLoad
    """
    require(locals(), frame_spacing_m=(0.1, 5), seed=(0, 2**64), effort=(0.1, 10))
    kinds, row_count = kinds_of(ship, table)
    ice = Ice(friction=friction, elastic_modulus_gpa=elastic_modulus_gpa)
    response = hull_response(ship.hull, ice, breaking, frame_spacing_m, seed, effort)
    return WaterlineLoad(response, kinds, row_count)
