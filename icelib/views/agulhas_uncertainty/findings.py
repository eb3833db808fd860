"""Charts and computed sentences of the uncertainty study and of the thesis's indices."""

import math
from typing import Any

import altair as alt
import pandas as pd

from icelib.studies.agulhas_uncertainty import uncertainty
from icelib.studies.agulhas_uncertainty.case import LOCATIONS
from icelib.studies.agulhas_uncertainty.uncertainty import Uncertainty
from icelib.views.charts import lines, points
from icelib.views.text import label
from icelib.views.theme import GREY, INK

# Eight effects are tested at once, so the usual 5% would often find one that is not there.
SIGNIFICANCE = 0.01
GRID_COLUMNS = uncertainty.GRID_COLUMNS


def grid_table(study: Uncertainty, failure: str) -> pd.DataFrame:
    """One grid, with each published figure next to the simulated one."""
    return study.grid_table(failure)


def grid(study: Uncertainty, failure: str, quantity: str = "beta") -> Any:
    """A quantity over one of the two grids, beside the thesis's; β with its 95% interval."""
    x, series = ("c_l", "c_v") if failure == "dynamic" else ("c_f", "c_l")
    rows = study.grid[study.grid["failure"] == failure]
    own = rows.assign(source="simulated", value=rows[quantity])
    printed = rows.assign(source="thesis", value=rows[f"published_{quantity}"])
    frame = pd.concat([own, printed.assign(beta_low=math.nan, beta_high=math.nan)]).dropna(
        subset="value"
    )
    frame = frame[["location", "source", x, series, "value", "beta_low", "beta_high"]]
    # The five series are set a little apart, so that their intervals do not hide each other.
    apart = (frame[series].rank(method="dense") - 3) * (rows[x].max() - rows[x].min()) / 70
    frame = frame.assign(at=frame[x] + apart if quantity == "beta" else frame[x])
    y_title = "Two-moment β" if quantity == "beta" else label(quantity)
    base = alt.Chart(frame).encode(
        alt.X("at:Q", title=x.capitalize()).scale(zero=False),
        alt.Color(f"{series}:N", title=series.capitalize()),
        tooltip=["source", x, series, alt.Tooltip("value", format=".4~g", title=y_title)],
    )
    chart = alt.layer(
        base.mark_line(strokeWidth=1.5).encode(
            alt.Y("value:Q", title=y_title).scale(zero=quantity != "beta"),
            alt.StrokeDash("source:N", title="Source"),
        )
    )
    if quantity == "beta":
        interval = base.mark_rule(opacity=0.6, strokeWidth=2)
        chart += interval.encode(alt.Y("beta_low:Q", title=y_title), y2="beta_high:Q")
    facets = chart.properties(width=280, height=230).facet(alt.Facet("location:N", title=None))
    return facets.properties(title=f"{y_title} with {failure} failure")


def variance_shares(study: Uncertainty) -> Any:
    """Each source's share of β's variance, with its 95% interval."""
    title = "Share of the variance of β (%)"
    base = alt.Chart(study.shares.round(2)).encode(
        alt.Y("source:N", title=None, sort=None), alt.YOffset("location:N")
    )
    bars = base.mark_bar().encode(
        alt.X("share_percent", title=title), alt.Color("location:N", title="Location")
    )
    intervals = base.mark_rule(color=INK).encode(alt.X("low_percent"), x2="high_percent")
    return (bars + intervals).properties(title="What moves the index", height=240)


def published_indices(indices: pd.DataFrame) -> Any:
    """The recomputed two-moment and exact indices against the printed ones."""
    named = indices.rename(columns={"two_moment_beta": "two-moment", "exact_beta": "exact"})
    frame = named.melt("published_beta", ["two-moment", "exact"], "index")
    ends = indices["published_beta"].agg(["min", "max"])
    titles: dict[str, Any] = {"x_title": "Published β", "y_title": "Recomputed β"}
    same = lines(pd.DataFrame({"x": ends, "y": ends}), "x", "y", stroke=GREY, **titles)
    marks = points(frame, "published_beta", "value", "index", size=22, **titles)
    return (same + marks).properties(title="The thesis's indices, recomputed")


def indices_sentence(indices: pd.DataFrame) -> str:
    miss = (indices["two_moment_beta"] - indices["published_beta"]).abs().max()
    gap = indices["two_moment_beta"] - indices["exact_beta"]
    first = indices.iloc[0]
    return (
        f"All {len(indices)} indices come within {miss:.3f} of the printed ones. The exact index "
        f"is lower by {gap.min():.2f} to {gap.max():.2f}. In the first row of Table 6.1 the "
        f"two-moment index is {first['two_moment_beta']:.2f}, FORM gives {first['form_beta']:.3f}, "
        f"and the exact one is {first['exact_beta']:.3f}: a failure probability of "
        f"{first['exact_pf']:.1e} where {first['published_pf']:.1e} is printed."
    )


def effects_sentences(study: Uncertainty) -> list[str]:
    """For each grid and location, which factors move β by more than noise."""
    if study.effects.empty:
        return []
    sentences = []
    for (failure, location), rows in study.effects.groupby(["failure", "location"]):
        verdicts = [
            f"{row.factor} moves it by {row.span:.2f}, which "
            + ("is a real effect" if row.p_value < SIGNIFICANCE else "cannot be told from noise")
            for row in rows.itertuples()
        ]
        sentences.append(
            f"With {failure} failure, the seed alone gives one run's β at the {location} a "
            f"standard deviation of {rows['noise_sd'].iloc[0]:.2f}; {'; '.join(verdicts)}."
        )
    return sentences


def assumptions_sentence(study: Uncertainty) -> str:
    """The assumed value that moves each index most."""
    parts = []
    for location in LOCATIONS:
        beta = study.assumptions.query("location == @location").set_index("change")["beta"]
        moved = (beta - beta["as given"]).drop("as given").dropna()
        if len(moved):
            change = moved.abs().idxmax()
            parts.append(f"{moved[change]:+.2f} at the {location} ({change})")
    return f"The largest change of β is {' and '.join(parts)}." if parts else "No run has an index."
