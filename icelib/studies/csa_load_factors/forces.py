"""Iceberg forces in calm water: return periods, sliding, penetration and the design point."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from icelib._words import listed, once_in
from icelib.errors import InputError, warn
from icelib.loads.offshore import (
    DesignImpact,
    EventLoads,
    annual_probability,
    design_impact,
    form_forces,
    form_sliding,
    sampled_loads,
    sliding_probability,
    wall_dents,
)
from icelib.studies.csa_load_factors.inputs import STUDY
from icelib.studies.csa_load_factors.site import Site, iceberg_model

RETURN_PERIODS_YEARS = np.array([100, 1000, 10_000, 100_000])
TARGET_PER_YEAR = 1e-5  # CSA S471, Safety Class 1 (section 5.1)
_FITTED_DENT_M, _FASTEST_M_S = 1.5, 4.0

_VARIABLE_NAMES = {
    "speed": "Drift speed (m/s)",
    "size": "Waterline diameter (m)",
    "draft": "Draft (m)",
    "pressure": "Pressure over its mean",
    "error": "Model error",
    "eccentricity": "Eccentricity factor",
}


@dataclass(frozen=True)
class Forces:
    """The sampled load in one impact, on a rigid wall and on each design's wall."""

    site: Site
    rigid: EventLoads
    walls: tuple[EventLoads, ...]

    @property
    def by_wall(self) -> dict[str, EventLoads]:
        """By name: "Rigid", or the load factor."""
        names = (f"{design.load_factor:.2f}" for design in self.site.designs)
        return {"Rigid": self.rigid, **dict(zip(names, self.walls, strict=True))}

    def rigid_mn(self, return_period_years: float) -> float:
        return float(
            self.rigid.level_mn(1 / return_period_years, self.site.inputs.impacts_per_year)
        )

    def rigid_error_percent(self, return_period_years: float) -> float:
        """Standard error of `rigid_mn`."""
        error = self.rigid.level_error_mn(
            1 / return_period_years, self.site.inputs.impacts_per_year
        )
        return float(100 * error / (self.rigid_mn(return_period_years) or np.inf))

    def sliding(self, loads: EventLoads, years: float = 1) -> tuple[float, float | None]:
        """Probability of sliding in some years, and its error: see `sliding_probability`."""
        inputs = self.site.inputs
        impacts = inputs.impacts_per_year * years
        return sliding_probability(loads, inputs.sliding_resistance_mn, impacts)


def iceberg_forces(site: Site) -> Forces:
    """Sample the impacts, and warn where the forces leave what the walls were designed for."""
    inputs = site.inputs
    rigid, *walls = sampled_loads(site.icebergs, tuple(d.wall for d in site.designs), inputs.seed)
    forces = Forces(site, rigid, tuple(walls))
    if forces.rigid_mn(100) == 0:
        warn(
            "Impacts are rarer than one in 100 years, so the 100-year iceberg load is zero and no "
            "factor on it can meet a target. Use the design load itself."
        )
    elif inputs.impacts_per_year < 0.02:
        warn(
            "Impacts are so rare that the 100-year iceberg load is that of a small iceberg, and a "
            "factor on it means little. Use the design load itself."
        )
    if forces.rigid_mn(100) > inputs.design_load_mn:
        warn(
            "The 100-year iceberg load is above the ice wall's specified load, so the true factors "
            f"of the three walls are lower. Raise design_load_mn to "
            f"{np.ceil(forces.rigid_mn(100)):.0f} MN."
        )
    if (error := max(map(forces.rigid_error_percent, (100, 10_000, 100_000)))) > 2:
        warn(f"The sampling error of the loads reaches {error:.0f}%. Compare several seeds.")
    dents = wall_dents(site.icebergs, site.designs[0].wall, walls[0])
    if (dent_m := dents.level_mn(1e-4, inputs.impacts_per_year)) > _FITTED_DENT_M:
        warn(
            f"The 10,000-year iceberg dents the weakest wall by about {dent_m:.1f} m, beyond the "
            f"{_FITTED_DENT_M} m for which the walls' resistance was fitted."
        )
    sliding = [forces.sliding(loads)[0] for loads in walls]
    if max(sliding) > inputs.target_per_year:
        warn(
            f"The structure slides in calm water as often as {once_in(max(sliding))}, which is "
            "more often than the target. The costs do not include this loss."
        )
    too_fast = site.icebergs.population.speed(rigid.scores["speed"]) > _FASTEST_M_S
    if rigid.share(too_fast, forces.rigid_mn(1 / inputs.target_per_year)) > 0.5:
        warn(
            f"Most impacts that set the design load are faster than {_FASTEST_M_S:g} m/s, which is "
            "too fast for drift. The tail of the speed distribution is probably too heavy, and the "
            "load too high."
        )
    _warn_beyond_record(forces)
    return forces


def _warn_beyond_record(forces: Forces) -> None:
    population, scores = forces.site.icebergs.population, forces.rigid.scores
    shares = []
    for name, observed in forces.site.observed.items():
        beyond = getattr(population, name)(scores[name]) > observed.values.max()
        if (share := forces.rigid.share(beyond, forces.rigid_mn(10_000))) > 0.1:
            shares.append(f"{share:.0%} exceed every observed {name}")
    if shares:
        warn(f"The 10,000-year impacts rest on a fitted tail: {listed(shares)}.")


