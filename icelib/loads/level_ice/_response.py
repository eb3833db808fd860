"""How often a hull's frames meet each load, in uniform ice of any thickness and strength.

A towed hull's loads are proportional to the crushing strength while the ratio of the two
strengths is held. So one grid of runs, over thickness and that ratio, serves every kind of ice.
Speed acts through the bending failure load, and so as a change of the ratio.
"""

from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product

import numpy as np
from scipy.interpolate import pchip_interpolate

from icelib._threads import run_all
from icelib.constants import KNOT_M_S
from icelib.loads.level_ice.hull import Array, Hull
from icelib.loads.level_ice.model import Breaking, Ice, Passage, Ship

THICKNESSES_M = np.array([0.12, 0.2, 0.33, 0.5, 0.8, 1.25, 2.0, 3.2, 5.0])
_RUN_RATIOS = np.array([0.015, 0.05, 0.12, 0.24, 0.5, 1.5])
# The load levels off with the ratio, so straight lines between the runs would lie too low.
RATIOS = np.exp(np.interp(np.arange(16) / 3, np.arange(6), np.log(_RUN_RATIOS)))
# The ratios of real ice get the longest runs.
_DISTANCES_M = (500.0, 750.0, 1500.0, 3000.0, 1500.0, 500.0)
SPEED_M_S = 5 * KNOT_M_S
# A peak is a frame's largest load over this much track.
_BLOCK_M = 10.0
_STATIONS = 60
# A frame's peaks are pooled with those of this many stations fore and aft, and of the other side.
_NEIGHBOURS = 3
# The tail is fitted to this share of the peaks, within these numbers of them.
_TAIL_SHARE, _TAIL_COUNTS = 0.1, (8, 30)
STRETCHES = 6

# The rates for each km at which loads are tabulated, and the peaks that each stands for.
_EDGES = 1e3 / _BLOCK_M * np.exp(-np.r_[np.arange(0, 16, 0.4), np.arange(16, 30, 1.5)])
_RATES, PEAKS_PER_KM = np.sqrt(_EDGES[1:] * _EDGES[:-1]), -np.diff(_EDGES)
_NO_LOAD = 1e-9


@dataclass(frozen=True, eq=False)
class Response:
    """For each run of the grid, the peaks by block of track, side and station, per MPa."""

    hull: Hull
    breaking: Breaking
    frame_spacing_m: float
    stations_m: Array
    peaks: tuple[Array, ...]
    _tables: dict[tuple[int, int], Array] = field(default_factory=dict, repr=False)

    @property
    def places_m(self) -> Array:
        """Places along the bow that are far enough apart to have loads of their own."""
        return self.stations_m[1::_NEIGHBOURS]

    def most_kn_m(self, aft_of_stem_m: float, thickness_m: Array) -> Array:
        """The load for each MPa from a contact of full height that is one frame spacing long."""
        height_m = thickness_m / np.sin(np.radians(self.hull.slope_at_deg(aft_of_stem_m)))
        area_m2 = self.frame_spacing_m * height_m
        return np.asarray(1e3 * height_m * area_m2**self.breaking.pressure_area_exponent)

    def speed_factor(self, aft_of_stem_m: float, speed_m_s: Array) -> Array:
        """The bending failure load at a speed over that in the runs (Eq. 2.19)."""
        hull = self.hull
        if self.breaking.c_f is not None:
            return np.ones_like(speed_m_s)
        aft_m = hull.x_m[0] - hull.x_m
        opening = np.diff(hull.half_breadth_m) / np.diff(hull.girth_m)
        square = max(np.interp(aft_of_stem_m, (aft_m[1:] + aft_m[:-1]) / 2, opening), 0.0)
        square *= np.sin(np.radians(hull.slope_at_deg(aft_of_stem_m)))
        own, base = (1.65 + 2.47 * (square * speed) ** 0.4 for speed in (speed_m_s, SPEED_M_S))
        return np.asarray(own / base)

    def table(self, aft_of_stem_m: float, left_out: int = -1) -> Array:
        """The log of the load per MPa by thickness, ratio and rate, less a stretch of each run."""
        station = int(aft_of_stem_m / (2 * self.stations_m[0]))
        if (station, left_out) not in self._tables:
            self._tables[station, left_out] = self._tabulate(station, left_out)
        return self._tables[station, left_out]

    def _tabulate(self, station: int, left_out: int) -> Array:
        near = slice(max(station - _NEIGHBOURS, 0), station + _NEIGHBOURS + 1)
        most = self.most_kn_m((2 * station + 1) * self.stations_m[0], THICKNESSES_M)
        loads = []
        for peaks, bound in zip(self.peaks, np.repeat(most, _RUN_RATIOS.size), strict=True):
            kept = np.arange(len(peaks)) * STRETCHES // len(peaks) != left_out
            loads.append(_loads_by_rate(peaks[kept, :, near].ravel(), bound))
        table = np.log(np.maximum(loads, _NO_LOAD)).reshape(THICKNESSES_M.size, -1, _RATES.size)
        table = pchip_interpolate(np.log(_RUN_RATIOS), table, np.log(RATIOS), axis=1)
        # In some ice the rows of cusps skip a frame, and a long contact lowers the pressure. No
        # design may count on either, so thicker or stronger ice is given at least the load of
        # thinner or weaker ice.
        table = np.maximum.accumulate(np.maximum.accumulate(table, axis=0), axis=1)
        ratio = np.log(RATIOS)[:, None]
        # The same for the crushing strength, which lowers the ratio and multiplies the load.
        return np.asarray(np.maximum.accumulate((table - ratio)[:, ::-1], axis=1)[:, ::-1] + ratio)


