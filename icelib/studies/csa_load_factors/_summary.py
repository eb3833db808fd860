"""The decisions for each mass factor, and the study's conclusion."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from icelib._words import once_in
from icelib.errors import collect_warnings
from icelib.loads.offshore import (
    Pairing,
    RequiredResistance,
    earthquake_sliding_load_mn,
    iceberg_sliding_load_mn,
    wave_fault,
)
from icelib.studies.csa_load_factors._target import need
from icelib.studies.csa_load_factors.combinations import (
    Combinations,
    _alone,
    against_code,
    combination_factors,
)
from icelib.studies.csa_load_factors.costs import Costs, expected_costs
from icelib.studies.csa_load_factors.forces import Forces, iceberg_forces
from icelib.studies.csa_load_factors.inputs import Inputs
from icelib.studies.csa_load_factors.site import Site
from icelib.studies.outcome import Criterion, Headline, Outcome, Subject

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


def _or_none(value: float) -> float | None:
    return None if math.isnan(value) else value


def _figures(case: Decisions) -> dict[str, Any]:
    """The results that depend on the mass factor."""
    forces = case.costs.forces
    return {
        "rigid_force_100y_mn": forces.rigid_mn(100),
        "rigid_force_10000y_mn": forces.rigid_mn(10_000),
        "sliding_probability_per_year": forces.sliding(forces.rigid)[0],
        "cheapest_load_factor": case.costs.cheapest(),
        "project_cost_mcad": float(case.costs.project_mcad().min()),
        "iceberg_combination_factor": _or_none(case.combinations.iceberg_factor),
    }


def mass_table(cases: Sequence[Decisions]) -> pd.DataFrame:
    """The forces and both decisions, side by side for some mass factors."""
    by_mass = {case.mass_factor: case for case in cases}
    frame = pd.DataFrame(
        [{"mass_factor": m} | _figures(by_mass[m]) for m in sorted(by_mass)], dtype=float
    )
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
    site, inputs = forces.site, forces.site.inputs
    days = inputs.storm_days_per_year
    needed = need(site, inputs.target_per_year, inputs.resistance_cov)
    sliding_error = forces.sliding(forces.rigid)[1]
    project, best = np.sort(costs.project_mcad()), costs.project_mcad().argmin()
    sliding_mn = _sliding_loads(factors)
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
        "ice_force_combination_factor": _or_none(factors.ice.factor(days)),
        "earthquake_combination_factor": _or_none(factors.earthquake_factor),
        "iceberg_alone_10000y_mn": factors.ice.rare_mn,
        "iceberg_in_waves_ice_force_mn": _or_none(factors.ice.combined_mn(days)),
        "iceberg_in_waves_sliding_force_mn": _or_none(factors.sliding.combined_mn(days)),
        "earthquake_in_waves_mn": _or_none(factors.earthquake.combined_mn(days)),
        "wave_load_100y_mn": inputs.wave_load_100y_mn
        or (None if wave_fault(site.storm.waves) else site.wave_load_mn),
        "impact_rate_per_year": inputs.impacts_per_year,
        **_need_results(forces, needed),
        **sliding_mn,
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
        found = [case.combinations.iceberg_factor for case in masses]
        changes = None if np.isnan(found).any() else len(set(map(against_code, found))) > 1
        results["load_factor_changes_with_mass"] = len({c.costs.cheapest() for c in masses}) > 1
        results["combination_verdict_changes_with_mass"] = changes
    criteria = (
        _criterion("iceberg", factors.sliding, inputs, sliding_mn["iceberg_sliding_load_mn"]),
        _criterion(
            "earthquake", factors.earthquake, inputs, sliding_mn["earthquake_sliding_load_mn"]
        ),
    )
    answer, headlines = _answer(inputs.target_per_year, results), _headlines(chosen, results)
    return Outcome(answer, results, headlines, criteria, subject=_subject(inputs))


def _need_results(forces: Forces, needed: RequiredResistance) -> dict[str, Any]:
    usual_mn = forces.rigid_mn(100)
    usual = need(forces.site, 0.01)
    predictive_mn = needed.predictive_mn or needed.resistance_mn
    return {
        "calibrated_load_factor": needed.load_factor,
        "calibrated_load_factor_predictive": predictive_mn / usual_mn if usual_mn else None,
        "required_resistance_mn": predictive_mn,
        "required_resistance_fitted_mn": needed.resistance_mn,
        "required_resistance_low_mn": needed.low_mn,
        "required_resistance_high_mn": needed.high_mn,
        "rigid_force_100y_low_mn": usual.low_mn,
        "rigid_force_100y_high_mn": usual.high_mn,
    }


def _sliding_loads(factors: Combinations) -> dict[str, float]:
    """The horizontal loads at the target. Where the wave forces are invalid, they are left out."""
    site, inputs = factors.site, factors.site.inputs
    target, calm = inputs.target_per_year, need(site, inputs.target_per_year)
    iceberg_mn = iceberg_sliding_load_mn(factors.icebergs, calm.resistance_mn, target)
    if calm.predictive_mn and calm.resistance_mn:
        iceberg_mn *= max(calm.predictive_mn / calm.resistance_mn, 1.0)
    earthquake_mn = earthquake_sliding_load_mn(
        factors.earthquake, _alone(site), inputs.storm_days_per_year, target
    )
    return {"iceberg_sliding_load_mn": iceberg_mn, "earthquake_sliding_load_mn": earthquake_mn}


def _criterion(event: str, pairing: Pairing, inputs: Inputs, load_mn: float) -> Criterion:
    """Sliding under icebergs or earthquakes. Without the waves' share, it can only fail."""
    resistance_mn = inputs.sliding_resistance_mn
    margin = (
        f"{'Without' if pairing.withheld else 'With'} waves, the load reaches {load_mn:,.0f} MN "
        f"{once_in(inputs.target_per_year)}. The sliding resistance is {resistance_mn:,.0f} MN."
    )
    passed: bool | None = load_mn <= resistance_mn
    remedies = []
    if not passed:
        remedies.append(f"Raise the sliding resistance to {10 * math.ceil(load_mn / 10):,} MN.")
    if pairing.withheld:
        passed = None if passed else False
        remedies.append(
            f"The waves' share cannot be computed, because {pairing.withheld}. It needs a "
            "separate study of this site."
        )
    subject, key = f"Sliding under {event}s", f"{event}_sliding_load_mn"
    return Criterion(subject, passed, margin, " ".join(remedies), key, resistance_mn)


