"""The thesis's grids of C_l, C_v and C_f with repeated seeds, and the sources of β's variance."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from icelib._threads import child_seed, run_all
from icelib.errors import InputError, warn
from icelib.loads.level_ice import Run, Ship
from icelib.probability import (
    exact_probability,
    factor_effects,
    half_width,
    two_moment_index,
    variance_shares,
)
from icelib.studies.agulhas_uncertainty import reliability
from icelib.studies.agulhas_uncertainty.case import LOCATIONS, _filled, _own_lines, sail, ship_of
from icelib.studies.agulhas_uncertainty.inputs import Inputs
from icelib.studies.outcome import Progress, no_progress
from icelib.tables import published_table

# Tables 5.2 and 5.3.
C_L = (0.30, 0.32, 0.35, 0.37, 0.40)
C_V = (-0.09, -0.10, -0.12, -0.13, -0.14)
C_F = (1.5, 2.0, 2.2, 2.5, 3.0)
STATIC_C_V = -0.10
GRID_FACTORS = {"dynamic": ("C_l", "C_v"), "static": ("C_l", "C_f")}
SHARE_FACTORS = ("C_l", "C_v", "C_f", "thickness")

# Time steps and cusps of all runs together: some ten times the default study.
MOST_WORK = 150_000_000
GRID_COLUMNS = [
    "location",
    "c_l",
    "c_v",
    "c_f",
    "peak_count",
    "published_peak_count",
    "mean_peak_kn_m",
    "published_mean_peak_kn_m",
    "peak_cov",
    "published_peak_cov",
    "beta",
    "beta_low",
    "beta_high",
    "published_beta",
    "thesis_rule_beta",
    "exact_beta",
    "sd_peak_kn_m",
    "published_sd_peak_kn_m",
    "max_peak_kn_m",
    "published_max_peak_kn_m",
]
_STATISTICS = ["peak_count", "max_peak_kn_m", "mean_peak_kn_m", "sd_peak_kn_m", "peak_cov", "beta"]


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The full study's tables.

    `runs` has a row for each run and location, and `grid` their means over the seeds beside the
    published values. `spread` has β's own COV over each grid, `effects` the tests of each factor
    against noise, `shares` the sources of β's variance, and `assumptions` the means with one
    assumed value changed at a time. Whatever depends on a run without an index is left out or NaN.
    """

    runs: pd.DataFrame
    grid: pd.DataFrame
    spread: pd.DataFrame
    effects: pd.DataFrame
    shares: pd.DataFrame
    assumptions: pd.DataFrame

    @property
    def run_count(self) -> int:
        return len(self.runs) // len(LOCATIONS)

    def grid_table(self, failure: str) -> pd.DataFrame:
        """One grid, with each published figure next to the simulated one."""
        rows = self.grid[self.grid["failure"] == failure][GRID_COLUMNS]
        return rows.drop(columns="c_f" if failure == "dynamic" else "c_v")


def run_statistics(
    inputs: Inputs, ship: Ship, progress: Callable[[float], None] | None = None
) -> list[dict[str, Any]]:
    """One run's peak statistics and indices at each location, NaN where there are none."""
    try:
        run = sail(inputs, ship, progress)
    except InputError:
        return [{"location": location, "status": "outside the model"} for location in LOCATIONS]
    return [_section_row(inputs, run, location) for location in LOCATIONS]


def _section_row(inputs: Inputs, run: Run, location: str) -> dict[str, Any]:
    loads = reliability.section_peaks(inputs, run, location)["peak_kn_m"]
    peaks = reliability.PeakStatistics.of(loads, run.distance_m)
    if not reliability.has_index(run, peaks):
        return {"location": location, "status": "stuck" if run.stuck else "too few peaks"}
    strength = reliability.capacity(inputs, location)
    load = reliability.lifetime_load_of(inputs, peaks)
    by_thesis = reliability.lifetime_load_of(_changed(inputs, ice_km_per_year=None), peaks)
    return {
        "location": location,
        "status": "sailed",
        "peak_count": peaks.count,
        "max_peak_kn_m": peaks.max_kn_m,
        "mean_peak_kn_m": peaks.mean_kn_m,
        "sd_peak_kn_m": peaks.sd_kn_m,
        "peak_cov": peaks.sd_kn_m / peaks.mean_kn_m,
        "beta": two_moment_index(strength, load),
        "exact_beta": reliability.finite_or_nan(exact_probability(strength, load).beta),
        "thesis_rule_beta": two_moment_index(strength, by_thesis),
    }


