"""The four ridge variables and their joint models, from the study's inputs."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import pandas as pd

from icelib.errors import InputError, warn
from icelib.loads.ridges import LOAD_VARIABLES
from icelib.probability import from_standard_normal, gamma, lognormal, weibull
from icelib.probability.contours import iform_radius
from icelib.probability.joint import NatafModel, nataf_model
from icelib.studies.ridge_contours.inputs import Inputs
from icelib.studies.ridge_contours.measured import MeasuredVariable, measured_variable

COLUMNS = {
    "layer": "layer_m",
    "flexural": "flexural_mpa",
    "crushing": "crushing_mpa",
    "keel": "keel_m",
}
NOUNS = {
    "layer_m": "Layer thickness",
    "flexural_mpa": "Flexural strength",
    "crushing_mpa": "Crushing strength",
    "keel_m": "Keel draft",
}
UNITS = {"layer_m": "m", "flexural_mpa": "MPa", "crushing_mpa": "MPa", "keel_m": "m"}
_FAMILIES = {"gamma": gamma, "weibull": weibull, "lognormal": lognormal}


@dataclass(frozen=True)
class Ridges:
    """The distributions of one ridge by column, their physical correlations, and any fit used."""

    variables: Mapping[str, Any]
    correlations: Mapping[tuple[str, str], float]
    measured: MeasuredVariable | None

    def model(self, dimension: int) -> NatafModel:
        """The joint model of the first two, three or four variables."""
        chosen = dict(list(self.variables.items())[:dimension])
        pairs = {pair: rho for pair, rho in self.correlations.items() if set(pair) <= set(chosen)}
        return nataf_model(chosen, pairs)


@lru_cache(maxsize=32)
def _distribution(family: str, mean: float, sd: float, minimum: float) -> Any:
    excess = _FAMILIES[family](mean - minimum, sd)
    return excess.dist(*excess.args, **{**excess.kwds, "loc": minimum})


def stated_distribution(inputs: Inputs, variable: str) -> Any:
    """One of layer, flexural, crushing and keel, from its family, mean and COV."""
    family, mean, cov = (getattr(inputs, name) for name in _input_names(variable))
    minimum = inputs.keel_minimum_m if variable == "keel" else 0.0
    return _distribution(family, mean, mean * cov, minimum)


def _input_names(variable: str) -> tuple[str, str, str]:
    unit = UNITS[COLUMNS[variable]].lower()
    return f"{variable}_distribution", f"{variable}_mean_{unit}", f"{variable}_cov"


def ridge_population(inputs: Inputs) -> Ridges:
    """The ridges that the ship meets. The keel is independent of the rest (Section 5.3)."""
    variables = {column: stated_distribution(inputs, name) for name, column in COLUMNS.items()}
    measured = None
    if inputs.fit_file and inputs.fit_variable:
        column = COLUMNS[inputs.fit_variable]
        measured = measured_variable(inputs, column, UNITS[column], variables[column])
        variables[column] = measured.distribution
        stated = [name for name in _own_inputs(inputs.fit_variable) if not inputs.is_default(name)]
        if measured.join is not None and column != "keel_m":
            # Below the join the stated shape still counts, but the fit sets the size.
            stated = [name for name in stated if "_mean_" in name]
        if stated and (measured.join is None or column != "keel_m"):
            warn(f"The measured fit replaces {', '.join(stated)}, which had no effect.")
    return Ridges(variables, _correlations(inputs, variables), measured)


def _own_inputs(variable: str) -> tuple[str, ...]:
    return _input_names(variable) + (("keel_minimum_m",) if variable == "keel" else ())


def _correlations(inputs: Inputs, variables: Mapping[str, Any]) -> dict[tuple[str, str], float]:
    main = {LOAD_VARIABLES: inputs.correlation}
    stated = {
        ("layer_m", "crushing_mpa"): inputs.layer_crushing_correlation,
        ("flexural_mpa", "crushing_mpa"): inputs.flexural_crushing_correlation,
    }
    pairs = main | {p: inputs.correlation if rho is None else rho for p, rho in stated.items()}
    try:
        nataf_model(variables, pairs)
    except InputError as error:
        # A fault of the main correlation alone is raised here.
        nataf_model(variables, main)
        if any(rho is not None for rho in stated.values()):
            raise InputError(
                f"layer_crushing_correlation and flexural_crushing_correlation: {error}"
            ) from None
        warn(
            f"All three pairs cannot have a correlation of {inputs.correlation:g}, so the crushing "
            "strength is taken as independent; the load does not depend on it. To choose, give "
            "layer_crushing_correlation and flexural_crushing_correlation."
        )
        return main | dict.fromkeys(stated, 0.0)
    return pairs


def variable_table(inputs: Inputs, ridges: Ridges) -> pd.DataFrame:
    """Each variable's distribution, moments, and the value exceeded once in the return period."""
    beta = iform_radius(1 / inputs.ridge_count)
    rows = []
    for name, column in COLUMNS.items():
        variable = ridges.variables[column]
        if ridges.measured and ridges.measured.column == column:
            described = ridges.measured.name
        else:
            shape, scale = variable.args[0], variable.kwds["scale"]
            family = getattr(inputs, f"{name}_distribution")
            described = {
                "gamma": f"gamma, shape {shape:.4g}, scale {scale:.4g}",
                "weibull": f"Weibull, shape {shape:.4g}, scale {scale:.4g}",
                "lognormal": f"lognormal, σ {shape:.4g}, median {scale:.4g}",
            }[family] + (f", location {variable.kwds['loc']:g}" if variable.kwds["loc"] else "")
        rows.append(
            {
                "variable": f"{NOUNS[column]} ({UNITS[column]})",
                "distribution": described,
                "mean": float(variable.mean()),
                "standard_deviation": float(variable.std()),
                "once_in_the_return_period": from_standard_normal(variable, beta),
            }
        )
    return pd.DataFrame(rows)


def correlation_table(ridges: Ridges) -> pd.DataFrame:
    """The physical correlations beside those that the Nataf model uses in normal space."""
    model = ridges.model(3)
    at = model.names.index
    return pd.DataFrame(
        {
            "pair": f"{NOUNS[a]} and {NOUNS[b].lower()}",
            "physical": rho,
            "in_normal_space": model.normal_covariance[at(a), at(b)],
        }
        for (a, b), rho in ridges.correlations.items()
    )
