"""The safe and the cheapest plate for one frame spacing (Brown 1993, sections 4.6 and 4.7)."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from icelib._numbers import Array, Values, positive
from icelib.strength.plate_design._costs import PlateCosts, damage
from icelib.strength.plate_failure import PlateUnderLoad
from icelib.strength.plating import loaded_area_m2
from icelib.strength.steel import EH36, Steel, dynamic_strength

_TRIED_AT_ONCE = 16


def ramming_steel(
    specified_yield_mpa: float = 355.0,
    temperature_celsius: float = -5.0,
    strain_rate_per_s: float = 0.01,
) -> Steel:
    """The mean stresses in a ram: Brown's (1993) Table 4.1, moved by his Eq. 4.13 to 4.16.

    The equations give 0.4% more yield stress than the table, so they supply only the change from
    the table's grade, temperature and strain rate. They rest on tests of EH36 steel.

    Parameters
    ----------
    specified_yield_mpa : float
        The grade's yield stress, in MPa.
    temperature_celsius : float
        Temperature of the plate, in °C.
    strain_rate_per_s : float
        Strain rate of the plate, in 1/s.

    Returns
    -------
    Steel
        Mean yield and ultimate stresses, in MPa.
    """
    here = dynamic_strength(specified_yield_mpa, temperature_celsius, strain_rate_per_s)
    there = dynamic_strength()
    return Steel(
        EH36.yield_mpa * (here.yield_mpa / there.yield_mpa),
        EH36.ultimate_mpa * (here.ultimate_mpa / there.ultimate_mpa),
    )


def with_model_factor(
    exceedance: Callable[[Array], Values], log_mean: float, log_sd: float
) -> Callable[[Array], Values]:
    """A load's exceedance, averaged over a lognormal factor on the capacity that resists it.

    Parameters
    ----------
    exceedance : callable
        Probability that the load exceeds an array of pressures in MPa.
    log_mean, log_sd : float
        Mean and standard deviation of the logarithm of the factor.

    Returns
    -------
    callable
        Probability that the load exceeds the factor times each pressure.
    """
    u = np.linspace(-9, 9, 91) if log_sd else np.zeros(1)

    def averaged(pressure_mpa: Array) -> Values:
        at_nodes = exceedance(np.multiply.outer(np.exp(log_mean + log_sd * u), pressure_mpa))
        return np.average(at_nodes, axis=0, weights=np.exp(-(u**2) / 2))

    return averaged


@dataclass(frozen=True)
class BowPlating:
    """A bow's plating on frames at one spacing, under its load, before a thickness is chosen.

    Parameters
    ----------
    plates : PlateUnderLoad
        The steel, its scatter, and the annual largest pressure on one panel.
    spacing_mm : float
        Frame spacing, in mm. Brown (1993) covers 400 to 800 mm.
    area_m2 : float
        Area of the strengthened shell, in m².
    costs : PlateCosts
        The prices.
    framing_musd : float
        Cost of the frames, in million USD. It does not affect the choice of thickness.
    """

    plates: PlateUnderLoad
    spacing_mm: float
    area_m2: float = 500.0
    costs: PlateCosts = field(default_factory=PlateCosts)
    framing_musd: float = 0.0

    def __post_init__(self) -> None:
        positive("spacing_mm", self.spacing_mm)
        positive("area_m2", self.area_m2)
        positive("framing_musd", self.framing_musd, or_zero=True)

    def assess(self, thickness_mm: ArrayLike) -> dict[str, Values]:
        """Annual probabilities for one panel, and present costs of the bow (Eq. 4.12), by name."""
        costs, thickness = self.costs, np.asarray(thickness_mm, dtype=float)[()]
        failure = self.plates.failure(thickness / self.spacing_mm)
        outcomes = damage(failure, costs.loss_share)
        panel_m2 = loaded_area_m2(self.spacing_mm)
        annual = costs.annual_damage_musd(self.area_m2, thickness, panel_m2, outcomes)
        worth = costs.present_value
        parts = {
            "plating_musd": costs.plating_musd(self.area_m2, thickness),
            "framing_musd": self.framing_musd,
            **{name: worth * cost for name, cost in annual.items()},
        }
        return {
            "thickness_mm": thickness,
            "three_hinge_probability": failure.three_hinge,
            "permanent_set_probability": failure.permanent_set,
            "rupture_probability": failure.rupture,
            "no_damage_probability": outcomes.none,
            "aesthetic_probability": outcomes.aesthetic,
            "repair_probability": outcomes.repair,
            "loss_probability": outcomes.loss,
            **parts,
            "damage_musd": worth * sum(annual.values()),
            "total_cost_musd": sum(parts.values()),
        }


@dataclass(frozen=True)
class PlateDesign:
    """The net thicknesses that the targets need, and the plates that can be ordered.

    Attributes
    ----------
    rupture_mm, permanent_set_mm : float
        The thickness that just meets each target; zero if any plate does.
    minimum_mm : float
        The thinnest whole step that meets both.
    optimal_mm : float
        The step that meets both at the least life-cycle cost.
    optimal_cost_musd : float
        That cost, in million USD.
    """

    rupture_mm: float
    permanent_set_mm: float
    minimum_mm: float
    optimal_mm: float
    optimal_cost_musd: float


def design_plate(
    bow: BowPlating,
    rupture_target_per_year: float = 1e-5,
    permanent_set_target_per_year: float = 1e-3,
    thickness_step_mm: float = 2.0,
) -> PlateDesign:
    """Meet both safety targets, then find the cheapest plate that does (Brown 1993, chapter 4).

    The cost is that of building, plus the present value of the expected damage (Eq. 4.12). The
    thesis covers plates of 10 to 60 mm.

    Parameters
    ----------
    bow : BowPlating
        The frames, the load and the prices.
    rupture_target_per_year, permanent_set_target_per_year : float
        Highest annual probability, for one panel, of rupture and of a dent that needs repair.
    thickness_step_mm : float
        Plates are sold in multiples of this, in mm.

    Returns
    -------
    PlateDesign

    Examples
    --------
    The thesis's case of 1000 rams a year, with frames 400 mm apart (Tables 4.2 and 4.4):

    >>> from scipy import stats
    >>> pressure = stats.gumbel_r(1.9 * np.log(400), 1.9)
    >>> found = design_plate(BowPlating(PlateUnderLoad(pressure.sf), spacing_mm=400))
    >>> found.minimum_mm, found.optimal_mm
    (30.0, 34.0)
    """
    step = float(positive("thickness_step_mm", thickness_step_mm))
    rupture = bow.plates.required_ratio("rupture", rupture_target_per_year)
    dent = bow.plates.required_ratio("permanent_set", permanent_set_target_per_year)
    least = max(math.ceil(max(rupture, dent) * bow.spacing_mm / step), 1)
    thickness, cost = _cheapest(bow, step, least)
    return PlateDesign(
        rupture_mm=rupture * bow.spacing_mm,
        permanent_set_mm=dent * bow.spacing_mm,
        minimum_mm=round(least * step, 9),
        optimal_mm=thickness,
        optimal_cost_musd=cost,
    )


def _cheapest(bow: BowPlating, step_mm: float, least: int) -> tuple[float, float]:
    """The thickness and cost of the cheapest plate of at least this many steps."""

    def assess(first: int, last: int) -> tuple[NDArray[np.int_], dict[str, Values]]:
        steps = np.unique(np.linspace(first, last, _TRIED_AT_ONCE).round().astype(int))
        return steps, bow.assess(np.round(steps * step_mm, 9))

    steps, rows = assess(least, least + 6)
    # No thicker plate can win once building alone costs as much as the best so far.
    while rows["plating_musd"][-1] + rows["framing_musd"] < rows["total_cost_musd"].min():
        steps, rows = assess(least, 2 * steps[-1] - least)
    while True:
        best = int(rows["total_cost_musd"].argmin())
        if steps[-1] - steps[0] < steps.size:
            return float(rows["thickness_mm"][best]), float(rows["total_cost_musd"][best])
        steps, rows = assess(steps[max(best - 1, 0)], steps[min(best + 1, steps.size - 1)])