def _loads_by_rate(blocks: Array, bound: float) -> Array:
    """The load that is passed at each rate: as counted, and in the tail as fitted.

    The tail is the generalised Pareto distribution that ends at the bound, by maximum likelihood.
    """
    peaks = -np.sort(-blocks[blocks > 0].astype(float))
    if peaks.size < 2:
        return np.zeros(_RATES.size)
    ranks = _RATES * blocks.size * _BLOCK_M / 1e3
    count = min(int(np.clip(_TAIL_SHARE * peaks.size, *_TAIL_COUNTS)), peaks.size - 1)
    bound = max(bound, 1.001 * peaks[0])
    gaps = bound - peaks[: count + 1]
    shape = np.log(gaps[-1] / gaps[:-1]).mean()
    counted = np.interp(ranks, np.arange(peaks.size) + 0.5, peaks, right=0.0)
    fitted = bound - gaps[-1] * np.minimum(ranks / (count + 0.5), 1) ** shape
    return np.where(ranks < count + 0.5, fitted, counted)


def hull_response(
    hull: Hull, ice: Ice, breaking: Breaking, frame_spacing_m: float, seed: int, effort: float
) -> Response:
    """The response, simulated on the first call. Of the ice, only friction and modulus count."""
    lines = tuple(tuple(column) for column in (hull.x_m, hull.half_breadth_m, hull.slope_deg))
    return _simulate(
        lines, ice.friction, ice.elastic_modulus_gpa, breaking, frame_spacing_m, seed, effort
    )


@lru_cache(maxsize=8)
def _simulate(
    lines: tuple[tuple[float, ...], ...],
    friction: float,
    modulus_gpa: float,
    breaking: Breaking,
    frame_spacing_m: float,
    seed: int,
    effort: float,
) -> Response:
    from icelib.loads.level_ice.simulation import simulate

    hull = Hull(*map(np.array, lines))
    # Going straight ahead, nothing aft of the greatest breadth meets unbroken ice.
    widest_m = hull.x_m[0] - hull.x_m[np.argmax(hull.half_breadth_m)]
    stations_m = (np.arange(_STATIONS) + 0.5) * min(widest_m, 1.1 * hull.bow_length_m) / _STATIONS
    frames_m = {str(i): place for i, place in enumerate([*stations_m, *-stations_m])}

    def peaks(job: tuple[int, tuple[float, tuple[float, float]]]) -> Array:
        number, (thickness_m, (ratio, distance_m)) = job
        crushing_mpa = 0.5 / ratio**0.5
        ice = Ice(thickness_m, ratio * crushing_mpa, crushing_mpa, friction, modulus_gpa)
        # Thin ice breaks in small pieces: it needs finer steps, and yields its peaks sooner.
        fineness = min(thickness_m / 0.8, 1.0) ** 0.5
        passage = Passage(
            max(effort * distance_m * fineness, (STRETCHES + 2) * _BLOCK_M),
            SPEED_M_S,
            frames_m=frames_m,
            frame_spacing_m=frame_spacing_m,
            seed=100 * seed + number,
            time_step_s=0.05 * fineness,
            node_spacing_m=0.4 * fineness,
            run_in_m=stations_m[-1] + hull.beam_m,
        )
        steady = simulate(Ship(hull), ice, breaking, passage).steady
        block = (steady["distance_m"].to_numpy() - steady["distance_m"].iloc[0]) // _BLOCK_M
        loads = steady.to_numpy()[:, -len(frames_m) :]
        largest = np.maximum.reduceat(loads, np.flatnonzero(np.diff(block, prepend=-1)))[:-1]
        return np.asarray(largest.reshape(-1, 2, _STATIONS) / crushing_mpa, dtype=np.float32)

    jobs = enumerate(product(THICKNESSES_M, zip(_RUN_RATIOS, _DISTANCES_M, strict=True)))
    return Response(hull, breaking, frame_spacing_m, stations_m, tuple(run_all(peaks, list(jobs))))
