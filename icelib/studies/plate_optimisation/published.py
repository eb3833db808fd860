"""Tables 4.1 to 4.5 of Brown (1993) beside the recomputed values."""

import math
from functools import cache

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from icelib.probability import form, mean_and_sd
from icelib.strength.plate_design import PlateCosts, dynamic_strength, loaded_area_m2, margin_mpa
from icelib.studies.checks import Check
from icelib.studies.plate_optimisation.design import Design, design, shell
from icelib.studies.plate_optimisation.inputs import Inputs
from icelib.tables import published_table

_CASE = ["rams_per_year", "frame_spacing_mm"]
_PRINTED_WORTH_FACTOR = 15.1614
_PRINTED_AREAS_M2 = {400: 0.24, 600: 0.54, 800: 0.96}
_THICKNESSES_MM = np.arange(10.0, 61.0, 2)


def minimum_thickness() -> pd.DataFrame:
    """Table 4.2 beside the least thickness: exact, rounded up, and rounded up from FORM."""
    columns = [
        "printed_minimum_mm",
        "required_thickness_mm",
        "minimum_thickness_mm",
        "minimum_by_form_mm",
    ]
    return _cases()[_CASE + columns].copy()


def optimal_thickness() -> pd.DataFrame:
    """Table 4.4 beside the optimum from Table 4.3's planes, and from the damage itself."""
    columns = ["printed_optimum_mm", "optimum_from_planes_mm", "optimal_thickness_mm"]
    return _cases()[_CASE + columns + ["printed_cost_musd", "total_cost_musd"]].copy()


def damage_planes() -> pd.DataFrame:
    """Table 4.3 beside planes fitted anew, to the costs below the thesis's ceiling of a million."""
    table = published_table("brown1993_table_4_3")
    fits = []
    for spacing in table.frame_spacing_mm:
        cases = _cases()[_cases().frame_spacing_mm == spacing]
        rams, thickness = np.meshgrid(cases.rams_per_year, _THICKNESSES_MM, indexing="ij")
        cost_usd = np.stack(cases.annual_damage_usd.tolist())
        kept = cost_usd < 1e6
        terms = np.column_stack([np.log(rams[kept]), np.ones(kept.sum()), thickness[kept]])
        fits.append(np.linalg.lstsq(terms, np.log(cost_usd[kept]))[0])
    return table.join(pd.DataFrame(fits, columns=["refitted_a0", "refitted_a1", "refitted_a2"]))


def rule_thickness() -> pd.DataFrame:
    """Table 4.5, the ASPPR proposals, beside the designs for the most rams of each class."""
    rules = published_table("brown1993_table_4_5").rename(
        columns={"most_rams_per_year": "rams_per_year", "thickness_mm": "rule_thickness_mm"}
    )
    columns = ["minimum_thickness_mm", "optimal_thickness_mm", "printed_optimum_mm"]
    return rules.merge(_cases())[["arctic_class", *_CASE, "rule_thickness_mm", *columns]]


def verdict() -> str:
    """How many printed thicknesses the recomputed ones equal, in words."""
    cases = _cases()
    least = (cases.minimum_thickness_mm - cases.printed_minimum_mm).abs()
    cheapest = (cases.optimal_thickness_mm - cases.printed_optimum_mm).abs()
    by_plane = cases.optimum_from_planes_mm == cases.printed_optimum_mm
    by_form = cases.minimum_by_form_mm == cases.printed_minimum_mm
    moved = cases[cases.minimum_by_form_mm != cases.minimum_thickness_mm]
    borderline = ", ".join(f"{mm:.3f}" for mm in moved.required_thickness_mm)
    return (
        f"Of the {len(cases)} cases, {(least == 0).sum()} have the printed least thickness, and "
        f"{(cases.minimum_thickness_mm < cases.printed_minimum_mm).sum()} come out thinner. "
        f"That count is fragile: {len(moved)} cases lie just under a step ({borderline} mm), and "
        f"FORM, the thesis's method, lifts them over it, which makes {by_form.sum()} equal. "
        f"{by_plane.sum()} have the printed cheapest thickness with the thesis's planes, and "
        f"{(cheapest == 0).sum()} with the cost of damage itself. "
        f"No thickness differs by more than {max(least.max(), cheapest.max()):g} mm."
    )


