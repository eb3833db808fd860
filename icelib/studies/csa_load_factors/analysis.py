"""The two decisions for each mass factor, and the study's conclusion.

The steps are in `site`, `forces`, `costs` and `combinations`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from icelib.errors import collect_warnings
from icelib.studies.csa_load_factors.combinations import (
    Combinations,
    against_code,
    combination_factors,
)
from icelib.studies.csa_load_factors.costs import Costs, expected_costs
from icelib.studies.csa_load_factors.forces import iceberg_forces
from icelib.studies.csa_load_factors.site import Site
from icelib.studies.outcome import Headline, Outcome

# The stated model, and the factor that comes near the printed forces.
MASS_FACTORS = (1.0, 4.0)


@dataclass(frozen=True)
class Decisions:
    """Both decisions for one mass factor."""

    costs: Costs
    combinations: Combinations

    @property
    def mass_factor(self) -> float:
        return self.combinations.site.inputs.mass_factor


def decide(site: Site) -> Decisions:
    """Every step from the site to the two decisions."""
    return Decisions(expected_costs(iceberg_forces(site)), combination_factors(site))


def with_both_masses(site: Site) -> list[Decisions]:
    """The decisions for mass factors 1 and 4, whatever the chosen one."""
    with collect_warnings():
        return [decide(site.with_mass_factor(factor)) for factor in MASS_FACTORS]


def _figures(case: Decisions) -> dict[str, Any]:
    """The results that depend on the mass factor."""
    forces = case.costs.forces
    return {
        "rigid_force_100y_mn": forces.rigid_mn(100),
        "rigid_force_10000y_mn": forces.rigid_mn(10_000),
        "sliding_probability_per_year": forces.sliding(forces.rigid)[0],
        "cheapest_load_factor": case.costs.cheapest(),
        "project_cost_mcad": float(case.costs.project_mcad().min()),
        "iceberg_combination_factor": case.combinations.iceberg_factor,
    }


def mass_table(cases: Sequence[Decisions]) -> pd.DataFrame:
    """The forces and both decisions, side by side for some mass factors."""
    by_mass = {case.mass_factor: case for case in cases}
    frame = pd.DataFrame([{"mass_factor": m} | _figures(by_mass[m]) for m in sorted(by_mass)])
    headings = {
        "rigid_force_100y_mn": "100-year force (MN)",
        "rigid_force_10000y_mn": "10,000-year force (MN)",
    }
    return frame.rename(columns=headings)


def summarise(
    chosen: Decisions, masses: Sequence[Decisions] = (), forces_table: pd.DataFrame | None = None
) -> Outcome:
    """The conclusion. A dashboard leaves out the other masses and the table with FORM's forces."""
    costs, factors, forces = chosen.costs, chosen.combinations, chosen.costs.forces
    days = forces.site.inputs.storm_days_per_year
    sliding_error = forces.sliding(forces.rigid)[1]
    project, best = np.sort(costs.project_mcad()), costs.project_mcad().argmin()
    results = _figures(chosen) | {
        "rigid_force_100000y_mn": forces.rigid_mn(100_000),
        "rigid_force_100y_error_percent": forces.rigid_error_percent(100),
        "rigid_force_10000y_error_percent": forces.rigid_error_percent(10_000),
        "sliding_probability_error_percent": sliding_error,
        "sliding_probability_is_upper_bound": sliding_error is None,
        "saving_over_next_mcad": float(project[1] - project[0]),
        "expected_repairs_mcad": costs.repairs[best].mean,
        "damage_probability": costs.repairs[best].damage_probability,
        "break_even_repair_factor": costs.break_even_factor,
        "ice_force_combination_factor": factors.ice.factor(days),
        "earthquake_combination_factor": factors.earthquake_factor,
        "iceberg_alone_10000y_mn": factors.ice.rare_mn,
        "iceberg_in_waves_ice_force_mn": factors.ice.combined_mn(days),
        "iceberg_in_waves_sliding_force_mn": factors.sliding.combined_mn(days),
        "earthquake_in_waves_mn": factors.earthquake.combined_mn(days),
        "wave_load_100y_mn": forces.site.wave_load_mn,
    }
    if forces_table is not None:
        rigid = forces_table[forces_table["wall"] == "Rigid"].set_index("return_period_years")
        for years in (100, 10_000):
            converged = bool(rigid["form_converged"][years])
            force_mn = float(rigid["form_force_mn"][years]) if converged else None
            results[f"form_rigid_force_{years}y_mn"] = force_mn
    for case in masses:
        results |= {f"mass{case.mass_factor:g}_{k}": v for k, v in _figures(case).items()}
    if masses:
        verdicts = {against_code(case.combinations.iceberg_factor) for case in masses}
        results["load_factor_changes_with_mass"] = len({c.costs.cheapest() for c in masses}) > 1
        results["combination_verdict_changes_with_mass"] = len(verdicts) > 1
    sentences = _cost_sentence(costs), _combination_sentence(factors), _mass_sentence(masses)
    return Outcome(" ".join(sentences), results, _headlines(chosen, results))