def _changed(inputs: Inputs, **changes: Any) -> Inputs:
    return inputs.model_copy(update=changes)


def _gauss_levels(low: float, high: float) -> tuple[float, float]:
    """The two points that have the mean and variance of a uniform distribution."""
    middle, sd = (low + high) / 2, (high - low) / math.sqrt(12)
    return middle - sd, middle + sd


def shoulder_changes(inputs: Inputs) -> dict[str, dict[str, float]]:
    """The parametric hull's shoulder made flatter and steeper, as far as vertical."""
    if _own_lines(inputs):
        return {}
    given = inputs.shoulder_slope_deg
    slopes = {"flatter": given - 10, "steeper": min(given + 10, 90)}
    return {
        f"shoulder {abs(slope - given):.3g}° {words}": {"shoulder_slope_deg": slope}
        for words, slope in slopes.items()
        if slope != given
    }


def _assumptions(inputs: Inputs) -> dict[str, dict[str, float]]:
    ice = _filled(inputs)
    changes: dict[str, dict[str, float]] = {
        "as given": {},
        "flexural strength 20% higher": {"flexural_strength_mpa": 1.2 * ice.flexural_strength_mpa},
        "crushing strength 20% higher": {"crushing_strength_mpa": 1.2 * ice.crushing_strength_mpa},
        "friction 0.05 higher": {"friction": inputs.friction + 0.05},
        "peak threshold 100 kN/m higher": {"peak_threshold_kn_m": inputs.peak_threshold_kn_m + 100},
    }
    if inputs.pressure_area_exponent:
        changes["constant crushing strength"] = {"pressure_area_exponent": 0.0}
    if inputs.cusp_radius_cov:
        changes["cusp radius COV halved"] = {"cusp_radius_cov": inputs.cusp_radius_cov / 2}
    return changes | shoulder_changes(inputs)