def _answer(target_per_year: float, results: dict[str, Any]) -> str:
    load_mn, usual_mn = results["required_resistance_mn"], results["rigid_force_100y_mn"]
    period = once_in(target_per_year)
    if not load_mn:
        return f"Icebergs hit less often than {period}, so they set no design load."
    first = (
        f"To fail only {period}, the structure must resist {load_mn:,.0f} MN from an "
        f"iceberg in calm water"
    )
    if not usual_mn:
        return f"{first}."
    return (
        f"{first}, so design it to a load factor of {load_mn / usual_mn:.1f}. The cheapest ice "
        f"wall's factor, {results['cheapest_load_factor']:.2f}, only sets where repairable dents "
        "begin, and does not protect against loss of the structure."
    )


def _headlines(chosen: Decisions, results: dict[str, Any]) -> tuple[Headline, ...]:
    factors, inputs = chosen.combinations, chosen.combinations.site.inputs

    def interval(key: str, otherwise: str) -> str:
        low, high = results[f"{key}_low_mn"], results[f"{key}_high_mn"]
        return otherwise if low is None else f"90% interval {low:,.0f} to {high:,.0f}"

    error = chosen.costs.forces.rigid_error_percent(1 / inputs.target_per_year)
    design = interval("required_resistance", f"sampling error {error:.1f}%")
    usual = interval("rigid_force_100y", f"with an impact {once_in(inputs.impacts_per_year)}")
    factor = "calibrated_load_factor"
    if factors.site.observed:
        factor, design = f"{factor}_predictive", f"predictive; {design}"
    waves = "not available: see the warning"
    if (combination := results["iceberg_combination_factor"]) is not None:
        waves = f"on {factors.site.wave_load_mn:,.0f} MN; {against_code(combination)}"
    sliding = "without waves" if factors.sliding.withheld else "with waves"
    return (
        Headline("required_resistance_mn", "Design load in calm water", "MN", design, ",.0f"),
        Headline("rigid_force_100y_mn", "100-year iceberg load", "MN", usual, ",.0f"),
        Headline(factor, "Load factor to design to", "", "on the 100-year iceberg load", ".1f"),
        Headline("iceberg_sliding_load_mn", "Sliding load", "MN", f"icebergs {sliding}", ",.0f"),
        Headline("iceberg_combination_factor", "Combination factor for waves", "", waves, ".2f"),
    )


def _subject(inputs: Inputs) -> Subject:
    particulars = (
        ("Diameter", f"{inputs.structure_diameter_m:g} m"),
        ("Water depth", f"{inputs.water_depth_m:g} m"),
        ("Sliding resistance", f"{inputs.sliding_resistance_mn:,.0f} MN"),
    )
    return Subject("Cylindrical gravity structure", particulars)