def _cost_sentence(costs: Costs) -> str:
    inputs, rates = costs.forces.site.inputs, costs.rates_percent
    others = [rate for rate in rates if costs.cheapest(rate) != costs.cheapest()]
    when = f"at every discount rate from 0 to {rates[-1]:g}%"
    if others:
        listed = ", ".join(f"{costs.cheapest(rate):.2f} at {rate:g}%" for rate in others)
        when = f"at a discount rate of {inputs.discount_rate_percent:g}% (but {listed})"
    return (
        f"Load factor {costs.cheapest():.2f} on the {inputs.design_load_mn:g} MN design load is "
        f"the cheapest of the three, {when}."
    )


def _combination_sentence(factors: Combinations) -> str:
    iceberg, quake = factors.iceberg_factor, factors.earthquake_factor
    return (
        f"The site needs a combination factor of {iceberg:.2f} for waves with icebergs, "
        f"{against_code(iceberg)}, and {quake:.2f} with earthquakes, {against_code(quake)}."
    )


def _mass_sentence(masses: Sequence[Decisions]) -> str:
    start = (
        "The source prints iceberg forces about twice what its stated model (mass factor 1) gives, "
        "and near those of mass factor 4"
    )
    if not masses:
        return f"{start}."
    light, heavy = (_figures(case) for case in masses)
    a, b = light["cheapest_load_factor"], heavy["cheapest_load_factor"]
    load = f"stays {a:.2f}" if a == b else f"changes from {a:.2f} to {b:.2f}"
    a, b = light["iceberg_combination_factor"], heavy["iceberg_combination_factor"]
    verdict = f"changes to {against_code(b)}"
    if against_code(a) == against_code(b):
        verdict = f"stays {against_code(b)}"
    return (
        f"{start}. From 1 to 4, the 100-year force here goes from "
        f"{light['rigid_force_100y_mn']:.0f} to {heavy['rigid_force_100y_mn']:.0f} MN, the "
        f"cheapest load factor {load}, and the iceberg combination factor ({a:.2f}, then {b:.2f}) "
        f"{verdict}."
    )


def _headlines(chosen: Decisions, results: dict[str, Any]) -> tuple[Headline, ...]:
    factors = chosen.combinations
    days = factors.site.inputs.storm_days_per_year

    def force(years: int) -> Headline:
        key = f"rigid_force_{years}y"
        quality = f"sampled, ±{results[f'{key}_error_percent']:.1f}%"
        if form_mn := results.get(f"form_{key}_mn"):
            quality += f"; FORM {form_mn:.0f}"
        for mass in MASS_FACTORS:
            if mass != chosen.mass_factor and f"mass{mass:g}_{key}_mn" in results:
                quality += f"; {results[f'mass{mass:g}_{key}_mn']:.0f} at mass × {mass:g}"
        return Headline(f"{key}_mn", f"{years:,}-year force, rigid wall", "MN", quality, ".0f")

    def factor(event: str, error_mn: float) -> Headline:
        wave_mn = factors.site.wave_load_mn
        error = max(error_mn / wave_mn, 0.001)
        quality = f"factor on {wave_mn:.0f} MN of waves; sampled, ±{error:.3f}"
        label = f"Waves with {event}s"
        return Headline(f"{event}_combination_factor", label, "", quality, ".2f")

    saving = f"{results['saving_over_next_mcad']:.1f} million CAD less than the next"
    return (
        Headline("cheapest_load_factor", "Cheapest load factor", "", saving, ".2f"),
        factor("iceberg", factors.governing.error_mn(days)),
        factor("earthquake", factors.earthquake.error_mn(days)),
        force(100),
        force(10_000),
    )