def design(inputs: Inputs) -> list[tuple[str, Inputs]]:
    """Every run of the full study with the part that it belongs to. Each has a seed of its own."""
    spread = inputs.ice_thickness_m * inputs.thickness_range_percent / 100
    levels = [_gauss_levels(min(values), max(values)) for values in (C_L, C_V, C_F)]
    levels.append(_gauss_levels(inputs.ice_thickness_m - spread, inputs.ice_thickness_m + spread))
    parts: dict[str, Any] = {
        "dynamic": product(C_L, C_V, [None], [inputs.ice_thickness_m]),
        "static": product(C_L, [STATIC_C_V], C_F, [inputs.ice_thickness_m]),
        "shares": product(*levels),
    }
    names = ("c_l", "c_v", "c_f", "ice_thickness_m")
    cells = [(part, dict(zip(names, cell, strict=True))) for part in parts for cell in parts[part]]
    cells += _assumptions(inputs).items()
    # Each level of a share's factor is met in eight combinations, so these need fewer seeds.
    repeats = {"shares": max(inputs.repeats // 2, 2)}
    return [
        (part, _changed(_filled(inputs), seed=child_seed(inputs.seed, i, repeat), **changes))
        for i, (part, changes) in enumerate(cells)
        for repeat in range(repeats.get(part, inputs.repeats))
    ]


def study(inputs: Inputs, run: Run, progress: Progress = no_progress) -> Uncertainty | None:
    """Simulate the full study with the ship of `run`; None if it is not asked for or cannot be."""
    if not inputs.full_study:
        return None
    if run.stuck:
        warn("The full study was left out, because the ship is beset in this ice.", code="beset")
        return None
    jobs = design(inputs)
    if len(jobs) * (len(run.history) + len(run.cusps)) > MOST_WORK:
        raise InputError(
            f"the full study's {len(jobs)} runs would take too long: lower distance_m or repeats, "
            "lengthen time_step_s, or set full_study to false"
        )

    def rows_of(job: tuple[str, Inputs]) -> list[dict[str, Any]]:
        part, case = job
        same_hull = case.shoulder_slope_deg == inputs.shoulder_slope_deg
        known = {"part": part} | case.model_dump(include={"ice_thickness_m", "c_l", "c_v", "c_f"})
        return [
            known | row for row in run_statistics(case, run.ship if same_hull else ship_of(case))
        ]

    rows = run_all(rows_of, jobs, "Simulating the full study", progress)
    return tabulate(pd.DataFrame([row for pair in rows for row in pair]), inputs)


def tabulate(runs: pd.DataFrame, inputs: Inputs) -> Uncertainty:
    """The study's tables from the rows of its runs, in the order of `design`."""
    columns = dict.fromkeys([*runs.columns, *_STATISTICS, "exact_beta", "thesis_rule_beta"])
    runs = runs.reindex(columns=list(columns)).astype({"c_f": float})
    if missing := sorted(set(runs["status"]) - {"sailed"}):
        warn(
            f"{(runs['status'] != 'sailed').mean():.0%} of the full study's indices are missing "
            f"({', '.join(missing)}), and so is whatever depends on them."
        )

    def betas(part: str, location: str, shape: tuple[int, ...]) -> np.ndarray:
        chosen = runs[(runs["part"] == part) & (runs["location"] == location)]
        return np.asarray(chosen["beta"], dtype=float).reshape(*shape, -1)

    effects, shares = [], []
    for location in LOCATIONS:
        for part, factors in GRID_FACTORS.items():
            if np.isfinite(values := betas(part, location, (len(C_L), len(C_V)))).all():
                table = factor_effects(values, factors)
                effects.append(_led_by(table, location=location, failure=part))
        if np.isfinite(values := betas("shares", location, (2, 2, 2, 2))).all():
            table = variance_shares(values, SHARE_FACTORS, inputs.seed)
            shares.append(_led_by(table, location=location))
    on_grid = runs[runs["part"].isin(list(GRID_FACTORS))].rename(columns={"part": "failure"})
    grid = _grid(on_grid)
    changed = runs[runs["part"].isin(list(_assumptions(inputs)))].rename(columns={"part": "change"})
    changed = changed.sort_values("location", kind="stable")
    means = _seed_means(changed.groupby(["location", "change"], sort=False))
    shown = ["mean_peak_kn_m", "sd_peak_kn_m", "beta", "beta_low", "beta_high", "exact_beta"]
    return Uncertainty(
        runs,
        grid,
        _spread(grid, on_grid),
        pd.concat(effects, ignore_index=True) if effects else pd.DataFrame(),
        pd.concat(shares, ignore_index=True) if shares else pd.DataFrame(),
        means[shown].reset_index(),
    )


def _led_by(table: pd.DataFrame, **columns: str) -> pd.DataFrame:
    return table.assign(**columns)[[*columns, *table.columns]]


def _seed_means(cells: Any) -> pd.DataFrame:
    """Each group's means over its seeds, and the 95% interval of β's."""
    # A mean over only the seeds that got through would be biased high.
    means = cells[[*_STATISTICS, "exact_beta", "thesis_rule_beta"]].agg(_mean_of_all)
    half = half_width(cells["beta"].sem(), cells.size())
    return pd.DataFrame(means).assign(beta_low=means["beta"] - half, beta_high=means["beta"] + half)


def _mean_of_all(values: pd.Series) -> float:
    return float(values.to_numpy().mean())


def _grid(runs: pd.DataFrame) -> pd.DataFrame:
    """Means over the seeds, β's interval, and the thesis's values for the same combination."""
    keys = ["location", "c_l", "c_v", "c_f"]
    grid = _seed_means(runs.groupby(["failure", *keys], dropna=False))
    # The thesis prints the dynamic grid twice. The second printing is taken, because the shoulder's
    # rows in Table 6.1 disagree with every other table.
    printed = published_table("oamen2019_table_6_1_to_6_15").drop_duplicates(keys, keep="last")
    printed["peak_cov"] = printed["sd_peak_kn_m"] / printed["mean_peak_kn_m"]
    printed = printed.set_index(keys)[_STATISTICS].add_prefix("published_").reset_index()
    return grid.reset_index().merge(printed, on=keys, how="left", validate="one_to_one")


def _spread(grid: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """The mean of β over each grid, β's own COV there, and the mean COV of the peak loads.

    The COV is that of single runs, noise included, since the thesis runs each combination once.
    """
    columns = {}
    for prefix, rows in (("", runs), ("published_", grid)):
        cells = rows.groupby(["location", "failure"])
        mean = cells[f"{prefix}beta"].agg(_mean_of_all)
        columns[f"{prefix}mean_beta"] = mean
        columns[f"{prefix}beta_cov"] = cells[f"{prefix}beta"].std() / mean.abs()
        columns[f"{prefix}peak_cov"] = cells[f"{prefix}peak_cov"].agg(_mean_of_all)
    return pd.DataFrame(columns).reset_index()
