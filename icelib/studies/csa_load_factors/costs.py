"""The first decision: the load factor whose wall costs least to build and repair."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from icelib._numbers import Array
from icelib.errors import warn
from icelib.loads.offshore import (
    LifeCost,
    SimulatedCosts,
    annuity_years,
    break_even_factor,
    life_cost,
    simulate_costs,
)
from icelib.studies.csa_load_factors.forces import Forces

PUBLISHED_RATES_PERCENT = (0.0, 2.5, 5.0, 7.5, 10.0)


@dataclass(frozen=True)
class Costs:
    """Each design's repairs at the chosen discount rate, in closed form."""

    forces: Forces
    repairs: tuple[LifeCost, ...]

    @property
    def load_factors(self) -> Array:
        return np.array([design.load_factor for design in self.forces.site.designs])

    @property
    def capital_mcad(self) -> Array:
        return np.array([design.capital_mcad for design in self.forces.site.designs])

    @property
    def rates_percent(self) -> list[float]:
        """The source's discount rates, and the chosen one."""
        return sorted({*PUBLISHED_RATES_PERCENT, self.forces.site.inputs.discount_rate_percent})

    def repairs_mcad(self, rate_percent: float | None = None) -> Array:
        """Each design's expected repairs, at the chosen rate unless another is given."""
        inputs, means = self.forces.site.inputs, np.array([cost.mean for cost in self.repairs])
        if rate_percent is None:
            return means
        other, chosen = (
            annuity_years(rate / 100, inputs.service_life_years)
            for rate in (rate_percent, inputs.discount_rate_percent)
        )
        return means * other / chosen

    def project_mcad(self, rate_percent: float | None = None) -> Array:
        return self.capital_mcad + self.repairs_mcad(rate_percent)

    def cheapest(self, rate_percent: float | None = None) -> float:
        """The load factor with the least expected project cost."""
        return float(self.load_factors[self.project_mcad(rate_percent).argmin()])

    @property
    def break_even_factor(self) -> float | None:
        """How many times dearer or more frequent repairs must be for a stronger wall to pay."""
        return break_even_factor(self.capital_mcad, self.repairs_mcad())


def expected_costs(forces: Forces) -> Costs:
    """The closed form for each design, from the forces on that design's own wall."""
    inputs, designs = forces.site.inputs, forces.site.designs
    life = inputs.impacts_per_year, inputs.service_life_years, inputs.discount_rate_percent / 100
    costs = tuple(
        life_cost(w, d.repairs, *life) for w, d in zip(forces.walls, designs, strict=True)
    )
    priced_mn, weakest = designs[0].repairs.forces_mn, forces.walls[0]
    if (share := weakest.share(weakest.load_mn > priced_mn[-1], priced_mn[0])) > 0.25:
        warn(
            f"{share:.0%} of the damaging impacts exceed {priced_mn[-1]:.0f} MN, the largest force "
            "with a priced repair. They are all given that price, so the costs are too low."
        )
    return Costs(forces, costs)


def cost_table(costs: Costs) -> pd.DataFrame:
    """Expected repairs and project cost of each design at each discount rate."""
    rows = []
    for rate in costs.rates_percent:
        columns = costs.load_factors, costs.capital_mcad, costs.repairs_mcad(rate), costs.repairs
        cheapest = costs.cheapest(rate)
        for factor, capital, repairs, life in zip(*columns, strict=True):
            given = repairs / life.damage_probability if life.damage_probability else np.nan
            rows.append((rate, factor, repairs, given, capital + repairs, factor == cheapest))
    names = ["discount_rate_percent", "load_factor", "repairs_mcad", "repairs_given_damage_mcad"]
    return pd.DataFrame(rows, columns=[*names, "project_cost_mcad", "cheapest"])


def simulated_costs(costs: Costs) -> list[SimulatedCosts]:
    """Each design's repairs over many simulated service lives."""
    forces, inputs = costs.forces, costs.forces.site.inputs
    life = inputs.impacts_per_year, inputs.service_life_years, inputs.discount_rate_percent / 100
    pairs = zip(forces.walls, forces.site.designs, strict=True)
    return [simulate_costs(loads, design.repairs, *life, inputs.seed) for loads, design in pairs]


def spread_table(costs: Costs, simulated: list[SimulatedCosts]) -> pd.DataFrame:
    """The distribution of each design's repair cost: closed form beside simulation."""
    return pd.DataFrame(
        {
            "load_factor": costs.load_factors,
            "chance_of_damage_percent": [100 * c.damage_probability for c in costs.repairs],
            "exact_mean_mcad": [c.mean for c in costs.repairs],
            "simulated_mean_mcad": [s.mean for s in simulated],
            "standard_error_mcad": [s.mean_error for s in simulated],
            "sd_mcad": [c.sd for c in costs.repairs],
        }
        | {
            f"one_life_in_{lives}_mcad": [s.exceeded_with(1 / lives) for s in simulated]
            for lives in (10, 100, 1000)
        }
    )
