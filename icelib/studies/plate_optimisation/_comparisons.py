"""A design beside others: at other spacings, exposures and thicknesses, and by FORM."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from icelib._numbers import Array, rounded_up
from icelib.errors import collect_warnings
from icelib.probability import beta_from_pf, form, normal
from icelib.strength.plate_design import LIMIT_STATES, LimitState, loaded_area_m2, margin_mpa
from icelib.studies.plate_optimisation.design import Design, variation
from icelib.studies.plate_optimisation.inputs import Inputs

_RAMS_PER_YEAR = (5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000)
_FIGURES = (
    "alpha_mpa",
    "required_thickness_mm",
    "minimum_thickness_mm",
    "optimal_thickness_mm",
    "framing_musd",
    "total_cost_musd",
)


def _designs(inputs: Inputs, name: str, values: Iterable[float]) -> pd.DataFrame:
    rows = []
    for value in sorted({*values, getattr(inputs, name)}):
        found = variation(inputs, **{name: value})
        rows.append({name: float(value), **(_figures(found) if found else {})})
    return pd.DataFrame(rows, columns=[name, *_FIGURES])


def _figures(found: Design) -> dict[str, float]:
    return {
        "alpha_mpa": float(found.shell.load.alpha_mpa),
        "required_thickness_mm": float(rounded_up(found.required_mm)),
        "minimum_thickness_mm": found.minimum_mm,
        "optimal_thickness_mm": found.optimal_mm,
        "framing_musd": found.shell.plating.framing_musd,
        "total_cost_musd": found.optimal_cost_musd,
    }


def by_spacing(inputs: Inputs) -> pd.DataFrame:
    """The design at each compared spacing and at the user's own; blank where no plate is safe.

    Here and in `by_exposure` the required thickness is rounded up to 0.1 mm.
    """
    return _designs(inputs, "frame_spacing_mm", inputs.compared_spacings_mm)


def by_exposure(inputs: Inputs) -> pd.DataFrame:
    """The design at the thesis's numbers of rams and at the user's own."""
    return _designs(inputs, "rams_per_year", _RAMS_PER_YEAR)


def cap_effect(inputs: Inputs, spacings: pd.DataFrame) -> pd.DataFrame:
    """The designs of `by_spacing` with the cap on α and without it.

    If the user has removed the cap, the published one stands in for the comparison.
    """
    capped = inputs.alpha_cap_mpa is not None
    other_cap = None if capped else Inputs().alpha_cap_mpa
    other = by_spacing(inputs.model_copy(update={"alpha_cap_mpa": other_cap}))
    with_cap, without = (spacings, other) if capped else (other, spacings)
    name = f"{inputs.alpha_cap_mpa or other_cap:g} MPa"
    table = pd.concat([with_cap.assign(cap=name), without.assign(cap="none")], ignore_index=True)
    return table[["cap", *spacings.columns]]


def cap_verdict(caps: pd.DataFrame) -> str:
    """The spacings of `cap_effect` in order of cost, with the cap and without, in words."""
    sentences = []
    for cap, rows in caps.dropna().groupby("cap", sort=False):
        order = ", ".join(f"{s:g}" for s in rows.sort_values("total_cost_musd").frame_spacing_mm)
        case = "Without a cap" if cap == "none" else f"With the cap at {cap}"
        sentences.append(f"{case} the spacings rank, cheapest first: {order} mm.")
    return " ".join(sentences)


def by_thickness(found: Design) -> pd.DataFrame:
    """Probabilities and costs from well below the required thickness to past the cheapest."""
    marked = [t for t in (found.required_mm, found.optimal_mm, found.assessed_mm) if t > 0]
    return pd.DataFrame(found.shell.assess(np.linspace(0.7 * min(marked), 1.3 * max(marked), 41)))


def form_beside_exact(found: Design) -> pd.DataFrame:
    """Each limit state of the assessed plate by FORM, the thesis's method, and by integration.

    Where FORM finds no design point its columns are blank, and nothing else depends on them.
    """
    bow, thickness = found.shell, found.assessed_mm
    exact = bow.plates.failure(thickness / bow.spacing_mm)
    variables = bow.plates.variables(thickness, bow.spacing_mm) | {"pressure_mpa": bow.load.gumbel}
    if bow.log_sd or bow.log_mean:
        variables["log_factor"] = normal(bow.log_mean, bow.log_sd)
    rows = []
    for state in LIMIT_STATES:

        def margin(
            pressure_mpa: Array,
            log_factor: Array | float = 0,
            state: LimitState = state,
            **plate: Array,
        ) -> Array:
            factor = np.exp(np.clip(log_factor, -20, 20))
            return margin_mpa(state)(**plate, pressure_mpa=pressure_mpa / factor)

        with collect_warnings():
            first = form(margin, variables)
        probability = float(getattr(exact, state))
        rows.append(
            {
                "limit_state": state.replace("_", " "),
                "exact_pf": probability,
                "form_pf": first.pf,
                "exact_beta": beta_from_pf(probability) if probability < 1 - 1e-12 else np.nan,
                "form_beta": first.beta,
                "converged": bool(first.converged),
                "importance_of_the_load_percent": 100 * first.importance["pressure_mpa"],
            }
        )
    return pd.DataFrame(rows)


def outcomes(found: Design) -> pd.DataFrame:
    """The four outcomes of a year for the assessed plate, and what each costs over the life."""
    row, bow = found.shell.assess(found.assessed_mm), found.shell
    names = ("no_damage", "aesthetic", "repair", "loss")
    probability = np.array([row[f"{name}_probability"] for name in names])
    return pd.DataFrame(
        {
            "outcome": ["No damage", "Minor dent", "Repair", "Loss of the ship"],
            "annual_probability": probability,
            "panels_per_year": probability * panel_count(bow.inputs),
            "present_cost_musd": [0, row["dents_musd"], row["repairs_musd"], row["loss_musd"]],
        }
    )


def panel_count(inputs: Inputs) -> float:
    """The number of panels in the bow."""
    return float(inputs.bow_area_m2 / loaded_area_m2(inputs.frame_spacing_mm))
