"""A site's ice, the design load that it gives a structure, and what another shape would take."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from icelib._numbers import Array, require
from icelib.errors import InputError, collect_warnings, warn
from icelib.loads.sea_ice._annual import AnnualLoads, annual_loads, simulate_winters
from icelib.loads.sea_ice._climate import THINNEST_M, Strength, Winters
from icelib.loads.sea_ice._ridges import DesignRidge, Ridges
from icelib.loads.sea_ice._slopes import ANGLES_DEG
from icelib.loads.sea_ice._structure import CONE_METHODS, ConeMethod, Structure

_FIRST_YEAR_M, _MOST_M = 3.0, 5.0
_USUAL_CONE_DEG = 55.0
_SIMULATED_EVENTS = 1_000_000


def _shapes(cone: Structure, methods: Sequence[ConeMethod]) -> dict[str, Structure]:
    cones = {f"cone, {method}": replace(cone, cone_method=method) for method in methods}
    return {"vertical": replace(cone, cone_angle_deg=None)} | cones


@dataclass(frozen=True)
class Site:
    """The ice at a site. The defaults are assumed, for drifting ice in the northern Baltic.

    Parameters
    ----------
    winters : Winters
        The thickest level ice of each winter.
    crushing, flexural : Strength
        The strength coefficient C_R, and the flexural strength.
    events_per_year : float
        Mean number of times in a winter that level ice fails against the structure.
    ridges : Ridges, optional
        None leaves them out, as in landfast ice.

    Examples
    --------
    >>> design = Site(Winters.of_thickness(0.8, cov=0.2)).design(Structure(8, 15), 50)
    >>> round(design.level_ice_force_mn, 1), round(design.customary_force_mn, 1)
    (6.9, 8.6)
    """

    winters: Winters
    crushing: Strength = field(default_factory=Strength)
    flexural: Strength = field(default_factory=lambda: Strength(0.7))
    events_per_year: float = 24.0
    ridges: Ridges | None = field(default_factory=Ridges)

    def strength_on(self, structure: Structure) -> Strength:
        """The strength that sets the load on this structure."""
        return self.flexural if structure.slope_deg else self.crushing

    def design(self, structure: Structure, return_period_years: float, seed: int = 0) -> "Design":
        """The loads of this return period, 2 to 100,000 years. `seed` is that of `annual_loads`."""
        require(locals(), return_period_years=(2, 1e5))
        thickness_m = float(self.winters.thickness_m(1 / return_period_years))
        if not THINNEST_M < thickness_m <= _MOST_M:
            raise InputError(
                f"the {return_period_years:,.6g}-year level ice is not within {THINNEST_M:g} to "
                f"{_MOST_M:g} m: check the unit and the column of the thickness, and the fit's tail"
            )
        if thickness_m > _FIRST_YEAR_M:
            warn(
                f"Level ice of {thickness_m:.1f} m is thicker than one winter grows. The models "
                "are those of first-year ice.",
                code="outside_range",
            )
        structure.warn_of_range(thickness_m)
        strength = self.strength_on(structure)
        loads = annual_loads(
            structure, self.winters, strength, self.events_per_year, self.ridges, seed
        )
        return Design(self, structure, return_period_years, thickness_m, loads)


@dataclass(frozen=True)
class Design:
    """The loads of one return period on one structure, as `Site.design` gives them.

    Attributes
    ----------
    site : Site
        The ice.
    structure : Structure
        What it loads.
    return_period_years : float
        One over the annual probability of a larger load.
    thickness_m : float
        The level ice of that return period, m.
    loads : AnnualLoads
        The distributions behind the loads.
    """

    site: Site
    structure: Structure
    return_period_years: float
    thickness_m: float
    loads: AnnualLoads

    @property
    def level_ice_force_mn(self) -> float:
        """The load of level ice alone."""
        return float(self.loads.level_ice.load_mn(1 / self.return_period_years))

    @property
    def ridge_force_mn(self) -> float | None:
        """The load of ridges alone; None at a site without them."""
        ridges = self.loads.ridges
        return float(ridges.load_mn(1 / self.return_period_years)) if ridges else None

    @property
    def force_mn(self) -> float:
        """The load of level ice and ridges together."""
        either_mn = float(self.loads.either.load_mn(1 / self.return_period_years))
        # Each curve has its own grid, whose last digit must not put the whole below a part.
        return max(either_mn, self.level_ice_force_mn, self.ridge_force_mn or 0)

    @property
    def customary_force_mn(self) -> float:
        """The load of level ice with the period's thickness and the characteristic strength."""
        strength_mpa = self.site.strength_on(self.structure).characteristic_mpa
        return float(self.structure.force_mn(self.thickness_m, strength_mpa))

    @cached_property
    def winter_m(self) -> float:
        """The design winter: the level ice that would give the same load if it came every year."""
        middle_m = float(self.site.winters.thickness_m(0.7))
        trials_m = np.unique(np.linspace(middle_m, self.thickness_m, 4))
        forces_mn = [max(row[1] for row in self._forces(self.structure, h)) for h in trials_m]
        return float(np.interp(self.force_mn, forces_mn, trials_m))

    @cached_property
    def ridge(self) -> DesignRidge | None:
        """The design ridge of the design winter; None at a site without ridges."""
        return self._ridge(self.structure, self.winter_m)

    @property
    def moment_mnm(self) -> float:
        """The overturning moment at the seabed, from the horizontal force alone.

        A ridge's load acts at the height that it has in the design ridge.
        """
        level_mnm = self.level_ice_force_mn * self.structure.lever_m
        if self.ridge is None:
            return self.force_mn * self.structure.lever_m
        return max(level_mnm, self.force_mn * self.ridge.lever_m)

    def _ridge(self, structure: Structure, winter_m: float) -> DesignRidge | None:
        if self.site.ridges is None:
            return None
        strength = self.site.strength_on(structure)
        return self.site.ridges.design_ridge(
            structure, strength, winter_m, self.return_period_years
        )

    def _forces(self, structure: Structure, winter_m: float) -> list[tuple[str, float, float]]:
        """Each kind of ice with its force and moment, if every winter had this thickness."""
        share = -np.log1p(-1 / self.return_period_years) / self.site.events_per_year
        strength_mpa = self.site.strength_on(structure).exceeded_mpa(share)
        level_mn = float(structure.force_mn(winter_m, strength_mpa))
        rows = [("level ice", level_mn, level_mn * structure.lever_m)]
        if ridge := self._ridge(structure, winter_m):
            rows.append(("ridge", ridge.force_mn, ridge.force_mn * ridge.lever_m))
        return rows

    def _compared(self, name: str, values: Array, methods: Sequence[ConeMethod]) -> pd.DataFrame:
        forces = cache(lambda structure: self._forces(structure, self.winter_m))
        rows = [
            (value, shape, *row)
            for value in values.tolist()
            for shape, structure in _shapes(replace(self.cone, **{name: value}), methods).items()
            for row in forces(structure)
        ]
        return pd.DataFrame(rows, columns=[name, "shape", "ice", "force_mn", "moment_mnm"])

    @property
    def cone(self) -> Structure:
        """The structure itself if it is a cone, and else a cone of 55° with its waterline."""
        usual_deg = max(_USUAL_CONE_DEG, self.structure.bending.rubble_angle_deg or 0)
        return replace(self.structure, cone_angle_deg=self.structure.cone_angle_deg or usual_deg)

    def beside_other_shapes(self, seed: int = 0) -> pd.DataFrame:
        """The design loads of a vertical face, and of `cone` by each formula, all integrated."""
        rows = []
        for shape, structure in _shapes(self.cone, CONE_METHODS).items():
            with collect_warnings():  # they would be about another structure
                other = self.site.design(structure, self.return_period_years, seed)
            rows.append((shape, other.level_ice_force_mn, other.force_mn, other.moment_mnm))
        columns = ["shape", "level_ice_force_mn", "design_force_mn", "moment_mnm"]
        return pd.DataFrame(rows, columns=columns)

    def against_angle(self, methods: Sequence[ConeMethod] = CONE_METHODS) -> pd.DataFrame:
        """Force and moment in the design winter against the cone's angle, beside a vertical face.

        All the shapes have the same width at mean water level, and each meets its own design ridge.
        That is quick, and within about a tenth of the integral for that shape.
        """
        flattest_deg = max(ANGLES_DEG[0], self.structure.bending.rubble_angle_deg or 0)
        angles = np.linspace(flattest_deg, ANGLES_DEG[1], 11)
        return self._compared("cone_angle_deg", angles, methods)

    def against_water_level(self, methods: Sequence[ConeMethod] = CONE_METHODS) -> pd.DataFrame:
        """The same against the water level, from low water until `cone` is covered."""
        top_m = min(self.cone.cone_top_m, 19)
        lowest_m = max(-2, 1 - self.structure.water_depth_m)
        levels_m = np.r_[np.linspace(lowest_m, top_m - 0.01, 5), top_m, top_m + 0.5]
        return self._compared("water_level_m", np.unique(levels_m.clip(lowest_m)), methods)

    def curves(self, periods_years: ArrayLike) -> pd.DataFrame:
        """The loads of other return periods, with the 90% interval where the winters have one."""
        periods = np.atleast_1d(periods_years).astype(float)
        kinds = {"level_ice": self.loads.level_ice, "ridge": self.loads.ridges}
        columns = {f"{name}_force_mn": k.load_mn(1 / periods) for name, k in kinds.items() if k}
        either_mn = np.max([self.loads.either.load_mn(1 / periods), *columns.values()], axis=0)
        columns["design_force_mn"] = either_mn
        if (limits := self.loads.either.interval_mn(1 / periods)) is not None:
            columns["lower_mn"] = np.minimum(limits[0], either_mn)
            columns["upper_mn"] = np.maximum(limits[1], either_mn)
        return pd.DataFrame({"return_period_years": periods} | columns)

    def beside_simulation(self, seed: int = 0) -> pd.DataFrame:
        """The integral beside a plain simulation of a million events, with its 95% limits."""
        site = self.site
        events = site.events_per_year + (site.ridges.per_year if site.ridges else 0)
        years = int(min(_SIMULATED_EVENTS / events, 100_000))
        case = self.structure, site.winters, site.strength_on(self.structure)
        largest_mn = simulate_winters(
            *case, site.events_per_year, site.ridges, years=years, seed=seed
        )
        periods = np.union1d([2, 10, 100], self.return_period_years)
        p = 1 / periods[periods <= years / 10]
        margin = 1.96 * np.sqrt(p * (1 - p) / years)
        return pd.DataFrame(
            {
                "return_period_years": 1 / p,
                "integral_mn": self.loads.either.load_mn(p),
                "simulated_mn": np.quantile(largest_mn, 1 - p),
                "lower_mn": np.quantile(largest_mn, 1 - p - margin),
                "upper_mn": np.quantile(largest_mn, 1 - p + margin),
                "simulated_winters": years,
            }
        )
