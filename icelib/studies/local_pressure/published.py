"""The published values of Brown (1993), chapter 3, beside the recomputed ones."""

from fractions import Fraction
from functools import cache

import pandas as pd

from icelib.loads.local_pressure import FITTED_EXCEEDANCES, coverage
from icelib.studies.checks import Check
from icelib.studies.local_pressure import panels
from icelib.studies.local_pressure.inputs import Inputs
from icelib.tables import published_table

# Section 3.8.3 counts each of the two panels as one chance of a hit in every ram.
_PRINTED_HIT_PERCENT = {"August": 57, "October": 25, "Both": 38}
_FIT_RANGES = ((0.5, 1e-2), (1e-1, 1e-3), (1e-2, 1e-4), FITTED_EXCEEDANCES, (1e-4, 1e-8))


def exposure() -> pd.DataFrame:
    """Table 3.7, with the share of rams that hit a panel."""
    table = published_table("brown1993_table_3_7").set_index("month")
    table.loc["Both"] = table.sum()
    hits = table.small_panel_hits + table.large_panel_hits
    return table.assign(hit_ratio_percent=100 * hits / (2 * table.rams)).reset_index()


def slopes_by_range() -> pd.DataFrame:
    """The least and greatest ratio of fitted to printed slope, for several ranges of the fit."""
    return _slopes_by_range().copy()


@cache
def _slopes_by_range() -> pd.DataFrame:
    tables = {"3_4": panels.gauged_panel(Inputs()), "3_6": panels.large_panel()[0]}
    rows = []
    for table, panel in tables.items():
        for between in _FIT_RANGES:
            ratios = [
                panel.fixed_tail(j, between).slope / printed.slope
                for j, printed in enumerate(panels.printed_tails(table), start=1)
            ]
            rows.append(
                {
                    "table": table.replace("_", "."),
                    "from_exceedance": between[0],
                    "to_exceedance": between[1],
                    "least_ratio": min(ratios),
                    "greatest_ratio": max(ratios),
                    "used": between == FITTED_EXCEEDANCES,
                }
            )
    return pd.DataFrame(rows)


@cache
def checks() -> list[Check]:
    """Every published value of chapter 3 that the text lets one recompute."""
    ratios = [
        Check(
            "Brown (1993) Table 3.7",
            f"Hit ratio, {row.month}",
            _PRINTED_HIT_PERCENT[row.month],
            row.hit_ratio_percent,
            "%",
            abs_tol=0.5,
        )
        for row in exposure().itertuples()
    ]
    small = panels.fixed_tails(panels.gauged_panel(Inputs()))
    return [
        *_coverage_checks(),
        *_tail_checks("3_4", small),
        *_tail_checks("3_6", panels.large_panel_tails()),
        *ratios,
    ]


def _coverage_checks() -> list[Check]:
    cover = coverage("2x3")
    return [
        Check(
            "Brown (1993) Table 3.3",
            f"Coverage, j = {row['j']}, k = {k}, c = {row['c']}",
            float(Fraction(str(row[f"k{k}"]))),
            float(cover.fraction(row["j"], k, row["c"])),
        )
        for row in published_table("brown1993_table_3_3").to_dict("records")
        for k in range(1, 7)
    ]


def _tail_checks(table: str, fitted: pd.DataFrame) -> list[Check]:
    source = f"Brown (1993) Table {table.replace('_', '.')}"
    missing = (
        "The histogram of loaded areas is a figure missing from the text, and the range of the fit "
        "is not stated. All loaded areas are assumed equally likely, and the range was chosen with "
        "the printed slopes in view."
    )
    return [
        Check(
            source,
            f"{name}, j = {row.subpanels}",
            printed,
            value,
            unit,
            abs_tol=5e-4,
            no_evidence=missing,
        )
        for row, tail in zip(fitted.itertuples(), panels.printed_tails(table), strict=True)
        for name, printed, value, unit in (
            ("Slope", tail.slope, row.slope_per_mn, "1/MN"),
            ("Intercept", tail.intercept, row.intercept, ""),
        )
    ]