def _minimum_by_form_mm(found: Design) -> float:
    """The thinnest step, at or next to the exact one, that meets both targets by FORM."""
    bow, inputs = found.shell, found.shell.inputs
    steps = found.minimum_mm + inputs.thickness_step_mm * np.array([-1, 0, 1])
    variables = bow.plates.variables(steps, bow.spacing_mm) | {"pressure_mpa": bow.load.gumbel}
    tears = form(margin_mpa("rupture"), variables).pf > inputs.rupture_target_per_year
    dents = form(margin_mpa("permanent_set"), variables).pf > inputs.permanent_set_target_per_year
    return float(steps[~(tears | dents)].min())


@cache
def _cases() -> pd.DataFrame:
    """The thesis's 33 cases, as printed and as recomputed from its inputs."""
    least = published_table("brown1993_table_4_2")
    cheapest = published_table("brown1993_table_4_4")
    table = least.rename(columns={"thickness_mm": "printed_minimum_mm"}).merge(
        cheapest.rename(
            columns={"thickness_mm": "printed_optimum_mm", "cost_musd": "printed_cost_musd"}
        )
    )
    rows = []
    for case in table.merge(published_table("brown1993_table_4_3")).itertuples():
        inputs = Inputs(frame_spacing_mm=case.frame_spacing_mm, rams_per_year=case.rams_per_year)
        found = design(shell(inputs))
        worth = found.shell.plating.costs.present_value
        plane_usd = case.rams_per_year**case.a0 * np.exp(case.a1 + case.a2 * _THICKNESSES_MM)
        plating_musd = found.shell.plating.costs.plating_musd(inputs.bow_area_m2, _THICKNESSES_MM)
        by_plane = plating_musd + worth * plane_usd / 1e6
        damage_musd = found.shell.assess(_THICKNESSES_MM)["damage_musd"]
        rows.append(
            {
                "required_thickness_mm": found.required_mm,
                "minimum_thickness_mm": found.minimum_mm,
                "minimum_by_form_mm": _minimum_by_form_mm(found),
                "optimal_thickness_mm": found.optimal_mm,
                "total_cost_musd": found.optimal_cost_musd,
                "optimum_from_planes_mm": _THICKNESSES_MM[by_plane.argmin()],
                "annual_damage_usd": damage_musd * 1e6 / worth,
            }
        )
    return table.join(pd.DataFrame(rows))


@cache
def checks() -> list[Check]:
    """Every published value of chapter 4 that the text lets one recompute."""
    groups = _constant_checks, _variable_checks, _thickness_checks, _cost_checks, _rule_checks
    return [check for group in groups for check in group()]


def _constant_checks() -> list[Check]:
    """The coefficients of the limit states, from the mechanics that the text gives for them."""
    arc_rad = brentq(lambda angle: math.sin(angle) / angle - 1 / 1.05, 0.1, 1)
    membrane = 8 / (1 - 0.5**2)  # Eq. 4.2, with the plastic Poisson's ratio
    rows = (
        ("Eq. 4.1, three hinges", 4.62, 4 * 2 / math.sqrt(3), 0.005),
        ("Eq. 4.3, set of 2t", 21.3, 2 * membrane, 0.05),
        ("Eq. 4.7, edge angle in degrees", 31, math.degrees(arc_rad), 0.5),
        ("Eq. 4.9, rupture at 31°", 0.515, math.sin(math.radians(31)), 0.0005),
        ("Eq. 4.10, set of s/10", 0.99, 0.1 * membrane / math.hypot(1, 0.4), 0.005),
    )
    return [
        Check("Brown (1993) section 4.2", name, printed, value, abs_tol=digit)
        for name, printed, value, digit in rows
    ]


def _rule_checks() -> list[Check]:
    why = (
        "The thesis quotes these rule thicknesses without the rule's formulas, so they cannot be "
        "recomputed. Beside each stands the cheapest plate for the most rams of its class."
    )
    return [
        Check(
            "Brown (1993) Table 4.5",
            f"Rule thickness, {row.arctic_class}, {row.frame_spacing_mm:g} mm",
            row.rule_thickness_mm,
            row.optimal_thickness_mm,
            "mm",
            no_evidence=why,
        )
        for row in rule_thickness().itertuples()
    ]


