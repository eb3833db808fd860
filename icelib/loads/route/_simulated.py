"""The largest bow load of a life on a route: level ice, ridges and old floes, added as counts.

Peaks are a Poisson process, so a winter's largest load stays below q with the probability
exp(-N(q)), and the N of different kinds of ice add. Winters are drawn from those that are known.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from typing import Self

import numpy as np
from scipy import special, stats

from icelib._numbers import Array, Values
from icelib.constants import KNOT_M_S
from icelib.loads.level_ice import ICE_TYPES, Ship, WaterlineLoad, lifetime_load
from icelib.loads.ridges import RidgeBow, paper_ridges, ridge_load
from icelib.loads.route._encounters import Encounters

SOURCES = ("level ice", "ridges", "old floes")
THICKNESSES_M = np.geomspace(0.05, 5, 47)
LEVELS_KN_M = np.geomspace(5, 2e5, 200)
# The heights of a ridge's contact, each of which stands for those up to the next.
HEIGHTS_M = np.geomspace(0.075, 9.6, 29)
# The ridges are drawn this much wider than they are, and weighted back, to reach the tail.
_WIDER = 2.0


def node_of(thickness_m: Array) -> Array:
    """A thickness's place among THICKNESSES_M, with a fraction."""
    nodes = np.arange(len(THICKNESSES_M))
    return np.interp(np.log(np.maximum(thickness_m, 1e-3)), np.log(THICKNESSES_M), nodes)


def by_thickness(thickness_m: Array, amounts: Array) -> Array:
    """Each amount shared between the two of THICKNESSES_M that its thickness lies between."""
    place, count = node_of(thickness_m), len(THICKNESSES_M)
    below = np.minimum(place.astype(int), count - 2)
    upper = amounts * (place - below)
    lower = np.bincount(below, amounts - upper, count)
    return np.asarray(lower + np.bincount(below + 1, upper, count), float)


@lru_cache(maxsize=32)
def _governing_m(ship: Ship, ice_type: str, frame_spacing_m: float, km: tuple[float, ...]) -> float:
    """The place of the frame that a life loads most, aft of the stem."""
    return _level_ice(ship, ice_type, frame_spacing_m, np.array(km)).at().aft_of_stem_m


def _level_ice(ship: Ship, ice_type: str, frame_spacing_m: float, km: Values) -> WaterlineLoad:
    table = {"distance_km": np.minimum(km, 1e9), "thickness_m": np.minimum(THICKNESSES_M, 5)}
    return lifetime_load(ship, table | {"ice_type": ice_type}, frame_spacing_m)


@lru_cache(maxsize=16)
def _level_rates(ship: Ship, ice_type: str, frame_spacing_m: float, place_m: float) -> Array:
    frame = _level_ice(ship, ice_type, frame_spacing_m, 1.0).at(place_m)
    return np.column_stack([frame.row_exceedances(level) for level in LEVELS_KN_M])


@cache
def _ridges() -> tuple[Array, Array, Array, Array]:
    """Chai's ridges: the layer over its mean, the keel, the strength's normal score, the weight."""
    z = _WIDER * special.ndtri(stats.qmc.Sobol(4, seed=0).random(4096)).T
    weights = np.exp(-(1 - _WIDER**-2) / 2 * (z**2).sum(axis=0))
    model = paper_ridges(layer_mean_m=1.0)
    ridges = model.to_physical(z)
    score = model.marginals["crushing_mpa"].to_normal(ridges["crushing_mpa"])
    return ridges["layer_m"], ridges["keel_m"], score, weights / weights.sum()