def force_table(forces: Forces) -> pd.DataFrame:
    """Each wall's force at four return periods, sampled and by FORM, with the penetrations.

    A penetration is the one that has this return period, before model error and eccentricity.
    """
    site, annual = forces.site, 1 / RETURN_PERIODS_YEARS
    rate, walls = site.inputs.impacts_per_year, (None, *(d.wall for d in site.designs))
    impacts = site.icebergs.impacts(forces.rigid.scores, walls)
    blocks = []
    for (name, loads), wall, impact in zip(forces.by_wall.items(), walls, impacts, strict=True):
        sampled = loads.level_mn(annual, rate)
        curve = form_forces(site.icebergs, wall, sampled)
        block = {
            "wall": name,
            "return_period_years": RETURN_PERIODS_YEARS,
            "sampled_force_mn": sampled,
            "standard_error_mn": loads.level_error_mn(annual, rate),
            "form_force_mn": curve.level_mn(annual, rate),
            "form_converged": curve.converged_at(annual, rate),
            "ice_crushed_m": loads.with_loads(impact.ice_penetration_m).level_mn(annual, rate),
            "wall_dent_m": loads.with_loads(impact.wall_penetration_m).level_mn(annual, rate),
        }
        blocks.append(pd.DataFrame(block))
    return pd.concat(blocks, ignore_index=True)


def exceedance_table(forces: Forces) -> pd.DataFrame:
    """Each wall's probability of exceeding a force: in one impact, a year and the service life."""
    inputs = forces.site.inputs
    levels = np.geomspace(0.01, 1, 25) * (forces.rigid_mn(100_000) or 1.0)
    blocks = []
    for name, loads in forces.by_wall.items():
        event = loads.exceedance(levels)
        block = {
            "wall": name,
            "force_mn": levels,
            "in_one_impact": event,
            "in_a_year": annual_probability(event, inputs.impacts_per_year),
            "in_the_service_life": annual_probability(
                event, inputs.impacts_per_year * inputs.service_life_years
            ),
        }
        blocks.append(pd.DataFrame(block))
    return pd.concat(blocks, ignore_index=True)


def sliding_table(forces: Forces) -> pd.DataFrame:
    """Each wall's probability of sliding, sampled and by FORM."""
    site, inputs = forces.site, forces.site.inputs
    walls, rows = (None, *(d.wall for d in site.designs)), []
    for (name, loads), wall in zip(forces.by_wall.items(), walls, strict=True):
        chance, error = forces.sliding(loads)
        form = form_sliding(site.icebergs, wall, inputs.sliding_resistance_mn) if error else np.nan
        rows.append(
            {
                "wall": name,
                "sampled_per_year": chance,
                "is_upper_bound": error is None,
                "standard_error_percent": np.nan if error is None else error,
                "form_per_year": -np.expm1(-inputs.impacts_per_year * form),
                "in_the_service_life": forces.sliding(loads, inputs.service_life_years)[0],
            }
        )
    return pd.DataFrame(rows)


@dataclass(frozen=True)
class DesignPoint:
    """The likeliest impact on a rigid wall that reaches a force, and what that force rests on."""

    force_mn: float
    beta: float
    ice_crushed_m: float
    variables: pd.DataFrame
    sensitivities: pd.DataFrame


def likeliest_impact(site: Site, force_mn: float) -> DesignPoint | None:
    """FORM's design point; None if there is no such force, or the search fails (which warns)."""
    impact = design_impact(site.icebergs, force_mn)
    if impact is None:
        return None
    variables = pd.DataFrame(
        {
            "variable": [_VARIABLE_NAMES[name] for name in impact.values],
            "value": list(impact.values.values()),
            "importance_percent": [100 * impact.importance.get(n, np.nan) for n in impact.values],
        }
    )
    sensitivities = _sensitivities(site, impact)
    return DesignPoint(force_mn, impact.beta, impact.ice_crushed_m, variables, sensitivities)


def _sensitivities(site: Site, impact: DesignImpact) -> pd.DataFrame:
    """What 1% more of each input does to the force at this β, and to β at this force."""
    step = 1e-3
    mean_m, sd_m = site.icebergs.population.draft.moments()
    draft = {"draft_mean_m": mean_m, "draft_sd_m": sd_m}
    names = ["speed_mean_m_s", "speed_sd_m_s", "size_mean_m", "size_sd_m", *draft]
    names += ["min_pressure_mpa", "pressure_cov", "model_error_sd", "mass_factor"]
    rows = []
    for name in (n for n in names if n.split("_")[0] not in site.observed):
        # A draft is varied about the value in use, which may have been derived.
        inputs = site.inputs.model_copy(update=draft if name in draft else {})
        varied = inputs.model_copy(update={name: getattr(inputs, name) * (1 + step)})
        try:
            before, after = (iceberg_model(each, site.observed) for each in (inputs, varied))
        except InputError:
            continue  # the input stands at the edge of what is possible
        log_load, beta = impact.effect(before, after)
        rows.append((STUDY.specs[name].label, log_load / step, 0.01 * beta / step))
    return pd.DataFrame(rows, columns=["input", "force_change_percent", "beta_change"])