def _variable_checks() -> list[Check]:
    source, table = "Brown (1993) Table 4.1", published_table("brown1993_table_4_1")
    plates, steel = shell(Inputs()).plates, dynamic_strength()
    found = []
    for row in table.itertuples():
        if row.unit == "mm":
            mean, sd = mean_and_sd(
                plates.variables(row.specified, row.specified)[f"{row.variable}_mm"]
            )
            name, correction = f"{row.variable} of {row.specified:g} mm", ""
            mean_digit, sd_digit = 0.005, 0.0005
        else:
            mean = getattr(steel, f"{row.variable}_mpa")
            sd, name = mean * plates.scatter.stress_cov, f"{row.variable} stress"
            correction = "Eq. 4.13 and 4.16 print no unit: the static stress is taken in MPa."
            mean_digit = sd_digit = 0.05
        reason = (
            "Eq. 4.13 and 4.14 give 0.4% more, which the rounding of their coefficients could "
            "explain. The designs use the printed, lower stress."
        )
        found += [
            Check(
                source,
                f"{what} {name}",
                printed,
                float(value),
                row.unit,
                abs_tol=digit,
                correction=correction,
                reason=reason if row.variable == "yield" else "",
            )
            for what, printed, value, digit in (
                ("Mean", row.mean, mean, mean_digit),
                ("Sd of", row.sd, sd, sd_digit),
            )
        ]
    return found + [
        Check(source, f"Loaded area at {s} mm", area, float(loaded_area_m2(s)), "m²", abs_tol=5e-4)
        for s, area in _PRINTED_AREAS_M2.items()
    ]


def _case_checks(table: str, what: str, columns: tuple[str, str], **notes: str) -> list[Check]:
    return [
        Check(
            f"Brown (1993) Table {table}",
            f"{what}, {spacing:g} mm, {rams:g} rams",
            printed,
            recomputed,
            "million USD" if columns[0].endswith("musd") else "mm",
            reason=notes.get("reason", ""),
            no_evidence=notes.get("no_evidence", ""),
        )
        for rams, spacing, printed, recomputed in _cases()[[*_CASE, *columns]].to_numpy().tolist()
    ]


def _thickness_checks() -> list[Check]:
    by_plane = _cases().optimum_from_planes_mm == _cases().printed_optimum_mm
    return [
        *_case_checks(
            "4.2",
            "Least thickness",
            ("printed_minimum_mm", "minimum_thickness_mm"),
            reason="The thesis read its thickness off a regression line through FORM results, "
            "then rounded up. Here the exact probability is solved for, which needs a little less.",
        ),
        *_case_checks(
            "4.4, thicknesses",
            "Cheapest thickness",
            ("printed_optimum_mm", "optimal_thickness_mm"),
            reason="The thesis minimised the planes of Table 4.3, not the cost of damage itself. "
            f"With those planes, {by_plane.sum()} of the {by_plane.size} printed values come out.",
        ),
    ]


def _cost_checks() -> list[Check]:
    planes = [
        Check(
            "Brown (1993) Table 4.3",
            f"{name} at {row['frame_spacing_mm']:g} mm",
            row[name],
            row[f"refitted_{name}"],
            abs_tol=5e-4,
            reason="The thesis does not say to which points it fitted its planes.",
        )
        for row in damage_planes().to_dict("records")
        for name in ("a0", "a1", "a2")
    ]
    totals = _case_checks(
        "4.4, costs",
        "Least cost",
        ("printed_cost_musd", "total_cost_musd"),
        no_evidence="The cost of frames was inferred from this table, so agreement proves nothing.",
    )
    worth = Check(
        "Brown (1993) Eq. 4.30",
        "Present worth factor",
        _PRINTED_WORTH_FACTOR,
        PlateCosts().present_worth_factor,
        abs_tol=5e-5,
        reason="The net rate 1.10/1.07 - 1 comes nearest. The printed 10% - 7% gives 14.877.",
    )
    return [*planes, *totals, worth]
