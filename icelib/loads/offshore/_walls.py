"""The source's three ice walls, and the choice among walls by cost."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import positive
from icelib.errors import InputError
from icelib.loads.offshore.impact import Wall
from icelib.loads.offshore.repair_cost import RepairCurve
from icelib.tables import published_table

_PUBLISHED_DESIGN_LOAD_MN = 555.0


@dataclass(frozen=True)
class WallDesign:
    """An ice wall built to one load factor.

    Attributes
    ----------
    load_factor : float
        The force at which it starts to dent, over the design load.
    wall : Wall
        Its strength and stiffness.
    repairs : RepairCurve
        The cost of one repair against the force, in million CAD.
    capital_mcad : float
        The cost of building it, in million CAD.
    """

    load_factor: float
    wall: Wall
    repairs: RepairCurve
    capital_mcad: float


def wall_designs(
    design_load_mn: float = _PUBLISHED_DESIGN_LOAD_MN,
    capital_costs_mcad: tuple[float, ...] = (86.0, 92.0, 101.0),
    repair_cost_factor: float = 1.0,
    repair_cost_cov: float = 0.0,
) -> tuple[WallDesign, ...]:
    """The walls for load factors 1.10, 1.35 and 1.60 (Allyn et al. 1995, Tables 5.1, 6.2, 6.7).

    Parameters
    ----------
    design_load_mn : float
        The load that the factors multiply, in MN. Every force is in proportion to it.
    capital_costs_mcad : three floats
        The cost of building each wall, in million CAD of the early 1990s.
    repair_cost_factor : float
        Multiplies the published costs of repair.
    repair_cost_cov : float
        Coefficient of variation of one repair's cost.

    Returns
    -------
    tuple of WallDesign
        The weakest wall first.
    """
    if len(capital_costs_mcad) != len(_published_walls()):
        raise InputError("capital_costs_mcad needs one cost for each of the three walls")
    scale = float(positive("design_load_mn", design_load_mn)) / _PUBLISHED_DESIGN_LOAD_MN
    designs = []
    for (factor, wall, repairs), capital in zip(
        _published_walls(), capital_costs_mcad, strict=True
    ):
        scaled_wall = Wall(scale * wall.onset_mn, scale * wall.stiffness_mn_m)
        scaled_repairs = RepairCurve(
            tuple(scale * force for force in repairs.forces_mn),
            tuple(repair_cost_factor * cost for cost in repairs.costs),
            repair_cost_cov,
        )
        designs.append(WallDesign(factor, scaled_wall, scaled_repairs, capital))
    return tuple(designs)


@cache
def _published_walls() -> list[tuple[float, Wall, RepairCurve]]:
    """The three walls of Tables 5.1 and 6.2, with the slope of each taken over its first 2 m."""
    dents, costs = published_table("allyn1995_table_5_1"), published_table("allyn1995_table_6_2")
    walls = []
    for factor in dents.columns[1:]:
        force, priced = dents[factor].to_numpy(dtype=float), costs.dropna(subset=factor)
        wall = Wall(force[0], (force[-1] - force[0]) / dents["dent_m"].iloc[-1])
        repairs = RepairCurve(tuple(priced["force_mn"]), tuple(priced[factor]))
        walls.append((float(factor), wall, repairs))
    return walls


def break_even_factor(capital: ArrayLike, repairs: ArrayLike) -> float | None:
    """How many times dearer, or more frequent, repairs must be for a stronger wall to pay.

    Parameters
    ----------
    capital, repairs : array
        Each wall's cost of building and its expected repairs, in one currency.

    Returns
    -------
    float or None
        None if no wall has smaller repairs than the cheapest.
    """
    building, repairing = np.asarray(capital, dtype=float), np.asarray(repairs, dtype=float)
    best = (building + repairing).argmin()
    saved, extra = repairing[best] - repairing, building - building[best]
    pays = saved > 1e-9 * extra
    return float(np.min(extra[pays] / saved[pays])) if pays.any() else None
