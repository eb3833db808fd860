"""Tables 6.3 to 6.11 beside the recomputed costs.

The source's force curves are not reproduced, so its costs are recomputed from its own forces: a
lognormal through the two that Table 5.4 prints for each wall. That tests the cost model alone.
"""

from functools import cache

import numpy as np
import pandas as pd
from scipy.special import ndtri

from icelib.loads.offshore import (
    LifeCost,
    WallDesign,
    annuity_years,
    event_probability,
    life_cost,
    sample_events,
)
from icelib.studies.checks import Check
from icelib.studies.csa_load_factors.site import PUBLISHED, designs
from icelib.tables import published_table

_LIFE_YEARS = PUBLISHED.service_life_years
# 3% for a simulation of unstated size, or 0.1 for two cells that are each rounded to 0.1.
_TOLERANCES = 0.03, 0.1
# Repair table: whether it is weighted, whether damage is given, and its table with capital.
_TABLES = {
    "6_3": (0, True, "6_8"),
    "6_4": (1, True, "6_9"),
    "6_5": (0, False, "6_10"),
    "6_6": (1, False, "6_11"),
}
_CARRIED = (
    "Table 6.3's 9.2 (6 MPa, 1.10, 7.5%) is 7.9 by the rest of its row, and the slip carries into "
    "Tables 6.5, 6.8 and 6.10."
)
# Misprinted cells by table, pressure, load factor and discount rate.
_MISPRINTS = {
    ("6_3", 6, 1.10, "7.5"): _CARRIED,
    ("6_5", 6, 1.10, "7.5"): _CARRIED,
    ("6_8", 6, 1.10, "7.5"): _CARRIED,
    ("6_10", 6, 1.10, "7.5"): _CARRIED,
    ("6_10", 6, 1.60, "5"): "A misprint: capital and repairs add up to 102.4.",
    ("6_8", 6, 1.35, "10"): "A misprint: capital and repairs add up to 98.5.",
}
_AN_INPUT = "An estimate with no workings, which is an input here: it cannot be recomputed."
_SCATTER = "Probably the scatter of the source's simulation, whose size is not stated."
_UNPRINTED = (
    "The source prints neither its fitted cost curve, its cost scatter nor its whole force curve. "
    "From its two printed forces and Table 6.2, the costs come out 6 to 28% lower."
)


@cache
def _undiscounted(pressure_mpa: int, weighted: int, design: WallDesign) -> LifeCost:
    table = published_table("allyn1995_table_5_4").set_index(["curve", "weighted", "wall"])
    row = table.loc[1 if pressure_mpa == 2 else 6, weighted, f"{design.load_factor:.2f}"]
    scores = -ndtri(event_probability([1e-2, 1e-4], PUBLISHED.impacts_per_year))
    line = np.polyfit(scores, np.log([row["force_100y_mn"], row["force_10000y_mn"]]), 1)
    (loads,) = sample_events(lambda u: np.exp(np.polyval(line, u["force"])), ["force"])
    return life_cost(loads, design.repairs, PUBLISHED.impacts_per_year, _LIFE_YEARS, 0.0)


def cost_checks() -> list[Check]:
    """Three steps, each from the printed one before: the cost, its discounting, and the sum."""
    printed = published_table("allyn1995_tables_6_3_to_6_11")
    printed = printed.set_index(["table", "min_pressure_mpa", "load_factor"]).sort_index()
    repairs, sums = [], []
    for table, (weighted, given, with_capital) in _TABLES.items():
        for pressure in (2, 6):
            for design in designs(PUBLISHED):
                life = _undiscounted(pressure, weighted, design)
                key = pressure, design.load_factor
                repairs += _repair_row(
                    printed, (table, *key), life.mean_given_damage if given else life.mean
                )
                sums += _project_row(printed, (table, *key), with_capital, design.capital_mcad)
    implied = printed.loc["6_8", 2]["0"] - printed.loc["6_3", 2]["0"]
    source = "Allyn Table 6.7, as Table 6.8 less Table 6.3"
    unit = "million CAD"
    capital = [
        Check(source, f"Load factor {f:.2f}", cost, implied[f], unit, no_evidence=_AN_INPUT)
        for f, cost in published_table("allyn1995_table_6_7").to_numpy()
    ]
    return [*repairs, *capital, *sums]


def _name(key: tuple[str, int, float], rate: str) -> str:
    return f"{key[1]} MPa, load factor {key[2]:.2f}, {rate}%"


def _discounted_mcad(row: pd.Series, rate: str) -> float:
    return float(row["0"] * annuity_years(float(rate) / 100, _LIFE_YEARS) / _LIFE_YEARS)


def _repair_row(printed: pd.DataFrame, key: tuple[str, int, float], mean: float) -> list[Check]:
    row, source, unit = printed.loc[key], f"Allyn Table {key[0].replace('_', '.')}", "million CAD"
    found = [Check(source, _name(key, "0"), row["0"], mean, unit, *_TOLERANCES, reason=_UNPRINTED)]
    for rate in row.index[1:]:
        found.append(
            Check(
                f"{source}, arithmetic only: discounting of its 0% column",
                _name(key, rate),
                row[rate],
                _discounted_mcad(row, rate),
                unit,
                *_TOLERANCES,
                reason=_MISPRINTS.get((*key, rate), _SCATTER),
            )
        )
    return found


def _project_row(
    printed: pd.DataFrame, key: tuple[str, int, float], table: str, capital_mcad: float
) -> list[Check]:
    repairs, project = printed.loc[key], printed.loc[table, *key[1:]]
    found = []
    for rate in repairs.index:
        misprint = _MISPRINTS.get((table, *key[1:], rate), "")
        # A sum that agrees with a misprinted repair cost is itself wrong.
        ours = _discounted_mcad(repairs, rate) if misprint == _CARRIED else repairs[rate]
        source = f"Allyn Table {table.replace('_', '.')}, arithmetic only: capital plus repairs"
        values = project[rate], capital_mcad + ours
        found.append(
            Check(source, _name(key, rate), *values, "million CAD", 0, 0.05, reason=misprint)
        )
    return found