@lru_cache(maxsize=8)
def ridge_rates(
    bow: RidgeBow, ice_type: str, speed_m_s: float, layer_ratio: float, strength_cov: float
) -> Array:
    """The probability that one hit passes each level, by level-ice thickness and contact height.

    Layer and keel scatter as in Chai et al. The layer's mean is `layer_ratio` times the level ice.
    The keel is theirs at their layer of 1.6 m, and is assumed to go with its square root. The
    strengths are the ice type's, times one lognormal factor that is correlated with the layer.
    """
    layer, keel, score, weights = _ridges()
    ice, sigma = ICE_TYPES[ice_type], math.sqrt(math.log1p(strength_cov**2))
    strength = np.exp(sigma * score - sigma**2 / 2)
    strengths = ice.flexural_strength_mpa * strength, ice.crushing_strength_mpa * strength
    rates = []
    for mean_m in layer_ratio * THICKNESSES_M:
        load = ridge_load(bow, speed_m_s, mean_m * layer, *strengths, keel * (mean_m / 1.6) ** 0.5)
        passed = np.searchsorted(LEVELS_KN_M, load.line_load_kn_m)
        height = np.searchsorted(HEIGHTS_M[1:], load.height_m, side="right")
        shares = np.zeros((len(HEIGHTS_M), len(LEVELS_KN_M) + 1))
        np.add.at(shares, (height, passed), weights)
        rates.append(shares[:, :0:-1].cumsum(axis=1)[:, ::-1])
    return np.array(rates)


def _counts_above(counts: Array, loads_kn_m: Array) -> Array:
    """From counts by winter, part and level, the sum over the parts above each part's own loads."""
    levels = np.arange(len(LEVELS_KN_M))
    place = np.interp(np.log(loads_kn_m), np.log(LEVELS_KN_M), levels)
    below, part = np.minimum(place.astype(int), len(levels) - 2), np.arange(len(place))[:, None]
    upper = place - below
    return np.sum(counts[:, part, below] ** (1 - upper) * counts[:, part, below + 1] ** upper, 1)


@dataclass(frozen=True, eq=False)
class RouteLoad:
    """A year's peaks on one bow frame, with a row for each known winter. See `route_load`.

    Attributes
    ----------
    years : float
        The length of the life.
    ice_km, ridge_hits : numpy.ndarray
        A year's km of ice and hits by ridges: a row for each winter, a column for each thickness.
    ram_hits : numpy.ndarray
        Each winter's hits by old floes.
    level_rates, ridge_rates : numpy.ndarray
        The peaks above each line load, from one km by thickness, and from one hit by thickness
        and height of contact.
    """

    years: float
    ice_km: Array
    ridge_hits: Array
    ram_hits: Array
    level_rates: Array
    ridge_rates: Array

    @cached_property
    def _ridge_counts(self) -> Array:
        return np.tensordot(self.ridge_hits, self.ridge_rates, 1)

    def with_more_hits(self, factor: float) -> Self:
        """With so many times the ridges and the old floes."""
        return replace(self, ridge_hits=factor * self.ridge_hits, ram_hits=factor * self.ram_hits)

    def in_thicker_ice(self, factor: float) -> Self:
        """With every thickness times a factor."""
        nodes = np.arange(len(THICKNESSES_M))
        moved = np.maximum(1 - np.abs(node_of(factor * THICKNESSES_M)[:, None] - nodes), 0)
        return replace(self, ice_km=self.ice_km @ moved, ridge_hits=self.ridge_hits @ moved)

    def counts(
        self,
        capacity_kn_m: Callable[[Array], Values],
        least_height_m: float,
        ram_margin: float,
        factors: Array,
    ) -> Array:
        """The life's peaks above a capacity, such that exp(-N) is the probability of none.

        Parameters
        ----------
        capacity_kn_m : callable
            The line load in kN/m that is borne, of the load's height in m.
        least_height_m : float
            No load is lower than this. Level ice is assumed to act on its whole thickness, as
            it does in its highest peaks, and a ridge acts on its own height of contact.
        ram_margin : float
            The capacity over the mean load of a ram, whose distribution is exponential.
        factors : numpy.ndarray
            Factors on every load.

        Returns
        -------
        numpy.ndarray
            A row for each factor, and a column for each of level ice, ridges and old floes.
        """

        def borne(heights_m: Array) -> Array:
            return np.outer(capacity_kn_m(np.maximum(heights_m, least_height_m)), 1 / factors)

        yearly = np.stack(
            [
                _counts_above(self.ice_km[:, :, None] * self.level_rates, borne(THICKNESSES_M)),
                _counts_above(self._ridge_counts, borne(HEIGHTS_M)),
                np.outer(self.ram_hits, np.exp(-ram_margin / factors)),
            ],
            axis=-1,
        )
        # The winters' mean probability, taken about the least count to keep both tails' digits.
        total, mean = yearly.sum(axis=-1), yearly.mean(axis=0)
        least = total.min(axis=0)
        life = self.years * (least - np.log1p(np.expm1(least - total).mean(axis=0)))
        return np.asarray(mean * (life / np.maximum(mean.sum(axis=1), 1e-300))[:, None])

    def rates_at(self, level_kn_m: float, thickness_m: Array) -> tuple[Array, Array]:
        """The peaks above a line load from one km of level ice, and from one hit by a ridge."""
        place, nodes = node_of(thickness_m), np.arange(len(THICKNESSES_M))

        def of_source(rates: Array, amounts: Array) -> Array:
            # Lower, where the level lies beyond the end of a bounded tail.
            reached = np.flatnonzero(amounts.sum(axis=0) @ rates).max(initial=0)
            at = min(np.searchsorted(LEVELS_KN_M, level_kn_m), reached)
            return np.interp(place, nodes, rates[:, at])

        return (
            of_source(self.level_rates, self.ice_km),
            of_source(self.ridge_rates.sum(axis=1), self.ridge_hits),
        )


