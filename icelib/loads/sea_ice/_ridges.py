"""First-year ridges at a fixed structure: Chai's ridges, sized for the winter's level ice."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.special import ndtr

from icelib._numbers import Array, require
from icelib.loads.ridges import keel_force_mn, paper_ridges
from icelib.loads.sea_ice._climate import Strength
from icelib.loads.sea_ice._structure import Structure
from icelib.probability import Marginal
from icelib.probability.contours import NatafModel, iform_contour

_PAPER_KEEL_MEAN_M = 8.9
_CONTOUR_POINTS = 5000


@cache
def unit_ridges() -> NatafModel:
    """Chai's layer with a mean of 1, the normal score of its strength, and Chai's keel."""
    paper = paper_ridges(layer_mean_m=1.0)
    kept = [paper.names.index(name) for name in ("layer_m", "crushing_mpa", "keel_m")]
    marginals = {
        "layer": paper.marginals["layer_m"].tabulated(),
        "score": Marginal.of(stats.norm()),
        "keel": paper.marginals["keel_m"].tabulated(),
    }
    return NatafModel(marginals, paper.normal_covariance[np.ix_(kept, kept)], np.zeros(3))


@lru_cache(maxsize=8)
def _contour(ridge_count: float) -> dict[str, Array]:
    """The part of the IFORM contour where no variable is far below its median.

    Its best point is within about 1% of `worst_ridge`, and quick enough for a chart of many shapes.
    """
    points = iform_contour(unit_ridges(), 1 / ridge_count, _CONTOUR_POINTS).points
    least = unit_ridges().to_physical([-0.5, -0.5, -0.5])
    kept = np.all([points[name] >= least[name] for name in least], axis=0)
    return {name: np.asarray(points[name])[kept] for name in least}


@dataclass(frozen=True)
class DesignRidge:
    """The ridge on the environmental contour that loads a structure most.

    Attributes
    ----------
    level_ice_m, layer_m, keel_m : float
        The winter's level ice, the consolidated layer, and the keel's draught, m.
    strength_mpa : float
        The layer's strength, MPa.
    layer_force_mn, keel_force_mn : float
        The two parts of its load, MN.
    lever_m : float
        The height of their resultant above the seabed, m. The layer acts at the waterline, and the
        keel a third of the way down its rubble.
    """

    level_ice_m: float
    layer_m: float
    keel_m: float
    strength_mpa: float
    layer_force_mn: float
    keel_force_mn: float
    lever_m: float

    @property
    def force_mn(self) -> float:
        """The whole horizontal force."""
        return self.layer_force_mn + self.keel_force_mn


@dataclass(frozen=True)
class Ridges:
    """The first-year ridges that drift against a structure.

    The consolidated layer and the keel have the distributions of Chai et al., scaled to the
    winter's level ice h and capped, since their Arctic tails would give a ridge that thin ice
    cannot build. The layer is as strong as level ice, with the paper's correlation between
    thickness and strength. It crushes or bends as a sheet, and the rubble below it adds
    `keel_force_mn` on the waterline width. All the defaults are assumed, for the northern Baltic.

    Parameters
    ----------
    per_year : float
        Mean number of ridges that fail against the structure in a winter, 1 to 10,000.
    layer_mean_ratio, layer_cap_ratio : float
        The layer's mean thickness before the cap, and the cap, over h.
    keel_mean_m, keel_cap_m : float
        The keel's mean draught and its cap where h is 1 m. Both grow as √h. No keel is deeper than
        the water.
    keel_friction_deg, keel_cohesion_kpa, keel_porosity : float
        The rubble's angle of internal friction, cohesion in kPa, and share of voids.

    Examples
    --------
    >>> ridge = Ridges().design_ridge(Structure(8, 15), Strength(), 0.8, return_period_years=50)
    >>> round(ridge.layer_m, 2), round(ridge.force_mn)
    (1.28, 14)
    """

    per_year: float = 50.0
    layer_mean_ratio: float = 1.0
    layer_cap_ratio: float = 1.6
    keel_mean_m: float = 5.0
    keel_cap_m: float = 20.0
    keel_friction_deg: float = 30.0
    keel_cohesion_kpa: float = 5.0
    keel_porosity: float = 0.3

    def __post_init__(self) -> None:
        require(vars(self), per_year=(1, 1e4), layer_mean_ratio=(0.2, 3), layer_cap_ratio=(1, 4))
        require(vars(self), keel_mean_m=(0.5, 20), keel_cap_m=(1, 50))

    def _parts(
        self,
        structure: Structure,
        strength: Strength,
        level_ice_m: ArrayLike,
        *,
        layer: Array,
        score: Array,
        keel: Array,
    ) -> dict[str, Array]:
        """The size and the loads of ridges from `unit_ridges`, in winters with this level ice."""
        h = np.asarray(level_ice_m)
        layer_m = h * np.clip(self.layer_mean_ratio * layer, 1e-3, self.layer_cap_ratio)
        in_one_metre = np.minimum(self.keel_mean_m * keel / _PAPER_KEEL_MEAN_M, self.keel_cap_m)
        keel_m = np.minimum(np.sqrt(h) * in_one_metre, structure.lever_m)
        strength_mpa = strength.exceeded_mpa(ndtr(-score))
        return {
            "layer_m": layer_m,
            "keel_m": keel_m,
            "strength_mpa": strength_mpa,
            "layer_force_mn": structure.force_mn(layer_m, strength_mpa),
            "keel_force_mn": keel_force_mn(
                np.maximum(keel_m - layer_m, 0),
                structure.waterline_width_m,
                friction_angle_deg=self.keel_friction_deg,
                cohesion_kpa=self.keel_cohesion_kpa,
                porosity=self.keel_porosity,
            ),
        }

    def load(
        self, structure: Structure, strength: Strength, level_ice_m: ArrayLike
    ) -> Callable[..., Array]:
        """The force in MN as a function of a ridge's variables, as `worst_ridge` takes it."""

        def force_mn(**ridge: Array) -> Array:
            parts = self._parts(structure, strength, level_ice_m, **ridge)
            return parts["layer_force_mn"] + parts["keel_force_mn"]

        return force_mn

    def design_ridge(
        self,
        structure: Structure,
        strength: Strength,
        level_ice_m: float,
        return_period_years: float,
    ) -> DesignRidge:
        """The worst ridge on the IFORM contour of this period, in winters with this level ice."""
        contour = _contour(max(self.per_year * return_period_years, 3))
        parts = self._parts(structure, strength, level_ice_m, **contour)
        force_mn = parts["layer_force_mn"] + parts["keel_force_mn"]
        found = {name: float(values[force_mn.argmax()]) for name, values in parts.items()}
        keel_depth_m = (2 * found["layer_m"] + found["keel_m"]) / 3
        lever_m = structure.lever_m - keel_depth_m * found["keel_force_mn"] / float(force_mn.max())
        return DesignRidge(level_ice_m, lever_m=lever_m, **found)
