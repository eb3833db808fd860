"""The charts of the shared damage assessment, and its section of a report."""

from typing import TYPE_CHECKING, Any

from icelib._words import roughly
from icelib.studies.damage import Damage
from icelib.views.charts import bars, lines, rule
from icelib.views.theme import BLACK

if TYPE_CHECKING:
    from icelib.views.report import Report

_CURVES = {"dent_probability": "Best estimate", "low": "Low end", "high": "High end"}
# Below this, the model earns no digits.
LEAST_SHOWN = 1e-4
FORMATS = {"shell_load_kn_m": ",.0f", "dent_probability": "rough", "frame_set_probability": "rough"}


def probability_against_plate(damage: Damage) -> Any:
    """The probability of a dent against the plate as built, with its range and the target.

    Parameters
    ----------
    damage
        A study's step `damage`.

    Returns
    -------
    altair.Chart
    """
    frame = damage.curve.rename(columns=_CURVES).melt("plate_as_built_mm", None, "case", "dent")
    chart = lines(
        frame.assign(dent=frame.dent.clip(lower=LEAST_SHOWN)),
        "plate_as_built_mm",
        "dent",
        "case",
        dash="case",
        y_log=True,
        title="Probability of a dent, on her own frames",
        x_title="Plate as built (mm)",
        y_title="Probability in the life",
        color_title="",
    )
    chart += rule("x", damage.found.panel.plate_as_built_mm, "her plate")
    if not damage.judged:
        return chart
    return chart + rule("y", damage.found.target_probability, "target", BLACK)


def shares_by_ice(damage: Damage) -> Any:
    """Each kind of ice's share of the probability of a dent.

    Parameters
    ----------
    damage
        A study's step `damage`.

    Returns
    -------
    altair.Chart
    """
    return bars(
        damage.shares,
        "share_percent",
        "ice",
        title="Where the risk of a dent comes from",
        x_title="Share (%)",
        y_title="",
    )


def show_damage(report: "Report", damage: Damage) -> None:
    """Write the assessment's words, its charts and its table of doubts into a report.

    Parameters
    ----------
    report, damage
        The notebook's report, and its study's step `damage`.
    """
    report.say(f"{damage.sentence} {damage.remedy}")
    if (hinges := damage.results["three_hinge_probability"]) is not None:
        report.say(
            f"The probability of the three-hinge mechanism in a frame is {roughly(hinges)}. It is "
            "the onset of permanent set, about 2 mm, which the class rules accept once in a life. "
            "It gives no verdict."
        )
    report.chart(
        probability_against_plate(damage),
        "The probability that one frame space is dented in the life. The outer curves are the "
        "least and the greatest of the cases in the table below. No curve is drawn below 1 in "
        "10,000.",
    )
    report.table(
        "damage",
        damage.table,
        "What the measurements cannot settle, one thing at a time. Trust a probability to a factor "
        "of 3 to 5 in the Baltic, and less elsewhere.",
        formats=FORMATS,
    )
    if len(damage.shares) > 1:
        report.chart(shares_by_ice(damage), "The kind of ice that makes the first dent.")
    report.html("", damage_by_ice=damage.shares, damage_by_thickness=damage.curve)