def route_load(
    ship: Ship,
    met: Encounters,
    yearly_km: Array,
    years: float,
    ice_type: str,
    frame_spacing_m: float,
    *,
    hit_ratio: float = 0.4,
    ridge_speed_knots: float = 5.0,
    layer_ratio: float = 1.6,
    ridge_strength_cov: float = 0.2,
) -> RouteLoad:
    """The peaks on a bow frame from simulated level ice, Chai's ridges and Brown's rams.

    This model is not calibrated. It breaks unbroken ice at full power all the way, and gives two
    to three times the line loads that were measured on two ships.

    Parameters
    ----------
    ship : icelib.loads.level_ice.Ship
        Her hull and propulsion. A new hull takes some seconds to simulate.
    met : Encounters
        From `encounters`.
    yearly_km : numpy.ndarray
        The km sailed in a year: a row for each known winter, and a column for each place of `met`.
    years : float
        The length of the life.
    ice_type : str
        One of `icelib.loads.level_ice.ICE_TYPES`.
    frame_spacing_m : float
        The length in m over which a line load is the mean.
    hit_ratio : float, optional
        The share of ridges and rams that load one frame (Brown 1993).
    ridge_speed_knots, layer_ratio, ridge_strength_cov : float, optional
        Her speed at a ridge, its mean consolidated layer over the level ice, and the COV of its
        strength. All are assumed.

    Returns
    -------
    RouteLoad
    """
    place, stage = np.nonzero(met.ice_km)
    thickness_m = met.thickness_m[place, stage]
    ice_km, struck = (
        np.array([by_thickness(thickness_m, km[place] * per_km[place, stage]) for km in yearly_km])
        for per_km in (met.ice_km, met.ridges_struck)
    )
    place_m = _governing_m(ship, ice_type, frame_spacing_m, tuple(years * ice_km.mean(axis=0)))
    bow = RidgeBow.of(ship, frame_spacing_m=frame_spacing_m)
    return RouteLoad(
        years=years,
        ice_km=ice_km,
        ridge_hits=hit_ratio * struck,
        ram_hits=hit_ratio * yearly_km @ met.rams.sum(axis=1),
        level_rates=_level_rates(ship, ice_type, frame_spacing_m, place_m),
        ridge_rates=ridge_rates(
            bow, ice_type, ridge_speed_knots * KNOT_M_S, layer_ratio, ridge_strength_cov
        ),
    )
