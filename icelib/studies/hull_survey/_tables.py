"""The tables of a survey."""

import math
from collections.abc import Iterable

import pandas as pd

from icelib.errors import collect_warnings
from icelib.studies.hull_survey._outlook import Outlook
from icelib.studies.hull_survey._summary import Findings


def thicknesses(findings: Findings) -> pd.DataFrame:
    """A plate that has not worn has no figure for its years left."""
    return pd.DataFrame(
        {
            "line": gauging.reading.line,
            "area": gauging.reading.area,
            "place": gauging.reading.place,
            "as_built_mm": gauging.as_built_mm,
            "gauged_mm": gauging.gauged_mm,
            "renewal_limit_mm": gauging.renewal_limit_mm,
            "margin_mm": gauging.margin_mm,
            "yearly_wear_mm": gauging.wear_mm_per_year,
            "years_left": gauging.years_left if math.isfinite(gauging.years_left) else math.nan,
            "finding": "renew" if gauging.margin_mm < 0 else "passes",
        }
        for gauging in sorted(findings.gaugings, key=lambda gauging: gauging.reading.line)
    )


def dents(findings: Findings) -> pd.DataFrame:
    rows = []
    for dent, load_kn_m in sorted(findings.dents.items(), key=lambda item: item[0].line):
        outlook = findings.outlooks[dent.area]
        area = outlook.area
        finding = "repair" if (dent.dent_mm or 0) > findings.allowed_dent_mm else "passes"
        rows.append(
            {
                "line": dent.line,
                "area": dent.area,
                "place": dent.place,
                "dent_mm": dent.dent_mm,
                "plate_mm": dent.plate_thickness_mm or area.gauged_mm,
                "dent_load_kn_m": load_kn_m,
                "dent_load_at_rule_height_kn_m": area.dent_load_kn_m(dent, area.rule_height_m),
                "rule_load_kn_m": area.rule_load_kn_m,
                "lifetime_load_kn_m": outlook.designed.shell_load_kn_m,
                "finding": finding if dent.by_ice else f"{finding}; not made by ice",
            }
        )
    return pd.DataFrame(rows)


def remaining_life(outlooks: Iterable[Outlook]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "area": each.area.name,
            "final_plate_mm": each.area.final_panel.plate_mm,
            "dent_as_designed": each.as_designed("dent"),
            "dent_before": each.before("dent"),
            "dent_after": each.after("dent"),
            "frame_set_before": each.before("frame_set"),
            "frame_set_after": each.after("frame_set"),
        }
        for each in outlooks
    )


def load_factors(outlooks: Iterable[Outlook]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "area": each.area.name,
            "update": when,
            "load_factor": update.factor(),
            "low": update.factor(0.05),
            "high": update.factor(0.95),
            "her_own_load_kn_m": update.factor() * each.designed.shell_load_kn_m,
        }
        for each in outlooks
        for when, update in (("before", each.update.before), ("after", each.update))
    )


def sensitivity(findings: Findings) -> pd.DataFrame:
    """The chosen area under each thing that is assumed. The update is made anew for each."""
    inputs, chosen = findings.inputs, findings.chosen
    spaces, dents = inputs.frame_spaces, len(chosen.area.dents)
    fewest = max(spaces // 3, dents if inputs.every_dent_listed else 1, 1)
    assumed: dict[str, dict[str, object]] = {
        "Best estimate": {},
        f"The independent frame spaces number {fewest:,}": {"frame_spaces": fewest},
        f"The independent frame spaces number {3 * spaces:,}": {"frame_spaces": 3 * spaces},
        "Her future load is just as her past one": {"remaining_load_cov": 0.0},
    }
    if not inputs.every_dent_listed and 0 < dents <= spaces:
        assumed["The survey lists every dent"] = {"every_dent_listed": True}
    cases = {words: (inputs.model_copy(update=v), chosen.designed) for words, v in assumed.items()}
    cases |= {words: (inputs, doubt) for words, doubt in chosen.designed.doubts.items()}
    if brown := chosen.designed.by_browns_curve:
        cases["Old floes press as in Brown's design curve"] = inputs, brown
    rows = []
    with collect_warnings():
        for words, (given, designed) in cases.items():
            each = Outlook.of(given, chosen.area, designed, findings.remaining_years)
            rows.append(
                {
                    "case": words,
                    "dent_before": each.before("dent"),
                    "dent_after": each.after("dent"),
                    "frame_set_after": each.after("frame_set"),
                }
            )
    return pd.DataFrame(rows)
