"""The instrumented panels: their coverage, and the tails on their fixed areas."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from icelib.errors import warn
from icelib.loads.local_pressure import Coverage, GaugedPanel, TailLine, coverage, fit_tail, ranked
from icelib.studies.local_pressure.inputs import Inputs
from icelib.tables import published_table

LARGE_SUBPANEL_M2 = 0.333
# The fixed areas whose rows of Appendix 1B are missing from the text, in whole or in part.
MISSING_AREAS = (6, 7, 8)
_LARGE_SUBPANELS = 18


@cache
def printed_tails(table: str) -> tuple[TailLine, ...]:
    """The lines of one of the thesis's tables, such as "3_2"."""
    rows = published_table(f"brown1993_table_{table}")
    return tuple(map(TailLine, rows.filter(like="slope").iloc[:, 0], rows.intercept))


def gauged_panel(inputs: Inputs) -> GaugedPanel:
    """The user's panel with its moving-area tails, or else the Kigoriak's small panel."""
    cover = coverage(inputs.panel_layout)
    tails = printed_tails("3_2")
    if inputs.moving_slopes_per_mn and inputs.moving_intercepts:
        tails = tuple(map(TailLine, inputs.moving_slopes_per_mn, inputs.moving_intercepts))
    elif len(cover.layout) != len(tails):
        warn(
            f"Your panel of {len(cover.layout)} subpanels gets a coverage table only, and the "
            "fixed-area curves stay the Kigoriak's. For your own, give moving_slopes_per_mn and "
            "moving_intercepts."
        )
        return gauged_panel(Inputs())
    elif (
        cover.layout != coverage(Inputs().panel_layout).layout
        or inputs.subpanel_area_m2 != Inputs().subpanel_area_m2
    ):
        warn(
            f"Table 3.2's force tails were measured on {Inputs().panel_layout} subpanels of "
            f"{Inputs().subpanel_area_m2:g} m², and do not hold on your panel. Give "
            "moving_slopes_per_mn and moving_intercepts."
        )
    counts = inputs.moving_area_counts or (1.0,) * len(tails)
    return GaugedPanel(cover.probability, tails, counts, inputs.subpanel_area_m2)


def large_panel() -> tuple[GaugedPanel, GaugedPanel]:
    """The Kigoriak's large panel, with the least and the most overlap that the text allows.

    Coverage is the same from either side, p_c(j, k) = p_c(k, j), which restores the missing rows
    except where j and k are both 6, 7 or 8. What is unknown there is taken once as no overlap,
    and once as full overlap. All 18 moving areas are assumed equally likely.
    """
    n = _LARGE_SUBPANELS
    rows = published_table("brown1993_appendix_1b").fillna(0)
    printed = np.zeros((n, n, n + 1))
    printed[rows.j - 1, :, rows.c] = rows.filter(like="k").to_numpy()
    missing = np.array(MISSING_AREAS) - 1
    least = printed.copy()
    least[missing] = np.maximum(printed, printed.transpose(1, 0, 2))[missing]
    most = least.copy()
    j, k = np.meshgrid(missing, missing)
    most[j, k, np.minimum(j, k) + 1] += 1 - least[j, k].sum(axis=-1)

    sizes = published_table("brown1993_table_3_5").eval("to_subpanels - from_subpanels + 1")
    tails = tuple(
        t for t, size in zip(printed_tails("3_5"), sizes, strict=True) for _ in range(size)
    )
    panel = GaugedPanel(least, tails, (1.0,) * n, LARGE_SUBPANEL_M2)
    return panel, replace(panel, coverage=most)


def coverage_table(cover: Coverage) -> pd.DataFrame:
    """The exact fractions in the form of Table 3.3."""
    sizes = range(1, len(cover.layout) + 1)
    return pd.DataFrame(
        {"fixed j": j, "shared c": c, **{f"k = {k}": str(cover.fraction(j, k, c)) for k in sizes}}
        for j in sizes
        for c in range(1, j + 1)
    )


def tail_table(tails: Iterable[TailLine], subpanel_area_m2: float) -> pd.DataFrame:
    """Force tails on 1, 2, ... subpanels, with their α and x₀ (Eq. 3.18 and 3.20)."""
    return pd.DataFrame(
        {
            "subpanels": j,
            "area_m2": j * subpanel_area_m2,
            "slope_per_mn": tail.slope,
            "intercept": tail.intercept,
            "alpha_mpa": tail.alpha_mpa(j * subpanel_area_m2),
            "x0_mpa": tail.x0_mpa(j * subpanel_area_m2),
        }
        for j, tail in enumerate(tails, start=1)
    )


