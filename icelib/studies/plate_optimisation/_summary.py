"""What the plate optimisation concludes."""

from typing import Any

import pandas as pd

from icelib._numbers import rounded_up
from icelib._words import counted, once_in
from icelib.errors import warn
from icelib.strength.plate_design import loaded_area_m2
from icelib.studies._rams import warn_of_ship
from icelib.studies.outcome import Criterion, Headline, Outcome
from icelib.studies.plate_optimisation import cautions
from icelib.studies.plate_optimisation.design import Design, variation
from icelib.studies.plate_optimisation.inputs import Inputs


def summarise(
    inputs: Inputs, found: Design, spacings: pd.DataFrame, methods: pd.DataFrame | None = None
) -> Outcome:
    """The answer and the results, with a warning for whatever needs care."""
    assessed = {name: float(v) for name, v in found.shell.assess(found.assessed_mm).items()}
    best = spacings.loc[spacings.total_cost_musd.idxmin()]
    uncapped = variation(inputs, alpha_cap_mpa=None)
    results: dict[str, Any] = {
        "required_thickness_mm": found.required_mm,
        "required_thickness_rounded_up_mm": rounded_up(found.required_mm),
        "minimum_thickness_mm": found.minimum_mm,
        "optimal_thickness_mm": found.optimal_mm,
        "optimal_cost_musd": found.optimal_cost_musd,
        "governing_limit_state": found.governing,
        "rupture_thickness_mm": found.rupture_mm,
        "permanent_set_thickness_mm": found.permanent_set_mm,
        "uncapped_required_thickness_mm": uncapped.required_mm if uncapped else None,
        "uncapped_thickness_rounded_up_mm": rounded_up(uncapped.required_mm) if uncapped else None,
        "best_frame_spacing_mm": float(best.frame_spacing_mm),
        "best_spacing_thickness_mm": float(best.optimal_thickness_mm),
        "best_spacing_cost_musd": float(best.total_cost_musd),
        "alpha_mpa": float(found.shell.load.alpha_mpa),
        "loaded_area_m2": float(loaded_area_m2(inputs.frame_spacing_mm)),
        "mean_yield_mpa": found.shell.plates.steel.yield_mpa,
        "mean_ultimate_mpa": found.shell.plates.steel.ultimate_mpa,
        "assessed_thickness_mm": assessed.pop("thickness_mm"),
        **assessed,
    }
    for row in [] if methods is None else methods.itertuples():
        state = row.limit_state.replace(" ", "_")
        results[f"{state}_form_probability"] = float(row.form_pf) if row.converged else None
        results[f"{state}_form_beta"] = float(row.form_beta) if row.converged else None
    results["rupture_return_period_years"] = 1 / assessed["rupture_probability"]
    results["repair_return_period_years"] = 1 / assessed["permanent_set_probability"]
    cautions.warn_of_plate(inputs, found)
    cautions.warn_of_spacing(inputs, results["best_frame_spacing_mm"])
    cautions.warn_of_steel(inputs)
    cautions.warn_of_frames(inputs)
    warn_of_ship(inputs, inputs.rams_per_year)

    criteria = (
        _criterion(
            found,
            "Rupture",
            "ruptures",
            assessed["rupture_probability"],
            inputs.rupture_target_per_year,
            found.rupture_mm,
        ),
        _criterion(
            found,
            "Permanent set",
            "needs repair",
            assessed["permanent_set_probability"],
            inputs.permanent_set_target_per_year,
            found.permanent_set_mm,
        ),
    )
    _warn_of_capped_spacing(inputs, results)
    answer = _answer(inputs, found, uncapped, results)
    return Outcome(answer, results, _headlines(inputs, results), criteria)


def _headlines(inputs: Inputs, results: dict[str, Any]) -> tuple[Headline, ...]:
    governing = f"{results['governing_limit_state']} governs"
    steps = f"net, in steps of {inputs.thickness_step_mm:g} mm"
    cost = f"net; {results['optimal_cost_musd']:.2f} million USD over the life"
    spacing = f"of those compared, with a {results['best_spacing_thickness_mm']:g} mm plate"
    return (
        Headline(
            "required_thickness_rounded_up_mm", "Required net thickness", "mm", governing, ".1f"
        ),
        Headline("minimum_thickness_mm", "Thinnest plate that can be ordered", "mm", steps, "g"),
        Headline("optimal_thickness_mm", "Cheapest safe plate", "mm", cost, "g"),
        Headline("best_frame_spacing_mm", "Cheapest frame spacing", "mm", spacing, "g"),
    )


def _criterion(
    found: Design, subject: str, damage: str, probability: float, target: float, needed_mm: float
) -> Criterion:
    """One of the two targets, for the user's plate or else for the cheapest safe one."""
    whose = "your" if found.shell.inputs.plate_thickness_mm else "the cheapest safe"
    margin = (
        f"One panel of {whose} {found.assessed_mm:g} mm plate {damage} {once_in(probability)}; "
        f"the target is {once_in(target)}."
    )
    mend = f"A net thickness of {rounded_up(needed_mm):.1f} mm is required."
    passed = bool(found.assessed_mm >= needed_mm)
    own_mm = found.shell.inputs.plate_thickness_mm
    key = "required_thickness_rounded_up_mm" if own_mm else ""
    return Criterion(subject, passed, margin, mend, key, own_mm)


def _answer(inputs: Inputs, found: Design, uncapped: Design | None, results: dict[str, Any]) -> str:
    text = (
        f"With frames {inputs.frame_spacing_mm:g} mm apart and "
        f"{counted(inputs.rams_per_year, 'ram')} a year, the plate needs "
        f"{rounded_up(found.required_mm):.1f} mm net: "
        f"{found.minimum_mm:g} mm is the thinnest that can be ordered, and {found.optimal_mm:g} mm "
        f"costs least over {counted(inputs.life_years, 'year')}."
    )
    if uncapped is None or uncapped.required_mm >= found.required_mm + 0.05:
        shown_mm = results["uncapped_thickness_rounded_up_mm"]
        needed = f"{shown_mm:.1f} mm" if uncapped else "over half the frame spacing"
        text += f" Without the cap on the pressure curve it would need {needed}."
    return text


def _warn_of_capped_spacing(inputs: Inputs, results: dict[str, Any]) -> None:
    spacing_mm = results["best_frame_spacing_mm"]
    best = variation(inputs, frame_spacing_mm=spacing_mm)
    if best and best.shell.load.alpha_mpa == inputs.alpha_cap_mpa != results["alpha_mpa"]:
        warn(
            f"The cheapest spacing, {spacing_mm:g} mm, has a thin plate only because of the cap on "
            "the pressure curve. The cap does not apply at your own spacing.",
            code="rests_on_cap",
        )