def fixed_tails(panel: GaugedPanel) -> pd.DataFrame:
    """The straight line through Eq. 3.3 for each fixed area of a panel."""
    tails = map(panel.fixed_tail, range(1, panel.subpanels + 1))
    return tail_table(tails, panel.subpanel_area_m2)


def large_panel_tails() -> pd.DataFrame:
    """The large panel's fixed tails, and α at the other end of the missing coverage."""
    return _large_panel_tails().copy()


def large_panel_verdict() -> str:
    """How near the large panel's α comes to Table 3.6, and what the missing rows leave open."""
    table = _large_panel_tails()
    ratio = table.alpha_mpa / table.printed_alpha_mpa
    bracket = (table.alpha_at_most_overlap_mpa / table.alpha_mpa - 1).abs().max()
    return (
        f"The recomputed α is {ratio.min():.2f} to {ratio.max():.2f} times that of Table 3.6. "
        f"The two extremes of the unknown coverage differ in α by {bracket:.1%} at most."
    )


@cache
def _large_panel_tails() -> pd.DataFrame:
    least, most = map(fixed_tails, large_panel())
    return least.assign(
        alpha_at_most_overlap_mpa=most.alpha_mpa,
        printed_alpha_mpa=tail_table(printed_tails("3_6"), LARGE_SUBPANEL_M2).alpha_mpa,
    )


def fixed_curves(panel: GaugedPanel, hits: int, seed: int) -> pd.DataFrame:
    """Eq. 3.3 beside a simulation, down to where about twenty simulated hits remain."""
    rng, parts = np.random.default_rng(seed), []
    for j in range(1, panel.subpanels + 1):
        force = np.linspace(0, panel.force_mn(j, 20 / hits), 17)
        drawn = np.sort(panel.simulate_mn(j, hits, rng))
        exact = np.minimum(panel.exceedance(j, force), 1)
        part = {
            "subpanels": j,
            "force_mn": force,
            "closed_form": exact,
            "simulated": 1 - np.searchsorted(drawn, force, side="right") / hits,
            "standard_error": np.sqrt(exact * (1 - exact) / hits),
        }
        parts.append(pd.DataFrame(part))
    return pd.concat(parts, ignore_index=True)


def largest_deviation(curves: pd.DataFrame) -> float:
    """The largest gap between simulation and Eq. 3.3, in standard errors."""
    gap = (curves.simulated - curves.closed_form).abs()
    return float((gap / curves.standard_error.clip(lower=1e-9)).max())


def ranked_example(seed: int) -> tuple[pd.DataFrame, TailLine, TailLine]:
    """Synthetic hits on the small panel, as many as were measured, drawn from Table 3.1's line.

    Returns the ranked hits, the line fitted to their tail, and the line that they came from.
    """
    hits = published_table("brown1993_table_3_7").small_panel_hits.sum()
    source = printed_tails("3_1")[1]
    drawn = np.random.default_rng(seed).exponential(source.alpha_mpa(), hits) + source.x0_mpa()
    pressure, exceedance = ranked(drawn)
    frame = pd.DataFrame({"pressure_mpa": pressure, "exceedance": exceedance})
    return frame, fit_tail(drawn), source


def published_slopes() -> pd.DataFrame:
    """α and x₀ of every tail that the thesis fitted to a fixed area (Tables 3.1, 3.4 and 3.6)."""
    return _published_slopes().copy()


@cache
def _published_slopes() -> pd.DataFrame:
    tails = printed_tails("3_1")
    whole = published_table("brown1993_table_3_1").assign(
        alpha_mpa=[tail.alpha_mpa() for tail in tails], x0_mpa=[tail.x0_mpa() for tail in tails]
    )
    parts = {
        "Table 3.1, measured directly": whole,
        "Table 3.4, small panel": tail_table(printed_tails("3_4"), Inputs().subpanel_area_m2),
        "Table 3.6, large panel": tail_table(printed_tails("3_6"), LARGE_SUBPANEL_M2),
    }
    table = pd.concat([part.assign(source=name) for name, part in parts.items()], ignore_index=True)
    return table[["source", "area_m2", "alpha_mpa", "x0_mpa"]]


def with_recomputed(tails: pd.DataFrame) -> pd.DataFrame:
    """`published_slopes`, followed by the α and x₀ of a table from `fixed_tails`."""
    published = published_slopes()
    recomputed = tails.assign(source="Recomputed here")[published.columns]
    return pd.concat([published, recomputed], ignore_index=True)
